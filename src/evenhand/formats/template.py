"""A table ready to fill in: a row an item, a column a person."""

import csv
import io
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.limits import DEFAULT_LIMITS
from evenhand.formats.options import ReadOptions
from evenhand.formats.roles import assign_roles
from evenhand.formats.tables.grid import Grid, column_letters
from evenhand.formats.text import guard_text, tidy, unguard_text
from evenhand.formats.workbook_reading import TERMS_SHEET
from evenhand.instance.names import distinct_names

_SPARE_ROWS = 20
_MAX_WORKBOOK_CELLS = 500_000
_FACTS = ("Quantity", "Appraised value", "Notes", "Room")
_ITEM_TERMS = ("Left to", "Not for", "Would sell for [prices]")
# The role in brackets is what makes the reader take each as a term.
_PERSON_TERMS = (
    "Share of the estate [claims]",
    "Already received [advances]",
    "Most that she can pay in [can pay]",
    "Money in the estate [cash]",
    "Debts of the estate [debt]",
)
_WORDED = ("Item", "Notes", "Room", "Left to", "Not for", "Term")
_INSTRUCTIONS = (
    "How to fill this in",
    "On the Values sheet, each row is an item and each column is a person. Add rows as you need.",
    "In your own column, write what each item is worth to you, in money or in points.",
    "A blank is 0. Nothing may be negative.",
    "Quantity is optional. For several of one thing, give the value of one.",
    "Appraised value, Notes and Room are optional, and do not affect who gets what.",
    "",
    "If there is a will (all optional)",
    "Left to: the name of the one person who gets this item, outside the division.",
    "Not for: the names of any who may not have it.",
    "On the Terms sheet, Share of the estate: everyone's part, such as 50% or 1/4. Blank is equal.",
    "",
    "If there is money (all optional)",
    "With any of these, everyone's values must be money, in one currency.",
    "Would sell for: fill this in only for items that may be sold.",
    "Already received: gifts that count against a person's share.",
    "Most that she can pay in: from her own pocket, to keep more; an amount, or any.",
    "Money in the estate, and Debts of the estate: write each total once, in any person's column.",
    "",
    "Then save the file and run: evenhand divide FILE",
)


class Form(NamedTuple):
    """The corner, the columns after the people's and the rows after the items."""

    corner: str = "Item"
    columns: Sequence[str] = ()
    rows: Sequence[str] = ()


GOODS, ESTATE = Form(), Form("Item", _ITEM_TERMS, _PERSON_TERMS)
RENT, CHORES = Form("Room", rows=["Budget"]), Form("Chore", ["Minutes", "Times a week"])


def template_csv(people: Sequence[str], items: Sequence[str], separator: str, form: Form) -> bytes:
    people, items = _checked(people, items)
    header = [form.corner, *map(guard_text, people), *form.columns]
    labels = [*map(guard_text, items), *form.rows]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerows([header, *([label, *[""] * (len(header) - 1)] for label in labels)])
    # Excel takes a file for UTF-8 only if it is marked.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def template_xlsx(people: Sequence[str], items: Sequence[str], form: Form) -> bytes:
    from openpyxl import Workbook
    from openpyxl.worksheet.datavalidation import DataValidation

    people, items = _checked(people, items)
    if len(people) * len(items) > _MAX_WORKBOOK_CELLS:
        raise LimitError(f"a workbook is limited to {_MAX_WORKBOOK_CELLS:,} values; write a .csv")
    book = Workbook()
    book.calculation.fullCalcOnLoad = False
    sheet = book.worksheets[0]
    sheet.title = "Values"
    if form in (RENT, CHORES):
        _lay_out(sheet, form.corner, people, form.columns, [*items, *form.rows])
    else:
        _lay_out(sheet, "Item", people, (*_FACTS, *_ITEM_TERMS), [*items, *[""] * _SPARE_ROWS])
        _add_terms_and_help(book, people)
    rule = DataValidation(type="decimal", operator="greaterThanOrEqual", formula1="0")
    rule.allow_blank = rule.showErrorMessage = True
    rule.error = "Write a number, 0 or more, or leave the cell blank."
    rule.add(f"B2:{column_letters(len(people))}{len(items) + 1_000}")
    sheet.add_data_validation(rule)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _add_terms_and_help(book: Any, people: Sequence[str]) -> None:
    from openpyxl.styles import Font

    terms = book.create_sheet(TERMS_SHEET)
    _lay_out(terms, "Term", people, (), _PERSON_TERMS)
    for column in range(len(people)):
        terms.cell(2, column + 2).number_format = "@"  # Or 1/4 would become a date.
    help_sheet = book.create_sheet("Instructions")
    for row, (before, line) in enumerate(pairwise(["", *_INSTRUCTIONS]), 1):
        help_sheet.cell(row, 1, line or None).font = Font(name="Calibri", size=11, bold=not before)
    help_sheet.column_dimensions["A"].width = 95


def _lay_out(
    sheet: Any, corner: str, people: Sequence[str], more: Sequence[str], labels: Sequence[str]
) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    bold = Font(name="Calibri", size=11, family=2, bold=True)
    for column, heading in enumerate([corner, *people, *more]):
        cell = sheet.cell(1, column + 1, heading)
        is_person = 0 < column <= len(people)
        cell.data_type, cell.font = "s", bold
        cell.fill = PatternFill("solid", fgColor="DCE9F5" if is_person else "EEEEEE")
        cell.alignment = Alignment(horizontal="left" if heading in _WORDED else "right")
        longest = max(map(len, [heading, *labels] if column == 0 else [heading]))
        least = 30 if heading in (corner, "Notes") else 12
        sheet.column_dimensions[column_letters(column)].width = min(max(longest + 3, least), 60)
    for row, label in enumerate(labels, 2):
        cell = sheet.cell(row, 1, label or None)
        cell.data_type, cell.number_format = "s" if label else "n", "@"
    sheet.freeze_panes = "B2"


def _checked(people: Sequence[str], items: Sequence[str]) -> tuple[list[str], list[str]]:
    """The names, once it is sure that the filled-in table would give them all back."""
    people, items = list(map(tidy, people)), list(map(tidy, items))
    if not people:
        raise InputError("there are no people; name them, as in --people Ann,Bob")
    DEFAULT_LIMITS.check_size(len(people), len(items))
    distinct_names(people, "person")
    distinct_names(items, "item")
    for name in (*people, *items):
        if not re.fullmatch("[^\0-\x1f\ud800-\udfff\ufffe\uffff]{1,1000}", name):
            raise InputError(f"the name {quoted(name)} is empty, too long or has control codes")
    for noun, names, across, down in (
        ("person", people, people, ["Rug", "Lamp"]),
        ("item", items, ["Ann"], items),
    ):
        rows = [["Item", *map(guard_text, across)]]
        rows += [[guard_text(name), *[str(k * k + 2)] * len(across)] for k, name in enumerate(down)]
        trial = assign_roles(Grid(enumerate(rows, 1), DEFAULT_LIMITS), ReadOptions(), [])
        lines = trial.people if noun == "person" else trial.items
        found = {unguard_text(line.label) for line in lines}
        for name in (name for name in names if name not in found):
            raise InputError(
                f"the {noun} {quoted(name)} would be read back as a heading, like Total or Notes; "
                "add a word to the name"
            )
    return people, items
