import doctest
import itertools
import random
from pathlib import Path

import numpy as np
import pytest
from brute_money import Naive, problem_of, random_estate

from evenhand.budget import Budget
from evenhand.kernels.dealing import rounds_of_matching
from evenhand.settlement import promised, settle
from evenhand.settlement.estate import Estate
from evenhand.settlement.floors import floor_of, floor_settlement

SHAPES = [(1, 3), (2, 5), (3, 2), (4, 9), (7, 20), (3, 0)]


def with_the_search_off(problem):
    outcome = settle(problem, Budget(0))
    truth = Naive.of(problem, outcome)
    assert truth.allows(outcome.money, floor_of(problem))
    assert "envy_free" not in promised(problem) or not truth.envies(outcome.money)[0]
    return outcome, truth


@pytest.mark.parametrize("shape", SHAPES)
def test_when_everyone_can_pay_the_highest_bidders_leave_no_envy(shape):
    for seed in range(12):
        problem = random_estate(seed, *shape, can_pay="any")
        assert {"envy_free", "proportional", "pareto_optimal"} <= promised(problem)
        outcome, truth = with_the_search_off(problem)
        worths = [
            [max(problem.goods.value(i, [g]), p or 0) for g, p in enumerate(truth.terms.prices)]
            for i in truth.people
        ]
        assert outcome.optimal and truth.total == sum(map(max, zip(*worths, strict=True)))
        for i, part in enumerate(problem.claim_parts):
            everything = sum(worths[i]) + truth.terms.cash + sum(truth.terms.advances)
            assert (
                truth.seen[i][i] + outcome.money[i] + truth.terms.advances[i] >= part * everything
            )


@pytest.mark.parametrize("shape", SHAPES)
def test_a_solvent_estate_with_a_price_on_everything_has_no_envy(shape):
    for seed in range(12):
        prices = {g: 1 + (seed * g) % 7 for g in range(shape[1])}
        terms = {
            "prices": prices,
            "advances": None,
            "left_to": None,
            "cash": -seed % 3 * -shape[1] // 2,
        }
        problem = random_estate(seed, *shape, **terms)
        assert "envy_free" in promised(problem)
        with_the_search_off(problem)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("floor", ["efm", "weak_ef1"])
def test_with_no_debts_or_advances_envy_is_within_an_item(shape, floor):
    claims = {i: 1 + i * i for i in range(shape[0])} if floor == "weak_ef1" else None
    for seed in range(12):
        problem = random_estate(seed, *shape, claims=claims, advances=None, cash=seed * 7 % 40)
        assert floor in promised(problem) or shape[0] == 1
        with_the_search_off(problem)
        dealt = floor_settlement(Estate(problem), Budget().spend)
        truth = Naive.of_bundles(problem, dealt.holdings.bundles())
        assert truth.allows(dealt.holdings.money(dealt.fortunes), floor)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_money_always_adds_up_within_the_limits(shape):
    for seed in range(15):
        with_the_search_off(random_estate(seed, *shape))


def test_debts_and_advances_leave_only_the_last_promise():
    assert promised(problem_of([[5], [4]], cash=-1, can_pay=1)) == {"no_waste"}
    assert promised(problem_of([[5], [4]], advances={0: 1}, prices={0: 3})) == {"no_waste"}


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


def test_the_example_in_the_manual():
    page = Path(__file__).parents[2] / "docs" / "money.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert tried and not failed
