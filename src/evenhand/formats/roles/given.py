"""Roles that the user gives: by an option, or in square brackets at the end of a heading."""

import re
from collections.abc import Iterable, Iterator, Sequence

from evenhand.errors import InputError, quoted
from evenhand.formats.options import COLUMNS, NAMING, ROWS, ReadOptions, flag_of
from evenhand.formats.roles.layout import (
    BESIDE_ITEMS,
    BESIDE_PEOPLE,
    COLUMN,
    Layout,
    Line,
    Role,
    describe,
    having,
)
from evenhand.formats.roles.remarks import is_section
from evenhand.formats.tables.vocabulary import folded
from evenhand.formats.tables.words import Meaning, Topic, is_just, mentions
from evenhand.formats.text import joined, tidy, unguard_text
from evenhand.instance.names import Roll

BY_CASH, BY_IGNORE, BY_OWED_ON = "--cash names it", "--ignore names it", "--owed-on names it"
COLUMN_OPTIONS = {"prices": Role.PRICES, "seats": Role.SEATS, "per_group": Role.GROUP}

# A form writes each item in brackets after its question, and one may be "Cash".
_BRACKETED_ROLE = re.compile(r"([^?]*[^? ]) ?\[([a-z -]{4,12})\]")
_ROLES = Roll(list(Role), "role")


def role_in_brackets(label: str) -> tuple[str, Role | None]:
    """ "Age [person]" as the name and the role."""
    match = _BRACKETED_ROLE.fullmatch(label) if label.endswith("]") else None
    word = match[2].replace(" ", "-") if match else ""
    return (match[1], Role(word)) if match and word in list(Role) else (label, None)


def stated_roles(options: ReadOptions, lines: Sequence[Line]) -> dict[Line, Role]:
    """The option `roles`, whose keys are those of the lines, or else their labels."""
    stated: dict[Line, Role] = {}
    by_key = {line.key: [line] for line in lines} if options.roles else {}
    for key, role in (options.roles or {}).items():
        known = Role(str(_ROLES.find(tidy(str(role)).lower(), f"the role of {quoted(key)}")))
        found = by_key.get(str(key)) or _Finder(lines).find(tidy(str(key)))
        stated |= dict.fromkeys(found, known)
        options.found.update([tidy(str(key))] if found else [])
    return stated


def named_in(options: ReadOptions, option: str, lines: Sequence[Line]) -> list[Line]:
    """The lines that an option names, by label, by the name in the label, or by key."""
    if not getattr(options, option):
        return []
    finder, found = _Finder(lines), []
    for name in options.listed(option, (line.label for line in lines)):
        found += (answering := finder.find(name, by_key=option != "names"))
        options.found.update([name] if answering else [])
    return found


def refuse_unknown(options: ReadOptions, labels: Iterable[str]) -> None:
    """A name that nothing answered to is a mistake, and must not pass in silence."""
    asking = [option for option in NAMING if getattr(options, option)]
    known = list(filter(None, labels)) if asking else []
    for option in asking:
        for name in options.listed(option, known):
            if name not in options.found:
                others = [label for label in known if label != name]
                Roll(others, "row or column").find(name, flag_of(option))


def given_side(options: ReadOptions, rows: list[Line], columns: list[Line]) -> str | None:
    """The side that the options make the people's, if they do."""
    if options.people or options.inventory:
        return options.people or COLUMNS
    for line, role in stated_roles(options, [*columns, *rows]).items():
        if role in (Role.PERSON, Role.ITEM_NAMES):
            return COLUMNS if line.axis == COLUMN else ROWS
        if role in (Role.ITEM, Role.PERSON_NAMES):
            return ROWS if line.axis == COLUMN else COLUMNS
    across, down = (len(named_in(options, "names", lines)) for lines in (columns, rows))
    return None if across == down else COLUMNS if across > down else ROWS


def roles_by_option(layout: Layout) -> None:
    options, lines = layout.options, [*layout.columns, *layout.rows]
    beside_people = set(layout.people_side)
    for line, role, why in _asked(layout, lines):
        choices = BESIDE_PEOPLE if line in beside_people else BESIDE_ITEMS
        if role not in choices and why != BY_OWED_ON:
            layout.refuse(
                f"{describe([line])} cannot be {quoted(role.value)} while the people are in "
                f"{layout.people_in}; it may be {joined(choices).replace(' and ', ' or ')}"
            )
        elif line.role is None:
            is_guess = (role, why) == (Role.DEBT, BY_CASH)
            line.decide(role, why, "If it is owed to the estate, give --role {}=cash." * is_guess)
            line.is_given = True
    for line in named_in(options, "keep", layout.people_side):
        if line.role is None:
            layout.refuse(f"--keep is for items; to make {describe([line])} a person, give --names")


def _asked(layout: Layout, lines: list[Line]) -> Iterator[tuple[Line, Role, str]]:
    options = layout.options
    for line, role in stated_roles(options, lines).items():
        yield line, role, "you chose that"
    for line in named_in(options, "ignore", lines):
        yield line, Role.IGNORED, BY_IGNORE
    for line in named_in(options, "keep", layout.item_side):
        yield line, Role.ITEM, "--keep names it"
    for option, role in COLUMN_OPTIONS.items():
        for line in named_in(options, option, layout.people_side):
            yield line, role, f"{flag_of(option)} names it"
    for line in named_in(options, "owed_on", lines):
        yield line, Role.OWED_ON, BY_OWED_ON
    debts = listed_as_debts(layout) if options.cash else set()
    for line in named_in(options, "cash", lines):
        is_owed = (line in debts or is_debt(line.label)) and not _is_negative(layout, line)
        yield line, Role.DEBT if is_owed else Role.CASH, BY_CASH
    for line in lines:
        if stated := role_in_brackets(line.label)[1]:
            yield line, stated, "its heading says so in brackets"


def _is_negative(layout: Layout, line: Line) -> bool:
    """Such a row needs no guess at whether it is owed."""
    numbers = layout.numbers(layout.people_side, [line] if line in layout.item_side else [])
    return bool((numbers < 0).any())


def is_debt(label: str) -> bool:
    """A loan to someone is owed to the estate."""
    is_about_debt = mentions(Topic.DEBT, label) or is_just(Topic.DEBTS, label)
    return is_about_debt and not mentions(Topic.ADVANCE, label)


def listed_as_debts(layout: Layout) -> set[Line]:
    """The lines under a heading such as "Debts:", or that a column such as Type calls debts."""
    side, found, is_under = layout.item_side, set(), False
    for line, tally in zip(side, layout.tallies(side, layout.people_side), strict=True):
        is_total = (line.role or line.suggested) is Role.TOTAL
        is_debts = is_just(Topic.DEBTS, line.label)
        if (
            is_total
            or line.role is Role.SECTION
            or (not tally.filled and (is_debts or is_section(line.label)))
        ):
            is_under = not is_total and mentions(Topic.DEBTS, line.label)
        elif is_under:
            found.add(line)
    for fact in [line for line in layout.people_side if line.meaning is Meaning.ITEM_DETAIL][:20]:
        cells = zip(side, layout.texts(fact, side), strict=True)
        found |= {line for line, cell in cells if cell and is_just(Topic.DEBTS, cell)}
    return found


def people_by_names(layout: Layout) -> None:
    """With --names, those are the people, and no other line is."""
    options = layout.options
    names = options.listed("names", (line.label for line in layout.people_side))
    if not names:
        return
    if len(set(map(folded, names))) < len(names):
        raise InputError("--names names someone twice")
    for line in named_in(options, "names", layout.people_side):
        # Of "Ann's value" and "Ann's notes", later evidence picks the one with her values.
        line.is_given = True
        if line.aspect is None:
            line.suggested = None
    if not any(line.is_given for line in having(layout.people_side, None, Role.PERSON)):
        layout.sharers = names
        options.found.update(names)


class _Finder:
    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines
        self._indexes: dict[str, dict[str, list[Line]]] = {}

    def find(self, name: str, by_key: bool = True) -> list[Line]:
        for way in ("label", "loosely", "key")[: 2 + by_key]:
            if way not in self._indexes:
                self._indexes[way] = self._index(way)
            if found := self._indexes[way].get(_loosely(name) if way == "loosely" else name):
                return found
        return []

    def _index(self, way: str) -> dict[str, list[Line]]:
        index: dict[str, list[Line]] = {}
        for line in self._lines:
            if way == "loosely":
                spellings = {_loosely(line.label), _loosely(line.name)}
            else:
                spellings = {getattr(line, way)}
            for spelling in spellings - {""}:
                index.setdefault(spelling, []).append(line)
        return index


def _loosely(name: str) -> str:
    return folded(unguard_text(name)).rstrip(":? ")
