"""Which lines are people, going by how they are headed, where they stand and what they hold."""

import re
from collections import Counter
from itertools import groupby

import numpy as np

from evenhand.formats.doubts import Answer
from evenhand.formats.names import name_key, names_in_cell
from evenhand.formats.options import VALUES
from evenhand.formats.roles.layout import (
    Floats,
    Layout,
    Line,
    Role,
    as_list,
    describe,
    having,
    likely,
)
from evenhand.formats.roles.sums import are_alike
from evenhand.formats.scoring import looks_ranked
from evenhand.formats.tables.words import has_possessive, is_just, mentions
from evenhand.formats.text import listed

_HER_LIST = ("value", "rank", "wanted_by", "appraisal", "item_detail", None)
_INITIALS = re.compile(r"[A-Z]{2,3}|[a-z]{2}")
_IF_PRICES = "If it is a list of prices, give --role {}=appraisal, or name everyone with --names."


def is_known_person(line: Line) -> bool:
    return line.is_given or line.meaning == "person" or mentions("person", line.name)


def is_it_a_person(layout: Layout, line: Line, reason: str) -> None:
    line.doubt = line.doubt or line.if_wrong
    everyone = as_list([other for other in layout.people_side if other.is_live or other is line])
    answers = Answer("if not", "ignore", as_list([line])), Answer("if so", "names", everyone)
    layout.ask(f"{describe([line])} {reason}", "Is it a person?", *answers)


def namesakes(layout: Layout) -> None:
    """KG and RM are people among other initials, and Price and Lot are between other people."""
    side = [] if layout.options.names else layout.people_side
    initials = list(filter(_may_be_initials, side))
    styles = Counter((len(line.label), line.label.isupper()) for line in initials)
    for line in (line for line in initials if line.suggested):
        has_peers = styles[len(line.label), line.label.isupper()] > 1
        if has_peers or (not line.meaning and line is not side[0]):
            line.suggested = line.meaning = None
            line.question("it reads like initials")
    for before, line, after in zip(side, side[1:], side[2:], strict=False):
        if line.suggested and line.is_just("surname") and before.is_live and after.is_live:
            tallies = layout.tallies([before, line, after], layout.items).values()
            is_among = is_known_person(before) or not is_known_person(after)
            if is_among and " " not in line.label and all(tally.numbers for tally in tallies):
                line.guess(Role.PERSON, "it stands between people, whatever its heading")


def _may_be_initials(line: Line) -> bool:
    if not _INITIALS.fullmatch(line.label) or line.meaning not in (None, "item_detail"):
        return False
    return not line.mentions("person") and not line.is_just("filler")


def columns_of_names(layout: Layout) -> None:
    """A column that holds the people's names says something of who gets what."""
    people = set(map(name_key, (*layout.sharers, *(line.name for line in layout.people))))
    items = layout.items
    for line in having(layout.people_side, None):
        is_holder = line.meaning in ("holder", "person")
        is_worded = line.is_column and not layout.table.has_numbers(line.index)
        if line.is_given or not (is_worded or line.meaning == "holder"):
            continue
        cells = [cell for cell in layout.texts(line, items) if cell.strip("-–—?")]
        is_of_people = 2 * sum(name_key(cell) in people for cell in cells) >= max(len(cells), 1)
        is_bequest = line.mentions("bequest") or "will" in line.label.casefold().split()
        if line.meaning == "wanted_by":
            is_of_people = _only_marks_a_list(layout, cells)
        elif not (is_holder or line.meaning is None):
            continue
        # A name beside every item is a division, and beside a few is what is settled already.
        if is_of_people and (is_bequest or (is_holder and 2 * len(cells) <= len(items))):
            why = "it names a person for some of the items"
            line.decide(Role.LEFT_TO, why, "If they are not settled, give --ignore {}.")
        elif is_of_people:
            why = "it names people, but nothing says that these are bequests"
            line.decide(Role.IGNORED, why, "If they are, give --role {}=left-to, or use --left-to.")


def _only_marks_a_list(layout: Layout, cells: list[str]) -> bool:
    """Beside one list of prices, a few names with no rivals do not make the rest unwanted."""
    lines = [k for k in layout.people_side if k.likely in (None, Role.APPRAISAL, Role.PRICES)]
    lists = [k for k, tally in layout.tallies(lines, layout.items).items() if tally.numbers]
    is_contested = any(len(names_in_cell(c)) > 1 or is_just("everyone", c) for c in cells)
    is_enough = not layout.sharers and 2 * len(cells) > len(layout.items)
    return len(lists) == 1 and bool(cells) and not (is_contested or is_enough)


def wrapped_names(layout: Layout) -> None:
    """ "Ann's value" is Ann's line, and "Scrap value" is an appraisal."""
    people = having(layout.people, None)
    plain = {name_key(line.name) for line in people if line.aspect is None and line.name}
    at = [line.index for line in people if name_key(line.name) in plain]
    wrapped = [line for line in people if line.aspect]
    for line in (k for k in wrapped if not k.is_given and name_key(k.name) not in plain):
        is_hers = has_possessive(line.label) or line.index in layout.table.pairs
        is_between = min(at, default=0) < line.index < max(at, default=0)
        is_estimate = line.aspect == "appraisal"
        is_person = is_known_person(line) or is_between or (is_hers and not is_estimate)
        if mentions("outside", line.name) and not is_known_person(line):
            line.decide(Role.APPRAISAL, "its heading says so")
        elif len(plain) < 2 and (len(wrapped) > 1 or is_hers):
            continue
        elif plain and (not is_person or "apprais" in line.label.lower()):
            role = Role.IGNORED if line.aspect == "rank" else Role.APPRAISAL
            line.guess(role, "its heading is no plain name, as the people's are")
        elif is_person and is_estimate:
            line.question("its heading may also mean an appraisal")


def one_line_each(layout: Layout) -> None:
    """Of a person's values, ranks and ticks, her values are read."""
    groups: dict[str, list[Line]] = {}
    for line in layout.people:
        groups.setdefault(line.name.casefold(), []).append(line)
    # The same heading twice will be an error.
    for lines in (g for g in groups.values() if len({line.label.casefold() for line in g}) > 1):
        numbers = dict(zip(lines, layout.numbers(lines, layout.items), strict=True))
        filled = [line for line in lines if numbers[line].any()]
        valued = [line for line in filled if line.aspect != "rank"]
        unranked = [line for line in valued if not looks_ranked(numbers[line][None])]
        rivals = having(lines, Role.PERSON) or unranked or valued or filled or lines
        best = max(rivals, key=lambda line: line.aspect == "value")
        for line in (line for line in lines if line is not best):
            doubt = "To read it instead, give --role {}=person." if line in rivals else ""
            line.decide(Role.IGNORED, "the same person's values are read instead", doubt)


def owner_of_the_sheet(layout: Layout) -> None:
    """Where each person has a sheet, its one list is hers, whatever it is headed."""
    if not (owner := layout.options.owner):
        return
    lines = having(layout.people_side, None, Role.PERSON, Role.IGNORED)
    tallies = layout.tallies([k for k in lines if not k.is_given or k.is_live], layout.items)
    lists = [line for line, tally in tallies.items() if tally.numbers or tally.marks]
    own = [line for line in lists if line.mentions("self")]
    live = [line for line in lists if line.is_live and line not in own]
    if any(map(is_known_person, live)) or (not own and (len(live) > 1 or "sheet" in owner.lower())):
        return
    hers = own + live + [line for meaning in _HER_LIST for line in lists if line.meaning == meaning]
    for line in hers[:1]:
        line.name, line.aspect, line.is_given = owner, line.aspect or line.meaning, True
        line.role, line.why = Role.PERSON, "the sheet is named for her"
    for line in layout.people if hers else ():
        line.decide(Role.APPRAISAL, "it stands beside her own list")


def only_those_named(layout: Layout) -> None:
    """With --names, or in a list of items alone, no other line is a person."""
    options = layout.options
    if not options.names and not options.inventory:
        return
    lines = having(layout.people, None)
    tallies = layout.tallies([line for line in lines if not line.is_given], layout.items)
    lists = [line for line, tally in tallies.items() if tally.numbers]
    if len(lines) == len(layout.sharers) > 0 and not any(line.label for line in lines):
        for line, name in zip(lines, layout.sharers, strict=True):
            line.name, line.is_given = name, True
        layout.sharers = []
    elif layout.sharers and len(lists) > 1:
        layout.refuse(
            f"--names names {listed(layout.sharers)}, but the table's people are "
            f"{listed([line.name for line in lists])}. To share one list of values, leave the "
            "others out with --ignore"
        )
    elif (layout.sharers or options.inventory) and not likely(layout.people_side, Role.APPRAISAL):
        for line in lists[:1]:
            line.decide(Role.APPRAISAL, "the first list of numbers")
    why = "--names leaves it out" if options.names else "no heading says what it is"
    for line in lines:
        line.decide(*((Role.PERSON, "--names names it") if line.is_given else (Role.IGNORED, why)))


def misfits(layout: Layout) -> None:
    """People stand together, are headed alike, and their numbers are no years or counts."""
    _numbers_or_quantities(layout)
    people, items = layout.people, layout.items
    if len(people) < 3 or not layout.is_typed or not people[0].is_column:
        return
    rows = dict(zip(people, layout.numbers(people, items), strict=True))
    strangers = [k for k in having(people, None) if k.mentions("outside") or not is_known_person(k)]
    strangers = [line for line in strangers if line.label]
    for line in strangers:
        if len(others := [k for k in layout.people if k is not line]) > 1:
            _weigh_numbers(layout, line, rows[line], np.array([rows[k] for k in others]))
    for line in _standing_apart(layout):
        line.guess(Role.IGNORED, "it stands apart from the people, among other facts")
    people = layout.people
    for line in (k for k in strangers if k.is_live and len(people) > 2 and rows[k].any()):
        rest = {other.name.casefold() for other in people if other is not line}
        is_odd = _is_phrase(line.name) and sum(_is_phrase(other.name) for other in people) == 1
        if is_odd or rest in ({"husband", "wife"}, {"petitioner", "respondent"}):
            is_it_a_person(layout, line, "is not headed like the others")
        elif line in (people[0], people[-1]) and _may_be_prices(layout, line, rows):
            totals = np.array([rows[k].sum() for k in people if k is not line])
            if are_alike(totals) and totals[0] % 10 == 0 and rows[line].sum() > 1.5 * totals[0]:
                line.guess(Role.APPRAISAL, "it comes to far more than everyone's points")
            else:
                line.question("its heading may be a name", _IF_PRICES)


def _numbers_or_quantities(layout: Layout) -> None:
    """ "Number" may count the rows, or the copies of each item."""
    for line in (line for line in layout.people_side[1:] if line.label.casefold() == "number"):
        cells = layout.texts(line, layout.items)
        if cells != sorted(set(cells), key=lambda cell: (len(cell), cell)):
            line.decide(Role.QUANTITY, "its numbers repeat or fall, so they are no numbering")


def _weigh_numbers(layout: Layout, line: Line, own: Floats, others: Floats) -> None:
    def are_years(row: Floats) -> bool:
        given = row[row > 0]
        return bool(len(given) > 2 and (given % 50).any() and (abs(given - 1850) < 250).all())

    if len(own) < 3 or (own % 1).any() or not own.any():
        return
    is_dwarfed = others.max(axis=1).min() > 10 * max(len(own), 5)
    is_serial = is_dwarfed and (np.diff(own) == 1).all()
    if is_serial or (are_years(own) and not any(map(are_years, others))):
        line.question(f"its numbers look like {'serial numbers' if is_serial else 'years'}")
        if len(own) > 3:
            line.guess(Role.IGNORED, line.why)
    elif is_dwarfed and own.max() < 25 and np.mean(own == 1) >= 0.5:
        if line in layout.people[-2:]:
            is_it_a_person(layout, line, "holds small counts beside large values")
            return
        line.meaning = "item_detail"  # As a fact, it may cut others off from the people.
        advice = "If they are quantities, give --role {}=quantity."
        line.guess(Role.IGNORED, "its numbers look like counts", advice)


def _may_be_prices(layout: Layout, line: Line, rows: dict[Line, Floats]) -> bool:
    """Nothing in the numbers tells an appraisal from an heir who values everything."""
    totals, own = np.array([rows[k].sum() for k in layout.people]), rows[line]
    if (
        layout.cells != VALUES
        or layout.options.kind.keys() & {"chores", "rent"}
        or are_alike(totals)
    ):
        return False
    is_only_stranger = sum(not is_known_person(other) for other in layout.people) < 2
    if likely(layout.people_side, Role.APPRAISAL, Role.PRICES) and not is_only_stranger:
        return False
    has_words = any(len(other.label) > 3 or is_known_person(other) for other in layout.people)
    is_word = has_words and line.name == line.label and re.fullmatch(r"\D+\S[^\d ]", line.name)
    is_full = 3 * np.count_nonzero(own) > 2 * len(own)
    return bool(is_word and is_full and own.max() > 10 and 3 * own.sum() > totals.mean())


def _is_phrase(name: str) -> bool:
    return "%" in name or (" " in name and name.split()[-1].islower() and len(name.split()[-1]) > 2)


def _standing_apart(layout: Layout) -> list[Line]:
    """Lines that a fact about the items cuts off from the longest row of people."""
    facts = (None, "notes", "rank")
    side = [line for line in layout.people_side if line.is_live or line.meaning not in facts]
    runs = [list(run) for is_live, run in groupby(side, lambda line: line.is_live) if is_live]
    main = max(reversed(runs), key=lambda run: (sum(map(is_known_person, run)), len(run)))
    totals = [line.index for line in side if line.suggested is Role.TOTAL]
    # Someone who joins late is put at the far right, but hardly beyond the total.
    return [
        line
        for run in runs
        for line in run
        if len(main) > 1 and run is not main and not any(map(is_known_person, run))
        if line.index < main[0].index or any(main[0].index < k < line.index for k in totals)
    ]
