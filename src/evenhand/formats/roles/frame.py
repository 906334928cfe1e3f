"""The lines of a table before any rule has run: which hold the names, and which way people run."""

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.options import COLUMNS, ROWS, ReadOptions
from evenhand.formats.roles import given
from evenhand.formats.roles.labels import find_labels
from evenhand.formats.roles.layout import ROW, Layout, Line, Role, columns_of
from evenhand.formats.roles.lists import Entries, as_table
from evenhand.formats.roles.sides import guess_side, side_by_headings
from evenhand.formats.roles.wording import read_label
from evenhand.formats.tables.grid import Grid, Kind
from evenhand.formats.tables.header import CORNERS, LONE_HEADING, find_header
from evenhand.formats.tables.outline import Outline, find_outline
from evenhand.formats.tables.words import meaning_of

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
