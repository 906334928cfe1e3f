"""Roles in words: notices for a report, and a list that people can check and change."""

from dataclasses import dataclass

from evenhand.formats.options import TICKS
from evenhand.formats.roles import layout as laid
from evenhand.formats.roles.layout import BESIDE_ITEMS, BESIDE_PEOPLE, Layout, Role

_SAMPLE_CELLS = 3
_FOR_SHOW = ", which are shown but not used"
_SKIPPED = (Role.IGNORED, Role.TOTAL, Role.SECTION)
_NEED_NO_NOTICE = {
    *(Role.PERSON, Role.ITEM, Role.PERSON_NAMES, Role.ITEM_NAMES, Role.VALUES, Role.CHOICE),
    *(Role.QUANTITY, Role.ROOM, Role.DESCRIPTION, Role.MINUTES, Role.TIMES),
}
_IN_A_LIST = (Role.PERSON_NAMES, Role.ITEM_NAMES, Role.VALUES, Role.CHOICE)
_IN_INVENTORY = {
    *(Role.ITEM, Role.ITEM_NAMES, Role.PERSON_NAMES, Role.APPRAISAL, Role.QUANTITY, Role.ROOM),
    *(Role.DESCRIPTION, Role.LEFT_TO, Role.SECTION, Role.GONE, Role.TOTAL, Role.IGNORED),
}


@dataclass(frozen=True)
class Line:
    """A row or a column of a table, and what it was taken for.

    `key` is what a spreadsheet calls it, "B" or "7", and is its key in the option `roles`.
    `why` is the evidence. A `doubtful` role is a guess that may change who gets what.
    """

    axis: str
    key: str
    label: str
    sample: tuple[str, ...]
    role: str
    why: str
    doubtful: bool
    choices: tuple[str, ...]


@dataclass(frozen=True)
class Roles:
    """How a table is read. `people` is "rows" or "columns", or None for any other layout.

    `problem` says why it cannot be read with these roles, if it cannot.
    """

    lines: tuple[Line, ...]
    people: str | None
    cells: str
    notices: tuple[str, ...]
    problem: str | None


def notices_of(layout: Layout) -> list[str]:
    """A sentence for all the lines that have one role for one reason, unless it is plain."""
    groups: dict[tuple[str, Role, str, str], list[laid.Line]] = {}
    for line in (*layout.frame, *layout.columns, *layout.rows):
        if line.role and _needs_notice(layout, line):
            groups.setdefault((line.axis, line.role, line.why, line.doubt), []).append(line)
    notices = []
    for (_, role, why, doubt), lines in groups.items():
        which = laid.describe(lines)
        if role in _SKIPPED:
            said = f"Skipped {which}: {why}."
        elif role is Role.GONE:
            said = f"Left out {which} as {role.phrase}: {why}."
        elif role is Role.APPRAISAL:
            said = f"Took {which} for appraisals{_FOR_SHOW if _shows(layout) else ''}."
        else:
            said = f"Took {'each of ' * (len(lines) > 1)}{which} for {role.phrase}; {why}."
        doubt = "" if layout.options.inventory else doubt  # No command reads an inventory.
        notices.append(f"{said} {doubt.replace('{}', laid.as_argument(lines))}".strip())
    return notices


def _needs_notice(layout: Layout, line: laid.Line) -> bool:
    # A term that the user pointed to is stated with the other terms.
    is_asked = line.is_given and line.role not in (*_SKIPPED, Role.GONE)
    is_plain = line.role in _NEED_NO_NOTICE or (line.role is Role.APPRAISAL and not _shows(layout))
    if is_asked or is_plain or (line.role is Role.SECTION and layout.options.inventory):
        return bool(line.doubt)
    # Nor does room for notes or terms that nobody has filled in.
    if line.is_column:
        return not (line.meaning or line.is_given) or layout.table.filled(line.index) > 0
    is_room = line.is_given or line.role is Role.CAN_PAY
    return not is_room or sum(map(bool, layout.table.grid.row(line.index))) > 1


def _shows(layout: Layout) -> bool:
    """Whether appraisals are only for show."""
    return not (layout.options.inventory or layout.cells == TICKS or layout.sharers)


def roles_of(layout: Layout, problem: str | None) -> Roles:
    source = layout.source or layout.table
    lines = (*layout.frame, *layout.columns, *(() if layout.source else layout.rows))
    # A person of a list has no key, for she has no column of her own in the file.
    ordered = sorted((k for k in lines if k.key), key=lambda line: (line.axis, line.index))
    shown = []
    for line in ordered:
        if line.is_column:
            cells = source.grid.column(line.index, source.body[:20])
        else:
            cells = [cell for cell in source.grid.row(line.index)[:20] if cell != line.label]
        sample, role = tuple(filter(None, cells))[:_SAMPLE_CELLS], str(line.role or Role.IGNORED)
        choices = tuple(dict.fromkeys([*map(str, _choices(layout, line)), role]))
        shown.append(
            Line(line.axis, line.key, line.label, sample, role, line.why, bool(line.doubt), choices)
        )
    side = None if layout.source or layout.options.inventory else layout.people_in
    return Roles(tuple(shown), side, layout.cells, tuple(layout.table.notices), problem)


def _choices(layout: Layout, line: laid.Line) -> list[Role]:
    choices = BESIDE_PEOPLE if line.axis == layout.people_in[:-1] else BESIDE_ITEMS
    if layout.options.inventory:
        return [role for role in choices if role in _IN_INVENTORY]
    return [*choices, *(_IN_A_LIST if line.is_column else ())]
