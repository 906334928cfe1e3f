"""What envy and waste ask of a division under constraints, as a `Rule` for `SaleTree`.

Neither is linear, for a bundle counts as the best part of it that the viewer may hold. But each
only asks for more as more is settled, so what is settled at a node gives bounds for all below it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

# The levels of envy, as in `envy_level`.
EFX_POSITIVE = cython.declare(cython.int, 3)
NO_ENVY = cython.declare(cython.int, 5)


@cython.final
@cython.cclass
class EnvyRule:
    """The tree's items are places, dearest first, and its last holder is nobody."""

    option_at: cython.int[:, ::1]
    allowed: cython.uchar[::1]
    amounts: cython.double[::1]
    bounds: cython.double[::1]
    first_bounds: cython.double[::1]
    items: list[int]
    parts: cython.double[:, ::1]
    places: cython.Py_ssize_t
    people: cython.Py_ssize_t
    level: cython.int
    needs: object
    need_rows: cython.int[::1]
    envy_rows: cython.int[:, ::1]
    full_rows: cython.int[:, ::1]
    fullness: cython.double[:, ::1]
    # Each place's holder, or -1 while that is open.
    settled: cython.int[::1]
    work = cython.declare(cython.longlong, visibility="public")

    def __init__(
        self,
        layout: Any,
        table: tuple[list[int], Any],
        level: int,
        needs: Callable[[list[list[int]]], tuple[list[float], Any, int]],
        rows: tuple[Any, Any, Any, Any],
    ) -> None:
        """
        Args:
            table: Each place's item; and by place and person, its value in the units of her rows.
            needs: From each holder's items: what each person must have, the holder who is the
                cause of it or -1, and the work that this took.
            rows: Each person's row for her value. By holder and viewer, the row for her value less
                that of his bundle, or -1. By place and person, the row that must be too full for it
                if it is left over, or -1; and that row's bound then.
        """
        self.option_at, self.allowed = layout.option_at, layout.allowed
        self.amounts, self.bounds = layout.amounts, layout.bounds
        self.first_bounds = layout.bounds.copy()
        self.items, self.parts = table
        self.places, self.people = self.parts.shape[0], self.parts.shape[1]
        self.level, self.needs, self.work = level, needs, 0
        self.need_rows, self.envy_rows, self.full_rows, self.fullness = rows
        self.settled = np.zeros(self.places, dtype=np.intc)

    def tighten(self) -> None:
        place: cython.Py_ssize_t
        person: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        piles: list[list[int]] = [[] for _ in range(self.people + 1)]
        self.bounds[:] = self.first_bounds
        for place in range(self.places):
            self.settled[place] = holder = self._only_holder(place)
            if holder >= 0:
                piles[holder].append(self.items[place])
            if holder == self.people:
                for person in range(self.people):
                    self._raise(self.full_rows[place, person], self.fullness[place, person])
        needs, _, work = self.needs(piles)
        for person in range(self.people):
            self._raise(self.need_rows[person], needs[person])
            for holder in range(self.people):
                if self.envy_rows[holder, person] >= 0 and self.level != NO_ENVY:
                    self.bounds[self.envy_rows[holder, person]] = -self._taken_out(holder, person)
        self.work += work + self.places * self.people

    def dispute(self, stake: cython.double) -> cython.Py_ssize_t:
        """Once no place is in parts: the dearest open one that has a hand in envy or waste."""
        if stake > 0:
            return -1
        place: cython.Py_ssize_t
        person: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        piles: list[list[int]] = [[] for _ in range(self.people + 1)]
        for place in range(self.places):
            piles[self._favourite(place)].append(self.items[place])
        _, found, work = self.needs(piles)
        causes: cython.int[::1] = found
        self.work += work + 2 * self.places * self.people
        for place in range(self.places):
            if self._only_holder(place) < 0:
                holder = self._favourite(place)
                for person in range(self.people):
                    if self.parts[place, person] and (
                        causes[person] == holder
                        or (causes[person] == self.people and holder == person)
                    ):
                        return self.option_at[place, holder]
        return -1

    def alike(self, one: cython.Py_ssize_t, other: cython.Py_ssize_t) -> bool:
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _may_go(self, place: cython.Py_ssize_t, holder: cython.Py_ssize_t) -> cython.bint:
        return self.option_at[place, holder] >= 0 and self.allowed[self.option_at[place, holder]]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _only_holder(self, place: cython.Py_ssize_t) -> cython.Py_ssize_t:
        holder: cython.Py_ssize_t
        only: cython.Py_ssize_t = -1
        for holder in range(self.people + 1):
            if self._may_go(place, holder):
                if only >= 0:
                    return -1
                only = holder
        return only

    @cython.cfunc
    @cython.exceptval(check=False)
    def _favourite(self, place: cython.Py_ssize_t) -> cython.Py_ssize_t:
        holder: cython.Py_ssize_t
        best: cython.Py_ssize_t = -1
        most: cython.double = 0.0
        for holder in range(self.people + 1):
            if self._may_go(place, holder) and (
                best < 0 or self.amounts[self.option_at[place, holder]] > most
            ):
                best, most = holder, self.amounts[self.option_at[place, holder]]
        return best

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _raise(self, row: cython.Py_ssize_t, bound: cython.double) -> cython.void:
        if row >= 0:
            self.bounds[row] = max(self.bounds[row], bound)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _taken_out(self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t) -> cython.double:
        """The most that can be taken out of his bundle before she judges it."""
        place: cython.Py_ssize_t
        dearest: cython.double = 0.0
        cheapest: cython.double = 1e300
        for place in range(self.places):
            if self.parts[place, viewer] and self._may_go(place, holder):
                dearest = max(dearest, self.parts[place, viewer])
                if self.level == EFX_POSITIVE and self.settled[place] == holder:
                    cheapest = min(cheapest, self.parts[place, viewer])
        self.work += self.places
        return min(dearest, cheapest)
