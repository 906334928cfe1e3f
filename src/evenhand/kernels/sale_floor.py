"""The parts of a settlement's floor that are not linear, as a `Rule` for `SaleTree`."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

# Below this a fraction or a violation is noise. It guides the branching and never prunes.
NOISE = cython.declare(cython.double, 1e-9)
# A purse's points after its least: the most with which she is unpaid, and its most.
UNPAID = cython.declare(cython.Py_ssize_t, 1)
FULL = cython.declare(cython.Py_ssize_t, 2)


@cython.final
@cython.cclass
class FloorRule:
    """Envy may be held `within_an_item`, and to nothing for whoever is paid (`paid_unenvied`).

    The first columns are the people's purses. With `paid_unenvied` each has three points: its
    least, the most with which she is unpaid, and its most. The rows from `first_cap` have each
    viewer's envy of each other holder in turn, and are met with no envy at the bounds `no_envy`.
    """

    group_starts: cython.int[::1]
    option_at: cython.int[:, ::1]
    holders: cython.int[::1]
    allowed: cython.uchar[::1]
    amounts: cython.double[::1]
    bounds: cython.double[::1]
    items: cython.Py_ssize_t
    people: cython.Py_ssize_t
    within_an_item: cython.bint
    paid_unenvied: cython.bint
    first_cap: cython.Py_ssize_t
    # By item: whether its sale would count against the goal.
    costly: cython.uchar[::1]
    # How many times its price is at stake in such a sale, when choosing what to branch on.
    sale_weight = cython.declare(cython.double, visibility="public")
    no_envy: cython.double[::1]
    loosest: cython.double[::1]
    worth: cython.double[:, ::1]
    parts: cython.double[:, ::1]
    purses: cython.double[:, ::1]
    # By holder, then viewer.
    fixed_tops: cython.double[:, ::1]
    tops: cython.double[:, ::1]
    seen: cython.double[:, ::1]
    work = cython.declare(cython.longlong, visibility="public")

    def __init__(self, layout: Any, program: Any) -> None:
        self.group_starts, _, _, _ = layout.structure
        self.option_at = layout.option_at
        self.holders, self.allowed, self.amounts = layout.holders, layout.allowed, layout.amounts
        self.bounds, self.loosest = layout.bounds, layout.bounds.copy()
        self.worth, self.parts, self.purses = program.worth, program.parts, program.purses
        self.items, self.people = self.worth.shape[0], self.purses.shape[0]
        self.within_an_item = program.floor.within_an_item
        self.paid_unenvied = program.floor.paid_unenvied
        self.first_cap, self.no_envy = program.first_cap, program.no_envy
        self.costly, self.sale_weight = program.costly.view(np.uint8), 1.0
        self.fixed_tops, self.tops = program.fixed_tops, program.fixed_tops.copy()
        self.seen, self.work = np.zeros((self.people, self.people)), 0
        row_sizes: cython.double[::1] = layout.row_sizes
        pair: cython.Py_ssize_t
        for pair in range(self.no_envy.shape[0]):
            row_sizes[self.first_cap + pair] += abs(self.no_envy[pair])

    def tighten(self) -> None:
        """Allow each envy the dearest item that the holder may yet get, or none if she is paid."""
        holder: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        pair: cython.Py_ssize_t
        paid: cython.bint
        bound: cython.double
        if self.within_an_item:
            self._find_tops(False)
        for holder in range(self.people):
            paid = self.paid_unenvied and not self.allowed[self.group_starts[self.items + holder]]
            for viewer in range(self.people):
                if viewer != holder:
                    pair = self._pair(viewer, holder)
                    bound = self.loosest[self.first_cap + pair]
                    if paid:
                        bound = max(bound, self.no_envy[pair])
                    elif self.within_an_item:
                        bound = max(bound, self.no_envy[pair] - self.tops[holder, viewer])
                    self.bounds[self.first_cap + pair] = bound
        self.work += self.people * self.people

    def dispute(self, stake: cython.double) -> cython.Py_ssize_t:
        """A sale made in part, the purse of someone paid and envied, or an item to excuse envy."""
        holder: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        option: cython.Py_ssize_t
        item: cython.Py_ssize_t
        chosen: cython.Py_ssize_t = -1
        envy: cython.double
        paid: cython.double
        at_stake: cython.double
        stake = max(stake, NOISE)
        for item in range(self.items):
            at_stake = self.sale_weight * self.worth[item, self.people]
            if at_stake > stake and self._sold_in_part(item):
                chosen, stake = self.option_at[item, self.people], at_stake
        self._find_seen()
        if self.within_an_item:
            self._find_tops(True)
        for holder in range(self.people):
            paid = self._undecided_payment(holder)
            for viewer in range(self.people):
                if viewer == holder:
                    continue
                envy = self.no_envy[self._pair(viewer, holder)]
                envy += self.parts[holder, viewer] * self.seen[holder, viewer]
                envy -= self.parts[viewer, holder] * self.seen[viewer, viewer]
                if min(paid, envy) > stake:
                    chosen, stake = self.group_starts[self.items + holder], min(paid, envy)
                if self.within_an_item and envy - self.tops[holder, viewer] > stake:
                    option = self._excuse(holder, viewer)
                    if option >= 0:
                        chosen, stake = option, envy - self.tops[holder, viewer]
        return chosen

    def alike(self, one: cython.Py_ssize_t, other: cython.Py_ssize_t) -> bool:
        first: cython.Py_ssize_t = self.group_starts[self.items + one]
        second: cython.Py_ssize_t = self.group_starts[self.items + other]
        point: cython.Py_ssize_t
        for point in range(self.purses.shape[1]):
            if self.allowed[first + point] != self.allowed[second + point]:
                return False
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _pair(self, viewer: cython.Py_ssize_t, holder: cython.Py_ssize_t) -> cython.Py_ssize_t:
        return viewer * (self.people - 1) + holder - (holder > viewer)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _sold_in_part(self, item: cython.Py_ssize_t) -> cython.bint:
        option: cython.Py_ssize_t = self.option_at[item, self.people]
        if not (self.costly[item] and self.allowed[option]):
            return False
        return NOISE < self.amounts[option] < 1 - NOISE

    @cython.cfunc
    @cython.exceptval(check=False)
    def _purse(self, person: cython.Py_ssize_t) -> cython.double:
        first: cython.Py_ssize_t = self.group_starts[self.items + person]
        point: cython.Py_ssize_t
        purse: cython.double = 0.0
        for point in range(self.purses.shape[1]):
            purse += self.amounts[first + point] * self.purses[person, point]
        return purse

    @cython.cfunc
    @cython.exceptval(check=False)
    def _undecided_payment(self, person: cython.Py_ssize_t) -> cython.double:
        """Her money in the relaxation, while she may still be either unpaid or unenvied."""
        first: cython.Py_ssize_t = self.group_starts[self.items + person]
        if self.paid_unenvied and self.allowed[first] and self.allowed[first + FULL]:
            return self._purse(person) - self.purses[person, UNPAID]
        return 0.0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_seen(self) -> cython.void:
        """What each holder has in the relaxation, in each person's eyes."""
        item: cython.Py_ssize_t
        option: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        for holder in range(self.people):
            self.seen[holder, :] = self._purse(holder)
        for item in range(self.items):
            for option in range(self.group_starts[item], self.group_starts[item + 1]):
                holder = self.holders[option]
                if self.amounts[option] and holder < self.people:
                    for viewer in range(self.people):
                        self.seen[holder, viewer] += self.amounts[option] * self.worth[item, viewer]
        self.work += self.items * self.people

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_tops(self, in_use: cython.bint) -> cython.void:
        """The dearest that each holder may have, or has a part of, in each person's eyes."""
        item: cython.Py_ssize_t
        option: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        self.tops[:, :] = self.fixed_tops
        for item in range(self.items):
            for option in range(self.group_starts[item], self.group_starts[item + 1]):
                holder = self.holders[option]
                if holder == self.people or not self.allowed[option]:
                    continue
                if not in_use or self.amounts[option] > NOISE:
                    for viewer in range(self.people):
                        if self.worth[item, viewer] > self.tops[holder, viewer]:
                            self.tops[holder, viewer] = self.worth[item, viewer]
                    self.work += self.people // 2

    @cython.cfunc
    @cython.exceptval(check=False)
    def _excuse(self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """The option of the dearest item that the holder may get and has no part of, or -1."""
        item: cython.Py_ssize_t
        option: cython.Py_ssize_t
        dearest: cython.Py_ssize_t = -1
        top: cython.double = self.tops[holder, viewer]
        for item in range(self.items):
            option = self.option_at[item, holder]
            if option >= 0 and self.allowed[option] and self.worth[item, viewer] > top:
                top, dearest = self.worth[item, viewer], option
        return dearest
