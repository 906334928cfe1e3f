"""The floor under constraints: picking in turns, and then swaps for what is left over.

With equal claims and only counts and bars, picking is EF1 among the parts that each may hold
(Dror, Feldman and Segal-Halevi, arXiv:2010.07280), and leaves nothing to swap for.
"""

import heapq
from collections.abc import Iterable, Iterator
from fractions import Fraction

from evenhand.algorithms.allocation import Bundles, Trace, record
from evenhand.algorithms.making_room import Shortage, cheapest_to_give_up
from evenhand.budget import Budget
from evenhand.instance import Problem

_WORK_TO_LOOK = 300


class Seating:
    """Bundles within the constraints, in exact numbers. Nobody holds what she values at 0."""

    def __init__(self, problem: Problem, bundles: Iterable[Iterable[int]] = ()) -> None:
        assert problem.constraints
        self.problem, self._constraints = problem, problem.constraints
        self.free = list(problem.constraints.seats)
        self.bundles: Bundles = [[] for _ in problem.claims]
        self._used: list[dict[int, int]] = [{} for _ in problem.claims]
        self._wanted = problem.takers & problem.allowed
        for person, bundle in enumerate(bundles):
            for item in bundle:
                self.add(person, item)

    def wishes(self, person: int) -> dict[int, int]:
        """Her value of each item that she wants and could hold, dearest first."""
        items = self._wanted[person].nonzero()[0]
        values = self.problem.goods.scaled[person, items].tolist()
        return dict(sorted(zip(items.tolist(), values, strict=True), key=lambda wish: -wish[1]))

    def add(self, person: int, item: int) -> None:
        self.bundles[person].append(item)
        self._count(person, item, 1)

    def remove(self, person: int, item: int) -> None:
        self.bundles[person].remove(item)
        self._count(person, item, -1)

    def shortage(self, person: int, item: int) -> Shortage:
        """By how much each row would be broken if she took the item as well."""
        used, rows = self._used[person], self._constraints.rows
        return {
            row: excess
            for row, weight in self._constraints.rows_of[item]
            if (excess := used.get(row, 0) + weight - rows[row].limits[person]) > 0
        }

    def _count(self, person: int, item: int, times: int) -> None:
        self.free[item] -= times
        used = self._used[person]
        for row, weight in self._constraints.rows_of[item]:
            used[row] = used.get(row, 0) + times * weight


def constrained_picking(problem: Problem, *, trace: Trace = None) -> Seating:
    """Whoever has the least (picks + 1) / claim takes her best item that still fits."""
    seating, claims = Seating(problem), problem.claims
    wishes: list[Iterator[int]] = [iter(seating.wishes(person)) for person in range(len(claims))]

    def next_turn(person: int) -> tuple[Fraction | int, int]:
        picks = len(seating.bundles[person]) + 1
        return picks if claims[person] == 1 else Fraction(picks, claims[person]), person

    turns = sorted(map(next_turn, range(len(claims))))
    while turns:
        person = heapq.heappop(turns)[1]
        # What is gone or does not fit now never will, so each wish is looked at once.
        for item in wishes[person]:
            if seating.free[item] and not seating.shortage(person, item):
                seating.add(person, item)
                record(trace, "pick", [person], [[item]])
                heapq.heappush(turns, next_turn(person))
                break
    return seating


def swap_for_leftovers(seating: Seating, budget: Budget, *, trace: Trace = None) -> bool:
    """Let anyone take a leftover, and give up items for it, while that gains.

    Returns whether it is proven that nobody can gain so any more. What to give up is a knapsack
    problem, so that may be left open. Nobody's value falls.
    """
    people = range(len(seating.bundles))
    wishes = [seating.wishes(person) for person in people]
    # The leftovers that each has looked at since her bundle last changed, and whether to the end.
    seen: list[dict[int, bool]] = [{} for _ in people]
    swapped = True
    while swapped:
        swapped = False
        for person in people:
            while swap := _next_swap(seating, person, wishes[person], seen[person], budget):
                item, given_up = swap
                for other in given_up:
                    seating.remove(person, other)
                seating.add(person, item)
                record(trace, "take_from_pool", [person], [seating.bundles[person]])
                seen[person].clear()
                swapped = True
    return all(
        decided or not seating.free[item] for looks in seen for item, decided in looks.items()
    )


def _next_swap(
    seating: Seating, person: int, wishes: dict[int, int], seen: dict[int, bool], budget: Budget
) -> tuple[int, list[int]] | None:
    assert seating.problem.constraints
    bundle, rows_of = seating.bundles[person], seating.problem.constraints.rows_of
    for item, value in wishes.items():
        if not seating.free[item] or item in seen or item in bundle:
            continue
        if not (shortage := seating.shortage(person, item)):
            return item, []
        cheaper = {other: wishes[other] for other in bundle if wishes[other] < value}
        if cheaper and not budget.spend(_WORK_TO_LOOK * len(bundle)):
            seen[item] = False
            continue
        given_up, seen[item] = cheapest_to_give_up(cheaper, rows_of, shortage, value, budget)
        if given_up:
            return item, given_up
    return None
