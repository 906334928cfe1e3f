"""What xlsx and ods files have in common: a zip archive of sheets, of which one is wanted."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.limits import MAX_SHEETS, ReadLimits, check_limit
from evenhand.formats.tables.grid import Grid, Kind
from evenhand.formats.tables.header import CORNER_ROLES, find_header
from evenhand.formats.tables.headings import role_of
from evenhand.formats.tables.ods import ods_sheets
from evenhand.formats.tables.sheets import Sheet
from evenhand.formats.tables.xlsx import xlsx_sheets
from evenhand.formats.text import listed, tidy

# A sheet with this much promise is taken without a look at those after it.
SURE = 3
_MAX_PARTS = 10_000


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def workbook_grid(
    data: bytes,
    wanted: str | int | None,
    limits: ReadLimits,
    notices: list[str],
    promise: Callable[[Grid], int] | None = None,
) -> Grid:
    """The sheet asked for, or else the first of those that show the most `promise`."""
    with _opening(data, limits) as sheets:
        names = [sheet.name for sheet in sheets]
        check_limit(len(sheets), MAX_SHEETS, "sheets")
        if wanted is not None:
            candidates = [sheets[_position(wanted, names)]]
        else:
            candidates = [sheet for sheet in sheets if not sheet.hidden] or sheets
        best: tuple[int, Sheet, Grid] | None = None
        for sheet in candidates:
            grid = Grid(sheet.rows(), limits)
            merit = (promise or _table_promise)(grid) if grid.height else -1
            if best is None or merit > best[0]:
                best = merit, sheet, grid
            if merit >= SURE:
                break
    if best is None:
        raise InputError("the workbook has no sheets")
    _, sheet, grid = best
    unread = [name for name in names if name != sheet.name and name.lower() != "instructions"]
    if wanted is None and unread:
        others = listed(unread)
        notices.append(f"Read the sheet {quoted(sheet.name)} and not {others}; --sheet picks one.")
    if sheet.has_hidden_cells:
        notices.append("The sheet has hidden rows or columns, which were read like the others.")
    return grid


def _table_promise(grid: Grid) -> int:
    """Mistakes do not count against a sheet, or a typo would send us to an old draft."""
    header = find_header(grid)
    below = grid.kinds[0 if header is None else header + 1 :]
    entries = np.isin(below, (Kind.NUMBER, Kind.FAULT, Kind.SLIP))
    headings = [] if header is None else list(filter(None, grid.row(header)))
    has_corner = len(headings) > 1 and any(role_of(h) in CORNER_ROLES for h in headings[:3])
    if entries.any() and (has_corner or (entries.sum(axis=1) > 1).sum() > 1):
        return SURE if header is not None else 2
    return 2 if has_corner else int(entries.any())


def _position(wanted: str | int, names: list[str]) -> int:
    text = tidy(str(wanted))
    if isinstance(wanted, str):
        for spell in (str, str.casefold):
            spelt = [spell(tidy(name)) for name in names]
            if spell(text) in spelt:
                return spelt.index(spell(text))
    if text in map(str, range(1, len(names) + 1)):
        return int(text) - 1
    raise InputError(f"there is no sheet {quoted(wanted)}; the sheets are {listed(names, 20)}")


@contextmanager
def _opening(data: bytes, limits: ReadLimits) -> Iterator[list[Sheet]]:
    try:
        with warnings.catch_warnings(action="ignore"):
            check_limit(data.count(b"PK\x01\x02"), _MAX_PARTS, "parts in the workbook")
            archive = zipfile.ZipFile(io.BytesIO(data))
            _check_unpacked_size(archive, limits)
            parts = set(archive.namelist())
            if "content.xml" in parts:
                yield ods_sheets(archive, limits)
            elif "[Content_Types].xml" in parts and any(
                part.startswith("xl/") and part.endswith(("book.xml", "book2.xml"))
                for part in parts
            ):
                yield xlsx_sheets(archive, data, limits)
            else:
                raise InputError(
                    "this is a zip archive but no workbook; save it as xlsx, ods or CSV"
                )
    except (InputError, MemoryError):
        raise
    except Exception as error:  # A damaged part can fail in any way inside the libraries.
        raise InputError(
            f"the workbook is damaged or protected by a password ({quoted(error, 80)}); "
            "open it and save it again"
        ) from error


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
