"""Choose disjoint covers from the table that `cover_table` lists."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import cython
import numpy as np


@cython.final
@cython.cclass
class CoverSearch:
    """Choose disjoint covers, always for the kind of item that fewest covers can still use.

    Covers come in rising order of waste. Wastes and sizes only prune, so they may be rounded down.
    Prices give a second account of the same kind: what a cover costs above the cheapest is its
    excess, and the excesses and unused items together cannot cost more than the credit.
    """

    sizes: cython.longlong[::1]
    prices: cython.longlong[::1]
    excesses: cython.longlong[::1]
    left: cython.longlong[::1]
    first_bit: cython.longlong[::1]
    wastes: cython.longlong[::1]
    words: cython.longlong[:, ::1]
    starts: cython.longlong[::1]
    members: cython.uchar[::1]
    lists: cython.int[::1]
    options: cython.int[::1]
    chosen: list[list[int]]
    spend: object
    work: cython.longlong
    stopped: cython.bint

    def __init__(
        self, kinds: tuple[Any, Any, Any], table: tuple[Any, Any, Any], spend: Callable[[int], bool]
    ) -> None:
        sizes, self.prices, stock = kinds
        wastes, self.excesses, words = table
        self.sizes, self.wastes, self.words, self.spend = sizes, wastes, words, spend
        self.left = np.array(stock)
        self.first_bit = np.zeros(len(sizes), dtype=np.longlong)
        kind_at: cython.uchar[:, ::1] = np.zeros((2, 64), dtype=np.uint8)
        side: cython.Py_ssize_t
        place: cython.Py_ssize_t
        kind: cython.Py_ssize_t
        word: cython.longlong
        for side in range(2):
            word, place = 1, 0
            for kind in range(side, self.sizes.shape[0], 2):
                self.first_bit[kind] = word
                for _ in range(self.left[kind]):
                    kind_at[side, place] = kind
                    word, place = word << 1, place + 1
        covers: cython.Py_ssize_t = len(wastes)
        self.starts = np.zeros(covers + 1, dtype=np.longlong)
        self.members = np.empty(int(np.unpackbits(words.view(np.uint8)).sum()) + 1, dtype=np.uint8)
        cover: cython.Py_ssize_t
        filled: cython.Py_ssize_t = 0
        for cover in range(covers):
            for side in range(2):
                word, place = self.words[cover, side], 0
                while word:
                    self.members[filled] = kind_at[side, place]
                    filled += word & 1
                    word, place = word >> 1, place + 1
            self.starts[cover + 1] = filled
        self.lists = np.empty(covers * 8 + min(covers, 20_000) * 128 + 1, dtype=np.intc)
        np.asarray(self.lists)[:covers] = np.arange(covers)
        self.options = np.zeros(len(sizes), dtype=np.intc)
        self.chosen, self.work, self.stopped = [], 0, False

    def run(self, parts: int, spare: int, credit: int) -> list[list[int]] | Literal[False] | None:
        """The parts as lists of kinds, False if there is no way, or None if `spend` said no."""
        found = self._choose(0, self.wastes.shape[0], parts, spare, credit)
        self.spend(self.work)
        return self.chosen if found else None if self.stopped else False

    @cython.cfunc
    def _choose(
        self,
        begin: cython.Py_ssize_t,
        end: cython.Py_ssize_t,
        parts: cython.Py_ssize_t,
        spare: cython.longlong,
        credit: cython.longlong,
    ) -> cython.bint:
        if not parts:
            return True
        if begin == end:
            return False
        if self.work > 30_000:
            self.stopped = not self.spend(self.work)
            self.work = 0
        self.stopped = self.stopped or 2 * end - begin > self.lists.shape[0]
        if self.stopped:
            return False
        kind: cython.Py_ssize_t = self._scarcest_kind(begin, end, spare, credit)
        if kind < 0:
            return False
        bit: cython.longlong = self.first_bit[kind]
        at: cython.Py_ssize_t
        member: cython.Py_ssize_t
        cover: cython.Py_ssize_t
        rest: cython.longlong
        money: cython.longlong
        stop: cython.Py_ssize_t
        for at in range(begin, end):
            cover = self.lists[at]
            if not self.words[cover, kind & 1] & bit:
                continue
            for member in range(self.starts[cover], self.starts[cover + 1]):
                self.left[self.members[member]] -= 1
            rest, money = spare - self.wastes[cover], credit - self.excesses[cover]
            stop = self._narrow(begin, end, at, kind, rest, money)
            if self._choose(end, stop, parts - 1, rest, money):
                part = self.members[self.starts[cover] : self.starts[cover + 1]]
                self.chosen.append(np.asarray(part).tolist())
                return True
            if self.stopped:
                return False
            for member in range(self.starts[cover], self.starts[cover + 1]):
                self.left[self.members[member]] += 1
        # No part uses this kind any more, so all its copies are waste.
        copies: cython.longlong = self.left[kind]
        rest, money = spare - copies * self.sizes[kind], credit - copies * self.prices[kind]
        if rest < 0 or money < 0:
            return False
        self.left[kind] = 0
        stop = self._narrow(begin, end, end, kind, rest, money)
        found: cython.bint = self._choose(end, stop, parts, rest, money)
        self.left[kind] = copies
        return found

    @cython.cfunc
    def _scarcest_kind(
        self,
        begin: cython.Py_ssize_t,
        end: cython.Py_ssize_t,
        spare: cython.longlong,
        credit: cython.longlong,
    ) -> cython.Py_ssize_t:
        """Or -1, if the items that no cover can use are more than may be wasted."""
        kinds: cython.Py_ssize_t = self.sizes.shape[0]
        kind: cython.Py_ssize_t
        at: cython.Py_ssize_t
        member: cython.Py_ssize_t
        scarcest: cython.Py_ssize_t = -1
        for kind in range(kinds):
            self.options[kind] = 0
        for at in range(begin, end):
            for member in range(self.starts[self.lists[at]], self.starts[self.lists[at] + 1]):
                self.options[self.members[member]] += 1
        self.work += kinds + 4 * (end - begin)
        for kind in range(kinds):
            if not self.options[kind]:
                spare -= self.left[kind] * self.sizes[kind]
                credit -= self.left[kind] * self.prices[kind]
            elif scarcest < 0 or self.options[kind] < self.options[scarcest]:
                scarcest = kind
        return scarcest if spare >= 0 and credit >= 0 else -1

    @cython.cfunc
    def _narrow(
        self,
        begin: cython.Py_ssize_t,
        end: cython.Py_ssize_t,
        tried: cython.Py_ssize_t,
        branch: cython.Py_ssize_t,
        spare: cython.longlong,
        credit: cython.longlong,
    ) -> cython.Py_ssize_t:
        """Copy the covers that still fit to `end` onwards, less those tried for `branch`."""
        even: cython.longlong = 0
        odd: cython.longlong = 0
        bits: cython.longlong
        kind: cython.Py_ssize_t
        for kind in range(self.sizes.shape[0]):
            bits = (self.first_bit[kind] << self.left[kind]) - self.first_bit[kind]
            even |= 0 if kind & 1 else bits
            odd |= bits if kind & 1 else 0
        filled: cython.Py_ssize_t = end
        at: cython.Py_ssize_t = begin
        cover: cython.Py_ssize_t
        while at < end and self.wastes[self.lists[at]] <= spare:
            cover = self.lists[at]
            bits = self.words[cover, 0] & ~even | self.words[cover, 1] & ~odd
            if at < tried:
                bits |= self.words[cover, branch & 1] & self.first_bit[branch]
            self.lists[filled] = cover
            filled += 1 if (bits == 0) & (self.excesses[cover] <= credit) else 0
            at += 1
        self.work += self.sizes.shape[0] + at - begin
        return filled
