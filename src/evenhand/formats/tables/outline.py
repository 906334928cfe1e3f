"""A grid's header and body, without the titles and footnotes round them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evenhand.errors import InputError, quoted
from evenhand.formats.tables.grid import Grid, Indices, Kind, count_along
from evenhand.formats.tables.header import CORNERS, QUALTRICS_IDS, headings_at, paired_headings
from evenhand.formats.tables.words import SIDES, Meaning, meaning_of
from evenhand.formats.text import counted, joined

_UNIT = re.compile(r"|[(\[][^\d()\[\]]{1,20}[)\]]|[-$€£¥%]|usd|eur|gbp|points|pts")


@dataclass
class Outline:
    grid: Grid
    header: int | None
    headings: list[str]
    body: NDArray[np.intp]
    notices: list[str]
    # The name and the aspect of each column whose heading takes two rows.
    pairs: dict[int, tuple[str, str]] = field(default_factory=dict)
    # The rows round the body that are no header, with why.
    outside: dict[int, str] = field(default_factory=dict)

    @cached_property
    def meanings(self) -> list[Meaning | None]:
        return list(map(meaning_of, self.headings))

    @cached_property
    def counts(self) -> dict[Kind, list[int]]:
        """How many cells of each kind each column has in the body."""
        kinds = self.grid.kinds[self.body]
        return {kind: count_along(kinds == kind, 0) for kind in Kind}

    @cached_property
    def columns(self) -> list[int]:
        return [c for c in range(self.grid.width) if self.headings[c] or self.filled(c)]

    def filled(self, column: int) -> int:
        return len(self.body) - self.counts[Kind.EMPTY][column]

    def is_marked(self, column: int) -> bool:
        """Whether it holds ticks or places. A first column may hold names such as x and y."""
        marks = self._marks[column]
        written = self.filled(column) - self.counts[Kind.DASH][column]
        if column == self.columns[0] and (self.meanings[column] or not self.headed(*SIDES)):
            return False
        return 2 * marks >= written > 0

    @cached_property
    def _marks(self) -> list[int]:
        return count_along(self.grid.marks[self.body], 0)

    def has_numbers(self, column: int) -> bool:
        return self.counts[Kind.NUMBER][column] > 0

    def is_textual(self, column: int) -> bool:
        return 2 * self.counts[Kind.TEXT][column] > self.filled(column)

    def is_numeric(self, column: int) -> bool:
        """Whether it mostly holds numbers, ticks or places."""
        return (self.has_numbers(column) and not self.is_textual(column)) or self.is_marked(column)

    def headed(self, *meanings: Meaning | None) -> list[int]:
        """The columns that have one of the meanings, in the order of the meanings."""
        return [c for meaning in meanings for c in self.columns if self.meanings[c] == meaning]

    def names_in(self, column: int, rows: Indices) -> list[str]:
        for row in np.asarray(rows, np.intp)[self.grid.kinds[rows, column] == Kind.FAULT]:
            raise InputError(f"{self.grid.place(row, column)} {self.grid.cell(row, column)}")
        return self.grid.column(column, rows)


def describe_rows(grid: Grid, rows: Sequence[int]) -> str:
    starts = {grid.row_numbers[row]: next(filter(None, grid.row(row)), "") for row in rows[:5]}
    shown = [f"{number} ({quoted(start, 40)})" for number, start in starts.items()]
    return f"{'rows' if len(rows) > 1 else 'row'} {joined(shown, len(rows))}"


def find_outline(grid: Grid, header: int | None, notices: list[str]) -> Outline:
    rows = np.flatnonzero(grid.kinds.any(axis=1))
    if not len(rows):
        raise InputError("there is nothing in it")
    has_numbers = (grid.kinds == Kind.NUMBER).any(axis=1)
    headings = [""] * grid.width if header is None else headings_at(grid, header)
    pairs: dict[int, tuple[str, str]] = {}
    if header is None:
        # With no header to go by, only a lone cell is surely a title.
        is_title = ~has_numbers & (np.count_nonzero(grid.kinds, axis=1) < 2) & (grid.width > 1)
        top = start = int(np.argmin(is_title))
    else:
        top, start = header, header + 1
        for column in np.flatnonzero(grid.kinds[header] == Kind.FAULT).tolist():
            raise InputError(f"{grid.place(header, column)} {headings[column]}")
        for upper in (header - 1, header):
            if not pairs and (pairs := paired_headings(grid, upper)):
                top, start = upper, upper + 2
                both = zip(grid.row(upper), grid.row(upper + 1), strict=True)
                headings = [" ".join(pairs.get(c, [low or up])) for c, (up, low) in enumerate(both)]
    table = Outline(grid, header, headings, rows[rows >= start], notices, pairs)
    table.outside = dict.fromkeys(rows[rows < top].tolist(), "above the table")
    _skip_furniture(table, has_numbers)
    if not any(headings) and not len(table.body):
        raise InputError("there is nothing in it")
    if header is None or not _align_header(table, header):
        _check_widths(table)
    return table


def _skip_furniture(table: Outline, has_numbers: NDArray[np.bool_]) -> None:
    """Comments, ruled lines, units, and the header printed again on each page."""
    grid, skipped = table.grid, []
    header = [heading.casefold() for heading in table.headings]
    suspects = ~has_numbers[table.body]
    if table.header is not None and has_numbers[table.header] and CORNERS & set(table.meanings):
        suspects |= (grid.codes[table.body] == grid.codes[table.header]).all(axis=1)
    for row in table.body[suspects].tolist():
        cells = [cell.casefold() for cell in grid.row(row)]
        ruled = all(re.fullmatch(r"|[:+]?[-=_+]{3,}:?|:-+:?|-+:", cell) for cell in cells)
        units = row == table.body[0] and all(map(_UNIT.fullmatch, cells))
        if ruled or units or cells == header or cells[0].startswith(("# ", QUALTRICS_IDS)):
            skipped.append(row)
    if skipped:  # NumPy's set functions load `numpy.ma`, which slows the start.
        table.body = np.setdiff1d(table.body, skipped)
    table.outside |= dict.fromkeys(skipped, "a comment, a ruled line, units or the header again")


def _align_header(table: Outline, header: int) -> bool:
    """R, and tables set out with spaces, leave out the corner cell. True if it was put back."""
    grid = table.grid
    widths = {grid.written_widths[row] for row in table.body.tolist()}
    if (
        grid.separator
        and widths == {grid.written_widths[header] + 1} == {grid.width}
        and all(table.headings[:-1])
        and meaning_of(table.headings[0]) is None
        and table.is_textual(0)
        and table.counts[Kind.NUMBER][-1] == len(table.body)
        and (grid.separator != "," or not all(_split_number(grid, row) for row in table.body))
    ):
        table.headings[:] = ["", *table.headings[:-1]]
        vars(table).pop("meanings", None)
        table.notices.append("The header is a cell short, so it was taken to lack its corner.")
        return True
    return False


def _check_widths(table: Outline) -> None:
    """In a text file, a separator too many or too few moves values to the wrong column."""
    grid = table.grid
    if not grid.separator or not len(table.body):
        return
    rows = table.body[(grid.kinds[table.body] == Kind.NUMBER).any(axis=1)]
    widths = np.array(grid.written_widths)[rows]
    expected = grid.written_widths[table.body[0] if table.header is None else table.header]
    if grid.separator == ",":
        _check_spills(table, rows, widths, expected)
    needed = max((c + 1 for c in table.columns if table.has_numbers(c)), default=0)
    short = rows[widths < min(needed, max(expected, widths.max(initial=0)))].tolist()
    nameless = not any(map(table.is_textual, table.columns)) and not CORNERS & {*table.meanings}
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


def _check_spills(table: Outline, rows: NDArray[np.intp], widths: NDArray[Any], width: int) -> None:
    """A comma in 1,200 makes a row too long, or pushes a cell into a last column of words."""
    grid, last = table.grid, table.columns[-1]
    is_for_words = table.meanings[last] in ("notes", "description", "room")
    is_for_words |= table.counts[Kind.TEXT][last] > table.counts[Kind.NUMBER][last]
    is_long = (widths > width) & (grid.kinds[rows, width:].any(axis=1) | (widths == width).any())
    is_pushed = is_for_words & (grid.kinds[rows, last] == Kind.NUMBER)
    for k in [*np.flatnonzero(is_long), *np.flatnonzero(is_pushed)[:100]]:
        if number := _split_number(grid, rows[k], "0") or _split_number(grid, rows[k]):
            advice = f"If {quoted(number)} is one number, put it in quotes or take out the comma"
            fault = (
                f"a value in row {grid.row_numbers[rows[k]]} may have spilled into the next cell"
            )
            if is_long[k] or ",0" in number:
                raise InputError(f"{fault}. {advice}")
            table.notices.append(f"{fault.capitalize()}. {advice}.")
            return


def _split_number(grid: Grid, row: int, after_comma: str = r"\d") -> str | None:
    cells = ",".join(grid.row(row))
    number = rf"(?:^|(?<=,))[^\w,.]{{0,2}}[1-9]\d{{0,2}},{after_comma}\d\d(?:\.\d+)?(?![^,])"
    match = re.search(number, cells)
    return match[0] if match else None
