"""JSON, with its numbers kept exact."""

import json
import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

import numpy as np

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.decoding import to_utf8
from evenhand.formats.limits import (
    DEFAULT_LIMITS,
    MAX_NESTING,
    MAX_ROWS,
    ReadLimits,
    check_limit,
    count_of,
)
from evenhand.formats.text import listed
from evenhand.instance import Instance, as_instance
from evenhand.instance.limits import MAX_DIGITS
from evenhand.instance.terms import TERMS

_NOT_STRUCTURE = bytes(set(range(256)) - set(b"[]{},"))
_ONE_DIGIT = bytes.maketrans(b"123456789", b"0" * 9)
_SURROGATE_ESCAPE = re.compile(rb"\\u[dD][89a-fA-F]")
_EXACT_TEXT = re.compile(r"-?[0-9]{1,2000}(?:\.[0-9]{1,2000}|/[1-9][0-9]{0,1999})?")
_CONSTRAINT = re.compile("capacit|conflict|weight|entitle|quantit|multiplicit|categor", re.I)
_LONG_FORM = (
    {"person", "agent", "heir", "name"},
    {"item", "good", "asset"},
    {"value", "points", "bid"},
)


def looks_like_json(data: bytes, extension: str = "") -> bool:
    """A table's title may start with a bracket too, as in "[Draft] Estate"."""
    start = data[:10_000].lstrip()
    if extension == "json":
        return start.startswith((b"{", b"[")) or b"\n" not in start.strip() or b"{" in start
    return bool(re.match(rb"""\{\s*(?:["'}]|$)|\[\s*(?:[\[\]{"]|-?[\d.]+\s*,|$)""", start))


def parse_json(text: str | bytes, *, limits: ReadLimits = DEFAULT_LIMITS) -> Any:
    """Like `json.loads`, but a decimal is a `Decimal` and a repeated key is an error."""
    limits.check_file(len(text))
    data = text.encode(errors="surrogatepass") if isinstance(text, str) else text
    guesses: list[str] = []
    data = to_utf8(data, None, guesses)
    if guesses:
        raise InputError("this is not valid JSON: it is not UTF-8 text")
    _check_structure(data, limits)
    has_long_digits = b"0" * (MAX_DIGITS + 1) in data.translate(_ONE_DIGIT)
    try:
        value = json.loads(
            data,
            parse_float=_decimal,
            parse_int=_integer if has_long_digits else int,
            object_pairs_hook=_object,
        )
        if _SURROGATE_ESCAPE.search(data):
            json.dumps(value, ensure_ascii=False, default=str).encode()
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not valid JSON: {error.msg.removesuffix(' at').lower()} "
            f"at line {error.lineno}, column {error.colno}"
        ) from None
    except UnicodeError:
        raise InputError("a string holds half a character (a lone surrogate escape)") from None
    return value


def instance_from_json(value: Any, *, limits: ReadLimits = DEFAULT_LIMITS) -> Instance:
    """The instance in parsed JSON: a `valuations` value, bare or under that key.

    Beside that key may stand `"terms"`, and `"id"`, which is passed over.
    """
    instance, terms = split_json(value, limits)
    return instance.with_terms(terms)


def split_json(value: Any, limits: ReadLimits) -> tuple[Instance, Any]:
    """The instance without terms, and the terms as yet unchecked."""
    notices: list[str] = []
    valuations, terms = _unwrap(value, notices)
    if not isinstance(valuations, dict | list):
        raise InputError(
            "the valuations must be {person: {item: value}} or a list of rows, "
            f"not {'null' if valuations is None else quoted(valuations)}"
        )
    if isinstance(valuations, list):
        valuations = _from_named_rows(_from_records(valuations, notices))
    rows = list(valuations.values()) if isinstance(valuations, dict) else valuations
    items = len(set().union(*(row for row in rows if isinstance(row, dict))))
    limits.check_size(len(rows), max([items, *(len(r) for r in rows if isinstance(r, list))]))
    if short := sum(isinstance(row, dict) and len(row) < items for row in rows):
        notices.append(f"Items left out by {short:,} of the people are worth 0 to them.")
    rows = list(map(_with_exact_text, rows))
    named = isinstance(valuations, dict)
    instance = as_instance(dict(zip(valuations, rows, strict=True)) if named else rows)
    return replace(instance, notices=tuple(notices)) if notices else instance, terms


def _unwrap(value: Any, notices: list[str]) -> tuple[Any, Any]:
    """The valuations, and the terms."""
    keys = {str(key).strip().lower(): key for key in value} if isinstance(value, dict) else {}
    if "valuations" not in keys:
        terms = value[keys["terms"]] if "terms" in keys else None
        if isinstance(terms, dict) and terms and terms.keys() <= set(TERMS):
            raise InputError('beside "terms", the values must stand under the key "valuations"')
        return value, None
    inner = value[keys["valuations"]]
    rows = inner.values() if isinstance(inner, dict) else inner
    is_nested = not isinstance(inner, dict | list) or any(isinstance(r, dict | list) for r in rows)
    if rows and not is_nested:
        return value, None  # These are the values of someone called "valuations".
    if others := [key for word, key in keys.items() if word not in ("valuations", "terms", "id")]:
        are_terms = any(key in TERMS or _CONSTRAINT.search(str(key)) for key in others)
        notices.append(
            f"{'Not honoured:' if are_terms else 'Skipped'} {listed(others, 8)}. Only the values "
            'are read, and the terms under the key "terms".'
        )
    return inner, value[keys["terms"]] if "terms" in keys else None


def _from_records(records: list[Any], notices: list[str]) -> Any:
    """A list of {"person", "item", "value"} as a mapping. Any other list is left alone."""
    if not records or not isinstance(records[0], dict) or len(records[0]) != len(_LONG_FORM):
        return records
    keys = [key for words in _LONG_FORM for key in records[0] if str(key).lower() in words]
    if len(keys) != len(_LONG_FORM):
        return records
    valuations: dict[str, dict[str, Any]] = {}
    for number, record in enumerate(records, 1):
        if not isinstance(record, dict) or record.keys() != set(keys):
            raise InputError(f"record {number} must have just the keys {listed(keys)}")
        person, item, amount = (record[key] for key in keys)
        if not (isinstance(person, str | int) and isinstance(item, str | int)):
            raise InputError(f"record {number} lacks the name of a person or an item")
        row = valuations.setdefault(str(person), {})
        if str(item) in row:
            raise InputError(f"record {number}: {quoted(person)} values {quoted(item)} twice")
        row[str(item)] = amount
    notices.append("Read each record as a person, an item and a value.")
    return valuations


def _from_named_rows(rows: Any) -> Any:
    """A list of {"name": person, item: value, …} as a mapping. Anything else is left alone."""
    if not isinstance(rows, list) or not rows or not all(isinstance(row, dict) for row in rows):
        return rows
    key = next((key for key in rows[0] if str(key).lower() in _LONG_FORM[0]), None)
    if key is None or not all(isinstance(row.get(key), str) for row in rows):
        return rows
    return _object([(row[key], {g: v for g, v in row.items() if g != key}) for row in rows])


def _with_exact_text(row: Any) -> Any:
    """Results write numbers as strings such as "39/40", so those are read too."""
    if isinstance(row, dict) and str in set(map(type, row.values())):
        return {item: _exact(value) for item, value in row.items()}
    if isinstance(row, list) and str in set(map(type, row)):
        return list(map(_exact, row))
    return row


def _exact(value: Any) -> Any:
    return Fraction(value) if isinstance(value, str) and _EXACT_TEXT.fullmatch(value) else value


def _check_structure(data: bytes, limits: ReadLimits) -> None:
    """Refuse what is too deep or too large before any of it is built."""
    if len(data) <= limits.values and data.count(b"[") + data.count(b"{") <= MAX_NESTING:
        return
    limits.check_cells(count_of('"', data) // 4)
    marks = b"".join(_outside_strings(data))
    limits.check_cells(commas := count_of(",", marks))
    # An object may have two names beside its value, and a request some options.
    if commas - 2 * count_of("{", marks) - 100 > limits.values and b'"terms"' not in data:
        raise LimitError(f"there are more values than the limit of {limits.values:,}")
    brackets = np.frombuffer(marks.replace(b",", b""), np.uint8)
    opening = (brackets[: 2 * MAX_ROWS] == ord("[")) | (brackets[: 2 * MAX_ROWS] == ord("{"))
    if np.cumsum(2 * opening.astype(np.int8) - 1).max(initial=0) > MAX_NESTING:
        raise LimitError(f"the JSON is nested more than {MAX_NESTING} deep, which is the limit")
    check_limit((len(brackets) + 1) // 2, MAX_ROWS, "lists and objects")


def _outside_strings(data: bytes) -> list[bytes]:
    """The brackets and commas that are not in a string, in pieces that bound the memory used."""
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    pieces, inside = [], 0
    for start in range(0, len(data), 1 << 20):
        parts = data[start : start + (1 << 20)].split(b'"')
        pieces.append(b"".join(parts[inside::2]).translate(None, _NOT_STRUCTURE))
        inside = (inside + len(parts) - 1) % 2
    return pieces


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {quoted(key)} appears twice in one object; names must differ")
    return found


def _decimal(text: str) -> Decimal:
    with suppress(InvalidOperation):
        if len(text) <= 2 * MAX_DIGITS and abs((number := Decimal(text)).adjusted()) <= MAX_DIGITS:
            return number
    raise _too_long(text)


def _integer(text: str) -> int:
    if len(text) > MAX_DIGITS:
        raise _too_long(text)
    return int(text)


def _too_long(text: str) -> LimitError:
    return LimitError(
        f"the number {quoted(text, 24)} has more than {MAX_DIGITS:,} digits, which is the limit"
    )
