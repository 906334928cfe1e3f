"""Cells from an OpenDocument spreadsheet.

The XML is streamed here because no library that we know both tells a formula with no saved value
from a blank and lets repeat counts be checked before it expands them.
"""

import re
import zipfile
from collections.abc import Iterator
from functools import partial

from evenhand.errors import InputError, LimitError
from evenhand.formats.limits import MAX_SHEETS, MEGABYTE, ReadLimits, check_limit
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.tables.header import has_leading_zero
from evenhand.formats.tables.sheets import UNSAVED_FORMULA, Merges, Sheet, number_text

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_SPACES = (f"{_TEXT}p", f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_MAX_DEPTH = 100

# A first row's number, how often it is repeated, and its cells joined by NUL.
_Run = tuple[int, int, str]


def ods_sheets(archive: zipfile.ZipFile, limits: ReadLimits) -> list[Sheet]:
    from defusedxml.ElementTree import XMLParser

    reader = _ContentReader(limits)
    parser = XMLParser(target=reader)
    with archive.open("content.xml") as content:
        while chunk := content.read(MEGABYTE):
            parser.feed(chunk)
    parser.close()
    if not reader.is_spreadsheet:
        raise InputError("this document is not a spreadsheet; copy its table into one")
    return reader.sheets


def _expand(runs: list[_Run]) -> Iterator[SourceRow]:
    for first, count, line in runs:
        for number in range(first, first + count):
            yield number, line.split("\0")


class _ContentReader:
    """The parser calls `start`, `data` and `end`; no tree is built."""

    def __init__(self, limits: ReadLimits) -> None:
        self.limits = limits
        self.sheets: list[Sheet] = []
        self.is_spreadsheet = False
        self._merges = Merges(limits)
        self._hidden_styles: set[str] = set()
        self._struck_styles: set[str] = set()
        self._style = ""
        self._runs: list[_Run] = []
        self._number = self._repeats = self._column = 1
        self._cells: list[str] = []
        self._cell: dict[str, str] | None = None
        self._pieces: list[str] = []
        self._depth = self._characters = 0
        # The depth of a comment or a drawing whose content is being passed over.
        self._aside = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        check_limit(self._depth, _MAX_DEPTH, "levels of nesting in the workbook")
        if self._aside:
            return
        if self._cell is not None:
            if not tag.startswith(_TEXT):
                self._aside = self._depth
            elif tag in _SPACES:
                self._pieces.append(" ")
        elif tag in _CELLS:
            self._cell, self._pieces = attributes, []
        elif tag == f"{_TABLE}shapes":
            self._aside = self._depth
        else:
            self._start_structure(tag, attributes)

    def data(self, text: str) -> None:
        if self._cell is not None and self._pieces and not self._aside:
            self._pieces.append(text)

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside = 0 if self._aside == self._depth else self._aside
        elif tag in _CELLS and self._cell is not None:
            # A merged cell may still hold what was there before, unseen.
            text = _text(self._cell, "".join(self._pieces)) if tag == _CELLS[0] else ""
            self._add_cell(self._cell, text)
            self._cell = None
        elif tag == f"{_TABLE}table-row":
            self._add_row()
        self._depth -= 1

    def close(self) -> None:
        """The parser asks for this."""

    def _start_structure(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == f"{_TABLE}table-row":
            self._cells, self._column = [], 0
            self._repeats = _count(attributes, "number-rows-repeated")
        elif tag == f"{_TABLE}table":
            hidden = attributes.get(f"{_TABLE}style-name") in self._hidden_styles
            self._runs, self._number = [], 1
            self._merges.forget()
            name = attributes.get(f"{_TABLE}name", "")
            self.sheets.append(Sheet(name, hidden, partial(_expand, self._runs)))
            check_limit(len(self.sheets), MAX_SHEETS, "sheets")
        elif tag == f"{_STYLE}style":
            self._style = attributes.get(f"{_STYLE}name", "")
        elif tag == f"{_STYLE}table-properties" and attributes.get(f"{_TABLE}display") == "false":
            self._hidden_styles.add(self._style)
        elif attributes.get(f"{_STYLE}text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)
        elif tag == f"{_OFFICE}spreadsheet":
            self.is_spreadsheet = True
        if self.sheets and attributes.get(f"{_TABLE}visibility", "visible") != "visible":
            self.sheets[-1].has_hidden_cells = True

    def _add_cell(self, attributes: dict[str, str], text: str) -> None:
        count = _count(attributes, "number-columns-repeated")
        if text:
            self.limits.check_columns(self._column + count)
            self._characters += len(text) * count * self._repeats
            if self._characters > self.limits.unpacked_bytes:
                raise LimitError(
                    f"the workbook's repeated cells come to more than the limit of "
                    f"{self.limits.unpacked_bytes:,} bytes"
                )
            self._cells += [""] * (self._column - len(self._cells)) + [text] * count
            if attributes.get(f"{_TABLE}style-name") in self._struck_styles and self.sheets:
                self.sheets[-1].struck.add((self._number, self._column))
            across, down = (_count(attributes, f"number-{s}-spanned") for s in ("columns", "rows"))
            if across > 1 or down > 1:
                top, left = self._number, self._column
                self._merges.add(top, top + down - 1, left, left + across - 1)
        self._column += count

    def _add_row(self) -> None:
        self._merges.fill(self._number, self._cells)
        if self._cells:
            self._merges.spend(len(self._cells) * self._repeats)
            self._runs.append((self._number, self._repeats, "\0".join(self._cells)))
        self._number += self._repeats


def _count(attributes: dict[str, str], name: str) -> int:
    count = int(attributes.get(_TABLE + name, "1"))
    if count < 1:
        raise ValueError(f"{name} is {count}")
    check_limit(count, 2**31, "repeats of a row or a cell")
    return count


def _text(attributes: dict[str, str], paragraphs: str) -> str:
    shown = paragraphs.strip()
    kind = attributes.get(f"{_OFFICE}value-type")
    if attributes.get(_CALC_TYPE) == "error":
        return shown or "#ERROR"
    if kind in ("float", "currency", "percentage") and attributes.get(f"{_OFFICE}value"):
        value = attributes[f"{_OFFICE}value"]
        currency = attributes.get(f"{_OFFICE}currency") or re.sub(r"[\d\s.,'()−-]", "", shown)
        formats = {"percentage": "0%", "currency": f'0 "{currency}"'}
        padding = "0" * len(shown) if has_leading_zero(shown) else ""
        return number_text(
            int(value) if value.isdigit() else float(value), formats.get(kind, padding)
        )
    if kind == "date":
        return attributes.get(f"{_OFFICE}date-value", shown).replace("T", " ")
    if kind == "boolean":
        return attributes.get(f"{_OFFICE}boolean-value", shown).upper()
    saved = attributes.get(f"{_OFFICE}string-value")
    # A formula that comes to "" is saved with an empty paragraph and no type.
    is_blank = kind == "string" or (kind is None and paragraphs) or saved is not None
    if f"{_TABLE}formula" in attributes and not shown and not is_blank:
        return UNSAVED_FORMULA
    return saved or shown
