import random
from fractions import Fraction

import numpy as np
import pytest
from brute_money import Naive, allocations, floor_of, problem_of, random_estate

from evenhand.budget import Budget
from evenhand.settlement.estate import Estate, Floor, Holdings
from evenhand.settlement.payments import without_envy
from evenhand.settlement.remaining_envy import Payments, largest_denominator

ANY_ENVY = Fraction(10**9)


def naive(holdings):
    return Naive.of_bundles(holdings.estate.problem, holdings.bundles())


def some_holdings(seed, people, items, **terms):
    estate = Estate(random_estate(seed, people, items, **terms))
    return Holdings(estate, np.array(random.Random(seed).choice([*allocations(estate)]), np.intc))


def check_least_envies(method, holdings):
    estate, truth = holdings.estate, naive(holdings)
    floor = floor_of(method, estate.problem)
    possible = [truth.envies(money) for money in truth.corners() if truth.allows(money, floor)]
    payments = Payments(holdings, floor, Budget().spend)
    found = payments.least_envy(ANY_ENVY)
    assert bool(found) == bool(possible)
    if found:
        assert found.envy * estate.unit == min(possible)[0]
        assert found.envy.denominator <= largest_denominator(estate)
        money = holdings.money(payments.lower_each_envy(found).fortunes)
        assert truth.allows(money, floor)
        assert truth.envies(money) == min(possible)
        assert bool(without_envy(holdings, floor)) == (not found.envy)


@pytest.mark.parametrize("method", ["best", "least-envy"])
@pytest.mark.parametrize("seed", range(30))
def test_payments_lower_the_largest_envy_and_then_the_next(method, seed):
    check_least_envies(method, some_holdings(seed, 3, 4))


@pytest.mark.parametrize("seed", range(30))
def test_payments_where_only_the_unenvied_may_be_paid_and_nobody_may_lose(seed):
    terms = {"cash": 9 * seed, "can_pay": seed % 4, "claims": {0: 1, 1: 2, 2: 1 + seed % 3}}
    check_least_envies("best", some_holdings(seed, 3, 3, advances={1: seed}, **terms))


@pytest.mark.parametrize("seed", range(30))
def test_payments_under_efm(seed):
    terms = {"cash": seed % 13, "claims": None, "advances": None, "keeps": None}
    check_least_envies("least-envy", some_holdings(seed, 3, 4, **terms))


@pytest.mark.parametrize("seed", range(30))
def test_without_envy_the_poorest_purse_is_as_full_as_can_be(seed):
    holdings = some_holdings(seed, 3, 3, cash=300)
    truth, found = naive(holdings), without_envy(holdings, Floor())
    possible = [x for x in truth.corners() if truth.allows(x) and not truth.envies(x)[0]]
    assert bool(found) == bool(possible)

    def purses(money):
        had = zip(money, truth.terms.advances, truth.claims, strict=True)
        return sorted((x + advance) / claim for x, advance, claim in had)

    if found:
        money = holdings.money(found.fortunes)
        assert truth.allows(money) and not truth.envies(money)[0]
        assert purses(money) >= max(map(purses, possible))


def test_nobody_pays_for_loving_what_nobody_else_wants():
    holdings = Holdings(Estate(problem_of([[900, 0], [0, 5]], cash=60)), np.array([0, 1], np.intc))
    assert holdings.money(without_envy(holdings, Floor()).fortunes) == [30, 30]


def test_who_is_paid_is_chosen_for_the_lesser_envies_too():
    rows = [[3, 0, 12, 0], [8, 7, 11, 5], [8, 3, 12, 9], [0, 1, 0, 2]]
    holdings = Holdings(Estate(problem_of(rows, can_pay={3: 3})), np.arange(4, dtype=np.intc))
    payments = Payments(holdings, Floor(within_an_item=True, paid_unenvied=True), Budget().spend)
    best = payments.lower_each_envy(payments.least_envy(ANY_ENVY))
    assert naive(holdings).envies(holdings.money(best.fortunes))[:4] == [9, 3.5, 0.5, 0]
