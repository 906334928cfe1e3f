"""The linear program behind the search's bounds, in which items may be split.

It only proposes multipliers, so nothing here bears on whether a proof is right.

Its groups are the items, whose options are the people; then each person's value, whose options are
the points of a grid; and last, if welfare does not count, how much there is to spare. Its rows are:

- need:   her items, each counted up to her need, reach that need;
- value:  her items reach her point of the grid, whose gain is her welfare there;
- count:  she has an item if she is served; and one row for how many are;
- envy:   for each ordered pair of people.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

from evenhand.kernels.logarithm import ln
from evenhand.kernels.simplex import ChoiceProgram

MOST_PEOPLE_FOR_ENVY_ROWS = cython.declare(cython.int, 20)
MOST_GRID_POINTS = cython.declare(cython.int, 400)
EFX_POSITIVE = cython.declare(cython.int, 3)


@cython.final
@cython.cclass
class Relaxation:
    """The arguments are those of `Brancher`. A kind of row that is not needed starts at -1."""

    values: cython.double[:, ::1]
    claims: cython.double[::1]
    needs: cython.double[::1]
    offsets: cython.double[::1]
    scales: cython.double[::1]
    people: cython.Py_ssize_t
    items: cython.Py_ssize_t
    value_rows = cython.declare(cython.Py_ssize_t, visibility="readonly")
    count_rows = cython.declare(cython.Py_ssize_t, visibility="readonly")
    envy_rows = cython.declare(cython.Py_ssize_t, visibility="readonly")
    rows = cython.declare(cython.Py_ssize_t, visibility="readonly")
    grid_points: cython.Py_ssize_t

    group_starts = cython.declare(cython.int[::1], visibility="readonly")
    option_starts: cython.int[::1]
    entry_rows: cython.int[::1]
    entries: cython.double[::1]
    gains = cython.declare(cython.double[::1], visibility="readonly")
    grid = cython.declare(cython.double[::1], visibility="readonly")
    amounts = cython.declare(cython.double[::1], visibility="readonly")
    bounds = cython.declare(cython.double[::1], visibility="readonly")
    multipliers = cython.declare(cython.double[::1], visibility="readonly")
    allowed = cython.declare(cython.uchar[::1], visibility="readonly")
    groups: cython.Py_ssize_t
    options = cython.declare(cython.Py_ssize_t, visibility="readonly")
    size = cython.declare(cython.Py_ssize_t, visibility="readonly")

    def __init__(
        self,
        values: cython.double[:, ::1],
        by_person: Any,
        rules: tuple[int, int, bool, bool],
    ) -> None:
        envy: cython.int
        served: cython.Py_ssize_t
        may_waste: cython.bint
        maximising: cython.bint
        envy, served, may_waste, maximising = rules
        self.values, self.items, self.people = values, values.shape[0], values.shape[1]
        self.claims, self.needs, self.offsets = by_person.claims, by_person.needs, by_person.offsets
        self.scales = by_person.typical
        people: cython.Py_ssize_t = self.people
        # Where each served person has just one item, welfare is a sum over the options.
        one_each: cython.bint = maximising and served == self.items
        self.rows = people
        self.value_rows = self._more_rows(people if maximising and not one_each else 0)
        self.count_rows = self._more_rows(people + 1 if served else 0)
        watched: cython.bint = envy and people <= MOST_PEOPLE_FOR_ENVY_ROWS and not one_each
        self.envy_rows = self._more_rows(people * (people - 1) if watched else 0)

        self.grid_points = min(20 + 6 * self.items, MOST_GRID_POINTS)
        points: cython.Py_ssize_t = self.grid_points + 2 if self.value_rows >= 0 else 2
        room: cython.Py_ssize_t = max(people * (self.items + points) + 3, self.rows)
        width: cython.Py_ssize_t = 3 + (2 * people if watched else 0)
        size: cython.Py_ssize_t = people * (self.items * width + 3 * points) + 2 * self.rows
        self.group_starts, self.option_starts = [np.empty(room, dtype=np.intc) for _ in range(2)]
        self.entry_rows, self.entries = np.empty(size, dtype=np.intc), np.empty(size)
        self.gains, self.grid, self.amounts = [np.zeros(room) for _ in range(3)]
        self.bounds, self.multipliers = [np.zeros(self.rows) for _ in range(2)]
        self.allowed = np.empty(room, dtype=np.uint8)
        self.groups = self.options = self.size = self.group_starts[0] = self.option_starts[0] = 0

        item: cython.Py_ssize_t
        person: cython.Py_ssize_t
        for item in range(self.items):
            for person in range(people):
                self._add_gift(item, person, may_waste, one_each)
            self._end_group()
        for person in range(people):
            self._add_grid(person)
            self.bounds[person] = self.needs[person] / self.scales[person]
        if served:
            self.bounds[self.count_rows + people] = served
        if not maximising:
            self._add_spare(envy >= EFX_POSITIVE)
        self.group_starts = self.group_starts[: self.groups + 1]
        self.allowed = self.allowed[: self.options]

    def program(self) -> Any:
        structure = [self.group_starts, self.option_starts, self.entry_rows, self.entries]
        return ChoiceProgram(
            tuple(structure), self.gains, self.allowed, self.bounds, self.multipliers, self.amounts
        )

    @cython.cfunc
    @cython.exceptval(check=False)
    def _more_rows(self, count: cython.Py_ssize_t) -> cython.Py_ssize_t:
        self.rows += count
        return self.rows - count if count else -1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _enter(self, row: cython.Py_ssize_t, entry: cython.double) -> cython.void:
        if entry:
            self.entry_rows[self.size], self.entries[self.size] = row, entry
            self.size += 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _end_option(self, gain: cython.double, allowed: cython.bint) -> cython.void:
        self.gains[self.options], self.allowed[self.options] = gain, allowed
        self.options += 1
        self.option_starts[self.options] = self.size

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _end_group(self) -> cython.void:
        self.groups += 1
        self.group_starts[self.groups] = self.options

    @cython.cfunc
    @cython.exceptval(check=False)
    def _add_gift(
        self,
        item: cython.Py_ssize_t,
        taker: cython.Py_ssize_t,
        may_waste: cython.bint,
        one_each: cython.bint,
    ) -> cython.void:
        value: cython.double = self.values[item, taker]
        if not (value or may_waste):
            self._end_option(0.0, False)
            return
        self._enter(taker, min(value, self.needs[taker]) / self.scales[taker])
        if self.value_rows >= 0:
            self._enter(self.value_rows + taker, value / self.scales[taker])
        if self.count_rows >= 0 and value:
            self._enter(self.count_rows + taker, 1.0)
        other: cython.Py_ssize_t
        seen: cython.double
        if self.envy_rows >= 0:
            for other in range(self.people):
                if other != taker:
                    seen = self.values[item, other] * self.claims[other] / self.claims[taker]
                    self._enter(self._envy_row(taker, other), value / self.scales[taker])
                    self._enter(self._envy_row(other, taker), -seen / self.scales[other])
        self._end_option(self._welfare(taker, value) if one_each and value else 0.0, True)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _envy_row(self, viewer: cython.Py_ssize_t, holder: cython.Py_ssize_t) -> cython.Py_ssize_t:
        return self.envy_rows + viewer * (self.people - 1) + holder - (1 if holder > viewer else 0)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _welfare(self, person: cython.Py_ssize_t, value: cython.double) -> cython.double:
        return self.claims[person] * ln(value) + self.offsets[person]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _add_point(self, person: cython.Py_ssize_t, value: cython.double) -> cython.void:
        self.grid[self.options] = value
        if self.count_rows >= 0 and value:
            self._enter(self.count_rows + person, -1.0)
            self._enter(self.count_rows + self.people, 1.0)
        if self.value_rows >= 0 and value:
            self._enter(self.value_rows + person, -value / self.scales[person])
            self._end_option(self._welfare(person, value), True)
        else:
            self._end_option(0.0, True)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _add_grid(self, person: cython.Py_ssize_t) -> cython.void:
        """Whole numbers, closest together near her typical value, where the bound must be tight."""
        item: cython.Py_ssize_t
        total: cython.double = 0.0
        cheapest: cython.double = 1e300
        for item in range(self.items):
            total += self.values[item, person]
            if self.values[item, person]:
                cheapest = min(cheapest, self.values[item, person])
        if not (self.needs[person] and total):
            self._add_point(person, 0.0)
        if total and self.value_rows < 0:
            self._add_point(person, 1.0)
        elif total:
            typical: cython.double = self.scales[person]
            point: cython.double = min(max(self.needs[person], cheapest), total)
            # No finer than her items can tell apart, and coarse enough to reach her total.
            finest: cython.double = min(max(0.2 * cheapest / typical, 2e-4), 0.2)
            coarsest: cython.double = 3 * ln(total / point) / self.grid_points
            coarsest = max(coarsest, finest, 0.025)
            step: cython.double
            for _ in range(self.grid_points):
                if point >= total:
                    break
                self._add_point(person, point)
                step = 0.3 * (max(point / typical, typical / point) - 1)
                step = min(max(step, finest), coarsest)
                point = max(point + 1, cython.cast(cython.longlong, point * (1 + step)))
            self._add_point(person, total)
        self._end_group()

    @cython.cfunc
    @cython.exceptval(check=False)
    def _add_spare(self, in_envy: cython.bint) -> cython.void:
        """An amount from -1 to 1, which the needs and perhaps the envies must all have to spare."""
        row: cython.Py_ssize_t
        spare: cython.double
        for spare in (-1.0, 1.0):
            for row in range(self.people):
                self._enter(row, -spare * self.bounds[row])
            if in_envy and self.envy_rows >= 0:
                for row in range(self.envy_rows, self.rows):
                    self._enter(row, -spare)
            self._end_option(spare, True)
        self._end_group()
