"""A share of chores: the least that the dearest of so many parts can cost, or the makespan."""

from collections.abc import Sequence

from evenhand.budget import Budget
from evenhand.errors import InternalError
from evenhand.instance import Instance, Scaled
from evenhand.shares.bounds import Bounds, effort_in, one_for_each_row
from evenhand.shares.covering import Packing
from evenhand.shares.exact import Decider
from evenhand.shares.first_bounds import first_bounds_of_costs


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


def cost_bounds_for(
    instance: Instance, parts: int | Sequence[int] | None = None
) -> list[CostBounds]:
    """As `bounds_for`, where the values are costs."""
    return one_for_each_row(instance, parts, lambda i, count: CostBounds(instance.scaled[i], count))
