import random
from fractions import Fraction

import brute
import numpy as np
import pytest

import evenhand
from evenhand.budget import Budget
from evenhand.division import Options, divide_within
from evenhand.instance import as_instance
from evenhand.search import best as best_module
from evenhand.search import climb, nash

# Feige, Sapir and Tauber, arXiv:2104.04977: no allocation gives everyone more than 39/40.
NO_FULL_SHARES = [
    [1, 16, 23, 26, 4, 10, 12, 19, 9],
    [1, 16, 22, 26, 4, 9, 13, 20, 9],
    [1, 15, 23, 25, 4, 10, 13, 20, 9],
]


def bundles_of(division):
    return list(division.bundles.values())


@pytest.fixture(params=["with annealing", "exhaustive search alone"])
def searches(request, monkeypatch):
    """Annealing finds most optima at once, which would hide a search that cuts too much."""
    if request.param != "with annealing":
        for module in (climb, nash):
            monkeypatch.setattr(module, "worth_annealing", lambda table: False)
            monkeypatch.setattr(
                module, "first_allocation", lambda table, budget: table.owners([0] * table.items)
            )


def test_the_whole_ladder_agrees_with_enumeration(searches):
    seen = set()
    for rows in brute.instances(150, most_people=5, most_allocations=800):
        known = brute.shares(rows)
        ranks = [brute.rank(rows, b, known) for b in brute.allocations(len(rows), len(rows[0]))]
        division = evenhand.divide(rows)
        assert brute.rank(rows, bundles_of(division), known) == max(ranks), rows
        assert division.optimal and division.stopped_by is None, rows
        exists = any(rank[3] for rank in ranks)
        assert division.ladder["envy_free"] == ("reached" if exists else "impossible"), rows
        seen.add(exists)
    assert seen == {True, False}


def test_nash_agrees_with_enumeration(searches):
    for rows in brute.instances(150, most_people=5, most_allocations=2000, seed=1):
        every = brute.allocations(len(rows), len(rows[0]))
        division = evenhand.divide(rows, "nash")
        found = brute.welfare(rows, bundles_of(division))
        assert found == max(brute.welfare(rows, bundles) for bundles in every), rows
        assert division.optimal and division.holds["ef1"] and division.holds["pareto_optimal"]


def test_full_shares_can_be_proven_impossible(searches):
    division = evenhand.divide(NO_FULL_SHARES)
    assert division.mms_ratio == Fraction(39, 40)
    assert division.ladder == {
        "efx": "reached",
        "full_shares": "impossible",
        "envy_free": "impossible",
        "nash_welfare": "reached",
    }


def test_efx_can_cost_efficiency():
    # Plaut and Roughgarden, Almost Envy-Freeness with General Valuations.
    rows = [[2, 1, 0], [2, 0, 1]]
    assert evenhand.divide(rows).holds["pareto_optimal"] is False
    assert evenhand.divide(rows, "nash").holds["pareto_optimal"] is True


@pytest.mark.parametrize("only_algorithm_4", [False, True])
def test_the_floor_holds_with_the_search_off(only_algorithm_4, monkeypatch):
    if only_algorithm_4:
        monkeypatch.setattr(climb, "first_allocation", lambda t, budget: t.owners([0] * t.items))
        monkeypatch.setattr(best_module, "round_robin", lambda i: [range(len(i.items))])
    for rows in brute.instances(150, seed=2):
        division = divide_within(as_instance(rows), Options(), Budget(work=0))
        bundles = bundles_of(division)
        assert not brute.leftovers(rows, bundles)
        assert brute.envy_factor(rows, bundles, "ef1") == 1
        assert brute.share_ratio(rows, bundles) >= division.mms_ratio >= Fraction(2, 3)


@pytest.mark.parametrize("method", ["best", "nash"])
def test_a_search_cut_short_does_not_claim_to_be_optimal(method):
    division = evenhand.divide(NO_FULL_SHARES, method, time_limit=0)
    assert not division.optimal and division.stopped_by == "time"
    assert "impossible" not in division.ladder.values()


def test_random_floats_come_out_complete_and_efx():
    rng = random.Random(0)
    for people, items in [(3, 7), (8, 20), (20, 400)]:
        rows = [[rng.random() for _ in range(items)] for _ in range(people)]
        division = divide_within(as_instance(rows), Options(), Budget(work=20_000_000))
        true = [[Fraction(repr(value)) for value in row] for row in rows]
        assert not brute.leftovers(true, bundles_of(division))
        assert brute.envy_factor(true, bundles_of(division), "efx") == 1


def test_exchanges_find_a_ring_that_no_swap_begins():
    people = 12
    rows = [[0] * people for _ in range(people)]
    for i, row in enumerate(rows):
        row[i], row[(i + 1) % people] = 2, 3
    table = climb.Table(as_instance(rows))
    owners = climb.exchange(table, np.arange(people), 0, Budget(100_000_000))
    assert owners.tolist() == [(g - 1) % people for g in range(people)]


def test_one_price_list_is_split_evenly_and_proven():
    row = [random.Random(k).randint(1, 1000) for k in range(60)]
    division = evenhand.divide([row] * 7)
    assert division.optimal
    assert min(person.value for person in division.audit.standings) == sum(row) // 7


def test_more_people_than_items_get_the_best_assignment_at_once():
    for seed in range(30):
        rows = brute.random_rows(random.Random(seed), 5, 4)
        one_each = [b for b in brute.allocations(5, 4) if max(map(len, b)) == 1]
        table = climb.Table(as_instance(rows))
        first = climb.Candidate.of(table.instance, climb.first_allocation(table, Budget()))
        served, product = max(brute.welfare(rows, bundles) for bundles in one_each)
        assert first.welfare[0] == served
        assert first.welfare[1] / product == pytest.approx(1)
