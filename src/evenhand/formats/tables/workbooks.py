"""What xlsx, xls and ods files have in common: sheets, of which one is most often wanted."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.limits import MAX_SHEETS, ReadLimits, check_limit
from evenhand.formats.names import Finder
from evenhand.formats.options import ReadOptions
from evenhand.formats.tables.grid import Grid, Kind
from evenhand.formats.tables.header import CORNERS, find_header
from evenhand.formats.tables.sheets import Sheet
from evenhand.formats.tables.words import meaning_of
from evenhand.formats.text import listed, tidy

# A sheet with this much promise is taken without a look at those after it.
SURE = 3
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MAX_PARTS = 10_000


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06", _OLD_EXCEL))


def chosen_grid(
    sheets: list[Sheet],
    options: ReadOptions,
    notices: list[str],
    promise: Callable[[Grid], int] | None = None,
) -> Grid:
    """The sheet asked for, or else the first of those that show the most `promise`."""
    if options.sheet is not None:
        return grid_of(sheets[_position(options.sheet, sheets)], options.limits, notices)
    tried = []
    for sheet in [sheet for sheet in sheets if sheet.is_candidate] or sheets:
        grid = grid_of(sheet, options.limits, said := list[str]())
        tried.append(((promise or table_promise)(grid) if grid.height else -1, grid, said))
        tried = [max(tried, key=lambda trial: trial[0])]
        if tried[0][0] >= SURE:
            break
    if not tried:
        raise InputError("the workbook has no sheets")
    _, grid, said = tried[0]
    names = [sheet.name for sheet in sheets if not sheet.is_companion]
    if unread := [name for name in names if name != grid.title and name.lower() != "instructions"]:
        notices.append(
            f"Read the sheet {quoted(grid.title)} and not {listed(unread)}; --sheet picks one, "
            "and --sheet all reads them all."
        )
    notices += said
    return grid


def grid_of(sheet: Sheet, limits: ReadLimits, notices: list[str]) -> Grid:
    grid = Grid(sheet.rows(), limits)
    grid.title, grid.struck = sheet.name, sheet.struck
    if sheet.has_hidden_cells:
        notices.append(f"The sheet {quoted(sheet.name)} has hidden rows or columns; all were read.")
    return grid


def table_promise(grid: Grid) -> int:
    """Mistakes do not count against a sheet, or a typo would send us to an old draft."""
    header = find_header(grid)
    below = slice(0 if header is None else header + 1, None)
    entries = np.isin(grid.kinds[below], (Kind.NUMBER, Kind.FAULT, Kind.SLIP)) | grid.marks[below]
    headings = [] if header is None else list(filter(None, grid.row(header)))
    has_corner = len(headings) > 1 and any(meaning_of(h) in CORNERS for h in headings[:3])
    if entries.any() and (has_corner or (entries.sum(axis=1) > 1).sum() > 1):
        return SURE if header is not None else 2
    is_list = len(headings) > 1 and "value" in map(meaning_of, headings)
    return 2 if has_corner or is_list else int(entries.any())


def _position(wanted: str | int, sheets: list[Sheet]) -> int:
    names = [sheet.name for sheet in sheets]
    found = (
        Finder((name, k) for k, name in enumerate(names)).all(wanted)
        if isinstance(wanted, str)
        else []
    )
    found += [k for k in range(len(names)) if str(k + 1) == tidy(str(wanted))]
    if not found:
        raise InputError(f"there is no sheet {quoted(wanted)}; the sheets are {listed(names, 20)}")
    return found[0]


@contextmanager
def open_workbook(data: bytes, limits: ReadLimits) -> Iterator[list[Sheet]]:
    """Rows are read as they are asked for, so that must be done inside."""
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _sheets_in(data, limits)
            check_limit(len(sheets), MAX_SHEETS, "sheets")
            yield sheets
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged part can fail in any way inside the libraries.
        raise InputError(
            f"the workbook is damaged or protected by a password ({quoted(error, 80)}); "
            "open it and save it again"
        ) from error


def _sheets_in(data: bytes, limits: ReadLimits) -> list[Sheet]:
    from evenhand.formats.tables.ods import ods_sheets
    from evenhand.formats.tables.xls import xls_sheets
    from evenhand.formats.tables.xlsx import xlsx_sheets

    if data.startswith(_OLD_EXCEL):
        check_limit(len(data), limits.unpacked_bytes, "bytes in the workbook")
        if "Workbook".encode("utf-16-le") not in data and "Book".encode("utf-16-le") not in data:
            raise InputError(
                "this is no workbook, or is one with a password; save the table as plain xlsx or "
                "CSV"
            )
        return xls_sheets(data, limits)
    check_limit(data.count(b"PK\x01\x02"), _MAX_PARTS, "parts in the workbook")
    archive = zipfile.ZipFile(io.BytesIO(data))
    _check_unpacked_size(archive, limits)
    parts = set(archive.namelist())
    if "content.xml" in parts:
        return ods_sheets(archive, limits)
    if "[Content_Types].xml" in parts and any(
        part.startswith("xl/") and part.endswith(("book.xml", "book2.xml")) for part in parts
    ):
        return xlsx_sheets(archive, data, limits)
    raise InputError("this is a zip archive but no workbook; save it as xlsx, ods or CSV")


def _check_unpacked_size(archive: zipfile.ZipFile, limits: ReadLimits) -> None:
    """zipfile never gives more than the size declared. Photographs are not unpacked."""
    size = sum(
        part.file_size
        for part in archive.infolist()
        if part.filename.endswith(".xml") or part.file_size > 2 * part.compress_size
    )
    if size > limits.unpacked_bytes:
        raise LimitError(
            f"the workbook unpacks to {size:,} bytes; the limit is {limits.unpacked_bytes:,}. "
            "A CSV file may be larger"
        )
    if any(part.compress_type not in (0, zipfile.ZIP_DEFLATED) for part in archive.infolist()):
        raise InputError("the workbook is packed in a way that no spreadsheet uses; save it again")
