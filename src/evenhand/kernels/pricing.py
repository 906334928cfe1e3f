"""The Lagrangian bound at a node, from the multipliers that the simplex proposes.

It is in floating point, with a margin on the safe side. docs/proofs.md has the argument.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

from evenhand.kernels.logarithm import ln

# The levels of envy, as in `envy_level`.
EF1 = cython.declare(cython.int, 2)
EFX = cython.declare(cython.int, 4)
NO_ENVY = cython.declare(cython.int, 5)

HUGE = cython.declare(cython.double, 1e300)


@cython.final
@cython.cclass
class Pricer:
    """The arguments are `Brancher`'s. After `price`, an option loses its score's distance from its
    item's best, and no allocation that reaches the cutoff loses more than `gap` in all."""

    values: cython.double[:, ::1]
    people: cython.Py_ssize_t
    items: cython.Py_ssize_t
    envy: cython.int
    served: cython.Py_ssize_t
    maximising: cython.bint
    claims: cython.double[::1]
    needs: cython.double[::1]
    offsets: cython.double[::1]
    rounding_errors: cython.double[::1]
    margin: cython.double
    work = cython.declare(cython.longlong, visibility="public")

    # From the node.
    node: Any
    lows: cython.double[::1]
    highs: cython.double[::1]
    open_items: cython.int[::1]
    most_removable: cython.double[:, ::1]

    # From the relaxation; see that module for its rows and options.
    allowed: cython.uchar[::1]
    bounds: cython.double[::1]
    multipliers: cython.double[::1]
    scales: cython.double[::1]
    gains: cython.double[::1]
    grid: cython.double[::1]
    group_starts: cython.int[::1]
    value_rows: cython.Py_ssize_t
    count_rows: cython.Py_ssize_t
    envy_rows: cython.Py_ssize_t

    # What a unit of each person's value earns, and what each envy costs: by holder, then viewer.
    rates: cython.double[::1]
    envy_prices: cython.double[:, ::1]
    enviers: cython.int[:, ::1]
    envier_count: cython.int[::1]
    scores = cython.declare(cython.double[::1], visibility="readonly")
    best_scores = cython.declare(cython.double[::1], visibility="readonly")
    gap = cython.declare(cython.double, visibility="readonly")
    # For the caller to fill in, before `reaches`.
    own = cython.declare(cython.double[::1], visibility="readonly")
    # How far each person's best in her range is below her best at any value.
    shortfalls: cython.double[::1]
    # The sum of the sizes of the bound's terms, which the margin is a part of.
    magnitude: cython.double

    def __init__(
        self,
        values: Any,
        by_person: Any,
        rules: tuple[int, int, bool, bool],
        margin: float,
        relaxation: Any,
        node: Any,
    ) -> None:
        self.values, self.margin, self.node, self.work = values, margin, node, 0
        self.items, self.people = self.values.shape[0], self.values.shape[1]
        self.claims, self.needs, self.offsets = by_person.claims, by_person.needs, by_person.offsets
        self.rounding_errors, self.scales = by_person.rounding_errors, by_person.typical
        self.envy, self.served, _, self.maximising = rules
        self.lows, self.highs, self.open_items = node.lows, node.highs, node.open_items
        self.most_removable = node.most_removable
        self.allowed, self.group_starts = relaxation.allowed, relaxation.group_starts
        self.bounds, self.multipliers = relaxation.bounds, relaxation.multipliers
        self.gains, self.grid = relaxation.gains, relaxation.grid
        self.value_rows, self.count_rows = relaxation.value_rows, relaxation.count_rows
        self.envy_rows = relaxation.envy_rows
        self.rates, self.shortfalls, self.own = [np.empty(self.people) for _ in range(3)]
        self.envy_prices = np.empty((self.people, self.people))
        self.enviers = np.empty((self.people, self.people), dtype=np.intc)
        self.envier_count = np.empty(self.people, dtype=np.intc)
        self.scores, self.best_scores = np.empty(self.items * self.people), np.empty(self.items)

    def set_bounds(self) -> None:
        """Tell the simplex each value's range, and how much envy each pair is allowed."""
        viewer: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        option: cython.Py_ssize_t
        row: cython.Py_ssize_t = self.envy_rows
        if self.envy_rows >= 0:
            for viewer in range(self.people):
                for holder in range(self.people):
                    if holder != viewer:
                        self.bounds[row] = -self._envy_allowed(holder, viewer) / self.scales[viewer]
                        row += 1
        first: cython.Py_ssize_t
        last: cython.Py_ssize_t
        low: cython.double
        for viewer in range(self.people):
            first = self.group_starts[self.items + viewer]
            last = self.group_starts[self.items + viewer + 1] - 1
            low = self.lows[viewer]
            # Points just outside the range stay, so that the grid still spans it.
            while first < last and self.grid[first + 1] <= low:
                first += 1
            while last > first and self.grid[last - 1] >= self.highs[viewer]:
                last -= 1
            for option in range(
                self.group_starts[self.items + viewer], self.group_starts[self.items + viewer + 1]
            ):
                if self.allowed[option] and not first <= option <= last:
                    self.node.forbid(option)
        self.work += (self.allowed.shape[0] - self.items * self.people) // 2

    def price(self, cutoff: cython.double) -> bool:
        """Whether the bound reaches the cutoff. If so, forbid what would lose more than the gap."""
        self.magnitude = 0.0
        bound: cython.double = self._price_constraints() + self._price_items()
        person: cython.Py_ssize_t
        if self.maximising or self.served:
            for person in range(self.people):
                bound += self._price_person(person)
        if self.maximising:
            bound -= cutoff
            self.magnitude += abs(cutoff)
        gap: cython.double = bound + self.margin * self.magnitude
        if gap < 0:
            return False
        self.gap = gap
        self._forbid_losses_above(gap)
        if self.value_rows >= 0:
            for person in range(self.people):
                self._narrow_range(person, gap)
        return True

    def reaches(self, cutoff: cython.double) -> bool:
        """Whether the values in `own` may have that much welfare."""
        person: cython.Py_ssize_t
        surplus: cython.double = -cutoff
        size: cython.double = abs(cutoff)
        gain: cython.double
        for person in range(self.people):
            if self.own[person]:
                gain = self.claims[person] * ln(self.own[person])
                surplus += gain + self.offsets[person]
                size += gain + abs(self.offsets[person]) + self.claims[person]
        self.work += 20 * self.people
        return surplus + self.margin * size >= 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _envy_allowed(self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t) -> cython.double:
        out: cython.double = self.most_removable[holder, viewer] + self.rounding_errors[viewer]
        return out * self.claims[viewer] / self.claims[holder]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _price_constraints(self) -> cython.double:
        """Set each person's rate and the prices of envy. Returns the bound's constant part."""
        viewer: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        row: cython.Py_ssize_t = self.envy_rows
        price: cython.double
        credit: cython.double = 0.0
        debit: cython.double = 0.0
        for holder in range(self.people):
            self.envier_count[holder] = 0
        for viewer in range(self.people):
            debit += self.multipliers[viewer] / self.scales[viewer] * self.needs[viewer]
            self.rates[viewer] = self._value_rate(viewer)
            if self.envy_rows < 0:
                continue
            for holder in range(self.people):
                if holder == viewer:
                    continue
                price = self.multipliers[row] / self.scales[viewer]
                row += 1
                if price:
                    self.rates[viewer] += price
                    credit += price * self._envy_allowed(holder, viewer)
                    price *= self.claims[viewer] / self.claims[holder]
                    self.envy_prices[holder, viewer] = price
                    self.enviers[holder, self.envier_count[holder]] = viewer
                    self.envier_count[holder] += 1
        if self.served:
            debit += self.multipliers[self.count_rows + self.people] * self.served
        self.magnitude += credit + debit
        return credit - debit

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _value_rate(self, person: cython.Py_ssize_t) -> cython.double:
        if self.value_rows < 0:
            return 0.0
        return self.multipliers[self.value_rows + person] / self.scales[person]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _price_items(self) -> cython.double:
        """Score each allowed option. Returns the sum of each item's best score."""
        item: cython.Py_ssize_t
        taker: cython.Py_ssize_t
        index: cython.Py_ssize_t
        option: cython.Py_ssize_t
        total: cython.double = 0.0
        value: cython.double
        credit: cython.double
        debit: cython.double
        best: cython.double
        largest: cython.double
        for item in range(self.items):
            best, largest = -HUGE, 0.0
            for taker in range(self.people):
                option = item * self.people + taker
                if not self.allowed[option]:
                    continue
                value, debit = self.values[item, taker], 0.0
                self.work += 6
                credit = self.rates[taker] * value
                if self.multipliers[taker]:
                    value = min(value, self.needs[taker])
                    credit += self.multipliers[taker] / self.scales[taker] * value
                if self.served and self.values[item, taker]:
                    credit += self.multipliers[self.count_rows + taker]
                for index in range(self.envier_count[taker]):
                    debit += (
                        self.envy_prices[taker, self.enviers[taker, index]]
                        * self.values[item, self.enviers[taker, index]]
                    )
                self.scores[option] = credit - debit + self.gains[option]
                best = max(best, self.scores[option])
                largest = max(largest, credit + debit + abs(self.gains[option]))
            self.best_scores[item] = best
            total += best
            self.magnitude += largest
        self.work += self.items * self.people // 2
        return total

    @cython.cfunc
    @cython.exceptval(check=False)
    def _price_person(self, person: cython.Py_ssize_t) -> cython.double:
        """The most that her welfare can exceed the price of her value, over the value's range."""
        low: cython.double = self.lows[person]
        high: cython.double = self.highs[person]
        self.shortfalls[person] = HUGE
        if high < 1:
            return 0.0
        best: cython.double = 0.0
        if self.served:
            best = self.multipliers[self.count_rows + self.people]
            self.magnitude += best + self.multipliers[self.count_rows + person]
            best -= self.multipliers[self.count_rows + person]
        if self.value_rows >= 0:
            claim: cython.double = self.claims[person]
            rate: cython.double = self._value_rate(person)
            ideal: cython.double = claim / rate if rate * HUGE > claim else HUGE
            value: cython.double = min(max(ideal, low, 1.0), high)
            # The function is concave, so the best whole number is next to the best number.
            whole: cython.double = _ceiling(value) if value < 1e6 else value
            gain: cython.double = claim * ln(whole) - rate * whole
            if whole != value:
                gain = max(gain, claim * ln(whole - 1) - rate * (whole - 1))
            best += gain + self.offsets[person]
            self.magnitude += abs(gain) + 2 * rate * whole + abs(self.offsets[person]) + claim
            if low and ideal < HUGE:
                self.shortfalls[person] = claim * (ln(ideal) - 1) - gain
            self.work += 60
        return best if low else max(best, 0.0)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _narrow_range(self, person: cython.Py_ssize_t, gap: cython.double) -> cython.void:
        """At x times her ideal value she loses claim * (x - 1 - ln x), and that fits the gap."""
        if self.shortfalls[person] == HUGE:
            return
        room: cython.double = (gap + self.shortfalls[person]) / self.claims[person] + 1e-9
        if not 0 < room < 10:
            return
        ideal: cython.double = self.claims[person] / self._value_rate(person)
        # x - 1 - ln x is at least (1 - x)² / 2 below 1, and (x - 1)² / 2x above it.
        low: cython.double = ideal * (1 - _root(2 * room))
        high: cython.double = ideal * (1 + room + _root(room * (room + 2)))
        self.lows[person] = max(self.lows[person], low)
        self.highs[person] = min(self.highs[person], _ceiling(min(high, 1e18)))

    @cython.cfunc
    def _forbid_losses_above(self, gap: cython.double) -> cython.void:
        index: cython.Py_ssize_t
        item: cython.Py_ssize_t
        taker: cython.Py_ssize_t
        envier: cython.Py_ssize_t
        viewer: cython.Py_ssize_t
        loss: cython.double
        less: cython.double
        for index in range(self.node.open_count):
            item = self.open_items[index]
            for taker in range(self.people):
                if not self.allowed[item * self.people + taker]:
                    continue
                loss = self.best_scores[item] - self.scores[item * self.people + taker]
                # Under EFX, a cheaper item in the bundle also lowers the envy that is allowed.
                if EF1 < self.envy < NO_ENVY:
                    for envier in range(self.envier_count[taker]):
                        viewer = self.enviers[taker, envier]
                        less = self.most_removable[taker, viewer] - self.values[item, viewer]
                        if less > 0 and (self.envy == EFX or self.values[item, viewer]):
                            loss += self.envy_prices[taker, viewer] * less
                if loss > gap:
                    self.node.forbid(item * self.people + taker)
            self.work += self.people


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _ceiling(number: cython.double) -> cython.double:
    """Of a number from 0 to 1e18."""
    whole: cython.double = cython.cast(cython.longlong, number)
    return whole + 1 if whole < number else whole


@cython.cfunc
@cython.exceptval(check=False)
def _root(number: cython.double) -> cython.double:
    """A little more than the square root: Newton's steps come down to it from above."""
    root: cython.double = 16.0
    while root * root > 16 * number:
        root /= 4
    for _ in range(4):
        root = (root + number / root) / 2
    return root * 1.001
