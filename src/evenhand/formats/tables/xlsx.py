"""Cells from an Excel workbook, through openpyxl."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import repeat
from typing import Any

from evenhand.errors import LimitError
from evenhand.formats.limits import (
    MAX_ROWS,
    MAX_TEXTS,
    MEGABYTE,
    ReadLimits,
    check_limit,
    too_many_rows,
)
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.tables.sheets import UNSAVED_FORMULA, Merges, Sheet, number_text

# openpyxl holds a row, or any part that is no sheet, in memory whole.
_MAX_TAGS_AT_ONCE = 500_000
_FORMULA = re.compile(rb"[<:]f[ >/]")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})["']""")
_HIDDEN = re.compile(rb"""[<:](?:row|col) [^<>]{0,300}hidden=["'](?:1|true)""")
_FAR_ROW = re.compile(rb"""row r=["'][1-9]\d{7}""")
_RECALCULATE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_STRICT = b"http://purl.oclc.org/ooxml/"
_STRICT_SPACE = re.compile(re.escape(_STRICT) + rb"(\w+)/")
_ESCAPE = re.compile("_x(000[9AD]|005F)_", re.IGNORECASE)


@dataclass
class _Survey:
    """What a quick pass over a part finds that openpyxl's streaming reader does not tell."""

    formulas: bool = False
    hidden: bool = False
    recalculate: bool = False
    strikes: bool = False
    rows: int = 0
    values: int = 0
    merges: set[bytes] = field(default_factory=set)


def xlsx_sheets(archive: zipfile.ZipFile, data: bytes, limits: ReadLimits) -> list[Sheet]:
    import openpyxl

    surveys = {name: _survey(archive, name, limits) for name in archive.namelist()}
    # Some programs save 0 for every formula, and ask the next program to work them out.
    zeros_unsaved = any(survey.recalculate for survey in surveys.values())
    has_strikes = any(survey.strikes for survey in surveys.values())
    if "_rels/.rels" in surveys and _STRICT in archive.read("_rels/.rels"):
        data = _transitional(archive)

    @cache
    def book(data_only: bool) -> Any:
        file = io.BytesIO(data)
        with redirect_stdout(io.StringIO()):  # Some releases print what they find.
            return openpyxl.load_workbook(
                file, read_only=True, data_only=data_only, keep_links=False
            )

    sheets = []
    for position, source in enumerate(book(True).worksheets):
        survey = surveys[source._worksheet_path]
        struck: set[tuple[int, int]] = set()
        survey.recalculate, survey.strikes = zeros_unsaved, has_strikes
        rows = partial(_rows, book, position, survey, struck, limits)
        full_rows = min(survey.rows, survey.values // 2)
        is_hidden = source.sheet_state != "visible"
        sheets.append(Sheet(source.title, is_hidden, rows, survey.hidden, struck, full_rows))
    return sheets


def _transitional(archive: zipfile.ZipFile) -> bytes:
    """A strict workbook under the ordinary namespaces, which are all that openpyxl asks for."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as copy:
        for name in (name for name in archive.namelist() if name.endswith((".xml", ".rels"))):
            part = archive.read(name).replace(b' conformance="strict"', b"")
            copy.writestr(
                name, _STRICT_SPACE.sub(rb"http://schemas.openxmlformats.org/\1/2006/", part)
            )
    return file.getvalue()


def _survey(archive: zipfile.ZipFile, name: str, limits: ReadLimits) -> _Survey:
    survey, held, tail, cells, texts = _Survey(), 0, b"", 0, 0
    with archive.open(name) as part:
        while chunk := part.read(MEGABYTE):
            if not tail and b"<" not in chunk[:100]:
                break
            text = tail + chunk
            held = (0 if b"row>" in text or b"si>" in text else held) + chunk.count(b"<")
            if held > _MAX_TAGS_AT_ONCE:
                raise LimitError(
                    f"a row or a part of the workbook has more than {_MAX_TAGS_AT_ONCE:,} tags, "
                    "which is the limit; copy the values to a new workbook"
                )
            if _FAR_ROW.search(text):
                raise too_many_rows()
            cells += chunk.count(b"<c ") + chunk.count(b"<c>") + chunk.count(b"<c/")
            texts += chunk.count(b"<si")
            survey.rows += chunk.count(b"</c></row>")
            survey.values += chunk.count(b"</v>") - chunk.count(b"<v></v>")
            limits.check_cells(cells)
            check_limit(texts, MAX_TEXTS, "different texts")
            survey.formulas |= bool(_FORMULA.search(text))
            survey.hidden |= b"hidden=" in text and bool(_HIDDEN.search(text))
            survey.strikes |= b"strike" in text
            survey.recalculate |= b"fullCalc" in text and bool(_RECALCULATE.search(text))
            survey.merges.update(_MERGE.findall(text))
            tail = text[-400:]
    return survey


def _rows(
    book: Callable[[bool], Any],
    position: int,
    survey: _Survey,
    struck: set[tuple[int, int]],
    limits: ReadLimits,
) -> Iterator[SourceRow]:
    from openpyxl.utils import range_boundaries

    def stream(data_only: bool) -> Any:
        sheet = book(data_only).worksheets[position]
        sheet.reset_dimensions()  # The size that a sheet declares is often wrong.
        return sheet.iter_rows()

    merges = Merges(limits)
    for merge in sorted(survey.merges):
        left, top, right, bottom = (int(n or 1) for n in range_boundaries(merge.decode()))
        merges.add(top, bottom, left - 1, right - 1)
    written = stream(False) if survey.formulas else repeat(())
    for number, (saved, typed) in enumerate(zip(stream(True), written, strict=False), 1):
        if number > MAX_ROWS:
            raise too_many_rows()
        if not saved:
            continue
        merges.spend(len(saved))
        cells = ["" if cell.value is None else _text(cell) for cell in saved]
        if survey.strikes:
            struck.update((number, k) for k, c in enumerate(saved) if cells[k] and c.font.strike)
        for column, cell in enumerate(typed):
            if cell.data_type == "f" and _is_unsaved(saved[column], survey.recalculate):
                cells[column] = UNSAVED_FORMULA
        merges.fill(number, cells)
        yield number, cells


def _is_unsaved(cell: Any, zeros_unsaved: bool) -> bool:
    if cell.value is None:
        return bool(cell.data_type != "str")  # A formula may come to "", which is a blank.
    return zeros_unsaved and cell.value == 0


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return number_text(value, cell.number_format if cell.has_style else "")
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), str(value))
