"""What a table says of its items besides people's values: quantities and appraisals."""

import re
from collections.abc import Sequence
from fractions import Fraction

from evenhand.errors import InputError, quoted
from evenhand.formats.copies import make_copies
from evenhand.formats.limits import ReadLimits
from evenhand.formats.tables.grid import Grid, Indices, Kind
from evenhand.formats.tables.values import Block, Values
from evenhand.formats.text import counted
from evenhand.instance import Instance, Name

_QUANTITY = re.compile(
    r"[x×]? ?(\d{1,3}(?:[ ,]\d{3})+|\d{1,100})(?:[.,]00?)? ?(?:[x×]|pcs?\.?|pieces?)?", re.I
)


def read_quantities(grid: Grid, rows: Indices, columns: Indices) -> list[int]:
    """One column or one row of them. A blank is 1."""
    quantities = []
    for row in rows:
        cells = grid.row(row) if len(columns) > 1 else None
        for column in columns:
            text = cells[column] if cells else grid.cell(row, column)
            if grid.kinds[row, column] == Kind.FAULT:
                raise InputError(f"{grid.place(row, column)} (a quantity) {text}")
            if not (match := _QUANTITY.fullmatch(text or "1")):
                raise InputError(
                    f"{grid.place(row, column)} is {quoted(text, 40)}; "
                    "a quantity must be a whole number, 0 or more"
                )
            quantities.append(int(re.sub("[ ,]", "", match[1])))
    return quantities


def read_appraisals(block: Block, mark: str, notices: list[str]) -> list[Fraction | None]:
    """One column or one row of them. They are only shown, so words such as "unknown" may stay."""
    grid = block.grid
    for row, column in ((r, c) for r in block.rows for c in block.columns):
        if grid.kinds[row, column] == Kind.FAULT:
            raise InputError(f"{grid.place(row, column)} (an appraisal) {grid.cell(row, column)}")
    amounts = {code: grid.amounts[code] for code in block.present}
    unread = [c for c, a in amounts.items() if not a or a.negative or a.places(mark) is None]
    if unread:
        count = counted(int(block.having(unread).sum()), "appraisal")
        notices.append(f"Left out {count} that could not be read, as in {block.example(unread)}.")
    kinds = grid.kinds[block.rows][:, block.columns]
    known = ((kinds == Kind.NUMBER) & ~block.having(unread)).ravel()
    rows = block.rows[known] if len(block.columns) == 1 else block.rows
    columns = block.columns if len(block.columns) == 1 else block.columns[known]
    prices = iter(Block(grid, rows, columns, block.whose).values(mark).exact())
    return [next(prices) if is_known else None for is_known in known]


def build_instance(
    values: Values,
    people: Sequence[Name],
    items: Sequence[Name],
    quantities: list[int] | None,
    prices: list[Fraction | None] | None,
    limits: ReadLimits,
    notices: list[str],
) -> Instance:
    """`values` has a row a person."""
    sources: Sequence[int] = range(len(items))
    if quantities is not None:
        items, sources = make_copies(items, quantities, len(people), limits, notices)
        values = values.take(range(len(people)), sources)
    limits.check_size(len(people), len(items))
    pairs = zip(items, (prices[k] for k in sources), strict=True) if prices else ()
    appraisals = {item: price for item, price in pairs if price is not None}
    return values.to_instance(people, items, appraisals, notices)
