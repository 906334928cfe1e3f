"""Roles that the user gives: by an option, or in square brackets at the end of a heading."""

import re
from collections.abc import Iterable, Iterator, Sequence

from evenhand.errors import InputError, quoted
from evenhand.formats.names import Finder, name_key
from evenhand.formats.options import COLUMNS, NAMING, ROWS, ReadOptions, flag_of
from evenhand.formats.roles.layout import (
    BESIDE_ITEMS,
    BESIDE_PEOPLE,
    Layout,
    Line,
    Role,
    columns_of,
    describe,
    having,
)
from evenhand.formats.roles.remarks import listed_as_debts, under_heading
from evenhand.formats.tables.outline import Outline
from evenhand.formats.tables.words import is_debt
from evenhand.formats.text import joined, tidy
from evenhand.instance.names import Roll

# The options that name a line which runs beside the people.
_BESIDE_PEOPLE = {"prices": Role.PRICES, "seats": Role.SEATS, "per_group": Role.GROUP}
# A form writes each item in brackets after its question, and one may be "Cash".
_BRACKETED_ROLE = re.compile(r"([^?]*[^? ]) ?\[([a-z -]{4,12})\]")
_ROLES = Roll(list(Role), "role")


def role_in_brackets(label: str) -> tuple[str, Role | None]:
    """ "Age [person]" as the name and the role."""
    match = _BRACKETED_ROLE.fullmatch(label) if label.endswith("]") else None
    word = match[2].replace(" ", "-") if match else ""
    return (match[1], Role(word)) if match and word in list(Role) else (label, None)


def lines_called(names: Sequence[str], lines: Sequence[Line]) -> dict[str, list[Line]]:
    """For each name, the lines that have it as their label, in their label, or as their key."""
    lines = lines if names else ()
    finder = Finder((text, line) for line in lines for text in (line.label, line.name) if text)
    by_key, found = {line.key: [line] for line in lines}, {n: finder.all(n) for n in names}
    exact = {name: [line for line in found[name] if line.label == name] for name in names}
    return {name: exact[name] or found[name] or by_key.get(name, []) for name in names}


def stated_roles(options: ReadOptions, lines: Sequence[Line]) -> dict[Line, Role]:
    """The option `roles`, whose keys are those of the lines, or else their labels."""
    roles = {tidy(str(key)): role for key, role in (options.roles or {}).items()}
    stated: dict[Line, Role] = {}
    for name, found in lines_called(list(roles), lines).items():
        role = Role(str(_ROLES.find(tidy(str(roles[name])).lower(), f"the role of {quoted(name)}")))
        stated |= dict.fromkeys([line for line in lines if line.key == name] or found, role)
        options.found.update([name] if found else [])
    return stated


def named_in(options: ReadOptions, option: str, lines: Sequence[Line]) -> list[Line]:
    found = lines_called(options.listed(option, (line.label for line in lines)), lines)
    if option == "names":  # "A" and "B" are people here, and no columns.
        found = {n: [k for k in own if k.key != n or k.label == n] for n, own in found.items()}
    options.found.update(name for name in found if found[name])
    return [line for own in found.values() for line in own]


def refuse_unknown(layouts: Iterable[Layout], options: ReadOptions) -> None:
    """A name that nothing answered to is a mistake, and must not pass in silence."""
    asking = [option for option in NAMING if getattr(options, option)]
    lines = (line for layout in layouts for line in (*layout.people_side, *layout.item_side))
    known = [line.label for line in lines if line.label] if asking else []
    for option in asking:
        for name in options.listed(option, known):
            if name not in options.found:
                others = [label for label in known if label != name]
                Roll(others, "row or column").find(name, flag_of(option))


def stated_columns(table: Outline, options: ReadOptions) -> dict[int, Role]:
    """What the options say of the columns, before it is known which way the people run."""
    if not any(getattr(options, option) for option in NAMING):
        return {}
    lines, stated = columns_of(table), dict[Line, Role]()
    for option, role in {"names": Role.PERSON, **_BESIDE_PEOPLE, "ignore": Role.IGNORED}.items():
        stated |= dict.fromkeys(named_in(options, option, lines), role)
    return {line.index: role for line, role in (stated | stated_roles(options, lines)).items()}


def given_side(options: ReadOptions, rows: list[Line], columns: list[Line]) -> str | None:
    """The side that the options make the people's, if they do."""
    if options.people or options.inventory:
        return options.people or COLUMNS
    for line, role in stated_roles(options, [*columns, *rows]).items():
        if role in (Role.PERSON, Role.ITEM_NAMES, Role.ITEM, Role.PERSON_NAMES):
            runs_like_people = role in (Role.PERSON, Role.ITEM_NAMES)
            return COLUMNS if runs_like_people == (line.is_column) else ROWS
    for option in ("names", *_BESIDE_PEOPLE):
        across, down = (len(named_in(options, option, lines)) for lines in (columns, rows))
        if across != down:
            return COLUMNS if across > down else ROWS
    return None


def roles_by_option(layout: Layout) -> None:
    for line, role, why in _asked(layout):
        choices = BESIDE_PEOPLE if line.beside_people else BESIDE_ITEMS
        if role not in choices and not why.startswith("--owed-on"):
            layout.refuse(
                f"{describe([line])} cannot be {quoted(role.value)} while the people are in "
                f"{layout.people_in}; it may be {joined(choices).replace(' and ', ' or ')}"
            )
        elif line.role is None:
            # To name a heading such as "Debts:" is to name the lines under it.
            under = under_heading(layout, line) if why.startswith(("--cash", "--ignore")) else []
            for other in under:
                other.decide(role, why.replace("names it", "names its heading"))
            line.role, line.why, line.is_given = Role.SECTION if under else role, why, True
            if line.role is Role.DEBT and why.startswith("--cash"):
                line.doubt = "If it is owed to the estate, give --role {}=cash."
    for line in having(named_in(layout.options, "keep", layout.people_side), None):
        layout.refuse(f"--keep is for items; to make {describe([line])} a person, give --names")


def _asked(layout: Layout) -> Iterator[tuple[Line, Role, str]]:
    options, lines = layout.options, [*layout.columns, *layout.rows]
    for line, role in stated_roles(options, lines).items():
        yield line, role, "you chose that"
    pointers = [("ignore", Role.IGNORED, lines), ("keep", Role.ITEM, layout.item_side)]
    pointers += [(option, role, layout.people_side) for option, role in _BESIDE_PEOPLE.items()]
    for option, role, among in [*pointers, ("owed_on", Role.OWED_ON, lines)]:
        for line in named_in(options, option, among):
            yield line, role, f"{flag_of(option)} names it"
    debts = listed_as_debts(layout) if options.cash else set()
    for line in named_in(options, "cash", lines):
        # A negative row needs no guess at whether it is owed.
        numbers = layout.numbers(layout.people_side, [] if line.beside_people else [line])
        is_owed = (line in debts or is_debt(line.label)) and not (numbers < 0).any()
        yield line, Role.DEBT if is_owed else Role.CASH, "--cash names it"
    for line in lines:
        if stated := role_in_brackets(line.label)[1]:
            yield line, stated, "its heading says so in brackets"


def people_by_names(layout: Layout) -> None:
    """With --names, those are the people, and no other line is."""
    options = layout.options
    names = options.listed("names", (line.label for line in layout.people_side))
    if len(set(map(name_key, names))) < len(names):
        raise InputError("--names names someone twice")
    for line in named_in(options, "names", layout.people_side):
        # Of "Ann's value" and "Ann's notes", later evidence picks the one with her values.
        line.is_given = True
        line.suggested = line.suggested if line.aspect else None
    if not any(line.is_given for line in having(layout.people_side, None, Role.PERSON)):
        layout.sharers = names
        options.found.update(names)
