"""The ladder for chores: which of two rotas is higher, and what a higher one would have to meet."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from evenhand.chores.rota import Chores, Rota, within
from evenhand.kernels.envy_level import ANY_ENVY, EFX_POSITIVE, NO_ENVY, WEAK_EF1
from evenhand.shares import CostBounds


class Goal(NamedTuple):
    """A level of envy, the most that each may bear, and perhaps a bound on the sum of loads."""

    envy: int
    caps: list[int]
    sum_below: Fraction | None = None

    def implies(self, other: "Goal") -> bool:
        lighter = other.sum_below is None or (
            self.sum_below is not None and self.sum_below <= other.sum_below
        )
        return lighter and self.envy >= other.envy and within(self.caps, other.caps)

    def is_met_by(self, rota: Rota) -> bool:
        if rota.envy < self.envy or not within(rota.own, self.caps):
            return False
        return self.sum_below is None or rota.sum_of_loads < self.sum_below


class Ladder:
    """Weak EF1; the part of each share; EFX; no envy, if `top` is that; the worst load; their sum.

    With unequal claims there are no `shares`, and `top` is weak EF1.
    """

    def __init__(self, chores: Chores, shares: Sequence[CostBounds], top: int) -> None:
        self._chores, self._shares, self._top = chores, shares, top

    def ratio(self, rota: Rota, at_best: bool = False) -> Fraction:
        """The least share / cost, up to 1: as far as is proven, or as it may be `at_best`."""
        top, bottom = 1, 1
        for own, share in zip(rota.own, self._shares, strict=False):
            most = share.upper if at_best else share.lower
            if most * bottom < top * own:
                top, bottom = most, own
        return Fraction(top, bottom)

    def outranks(self, rota: Rota, other: Rota, at_best: bool = False) -> bool:
        """With `at_best`, whether it might, if its shares were at their upper bounds."""
        ours = self._heights(rota, self.ratio(rota, at_best))
        theirs = self._heights(other, self.ratio(other))
        if ours != theirs:
            return ours > theirs
        if rota.worst_load != other.worst_load:
            return rota.worst_load < other.worst_load
        return rota.own != other.own and rota.sum_of_loads < other.sum_of_loads

    def goals_above(self, rota: Rota) -> dict[str, Goal]:
        """By rung, what is met by all that are as high on the rungs above, and higher on it."""
        chores, goals = self._chores, {}
        envy, ratio = min(rota.envy, self._top), self.ratio(rota)
        everything = chores.goods.totals
        if envy < NO_ENVY == self._top:
            # This settles every rung above it: whoever envies nobody has a load of 1 at most.
            goals["envy_free"] = Goal(NO_ENVY, chores.costs_up_to(Fraction(1)))
        if envy == ANY_ENVY:
            goals["weak_ef1"] = Goal(WEAK_EF1, everything)
        if ratio < 1:
            goals["full_shares"] = Goal(min(envy, WEAK_EF1), self._caps_at(ratio, strictly=True))
        caps = self._caps_at(ratio) if self._shares else everything
        if envy < EFX_POSITIVE <= self._top:
            goals["efx"] = Goal(EFX_POSITIVE, caps)
        if worst := rota.worst_load:
            lighter = chores.costs_up_to(worst, strictly=True)
            goals["worst_load"] = Goal(envy, list(map(min, caps, lighter)))
            as_light = list(map(min, caps, chores.costs_up_to(worst)))
            goals["sum_of_loads"] = Goal(envy, as_light, rota.sum_of_loads)
        return goals

    def _caps_at(self, ratio: Fraction, strictly: bool = False) -> list[int]:
        """The most that each can bear at this ratio or above it, whatever her share may be."""
        return [
            min(max(share.upper * ratio.denominator - strictly, 0) // ratio.numerator, total)
            for share, total in zip(self._shares, self._chores.goods.totals, strict=True)
        ]

    def _heights(self, rota: Rota, ratio: Fraction) -> tuple[bool, Fraction, int]:
        return rota.envy >= WEAK_EF1, ratio, min(rota.envy, self._top)


def goal_of_a_trade(rota: Rota) -> Goal:
    """What is met by just those that spare someone work at no cost to anyone."""
    return Goal(ANY_ENVY, rota.own, rota.sum_of_loads)
