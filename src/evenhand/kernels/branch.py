"""Branch and bound over complete allocations, for the most people served and then Nash welfare.

Rows are items and columns people. Values are whole numbers whose sums doubles hold exactly. The
bounds are in floating point with a margin on the safe side, so no better allocation is cut off.
Whether one that gets through really is better is for the caller to decide, exactly.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

ANY_ENVY, UP_TO_ONE, UP_TO_ANY, NO_ENVY = range(4)

HUGE = cython.declare(cython.double, 1e300)
TINY = cython.declare(cython.double, 1e-150)


@cython.final
@cython.cclass
class Brancher:
    """Gives out the items in order.

    The bound prices each person's value at her `rate`. An item can then add at most its highest
    priced value to the total, and the product is greatest when that total is spread most evenly.
    The product compared is of `rate * value * worth` over the people served.
    """

    values: cython.double[:, ::1]
    rates: cython.double[::1]
    # The most by which rounding the values can have tilted a comparison.
    blur: cython.double[::1]
    # The nearest earlier person, or item, that is just the same; or -1.
    twin: cython.longlong[::1]
    copy_of: cython.longlong[::1]
    most_served: cython.Py_ssize_t
    people: cython.Py_ssize_t
    items: cython.Py_ssize_t
    margin: cython.double
    ranking: cython.longlong[:, ::1]
    prices: cython.double[::1]
    # From each depth on: each person's value for the items, their prices, and how many are wanted.
    ahead: cython.double[:, ::1]
    supply: cython.double[::1]
    wanted: cython.longlong[::1]

    # At each depth: what everyone has and must end with, and the bundle that last grew.
    own: cython.double[:, ::1]
    need: cython.double[:, ::1]
    bundle: cython.double[:, ::1]
    forgiven: cython.double[:, ::1]
    bound: cython.double[::1]
    level: cython.double[::1]
    low: cython.double[::1]
    high: cython.double[::1]
    spare_people: cython.double[::1]

    worth: cython.double[::1]
    served: cython.Py_ssize_t
    cutoff: cython.double
    work: cython.longlong

    def __init__(
        self, values: Any, rates: Any, blur: Any, twin: Any, copy_of: Any, most_served: int
    ) -> None:
        items, people = values.shape
        self.values, self.rates, self.blur = values, rates, blur
        self.twin, self.copy_of, self.most_served = twin, copy_of, most_served
        self.items, self.people = items, people
        self.margin = 1 + (items + 4 * people + 8) * 2.0**-51
        priced = values * rates
        prices = priced.max(axis=1)
        self.prices = prices
        self.ranking = np.argsort(-priced, axis=1, kind="stable").astype(np.longlong)
        self.ahead = np.vstack([values[::-1].cumsum(axis=0)[::-1], np.zeros(people)])
        self.supply = np.append(prices[::-1].cumsum()[::-1], 0.0)
        self.wanted = np.append(values.any(axis=1)[::-1].cumsum()[::-1], 0).astype(np.longlong)
        self.own, self.need, self.bundle, self.forgiven = np.zeros((4, items + 1, people))
        self.bound, self.level = np.zeros((2, items + 1))
        self.low, self.high, self.spare_people = np.zeros((3, people))

    def search(
        self,
        envy: cython.int,
        needs: Any,
        worth: Any,
        to_beat: tuple[int, float],
        offer: Callable[[list[int]], tuple[int, float] | None],
        spend: Callable[[int], bool],
    ) -> bool:
        """Offer each allocation that may keep to `envy` and `needs`, and beat `to_beat`.

        `to_beat` is a number served and a product to reach, and `offer` returns the next such pair,
        or None to stop. Returns whether the search ran to its end.
        """
        self.worth, self.work = worth, 0
        self.served, self.cutoff = to_beat
        np.asarray(self.need)[0] = needs
        tried: cython.longlong[::1] = np.zeros(self.items + 1, dtype=np.longlong)
        owners: cython.longlong[::1] = np.zeros(self.items, dtype=np.longlong)
        # The depth after each person last took an item, and what that was before each item.
        latest: cython.longlong[::1] = np.zeros(self.people, dtype=np.longlong)
        earlier: cython.longlong[::1] = np.zeros(self.items, dtype=np.longlong)
        depth: cython.Py_ssize_t = 0 if self._promising(0) else -1
        taker: cython.Py_ssize_t
        loss: cython.double
        while depth >= 0:
            if self.work > 50_000:
                if not spend(self.work):
                    return False
                self.work = 0
            if depth == self.items:
                answer = offer(np.asarray(owners).tolist())
                if answer is None:
                    return False
                self.served, self.cutoff = answer
                self.work += 20_000 + self.items * self.people
            elif tried[depth] < self.people:
                taker = self.ranking[depth, tried[depth]]
                tried[depth] += 1
                self.work += 2
                # The bound is concave in the total, so a loss costs at least its first-order part.
                loss = self.prices[depth] - self.rates[taker] * self.values[depth, taker]
                if self.bound[depth] < self.cutoff * (1 + 0.99 * loss / self.level[depth]) or (
                    not envy and tried[depth] > 1 and not self.values[depth, taker]
                ):
                    tried[depth] = self.people
                elif (
                    (self.twin[taker] < 0 or latest[self.twin[taker]])
                    and (self.copy_of[depth] < 0 or owners[self.copy_of[depth]] <= taker)
                    and self._give(depth, taker, latest[taker], envy)
                    and self._promising(depth + 1)
                ):
                    owners[depth], earlier[depth] = taker, latest[taker]
                    depth += 1
                    latest[taker], tried[depth] = depth, 0
                continue
            depth -= 1
            if depth >= 0:
                latest[owners[depth]] = earlier[depth]
        spend(self.work)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _give(
        self,
        item: cython.Py_ssize_t,
        taker: cython.Py_ssize_t,
        before: cython.Py_ssize_t,
        envy: cython.int,
    ) -> cython.bint:
        """Fill in the next depth. False if someone can no longer get what she needs."""
        after: cython.Py_ssize_t = item + 1
        person: cython.Py_ssize_t
        value: cython.double
        forgiven: cython.double
        need: cython.double
        self.work += 3 + self.people
        for person in range(self.people):
            value, need = self.values[item, person], self.need[item, person]
            self.own[after, person] = self.own[item, person] + (value if person == taker else 0.0)
            if envy:
                forgiven = self.forgiven[before, person]
                if envy == 1:
                    forgiven = max(forgiven, value)
                elif envy == 2:
                    forgiven = min(forgiven, value) if before else value
                else:
                    forgiven = 0.0
                self.forgiven[after, person] = forgiven
                self.bundle[after, person] = value = self.bundle[before, person] + value
                need = max(need, value - forgiven - self.blur[person])
            self.need[after, person] = need
            if need > self.own[after, person] + self.ahead[after, person]:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _promising(self, depth: cython.Py_ssize_t) -> cython.bint:
        """Whether some completion might meet every need and beat the cutoff."""
        person: cython.Py_ssize_t
        sure: cython.Py_ssize_t = 0
        hopeful: cython.Py_ssize_t = 0
        lacking: cython.Py_ssize_t = 0
        total: cython.double = self.supply[depth]
        demand: cython.double = 0.0
        own: cython.double
        least: cython.double
        self.work += 5 + 2 * self.people
        self.bound[depth] = self.level[depth] = HUGE
        for person in range(self.people):
            own = self.own[depth, person]
            least = max(own, self.need[depth, person])
            lacking += 1 if least > own else 0
            sure += 1 if least > 0 else 0
            hopeful += 1 if least <= 0 and self.ahead[depth, person] > 0 else 0
            total += self.rates[person] * own
            self.low[person] = self.rates[person] * least
            self.high[person] = self.rates[person] * (own + self.ahead[depth, person])
            demand += self.low[person]
        total *= self.margin
        if lacking > self.wanted[depth] or demand > total:
            return False
        more: cython.Py_ssize_t = min(
            hopeful, self.wanted[depth] - lacking, self.most_served - sure
        )
        if more < 0 or sure + more != self.served:
            return more >= 0 and sure + more > self.served
        if 0 < more < hopeful:
            return self._bound_with_choice(depth, total, more, lacking) >= self.cutoff
        self.bound[depth] = self._spread(depth, total, more > 0)
        return self.bound[depth] >= self.cutoff

    @cython.cfunc
    @cython.exceptval(check=False)
    def _spread(
        self, depth: cython.Py_ssize_t, total: cython.double, with_hopefuls: cython.bint
    ) -> cython.double:
        """The greatest product of amounts between `low` and `high` that add up to `total`."""
        person: cython.Py_ssize_t
        free: cython.Py_ssize_t = 0
        product: cython.double = self.margin
        level: cython.double = HUGE
        over: cython.double
        under: cython.double
        amount: cython.double
        for person in range(self.people):
            if self.high[person] and (with_hopefuls or self.low[person]):
                product = max(product * self.worth[person], TINY)
                free += 1
            else:
                self.high[person] = 0.0
        # Level out, then fix whichever side breaks its limits by more, until none does.
        while free:
            level, over, under = total / free, 0.0, 0.0
            self.work += 2 * self.people
            for person in range(self.people):
                if self.high[person]:
                    over += max(level - self.high[person], 0.0)
                    under += max(self.low[person] - level, 0.0)
            if not (over or under):
                self.level[depth] = max(level, TINY)
                break
            for person in range(self.people):
                amount = self.low[person] if under >= over else self.high[person]
                if self.high[person] and (amount > level if under >= over else amount < level):
                    product = max(product * amount, TINY)
                    total -= amount
                    self.high[person] = 0.0
                    free -= 1
        for _ in range(free):
            product = max(product * level, TINY)
        return product

    @cython.cfunc
    @cython.exceptval(check=False)
    def _bound_with_choice(
        self,
        depth: cython.Py_ssize_t,
        total: cython.double,
        more: cython.Py_ssize_t,
        lacking: cython.Py_ssize_t,
    ) -> cython.double:
        """A bound where only `more` of the people who still have nothing can be served."""
        person: cython.Py_ssize_t
        item: cython.Py_ssize_t
        best: cython.Py_ssize_t
        product: cython.double = self.margin
        most: cython.double
        if not lacking and more == self.wanted[depth]:
            # Every wanted item must go to a different one of them.
            for person in range(self.people):
                if self.low[person]:
                    product = max(product * self.low[person] * self.worth[person], TINY)
            for item in range(depth, depth + more):
                most = 0.0
                for person in range(self.people):
                    if not self.low[person]:
                        most = max(
                            most,
                            self.values[item, person] * self.rates[person] * self.worth[person],
                        )
                product = max(product * most, TINY)
            self.work += more * self.people
            return product
        for person in range(self.people):
            self.spare_people[person] = (
                0.0 if self.low[person] else self.high[person] * self.worth[person]
            )
        product = self._spread(depth, total, False)
        self.level[depth] = HUGE
        for _ in range(more):
            best = 0
            for person in range(self.people):
                best = person if self.spare_people[person] > self.spare_people[best] else best
            product = max(product * self.spare_people[best], TINY)
            self.spare_people[best] = 0.0
        self.work += more * self.people
        return product
