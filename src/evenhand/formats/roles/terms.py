"""Lines that state terms: shares, money and debts, the rent and budgets, a chore's time."""

import re
from fractions import Fraction
from itertools import compress

import numpy as np

from evenhand.formats.doubts import Answer
from evenhand.formats.options import VALUES
from evenhand.formats.roles.layout import TYPED_CELLS, Layout, Line, Role, as_list, describe, having
from evenhand.formats.roles.remarks import listed_as_debts
from evenhand.formats.roles.wording import term_advice
from evenhand.formats.tables.grid import TYPED
from evenhand.formats.tables.words import is_debt, mentions, part_of, split_heading
from evenhand.instance.declared_terms import AT_PRICES

# Three heirs at 33% are thirds.
NEAR_WHOLE = Fraction(2, 100)
_IF_CLAIMS = "If the claims are in these proportions, give --role {}=claims."


def claims(layout: Layout) -> None:
    """Parts that add up to a whole, among lines of other numbers, are the claims."""
    _claims_in_labels(layout.people)
    table, lines = layout.table, having(layout.item_side, None)
    people = [line for line in layout.people if not line.is_column or table.filled(line.index)]
    in_parts = _lines_in_parts(layout, people, lines)
    ends = {*lines[:1], *lines[-1:]} if layout.is_typed else set()
    suspects = [k for k in lines if k in in_parts or k in ends or k.mentions("claim")]
    for line in suspects[:20]:
        found = stated_claims(layout, line, people)
        parts = [part for part in found if part and part > 0]
        if line.suggested is not Role.TOTAL and len(parts) == len(found) > 1:
            _weigh_claims(layout, line, parts, is_odd=line in in_parts)


def _weigh_claims(layout: Layout, line: Line, parts: list[Fraction], is_odd: bool) -> None:
    """`is_odd`: it is in percent or fractions, and most lines are not."""
    total, is_end = sum(parts, Fraction(0)), line in (layout.item_side[0], layout.item_side[-1])
    is_whole, is_hundred = (abs(total / whole - 1) <= NEAR_WHOLE for whole in (1, 100))
    is_ratio = total <= 4 * len(parts) and all(part.denominator == 1 for part in parts)
    fits = is_whole or is_hundred or is_ratio or is_odd
    is_worded, is_named = line.mentions("claim"), line.is_just("claim")
    # "Share" can be nothing else, but "Shares" and "Weights" are things that people inherit.
    is_plain = is_named and not line.is_just("thing")
    is_percent = "%" in line.label or (is_named and is_end and not line.label.endswith("s"))
    others = layout.numbers(layout.people, [k for k in layout.items if k is not line and is_whole])
    is_small = others.any() and np.median(others[others != 0]) >= (1 if is_worded else 20)
    is_first = not having(layout.item_side, Role.CLAIMS)
    if is_first and is_plain and fits:
        line.decide(Role.CLAIMS, "the heading says so")
    elif is_first and ((is_whole and (is_odd or is_small)) or (is_hundred and is_percent)):
        line.guess(Role.CLAIMS, "its parts add up to a whole")
    elif (is_plain and is_end) or (not is_first and (is_odd or is_plain)):
        line.guess(Role.IGNORED, "like shares of the estate, but not the ones used", _IF_CLAIMS)
    elif is_odd or is_plain or (is_named and fits) or (is_worded and is_hundred and is_end):
        line.question("its numbers may be shares of the estate", _IF_CLAIMS)


def stated_claims(layout: Layout, line: Line, people: list[Line]) -> list[Fraction | None]:
    """The number in each cell of the line that is not blank, or None for one that has none."""
    numbers = layout.numbers(people, [line]).ravel().tolist()
    return [
        part_of(text) or Fraction(f"{number:.15g}") or None
        for text, number in zip(layout.texts(line, people), numbers, strict=True)
        if text
    ]


def _lines_in_parts(layout: Layout, people: list[Line], lines: list[Line]) -> set[Line]:
    """Those that hold a percentage or a fraction, unless most do."""
    block = layout.block(people, lines)
    parts = [code for code in block.present if _is_part(layout.table.grid.shapes[code])]
    counts = layout.by_person(block.having(parts)).sum(axis=0) if parts else ()
    found = set(compress(lines, counts))
    return found if 2 * len(found) <= len(lines) else set()


def _is_part(shape: str) -> bool:
    is_decimal = shape[-1:].isdecimal() and "/" not in shape
    return not is_decimal and len(shape) < 30 and bool(part_of(shape.lstrip(TYPED)))


def _claims_in_labels(people: list[Line]) -> None:
    """ "Ann (50%)" states a claim, but "Class 1/2" beside "Class 3/4" is only a name."""
    stated = [line for line in people if line.claim]
    total = sum(part_of(line.claim) or 0 for line in stated)
    is_percent = all("%" in line.claim or "(" in line.label for line in stated)
    if stated and not is_percent and not (len(stated) == len(people) and total == 1):
        for line in stated:
            line.name, line.claim = line.label, ""


def rent_and_budgets(layout: Layout) -> None:
    """Where there is a line for each tenant's room, a line of sums must be something else."""
    is_home = layout.options.rent is not None or bool(having(layout.item_side, Role.RENT))
    if not is_home and len(layout.items) != len(layout.people) + 1:
        return
    for line in having(layout.item_side, None):
        if is_home and line.mentions("budget") and not line.mentions("room"):
            line.decide(Role.CAN_PAY, "its heading says so", "If not, give --ignore {}.")
        elif line.is_just("rent") and not layout.options.chores:
            advice = "To give each person a room and split it, give --rent with the amount."
            line.guess(Role.TOTAL, "the rent, and no room", advice)
            line.doubt *= not is_home
    for line in layout.items if is_home and len(layout.items) == len(layout.people) else ():
        line.decide(Role.ITEM, "there is a room for each person")


def time_taken(layout: Layout) -> None:
    """Minutes and times a week are for everyone, or for the one person whom the heading names."""
    lines = [k for k in having(layout.people_side, None) if layout.options.chores and k.key]
    for role in (Role.MINUTES, Role.TIMES):
        found = [k for k in lines if factor_in(k.label) is role and not (k.is_given and k.meaning)]
        owners = {line: split_heading(line.label)[0] for line in found if not line.meaning}
        owners = {line: name for line, name in owners.items() if not factor_in(name)}
        for line in found:
            if is_hers := line in owners and len(owners) > 1:
                line.name, line.aspect, line.suggested = owners[line], "value", None
            # Where her minutes are all that she gives, they are her costs.
            if not is_hers or any(k.name == line.name for k in lines if k not in found):
                line.decide(role, "its heading says so")


def prices_needed(layout: Layout) -> None:
    """To count at prices, or to take a debt off one, the table's one list of them will do."""
    options, side = layout.options, layout.people_side
    is_needed = options.count_at == AT_PRICES or options.owed_on or "owed-on" in options.typed
    if not is_needed or "prices" in options.typed or having(side, Role.PRICES):
        return
    tallies = layout.tallies(having(side, Role.APPRAISAL), layout.items)
    lists = [line for line, tally in tallies.items() if tally.numbers]
    if len(lists) == 1:
        lists[0].role, lists[0].why = Role.PRICES, "the terms need them, and there are no others"
    else:
        answers = [Answer(f"in {describe([k])}", "prices", as_list([k])) for k in lists]
        typed = Answer("nowhere in the table", "prices", "Piano=3000,Rug=500", is_open=True)
        layout.ask("these terms need the items' prices", "Where are they?", *answers, typed)


def factor_in(label: str) -> Role | None:
    """ "Times a week" has the word time in it, and "Minutes a week" a word for how often."""
    if mentions("minutes", label.lower().replace("times", "")):
        return Role.MINUTES
    return Role.TIMES if mentions("times", label) else None


def money_among_the_items(layout: Layout) -> None:
    """Money can be split, and a debt is no good at all."""
    prices, items = having(layout.people_side, Role.APPRAISAL, Role.PRICES)[:1], layout.items
    people = (layout.people if layout.cells == VALUES else []) or prices
    is_home = layout.options.chores or layout.options.rent is not None
    if is_home or not 0 < len(people) * len(items) <= 10 * TYPED_CELLS:
        return
    numbers = layout.numbers(people, items).T
    for appraised in layout.numbers(prices, items):
        numbers = np.where(numbers.any(axis=1, keepdims=True), numbers, appraised[:, None])
    lowest, highest = numbers.min(axis=1), numbers.max(axis=1)
    # People differ about things, and agree about money, which some may not trouble to fill in.
    is_agreed = ((numbers == highest[:, None]) | (numbers == 0)).min(axis=1)
    is_same = (lowest == highest) & (2 * np.count_nonzero(lowest == highest) <= len(items))
    is_large = is_same & (highest >= max(1_000, highest.sum() / 4))
    listed, debts = listed_as_debts(layout), {}
    # An item that a term names is meant to be one.
    said = " ".join(text for texts in layout.options.typed.values() for text in texts).casefold()
    for k in np.flatnonzero(numbers.any(axis=1)).tolist():
        line = items[k]
        is_named_debt = is_debt(line.label) and (is_agreed[k] or line.is_just("debt"))
        if line.is_given:
            continue
        if highest[k] <= 0 or is_named_debt or line in listed:
            line.question("it looks like a debt", "If it is one, give --cash {}.")
            debts[line] = layout.place(line, people[numbers[k].argmin()]) * int(highest[k] <= 0)
        elif not said or not re.search(
            rf"(?:^|[ ,=]){re.escape(line.name.casefold())}(?:$|[ ,=])", said
        ):
            _doubt_money(line, is_agreed[k], is_large[k])
    if debts:
        _ask_about_debts(layout, list(debts), next(filter(None, debts.values()), ""))


def _doubt_money(line: Line, is_agreed: bool, is_large: bool) -> None:
    if line.mentions("advance"):
        line.question("it may be something that an heir has already had", term_advice("advances"))
    elif is_debt(line.label):
        advice = "If it is, give everyone the same amount for it, and --cash {}."
        line.question("it may be a debt", advice)
    elif line.is_just("money") or (is_agreed and line.mentions("money")):
        line.question("it looks like money, which can be split", "To split it, give --cash {}.")
    elif is_large:
        advice = "If it is money, give --cash {} to split it; if it is a debt, --role {}=debt."
        line.question("everyone gives it the same large value", advice)


def _ask_about_debts(layout: Layout, debts: list[Line], negative_cell: str) -> None:
    if layout.options.inventory:
        for line in debts:
            line.role = Role.IGNORED
        return
    names, why = as_list(debts), f" ({negative_cell} is negative)" if negative_cell else ""
    layout.ask(
        f"{describe(debts)} {'looks like a debt' if len(debts) == 1 else 'look like debts'}{why}",
        "Who is to pay?",
        Answer("the estate", "cash", names),
        Answer("whoever takes an item", "owed-on", f"House={as_list(debts[:1])}", is_open=True),
        Answer("nobody here", "ignore", names),
        *([] if negative_cell else [Answer("it is no debt", "keep", names)]),
    )
