"""Scale one person's values to integers, which changes nothing about what is fair."""

import math
from collections.abc import Callable, Sequence
from decimal import Context, Decimal, DecimalException, InvalidOperation, Rounded, localcontext
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.errors import InputError, LimitError
from evenhand.instance.floats import Floats, as_whole_numbers
from evenhand.instance.limits import MAX_DIGITS
from evenhand.instance.numbers import TOO_LARGE, NegativeError, as_ratio
from evenhand.instance.two_words import TwoWords

# int64 where a row's total is below WORD_LIMIT, so that no sum can overflow; else Python integers.
Scaled = NDArray[Any]
Row = Sequence[Any] | NDArray[Any]

WORD_LIMIT = 2**61
# A double tells apart any two decimals of up to 15 digits.
_SURE_DIGITS = 10**15
# As a rule, this many values already have no common divisor.
_ENOUGH_FOR_NO_DIVISOR = 32
_WHOLE_KINDS: set[type] = {int, np.int64}
_DOUBLE_KINDS: set[type] = {float, np.float64}
# A row of decimals that needs more digits than this goes value by value, where the limits apply.
_FEW_DIGITS = 100
_ONE = Fraction(1)


class ScaledRow(NamedTuple):
    """Integers with no common divisor, and the unit that turns them back into the values.

    `words` are the same integers, where they are long and that form came cheaply.
    """

    whole: Scaled
    unit: Fraction
    words: TwoWords | None = None


def scale_row(row: Row, describe: Callable[[int], str]) -> ScaledRow:
    """`describe` names the value at a position, for an error."""
    if type(row) is np.ndarray and row.dtype == object:
        row = row.tolist()
    kinds = set() if isinstance(row, np.ndarray) else set(map(type, row))
    if kinds == {int} and min(row) >= 0 and (total := sum(row)) < TOO_LARGE:
        divisor = math.gcd(*row) or 1
        whole = row if divisor == 1 else [value // divisor for value in row]
        scaled = np.array(whole, dtype=np.int64 if total // divisor < WORD_LIMIT else object)
        return ScaledRow(scaled, _ONE if divisor == 1 else Fraction(divisor))
    array = _machine_numbers(row, kinds)
    if array is None:
        decimals = _scale_decimals(row) if kinds <= {Decimal, int} and Decimal in kinds else None
        return _reduced(*decimals or _scale_any_numbers(row, describe))
    if array.dtype.kind == "f":
        return _scale_floats(array)
    return _reduced(array.astype(np.int64), 1)


def lowest_terms(scaled: Scaled) -> tuple[Scaled, int]:
    """Whole numbers over their common divisor, in machine words if they fit; and that divisor."""
    divisor = math.gcd(*scaled[:_ENOUGH_FOR_NO_DIVISOR].tolist())
    if divisor != 1:
        divisor = math.gcd(*scaled.tolist())
    if divisor > 1:
        scaled = scaled // divisor
    largest = int(scaled.max(initial=0))
    fits = largest * len(scaled) < WORD_LIMIT
    fits = fits or (largest < WORD_LIMIT and sum(scaled.tolist()) < WORD_LIMIT)
    return scaled.astype(np.int64 if fits else object), divisor or 1


def _reduced(whole: Scaled, denominator: int) -> ScaledRow:
    scaled, divisor = lowest_terms(whole)
    return ScaledRow(scaled, Fraction(divisor, denominator))


def _machine_numbers(row: Row, kinds: set[type]) -> NDArray[Any] | None:
    """The row as an array of valid words or floats, if nothing is lost by that."""
    if not isinstance(row, np.ndarray):
        if not kinds <= _WHOLE_KINDS | _DOUBLE_KINDS:
            return None
        try:
            row = np.array(row, dtype=np.float64 if kinds & _DOUBLE_KINDS else np.int64)
        except OverflowError:
            return None
    if type(row) is not np.ndarray or row.ndim != 1:
        return None
    if row.dtype.kind not in "biuf" or row.dtype.itemsize > 8:
        return None
    if row.dtype.kind != "f":
        limit: float = WORD_LIMIT
    else:
        limit = _SURE_DIGITS if kinds & _WHOLE_KINDS else math.inf
    return row if row.min(initial=0) >= 0 and float(row.max(initial=0)) < limit else None


def _scale_floats(row: Floats) -> ScaledRow:
    largest = float(row.max(initial=0))
    if row.dtype == np.float64 or not largest:
        for denominator in (1, 100):
            if largest * denominator < _SURE_DIGITS - 1:
                whole = np.rint(row * denominator)
                if (whole / denominator == row).all():
                    return _reduced(whole.astype(np.int64), denominator)
    whole, unit, words = as_whole_numbers(row)
    if whole[row.argmax()] < WORD_LIMIT:
        whole, _ = lowest_terms(whole)
    return ScaledRow(whole, unit, words if whole.dtype == object else None)


def _scale_decimals(row: Row) -> tuple[Scaled, int] | None:
    """Valid decimals of modest length, as JSON gives them. An exact sum has the finest exponent."""
    try:
        with localcontext(Context(_FEW_DIGITS, traps=[InvalidOperation, Rounded])):
            total = sum(row, Decimal(0))
            if not total.is_normal() or min(row) < 0 or total.adjusted() < -_FEW_DIGITS:
                return None
            places = -int(total.as_tuple().exponent)
            factor = Decimal(1).scaleb(places)
            return np.array([int(value * factor) for value in row], dtype=object), 10**places
    except DecimalException:
        return None


def _scale_any_numbers(row: Row, describe: Callable[[int], str]) -> tuple[Scaled, int]:
    ratios = []
    common = 1
    for position, value in enumerate(row):
        try:
            top, bottom = as_ratio(value)
        except NegativeError as error:
            advice = "the cost of a chore is 0 or more too, with the term chores"
            raise InputError(f"{describe(position)} {error} ({advice})") from None
        except InputError as error:
            raise type(error)(f"{describe(position)} {error}") from None
        if common % bottom:
            common = math.lcm(common, bottom)
            if common > TOO_LARGE:
                raise LimitError(
                    f"{describe(position)} and the values before it need a common denominator "
                    f"of more than {MAX_DIGITS:,} digits, which is the limit"
                )
        ratios.append((top, bottom))
    return np.array([top * (common // bottom) for top, bottom in ratios], dtype=object), common
