"""Which side of a table is the people."""

import re
from collections.abc import Sequence

import numpy as np

from evenhand.errors import quoted
from evenhand.formats.options import COLUMNS, ROWS, ReadOptions
from evenhand.formats.roles.layout import Floats, Line
from evenhand.formats.roles.sums import are_alike, named_sums
from evenhand.formats.tables.amounts import is_date
from evenhand.formats.tables.grid import Kind
from evenhand.formats.tables.outline import Outline
from evenhand.formats.tables.values import Block
from evenhand.formats.tables.words import (
    SIDES,
    Meaning,
    Topic,
    has_possessive,
    heads_a_series,
    is_just,
    meaning_of,
    mentions,
    split_heading,
)

_SAMPLE = 50
_OF_PEOPLE = {Meaning.PERSON, Meaning.PERSON_ID, Meaning.FIRST_NAME, Meaning.LAST_NAME}
_OF_THINGS = (Topic.BELONGING, Topic.ROOM, Topic.TASK, Topic.SERIES)
# The side, and the reason for a notice.
_Guess = tuple[str, str]


def side_by_headings(table: Outline, labels: list[int]) -> str | None:
    corner = {table.meanings[c] for c in labels}
    heading = table.headings[labels[0]] if labels else ""
    if corner == {None}:
        corner.add(_mentioned_side(heading))
    if labels and corner <= {Meaning.NAME, None}:
        corner |= set(table.meanings[: labels[0]]) & set(SIDES)
    if corner & _OF_PEOPLE:
        return ROWS
    if corner & {Meaning.ITEM, Meaning.ITEM_ID}:
        return COLUMNS
    if is_form(table) or table.headed(Meaning.PERSON_ID, Meaning.EMAIL):
        return ROWS
    facts = table.headed(Meaning.QUANTITY, Meaning.APPRAISAL, Meaning.ITEM_ID, Meaning.LEFT_TO)
    about_items = [c for c in facts if not is_just(Topic.THING, table.headings[c])]
    is_work = mentions(Topic.CHORES, heading) or mentions(Topic.TASK, heading)
    return COLUMNS if labels and (about_items or is_work or Meaning.DESCRIPTION in corner) else None


def is_form(table: Outline) -> bool:
    """Each row starts with when it was sent, and goes on to say by whom."""
    if table.headed(Meaning.TIMESTAMP):
        return not heads_a_series(table.headings[table.columns[0]]) or _has_names(table)
    first = table.grid.cell(table.body[0], table.columns[0]) if len(table.body) else ""
    return is_date(first) and ":" in first and _has_names(table)


def _has_names(table: Outline) -> bool:
    return any(table.is_textual(c) and not table.is_marked(c) for c in table.columns[1:20])


def guess_side(
    table: Outline, labels: list[int], rows: list[Line], columns: list[Line], options: ReadOptions
) -> str:
    """For a table whose headings do not say. The guess goes into a notice."""
    entries = (table.grid.kinds == Kind.NUMBER) | table.grid.marks
    is_valued = entries[table.body].any(axis=0)
    across = [
        line
        for line in columns
        if _may_be_a_name(line) and line.index > min(labels, default=-1)
        if is_valued[line.index] or not table.filled(line.index)
    ]
    is_valued = entries[:, [line.index for line in across]].any(axis=1)
    down = [
        line
        for line in rows
        if _may_be_a_name(line) or line.meaning in (*SIDES, Meaning.ITEM_DETAIL, Meaning.ROOM)
        if is_valued[line.index] or (line.label[-1:].isalnum() and line.label.count(" ") < 2)
    ]
    if (options.names or options.owner) and len(across) == 1 and labels:
        return COLUMNS  # One list, of which it is known whose it is.
    if not (found := _by_wording(rows, down, across)):
        block = Block(table.grid, [r.index for r in down], [c.index for c in across])
        values = _without_sums(block.rough(options.mark), down if labels else [])
        values = _without_sums(values.T, [] if table.header is None else across).T
        corner = table.headings[labels[0]] if labels else None
        found = _by_totals(values) or _by_names(corner, down, across) or _by_shape(corner, values)
    side, reason = found
    one, other = ("row", COLUMNS) if side == ROWS else ("column", ROWS)
    table.notices.append(
        f"Each {one} was taken to be a person, because {reason}. "
        f"If that is wrong, give --people {other}."
    )
    return side


def _may_be_a_name(line: Line) -> bool:
    is_thing = mentions if line.meaning is Meaning.ITEM_DETAIL else is_just
    return not line.meaning or is_thing(Topic.THING, line.label) or len(line.label) < 3


def _without_sums(values: Floats, lines: list[Line]) -> Floats:
    sums = named_sums(values, [line.label for line in lines]) if lines else []
    return np.delete(values, sums, 0) if sums else values


def _by_wording(rows: list[Line], down: list[Line], across: list[Line]) -> _Guess | None:
    numbered_down, numbered_across = _numbered(down), _numbered(across)
    if numbered_down is not numbered_across:
        is_rows = numbered_down is Meaning.PERSON or numbered_across is Meaning.ITEM
        return ROWS if is_rows else COLUMNS, "of how the rows and columns are named"
    facts = (line for line in rows if line.meaning in (Meaning.QUANTITY, Meaning.APPRAISAL))
    if not all(map(_may_be_a_name, facts)):
        return ROWS, "a row gives quantities or appraisals"
    labels = [line.label for line in across[:_SAMPLE]]
    if labels and all(has_possessive(label) and split_heading(label)[1] for label in labels):
        return COLUMNS, "of how the columns are named"
    return None


def _by_totals(values: Floats) -> _Guess | None:
    by_rows, by_columns = are_alike(values.sum(axis=1)), are_alike(values.sum(axis=0))
    side = ROWS if by_rows else COLUMNS
    return (side, f"the {side} have equal totals") if by_rows != by_columns else None


def _by_names(corner: str | None, down: list[Line], across: list[Line]) -> _Guess | None:
    """`corner` is None where no column names the rows."""
    lead = like_people(down) - like_people(across)
    if abs(lead) >= 0.4 and (corner is not None or lead < 0):
        side = ROWS if lead > 0 else COLUMNS
        return side, f"the {side} are named more like people, or less like things"
    if corner is None:
        return ROWS, "the rows have no names"
    if across and all(line.label.isdigit() for line in across) and down:
        return ROWS, "the columns are only numbered"
    if all(line.label.isdigit() for line in down):
        is_index = not corner or (meaning_of(corner) in (Meaning.ID, Meaning.NAME) and lead >= 0)
        return (
            (ROWS, "the rows are only numbered") if is_index else (COLUMNS, "the rows go by number")
        )
    is_of_things = meaning_of(corner) is Meaning.ROOM or is_just(Topic.ROOM, corner)
    is_of_things = is_of_things or heads_a_series(corner)
    return (COLUMNS, f"the corner says {quoted(corner)}") if is_of_things else None


def _by_shape(corner: str | None, values: Floats) -> _Guess:
    height, width = values.shape
    # "Name" mostly heads people, unless it heads a long list beside a family's few columns.
    if meaning_of(corner or "") is Meaning.NAME and not (width <= 8 and height >= 2 * width > 2):
        return ROWS, f"the corner says {quoted(corner)}"
    if min(height, width) == 1 < max(height, width) and corner is not None:
        return ROWS if width == 1 else COLUMNS, "there would otherwise be only one"
    if min(height, width) > 2 and max(height, width) < 2 * min(height, width) and values.min() > 0:
        # People agree roughly on what a thing is worth, while things differ tenfold.
        within_rows, within_columns = (_spread(np.log10(lines)) for lines in (values, values.T))
        if max(within_rows, within_columns) > max(0.4, 3 * min(within_rows, within_columns)):
            side, one = (COLUMNS, "row") if within_rows < within_columns else (ROWS, "column")
            return side, f"the numbers in a {one} are alike, as those for one item would be"
    if height == width:
        return ROWS, "nothing tells the two sides apart"
    side, other = (ROWS, COLUMNS) if height < width else (COLUMNS, ROWS)
    return side, f"there are fewer {side} than {other}"


def _spread(rows: Floats) -> float:
    """How far a row's numbers lie apart, leaving out the one that is furthest from the rest."""
    distances = np.sort(np.abs(rows - np.median(rows, axis=1, keepdims=True)), axis=1)
    return float(distances[:, -2].mean())


def like_people(lines: Sequence[Line]) -> float:
    """From 1 if all are known names, to -1 if all are known things or dates."""
    score = 0
    for line in lines[:_SAMPLE]:
        name = split_heading(line.label)[0]
        if any(mentions(topic, line.label) for topic in _OF_THINGS) or is_date(name):
            score -= 1
        elif name.count(" ") < 2 and name == name.title() and not has_possessive(name):
            score += mentions(Topic.PERSON, name)
    return score / max(min(len(lines), _SAMPLE), 3)


def _numbered(lines: Sequence[Line]) -> Meaning | None:
    """PERSON for "Agent 1", "Agent 2"…, and ITEM for "item_a", "item_b"…"""
    stems = set()
    for line in lines[:_SAMPLE]:
        match = re.fullmatch(r"([^\W\d_]{3,20})(?:[ _#-]*\d+|[ _-][A-Za-z])", line.label)
        stems.add(meaning_of(match[1]) if match else None)
    return stems.pop() if stems in ({Meaning.PERSON}, {Meaning.ITEM}) else None


def _mentioned_side(corner: str) -> Meaning | None:
    """ITEM for "Household item" or "Things to divide", and the like for PERSON."""
    words = re.findall(r"[^\W_]+", corner)
    sides = {meaning_of(word) for word in words[:1] + words[-1:]} & set(SIDES)
    return sides.pop() if len(sides) == 1 and len(words) < 5 else None
