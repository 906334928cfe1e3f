"""Raise Nash welfare under constraints by rings, in which each gives up one item for the next.

A seat's label is what one more of it would gain. Bellman and Ford's method raises the labels, one
person at a time, and a ring that gains shows as a cycle among the trades that raised them. So a
sweep takes time in the wishes, however many seats there are. Only + - * / are used.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

from evenhand.kernels.logarithm import ln

NOBODY = cython.declare(cython.int, -1)
UNKNOWN = cython.declare(cython.int, -2)
# In log welfare.
LEAST_GAIN = cython.declare(cython.double, 1e-7)
ROUNDING = cython.declare(cython.double, 1e-11)
GAIN_OF_SERVING = cython.declare(cython.double, 1e4)
IDLE_SWEEPS = cython.declare(cython.int, 12)


@cython.final
@cython.cclass
class Rings:
    """A person's wishes run from her start to the next one's, and the last is for no item.

    No item counts as the item after the last, so that a ring may start and end with a mere gain
    or loss. `NOBODY` takes any item, and gives those with a free seat.
    """

    wish_starts: cython.int[::1]
    wished: cython.int[::1]
    values: cython.double[::1]
    log_units: cython.double[::1]
    entry_starts: cython.int[::1]
    entry_rows: cython.int[::1]
    entry_weights: cython.double[::1]
    limits: cython.double[:, ::1]
    profiles: cython.int[::1]
    no_item: cython.Py_ssize_t

    weights: cython.double[::1]
    held: cython.uchar[::1]
    free: cython.int[::1]
    used: cython.double[::1]
    # The number of the ring in which each last traded, and of the last check that met her.
    traded_in: cython.longlong[::1]
    met_in: cython.longlong[::1]
    rings: cython.longlong
    checks: cython.longlong
    work: cython.longlong

    # By item: the trade that set its label. Its wishes mean nothing if it is `NOBODY`'s.
    labels: cython.double[::1]
    trader: cython.int[::1]
    in_return: cython.int[::1]
    wish_taken: cython.int[::1]
    wish_given: cython.int[::1]
    offered_after: cython.longlong[::1]

    def __init__(
        self, wishes: tuple[Any, Any, Any], log_units: Any, rows: tuple[Any, ...], profiles: Any
    ) -> None:
        """`rows` are as for `Annealer`, but with limits by profile, and no item has no entries."""
        self.wish_starts, self.wished, self.values = wishes
        self.entry_starts, self.entry_rows, self.entry_weights, self.limits = rows
        self.log_units, self.profiles = log_units, profiles
        self.no_item = self.entry_starts.shape[0] - 2
        self.used = np.zeros(self.limits.shape[1])
        self.traded_in, self.met_in = np.zeros((2, len(profiles)), dtype=np.longlong)
        self.rings = self.checks = self.work = 0
        self.labels = np.zeros(self.no_item + 1)
        self.trader, self.in_return = np.zeros((2, self.no_item + 1), dtype=np.intc)
        self.wish_taken, self.wish_given = np.zeros((2, self.no_item + 1), dtype=np.intc)
        self.offered_after = np.zeros(self.no_item + 1, dtype=np.longlong)

    def run(self, held: Any, free: Any, weights: Any, spend: Callable[[int], bool]) -> None:
        """Trade while that raises the product of each value to the power of its weight.

        `held`, by wish, and `free`, by item, are changed in place.
        """
        self.held, self.free, self.weights = held, free, weights
        self.trader[:] = UNKNOWN
        person: cython.Py_ssize_t
        idle: cython.Py_ssize_t = 0
        while idle < IDLE_SWEEPS:
            rings: cython.longlong = self.rings
            raised: cython.bint = False
            since_nobody: cython.longlong = self.no_item
            for person in range(self.profiles.shape[0]):
                if since_nobody >= self.no_item:
                    raised, since_nobody = self._trade_with_nobody() or raised, 0
                since_nobody += self.wish_starts[person + 1] - self.wish_starts[person]
                raised |= self._trade_with(person)
                if self.work > 50_000:
                    work, self.work = self.work, 0
                    if not spend(work):
                        return
            if not raised:
                return
            idle = idle + 1 if self.rings == rings else 0

    @cython.cfunc
    def _trade_with_nobody(self) -> cython.bint:
        item: cython.Py_ssize_t
        raised: cython.bint = False
        for item in range(self.no_item):
            if self.free[item] and self.labels[item] > self.labels[self.no_item] + LEAST_GAIN:
                raised |= self._offer(NOBODY, self.no_item, item, 0.0, 0, 0)
            elif self.labels[self.no_item] > self.labels[item] + LEAST_GAIN:
                raised |= self._offer(NOBODY, item, self.no_item, 0.0, 0, 0)
        self.work += 2 * self.no_item
        return raised

    @cython.cfunc
    def _trade_with(self, person: cython.Py_ssize_t) -> cython.bint:
        """Try each item that she has, or none, for each that she has not, or none."""
        first: cython.Py_ssize_t = self.wish_starts[person]
        last: cython.Py_ssize_t = self.wish_starts[person + 1] - 1
        given: cython.Py_ssize_t
        taken: cython.Py_ssize_t
        own: cython.double = 0.0
        raised: cython.bint = False
        for given in range(first, last):
            if self.held[given]:
                own += self.values[given]
                self._count(self.wished[given], 1.0)
        slope: cython.double = self.weights[person] / own if own else 1e200
        rings: cython.longlong = self.rings
        for given in range(first, last + 1):
            if self.traded_in[person] > rings or not (self.held[given] or given == last):
                continue
            self._count(self.wished[given], -1.0)
            self.work += 2 * (last - first)
            for taken in range(first, last + 1):
                item: cython.Py_ssize_t = self.wished[taken]
                change: cython.double = self.values[taken] - self.values[given]
                cost: cython.double = self.labels[item] - self.labels[self.wished[given]]
                cost -= ROUNDING
                # A logarithm is slow, and never above its tangent.
                if change * slope < cost or self.held[taken] or taken == given:
                    continue
                gain: cython.double = self._gain(person, own, own + change)
                if gain < cost or (gain <= cost + LEAST_GAIN and self._stands(item)):
                    continue
                if self._fits(person, item):
                    raised |= self._offer(person, item, self.wished[given], gain, taken, given)
                    if self.traded_in[person] > rings:
                        break
            self._count(self.wished[given], 1.0)
        self.used[:] = 0.0
        self.work += 20 + self.used.shape[0] // 8
        return raised

    @cython.cfunc
    def _gain(
        self, person: cython.Py_ssize_t, before: cython.double, after: cython.double
    ) -> cython.double:
        self.work += 25
        if before and after:
            return self.weights[person] * ln(after / before)
        served: cython.double = ln(before + after) + self.log_units[person]
        served = GAIN_OF_SERVING + self.weights[person] * served
        return served if after else -served

    @cython.cfunc
    def _offer(
        self,
        person: cython.Py_ssize_t,
        item: cython.Py_ssize_t,
        in_return: cython.Py_ssize_t,
        gain: cython.double,
        wish_taken: cython.Py_ssize_t,
        wish_given: cython.Py_ssize_t,
    ) -> cython.bint:
        """Raise the item's label, and trade if that closes a ring. Not if she is in it already.

        A trade that only matches the label takes the place of one that was made, so that the next
        ring along the same items is soon found. Returns whether the label rose.
        """
        rises: cython.bint = self.labels[in_return] + gain > self.labels[item] + LEAST_GAIN
        link: cython.Py_ssize_t = in_return
        while link != item and self._stands(link):
            if self.trader[link] == person != NOBODY:
                return False
            link = self.in_return[link]
            self.work += 4
        if rises:
            self.labels[item] = self.labels[in_return] + gain
        elif link == item:
            return False
        self.trader[item], self.in_return[item] = person, in_return
        self.wish_taken[item], self.wish_given[item] = wish_taken, wish_given
        self.offered_after[item] = self.rings
        if link == item:
            self._close_ring(item)
        return rises

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _stands(self, item: cython.Py_ssize_t) -> cython.bint:
        """Whether the trade that set its label can still be made."""
        if self.trader[item] == NOBODY:
            return True
        return self.trader[item] >= 0 and (
            self.traded_in[self.trader[item]] <= self.offered_after[item]
        )

    @cython.cfunc
    @cython.exceptval(check=False)
    def _close_ring(self, start: cython.Py_ssize_t) -> cython.void:
        """Make its trades, unless someone is in it twice. It gains, for labels only rise."""
        item: cython.Py_ssize_t = start
        person: cython.Py_ssize_t
        self.checks += 1
        while True:
            person = self.trader[item]
            if person != NOBODY:
                if self.met_in[person] == self.checks:
                    self.trader[item] = UNKNOWN
                    return
                self.met_in[person] = self.checks
            item = self.in_return[item]
            if item == start:
                break
        self.rings += 1
        while self.trader[item] != UNKNOWN:
            person, self.trader[item] = self.trader[item], UNKNOWN
            if person != NOBODY:
                self.held[self.wish_taken[item]] = item != self.no_item
                self.held[self.wish_given[item]] = False
                self.free[item] -= 1
                self.free[self.in_return[item]] += 1
                self.traded_in[person] = self.rings
            item = self.in_return[item]
        if self.trader[self.no_item] == NOBODY and not self.free[self.in_return[self.no_item]]:
            self.trader[self.no_item] = UNKNOWN

    @cython.cfunc
    @cython.exceptval(check=False)
    def _fits(self, person: cython.Py_ssize_t, item: cython.Py_ssize_t) -> cython.bint:
        entry: cython.Py_ssize_t
        for entry in range(self.entry_starts[item], self.entry_starts[item + 1]):
            row: cython.Py_ssize_t = self.entry_rows[entry]
            self.work += 1
            if self.used[row] + self.entry_weights[entry] > self.limits[self.profiles[person], row]:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _count(self, item: cython.Py_ssize_t, times: cython.double) -> cython.void:
        entry: cython.Py_ssize_t
        for entry in range(self.entry_starts[item], self.entry_starts[item + 1]):
            self.used[self.entry_rows[entry]] += times * self.entry_weights[entry]
            self.work += 1
