"""A problem with rent in whole numbers of one unit, and a rule for sharing out a sum."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from evenhand.instance import Problem, Scaled
from evenhand.rent.assignment import whole_array


@dataclass(frozen=True)
class Home:
    """A budget that could never bind stands in for none, so that all are numbers."""

    values: Scaled
    budgets: Scaled
    rent: int
    unit: Fraction
    has_budgets: bool

    @classmethod
    def of(cls, problem: Problem) -> "Home":
        assert problem.rent is not None
        goods, rent, budgets = problem.goods, problem.rent.total, problem.rent.budgets
        given = [budget for budget in budgets if budget is not None]
        scale = math.lcm(*(amount.denominator for amount in (rent, *given, *goods.units)))
        factors = [int(unit * scale) for unit in goods.units]
        dearest = max(int(row.max()) * f for row, f in zip(goods.scaled, factors, strict=True))
        # Without envy, two rents differ by no more than the dearest value.
        ample = int(rent * scale) + dearest + 1
        limits = [ample if b is None else min(int(b * scale), ample) for b in budgets]
        largest = 4 * len(budgets) * max(ample, *factors)
        values = whole_array(goods.scaled, largest) * whole_array(factors, largest)[:, None]
        total, unit = int(rent * scale), Fraction(1, scale)
        return cls(values, whole_array(limits, largest), total, unit, min(limits) < ample)


def level_for(total: int, least: Sequence[int], leads: Sequence[int]) -> Fraction:
    """The highest level at which the sum of `max(least[i], level + leads[i])` is `total`."""
    spare, levels = total - sum(least), []
    turns = sorted(low - lead for low, lead in zip(least, leads, strict=True))
    for rising, turn in enumerate(turns, 1):
        spare += turn
        levels.append(Fraction(spare, rising))
    return min(levels)
