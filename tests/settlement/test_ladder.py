import random

import pytest
from brute_money import (
    SOLVERS,
    Naive,
    check_claims,
    check_ladder,
    every_settlement,
    floor_of,
    loved_things,
    problem_of,
    random_estate,
)

from evenhand import generate
from evenhand.budget import Budget
from evenhand.settlement import rounds, settle, settle_with_least_envy

each_method = pytest.mark.parametrize("method", SOLVERS)


@each_method
@pytest.mark.parametrize("shape", [(1, 5), (2, 5), (3, 3), (4, 3), (5, 2), (3, 0)])
def test_the_search_reaches_the_top_of_the_ladder(method, shape):
    for seed in range(12):
        check_ladder(method, random_estate(seed, *shape))


@each_method
@pytest.mark.parametrize("shape", [(2, 4), (3, 3)])
def test_the_top_of_the_ladder_among_loved_things(method, shape):
    for seed in range(16):
        check_ladder(method, loved_things(seed, *shape))


@each_method
@pytest.mark.parametrize("claims", [None, {0: 1, 1: 2, 2: 4}])
def test_the_search_keeps_the_floor_where_envy_remains(method, claims):
    terms = {"claims": claims, "advances": None, "keeps": None, "prices": {}}
    for seed in range(6):
        check_ladder(method, random_estate(seed, 3, 4, cash=seed, **terms))


def test_with_debts_above_all_the_prices_nobody_loses_if_that_can_be():
    reaches = set()
    for seed in range(20):
        terms = {"cash": -3 - seed, "prices": {0: 2}, "can_pay": {0: 9, 1: 25, 2: seed}}
        reaches.add(check_ladder("best", random_estate(seed, 3, 3, **terms)).ladder["nobody_loses"])
    assert reaches == {"reached", "impossible"}


def test_a_buy_back_comes_before_envy_and_loss():
    problem = problem_of([[4, 2], [6, 9], [0, 9]], prices={0: 2}, cash=2, advances={1: 7})
    assert check_ladder("best", problem).bundles == [[], [0], [1]]


def test_a_buy_back_is_called_impossible_to_avoid_where_the_floor_forces_the_sale():
    outcome = check_ladder("best", problem_of([[2], [6]], prices={0: 1}, cash=6, advances={1: 9}))
    assert (outcome.sold, outcome.ladder["no_buy_back"]) == ((0,), "impossible")


def test_loved_things_are_sold_only_where_envy_comes_first():
    rows = [[2_000, 1_500, 900], [2_000, 1_400, 950], [1_800, 1_500, 800]]
    problem = problem_of(rows, prices={0: 200, 1: 300, 2: 100})
    kept, sold = settle(problem, Budget()), settle_with_least_envy(problem, Budget())
    assert (kept.sold, kept.ladder["envy_free"], kept.optimal) == ((), "not_found", True)
    assert (sold.sold, sold.money) == ((0, 1, 2), (200, 200, 200))


@each_method
def test_like_people_and_like_items_are_searched_once_and_not_less(method):
    for seed in range(8):
        draw = random.Random(seed)
        kinds = [[draw.randint(1, 12) for _ in range(3)] for _ in range(2)]
        copies = [draw.randrange(3) for _ in range(4)]
        rows = [[kinds[i == seed % 4][k] for k in copies] for i in range(3)]
        prices = {g: kinds[0][k] - 1 for g, k in enumerate(copies) if k == seed % 5}
        terms = {"cash": seed % 3, "prices": prices, "can_pay": {0: seed % 2 * 3}}
        check_ladder(method, problem_of(rows, **terms))


@each_method
@pytest.mark.parametrize("first_effort", [1_000, 3_000_000])
def test_a_search_that_is_cut_short_claims_only_what_is_true(monkeypatch, method, first_effort):
    monkeypatch.setattr(rounds, "_FIRST_EFFORT", first_effort)
    for seed in range(6):
        problem = (random_estate, loved_things)[seed % 2](seed, 3, 4, can_pay=0)
        every = list(every_settlement(method, problem))
        for work in (*range(0, 1_200_000, 120_000), 10**8):
            outcome = SOLVERS[method](problem, Budget(work))
            truth = Naive.of(problem, outcome)
            assert truth.allows(outcome.money, floor_of(method, problem))
            check_claims(method, outcome, truth, every)
        assert outcome.optimal


@each_method
@pytest.mark.parametrize("priced", [False, True])
def test_an_estate_too_large_to_branch_on_is_annealed_the_same_way_each_time(method, priced):
    rows = generate("correlated", 32, 200)
    prices = {g: min(column) * 9 // 10 for g, column in enumerate(zip(*rows, strict=True))}
    problem = problem_of(rows, cash=500, prices=prices if priced else {})
    floor, first, again = (SOLVERS[method](problem, Budget(work)) for work in (0, 10**7, 10**7))
    assert first == again and not first.optimal
    before, after = (Naive.of(problem, outcome) for outcome in (floor, first))
    assert after.allows(first.money, floor_of(method, problem))
    assert after.rank(method, first.money) < before.rank(method, floor.money)
    if priced and method == "least-envy":
        assert not after.envies(first.money)[0] and after.total > 1.1 * before.total
    else:
        cost, at_first = (
            truth.envies(outcome.money)[0] + truth.loss
            for truth, outcome in ((after, first), (before, floor))
        )
        assert cost < at_first / 2
