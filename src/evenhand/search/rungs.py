"""The rungs that ladders are made of. A ladder is a list of them, and then Nash welfare.

A rung measures a candidate's `height`, and turns "as high" and "higher" into requirements for the
exhaustive search. Those may let too much through, but never too little.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from evenhand.instance import Problem
from evenhand.kernels.envy_level import NO_ENVY, WEAK_EF1
from evenhand.search.candidate import Candidate
from evenhand.search.requirement import Requirement
from evenhand.search.rounded import Rounded

Height = int | Fraction


class Bounds(Protocol):
    lower: int
    upper: int


@dataclass
class _Known:
    lower: int
    upper: int


class Dues:
    """What each person is measured against, within bounds: a share, or a part of everything.

    The bounds are `scale` times her scaled value, so that they are whole numbers.
    """

    def __init__(self, bounds: Sequence[Bounds], scale: int = 1) -> None:
        self.bounds, self.scale = bounds, scale

    @classmethod
    def by_claim(cls, problem: Problem) -> "Dues":
        dues = map(int.__mul__, problem.claims, problem.goods.totals)
        return cls([_Known(due, due) for due in dues], sum(problem.claims))

    def least_part(self, own: Sequence[int], at_best: bool = False) -> Height:
        """The least part of a due that is proven, up to 1; or the most that it may be."""
        top = bottom = 1
        for value, bounds in zip(own, self.bounds, strict=True):
            due = bounds.lower if at_best else bounds.upper
            if value * self.scale * bottom < top * due:
                top, bottom = value * self.scale, due
        return 1 if top == bottom else Fraction(top, bottom)

    def needs(self, part: Height) -> list[int]:
        """What each has if she has this part of her due. Only lower bounds make that certain."""
        top, bottom = part.numerator, part.denominator * self.scale
        return [-(-top * bounds.lower // bottom) for bounds in self.bounds]

    def needs_above(self, part: Height) -> list[int]:
        top, bottom = part.numerator, part.denominator * self.scale
        return [bounds.lower and top * bounds.lower // bottom + 1 for bounds in self.bounds]

    def targets(self) -> list[int]:
        """Values that are surely enough."""
        return [-(-bounds.upper // self.scale) for bounds in self.bounds]


class Rung(ABC):
    """`name` is its key in `ladder`, and `audited_as` the key in `holds` that must agree with it.

    A rung with no name is not reported.
    """

    top: Height = 1

    def __init__(self, name: str = "", audited_as: str = "") -> None:
        self.name, self.audited_as = name, audited_as

    @abstractmethod
    def height(self, candidate: Candidate, at_best: bool = False) -> Height:
        """What is proven; or, `at_best`, the most that more work could prove."""

    @abstractmethod
    def at_top(self, base: Requirement) -> Requirement:
        """Met by all that meet `base` and reach the top of this rung."""

    def as_high(self, height: Height, base: Requirement) -> Requirement:
        return self.at_top(base) if height else base

    def higher(self, height: Height, base: Requirement) -> Requirement:
        return self.at_top(base)


class LittleEnvy(Rung):
    def __init__(self, name: str, audited_as: str, level: int) -> None:
        super().__init__(name, audited_as)
        self.level = level

    def height(self, candidate: Candidate, at_best: bool = False) -> Height:
        return candidate.envy >= self.level or (at_best and candidate.unrefuted >= self.level)

    def at_top(self, base: Requirement) -> Requirement:
        return base.with_envy(self.level)


class NoEnvy(LittleEnvy):
    """The `needs` follow from no envy, and sharpen every bound."""

    def __init__(self, needs: Iterable[int]) -> None:
        super().__init__("envy_free", "envy_free", NO_ENVY)
        self._needs = list(needs)

    @classmethod
    def of_goods(cls, problem: Problem) -> "NoEnvy":
        """Everyone has her claim's part of everything, and so her maximin share too.

        Someone holds the item that she values most, so she has as much as that, claim for claim.
        """
        return cls(map(max, Dues.by_claim(problem).needs(1), _to_match_an_item(problem)))

    def at_top(self, base: Requirement) -> Requirement:
        return super().at_top(base).with_needs(self._needs)


def _to_match_an_item(problem: Problem) -> list[int]:
    goods, largest = problem.goods, max(problem.claims)
    if not goods.items:
        return [0] * len(goods.people)
    dearest = enumerate(goods.coarse.values.argmax(axis=1).tolist())
    return [-(-goods.scaled.item(i, g) * problem.claims[i] // largest) for i, g in dearest]


class LeastPart(Rung):
    """The highest least part of a due, up to 1."""

    def __init__(self, name: str, audited_as: str, dues: Dues) -> None:
        super().__init__(name, audited_as)
        self.dues = dues

    def height(self, candidate: Candidate, at_best: bool = False) -> Height:
        return self.dues.least_part(candidate.own, at_best)

    def at_top(self, base: Requirement) -> Requirement:
        return self.as_high(1, base)

    def as_high(self, height: Height, base: Requirement) -> Requirement:
        return base.with_needs(self.dues.needs(height))

    def higher(self, height: Height, base: Requirement) -> Requirement:
        return base.with_needs(self.dues.needs_above(height))


class MostServed(Rung):
    """The most people with something of value."""

    def __init__(self, table: Rounded) -> None:
        super().__init__()
        self.top = table.most_served

    def height(self, candidate: Candidate, at_best: bool = False) -> Height:
        return candidate.served

    def at_top(self, base: Requirement) -> Requirement:
        return self.as_high(self.top, base)

    def as_high(self, height: Height, base: Requirement) -> Requirement:
        return base.with_served(int(height))

    def higher(self, height: Height, base: Requirement) -> Requirement:
        return self.as_high(height + 1, base)


class Sound(Rung):
    """The floor under constraints: they are kept, and nothing is wasted.

    It adds nothing to a requirement, since a search under constraints always asks for it.
    """

    def height(self, candidate: Candidate, at_best: bool = False) -> Height:
        return at_best if candidate.is_sound is None else candidate.is_sound

    def at_top(self, base: Requirement) -> Requirement:
        return base


class ShareFloor(Rung):
    """A level of envy, and a part of everyone's maximin share."""

    def __init__(self, level: int, dues: Dues, part: Fraction) -> None:
        super().__init__()
        self._level, self._dues, self._part = level, dues, part

    def height(self, candidate: Candidate, at_best: bool = False) -> Height:
        if candidate.envy < self._level:
            return False
        part = self._dues.least_part(candidate.own, at_best)
        return part == 1 or part >= self._part

    def at_top(self, base: Requirement) -> Requirement:
        return base.with_envy(self._level).with_needs(self._dues.needs(self._part))


class ClaimFloor(Rung):
    """Weak EF1, and everyone within one item of her claim (PROP1)."""

    def __init__(self, table: Rounded, dues: Dues) -> None:
        super().__init__()
        self._table, self._dues = table, dues.targets()

    def height(self, candidate: Candidate, at_best: bool = False) -> Height:
        return candidate.envy >= WEAK_EF1 and all(
            own >= due or own + self._dearest_lacked(person, candidate) >= due
            for person, (own, due) in enumerate(zip(candidate.own, self._dues, strict=True))
        )

    def at_top(self, base: Requirement) -> Requirement:
        dearest = self._table.goods.scaled.max(axis=1, initial=0).tolist()
        return base.with_envy(WEAK_EF1).with_needs(map(int.__sub__, self._dues, dearest))

    def _dearest_lacked(self, person: int, candidate: Candidate) -> int:
        values = self._table.goods.scaled[person].take(self._table.order)
        return int(values[candidate.owners != person].max(initial=0))
