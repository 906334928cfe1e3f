"""What is proven so far about a share of goods, and the means to prove more."""

import math
from collections.abc import Sequence
from fractions import Fraction

from evenhand.budget import Budget
from evenhand.errors import InternalError
from evenhand.instance import Instance, Scaled
from evenhand.kernels.few_items import enumerate_partitions
from evenhand.shares.bounds import EXACT, Bounds, effort_in, one_for_each_row
from evenhand.shares.covering import Covering, spender
from evenhand.shares.exact import Decider
from evenhand.shares.first_bounds import FirstBounds, first_bounds, first_bounds_by_rounding
from evenhand.shares.scheme import cover_nearly

_MOST_ITEMS_TO_ENUMERATE = 14
_MOST_STEPS_TO_ENUMERATE = 10_000


class ShareBounds(Bounds):
    """The maximin share of goods. The poorest part of the partition is worth `lower`."""

    def __init__(self, scaled: Scaled, parts: int, start: FirstBounds | None = None) -> None:
        super().__init__(scaled, parts, start or first_bounds(scaled, parts))
        self._worth_enumerating = len(self._values) <= _MOST_ITEMS_TO_ENUMERATE

    def reaches(self, target: int, budget: Budget) -> bool | None:
        rounds = 0
        while self.lower < target <= self.upper:
            if budget.exhausted:
                return None
            if self._enumerate(budget):
                break
            self._resplit(target, rounds, budget)
            if self.lower < target:
                self._probe(target, Decider(effort_in(rounds)), budget)
            rounds += 1
        return target <= self.lower

    def advance(self, budget: Budget, epsilon: Fraction = EXACT) -> None:
        if not self._enumerate(budget):
            super().advance(budget, epsilon)

    def apply_scheme(self, epsilon: Fraction, budget: Budget) -> None:
        """Bisect by the approximation scheme alone, until the bounds are within `epsilon`."""
        values = self._values.tolist()
        nearly = self.lower
        while not self.within(epsilon) and budget.spend(50 * len(values)):
            # `lower` is within half of epsilon of `nearly`, so they need not meet `upper`.
            target = (max(nearly, self.lower) + self.upper + 1) // 2
            filled = cover_nearly(values, self.parts, target, epsilon / 2, budget)
            if filled is False:
                self.upper = target - 1
            elif filled is not None:
                self._adopt(filled, math.ceil((1 - epsilon / 2) * target))
                nearly = target

    def _enumerate(self, budget: Budget) -> bool:
        """Try once to settle a short row outright, in less time than a search takes to start."""
        if not self._worth_enumerating or self.lower == self.upper:
            return False
        self._worth_enumerating = False
        bounds, most = (self.lower, self.upper), _MOST_STEPS_TO_ENUMERATE
        self.lower, steps = enumerate_partitions(
            self._values, self._part_of, self.parts, bounds, most
        )
        spender(self._values, budget)(steps * self.parts)
        if steps < most:
            self.upper = self.lower
        return self.lower == self.upper

    def _resplit(self, goal: int, rounds: int, budget: Budget) -> None:
        if self.lower < goal:
            self.lower = self._evened_out(goal, rounds, budget)

    def _ends(self, kept: int, whole: int) -> tuple[int, int]:
        return -(-self.upper * kept // whole), self.lower * whole // kept + 1

    def _when_stuck(self, epsilon: Fraction, budget: Budget) -> None:
        if epsilon:
            self.apply_scheme(epsilon, budget)

    def _probe(self, target: int, decider: Decider, budget: Budget) -> bool | None:
        kinds = self._kinds_below(target, budget)
        parts, goal = self.parts - kinds.alone, -(-target // kinds.divisor)
        answer = decider.decide(Covering(kinds.sizes, kinds.stock, parts, goal), budget)
        if answer is None:
            return None
        if answer is False:
            self.upper = target - 1
            return False
        self._adopt(kinds.placed(answer), target)
        self._resplit(self.upper, 0, budget)
        return True

    def _adopt(self, filled: list[list[int]], promised: int) -> None:
        """Take these parts if they are better."""
        part_of, loads = self._partition_from(filled)
        if not promised <= min(loads) <= self.upper:
            raise InternalError("a search for a share returned a partition outside its bounds")
        if min(loads) > self.lower:
            self.lower, self._part_of = min(loads), part_of


def bounds_for(instance: Instance, parts: int | Sequence[int] | None = None) -> list[ShareBounds]:
    """Everyone's cheap bounds. People with the same values and parts share one object.

    `parts` is one number, or one a person. By default it is the number of people.
    """
    long = instance.scaled.dtype == object

    def bounds(person: int, count: int) -> ShareBounds:
        start = first_bounds_by_rounding(instance, person, count) if long else None
        return ShareBounds(instance.scaled[person], count, start)

    return one_for_each_row(instance, parts, bounds)
