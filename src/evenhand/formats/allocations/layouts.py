"""Allocations made by hand. The layout shows in where the known people and items stand."""

import re
from collections.abc import Callable, Sequence

from evenhand.errors import InputError, quoted
from evenhand.formats.allocations.pairs import SAMPLE, Pairs, holds_items
from evenhand.formats.allocations.tally import Tally, is_money, is_nothing, is_total
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.tables.words import meaning_of, tick_of
from evenhand.formats.text import listed, tidy
from evenhand.formats.typed import typed_amount

_AFTER_A_NAME = re.compile(r"\s*(?::|=|->|→| [-–—] | (?:gets|takes|keeps|goes to|to) )\s*")
_LONGEST_MARK = 3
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


def read_under_holders(rows: Sequence[SourceRow], tally: Tally, line: str) -> None:
    """A column for each holder, with her items in it, or with marks against a list of items."""
    (_, headings), *body = rows
    holders = [k for k, heading in enumerate(headings) if tally.is_holder(heading)]
    rest = [k for k in range(len(headings)) if k not in holders]
    listing = [k for k in rest if any(cells[k] in tally.items for _, cells in body)]
    # Where items go by number, a mark of 1 is also an item's name.
    named = (cells[k] for _, cells in body for k in holders if cells[k].strip() not in ("0", "1"))
    is_grid = bool(listing) and not any(map(tally.names_items, named))
    for k in listing[is_grid:]:
        tally.person("the headings", headings[k])
    if is_grid:
        _refuse_stray_marks(rows, listing[0], holders, tally)
    for number, cells in body:
        place, filled = f"{line} {number}", [k for k in holders if cells[k].strip()]
        label = cells[listing[0]] if is_grid else cells[0] if holders[0] else ""
        if label not in tally.items and any(map(is_total, cells)):
            filled = [k for k in filled if cells[k] in tally.items]
        if is_grid:
            _read_marks(place, label, {headings[k]: cells[k] for k in filled}, tally)
        for k in () if is_grid else filled:
            if (amount := typed_amount(cells[k])) is not None and is_money(label):
                tally.add(place, headings[k], label, amount)
            else:
                beside = typed_amount(cells[k + 1]) if k + 1 in rest else None
                tally.add(place, headings[k], cells[k], beside)


def _read_marks(place: str, label: str, cells: dict[str, str], tally: Tally) -> None:
    marks = {holder: cell for holder, cell in cells.items() if _is_mark(cell)}
    item = tally.items.get(label)
    if item is not None and len(marks) > (tally.terms.seats or {}).get(item, 1):
        raise InputError(
            f"{place}: the item {quoted(label)} is marked for {listed(list(marks))}, who cannot "
            "all have it; is this the file of values?"
        )
    for holder, mark in marks.items():
        amount = typed_amount(mark)
        tally.add(
            place, holder, label or mark, None if amount == 1 and item is not None else amount
        )


def _is_mark(cell: str) -> bool:
    tick = tick_of(cell)
    return not is_nothing(cell) and typed_amount(cell) != 0 if tick is None else tick > 0


def _refuse_stray_marks(
    rows: Sequence[SourceRow], labels: int, holders: list[int], tally: Tally
) -> None:
    """A column that has marks only where nobody else has one is somebody's, misspelt."""
    (_, headings), *body = rows
    listing = [cells for _, cells in body if cells[labels] in tally.items]
    for k in set(range(len(headings))) - {labels, *holders}:
        marked = [cells for cells in listing if _is_mark(cells[k])]
        if marked and all(
            (len(cells[k]) <= _LONGEST_MARK or typed_amount(cells[k]))
            and not any(_is_mark(cells[holder]) for holder in holders)
            for cells in marked
        ):
            raise InputError(
                f"the item {quoted(marked[0][labels])} is marked under {quoted(headings[k])}, "
                "which is no person in the valuations"
            )
