"""Envy and waste under constraints, in exact arithmetic and with bounded work."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from evenhand.algorithms.allocation import Bundles
from evenhand.budget import Budget
from evenhand.instance.rows import WORD_LIMIT
from evenhand.kernels import knapsack
from evenhand.kernels.envy_level import ANY_ENVY, EF1, EFX_POSITIVE, NO_ENVY
from evenhand.search.candidate import Candidate
from evenhand.search.constrained.places import Places
from evenhand.search.rounded import Doubles

LEVELS = (NO_ENVY, EFX_POSITIVE, EF1)

# What searches for best parts may share in one question, and at one node of the tree.
_WORK_FOR_A_QUESTION, _MORE_FOR_EACH_PLACE = 4_000_000, 4_000
_WORK_FOR_SWAPS = 60_000_000
_WORK_AT_A_NODE = 3_000
_WORK_FOR_A_CALL = 1_200
_WORK_FOR_A_PLACE = 300
# An operation on Python's integers, in steps of a compiled loop.
_WORK_FOR_A_LONG_NUMBER = 8


class Judge:
    """It looks at envy only if that `counts`. All its work is charged to the budget at hand."""

    def __init__(self, table: Places, envy_counts: bool) -> None:
        self.table, self.envy_counts = table, envy_counts
        rows, rows_of = table.rows_by_profile, table.constraints.rows_of
        heaviest = max((sum(row.weights) for row in rows), default=1)
        # A pile in a search may have every seat of an item.
        largest = (max(*table.exact_totals, heaviest) + 1) * heaviest * max([1, *table.seats])
        self._kind = np.int64 if largest < WORD_LIMIT else object
        self._cost = 1 if largest < WORD_LIMIT else _WORK_FOR_A_LONG_NUMBER
        self._work_for_a_question = _WORK_FOR_A_QUESTION + _MORE_FOR_EACH_PLACE * table.items
        entries = [entry for each in rows_of for entry in each]
        limits = np.array([row.limits for row in rows], self._kind)
        starts = np.array([0, *accumulate(map(len, rows_of))], dtype=np.intc)
        self._sack = knapsack.Knapsack(
            (starts, np.array([row for row, _ in entries], dtype=np.intc)),
            table.shapes,
            table.profiles,
            table.items,
        )
        self._numbers = (
            self._sack,
            np.array(table.wishes.T, self._kind, order="C"),
            np.array([*(weight for _, weight in entries), 0], self._kind),
            np.ascontiguousarray(limits.reshape(len(rows), table.profiles.max() + 1).T),
            np.zeros(len(rows), self._kind),
        )
        self._causes = np.zeros(table.people, dtype=np.intc)

    def measure(self, bundles: Bundles, budget: Budget, is_sound: bool | None = True) -> Candidate:
        """Of bundles that keep to the constraints."""
        own, everyone = self.values(bundles), range(self.table.people)
        proven = unrefuted = ANY_ENVY
        budget.spend(_WORK_FOR_A_PLACE * (self.table.items + self.table.people))
        for level in LEVELS if self.envy_counts else ():
            if not self.enviers(own, bundles, everyone, level, budget, most=1):
                unrefuted = max(unrefuted, level)
                if self._sack.decided:
                    proven = level
                    break
        return Candidate(self.table.owners(bundles), own, proven, unrefuted, is_sound)

    def is_sound(self, bundles: Bundles, budget: Budget) -> bool | None:
        """Whether they keep to the constraints without waste; None if that is left open."""
        fits = self.table.problem.fits
        if any(len(set(b)) < len(b) or not fits(i, b) for i, b in enumerate(bundles)):
            return False
        leftovers = [item for item, free in enumerate(self.table.free_seats(bundles)) if free]
        self._sack.allow(self._work_for_a_question // self._cost)
        gains = leftovers and any(
            knapsack.better_bundle(*self._numbers, person, bundle, leftovers)
            for person, bundle in enumerate(bundles)
        )
        self._charge(budget, calls=4 * len(bundles))
        return False if gains else self._sack.decided or None

    def without_waste(self, bundles: Bundles, budget: Budget) -> Candidate:
        bundles, is_sound = self.swapped(bundles, budget)
        return self.measure(bundles, budget, is_sound or None)

    def swapped(self, bundles: Bundles, budget: Budget) -> tuple[Bundles, bool]:
        """Let anyone take a leftover, and give up items for it, while that gains.

        Also says whether it is proven that nobody could gain any more. This has work of its own,
        so that what a search found at the end of its budget is not lost.
        """
        bundles, free = list(bundles), self.table.free_seats(bundles)
        work = budget.portion()
        most = _WORK_FOR_SWAPS + _WORK_FOR_A_CALL * 10 * len(bundles)
        leftovers = [item for item, seats in enumerate(free) if seats]
        person, content, decided = 0, 0, True
        while leftovers and content < len(bundles):
            if work.spent > most or budget.stopped_by in ("time", "interrupt"):
                return bundles, False
            if better := self.better_bundle(person, bundles[person], leftovers, work):
                work.spend(_WORK_FOR_A_CALL * len(leftovers) // 30)
                for item in bundles[person]:
                    free[item] += 1
                for item in better:
                    free[item] -= 1
                leftovers = sorted(item for item in {*leftovers, *bundles[person]} if free[item])
                bundles[person], content, decided = better, 0, True
            else:
                person, content = (person + 1) % len(bundles), content + 1
                decided = decided and self._sack.decided
        return bundles, decided

    def better_bundle(
        self, person: int, bundle: list[int], offered: list[int], budget: Budget
    ) -> list[int]:
        """Her best bundle with one of the offered items, or an empty list if none is better."""
        self._sack.allow(self._work_for_a_question // self._cost)
        better = sorted(knapsack.better_bundle(*self._numbers, person, bundle, offered))
        self._charge(budget)
        return better

    def values(self, bundles: Bundles) -> list[int]:
        value = self.table.wishes.item
        return [sum([value(i, item) for item in bundle]) for i, bundle in enumerate(bundles)]

    def enviers(
        self,
        own: Sequence[int],
        bundles: Bundles,
        viewers: Iterable[int],
        level: int,
        budget: Budget,
        most: int | None = None,
    ) -> dict[int, list[int]]:
        """Those of the viewers who are proven to envy beyond this level, each with the bundle."""
        distinct = list(map(list, dict.fromkeys(tuple(sorted(bundle)) for bundle in bundles)))
        people = np.fromiter(viewers, dtype=np.intc)
        self._sack.allow(self._work_for_a_question // self._cost)
        found: dict[int, list[int]] = knapsack.enviers(
            *self._numbers, np.array(own, self._kind), distinct, people, level, most or len(own)
        )
        self._charge(budget, calls=3 + len(bundles) // 4)
        return found

    def needs(self, level: int, piles: Bundles) -> tuple[list[float], NDArray[np.intc], int]:
        """For `EnvyRule`. Each need is a part of her total."""
        self._sack.allow(_WORK_AT_A_NODE)
        needs = knapsack.needs(*self._numbers, piles, level, self._causes)
        totals = self.table.exact_totals
        parts = [need and need / total for need, total in zip(needs, totals, strict=True)]
        return parts, self._causes, 2 * _WORK_FOR_A_CALL + self._sack.work * self._cost

    def good_part(self, person: int, items: list[int], budget: Budget) -> list[int]:
        """A part that she may hold, found with little work."""
        self._sack.allow(_WORK_AT_A_NODE)
        part: list[int] = knapsack.good_part(*self._numbers, person, items)
        self._charge(budget)
        return part

    def sight(self, bundles: Bundles, budget: Budget) -> Doubles:
        """By holder and viewer, about what part of the bundle's worth she could hold."""
        sight, table = np.ones((len(bundles), len(bundles))), self.table
        for holder, bundle in enumerate(bundles):
            for viewer, worth in enumerate(table.wishes[:, bundle].sum(axis=1).tolist()):
                if worth and table.profiles[viewer] != table.profiles[holder]:
                    part = self.good_part(viewer, bundle, budget)
                    sight[holder, viewer] = sum(table.wishes.item(viewer, g) for g in part) / worth
        return sight

    def _charge(self, budget: Budget, calls: int = 1) -> None:
        budget.spend(_WORK_FOR_A_CALL * calls + self._sack.work * self._cost)
