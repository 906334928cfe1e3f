"""Rent against an independent reading: every assignment, and rents on a fine enough grid."""

import random
from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest

import evenhand
from evenhand.instance import Problem, as_instance
from evenhand.rent import explain, split_rent
from evenhand.rent.assignment import highest_total

# With up to three people, the best rents are whole sixths.
STEPS = 6


def homes(count, seed, most=3):
    rng = random.Random(seed)
    for _ in range(count):
        people, top = rng.randint(1, most), rng.choice([1, 3, 6])
        values = [[rng.randint(0, top) for _ in range(people)] for _ in range(people)]
        rent = rng.randint(0, 8)
        budgets = {i: rng.randint(0, 6) for i in range(people) if rng.random() < 0.6}
        if len(budgets) < people or sum(budgets.values()) >= rent:
            yield values, rent, budgets


def solved(values, rent, budgets):
    problem = Problem.of(as_instance(values, {"rent": rent, "can_pay": budgets}))
    outcome = split_rent(problem)
    return [room for (room,) in outcome.bundles], [-x for x in outcome.money], outcome, problem


def gains_and_envy(values, rooms, rents):
    gains = [row[room] - rent for row, room, rent in zip(values, rooms, rents, strict=True)]
    asked = list(zip(rooms, rents, strict=True))
    return gains, any(
        row[g] - r > gain for row, gain in zip(values, gains, strict=True) for g, r in asked
    )


def top_of_the_ladder(values, rent, budgets):
    """Whether there is no envy, whether no rent is negative, and the sorted gains."""
    people = len(values)
    grid = np.array(list(product(range(-8 * STEPS, 14 * STEPS), repeat=people - 1)), dtype=int)
    rents = np.column_stack([grid, rent * STEPS - grid.sum(axis=1)]).astype(int)
    rents = rents[(rents <= [budgets.get(i, 99) * STEPS for i in range(people)]).all(axis=1)]
    found = []
    for rooms in permutations(range(people)):
        seen = np.array(values)[:, rooms] * STEPS - rents[:, None, :]
        gains = seen.diagonal(axis1=1, axis2=2)
        ranks = np.column_stack(
            [(seen.max(axis=2) == gains).all(axis=1), rents.min(axis=1) >= 0, np.sort(gains)]
        )
        found.append(ranks[np.lexsort(ranks.T[::-1])[-1]].tolist())
    fair, positive, *gains = max(found)
    return bool(fair), bool(positive), [Fraction(gain, STEPS) for gain in gains]


def test_rents_are_at_the_top_of_the_ladder():
    seen = set()
    for values, rent, budgets in homes(250, 0):
        rooms, rents, outcome, problem = solved(values, rent, budgets)
        gains, envy = gains_and_envy(values, rooms, rents)
        fair, positive, best = top_of_the_ladder(values, rent, budgets)
        assert sorted(rooms) == list(range(len(values))) and sum(rents) == rent
        assert all(rents[i] <= budget for i, budget in budgets.items())
        assert (not envy, min(rents) >= 0) == (fair, positive), (values, rent, budgets)
        assert sorted(gains) == best if fair else min(gains) == best[0], (values, rent, budgets)
        assert outcome.ladder["envy_free"] == ("reached" if fair else "impossible")
        assert explain(problem).negative_rent_is_forced == (fair and not positive)
        seen.add((fair, positive))
    assert len(seen) == 3


def test_the_budgets_must_rise_by_just_what_is_said():
    rises = 0
    for values, rent, budgets in homes(400, 1, most=6):
        if rise := explain(solved(values, rent, budgets)[3]).budgets_must_rise_by:
            rises += 1
            for by, reach in ((rise, "reached"), (rise - Fraction(1, 1000), "impossible")):
                raised = {i: budget + by for i, budget in budgets.items()}
                assert solved(values, rent, raised)[2].ladder["envy_free"] == reach
    assert rises > 30


def test_where_envy_remains_no_two_would_trade_rooms_and_rents():
    for values, rent, budgets in homes(400, 2, most=5):
        rooms, rents, _, _ = solved(values, rent, budgets)
        gains, _ = gains_and_envy(values, rooms, rents)
        for i, j in permutations(range(len(values)), 2):
            affordable = rents[j] <= budgets.get(i, 99) and rents[i] <= budgets.get(j, 99)
            more = values[i][rooms[j]] - rents[j] > gains[i]
            assert not (affordable and more and values[j][rooms[i]] - rents[i] >= gains[j])


@pytest.mark.parametrize("factor", [Fraction(1, 7), 10**17, 10**40])
def test_the_unit_of_money_changes_nothing(factor):
    for values, rent, budgets in homes(60, 3, most=5):
        rooms, rents, _, _ = solved(values, rent, budgets)
        scaled = [[v * factor for v in row] for row in values]
        now = solved(scaled, rent * factor, {i: b * factor for i, b in budgets.items()})
        least = min(gains_and_envy(values, rooms, rents)[0])
        assert min(gains_and_envy(scaled, *now[:2])[0]) == least * factor


def test_an_assignment_is_exact_where_floats_see_only_ties():
    rng = random.Random(4)
    for _ in range(100):
        people = rng.randint(2, 6)
        values = [[10**30 + rng.randint(0, 9) for _ in range(people)] for _ in range(people)]
        totals = {
            rooms: sum(row[room] for row, room in zip(values, rooms, strict=True))
            for rooms in permutations(range(people))
        }
        found = highest_total(np.array(values, dtype=object))
        assert totals[tuple(found.tolist())] == max(totals.values())


@pytest.mark.parametrize(
    ("values", "terms", "message"),
    [
        ([[5, 5, 5], [5, 5, 5]], {}, "there are 3 for 2; leave out"),
        ([[5], [5]], {}, "there is 1 for 2; list a couple"),
        ([[5, 5], [5, 5]], {"can_pay": 450}, "come to 900, which is 100 less than the rent"),
        ([[1, 2], [2, 1]], {}, "these are ranks; have each person say"),
        ([[5, 5], [5, 5]], {"claims": {0: 2, 1: 1}}, "claims cannot be combined with rent"),
        ([[5, 5], [5, 5]], {"at_most": 1, "cash": 0}, "cash and at_most cannot be combined"),
        ([[5] * 501] * 501, {}, "501 rooms; the limit is 500"),
    ],
)
def test_what_is_no_home_is_explained(values, terms, message):
    with pytest.raises(evenhand.InputError, match=message):
        evenhand.divide(values, terms={"rent": 1000, **terms})


def test_values_below_the_rent_get_a_notice_that_goes_when_it_is_untrue():
    home = as_instance({"Ann": [700, 300], "Bob": [400, 400]}, {"rent": 1000})
    assert len(home.notices) == 1 and "'Bob' (800)" in home.notices[0]
    assert home.with_terms({"can_pay": 600}).notices == home.notices
    assert home.with_terms({"rent": 800}).notices == ()
