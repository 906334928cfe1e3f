"""Decide a target from the table of every way to fill one part with little waste."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from evenhand.budget import Budget
from evenhand.kernels.cover_search import CoverSearch
from evenhand.kernels.cover_table import BITS_IN_A_WORD, minimal_covers, prices_of_sets, subset_sums
from evenhand.shares.covering import Answer, Covering, Packing, spender
from evenhand.shares.relaxation import prices_for

_MOST_SUMS = 1 << 23
_MOST_COVERS = 1 << 20


@dataclass(frozen=True)
class _HalfSums:
    """The subset sums up to `most` of the even kinds, and of the odd ones."""

    sizes: list[int]
    stock: list[int]
    most: int
    halves: list[tuple[Any, Any, Any]]


class TableSearch:
    """Keeps its subset sums, which serve nearby targets too and cost most of the time."""

    def __init__(self) -> None:
        self._kept: _HalfSums | None = None

    def decide(self, covering: Covering, budget: Budget) -> Answer:
        """None at once if the table would be too large for the budget."""
        sizes, stock, spare = covering.sizes, covering.stock, covering.spare
        if spare < 0:
            return False
        most = covering.target + min(spare, int(sizes[0]) - 1)
        halves = self._half_sums(covering, most, budget)
        if halves is None:
            return None
        prices, cheapest = prices_for(covering, budget.portion(budget.work / 3))
        credit = int((prices * stock).sum()) - covering.parts * cheapest
        if credit < 0:
            return False
        copies = stock.astype(np.intp)
        even, odd = (
            (*sums, prices_of_sets(sums[1], np.repeat(prices[half::2], copies[half::2])))
            for half, sums in enumerate(halves)
        )
        room = _capacity(covering, min(budget.work / 200, _MOST_COVERS))
        covers = minimal_covers(sizes, even, odd, covering.target, most, cheapest + credit, room)
        work = len(even[0]) + len(odd[0]) + (60 * len(covers[0]) if covers else 40 * room)
        if not budget.spend(work) or covers is None:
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

    def pack(self, packing: Packing, budget: Budget) -> Answer:
        """The same for chores, where a part's waste is its unused room and no item is left out."""
        sizes, stock, spare, most = packing.sizes, packing.stock, packing.spare, packing.capacity
        if spare >= most or sizes.dtype == object:
            return None
        halves = self._half_sums(packing, most, budget)
        if halves is None:
            return None
        even, odd = ((*sums, np.zeros(len(sums[0]), dtype=np.int64)) for sums in halves)
        indispensable, free = np.full_like(sizes, spare + 1), np.zeros_like(stock)
        room = _capacity(packing, min(budget.work / 200, _MOST_COVERS))
        parts = minimal_covers(indispensable, even, odd, most - spare, most, 0, room)
        work = len(even[0]) + len(odd[0]) + (60 * len(parts[0]) if parts else 40 * room)
        if not budget.spend(work) or parts is None:
            return None
        above_the_least, words, costs = parts
        order = np.argsort(-above_the_least, kind="stable")
        table = spare - above_the_least[order], costs, words[order]
        return CoverSearch((indispensable, free, stock), table, budget.spend).run(
            packing.parts, spare, 0
        )

    def _half_sums(
        self, covering: Covering | Packing, most: int, budget: Budget
    ) -> list[tuple[Any, Any, Any]] | None:
        sizes, stock, kept = covering.sizes, covering.stock, self._kept
        if max(stock[0::2].sum(), stock[1::2].sum()) > BITS_IN_A_WORD:
            return None
        kinds = sizes.tolist(), stock.tolist()
        if kept is not None and (kept.sizes, kept.stock) == kinds and most <= kept.most:
            return kept.halves
        self._kept = kept = None
        # A lower target allows more waste, and so needs slightly larger sums.
        most += most // 128
        room = _capacity(covering, min(budget.work / 16, _MOST_SUMS))
        spend = spender(sizes, budget)
        halves = []
        for half in (0, 1):
            sums = subset_sums(sizes[half::2].copy(), stock[half::2].copy(), most, room)
            if not spend(3 * (len(sums[0]) if sums else room)) or sums is None:
                return None
            halves.append(sums)
        self._kept = _HalfSums(*kinds, most, halves)
        return halves


def _capacity(covering: Covering | Packing, words: float) -> int:
    return int(words / (8 if covering.sizes.dtype == object else 1)) + 1
