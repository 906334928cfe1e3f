"""The top of the ladder for equal claims, by trying every allocation of a very small instance."""

from __future__ import annotations

from collections.abc import Callable

import cython
import numpy as np

# The levels of envy, as in `envy_level`.
EFX_POSITIVE = cython.declare(cython.int, 3)
NO_ENVY = cython.declare(cython.int, 5)
# Products closer than this are compared exactly. Doubles err by far less.
CLOSE = cython.declare(cython.double, 1e-9)


@cython.final
@cython.cclass
class Enumeration:
    """Among allocations without waste that meet the `needs` and are EFX for valued items, the best:
    by no envy, then the number served, then the product of their values.

    `rows` have a whole number for each person and item, and `units` say what 1 is worth to each.
    An envy of up to `overlooked` does not count, which allows for rows that were rounded up.
    """

    people: cython.Py_ssize_t
    items: cython.Py_ssize_t
    # By item and person: its value, and that of it and all the items after it.
    values: cython.longlong[:, ::1]
    ahead: cython.longlong[:, ::1]
    needs: cython.longlong[::1]
    own: cython.longlong[::1]
    # Of each bundle, as one viewer sees it.
    worth: cython.longlong[::1]
    cheapest: cython.longlong[::1]
    owners: cython.int[::1]
    units: list[float]
    exceeds: object
    level = cython.declare(cython.int, visibility="readonly")
    served: cython.Py_ssize_t
    product: cython.double
    best = cython.declare(list, visibility="readonly")
    overlooked: cython.longlong
    steps = cython.declare(cython.longlong, visibility="readonly")

    def __init__(
        self,
        rows: list[list[int]],
        needs: list[int],
        units: list[float],
        overlooked: int,
        exceeds: Callable[[list[int], list[int]], bool],
    ) -> None:
        """`exceeds` says exactly whether one list of owners has a higher product than another.

        Afterwards `best` has each item's owner, or -1 if nobody values it; and `level` is its level
        of envy, or 0 if no allocation will do.
        """
        self.people, self.items, self.units, self.exceeds = len(rows), len(rows[0]), units, exceeds
        self.values, self.ahead = np.zeros((2, self.items + 1, self.people), dtype=np.longlong)
        self.needs, self.own, self.worth, self.cheapest = np.zeros((4, self.people), np.longlong)
        self.owners = np.zeros(self.items, dtype=np.intc)
        self.level, self.served, self.product, self.steps = 0, 0, 0.0, 0
        self.best, self.overlooked = [], overlooked
        person: cython.Py_ssize_t
        item: cython.Py_ssize_t
        for person in range(self.people):
            self.needs[person] = needs[person]
            for item in range(self.items - 1, -1, -1):
                self.values[item, person] = rows[person][item]
                self.ahead[item, person] = self.ahead[item + 1, person] + self.values[item, person]
        self._give(0)

    @cython.cfunc
    def _give(self, item: cython.Py_ssize_t) -> cython.void:
        person: cython.Py_ssize_t
        self.steps += 1
        for person in range(self.people):
            if self.own[person] + self.ahead[item, person] < self.needs[person]:
                return
        if item == self.items:
            self._judge()
            return
        self.owners[item] = -1
        for person in range(self.people):
            if self.values[item, person]:
                self.owners[item] = person
                self.own[person] += self.values[item, person]
                self._give(item + 1)
                self.own[person] -= self.values[item, person]
        if self.owners[item] < 0:
            self._give(item + 1)

    @cython.cfunc
    def _judge(self) -> cython.void:
        person: cython.Py_ssize_t
        served: cython.Py_ssize_t = 0
        product: cython.double = 1.0
        for person in range(self.people):
            if self.own[person]:
                served += 1
                product *= self.own[person] * cython.cast(cython.double, self.units[person])
        worse: cython.bint = served < self.served or (
            served == self.served and product < self.product * (1 - CLOSE)
        )
        if worse and self.level == NO_ENVY:
            return
        level: cython.int = self._envy(NO_ENVY if worse else max(self.level, EFX_POSITIVE))
        if not level:
            return
        owners = [int(self.owners[item]) for item in range(self.items)]
        if (
            level > self.level
            or served > self.served
            or product > self.product * (1 + CLOSE)
            or self.exceeds(owners, self.best)
        ):
            self.level, self.served, self.product, self.best = level, served, product, owners

    @cython.cfunc
    @cython.exceptval(check=False)
    def _envy(self, least: cython.int) -> cython.int:
        """The level of envy, or 0 if that is below `least`."""
        level: cython.int = NO_ENVY
        viewer: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        item: cython.Py_ssize_t
        value: cython.longlong
        for viewer in range(self.people):
            for holder in range(self.people):
                self.worth[holder] = self.cheapest[holder] = 0
            for item in range(self.items):
                holder, value = self.owners[item], self.values[item, viewer]
                if value:
                    self.worth[holder] += value
                    if not 0 < self.cheapest[holder] < value:
                        self.cheapest[holder] = value
            for holder in range(self.people):
                value = self.worth[holder] - self.own[viewer]
                value -= self.overlooked
                if value > 0:
                    level = EFX_POSITIVE if value <= self.cheapest[holder] else 0
                    if level < least:
                        return 0
        return level
