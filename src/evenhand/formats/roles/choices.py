"""Each person's choices in order, along her row or down her column; or who wants each item."""

import re
from collections.abc import Mapping
from itertools import chain

from evenhand.formats.names import name_key, names_in_cell
from evenhand.formats.options import RANKS, TICKS, VALUES, ReadOptions
from evenhand.formats.roles.layout import Layout, Role, having
from evenhand.formats.roles.lists import Entries
from evenhand.formats.tables.grid import Kind
from evenhand.formats.tables.header import is_numbering
from evenhand.formats.tables.outline import Outline
from evenhand.formats.tables.words import Meaning, is_just, mentions, place_of

_BETWEEN_ITEMS = re.compile(r" ?[,;>、，] ?")
_NAMING: tuple[Meaning | None, ...] = ("person", "name", "first_name", None, "email", "person_id")


def choice_lists(
    table: Outline, options: ReadOptions, stated: Mapping[int, Role]
) -> Entries | None:
    if options.cells == VALUES or not len(table.body) or len(table.columns) > 1_000:
        return None
    columns = [c for c in table.columns if stated.get(c) in (None, Role.CHOICE, Role.PERSON)]
    return _a_row_each(table, options, stated, columns) or _a_column_each(table, options, columns)


def _a_row_each(
    table: Outline, options: ReadOptions, stated: Mapping[int, Role], columns: list[int]
) -> Entries | None:
    """Name, 1st choice, 2nd choice; or a name and then all her choices in one cell."""
    choices = [c for c in columns if stated.get(c) is Role.CHOICE or _heads_a_choice(table, c)]
    if len(choices) < 2 and Role.CHOICE not in stated.values():
        if any(table.has_numbers(c) or table.is_marked(c) for c in table.headed(None)):
            return None
        lists = (c for c in columns[1:] if _holds_names(table, c))
        choices = [c for c in lists if mentions("choice", table.headings[c])]
    named = [c for c, role in stated.items() if role is Role.PERSON_NAMES]
    named += [
        c
        for c in table.headed(*_NAMING)
        if c in columns and c not in choices and table.filled(c) > table.counts[Kind.NUMBER][c]
    ]
    if not choices or not named or table.headed("item"):
        return None
    choices.sort(key=lambda column: _place_in(table.headings[column]) or 0)
    roles = _roles(table, choices, "each row lists one person's choices")
    is_ordered = len(choices) > 1 or not mentions("opinion", table.headings[choices[0]])
    entries = Entries(roles | {named[0]: (Role.PERSON_NAMES, "it reads like names")}, choices[0])
    entries.cells_are = options.cells or (RANKS if is_ordered else TICKS)
    for row, person in zip(table.body.tolist(), table.names_in(named[0], table.body), strict=True):
        cells = table.grid.row(row)
        picks = [(cells[column], column) for column in choices]
        if len(choices) == 1:
            picks = [(item, choices[0]) for item in _BETWEEN_ITEMS.split(picks[0][0])]
        _add_choices(entries, person, [(item, row, column) for item, column in picks])
    return _with_everyone(table, entries, table.names_in(named[0], table.body))


def _a_column_each(table: Outline, options: ReadOptions, columns: list[int]) -> Entries | None:
    """People across the top, and under each her choices in order."""
    rows, headings = table.body.tolist(), table.headings
    if table.header is None:
        rows, headings = rows[1:], table.grid.row(rows[0])
    lists = [c for c in columns if headings[c] and not table.meanings[c] and _holds_names(table, c)]
    if len(lists) < 2 or len(columns) - len(lists) > 2 or len(rows) < 2:
        return None
    first = table.grid.column(columns[0], rows)
    is_counted = is_numbering([str(place_of(cell) or cell.rstrip(".")) for cell in first])
    lists = [c for c in lists if c != columns[0] or not is_counted]
    is_all_lists = (is_counted or columns[0] in lists) and len(lists) > 1
    if not is_all_lists or any(map(table.has_numbers, columns[is_counted:])):
        return None
    chosen = [[name_key(cell) for cell in table.grid.column(c, rows) if cell] for c in lists]
    # Nobody chooses a thing twice, and some things are chosen by several.
    is_shared = len(set().union(*chosen)) < sum(map(len, chosen))
    is_said = is_counted and (place_of(first[0]) or mentions("choice", headings[columns[0]]))
    if any(len(set(own)) < len(own) for own in chosen) or not (
        is_shared or is_said or options.cells
    ):
        return None
    roles = _roles(table, lists, "each column lists one person's choices")
    entries = Entries(roles, lists[0], options.cells or RANKS)
    for column in lists:
        cells = zip(table.grid.column(column, rows), rows, strict=True)
        _add_choices(entries, headings[column], [(item, row, column) for item, row in cells])
    blank = [
        headings[c] for c in columns[is_counted:] if not table.filled(c) and not table.meanings[c]
    ]
    return _with_everyone(table, entries, blank)


def _roles(table: Outline, choices: list[int], why: str) -> dict[int, tuple[Role, str]]:
    return {c: (Role.CHOICE if c in choices else Role.IGNORED, why) for c in table.columns}


def _add_choices(entries: Entries, person: str, picks: list[tuple[str, int, int]]) -> None:
    given = [pick for pick in picks if any(map(str.isalnum, pick[0]))]
    for place, (item, row, column) in enumerate(given, 1):
        if not is_just("nobody", item):
            entries.add(person, item, str(place), row, column)


def _with_everyone(table: Outline, entries: Entries, people: list[str]) -> Entries | None:
    """Someone who has chosen nothing is still one of the people."""
    if not entries.items:
        return None
    choosers = set(entries.people)
    for person in (person for person in people if person and person not in choosers):
        entries.add(person, entries.items[0], "", *entries.places[0])
    table.notices.append(
        "Read each person's list as her choices. Only items that someone chose are divided. "
        "If the cells are values, give --cells values."
    )
    return entries


def _heads_a_choice(table: Outline, column: int) -> bool:
    heading = table.headings[column]
    if _holds_names(table, column):
        return bool(_place_in(heading) or (heading.isdigit() and len(heading) < 3))
    # Lots may be chosen by number, but "Option 1" over numbers is an item with its values.
    is_worded = bool(_place_in(heading)) and mentions("choice", heading)
    return is_worded and not table.is_marked(column) and not heading.lower().startswith("op")


def _place_in(heading: str) -> int | None:
    """1 for "1st", and for "What is your first choice?"."""
    if not mentions("choice", heading):
        return place_of(heading)
    words = re.findall(r"\w+", heading)
    return place_of(heading) or next(filter(None, map(place_of, words)), None)


def _holds_names(table: Outline, column: int) -> bool:
    return table.is_textual(column) and not table.is_marked(column)


def wanted_by(layout: Layout) -> Entries | None:
    """For an inventory whose only word on people is who wants what."""
    columns, labels = having(layout.columns, Role.WANTED_BY), having(layout.frame, Role.ITEM_NAMES)
    if not columns or not labels or layout.table.header is None:
        return None
    column, label = columns[0], labels[0]
    roles = {label.index: (Role.ITEM_NAMES, label.why), column.index: (Role.WANTED_BY, column.why)}
    entries = Entries(roles, label.index, TICKS)
    rows = [row for row in layout.rows if row.label and row.role not in (Role.SECTION, Role.TOTAL)]
    wanting = [names_in_cell(cell) for cell in layout.texts(column, rows)]
    people: dict[str, str] = {}
    for name in (*layout.sharers, *chain.from_iterable(wanting)):
        if not is_just("everyone", name):
            people.setdefault(name_key(name), name)
    layout.options.limits.check_size(len(people), len(rows))
    for row, names in zip(rows, wanting, strict=True):
        is_for_all = any(is_just("everyone", name) for name in names)
        wants = people if is_for_all else set(map(name_key, names))
        for key, person in people.items():
            entries.add(person, row.label, "yes" * (key in wants), row.index, column.index)
    return entries if people else None
