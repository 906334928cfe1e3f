"""An approximation scheme for the share, after Woeginger (1997): polynomial for a fixed loss."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from evenhand.budget import Budget

Counts = tuple[int, ...]

_WORK_OF_A_STEP = 600


def cover_nearly(
    values: list[int], parts: int, target: int, loss: Fraction, budget: Budget
) -> list[list[int]] | Literal[False] | None:
    """Disjoint parts each worth (1 - loss) * target, or False if the share is below `target`.

    `values` are sorted dearest first, and parts are lists of positions. None if the budget ends.
    Items below loss/2 of the target are sand, poured as if it were divisible. The others are
    rounded up, by less than the factor 1 + loss/2, to a number of sizes that depends on the loss
    alone. Either step costs a part at most half the loss.
    """
    half = loss / 2
    sizes: list[int] = []
    classes: list[list[int]] = []
    sand: list[int] = []
    grain, floor = math.ceil(half * target), math.inf
    for position, value in enumerate(values):
        if value < grain:
            sand.append(position)
            continue
        if min(value, target) < floor:
            sizes.append(min(value, target))
            classes.append([])
            floor = math.ceil(sizes[-1] / (1 + half))
        classes[-1].append(position)
    counts = tuple(map(len, classes))
    plan = _configurations(sizes, counts, sum(values[k] for k in sand), parts, target, budget)
    if not isinstance(plan, list):
        return plan
    filled = []
    for configuration in plan:
        part = [classes[kind].pop() for kind in configuration]
        lack = target - sum(sizes[kind] for kind in configuration)
        while sand and values[sand[-1]] <= lack:
            lack -= values[sand[-1]]
            part.append(sand.pop())
        filled.append(part)
    return filled


def _configurations(
    sizes: list[int], counts: Counts, sand: int, parts: int, target: int, budget: Budget
) -> list[Counts] | Literal[False] | None:
    """A list of kinds for each part, such that the sand can make up what they all lack.

    For each pair of counts left and parts filled, the most sand with which it failed is kept.
    """
    failed: dict[tuple[Counts, int], int] = {}
    plan: list[Counts] = []
    stack = [(counts, sand, _fillings(sizes, counts, target))]
    while stack:
        counts, sand, fillings = stack[-1]
        if not budget.spend(_WORK_OF_A_STEP + 20 * len(sizes)):
            return None
        del plan[len(stack) - 1 :]
        filling = next(fillings, None)
        if filling is None:
            failed[counts, len(plan)] = sand
            stack.pop()
            continue
        sand -= max(0, target - sum(sizes[kind] for kind in filling))
        if sand < 0:
            continue
        plan.append(filling)
        if len(plan) == parts:
            return plan
        left = tuple(count - filling.count(kind) for kind, count in enumerate(counts))
        worth = sum(size * count for size, count in zip(sizes, left, strict=True))
        if worth + sand >= (parts - len(plan)) * target and sand > failed.get(
            (left, len(plan)), -1
        ):
            stack.append((left, sand, _fillings(sizes, left, target)))
    return False


def _fillings(sizes: list[int], counts: Counts, target: int) -> Iterator[Counts]:
    """Every part that starts with the dearest item left and stops no later than when it is full."""
    kinds = [kind for kind, count in enumerate(counts) if count]
    stack = [tuple(kinds[:1])]
    while stack:
        filling = stack.pop()
        yield filling
        if filling and sum(sizes[kind] for kind in filling) < target:
            stack += [
                (*filling, kind)
                for kind in reversed(kinds)
                if kind >= filling[-1] and filling.count(kind) < counts[kind]
            ]
