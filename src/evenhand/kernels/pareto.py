"""The audit's search for an allocation in which nobody is worse off and the total is higher.

The simplex proposes a price for each need. Those are rounded to whole numbers, and only a sum of
whole numbers rules anything out; docs/proofs.md has the argument.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

from evenhand.kernels.simplex import ChoiceProgram

WORK_OF_A_CHECK = cython.declare(cython.longlong, 4_000)
STEPS_FOR_A_BUNDLE = cython.declare(cython.longlong, 600)
# Prices are scaled so that no sum of priced values passes this.
LARGEST_SUM = cython.declare(cython.double, 2.0**61)
NO_OFFER = cython.declare(cython.longlong, -(1 << 62))


@cython.final
@cython.cclass
class TradeSearch:
    """`values[holder, item]` count towards `needs[holder]`, and `totals` towards one more need.

    Each item goes to one of its `takers`, and each such pair is an option, numbered item by item.
    If there are `payments`, the last holder is the estate's purse, and it pays each other holder
    from her least to her most. Items of the same `kind` are interchangeable.

    `limits` is a list of starts by option, and from each start the limits that the option uses and
    its weights in them; and then the most that the weights may add up to in each limit.

    With no money, a need also takes a certain number of items, or allows a certain number of
    chores, and that is a row of its own. It is what stops the relaxation from passing round slivers
    of items that are all worth much the same. Values are all 0 or more, or all 0 or less.
    """

    program: object
    holders: cython.Py_ssize_t
    items: cython.Py_ssize_t
    # The rows are each holder's need, the total, with `counting` how many items each holder needs,
    # and the limits. A limit is a need with its signs turned.
    rows: cython.Py_ssize_t
    counting: cython.bint
    first_count: cython.Py_ssize_t
    # 1 for goods, and -1 for chores.
    sign: cython.longlong
    first_limit: cython.Py_ssize_t
    limit_starts: cython.int[::1]
    limit_of: cython.int[::1]
    weight_of: cython.longlong[::1]
    room: cython.longlong[::1]
    needs: cython.longlong[::1]
    bounds: cython.double[::1]
    # Each holder's options, dearest first, and then -1.
    dearest_first: cython.int[:, ::1]
    least_paid: cython.longlong[::1]
    most_paid: cython.longlong[::1]
    kinds: cython.int[::1]
    # An option gives an item to a holder.
    starts: cython.int[::1]
    item_of: cython.int[::1]
    holder_of: cython.int[::1]
    value_of: cython.longlong[::1]
    total_of: cython.longlong[::1]
    allowed: cython.uchar[::1]
    choices: cython.int[::1]
    amounts: cython.double[::1]
    multipliers: cython.double[::1]
    # For each need: what the simplex divides its row by, and the most that the row can add up to.
    scales: cython.double[::1]
    masses: cython.double[::1]
    prices: cython.longlong[::1]
    best_offer: cython.longlong[::1]
    # At each depth, the option tried and how many were forbidden before it.
    depth: cython.Py_ssize_t
    tried: cython.int[::1]
    marks: cython.int[::1]
    forbidden: cython.int[::1]
    forbidden_count: cython.Py_ssize_t
    work: cython.longlong
    by_holder: cython.bint
    # For each holder, the least that completing her bundle loses; and the search for that, over
    # a pile of her open items.
    least_losses: cython.longlong[::1]
    pile_values: cython.longlong[::1]
    pile_losses: cython.longlong[::1]
    pile_from_here: cython.longlong[::1]
    least_loss: cython.longlong
    steps_left: cython.longlong

    def __init__(
        self,
        values: cython.longlong[:, ::1],
        totals: cython.longlong[:, ::1],
        takers: cython.uchar[:, ::1],
        needs: cython.longlong[::1],
        payments: tuple[Any, Any],
        limits: tuple[Any, Any, Any, Any],
        kinds: cython.int[::1],
        by_holder: bool,
    ) -> None:
        """It branches on the dearest items first or, `by_holder`, on one bundle after another."""
        most: cython.longlong[::1]
        self.limit_starts, self.limit_of, self.weight_of, most = limits
        self.least_paid, self.most_paid = payments
        self.kinds, self.by_holder = kinds, by_holder
        self.counting = not self.least_paid.shape[0]
        self.sign = -1 if np.any(np.less(totals, 0)) else 1
        self.holders, self.items = values.shape[0], values.shape[1]
        self.first_count = self.first_limit = self.holders + 1
        if self.counting:
            self.first_limit += self.holders
        self.rows = self.first_limit + most.shape[0]
        self._make_arrays(np.count_nonzero(takers) + 2 * self.least_paid.shape[0] + 2)
        self.depth = self.forbidden_count = self.work = 0
        item: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        row: cython.Py_ssize_t
        entry: cython.Py_ssize_t
        option: cython.Py_ssize_t = 0
        for item in range(self.items):
            for holder in range(self.holders):
                if takers[holder, item]:
                    self.item_of[option], self.holder_of[option] = item, holder
                    self.value_of[option] = values[holder, item]
                    self.total_of[option] = totals[holder, item]
                    self.masses[holder] += abs(values[holder, item])
                    self.masses[self.holders] += abs(totals[holder, item])
                    self.choices[item] += 1
                    option += 1
            self.starts[item + 1] = option
        for row in range(self.holders + 1):
            self.needs[row] = needs[row]
        for row in range(self.first_count, self.first_limit):
            self.masses[row] = 2 * self.items
        for row in range(most.shape[0]):
            self.needs[self.first_limit + row] = -most[row]
        for entry in range(self.limit_of.shape[0]):
            self.masses[self.first_limit + self.limit_of[entry]] += self.weight_of[entry]
        for row in range(self.rows):
            self.scales[row] = max(abs(self.needs[row]), 1.0)
            self.masses[row] += self.scales[row]
        if self.counting:
            for holder in range(self.holders):
                self._sort_options(holder)
        for holder in range(self.least_paid.shape[0]):
            self.scales[holder] = self.scales[self.holders] / self.holders
            self.scales[self.holders - 1] = self.scales[holder]
            reach: cython.double = max(abs(self.least_paid[holder]), abs(self.most_paid[holder]))
            self.masses[holder] += reach
            self.masses[self.holders - 1] += reach
        self._relax()

    @cython.cfunc
    def _make_arrays(self, options: cython.Py_ssize_t) -> cython.void:
        """`options` counts those that only the relaxation has too."""
        self.starts = np.zeros(self.items + self.holders + 2, dtype=np.intc)
        self.choices = np.zeros(self.items, dtype=np.intc)
        self.best_offer = np.zeros(self.items, dtype=np.longlong)
        self.dearest_first = np.empty((self.holders, self.items + 1), dtype=np.intc)
        self.item_of = np.zeros(options, dtype=np.intc)
        self.holder_of = np.zeros(options, dtype=np.intc)
        self.value_of = np.zeros(options, dtype=np.longlong)
        self.total_of = np.zeros(options, dtype=np.longlong)
        self.allowed = np.ones(options, dtype=np.uint8)
        self.amounts = np.zeros(options)
        self.tried = np.zeros(options, dtype=np.intc)
        self.marks = np.zeros(options, dtype=np.intc)
        self.forbidden = np.zeros(options, dtype=np.intc)
        self.needs = np.zeros(self.rows, dtype=np.longlong)
        self.prices = np.zeros(self.rows, dtype=np.longlong)
        self.room = np.zeros(self.rows - self.first_limit, dtype=np.longlong)
        self.bounds, self.multipliers = np.zeros(self.rows), np.zeros(self.rows)
        self.scales, self.masses = np.zeros(self.rows), np.zeros(self.rows)
        self.least_losses = np.zeros(self.holders, dtype=np.longlong)
        self.pile_values = np.zeros(self.items + 1, dtype=np.longlong)
        self.pile_losses = np.zeros(self.items + 1, dtype=np.longlong)
        self.pile_from_here = np.zeros(self.items + 1, dtype=np.longlong)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _sort_options(self, holder: cython.Py_ssize_t) -> cython.void:
        option: cython.Py_ssize_t
        place: cython.Py_ssize_t
        count: cython.Py_ssize_t = 0
        for option in range(self.starts[self.items]):
            if self.holder_of[option] == holder:
                place = count
                while place and (
                    abs(self.value_of[self.dearest_first[holder, place - 1]])
                    < abs(self.value_of[option])
                ):
                    self.dearest_first[holder, place] = self.dearest_first[holder, place - 1]
                    place -= 1
                self.dearest_first[holder, place] = option
                self.work += 1 + (count - place) // 2
                count += 1
        self.dearest_first[holder, count] = -1

    @cython.cfunc
    def _relax(self) -> cython.void:
        """The program that may split items, and leaves everyone as much to spare as it can."""
        gains: cython.double[::1] = np.zeros(self.allowed.shape[0])
        option_starts: cython.int[::1] = np.zeros(gains.shape[0] + 1, dtype=np.intc)
        size: cython.Py_ssize_t = 3 * gains.shape[0] + 2 * self.holders + self.limit_of.shape[0]
        entry_rows: cython.int[::1] = np.empty(size, dtype=np.intc)
        entries: cython.double[::1] = np.empty(size)
        group: cython.Py_ssize_t = self.items
        options: cython.Py_ssize_t = self.starts[group]
        purse: cython.Py_ssize_t = self.holders - 1
        option: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        paid: cython.longlong
        to_spare: cython.double
        entry: cython.Py_ssize_t
        row: cython.Py_ssize_t
        end: cython.Py_ssize_t = 0
        for option in range(options):
            holder = self.holder_of[option]
            entry_rows[end], entries[end] = holder, self.value_of[option] / self.scales[holder]
            entry_rows[end + 1] = self.holders
            entries[end + 1] = self.total_of[option] / self.scales[self.holders]
            end += 2
            if self.counting:
                entry_rows[end], entries[end] = self.first_count + holder, self.sign
                end += 1
            for entry in range(self.limit_starts[option], self.limit_starts[option + 1]):
                row = self.first_limit + self.limit_of[entry]
                entry_rows[end], entries[end] = row, -self.weight_of[entry] / self.scales[row]
                end += 1
            option_starts[option + 1] = end
        for holder in range(self.least_paid.shape[0]):
            for paid in (self.least_paid[holder], self.most_paid[holder]):
                entry_rows[end], entry_rows[end + 1] = holder, purse
                entries[end] = paid / self.scales[holder]
                entries[end + 1] = -paid / self.scales[purse]
                end += 2
                options += 1
                option_starts[options] = end
            group += 1
            self.starts[group] = options
        for to_spare in (-1.0, 1.0):
            gains[options] = to_spare
            for holder in range(self.holders + 1):
                if self.needs[holder] > 0 or (self.needs[holder] and self.counting):
                    entry_rows[end], entries[end] = holder, -to_spare
                    end += 1
            options += 1
            option_starts[options] = end
        self.starts[group + 1] = options
        for row in range(self.rows):
            self.bounds[row] = self.needs[row] / self.scales[row]
        structure: Any = (self.starts[: group + 2], option_starts, entry_rows, entries)
        self.program = ChoiceProgram(
            structure, gains, self.allowed, self.bounds, self.multipliers, self.amounts
        )

    def run(self, accept: Callable[[list[int]], bool], spend: Callable[[int], bool]) -> bool | None:
        """Offer `accept` the holders in each allocation that may meet every need.

        Returns whether one was accepted, or None if `spend` paused the search.
        """
        program: Any = self.program
        option: cython.Py_ssize_t
        other: cython.Py_ssize_t
        while True:
            if self.work + program.work > 50_000:
                more = spend(self.work + program.work)
                self.work = program.work = 0
                if not more:
                    return None
            option = -1
            if (
                self._keeps_limits()
                and (not self.counting or self._count_items())
                and self._survives_pricing(program)
            ):
                option = self._next_for_a_bundle() if self.by_holder else self._dearest_open(True)
                if option < 0:
                    self.work += WORK_OF_A_CHECK
                    if accept(self._likeliest_holders()):
                        return True
                    option = self._dearest_open(False)
            if option >= 0:
                self.tried[self.depth], self.marks[self.depth] = option, self.forbidden_count
                self.depth += 1
                program.save()
                for other in range(
                    self.starts[self.item_of[option]], self.starts[self.item_of[option] + 1]
                ):
                    if other != option and self.allowed[other]:
                        self._forbid(other)
                continue
            if not self.depth:
                spend(self.work + program.work)
                return False
            self.depth -= 1
            program.restore()
            while self.forbidden_count > self.marks[self.depth]:
                self.forbidden_count -= 1
                self.allowed[self.forbidden[self.forbidden_count]] = 1
                self.choices[self.item_of[self.forbidden[self.forbidden_count]]] += 1
            self._forbid_with_copies(self.tried[self.depth])

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _forbid(self, option: cython.Py_ssize_t) -> cython.void:
        self.allowed[option], self.forbidden[self.forbidden_count] = 0, option
        self.forbidden_count += 1
        self.choices[self.item_of[option]] -= 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _forbid_with_copies(self, option: cython.Py_ssize_t) -> cython.void:
        """Giving her a copy that has the same choices left would only repeat what was tried."""
        item: cython.Py_ssize_t = self.item_of[option]
        first: cython.Py_ssize_t = self.starts[item]
        copy: cython.Py_ssize_t
        index: cython.Py_ssize_t
        for copy in range(self.items):
            if copy != item and self.kinds[copy] == self.kinds[item]:
                for index in range(self.starts[item + 1] - first):
                    if self.allowed[first + index] != self.allowed[self.starts[copy] + index]:
                        break
                else:
                    self._forbid(self.starts[copy] + option - first)
        self._forbid(option)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _offer(self, option: cython.Py_ssize_t) -> cython.longlong:
        holder: cython.Py_ssize_t = self.holder_of[option]
        entry: cython.Py_ssize_t
        offer: cython.longlong = (
            self.prices[holder] * self.value_of[option]
            + self.prices[self.holders] * self.total_of[option]
        )
        if self.counting:
            offer += self.prices[self.first_count + holder] * self.sign
        for entry in range(self.limit_starts[option], self.limit_starts[option + 1]):
            offer -= self.prices[self.first_limit + self.limit_of[entry]] * self.weight_of[entry]
        return offer

    @cython.cfunc
    @cython.exceptval(check=False)
    def _keeps_limits(self) -> cython.bint:
        """Whether what is settled does. An option that no longer fits beside it is forbidden."""
        limit: cython.Py_ssize_t
        option: cython.Py_ssize_t
        entry: cython.Py_ssize_t
        if not self.room.shape[0]:
            return True
        self.work += self.starts[self.items] + self.limit_of.shape[0]
        for limit in range(self.room.shape[0]):
            self.room[limit] = -self.needs[self.first_limit + limit]
        for option in range(self.starts[self.items]):
            if self.allowed[option] and self.choices[self.item_of[option]] == 1:
                for entry in range(self.limit_starts[option], self.limit_starts[option + 1]):
                    self.room[self.limit_of[entry]] -= self.weight_of[entry]
                    if self.room[self.limit_of[entry]] < 0:
                        return False
        for option in range(self.starts[self.items]):
            if self.allowed[option] and self.choices[self.item_of[option]] > 1:
                for entry in range(self.limit_starts[option], self.limit_starts[option + 1]):
                    if self.weight_of[entry] > self.room[self.limit_of[entry]]:
                        self._forbid(option)
                        break
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _count_items(self) -> cython.bint:
        """The fewest items that meet each need: hers, then her dearest. False if none do.

        Of chores it is the most that she can bear: hers, then her cheapest.
        """
        holder: cython.Py_ssize_t
        place: cython.Py_ssize_t
        option: cython.Py_ssize_t
        count: cython.Py_ssize_t
        size: cython.Py_ssize_t
        lacking: cython.longlong
        for holder in range(self.holders):
            count, size, lacking = 0, 0, self.needs[holder]
            for place in range(self.items):
                option = self.dearest_first[holder, place]
                if option < 0:
                    break
                if self.allowed[option] and self.choices[self.item_of[option]] == 1:
                    count, lacking = count + 1, lacking - self.value_of[option]
                elif self.allowed[option]:
                    self.pile_values[size] = self.value_of[option]
                    size += 1
            if self.sign > 0:
                for place in range(size):
                    if lacking <= 0:
                        break
                    count, lacking = count + 1, lacking - self.pile_values[place]
            else:
                while size and lacking <= self.pile_values[size - 1]:
                    size -= 1
                    count, lacking = count + 1, lacking - self.pile_values[size]
            if lacking > 0:
                return False
            self.needs[self.first_count + holder] = count * self.sign
            self.bounds[self.first_count + holder] = count * self.sign
        self.work += self.starts[self.items]
        return True

    @cython.cfunc
    def _survives_pricing(self, program: Any) -> cython.bint:
        """Whether the items, each at its best offer, can pay for the needs.

        An option that alone would lose more than is to spare is forbidden.
        """
        row: cython.Py_ssize_t
        item: cython.Py_ssize_t
        option: cython.Py_ssize_t
        size: cython.double = 1e-100
        spare: cython.longlong = 0
        best: cython.longlong
        program.solve(-1e-7, 50 + 10 * self.rows)
        for row in range(self.rows):
            size += self.multipliers[row] / self.scales[row] * self.masses[row]
        for row in range(self.rows):
            self.prices[row] = cython.cast(
                cython.longlong, self.multipliers[row] / self.scales[row] / size * LARGEST_SUM
            )
            spare -= self.prices[row] * self.needs[row]
        for row in range(self.least_paid.shape[0]):
            best = self.prices[row] - self.prices[self.holders - 1]
            spare += max(best * self.least_paid[row], best * self.most_paid[row])
        for item in range(self.items):
            best = NO_OFFER
            for option in range(self.starts[item], self.starts[item + 1]):
                if self.allowed[option]:
                    best = max(best, self._offer(option))
            self.best_offer[item] = best
            spare += best
        self.work += 100 + self.starts[self.items] + self.limit_of.shape[0]
        if self.counting:
            for row in range(self.holders):
                if spare < 0:
                    break
                self.least_losses[row] = self._least_loss(row, spare)
                spare -= self.least_losses[row]
        if spare < 0:
            return False
        for item in range(self.items):
            for option in range(self.starts[item], self.starts[item + 1]):
                if self.allowed[option] and self.choices[item] > 1:
                    best = spare + self.least_losses[self.holder_of[option]]
                    if self.best_offer[item] - self._offer(option) > best:
                        self._forbid(option)
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _least_loss(self, holder: cython.Py_ssize_t, spare: cython.longlong) -> cython.longlong:
        """Whole items must either overshoot her need or be taken from a better offer, and both
        lose. Returns the least such loss, or more than `spare`; or 0 if that is slow to find."""
        place: cython.Py_ssize_t = 0
        option: cython.Py_ssize_t = self.dearest_first[holder, 0]
        count: cython.Py_ssize_t = 0
        lacking: cython.longlong = self.needs[holder]
        while option >= 0:
            if self.allowed[option] and self.choices[self.item_of[option]] == 1:
                lacking -= self.value_of[option]
            elif self.allowed[option]:
                self.pile_values[count] = self.value_of[option]
                self.pile_losses[count] = self.best_offer[self.item_of[option]] - self._offer(
                    option
                )
                if self.pile_losses[count] <= spare:
                    count += 1
            place += 1
            option = self.dearest_first[holder, place]
        self.pile_from_here[count] = 0
        for place in range(count - 1, -1, -1):
            self.pile_from_here[place] = self.pile_from_here[place + 1] + self.pile_values[place]
        self.least_loss, self.steps_left = spare + 1, STEPS_FOR_A_BUNDLE
        self._complete(self.prices[holder], 0, lacking, 0)
        self.work += self.items + 2 * (STEPS_FOR_A_BUNDLE - self.steps_left)
        return self.least_loss if self.steps_left > 0 else 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _complete(
        self,
        price: cython.longlong,
        first: cython.Py_ssize_t,
        lacking: cython.longlong,
        loss: cython.longlong,
    ) -> cython.void:
        if lacking <= 0:
            self.least_loss = min(self.least_loss, loss - lacking * price)
        if lacking * self.sign <= 0:
            return
        while self.steps_left > 0 and self._may_lose_less(price, first, lacking, loss):
            self.steps_left -= 1
            if loss + self.pile_losses[first] < self.least_loss:
                self._complete(
                    price,
                    first + 1,
                    lacking - self.pile_values[first],
                    loss + self.pile_losses[first],
                )
            first += 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _may_lose_less(
        self,
        price: cython.longlong,
        first: cython.Py_ssize_t,
        lacking: cython.longlong,
        loss: cython.longlong,
    ) -> cython.bint:
        """Whether the rest of the pile meets her need, or fills enough of her room for chores."""
        over: cython.longlong = self.pile_from_here[first] - lacking
        if self.sign > 0:
            return over >= 0
        return self.pile_from_here[first] < 0 and loss + max(over, 0) * price < self.least_loss

    @cython.cfunc
    @cython.exceptval(check=False)
    def _likeliest(self, item: cython.Py_ssize_t) -> cython.Py_ssize_t:
        best: cython.Py_ssize_t = -1
        option: cython.Py_ssize_t
        for option in range(self.starts[item], self.starts[item + 1]):
            if self.allowed[option] and (best < 0 or self.amounts[option] > self.amounts[best]):
                best = option
        return best

    @cython.cfunc
    @cython.exceptval(check=False)
    def _dearest_open(self, split_only: cython.bint) -> cython.Py_ssize_t:
        """The likeliest holder of the dearest item that is still open, or -1."""
        item: cython.Py_ssize_t
        option: cython.Py_ssize_t
        chosen: cython.Py_ssize_t = -1
        most: cython.double = -1.0
        stake: cython.double
        for item in range(self.items):
            if self.choices[item] > 1:
                option = self._likeliest(item)
                stake = abs(self.value_of[option]) / self.scales[self.holder_of[option]]
                if stake > most and not (split_only and self.amounts[option] > 1 - 1e-7):
                    chosen, most = option, stake
        return chosen

    @cython.cfunc
    @cython.exceptval(check=False)
    def _next_for_a_bundle(self) -> cython.Py_ssize_t:
        """Of the holders with a split item, the one nearest to done takes her dearest; or -1."""
        holder: cython.Py_ssize_t
        place: cython.Py_ssize_t
        option: cython.Py_ssize_t
        dearest: cython.Py_ssize_t
        count: cython.Py_ssize_t
        split: cython.bint
        stake: cython.double
        lacking: cython.longlong
        chosen: cython.Py_ssize_t = -1
        most: cython.double = -1.0
        for holder in range(self.holders):
            count, dearest, split, lacking = 0, -1, False, self.needs[holder]
            for place in range(self.items):
                option = self.dearest_first[holder, place]
                if option < 0:
                    break
                if self.allowed[option] and self.choices[self.item_of[option]] == 1:
                    lacking -= self.value_of[option]
                elif self.allowed[option]:
                    count += 1
                    split = split or 1e-7 < self.amounts[option] < 1 - 1e-7
                    dearest = option if dearest < 0 and self.amounts[option] > 1e-7 else dearest
            if split:
                stake, lacking = abs(self.value_of[dearest]), max(lacking * self.sign, 1)
                if stake > most * lacking * count:
                    chosen, most = dearest, stake / lacking / count
        return chosen

    @cython.cfunc
    def _likeliest_holders(self) -> list[int]:
        return [int(self.holder_of[self._likeliest(item)]) for item in range(self.items)]
