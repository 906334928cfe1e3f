"""The lines of a table before any rule has run: which hold the names, and which way people run."""

import re

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.options import COLUMNS, ROWS, ReadOptions
from evenhand.formats.roles import given
from evenhand.formats.roles.layout import ROW, Layout, Line, Role, columns_of
from evenhand.formats.roles.lists import Entries, as_table
from evenhand.formats.roles.sides import guess_side, side_by_headings
from evenhand.formats.roles.wording import read_label
from evenhand.formats.tables.amounts import is_date
from evenhand.formats.tables.grid import Grid, Kind
from evenhand.formats.tables.header import (
    CORNERS,
    LONE_HEADING,
    find_header,
    has_leading_zero,
    is_numbering,
)
from evenhand.formats.tables.outline import Outline, find_outline
from evenhand.formats.tables.words import (
    SIDES,
    Meaning,
    heads_a_series,
    meaning_of,
    mentions,
    only_about,
)

_IDS: tuple[Meaning, ...] = ("item_id", "person_id", "id")
_NAMES = (Role.ITEM_NAMES, Role.PERSON_NAMES)


def outline_of(grid: Grid, options: ReadOptions, notices: list[str]) -> Outline:
    """The user may make a row the header, or say that the first row is none."""
    header = find_header(grid)
    if options.inventory and header is not None and not _heads_an_inventory(grid, header):
        header = None
    roles = {str(key): str(role) for key, role in (options.roles or {}).items()}
    for row, number in enumerate(grid.row_numbers[:100] if roles else ()):
        if (role := roles.get(str(number))) in _NAMES:
            header = row
        elif row == header and role in (Role.ITEM, Role.PERSON):
            header = None
    return find_outline(grid, header, notices)


def _heads_an_inventory(grid: Grid, row: int) -> bool:
    """Over words alone, a first row is a header only if it says so."""
    cells = list(filter(None, grid.row(row)))
    if len(cells) == 1:
        return bool(LONE_HEADING.fullmatch(cells[0]))
    has_numbers = (grid.kinds[row + 1 :] == Kind.NUMBER).any()
    return bool(has_numbers or meaning_of(cells[0]) or all(map(meaning_of, cells[1:])))


def frame_of_table(table: Outline, options: ReadOptions, stated: dict[int, Role]) -> Layout:
    if len(table.body) > (limits := options.limits).columns:
        raise LimitError(
            f"there are {len(table.body):,} rows; the limit is {limits.people:,} people "
            f"and {limits.items:,} items"
        )
    _refuse_prose(table, options)
    at, why = [column for column, role in stated.items() if role in _NAMES], "you chose that"
    if not at:
        at = find_labels(table, [column for column in table.columns if column not in stated])
        why = "its heading says so" if any(table.meanings[c] for c in at) else "it reads like names"
    columns, rows = columns_of(table), _rows(table, at)
    side = given.given_side(options, rows, columns) or side_by_headings(table, at)
    labels = [line for line in columns if line.index in at]
    columns = [line for line in columns if line.index not in at]
    is_guess = side is None
    side = side or guess_side(table, at, rows, columns, options)
    down, across = _NAMES[:: -1 if side == ROWS else 1]
    for line in labels:
        line.decide(down, why)
    people_side, item_side = (rows, columns) if side == ROWS else (columns, rows)
    for line in people_side:
        read_label(line, table)
    frame = [*labels, *_outer_rows(table, across)]
    given.stated_roles(options, frame)
    return Layout(table, options, side, people_side, item_side, frame, is_side_guessed=is_guess)


def frame_of_list(source: Outline, options: ReadOptions, entries: Entries) -> Layout:
    table = as_table(source, entries, options.limits)
    frame, columns = _outer_rows(source, Role.PERSON_NAMES), list[Line]()
    for line in columns_of(table):
        if line.index in entries.roles:
            line.decide(*entries.roles[line.index])
        elif line.index >= source.grid.width:
            line.meaning, line.key, line.why = "person", "", "the list names her"
            read_label(line, table)
        elif line.meaning in (None, "person", "item"):
            line.suggested = Role.IGNORED
        (frame if line.role else columns).append(line)
    rows = _rows(table, [entries.item_column])
    for line in rows:
        line.meaning = line.meaning if line.meaning == "summary" else None
    layout = Layout(table, options, COLUMNS, columns, rows, frame, source=source)
    layout.cells = options.cells or entries.cells_are or layout.cells
    return layout


def _rows(table: Outline, labels: list[int]) -> list[Line]:
    parts = [table.names_in(column, table.body) for column in labels]
    names = [" ".join(filter(None, row)) for row in zip(*parts, strict=True)]
    numbers = table.grid.row_numbers
    return [
        Line(ROW, row, str(numbers[row]), name, name, meaning_of(name) if name else None)
        for row, name in zip(table.body.tolist(), names or [""] * len(table.body), strict=True)
    ]


def _outer_rows(table: Outline, header_role: Role) -> list[Line]:
    reasons = table.outside | ({} if table.header is None else {table.header: "the header"})
    lines = []
    for row, why in sorted(reasons.items()):
        label = next(filter(None, table.grid.row(row)), "")
        lines.append(Line(ROW, row, str(table.grid.row_numbers[row]), label, label))
        lines[-1].decide(header_role if row == table.header else Role.IGNORED, why)
    return lines


def _refuse_prose(table: Outline, options: ReadOptions) -> None:
    grid = table.grid
    is_blank_form = sum(map(bool, table.headings)) > 1 and (
        options.kind or CORNERS & {*table.meanings}
    )
    if options.inventory or options.names or is_blank_form or (grid.kinds == Kind.NUMBER).any():
        return
    if not any(map(table.is_marked, table.columns)):
        for column in range(grid.width):
            table.names_in(column, range(grid.height))  # This raises a cell's own fault.
        start = quoted(next(filter(None, grid.row(0)), ""), 40)
        advice = "`evenhand template` writes one to fill in"
        raise InputError(f"there is no table of numbers here (it starts {start}); {advice}")


def find_labels(table: Outline, columns: list[int]) -> list[int]:
    """None of the columns, one, or a first name and a last."""
    used = [c for c in columns if table.filled(c)] if len(table.body) else columns
    # A column that names an heir beside only some of the items is not what names the rows.
    most = max(map(table.filled, used[:20]), default=0)
    few = [c for c in used[1:] if table.meanings[c] == "person" and table.filled(c) < 0.8 * most]
    used = [c for c in used if c not in few]
    values = [c for c in used if table.meanings[c] is None and table.is_numeric(c)]
    if values[:1] == used[:1] != [] and _holds_codes(table, used[0], values[1:]):
        values.pop(0)
    left = [c for c in used if not values or c < values[0]]
    found = _best_labels(table, left)
    if not found or table.meanings[found[0]] in _IDS:
        # Names stand to the right of the values only where a heading says so.
        named = [c for c in used if table.is_textual(c) and _heads_names(table, c, bool(found))]
        bare = [c for c in used if table.counts[Kind.TEXT][c] == len(table.body)]
        found = named[:1] or found or (bare[:1] if table.header is None else [])
    if not found and columns and table.meanings[columns[0]] in SIDES:
        return columns[:1]  # The names are missing, which will be an error.
    return found or [c for c in left[:1] if table.is_textual(c) and _all_differ(table, c)]


def _heads_names(table: Outline, column: int, has_rival: bool) -> bool:
    is_of_things = only_about(table.headings[column]) & {"chores", "task", "room", "series"}
    is_only = bool(is_of_things) and not has_rival and _all_differ(table, column)
    return is_only or table.meanings[column] in (*SIDES, "name")


def _best_labels(table: Outline, columns: list[int]) -> list[int]:
    def having(*meanings: Meaning | None) -> list[int]:
        return [c for c in columns if table.meanings[c] in meanings]

    named = having(*SIDES) + having("name")
    if worded := [c for c in named if table.is_textual(c) or not table.has_numbers(c)]:
        return worded[:1]
    if parts := having("first_name")[:1] + having("last_name")[:1]:
        return parts
    described = [c for c in having("description") if _all_differ(table, c)]
    if named and any(table.is_textual(c) for c in having(None) if c < named[0]):
        named = []
    if named and not (described and is_numbering(table.grid.column(named[0], table.body))):
        return named[:1]
    series = [c for c in columns if heads_a_series(table.headings[c]) and _all_differ(table, c)]
    unknown = [c for c in having(None) if not _is_dates(table, c)]
    worded = [c for c in unknown if not table.is_numeric(c)]
    distinct = [c for c in worded[:10] if _all_differ(table, c) and table.is_textual(c)]
    if distinct and described and re.search(r"\d", table.grid.cell(table.body[0], distinct[0])):
        distinct = []
    ids = having(*_IDS) + unknown
    details = having("email") + having("item_detail", "room")
    details = [c for c in details if table.is_textual(c) and not _is_dates(table, c)]
    details = [c for c in details if not ids or _all_differ(table, c)]
    return (distinct + described + series + worded + having("description") + details + ids)[:1]


def _all_differ(table: Outline, column: int) -> bool:
    cells = [cell for cell in table.grid.column(column, table.body) if cell]
    return len(set(cells)) == len(cells) > len(table.body) * 0.6


def _is_dates(table: Outline, column: int) -> bool:
    return all(map(is_date, table.grid.column(column, table.body[:3])))


def _holds_codes(table: Outline, column: int, others: list[int]) -> bool:
    """Whether a first column of numbers names the rows, as weeks 27 to 31 and lot 007 do."""
    heading, cells = table.headings[column], table.grid.column(column, table.body)
    if (table.header is not None and not heading) or any(map(has_leading_zero, cells)):
        return True
    if len(cells) >= 10 and is_numbering(cells):
        return True
    if not others or not _all_differ(table, column) or mentions("person", heading):
        return False
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    count_up = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    are_things = all(mentions("belonging", table.headings[c]) for c in (column, others[0]))
    is_word = len(heading) > 1 and not heading[-1].isdigit() and not are_things
    return heads_a_series(heading) or (count_up and is_word)
