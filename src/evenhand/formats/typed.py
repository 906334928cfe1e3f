"""Lists and amounts as people type them into a flag or a form."""

import re
from collections.abc import Collection, Iterable
from fractions import Fraction

from evenhand.errors import InputError, quoted
from evenhand.formats.limits import MAX_CELL_DIGITS
from evenhand.formats.tables.amounts import COMMA, POINT, parse_amount
from evenhand.formats.text import tidy

# These stand for a comma and an equals sign inside a name. No decoded text holds either.
_HIDE, _SHOW = str.maketrans(",=", "\ud800\ud801"), str.maketrans("\ud800\ud801", ",=")
_QUOTED = re.compile(r'(?:^|(?<=[,=]))\s*"((?:[^"]|"")*)"\s*(?=[,=]|$)')


def split_names(text: str, known: Iterable[object] = ()) -> list[str]:
    """Names with commas between them. One that is `known`, or in quotes, may hold a comma."""
    return [name for piece in _shielded(text, known).split(",") if (name := _shown(piece))]


def split_pairs(
    text: str, flag: str, example: str, keys: Collection[object], values: Collection[object] = ()
) -> list[tuple[str, str]]:
    """`Ann=50,000,Bob=any` as pairs. A value keeps its commas and quotes, for it may be a list."""
    first, *rest = _shielded(text, [*keys, *values]).split("=")
    pairs, key = [], first
    for k, piece in enumerate(rest, 1):
        value, _, following = piece.rpartition(",") if k < len(rest) else (piece, "", "")
        pairs.append((_shown(key), ",".join(map(_requoted, value.strip(", ").split(",")))))
        key = following
    if not pairs or not all(key and value for key, value in pairs):
        raise InputError(f"{flag} is {quoted(text)}; write it like {flag} {example}")
    return pairs


def typed_amount(text: str, decimal: str | None = None) -> Fraction | None:
    """The amount in `$42,000`, `-1.200,50 €`, `(300)` or `42k`; None for other text.

    Money has no third decimal, so `1,200` and `1.200` are thousands unless `decimal` says not.
    """
    text, scale = tidy(text), 1
    if re.fullmatch(r"[-+]?\d{1,60}(?:/0*[1-9]\d{0,60}|(?:\.\d{1,60})?E[-+]\d\d)", text):
        return Fraction(text)
    if re.search(r"\d ?[kK]$", text):
        text, scale = text[:-1], 1_000
    amount = parse_amount(text)
    if not amount or not 0 < amount.digits <= MAX_CELL_DIGITS or amount.exponent:
        return None
    readings = [amount.places(mark) for mark in ([decimal] if decimal else [POINT, COMMA])]
    places = min((count for count in readings if count is not None), default=None)
    if places is None or amount.unit == "%":
        return None
    size = Fraction(scale * int("".join(filter(str.isdecimal, text))), 10**places)
    return -size if amount.negative else size


def currency_of(unit: str) -> str:
    """ "$" for "USD", as a cell would give it."""
    amount = parse_amount(f"1 {unit}")
    return amount.unit if amount else ""


def _shielded(text: str, known: Iterable[object]) -> str:
    text = _QUOTED.sub(lambda match: match[1].replace('""', '"').translate(_HIDE), tidy(text))
    awkward = [name for name in map(str, known) if "," in name or "=" in name]
    for name in sorted(awkward, key=len, reverse=True):
        if name.casefold() in text.casefold():
            whole = rf"(?:^|(?<=[,=])) ?{re.escape(name)} ?(?=[,=]|$)"
            text = re.sub(whole, lambda match: match[0].translate(_HIDE), text, flags=re.I)
    return text


def _shown(piece: str) -> str:
    return piece.strip().translate(_SHOW)


def _requoted(piece: str) -> str:
    name = _shown(piece)
    return name if name == piece.strip() else '"' + name.replace('"', '""') + '"'
