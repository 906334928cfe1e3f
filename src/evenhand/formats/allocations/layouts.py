"""Allocations made by hand. The layout shows in where the known people and items stand."""

import re
from collections.abc import Callable, Sequence

from evenhand.errors import InputError, quoted
from evenhand.formats.allocations.columns import read_under_holders
from evenhand.formats.allocations.pairs import SAMPLE, Pairs, holds_items
from evenhand.formats.allocations.tally import Tally, is_nothing
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.tables.words import meaning_of
from evenhand.formats.text import tidy

_AFTER_A_NAME = re.compile(r"\s*(?::|=|->|→| [-–—] | (?:gets|takes|keeps|goes to|to) )\s*")
_BULLET = re.compile(r"^\s*(?:[-*•]|\d+[.)])\s+")


def read_table(rows: list[SourceRow], tally: Tally) -> bool:
    """Say whether the rows, which are all of one length, had a layout that is known."""
    if found := headed_columns(rows):
        top, holders, things = found
        Pairs(rows[top + 1 :], rows[top][1], holders, tally).read([things])
        return True
    holders_column = _fullest_column(rows, tally.is_holder)
    header = _header_of_holders(rows, tally)
    if header is not None and _fullest_column(rows[header + 1 :], tally.is_holder) is None:
        read_under_holders(rows[header:], tally, "row")
        return True
    if holders_column is None:
        return False
    first = next(k for k, (_, cells) in enumerate(rows) if tally.is_holder(cells[holders_column]))
    while first and any(map(tally.names_items, rows[first - 1][1])):
        first -= 1  # Items with no holder or a misspelt one, or else the headings of a grid.
    others = [k for k in range(len(rows[0][1])) if k != holders_column]
    if not any(tally.names_items(cells[k]) for _, cells in rows[first + 1 :] for k in others) and (
        not tally.is_holder(rows[first][1][holders_column])
    ):
        columns = zip(*(cells for _, cells in rows[first:]), strict=True)
        read_under_holders(list(enumerate(map(list, columns), 1)), tally, "column")
        return True
    headings = rows[first - 1][1] if first else []
    headings = headings if sum(map(bool, headings)) > 1 else []
    items = [k for k in others if holds_items(rows[first:], k, headings, tally)]
    if not (items or headings):
        return False
    Pairs(rows[first:], headings, holders_column, tally).read(items)
    return True


def read_lines(lines: Sequence[tuple[int, str]], tally: Tally) -> bool:
    """Lines such as "Ann: Piano, Rug" and "Piano - Ann", or a name with its items below it."""
    holder, started = None, False
    for number, text in lines:
        place = f"line {number}"
        line = text.strip() if text.strip() in tally.items else _BULLET.sub("", text, 1).strip()
        if tally.is_holder(line):
            holder = line
        elif pair := split_line(line, tally):
            holder = pair[0] if line.startswith(pair[0]) else None
            tally.add(place, *pair)
        elif tally.add_sentence(place, line):
            pass
        elif holder is not None:
            tally.add(place, holder, line)
        elif started or tally.names_items(_AFTER_A_NAME.split(line)[-1]):
            raise InputError(f"{place}: {quoted(line)} does not say who gets which item")
        else:
            continue  # A title.
        started = True
    return started


def split_line(line: str, tally: Tally) -> tuple[str, str] | None:
    """The holder, and what she gets, on either side of a colon or the like."""
    for mark in _AFTER_A_NAME.finditer(line[:500]):
        before, after = line[: mark.start()], line[mark.end() :]
        if tally.is_holder(before):
            return before, after
        if before in tally.items and tally.is_holder(after):
            return after, before
    return None


def headed_columns(rows: Sequence[SourceRow]) -> tuple[int, int, int] | None:
    """The row with headings such as Person and Item, and the columns of those two."""
    for index, (_, cells) in enumerate(rows[:SAMPLE]):
        roles = [meaning_of(tidy(cell)) for cell in cells[:SAMPLE]]
        person = next((role for role in ("person", "name") if role in roles), None)
        if person and "item" in roles:
            return index, roles.index(person), roles.index("item")
    return None


def _fullest_column(rows: Sequence[SourceRow], fits: Callable[[str], bool]) -> int | None:
    """The column with the most cells that fit, if they are a good part of those filled."""
    best, most = None, 0
    for k, column in enumerate(zip(*(cells[:SAMPLE] for _, cells in rows[:SAMPLE]), strict=True)):
        filled = [cell for cell in column if not is_nothing(cell)]
        if (count := sum(map(fits, filled))) > most and 3 * count >= len(filled):
            best, most = k, count
    return best


def _header_of_holders(rows: Sequence[SourceRow], tally: Tally) -> int | None:
    for index, (_, cells) in enumerate(rows[:SAMPLE]):
        if any(map(tally.names_items, cells[:SAMPLE])):
            return None
        if any(cell in tally.people for cell in cells):
            return index
    return None
