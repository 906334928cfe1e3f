import itertools
import random
from fractions import Fraction

from wills import SOLD, Will, random_terms, wills

import evenhand


def random_bundles(rng, will, sold=()):
    bundles = [[] for _ in will.people]
    for item in set(will.items).difference(sold):
        barred = will.terms.get("barred", {})
        bundles[rng.choice([i for i in will.people if item not in barred.get(i, ())])].append(item)
    return bundles


def test_the_weighted_audit_agrees_with_a_naive_reading():
    rng, verdicts = random.Random(0), set()
    for will in wills(400, most_allocations=300):
        bundles = random_bundles(rng, will)
        audit = evenhand.check(will.rows, bundles, terms=will.terms)
        own, others = will.own(bundles), map(will.own, will.without_waste())
        held = ((i, g) for i in will.people for g in bundles[i])
        expected = will.holds(bundles) | {
            "complete": True,
            "no_waste": all(will.value(i, g) or not will.takers(g) for i, g in held),
            "mms": all(map(lambda mine, share: mine >= share, own, will.shares())),
            "pareto_optimal": not any(
                other != own and all(map(lambda a, b: a >= b, other, own)) for other in others
            ),
        }
        assert audit.holds == expected, (will.rows, will.terms, bundles)
        assert [person.value for person in audit.standings] == own
        assert [person.claim for person in audit.standings] == will.claims
        assert list(audit.unwanted) == [g for g in will.items if not will.takers(g)]
        verdicts |= set(expected.items())
    assert len(verdicts) == 2 * len(expected) - 1


def settlements(count):
    """Wills with money, each with a random division that keeps to its terms."""
    rng = random.Random(1)
    for _ in range(count):
        people, items = rng.randint(2, 3), rng.randint(1, 4)
        step = rng.choice([1, Fraction(1, 4), 10**25])
        rows = [[step * rng.randint(0, 9) for _ in range(items)] for _ in range(people)]
        prices = {g: step * rng.randint(0, 6) for g in range(items) if rng.random() < 0.5}
        money = [step * Fraction(rng.randint(-9, 18), 3) for _ in rows]
        limits = {i: rng.choice(["any", max(0, -x), max(0, step - x)]) for i, x in enumerate(money)}
        terms = random_terms(rng, people, items) | {"prices": prices, "can_pay": limits}
        sold = [g for g in prices if rng.random() < 0.4 and g not in terms.get("left_to", ())]
        terms["cash"] = sum(money) - sum(prices[g] for g in sold)
        terms["advances"] = {0: step * rng.choice([0, 0, 2])}
        will = Will(rows, terms)
        yield will, random_bundles(rng, will, sold), sold, money


def can_be_improved(will, bundles, money):
    """Whether some other division leaves money over once everyone is kept where she is."""
    has = [own + x for own, x in zip(will.own(bundles), money, strict=True)]
    fates = [[*will.people, *[SOLD] * (g in will.prices)] for g in will.items]
    for choice in itertools.product(*fates):
        placed = list(zip(will.items, choice, strict=True))
        own = will.own([[g for g, fate in placed if fate == i] for i in will.people])
        pot = will.terms["cash"] + sum(will.prices[g] for g, fate in placed if fate == SOLD)
        limits = will.terms["can_pay"]
        owed = [
            has[i] - own[i] if limits[i] == "any" else max(has[i] - own[i], -limits[i])
            for i in will.people
        ]
        if sum(owed) <= pot and sum(own) + pot > sum(has):
            return True
    return False


def test_the_audit_with_money_agrees_with_a_naive_reading():
    verdicts = set()
    for will, bundles, sold, money in settlements(600):
        audit = evenhand.check(will.rows, bundles, terms=will.terms, money=money, sold=sold)
        expected = will.holds(bundles, money)
        expected["pareto_optimal"] = not can_be_improved(will, bundles, money)
        assert audit.holds.items() >= expected.items(), (will.rows, will.terms, bundles, money)
        assert audit.holds["mms"] is None and audit.mms_ratio is None
        verdicts |= set(expected.items())
        if witness := audit.witnesses.get("envy_free"):
            i, j, advances = witness.person, witness.envies, will.terms["advances"]
            mine, theirs = (
                sum(will.worth(i, g) for g in bundles[k]) + money[k] + advances.get(k, 0)
                for k in (i, j)
            )
            assert witness.amount == theirs * will.claims[i] / will.claims[j] - mine
            assert witness.amount == audit.largest_envy > 0
    assert len(verdicts) == 2 * len(expected)


def test_an_improving_trade_with_money_keeps_the_terms_and_harms_nobody():
    for will, bundles, sold, money in settlements(300):
        before = evenhand.check(will.rows, bundles, terms=will.terms, money=money, sold=sold)
        if witness := before.witnesses.get("pareto_optimal"):
            for move in witness.trade:
                (sold if move.giver is None else bundles[move.giver]).remove(move.item)
                (sold if move.taker is None else bundles[move.taker]).append(move.item)
            for person, more in witness.payments:
                money[person] += more
            after = evenhand.check(will.rows, bundles, terms=will.terms, money=money, sold=sold)
            pairs = zip(after.standings, before.standings, strict=True)
            gains = [new.value + new.money - old.value - old.money for new, old in pairs]
            assert min(gains) >= 0 and gains[witness.person] > 0


def part_of_a_sale(will):
    """Each person's money if all were sold. Only person 0 has an advance, and never repays it."""
    proceeds, advance = (
        will.terms["cash"] + sum(will.prices.get(g, 0) for g in will.items),
        will.terms["advances"][0],
    )
    if proceeds <= 0:
        return [0 for _ in will.people]
    hers, *others = will.claims
    first = max(0, hers * (proceeds + advance) - advance)
    return [first, *((proceeds - first) * claim / sum(others) for claim in others)]


def test_what_an_heir_would_hold_against_a_settlement_is_found():
    verdicts = set()
    for will, bundles, sold, money in settlements(400):
        audit = evenhand.check(will.rows, bundles, terms=will.terms, money=money, sold=sold)
        own, w, limits = will.own(bundles), will.claims, will.terms["can_pay"]
        losses = [due - own[i] - money[i] for i, due in enumerate(part_of_a_sale(will))]
        besides = [x + will.terms["advances"].get(j, 0) for j, x in enumerate(money)]
        seen = [
            [sum(will.worth(i, g) for g in bundles[j]) + besides[j] for j in will.people]
            for i in will.people
        ]
        envies = {
            (i, j): seen[i][j] * w[i] / w[j] - seen[i][i]
            for i, j in itertools.product(will.people, repeat=2)
            if money[j] > 0
        }
        buy_backs = {
            (g, i)
            for g, i in itertools.product(sold, will.people)
            if will.value(i, g) > will.prices[g]
            and (limits[i] == "any" or money[i] + limits[i] >= will.prices[g])
        }
        assert audit.holds["nobody_loses"] is (max(losses) <= 0)
        assert audit.holds["paid_unenvied"] is (max(envies.values(), default=0) <= 0)
        assert set(audit.buy_backs) == buy_backs
        if witness := audit.witnesses.get("nobody_loses"):
            assert witness.amount == losses[witness.person] == max(losses)
        if witness := audit.witnesses.get("paid_unenvied"):
            assert witness.amount == envies[witness.person, witness.envies] == max(envies.values())
        verdicts.add((audit.holds["nobody_loses"], audit.holds["paid_unenvied"], bool(buy_backs)))
    assert len(verdicts) == 8


def test_a_kept_pension_counts_against_its_keeper():
    values = {"Pat": {"pension": 180, "flat": 150}, "Sam": {"pension": 0, "flat": 150}}
    terms = {"keeps": {"pension": "Pat"}, "prices": {"flat": 150}, "cash": 36}
    evenly = evenhand.check(values, {}, terms=terms, money=[93, 93], sold=["flat"])
    pat, _ = evenly.standings
    assert (pat.kept, pat.kept_amount, pat.items, pat.advance) == (("pension",), 180, (), 0)
    assert evenly.witnesses["nobody_loses"].to_dict() == {"person": "Sam", "amount": "90"}
    assert evenly.witnesses["paid_unenvied"].amount == 180
    fair = {"Pat": ["pension"], "Sam": ["flat"]}
    assert not evenhand.check(values, fair, terms=terms, money=[3, 33]).witnesses


def test_she_may_pay_against_what_she_keeps_but_never_pays_back_a_gift():
    values, money = [[100], [0]], [-20, 20]
    kept = evenhand.check(values, {}, terms={"keeps": {0: 0}, "can_pay": 50}, money=money)
    terms = {"left_to": {0: 0}, "advances": {0: 100}, "can_pay": 50}
    given = evenhand.check(values, {}, terms=terms, money=money)
    assert kept.holds["nobody_loses"] and given.witnesses["nobody_loses"].amount == 20


VALUES = {"Ann": {"house": 300, "rug": 0}, "Bob": {"house": 200, "rug": 5}}
SPLIT = {"Ann": ["house"], "Bob": ["rug"]}


def test_payments_among_heirs_can_be_judged_without_terms():
    audit = evenhand.check(VALUES, SPLIT, money={"Ann": "-50", "Bob": 50})
    assert audit.witnesses["envy_free"].to_dict() == {
        "person": "Bob",
        "envies": "Ann",
        "amount": "95",
    }


def test_waste_has_a_witness():
    witness = evenhand.check(VALUES, {"Ann": ["house", "rug"]}).witnesses["no_waste"]
    assert (witness.person, witness.item, witness.trade[0].taker) == ("Ann", "rug", "Bob")
