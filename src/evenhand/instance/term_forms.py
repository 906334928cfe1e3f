"""The forms that a term's value can take. Each checks a value, and puts it in one exact shape."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np

from evenhand.errors import InputError, LimitError, quoted
from evenhand.instance.limits import MAX_CLAIM_DIGITS, MAX_DIGITS
from evenhand.instance.names import Name, Roll, order_by_name
from evenhand.instance.numbers import as_fraction, exact_text

ANY_AMOUNT = "any"

Schema = Mapping[str, Any]

_NUMBER = re.compile(r"[-+]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,5})?)", re.ASCII)
# Three heirs at 33% are a will's way of saying thirds.
_PERCENTAGES_MAY_MISS_BY = Fraction(2, 100)


class Names:
    """The people and items that terms may speak of."""

    def __init__(self, people: Sequence[Name], items: Sequence[Name]) -> None:
        self.people, self.items = people, items

    @cached_property
    def rolls(self) -> dict[str, Roll]:
        return {"person": Roll(self.people, "person"), "item": Roll(self.items, "item")}


@dataclass(frozen=True)
class Form:
    """`check` takes a value, what to call it in an error, and the names. `schema` is its JSON's."""

    check: Callable[[Any, str, Names], Any]
    schema: Schema


@dataclass(frozen=True)
class ByName(Form):
    """An `entry` for each of some people or items; or, if `for_all` is allowed, one for all."""

    key: Literal["person", "item"]
    entry: Form
    for_all: bool


def by_name(key: Literal["person", "item"], entry: Form, *, for_all: bool = False) -> ByName:
    def check(given: Any, term: str, names: Names) -> Any:
        if not hasattr(given, "items"):
            if for_all:
                return entry.check(given, term, names)
            raise InputError(f"{term} is {quoted(given)}; it must be a dict by name")
        entries = {}
        for label, value in given.items():
            if (name := names.rolls[key].find(label, term)) in entries:
                raise InputError(f"{term} names {quoted(name)} twice")
            entries[name] = entry.check(value, f"in {term}, the entry for {quoted(name)}", names)
        return entries

    schema: Schema = {"type": "object", "additionalProperties": entry.schema}
    schema = {"anyOf": [entry.schema, schema]} if for_all else schema
    return ByName(check, schema, key, entry, for_all)


def one_of(*choices: str) -> Form:
    def check(value: Any, what: str, _: Names) -> str:
        if not isinstance(value, str) or value not in choices:
            allowed = " or ".join(map(repr, choices))
            raise InputError(f"{what} is {quoted(value)}; it must be {allowed}")
        return value

    return Form(check, {"enum": list(choices), "default": choices[0]})


def count_from(least: int) -> Form:
    def check(value: Any, what: str, _: Names) -> int:
        count = signed_amount(value, what)
        if count.denominator != 1:
            raise InputError(f"{what} is {quoted(value)}, which is not a whole number")
        if count < least:
            raise InputError(f"{what} is {quoted(value)}; it must be {least} or more")
        return int(count)

    return Form(check, {"type": "integer", "minimum": least})


def signed_amount(value: Any, what: str) -> Fraction:
    """An amount of money that may be below 0, from a number or its text."""
    number = _number(value, what)
    try:
        negative = bool(number < 0)
    except (TypeError, ValueError, ArithmeticError):
        negative = False  # It is no number, which `as_fraction` says better.
    if not negative:
        return as_fraction(number, what)
    return -as_fraction(number.copy_abs() if isinstance(number, Decimal) else -number, what)


def _number(value: Any, what: str) -> Any:
    if not isinstance(value, str):
        return value
    text = value.strip()
    if len(text) > MAX_DIGITS or not _NUMBER.fullmatch(text):
        raise InputError(f"{what} is {quoted(value)}, which is not a number such as 1200.50 or 1/3")
    return Fraction(text) if "/" in text else Decimal(text)


def _amount(value: Any, what: str, _: Names) -> Fraction:
    return as_fraction(_number(value, what), what)


def _limit(value: Any, what: str, names: Names) -> Fraction | str:
    unlimited = isinstance(value, str) and value.strip().lower() == ANY_AMOUNT
    return ANY_AMOUNT if unlimited else _amount(value, what, names)


def _switch(value: Any, what: str, _: Names) -> bool | None:
    """Switched off, a term is not given."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{what} is {quoted(value)}; it must be true or false")
    return bool(value) or None


def _listed(given: Any, what: str, kind: str) -> Iterable[Any]:
    if not isinstance(given, Iterable) or isinstance(given, str | bytes | Mapping):
        raise InputError(f"{what} is {quoted(given)}, not a list of {kind}")
    return given


def _items(given: Any, what: str, names: Names) -> tuple[Name, ...]:
    found = list({names.rolls["item"].find(item, what) for item in _listed(given, what, "items")})
    return tuple(found[k] for k in order_by_name(found))


def _groups(given: Any, term: str, names: Names) -> tuple[dict[str, Any], ...]:
    """In order of name, and a set of items only once, so that the digest ignores their order."""
    most: dict[tuple[Name, ...], int] = {}
    for number, group in enumerate(_listed(given, term, "groups"), 1):
        what = f"in {term}, group {number}"
        if not isinstance(group, Mapping) or set(group) - {"at_most"} != {"items"}:
            raise InputError(
                f'{what} is {quoted(group)}; write it like {{"items": ["A", "B"], "at_most": 1}}'
            )
        items = _items(group["items"], what, names)
        count = COUNT.check(group.get("at_most", 1), f"{what}'s at_most", names)
        most[items] = min(count, most.get(items, count))
    in_order = sorted(most, key=lambda items: list(map(str, items)))
    return tuple({"items": items, "at_most": most[items]} for items in in_order)


def _is_percentage(value: Any) -> bool:
    return isinstance(value, str) and value.rstrip().endswith("%")


def _claim(value: Any, what: str, _: Names) -> Fraction:
    if _is_percentage(value):
        claim = signed_amount(value.rstrip()[:-1], what) / 100
    else:
        claim = signed_amount(value, what)
    if claim <= 0:
        raise InputError(
            f"{what} is {quoted(value)}; a claim must be above 0, so leave out whoever has none"
        )
    return claim


def _claims(given: Any, term: str, names: Names) -> dict[Name, Fraction]:
    """Everyone's, as parts of 1."""
    claims = _SOME_CLAIMS.check(given, term, names)
    if missing := [person for person in names.people if person not in claims]:
        others = f" (nor have {len(missing) - 1:,} more)" * (len(missing) > 1)
        raise InputError(f"person {quoted(missing[0])} has no claim{others}; give everyone one")
    scale, too_large = 1, 10**MAX_CLAIM_DIGITS
    for claim in claims.values():
        if (scale := math.lcm(scale, claim.denominator)) >= too_large:
            break
    if scale >= too_large or (total := sum(claims.values(), Fraction(0))) >= too_large:
        raise LimitError(
            f"the claims need more than {MAX_CLAIM_DIGITS} digits, which is the limit; round them"
        )
    if any(map(_is_percentage, dict(given).values())) and abs(total - 1) > _PERCENTAGES_MAY_MISS_BY:
        raise InputError(
            f"the claims add up to {exact_text(round(100 * total, 2))}%, not 100%; "
            "correct them, or give plain proportions such as 2, 1 and 1"
        )
    return {person: claims[person] / total for person in names.people}


_NAME: Schema = {"type": ["string", "integer"]}
_NOT_NEGATIVE: Schema = {"type": ["number", "string"], "minimum": 0}

AMOUNT = Form(_amount, _NOT_NEGATIVE)
SIGNED_AMOUNT = Form(
    lambda value, what, _: signed_amount(value, what), {"type": ["number", "string"]}
)
LIMIT = Form(_limit, {"anyOf": [_NOT_NEGATIVE, {"const": ANY_AMOUNT}]})
COUNT = count_from(0)
SWITCH = Form(_switch, {"type": "boolean"})
PERSON = Form(lambda name, what, names: names.rolls["person"].find(name, what), _NAME)
ITEMS = Form(_items, {"type": "array", "items": _NAME})
CLAIM = Form(_claim, _NOT_NEGATIVE)
_SOME_CLAIMS = by_name("person", CLAIM)
CLAIMS = ByName(_claims, _SOME_CLAIMS.schema, "person", CLAIM, for_all=False)
_GROUP: Schema = {"items": ITEMS.schema, "at_most": COUNT.schema}
GROUPS = Form(
    _groups,
    {"type": "array", "items": {"type": "object", "required": ["items"], "properties": _GROUP}},
)
