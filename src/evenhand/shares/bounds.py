"""What shares of goods and of chores have in common: an interval, and how it is narrowed."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from evenhand.budget import Budget
from evenhand.instance import Instance, Scaled
from evenhand.kernels.resplit import resplit
from evenhand.shares.covering import spender
from evenhand.shares.exact import Decider
from evenhand.shares.first_bounds import FirstBounds

EXACT = Fraction(0)

_FIRST_EFFORT = 250_000
_WORK_OF_A_CALL = 10_000
_NEXT_AFTER_A_REFUTATION = {16: 15, 15: 13, 13: 10, 10: 8}

_Bounds = TypeVar("_Bounds", bound="Bounds")


class Kinds(NamedTuple):
    """After those that fill a part `alone`, the values by size, in steps of `divisor`."""

    alone: int
    sizes: Scaled
    stock: NDArray[np.int64]
    divisor: int

    def placed(self, parts: list[list[int]]) -> list[list[int]]:
        """Parts of kinds as parts of positions, after a part for each item that is alone."""
        ends = (self.alone + np.cumsum(self.stock)).tolist()
        positions = [iter(range(end - n, end)) for end, n in zip(ends, self.stock, strict=True)]
        filled = [[next(positions[kind]) for kind in part] for part in parts]
        return [[item] for item in range(self.alone)] + filled


class Bounds(ABC):
    """`lower <= share <= upper` for one row of scaled values. The interval only narrows.

    One end is the worst part of a partition, and the other a proof. No one search suits every row,
    so they take turns, in rounds of growing effort. A higher *target* is always harder to reach:
    for costs it is minus the capacity of a part.
    """

    of_costs = False

    def __init__(self, scaled: Scaled, parts: int, start: FirstBounds) -> None:
        self.parts = parts
        self._scaled = scaled
        self._values, self._part_of, self.lower, self.upper = start
        self._rounds = 0

    def part_of(self) -> NDArray[np.intp]:
        """Each item's part, in a partition whose worst part is at one end of the interval."""
        part_of = np.full(len(self._scaled), min(self.parts, sys.maxsize) - 1, dtype=np.intp)
        part_of[np.argsort(-self._scaled, kind="stable")[: len(self._values)]] = self._part_of
        return part_of

    def within(self, epsilon: Fraction) -> bool:
        return (self.upper - self.lower) * epsilon.denominator <= epsilon.numerator * self.upper

    def tighten(self, budget: Budget, epsilon: Fraction = EXACT) -> None:
        """Work until `lower >= (1 - epsilon) * upper`, or the budget ends."""
        while not self.within(epsilon) and not budget.exhausted:
            self.advance(budget, epsilon)

    @abstractmethod
    def reaches(self, target: int, budget: Budget) -> bool | None:
        """Whether the share is at least `target`, or None if the budget ends first."""

    def advance(self, budget: Budget, epsilon: Fraction = EXACT) -> None:
        """One round of work towards `lower >= (1 - epsilon) * upper`."""
        kept, whole = epsilon.denominator - epsilon.numerator, epsilon.denominator
        self._resplit(self._ends(kept, whole)[0], self._rounds, budget)
        # Targets near the proven end allow little waste and are the quickest to decide. But each
        # refutation costs more than the last, so after a few, climb from below to the final one.
        sixteenths = 16
        decider, undecided = Decider(effort_in(self._rounds)), set()
        while not self.within(epsilon) and not budget.exhausted:
            enough, too_much = self._ends(kept, whole)
            target = min(enough, too_much + (enough - too_much) * sixteenths // 16)
            too_hard = target in undecided
            reached = None if too_hard else self._probe(target, decider, budget)
            if reached is None and (too_hard or target <= too_much):
                self._when_stuck(epsilon, budget.portion(effort_in(self._rounds) // 4))
                break
            if reached is None:
                sixteenths = 0
                undecided.add(target)
            elif reached:
                sixteenths = min(sixteenths, 4)
            else:
                sixteenths = _NEXT_AFTER_A_REFUTATION.get(sixteenths, 0)
        self._rounds += not budget.exhausted

    @abstractmethod
    def _ends(self, kept: int, whole: int) -> tuple[int, int]:
        """The targets that would bring the bounds within that ratio if reached, and if refuted."""

    @abstractmethod
    def _resplit(self, goal: int, rounds: int, budget: Budget) -> None:
        """Improve the partition towards a target."""

    @abstractmethod
    def _probe(self, target: int, decider: Decider, budget: Budget) -> bool | None:
        """Try to decide one target, and move a bound if that succeeds."""

    def _when_stuck(self, epsilon: Fraction, budget: Budget) -> None:  # noqa: B027
        """A last resort for a round that decided too little."""

    def _evened_out(self, goal: int, rounds: int, budget: Budget) -> int:
        """Split pairs of parts afresh until the worst is at `goal`, and return its total."""
        values = self._values
        spend = spender(values, budget.portion(effort_in(rounds) // 4 + 200 * len(values)))
        exact_size = min(14 + 4 * rounds, 32 if values.dtype == object else 42)
        worst = resplit(
            values, self._part_of, self.parts, goal, exact_size, rounds, spend, self.of_costs
        )
        budget.spend(_WORK_OF_A_CALL)
        return worst

    def _kinds_below(self, size: int, budget: Budget) -> Kinds:
        values = self._values
        budget.spend(_WORK_OF_A_CALL + 10 * len(values))
        alone = int(np.count_nonzero(values >= size))
        firsts = np.flatnonzero(values[alone + 1 :] != values[alone:-1]) + alone + 1
        edges = np.concatenate(([alone], firsts, [len(values)]))
        sizes = values[edges[:-1]]
        divisor = int(np.gcd.reduce(sizes))
        return Kinds(alone, sizes // divisor, (edges[1:] - edges[:-1]).astype(np.int64), divisor)

    def _partition_from(self, filled: list[list[int]]) -> tuple[NDArray[np.intc], list[int]]:
        """These parts with every other item in the last, and each part's total."""
        part_of = [self.parts - 1] * len(self._values)
        for part, items in enumerate(filled):
            for item in items:
                part_of[item] = part
        loads = [0] * self.parts
        for part, value in zip(part_of, self._values.tolist(), strict=True):
            loads[part] += value
        return np.array(part_of, dtype=np.intc), loads


def effort_in(rounds: int) -> int:
    effort: int = _FIRST_EFFORT * 4**rounds
    return effort


def one_for_each_row(
    instance: Instance, parts: int | Sequence[int] | None, make: Callable[[int, int], _Bounds]
) -> list[_Bounds]:
    """`make(person, parts)` for everyone, but only once for the same values and parts."""
    people = len(instance.people)
    each = parts if isinstance(parts, Sequence) else [parts or people] * people
    # Long numbers are slow to hash, so their rows are told apart by their rounding first.
    words = instance.coarse.values if instance.scaled.dtype == object else instance.scaled
    known: dict[tuple[int, bytes], list[_Bounds]] = {}
    bounds = []
    for person, (row, count) in enumerate(zip(instance.scaled, each, strict=True)):
        alike = known.setdefault((count, words[person].tobytes()), [])
        for share in alike:
            if np.array_equal(share._scaled, row):
                break
        else:
            alike.append(share := make(person, count))
        bounds.append(share)
    return bounds
