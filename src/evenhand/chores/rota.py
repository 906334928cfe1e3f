"""The chores as the searches see them, and a division of them measured in exact arithmetic."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from evenhand.instance import Problem, Scaled
from evenhand.instance.rows import WORD_LIMIT
from evenhand.kernels.chore_envy import envy_of_chores
from evenhand.kernels.envy_level import ANY_ENVY, WEAK_EF1
from evenhand.search.linear_program import Floats, Options
from evenhand.search.rounded import Owners, Rounded

# An operation on Python's integers, in steps of a compiled loop.
_WORK_FOR_A_LONG_COST = 15


class Chores(Rounded):
    """Dearest first. `costs` are exact, by person and then chore.

    `options` keep the bars, and allow no waste. A load is a cost times `per_cost`. `work_of_a_pass`
    is what it takes to look at every cost.
    """

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem, may_waste=True)
        claims, totals = problem.claims, problem.goods.totals
        self.whole_claim = sum(claims)
        long = any(self.shifts) or (max(totals) + 1) * max(claims) >= WORD_LIMIT
        self.costs: Scaled = self.exact if long else self.whole
        self.exact_claims = np.array(claims, dtype=self.costs.dtype)
        self.per_cost = [
            Fraction(self.whole_claim, claim * (total or 1))
            for claim, total in zip(claims, totals, strict=True)
        ]
        allowed = problem.allowed.take(self.order, axis=1)
        free = allowed & (self.whole == 0)
        self.is_free = free.any(axis=0)
        self.options: Options = np.ascontiguousarray(np.where(self.is_free, free, allowed).T)
        # Among equals it follows from EF1, and under bars it is not asked for.
        self.needs_prop1 = not problem.equal_claims and not problem.barred
        steps = self.people * (self.items + self.people) * (_WORK_FOR_A_LONG_COST if long else 1)
        self.work_of_a_pass = 6_000 + 600 * self.people + steps

    def costs_up_to(self, load: Fraction, strictly: bool = False) -> list[int]:
        """The most that each can bear at this load, or below it."""
        top, bottom = load.numerator, load.denominator
        return [
            min((top * rate.denominator - strictly) // (bottom * rate.numerator), total)
            for rate, total in zip(self.per_cost, self.goods.totals, strict=True)
        ]

    def options_within(self, caps: Sequence[int]) -> Options:
        """No cap may be above what all the chores cost her."""
        options: Options = self.options & (np.array(caps, self.costs.dtype) >= self.costs.T)
        return options

    @cached_property
    def parts(self) -> Floats:
        """Each cost as a part of what all the chores cost her."""
        return as_parts_of(self.costs, self.goods.totals)


def as_parts_of(costs: Scaled, wholes: Sequence[int]) -> Floats:
    """Each row over its whole, within three roundings. A whole of 0 counts as 1."""
    return np.asarray(costs / np.array([[whole or 1] for whole in wholes], costs.dtype), np.float64)


class Rota:
    """`own` has each person's cost, and `envy` the highest level that holds.

    That is never above `WEAK_EF1` with unequal claims, where the ladder asks for no more; and
    where the floor has PROP1, so has that level.
    """

    def __init__(self, chores: Chores, owners: Owners) -> None:
        self._chores, self.owners = chores, owners
        self.envy, self.own, dearest = envy_of_chores(chores.costs, owners, chores.exact_claims)
        if not chores.problem.equal_claims:
            self.envy = min(self.envy, WEAK_EF1)
        if chores.needs_prop1:
            less_one = list(map(int.__sub__, self.own, dearest))
            if not within(less_one, chores.costs_up_to(Fraction(1))):
                self.envy = ANY_ENVY
        top, bottom = 0, 1
        for own, rate in zip(self.own, chores.per_cost, strict=True):
            if own * rate.numerator * bottom > top * rate.denominator:
                top, bottom = own * rate.numerator, rate.denominator
        self.worst_load = Fraction(top, bottom)

    @cached_property
    def sum_of_loads(self) -> Fraction:
        top, bottom = 0, 1
        for own, rate in zip(self.own, self._chores.per_cost, strict=True):
            if own:
                top = top * rate.denominator + own * rate.numerator * bottom
                bottom *= rate.denominator
        return Fraction(top, bottom)

    def dominates(self, other: "Rota") -> bool:
        return within(self.own, other.own) and self.own != other.own


def within(costs: Sequence[int], caps: Sequence[int]) -> bool:
    return all(map(int.__le__, costs, caps))
