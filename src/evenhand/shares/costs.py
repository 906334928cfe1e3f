"""A share of chores: the least that the dearest of so many parts can cost, or the makespan."""

import random
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from evenhand.budget import Budget
from evenhand.errors import InternalError
from evenhand.instance import Instance, Scaled
from evenhand.shares.bounds import Bounds, effort_in, one_for_each_row
from evenhand.shares.covering import Packing
from evenhand.shares.exact import Decider
from evenhand.shares.first_bounds import first_bounds_of_costs

_ITEMS_TO_PACK_AFRESH = 44
_WORK_TO_PACK_AFRESH = 64_000_000


class CostBounds(Bounds):
    """The dearest part of the partition costs `upper`."""

    of_costs = True

    def __init__(self, scaled: Scaled, parts: int) -> None:
        super().__init__(scaled, parts, first_bounds_of_costs(scaled, parts))

    def reaches(self, target: int, budget: Budget) -> bool | None:
        rounds = 0
        while self.lower < target <= self.upper:
            if budget.exhausted:
                return None
            self._resplit(1 - target, rounds, budget)
            if target <= self.upper:
                self._probe(1 - target, Decider(effort_in(rounds)), budget)
            rounds += 1
        return target <= self.lower

    def _ends(self, kept: int, whole: int) -> tuple[int, int]:
        return -(self.lower * whole // kept), -self.upper * kept // whole + 1

    def _resplit(self, goal: int, rounds: int, budget: Budget) -> None:
        if self.upper > -goal:
            self.upper = self._evened_out(-goal, rounds, budget)

    def _when_stuck(self, epsilon: Fraction, budget: Budget) -> None:
        """Pack the dearest part afresh with a few others, where no two can even each other out."""
        if budget.work < _WORK_TO_PACK_AFRESH:
            return
        values, part_of = self._values, self._part_of
        few = max(3, _ITEMS_TO_PACK_AFRESH * self.parts // len(values))
        decider = Decider(_WORK_TO_PACK_AFRESH)
        draw = random.Random(self._rounds).random
        loads = _loads(values, part_of, self.parts)
        while few < self.parts and not self.within(epsilon) and budget.spend(50 * len(values)):
            # The more room a part has, the likelier it is to be chosen.
            rooms = [self.upper - load + 1 for load in loads]
            ranked = sorted(range(self.parts), key=lambda k: rooms[k] * Fraction(draw()))
            dearest = loads.index(self.upper)
            chosen = np.array([dearest, *[k for k in ranked if k != dearest][1 - few :]], np.intc)
            items = np.flatnonzero(np.isin(part_of, chosen))
            some = CostBounds(values[items], few)
            if some.lower < self.upper <= some.upper:
                some._probe(1 - self.upper, decider, budget)
            if some.upper < self.upper:
                part_of[items] = chosen[some.part_of()]
                loads = _loads(values, part_of, self.parts)
                self.upper = max(loads)

    def _probe(self, target: int, decider: Decider, budget: Budget) -> bool | None:
        capacity = -target
        kinds = self._kinds_below(capacity + 1, budget)
        packing = Packing(kinds.sizes, kinds.stock, self.parts, capacity // kinds.divisor)
        answer = decider.pack(packing, budget)
        if answer is None:
            return None
        if answer is False:
            self.lower = capacity + 1
            return False
        self._part_of, loads = self._partition_from(kinds.placed(answer))
        if not self.lower <= max(loads) <= capacity:
            raise InternalError("a search for a share returned a partition outside its bounds")
        self.upper = max(loads)
        self._resplit(-self.lower, 0, budget)
        return True


def _loads(values: Scaled, part_of: NDArray[np.intc], parts: int) -> list[int]:
    loads = np.zeros(parts, dtype=values.dtype)
    np.add.at(loads, part_of, values)
    return list(map(int, loads))


def cost_bounds_for(
    instance: Instance, parts: int | Sequence[int] | None = None
) -> list[CostBounds]:
    """As `bounds_for`, where the values are costs."""
    return one_for_each_row(instance, parts, lambda i, count: CostBounds(instance.scaled[i], count))
