"""Spliddit's `.instance`: "n m", then n rows of m values, then m multiplicities."""

import io
import re
from collections.abc import Iterator
from decimal import Decimal

from evenhand.errors import InputError, quoted
from evenhand.formats.copies import make_copies
from evenhand.formats.limits import ReadLimits
from evenhand.instance import Instance

_START = re.compile(rb"\s*\d{1,9}[ \t]+\d{1,9}[ \t]*(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]\s*\d")
_NUMBER = re.compile(r"-?[0-9]{1,2000}(\.[0-9]{1,2000})?")


def looks_like_spliddit(data: bytes) -> bool:
    return bool(_START.match(data[:1000]))


def read_spliddit(data: bytes, limits: ReadLimits, notices: list[str]) -> Instance:
    lines = _lines(data, limits)
    number, sizes = next(lines, (1, []))
    if len(sizes) != 2 or not all(isinstance(size, int) and size >= 0 for size in sizes):
        raise InputError(f"line {number} must give the number of people and the number of items")
    people, items = map(int, sizes)
    limits.check_size(min(people, 10**18), min(items, 10**18))
    rows: list[list[int | Decimal]] = [] if items else [[] for _ in range(people)]
    for number, row in lines:
        if len(rows) > people:
            raise InputError(f"line {number} comes after the multiplicities, which end the file")
        if len(row) != items:
            raise InputError(f"line {number} has {len(row):,} numbers for {items:,} items")
        rows.append(row)
    if len(rows) < people:
        raise InputError(f"there are {len(rows):,} rows of values for {people:,} people")
    if len(rows) == people:
        notices.append("There is no line of multiplicities, so there is one of each item.")
    quantities = rows.pop() if len(rows) > people else [1] * items
    if not all(isinstance(quantity, int) and quantity >= 0 for quantity in quantities):
        raise InputError(f"the multiplicities on line {number} must be whole numbers, 0 or more")
    names, sources = make_copies(range(items), list(map(int, quantities)), people, limits, notices)
    copied = ([row[k] for k in sources] for row in rows)
    return Instance.from_rows(copied, range(people), names, notices=notices)


def _lines(data: bytes, limits: ReadLimits) -> Iterator[tuple[int, list[int | Decimal]]]:
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), "utf-8"), 1):
        words = line.split(maxsplit=limits.columns)
        limits.check_columns(len(words))
        if words:
            yield number, [_number(word, number) for word in words]


def _number(word: str, line: int) -> int | Decimal:
    match = _NUMBER.fullmatch(word)
    if not match:
        raise InputError(f"line {line} has {quoted(word)}, which is not a number")
    return Decimal(word) if match[1] else int(word)
