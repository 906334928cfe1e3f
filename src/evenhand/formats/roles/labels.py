"""Which column names the rows."""

import re

from evenhand.formats.tables.amounts import is_date
from evenhand.formats.tables.grid import Kind
from evenhand.formats.tables.header import has_leading_zero, is_numbering
from evenhand.formats.tables.outline import Outline
from evenhand.formats.tables.words import SIDES, Meaning, heads_a_series, mentions

_IDS: tuple[Meaning, ...] = ("item_id", "person_id", "id")


def find_labels(table: Outline, columns: list[int]) -> list[int]:
    """None of the columns, one, or a first name and a last."""
    used = [c for c in columns if table.filled(c)] if len(table.body) else columns
    # A column that names an heir beside only some of the items is not what names the rows.
    most = max(map(table.filled, used[:20]), default=0)
    few = [c for c in used[1:] if table.meanings[c] == "person" and table.filled(c) < 0.8 * most]
    used = [c for c in used if c not in few]
    values = [c for c in used if table.meanings[c] is None and table.is_numeric(c)]
    if values[:1] == used[:1] != [] and _holds_codes(table, used[0], values[1:]):
        values.pop(0)
    left = [c for c in used if not values or c < values[0]]
    found = _best_labels(table, left)
    if not found or table.meanings[found[0]] in _IDS:
        # Names stand to the right of the values only where a heading says so.
        named = [c for c in used if table.meanings[c] in (*SIDES, "name") and table.is_textual(c)]
        bare = [c for c in used if table.counts[Kind.TEXT][c] == len(table.body)]
        found = named[:1] or found or (bare[:1] if table.header is None else [])
    if not found and columns and table.meanings[columns[0]] in SIDES:
        return columns[:1]  # The names are missing, which will be an error.
    return found or [c for c in left[:1] if table.is_textual(c) and _all_differ(table, c)]


def _best_labels(table: Outline, columns: list[int]) -> list[int]:
    def having(*meanings: Meaning | None) -> list[int]:
        return [c for c in columns if table.meanings[c] in meanings]

    named = having(*SIDES) + having("name")
    if worded := [c for c in named if table.is_textual(c) or not table.has_numbers(c)]:
        return worded[:1]
    if parts := having("first_name")[:1] + having("last_name")[:1]:
        return parts
    described = [c for c in having("description") if _all_differ(table, c)]
    if named and any(table.is_textual(c) for c in having(None) if c < named[0]):
        named = []
    if named and not (described and is_numbering(table.grid.column(named[0], table.body))):
        return named[:1]
    series = [c for c in columns if heads_a_series(table.headings[c]) and _all_differ(table, c)]
    unknown = [c for c in having(None) if not _is_dates(table, c)]
    worded = [c for c in unknown if not table.is_numeric(c)]
    distinct = [c for c in worded[:10] if _all_differ(table, c) and table.is_textual(c)]
    if distinct and described and re.search(r"\d", table.grid.cell(table.body[0], distinct[0])):
        distinct = []
    ids = having(*_IDS) + unknown
    details = having("email") + having("item_detail", "room")
    details = [c for c in details if table.is_textual(c) and not _is_dates(table, c)]
    details = [c for c in details if not ids or _all_differ(table, c)]
    return (distinct + described + series + worded + having("description") + details + ids)[:1]


def _all_differ(table: Outline, column: int) -> bool:
    cells = [cell for cell in table.grid.column(column, table.body) if cell]
    return len(set(cells)) == len(cells) > len(table.body) * 0.6


def _is_dates(table: Outline, column: int) -> bool:
    return all(map(is_date, table.grid.column(column, table.body[:3])))


def _holds_codes(table: Outline, column: int, others: list[int]) -> bool:
    """Whether a first column of numbers names the rows, as weeks 27 to 31 and lot 007 do."""
    heading, cells = table.headings[column], table.grid.column(column, table.body)
    if (table.header is not None and not heading) or any(map(has_leading_zero, cells)):
        return True
    if len(cells) >= 10 and is_numbering(cells):
        return True
    if not others or not _all_differ(table, column) or mentions("person", heading):
        return False
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    count_up = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    are_things = all(mentions("belonging", table.headings[c]) for c in (column, others[0]))
    is_word = len(heading) > 1 and not heading[-1].isdigit() and not are_things
    return heads_a_series(heading) or (count_up and is_word)
