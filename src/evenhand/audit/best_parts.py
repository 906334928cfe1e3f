"""The best part of some items that a person may hold, under a problem's constraints."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.budget import Budget
from evenhand.instance import Problem, Scaled
from evenhand.instance.constraints import Row
from evenhand.instance.rows import WORD_LIMIT
from evenhand.kernels.best_part import Pile, anyone_prefers, first_gain, tally_best_parts

Indices = NDArray[np.intc]

_FIRST_WORK, _FIRST_WORK_FOR_A_VALUE = 20_000_000, 50
_WORK_FOR_A_GLANCE = 1_000_000


class PartEnvy(NamedTuple):
    """Without `item`, unless that is -1, the bundle's best part is worth from `least` to `most`."""

    kind: str
    viewer: int
    bundle: int
    item: int
    least: int
    most: int


class Gain(NamedTuple):
    person: int
    item: int
    kept: list[int]


class BestParts:
    """Values are scaled, as in `problem.goods`, and `own` is what each person has."""

    def __init__(self, problem: Problem, own: Sequence[int]) -> None:
        assert problem.constraints
        goods, rows, (people, items) = problem.goods, problem.constraints.rows, problem.goods.shape
        weighing = [row for row in rows if max(row.weights) > 1]
        heaviest = max((sum(row.weights) for row in weighing), default=1)
        kind = object if (max(goods.totals) + 1) * heaviest >= WORD_LIMIT else np.int64
        weights = np.zeros((len(weighing), items), dtype=kind)
        self._rooms = np.zeros((people, len(weighing)), dtype=kind)
        for k, row in enumerate(weighing):
            weights[k, row.items], self._rooms[:, k] = row.weights, row.limits
        self._values, self._weights = np.array(goods.scaled, kind, order="C"), weights
        self._own = np.array(own, dtype=kind)
        self._counts = _counts([row for row in rows if max(row.weights) == 1], people, items)
        self._first_work = _FIRST_WORK + _FIRST_WORK_FOR_A_VALUE * people * items

    def anyone_prefers(self, items: Sequence[int]) -> bool | None:
        """To what she has. This gets little work."""
        pile = Pile(self._counts, _WORK_FOR_A_GLANCE, Budget().spend)
        found: bool | None = anyone_prefers(pile, *self._numbers(), np.array(items, dtype=np.intc))
        return found

    def envies(
        self, bundles: Sequence[Sequence[int]], pile: Pile
    ) -> tuple[list[bool | None], list[PartEnvy]]:
        """Whether each bundle is envied, and each person's greatest envies, proven or possible."""
        envied, envies = tally_best_parts(pile, *self._numbers(), *_packed(bundles))
        return envied, list(map(PartEnvy._make, envies))

    def first_gain(
        self, bundles: Sequence[Sequence[int]], loose: Sequence[int], pile: Pile
    ) -> Gain | bool | None:
        """By a `loose` item. False if nobody would gain, and None if that is not decided."""
        found = first_gain(pile, *self._numbers(), *_packed(bundles), np.array(loose, np.intc))
        return Gain(*found) if isinstance(found, tuple) else found

    def first_try(self) -> Pile:
        """It gets its work whatever is left of the budget."""
        return Pile(self._counts, self._first_work, Budget().spend)

    def harder_tries(self, budget: Budget) -> Iterator[Pile]:
        work = self._first_work
        while budget.spend(work // 100):
            work *= 4
            yield Pile(self._counts, min(work, WORD_LIMIT), budget.spend)

    def _numbers(self) -> tuple[Scaled, Scaled, Scaled, Scaled]:
        """A search uses up the rooms, and may stop before it gives them back."""
        return self._values, self._weights, self._rooms.copy(), self._own


class _Counts(NamedTuple):
    """The rows that count, as a `Pile` describes them."""

    starts: Indices
    counted_in: Indices
    limits: Indices
    limits_of: Indices
    overall: int
    home: Indices


def _counts(counting: list[Row], people: int, items: int) -> _Counts:
    rows = [(row.items, row.limits) for row in counting]
    if not any(len(members) == items for members, _ in rows):
        rows.append((tuple(range(items)), (items,) * people))
    overall, *groups = sorted(range(len(rows)), key=lambda k: -len(rows[k][0]))
    counted_in: list[list[int]] = [[] for _ in range(items)]
    for k in (*groups, overall):
        for item in rows[k][0]:
            counted_in[item].append(k)
    distinct: dict[tuple[int, ...], int] = {}
    limits_of = [distinct.setdefault(limits, len(distinct)) for _, limits in rows]
    return _Counts(
        *_packed(counted_in),
        np.array(list(distinct), dtype=np.intc),
        np.array(limits_of, dtype=np.intc),
        overall,
        np.array([widest for widest, *_ in counted_in], dtype=np.intc),
    )


def _packed(lists: Sequence[Sequence[int]]) -> tuple[Indices, Indices]:
    """Where each list starts, and all their entries."""
    starts = np.array([0, *accumulate(map(len, lists))], dtype=np.intc)
    return starts, np.array(list(chain.from_iterable(lists)), dtype=np.intc)
