"""Whether the reading makes sense. These checks ask and warn, but give no new role."""

import numpy as np

from evenhand.formats.doubts import Answer
from evenhand.formats.options import COLUMNS, ROWS, VALUES
from evenhand.formats.roles.layout import Layout, Line, Role, as_list, describe, having
from evenhand.formats.roles.people import is_it_a_person, is_known_person
from evenhand.formats.roles.remarks import HOLDS_WORDS
from evenhand.formats.roles.sides import like_people
from evenhand.formats.roles.sums import agree, are_alike, quantities
from evenhand.formats.roles.terms import factor_in
from evenhand.formats.tables.words import is_just, mentions
from evenhand.formats.text import listed


def people_and_items(layout: Layout) -> None:
    people, options = layout.people, layout.options
    worded = [line for line in layout.columns if line.why == HOLDS_WORDS and line.label]
    lists = having(layout.people_side, Role.APPRAISAL, Role.PRICES, Role.MINUTES)
    if options.inventory or (options.names and layout.items):
        return
    if not people and lists and not options.names:
        _ask_whose(layout, lists[0])
    elif worded and not (people and layout.items):
        must = "must hold numbers, ranks or ticks, and not other words"
        layout.refuse(f"there are no values to divide by: {describe(worded)} {must}")
    elif not people and not options.names:
        layout.refuse(f"there are no people; give each a {layout.people_in[:-1]} of values")
    elif not layout.items and options.strict:
        _no_items(layout)
    elif len(people) == 1 and not options.names:
        _one_person(layout, people[0], bool(lists))
    elif options.strict and layout.is_side_guessed and not any(line.label for line in people):
        _nameless_people(layout)


def _ask_whose(layout: Layout, line: Line, *more: Answer) -> None:
    reason = f"{describe([line])} is the only list of values, and a division takes several people"
    shared = Answer("if several share it", "names", "Ann,Bob", is_open=True)
    alone = [Answer("if it is one person's own", "names", line.label)] if line.label else []
    layout.ask(reason, "Whose is it?", shared, *alone, *more)


def _no_items(layout: Layout) -> None:
    lines = [k for k in having(layout.item_side, Role.IGNORED, Role.GONE) if not k.is_given]
    if skipped := [k for k, tally in layout.tallies(lines, layout.people).items() if tally.numbers]:
        reason = f"there are no items, for {describe(skipped)} had to be skipped ({skipped[0].why})"
        layout.ask(reason, "Are those the items?", Answer("if so", "keep", as_list(skipped)))
    elif not having(layout.item_side, Role.CASH):
        layout.refuse("there are no items; add them, each with everyone's value for it")


def _one_person(layout: Layout, line: Line, has_prices: bool) -> None:
    options, side = layout.options, layout.people_side
    is_a_list = line.aspect or (any(other.meaning for other in side) and not has_prices)
    if line.is_column and line.label and is_a_list and not is_known_person(line):
        _ask_whose(layout, line)
    for other in (k for k in having(side, Role.IGNORED) if k.doubt.endswith(k.if_wrong)):
        if not other.meaning or other.mentions("surname") or len(other.label) < 4:
            is_it_a_person(layout, other, f"was skipped ({other.why}), which leaves one person")
    if options.strict and not (line.is_given or options.people):
        across = COLUMNS if layout.people_in == ROWS else ROWS
        turned = Answer(f"if the {across} are the people", "people", across)
        _ask_whose(layout, line, *[turned] * (len(layout.items) > 1 and not layout.source))


def _nameless_people(layout: Layout) -> None:
    """Numbered people are what a program means, if the headings are plainly those of items."""
    items = layout.items
    are_words = all(len(line.label) > 2 and line.label[-1].isalpha() for line in items[:50])
    if not are_words or like_people(items) < 0 or layout.people_in != ROWS:
        return
    if not are_alike(layout.numbers(layout.people, items).sum(axis=1)):
        layout.ask(
            f"the people would have no names, and {describe(items)} would be the items",
            "What are the rows?",
            Answer("people", "people", ROWS),
            Answer(f"items, named in column {items[0].key}", "role", f"{items[0].key}=item-names"),
            Answer("items with no names", "people", COLUMNS),
        )


def goods_or_chores(layout: Layout) -> None:
    options, items = layout.options, layout.items[:50]
    if options.inventory or layout.cells != VALUES or options.rent is not None:
        return
    numbers = layout.numbers(layout.people[:50], items)
    if (numbers < 0).any() and (options.chores or (len(items) > 1 and (numbers <= 0).all())):
        advice = "write what a chore costs without a minus sign, and give --chores"
        cells = layout.block(layout.people[:50], items)
        layout.refuse(f"{cells.example(cells.negative())} is negative; {advice}")
    if options.cells or options.chores:
        return
    corner = [line.label for line in layout.frame if line.is_column]
    headings = [line.label for line in layout.people_side[:50]]
    is_timed = {Role.MINUTES, Role.TIMES} <= set(map(factor_in, headings))
    if is_timed or any(is_just("chores", label) for label in corner):
        layout.ask(
            "this looks like a list of chores",
            "What does a high number mean?",
            Answer("that someone minds it", "chores"),
            Answer("that someone wants it", "cells", VALUES),
        )
    elif (
        any(mentions("chores", text) for text in (*layout.surrounding_words(), *headings))
        or any(mentions("task", label) for label in corner)
        or sum(line.mentions("task") for line in items) >= max(2, len(items) / 3)
    ):
        layout.table.notices.append(
            "These may be chores, but were divided as goods: each goes to someone who gave it a "
            "high number. If that is a burden, give --chores; if not, --cells values."
        )


def sums_agree(layout: Layout) -> None:
    """A total that disagrees shows a misreading, or a line that its formula leaves out."""
    people, side = layout.people, layout.item_side
    if not people or layout.cells != VALUES:
        return
    _not_yet_divided(layout)
    totals = having(side, Role.TOTAL)
    if [line.meaning for line in totals] != ["total"]:
        return
    for line in side[at:] if 2 * (at := side.index(totals[0])) >= len(side) else ():
        line.question("it stands after the total")
    stated, sums = layout.numbers(people, totals).ravel(), []
    for lines in (layout.items, having(side, Role.ITEM, Role.GONE, Role.CASH, Role.DEBT)):
        numbers, counts = layout.numbers(people, lines), quantities(layout, lines)
        sums += [numbers.sum(axis=1)] + ([] if counts is None else [numbers @ counts])
    wrong = ~np.any([agree(stated, total) for total in sums], axis=0) & (stated > 0)
    if wrong.any() and not any(line.is_given for line in side):
        cell = layout.block([people[k := int(wrong.argmax())]], totals)
        layout.table.notices.append(
            f"The total in {cell.example(cell.present)} is not the sum of the values read, "
            f"which is {sums[0][k]:,.12g}."
        )


def _not_yet_divided(layout: Layout) -> None:
    """A divorce sheet often splits each asset's value between two columns. Those are no values."""
    people, items = layout.people, layout.items
    lists = having(layout.people_side, Role.APPRAISAL)[:5]
    if not lists or min(len(people), len(items)) < 2 or not layout.is_typed or layout.options.cells:
        return
    sums = layout.numbers(people, items).sum(axis=0)
    if split := [k for k in lists if sums.all() and agree(sums, layout.numbers([k], items)).all()]:
        layout.table.notices.append(
            f"For every item, people's numbers add up to {describe(split[:1])}, so they may show "
            "who gets it, and not what it is worth to each. If they are values, --cells values."
        )


def blanks(layout: Layout) -> None:
    people, items, notices = layout.people, layout.items, layout.table.notices
    if not items:
        notices.append("The table has no items.")
    if not people or not items or layout.options.inventory:
        return
    filled = layout.by_person(layout.block(people, items).codes) != 0
    if not filled.any():
        notices.append("No values are filled in, so everything is worth 0 to everyone.")
        return
    bequests = layout.block(having(layout.people_side, Role.LEFT_TO), items)
    is_settled = layout.by_person(bequests.codes).any(axis=0)
    for lines, has_any, meaning in (
        (people, filled.any(axis=1), "kept among the people, with everything worth 0"),
        (items, filled.any(axis=0) | is_settled, "kept among the items, worth 0 to everyone"),
    ):
        names = [lines[k].name for k in np.flatnonzero(~has_any).tolist()]
        if any(names):
            notices.append(f"No values are given for {listed(names)}: {meaning}.")
