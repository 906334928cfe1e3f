from fractions import Fraction

import pytest
from brute_chores import Household, random_household

from evenhand import divide
from evenhand.algorithms.mms_chores import mms_chores
from evenhand.algorithms.reversed_picking import reversed_picking, turns_by_claim
from evenhand.instance import Problem, as_instance

SHAPES = [(1, 3), (2, 0), (2, 9), (3, 8), (4, 9), (6, 4)]


def run(algorithm, house):
    return house.facts(house.owners(algorithm(Problem.of(as_instance(house.costs, house.terms)))))


@pytest.mark.parametrize("claims", [False, True])
@pytest.mark.parametrize("shape", [*SHAPES, (7, 40)])
def test_reversed_picking_keeps_the_floor(shape, claims):
    for seed in range(70):
        facts = run(reversed_picking, random_household(seed, *shape, claims))
        assert facts.weak_ef1 and facts.prop1


def test_reversed_picking_keeps_bars_and_wastes_nothing():
    for seed in range(70):
        house = random_household(seed, 4, 12, claims=seed % 2, bars=True)
        bundles = reversed_picking(Problem.of(as_instance(house.costs, house.terms)))
        assert len(house.owners(bundles)) == 12


def test_the_turns_must_be_reversed():
    house = Household([[1, 1, 2, 2]] * 2, [2, 1])
    assert turns_by_claim(house.claims, 4) == [0, 1, 0, 0]
    assert house.facts([0, 1, 0, 0]).own == [5, 1]
    assert run(reversed_picking, house).own == [4, 2]


@pytest.mark.parametrize("shape", SHAPES)
def test_mms_chores_keeps_its_ratio(shape):
    most = Fraction(4 * shape[0] - 1, 3 * shape[0])
    for seed in range(35):
        house = random_household(seed, *shape)
        pairs = zip(run(mms_chores, house).own, house.shares(), strict=True)
        assert all(own <= most * share for own, share in pairs)


def test_the_ratio_of_mms_chores_is_tight():
    assert max(run(mms_chores, Household([[3, 3, 2, 2, 2]] * 2)).own) == 7


@pytest.mark.parametrize("method", ["round-robin", "mms-chores"])
def test_the_trace_gives_each_chore_to_whoever_does_it(method):
    house = random_household(5, 3, 12)
    division = divide(house.costs, method, terms=house.terms, trace=True)
    replayed = [[] for _ in house.people]
    for step in division.trace:
        replayed[step.people[0]] += step.bundles[0]
    assert {step.action for step in division.trace} == {"add", "pick"}
    assert house.owners(replayed) == house.owners(division.bundles)
