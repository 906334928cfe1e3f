"""Decide whether every part can reach a target, by three searches with different strengths."""

import numpy as np

from evenhand.budget import Budget
from evenhand.kernels.completion import complete_parts
from evenhand.kernels.cover_search import CoverSearch
from evenhand.kernels.cover_table import BITS_IN_A_WORD, minimal_covers, prices_of_sets, subset_sums
from evenhand.shares.covering import Answer, Covering, spender
from evenhand.shares.relaxation import by_relaxation, prices_for

_MOST_SUMS = 1 << 23
_MOST_COVERS = 1 << 20
_MOST_FAILURES_REMEMBERED = 1 << 21
_SMALL_TARGET = 5_000
_WORK_OF_A_DIVE = 4_000_000


def decide(covering: Covering, effort: int, budget: Budget) -> Answer:
    """Give each search about `effort` work. With enough effort, the answer is never None."""
    answer = by_completion(covering, budget.portion(effort // 8))
    if answer is None and not budget.exhausted:
        # The relaxation is nearly always tight for small values. Large ones it has to round.
        allowance = effort + _WORK_OF_A_DIVE if covering.target <= _SMALL_TARGET else effort // 8
        answer = by_relaxation(covering, budget.portion(allowance), by_completion)
    if answer is None and not budget.exhausted:
        answer = by_table(covering, budget.portion(effort))
    return answer


def by_completion(covering: Covering, budget: Budget) -> Answer:
    memory = int(min(budget.work / 200, _MOST_FAILURES_REMEMBERED)) | 1
    spend = spender(covering.sizes, budget)
    return complete_parts(
        covering.sizes, covering.stock, covering.parts, covering.target, memory, spend
    )


def by_table(covering: Covering, budget: Budget) -> Answer:
    """None at once if the table of covers would be too large for the budget."""
    sizes, stock, spare = covering.sizes, covering.stock, covering.spare
    if spare < 0:
        return False
    if max(stock[0::2].sum(), stock[1::2].sum()) > BITS_IN_A_WORD:
        return None
    spend = spender(sizes, budget)
    slowness = 8 if sizes.dtype == object else 1
    most = covering.target + min(spare, int(sizes[0]) - 1)
    capacity = int(min(budget.work / 16, _MOST_SUMS) / slowness) + 1
    halves = []
    for half in (0, 1):
        sums = subset_sums(sizes[half::2].copy(), stock[half::2].copy(), most, capacity)
        if not spend(4 * (len(sums[0]) if sums else capacity)) or sums is None:
            return None
        halves.append(sums)
    prices, cheapest = prices_for(covering, budget.portion(budget.work / 3))
    credit = int((prices * stock).sum()) - covering.parts * cheapest
    if credit < 0:
        return False
    even, odd = (
        (
            *sums,
            prices_of_sets(sums[1], np.repeat(prices[half::2], stock[half::2])),
        )
        for half, sums in enumerate(halves)
    )
    capacity = int(min(budget.work / 200, _MOST_COVERS) / slowness) + 1
    covers = minimal_covers(sizes, even, odd, covering.target, most, cheapest + credit, capacity)
    if not budget.spend(60 * len(covers[0]) if covers else 40 * capacity) or covers is None:
        return None
    wastes, words, costs = covers
    shift = max(0, (spare + covering.parts * covering.target).bit_length() - 61)
    order = np.argsort(wastes, kind="stable")
    search = CoverSearch(
        ((sizes >> shift).astype(np.int64), prices, stock),
        ((wastes[order] >> shift).astype(np.int64), costs[order] - cheapest, words[order]),
        budget.spend,
    )
    return search.run(covering.parts, spare >> shift, credit)
