import math
from dataclasses import replace
from fractions import Fraction

import pytest
from brute_money import SOLVERS, Naive, floor_of, loved_things, problem_of, random_estate

from evenhand.budget import Budget
from evenhand.settlement import explain


def explained(problem, method="least-envy", work=0):
    outcome, goods = SOLVERS[method](problem, Budget(work)), problem.goods
    bundles = {i: [goods.items[g] for g in bundle] for i, bundle in enumerate(outcome.bundles)}
    sold, money = [goods.items[g] for g in outcome.sold], dict(enumerate(outcome.money))
    why = explain(problem, bundles, sold, money, least_envy=method == "least-envy")
    return why, Naive.of(problem, outcome).owners, outcome.money


def keeping_of(problem, method="best"):
    sales = explained(problem, method, math.inf)[0].sales
    return sales.keeping(sales.wanted()[0])


@pytest.mark.parametrize("method", SOLVERS)
@pytest.mark.parametrize("seed", range(24))
def test_the_payment_to_keep_an_item_is_the_least_and_the_hindrance_is_true(method, seed):
    problem = loved_things(seed, 3, 3, can_pay={seed % 3: seed % 2 * 20})
    why, owners, money = explained(problem, method, seed % 4 and math.inf)
    before, floor = Naive(problem, owners), floor_of(method, problem)
    for sale in why.sales.wanted():
        keeping, g = why.sales.keeping(sale), problem.goods.items.index(sale.item)
        person = keeping.person
        after = Naive(problem, [*owners[:g], person, *owners[g + 1 :]])
        allowed = before.envies(money)[0] + (before.loss - after.loss) * (method == "best")
        corners = after.corners(allowed)
        ways = [x for x in corners if after.allows(x, floor)]
        holds = {
            "debts": not any(map(after.allows, corners)),
            "loses": any(map(after.allows, corners))
            and all(after.someone_loses(x) for x in corners if after.allows(x)),
            "envied": not ways,
            "beyond_an_item": not ways and floor.within_an_item,
            "envy": ways and all(after.envies(x)[0] > allowed for x in ways),
            None: any(after.envies(x)[0] <= allowed for x in ways),
        }
        assert holds[keeping.hindrance]
        limits = [None if i == person else each for i, each in enumerate(after.terms.limits)]
        after.terms = replace(after.terms, limits=limits)
        ways = [x for x in corners if after.allows(x, floor) and after.envies(x)[0] <= allowed]
        least = min((Fraction(math.ceil(-100 * x[person]), 100) for x in ways), default=None)
        assert keeping.payment == least


@pytest.mark.parametrize("seed", range(20))
def test_what_selling_would_do_for_envy_is_true(seed):
    problem = loved_things(seed, 3, 3, can_pay=0)
    why, owners, money = explained(problem, "best", math.inf)
    before, floor = Naive(problem, owners), floor_of("best", problem)
    pair = max(before.pairs, key=lambda pair: before.envy(money, *pair))
    if selling := why.sales.selling(*pair):
        placed = zip(problem.goods.items, owners, strict=True)
        after = Naive(problem, [None if item in selling.items else i for item, i in placed])
        least = min(after.envies(x)[0] for x in after.corners() if after.allows(x, floor))
        assert selling.envy == least < before.envies(money)[0]
        assert selling.loss == after.loss - before.loss


@pytest.mark.parametrize("method", SOLVERS)
@pytest.mark.parametrize("seed", range(30))
def test_the_cause_of_unequal_cash_is_true(method, seed):
    problem = (random_estate, loved_things)[seed % 2](seed, 4, 5)
    why, owners, money = explained(problem, method)
    truth = Naive(problem, owners)
    assert sum(cash.by_claim for cash in why.cash.values()) == truth.pot
    for i, cash in why.cash.items():
        more, less = (
            cash.cause in ("envy", "need", "limit", "remainder"),
            cash.cause in ("envied", "unpaid", "shared"),
        )
        assert (money[i] > cash.by_claim, money[i] < cash.by_claim) == (more, less)
        assert cash.cause != "limit" or money[i] == -problem.money.limits[i]
        assert cash.cause != "need" or money[i] + truth.seen[i][i] == truth.least[i]
        assert cash.cause != "unpaid" or any(c.by_claim < c.money <= 0 for c in why.cash.values())
        if cash.other is not None:
            envier, envied = (i, cash.other) if more else (cash.other, i)
            assert envier != envied and truth.envy(money, envier, envied) >= 0
            assert cash.mine == truth.seen[envier][envier]
            assert cash.theirs == truth.seen[envier][envied]


@pytest.mark.parametrize("seed", range(40))
def test_the_remedy_ends_all_envy(seed):
    problem = random_estate(seed, 3, 4)
    why, owners, money = explained(problem)
    truth, remedy = Naive(problem, owners), why.remedy
    assert bool(remedy) == bool(truth.envies(money)[0])
    if remedy:
        assert bool(remedy.circle) == all(truth.envies(x)[0] for x in truth.corners())
        items = problem.goods.items
        after = Naive(problem, [remedy.moves.get(item, owners[g]) for g, item in enumerate(items)])
        then = list(remedy.money.values())
        assert sum(then) == after.pot and not after.envies(then)[0]
        for i, limit in enumerate(problem.money.limits):
            assert limit is None or -then[i] <= remedy.limits.get(i, limit)
            assert remedy.further.get(i, 0) == max(money[i] - then[i], 0)


@pytest.mark.parametrize(
    ("rows", "terms", "method", "expected"),
    [
        ([[300], [290]], {}, "least-envy", (0, 145, "envy")),
        ([[300], [290]], {}, "best", (0, 140, "loses")),
        ([[300], [0]], {"cash": -200}, "best", (0, 240, "debts")),
        ([[330], [320]], {"can_pay": {1: 138}}, "best", (1, 140, "loses")),
        ([[281], [281]], {"can_pay": {0: 140}}, "least-envy", (0, 140.5, "envy")),
    ],
)
def test_why_a_house_is_sold_and_who_comes_nearest_to_keeping_it(rows, terms, method, expected):
    keeping = keeping_of(problem_of(rows, prices={0: 280}, **terms), method)
    assert (keeping.person, keeping.payment, keeping.hindrance) == expected


def test_an_album_is_kept_by_paying_the_others_their_part_of_its_price():
    keeping = keeping_of(problem_of([[5_000], [4_000], [0]], prices={0: 5}))
    assert (keeping.payment, keeping.hindrance) == (Fraction("3.34"), "loses")


def test_no_payment_ends_envy_while_the_lower_bidder_has_the_house():
    remedy = explain(
        problem_of([[300], [290]], can_pay={1: 140}), {1: [0]}, [], {0: 140, 1: -140}
    ).remedy
    assert (set(remedy.circle), remedy.moves, remedy.limits) == ({0, 1}, {0: 0}, {0: 145})
