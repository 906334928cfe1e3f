"""Even out the worst part of a partition by splitting it afresh with one other part at a time."""

from __future__ import annotations

from collections.abc import Callable

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)


def resplit(
    values: Amount[::1],
    best: cython.int[::1],
    parts: cython.Py_ssize_t,
    goal: int,
    exact_size: cython.Py_ssize_t,
    seed: cython.longlong,
    spend: Callable[[int], bool],
    of_costs: cython.bint = False,
) -> int:
    """Improve the partition `best` in place until `goal`, and return its worst part's total.

    That is the poorest part, or `of_costs` the richest.
    Values are sorted dearest first. Two parts with up to `exact_size` items are split exactly;
    more are first cut down to that many by differencing. With `seed` 0 it stops where no split
    helps. Otherwise it shakes the partition there, and goes on until `spend` says no.
    """
    count: cython.Py_ssize_t = values.shape[0]
    dtype = np.asarray(values).dtype
    part_of: cython.int[::1] = np.array(best)
    loads: Amount[::1] = np.zeros(parts, dtype=dtype)
    numbers: Amount[::1] = np.zeros(count, dtype=dtype)
    members: cython.int[::1] = np.zeros(count, dtype=np.intc)
    poorer: cython.int[::1] = np.zeros(count, dtype=np.intc)
    heap: cython.int[::1] = np.zeros(count, dtype=np.intc)
    kept: cython.int[::1] = np.zeros(count, dtype=np.intc)
    opposed: cython.int[::1] = np.zeros(count, dtype=np.intc)
    sums: Amount[:, ::1] = np.zeros((2, 1 << (min(exact_size, count) + 1) // 2), dtype=dtype)
    masks: cython.int[:, ::1] = np.zeros((2, sums.shape[1]), dtype=np.intc)
    item: cython.Py_ssize_t
    other: cython.Py_ssize_t
    part: cython.Py_ssize_t
    poorest: cython.Py_ssize_t
    richest: cython.Py_ssize_t
    size: cython.Py_ssize_t
    failures: cython.Py_ssize_t = 0
    work: cython.longlong = 0
    smaller: Amount
    change: Amount
    enough: Amount = goal
    for item in range(count):
        loads[part_of[item]] = loads[part_of[item]] + values[item]
    record: Amount = -1
    worst: Amount
    while True:
        poorest = richest = 0
        for part in range(parts):
            poorest = part if loads[part] < loads[poorest] else poorest
            richest = part if loads[part] > loads[richest] else richest
        # Without shaking, a partition only ever gets more even.
        worst = loads[richest] if of_costs else loads[poorest]
        if record < 0 or (worst < record if of_costs else worst > record) or not (seed or failures):
            record = worst
            for item in range(count):
                best[item] = part_of[item]
        if (record <= enough if of_costs else record >= enough) or (failures == parts and not seed):
            break
        if work > 30_000:
            if not spend(work):
                return int(record)
            work = 0
        work += parts + 10
        if failures == parts:
            for _ in range(2):
                seed = seed * 48_271 % 2_147_483_647
                item = seed % count
                other = (item + 1 + seed // count % 3) % count
                change = values[other] - values[item]
                loads[part_of[item]] = loads[part_of[item]] + change
                loads[part_of[other]] = loads[part_of[other]] - change
                part_of[item], part_of[other] = part_of[other], part_of[item]
            failures = 0
            continue
        if of_costs:
            poorest, part = (poorest + failures) % parts, richest
        else:
            part = (richest + failures) % parts
        failures += 1
        if loads[part] - loads[poorest] < 2:
            continue
        size = 0
        for item in range(count):
            if part_of[item] == poorest or part_of[item] == part:
                numbers[size], members[size] = values[item], item
                size += 1
        work += count // 2 + 20 * size + (8 << min(size, exact_size) // 2)
        smaller = loads[poorest] + loads[part]
        smaller -= _split(numbers, size, exact_size, poorer, heap, kept, opposed, sums, masks)
        smaller //= 2
        if smaller > loads[poorest]:
            loads[part] = loads[part] + loads[poorest] - smaller
            loads[poorest] = smaller
            for item in range(size):
                part_of[members[item]] = poorest if poorer[item] else part
            failures = 0
        elif size > exact_size:
            # Differencing evens out the counts, and so misses parts that must differ in count.
            change = _swap(values, part_of, members[:size], poorest, loads[part] - loads[poorest])
            loads[poorest], loads[part] = loads[poorest] + change, loads[part] - change
            failures = 0 if change else failures
    spend(work)
    return int(record)


@cython.cfunc
def _swap(
    values: Amount[::1],
    part_of: cython.int[::1],
    items: cython.int[::1],
    poorest: cython.Py_ssize_t,
    gap: Amount,
) -> Amount:
    """Make the swap that most helps the poorest part and leaves it poorest. Returns its gain."""
    gain: Amount = 0
    given: cython.Py_ssize_t = 0
    taken: cython.Py_ssize_t = 0
    mine: cython.Py_ssize_t
    theirs: cython.Py_ssize_t = 0
    for mine in range(items.shape[0]):
        if part_of[items[mine]] != poorest:
            continue
        while theirs < mine and (
            part_of[items[theirs]] == poorest
            or 2 * (values[items[theirs]] - values[items[mine]]) > gap
        ):
            theirs += 1
        if values[items[theirs]] - values[items[mine]] > gain:
            given, taken = items[mine], items[theirs]
            gain = values[taken] - values[given]
    part_of[given], part_of[taken] = part_of[taken], part_of[given]
    return gain


@cython.cfunc
def _split(
    numbers: Amount[::1],
    size: cython.Py_ssize_t,
    exact_size: cython.Py_ssize_t,
    poorer: cython.int[::1],
    heap: cython.int[::1],
    kept: cython.int[::1],
    opposed: cython.int[::1],
    sums: Amount[:, ::1],
    masks: cython.int[:, ::1],
) -> Amount:
    """Split `numbers[:size]` in two and return the difference. `poorer` marks that side."""
    k: cython.Py_ssize_t
    half: cython.Py_ssize_t
    live: cython.Py_ssize_t = size
    for k in range(size):
        heap[k] = k
    # Differencing: the two largest go to opposite sides, and their difference stands for both.
    while live > exact_size:
        live -= 1
        kept[live], heap[0] = heap[0], heap[live]
        _sift(numbers, heap, live)
        opposed[live] = heap[0]
        numbers[kept[live]] = numbers[kept[live]] - numbers[heap[0]]
        heap[0] = kept[live]
        _sift(numbers, heap, live)

    # Meet in the middle: the sorted subset sums of each half, each list merged with itself.
    total: Amount = 0
    number: Amount
    without: cython.Py_ssize_t
    within: cython.Py_ssize_t
    slot: cython.Py_ssize_t
    for half in range(2):
        sums[half, 0], masks[half, 0] = 0, 0
    for k in range(live):
        half, number = k & 1, numbers[heap[k]]
        total += number
        without = within = (1 << k // 2) - 1
        for slot in range(2 * within + 1, 0, -1):
            if within >= 0 and sums[half, within] + number >= sums[half, without]:
                sums[half, slot] = sums[half, within] + number
                masks[half, slot] = masks[half, within] | 1 << k // 2
                within -= 1
            else:
                sums[half, slot], masks[half, slot] = sums[half, without], masks[half, without]
                without -= 1
    limit: Amount = total // 2
    closest: Amount = 0
    even_mask: cython.int = 0
    odd_mask: cython.int = 0
    slot = (1 << live // 2) - 1
    for k in range(1 << (live + 1) // 2):
        while slot >= 0 and sums[0, k] + sums[1, slot] > limit:
            slot -= 1
        if slot < 0:
            break
        if sums[0, k] + sums[1, slot] > closest:
            closest, even_mask, odd_mask = sums[0, k] + sums[1, slot], masks[0, k], masks[1, slot]
    for k in range(live):
        poorer[heap[k]] = (odd_mask if k & 1 else even_mask) >> k // 2 & 1
    for k in range(live, size):
        poorer[opposed[k]] = 1 - poorer[kept[k]]
    return total - 2 * closest


@cython.cfunc
def _sift(numbers: Amount[::1], heap: cython.int[::1], size: cython.Py_ssize_t) -> cython.void:
    top: cython.int = heap[0]
    slot: cython.Py_ssize_t = 0
    child: cython.Py_ssize_t = 1
    while child < size:
        child += 1 if child + 1 < size and numbers[heap[child + 1]] > numbers[heap[child]] else 0
        if numbers[heap[child]] <= numbers[top]:
            break
        heap[slot] = heap[child]
        slot, child = child, 2 * child + 1
    heap[slot] = top
