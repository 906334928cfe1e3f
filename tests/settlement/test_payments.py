import random
from fractions import Fraction

import numpy as np
import pytest
from brute_money import Naive, allocations, problem_of, random_estate

from evenhand.budget import Budget
from evenhand.settlement.estate import Estate, Holdings
from evenhand.settlement.floors import floor_of
from evenhand.settlement.remaining_envy import Payments, largest_denominator
from evenhand.settlement.payments import without_envy

ANY_ENVY = Fraction(10**9)


def naive(holdings):
    return Naive.of_bundles(holdings.estate.problem, holdings.bundles())


def some_holdings(seed, people, items, **terms):
    estate = Estate(random_estate(seed, people, items, **terms))
    return Holdings(estate, np.array(random.Random(seed).choice([*allocations(estate)]), np.intc))


def check_least_envies(holdings):
    estate, truth = holdings.estate, naive(holdings)
    floor = floor_of(estate.problem)
    possible = [truth.envies(money) for money in truth.corners() if truth.allows(money, floor)]
    payments = Payments(holdings, floor, Budget().spend)
    found, sure = payments.least_envy(ANY_ENVY)
    assert sure and bool(found) == bool(possible)
    if found:
        assert found.envy * estate.unit == min(possible)[0]
        assert found.envy.denominator <= largest_denominator(estate)
        money = holdings.money(payments.lower_each_envy(found).fortunes)
        assert truth.allows(money, floor)
        assert truth.envies(money) == min(possible)
        assert bool(without_envy(holdings)) == (not found.envy)


@pytest.mark.parametrize("seed", range(40))
def test_payments_lower_the_largest_envy_and_then_the_next(seed):
    check_least_envies(some_holdings(seed, 3, 4))


@pytest.mark.parametrize("seed", range(40))
def test_payments_under_efm(seed):
    check_least_envies(some_holdings(seed, 3, 4, cash=seed % 13, claims=None, advances=None))


@pytest.mark.parametrize("seed", range(30))
def test_without_envy_the_poorest_purse_is_as_full_as_can_be(seed):
    holdings = some_holdings(seed, 3, 3, cash=300)
    truth, found = naive(holdings), without_envy(holdings)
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
    assert holdings.money(without_envy(holdings).fortunes) == [30, 30]


def test_who_is_paid_is_chosen_for_the_lesser_envies_too():
    rows = [[3, 0, 12, 0], [8, 7, 11, 5], [8, 3, 12, 9], [0, 1, 0, 2]]
    holdings = Holdings(Estate(problem_of(rows, can_pay={3: 3})), np.arange(4, dtype=np.intc))
    payments = Payments(holdings, "efm", Budget().spend)
    best = payments.lower_each_envy(payments.least_envy(ANY_ENVY)[0])
    assert naive(holdings).envies(holdings.money(best.fortunes))[:4] == [9, 3.5, 0.5, 0]
