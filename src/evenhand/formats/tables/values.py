"""The exact numbers in a block of cells."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.limits import MAX_CELL_DIGITS, MAX_EXPONENT
from evenhand.formats.tables.amounts import POINT, Amount, is_date
from evenhand.formats.tables.grid import FAULT, Grid, Indices
from evenhand.formats.tables.marks import decide_mark
from evenhand.instance import Instance, Name
from evenhand.instance.names import distinct_names
from evenhand.instance.rows import lowest_terms

Cells = NDArray[Any]
_WORD_DIGITS = 18
_EXPONENT = re.compile(r"(?<=\d)[eEｅＥ]([-+−]?\d+)")
_NOT_DIGIT = re.compile(r"\D")


@dataclass(frozen=True)
class Values:
    """Each value is `digits / 10**places`."""

    digits: NDArray[Any]
    places: NDArray[np.int16]

    def transposed(self) -> Values:
        return Values(self.digits.T.copy(), self.places.T.copy())

    def exact(self) -> list[Fraction]:
        pairs = zip(self.digits.ravel().tolist(), self.places.ravel().tolist(), strict=True)
        return [digits * Fraction(10) ** -places for digits, places in pairs]

    def rough(self) -> NDArray[np.float64]:
        """Floats, good only for guessing at a layout."""
        digits = np.minimum(self.digits, 10**100) if self.digits.dtype == object else self.digits
        floats: NDArray[np.float64] = digits.astype(np.float64)
        if self.places.any():
            floats *= (10.0 ** np.arange(100, -101, -1))[np.clip(self.places, -100, 100) + 100]
        return floats

    def to_instance(self, people: Sequence[Name], items: Sequence[Name]) -> Instance:
        """A row is a person. Hers go in as whole numbers, and her unit puts the point back."""
        finest = self.places.max(axis=1, initial=0).tolist()
        rows = self._whole_rows(finest)
        if self.digits.dtype == object or not self.places.size or np.ptp(self.places) > 30:
            instance = Instance.from_rows(rows, people, items)
        else:
            # These are checked already, and too short to come near the limit on digits.
            scaled, divisors = zip(*map(lowest_terms, rows), strict=True)
            names = distinct_names(people, "person"), distinct_names(items, "item")
            instance = Instance(*names, np.stack(scaled), tuple(map(Fraction, divisors)))
        scales = zip(instance.units, finest, self.digits.max(axis=1, initial=0), strict=True)
        units = tuple(unit / 10**places if valued else unit for unit, places, valued in scales)
        return replace(instance, units=units)

    def _whole_rows(self, finest: list[int]) -> Iterator[NDArray[Any]]:
        for digits, places, most in zip(self.digits, self.places, finest, strict=True):
            shifts = most - places.astype(np.int64)
            longest = int(shifts.max(initial=0))
            if (int(digits.max(initial=0)) + 1) * 10**longest <= 10**_WORD_DIGITS:
                yield digits.astype(np.int64) * 10**shifts
            else:
                yield digits * (10 ** np.arange(longest + 1).astype(object))[shifts]


class Block:
    """Some rows and columns of a grid. `whose` says, for an error, what a cell is the value of."""

    def __init__(
        self,
        grid: Grid,
        rows: Indices,
        columns: Indices,
        whose: Callable[[int, int], str] = lambda *_: "",
    ) -> None:
        self.grid, self.whose = grid, whose
        self.rows, self.columns = np.asarray(rows, np.intp), np.asarray(columns, np.intp)
        self.codes = grid.codes[self.rows].take(self.columns, axis=1)
        present = np.zeros(len(grid.shapes), bool)
        present[self.codes] = True
        self.present: list[int] = np.flatnonzero(present).tolist()

    def first(self, codes: list[int]) -> tuple[int, int]:
        """The row and column in the grid of the first cell that has one of these shapes."""
        row, column = divmod(int(self.having(codes).argmax()), len(self.columns))
        return int(self.rows[row]), int(self.columns[column])

    def having(self, codes: list[int]) -> NDArray[np.bool_]:
        wanted = np.zeros(len(self.grid.shapes), bool)
        wanted[codes] = True
        return wanted[self.codes]

    def example(self, codes: list[int]) -> str:
        row, column = self.first(codes)
        return f"{self.grid.place(row, column)} ({quoted(self.grid.cell(row, column), 30)})"

    def kinds(self) -> NDArray[np.uint8]:
        return self.grid.kinds[self.rows].take(self.columns, axis=1)

    def mark(self, given: str | None, notices: list[str]) -> str:
        return given or decide_mark(self.grid, self.present, self.example, notices)

    def amounts(self, mark: str) -> list[Fraction | None]:
        """Row by row, with their signs, and None for whatever is no number."""
        sizes = self._readable(mark).exact()
        forms = (self.grid.amounts[code] for code in self.codes.ravel().tolist())
        return [
            (-size if form.negative else size)
            if form and form.digits and form.places(mark) is not None and not _too_large(form)
            else None
            for size, form in zip(sizes, forms, strict=True)
        ]

    def values(self, mark: str) -> Values:
        self.refuse_unreadable(mark)
        return self._readable(mark)

    def rough(self, given: str | None) -> NDArray[np.float64]:
        """Floats with their signs, and 0 for whatever is no number. This raises no error."""
        try:
            mark = self.mark(given, [])
        except InputError:
            mark = POINT
        floats = self._readable(mark, lenient=True).rough()
        if negative := self.negative():
            floats[self.having(negative)] *= -1
        return floats

    def negative(self) -> list[int]:
        return [code for code in self.present if (a := self.grid.amounts[code]) and a.negative]

    def units(self) -> dict[str, list[int]]:
        """The shapes that are in each unit, leaving out zeros."""
        units: dict[str, list[int]] = {}
        for code in self.present:
            if (amount := self.grid.amounts[code]) and "1" in self.grid.shapes[code]:
                units.setdefault(amount.unit, []).append(code)
        return units

    def check_units(self, person_of: NDArray[np.intp], notices: list[str]) -> None:
        """One person's values must be in one unit. `person_of` numbers the owner of each cell."""
        units = self.units()
        if len(units) < 2:
            return
        owners = np.broadcast_to(person_of, self.codes.shape)
        users = {unit: set(owners[self.having(codes)].tolist()) for unit, codes in units.items()}
        for one, other in ((a, b) for a in users for b in users if a < b and users[a] & users[b]):
            if one and "%" not in (one, other):
                raise InputError(
                    f"{self.example(units[one])} and {self.example(units[other])} are in different "
                    "currencies, and one person has used both; give hers in one"
                )
        if any(users.get("%", set()) & users[unit] for unit in users if unit != "%"):
            notices.append(
                f"Someone has both percentages, as in {self.example(units['%'])}, and other "
                "numbers. 12% was read as 0.12."
            )

    def _readable(self, mark: str, lenient: bool = False) -> Values:
        grid = self.grid
        is_number, is_foreign = np.zeros((2, len(grid.shapes)), bool)
        places_of, exponent_of = np.zeros((2, len(grid.shapes)), np.int16)
        for code in self.present:
            if (amount := grid.amounts[code]) and not _too_large(amount):
                is_number[code], is_foreign[code] = True, _has_foreign_digits(grid.shapes[code])
                places_of[code] = (amount.places(mark) or 0) + 2 * (amount.unit == "%")
                exponent_of[code] = amount.exponent
        digits: NDArray[Any] = grid.digits[self.rows].take(self.columns, axis=1)
        if not is_number[self.present].all():
            digits[~is_number[self.codes]] = 0
        places, odd = places_of[self.codes], digits == np.iinfo(np.int64).max
        if is_foreign.any():
            odd |= is_foreign[self.codes]
        exponents = np.zeros(digits.shape if exponent_of.any() else 0, np.int64)
        if exponents.size:
            lengths = exponent_of[self.codes]
            scale = 10 ** np.abs(lengths[at := lengths != 0]).astype(np.int64)
            digits[at], exponents[at] = np.divmod(digits[at], scale)
        digits = self._with_odd_cells(digits, exponents, odd)
        if exponents.size:
            for row, column in () if lenient else np.argwhere(exponents > MAX_EXPONENT)[:1]:
                raise LimitError(self.complaint(self.rows[row], self.columns[column], _TOO_FAR))
            places -= np.minimum(exponents, MAX_EXPONENT).astype(np.int16) * np.sign(lengths)
        return Values(digits, places)

    def _with_odd_cells(self, digits: Cells, exponents: Cells, odd: Cells) -> Cells:
        """Read one by one the cells that are too long for a machine word, or in other digits."""
        for row in np.flatnonzero(odd.any(axis=1)).tolist():
            cells, columns = self.grid.written(self.rows[row]), np.flatnonzero(odd[row])
            parts = [_EXPONENT.split(cells[column]) for column in self.columns[columns].tolist()]
            found = [int(_NOT_DIGIT.sub("", part[0])) for part in parts]
            digits = digits.astype(object, copy=False) if max(found) >= 2**63 else digits
            digits[row, columns] = found
            if exponents.size:
                exponents[row, columns] = [int(p[1].lstrip("-+−")) if p[1:] else 0 for p in parts]
        return digits

    def refuse_unreadable(self, mark: str | None) -> None:
        faults = {c: fault for c in self.present if (fault := _fault(self.grid.amounts[c], mark))}
        if not faults:
            return
        row, column = self.first(list(faults))
        fault = faults[int(self.grid.codes[row, column])]
        count = int(self.having(list(faults)).sum())
        more = f" ({count:,} cells cannot be read; this is the first)" if count > 1 else ""
        error = LimitError if fault in (_TOO_LONG, _TOO_FAR) else InputError
        raise error(self.complaint(row, column, fault) + more)

    def complaint(self, row: int, column: int, fault: str) -> str:
        text, whose = self.grid.cell(row, column), self.whose(row, column)
        place = self.grid.place(row, column) + (f" ({whose})" if whose else "")
        if self.grid.shapes[self.grid.codes[row, column]].startswith(FAULT):
            return f"{place} {text}"
        fault = "is a date or a time, not a number" if is_date(text) else fault
        return f"{place} is {quoted(text, 40)}, which {fault}"


_TOO_LONG = f"has more than {MAX_CELL_DIGITS} digits, the limit"
_TOO_FAR = f"has an exponent beyond {MAX_EXPONENT}, the limit"


def _fault(amount: Amount | None, mark: str | None) -> str | None:
    if amount is None:
        return "is not a number; leave a cell blank for 0, or leave out its line with --ignore"
    if amount.negative:
        return "is negative; values must be 0 or more (a debt goes in with --cash)"
    if fault := _too_large(amount):
        return fault
    if mark and amount.places(mark) is None:
        return f"is not a number with a decimal {'point' if mark == POINT else 'comma'}"
    return None


def _too_large(amount: Amount) -> str | None:
    if amount.digits > MAX_CELL_DIGITS:
        return _TOO_LONG
    return _TOO_FAR if abs(amount.exponent) > _WORD_DIGITS else None


def _has_foreign_digits(shape: str) -> bool:
    return not shape.isascii() and any(c.isdecimal() and not c.isascii() for c in shape)
