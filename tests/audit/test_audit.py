import random
from fractions import Fraction

import brute
import pytest

import evenhand
from evenhand.audit import USUAL

ENVY = ("envy_free", "efx", "efx_positive", "ef1")


def naive_factors(rows, bundles):
    fair = [Fraction(sum(row)) / len(rows) for row in rows]
    best_lacked = [
        max((value for g, value in enumerate(row) if g not in bundle), default=0)
        for row, bundle in zip(rows, bundles, strict=True)
    ]
    with_one_more = map(sum, zip(brute.own(rows, bundles), best_lacked, strict=True))
    return {
        "weak_ef1": brute.envy_factor(rows, bundles, "ef1"),
        "prop1": brute.least_ratio(zip(with_one_more, fair, strict=True)),
        **{kind: brute.envy_factor(rows, bundles, kind) for kind in ENVY},
        "proportional": brute.least_ratio(zip(brute.own(rows, bundles), fair, strict=True)),
        "mms": brute.share_ratio(rows, bundles),
    }


def assert_witnesses_show_the_failures(rows, bundles, audit):
    own = brute.own(rows, bundles)
    assert set(audit.witnesses) == {name for name, held in audit.holds.items() if not held}
    for name, witness in audit.witnesses.items():
        person = witness.person
        if name in (*ENVY, "weak_ef1"):
            rest = [g for g in bundles[witness.envies] if g != witness.item]
            assert len(rest) == len(bundles[witness.envies]) - (name != "envy_free")
            assert own[person] == audit.factors[name] * brute.worth(rows[person], rest)
        elif name == "complete":
            assert witness.item in brute.leftovers(rows, bundles)
        elif name == "no_waste":
            assert witness.item in bundles[person] and not rows[person][witness.item]
            assert rows[witness.trade[0].taker][witness.item]
        elif name in ("proportional", "prop1"):
            assert own[person] * len(rows) < sum(rows[person])
        elif name == "mms":
            assert own[person] < brute.share(rows[person], len(rows))
        else:
            after = [list(bundle) for bundle in bundles]
            for move in witness.trade:
                if move.giver is not None:
                    after[move.giver].remove(move.item)
                after[move.taker].append(move.item)
            gains = [new - old for new, old in zip(brute.own(rows, after), own, strict=True)]
            assert min(gains) >= 0 and gains[person] > 0


def test_the_audit_agrees_with_the_definitions():
    rng = random.Random(0)
    verdicts = set()
    for rows in brute.instances(500, most_allocations=750):
        bundles = brute.random_bundles(rng, rows, partial=rng.random() < 0.3)
        audit = evenhand.check(rows, bundles)
        factors = naive_factors(rows, bundles)
        assert audit.factors == factors
        assert audit.holds == {
            **{name: factor == 1 for name, factor in factors.items()},
            "complete": not brute.leftovers(rows, bundles),
            "no_waste": not brute.wasted(rows, bundles),
            "pareto_optimal": brute.pareto_optimal(rows, bundles),
        }
        assert audit.unenvied == brute.unenvied(rows, bundles)
        assert_witnesses_show_the_failures(rows, bundles, audit)
        verdicts |= set(audit.holds.items())
    assert verdicts == {(name, held) for name in USUAL for held in (True, False)}


def test_a_trade_that_needs_three_people_is_found():
    audit = evenhand.check([[2, 3, 1], [1, 2, 3], [3, 1, 2]], [[0], [1], [2]])
    assert len(audit.witnesses["pareto_optimal"].trade) == 3


def test_what_is_not_decided_is_none():
    rng = random.Random(1)
    row = [rng.getrandbits(50) for _ in range(60)]
    partition = evenhand.maximin_share(row, 9, time_limit=0).partition
    audit = evenhand.check([row] * 9, partition, time_limit=0)
    assert audit.holds["mms"] is None and audit.mms_ratio < 1


@pytest.mark.parametrize("people", [2, 3, 6])
def test_ef1_can_give_only_one_nth_of_a_share(people):
    """Proposition 3.2 of the paper."""
    row = [1] * (people - 1) + [Fraction(1, people)] * people
    bundles = [[i, people - 1 + i] for i in range(people - 1)] + [[2 * people - 2]]
    audit = evenhand.check([row] * people, bundles)
    assert audit.holds["ef1"] and audit.mms_ratio == Fraction(1, people)


@pytest.mark.parametrize("people", [3, 5])
def test_full_shares_can_give_no_part_of_ef1(people):
    """Proposition 3.3 of the paper."""
    audit = evenhand.check([[1, 1]] * people, {people - 1: [0, 1]})
    assert audit.holds["mms"] and audit.factors["ef1"] == 0


@pytest.mark.parametrize(
    ("bundles", "message"),
    [
        ({"Cy": []}, "person 'Cy'"),
        ({"Ann": ["sofa"]}, "unknown item 'sofa'"),
        ({"Ann": ["rug"], "Bob": ["rug"]}, "'rug' is given twice"),
        ({"Ann": "rug"}, "not a list of items"),
        ([["rug"]] * 3, "3 bundles for 2 people"),
        (7, "not int"),
    ],
)
def test_a_bad_allocation_is_explained(bundles, message):
    with pytest.raises(evenhand.InputError, match=message):
        evenhand.check({"Ann": {"rug": 1}, "Bob": {"rug": 2}}, bundles)
