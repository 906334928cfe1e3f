"""What a division of chores must meet beyond linear rows, as a `Rule` for `SaleTree`."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

# Below this a fraction or a violation is noise. It guides the branching and never prunes.
NOISE = cython.declare(cython.double, 1e-9)


@cython.final
@cython.cclass
class ChoreRule:
    """Someone may be let off one chore before she is compared: her dearest, or any for `efx`.

    The rows from `first_excused` each have a viewer, the `excused`, and are met with nothing let
    off at the bounds `unexcused`. `costs` are by person and chore, in the units of those rows.
    """

    group_starts: cython.int[::1]
    option_starts: cython.int[::1]
    entry_rows: cython.int[::1]
    entries: cython.double[::1]
    option_at: cython.int[:, ::1]
    holders: cython.int[::1]
    allowed: cython.uchar[::1]
    amounts: cython.double[::1]
    bounds: cython.double[::1]
    costs: cython.double[:, ::1]
    chores: cython.Py_ssize_t
    people: cython.Py_ssize_t
    efx: cython.bint
    first_excused: cython.Py_ssize_t
    excused: cython.int[::1]
    unexcused: cython.double[::1]
    let_off: cython.double[::1]
    cheapest: cython.double[::1]
    sums: cython.double[::1]
    work = cython.declare(cython.longlong, visibility="public")

    def __init__(self, layout: Any, costs: Any, excused: Any, unexcused: Any, efx: bool) -> None:
        self.group_starts, self.option_starts, self.entry_rows, self.entries = layout.structure
        self.option_at, self.holders = layout.option_at, layout.holders
        self.allowed, self.amounts, self.bounds = layout.allowed, layout.amounts, layout.bounds
        self.costs, self.efx = np.ascontiguousarray(costs), efx
        self.excused, self.unexcused = np.array(excused, np.intc), np.array(unexcused, np.float64)
        self.people, self.chores = costs.shape
        self.first_excused = len(layout.bounds) - len(excused)
        self.let_off, self.cheapest = np.zeros((2, self.people))
        self.sums, self.work = np.zeros(len(layout.bounds)), 0

    def tighten(self) -> None:
        """Let each off the dearest chore that she may get, or the cheapest that she must do."""
        row: cython.Py_ssize_t
        self._find_let_off(False)
        for row in range(self.excused.shape[0]):
            self.bounds[self.first_excused + row] = (
                self.unexcused[row] - self.let_off[self.excused[row]]
            )

    def dispute(self, stake: cython.double) -> cython.Py_ssize_t:
        """The chore by which the relaxation lets someone off too much."""
        row: cython.Py_ssize_t
        option: cython.Py_ssize_t
        chosen: cython.Py_ssize_t = -1
        excess: cython.double
        stake = max(stake, NOISE)
        self._find_sums()
        self._find_let_off(True)
        for row in range(self.excused.shape[0]):
            excess = self.unexcused[row] - self.sums[self.first_excused + row]
            excess -= self.let_off[self.excused[row]]
            if excess > stake:
                option = self._excuse(self.excused[row])
                if option >= 0:
                    chosen, stake = option, excess
        return chosen

    def alike(self, one: cython.Py_ssize_t, other: cython.Py_ssize_t) -> bool:
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_let_off(self, in_use: cython.bint) -> cython.void:
        """The most that each can be let off at this node, or with the chores that are `in_use`."""
        chore: cython.Py_ssize_t
        option: cython.Py_ssize_t
        person: cython.Py_ssize_t
        takers: cython.Py_ssize_t
        cost: cython.double
        self.let_off[:] = 0.0
        self.cheapest[:] = 2.0
        for chore in range(self.chores):
            takers = person = 0
            cost = 0.0
            for option in range(self.group_starts[chore], self.group_starts[chore + 1]):
                if self.allowed[option] and (not in_use or self.amounts[option] > NOISE):
                    takers, person = takers + 1, self.holders[option]
                    cost = self.costs[person, chore]
                    self.let_off[person] = max(self.let_off[person], cost)
            if self.efx and takers == 1 and cost > 0:
                self.cheapest[person] = min(self.cheapest[person], cost)
        for person in range(self.people):
            self.let_off[person] = min(self.let_off[person], self.cheapest[person])
        self.work += self.group_starts[self.chores]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_sums(self) -> cython.void:
        option: cython.Py_ssize_t
        entry: cython.Py_ssize_t
        self.sums[:] = 0.0
        for option in range(self.group_starts[self.chores]):
            if self.amounts[option]:
                for entry in range(self.option_starts[option], self.option_starts[option + 1]):
                    self.sums[self.entry_rows[entry]] += self.amounts[option] * self.entries[entry]
        self.work += self.chores * self.people

    @cython.cfunc
    @cython.exceptval(check=False)
    def _excuse(self, person: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """For `efx` her cheapest in use, and else the dearest that she may get and has not."""
        chore: cython.Py_ssize_t
        option: cython.Py_ssize_t
        chosen: cython.Py_ssize_t = -1
        cost: cython.double
        dearest: cython.double = self.let_off[person]
        for chore in range(self.chores):
            option, cost = self.option_at[chore, person], self.costs[person, chore]
            if option < 0 or not self.allowed[option]:
                continue
            if self.efx and cost == self.cheapest[person] and self.amounts[option] > NOISE:
                return option
            if cost > dearest:
                chosen, dearest = option, cost
        return chosen
