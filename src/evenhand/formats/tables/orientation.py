"""Which side of a table is the people, when its corner does not say."""

import numpy as np

from evenhand.errors import InputError, quoted
from evenhand.formats.tables.columns import COLUMNS, ROWS, sort_columns
from evenhand.formats.tables.headings import Role, numbered_role, role_of, unwrapped
from evenhand.formats.tables.rows import sort_rows
from evenhand.formats.tables.table import Table
from evenhand.formats.tables.totals import has_equal_totals, hidden_totals
from evenhand.formats.tables.values import Block


def guess_side(table: Table, labels: list[int], names: dict[int, str], decimal: str | None) -> str:
    columns = sort_columns(table, labels, None).values
    rows = sort_rows(table, names, columns, None).values
    side, reason = _by_names(table, names, rows, columns) or _by_numbers(
        table, labels, names, rows, columns, decimal
    )
    one, other = ("row", COLUMNS) if side == ROWS else ("column", ROWS)
    table.notices.append(
        f"Each {one} was taken to be a person, because {reason}. "
        f"If that is wrong, give --people {other}."
    )
    return side


def _by_names(
    table: Table, names: dict[int, str], rows: list[int], columns: list[int]
) -> tuple[str, str] | None:
    headings = [table.headings[column] for column in columns[:50]]
    down, across = numbered_role([names.get(row, "") for row in rows[:50]]), numbered_role(headings)
    if down is not across:
        is_rows = down is Role.PERSON or across is Role.ITEM
        return ROWS if is_rows else COLUMNS, "of how the rows and columns are named"
    if any(role_of(name) in (Role.QUANTITY, Role.APPRAISAL) for name in names.values()):
        return ROWS, "a row gives quantities or appraisals"
    if headings and all(unwrapped(heading) and "'" in heading for heading in headings):
        return COLUMNS, "of how the columns are named"
    return None


def _by_numbers(
    table: Table,
    labels: list[int],
    names: dict[int, str],
    rows: list[int],
    columns: list[int],
    decimal: str | None,
) -> tuple[str, str]:
    height, width = len(rows), len(columns)
    try:
        block = Block(table.grid, rows, columns, lambda *_: "")
        values = block.values(block.mark(decimal, [])).rough()
    except InputError:  # The reading proper will say what is wrong, with names.
        values = np.zeros((0, 0))
    if values.size:
        once = [np.ones((1, 1))]
        if labels:
            values = np.delete(values, hidden_totals(values, [names[r] for r in rows], once), 0)
        if table.header is not None:
            headings = [table.headings[column] for column in columns]
            values = np.delete(values, hidden_totals(values.T, headings, once), 1)
        height, width = values.shape
    by_rows, by_columns = has_equal_totals(values), has_equal_totals(values.T)
    if by_rows != by_columns:
        side = ROWS if by_rows else COLUMNS
        return side, f"the {side} have equal totals"
    if not labels or all(names[row].isdigit() for row in rows):
        return ROWS, "the rows have no names" if not labels else "the rows are only numbered"
    # "Name" mostly heads people, unless it heads a long list beside a family's few columns.
    if table.roles[labels[0]] is Role.NAME and not (width <= 8 and height >= 2 * width):
        return ROWS, f"the corner says {quoted(table.headings[labels[0]])}"
    if height == width:
        return ROWS, "nothing tells the two sides apart"
    side, other = (ROWS, COLUMNS) if height < width else (COLUMNS, ROWS)
    return side, f"there are fewer {side} than {other}"
