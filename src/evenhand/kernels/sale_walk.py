"""Anneal over moves, swaps, sales and payments. It only proposes, so rounding does no harm.

Rows are items, dearest first. Columns are people and then the buyer, whose worth is the price.
Only + - * / and square roots are used, so every machine takes the same path.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import cython
import numpy as np

NOISE = cython.declare(cython.double, 1e-13)


@cython.final
@cython.cclass
class SaleWalk:
    """An allocation and purses that wander, at the cost of what is lost and of too much envy.

    Envy of j by i is measured as `parts[j, i] * theirs - parts[i, j] * mine`, in which a floor
    allows the dearest item of theirs. `choices[item]` lists its `counts[item]` holders, best first.
    """

    worth: cython.double[:, ::1]
    shortfalls: cython.double[:, ::1]
    options: cython.uchar[:, ::1]
    choices: cython.int[:, ::1]
    counts: cython.int[::1]
    parts: cython.double[:, ::1]
    claims: cython.double[::1]
    # Money shared out by claim changes no envy, so it lowers these two and leaves the purses.
    least: cython.double[::1]
    needs: cython.double[::1]
    advances: cython.double[::1]
    items: cython.Py_ssize_t
    people: cython.Py_ssize_t
    within_an_item: cython.bint
    paid_unenvied: cython.bint
    # What a shortfall against the highest bid weighs, for a person and for the buyer.
    thrift: cython.double
    sale_thrift: cython.double
    # Whether a sale that loses anything is neither made nor undone.
    sales_stay = cython.declare(cython.bint, visibility="public")
    seed: cython.longlong
    work: cython.longlong

    owners: cython.int[::1]
    purses: cython.double[::1]
    cost: cython.double
    # By holder, then viewer: her items and purse, her two dearest items, and what the envy costs.
    # The two rows past the people are for the parties to a move that is being tried.
    seen: cython.double[:, ::1]
    tops: cython.double[:, ::1]
    seconds: cython.double[:, ::1]
    pains: cython.double[:, ::1]
    weights: cython.double[:, ::1]
    involved: cython.double[::1]
    quarrels: cython.Py_ssize_t
    allowed_envy: cython.double
    floor_weight: cython.double

    best: cython.int[::1]
    best_cost: cython.double

    def __init__(
        self, ground: Any, floor: Any, owners: Any, purses: Any, envy: float, seed: int
    ) -> None:
        self.worth, self.shortfalls, self.options = ground.worth, ground.shortfalls, ground.options
        self.choices, self.counts = ground.choices, ground.counts
        self.parts, self.claims, self.advances = ground.parts, ground.claims, ground.advances
        self.least, self.needs = ground.least.copy(), ground.needs - NOISE
        if not floor.nobody_loses:
            self.needs[:] = -1e300
        self.items, self.people = len(owners), len(purses)
        self.within_an_item, self.paid_unenvied = floor.within_an_item, floor.paid_unenvied
        self.allowed_envy, self.seed, self.sales_stay = envy, seed, False
        self.owners, self.best, self.purses = owners.copy(), owners.copy(), purses.copy()
        self.seen, self.tops, self.seconds = np.zeros((3, self.people + 2, self.people))
        self.pains, self.weights = np.zeros((2, self.people, self.people))
        self.involved, self.cost, self.quarrels, self.work = np.zeros(self.people), 0.0, 0, 0
        item: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        person: cython.Py_ssize_t
        for holder in range(self.people):
            self.seen[holder, :] = self.purses[holder]
            self._find_tops(holder)
        for item in range(self.items):
            holder = self.owners[item]
            if holder < self.people:
                for person in range(self.people):
                    self.seen[holder, person] += self.worth[item, person]

    def weigh(self, thrift: float, sale_thrift: float) -> None:
        self.thrift, self.sale_thrift = thrift, sale_thrift

    def lower_envy(
        self, reach: cython.double, heat: float, work: int, spend: Callable[[int], bool]
    ) -> Any:
        """The envy allowed follows the largest few, in strides of at most `reach`."""
        steps, cooling = self._schedule(work, 1e-3)
        self.best_cost, self.floor_weight = -1e300, 2.0
        self.weights[:, :] = 1.0
        stride: cython.double = reach / 4
        rising: cython.bint = False
        for step in range(steps):
            above = self._count_above()
            few = 1 + self.people * (steps - step) // steps
            stride = min(reach, stride * 1.5) if (above > few) == rising else max(stride, heat) / 2
            rising = above > few
            self.allowed_envy = max(0.0, self.allowed_envy + (stride if rising else -stride))
            self.floor_weight = 2 + 2 * self.people * step / steps
            if not self._wander(heat, work // steps, spend):
                break
            if not (self.quarrels or self.allowed_envy):
                break
            heat *= cooling
        return np.asarray(self.owners)

    def raise_total(self, heat: float, work: int, spend: Callable[[int], bool]) -> Any:
        """The best allocation met with no more envy than at the start, and the last one.

        An envy that stays too large weighs ever more, and one that does not ever less.
        """
        steps, cooling = self._schedule(work, 1e-2)
        self.best_cost, self.floor_weight = 0.0, 1.0
        self.weights[:, :] = 0.5
        holder: cython.Py_ssize_t
        person: cython.Py_ssize_t
        easing: cython.double
        for step in range(steps):
            if not self._wander(heat, work // steps, spend):
                break
            easing = 0.97 if step % 64 < 56 else 1.0
            for holder in range(self.people):
                for person in range(self.people):
                    if self.pains[holder, person]:
                        self.weights[holder, person] = min(self.weights[holder, person] * 1.3, 1e3)
                    else:
                        self.weights[holder, person] = max(
                            self.weights[holder, person] * easing, 0.05
                        )
            heat *= cooling
        return np.asarray(self.best), np.asarray(self.owners)

    def _schedule(self, work: int, cooling: float) -> tuple[int, float]:
        """How many steps there is work for, and the part of this `cooling` that falls to each."""
        steps = 1
        while steps < 16 or (steps < 1024 and steps * 100 * self.people * self.people < work):
            steps, cooling = steps * 2, math.sqrt(cooling)
        return steps, cooling

    @cython.cfunc
    def _wander(
        self,
        heat: cython.double,
        work: cython.longlong,
        spend: Callable[[int], bool],
    ) -> cython.bint:
        holder: cython.Py_ssize_t
        luck: cython.double
        for holder in range(self.people):
            self._count_pains(holder)
        while work > 0:
            while self.work < min(work, 50_000):
                luck = self._uniform()
                self._try_a_move(3 * heat * luck * luck)
            work -= self.work
            if not spend(self.work):
                return False
            self.work = 0
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _uniform(self) -> cython.double:
        self.seed = self.seed * 48271 % 2147483647
        return self.seed / 2147483647.0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _below(self, count: cython.Py_ssize_t) -> cython.Py_ssize_t:
        return cython.cast(cython.Py_ssize_t, self._uniform() * count)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _try_a_move(self, slack: cython.double) -> cython.void:
        """`item` goes from the giver to the taker, and `back` the other way. -1 is no item."""
        kind: cython.double = self._uniform()
        luck: cython.double = self._uniform()
        item: cython.Py_ssize_t = self._below(self.items)
        back: cython.Py_ssize_t = -1
        giver: cython.Py_ssize_t = self.owners[item]
        taker: cython.Py_ssize_t
        # A table too large for the processor's cache makes each look-up slower.
        self.work += 8 + min(self.items * self.people // 20_000, 24)
        if kind < 0.1:
            giver, taker = self._below(self.people), self._below(self.people)
            luck *= luck * luck * self.worth[item, giver]
            if kind < 0.01:
                luck = self.purses[giver] - self.advances[giver]
            luck = min(luck, self.purses[giver] - self.least[giver])
            if giver != taker and luck > 0:
                self._try(giver, taker, -1, -1, -luck, luck, slack)
            return
        taker = self.choices[item, cython.cast(cython.Py_ssize_t, luck * luck * self.counts[item])]
        if taker == giver:
            return
        if kind < 0.6:
            back = self._near(item, taker)
            if back < 0 or not self.options[back, giver]:
                return
        if self.sales_stay and self.people in (giver, taker):  # noqa: SIM102
            if self._loses_by_a_sale(item) or (back >= 0 and self._loses_by_a_sale(back)):
                return
        change: cython.double = self._cost(item, taker) - self._cost(item, giver)
        if back >= 0:
            change += self._cost(back, giver) - self._cost(back, taker)
        if self._trade(giver, taker, item, back, slack - change):
            self.cost += change
            if not self.quarrels and self.cost < self.best_cost:
                self.best[:], self.best_cost = self.owners, self.cost
                self.work += self.items // 16

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _cost(self, item: cython.Py_ssize_t, holder: cython.Py_ssize_t) -> cython.double:
        weight: cython.double = self.thrift if holder < self.people else self.sale_thrift
        return weight * self.shortfalls[item, holder]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _loses_by_a_sale(self, item: cython.Py_ssize_t) -> cython.bint:
        return self.worth[item, self.choices[item, 0]] > self.worth[item, self.people]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _near(self, item: cython.Py_ssize_t, holder: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """One of the holder's items that is worth about as much, or -1."""
        luck: cython.double = self._uniform()
        step: cython.Py_ssize_t = 1 if self._uniform() < 0.5 else -1
        item += step * cython.cast(cython.Py_ssize_t, luck * luck * luck * 8 * self.people)
        for _ in range(4 * self.people):
            if not 0 <= item < self.items:
                break
            if self.owners[item] == holder:
                return item
            item += step
        return -1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _trade(
        self,
        giver: cython.Py_ssize_t,
        taker: cython.Py_ssize_t,
        item: cython.Py_ssize_t,
        back: cython.Py_ssize_t,
        slack: cython.double,
    ) -> cython.bint:
        """Settle what is paid. In a deal with the buyer, someone else may share the money."""
        self.work += 4 + self.people // 4
        if giver == self.people:
            giver, taker, item, back = taker, giver, back, item
        owed: cython.double = self.worth[item, taker] if item >= 0 else 0.0
        owed -= self.worth[back, taker] if back >= 0 else 0.0
        paid: cython.double = owed if self._uniform() < 0.7 else owed * self._uniform()
        if taker < self.people:
            paid = paid if self._uniform() < 0.6 else 0.0
            paid = min(paid, self.purses[taker] - self.least[taker])
            paid = max(paid, self.least[giver] - self.purses[giver])
            return self._try(giver, taker, item, back, paid, -paid, slack)
        other: cython.Py_ssize_t = (giver + 1 + self._below(self.people - 1)) % self.people
        if not self.paid_unenvied and self._uniform() < 0.5:
            return self._share_a_sale(giver, other, item, back, owed, slack)
        paid = max(paid, self.least[giver] - self.purses[giver])
        if self.purses[other] + owed - paid < self.least[other]:
            return False
        return self._try(giver, other, item, back, paid, owed - paid, slack, True)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _share_a_sale(
        self,
        seller: cython.Py_ssize_t,
        other: cython.Py_ssize_t,
        item: cython.Py_ssize_t,
        back: cython.Py_ssize_t,
        fetched: cython.double,
        slack: cython.double,
    ) -> cython.bint:
        """She is left as well off as she was, and everyone shares the gain or the loss."""
        person: cython.Py_ssize_t
        paid: cython.double = self.worth[item, seller] if item >= 0 else 0.0
        paid -= self.worth[back, seller] if back >= 0 else 0.0
        share: cython.double
        for person in range(self.people):
            share = self.claims[person] * (fetched - paid)
            if (
                self.purses[person] + (paid if person == seller else 0.0) + share
                < self.least[person]
            ):
                return False
            if self.seen[person, person] + share < self.needs[person]:
                return False
        if not self._try(seller, other, item, back, paid, 0.0, slack, True):
            return False
        for person in range(self.people):
            self.least[person] -= self.claims[person] * (fetched - paid)
            self.needs[person] -= self.claims[person] * (fetched - paid)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _try(
        self,
        one: cython.Py_ssize_t,
        other: cython.Py_ssize_t,
        item: cython.Py_ssize_t,
        back: cython.Py_ssize_t,
        to_one: cython.double,
        to_other: cython.double,
        slack: cython.double,
        sale: cython.bint = False,
    ) -> cython.bint:
        """Make the move if it adds less than `slack` to what the envy costs."""
        first: cython.Py_ssize_t = self.people
        second: cython.Py_ssize_t = self.people + 1
        person: cython.Py_ssize_t
        slack += self.involved[one] + self.involved[other]
        slack -= self.pains[one, other] + self.pains[other, one]
        if slack < 0:
            return False
        self._imagine(first, one, item, back, to_one)
        self._imagine(second, other, -1 if sale else back, -1 if sale else item, to_other)
        if self.seen[first, one] < self.needs[one] or self.seen[second, other] < self.needs[other]:
            return False
        to_one, to_other = to_one + self.purses[one], to_other + self.purses[other]
        slack -= self._pain(one, first, to_one, other, second)
        slack -= self._pain(other, second, to_other, one, first)
        for person in range(self.people):
            if slack < 0:
                return False
            if person != one and person != other:
                slack -= self._pain(one, first, to_one, person, person)
                slack -= self._pain(other, second, to_other, person, person)
                slack -= self._pain(person, person, self.purses[person], one, first)
                slack -= self._pain(person, person, self.purses[person], other, second)
                self.work += 3
        if slack < 0:
            return False
        if item >= 0:
            self.owners[item] = self.people if sale else other
        if back >= 0:
            self.owners[back] = one
        self.purses[one], self.purses[other] = to_one, to_other
        for person in range(self.people):
            self.seen[one, person] = self.seen[first, person]
            self.seen[other, person] = self.seen[second, person]
        if item >= 0 or back >= 0:
            self._find_tops(one)
            self._find_tops(other)
        self._count_pains(one)
        self._count_pains(other)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _imagine(
        self,
        row: cython.Py_ssize_t,
        holder: cython.Py_ssize_t,
        lost: cython.Py_ssize_t,
        won: cython.Py_ssize_t,
        money: cython.double,
    ) -> cython.void:
        person: cython.Py_ssize_t
        less: cython.double
        more: cython.double
        top: cython.double
        for person in range(self.people):
            less = self.worth[lost, person] if lost >= 0 else 0.0
            more = self.worth[won, person] if won >= 0 else 0.0
            self.seen[row, person] = self.seen[holder, person] + money + more - less
            if self.within_an_item:
                top = self.tops[holder, person]
                self.tops[row, person] = max(
                    more, top if less < top else self.seconds[holder, person]
                )
        self.work += self.people // 2

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _pain(
        self,
        holder: cython.Py_ssize_t,
        holder_row: cython.Py_ssize_t,
        purse: cython.double,
        viewer: cython.Py_ssize_t,
        viewer_row: cython.Py_ssize_t,
    ) -> cython.double:
        envy: cython.double = self.parts[holder, viewer] * self.seen[holder_row, viewer]
        envy -= self.parts[viewer, holder] * self.seen[viewer_row, viewer]
        if envy <= NOISE:
            return 0.0
        excess: cython.double = envy - self.parts[viewer, holder] * self.allowed_envy
        if self.within_an_item:
            excess = max(excess, self.floor_weight * (envy - self.tops[holder_row, viewer]))
        if self.paid_unenvied:
            excess = max(excess, self.floor_weight * min(envy, purse - self.advances[holder]))
        return self.weights[holder, viewer] * excess if excess > NOISE else 0.0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _count_pains(self, person: cython.Py_ssize_t) -> cython.void:
        other: cython.Py_ssize_t
        for other in range(self.people):
            if other != person:
                self._count_pain(person, other)
                self._count_pain(other, person)
        self.work += 2 * self.people

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _count_pain(self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t) -> cython.void:
        before: cython.double = self.pains[holder, viewer]
        pain: cython.double = self._pain(holder, holder, self.purses[holder], viewer, viewer)
        if pain != before:
            self.pains[holder, viewer] = pain
            self.involved[holder] += pain - before
            self.involved[viewer] += pain - before
            self.quarrels += (1 if pain else 0) - (1 if before else 0)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _count_above(self) -> cython.Py_ssize_t:
        """How many envies are larger than is allowed."""
        holder: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        count: cython.Py_ssize_t = 0
        for holder in range(self.people):
            for viewer in range(self.people):
                count += self.parts[holder, viewer] * self.seen[holder, viewer] > self.parts[
                    viewer, holder
                ] * (self.seen[viewer, viewer] + self.allowed_envy)
        return count

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_tops(self, holder: cython.Py_ssize_t) -> cython.void:
        item: cython.Py_ssize_t
        person: cython.Py_ssize_t
        value: cython.double
        if not self.within_an_item:
            return
        for person in range(self.people):
            self.tops[holder, person] = self.seconds[holder, person] = 0.0
        for item in range(self.items):
            if self.owners[item] == holder:
                for person in range(self.people):
                    value = min(self.worth[item, person], self.tops[holder, person])
                    self.seconds[holder, person] = max(self.seconds[holder, person], value)
                    self.tops[holder, person] = max(
                        self.tops[holder, person], self.worth[item, person]
                    )
                self.work += self.people // 2
        self.work += self.items // 4
