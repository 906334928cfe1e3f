"""The cheap bounds with which every share starts: a greedy partition and a counting bound."""

import sys
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.instance import Instance, Scaled
from evenhand.instance.rows import WORD_LIMIT
from evenhand.kernels.few_items import enumerate_partitions
from evenhand.kernels.greedy import counting_bound, greedy_partition
from evenhand.kernels.packing import crowding_bound

# Fewer than 5,000 partitions, which is quicker than working out bounds and then narrowing them.
_MOST_ITEMS_TO_SETTLE_AT_ONCE = 8
# With fewer items, Python's integers are quick enough.
_LEAST_ITEMS_TO_ROUND = 200
# The rounding may cost each bound at most this part of itself.
_MOST_LOSS = 2**-20


class FirstBounds(NamedTuple):
    """`values` are the positive ones, dearest first, and `part_of` places each of them."""

    values: Scaled
    part_of: NDArray[np.intc]
    lower: int
    upper: int


def first_bounds(scaled: Scaled, parts: int) -> FirstBounds:
    values = _dearest_first(scaled)
    part_of = np.arange(len(values), dtype=np.intc)
    if len(values) < parts:
        return FirstBounds(values, part_of, 0, 0)
    if len(values) <= _MOST_ITEMS_TO_SETTLE_AT_ONCE:
        bounds = 0, sum(values.tolist()) // parts
        share, _ = enumerate_partitions(values, part_of, parts, bounds, sys.maxsize)
        return FirstBounds(values, part_of, share, share)
    lower = greedy_partition(values, part_of, parts)
    return FirstBounds(values, part_of, lower, counting_bound(values, parts))


def first_bounds_of_costs(scaled: Scaled, parts: int) -> FirstBounds:
    values = _dearest_first(scaled)
    part_of = np.arange(len(values), dtype=np.intc)
    if len(values) <= parts:
        dearest = int(values.max(initial=0))
        return FirstBounds(values, part_of, dearest, dearest)
    if int(values.sum()) * parts >= WORD_LIMIT:  # The searches add up the room in all parts.
        values = values.astype(object)
    greedy_partition(values, part_of, parts)
    loads = np.zeros(parts, dtype=values.dtype)
    np.add.at(loads, part_of, values)
    return FirstBounds(values, part_of, crowding_bound(values, parts), int(loads.max()))


def _dearest_first(scaled: Scaled) -> Scaled:
    if scaled.dtype == object and scaled.sum() < WORD_LIMIT:
        scaled = scaled.astype(np.int64)
    values = scaled[scaled.nonzero()]
    values.sort()
    return values[::-1].copy()


def first_bounds_by_rounding(instance: Instance, person: int, parts: int) -> FirstBounds | None:
    """Nearly the same bounds from the coarse values, where the exact ones are long and many."""
    if len(instance.items) < _LEAST_ITEMS_TO_ROUND or instance.totals[person] < WORD_LIMIT:
        return None
    row, shift = instance.coarse.values[person], instance.coarse.shifts[person]
    order = (-row).argsort()[: np.count_nonzero(row)]
    if len(order) < parts:
        return None
    rounded, part_of = row[order], np.empty(len(order), dtype=np.intc)
    poorest = greedy_partition(rounded, part_of, parts)
    if len(order) > _MOST_LOSS * poorest:
        return None
    values = instance.scaled[person].take(order)
    if (rounded[1:] == rounded[:-1]).any():
        values[:] = sorted(values.tolist(), reverse=True)
    # Each item was rounded up by less than 1, so only these parts can be the poorest in truth.
    least = np.bincount(part_of, weights=rounded - 1)
    loads = dict.fromkeys(np.flatnonzero(least < poorest).tolist(), 0)
    chosen = least[part_of] < poorest
    for part, value in zip(part_of[chosen].tolist(), values[chosen].tolist(), strict=True):
        loads[part] += value
    upper = min(counting_bound(rounded, parts) << shift, instance.totals[person] // parts)
    return FirstBounds(values, part_of, min(loads.values()), upper)
