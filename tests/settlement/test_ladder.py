import random
from fractions import Fraction

import numpy as np
import pytest
from brute_money import Naive, allocations, problem_of, random_estate

from evenhand import generate
from evenhand.budget import Budget
from evenhand.kernels import sale_tree
from evenhand.settlement import climb, settle
from evenhand.settlement.estate import Estate, Holdings
from evenhand.settlement.floors import floor_of
from evenhand.settlement.remaining_envy import Payments
from evenhand.settlement.program import Goal, Program, Tables


def top_of_the_ladder(problem):
    """By enumeration. The payments for one allocation are checked in their own tests."""
    estate, least, best = Estate(problem), Fraction(10**60), None
    every = [Holdings(estate, np.array(owners, np.intc)) for owners in allocations(estate)]
    for holdings in sorted(every, key=lambda each: (-each.total, len(each.sold))):
        payments = Payments(holdings, floor_of(problem), Budget().spend)
        if found := payments.least_envy(least - Fraction(1, 10**6))[0]:
            least, best = found.envy, holdings
            if not least:
                break
    truth = Naive.of_bundles(problem, best.bundles())
    return least * estate.unit, -truth.total, truth.sales


def check_ladder(problem):
    outcome = settle(problem, Budget())
    truth = Naive.of(problem, outcome)
    assert truth.allows(outcome.money, floor_of(problem))
    envy = truth.envies(outcome.money)[0]
    assert (envy, -truth.total, truth.sales) == top_of_the_ladder(problem)
    assert outcome.optimal and outcome.stopped_by is None
    assert outcome.ladder == {
        "envy_free": "impossible" if envy else "reached",
        "least_envy": "reached",
        "total": "reached",
    }


@pytest.mark.parametrize("shape", [(1, 5), (2, 5), (3, 4), (4, 3), (5, 2), (3, 0)])
def test_the_search_reaches_the_top_of_the_ladder(shape):
    for seed in range(16):
        check_ladder(random_estate(seed, *shape))


@pytest.mark.parametrize("claims", [None, {0: 1, 1: 2, 2: 4}])
def test_the_search_keeps_the_floor_where_envy_remains(claims):
    for seed in range(12):
        check_ladder(random_estate(seed, 3, 5, claims=claims, advances=None, cash=seed, prices={}))


def close_values(seed):
    draw, big = random.Random(seed), 10**18
    common = [draw.randint(1, 4) * big for _ in range(5)]
    rows = [[each + draw.randint(0, 9) for each in common] for _ in range(draw.randint(2, 3))]
    prices = {g: each - draw.randint(0, 9) for g, each in enumerate(common) if draw.random() < 0.4}
    return problem_of(rows, cash=draw.choice([0, 3, big]), prices=prices)


def test_differences_that_a_double_cannot_hold_still_count():
    for seed in range(8):
        check_ladder(close_values(seed))


def test_like_people_and_like_items_are_searched_once_and_not_less():
    for seed in range(16):
        draw = random.Random(seed)
        kinds = [[draw.randint(1, 12) for _ in range(3)] for _ in range(2)]
        copies = [draw.randrange(3) for _ in range(5)]
        rows = [[kinds[i == seed % 4][k] for k in copies] for i in range(3)]
        prices = {g: kinds[0][k] - 1 for g, k in enumerate(copies) if k == seed % 5}
        check_ladder(problem_of(rows, cash=seed % 3, prices=prices, can_pay={0: seed % 2 * 3}))


def test_envies_that_differ_by_less_than_a_unit_are_told_apart():
    for seed in range(14, 28):
        draw = random.Random(seed)
        rows = [[draw.randint(1, 4) for _ in range(4)] for _ in range(3)]
        check_ladder(problem_of(rows, advances={0: 1}, cash=seed % 3, claims={0: 2, 1: 3, 2: 5}))


class WildSimplex:
    work = 0

    def __init__(self, structure, gains, allowed, bounds, multipliers, amounts):
        self._answers, self._draw = (multipliers, amounts), np.random.default_rng(0)

    def solve(self, cutoff, most_pivots):
        for answer in self._answers:
            answer[:] = self._draw.random(len(answer)) ** 8 * self._draw.choice(
                [0, 1, 1e4, -1e4, np.nan]
            )
        return int(self._draw.integers(3))

    def save(self):
        pass

    restore = save


def test_no_proof_rests_on_the_simplex(monkeypatch):
    monkeypatch.setattr(sale_tree, "ChoiceProgram", WildSimplex)
    for seed in range(12):
        check_ladder(random_estate(seed, 3, 4))


class CancellingSimplex(WildSimplex):
    """Among three people with the same values, these multipliers add nothing but rounding."""

    def solve(self, cutoff, most_pivots):
        self._answers[0][:6] = 1e20
        return 0


def test_rounding_never_takes_the_bound_below_the_truth(monkeypatch):
    monkeypatch.setattr(sale_tree, "ChoiceProgram", CancellingSimplex)
    for seed in range(40):
        row = random.Random(seed).sample(range(1, 999), 4)
        tables = Tables(Estate(problem_of([row] * 3, cash=5_000)))
        options = np.eye(4, dtype=np.bool_)
        options[3] = tables.options[3]
        tree = Program(tables, Goal(Fraction(0)), options).tree(0.0)
        tree.relax(Budget().spend)
        assert tree.bound >= 0


@pytest.mark.parametrize("first_effort", [1_000, 3_000_000])
def test_a_search_that_is_cut_short_claims_only_what_is_true(monkeypatch, first_effort):
    monkeypatch.setattr(climb, "_FIRST_EFFORT", first_effort)
    for seed in range(5):
        problem = random_estate(seed, 3, 5, can_pay=0)
        top = top_of_the_ladder(problem)
        for work in (*range(0, 900_000, 90_000), 10**8):
            outcome = settle(problem, Budget(work))
            truth = Naive.of(problem, outcome)
            assert truth.allows(outcome.money, floor_of(problem))
            rank = (truth.envies(outcome.money)[0], -truth.total, truth.sales)
            assert (outcome.ladder["envy_free"] == "reached") == (not rank[0])
            assert outcome.ladder["envy_free"] != "impossible" or top[0]
            assert outcome.ladder["least_envy"] == "not_found" or rank[0] == top[0]
            assert not outcome.optimal or rank == top
            assert outcome.optimal != (outcome.stopped_by == "work")
        assert outcome.optimal


@pytest.mark.parametrize("priced", [False, True])
def test_an_estate_too_large_to_branch_on_is_annealed_the_same_way_each_time(priced):
    rows = generate("correlated", 32, 200)
    prices = {g: min(column) * 9 // 10 for g, column in enumerate(zip(*rows, strict=True))}
    problem = problem_of(rows, cash=500, prices=prices if priced else {})
    floor, first, again = (settle(problem, Budget(work)) for work in (0, 10**7, 10**7))
    before, after = Naive.of(problem, floor), Naive.of(problem, first)
    assert first == again and not first.optimal
    assert after.allows(first.money, "efm")
    if priced:
        assert not after.envies(first.money)[0] and after.total > 1.1 * before.total
    else:
        assert after.envies(first.money)[0] < before.envies(floor.money)[0] / 2
