"""Who holds what, from a result, a JSON mapping or a table."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from itertools import islice
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.decoding import to_utf8
from evenhand.formats.files import FilePath, load, naming
from evenhand.formats.json_values import looks_like_json, parse_json
from evenhand.formats.limits import DEFAULT_LIMITS
from evenhand.formats.tables.delimited import delimited_rows, find_separator
from evenhand.formats.tables.grid import Grid, SourceRow
from evenhand.formats.tables.headings import Role, role_of
from evenhand.formats.tables.workbooks import SURE, is_workbook, workbook_grid
from evenhand.formats.text import tidy, unguard_text
from evenhand.instance import Instance, Name

# Where it was found, the person (blank for nobody), and the item (blank or None for nothing).
_Entry = tuple[str, str, str | None]


def read_allocation(path: FilePath, instance: Instance) -> dict[Name, list[Name]]:
    """Each person's items, under the instance's own names. Anyone not listed has nothing."""
    data = load(path)
    people, items = _Names(instance.people, "person"), _Names(instance.items, "item")
    bundles: dict[Name, list[Name]] = {person: [] for person in instance.people}
    seen: dict[Name, str] = {}
    with naming(path):
        for place, holder, thing in _entries(data):
            person = people.find(holder, place)
            if thing is None or (item := items.find(thing, place)) is None:
                continue
            if item in seen:
                raise InputError(
                    f"the item {quoted(item)} is listed twice: {seen[item]} and {place}"
                )
            seen[item] = place
            if person is not None:
                bundles[person].append(item)
    return bundles


class _Names:
    """Finds a name by its text, or by what a spreadsheet makes of it if only one name fits."""

    def __init__(self, names: Sequence[Name], noun: str) -> None:
        self._noun = noun
        self._exact = {str(name): name for name in names}
        self._loose: list[dict[object, list[Name]]] = []

    def find(self, text: str, place: str) -> Name | None:
        if text in self._exact or not text.strip():
            return self._exact.get(text)
        if not self._loose:
            self._loose = [{}, {}, {}]
            for spelt, name in self._exact.items():
                for index, key in zip(self._loose, _spellings(spelt), strict=True):
                    index.setdefault(key, []).append(name)
        for index, key in zip(self._loose, _spellings(text), strict=True):
            if len(found := index.get(key, [])) == 1:
                return found[0]
        raise InputError(f"{place}: there is no {self._noun} {quoted(text)} in the valuations")


def _spellings(text: str) -> tuple[object, object, object]:
    """Ever looser: without stray spaces, in any case, and 007 as 7."""
    text = tidy(text)
    number: object = text
    with suppress(InvalidOperation):
        if len(text) < 30 and Decimal(text).is_finite():
            number = Decimal(text)
    return text, text.casefold(), number


def _entries(data: bytes) -> Iterator[_Entry]:
    if is_workbook(data):
        grid = workbook_grid(data, None, DEFAULT_LIMITS, [], _promise)
        return _table_entries(_rows_of(grid))
    data = to_utf8(data, None, [])
    if looks_like_json(data):
        return _json_entries(parse_json(data))
    # A name may hold any separator, so the right one is that which shows the header.
    for separator in (*",;\t", find_separator(data)):
        rows = delimited_rows(data, separator, DEFAULT_LIMITS, as_written=True)
        with suppress(InputError):
            if _find_header(rows):
                break
    return _table_entries(delimited_rows(data, separator, DEFAULT_LIMITS, as_written=True))


def _json_entries(value: Any) -> Iterator[_Entry]:
    if isinstance(value, dict) and isinstance(value.get("result"), dict):
        value = value["result"]  # A line of a batch's answers.
    agents = value.get("agents") if isinstance(value, dict) else None
    if isinstance(agents, list) and any(isinstance(agent, dict) for agent in agents):
        if not all(isinstance(a, dict) and {"name", "items"} <= a.keys() for a in agents):
            raise InputError('each of the "agents" must have a "name" and "items"')
        pairs = [(agent["name"], agent["items"]) for agent in agents]
    elif isinstance(value, dict):
        pairs = list(value.items())
    else:
        pairs = list(enumerate(value))
    for person, bundle in pairs:
        place = f"the bundle of {quoted(person)}"
        if not isinstance(bundle, list) or not all(type(g) in (str, int) for g in bundle):
            raise InputError(f"{place} must be a list of the names of items")
        yield place, str(person), None
        yield from ((place, str(person), str(item)) for item in bundle)


def _rows_of(grid: Grid) -> Iterator[SourceRow]:
    return ((number, grid.row(row)) for row, number in enumerate(grid.row_numbers))


def _promise(grid: Grid) -> int:
    return SURE if _find_header(_rows_of(grid)) else 0


def _find_header(rows: Iterator[SourceRow]) -> tuple[int, int] | None:
    """The columns of the people and of the items. `rows` is left just after the header."""
    for _, cells in islice(rows, 100):
        roles = [role_of(tidy(cell)) for cell in cells[:100]]
        person = next((role for role in (Role.PERSON, Role.NAME) if role in roles), None)
        if person and Role.ITEM in roles:
            return roles.index(person), roles.index(Role.ITEM)
    return None


def _table_entries(rows: Iterator[SourceRow]) -> Iterator[_Entry]:
    if not (columns := _find_header(rows)):
        raise InputError(
            "an allocation must be a result in JSON, {person: [items]}, or a table with "
            "columns headed person and item"
        )
    for number, cells in rows:
        person, item = (unguard_text(cells[c]) if c < len(cells) else "" for c in columns)
        if item.strip() or role_of(person) is not Role.TOTAL:
            yield f"row {number}", person, item
