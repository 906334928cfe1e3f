"""Whether the reading makes sense. These checks raise doubts and refuse, but give no new role."""

import numpy as np

from evenhand.errors import InputError, quoted
from evenhand.formats.options import VALUES
from evenhand.formats.roles.layout import (
    COLUMN,
    IF_NO_ITEM,
    IF_PERSON,
    Layout,
    Role,
    as_argument,
    describe,
    having,
)
from evenhand.formats.roles.people import is_known_person
from evenhand.formats.roles.remarks import HOLDS_WORDS
from evenhand.formats.roles.sums import TYPED_CELLS, agree, quantities
from evenhand.formats.tables.words import Meaning, Topic, is_just, mentions
from evenhand.formats.text import listed

NOT_GOODS = (
    "Chores are not goods: a high number would give a chore to whoever minds it most. If the "
    "numbers are costs, give --chores."
)


class NobodyNamedError(InputError):
    """The table has one list of values, and does not say whose they are."""

    def __init__(self, message: str, heading: str = "") -> None:
        super().__init__(message)
        self.heading = heading


def someone_to_divide_among(layout: Layout) -> None:
    people, options = layout.people, layout.options
    if options.inventory or layout.sharers or options.names:
        return
    lists = having(layout.people_side, Role.APPRAISAL, Role.PRICES)
    lone = people[0] if len(people) == 1 and not is_known_person(people[0]) else None
    if lone and lone.axis == COLUMN and lone.label:
        has_facts = any(line.meaning for line in layout.people_side)
        if lone.aspect or (has_facts and not lists):
            people, lists = [], [lone]
        elif len(lone.label) > 2:
            lone.question(
                "it is the only one", "If it is a list of prices, say who shares it with --names."
            )
    worded = [line for line in layout.columns if line.why == HOLDS_WORDS and line.label]
    if not people and lists:
        message = (
            f"{describe(lists[:1])} is one list of values, and no {lists[0].axis} is a person's. "
            "To "
            "share the items by that list, say who the people are, as in --names Ann,Bob; or add "
            f"a {lists[0].axis} of her own values for each"
        )
        layout.refuse(NobodyNamedError(message, lists[0].label))
    elif worded and not (people and layout.items):
        layout.refuse(
            f"there are no values to divide by: {describe(worded)} must hold numbers, ranks or "
            "ticks, and not other words"
        )
    elif not people:
        layout.refuse(
            f"there are no people to divide among; give each a {layout.people_in[:-1]} of values"
        )
    elif len(people) == 1:
        for line in having(layout.people_side, Role.IGNORED):
            may_be_name = not line.meaning or mentions(Topic.SURNAME, line.label)
            if not may_be_name or not line.doubt.endswith(IF_PERSON):
                continue
            layout.refuse(
                f"{quoted(people[0].name)} would be the only person, for {describe([line])} was "
                f"skipped ({line.why}). Name everyone with --names, or give --ignore "
                f"{as_argument([line])}"
            )


def goods_and_not_chores(layout: Layout) -> None:
    if (
        layout.options.cells
        or layout.options.inventory
        or layout.options.chores
        or layout.cells != VALUES
    ):
        return
    corner = [line.label for line in layout.frame if line.axis == COLUMN]
    names = [line.label for line in layout.items[:50]]
    around = [*layout.surrounding_words(), *(line.label for line in layout.people_side[:50])]
    way_out = "If the numbers say how gladly each would take it on, give --cells values"
    if any(is_just(Topic.CHORES, label) for label in corner):
        layout.refuse(f"this is a list of chores. {NOT_GOODS} {way_out}")
    elif (
        any(mentions(Topic.CHORES, text) for text in around)
        or any(mentions(Topic.TASK, label) for label in corner)
        or sum(is_just(Topic.TASK, name) for name in names) >= max(2, len(names) / 3)
    ):
        layout.table.notices.append(f"These may be chores. {NOT_GOODS} {way_out}.")


def totals_add_up(layout: Layout) -> None:
    """A total that disagrees shows a misreading, or a line that its formula leaves out."""
    totals, people = having(layout.item_side, Role.TOTAL), layout.people
    if [line.meaning for line in totals] != [Meaning.TOTAL] or not people or layout.cells != VALUES:
        return
    stated, sums = layout.numbers(people, totals).ravel(), []
    for lines in (
        layout.items,
        having(layout.item_side, Role.ITEM, Role.GONE, Role.CASH, Role.DEBT),
    ):
        numbers, counts = layout.numbers(people, lines), quantities(layout, lines)
        sums += [numbers.sum(axis=1)] + ([] if counts is None else [numbers @ counts])
    wrong = ~np.any([agree(stated, total) for total in sums], axis=0) & (stated > 0)
    if wrong.any() and not any(line.is_given for line in layout.item_side):
        k = int(wrong.argmax())
        cell = layout.block([people[k]], totals)
        layout.table.notices.append(
            f"The total in {cell.example(cell.present)} is not the sum of the values read, "
            f"which is {sums[0][k]:,.12g}."
        )


def not_yet_divided(layout: Layout) -> None:
    """A divorce sheet often splits each asset's value between two columns. Those are no values."""
    people, items = layout.people, layout.items
    lists = having(layout.people_side, Role.APPRAISAL)[:5]
    if not lists or len(people) < 2 or not 1 < len(items) <= TYPED_CELLS // len(people):
        return
    sums = layout.numbers(people, items).sum(axis=0)
    for line, amounts in zip(lists, layout.numbers(lists, items), strict=True):
        if (
            layout.cells == VALUES
            and not layout.options.cells
            and sums.all()
            and agree(sums, amounts).all()
        ):
            layout.table.notices.append(
                f"For every item, people's numbers add up to {describe([line])}, so they may show "
                "who gets it, and not what it is worth to each. If they are values, --cells values."
            )
            return


def nothing_after_the_total(layout: Layout) -> None:
    side = layout.item_side
    totals = [k for k, line in enumerate(side) if line.role is Role.TOTAL]
    if len(totals) == 1 and side[totals[0]].meaning is Meaning.TOTAL and 2 * totals[0] >= len(side):
        for line in side[totals[0] :]:
            line.question("it stands after the total", IF_NO_ITEM)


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
    is_settled = layout.by_person(
        layout.block(having(layout.people_side, Role.LEFT_TO), items).codes
    ).any(axis=0)
    for lines, has_any, meaning in (
        (people, filled.any(axis=1), "kept among the people, with everything worth 0"),
        (items, filled.any(axis=0) | is_settled, "kept among the items, worth 0 to everyone"),
    ):
        names = [lines[k].name for k in np.flatnonzero(~has_any).tolist()]
        if any(names):
            notices.append(f"No values are given for {listed(names)}: {meaning}.")
