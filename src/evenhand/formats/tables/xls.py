"""Cells from a workbook of Excel 97 to 2003, through xlrd, which also gives their formats."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from evenhand.formats.limits import ReadLimits
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.tables.sheets import Merges, Sheet, number_text


def xls_sheets(data: bytes, limits: ReadLimits) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheets = []
    for source in book.sheets():
        sheet = Sheet(source.name, bool(source.visibility), lambda: iter(()))
        lines: list[Any] = [*source.rowinfo_map.values(), *source.colinfo_map.values()]
        sheet.has_hidden_cells = any(line.hidden for line in lines)
        sheet.rows = partial(_rows, book, source, sheet, limits)
        sheets.append(sheet)
    return sheets


def _rows(book: Any, source: Any, sheet: Sheet, limits: ReadLimits) -> Iterator[SourceRow]:
    merges = Merges(limits)
    for top, bottom, left, right in source.merged_cells:
        merges.add(top + 1, bottom, left, right - 1)
    for number in range(1, source.nrows + 1):
        cells = []
        for column, cell in enumerate(source.row(number - 1)):
            style = book.xf_list[cell.xf_index]
            cells.append(_text(book, cell, book.format_map[style.format_key].format_str or ""))
            if cells[-1] and book.font_list[style.font_index].struck_out:
                sheet.struck.add((number, column))
        merges.spend(len(cells))
        merges.fill(number, cells)
        yield number, cells


def _text(book: Any, cell: Any, number_format: str) -> str:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return number_text(cell.value, number_format)
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode)).removesuffix(" 00:00:00")
        except (OverflowError, ValueError):
            return "#VALUE!"  # As openpyxl gives a date that no calendar has.
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    return str(cell.value).replace("\0", "")
