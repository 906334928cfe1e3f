"""Lists that are no table of people against items, and the table that each amounts to.

They are a row for each value (person, item, value), each person's choices in order, and a column
that says who wants each item. Once made a table, they get their roles like any other.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from evenhand.errors import InputError, quoted
from evenhand.formats.limits import ReadLimits
from evenhand.formats.names import name_key
from evenhand.formats.roles.layout import Role
from evenhand.formats.tables.grid import Grid
from evenhand.formats.tables.outline import Outline
from evenhand.formats.text import counted, listed
from evenhand.formats.typed import typed_amount

_MUST_AGREE = ("quantity", "appraisal")


@dataclass
class Entries:
    """What people say of items, an entry at a time. The lists run in step."""

    # The roles of the columns that the entries came from, with the evidence.
    roles: dict[int, tuple[Role, str]]
    # Where the names of the items are to stand. The other columns may hold facts about items.
    item_column: int
    cells_are: str | None = None
    people: list[str] = field(default_factory=list)
    items: list[str] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)
    # The row and the column that each came from.
    places: list[tuple[int, int]] = field(default_factory=list)

    def add(self, person: str, item: str, cell: str, row: int, column: int) -> None:
        self.people.append(person)
        self.items.append(item)
        self.cells.append(cell)
        self.places.append((row, column))


class _Pivoted(Grid):
    """A grid whose cells are named by where they stood in the list."""

    source: Grid
    # Under column -1 is where an item is first named.
    origins: dict[tuple[int, int], tuple[int, int]]

    def place(self, row: int, column: int) -> str:
        first = self.origins.get((row, -1), (0, 0))[0], min(column, self.source.width - 1)
        return self.source.place(*self.origins.get((row, column), first))


def as_table(table: Outline, entries: Entries, limits: ReadLimits) -> Outline:
    """A row an item, with the list's own columns, and after them a column a person."""
    source, width = table.grid, table.grid.width
    people, person_of = _distinct(entries.people, name_key)
    items, item_of = _distinct_items(table, entries, person_of)
    spellings = {*people, *items}
    if respelt := [n for n in dict.fromkeys(entries.people + entries.items) if n not in spellings]:
        table.notices.append(f"Took {listed(respelt)} for other spellings of names given earlier.")
    limits.check_size(len(people), len(items))
    facts = [c for c in table.columns if c not in entries.roles]
    rows = [[""] * (width + len(people)) for _ in items]
    places: dict[tuple[int, int], tuple[int, int]] = {}
    said = zip(person_of, item_of, entries.cells, entries.places, strict=True)
    for person, item, cell, place in said:
        if (earlier := places.setdefault((item, width + person), place)) is not place:
            where = " and ".join(str(source.row_numbers[row]) for row, _ in (earlier, place))
            where = f"rows {where}" if earlier[0] != place[0] else source.place(*place)
            who, what = quoted(people[person]), quoted(items[item])
            raise InputError(f"{who} values {what} twice, in {where}")
        rows[item][width + person] = cell
        places.setdefault((item, -1), place)
        if facts:
            _copy_facts(table, place[0], facts, rows[item])
    for row, name in zip(rows, items, strict=True):
        row[entries.item_column] = name
    if any(role is Role.VALUES for role, _ in entries.roles.values()):
        table.notices += missing_values(people, items, set(zip(person_of, item_of, strict=True)))
    headings = [*table.headings, *people]
    numbers = [source.row_numbers[places[item, -1][0]] for item in range(len(items))]
    grid = _Pivoted(zip([0, *numbers], [headings, *rows], strict=True), limits, source.separator)
    grid.source, grid.struck, grid.title = source, source.struck, source.title
    grid.origins = {(item + 1, column): place for (item, column), place in places.items()}
    return Outline(grid, 0, headings, np.arange(1, grid.height), table.notices)


def missing_values(
    people: Sequence[object], items: Sequence[object], given: set[tuple[int, int]]
) -> list[str]:
    """A notice, if one is due. The item with the fewest values is the likeliest misspelling."""
    if not (missing := len(people) * len(items) - len(given)):
        return []
    uses = Counter(item for _, item in given)
    item = min(range(len(items)), key=uses.__getitem__)
    person = next(person for person in range(len(people)) if (person, item) not in given)
    example = f"{quoted(items[item])} to {quoted(people[person])}"
    return [f"Took {counted(missing, 'missing value')} to be 0, such as that of {example}."]


def _copy_facts(table: Outline, row: int, columns: Sequence[int], into: list[str]) -> None:
    """What a row says of its item. Quantities and appraisals must agree with earlier rows."""
    cells = table.grid.written(row)
    for column in (column for column in columns if cells[column]):
        into[column] = into[column] or cells[column]
        amounts = {typed_amount(re.sub(r"[^\d.,]", "", c)) for c in (cells[column], into[column])}
        if table.meanings[column] in _MUST_AGREE and len(amounts) > 1:
            raise InputError(
                f"{table.grid.place(row, column)} gives its item a different "
                f"{quoted(table.headings[column])} than an earlier row does"
            )


def _distinct_items(
    table: Outline, entries: Entries, person_of: list[int]
) -> tuple[list[str], list[int]]:
    """If one person values both "a" and "A", or a lamp in two rooms, those are two things."""
    rooms = [c for c in table.headed("room") if c not in entries.roles][:1]
    for key, by_room in ((name_key, False), (str, False), (name_key, True))[: 2 + len(rooms)]:
        names = entries.items
        if by_room:
            places = table.grid.column(rooms[0], [row for row, _ in entries.places])
            names = [f"{name}\0{room}" for name, room in zip(names, places, strict=True)]
        items, item_of = _distinct(names, key)
        if len(set(zip(person_of, item_of, strict=True))) == len(item_of):
            break
    return [item.partition("\0")[0] for item in items], item_of


def _distinct(cells: list[str], key: Callable[[str], str]) -> tuple[list[str], list[int]]:
    """The names as first spelt, and which of them each cell is."""
    keys, firsts = {cell: key(cell) for cell in dict.fromkeys(cells)}, dict[str, tuple[int, str]]()
    for cell, spelling in keys.items():
        firsts.setdefault(spelling, (len(firsts), cell))
    return [name for _, name in firsts.values()], [firsts[keys[cell]][0] for cell in cells]
