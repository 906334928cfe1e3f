"""The ladder as a linear program over some of the options, for the branch and bound.

There is a row for each envy, in units of `(w[i] * theirs - w[j] * mine) / max(w[i], w[j])`, in
which both floors allow the dearest item of theirs. Every number is worked out exactly, or from
numbers of one sign, and so is within a few roundings of the truth.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.kernels.sale_floor import FloorRule
from evenhand.kernels.sale_tree import SaleTree
from evenhand.search.linear_program import Floats, LinearProgram, Options
from evenhand.settlement.estate import Estate, Holdings, Owners, Whole, whole_type
from evenhand.settlement.floors import Floor, floor_of
from evenhand.settlement.least_envy import just_below
from evenhand.settlement.payments import Settlement

# The simplex disturbs gains by about 1e-10, which must not hide the least step of the ladder.
_LARGEST_GAIN = 1024


@dataclass(frozen=True)
class Goal:
    """With no envy above `envy`: less envy if `lowering`, and else the rest of the ladder."""

    envy: Fraction
    lowering: bool = False


def ratios(tops: Any, bottom: int) -> Floats:
    """Whole numbers over another, within three roundings."""
    tops = np.asarray(tops)
    tops = tops if whole_type(bottom) is np.int64 else tops.astype(object)
    return np.ascontiguousarray(tops / bottom, dtype=np.float64)


class Tables:
    """What the programs of one estate share. Amounts as floats are parts of `span`."""

    def __init__(self, estate: Estate) -> None:
        self.estate = estate
        bids = estate.worth.max(axis=0)
        self._highest_total = int(bids.sum())
        self.span = self._highest_total + abs(estate.fund) + sum(estate.advances) + 1
        self.options: Options = np.column_stack([estate.takers.T, estate.priced])
        # By item, then by holder.
        self.whole = np.column_stack([estate.worth.T, estate.prices])
        self.worth = ratios(self.whole, self.span)
        losses = (bids[:, None] - self.whole) * self.options
        self._step = int(np.gcd.reduce(losses, axis=None)) or 1
        # A step of the total outweighs all the sales, so one whole number ranks both.
        self._step_cost = int(estate.priced.sum()) + 1
        steps = (losses // self._step).astype(whole_type(self.span * (self._step_cost + 1)))
        self.costs: Whole = steps * self._step_cost
        self.costs[:, -1] += estate.priced
        claims = np.array(estate.claims, object)
        self.larger_claims = np.maximum(claims, claims[:, None])
        # `parts[i, j]` is `w[j] / max(w[i], w[j])`.
        self.parts: Floats = np.array(claims / self.larger_claims, np.float64)
        self.others = ~np.eye(estate.people, dtype=np.bool_)

    def cost(self, holdings: Holdings) -> int:
        steps = (self._highest_total - holdings.total) // self._step
        return steps * self._step_cost + len(holdings.sold)

    @cached_property
    def like_items(self) -> NDArray[np.intc]:
        """For each item the first that is the same to everyone."""
        return _first_alike(map(tuple, self.whole.tolist()))

    @cached_property
    def like_people(self) -> NDArray[np.intc]:
        """For each holder the first with the same worths, claim and least purse."""
        estate = self.estate
        rows = map(tuple, estate.worth.tolist())
        return _first_alike([*zip(rows, estate.claims, estate.least_purses, strict=True), None])


def _first_alike(keys: Iterable[Hashable]) -> NDArray[np.intc]:
    first: dict[Hashable, int] = {}
    return np.array([first.setdefault(key, index) for index, key in enumerate(keys)], np.intc)


def _with_like_choices(kinds: NDArray[np.intc], choices: Options) -> NDArray[np.intc]:
    if len(set(kinds.tolist())) == len(kinds):
        return kinds
    return _first_alike(zip(kinds.tolist(), (row.tobytes() for row in choices), strict=True))


class _Caps(NamedTuple):
    within_an_item: bool
    paid_unenvied: bool


class Program:
    """An item with one option is left out, and counted in the bounds."""

    def __init__(self, tables: Tables, goal: Goal, options: Options) -> None:
        self._tables, self.goal = tables, goal
        estate = tables.estate
        floor: Floor = floor_of(estate.problem) if goal.envy else None
        self.floor = _Caps(floor is not None, floor == "efm")
        self._open = (options.sum(axis=1) > 1).nonzero()[0]
        self._owners = options.argmax(axis=1).astype(np.intc)
        self._owners[self._open] = estate.buyer
        choices = options[self._open]
        self.worth, self.parts = tables.worth[self._open], tables.parts
        self.purses = np.array([[each / tables.span for each in ends] for ends in self._purses()])
        gains = None
        if not goal.lowering:
            costs = tables.costs[self._open] * choices
            self._largest_cost, self._all_costs = (
                int(costs.max(initial=1)),
                int(costs.sum(dtype=object)),
            )
            gains = -_LARGEST_GAIN * ratios(costs, self._largest_cost)
            by_item = tables.costs[np.arange(len(options)), self._owners]
            self._fixed_cost = int(by_item.sum() - by_item[self._open].sum())
        program = LinearProgram(choices, self.worth.max(axis=1), gains)
        self._add_rows(program, Holdings(estate, self._owners))
        self.layout = program.layout(
            _with_like_choices(tables.like_items[self._open], choices),
            _with_like_choices(tables.like_people, options.T),
        )
        self.option_at = self.layout.option_at

    def tree(self, cutoff: float) -> SaleTree:
        return SaleTree(
            self.layout, cutoff, FloorRule(self.layout, self) if any(self.floor) else None
        )

    def _purses(self) -> list[list[int]]:
        """The least and the most that each purse can be, and under `efm` 0 between them."""
        estate = self._tables.estate
        # Someone has at least the average purse for her claim, and is not envied by too much.
        behind = self._tables.span + int(self.goal.envy) + 1
        least = [max(purse, -behind) for purse in estate.least_purses]
        spare = max(estate.fund + int(estate.prices.sum()) - sum(least), 0)
        if self.floor.paid_unenvied:
            return [[purse, 0, max(purse + spare, 0)] for purse in least]
        return [[purse, purse + spare] for purse in least]

    def _add_rows(self, program: LinearProgram, fixed: Holdings) -> None:
        tables, estate = self._tables, self._tables.estate
        claims, seen = np.array(estate.claims, object), fixed.all_seen.astype(object)
        over = claims[:, None] * seen - claims * seen.diagonal()[:, None]
        self.no_envy = np.array(over / (tables.larger_claims * tables.span), np.float64)[
            tables.others
        ]
        self.fixed_tops = ratios(fixed.tops.T, tables.span)
        purses = np.array([program.column(points) for points in self.purses.tolist()])
        viewers, holders = tables.others.nonzero()
        mine, theirs = tables.parts[viewers, holders], tables.parts[holders, viewers]
        worth, envy = self.worth.T[viewers], float(self.goal.envy / tables.span)

        def envies(bounds: Floats) -> NDArray[np.intc]:
            rows = program.rows(bounds.tolist())
            for people, factors in ((viewers, mine), (holders, -theirs)):
                program.count(rows, people, factors[:, None] * worth)
                program.count_columns(rows, people, factors)
            return rows

        self.first_cap = 0
        if self.goal.lowering:
            largest = program.column([0, 1], -_LARGEST_GAIN)
            program.count_columns(envies(self.no_envy), [largest] * len(mine), mine * envy)
            self.first_cap = len(mine)
        if any(self.floor) or not self.goal.lowering:
            envies(self.no_envy - mine * envy)
        pot = (fixed.pot - int(estate.prices[self._open].sum())) / tables.span
        for sign in (1, -1)[: 1 + self.floor.paid_unenvied]:
            row = program.rows([-sign * pot])
            program.count(row, [estate.buyer], sign * self.worth.T[-1:])
            program.count_columns(row.repeat(len(purses)), purses, [-sign] * len(purses))

    def cutoff(self, best: Settlement) -> float:
        """The least gain of an allocation that meets the goal and is better than `best`."""
        if self.goal.lowering:
            envy = min(just_below(best.envy, self._tables.estate), self.goal.envy)
            return -_LARGEST_GAIN * float(envy / self.goal.envy)
        cost = self._all_costs
        if best.envy <= self.goal.envy:
            cost = min(cost, self._tables.cost(best.holdings) - 1 - self._fixed_cost)
        return -_LARGEST_GAIN * (max(cost, -self._largest_cost) / self._largest_cost)

    def owners(self, holders: list[int]) -> Owners:
        owners: Owners = self._owners.copy()
        owners[self._open] = holders
        return owners

    def by_option(self, figures: Floats) -> Floats:
        """A figure for each item and holder: 0 for an item's only option, and inf for no option."""
        table = np.full(self._tables.options.shape, np.inf)
        table[np.arange(len(table)), self._owners] = 0
        table[self._open] = np.where(self.option_at < 0, np.inf, figures[self.option_at])
        return table
