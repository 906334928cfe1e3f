"""What a report is built of. Text, pages, workbooks and CSV each lay these out in their own way."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from evenhand.formats.cents import Cents
from evenhand.instance import Name
from evenhand.report.checklists import Checklist
from evenhand.report.wording import NO_SIGN, Currency, amount

Cell = Name | Fraction | Cents | None


@dataclass(frozen=True)
class Table:
    """The first column has words, and the others figures. `note` says how to check."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: Sequence[Cell] = ()
    note: str = ""
    caption: str = ""
    currency: Currency = NO_SIGN

    @property
    def printed(self) -> list[list[str]]:
        """The rows, and then any total."""
        return [list(map(self._text, row)) for row in (*self.rows, self.total) if row]

    def _text(self, cell: Cell) -> str:
        if isinstance(cell, Cents):
            return self.currency(cell)
        return "" if cell is None else amount(cell) if isinstance(cell, Fraction) else str(cell)


@dataclass(frozen=True)
class TickList:
    """One person's list, to tick off."""

    title: str
    rooms: Checklist


@dataclass(frozen=True)
class Section:
    """Passages, tables and lists under a heading.

    `sheet` names its sheet in a workbook, and is empty where another sheet holds the same.
    """

    heading: str
    parts: Sequence[str | Table | TickList]
    sheet: str = ""


@dataclass(frozen=True)
class Remark:
    """Something to read before the rest. `advice` names flags of the command."""

    text: str
    advice: str = ""
    is_shortfall: bool = False


@dataclass(frozen=True)
class Figure:
    """A figure beside a person's name. `is_poor` where she has less than her share."""

    label: str
    text: str
    note: str = ""
    is_poor: bool = False


def passages_of(sections: Iterable[Section]) -> list[str]:
    return [part for section in sections for part in section.parts if isinstance(part, str)]


def column_sums(rows: Sequence[Sequence[Cell]], columns: range) -> list[Cents]:
    return [Cents(sum(cell for row in rows if isinstance(cell := row[k], Cents))) for k in columns]


def without_empty_columns(table: Table) -> Table:
    """A column goes if no row has anything in it."""
    shown = [k for k in range(len(table.headings)) if any(r[k] is not None for r in table.rows)]
    return replace(
        table,
        headings=[table.headings[k] for k in shown],
        rows=[[row[k] for k in shown] for row in table.rows],
        total=table.total and [table.total[k] for k in shown],
    )
