"""The report as an Excel workbook."""

import io
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from evenhand.division import Division
from evenhand.report.findings import cut_short, division_findings
from evenhand.report.page import MOST_TO_SIGN
from evenhand.report.reasons import reasons, share_meaning
from evenhand.report.record import UNNAMED_SOURCE, run_record
from evenhand.report.tables import Cell, item_rows
from evenhand.report.views import Views
from evenhand.report.wording import amount, person_label, plain

# Each column's heading and width.
Columns = dict[str, int]
Rows = Iterable[Sequence[Cell]]

_FLOAT_RANGE = 10**300
_SIGNATURES, _LINES_TO_SIGN = "Signatures", 3
_LINE_HEIGHT, _TALLEST_ROW = 15, 409


def as_xlsx(division: Division, *, source: Sequence[str] = UNNAMED_SOURCE) -> bytes:
    """`source` is the input file and its reading flags, for the command that repeats the run."""
    people = division.instance.people
    signers = people if len(people) <= MOST_TO_SIGN else ()
    return workbook_bytes(
        {
            "Who gets what": _who_gets_what(division),
            "Why it is fair": (
                {"Person": 20, "Own bundle": 14, "Everything": 14}
                | {"Fair share, at least": 12, "Fair share, at most": 12, "Why": 70},
                _why(division),
            ),
            "What is proven": ({"Question": 50, "Term": 24, "Answer": 70}, _proofs(division)),
            "Record": ({"To repeat this run": 24, "": 100}, _record(division, source)),
            _SIGNATURES: (
                {"Name": 30, "Signature": 50, "Date": 20},
                [(name, "", "") for name in (*map(person_label, signers), "Witness")],
            ),
        }
    )


def workbook_bytes(sheets: dict[str, tuple[Columns, Rows]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Border, Font, Side
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    wrapping, bold = (
        Alignment("left", "top", wrap_text=True),
        Font(name="Calibri", size=11, bold=True),
    )
    ruled = Border(bottom=Side("thin", color="BBBBBB"))

    def cell(sheet: Any, content: Cell, *, heading: bool) -> Any:
        value = _cell_value(content)
        made = WriteOnlyCell(sheet, value)
        if isinstance(value, str):
            made.data_type = "s"  # Else a name such as "=1+1" is stored as a formula.
        if heading:
            made.font = bold
        made.alignment, made.border = wrapping, ruled
        return made

    for title, (columns, rows) in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.fitToHeight = 0
        sheet.page_setup.orientation = "landscape"
        for number, width in enumerate(columns.values(), 1):
            sheet.column_dimensions[get_column_letter(number)].width = width
        for number, row in enumerate(chain([list(columns)], rows), 1):
            # Not every spreadsheet program makes room for wrapped text by itself.
            lines = _LINES_TO_SIGN if title == _SIGNATURES and number > 1 else _lines(row, columns)
            if lines > 1:
                sheet.row_dimensions[number].height = min(lines * _LINE_HEIGHT, _TALLEST_ROW)
            sheet.append([cell(sheet, content, heading=number == 1) for content in row])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _lines(row: Sequence[Cell], columns: Columns) -> int:
    """An estimate on the high side, since lines break between words."""
    texts = zip(row, columns.values(), strict=True)
    return 1 + max(
        len(text) * 6 // (5 * width) if isinstance(text, str) else 0 for text, width in texts
    )


def _cell_value(content: Cell) -> str | float | None:
    if not isinstance(content, Fraction):
        return None if content is None else plain(content) or None
    fits = not content or Fraction(1, _FLOAT_RANGE) < content < _FLOAT_RANGE
    return float(content) if fits else amount(content)


def _who_gets_what(division: Division) -> tuple[Columns, Rows]:
    columns, rows = {"Person": 24, "Item": 44, "Value": 14}, item_rows(division)
    if not (appraisals := division.instance.appraisals):
        return columns, rows
    return columns | {"Appraised value": 16}, (
        (person, item, value, None if item is None else appraisals.get(item))
        for person, item, value in rows
    )


def _why(division: Division) -> Iterator[Sequence[Cell]]:
    views = Views.of_audit(division.instance, division.audit)
    for person, own in enumerate(division.audit.standings):
        why = " ".join(reasons(views.of(person)))
        yield own.name, own.value, own.total, own.share_lower, own.share_upper, why


def _proofs(division: Division) -> Iterator[Sequence[Cell]]:
    for finding in division_findings(division):
        yield finding.question, finding.term, finding.answer
    yield "What is a fair share?", "maximin share", share_meaning(len(division.instance.people))
    if division.stopped_by:
        yield "Did the run reach its end?", None, f"No. {cut_short(division.stopped_by)}"


def _record(division: Division, source: Sequence[str]) -> Iterator[Sequence[Cell]]:
    yield from run_record(division, source).items()
    yield from (("Note", notice) for notice in division.instance.notices)
