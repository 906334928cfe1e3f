"""Branch and bound over who takes each item, for a program of search/linear_program.py.

The simplex only proposes multipliers. The bound that they give is worked out here, with a margin
for rounding, and every allocation that survives is handed to the caller to judge exactly.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

from evenhand.kernels.simplex import UNFINISHED, ChoiceProgram

# Twice the most that one operation can be out by, as a part of its result.
ROUNDING = cython.declare(cython.double, 2.0**-52)
# Below this a fraction or a violation is noise. It guides the branching and never prunes.
NOISE = cython.declare(cython.double, 1e-9)


@cython.final
@cython.cclass
class SaleTree:
    """A search that can be paused, for allocations whose gain may reach `cutoff`.

    It takes over a `Layout`, and a `Rule` if there is one. The cutoff must be finite.
    """

    rule: object
    simplex: object
    group_starts: cython.int[::1]
    option_starts: cython.int[::1]
    entry_rows: cython.int[::1]
    entries: cython.double[::1]
    gains: cython.double[::1]
    allowed: cython.uchar[::1]
    bounds: cython.double[::1]
    multipliers: cython.double[::1]
    amounts: cython.double[::1]
    option_at: cython.int[:, ::1]
    holders: cython.int[::1]
    group_of: cython.int[::1]
    sizes: cython.double[::1]
    items: cython.Py_ssize_t
    groups: cython.Py_ssize_t

    # Holders, and items, that the program cannot tell apart have the same number.
    like_holders: cython.int[::1]
    like_items: cython.int[::1]
    alike: cython.uchar[::1]

    row_sizes: cython.double[::1]
    gain_size: cython.double
    rounding: cython.double
    margin: cython.double
    regrets: cython.double[::1]

    banned: cython.int[::1]
    bans: cython.Py_ssize_t
    # For each open branch: `bans` before it, and its option.
    bans_before: cython.int[::1]
    branched_on: cython.int[::1]
    depth: cython.Py_ssize_t
    option: cython.Py_ssize_t
    stake: cython.double
    tries: cython.Py_ssize_t
    work: cython.longlong
    cutoff = cython.declare(cython.double, visibility="public")
    bound = cython.declare(cython.double, visibility="readonly")
    finished = cython.declare(cython.bint, visibility="readonly")

    def __init__(self, layout: Any, cutoff: float, rule: Any = None) -> None:
        self.group_starts, self.option_starts, self.entry_rows, self.entries = layout.structure
        self.gains, self.option_at, self.holders = layout.gains, layout.option_at, layout.holders
        self.allowed, self.bounds, self.amounts = layout.allowed, layout.bounds, layout.amounts
        self.sizes, self.row_sizes = layout.sizes, layout.row_sizes
        self.like_holders, self.like_items = layout.like_holders, layout.like_items
        self.items, self.groups = self.sizes.shape[0], self.group_starts.shape[0] - 1
        self.cutoff, self.rule = cutoff, rule
        options, rows = len(layout.gains), len(layout.bounds)
        multipliers = np.zeros(rows)
        self.simplex = ChoiceProgram(
            layout.structure,
            layout.gains,
            layout.allowed,
            layout.bounds,
            multipliers,
            layout.amounts,
        )
        self.multipliers, self.regrets = multipliers, np.zeros(options)
        self.alike = np.zeros(self.like_holders.shape[0], dtype=np.uint8)
        self.banned, self.group_of = np.zeros((2, options), dtype=np.intc)
        self.bans_before, self.branched_on = np.zeros((2, self.groups), dtype=np.intc)

        group: cython.Py_ssize_t
        index: cython.Py_ssize_t
        for group in range(self.groups):
            for index in range(self.group_starts[group], self.group_starts[group + 1]):
                self.group_of[index] = group
        for index in range(self.entries.shape[0]):
            self.row_sizes[self.entry_rows[index]] += abs(self.entries[index])
        self.gain_size = 0.0
        for index in range(self.gains.shape[0]):
            self.gain_size += abs(self.gains[index])
        self.margin, self.finished = 0.0, False
        self.bans = self.depth = self.tries = self.work = 0
        self.rounding = (self.groups + 2 * rows + 16) * ROUNDING

    def run(self, offer: Callable[[list[int]], object], spend: Callable[[int], bool]) -> None:
        """Go on until `finished`, or `spend` says no. `offer` may raise the `cutoff`."""
        while not self.finished and self._solve(spend):
            if self._promising() and (self._choose() or self._offer(offer)):
                self._descend()
            else:
                self._backtrack()
            if (self.work > 30_000 or self.finished) and not self._report(spend):
                return

    def relax(self, spend: Callable[[int], bool]) -> Any:
        """Before `run`: how far each option lowers the `bound`, or None if `spend` said no."""
        if not self._solve(spend):
            return None
        self._find_bound()
        self._report(spend)
        return np.array(self.regrets)

    @cython.cfunc
    def _report(self, spend: Callable[[int], bool]) -> cython.bint:
        work, self.work, self.simplex.work = self.work + self.simplex.work, 0, 0
        if self.rule is not None:
            work, self.rule.work = work + self.rule.work, 0
        return spend(work)

    @cython.cfunc
    def _solve(self, spend: Callable[[int], bool]) -> cython.bint:
        """A few pivots at a time, for one can take a millisecond. False if `spend` said no."""
        if self.rule is not None:
            self.rule.tighten()
        while self.simplex.solve(self.cutoff - 2 * self.margin, 20) == UNFINISHED:
            self.tries += 1
            if self.tries > self.groups + self.bounds.shape[0]:
                break  # The simplex has broken down, but any multipliers give a bound.
            if not self._report(spend):
                return False
        self.tries = 0
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _promising(self) -> cython.bint:
        """Whether the gain may still reach the cutoff. Options with which it cannot are banned."""
        option: cython.Py_ssize_t
        self._find_bound()
        if self.bound < self.cutoff:
            return False
        for option in range(self.group_starts[self.items]):
            if self.allowed[option] and self.bound - self.regrets[option] < self.cutoff:
                self._ban(option)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_bound(self) -> cython.void:
        """Lagrange's bound with the margin added, and how far each option is below its group's."""
        row: cython.Py_ssize_t
        group: cython.Py_ssize_t
        option: cython.Py_ssize_t
        entry: cython.Py_ssize_t
        score: cython.double
        best: cython.double
        bound: cython.double = 0.0
        # The 1 covers numbers so small that they have underflowed.
        size: cython.double = 1 + self.gain_size
        work: cython.Py_ssize_t = 100 + self.bounds.shape[0] + self.gains.shape[0]
        for row in range(self.bounds.shape[0]):
            if not 0 <= self.multipliers[row] < 1e30:
                self.multipliers[row] = 0.0
            bound -= self.multipliers[row] * self.bounds[row]
            size += self.multipliers[row] * self.row_sizes[row]
        for group in range(self.groups):
            best = -1e300
            for option in range(self.group_starts[group], self.group_starts[group + 1]):
                if self.allowed[option]:
                    score = self.gains[option]
                    for entry in range(self.option_starts[option], self.option_starts[option + 1]):
                        score += self.entries[entry] * self.multipliers[self.entry_rows[entry]]
                    work += (self.option_starts[option + 1] - self.option_starts[option]) // 2
                    self.regrets[option], best = score, max(best, score)
            for option in range(self.group_starts[group], self.group_starts[group + 1]):
                self.regrets[option] = best - self.regrets[option] if self.allowed[option] else 0.0
            bound += best
        self.margin = self.rounding * size
        self.bound = bound + self.margin
        self.work += work

    @cython.cfunc
    def _choose(self) -> cython.bint:
        """Find where the most is at stake: an item in parts, or a breach of the rule."""
        item: cython.Py_ssize_t
        option: cython.Py_ssize_t
        self.stake = 0.0
        for item in range(self.items):
            option = self._favourite(item)
            if self.amounts[option] < 1 - NOISE and self._open(item):
                self._consider(option, self.sizes[item] * (1 - self.amounts[option]))
        if self.rule is not None:
            option = self.rule.dispute(self.stake)
            if option >= 0 and self._open(self.group_of[option]):
                self.option = option
                return True
        return self.stake > 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _consider(self, option: cython.Py_ssize_t, stake: cython.double) -> cython.void:
        if stake > self.stake:
            self.option, self.stake = option, stake

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _favourite(self, item: cython.Py_ssize_t) -> cython.Py_ssize_t:
        option: cython.Py_ssize_t
        best: cython.Py_ssize_t = -1
        for option in range(self.group_starts[item], self.group_starts[item + 1]):
            if self.allowed[option] and (best < 0 or self.amounts[option] > self.amounts[best]):
                best = option
        return best

    @cython.cfunc
    @cython.exceptval(check=False)
    def _open(self, item: cython.Py_ssize_t) -> cython.bint:
        option: cython.Py_ssize_t
        count: cython.Py_ssize_t = 0
        for option in range(self.group_starts[item], self.group_starts[item + 1]):
            count += 1 if self.allowed[option] else 0
        return count > 1

    @cython.cfunc
    def _offer(self, offer: Callable[[list[int]], object]) -> cython.bint:
        """Hand over the relaxation's allocation, and say whether there is more to branch on."""
        item: cython.Py_ssize_t
        offer([self.holders[self._favourite(item)] for item in range(self.items)])
        for item in range(self.items):
            if self._open(item):
                self._consider(self._favourite(item), 1 + self.sizes[item])
        return self.stake > 0 and self.bound >= self.cutoff

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _ban(self, option: cython.Py_ssize_t) -> cython.void:
        self.allowed[option], self.banned[self.bans] = 0, option
        self.bans += 1

    @cython.cfunc
    def _descend(self) -> cython.void:
        """The item goes to this holder, or the column is at its middle point or below."""
        option: cython.Py_ssize_t
        group: cython.Py_ssize_t = self.group_of[self.option]
        self.simplex.save()
        self.bans_before[self.depth], self.branched_on[self.depth] = self.bans, self.option
        self.depth += 1
        if group >= self.items:
            self._ban(self.option + 2)
            return
        for option in range(self.group_starts[group], self.group_starts[group + 1]):
            if self.allowed[option] and option != self.option:
                self._ban(option)

    @cython.cfunc
    def _backtrack(self) -> cython.void:
        """The item does not go to this holder, or the column is at its middle point or above."""
        if not self.depth:
            self.finished = True
            return
        self.simplex.restore()
        self.depth -= 1
        while self.bans > self.bans_before[self.depth]:
            self.bans -= 1
            self.allowed[self.banned[self.bans]] = 1
        option: cython.Py_ssize_t = self.branched_on[self.depth]
        if self.group_of[option] >= self.items:
            self._ban(option)
        elif not self._ban_all_alike(self.group_of[option], self.holders[option]):
            self._backtrack()

    @cython.cfunc
    def _ban_all_alike(self, item: cython.Py_ssize_t, holder: cython.Py_ssize_t) -> cython.bint:
        """Giving a like item to a like holder is what was just searched. Is any option left?"""
        other: cython.Py_ssize_t
        for other in range(self.alike.shape[0]):
            self.alike[other] = other == holder or (
                self.like_holders[other] == self.like_holders[holder]
                and self._same_choices(other, holder)
                and (self.rule is None or self.rule.alike(other, holder))
            )
        for other in range(self.items):
            if self.like_items[other] == self.like_items[item] and other != item:  # noqa: SIM102
                if self._same_holders(other, item):
                    self._ban_holders(other)
        return self._ban_holders(item)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _ban_holders(self, item: cython.Py_ssize_t) -> cython.bint:
        option: cython.Py_ssize_t
        left: cython.bint = False
        for option in range(self.group_starts[item], self.group_starts[item + 1]):
            if self.allowed[option] and self.alike[self.holders[option]]:
                self._ban(option)
            left |= self.allowed[option]
        return left

    @cython.cfunc
    @cython.exceptval(check=False)
    def _same_choices(self, one: cython.Py_ssize_t, other: cython.Py_ssize_t) -> cython.bint:
        index: cython.Py_ssize_t
        first: cython.Py_ssize_t
        second: cython.Py_ssize_t
        for index in range(self.items):
            first, second = self.option_at[index, one], self.option_at[index, other]
            if first >= 0 and self.allowed[first] != self.allowed[second]:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _same_holders(self, one: cython.Py_ssize_t, other: cython.Py_ssize_t) -> cython.bint:
        first: cython.Py_ssize_t = self.group_starts[one]
        second: cython.Py_ssize_t = self.group_starts[other]
        index: cython.Py_ssize_t
        for index in range(self.group_starts[one + 1] - first):
            if self.allowed[first + index] != self.allowed[second + index]:
                return False
        return True
