"""Shares of chores against brute force, by each search alone and by all together."""

import random
from fractions import Fraction

import numpy as np
import pytest

import evenhand
from evenhand.budget import Budget
from evenhand.shares import CostBounds
from evenhand.shares.covering import Packing
from evenhand.shares.exact import Decider, by_packing
from evenhand.shares.listed_covers import TableSearch


def least_makespan(costs, parts):
    states = {(0,) * parts}
    for cost in costs:
        states = {
            tuple(sorted((*loads[:k], loads[k] + cost, *loads[k + 1 :])))
            for loads in states
            for k in range(parts)
        }
    return min(map(max, states))


def rows(count, seed, tops=(6, 30, 1000, 10**9, 10**18, 10**30)):
    rng = random.Random(seed)
    for _ in range(count):
        top, parts = rng.choice(tops), rng.randint(1, 4)
        low = rng.choice([0, 1, top // 3, top * 9 // 10])
        yield [rng.randint(low, top) for _ in range(rng.randint(0, 9))], parts


@pytest.mark.parametrize("epsilon", [0, Fraction(1, 20)])
def test_the_interval_holds_the_share_and_the_partition_bears_it_out(epsilon):
    for costs, parts in rows(300, 0):
        share = evenhand.maximin_share(costs, parts, chores=True, epsilon=epsilon)
        assert share.lower <= least_makespan(costs, parts) <= share.upper
        assert share.lower >= (1 - epsilon) * share.upper
        assert sorted(g for part in share.partition for g in part) == list(range(len(costs)))
        assert max(sum(costs[g] for g in part) for part in share.partition) == share.upper


def test_reaches_answers_on_both_sides_of_the_share():
    for costs, parts in rows(150, 1):
        share = least_makespan(costs, parts)
        for target in (share, share + 1):
            bounds = CostBounds(np.array(costs, dtype=object), parts)
            assert bounds.reaches(target, Budget()) is (target == share)


SEARCHES = {
    "completion": lambda packing: by_packing(packing, Budget(10**8)),
    "table": lambda packing: TableSearch().pack(packing, Budget(10**6)),
    "relaxation": lambda packing: Decider(10**6)._pack_with_sand(packing, Budget()),
}


@pytest.mark.parametrize("search", SEARCHES)
def test_each_search_is_right_whenever_it_answers(search):
    answers = []
    for costs, parts in rows(500, 2, tops=(6, 30, 200)):
        share = least_makespan(costs, parts)
        sizes, stock = (
            a[::-1].copy() for a in np.unique([c for c in costs if c], return_counts=True)
        )
        for capacity in (share - 1, share, share + 2):
            packing = Packing(sizes, stock.astype(np.int64), parts, capacity)
            if not len(sizes) or capacity < sizes[0] or packing.spare < 0:
                continue
            answers.append(answer := SEARCHES[search](packing))
            assert answer is None or (answer is False) == (capacity < share), (costs, parts)
            if isinstance(answer, list):
                loads = [sum(sizes[kind] for kind in part) for part in answer]
                rest = sum(costs) - sum(loads)
                assert max([*loads, rest]) <= capacity and len(answer) + bool(rest) <= parts
    assert answers.count(False) > 50 and sum(isinstance(a, list) for a in answers) > 200


def test_packing_some_parts_afresh_lowers_a_true_partition(monkeypatch):
    monkeypatch.setattr("evenhand.shares.costs._ITEMS_TO_PACK_AFRESH", 12)
    rng = random.Random(3)
    costs = np.array([rng.randint(1, 10**4) for _ in range(40)])
    bounds = CostBounds(costs, 10)
    greedy = bounds.upper
    bounds._when_stuck(Fraction(1, 200), Budget(64_000_000))
    assert np.bincount(bounds.part_of(), weights=costs).max() == bounds.upper < greedy
