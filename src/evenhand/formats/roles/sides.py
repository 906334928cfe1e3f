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
    has_possessive,
    heads_a_series,
    is_just,
    meaning_of,
    mentions,
    split_heading,
)

_SAMPLE = 50
_OF_PEOPLE = {"person", "person_id", "first_name", "last_name"}
# The side, and the reason for a notice.
_Guess = tuple[str, str]


def side_by_headings(table: Outline, labels: list[int]) -> str | None:
    corner = {table.meanings[c] for c in labels}
    heading = table.headings[labels[0]] if labels else ""
    if corner == {None}:
        corner.add(_mentioned_side(heading))
    if labels and corner <= {"name", None}:
        corner |= set(table.meanings[: labels[0]]) & set(SIDES)
    if corner & _OF_PEOPLE:
        return ROWS
    if corner & {"item", "item_id"}:
        return COLUMNS
    if is_form(table) or table.headed("person_id", "email"):
        return ROWS
    facts = table.headed("quantity", "appraisal", "item_id", "left_to")
    about_items = [c for c in facts if not is_just("thing", table.headings[c])]
    is_work = mentions("chores", heading) or mentions("task", heading)
    return COLUMNS if labels and (about_items or is_work or "description" in corner) else None


def is_form(table: Outline) -> bool:
    """Each row starts with when it was sent, and goes on to say by whom."""
    if table.headed("timestamp"):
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
        if _may_be_a_name(line) or line.meaning in (*SIDES, "item_detail", "room")
        if is_valued[line.index] or (line.label[-1:].isalnum() and line.label.count(" ") < 2)
    ]
    if (options.names or options.owner) and len(across) == 1 and labels:
        return COLUMNS  # One list, of which it is known whose it is.
    corner = table.headings[labels[0]] if labels else None
    if not (found := _by_names(rows, down, across)):
        block = Block(table.grid, [r.index for r in down], [c.index for c in across])
        values = _without_sums(block.rough(options.mark), down if labels else [])
        values = _without_sums(values.T, [] if table.header is None else across).T
        found = _by_totals(values) or _by_corner(corner, down, across)
        found = found or _by_shape(corner, values, options.rent is not None)
    if options.rent is not None and found[0] == COLUMNS and mentions("room", corner or ""):
        return COLUMNS
    side, reason = found
    one, other = ("row", COLUMNS) if side == ROWS else ("column", ROWS)
    table.notices.append(
        f"Each {one} was taken to be a person, because {reason}. "
        f"If that is wrong, give --people {other}."
    )
    return side


def _may_be_a_name(line: Line) -> bool:
    is_thing = mentions if line.meaning == "item_detail" else is_just
    return not line.meaning or is_thing("thing", line.label) or len(line.label) < 3


def _without_sums(values: Floats, lines: list[Line]) -> Floats:
    sums = named_sums(values, [line.label for line in lines]) if lines else []
    return np.delete(values, sums, 0) if sums else values


def _by_names(rows: list[Line], down: list[Line], across: list[Line]) -> _Guess | None:
    facts = (line for line in rows if line.meaning in ("quantity", "appraisal"))
    if not all(map(_may_be_a_name, facts)):
        return ROWS, "a row gives quantities or appraisals"
    lead = like_people(down) - like_people(across)
    side = ROWS if lead > 0 else COLUMNS
    return (side, "of how the rows and columns are named") if abs(lead) >= 0.4 else None


def _by_totals(values: Floats) -> _Guess | None:
    by_rows, by_columns = are_alike(values.sum(axis=1)), are_alike(values.sum(axis=0))
    side = ROWS if by_rows else COLUMNS
    return (side, f"the {side} have equal totals") if by_rows != by_columns else None


def _by_corner(corner: str | None, down: list[Line], across: list[Line]) -> _Guess | None:
    if corner is None:
        return ROWS, "the rows have no names"
    if across and all(line.label.isdigit() for line in across):
        return ROWS, "the columns are only numbered"
    if all(line.label.isdigit() for line in down):
        is_index = not corner or meaning_of(corner) in ("id", "name")
        side = ROWS if is_index and like_people(across) <= 0 else COLUMNS
        return side, "the rows are only numbered"
    if meaning_of(corner) == "room" or is_just("room", corner) or heads_a_series(corner):
        return COLUMNS, f"the corner says {quoted(corner)}"
    return None


def _by_shape(corner: str | None, values: Floats, is_rent: bool) -> _Guess:
    height, width = values.shape
    # "Name" mostly heads people, unless it heads a long list beside a family's few columns.
    if meaning_of(corner or "") == "name" and not (width <= 8 and height >= 2 * width > 2):
        return ROWS, f"the corner says {quoted(corner)}"
    if min(height, width) == 1 < max(height, width) and corner is not None:
        return ROWS if width == 1 else COLUMNS, "there would otherwise be only one"
    if min(height, width) > 2 and max(height, width) < 2 * min(height, width) and values.min() > 0:
        # People agree roughly on what a thing is worth, while things differ tenfold.
        in_rows, in_columns = (np.log10(values).std(axis=axis).mean() for axis in (1, 0))
        if max(in_rows, in_columns) > max(0.25, 2.5 * min(in_rows, in_columns)):
            return COLUMNS if in_rows < in_columns else ROWS, "their numbers for an item are alike"
    if is_rent and values.size:
        side = ROWS if np.ptp(values.sum(axis=1)) <= np.ptp(values.sum(axis=0)) else COLUMNS
        return side, f"the totals of the {side} are more alike, as each tenant's is near the rent"
    if height == width:
        return ROWS, "nothing tells the two sides apart"
    side, other = (ROWS, COLUMNS) if height < width else (COLUMNS, ROWS)
    return side, f"there are fewer {side} than {other}"


def like_people(lines: Sequence[Line]) -> float:
    """From 1 if all are named like people, to -1 if all are named like things or dates."""
    return sum(map(_like_a_person, lines[:_SAMPLE])) / max(min(len(lines), _SAMPLE), 3)


def _like_a_person(line: Line) -> int:
    # "Agent 1" and "item_a" say so outright.
    match = re.fullmatch(r"([^\W\d_]{3,20})(?:[ _#-]*\d+|[ _-][A-Za-z])", line.label)
    if match and (meaning := meaning_of(match[1])) in SIDES:
        return 3 if meaning == "person" else -3
    name, aspect = split_heading(line.label)
    is_name = name.count(" ") < 2 and name.istitle() and not has_possessive(name)
    if (aspect and has_possessive(line.label)) or (is_name and mentions("person", name)):
        return 1
    noun = line.label.rstrip("0123456789 ").rpartition(" ")[2]
    is_thing = mentions("belonging", noun) or mentions("room", noun) or line.mentions("task")
    return -1 if is_thing or line.is_just("series") or re.search(r"\d[/:.-]\d", name) else 0


def _mentioned_side(corner: str) -> Meaning | None:
    """ITEM for "Household item" or "Things to divide", and the like for PERSON."""
    words = re.findall(r"[^\W_]+", corner)
    sides = {meaning_of(word) for word in words[:1] + words[-1:]} & set(SIDES)
    return sides.pop() if len(sides) == 1 and len(words) < 5 else None
