"""Which of the lines that run across the people are items, and are still there to divide."""

import re
from collections import Counter

from evenhand.formats.options import RANKS, ROWS, TICKS
from evenhand.formats.roles.layout import Layout, Line, Role, having
from evenhand.formats.roles.sides import is_form
from evenhand.formats.roles.sums import are_alike
from evenhand.formats.tables.words import (
    VALUING,
    is_just,
    mentions,
    place_of,
    split_heading,
    tick_of,
)
from evenhand.formats.text import listed

_IF_LEFT = "If so, give --left-to {}=NAME."
_ASIDE = re.compile(r"[():\[\]]| [-–] ")
# A form writes its question before each item: "Rank these [Clock]", "What is it worth? - Clock".
_BOXED = re.compile(r"([^\[]*?) ?\[(.+)\]")
_ASKED = re.compile(r"(\S+ \S+ .*?)(?:[?:.] ?(?:- )?| - )(?![(\[])(\S.*)")


def form_answers(layout: Layout) -> None:
    """Where one question stands round the items, the other columns are the form's own."""
    if layout.people_in != ROWS:
        return
    lines, is_sent = having(layout.item_side, None, Role.ITEM), is_form(layout.table)
    parts = {line: part for line in lines if (part := _question_and_item(layout, line, is_sent))}
    uses = Counter(question for question, _ in parts.values())
    grid = {k: part for k, part in parts.items() if uses[part[0]] > 1 or k.label.endswith("]")}
    if not (grid or is_sent):
        return
    others = [line for line in lines if line not in grid and line.is_live and not line.is_given]
    if not is_sent and any(layout.table.has_numbers(line.index) for line in others):
        return
    # Of two questions about one item, its value is read before its rank.
    firsts: dict[str, Line] = {}
    for line in sorted(grid, key=lambda line: mentions("rank", grid[line][0])):
        if firsts.setdefault(grid[line][1], line) is line:
            line.name, line.meaning, line.suggested = grid[line][1], None, None
        else:
            line.guess(Role.IGNORED, "another column is read for the same item")
    for name, line in list(firsts.items())[:1]:
        example = f"{listed([line.label])} as {listed([name])}"
        layout.table.notices.append(f"Read headings such as {example}.")
    if not grid:
        questions = [line for line in others if "?" in line.label]
        others = questions if is_sent and 2 * len(questions) < len(others) else []
    for line in others:
        line.guess(Role.IGNORED, "the form's own question, and no item")


def _question_and_item(layout: Layout, line: Line, is_sent: bool) -> tuple[str, str] | None:
    if line.index in layout.table.pairs:
        return layout.table.pairs[line.index][::-1]
    if match := _BOXED.fullmatch(line.name) or (is_sent and _ASKED.fullmatch(line.name[:500])):
        return match[1], match[2].strip()
    name, aspect = ("", None) if line.name[-1:].isdigit() else split_heading(line.name)
    return (line.name.replace(name, ""), name) if aspect in VALUING else None


def among_the_items(layout: Layout) -> None:
    """A line called Check or Notes is an item if it has values like one, and stands like one."""
    side, people = layout.item_side, layout.people
    suspects = [line for line in having(side, None) if line.suggested is Role.IGNORED]
    if not suspects or not (items := layout.items) or not layout.is_typed:
        return
    sums = layout.numbers(people, items).sum(axis=1)
    totals = [k.index for k in side if k.likely is Role.TOTAL and k.index > items[-1].index]
    for line, tally in layout.tallies(suspects, people).items():
        values = layout.numbers(people, [line]).ravel()
        marks = RANKS if any(map(place_of, layout.texts(line, people))) else TICKS
        is_marked = tally.marks == tally.filled > 0 and layout.cells == marks
        is_valued = values.any() and tally.numbers == tally.filled
        if line.index > min(totals, default=line.index) or not (is_marked or is_valued):
            continue
        # A budget is as large as the totals, and what is left to spend makes them equal.
        is_budget = is_valued and (values >= 0.9 * sums).all()
        is_inside = items[0].index < line.index < items[-1].index
        if line.is_just("thing"):
            is_item = is_inside or not (is_budget or (is_valued and are_alike(sums + values)))
        else:
            is_about_people = line.meaning in ("summary", "person_detail")
            is_item = is_inside and not is_budget and not is_about_people
        if is_item:
            line.guess(Role.ITEM, "it has values like an item's, whatever its heading")


def gone_by_name(layout: Layout) -> None:
    """As in "Desk (sold)" and "SOLD: desk", or under the heading "Sold:"."""
    is_under = False
    for line in layout.item_side:
        if line.role is Role.SECTION:
            is_under = line.is_just("gone")
        parts = [part for part in _ASIDE.split(line.label[:200]) if part.strip()]
        asides = parts if len(parts) > 1 and line.is_live else []
        if is_under and line.is_live:
            line.guess(Role.GONE, "the heading over it says so")
        elif any(is_just("gone", aside) for aside in asides):
            line.guess(Role.GONE, "its name says so")
        elif any(mentions("bequest", aside) for aside in asides):
            line.question("its name may say that it is left to someone", _IF_LEFT)


def gone_by_status(layout: Layout) -> None:
    """A cell calls it sold, donated or lost, or it has a tick or a price under such a heading."""
    if layout.table.grid.struck:
        _crossed_out(layout)
    items = having(layout.items, None)
    for fact, tally in layout.tallies(having(layout.people_side, None), items).items():
        asks = fact.mentions("gone") and not fact.mentions("unreal")
        # A price beside every item is what it would fetch, and not what it did.
        asks = asks and tally.filled > 0 and tally.numbers < len(items)
        for line, cell in layout.filled(fact, items).items() if tally.texts or asks else ():
            if not mentions("unreal", cell):
                _read_status(line, cell, fact, asks)
        if asks:
            fact.decide(Role.IGNORED, "it says which items are gone")


def _read_status(line: Line, cell: str, fact: Line, asks: bool) -> None:
    where = f"{fact.axis} {fact.key}"
    # A status may go on, as in "Sold to a dealer"; a note may be "Sold to Mum in 1960".
    said = cell.partition(" ")[0] if fact.mentions("status") else ""
    is_yes = asks and (tick_of(cell) == 1 or re.search("[1-9]", cell))
    if is_yes or is_just("gone", cell) or is_just("gone", said):
        line.guess(Role.GONE, f"{where} says so")
    elif mentions("gone", cell):
        line.question(f"{where} may say that it is sold or gone", "If it is, give --ignore {}.")
    elif mentions("bequest", cell):
        line.question(f"{where} may say that it is left to someone", _IF_LEFT)


def _crossed_out(layout: Layout) -> None:
    grid, people = layout.table.grid, layout.people

    def is_struck(line: Line, across: list[Line]) -> bool:
        cells = ((other, line) if line.is_column else (line, other) for other in across)
        return any((grid.row_numbers[r.index], c.index) in grid.struck for r, c in cells)

    for line in layout.items:
        if is_struck(line, having(layout.frame, Role.ITEM_NAMES)):
            line.guess(Role.GONE, "it is crossed out (struck through)")
        elif is_struck(line, people):
            line.question("a value of it is crossed out, and was read all the same")
    for line in people:
        if is_struck(line, having(layout.frame, Role.PERSON_NAMES)):
            line.question("it is crossed out")
