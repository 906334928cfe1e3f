"""Pareto optimality, on instances large enough that the search has to branch."""

import random

import brute
import pytest

import evenhand
from evenhand.audit import ledger_for
from evenhand.audit.pareto.barter import Barter, ChoreBarter
from evenhand.budget import Budget
from evenhand.instance import as_instance


def frontier(rows):
    """Every vector of values that no other allocation improves on."""
    points = {(0,) * len(rows): ()}
    for item in range(len(rows[0])):
        grown = {
            (*point[:i], point[i] + row[item], *point[i + 1 :]): (*owners, i)
            for point, owners in points.items()
            for i, row in enumerate(rows)
        }
        points = {}
        for point in sorted(grown, reverse=True):
            if not any(all(map(int.__ge__, other, point)) for other in points):
                points[point] = grown[point]
    return points


@pytest.mark.parametrize("chores", [False, True])
@pytest.mark.parametrize("by_holder", [False, True])
def test_both_ways_of_branching_agree_with_the_frontier(by_holder, chores):
    rng, verdicts = random.Random(0), []
    for _ in range(20):
        prices = [rng.choice([4, 4, 7, 9, 15]) for _ in range(8)]
        tastes = [{price: rng.randint(0, 3) for price in prices} for _ in range(3)]
        rows = [[price + taste[price] for price in prices] for taste in tastes]
        signed = [[-value if chores else value for value in row] for row in rows]
        best = frontier(signed)
        for owners in rng.sample(list(best.values()), 20):
            owners = list(owners)
            if rng.random() < 0.6:
                owners[rng.randrange(8)] = rng.randrange(3)
            bundles = [[g for g in range(8) if owners[g] == i] for i in range(3)]
            ledger = ledger_for(as_instance(rows, {"chores": True} if chores else None), bundles)
            barter = ChoreBarter(ledger) if chores else Barter(ledger)
            verdict = barter.search_among([0, 1, 2], by_holder).run(Budget()).holds
            assert verdict is (tuple(brute.own(signed, bundles)) in best), (rows, bundles)
            verdicts.append(verdict)
    assert verdicts.count(False) > 20 < verdicts.count(True)


def test_a_family_sized_estate_is_never_left_undecided():
    for family in ("points", "dominant", "appraised"):
        rows = evenhand.generate(family, 5, 60)
        division = evenhand.divide(rows)
        assert division.optimal and None not in division.holds.values()
        assert evenhand.divide(rows, "round-robin").holds["pareto_optimal"] is not None


def test_a_long_ring_of_trades_is_found_where_the_search_cannot_go():
    people = 400
    rows = [[0] * people for _ in range(people)]
    for i, row in enumerate(rows):
        row[i], row[(i + 1) % people] = 2, 3
    audit = evenhand.check(rows, [[i] for i in range(people)])
    assert len(audit.witnesses["pareto_optimal"].trade) == people
