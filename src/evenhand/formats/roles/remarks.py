"""Lines with no values in them: jottings, notes, headings over items, and footnotes."""

import re
from itertools import count, takewhile, zip_longest

import numpy as np

from evenhand.formats.options import COLUMNS
from evenhand.formats.roles.layout import Layout, Line, Role, Tally, likely
from evenhand.formats.tables.amounts import parse_amount
from evenhand.formats.tables.header import has_leading_zero
from evenhand.formats.tables.words import (
    SIDES,
    is_just,
    meanings_in,
    mentions,
    mentions_total,
    starts_like_footnote,
)

HOLDS_WORDS = "no numbers there, so not a person or an item"

_AFTERWORDS = ("total", "summary", "value", "notes")
_ASIDE = re.compile(r"[*†(]|#(?!\d)|(?:notes?|source|nb|ps|key|signed|date|updated)\b.*:", re.I)
_RULED = re.compile(r"[-=\[]+.*[-=\]]")
_COUNT = re.compile(r"\d+ (?:rows|records)")


def margins(layout: Layout) -> None:
    """Columns to the left of the names, or beyond a gap on the right."""
    if layout.source:
        return
    table, start, used = layout.table, layout.start, set(layout.table.columns)
    edge = next(column for column in count(min(used)) if column not in used)
    numeric = dict.fromkeys(c for c in layout.columns if c.is_live and table.has_numbers(c.index))
    named = list(filter(_is_named, numeric)) if edge < table.grid.width else []
    edge = edge if len(named) > 1 and named[-1].index < edge else table.grid.width
    are_people = layout.people_in == COLUMNS
    for line in (k for k in layout.columns if not start <= k.index <= edge and not k.is_given):
        is_wanted = mentions("person" if are_people else "claim", line.name)
        if line.index > edge and not (_is_named(line) and table.filled(line.index)):
            line.decide(Role.IGNORED, "beside the table")
        elif line.index < start and line in numeric and not is_wanted:
            decide = line.guess if line.label else line.decide
            decide(Role.IGNORED, "left of the names, where filing numbers stand")


def _is_named(line: Line) -> bool:
    return bool(line.label) and (has_leading_zero(line.label) or not parse_amount(line.label))


def worded_columns(layout: Layout) -> None:
    lines = [k for k in layout.columns if k.key and not (k.role or k.suggested or k.is_given)]
    rows, start = [line for line in layout.rows if line.is_live], layout.start
    for line, tally in layout.tallies(lines, rows).items():
        is_left = line.index < start and not tally.numbers and not tally.marks
        if is_left or not _may_hold_values(layout, line, tally, rows):
            line.decide(Role.IGNORED, HOLDS_WORDS)


def _may_hold_values(layout: Layout, line: Line, tally: Tally, rows: list[Line]) -> bool:
    """If so, a word among them will be an error that names its cell."""
    is_mostly_words = 2 * tally.texts > tally.filled
    if line.meaning in SIDES:  # "Partner" may be a person, and "Property" an item.
        return 2 * (tally.numbers + tally.marks) >= max(tally.filled, 1)
    if tally.numbers and not is_mostly_words:
        return True
    if meanings_in(line.label) & {"notes", "description"}:
        return not (tally.filled or line.beside_people)
    if not tally.numbers and tally.filled and meanings_in(line.label) & {"id", "timestamp"}:
        return bool(tally.marks)
    if tally.numbers or (not line.label and layout.table.header is not None):
        return bool(tally.numbers or tally.faults)
    if tally.texts == tally.filled == 1 and not line.meaning:
        # A lone word may be the only value that someone has tried to give, or just a remark.
        word = "".join(layout.texts(line, rows))
        is_inner = not line.beside_people and line is not layout.columns[-1] and " " not in word
        return is_inner or not line.label or line.mentions("person") or is_just("opinion", word)
    return not is_mostly_words


def worded_rows(layout: Layout) -> None:
    """A row with no values is a heading or a remark, or else is worth 0 or a mistake."""
    if layout.source:
        return
    if layout.options.inventory and len(layout.table.columns) == 1:
        _plain_list(layout.rows)
        return
    columns = [line for line in layout.columns if line.is_live]
    columns = columns or likely(layout.columns, Role.APPRAISAL, Role.PRICES, Role.MINUTES)
    tallies = layout.tallies(layout.rows, columns)
    valued = {line for line, tally in tallies.items() if tally.filled > tally.texts}
    footer = _footer(layout, valued)
    is_alone = np.count_nonzero(layout.table.grid.kinds, axis=1) == 1
    lone = {line for line in layout.rows if is_alone[line.index]}
    rows = [line for line in layout.rows if not (line.role or line.suggested or line.is_given)]
    if not any(line.is_column for line in layout.frame):
        last = lone & set(layout.rows[-1:]) if len(columns) > 1 else set()
        for line in (footer | last).intersection(rows) - valued:
            line.decide(Role.IGNORED, "a remark below the table")
        return
    if layout.people_in == COLUMNS and layout.options.rent is None:  # There, rooms are the items.
        _sections(layout, lone.intersection(rows) - valued - footer, valued)
    for line in rows:
        if not line.label:
            _nameless_row(layout, line, tallies[line], columns)
        elif _is_remark(line, tallies[line], line in footer, line in lone):
            line.decide(Role.IGNORED, "a remark")


def _plain_list(rows: list[Line]) -> None:
    """In an inventory typed a name a line, only a colon makes a line anything but an item."""
    for line in rows:
        if line.label.endswith((":", "：")):
            line.decide(Role.SECTION, "it ends in a colon")
        elif line.meaning != "total":
            line.decide(Role.ITEM, "it is a line of the list")


def _footer(layout: Layout, valued: set[Line]) -> set[Line]:
    """The rows that an empty row sets off from a table with no other gaps."""

    def is_entry(line: Line) -> bool:
        return not line.label.endswith(":") and line.meaning not in _AFTERWORDS

    rows = layout.rows
    gaps = [k for k, line in enumerate(rows) if k and layout.table.grid.follows_gap(line.index)]
    last = max((k for k, line in enumerate(rows) if line in valued and is_entry(line)), default=-1)
    if last < 0 or any(k <= last and is_entry(rows[k]) for k in gaps):
        return set()
    return set(rows[next((k for k in gaps if k > last), len(rows)) :])


def _sections(layout: Layout, lone: set[Line], valued: set[Line]) -> None:
    """Capitals mark a heading only where the names of things are not written in them."""
    capitals_tell = bool(lone) and not any(_is_shouted(line.label) for line in valued)
    for line, following in zip_longest(layout.rows, layout.rows[1:]) if lone else ():
        is_shouted = capitals_tell and _is_shouted(line.label) and following in valued
        if line in lone and (_is_section(line.label) or is_shouted):
            line.decide(Role.SECTION, "a heading over the items below")


def _nameless_row(layout: Layout, line: Line, tally: Tally, columns: list[Line]) -> None:
    has_digits = any(map(str.isdigit, "".join(layout.texts(line, columns))))
    if tally.filled > tally.texts and any(map(mentions_total, layout.table.grid.row(line.index))):
        line.decide(Role.TOTAL, "a cell in it says so")
    elif not (has_digits or tally.faults or tally.marks):
        line.decide(Role.IGNORED, "no name and no values")


def _is_remark(line: Line, tally: Tally, in_footer: bool, is_alone: bool) -> bool:
    if tally.filled > tally.texts:
        return in_footer and line.label.endswith(":")
    label, words = line.label, line.label.split()
    is_rule = label.isascii() and not any(map(str.isalnum, label))
    if _ASIDE.match(label) or label.endswith(":") or is_rule:
        return True
    if tally.texts and (in_footer or line.meaning == "appraisal"):
        return True
    is_footnote = starts_like_footnote(label) or bool(_COUNT.match(label))
    if in_footer:
        return is_footnote or len(words) > 2
    is_sentence = len(words) > 3 and (label.endswith((".", "!")) or ": " in label)
    is_no_name = line.beside_people and sum(word.islower() for word in words) > 2
    return is_alone and (is_sentence or is_no_name or (is_footnote and len(words) > 2))


def _is_shouted(label: str) -> bool:
    return len(label) > 4 and label.isupper()


def _is_section(label: str) -> bool:
    if label.endswith((":", "：")):
        return not _ASIDE.match(label)
    is_kind = is_just("debts", label) or label.casefold() in ("assets", "items", "property")
    return is_kind or is_just("room", label) or bool(_RULED.fullmatch(label))


def under_heading(layout: Layout, head: Line) -> list[Line]:
    """The lines under a heading such as "Debts:", up to a total or the next line with no values."""

    def is_filled(line: Line) -> bool:
        return layout.tally(line, layout.people_side).filled > 0 and line.likely is not Role.TOTAL

    side = layout.item_side
    if not (_is_section(head.label) or head.label.isupper()) or head not in side or is_filled(head):
        return []
    return list(takewhile(is_filled, side[side.index(head) + 1 :]))


def listed_as_debts(layout: Layout) -> set[Line]:
    """The lines under a heading such as "Debts:", or that a column such as Type calls debts."""
    side = layout.item_side
    heads = [line for line in side if line.mentions("debts")][:20]
    found = {line for head in heads for line in under_heading(layout, head)}
    for fact in [line for line in layout.people_side if line.meaning == "item_detail"][:20]:
        found |= {k for k, cell in layout.filled(fact, side).items() if is_just("debts", cell)}
    return found
