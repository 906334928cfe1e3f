"""Rows of cells as an Excel workbook, in which text stays text."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from evenhand.formats.cents import Cents
from evenhand.report.figures import Cell
from evenhand.report.wording import NO_SIGN, Currency, amount, plain

# Each column's heading and width.
Columns = Mapping[str, int]
Rows = Iterable[Sequence[Cell]]

_FLOAT_RANGE = 10**300
_EXACT_CENTS = 10**15
_LINE_HEIGHT, _TALLEST_ROW = 15, 409
_ASIDE_WIDTH = 70
_LONGEST_HEAD, _LONGEST_CELL = 100, 32_767


@dataclass(frozen=True)
class Sheet:
    """`aside` is a heading and passages beside the table, where they shift no row or column."""

    columns: Columns
    rows: Rows
    aside: Sequence[str] = ()
    least_lines: int = 1
    currency: Currency = NO_SIGN


def workbook_bytes(sheets: Mapping[str, Sheet], title: str, reference: str) -> bytes:
    """Every printed page has the `title`, the `reference` and its number."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToHeight = 0
        sheet.page_setup.orientation = "landscape"
        sheet.print_title_rows = "1:1"
        # In a heading, "&" starts a code.
        sheet.oddHeader.left.text = plain(title)[:_LONGEST_HEAD].replace("&", "&&")
        sheet.oddHeader.right.text = f"Reference {reference}"
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
        _fill(sheet, content)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _fill(sheet: Any, content: Sheet) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Border, Font, Side
    from openpyxl.utils import get_column_letter

    left, right = (Alignment(side, "top", wrap_text=True) for side in ("left", "right"))
    bold, ruled = Font(name="Calibri", size=11, bold=True), Border(bottom=Side("thin", "BBBBBB"))

    before, after = (text.replace('"', "") for text in content.currency.affixes)
    money_format = f'"{before}"' * bool(before) + "#,##0.00" + f'"{after}"' * bool(after)

    def cell(content: Cell, *, heading: bool) -> Any:
        value = _cell_value(content)
        made = WriteOnlyCell(sheet, value)
        if isinstance(value, str):
            made.data_type = "s"  # Else a name such as "=1+1" is stored as a formula.
        if heading:
            made.font = bold
        made.alignment, made.border = left, ruled
        if isinstance(content, Cents):
            made.alignment, made.number_format = right, money_format
        return made

    widths = list(content.columns.values())
    rows: list[list[Cell]] = [list(content.columns), *map(list, content.rows)]
    # Not every spreadsheet program makes room for wrapped text by itself.
    lines = [max(map(_lines, row, widths), default=1) for row in rows]
    lines[1:] = [max(count, content.least_lines) for count in lines[1:]]
    if len(content.aside) > 1 and len(rows) > 1:
        heading, *passages = content.aside
        needed = sum(_lines(passage, _ASIDE_WIDTH) + 1 for passage in passages)
        span = min(needed, len(rows) - 1)
        lines[1 : span + 1] = [
            max(count, math.ceil(needed / span)) for count in lines[1 : span + 1]
        ]
        rows[0].append(heading)
        rows[1] += [None] * (len(widths) - len(rows[1])) + [_Passages("\n\n".join(passages))]
        widths.append(_ASIDE_WIDTH)
        if span > 1:
            letter = get_column_letter(len(widths))
            sheet.merged_cells.add(f"{letter}2:{letter}{span + 1}")
    for number, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    for number, (row, count) in enumerate(zip(rows, lines, strict=True), 1):
        if count > 1:
            sheet.row_dimensions[number].height = min(count * _LINE_HEIGHT, _TALLEST_ROW)
        sheet.append([cell(entry, heading=number == 1) for entry in row])


class _Passages(str):
    """Text whose line ends are ours, and so are kept."""


def _lines(content: Cell, width: int) -> int:
    """An estimate on the high side, since lines break between words."""
    return 1 + len(content) * 6 // (5 * width) if isinstance(content, str) else 1


def _cell_value(content: Cell) -> str | float | None:
    if isinstance(content, _Passages):
        return "\n".join(map(plain, content.split("\n")))[:_LONGEST_CELL]
    if isinstance(content, Cents):
        return content / 100 if abs(content) < _EXACT_CENTS else str(content)
    if not isinstance(content, Fraction):
        return None if content is None else plain(content) or None
    fits = not content or Fraction(1, _FLOAT_RANGE) < abs(content) < _FLOAT_RANGE
    return float(content) if fits else amount(content)
