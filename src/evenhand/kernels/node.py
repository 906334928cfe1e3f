"""A node of the branch and bound: which options are still allowed, and what follows from that.

An *option* gives an item to a person. Rows are items and columns people. Values are whole numbers
whose sums doubles hold exactly. docs/proofs.md has the argument for each rule here.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

# The levels of envy, as in `envy_level`.
WEAK_EF1 = cython.declare(cython.int, 1)
EF1 = cython.declare(cython.int, 2)
EFX_POSITIVE = cython.declare(cython.int, 3)
EFX = cython.declare(cython.int, 4)
NO_ENVY = cython.declare(cython.int, 5)

HUGE = cython.declare(cython.double, 1e300)


@cython.final
@cython.cclass
class Node:
    """It changes in place as the search descends and turns back. The arguments are `Brancher`'s.

    It is `stale` once an option is forbidden that the relaxation's solution uses.
    """

    values: cython.double[:, ::1]
    people: cython.Py_ssize_t
    items: cython.Py_ssize_t
    envy: cython.int
    claims: cython.double[::1]
    rounding_errors: cython.double[::1]
    margin: cython.double
    person_kinds: cython.int[::1]
    item_kinds: cython.int[::1]
    allowed: cython.uchar[::1]
    amounts: cython.double[::1]
    stale = cython.declare(cython.bint, visibility="public")
    work = cython.declare(cython.longlong, visibility="public")

    # The way back: all that was forbidden, and at each depth the option tried and what stood then.
    trail: cython.int[::1]
    trail_size: cython.Py_ssize_t
    depth: cython.Py_ssize_t
    tried: cython.int[::1]
    marks: cython.int[::1]
    earlier_lows: cython.double[:, ::1]
    earlier_highs: cython.double[:, ::1]
    copies: cython.int[::1]
    twins: cython.int[::1]

    # How many takers each item has left, and the range of each person's final value.
    choices: cython.int[::1]
    lows = cython.declare(cython.double[::1], visibility="readonly")
    highs = cython.declare(cython.double[::1], visibility="readonly")
    reach: cython.double[::1]
    # Found by `propagate`. Matrices are by holder, then viewer, and count settled items only.
    owners = cython.declare(cython.int[::1], visibility="readonly")
    open_items = cython.declare(cython.int[::1], visibility="readonly")
    open_count = cython.declare(cython.Py_ssize_t, visibility="readonly")
    completions = cython.declare(cython.double, visibility="readonly")
    worth = cython.declare(cython.double[:, ::1], visibility="readonly")
    removable: cython.double[:, ::1]
    most_removable = cython.declare(cython.double[:, ::1], visibility="readonly")

    def __init__(
        self,
        values: Any,
        by_person: Any,
        envy: int,
        kinds: tuple[Any, Any],
        margin: float,
        relaxation: Any,
    ) -> None:
        self.values, self.envy, self.margin = values, envy, margin
        items: cython.Py_ssize_t = self.values.shape[0]
        people: cython.Py_ssize_t = self.values.shape[1]
        self.items, self.people = items, people
        self.claims, self.rounding_errors = by_person.claims, by_person.rounding_errors
        self.person_kinds, self.item_kinds = kinds
        self.allowed, self.amounts = relaxation.allowed, relaxation.amounts
        self.tried, self.marks, self.copies, self.choices, self.owners, self.open_items = [
            np.zeros(items + 1, dtype=np.intc) for _ in range(6)
        ]
        self.twins = np.empty(people, dtype=np.intc)
        self.trail = np.empty(self.allowed.shape[0], dtype=np.intc)
        self.lows, self.highs, self.reach = [np.empty(people) for _ in range(3)]
        self.worth, self.removable, self.most_removable = [
            np.empty((people, people)) for _ in range(3)
        ]
        self.earlier_lows, self.earlier_highs = [np.empty((items, people)) for _ in range(2)]
        self.depth = self.trail_size = self.work = self.stale = 0
        needs: cython.double[::1] = by_person.needs
        index: cython.Py_ssize_t
        for index in range(people):
            self.lows[index], self.highs[index] = needs[index], HUGE
        for index in range(items * people):
            self.choices[index // people] += self.allowed[index]

    @cython.ccall
    @cython.exceptval(check=False)
    def forbid(self, option: cython.Py_ssize_t) -> cython.void:
        """Options past those of the items are points of the relaxation's grid."""
        self.allowed[option], self.trail[self.trail_size] = 0, option
        self.trail_size += 1
        if option < self.items * self.people:
            self.choices[option // self.people] -= 1
            self.stale = self.stale or self.amounts[option] > 1e-9

    def descend(self, option: cython.Py_ssize_t) -> None:
        person: cython.Py_ssize_t
        self.tried[self.depth], self.marks[self.depth] = option, self.trail_size
        for person in range(self.people):
            self.earlier_lows[self.depth, person] = self.lows[person]
            self.earlier_highs[self.depth, person] = self.highs[person]
        self.depth += 1
        self._give(option // self.people, option % self.people)

    def turn_back(self) -> bool:
        """Undo the option tried last, and forbid it with all that mirror it. False if none was."""
        if not self.depth:
            return False
        people: cython.Py_ssize_t = self.people
        option: cython.Py_ssize_t
        other: cython.Py_ssize_t
        self.depth -= 1
        for other in range(people):
            self.lows[other] = self.earlier_lows[self.depth, other]
            self.highs[other] = self.earlier_highs[self.depth, other]
        while self.trail_size > self.marks[self.depth]:
            self.trail_size -= 1
            option = self.trail[self.trail_size]
            self.allowed[option] = 1
            if option < self.items * people:
                self.choices[option // people] += 1
        item: cython.Py_ssize_t = self.tried[self.depth] // people
        taker: cython.Py_ssize_t = self.tried[self.depth] % people
        copies: cython.Py_ssize_t = 0
        twins: cython.Py_ssize_t = 0
        # Both lists are made before anything is forbidden.
        for other in range(self.items):
            if self.are_copies(other, item):
                self.copies[copies] = other
                copies += 1
        for other in range(people):
            if self.person_kinds[other] == self.person_kinds[taker] and (
                self._same_options(other, taker, people, self.items)
            ):
                self.twins[twins] = other
                twins += 1
        for item in range(copies):
            for other in range(twins):
                self.forbid(self.copies[item] * people + self.twins[other])
        return True

    @cython.ccall
    @cython.exceptval(check=False)
    def are_copies(self, first: cython.Py_ssize_t, second: cython.Py_ssize_t) -> cython.bint:
        """Whether two items are interchangeable at this node."""
        return self.item_kinds[first] == self.item_kinds[second] and (
            self._same_options(first * self.people, second * self.people, 1, self.people)
        )

    def propagate(self) -> bool:
        """Forbid each option that would put someone's value out of its range, until none would."""
        people: cython.Py_ssize_t = self.people
        size: cython.Py_ssize_t = -1
        index: cython.Py_ssize_t
        item: cython.Py_ssize_t
        taker: cython.Py_ssize_t
        while size != self.trail_size:
            if not self._tally():
                return False
            size = self.trail_size
            for index in range(self.open_count):
                item = self.open_items[index]
                self.work += people + self.choices[item] * (people if self.envy >= EF1 else 1)
                for taker in range(people):
                    if not self.allowed[item * people + taker]:
                        continue
                    if self._is_too_much(item, taker):
                        self.forbid(item * people + taker)
                    elif self.reach[taker] - self.values[item, taker] < self.lows[taker]:
                        self._give(item, taker)
        return True

    def keeps_to_envy(self) -> bool:
        """Whether `owners`, filled in for every item, may. This spoils what `propagate` found."""
        item: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        rest: cython.double
        self._empty_bundles()
        for item in range(self.items):
            self._add_to_bundle(item, self.owners[item])
        if not self.envy:
            return True
        for holder in range(self.people):
            for viewer in range(self.people):
                rest = self._weakly(holder, viewer, self.removable[holder, viewer])
                rest = self.worth[holder, viewer] - rest
                if rest > 0 and self._need_from(holder, viewer, rest) > self.worth[viewer, viewer]:
                    return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _give(self, item: cython.Py_ssize_t, taker: cython.Py_ssize_t) -> cython.void:
        person: cython.Py_ssize_t
        for person in range(self.people):
            if person != taker and self.allowed[item * self.people + person]:
                self.forbid(item * self.people + person)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _same_options(
        self,
        first: cython.Py_ssize_t,
        second: cython.Py_ssize_t,
        stride: cython.Py_ssize_t,
        count: cython.Py_ssize_t,
    ) -> cython.bint:
        index: cython.Py_ssize_t
        if first == second:
            return True
        for index in range(count):
            if self.allowed[first + index * stride] != self.allowed[second + index * stride]:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _add_to_bundle(self, item: cython.Py_ssize_t, holder: cython.Py_ssize_t) -> cython.void:
        """`removable` is the item that the level of envy takes out, or HUGE if there is none."""
        viewer: cython.Py_ssize_t
        value: cython.double
        if not self.envy:
            self.worth[holder, holder] += self.values[item, holder]
            return
        for viewer in range(self.people):
            self.worth[holder, viewer] += self.values[item, viewer]
        if self.envy == NO_ENVY:
            return
        for viewer in range(self.people):
            value = self.values[item, viewer]
            self.removable[holder, viewer] = self._removable_with(holder, viewer, value)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _removable_with(
        self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t, value: cython.double
    ) -> cython.double:
        before: cython.double = self.removable[holder, viewer]
        if self.envy <= EF1:
            return max(before, value)
        return value if value < before and (value > 0 or self.envy == EFX) else before

    @cython.cfunc
    @cython.exceptval(check=False)
    def _empty_bundles(self) -> cython.void:
        holder: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        nothing: cython.double = HUGE if EFX_POSITIVE <= self.envy <= EFX else 0.0
        for holder in range(self.people):
            self.worth[holder, holder] = 0.0
            if self.envy:
                for viewer in range(self.people):
                    self.worth[holder, viewer], self.removable[holder, viewer] = 0.0, nothing
        self.work += self.people * (self.items + self.people) // (2 if self.envy else 8)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _need_from(
        self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t, rest: cython.double
    ) -> cython.double:
        """No more than the viewer must have, if she sees this much in the holder's bundle."""
        rest -= self.rounding_errors[viewer]
        return rest * self.claims[viewer] / self.claims[holder] * (1 - self.margin)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _weakly(
        self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t, dearest: cython.double
    ) -> cython.double:
        """At least what the item counts for. Under weak EF1 a copy may count for more."""
        if self.envy == WEAK_EF1 and self.claims[holder] > self.claims[viewer]:
            return dearest * self.claims[holder] / self.claims[viewer] * (1 + self.margin)
        return dearest

    @cython.cfunc
    @cython.exceptval(check=False)
    def _tally(self) -> cython.bint:
        """Add up the settled items, and narrow each value's range. False if one is empty."""
        people: cython.Py_ssize_t = self.people
        item: cython.Py_ssize_t
        person: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        self._empty_bundles()
        self.open_count, self.completions = 0, 1.0
        for person in range(people):
            self.reach[person] = 0.0
        for item in range(self.items):
            if not self.choices[item]:
                return False
            if self.choices[item] > 1:
                self.open_items[self.open_count] = item
                self.open_count += 1
                self.completions = min(self.completions * self.choices[item], 1e100)
            for person in range(people):
                if self.allowed[item * people + person]:
                    self.reach[person] += self.values[item, person]
                    if self.choices[item] == 1:
                        self.owners[item] = person
                        self._add_to_bundle(item, person)
        if self.envy:
            for person in range(people):
                self._find_most_removable(person)
        low: cython.double
        lacking: cython.Py_ssize_t = 0
        for viewer in range(people):
            low = max(self.lows[viewer], self.worth[viewer, viewer])
            if self.envy:
                low = max(low, self._need_from_envy(viewer))
            self.highs[viewer] = min(self.highs[viewer], self.reach[viewer])
            if low > self.highs[viewer]:
                return False
            self.lows[viewer] = cython.cast(cython.longlong, low)
            self.lows[viewer] += 1 if self.lows[viewer] < low else 0
            lacking += 1 if low > self.worth[viewer, viewer] else 0
        return lacking <= self.open_count

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_most_removable(self, holder: cython.Py_ssize_t) -> cython.void:
        """The most that can be taken out of his bundle, whatever joins it."""
        viewer: cython.Py_ssize_t
        index: cython.Py_ssize_t
        unknown: cython.bint = self.envy <= EF1
        for viewer in range(self.people):
            self.most_removable[holder, viewer] = self.removable[holder, viewer]
            if self.removable[holder, viewer] == HUGE:
                self.most_removable[holder, viewer], unknown = 0.0, True
        if not unknown:
            return
        for index in range(self.open_count):
            item: cython.Py_ssize_t = self.open_items[index]
            if not self.allowed[item * self.people + holder]:
                continue
            for viewer in range(self.people):
                if self.envy <= EF1 or self.removable[holder, viewer] == HUGE:
                    self.most_removable[holder, viewer] = max(
                        self.most_removable[holder, viewer], self.values[item, viewer]
                    )
        self.work += self.open_count * self.people // 2

    @cython.cfunc
    @cython.exceptval(check=False)
    def _need_from_envy(self, viewer: cython.Py_ssize_t) -> cython.double:
        holder: cython.Py_ssize_t
        need: cython.double = 0.0
        for holder in range(self.people):
            out: cython.double = self.removable[holder, viewer]
            if self.envy == WEAK_EF1:
                out = self._weakly(holder, viewer, self.most_removable[holder, viewer])
                self.most_removable[holder, viewer] = out
            if self.worth[holder, viewer] > out:
                need = max(need, self._need_from(holder, viewer, self.worth[holder, viewer] - out))
        return need

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _is_too_much(self, item: cython.Py_ssize_t, taker: cython.Py_ssize_t) -> cython.bint:
        if self.worth[taker, taker] + self.values[item, taker] > self.highs[taker]:
            return True
        if self.envy < EF1:
            return False
        viewer: cython.Py_ssize_t
        value: cython.double
        rest: cython.double
        for viewer in range(self.people):
            value = self.values[item, viewer]
            rest = self.worth[taker, viewer] + value
            if self.envy != NO_ENVY:
                rest -= self._removable_with(taker, viewer, value)
            if (
                rest * self.claims[viewer] > self.highs[viewer] * self.claims[taker]
                and viewer != taker
                and self._need_from(taker, viewer, rest) > self.highs[viewer]
            ):
                return True
        return False
