"""A grid's header and body, without the titles and footnotes round them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from evenhand.errors import InputError, quoted
from evenhand.formats.tables.grid import Grid, Indices, Kind, column_letters
from evenhand.formats.tables.header import CORNER_ROLES, find_header, headings_at
from evenhand.formats.tables.headings import Role, role_of
from evenhand.formats.text import counted, joined, listed

_UNIT = re.compile(r"|[(\[][^\d()\[\]]{1,20}[)\]]|[-$€£¥%]|usd|eur|gbp|points|pts")


@dataclass
class Lines:
    """Rows, or columns, sorted by what they hold."""

    values: list[int] = field(default_factory=list)
    quantities: list[int] = field(default_factory=list)
    appraisals: list[int] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    entitlements: list[int] = field(default_factory=list)
    skipped: list[int] = field(default_factory=list)


@dataclass
class Table:
    grid: Grid
    header: int | None
    headings: list[str]
    body: NDArray[np.intp]
    notices: list[str]

    @cached_property
    def roles(self) -> list[Role | None]:
        return list(map(role_of, self.headings))

    @cached_property
    def counts(self) -> dict[Kind, list[int]]:
        """How many cells of each kind each column has in the body."""
        kinds = self.grid.kinds[self.body]
        return {kind: np.count_nonzero(kinds == kind, axis=0).tolist() for kind in Kind}

    @cached_property
    def columns(self) -> list[int]:
        return [c for c in range(self.grid.width) if self.headings[c] or self.filled(c)]

    def filled(self, column: int) -> int:
        return len(self.body) - self.counts[Kind.EMPTY][column]

    def has_numbers(self, column: int) -> bool:
        return self.counts[Kind.NUMBER][column] > 0

    def is_textual(self, column: int) -> bool:
        return 2 * self.counts[Kind.TEXT][column] > self.filled(column)

    def with_role(self, *roles: Role | None) -> list[int]:
        """The columns that have one of the roles, in the order of the roles."""
        return [c for role in roles for c in self.columns if self.roles[c] is role]

    def names_in(self, column: int, rows: Indices) -> list[str]:
        for row in np.asarray(rows, np.intp)[self.grid.kinds[rows, column] == Kind.FAULT]:
            raise InputError(f"{self.grid.place(row, column)} {self.grid.cell(row, column)}")
        return self.grid.column(column, rows)

    def skip_columns(self, columns: Sequence[int], why: str) -> None:
        names = [
            quoted(self.headings[c], 40) if self.headings[c] else column_letters(c)
            for c in columns[:8]
        ]
        if names:
            noun = "columns" if len(columns) > 1 else "column"
            self.notices.append(f"Skipped {noun} {joined(names, len(columns))}: {why}.")

    def skip_rows(self, rows: Sequence[int], why: str) -> None:
        if rows:
            self.notices.append(f"Skipped {describe_rows(self.grid, rows)}: {why}.")


def describe_rows(grid: Grid, rows: Sequence[int]) -> str:
    shown = [
        f"{grid.row_numbers[row]} ({quoted(next(filter(None, grid.row(row)), ''), 40)})"
        for row in rows[:5]
    ]
    return f"{'rows' if len(rows) > 1 else 'row'} {joined(shown, len(rows))}"


def find_table(grid: Grid, notices: list[str]) -> Table:
    rows = np.flatnonzero(grid.kinds.any(axis=1))
    if not len(rows):
        raise InputError("there is nothing in it")
    header = find_header(grid)
    has_numbers = (grid.kinds == Kind.NUMBER).any(axis=1)
    headings = [""] * grid.width if header is None else headings_at(grid, header)
    is_blank_form = sum(map(bool, headings)) > 1 and CORNER_ROLES & set(map(role_of, headings))
    if not has_numbers.any() and not is_blank_form:
        for row, column in np.argwhere(grid.kinds == Kind.FAULT)[:1]:
            raise InputError(f"{grid.place(row, column)} {grid.cell(row, column)}")
        raise InputError(
            f"there is no table of numbers here (it starts {listed(grid.row(rows[0])[:1])}); "
            "`evenhand template` writes one to fill in"
        )
    if header is None:
        # With no header to go by, only a lone cell is surely a title.
        is_title = ~has_numbers & (np.count_nonzero(grid.kinds, axis=1) < 2) & (grid.width > 1)
        start = int(np.argmin(is_title))
    else:
        start = header + 1
        for column in np.flatnonzero(grid.kinds[header] == Kind.FAULT).tolist():
            raise InputError(f"{grid.place(header, column)} {headings[column]}")
    table = Table(grid, header, headings, rows[rows >= start], notices)
    table.skip_rows(rows[rows < (start if header is None else header)].tolist(), "above the table")
    _skip_furniture(table, has_numbers)
    if header is None or not _align_header(table, header):
        _check_widths(table)
    return table


def _skip_furniture(table: Table, has_numbers: NDArray[np.bool_]) -> None:
    """Comments, ruled lines, units, and the header printed again on each page."""
    grid, skipped = table.grid, []
    header = [heading.casefold() for heading in table.headings]
    suspects = ~has_numbers[table.body]
    if table.header is not None and has_numbers[table.header] and CORNER_ROLES & set(table.roles):
        suspects |= (grid.codes[table.body] == grid.codes[table.header]).all(axis=1)
    for row in table.body[suspects].tolist():
        cells = [cell.casefold() for cell in grid.row(row)]
        ruled = all(re.fullmatch(r"|[:+]?[-=_+]{3,}:?|:-+:?|-+:", cell) for cell in cells)
        units = row == table.body[0] and all(map(_UNIT.fullmatch, cells))
        if ruled or units or cells == header or cells[0].startswith(("# ", "//")):
            skipped.append(row)
    table.body = np.setdiff1d(table.body, np.array(skipped, np.intp))
    table.skip_rows(skipped, "a comment, a ruled line, units or the header again")


def _align_header(table: Table, header: int) -> bool:
    """R, and tables set out with spaces, leave out the corner cell. True if it was put back."""
    grid = table.grid
    widths = {grid.written_widths[row] for row in table.body.tolist()}
    if (
        grid.separator
        and widths == {grid.written_widths[header] + 1} == {grid.width}
        and all(table.headings[:-1])
        and role_of(table.headings[0]) is None
        and table.is_textual(0)
        and table.counts[Kind.NUMBER][-1] == len(table.body)
        and (grid.separator != "," or not all(_split_number(grid, row) for row in table.body))
    ):
        table.headings[:] = ["", *table.headings[:-1]]
        vars(table).pop("roles", None)
        table.notices.append("The header is a cell short, so it was taken to lack its corner.")
        return True
    return False


def _check_widths(table: Table) -> None:
    """In a text file, a separator too many or too few moves values to the wrong column."""
    grid = table.grid
    if not grid.separator or not len(table.body):
        return
    rows = table.body[(grid.kinds[table.body] == Kind.NUMBER).any(axis=1)]
    widths = np.array(grid.written_widths)[rows]
    expected = grid.written_widths[table.body[0] if table.header is None else table.header]
    for row in rows[widths > expected].tolist() if grid.separator == "," else ():
        spills = bool(grid.kinds[row, expected:].any()) or (widths == expected).any()
        if spills and (number := _split_number(grid, row)):
            raise InputError(
                f"row {grid.row_numbers[row]} has more cells than the first row. If "
                f"{quoted(number)} is one number, put it in quotes or take out the comma"
            )
    needed = max((c + 1 for c in table.columns if table.has_numbers(c)), default=0)
    short = rows[widths < min(needed, max(expected, widths.max(initial=0)))].tolist()
    nameless = not any(map(table.is_textual, table.columns)) and not CORNER_ROLES & {*table.roles}
    if short and (table.header is None or nameless or grid.separator == " "):
        raise InputError(
            f"the rows differ in length: row {grid.row_numbers[short[0]]} has "
            f"{counted(grid.written_widths[short[0]], 'cell')}, and others have {needed:,}"
        )
    if short and needed <= expected:
        table.notices.append(
            f"There are fewer cells than headings in {describe_rows(grid, short)}; "
            "the missing ones were taken to be the last, and blank."
        )


def _split_number(grid: Grid, row: int) -> str | None:
    cells = ",".join(grid.row(row))
    match = re.search(r"(?:^|(?<=,))[^\w,.]{0,2}[1-9]\d{0,2},\d{3}(?:\.\d+)?(?![^,])", cells)
    return match[0] if match else None
