"""Refuse a table that is too large from its corners, without reading all of it."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

import numpy as np

from evenhand.errors import InputError, LimitError
from evenhand.formats.limits import MAX_ROWS, count_of, too_many_rows
from evenhand.formats.options import ROWS, ReadOptions
from evenhand.formats.roles import assign_roles
from evenhand.formats.tables.delimited import delimited_rows
from evenhand.formats.tables.grid import Grid
from evenhand.formats.tables.sheets import Sheet

# Titles, totals, notes and the like stand within this many lines of an edge.
_EDGE = 20
_CHUNK_BYTES = 1 << 20


def refuse_large_text(data: bytes, separator: str, options: ReadOptions) -> None:
    """Every full line between the edges counts as a person or an item."""
    limits = options.limits
    if len(data) < 2 * min(limits.people, limits.items, limits.values) or b"\n" not in data:
        return
    if count_of("\n", data) > 2 * MAX_ROWS:
        raise too_many_rows()
    ends = _line_ends(data)
    lengths = np.diff(ends, prepend=-1)
    middle = (len(ends) - 1) // 2
    width = data.count(separator.encode(), ends[middle] - lengths[middle] + 1, ends[middle]) + 1
    if len(ends) * width <= limits.values and max(len(ends), width) <= min(
        limits.people, limits.items
    ):
        return
    edge = _EDGE if width < 10_000 else _EDGE // 4  # Cutting up long rows is most of the cost.
    # A line with nothing but its separators is no row.
    more_rows = int((lengths[edge:-edge] > width + 2).sum())
    if more_rows > MAX_ROWS:
        raise too_many_rows()
    if len(ends) > 2 * edge:
        data = data[: ends[edge - 1] + 1] + data[ends[-edge - 1] + 1 :]
    _refuse(
        (cells for _, cells in delimited_rows(data, separator, limits)),
        more_rows,
        separator,
        options,
    )


def refuse_large_sheet(sheet: Sheet, options: ReadOptions) -> None:
    """Only the top of a sheet can be had quickly, so its last rows are not counted."""
    if sheet.full_rows > min(options.limits.people, options.limits.items) + 2 * _EDGE:
        top = (cells for _, cells in islice(sheet.rows(), _EDGE))
        _refuse(top, sheet.full_rows - 2 * _EDGE, "", options)


def _refuse(
    edges: Iterable[list[str]], more_rows: int, separator: str, options: ReadOptions
) -> None:
    if options.names or options.ignore:
        return
    try:
        rows = list(edges)
        # Blank cells that a sheet trails, or that end every row of an export, are no columns.
        filled = max((len(cells) - cells.count("") for cells in rows), default=0)
        more_columns = max(filled - 2 * _EDGE, 0)
        corners = ([*cells[:_EDGE], *cells[_EDGE + more_columns :][: 5 * _EDGE]] for cells in rows)
        grid = Grid(enumerate(corners, 1), options.limits, separator)
        layout = assign_roles(grid, replace(options, strict=False, found=set()), [])
    except LimitError:
        raise
    except InputError:
        return  # The full reading will say what is wrong, and where.
    if layout.source:
        return
    height = sum(line.is_live for line in layout.rows) + more_rows
    width = sum(line.is_live for line in layout.columns) + more_columns
    people, items = (height, width) if layout.people_in == ROWS else (width, height)
    if layout.is_side_guessed:
        people, items = sorted((people, items))
    options.limits.check_size(people, items)


def _line_ends(data: bytes) -> np.ndarray:
    """Where each record ends. A line end inside quotes is part of a cell."""
    text, ends, is_quoted = np.frombuffer(data, np.uint8), [], 0
    has_quotes = b'"' in data
    for start in range(0, len(text), _CHUNK_BYTES):
        chunk = text[start : start + _CHUNK_BYTES]
        found = np.flatnonzero(chunk == ord("\n"))
        if has_quotes:
            quotes = np.flatnonzero(chunk == ord('"'))
            found = found[(np.searchsorted(quotes, found) + is_quoted) % 2 == 0]
            is_quoted += len(quotes)
        ends.append(found + start)
    return np.concatenate([*ends, [len(data)]])
