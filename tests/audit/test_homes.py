from fractions import Fraction

import brute
from audit.homes import flats, rooms_can_be_improved, rotas
from audit.rules import after

import evenhand


def test_the_audit_of_chores_agrees_with_a_naive_reading():
    verdicts = set()
    for rota, bundles in rotas(400):
        audit, own = (
            evenhand.check(rota.costs, bundles, terms=rota.terms),
            brute.own(rota.costs, bundles),
        )
        expected = rota.holds(bundles) | {"pareto_optimal": rota.pareto_optimal(bundles)}
        if len(set(rota.claims)) == 1:
            ratio = brute.least_ratio(zip(map(rota.share, rota.people), own, strict=True))
            assert audit.mms_ratio == ratio
            expected["mms"] = ratio == 1
        assert audit.holds == {"complete": True, "mms": None, **expected}, (rota, bundles)
        assert [person.value for person in audit.standings] == own
        verdicts |= set(expected.items())
    assert len(verdicts) == 2 * len({name for name, _ in verdicts})


def test_witnesses_show_what_is_wrong_with_chores():
    for rota, bundles in rotas(400, seed=1):
        audit, own = (
            evenhand.check(rota.costs, bundles, terms=rota.terms),
            brute.own(rota.costs, bundles),
        )
        assert set(audit.witnesses) == {name for name, held in audit.holds.items() if held is False}
        for name, witness in audit.witnesses.items():
            i, j, row = witness.person, witness.envies, rota.costs[witness.person]
            if name in ("envy_free", "efx", "efx_positive", "ef1"):
                assert (witness.item in bundles[i]) is (name != "envy_free")
                mine = brute.worth(row, set(bundles[i]) - {witness.item})
                theirs = brute.worth(row, bundles[j]) * rota.claims[i] / rota.claims[j]
                assert witness.amount == mine - theirs > 0
            elif name in ("no_waste", "pareto_optimal"):
                assert all(move.taker in rota.able[move.item] for move in witness.trade)
                costs = brute.own(rota.costs, after(witness.trade, bundles))
                assert all(new <= old for new, old in zip(costs, own, strict=True))
                assert costs[i] < own[i]


def test_a_chore_that_nobody_does_is_named():
    audit = evenhand.check([[1, 2], [2, 1]], [[0], []], terms={"chores": True})
    assert audit.witnesses["complete"].item == 1


def judged(values, terms, rooms, rents):
    return evenhand.check(values, [[room] for room in rooms], terms=terms, money=rents)


def test_the_audit_of_rent_agrees_with_a_naive_reading():
    verdicts = set()
    for values, terms, rooms, rents in flats(500):
        audit = judged(values, terms, rooms, rents)
        gains = [[row[g] - rent for g, rent in zip(rooms, rents, strict=True)] for row in values]
        envy = max(max(row) - row[i] for i, row in enumerate(gains))
        expected = {
            "envy_free": envy == 0,
            "no_negative_rent": min(rents) >= 0,
            "pareto_optimal": not rooms_can_be_improved(values, terms, rooms, rents),
        }
        assert audit.holds.items() >= expected.items(), (values, terms, rooms, rents)
        assert audit.largest_envy == envy
        assert [-person.money for person in audit.standings] == rents
        if witness := audit.witnesses.get("envy_free"):
            row = gains[witness.person]
            assert witness.amount == row[witness.envies] - row[witness.person] == envy
        if witness := audit.witnesses.get("no_negative_rent"):
            assert witness.amount == -rents[witness.person] == -min(rents)
        verdicts |= set(expected.items())
    assert len(verdicts) == 2 * len(expected)


def test_a_trade_of_rooms_keeps_the_budgets_and_harms_nobody():
    for values, terms, rooms, rents in flats(300, seed=1):
        before = judged(values, terms, rooms, rents)
        if witness := before.witnesses.get("pareto_optimal"):
            for move in witness.trade:
                rooms[move.taker] = move.item
            for person, more in witness.payments:
                rents[person] -= more
            pairs = zip(
                judged(values, terms, rooms, rents).standings, before.standings, strict=True
            )
            gains = [new.value + new.money - old.value - old.money for new, old in pairs]
            assert min(gains) >= 0 and gains[witness.person] > 0


def test_rents_may_be_given_with_either_sign():
    values, terms, rents = [[700, 300], [500, 500]], {"rent": 1000}, [Fraction(1501, 2), 249.5]
    audit = judged(values, terms, [0, 1], rents)
    assert audit == judged(values, terms, [0, 1], [-rent for rent in rents])
    assert audit.witnesses["envy_free"].to_dict() == {"person": 0, "envies": 1, "amount": "101"}
