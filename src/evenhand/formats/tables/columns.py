"""In a table with a side for people and a side for items: what each column is for."""

import re

from evenhand.formats.tables.amounts import is_date, parse_amount
from evenhand.formats.tables.grid import Kind
from evenhand.formats.tables.header import has_leading_zero, is_numbering
from evenhand.formats.tables.headings import (
    Role,
    mentioned_side,
    mentions_notes,
    mentions_price,
    unwrapped,
)
from evenhand.formats.tables.table import Lines, Table
from evenhand.formats.text import listed

ROWS, COLUMNS = "rows", "columns"

_SIDES = (Role.PERSON, Role.ITEM)
_IDS = (Role.ITEM_ID, Role.PERSON_ID, Role.ID)


def find_labels(table: Table) -> list[int]:
    """The column that names the rows: none, one, or a first name and a last."""
    used = [c for c in table.columns if table.filled(c)] if len(table.body) else table.columns
    values = [c for c in used if table.roles[c] is None and _is_mostly_numbers(table, c)]
    if values[:1] == used[:1] != [] and _holds_codes(table, used[0]):
        values.pop(0)
    left = [c for c in used if not values or c < values[0]]
    found = _best_labels(table, left) if left else []
    if not found or table.roles[found[0]] in _IDS:
        # Names stand to the right of the values only where a heading says so.
        named = [c for c in used if table.roles[c] in (*_SIDES, Role.NAME) and table.is_textual(c)]
        bare = [c for c in used if not table.headings[c] and _is_all_text(table, c)]
        found = named[:1] or found or (bare[:1] if table.header is None else [])
    if not found and table.roles[table.columns[0]] in _SIDES:
        return table.columns[:1]  # The names are missing, which will be an error.
    return found


def side_by_headings(table: Table, labels: list[int]) -> str | None:
    """Whether people are rows or columns, where the headings tell."""
    corner = {table.roles[c] for c in labels}
    if corner == {None}:
        corner.add(mentioned_side(table.headings[labels[0]]))
    if labels and corner <= {Role.NAME, None}:
        corner |= set(table.roles[: labels[0]]) & set(_SIDES)
    if corner & {Role.PERSON, Role.PERSON_ID, Role.FIRST_NAME, Role.LAST_NAME, Role.EMAIL}:
        return ROWS
    if corner & {Role.ITEM, Role.ITEM_ID}:
        return COLUMNS
    if is_form(table) or table.with_role(Role.PERSON_ID, Role.EMAIL):
        return ROWS
    about_items = table.with_role(Role.QUANTITY, Role.APPRAISAL, Role.ITEM_ID)
    return COLUMNS if labels and (about_items or Role.DESCRIPTION in corner) else None


def is_form(table: Table) -> bool:
    if table.with_role(Role.TIMESTAMP):
        return True
    first = table.grid.cell(table.body[0], table.columns[0]) if len(table.body) else ""
    return is_date(first) and ":" in first


def sort_columns(table: Table, labels: list[int], side: str | None) -> Lines:
    """While `side` is unknown, a column that might be values on either reading is left out."""
    found = Lines()
    rest = [c for c in table.columns if c not in labels]
    numeric = [c for c in rest if table.roles[c] is None and table.has_numbers(c)]
    # What stands left of the names is filing, unless all the values do.
    start = labels[0] if labels and (not numeric or numeric[-1] > labels[0]) else 0
    edge = _right_edge(table, numeric)
    for column in rest:
        role = table.roles[column]
        if role is Role.VALUE and unwrapped(table.headings[column]):
            role = None
        if role is Role.ID and table.headings[column].casefold() == "number" and side == COLUMNS:
            cells = table.grid.column(column, table.body)
            is_serial = cells == sorted(set(cells), key=lambda cell: (len(cell), cell))
            role = role if is_serial or column < start else Role.QUANTITY
        if column > edge and not (_is_named(table, column) and table.filled(column)):
            found.skipped.append(column)
        elif role is Role.TOTAL:
            found.totals.append(column)
        elif role is Role.QUANTITY and side == COLUMNS:
            found.quantities.append(column)
        elif role in (Role.APPRAISAL, Role.VALUE) and side != ROWS:
            found.appraisals.append(column)
        elif role is Role.ENTITLEMENT and side == ROWS:
            found.entitlements.append(column)
        elif column >= start and _holds_values(table, column, role, side):
            found.values.append(column)
        else:
            found.skipped.append(column)
    priced = [c for c in found.values if mentions_price(table.headings[c])]
    if side == COLUMNS and not all(unwrapped(table.headings[c]) for c in found.values):
        found.values = sorted(set(found.values) - set(priced))
        found.appraisals += priced
    found.appraisals.sort(key=lambda c: "apprais" not in table.headings[c].lower())
    if not found.values:
        # "Item, Value" is one person's list.
        found.values = [c for c in table.with_role(Role.VALUE) if c not in labels][:1]
        found.appraisals = [c for c in found.appraisals if c not in found.values]
        found.skipped = [c for c in found.skipped if c not in found.values]
    return found


def column_names(table: Table, columns: list[int]) -> list[str]:
    """The headings, without a form's question or a word such as "value" round every one."""
    headings = [table.headings[c] for c in columns]
    names = [unwrapped(heading) or "" for heading in headings[:1]]
    if all(names):
        names = [unwrapped(heading) or "" for heading in headings]
    if is_form(table):
        boxed = [re.fullmatch(r"[^\[]*\[(.+)\]", heading) for heading in headings]
        question = re.match(r".*(?:[?:.] ?(?:- )?| - )", _shared_start(headings))
        if any(boxed):
            names = [m[1].strip() if m else h for m, h in zip(boxed, headings, strict=True)]
        elif question and len(headings) > 1 and len(question[0].split()) > 2:
            names = [heading[question.end() :] for heading in headings]
    if not all(names) or len(set(names)) < len(headings) or names == headings:
        return headings
    table.notices.append(f"Read headings such as {listed(headings[:1])} as {listed(names[:1])}.")
    return names


def _right_edge(table: Table, numeric: list[int]) -> int:
    """The empty column, if any, past which jottings stand beside a table that has no other gap."""
    used = set(table.columns)
    headed = [c for c in numeric if _is_named(table, c)]
    edge = next(c for c in range(min(used), table.grid.width + 1) if c not in used)
    return edge if len(headed) > 1 and headed[-1] < edge else table.grid.width


def _is_named(table: Table, column: int) -> bool:
    heading = table.headings[column]
    return bool(heading) and (has_leading_zero(heading) or not parse_amount(heading))


def _shared_start(texts: list[str]) -> str:
    first, last = min(texts, default=""), max(texts, default="")
    return first[: next((k for k, c in enumerate(first) if c != last[k]), len(first))]


def _best_labels(table: Table, columns: list[int]) -> list[int]:
    def having(*roles: Role | None) -> list[int]:
        return [c for c in columns if table.roles[c] in roles]

    named = having(*_SIDES) + having(Role.NAME)
    if worded := [c for c in named if not _is_mostly_numbers(table, c)]:
        return worded[:1]
    if parts := having(Role.FIRST_NAME)[:1] + having(Role.LAST_NAME)[:1]:
        return parts
    described = [c for c in having(Role.DESCRIPTION) if _could_name_rows(table, c)]
    if named and any(table.is_textual(c) for c in having(None) if c < named[0]):
        named = []
    if named and not (described and is_numbering(table.grid.column(named[0], table.body))):
        return named[:1]
    unknown = [c for c in having(None) if not _is_dates(table, c)]
    worded = [c for c in unknown if not _is_mostly_numbers(table, c)]
    distinct = [c for c in worded[:10] if _could_name_rows(table, c) and table.is_textual(c)]
    titled = [
        c for c in having(Role.ITEM_DETAIL) if table.is_textual(c) and not _is_dates(table, c)
    ]
    emails = [c for c in having(Role.EMAIL) if _could_name_rows(table, c)]
    if distinct and described and re.search(r"\d", table.grid.cell(table.body[0], distinct[0])):
        distinct = []
    ranked = distinct + described + worded + emails + having(Role.DESCRIPTION)
    ids = having(*_IDS) + unknown
    return (ranked + [c for c in titled if not ids or _could_name_rows(table, c)] + ids)[:1]


def _could_name_rows(table: Table, column: int) -> bool:
    cells = [cell for cell in table.grid.column(column, table.body) if cell]
    return len(set(cells)) == len(cells) > len(table.body) * 0.6


def _is_mostly_numbers(table: Table, column: int) -> bool:
    return table.has_numbers(column) and not table.is_textual(column)


def _is_all_text(table: Table, column: int) -> bool:
    return table.counts[Kind.TEXT][column] == len(table.body)


def _is_dates(table: Table, column: int) -> bool:
    return all(map(is_date, table.grid.column(column, table.body[:3])))


def _holds_codes(table: Table, column: int) -> bool:
    """Whether a first column of numbers names the rows: 007, a count, or under a blank corner."""
    if table.header is not None and not table.headings[column]:
        return True
    cells = table.grid.column(column, table.body)
    return any(map(has_leading_zero, cells)) or (len(cells) >= 10 and is_numbering(cells))


def _holds_values(table: Table, column: int, role: Role | None, side: str | None) -> bool:
    heading = table.headings[column]
    if role in _SIDES:  # "Partner" may be a person, and "Property" an item.
        return _is_mostly_numbers(table, column)
    if role is Role.ITEM_DETAIL and side == ROWS:
        is_filing = heading.casefold() in ("year", "date", "group", "section")
        return not is_filing and (table.has_numbers(column) or not table.filled(column))
    if role is not None:
        return False
    if table.has_numbers(column):
        return not (mentions_notes(heading) and (side == COLUMNS or table.is_textual(column)))
    texts, filled = table.counts[Kind.TEXT][column], table.filled(column)
    if not heading and table.header is not None:
        return table.counts[Kind.FAULT][column] > 0
    if not filled:
        is_question = is_form(table) and heading.endswith("?")
        return not is_question and not (mentions_notes(heading) and side != ROWS)
    if mentions_notes(heading):
        return False
    if texts == filled == 1:
        # A lone word in an empty column may be the only value that someone has tried to give.
        text = "".join(table.grid.column(column, table.body))
        return len(text.split()) < 3 and not is_date(text)
    return 2 * texts <= filled
