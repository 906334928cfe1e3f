"""The terms that a table states."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.building.catalogue import Catalogue, appraisal_line
from evenhand.formats.names import finder_of, name_key, names_in_cell
from evenhand.formats.roles.given import lines_called
from evenhand.formats.roles.layout import Layout, Line, Role, as_argument, describe, having
from evenhand.formats.roles.terms import NEAR_WHOLE, stated_claims
from evenhand.formats.tables.grid import Kind
from evenhand.formats.tables.vocabulary import words_of
from evenhand.formats.tables.words import has_possessive, part_of
from evenhand.instance import Name
from evenhand.instance.numbers import exact_text
from evenhand.instance.terms import ANY_AMOUNT


def read_terms(
    layout: Layout, people: Sequence[Name], catalogue: Catalogue, mark: str
) -> dict[str, Any]:
    """A line that is left blank states nothing."""
    terms: dict[str, Any] = {
        "claims": _claims(layout, people),
        "left_to": dict(_named(layout, Role.LEFT_TO, people, catalogue)),
        "keeps": dict(_named(layout, Role.KEEPS, people, catalogue)),
        "barred": {},
        "prices": _amounts(layout, Role.PRICES, catalogue.names, catalogue.lines, mark),
        "seats": _amounts(layout, Role.SEATS, catalogue.names, catalogue.lines, mark),
        "owed_on": _owed_on(layout, catalogue, mark),
        "groups": _groups(layout, catalogue),
        "advances": _amounts(layout, Role.ADVANCES, people, layout.people, mark),
        "can_pay": _amounts(layout, Role.CAN_PAY, people, layout.people, mark),
        "at_most": _amounts(layout, Role.AT_MOST, people, layout.people, mark),
    }
    for item, person in _named(layout, Role.BARRED, people, catalogue):
        terms["barred"].setdefault(person, []).append(item)
    terms = {name: term for name, term in terms.items() if term}
    for name, roles in (("cash", (Role.CASH, Role.DEBT)), ("rent", (Role.RENT,))):
        lines = having([*layout.item_side, *layout.people_side], *roles)
        if sums := [amount for line in lines for amount in _sum_in(layout, line, mark)]:
            terms[name] = sum(sums)
    return terms


def _claims(layout: Layout, names: Sequence[Name]) -> dict[Name, Fraction] | None:
    people, lines = layout.people, having(layout.item_side, Role.CLAIMS)
    parts = [part_of(line.claim) for line in people if line.claim]
    source, is_parts = "the headings", True
    if lines and any(texts := layout.texts(lines[0], people)):
        parts, source = stated_claims(layout, lines[0], people), describe(lines[:1])
        is_parts = all(part_of(text) for text in texts if text)
        people = [line for line, text in zip(people, texts, strict=True) if not text]
    else:
        people = [line for line in people if not line.claim]
    if not parts:
        return None
    if people or not all(parts):
        who = f"none for {quoted(people[0].name)}" if people else "one that is 0 or no number"
        raise InputError(
            f"there are shares of the estate in {source}, but {who}; give everyone one, such as "
            "25% or 1/4, or leave out whoever has none with --ignore"
        )
    # A sheet holds a third as 0.333333333333333.
    claims = [
        p.limit_denominator(10**4) if p.denominator > 10**6 else p for p in filter(None, parts)
    ]
    if is_parts and abs(sum(claims, Fraction(0)) - 1) > NEAR_WHOLE:
        fix = f"leave them out with --ignore {as_argument(lines[:1])}" if lines else "take them out"
        total = exact_text(round(100 * sum(claims, Fraction(0)), 2))
        raise InputError(
            f"the shares in {source} add up to {total}%, not 100%; correct them, or {fix}"
        )
    if len(set(claims)) == 1:
        return None
    if not lines:
        layout.table.notices.append("Took the parts in the headings for shares of the estate.")
    return dict(zip(names, claims, strict=True))


def _named(
    layout: Layout, role: Role, people: Sequence[Name], catalogue: Catalogue
) -> Iterator[tuple[Name, Name]]:
    """Each item with each person who is named beside it, in a line of this role."""
    for line in having(layout.people_side, role):
        known = set(map(name_key, people))
        cells = layout.texts(line, catalogue.lines)
        for item, other, cell in zip(catalogue.names, catalogue.lines, cells, strict=True):
            names = [cell] if name_key(cell) in known else names_in_cell(cell)
            place = f"{layout.place(line, other)} ({quoted(item)})"
            if len(names) > 1 and role is not Role.BARRED:
                raise InputError(
                    f"{place} names several people ({quoted(cell)}); name one, or leave it blank "
                    "to have it divided"
                )
            yield from ((item, _person(people, name, place)) for name in names)


def _person(people: Sequence[Name], text: str, place: str) -> Name:
    """By her name in any spelling, or by a part of it that is hers alone."""
    known, words = finder_of(people), set(words_of(text))
    alike = known.all(text) or [name for name in people if words <= set(words_of(str(name)))]
    # "Bob (clause 4)" is Bob, but "Bob's son" is not.
    if not alike and re.search(r"[(:–-]", text) and not has_possessive(text):
        alike = [name for name in people if set(words_of(str(name))) <= words]
    complaint = f"{place} must name one of the people, or its item be left out with --ignore"
    return alike[0] if len(alike) == 1 else known.find(text, f"{complaint}, but there is no")


def _amounts(
    layout: Layout, role: Role, names: Sequence[Name], across: list[Line], mark: str
) -> dict[Name, Fraction | str]:
    """Several lines of advances are added up."""
    found: dict[Name, Any] = {}
    for line in having([*layout.people_side, *layout.item_side], role) if across else ():
        for name, other, amount in zip(
            names, across, _numbers(layout, line, across, mark), strict=True
        ):
            if amount is not None:
                found[name] = amount + (found.get(name, 0) if role is Role.ADVANCES else 0)
            elif _is_any(layout, line, other):
                found[name] = ANY_AMOUNT
        if not found and line.why.endswith("names it"):
            raise InputError(f"{describe([line])} is empty, but {line.why}")
    return found


def _groups(layout: Layout, catalogue: Catalogue) -> list[dict[str, Any]]:
    """Items that are alike in a line. Nobody has more than one, unless `per_group` says so."""
    asked = layout.options.per_group or {}
    called = lines_called(list(asked), layout.people_side)
    counts = {line: asked[name] for name in asked for line in called[name]}
    groups = []
    for line in having(layout.people_side, Role.GROUP):
        alike: dict[str, list[Name]] = {}
        for item, cell in zip(catalogue.names, layout.texts(line, catalogue.lines), strict=True):
            if any(map(str.isalnum, cell)):
                alike.setdefault(name_key(cell), []).append(item)
        if not alike and line in counts:
            raise InputError(f"{describe([line])} is empty, but {line.why}")
        groups += [{"items": items, "at_most": counts.get(line, 1)} for items in alike.values()]
    return groups


def _owed_on(layout: Layout, catalogue: Catalogue, mark: str) -> dict[Name, Fraction]:
    """From a line beside the people, or from the row that the option `owed_on` gives an item."""
    owed: dict[Name, Fraction] = {}
    for line in having(layout.people_side, Role.OWED_ON):
        amounts = zip(catalogue.names, _numbers(layout, line, catalogue.lines, mark), strict=True)
        owed |= {item: abs(amount) for item, amount in amounts if amount}
    items = finder_of(catalogue.names)
    for item, name in (layout.options.owed_on or {}).items():
        for line in lines_called([name], having(layout.item_side, Role.OWED_ON))[name]:
            owed[items.get(str(item)) or item] = abs(sum(_sum_in(layout, line, mark), Fraction(0)))
    return owed


def _sum_in(layout: Layout, line: Line, mark: str) -> list[Fraction]:
    """The one amount of money in a line, or none. A line beside the people is added up."""
    if line.beside_people:
        given = [a for a in _numbers(layout, line, layout.items, mark) if a is not None]
        amounts = {sum(given, Fraction(0))} if given else set()
    else:
        amounts = {a for a in _numbers(layout, line, layout.people, mark) if a is not None}
        if not amounts and (appraised := appraisal_line(layout)):
            amounts = {a for a in _numbers(layout, line, [appraised], mark) if a is not None}
    if len(amounts - {0}) > 1:
        low, *_, high = map(exact_text, sorted(amounts - {0}))
        flag = "--cash" if line.role is Role.DEBT else f"--{line.role}"
        raise InputError(
            f"{describe([line])} is money, but people give different amounts for it ({low} and "
            f"{high}); give --ignore {as_argument([line])} and the true amount with {flag}"
        )
    if not amounts and line.why.endswith("names it"):
        raise InputError(f"{describe([line])} has no amount in it, but {line.why}")
    return [-abs(a) if line.role is Role.DEBT else a for a in amounts - {0} or amounts]


def _numbers(layout: Layout, line: Line, across: list[Line], mark: str) -> list[Fraction | None]:
    """None for a blank. Words are an error, for money must not be lost in silence."""
    block = layout.crossing(line, across)
    amounts = block.amounts(mark)
    for other, kind, amount in zip(across, block.kinds().ravel().tolist(), amounts, strict=True):
        if kind > Kind.DASH and amount is None and not _is_any(layout, line, other):
            raise layout.unreadable(line, other, "a number")
    return amounts


def _is_any(layout: Layout, line: Line, person: Line) -> bool:
    text = layout.texts(line, [person])[0].lower()
    return line.role is Role.CAN_PAY and text in (ANY_AMOUNT, "no limit", "no max", "unlimited")
