import itertools
import random

import numpy as np
import pytest
from brute_money import SOLVERS, Naive, floor_of, loved_things, problem_of, random_estate

from evenhand.budget import Budget
from evenhand.kernels.dealing import rounds_of_matching
from evenhand.settlement import promised, promised_with_least_envy, settle
from evenhand.settlement.estate import Estate
from evenhand.settlement.floors import floor_settlement

SHAPES = [(1, 3), (2, 5), (3, 2), (4, 9), (7, 20), (3, 0)]
PROMISES = {"best": promised, "least-envy": promised_with_least_envy}
NOTHING_HAD = {"advances": None, "keeps": None}

each_method = pytest.mark.parametrize("method", SOLVERS)


def with_the_search_off(method, problem):
    outcome, promises = SOLVERS[method](problem, Budget(0)), PROMISES[method](problem)
    truth, floor = Naive.of(problem, outcome), floor_of(method, problem)
    assert truth.allows(outcome.money, floor)
    assert "envy_free" not in promises or not truth.envies(outcome.money)[0]
    assert ("nobody_loses" in promises) == floor.nobody_loses
    assert bool({"efm", "weak_ef1"} & promises) == floor.within_an_item
    return outcome, truth


@each_method
@pytest.mark.parametrize("shape", SHAPES)
def test_the_floor_holds_with_the_search_off(method, shape):
    for seed in range(15):
        with_the_search_off(method, random_estate(seed, *shape))


@each_method
@pytest.mark.parametrize("shape", [(2, 3), (3, 6), (5, 12)])
def test_the_first_settlement_keeps_the_floor_before_anything_improves_it(method, shape):
    for seed, family in itertools.product(range(40), (random_estate, loved_things)):
        problem = family(seed, *shape)
        floor = floor_of(method, problem)
        dealt = floor_settlement(Estate(problem), [floor], Budget().spend)
        truth = Naive.of_bundles(problem, dealt.holdings.bundles())
        assert truth.allows(dealt.holdings.money(dealt.fortunes), floor)


@each_method
@pytest.mark.parametrize("shape", SHAPES)
def test_when_everyone_can_pay_the_highest_bidders_leave_no_envy(method, shape):
    promised_so = 0
    for seed in range(12):
        problem = random_estate(seed, *shape, can_pay="any")
        outcome, truth = with_the_search_off(method, problem)
        if not {"envy_free", "proportional", "pareto_optimal"} <= PROMISES[method](problem):
            assert method == "best" and (truth.terms.proceeds < 0 or any(truth.terms.advances))
            continue
        promised_so += 1
        worths = [
            [max(problem.goods.value(i, [g]), p or 0) for g, p in enumerate(truth.terms.prices)]
            for i in truth.people
        ]
        assert outcome.optimal and truth.total == sum(map(max, zip(*worths, strict=True)))
        for i, part in enumerate(problem.claim_parts):
            everything = sum(worths[i]) + truth.terms.cash + sum(truth.terms.advances)
            has = truth.seen[i][i] + outcome.money[i] + truth.terms.advances[i]
            assert has >= part * everything
    assert promised_so


@pytest.mark.parametrize("shape", SHAPES)
def test_least_envy_leaves_none_in_a_solvent_estate_with_a_price_on_everything(shape):
    for seed in range(12):
        prices = {g: 1 + (seed * g) % 7 for g in range(shape[1])}
        terms = {"prices": prices, "left_to": None, "cash": -seed % 3 * -shape[1] // 2}
        problem = random_estate(seed, *shape, **terms, **NOTHING_HAD)
        assert "envy_free" in promised_with_least_envy(problem)
        with_the_search_off("least-envy", problem)


@each_method
@pytest.mark.parametrize("shape", SHAPES)
def test_among_equals_with_no_debts_or_advances_envy_is_within_an_item(method, shape):
    for seed in range(12):
        problem = random_estate(seed, *shape, claims=None, cash=seed * 7 % 40, **NOTHING_HAD)
        assert "efm" in PROMISES[method](problem)
        with_the_search_off(method, problem)


def test_debts_above_all_the_prices_leave_the_fewest_promises():
    problem = problem_of([[5], [4]], cash=-1, can_pay=1)
    assert promised(problem) == {"no_waste", "paid_unenvied"}
    assert promised_with_least_envy(problem) == {"no_waste"}


@pytest.mark.parametrize("scale", [1, 10**30])
def test_a_round_of_matching_has_the_greatest_weight(scale):
    for seed in range(100):
        draw = random.Random(seed)
        rows = [
            [draw.randint(1, 9) * scale + draw.randint(0, 1) for _ in range(4)] for _ in range(5)
        ]
        owners = rounds_of_matching(np.array(rows, np.int64 if scale == 1 else object), bool)
        weights = (
            sum(rows[i][g] for g, i in enumerate(each))
            for each in itertools.permutations(range(5), 4)
        )
        assert len(set(owners.tolist())) == 4
        assert sum(rows[i][g] for g, i in enumerate(owners)) == max(weights)


def test_like_bids_are_dealt_so_that_little_is_paid():
    outcome = settle(problem_of([[50, 30, 20]] * 2, can_pay="any"), Budget(0))
    assert outcome.money == (0, 0)
