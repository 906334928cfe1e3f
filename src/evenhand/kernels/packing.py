"""Bin completion for chores: do all items fit in so many parts? Complete, for any size of value."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)

LARGEST_KEY = cython.declare(cython.longlong, 2**62)


def crowding_bound(values: Amount[::1], parts: cython.Py_ssize_t) -> int:
    """A lower bound on the dearest part. Values are sorted dearest first."""
    before: Amount[::1] = np.zeros(values.shape[0] + 1, dtype=np.asarray(values).dtype)
    item: cython.Py_ssize_t
    for item in range(values.shape[0]):
        before[item + 1] = before[item] + values[item]
    return int(_crowding(before, values.shape[0], parts))


@cython.cfunc
def _crowding(before: Amount[::1], count: cython.Py_ssize_t, parts: cython.Py_ssize_t) -> Amount:
    """Of the dearest so many items, the parts that have most hold at least the cheapest."""
    bound: Amount = (before[count] + parts - 1) // parts
    large: cython.Py_ssize_t
    crowded: cython.Py_ssize_t = 1
    each: cython.Py_ssize_t = 1
    cost: Amount
    for large in range(1, count + 1):
        cost = before[large] - before[large - crowded * each]
        bound = max(bound, (cost + crowded - 1) // crowded)
        crowded += 1
        if crowded > parts:
            crowded, each = 1, each + 1
    return bound


def pack_parts(
    sizes: Amount[::1],
    stock: cython.longlong[::1],
    parts: cython.Py_ssize_t,
    most: int,
    memory: cython.Py_ssize_t,
    spend: Callable[[int], bool],
) -> list[list[int]] | Literal[False] | None:
    """Fill parts with at most `most` each, until what is left fits in the last.

    There are `stock[k]` items of each size, dearest first and none above `most`. Returns the parts
    as lists of k, False if there is no way, or None if `spend` said no.

    Each part starts with the dearest item left, and takes cheaper ones until none fits. Its unused
    room is waste, of which the total allows only so much. A part is skipped if an item that it
    passed over could stand in for the next one, or for all the rest. Up to `memory` sets of
    leftovers that failed are remembered.
    """
    kinds: cython.Py_ssize_t = sizes.shape[0]
    dtype = np.asarray(sizes).dtype
    left: cython.longlong[::1] = np.array(stock)
    capacity: Amount = most
    kind: cython.Py_ssize_t
    count: cython.Py_ssize_t = 0
    total: Amount = 0
    # The leftovers as one number in mixed radix, where that fits a word.
    radix: cython.longlong[::1] = np.zeros(kinds, dtype=np.longlong)
    key: cython.longlong = 0
    for kind in range(kinds):
        count += cython.cast(cython.longlong, left[kind])
        total += sizes[kind] * cython.cast(cython.longlong, left[kind])
        if memory and key + 1 < LARGEST_KEY // (left[kind] + 1):
            radix[kind] = key + 1
            key += radix[kind] * left[kind]
        else:
            memory = 0
    failed_key: cython.longlong[::1] = np.zeros(memory + 1, dtype=np.longlong)
    failed_parts: cython.longlong[::1] = np.zeros(memory + 1, dtype=np.longlong)

    # One level for each item placed: the part's room before it, the most that the part may waste,
    # the cost of the leftovers that it has not passed over, and the first item that fitted.
    room: Amount[::1] = np.zeros(count + 1, dtype=dtype)
    may_waste: Amount[::1] = np.zeros(count + 1, dtype=dtype)
    beyond: Amount[::1] = np.zeros(count + 1, dtype=dtype)
    first_fit: Amount[::1] = np.zeros(count + 1, dtype=dtype)
    before: Amount[::1] = np.zeros(count + 1, dtype=dtype)
    taken: cython.longlong[::1] = np.full(count + 1, -1, dtype=np.longlong)
    opens: cython.uchar[::1] = np.ones(count + 1, dtype=np.uint8)
    level: cython.Py_ssize_t = 0
    last: cython.Py_ssize_t
    cheapest: cython.Py_ssize_t
    slot: cython.Py_ssize_t
    work: cython.longlong = 0
    allowed: Amount = 0
    rest: Amount

    while True:
        if work > 30_000:
            if not spend(work):
                return None
            work = 0
        work += 6
        last, kind = taken[level], -1
        if opens[level]:
            if total <= capacity:
                spend(work)
                return _parts_on_stack(taken, opens, level)
            slot = key % memory if memory else 0
            if last >= 0:
                failed_key[slot], failed_parts[slot] = key, parts
            elif not (memory and failed_key[slot] == key and failed_parts[slot] == parts):
                work += kinds + 4 * (count - level)
                if _crowding(before, _add_up(sizes, left, before), parts) <= capacity:
                    kind = 0
                    while not left[kind]:
                        kind += 1
                    room[level], beyond[level] = capacity, total
                    allowed = min(capacity * parts - total, capacity)
        else:
            slot = taken[level - 1] if last < 0 else last + 1
            rest = beyond[level]
            if last >= 0:
                rest -= sizes[last] * cython.cast(cython.longlong, left[last])
            while slot < kinds and (not left[slot] or sizes[slot] > room[level]):
                rest -= sizes[slot] * cython.cast(cython.longlong, left[slot])
                slot += 1
                work += 1
            beyond[level] = rest
            if slot < kinds:
                allowed = may_waste[level]
                if last < 0:
                    first_fit[level] = sizes[slot]
                else:
                    allowed = min(allowed, sizes[last] - sizes[slot] - 1)
                    allowed = min(allowed, room[level] - first_fit[level] - 1)
                if allowed >= 0 and room[level] - rest <= may_waste[level]:
                    kind = slot

        if kind < 0:
            if level == 0:
                spend(work)
                return False
            parts += cython.cast(cython.Py_ssize_t, opens[level])
            level -= 1
            kind = taken[level]
            left[kind] += 1
            total += sizes[kind]
            key += radix[kind]
            continue
        taken[level], rest = kind, room[level] - sizes[kind]
        left[kind] -= 1
        cheapest = kinds - 1
        while cheapest >= 0 and not left[cheapest]:
            cheapest -= 1
        opens[level + 1] = cheapest < 0 or sizes[cheapest] > rest
        if opens[level + 1] and rest > allowed:
            left[kind] += 1
            continue
        total -= sizes[kind]
        key -= radix[kind]
        level += 1
        parts -= cython.cast(cython.Py_ssize_t, opens[level])
        taken[level], room[level], may_waste[level] = -1, rest, allowed
        beyond[level] = beyond[level - 1] - sizes[kind]


@cython.cfunc
def _add_up(
    sizes: Amount[::1], left: cython.longlong[::1], before: Amount[::1]
) -> cython.Py_ssize_t:
    """Fill in the running totals of the leftovers, and count them."""
    count: cython.Py_ssize_t = 0
    kind: cython.Py_ssize_t
    for kind in range(sizes.shape[0]):
        for _ in range(left[kind]):
            before[count + 1] = before[count] + sizes[kind]
            count += 1
    return count


@cython.cfunc
def _parts_on_stack(
    taken: cython.longlong[::1], opens: cython.uchar[::1], levels: cython.Py_ssize_t
) -> list[list[int]]:
    filled: list[list[int]] = []
    for level in range(levels):
        if opens[level]:
            filled.append([])
        filled[len(filled) - 1].append(int(taken[level]))
    return filled
