"""A row for each value: person, item, value, in any order."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from evenhand.errors import InputError, quoted
from evenhand.formats.limits import ReadLimits
from evenhand.formats.tables.grid import Kind, column_letters
from evenhand.formats.tables.headings import Role, mentions_total, role_of
from evenhand.formats.tables.item_facts import build_instance, read_appraisals, read_quantities
from evenhand.formats.tables.table import Table
from evenhand.formats.tables.values import Block, Values
from evenhand.formats.text import counted, listed, unguard_text
from evenhand.instance import Instance

Fact = TypeVar("Fact")
_SUMS = (Role.TOTAL, Role.SUMMARY)


class LongForm(NamedTuple):
    person: int
    item: int
    value: int


def find_long_form(table: Table, people: str | None) -> LongForm | None:
    persons = table.with_role(Role.PERSON, Role.NAME, Role.EMAIL, Role.PERSON_ID)
    items = table.with_role(Role.ITEM, Role.DESCRIPTION, Role.ITEM_ID)
    persons, items = ([c for c in found if table.filled(c)] for found in (persons, items))
    unknown = table.with_role(None)
    numeric = [c for c in unknown if table.has_numbers(c) and not table.is_textual(c)]
    values = table.with_role(Role.VALUE) or numeric or table.with_role(Role.APPRAISAL)
    if len(values) != 1:
        if not values and persons and items and (ranks := table.with_role(Role.RANK)):
            raise InputError(
                f"column {quoted(table.headings[ranks[0]])} holds ranks, where less is better; "
                "give values, where more is better"
            )
        return None
    if persons and items:
        form = LongForm(persons[0], items[0], values[0])
        plain = table.roles[form.person] is Role.PERSON and table.roles[form.item] is Role.ITEM
        if table.roles[form.value] is Role.VALUE and plain and not numeric:
            return form
        if table.roles[form.value] is Role.VALUE or all(map(table.is_textual, form[:2])):
            alone = numeric in ([], values)
            if table.roles[form.item] is Role.ITEM and table.roles[form.value] is Role.VALUE:
                plain |= table.is_textual(form.item)
            if _repeats(table, form.item) or (alone and (plain or _repeats(table, form.person))):
                return form
    return _guess_long_form(table, persons, items, values[0], people) if len(numeric) < 2 else None


def read_long_form(
    table: Table, form: LongForm, decimal: str | None, limits: ReadLimits
) -> Instance:
    grid, notices = table.grid, table.notices
    rows, person_cells, item_cells = _entries(table, form)
    people, person_of = _distinct(person_cells, _loosely)
    items, item_of = _distinct(item_cells, _loosely)
    if len(np.unique(person_of * len(items) + item_of)) < len(rows):
        # One person values both "a" and "A", so they are two things.
        items, item_of = _distinct(item_cells, str)
    spellings = {*people, *items}
    cells = dict.fromkeys(person_cells + item_cells)
    if respelt := [cell for cell in cells if unguard_text(cell) not in spellings]:
        notices.append(f"Took {listed(respelt)} for other spellings of names given earlier.")
    limits.check_size(len(people), len(items))
    _refuse_repeats(table, rows, person_of * len(items) + item_of, form)
    quantity, appraisal = (
        next((c for c in table.with_role(role) if c not in form), None)
        for role in (Role.QUANTITY, Role.APPRAISAL)
    )
    others = [c for c in table.columns if c not in (*form, quantity, appraisal)]
    for column in others:
        if not table.headings[column] and table.has_numbers(column) and column > form.value:
            row = table.body[grid.kinds[table.body, column] == Kind.NUMBER][0]
            raise InputError(f"{grid.place(row, column)} has a number, but no heading above it")
    table.skip_columns(others, "each row is read as a person, an item and a value")

    def whose(row: int, _: int) -> str:
        return f"{quoted(grid.cell(row, form.person))}, {quoted(grid.cell(row, form.item))}"

    block = Block(grid, rows, [form.value], whose)
    mark = block.mark(decimal, notices)
    block.check_units(person_of[:, None], notices)
    given = block.values(mark)
    shape = len(people), len(items)
    values = Values(np.zeros(shape, given.digits.dtype), np.zeros(shape, np.int16))
    values.digits[person_of, item_of] = given.digits[:, 0]
    values.places[person_of, item_of] = given.places[:, 0]
    if missing := len(people) * len(items) - len(rows):
        # The item with the fewest rows is the likeliest to be a misspelling.
        item = int(np.bincount(item_of).argmin())
        person = int(np.setdiff1d(np.arange(len(people)), person_of[item_of == item])[0])
        notices.append(
            f"Took {counted(missing, 'missing value')} to be 0, such as that of "
            f"{quoted(items[item])} to {quoted(people[person])}."
        )
    quantities = prices = None
    if quantity is not None:
        stated = read_quantities(grid, rows, [quantity])
        quantities = [
            1 if q is None else q for q in _by_item(table, rows, item_of, quantity, stated)
        ]
    if appraisal is not None:
        found = read_appraisals(Block(grid, rows, [appraisal], whose), mark, notices)
        prices = _by_item(table, rows, item_of, appraisal, found)
    return build_instance(values, people, items, quantities, prices, limits, notices)


def _repeats(table: Table, column: int) -> bool:
    cells = [cell for cell in table.grid.column(column, table.body) if cell]
    return len(set(cells)) < len(cells)


def _guess_long_form(
    table: Table, persons: list[int], items: list[int], value: int, people: str | None
) -> LongForm | None:
    """Two columns of names that both repeat cannot be any other layout."""
    unknown = [c for c in table.with_role(None, Role.ITEM_DETAIL) if table.is_textual(c)]
    names = sorted(persons[:1] + items[:1] + unknown)
    if len(names) != 2 or not all(_repeats(table, column) for column in names):
        return None
    left, right = names
    if persons or items:
        swap = right in persons or left in items
    elif people:
        swap = people == "columns"
    else:
        counts = [len(set(table.grid.column(column, table.body))) for column in names]
        swap = counts[1] < counts[0]
        table.notices.append(
            f"The headings do not say which names are people, so column "
            f"{column_letters(names[swap])} was taken, as it has no more names than the other. "
            f"If that is wrong, give --people {'rows' if swap else 'columns'}."
        )
    return LongForm(right, left, value) if swap else LongForm(left, right, value)


def _entries(table: Table, form: LongForm) -> tuple[NDArray[np.intp], list[str], list[str]]:
    """The rows that give a value, with the person and the item of each."""
    people, items = (table.names_in(column, table.body) for column in form[:2])
    sums = {name for name in {*people, *items} if role_of(name) in _SUMS}
    kinds = table.grid.kinds[table.body, form.value].tolist()
    kept, skipped = [], []
    for k, (person, item, kind) in enumerate(zip(people, items, kinds, strict=True)):
        if person in sums or item in sums:
            skipped.append(k)
        elif person and item:
            kept.append(k)
        elif kind in (Kind.EMPTY, Kind.TEXT) or mentions_total(person or item):
            skipped.append(k)
        else:
            place = table.grid.place(table.body[k], form.item if person else form.person)
            raise InputError(f"{place} is empty; it must name the {'item' if person else 'person'}")
    table.skip_rows(table.body[skipped].tolist(), "a total or a remark")
    return table.body[kept], [people[k] for k in kept], [items[k] for k in kept]


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().rstrip(".,;:")


def _distinct(cells: list[str], key: Callable[[str], str]) -> tuple[list[str], NDArray[np.intp]]:
    """The names as first spelt, and which of them each cell is."""
    names: list[str] = []
    position: dict[str, int] = {}
    spellings = {}
    for cell in dict.fromkeys(cells):
        spellings[cell] = position.setdefault(key(cell), len(names))
        if spellings[cell] == len(names):
            names.append(cell)
    return list(map(unguard_text, names)), np.array([spellings[c] for c in cells], np.intp)


def _refuse_repeats(
    table: Table, rows: NDArray[np.intp], pairs: NDArray[np.intp], form: LongForm
) -> None:
    order = np.argsort(pairs, kind="stable")
    for k in np.flatnonzero(np.diff(pairs[order]) == 0)[:1]:
        first, second = rows[order[k : k + 2]]
        person, item = (quoted(table.grid.cell(second, column)) for column in form[:2])
        numbers = table.grid.row_numbers
        raise InputError(
            f"{person} values {item} twice, in rows {numbers[first]} and {numbers[second]}"
        )


def _by_item(
    table: Table,
    rows: NDArray[np.intp],
    item_of: NDArray[np.intp],
    column: int,
    facts: Sequence[Fact | None],
) -> list[Fact | None]:
    """What the rows of each item say of it, which must agree where they say anything."""
    grid = table.grid
    source: dict[int, int] = {}
    for k, item in enumerate(item_of.tolist()):
        if facts[k] is None or grid.kinds[rows[k], column] == Kind.EMPTY:
            continue
        if facts[first := source.setdefault(item, k)] != facts[k]:
            raise InputError(
                f"{grid.place(rows[first], column)} and {grid.place(rows[k], column)} give one "
                f"item a different {quoted(table.headings[column])}"
            )
    count = int(item_of.max(initial=-1)) + 1
    return [facts[source[item]] if item in source else None for item in range(count)]
