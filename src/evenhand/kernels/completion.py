"""Bin completion: can every part reach a target? Complete, for values of any size."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)

# What a level of the search does next.
OPEN = cython.declare(cython.int, 0)
THRIFTY_PASS = cython.declare(cython.int, 1)
WASTEFUL_PASS = cython.declare(cython.int, 2)
CLOSE = cython.declare(cython.int, 3)
EXTEND = cython.declare(cython.int, 4)

LARGEST_KEY = cython.declare(cython.longlong, 2**62)


def complete_parts(
    sizes: Amount[::1],
    stock: cython.longlong[::1],
    parts: cython.Py_ssize_t,
    goal: int,
    memory: cython.Py_ssize_t,
    spend: Callable[[int], bool],
) -> list[list[int]] | Literal[False] | None:
    """Fill all parts but one to `goal`, leaving enough for the last.

    There are `stock[k]` items of each size, dearest first and all below `goal`. Returns the parts
    as lists of k, False if there is no way, or None if `spend` said no.

    Each part starts with the dearest item left, and takes cheaper ones until it is full. What it
    holds above the goal is waste, of which the total allows only so much. A part is skipped if
    one item left over could stand in for its last few items, or a cheaper one for any item. Up to
    `memory` sets of leftovers that failed are remembered.
    """
    kinds: cython.Py_ssize_t = sizes.shape[0]
    left: cython.longlong[::1] = np.array(stock)
    target: Amount = goal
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
    failed: cython.longlong[:, ::1] = np.zeros((memory + 1, 2), dtype=np.longlong)

    # One level for each item placed. `beyond` is the worth of the leftovers from `taken` on.
    dtype = np.asarray(sizes).dtype
    need: Amount[::1] = np.zeros(count + 2, dtype=dtype)
    room: Amount[::1] = np.zeros(count + 2, dtype=dtype)
    least: Amount[::1] = np.zeros(count + 2, dtype=dtype)
    beyond: Amount[::1] = np.zeros(count + 2, dtype=dtype)
    taken: cython.longlong[::1] = np.zeros(count + 2, dtype=np.longlong)
    stage: cython.longlong[::1] = np.zeros(count + 2, dtype=np.longlong)
    level: cython.Py_ssize_t = 0
    cheapest: cython.Py_ssize_t
    closer: cython.Py_ssize_t
    back: cython.Py_ssize_t
    slot: cython.Py_ssize_t
    work: cython.longlong = 0
    spare: Amount
    waste: Amount
    rest: Amount
    dominated: cython.bint
    if total < target * parts:
        return False

    while True:
        if work > 30_000:
            if not spend(work):
                return None
            work = 0
        work += 6
        kind = -1
        if stage[level] <= WASTEFUL_PASS:
            if parts == 1:
                spend(work)
                return _parts_on_stack(taken, stage, level)
            spare = total - target * parts
            slot = key % memory if memory else 0
            work += kinds
            if stage[level] == OPEN:
                if not (memory and failed[slot, 0] == key and failed[slot, 1] == parts) and (
                    _thin_parts_fill(sizes, left, count - level, parts, target)
                ):
                    # Parts that waste no more than their due come first.
                    stage[level], kind = THRIFTY_PASS, 0
                    least[level + 1], room[level + 1] = 0, spare // parts
            elif stage[level] == THRIFTY_PASS and spare:
                stage[level], kind = WASTEFUL_PASS, 0
                least[level + 1], room[level + 1] = spare // parts + 1, spare
            else:
                failed[slot, 0], failed[slot, 1] = key, parts
            if kind == 0:
                while not left[kind]:
                    kind += 1
                need[level + 1] = target - sizes[kind]
                beyond[level + 1] = total - sizes[kind]
                stage[level + 1] = CLOSE
        elif stage[level] == CLOSE:
            # The cheapest single item that fills the part.
            stage[level], closer, slot, rest = EXTEND, -1, taken[level - 1], beyond[level]
            while slot < kinds and sizes[slot] >= need[level]:
                if left[slot]:
                    closer = slot
                    rest -= sizes[slot] * cython.cast(cython.longlong, left[slot])
                slot += 1
            work += slot - taken[level - 1]
            taken[level], beyond[level] = slot - 1, rest
            if closer < 0:
                continue
            waste = sizes[closer] - need[level]
            dominated = waste > room[level] or waste < least[level]
            room[level] = min(room[level], waste - 1)
            if dominated:
                continue
            left[closer] -= 1
            back = level - 1
            while waste and stage[back] == EXTEND and not dominated:
                slot = taken[back] + 1
                while slot < kinds and not left[slot]:
                    slot += 1
                dominated = slot < kinds and sizes[taken[back]] - sizes[slot] <= waste
                back -= 1
            left[closer] += 1
            if dominated:
                continue
            kind, stage[level + 1] = closer, OPEN
            parts -= 1
        elif room[level] >= least[level]:
            # An item too cheap to fill the part, which leaves space for one more.
            cheapest = kinds - 1
            while cheapest >= 0 and not left[cheapest]:
                cheapest -= 1
            slot, rest = taken[level] + 1, beyond[level]
            while slot <= cheapest and rest >= need[level] and kind < 0:
                work += 1
                if left[slot] and sizes[slot] < need[level]:
                    if sizes[slot] + sizes[cheapest] <= need[level] + room[level]:
                        kind = slot
                        beyond[level + 1] = rest - sizes[slot]
                    rest -= sizes[slot] * cython.cast(cython.longlong, left[slot])
                slot += 1
            if kind >= 0:
                beyond[level] = rest
                need[level + 1] = need[level] - sizes[kind]
                least[level + 1], room[level + 1] = least[level], room[level]
                stage[level + 1] = CLOSE

        if kind >= 0:
            taken[level] = kind
            left[kind] -= 1
            total -= sizes[kind]
            key -= radix[kind]
            level += 1
        elif level == 0:
            spend(work)
            return False
        else:
            parts += 1 if stage[level] <= WASTEFUL_PASS else 0
            level -= 1
            kind = taken[level]
            left[kind] += 1
            total += sizes[kind]
            key += radix[kind]


@cython.cfunc
def _thin_parts_fill(
    sizes: Amount[::1],
    left: cython.longlong[::1],
    count: cython.Py_ssize_t,
    parts: cython.Py_ssize_t,
    target: Amount,
) -> cython.bint:
    """Whether the parts with fewest items could reach the target even with the dearest items."""
    thin: cython.Py_ssize_t = parts - count % parts
    wanted: cython.Py_ssize_t = thin * (count // parts)
    worth: Amount = 0
    kind: cython.Py_ssize_t = 0
    some: cython.Py_ssize_t
    while wanted:
        some = min(wanted, cython.cast(cython.longlong, left[kind]))
        worth += sizes[kind] * some
        wanted -= some
        kind += 1
    return worth >= target * thin


@cython.cfunc
def _parts_on_stack(
    taken: cython.longlong[::1], stage: cython.longlong[::1], levels: cython.Py_ssize_t
) -> list[list[int]]:
    filled: list[list[int]] = []
    for level in range(levels):
        if stage[level] <= WASTEFUL_PASS:
            filled.append([])
        filled[len(filled) - 1].append(int(taken[level]))
    return filled
