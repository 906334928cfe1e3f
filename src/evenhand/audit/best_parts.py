"""The best part of some items that a person may hold, under a problem's constraints."""

from collections.abc import Collection, Sequence
from itertools import accumulate, chain
from typing import Any

import numpy as np

from evenhand.budget import Budget
from evenhand.instance import Problem, Scaled
from evenhand.instance.rows import WORD_LIMIT
from evenhand.kernels.best_part import Pile, bounds_on_best, first_gain, tally_best_parts

WORK_FOR_BEST_PARTS = 20_000_000

# A kind, a viewer, a bundle, the item taken out or -1, and the least and the most that the best
# part of the rest is worth to her.
PartEnvy = tuple[str, int, int, int, int, int]


class BestParts:
    """Values are scaled, as in `problem.goods`. Each question gets about `work` steps of search,
    which are charged to `budget`. What greed and one bound can decide is decided whatever is left.
    """

    def __init__(self, problem: Problem) -> None:
        goods, (people, items) = problem.goods, problem.goods.shape
        rows = problem.constraints.rows if problem.constraints else ()
        weighing = [row for row in rows if max(row.weights) > 1]
        heaviest = max((sum(row.weights) for row in weighing), default=1)
        kind = object if (max(goods.totals) + 1) * heaviest >= WORD_LIMIT else np.int64
        weights = np.zeros((len(weighing), items), dtype=kind)
        rooms = np.zeros((people, len(weighing)), dtype=kind)
        for k, row in enumerate(weighing):
            weights[k, row.items], rooms[:, k] = row.weights, row.limits
        self._numbers = np.array(goods.scaled, kind, order="C"), weights, rooms
        counting = [(row.items, row.limits) for row in rows if max(row.weights) == 1]
        self._counts = _counts(counting, people, items)

    def of(
        self, person: int, items: Collection[int], above: int = 0, work: int = WORK_FOR_BEST_PARTS
    ) -> tuple[int, int]:
        """The least and the most that her best part is worth. Neither is given below `above`."""
        held = np.array(list(items), dtype=np.intc)
        bounds: tuple[int, int] = bounds_on_best(
            Pile(self._counts, work), *self._numbers, person, held, above
        )
        return bounds

    def envies(
        self, own: Sequence[int], bundles: Sequence[Sequence[int]], work: int, budget: Budget
    ) -> tuple[list[bool | None], list[PartEnvy]]:
        """Whether each bundle is envied, and each person's greatest envies, proven or possible."""
        pile = Pile(self._counts, work)
        found: Any = tally_best_parts(pile, *self._numbers, self._array(own), _packed(bundles))
        budget.spend(pile.work)
        return found[0], found[1]

    def first_gain(
        self,
        own: Sequence[int],
        bundles: Sequence[Sequence[int]],
        loose: Sequence[int],
        work: int,
        budget: Budget,
    ) -> tuple[int, int, list[int]] | bool | None:
        """A person, a `loose` item that she would gain by, and what she would keep beside it.

        False if there is none, and None if that is not decided.
        """
        pile, offered = Pile(self._counts, work), np.array(loose, dtype=np.intc)
        found: tuple[int, int, list[int]] | bool | None = first_gain(
            pile, *self._numbers, self._array(own), _packed(bundles), offered
        )
        budget.spend(pile.work)
        return found

    def _array(self, own: Sequence[int]) -> Scaled:
        return np.array(own, dtype=self._numbers[0].dtype)


def _packed(lists: Sequence[Sequence[int]]) -> tuple[Any, Any]:
    """Where each list starts, and all their entries."""
    starts = np.array([0, *accumulate(map(len, lists))], dtype=np.intc)
    return starts, np.array(list(chain.from_iterable(lists)), dtype=np.intc)


def _counts(
    rows: list[tuple[tuple[int, ...], tuple[int, ...]]], people: int, items: int
) -> tuple[Any, Any, Any, Any, int, Any]:
    """Rows that count, each as its items and limits, in the form that a `Pile` takes."""
    if not any(len(members) == items for members, _ in rows):
        rows = [*rows, (tuple(range(items)), (items,) * people)]
    overall, *groups = sorted(range(len(rows)), key=lambda k: -len(rows[k][0]))
    counted_in: list[list[int]] = [[] for _ in range(items)]
    for k in (*groups, overall):
        for item in rows[k][0]:
            counted_in[item].append(k)
    distinct: dict[tuple[int, ...], int] = {}
    limits_of = [distinct.setdefault(limits, len(distinct)) for _, limits in rows]
    return (
        *_packed(counted_in),
        np.array(list(distinct), dtype=np.intc),
        np.array(limits_of, dtype=np.intc),
        overall,
        np.array([widest for widest, *_ in counted_in], dtype=np.intc),
    )
