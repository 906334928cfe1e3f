"""Who holds what and who pays whom, from a result, JSON, a table or a plain list."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

from evenhand.errors import InputError
from evenhand.formats.allocations import layouts, results
from evenhand.formats.allocations.pairs import SAMPLE
from evenhand.formats.allocations.settling import Settlement, settled
from evenhand.formats.allocations.tally import Tally
from evenhand.formats.decoding import to_utf8
from evenhand.formats.files import FilePath, load, naming
from evenhand.formats.json_values import looks_like_json, parse_json
from evenhand.formats.limits import DEFAULT_LIMITS
from evenhand.formats.options import ReadOptions
from evenhand.formats.tables.delimited import delimited_rows, find_separator
from evenhand.formats.tables.grid import Grid, SourceRow
from evenhand.formats.tables.workbooks import SURE, chosen_grid, grid_of, is_workbook, open_workbook
from evenhand.formats.text import unguard_text
from evenhand.instance import Instance, Name

__all__ = ["Settlement", "read_allocation", "read_settlement"]

# A workbook's 500.125 is a number, which in typed text would be read as thousands.
_THREE_DECIMALS = re.compile(r"^-?\d{1,3}\.\d{3}$")


def read_settlement(path: FilePath, instance: Instance) -> Settlement:
    """The bundles, money and sales in a file, under the instance's own names.

    Anyone not listed has nothing. Terms that the file records apply where the instance has none.
    Raises `InputError` for an unknown name or layout, and for an item listed twice.
    """
    data, tally = load(path), Tally(instance)
    with naming(path):
        if is_workbook(data):
            _read_workbook(data, tally)
        elif looks_like_json(data := to_utf8(data, None, [])):
            results.read_json(parse_json(data), tally)
        else:
            _read_text(data, tally)
        return settled(tally, instance)


def read_allocation(path: FilePath, instance: Instance) -> dict[Name, list[Name]]:
    """Each person's items, from `read_settlement`."""
    return read_settlement(path, instance).bundles


def _read_workbook(data: bytes, tally: Tally) -> None:
    def promise(grid: Grid) -> int:
        rows = _rows_of(grid, SAMPLE)
        if layouts.headed_columns(rows):
            return SURE
        # A sheet of values names everything too, but is mostly numbers.
        cells = [cell for _, row in rows for cell in row if cell]
        known = sum(cell in tally.people or tally.names_items(cell) for cell in cells)
        return bool(known) + (2 * known > len(cells))

    with open_workbook(data, DEFAULT_LIMITS) as sheets:
        rows = _rows_of(chosen_grid(sheets, ReadOptions(), [], promise))
        ours = (s for s in sheets if s.name in (results.STATEMENT_SHEET, results.RECORD_SHEET))
        found = {sheet.name: _rows_of(grid_of(sheet, DEFAULT_LIMITS, [])) for sheet in ours}
    _read_rows(rows, [(number, "\t".join(cells).strip()) for number, cells in rows], tally)
    if (statement := found.get(results.STATEMENT_SHEET)) and results.is_ledger(statement[0][1]):
        results.read_ledger(statement, tally, items=False)
    facts = [cells for _, cells in found.get(results.RECORD_SHEET, ()) if len(cells) > 1]
    results.read_terms([cells[1] for cells in facts if cells[0] == "Terms"], tally)
    tally.recorded.digest = next((cells[1] for cells in facts if cells[0] == "Digest"), None)


def _read_text(data: bytes, tally: Tally) -> None:
    def merit(separator: str) -> tuple[bool, int]:
        with suppress(InputError):
            rows = _even(islice(_cut(data, separator), SAMPLE))
            cells = (cell for _, row in rows for cell in row[:SAMPLE])
            known = sum(cell in tally.people or cell in tally.items for cell in cells)
            return bool(layouts.headed_columns(rows)), known
        return False, -1

    text = data.decode()
    if text.lstrip()[:15].lower() == "<!doctype html>" or "\nWHAT IS PROVEN, AND" in text:
        raise InputError(
            "this is a report for people; check the JSON, CSV or xlsx of that division"
        )
    # A name may hold any separator, so the right one is that which shows the most names.
    separator = max((*",;\t", find_separator(data)), key=merit)
    lines = [(k, line) for k, line in enumerate(text.splitlines(), 1) if line.strip()]
    _read_rows(_even(_cut(data, separator)), lines, tally)


def _read_rows(rows: list[SourceRow], lines: list[tuple[int, str]], tally: Tally) -> None:
    if rows and results.is_ledger(rows[0][1]):
        results.read_ledger(rows, tally)
        return
    openings = [line.strip() for _, line in lines[:SAMPLE]]
    is_prose = all(sum(map(bool, cells)) == 1 and cells[0] for _, cells in rows) or any(
        layouts.split_line(opening, tally) for opening in openings
    )
    is_table = rows and (layouts.headed_columns(rows) or not is_prose)
    if not (layouts.read_table(rows, tally) if is_table else layouts.read_lines(lines, tally)):
        raise InputError(
            "no person was found beside an item; an allocation is a result of divide, a table with "
            "columns for person and item, a column for each person, or lines like Ann: Piano, Rug"
        )


def _cut(data: bytes, separator: str) -> Iterable[SourceRow]:
    return delimited_rows(data, separator, DEFAULT_LIMITS, as_written=True)


def _rows_of(grid: Grid, most: int | None = None) -> list[SourceRow]:
    return _even(
        (number, [_THREE_DECIMALS.sub(r"\g<0>0", cell) for cell in grid.row(row)])
        for row, number in enumerate(grid.row_numbers[:most])
    )


def _even(rows: Iterable[SourceRow]) -> list[SourceRow]:
    """The rows that are not empty, all of one length, and without guards against formulas."""
    filled = [(number, list(map(unguard_text, cells))) for number, cells in rows if any(cells)]
    width = max((len(cells) for _, cells in filled), default=0)
    DEFAULT_LIMITS.check_cells(width * len(filled))
    return [(number, cells + [""] * (width - len(cells))) for number, cells in filled]
