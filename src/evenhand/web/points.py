"""The points that a person spreads over the items, and how her entries come to add up."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from evenhand.errors import InputError, quoted
from evenhand.formats.typed import typed_amount
from evenhand.web.kinds import NOT_MINDING, RENT
from evenhand.web.plan import Plan
from evenhand.web.records import Values

TOTAL = 1_000

# Larger numbers are welcome in a draft, for someone may think in money.
# `entries.js` reads the same, to mark a slip at once.
_WHOLE = re.compile(r"[0-9]{0,9}|[1-9][0-9]{0,2}(?:[, ][0-9]{3}){1,2}")
_MOST = 10**9 - 1


def read_points(typed: Sequence[str], items: Sequence[str]) -> list[int]:
    return [_points(text, item) for text, item in zip(typed, items, strict=True)]


def _points(text: str, item: str) -> int:
    """A price counts as its number, rounded up so that wanting a little is not wanting nothing."""
    text = unicodedata.normalize("NFKC", text).strip()
    if _WHOLE.fullmatch(text):
        return int(re.sub("[, ]", "", text) or 0)
    is_price = any(unicodedata.category(letter) == "Sc" for letter in text)
    amount = typed_amount(text) if is_price else None
    if amount is None or not 0 <= amount <= _MOST:
        raise InputError(
            f"The points for {quoted(item)} are {quoted(text)}. "
            "Please give a whole number, 0 or more, of up to nine digits."
        )
    return math.ceil(amount)


def counted(plan: Plan, values: Values) -> Values:
    """Her draft as it will count: points add up to the total, and rooms to the rent."""
    given = list(values.of_items.values())
    if plan.kind == RENT:
        given = rescaled(given if any(given) else [1] * len(given), plan.rent)
    elif plan.kind.scale == "points":
        given = rescaled(given, TOTAL)
    elif plan.kind.scale == "minding":
        given = [minding or NOT_MINDING for minding in given]
    return replace(values, of_items=dict(zip(values.of_items, given, strict=True)))


def rescaled(points: Sequence[int], whole: int) -> list[int]:
    """Whole numbers that add up to `whole`, in nearly the same proportions.

    What had any points keeps at least one, since wanting a little is not wanting nothing.
    """
    scaled = [0] * len(points)
    wanted = sorted((g for g, value in enumerate(points) if value), key=points.__getitem__)
    if not wanted or len(wanted) > whole:
        return list(points)
    left, total = whole, sum(points)
    while points[wanted[0]] * left < total:
        least = wanted.pop(0)
        scaled[least], left, total = 1, left - 1, total - points[least]
    for g in wanted:
        scaled[g] = points[g] * left // total
    by_remainder = sorted(wanted, key=lambda g: -(points[g] * left % total))
    for g in by_remainder[: whole - sum(scaled)]:
        scaled[g] += 1
    return scaled
