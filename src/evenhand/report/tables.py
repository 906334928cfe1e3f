"""Results for other programs: JSON and CSV, with exact numbers."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from evenhand.audit import Audit, Witness
from evenhand.division import Division
from evenhand.formats import guard_text
from evenhand.formats.allocations import results
from evenhand.formats.cents import Cents
from evenhand.instance import Name
from evenhand.instance.numbers import exact_text
from evenhand.report.contents import Contents
from evenhand.report.figures import Cell, passages_of
from evenhand.report.kinds import kind_of
from evenhand.report.listing import Listing
from evenhand.report.wording import UNSAFE

# What each item is worth to its holder, by person and item.
OwnValues = Mapping[tuple[Name | None, Name | None], Fraction]

_COLUMNS = ("person", "item", "value")
_UNDER_TERMS = (*_COLUMNS, "kind", "money_in", "money_out", "exact", "note")


def as_json(division: Division) -> str:
    """`Division.to_dict()`.

    Example:
        >>> from evenhand import divide
        >>> division = divide({"Ann": {"Piano": 6, "Rug": 1}, "Bob": {"Piano": 2, "Rug": 3}})
        >>> json.loads(as_json(division))["agents"][0]["items"]
        ['Piano']
    """
    return json_text(division.to_dict())


def as_csv(division: Division) -> str:
    """One row an item, with its holder's own value. Under terms, the statement of account too.

    Example:
        >>> from evenhand import divide
        >>> division = divide({"Ann": {"Piano": 6, "Rug": 1}, "Bob": {"Piano": 2, "Rug": 3}})
        >>> print(as_csv(division), end="")
        person,item,value
        Ann,Piano,6
        Bob,Rug,3
    """
    contents = Contents.of(division)
    values = own_values(contents)
    if division.instance.terms:
        notes = [remark.text for remark in contents.remarks] + passages_of(contents.explanations)
        return listing_as_csv(contents.listing, values, notes)
    rows = (
        (p.person, p.item, values.get((p.person, p.item))) for p in contents.listing.placements()
    )
    return csv_text([_COLUMNS, *rows])


def listing_as_csv(listing: Listing, values: OwnValues, notes: Iterable[str] = ()) -> str:
    """The CSV of a division under terms, which `check` reads back. `values` may be empty."""
    rows: list[Mapping[str, Cell]] = [
        *(
            {"kind": results.NOTE, "note": note}
            for note in (*notes, *passages_of(kind_of(listing).sections))
        ),
        *_ledger(listing, values),
        *({"kind": results.TERMS, "note": piece} for piece in listing.recorded_terms()),
    ]
    return csv_text([_UNDER_TERMS, *([row.get(key) for key in _UNDER_TERMS] for row in rows)])


def audit_as_csv(audit: Audit) -> str:
    """Only under terms does it have a column for the size of an envy."""
    headings = ("property", "holds", "factor", "person", "envies", "item", "amount")
    rows: list[Sequence[Cell]] = [headings]
    for name, held in audit.holds.items():
        witness = audit.witnesses.get(name, Witness())
        verdict = "undecided" if held is None else str(held).lower()
        found = (witness.person, witness.envies, witness.item, witness.amount)
        rows.append((name, verdict, audit.factors.get(name), *found))
    return csv_text(rows if audit.terms else [row[:-1] for row in rows])


def own_values(contents: Contents) -> OwnValues:
    """As she gave them. Having no item, which is None, is worth 0."""
    instance = contents.instance
    position = {item: g for g, item in enumerate(instance.items)}
    values: dict[tuple[Name | None, Name | None], Fraction] = {}
    for own, row, unit in zip(
        contents.audit.standings, instance.scaled, instance.units, strict=True
    ):
        values[own.name, None] = Fraction(0)
        values |= {(own.name, item): int(row[position[item]]) * unit for item in own.items}
    return values


def json_text(value: Any) -> str:
    """Names stay readable, but for the codes that could steer a terminal."""
    lines = json.dumps(value, indent=2, ensure_ascii=False).split("\n")
    return "".join(UNSAFE.sub(lambda c: f"\\u{ord(c[0]):04x}", line) + "\n" for line in lines)


def csv_text(rows: Iterable[Sequence[Cell]]) -> str:
    return "".join(map(_csv_line, rows))


def _ledger(listing: Listing, values: OwnValues) -> Iterator[dict[str, Cell]]:
    for placed in listing.placements():
        if placed.kind != results.SOLD:
            value = values.get((placed.person, placed.item))
            yield {
                "person": placed.person,
                "item": placed.item,
                "value": value,
                "kind": placed.kind,
            }
    if account := listing.account:
        for entry in account.entries:
            cells = (entry.person, entry.item, None, entry.kind, *entry.in_and_out)
            yield dict(zip(_UNDER_TERMS, (*cells, entry.exact, entry.label), strict=True))
        _, money_in, money_out = account.table.total
        yield {"kind": results.TOTAL, "money_in": money_in, "money_out": money_out}


def _csv_line(row: Sequence[Cell]) -> str:
    # Told to end lines with "\n" alone, the csv module would leave a "\r" in a name unquoted.
    line = io.StringIO()
    csv.writer(line).writerow(map(_csv_cell, row))
    return line.getvalue().removesuffix("\r\n") + "\n"


def _csv_cell(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, Cents):
        return str(cell).replace(",", "")
    return exact_text(cell) if isinstance(cell, Fraction) else guard_text(cell)
