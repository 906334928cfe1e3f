"""Single numbers, in and out, with nothing rounded."""

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Rational

import numpy as np

from evenhand.errors import InputError, LimitError, quoted
from evenhand.instance.limits import MAX_DIGITS

Number = int | float | Fraction | Decimal

TOO_LARGE: int = 10**MAX_DIGITS
_TOO_LONG = f"has more than {MAX_DIGITS:,} digits, which is the limit"


class NegativeError(InputError):
    """A number below 0, where none may be."""


def as_ratio(value: object) -> tuple[int, int]:
    """Numerator and denominator. A float means the decimal that it prints as.

    An error's message lacks its subject, for the caller to put in front.
    """
    if type(value) is int and 0 <= value < TOO_LARGE:
        return value, 1
    if isinstance(value, float | np.floating):
        value = Decimal(str(value))
    if isinstance(value, Decimal):
        if not value.is_finite():
            raise InputError(f"is {'NaN' if value.is_nan() else 'infinite'}, not a finite number")
        if value and (abs(value.adjusted()) > MAX_DIGITS or len(str(value)) > 3 * MAX_DIGITS):
            raise LimitError(_TOO_LONG)
        top, bottom = value.as_integer_ratio()
    elif isinstance(value, Rational) and not isinstance(value, bool | np.timedelta64):
        top, bottom = int(value.numerator), int(value.denominator)
    else:
        kind = "text, " if isinstance(value, str) else ""
        raise InputError(f"is {quoted(value)}, which is {kind}not a number")
    if abs(top) >= TOO_LARGE or bottom > TOO_LARGE:
        raise LimitError(_TOO_LONG)
    if top < 0:
        raise NegativeError(f"is negative ({quoted(value)}); it must be 0 or more")
    return top, bottom


def as_fraction(value: object, what: str, below: Fraction | None = None) -> Fraction:
    """An option such as epsilon: 0 or more, and less than `below`."""
    try:
        fraction = Fraction(*as_ratio(value))
    except InputError as error:
        raise type(error)(f"{what} {error}") from None
    if below is not None and fraction >= below:
        raise InputError(f"{what} is {quoted(value)}; it must be less than {below}")
    return fraction


def as_whole_number(value: object, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise InputError(f"{what} is {quoted(value)}, which is not a whole number")
    if abs(int(value)) >= TOO_LARGE:
        raise LimitError(f"{what} {_TOO_LONG}")
    return int(value)


def as_seconds(time_limit: object) -> float | None:
    if time_limit is None:
        return None
    return float(min(as_fraction(time_limit, "the time limit"), Fraction(10**12)))


def exact_text(number: Fraction | int) -> str:
    """What `Fraction` reads back exactly: a decimal where there is one, else "39/40"."""
    top, bottom = number.numerator, number.denominator
    if bottom == 1:
        return _digits(top)
    twos = (bottom & -bottom).bit_length() - 1
    fives = round(math.log(bottom >> twos, 5))
    places = max(twos, fives)
    if 5**fives << twos != bottom or places > MAX_DIGITS:
        return f"{_digits(top)}/{_digits(bottom)}"
    digits = _digits(abs(top) * 10**places // bottom).rjust(places + 1, "0")
    return f"{'-' * (top < 0)}{digits[:-places]}.{digits[-places:]}"


def _digits(whole: int) -> str:
    """Python will not print more than 4,300 digits, which sums and ratios of long values pass."""
    return str(whole if abs(whole) < TOO_LARGE else Decimal(whole))
