"""The cells of a sheet, held compactly enough for twenty million of them.

A row is one string of bytes. What a cell holds is worked out once for each *shape*, its text with
every digit but 0 written as 1, of which even a huge table has few.
"""

from array import array
from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evenhand.errors import LimitError
from evenhand.formats.limits import MAX_ROWS, MAX_TEXTS, ReadLimits, too_many_rows
from evenhand.formats.tables.amounts import Amount, is_slip, parse_amount
from evenhand.formats.text import tidy

Indices = Sequence[int] | NDArray[np.intp]
# A row's number in the file, and its cells.
SourceRow = tuple[int, list[str]]

# A workbook's reader puts these before a true number, and before why a cell cannot be read.
# No decoded text holds a lone surrogate, so no user's text can be taken for either.
TYPED, FAULT = "\udcfe", "\udcff"

_SHAPE = bytes.maketrans(b"23456789", b"1" * 8)
_NOT_DIGITS = bytes(set(range(1, 256)) - set(b"0123456789"))


class Kind(IntEnum):
    EMPTY = 0
    DASH = 1
    NUMBER = 2
    SLIP = 3
    FAULT = 4
    TEXT = 5


class _Shapes(dict[bytes, int]):
    def __missing__(self, shape: bytes) -> int:
        if len(self) > MAX_TEXTS:
            raise LimitError(f"there are more than {MAX_TEXTS:,} different texts, the limit")
        code = self[shape] = len(self)
        return code


class Grid:
    """The rows that are not empty. `separator` is that of a text file, and "" for a workbook."""

    def __init__(self, rows: Iterable[SourceRow], limits: ReadLimits, separator: str = "") -> None:
        self.separator = separator
        self.row_numbers, self.written_widths = array("q"), array("i")
        self._lines: list[bytes] = []
        shapes = _Shapes({b"": 0})
        codes, lengths, width = array("i"), array("i"), 0
        for number, cells in rows:
            line = "\0".join(map(str.strip, cells)).rstrip("\0").encode(errors="surrogateescape")
            if not line:
                continue
            lengths.append(line.count(b"\0") + 1)
            if lengths[-1] > width:
                limits.check_columns(width := lengths[-1])
            limits.check_cells(len(lengths) * width)
            if len(lengths) > MAX_ROWS:
                raise too_many_rows()
            codes.fromlist(list(map(shapes.__getitem__, line.translate(_SHAPE).split(b"\0"))))
            self._lines.append(line)
            self.row_numbers.append(number)
            self.written_widths.append(len(cells))
        self.height, self.width = len(lengths), width
        self.codes = np.zeros((self.height, width), np.int32)
        self.codes[np.arange(width) < np.array(lengths)[:, None]] = np.frombuffer(codes, np.intc)
        self.shapes = [shape.decode(errors="surrogateescape") for shape in shapes]
        self.amounts = list(map(_amount, self.shapes))
        self.kinds = np.array(list(map(_kind, self.shapes, self.amounts)), np.uint8)[self.codes]

    def row(self, row: int) -> list[str]:
        cells = list(map(_text, self._lines[row].split(b"\0")))
        return cells + [""] * (self.width - len(cells))

    def cell(self, row: int, column: int) -> str:
        cells = self._lines[row].split(b"\0", column + 1)
        return _text(cells[column]) if column < len(cells) else ""

    def column(self, column: int, rows: Indices) -> list[str]:
        return [self.cell(row, column) for row in np.asarray(rows).tolist()]

    def digits(self, rows: Indices, columns: Indices, short: bool) -> NDArray[Any]:
        """The ASCII digits of each cell as one integer. `short` promises that each fits a word."""
        lines = (self._lines[row] for row in rows)
        padded = b"\0".join(line + b"\0" * (self.width - 1 - line.count(b"\0")) for line in lines)
        text = b"0" + padded.translate(None, _NOT_DIGITS).replace(b"\0", b" 0")
        if short:
            # The digits of a note beside the values may overflow, which harms only that cell.
            return np.fromstring(text, np.int64, sep=" ").reshape(len(rows), -1)[:, columns]
        cells = np.array(text.split(), object).reshape(len(rows), -1)[:, columns]
        return np.array(list(map(int, cells.ravel().tolist())), object).reshape(cells.shape)

    def place(self, row: int, column: int) -> str:
        return f"cell {column_letters(column)}{self.row_numbers[row]}"

    def follows_gap(self, row: int) -> bool:
        return 0 < row < self.height and self.row_numbers[row] > self.row_numbers[row - 1] + 1


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def _text(cell: bytes) -> str:
    return tidy(cell.lstrip(b"\xfe\xff").decode())


def _amount(shape: str) -> Amount | None:
    if not shape.startswith(TYPED):
        return parse_amount(shape) if tidy(shape) else Amount(0, 0)
    typed = parse_amount(shape[1:])
    return typed and typed._replace(places_by_comma=typed.places_by_point)


def _kind(shape: str, amount: Amount | None) -> Kind:
    if amount and amount.digits:
        return Kind.NUMBER
    if shape.startswith(FAULT):
        return Kind.FAULT
    if not tidy(shape):
        return Kind.EMPTY
    if amount:
        return Kind.DASH
    return Kind.SLIP if is_slip(shape.lstrip(TYPED)) else Kind.TEXT
