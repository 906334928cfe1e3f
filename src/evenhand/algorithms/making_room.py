"""What to give up so that one more item fits: a covering knapsack, searched with bounded work."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from evenhand.budget import Budget

# By how much each broken row is over its limit.
Shortage = dict[int, int]

_WORK_FOR_A_NODE = 600
_WORK_FOR_AN_ITEM = 60
# Once a gain is certain, only its size is left to improve.
_NODES_AFTER_A_FIND = 50


class _Spare(NamedTuple):
    item: int
    value: int
    frees: dict[int, int]


def cheapest_to_give_up(
    values: Mapping[int, int],
    rows_of: Sequence[Sequence[tuple[int, int]]],
    shortage: Shortage,
    below: int,
    budget: Budget,
) -> tuple[list[int], bool]:
    """Items of `values` that end the shortage and are worth less than `below` together.

    If none are found the list is empty, and the flag says whether it is proven that there are none.
    """
    spares = [
        _Spare(item, value, frees)
        for item, value in values.items()
        if (frees := {row: weight for row, weight in rows_of[item] if row in shortage})
    ]
    # Only an account is ever short by more than one, and the search is ordered to suit it.
    widest = max(shortage, key=shortage.__getitem__)
    spares.sort(key=lambda spare: -Fraction(spare.frees.get(widest, 0), spare.value))
    limit = budget.portion((budget.work - budget.spent) / 4)
    found: list[int] = []
    nodes_left = _NODES_AFTER_A_FIND
    waiting: list[tuple[int, int, Shortage, tuple[int, ...]]] = [(0, 0, shortage, ())]
    while waiting and nodes_left:
        place, cost, short, chosen = waiting.pop()
        if not short:
            if cost < below:
                found, below = list(chosen), cost
            continue
        rest = spares[place:]
        if not _may_cover(rest, short, widest, below - cost):
            continue
        if not limit.spend(_WORK_FOR_A_NODE + _WORK_FOR_AN_ITEM * len(rest)):
            return found, False
        nodes_left -= bool(found)
        item, value, frees = rest[0]
        # Leaving one out leaves out its copies too, or they would be tried in every order.
        copies = next((k for k, spare in enumerate(rest) if spare[1:] != rest[0][1:]), len(rest))
        waiting.append((place + copies, cost, short, chosen))
        if not frees.keys().isdisjoint(short):
            left = {row: n - frees.get(row, 0) for row, n in short.items() if n > frees.get(row, 0)}
            waiting.append((place + 1, cost + value, left, (*chosen, item)))
    return found, True


def _may_cover(spares: list[_Spare], short: Shortage, widest: int, below: int) -> bool:
    """False if each row alone, with items that may be split, already costs too much."""
    for row, excess in short.items():
        if row != widest:
            if all(spare.value >= below for spare in spares if row in spare.frees):
                return False
            continue
        cost = 0
        for _, value, frees in spares:
            if value < below and (weight := frees.get(row, 0)):
                cost += -(-value * min(weight, excess) // weight)
                excess -= weight
                if excess <= 0:
                    break
        if excess > 0 or cost >= below:
            return False
    return True
