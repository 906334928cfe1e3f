"""A problem under constraints as the searches see it."""

from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evenhand.algorithms.allocation import Bundles
from evenhand.instance import Problem, Scaled
from evenhand.instance.constraints import Row
from evenhand.kernels.graphs import maximum_matching
from evenhand.search.rounded import Owners, Rounded, numbered

_MOST_PAIRS_TO_MATCH = 5_000_000
_BITS_OF_A_DOUBLE = 52

# A row's items, their weights, and its limits.
RoundedRow = tuple[Any, Any, Any]


class Places(Rounded):
    """The search's items are places: one for each seat that someone wants and could hold.

    `order` has each place's item. The owner after the last person is nobody. `wishes` are the true
    scaled values by person and item, with 0 for what she could not hold even alone. With many
    seats, the tables by place and person are too large to make, and only `wishes` is used.
    """

    def __init__(self, problem: Problem) -> None:
        assert problem.constraints
        super().__init__(problem)
        self.constraints = problem.constraints
        self.wants = problem.takers & problem.allowed
        self.wishes: Scaled = self.goods.scaled * self.wants
        self.seats: list[int] = np.minimum(self.constraints.seats, self.wants.sum(axis=0)).tolist()
        self.order = [item for item in self.order for _ in range(self.seats[item])]
        self.items, self.nobody = len(self.order), self.people
        self.exact_totals: list[int] = self.wishes.sum(axis=1).tolist()
        self.totals = self.rounded(self.exact_totals)
        self.interested = self.people - self.totals.count(0)

    @property
    def size(self) -> int:
        return self.people * len(self.places_of)

    def bundles(self, owners: Owners) -> Bundles:
        bundles: Bundles = [[] for _ in range(self.people + 1)]
        for item, owner in sorted(zip(self.order, owners.tolist(), strict=True)):
            bundles[owner].append(item)
        return bundles[: self.nobody]

    def owners(self, bundles: Bundles) -> Owners:
        owners = [self.nobody] * self.items
        filled = [0] * len(self.seats)
        for person, bundle in enumerate(bundles):
            for item in bundle:
                owners[self.places_of[item][filled[item]]] = person
                filled[item] += 1
        return np.array(owners, dtype=np.intc)

    def free_seats(self, bundles: Bundles) -> list[int]:
        free = list(self.seats)
        for bundle in bundles:
            for item in bundle:
                free[item] -= 1
        return free

    @cached_property
    def places_of(self) -> dict[int, range]:
        items = list(dict.fromkeys(self.order))
        ends = accumulate(self.seats[item] for item in items)
        return {g: range(end - self.seats[g], end) for g, end in zip(items, ends, strict=True)}

    @cached_property
    def whole(self) -> NDArray[np.int64]:
        wanted: NDArray[np.int64] = self.goods.coarse.values * self.wants
        return wanted.take(self.order, axis=1)

    @cached_property
    def most_served(self) -> int:
        """No more people than this can have something of value at once."""
        if self.people * self.items > _MOST_PAIRS_TO_MATCH:
            return min(self.interested, self.items)
        edges = np.ascontiguousarray(self.wants.take(self.order, axis=1))
        return self.people - maximum_matching(edges.view(np.uint8)).count(-1)

    @cached_property
    def profiles(self) -> NDArray[np.intc]:
        """A number for each person. Those who share one have the same limits."""
        personal = [row.limits for row in self.constraints.rows if len(set(row.limits)) > 1]
        return numbered(zip(*personal, strict=True) if personal else [()] * self.people)

    @cached_property
    def rows_by_profile(self) -> list[Row]:
        people = np.unique(self.profiles, return_index=True)[1].tolist()
        return [
            row._replace(limits=tuple(row.limits[person] for person in people))
            for row in self.constraints.rows
        ]

    @cached_property
    def shapes(self) -> NDArray[np.intc]:
        """A number for each item. Those that share one are in the same rows, at the same weight."""
        return numbered(map(tuple, self.constraints.rows_of))

    @cached_property
    def kinds(self) -> tuple[NDArray[np.intc], NDArray[np.intc]]:
        """A number for each person and each place. Those that share one are interchangeable."""
        values = map(tuple, self.wishes.tolist())
        people = zip(values, self.goods.units, self.problem.claims, self.profiles, strict=True)
        # Nobody may have two seats of one item, so those are like no other item's.
        items = [
            item if self.seats[item] > 1 else (self.shapes[item], *column)
            for item, column in enumerate(self.wishes.T.tolist())
        ]
        return numbered(people), numbered(items[item] for item in self.order)

    @cached_property
    def rows_by_place(self) -> list[Row]:
        """The constraints, and one more for each item with seats: nobody has it twice."""
        rows = []
        for row in self.constraints.rows:
            weights = {
                place: weight
                for item, weight in zip(row.items, row.weights, strict=True)
                for place in self.places_of.get(item, ())
            }
            rows.append(row._replace(items=tuple(weights), weights=tuple(weights.values())))
        seats = (tuple(places) for places in self.places_of.values() if len(places) > 1)
        return rows + [Row("seats", each, (1,) * len(each), (1,) * self.people) for each in seats]


def in_doubles(rows: list[Row]) -> list[RoundedRow]:
    """Rows whose sums doubles hold exactly. Whatever keeps to these keeps to the true ones."""
    rounded = []
    for row in rows:
        shift = max(0, max(sum(row.weights), *row.limits).bit_length() - _BITS_OF_A_DOUBLE)
        weights = [-(-weight >> shift) for weight in row.weights]
        rounded.append((row.items, weights, [limit >> shift for limit in row.limits]))
    return rounded


def rows_by_item(rows: list[RoundedRow], items: int, people: int) -> tuple[Any, ...]:
    """For the kernels: where each item's entries start, their rows and weights, and the limits."""
    listed = np.array([item for row in rows for item in row[0]], dtype=np.intp)
    numbers = np.array([number for number, row in enumerate(rows) for _ in row[0]], dtype=np.intc)
    weights = np.array([weight for row in rows for weight in row[1]], dtype=np.float64)
    order = np.argsort(listed, kind="stable")
    starts = np.searchsorted(listed[order], np.arange(items + 1)).astype(np.intc)
    limits = np.array([row[2] for row in rows], dtype=np.float64).reshape(len(rows), people)
    return starts, numbers[order], weights[order], limits.T
