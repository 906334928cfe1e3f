"""What is proven so far about one share, and the means to prove more."""

import heapq
import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from evenhand.budget import Budget
from evenhand.instance import Instance, Weights


class ShareBounds:
    """`lower <= share <= upper` for one row of integer weights. The interval only narrows."""

    def __init__(self, weights: Weights, parts: int) -> None:
        self.parts = parts
        self._order = np.argsort(-weights, kind="stable")
        self._ranked: list[int] = [w for w in weights[self._order].tolist() if w]
        self._part_of = [0] * len(weights)
        self.lower = self.upper = 0
        if len(self._ranked) < parts:
            return
        loads = [(0, part) for part in range(parts)]
        for rank, weight in enumerate(self._ranked):
            load, self._part_of[rank] = loads[0]
            heapq.heapreplace(loads, (load + weight, loads[0][1]))
        self.lower = loads[0][0]
        self.upper = rest = sum(self._ranked)
        for dropped in range(parts):
            self.upper = min(self.upper, rest // (parts - dropped))
            rest -= self._ranked[dropped]

    def partition(self) -> list[list[int]]:
        """`parts` lists of positions in the row. The poorest is worth `lower`."""
        parts: list[list[int]] = [[] for _ in range(self.parts)]
        for item, part in zip(self._order.tolist(), self._part_of, strict=True):
            parts[part].append(item)
        return parts

    def part_of(self) -> Weights:
        part_of = np.zeros(len(self._order), dtype=np.intp)
        part_of[self._order] = self._part_of
        return part_of

    def tighten(self, budget: Budget, epsilon: Fraction = Fraction(0)) -> None:
        """Work until `lower >= (1 - epsilon) * upper`, or the budget ends."""
        while self.lower < math.ceil((1 - epsilon) * self.upper):
            if self.reaches((self.lower + self.upper + 1) // 2, budget) is None:
                return

    def reaches(self, target: int, budget: Budget) -> bool | None:
        """Whether the share is at least `target`, or None if the budget ends first."""
        if target <= self.lower or target > self.upper:
            return target <= self.lower
        ranked, loads, part_of = self._ranked, [0] * self.parts, list(self._part_of)

        def place(rank: int, waste: int) -> bool:
            if min(loads) >= target:
                return True
            if waste < 0 or rank == len(ranked) or not budget.spend(2000):
                return False
            for load in sorted({load for load in loads if load < target}):
                part = part_of[rank] = loads.index(load)
                loads[part] += ranked[rank]
                if place(rank + 1, waste - max(0, loads[part] - target)):
                    return True
                loads[part] = load
            return False

        if len(ranked) < 500 and place(0, sum(ranked) - target * self.parts):
            loads = [0] * self.parts
            for weight, part in zip(ranked, part_of, strict=False):
                loads[part] += weight
            self.lower, self._part_of = min(loads), part_of
            return True
        if budget.exhausted or len(ranked) >= 500:
            return None
        self.upper = target - 1
        return False


def bounds_for(instance: Instance, parts: int | None = None) -> list[ShareBounds]:
    """Everyone's cheap bounds. People with the same values share one object."""
    known: dict[object, ShareBounds] = {}
    bounds = []
    for row in instance.weights:
        key = tuple(row) if row.dtype == object else row.tobytes()
        if key not in known:
            known[key] = ShareBounds(row, parts or len(instance.people))
        bounds.append(known[key])
    return bounds


def tighten_all(
    bounds: Iterable[ShareBounds], budget: Budget, epsilon: Fraction = Fraction(0)
) -> None:
    for share in bounds:
        share.tighten(budget, epsilon)
