"""The ladders. Each prefers its first rung, then its second, and so on; and last, Nash welfare."""

from collections.abc import Sequence
from typing import NamedTuple

from evenhand.algorithms.divider import TWO_THIRDS, tight_ratio
from evenhand.kernels.envy_level import ANY_ENVY, EF1, EFX, EFX_POSITIVE
from evenhand.search.candidate import Candidate
from evenhand.search.rounded import Rounded
from evenhand.search.rungs import (
    ClaimFloor,
    Dues,
    Height,
    LeastPart,
    LittleEnvy,
    MostServed,
    NoEnvy,
    Rung,
    ShareFloor,
)
from evenhand.shares import ShareBounds


class Ladder(NamedTuple):
    """The floor, where there is one, is the first of the `rungs`.

    The rest guides the local search: the `dues` to reach, the `shares` among them that can be
    narrowed, and the level of `envy` to aim at where some must remain.
    """

    rungs: list[Rung]
    dues: Dues | None = None
    shares: Sequence[ShareBounds] = ()
    envy: int = ANY_ENVY

    def heights(self, candidate: Candidate, at_best: bool = False) -> list[Height]:
        return [rung.height(candidate, at_best) for rung in self.rungs]


def ladder_of_best(table: Rounded, shares: Sequence[ShareBounds]) -> Ladder:
    efx = LittleEnvy("efx", "efx_positive", EFX_POSITIVE)
    last = [NoEnvy.of_goods(table.problem), MostServed(table)]
    if table.problem.equal_claims:
        dues = Dues(shares)
        floor = ShareFloor(EF1, dues, tight_ratio(table.people))
        rungs = [floor, efx, LeastPart("full_shares", "mms", dues), *last]
        return Ladder(rungs, dues, shares, EFX_POSITIVE)
    dues = Dues.by_claim(table.problem)
    claims = LeastPart("full_claims", "proportional", dues)
    rungs = [ClaimFloor(table, dues), claims, efx, LittleEnvy("ef1", "ef1", EF1), *last]
    return Ladder(rungs, dues, (), EFX_POSITIVE)


def strict_ladder(table: Rounded, shares: Sequence[ShareBounds]) -> Ladder:
    dues = Dues(shares)
    rungs = [
        ShareFloor(EF1, dues, TWO_THIRDS),
        LittleEnvy("efx", "efx", EFX),
        LeastPart("full_shares", "mms", dues),
        NoEnvy.of_goods(table.problem),
        MostServed(table),
    ]
    return Ladder(rungs, dues, shares, EFX)


def ladder_of_nash(table: Rounded) -> Ladder:
    return Ladder([MostServed(table)])
