"""List every way to fill one part with little waste, by meeting in the middle.

A set of items is two words, for the even and the odd kinds. A kind has a bit for each copy, and
a set with c copies has its first c bits, so "enough is left" is one test on each word.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)

BITS_IN_A_WORD = 62


def subset_sums(
    sizes: Amount[::1], stock: cython.longlong[::1], most: int, capacity: cython.Py_ssize_t
) -> tuple[Any, Any, Any] | None:
    """Sums up to `most` in rising order and their words, or None if there are too many.

    The third array has 2k + 1 for a set whose cheapest item is of this half's kind k.
    """
    dtype = np.asarray(sizes).dtype
    limit: Amount = most
    sums: Amount[::1] = np.empty(capacity, dtype=dtype)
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
    size: Amount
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


def prices_of_sets(words: cython.longlong[::1], bit_prices: cython.longlong[::1]) -> Any:
    prices: cython.longlong[::1] = np.zeros(words.shape[0], dtype=np.longlong)
    at: cython.Py_ssize_t
    bit: cython.Py_ssize_t
    for bit in range(bit_prices.shape[0]):
        if bit_prices[bit]:
            for at in range(words.shape[0]):
                prices[at] += bit_prices[bit] & -(words[at] >> bit & 1)
    return np.asarray(prices)


def minimal_covers(
    sizes: Amount[::1],
    even: tuple[Any, ...],
    odd: tuple[Any, ...],
    goal: int,
    most: int,
    highest_price: cython.longlong,
    capacity: cython.Py_ssize_t,
) -> tuple[Any, Any, Any] | None:
    """The sets worth `goal` to `most` with no item to spare: their wastes, words and prices.

    Each half is what `subset_sums` gave, followed by the prices of its sets.
    """
    even_sums: Amount[::1] = even[0]
    even_words: cython.longlong[::1] = even[1]
    even_cheapest: cython.schar[::1] = even[2]
    odd_sums: Amount[::1] = odd[0]
    odd_words: cython.longlong[::1] = odd[1]
    odd_cheapest: cython.schar[::1] = odd[2]
    even_prices: cython.longlong[::1] = even[3]
    odd_prices: cython.longlong[::1] = odd[3]
    prices: cython.longlong[::1] = np.empty(capacity, dtype=np.longlong)
    wastes: Amount[::1] = np.empty(capacity, dtype=even[0].dtype)
    words: cython.longlong[:, ::1] = np.empty((capacity, 2), dtype=np.longlong)
    target: Amount = goal
    limit: Amount = most
    waste: Amount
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
            if found == capacity or seen > 100 * capacity:
                return None
            cheapest = max(even_cheapest[left] - 1, odd_cheapest[right])
            prices[found] = even_prices[left] + odd_prices[right]
            if prices[found] <= highest_price and waste < sizes[cheapest]:
                wastes[found] = waste
                words[found, 0], words[found, 1] = even_words[left], odd_words[right]
                found += 1
    return np.asarray(wastes)[:found], np.asarray(words)[:found], np.asarray(prices)[:found]
