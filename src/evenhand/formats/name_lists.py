"""A list of people or of items."""

import re

from evenhand.errors import InputError
from evenhand.formats.decoding import to_utf8
from evenhand.formats.files import naming
from evenhand.formats.limits import DEFAULT_LIMITS, ReadLimits, check_limit
from evenhand.formats.options import ReadOptions
from evenhand.formats.tables.delimited import delimited_rows, find_separator
from evenhand.formats.tables.grid import Grid, Kind
from evenhand.formats.tables.header import LONE_HEADING
from evenhand.formats.tables.words import Meaning, meaning_of
from evenhand.formats.tables.workbooks import SURE, chosen_grid, is_workbook, open_workbook
from evenhand.formats.text import tidy, unguard_text

_HEADINGS: tuple[Meaning, ...] = ("item", "person", "name", "description")
_BULLET = re.compile(r"(?:[-*•–]|\d{1,4}[.)]) ")
# No name holds this, so a line is one cell, with any quotes round it taken off.
_WHOLE_LINES = "\x1f"


def read_names(data: bytes, name: str, *, limits: ReadLimits = DEFAULT_LIMITS) -> list[str]:
    """One name a line, or a sheet's column of names. A heading and a Total row are left out.

    Typed text is not cut at commas, for "Table, oak" is one thing; a `.csv` file is.
    """
    with naming(name):
        limits.check_file(len(data))
        if is_workbook(data):
            with open_workbook(data, limits) as sheets:
                grid = chosen_grid(sheets, ReadOptions(limits=limits), [], lambda _: SURE)
        else:
            grid = text_grid(to_utf8(data, None, []), name, limits)
        names = _names_in(grid) if grid.kinds.any() else []
        check_limit(len(names), max(limits.people, limits.items), "names")
    if all(map(_BULLET.match, names)):
        names = [text.partition(" ")[2] for text in names]
    return list(map(unguard_text, names))


def text_grid(data: bytes, name: str, limits: ReadLimits, may_have_prices: bool = False) -> Grid:
    """Lines are cut into cells only where there is a sign that they are a table."""
    separator = find_separator(data)
    is_file = name.lower().endswith((".csv", ".tsv"))
    first = data[:1_000].lstrip().decode(errors="ignore").partition("\n")[0]
    has_header = separator in first and meaning_of(first.split(separator)[0]) in _HEADINGS
    is_table = is_file and bool(re.search(re.escape(separator.encode()) + rb"(?! [^\W\d])", data))
    if may_have_prices:
        lines = data[:100_000].strip().splitlines()
        priced = re.compile(re.escape(separator.encode()) + rb' ?"?[^\w\s]{0,3}\d')
        is_table = is_table or 2 * sum(bool(priced.search(line)) for line in lines) > len(lines)
    if separator != " " and (is_table or has_header or separator == "\t"):
        return Grid(delimited_rows(data, separator, limits), limits, separator)
    if is_file:
        return Grid(delimited_rows(data, _WHOLE_LINES, limits), limits)
    limits.check_cells(data.count(b"\n") + data.count(b"\r"))
    names = [tidy(line.decode()) for line in data.splitlines()]
    if may_have_prices and all(map(_BULLET.match, filter(None, names))):
        names = [text.partition(" ")[2] for text in names]
    return Grid(((number, [text]) for number, text in enumerate(names, 1)), limits)


def _names_in(grid: Grid) -> list[str]:
    start, column = _find_column(grid)
    for row in (row for row in range(start, grid.height) if grid.kinds[row, column] == Kind.FAULT):
        raise InputError(f"{grid.place(row, column)} {grid.cell(row, column)}")
    names = list(filter(None, grid.column(column, range(start, grid.height))))
    return names[:-1] if start and names and meaning_of(names[-1]) == "total" else names


def _find_column(grid: Grid) -> tuple[int, int]:
    """The first row of names, and their column."""
    for row in range(min(grid.height, 20)):
        cells = grid.row(row)[:100]
        meanings = list(map(meaning_of, cells))
        if sum(map(bool, cells)) > 1 or any(map(LONE_HEADING.fullmatch, cells)):
            if heading := next((meaning for meaning in _HEADINGS if meaning in meanings), None):
                return row + 1, meanings.index(heading)
            break
    worded = (grid.kinds == Kind.TEXT).any(axis=0)
    return 0, int((worded if worded.any() else grid.kinds.any(axis=0)).argmax())
