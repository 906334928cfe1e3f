"""The bin-covering relaxation, by column generation. Floats propose, and integers prove."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

PRICE_OF_A_PART = cython.declare(cython.int, 1 << 24)
UNREACHABLE = cython.declare(cython.int, 1 << 30)
TOLERANCE = cython.declare(cython.double, 1e-6)
PULL = cython.declare(cython.double, 0.8)


@cython.final
@cython.cclass
class CoverRelaxation:
    """Fill as many parts to `target` as possible, where a fraction of a part counts too."""

    sizes: cython.longlong[::1]
    stock: cython.longlong[::1]
    target: cython.Py_ssize_t
    kinds: cython.Py_ssize_t
    # One row for each item that a part could use: the least price of each worth from it on.
    row_kind: cython.longlong[::1]
    least: cython.int[:, ::1]
    prices: cython.int[::1]
    column: cython.double[::1]
    # The simplex basis: its columns, whether each is a part or a slack, its inverse and amounts.
    basis: cython.double[:, ::1]
    is_part: cython.double[::1]
    inverse: cython.double[:, ::1]
    amounts: cython.double[::1]
    duals: cython.double[::1]
    direction: cython.double[::1]
    work: cython.longlong
    # Rounding errors have spoilt the inverse.
    ruined: cython.bint
    best: object

    def __init__(self, sizes: Any, stock: Any, target: int) -> None:
        kinds = len(sizes)
        self.sizes, self.stock, self.target, self.kinds = sizes, stock, target, kinds
        usable = np.minimum(stock, -(-target // sizes)).astype(np.intp)
        self.row_kind = np.repeat(np.arange(kinds, dtype=np.int64), usable)
        least = np.full((len(self.row_kind) + 1, target + 1), UNREACHABLE, dtype=np.intc)
        least[:, 0] = 0
        self.least = least
        self.prices = np.zeros(kinds, dtype=np.intc)
        self.column, self.is_part, self.duals, self.direction = np.zeros((4, kinds))
        self.best = np.zeros(kinds, dtype=np.int64), 0
        self.work, self.ruined = 10_000, False
        self.basis, self.inverse = np.eye(kinds), np.eye(kinds)
        # Slightly uneven amounts keep the simplex method from stalling.
        self.amounts = stock + (np.arange(kinds) * 37 % 101 + 1) * 1e-9

    def start_from(self, columns: cython.double[:, ::1]) -> None:
        """Use these parts, each a count of every kind, for as long as one of them helps."""
        part: cython.Py_ssize_t
        kind: cython.Py_ssize_t
        cost: cython.double
        helped: cython.bint
        for _ in range(self.kinds):
            helped = False
            self.work += columns.shape[0] * self.kinds // 2
            for part in range(columns.shape[0]):
                cost = 0.0
                for kind in range(self.kinds):
                    self.column[kind] = columns[part, kind]
                    cost += self.duals[kind] * columns[part, kind]
                if cost < 1 - TOLERANCE and not self.ruined:
                    self._pivot(1.0)
                    helped = True
            if not helped:
                break

    def solve(
        self, parts: cython.longlong, spend: Callable[[int], bool], to_the_end: cython.bint = False
    ) -> bool | None:
        """True once `parts_in_basis` can gain no more, False if `parts` is out of reach, or None.

        The proof is whole-number prices at which all the items cost less than `parts` times the
        cheapest full part. `to_the_end` goes on past `parts`, for the sake of `best_prices`.
        """
        kinds: cython.Py_ssize_t = self.kinds
        # Pricing between the duals and the best prices so far takes far fewer steps.
        centre: cython.double[::1] = np.asarray(self.sizes) / self.target
        best_bound: cython.double = 1e300
        pull: cython.double = PULL
        kind: cython.Py_ssize_t
        row: cython.Py_ssize_t
        pivots: cython.longlong
        total: cython.longlong
        cheapest: cython.longlong
        filled: cython.double
        price: cython.double
        while spend(self.work) and not self.ruined:
            self.work = self.least.shape[0] * (self.target // 12 + self.least.shape[0] // 2)
            self._order_duals()
            filled, total = 0.0, 0
            for kind in range(kinds):
                filled += self.is_part[kind] * self.amounts[kind]
                price = pull * centre[kind] + (1 - pull) * self.duals[kind]
                price = min(max(price, 0.0), 1.0) * PRICE_OF_A_PART
                self.prices[kind] = cython.cast(cython.int, price)
                total += self.prices[kind] * self.stock[kind]
            if filled >= (best_bound if to_the_end else parts) - TOLERANCE:
                return True
            cheapest = self._cheapest_part()
            if total < parts * cheapest:
                return False
            if cheapest and total < best_bound * cheapest:
                best_bound = total / float(cheapest)
                self.best = np.array(self.prices, dtype=np.int64), int(cheapest)
                for kind in range(kinds):
                    centre[kind] = self.prices[kind] / float(cheapest)
            pivots = 0
            for row in range(self.row_kind.shape[0]):
                if self._load_part_from(row) < 1 - TOLERANCE:
                    self._pivot(1.0)
                    pivots += 1
            if not (pivots or pull):
                return True
            pull = PULL if pivots else max(0.0, pull - 0.3)
        return None

    def best_prices(self) -> Any:
        """The prices that gave the lowest bound, and the least price of a full part at them."""
        return self.best

    @cython.cfunc
    def _order_duals(self) -> cython.void:
        """A dearer item can stand in for a cheaper one or for none, so it is never priced lower."""
        kind: cython.Py_ssize_t
        worst: cython.Py_ssize_t
        drop: cython.double
        steepest: cython.double
        for _ in range(self.kinds):
            worst, steepest = self.kinds - 1, self.duals[self.kinds - 1]
            for kind in range(self.kinds - 1):
                drop = self.duals[kind] - self.duals[kind + 1]
                if drop < steepest:
                    worst, steepest = kind, drop
            if steepest > -TOLERANCE:
                break
            for kind in range(self.kinds):
                self.column[kind] = 1.0 if kind == worst else -1.0 if kind == worst + 1 else 0.0
            self._pivot(0.0)

    @cython.cfunc
    def _cheapest_part(self) -> cython.longlong:
        """The least price of a full part."""
        rows: cython.Py_ssize_t = self.row_kind.shape[0]
        target: cython.Py_ssize_t = self.target
        row: cython.Py_ssize_t
        worth: cython.Py_ssize_t
        size: cython.Py_ssize_t
        price: cython.int
        here: cython.int[::1]
        after: cython.int[::1]
        for row in range(rows - 1, -1, -1):
            size, price = self.sizes[self.row_kind[row]], self.prices[self.row_kind[row]]
            here, after = self.least[row], self.least[row + 1]
            for worth in range(min(size, target + 1)):
                here[worth] = min(after[worth], price)
            for worth in range(size, target + 1):
                here[worth] = min(after[worth], after[worth - size] + price)
        return self.least[0, target]

    @cython.cfunc
    def _load_part_from(self, first: cython.Py_ssize_t) -> cython.double:
        """Put the cheapest full part that starts at this row in `column`, and cost it by duals."""
        row: cython.Py_ssize_t
        worth: cython.Py_ssize_t = self.target
        cost: cython.double = 0.0
        for row in range(self.kinds):
            self.column[row] = 0.0
        for row in range(first, self.row_kind.shape[0]):
            if row == first or self.least[row, worth] < self.least[row + 1, worth]:
                self.column[self.row_kind[row]] += 1.0
                cost += self.duals[self.row_kind[row]]
                worth -= self.sizes[self.row_kind[row]]
                if worth <= 0:
                    return cost
        return 2.0

    @cython.cfunc
    def _pivot(self, gain: cython.double) -> cython.void:
        """Bring `column` into the basis."""
        kinds: cython.Py_ssize_t = self.kinds
        row: cython.Py_ssize_t
        kind: cython.Py_ssize_t
        leaving: cython.Py_ssize_t = -1
        step: cython.double = 1e300
        factor: cython.double
        reduced: cython.double = gain
        for row in range(kinds):
            self.direction[row] = 0.0
        for kind in range(kinds):
            if self.column[kind]:
                reduced -= self.duals[kind] * self.column[kind]
                for row in range(kinds):
                    self.direction[row] += self.inverse[row, kind] * self.column[kind]
        for row in range(kinds):
            if self.direction[row] > 1e-7 and self.amounts[row] < step * self.direction[row]:
                leaving, step = row, self.amounts[row] / self.direction[row]
        self.work += kinds * (kinds // 6 + 4)
        if leaving < 0 or not abs(step) < 1e9:
            self.ruined = True
            return
        for kind in range(kinds):
            self.inverse[leaving, kind] /= self.direction[leaving]
            self.duals[kind] += reduced * self.inverse[leaving, kind]
            self.basis[leaving, kind] = self.column[kind]
        for row in range(kinds):
            factor = self.direction[row]
            if row != leaving and factor:
                self.amounts[row] = max(0.0, self.amounts[row] - step * factor)
                for kind in range(kinds):
                    self.inverse[row, kind] -= factor * self.inverse[leaving, kind]
        self.amounts[leaving], self.is_part[leaving] = step, gain

    def parts_in_basis(self) -> Any:
        """The amounts of the parts in use, and how many of each kind each of them has."""
        amounts = np.asarray(self.amounts)
        used = (np.asarray(self.is_part) > 0) & (amounts > TOLERANCE)
        return amounts[used], np.asarray(self.basis)[used].astype(np.int64)
