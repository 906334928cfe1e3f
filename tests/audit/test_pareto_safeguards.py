"""Verdicts on Pareto optimality that only one safeguard of docs/proofs.md keeps true."""

import itertools
import random

import brute
import numpy as np
import pytest
from audit.homes import Rota, rotas
from audit.rules import Rules, divisions

import evenhand
from evenhand.audit import Witness, best_parts, ledger_for
from evenhand.audit.pareto import search, within
from evenhand.audit.pareto.barter import Barter, ChoreBarter
from evenhand.audit.pareto.within import BarterWithin
from evenhand.budget import Budget
from evenhand.instance import as_instance

HUGE = 2**70


def verdict(rows, bundles, **arguments):
    return evenhand.check(rows, bundles, **arguments).holds["pareto_optimal"]


def searched(barter, rows, bundles, terms=None):
    """With no shortcut before it."""
    trades = barter(ledger_for(as_instance(rows, terms), bundles))
    return trades.search_among(list(range(len(rows)))).run(Budget()).holds


# Only giving one item for two helps, which no shortcut tries. The rest is there for size.
ONE_FOR_TWO = [[5, 3, 3, *[9] * 14, 0], [7, 3, 3, *[0] * 14, 9]]
ONE_FOR_TWO_BUNDLES = [[0, *range(3, 17)], [1, 2, 17]]
TOO_LARGE = {
    "goods": ({}, search, "_MOST_VALUES_TO_SEARCH"),
    "bids": ({"cash": 0}, search, "_MOST_VALUES_TO_SEARCH"),
    "counts": ({"at_most": 16}, within, "_MOST_OPTIONS_TO_SEARCH"),
}


@pytest.mark.parametrize("kind", TOO_LARGE)
def test_what_is_too_large_to_search_is_not_decided(kind, monkeypatch):
    terms, module, limit = TOO_LARGE[kind]
    assert verdict(ONE_FOR_TWO, ONE_FOR_TWO_BUNDLES, terms=terms) is False
    monkeypatch.setattr(module, limit, 10)
    assert verdict(ONE_FOR_TWO, ONE_FOR_TWO_BUNDLES, terms=terms) is None


def nearly_alike():
    """A trade exists, and it takes some search to find."""
    rows = evenhand.generate("correlated", 10, 40, 1)
    return rows, evenhand.divide(rows, "round-robin").bundles


def test_a_search_that_is_cut_short_proves_nothing():
    rows, bundles = nearly_alike()
    paused = Barter(ledger_for(as_instance(rows), bundles)).search_among(list(range(10)))
    assert paused.run(Budget(0)).holds is None
    assert paused.run(Budget()).holds is False


def test_a_search_among_a_few_proves_nothing():
    class Stuck:
        """Among everyone it never ends, and among a few there is no trade."""

        def __init__(self, people, by_holder):
            self.verdict = search.UNDECIDED if len(people) == 6 else search.HOLDS
            sizes.add(len(people))

        def run(self, budget):
            budget.spend(budget.work)
            return self.verdict

    sizes = set()
    assert search.in_turns(Stuck, 6, Budget(2_000_000)).holds is None
    assert min(sizes) < 6


def test_a_ring_of_rooms_that_is_not_yet_found_is_not_decided():
    values = [[5, 9, 0], [0, 5, 4], [4, 0, 5]]
    arguments = {"terms": {"rent": 3}, "money": [1, 1, 1]}
    assert verdict(values, [[0], [1], [2]], **arguments) is False
    assert verdict(values, [[0], [1], [2]], **arguments, time_limit=0) is None


def test_a_best_bundle_that_is_not_proven_is_no_proof(monkeypatch):
    """Each would rather have two of the other's items than the one that greed takes first."""
    monkeypatch.setattr(best_parts, "_WORK_FOR_A_GLANCE", 0)
    rows = [[5, 0, 0, 0, 3, 3], [0, 3, 3, 5, 0, 0]]
    clashes = [{"items": pair, "at_most": 1} for pair in ([0, 4], [0, 5], [3, 1], [3, 2])]
    terms = {"groups": clashes}
    assert verdict(rows, [[0], [3]], terms=terms) is False


def near_ties(count):
    """Values that differ only in the bits that the search drops."""
    rng = random.Random(0)
    for _ in range(count):
        common = [HUGE // 3 * rng.choice([1, 1, 2]) for _ in range(5)]
        yield rng, [[price + rng.randint(0, 3) for price in common] for _ in range(2)]


def test_long_values_and_costs_are_rounded_so_that_no_trade_is_lost_or_made_up():
    for rng, rows in near_ties(150):
        bundles = brute.random_bundles(rng, rows)
        assert searched(Barter, rows, bundles) is brute.pareto_optimal(rows, bundles)
        rota = Rota(rows, {})
        assert searched(ChoreBarter, rows, bundles, rota.terms) is rota.pareto_optimal(bundles)


def test_long_prices_are_rounded_so_that_all_that_fits_does_and_no_more():
    for rng, (prices, _) in near_ties(150):
        rows = [[rng.randint(1, 3) for _ in prices] for _ in range(2)]
        terms = {"count_at": "prices", "prices": dict(enumerate(prices))}
        rules = Rules(rows, terms | {"cash": 2 * sum(prices[:3]) - sum(prices)})
        bundles = rules.picked(rng)
        assert searched(BarterWithin, rows, bundles, rules.terms) is rules.pareto_optimal(bundles)


def test_long_limits_on_payments_are_rounded_outwards():
    """Only if the other two both pay all that they can is the first paid for her item."""
    most = HUGE - 1
    rows = [[2 * most, 0, 0], [9 * HUGE, most + 1, 0], [0, 3 * HUGE, 1]]
    assert verdict(rows, [[0], [1], [2]], terms={"can_pay": most}) is False
    assert verdict(rows, [[0], [1], [2]], terms={"can_pay": most - 1}) is True


def test_the_search_alone_keeps_to_constraints():
    for rules, bundles in divisions(500, seed=2):
        expected = rules.pareto_optimal(bundles)
        assert searched(BarterWithin, rules.rows, bundles, rules.terms) is expected, (
            rules,
            bundles,
        )


def test_the_search_alone_keeps_to_bars_on_chores():
    for rota, bundles in rotas(300, seed=2):
        expected = rota.pareto_optimal(bundles)
        assert searched(ChoreBarter, rota.costs, bundles, rota.terms) is expected, (rota, bundles)


def test_copies_must_agree_in_their_constraints():
    rng = random.Random(0)
    pairs = list(itertools.combinations(range(7), 2))
    for _ in range(150):
        rows = [[rng.randint(1, 3)] * 4 + [rng.randint(1, 3)] * 3 for _ in range(2)]
        groups = [{"items": list(pair), "at_most": 1} for pair in rng.sample(pairs, 9)]
        rules = Rules(rows, {"groups": groups})
        bundles = rules.picked(rng)
        assert searched(BarterWithin, rows, bundles, rules.terms) is rules.pareto_optimal(bundles)


def test_copies_must_agree_in_who_may_take_them():
    rng = random.Random(0)
    for _ in range(400):
        costs = np.array([[-rng.randint(2, 9)] * 3 + [-rng.randint(2, 9)] * 3 for _ in range(3)])
        able = [rng.sample(range(3), 2) for _ in range(6)]
        takers = np.array([[i in pair for pair in able] for i in range(3)])

        def values_of(holders, costs=costs):
            return (costs * (np.arange(3)[:, None] == holders)).sum(axis=1)

        # Just less than some allocation gives, so there is always a trade.
        own = values_of([rng.choice(pair) for pair in able]) - [1, 0, 0]
        found = search.Search(
            search.Program.to_improve_on(own.tolist(), costs, takers),
            lambda holders, own=own: Witness() if min(values_of(holders) - own) >= 0 else None,
        )
        assert found.run(Budget()).holds is False


def test_a_least_loss_that_is_slow_to_find_counts_as_none():
    """With nearly one price list, she must match her value exactly out of many items."""
    rng = random.Random(0)
    prices = [10 * rng.randint(10**4, 10**5) for _ in range(16)]
    hers, his = sorted([[*range(8)], [*range(8, 16)]], key=lambda half: brute.worth(prices, half))
    prices.append(brute.worth(prices, his) - brute.worth(prices, hers))
    rows = [[price + (g == his[0]) for g, price in enumerate(prices)], prices]
    assert searched(Barter, rows, [[*hers, 16], his]) is False


def test_a_trade_that_the_simplex_proposes_may_not_overfill_an_item():
    barter = BarterWithin(ledger_for(as_instance([[1]] * 3, {"seats": {0: 2}}), [[0], [], []]))
    assert barter._witness({1: [0]}) and not barter._witness({1: [0], 2: [0]})


def test_selling_what_someone_wants_and_has_room_for_is_not_optimal():
    terms = {"count_at": "prices", "prices": {0: 5, 1: 5}}
    assert verdict([[1, 0], [0, 1]], [[0], []], terms=terms) is False


def test_a_ring_of_rooms_is_summed_without_overflow():
    dear = 1_500_000_000
    values = [[0, dear, 0], [0, 0, dear], [0, 0, dear]]
    assert verdict(values, [[0], [1], [2]], terms={"rent": 3}, money=[1, 1, 1]) is False
