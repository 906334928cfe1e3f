"""Spliddit's `.instance`: "n m", then n rows of m values, then m multiplicities."""

import io
import re
from collections.abc import Iterator
from decimal import Decimal

from evenhand.errors import InputError, quoted
from evenhand.formats.copies import make_copies
from evenhand.formats.limits import ReadLimits
from evenhand.instance import Instance

_GAP = re.compile(rb"\s*\d+[ \t]+2[ \t]*\r?\n[ \t]*\r?\n")
_NUMBER = re.compile(r"-?[0-9]{1,2000}(\.[0-9]{1,2000})?")


def looks_like_spliddit(data: bytes, extension: str) -> bool:
    """Two numbers alone on the first line, unless they just start a table two columns wide."""
    lines = [words for line in data[:100_000].splitlines()[:20] if (words := line.split())]
    if len(lines) < 2 or len(lines[0]) != 2 or not all(word.isdigit() for word in lines[0]):
        return extension == "instance"
    as_promised = lines[0][1] == b"2" and lines[-1] == [b"1", b"1"] and bool(_GAP.match(data))
    return extension == "instance" or len(lines[1]) != 2 or as_promised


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
    if len(rows) == people and items:
        raise InputError("the last line, of multiplicities, is missing; is the file cut short?")
    quantities = rows.pop() if items else []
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
