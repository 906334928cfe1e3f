"""What an heir would hold against a settlement. Nothing here knows of the ladder."""

from fractions import Fraction

import pytest
from brute_money import Naive, every_settlement, loved_things, problem_of, random_estate

import evenhand
from evenhand.budget import Budget
from evenhand.settlement import settle

TERMS = {
    "as drawn": {},
    "nobody can pay": {"can_pay": 0},
    "anyone can pay": {"can_pay": "any"},
    "debts": {"cash": -4, "can_pay": 2},
    "a large gift": {"advances": {1: 5_000}},
    "unequal claims": {"claims": {0: 5, 1: 1, 2: 2}},
    "a pension": {"keeps": {1: 0}, "left_to": None, "barred": None},
}


@pytest.mark.parametrize("family", [loved_things, random_estate])
@pytest.mark.parametrize("terms", TERMS)
def test_no_heir_has_cause_to_reject_the_settlement(family, terms):
    for seed in range(30):
        problem = family(seed, 3, 3 + seed % 6, **TERMS[terms])
        outcome = settle(problem, Budget())
        truth = Naive.of(problem, outcome)
        assert truth.allows(outcome.money)
        assert not truth.someone_paid_is_envied(outcome.money)
        assert not truth.someone_loses(outcome.money) or problem.money.proceeds < 0
        if truth.someone_would_buy_back(outcome.money):
            for other, money in every_settlement("best", problem):
                assert other.someone_would_buy_back(money) or other.someone_loses(money)


@pytest.mark.parametrize("shape", [(3, 12), (6, 40), (12, 30)])
def test_even_with_no_search_nothing_is_sold_that_an_heir_would_buy_back(shape):
    for seed in range(6):
        problem = loved_things(seed, *shape, advances=None)
        outcome = settle(problem, Budget(0))
        assert not Naive.of(problem, outcome).someone_would_buy_back(outcome.money)


def test_the_empty_handed_do_not_pay():
    problem = problem_of([[400], [300], [200]], advances={0: 1}, can_pay={2: 50})
    assert settle(problem, Budget()).money == (0, 0, 0)


def test_a_gift_is_not_paid_back_but_a_pension_is_evened_out():
    terms = {"cash": 20, "can_pay": "any"}
    gift = evenhand.divide([[0], [0]], terms=terms | {"advances": {0: 120}})
    pension = evenhand.divide([[120], [0]], terms=terms | {"keeps": {0: 0}})
    assert (gift.money, pension.money) == ({0: 0, 1: 20}, {0: -50, 1: 70})


def test_a_mortgage_goes_with_the_house_or_comes_off_its_sale():
    terms = {"prices": {0: 370}, "owed_on": {0: 250}}
    taken = evenhand.divide([[400], [380]], terms=terms | {"can_pay": {0: 70}})
    sold = evenhand.divide([[400], [380]], terms=terms)
    assert (taken.bundles[0], taken.money) == ([0], {0: -65, 1: 65})
    assert (list(sold.sold), sold.money) == ([0], {0: 60, 1: 60})


def test_a_part_of_a_sale_counts_advances_by_claim():
    problem = problem_of([[9], [0], [0]], cash=1, prices={0: 8}, advances={0: 20}, can_pay=8)
    assert settle(problem, Budget()).money == (-8, Fraction(9, 2), Fraction(9, 2))
