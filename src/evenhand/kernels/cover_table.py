"""List every way to fill one part, then choose disjoint ones. Best where little may be wasted.

A set of items is two words, for the even and the odd kinds. A kind has a bit for each copy, and
a set with c copies has its first c bits, so "enough is left" is one test on each word.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal

import cython
import numpy as np

Weight = cython.fused_type(cython.longlong, object)

BITS_IN_A_WORD = 62


def subset_sums(
    sizes: Weight[::1], stock: cython.longlong[::1], most: int, capacity: cython.Py_ssize_t
) -> tuple[Any, Any, Any] | None:
    """Sums up to `most` in rising order and their words, or None if there are too many.

    The third array has 2k + 1 for a set whose cheapest item is of this half's kind k.
    """
    dtype = np.asarray(sizes).dtype
    limit: Weight = most
    sums: Weight[::1] = np.empty(capacity, dtype=dtype)
    words: cython.longlong[::1] = np.empty(capacity, dtype=np.longlong)
    cheapest: cython.schar[::1] = np.empty(capacity, dtype=np.int8)
    sums[0], words[0], cheapest[0] = 0, 0, 0
    length: cython.Py_ssize_t = 1
    bit: cython.longlong = 1
    needed: cython.longlong
    kind: cython.Py_ssize_t
    copy: cython.Py_ssize_t
    within: cython.Py_ssize_t
    without: cython.Py_ssize_t
    slot: cython.Py_ssize_t
    size: Weight
    for kind in range(sizes.shape[0]):
        size = sizes[kind]
        for copy in range(stock[kind]):
            needed = bit >> 1 if copy else 0
            within, without = 0, length - 1
            while within <= without and sums[within] + size <= limit:
                length += 1 if words[within] & needed == needed else 0
                within += 1
            if length > capacity:
                return None
            slot = length - 1
            while within:
                within -= 1
                if words[within] & needed != needed:
                    continue
                while sums[without] > sums[within] + size:
                    sums[slot], words[slot] = sums[without], words[without]
                    cheapest[slot] = cheapest[without]
                    slot, without = slot - 1, without - 1
                sums[slot], words[slot] = sums[within] + size, words[within] | bit
                cheapest[slot] = 2 * kind + 1
                slot -= 1
            bit <<= 1
    return np.asarray(sums)[:length], np.asarray(words)[:length], np.asarray(cheapest)[:length]


def minimal_covers(
    sizes: Weight[::1],
    even: tuple[Any, Any, Any],
    odd: tuple[Any, Any, Any],
    goal: int,
    most: int,
    capacity: cython.Py_ssize_t,
) -> tuple[Any, Any] | None:
    """The sets worth `goal` to `most` with no item to spare: their wastes and their two words."""
    even_sums: Weight[::1] = even[0]
    even_words: cython.longlong[::1] = even[1]
    even_cheapest: cython.schar[::1] = even[2]
    odd_sums: Weight[::1] = odd[0]
    odd_words: cython.longlong[::1] = odd[1]
    odd_cheapest: cython.schar[::1] = odd[2]
    wastes: Weight[::1] = np.empty(capacity, dtype=even[0].dtype)
    words: cython.longlong[:, ::1] = np.empty((capacity, 2), dtype=np.longlong)
    target: Weight = goal
    limit: Weight = most
    waste: Weight
    found: cython.Py_ssize_t = 0
    seen: cython.Py_ssize_t = 0
    top: cython.Py_ssize_t = odd_sums.shape[0] - 1
    left: cython.Py_ssize_t
    right: cython.Py_ssize_t
    cheapest: cython.Py_ssize_t
    for left in range(even_sums.shape[0]):
        while top >= 0 and even_sums[left] + odd_sums[top] > limit:
            top -= 1
        for right in range(top, -1, -1):
            waste = even_sums[left] + odd_sums[right] - target
            if waste < 0:
                break
            seen += 1
            if found == capacity or seen > 16 * capacity:
                return None
            cheapest = max(even_cheapest[left] - 1, odd_cheapest[right])
            if waste < sizes[cheapest]:
                wastes[found] = waste
                words[found, 0], words[found, 1] = even_words[left], odd_words[right]
                found += 1
    return np.asarray(wastes)[:found], np.asarray(words)[:found]


@cython.final
@cython.cclass
class CoverSearch:
    """Choose disjoint covers, always for the kind of item that fewest covers can still use.

    Covers come in rising order of waste. Wastes and sizes only prune, so they may be rounded down.
    """

    sizes: cython.longlong[::1]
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
        self, sizes: Any, stock: Any, wastes: Any, words: Any, spend: Callable[[int], bool]
    ) -> None:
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

    def run(self, parts: int, spare: int) -> list[list[int]] | Literal[False] | None:
        """The parts as lists of kinds, False if there is no way, or None if `spend` said no."""
        found = self._choose(0, self.wastes.shape[0], parts, spare)
        self.spend(self.work)  # type: ignore[operator]
        return self.chosen if found else None if self.stopped else False

    @cython.cfunc
    def _choose(
        self,
        begin: cython.Py_ssize_t,
        end: cython.Py_ssize_t,
        parts: cython.Py_ssize_t,
        spare: cython.longlong,
    ) -> cython.bint:
        if not parts:
            return True
        if begin == end:
            return False
        if self.work > 30_000:
            self.stopped = not self.spend(self.work)  # type: ignore[operator]
            self.work = 0
        self.stopped = self.stopped or 2 * end - begin > self.lists.shape[0]
        if self.stopped:
            return False
        kind: cython.Py_ssize_t = self._scarcest_kind(begin, end, spare)
        if kind < 0:
            return False
        bit: cython.longlong = self.first_bit[kind]
        at: cython.Py_ssize_t
        member: cython.Py_ssize_t
        cover: cython.Py_ssize_t
        rest: cython.longlong
        for at in range(begin, end):
            cover = self.lists[at]
            if not self.words[cover, kind & 1] & bit:
                continue
            for member in range(self.starts[cover], self.starts[cover + 1]):
                self.left[self.members[member]] -= 1
            rest = spare - self.wastes[cover]
            if self._choose(end, self._narrow(begin, end, at, kind, rest), parts - 1, rest):
                part = self.members[self.starts[cover] : self.starts[cover + 1]]
                self.chosen.append(np.asarray(part).tolist())
                return True
            if self.stopped:
                return False
            for member in range(self.starts[cover], self.starts[cover + 1]):
                self.left[self.members[member]] += 1
        # No part uses this kind any more, so all its copies are waste.
        copies: cython.longlong = self.left[kind]
        rest = spare - copies * self.sizes[kind]
        if rest < 0:
            return False
        self.left[kind] = 0
        found: cython.bint = self._choose(
            end, self._narrow(begin, end, end, kind, rest), parts, rest
        )
        self.left[kind] = copies
        return found

    @cython.cfunc
    def _scarcest_kind(
        self, begin: cython.Py_ssize_t, end: cython.Py_ssize_t, spare: cython.longlong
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
            elif scarcest < 0 or self.options[kind] < self.options[scarcest]:
                scarcest = kind
        return scarcest if spare >= 0 else -1

    @cython.cfunc
    def _narrow(
        self,
        begin: cython.Py_ssize_t,
        end: cython.Py_ssize_t,
        tried: cython.Py_ssize_t,
        branch: cython.Py_ssize_t,
        spare: cython.longlong,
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
            filled += 1 if bits == 0 else 0
            at += 1
        self.work += self.sizes.shape[0] + at - begin
        return filled
