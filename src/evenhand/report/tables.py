"""Results for other programs: JSON and CSV, with exact numbers."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from evenhand.audit import Audit, Witness
from evenhand.division import Division
from evenhand.formats import guard_text
from evenhand.instance import Name
from evenhand.instance.numbers import exact_text
from evenhand.report.views import Views
from evenhand.report.wording import UNSAFE

Cell = Name | Fraction | None


def as_json(division: Division) -> str:
    """`Division.to_dict()`."""
    return json_text(division.to_dict())


def as_csv(division: Division) -> str:
    """One row an item, with its holder's own value for it."""
    return csv_text([("person", "item", "value"), *item_rows(division)])


def audit_as_csv(audit: Audit) -> str:
    rows: list[Sequence[Cell]] = [("property", "holds", "factor", "person", "envies", "item")]
    for name, held in audit.holds.items():
        witness = audit.witnesses.get(name, Witness())
        verdict = "undecided" if held is None else str(held).lower()
        factor = audit.factors.get(name)
        rows.append((name, verdict, factor, witness.person, witness.envies, witness.item))
    return csv_text(rows)


def item_rows(division: Division) -> Iterator[tuple[Name | None, Name | None, Fraction | None]]:
    views = Views.of_audit(division.instance, division.audit)
    for person, name in enumerate(division.instance.people):
        values = views.own_values(person)
        yield from ((name, item, value) for item, value in values)
        if not values:
            yield name, None, Fraction(0)
    yield from ((None, item, None) for item in division.unallocated)


def json_text(value: Any) -> str:
    """Names stay readable, but for the codes that could steer a terminal."""
    lines = json.dumps(value, indent=2, ensure_ascii=False).split("\n")
    return "".join(UNSAFE.sub(lambda c: f"\\u{ord(c[0]):04x}", line) + "\n" for line in lines)


def csv_text(rows: Iterable[Sequence[Cell]]) -> str:
    return "".join(map(_csv_line, rows))


def _csv_line(row: Sequence[Cell]) -> str:
    # Told to end lines with "\n" alone, the csv module would leave a "\r" in a name unquoted.
    line = io.StringIO()
    csv.writer(line).writerow(map(_csv_cell, row))
    return line.getvalue().removesuffix("\r\n") + "\n"


def _csv_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    return exact_text(cell) if isinstance(cell, Fraction) else guard_text(cell)
