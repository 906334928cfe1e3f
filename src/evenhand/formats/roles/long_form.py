"""A row for each value: person, item, value, in any order."""

from collections.abc import Mapping
from typing import NamedTuple

from evenhand.errors import InputError
from evenhand.formats.options import COLUMNS, RANKS, ReadOptions
from evenhand.formats.roles.layout import Role
from evenhand.formats.roles.lists import Entries
from evenhand.formats.tables.grid import Kind, column_letters
from evenhand.formats.tables.outline import Outline, describe_rows
from evenhand.formats.tables.words import Meaning, meaning_of, mentions_total

_ROLES = (Role.PERSON_NAMES, Role.ITEM_NAMES, Role.VALUES)


class _Form(NamedTuple):
    person: int
    item: int
    value: int


def long_form(table: Outline, options: ReadOptions, stated: Mapping[int, Role]) -> Entries | None:
    """`stated` has the roles that the user gave to columns."""
    if not (form := _find(table, options, stated)):
        return None
    grid, why = table.grid, "each row is a person, an item and a value"
    for column in table.columns:
        if not table.headings[column] and table.has_numbers(column) and column > max(form):
            row = table.body[grid.kinds[table.body, column] == Kind.NUMBER][0]
            raise InputError(f"{grid.place(row, column)} has a number, but no heading above it")
    entries = Entries({c: (role, why) for c, role in zip(form, _ROLES, strict=True)}, form.item)
    entries.cells_are = RANKS if table.meanings[form.value] == "rank" else None
    people, items = (table.names_in(column, table.body) for column in form[:2])
    sums = {name for name in set(people) if meaning_of(name) in ("total", "summary")}
    sums |= {name for name in set(items) if meaning_of(name) == "total"}
    skipped = []
    for row, person, item in zip(table.body.tolist(), people, items, strict=True):
        if person and item and person not in sums and item not in sums:
            entries.add(person, item, grid.written(row)[form.value], row, form.value)
        elif (
            (person and item)
            or grid.kinds[row, form.value] in (Kind.EMPTY, Kind.TEXT)
            or mentions_total(person or item)
            or (person or item) in sums
        ):
            skipped.append(row)
        else:
            place = grid.place(row, form.item if person else form.person)
            raise InputError(f"{place} is empty; it must name the {'item' if person else 'person'}")
    if skipped:
        table.notices.append(f"Skipped {describe_rows(grid, skipped)}: a total or a remark.")
    return entries


def _find(table: Outline, options: ReadOptions, stated: Mapping[int, Role]) -> _Form | None:
    """There must be one column of values, and two of names that say whose and of what."""

    def columns(role: Role, *meanings: Meaning) -> list[int]:
        headed = [c for c in table.headed(*meanings) if c not in stated and table.filled(c)]
        return [c for c in stated if stated[c] is role] or headed

    if {Role.PERSON, Role.ITEM} & set(stated.values()):
        return None
    persons = columns(Role.PERSON_NAMES, "person", "name", "email", "person_id")
    items = columns(Role.ITEM_NAMES, "item", "description", "item_id")
    # These would be people or items in any other layout.
    numeric = [c for c in table.headed(None) if c not in stated and table.is_numeric(c)]
    values = columns(Role.VALUES, "value") or numeric
    values = values or columns(Role.VALUES, "appraisal") or columns(Role.VALUES, "rank")
    if len(values) != 1:
        return None
    if persons and items:
        form = _Form(persons[0], items[0], values[0])
        is_stated = form.value in stated or (form.person in stated and form.item in stated)
        if is_stated or _is_long(table, form, is_alone=numeric in ([], values)):
            return form
    unknown = table.headed(None, "item_detail", "room")
    unknown = [c for c in unknown if c not in (*stated, *numeric) and table.is_textual(c)]
    names = sorted(persons[:1] + items[:1] + unknown)
    # Two columns of names that both repeat cannot be any other layout.
    if len(numeric) > 1 or len(names) != 2 or not all(_repeats(table, c) for c in names):
        return None
    if items and any(table.meanings[c] for c in names if c != items[0]):
        return None  # An inventory, in which a room tells two lamps apart.
    if persons or items:
        is_turned = names[1] in persons or names[0] in items
    else:
        is_turned = _are_people_on_the_right(table, options, names)
    person, item = names[::-1] if is_turned else names
    return _Form(person, item, values[0])


def _is_long(table: Outline, form: _Form, is_alone: bool) -> bool:
    """Whether three headed columns are a long form. `is_alone`: no other has numbers."""
    person, item, value = (table.meanings[column] for column in form)
    is_named = value in ("value", "rank")
    if not is_named and not (table.is_textual(form.person) and table.is_textual(form.item)):
        return False
    if _repeats(table, form.item):
        return True
    if table.filled(form.person) < table.filled(form.item) - 1 or form.person > form.value:
        return False  # One list of values, with an heir's name beside an item.
    is_plain = person == "person" or (is_named and table.is_textual(form.item))
    return is_alone and ((is_plain and item == "item") or _repeats(table, form.person))


def _are_people_on_the_right(table: Outline, options: ReadOptions, names: list[int]) -> bool:
    if options.people:
        return options.people == COLUMNS
    left, right = (len(set(table.grid.column(column, table.body))) for column in names)
    table.notices.append(
        f"The headings do not say which names are people, so column "
        f"{column_letters(names[right < left])} was taken, as it has no more names than the other. "
        f"If that is wrong, give --people {'rows' if right < left else 'columns'}."
    )
    return right < left


def _repeats(table: Outline, column: int) -> bool:
    cells = [cell for cell in table.grid.column(column, table.body) if cell]
    return len(set(cells)) < len(cells)
