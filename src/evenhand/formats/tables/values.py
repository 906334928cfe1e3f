"""The exact numbers in a block of cells."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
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

_WORD_DIGITS = 18
_CHUNK_CELLS = 200_000


@dataclass(frozen=True)
class Values:
    """Each value is `digits / 10**places`."""

    digits: NDArray[Any]
    places: NDArray[np.int16]

    def transposed(self) -> Values:
        return Values(self.digits.T, self.places.T)

    def take(self, rows: Indices, columns: Indices) -> Values:
        block = np.ix_(np.asarray(rows, np.intp), np.asarray(columns, np.intp))
        return Values(self.digits[block], self.places[block])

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

    def to_instance(
        self,
        people: Sequence[Name],
        items: Sequence[Name],
        appraisals: Mapping[Name, Fraction],
        notices: list[str],
    ) -> Instance:
        """A row is a person. Hers go in as whole numbers, and her unit puts the point back."""
        finest = self.places.max(axis=1, initial=0).tolist()
        instance = Instance.from_rows(
            self._whole_rows(finest), people, items, appraisals=appraisals, notices=notices
        )
        scales = zip(instance.units, finest, np.count_nonzero(self.digits, axis=1), strict=True)
        units = tuple(unit / 10**places if valued else unit for unit, places, valued in scales)
        return replace(instance, units=units)

    def _whole_rows(self, finest: list[int]) -> Iterator[NDArray[Any]]:
        for digits, places, most in zip(self.digits, self.places, finest, strict=True):
            shifts = most - places.astype(np.int64)
            longest = int(shifts.max(initial=0))
            if (int(digits.max(initial=0)) + 1) * 10**longest <= 10**_WORD_DIGITS:
                yield digits.astype(np.int64) * 10**shifts
            else:
                distinct, which = np.unique(shifts, return_inverse=True)
                yield digits.astype(object) * (10 ** distinct.astype(object))[which]


class Block:
    """Some rows and columns of a grid. `whose` says, for an error, what a cell is the value of."""

    def __init__(
        self, grid: Grid, rows: Indices, columns: Indices, whose: Callable[[int, int], str]
    ) -> None:
        self.grid, self.whose = grid, whose
        self.rows, self.columns = np.asarray(rows, np.intp), np.asarray(columns, np.intp)
        self.codes = grid.codes[np.ix_(self.rows, self.columns)]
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

    def mark(self, given: str | None, notices: list[str], beside: Sequence[int] = ()) -> str:
        """The decimal mark. Cells with the shapes `beside` may bear on it too."""
        self._refuse_unreadable(given)
        if given:
            return given
        if extra := [code for code in beside if self.grid.amounts[code]]:
            everything = Block(
                self.grid, range(self.grid.height), range(self.grid.width), self.whose
            )

            def example(codes: list[int]) -> str:
                return (self if set(codes) & set(self.present) else everything).example(codes)

            return decide_mark(self.grid, sorted({*self.present, *extra}), example, notices)
        return decide_mark(self.grid, self.present, self.example, notices)

    def values(self, mark: str) -> Values:
        self._refuse_unreadable(mark)
        amounts = {code: amount for code in self.present if (amount := self.grid.amounts[code])}
        places_of, exponent_of = np.zeros((2, len(self.grid.shapes)), np.int16)
        for code, amount in amounts.items():
            places_of[code] = (amount.places(mark) or 0) + 2 * (amount.unit == "%")
            exponent_of[code] = amount.exponent
        foreign = [code for code in amounts if _has_foreign_digits(self.grid.shapes[code])]
        longer = (c for c, a in amounts.items() if a.digits + abs(a.exponent) > _WORD_DIGITS)
        short = all(_significant_digits(self.grid.shapes[code]) <= _WORD_DIGITS for code in longer)
        values = Values(np.zeros(self.codes.shape, np.int64), places_of[self.codes])
        step = max(1, _CHUNK_CELLS // max(self.grid.width, 1))
        for start in range(0, len(self.rows) if len(self.columns) else 0, step):
            part = slice(start, start + step)
            digits = self._digits(part, foreign, short)
            if (exponents := exponent_of[self.codes[part]]).any():
                digits = self._take_off_exponents(part, digits, exponents, values.places[part])
            if values.digits.dtype != object and digits.max() >= 2**63:
                values = Values(values.digits.astype(object), values.places)
            values.digits[part] = digits
        return values

    def check_units(self, person_of: NDArray[np.intp], notices: list[str]) -> None:
        """One person's values must be in one unit. `person_of` numbers the owner of each cell."""
        units: dict[str, list[int]] = {}
        for code in self.present:
            if (amount := self.grid.amounts[code]) and "1" in self.grid.shapes[code]:
                units.setdefault(amount.unit, []).append(code)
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

    def _digits(self, part: slice, foreign: list[int], short: bool) -> NDArray[Any]:
        digits = self.grid.digits(self.rows[part], self.columns, short and not foreign)
        for row, column in np.argwhere(np.isin(self.codes[part], foreign)) if foreign else ():
            text = self.grid.cell(self.rows[part][row], self.columns[column])
            digits[row, column] = int("".join(filter(str.isdecimal, text)))
        return digits

    def _take_off_exponents(
        self, part: slice, digits: NDArray[Any], lengths: NDArray[np.int16], places: NDArray[Any]
    ) -> NDArray[Any]:
        scale = (10 ** np.abs(lengths).astype(np.int64)).astype(digits.dtype)
        exponents = (digits % scale).astype(np.int64)
        for row, column in np.argwhere(exponents > MAX_EXPONENT)[:1]:
            raise LimitError(self._complaint(self.rows[part][row], self.columns[column], _TOO_FAR))
        places -= exponents * np.sign(lengths)
        mantissas: NDArray[Any] = digits // scale
        return mantissas

    def _refuse_unreadable(self, mark: str | None) -> None:
        faults = {c: fault for c in self.present if (fault := _fault(self.grid.amounts[c], mark))}
        if not faults:
            return
        row, column = self.first(list(faults))
        fault = faults[int(self.grid.codes[row, column])]
        count = int(self.having(list(faults)).sum())
        more = f" ({count:,} cells cannot be read; this is the first)" if count > 1 else ""
        error = LimitError if fault in (_TOO_LONG, _TOO_FAR) else InputError
        raise error(self._complaint(row, column, fault) + more)

    def _complaint(self, row: int, column: int, fault: str) -> str:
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
        return "is not a number; leave a cell blank for 0"
    if amount.negative:
        return "is negative; values must be 0 or more"
    if amount.digits > MAX_CELL_DIGITS:
        return _TOO_LONG
    if abs(amount.exponent) > _WORD_DIGITS:
        return _TOO_FAR
    if mark and amount.places(mark) is None:
        return f"is not a number with a decimal {'point' if mark == POINT else 'comma'}"
    return None


def _significant_digits(shape: str) -> int:
    from_first = shape[shape.find("1") :]
    return from_first.count("0") + from_first.count("1")


def _has_foreign_digits(shape: str) -> bool:
    return not shape.isascii() and any(c.isdecimal() and not c.isascii() for c in shape)
