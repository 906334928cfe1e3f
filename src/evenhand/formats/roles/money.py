"""Items that look like money or debts. Money can be split, and a debt is no good at all."""

import numpy as np

from evenhand.formats.options import VALUES
from evenhand.formats.roles.given import is_debt, listed_as_debts
from evenhand.formats.roles.layout import (
    Layout,
    Line,
    Role,
    as_argument,
    describe,
    having,
)
from evenhand.formats.roles.sense import NOT_GOODS
from evenhand.formats.roles.sums import TYPED_CELLS
from evenhand.formats.roles.wording import term_advice
from evenhand.formats.tables.words import (
    Topic,
    is_just,
    mentions,
)


def among_the_items(layout: Layout) -> None:
    people, items = layout.people or having(layout.people_side, Role.APPRAISAL)[:1], layout.items
    is_home = layout.options.chores or layout.options.rent is not None
    if is_home or layout.cells != VALUES or not 0 < len(people) * len(items) <= 10 * TYPED_CELLS:
        return
    numbers = layout.numbers(people, items).T
    for appraised in layout.numbers(having(layout.people_side, Role.APPRAISAL)[:1], items):
        numbers = np.where(numbers.any(axis=1, keepdims=True), numbers, appraised[:, None])
    lowest, highest = numbers.min(axis=1), numbers.max(axis=1)
    is_negative = (lowest < 0) & (highest <= 0)
    if is_negative.all():
        layout.refuse(f"every value is negative, but they must be 0 or more. {NOT_GOODS[:-1]}")
    # People differ about things, and agree about money, which some may not trouble to fill in.
    is_agreed = ((numbers == highest[:, None]) | (numbers == 0)).min(axis=1)
    is_same = (lowest == highest) & (2 * np.count_nonzero(lowest == highest) <= len(items))
    is_large = is_same & (highest >= max(1_000, highest.sum() / 4))
    listed, debts = listed_as_debts(layout), []
    for k, line in enumerate(items):
        if line.is_given or lowest[k] == highest[k] == 0:
            continue
        is_named_debt = is_debt(line.label) and (is_agreed[k] or is_just(Topic.DEBT, line.label))
        if is_negative[k] or is_named_debt or line in listed:
            line.question("it looks like a debt", "If it is one, give --cash {}.")
            debts.append(line)
        else:
            _doubt(line, is_agreed[k], is_large[k])
    if layout.options.inventory:
        for line in debts:
            line.role = Role.IGNORED
    elif debts:
        at = np.argwhere((layout.numbers(people, items).T < 0) & is_negative[:, None])[:1].tolist()
        _refuse(layout, debts, "".join(layout.place(items[k], people[p]) for k, p in at))


def _doubt(line: Line, is_agreed: bool, is_large: bool) -> None:
    if mentions(Topic.ADVANCE, line.label):
        line.question("it may be something that an heir has already had", term_advice("advances"))
    elif is_debt(line.label):
        advice = "If it is, give everyone the same amount for it, and --cash {}."
        line.question("it may be a debt", advice)
    elif is_just(Topic.MONEY, line.label) or (is_agreed and mentions(Topic.MONEY, line.label)):
        line.question("it looks like money, which can be split", "To split it, give --cash {}.")
    elif is_large:
        advice = "If it is money, give --cash {} to split it; if it is a debt, --role {}=debt."
        line.question("everyone gives it the same large value", advice)


def _refuse(layout: Layout, debts: list[Line], negative_cell: str) -> None:
    word = as_argument(debts)
    looks, it = ("looks like a debt", "it") if len(debts) == 1 else ("look like debts", "them")
    why = f" ({negative_cell} is negative)" if negative_cell else ""
    keep = "" if negative_cell else f"; to divide {it} all the same, --keep {word}"
    layout.refuse(
        f"{describe(debts)} {looks}{why}, which nobody can be given as a good. To pay {it} out of "
        f"the estate, give --cash {word}; to leave {it} out, --ignore {word}{keep}"
    )
