"""A workbook's sheet, whichever program wrote it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from evenhand.formats.limits import ReadLimits
from evenhand.formats.tables.amounts import parse_amount
from evenhand.formats.tables.grid import FAULT, TYPED, SourceRow

UNSAVED_FORMULA = FAULT + (
    "is a formula with no saved value; open the workbook in a spreadsheet program, "
    "recalculate it and save it"
)
_MERGED = FAULT + "is merged with a cell that holds a number; unmerge them and give each its own"


@dataclass
class Sheet:
    name: str
    hidden: bool
    rows: Callable[[], Iterator[SourceRow]]
    # Known once the rows have been read.
    has_hidden_cells: bool = False
    struck: set[tuple[int, int]] = field(default_factory=set)
    # Rows that surely hold values, where that is known before they are read.
    full_rows: int = 0
    # It goes with whichever sheet holds the values, as a template's terms do.
    is_companion: bool = False

    @property
    def is_candidate(self) -> bool:
        return not self.hidden and not self.is_companion


def number_text(number: float, number_format: str = "") -> str:
    """A true number as a CSV file would hold it, with its percent sign or its currency.

    A spreadsheet shows 15 digits. The rest is the noise that makes 3000*1.1 more than 3300.
    """
    text = str(number) if isinstance(number, int) else f"{number:.15g}"
    if number_format and not number_format.strip("0"):
        # A name such as 007 may be a number that is shown with zeros in front.
        return TYPED + (text.zfill(len(number_format)) if text.isdigit() else text)
    unit = _unit_of(number_format)
    if unit == "%" and Decimal(text).is_finite() and "e" not in text:
        return f"{TYPED}{Decimal(text).scaleb(2):f}%"
    return f"{TYPED}{text} {unit}" if unit not in ("", "%") else TYPED + text


@lru_cache(256)
def _unit_of(number_format: str) -> str:
    """`[$€-407]` and `"CHF"` name currencies, `[$-409]` only a language, and `_€` a space."""
    positive = re.sub(r"[_*].", "", number_format.partition(";")[0])
    literals = [a or b for a, b in re.findall(r'\[\$([^\]-]*)[^\]]*\]|"([^"]*)"', positive)]
    bare = re.sub(r'\[[^\]]*\]|"[^"]*"|\\%', "", positive)
    if "%" in bare:
        return "%"
    for text in (*literals, re.sub(r"[#0?.,\\ ()-]", "", bare)):
        amount = parse_amount(f"1 {text}")
        if amount and amount.unit not in ("", "%") and not re.search(r"\d", text):
            return text.strip()
    return ""


class Merges:
    """Fills in merged cells as the rows go by, and keeps count of all the cells made."""

    def __init__(self, limits: ReadLimits) -> None:
        self._limits, self._cells = limits, 0
        self._starting: dict[int, list[tuple[int, int, int]]] = {}
        self._open: list[tuple[int, int, int, str]] = []

    def spend(self, cells: int) -> None:
        self._cells += cells
        self._limits.check_cells(self._cells)

    def add(self, top: int, bottom: int, left: int, right: int) -> None:
        """Rows go by their numbers, and columns count from 0."""
        self._starting.setdefault(top, []).append((left, right, bottom))

    def fill(self, number: int, cells: list[str]) -> None:
        """A name holds for every row that it spans, and a number must not span anything."""
        self._open = [merge for merge in self._open if merge[2] >= number]
        starting = (merge for merge in self._starting.pop(number, ()) if merge[0] < len(cells))
        self._open += [(*merge, cells[merge[0]]) for merge in starting if cells[merge[0]]]
        # A merged title must not be repeated on rows that are otherwise empty.
        for left, right, _, first in self._open if any(cells) else ():
            right, text = (right, _MERGED) if first.startswith(TYPED) else (left, first)
            self.spend(right - left + 1)
            cells.extend([""] * (right + 1 - len(cells)))
            cells[left : right + 1] = [cell or text for cell in cells[left : right + 1]]

    def forget(self) -> None:
        self._open = []
