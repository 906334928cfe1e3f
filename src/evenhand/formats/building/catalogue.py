"""The names of people and items, and what a table says of items besides people's values."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import TypeVar

from evenhand.errors import InputError, quoted
from evenhand.formats.copies import make_copies
from evenhand.formats.roles.layout import Layout, Line, Role, describe, having
from evenhand.formats.tables.grid import Kind
from evenhand.formats.tables.words import is_just, meaning_of, meanings_in
from evenhand.formats.text import counted, listed, unguard_text
from evenhand.instance import Name

_Fact = TypeVar("_Fact")
_QUANTITY = re.compile(
    r"[x×]? ?(\d{1,3}(?:[ ,]\d{3})+|\d{1,100})(?:[.,]00?)? ?(?:[x×$€£¥]|pcs?\.?|pieces?)?", re.I
)


@dataclass(frozen=True)
class Catalogue:
    """Every copy of every item, with the line that it stands on."""

    names: Sequence[Name]
    lines: list[Line]
    appraisals: dict[Name, Fraction]
    rooms: dict[Name, str]
    descriptions: dict[Name, str]


def person_names(layout: Layout) -> Sequence[Name]:
    if layout.sharers:
        return layout.sharers
    people = layout.people
    if not having(layout.frame, Role.PERSON_NAMES) and not any(line.name for line in people):
        layout.table.notices.append("No person has a name, so they are numbered from 0.")
        return range(len(people))
    names = [line.name for line in people]
    _check_names(layout, people, [name.casefold() for name in names], Role.PERSON_NAMES)
    return list(map(unguard_text, names))


def read_catalogue(layout: Layout, mark: str) -> Catalogue:
    items, limits, notices = layout.items, layout.options.limits, layout.table.notices
    people = len(layout.sharers or layout.people)
    rooms, descriptions = _rooms(layout, items), _texts(layout, Role.DESCRIPTION, items)
    names: Sequence[Name] = range(len(items))
    if having(layout.frame, Role.ITEM_NAMES) or layout.source:
        told_apart = _told_apart(layout, [line.name for line in items], rooms, descriptions)
        _check_names(layout, items, told_apart, Role.ITEM_NAMES)
        names = list(map(unguard_text, told_apart))
    else:
        notices.append("No item has a name, so they are numbered from 0.")
    sources: Sequence[int] = range(len(items))
    if (quantities := _quantities(layout, items)) is not None:
        names, sources = make_copies(names, quantities, max(people, 1), limits, notices)
    limits.check_size(people, len(names))

    def by_name(facts: Sequence[_Fact | None]) -> dict[Name, _Fact]:
        pairs = zip(names, (facts[k] for k in sources), strict=True) if facts else ()
        return {name: fact for name, fact in pairs if fact is not None and fact != ""}

    lines = [items[k] for k in sources]
    appraisals = _appraisals(layout, items, mark)
    return Catalogue(names, lines, by_name(appraisals), by_name(rooms), by_name(descriptions))


def appraisal_line(layout: Layout) -> Line | None:
    """The one that is shown, of the lines of appraisals or prices that have anything in them."""
    lines = having(layout.people_side, Role.APPRAISAL) + having(layout.people_side, Role.PRICES)
    lines = [k for k, tally in layout.tallies(lines, layout.item_side).items() if tally.filled]

    def merit(line: Line) -> tuple[bool, ...]:
        is_chosen = line.is_given and line.role is Role.APPRAISAL
        return is_chosen, "apprais" in line.label.lower(), "value" in meanings_in(line.label)

    return max(lines, key=merit, default=None)


def _check_names(layout: Layout, lines: list[Line], names: list[str], role: Role) -> None:
    if all(names) and len(set(names)) == len(names):
        return
    what = "person" if role is Role.PERSON_NAMES else "item"

    def place(line: Line) -> str:
        naming = next(iter(having(layout.frame, role)), line)
        return layout.place(line, naming) if naming.axis != line.axis else describe([line])

    seen: dict[str, Line] = {}
    for line, name in zip(lines, names, strict=True):
        if not name:
            raise InputError(
                f"{line.axis} {line.key} has values, but {place(line)} does not name the {what}"
            )
        if (first := seen.setdefault(name, line)) is not line:
            fix = "keep one" if what == "person" else "use a Quantity or a Room column"
            raise InputError(
                f"the {what} {quoted(line.name)} appears twice, in {place(first)} and "
                f"{place(line)}; {fix}, or give them different names"
            )


def _told_apart(layout: Layout, names: list[str], *facts: list[str]) -> list[str]:
    """Two lamps become "Lamp (Hall)" and "Lamp (Study)"."""
    if len(set(names)) == len(names):
        return names
    details = (None, "item", "item_detail", "item_id", "id")
    skipped = [k for k in having(layout.people_side, Role.IGNORED) if k.meaning in details]
    uses, longer = Counter(names), names
    more = [layout.texts(k, layout.items) for k in skipped[:5] if k.label and not k.doubt]
    for fact in filter(None, [*facts, *more]):
        pairs, repeats = list(zip(longer, fact, strict=True)), Counter(longer)
        kinds = Counter(name for name, _ in set(pairs))
        longer = [
            f"{name} ({detail})" if name and detail and repeats[name] > 1 < kinds[name] else name
            for name, detail in pairs
        ]
    if renamed := [new for old, new in zip(names, longer, strict=True) if uses[old] > 1]:
        layout.table.notices.append(f"Told items of one name apart as {listed(renamed)}.")
    return longer


def _texts(layout: Layout, role: Role, items: list[Line]) -> list[str]:
    lines = having(layout.people_side, role)
    columns = [layout.texts(line, items) for line in lines]
    return ["; ".join(filter(None, cells)) for cells in zip(*columns, strict=True)]


def _rooms(layout: Layout, items: list[Line]) -> list[str]:
    """From a line of rooms, or else from the headings over the items."""
    if rooms := _texts(layout, Role.ROOM, items):
        named = list(filter(None, rooms))
        # In a first column, a room is often written only beside the first of its items.
        first = layout.people_side[0]
        is_first = first.role is Role.ROOM and first.index < layout.frame[0].index
        if is_first and rooms[0] and len(set(named)) == len(named):
            return list(accumulate(rooms[1:], lambda above, room: room or above, initial=rooms[0]))
        return rooms
    if not having(layout.item_side, Role.SECTION):
        return []
    room = ""
    for line in layout.item_side:
        if line.role is Role.SECTION:
            room = line.label.strip("-=[]:： ")
            is_kind = meaning_of(room) == "item" or is_just("debts", room)
            room = "" if is_kind else room
        elif line.is_live:
            rooms.append(room)
    return rooms


def _quantities(layout: Layout, items: list[Line]) -> list[int] | None:
    """A blank is 1."""
    lines = having(layout.people_side, Role.QUANTITY)
    if len(lines) > 1:
        raise InputError(f"{describe(lines[:2])} both head quantities; keep one")
    if not lines:
        return None
    quantities = []
    for item, text in zip(items, layout.texts(lines[0], items), strict=True):
        if not (match := _QUANTITY.fullmatch(text or "1")):
            raise layout.unreadable(lines[0], item, "a quantity: a whole number, 0 or more")
        quantities.append(int(re.sub("[ ,]", "", match[1])))
    return quantities


def _appraisals(layout: Layout, items: list[Line], mark: str) -> list[Fraction | None]:
    """They are only shown, so words such as "unknown" may stand among them."""
    if not (line := appraisal_line(layout)):
        return []
    block = layout.block([line], items)
    amounts = [None if a is None or a < 0 else a for a in block.amounts(mark)]
    kinds = block.kinds().ravel().tolist()
    if Kind.FAULT in kinds:
        raise layout.unreadable(line, items[kinds.index(Kind.FAULT)], "an appraisal")
    if unread := [k for k, kind in enumerate(kinds) if kind > Kind.DASH and amounts[k] is None]:
        example = block.example([int(block.codes.ravel()[unread[0]])])
        count = counted(len(unread), "appraisal")
        layout.table.notices.append(f"Left out {count} that could not be read, as in {example}.")
    return amounts
