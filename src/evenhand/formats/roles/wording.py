"""Roles from the words in a label. They are suggested first, and stand unless overruled."""

import re
from collections import Counter

from evenhand.formats.roles.given import role_in_brackets
from evenhand.formats.roles.layout import Layout, Line, Role, having
from evenhand.formats.tables.outline import Outline
from evenhand.formats.tables.words import (
    SIDES,
    VALUING,
    Meaning,
    is_just,
    meaning_of,
    mentions,
    only_about,
    part_of,
    split_heading,
    split_unit,
)
from evenhand.formats.typed import currency_of

# Any other meaning beside the people is a line to ignore.
_BESIDE_PEOPLE: dict[Meaning | None, Role] = {
    "value": Role.APPRAISAL,
    "appraisal": Role.APPRAISAL,
    "quantity": Role.QUANTITY,
    "room": Role.ROOM,
    "description": Role.DESCRIPTION,
    "left_to": Role.LEFT_TO,
    "barred": Role.BARRED,
    "wanted_by": Role.WANTED_BY,
    "total": Role.TOTAL,
}
# Any other meaning beside the items may be an item's name, as "Photos" and "Paper" are.
_OF_PEOPLE = ("timestamp", "email", "person_detail", "person_id")
_NO_ITEMS = {*_OF_PEOPLE, "summary", "notes", "description", "quantity", "value"}
_NO_ITEM_COLUMNS = {"id", "item_id", "name", "first_name", "last_name", "appraisal", "rank"}
_NO_PEOPLE = {"claim", "money", "seats", "times"}
# Such a term changes how everything is divided, so its line counts only if that is asked for.
_FLAGS = {"advance": "advances", "can_pay": "can-pay", "at_most": "at-most"}
_CLAIM_AT_END = re.compile(
    r"(.+?) ?(?:[(\[]([^()\[\]]{1,30})[)\]]|[-–:,=]? (\d[\d.,/ ]* ?%?|[¼-¾⅐-⅞]))"
)


def read_label(line: Line, table: Outline) -> None:
    """Find the name in a label that may be a person's, and what else the label says."""
    line.name = role_in_brackets(line.label)[0]
    if line.is_column and line.index in table.pairs:
        line.name, lower = table.pairs[line.index]
        line.meaning, line.aspect = meaning_of(line.name), meaning_of(lower)
    elif line.name != line.label:
        line.meaning = None
    if line.meaning in (None, *SIDES):
        line.name, line.claim = _split_claim(line.name)
    if line.meaning in SIDES:
        line.name = split_unit(line.name)[0]
    elif line.meaning is line.aspect is None:
        line.name, line.aspect = split_heading(line.name)
    elif line.meaning in VALUING and line.name.endswith((")", "]")):
        name, aspect = split_heading(line.name)  # As in "Value (Ann)".
        if aspect and name.istitle() and name.replace(" ", "").isalpha() and not meaning_of(name):
            line.meaning, line.name, line.aspect = None, name, aspect


def _split_claim(text: str) -> tuple[str, str]:
    """ "Ann (25% share)" as "Ann" and "25%"."""
    if not (match := len(text) < 120 and _CLAIM_AT_END.fullmatch(text)):
        return text, ""
    words = (match[2] or match[3]).split()
    claim = " ".join(word for word in words if "%" in word or not is_just("claim", word))
    return (match[1], claim) if part_of(claim) else (text, "")


def suggest_roles(layout: Layout) -> None:
    uses = Counter(line.name.casefold() for line in layout.people_side)
    for line in layout.people_side:
        line.beside_people = True
        is_aside = line.aspect in ("item_detail", "person_detail", "id")
        if is_aside and uses[line.name.casefold()] == 1 and mentions("person", line.name):
            line.name, line.aspect = line.label, None  # "Ann (owner)" is all there is of Ann.
        is_note = line.meaning == "notes" and layout.options.inventory
        line.suggested = Role.DESCRIPTION if is_note else _beside_people(line)
    for line in layout.item_side:
        line.name = role_in_brackets(line.label)[0]
        line.suggested = _beside_items(line)


def _beside_people(line: Line) -> Role | None:
    if line.meaning not in (None, *SIDES):
        return _BESIDE_PEOPLE.get(line.meaning, Role.IGNORED)
    if line.aspect not in (None, *VALUING):
        return Role.IGNORED
    if line.aspect or not line.key or mentions("person", line.name):
        return None
    # Beside the items these may be names of things, as "Shares" and "Blue book" are.
    if is_just("outside", line.name) or (currency_of(line.name) and not line.name.istitle()):
        return Role.APPRAISAL
    return Role.IGNORED if only_about(line.name) & _NO_PEOPLE else None


def _beside_items(line: Line) -> Role | None:
    if line.meaning == "total":
        return Role.TOTAL
    # A column beside people's names says more of them more often than a row under them does.
    is_about_people = line.meaning and (line.meaning in _NO_ITEM_COLUMNS or line.is_just("filing"))
    is_no_item = line.is_column and is_about_people and not line.is_just("thing")
    return Role.IGNORED if is_no_item or line.meaning in _NO_ITEMS else None


def suggested_roles(layout: Layout) -> None:
    for line in having(layout.item_side, None):
        for topic in only_about(line.label) & _FLAGS.keys():
            line.decide(Role.IGNORED, "no item, going by the heading", term_advice(_FLAGS[topic]))
    for side, across in ((layout.people_side, layout.items), (layout.item_side, layout.people)):
        lines = [line for line in having(side, None) if line.suggested]
        for line, tally in layout.tallies(lines, across).items():
            line.role, line.why = line.suggested, _why(line)
            line.doubt = _doubt(layout, line) if tally.numbers else ""
            if line.role is Role.WANTED_BY and (layout.people or layout.options.inventory):
                line.role, line.why = Role.IGNORED, "people's own values are read instead"
        for line in having(side, None):
            line.role = Role.PERSON if line.beside_people else Role.ITEM
            line.why = line.why or "it stands with the others, and nothing marks it out"


def _why(line: Line) -> str:
    if "debt" in (line.meaning, line.aspect):
        return "its heading speaks of debt"
    if line.suggested is Role.TOTAL or line.meaning == "summary":
        return "worked out from the others, going by the heading"
    is_used = line.suggested is not Role.IGNORED
    return "the heading says so" if is_used else "not a person or an item, going by the heading"


def _doubt(layout: Layout, line: Line) -> str:
    """For a line of numbers that only its words keep from being a person or an item."""
    if layout.options.inventory:
        return ""
    if "debt" in (line.meaning, line.aspect):
        ways = "give --cash {}; to have it go with its items, --role {}=owed-on."
        return f"To take it out of the estate's money, {ways} {line.if_wrong}"
    if line.is_just("seats") and line.beside_people:
        return "If that many may have each item, give --seats {}."
    is_filed = line.meaning == "id" and (line.index <= layout.start or len(line.label) != 2)
    is_sure = line.suggested is not Role.IGNORED or is_filed or line.meaning == "summary"
    is_name = line.mentions("surname") and len(layout.people) == 1
    return "" if is_sure and line.meaning and not is_name else line.if_wrong


def term_advice(flag: str) -> str:
    return f"To have it count, give --{flag} with the amounts, or --role {{}}={flag}."
