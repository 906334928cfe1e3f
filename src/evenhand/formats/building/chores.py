"""What a chore costs: its minutes, times how often it is done, times how much one minds it."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from math import prod

from evenhand.formats.roles.layout import Layout, Line, Role, describe, having
from evenhand.formats.tables.vocabulary import folded
from evenhand.instance import Instance

_NUMBER = r"\d{1,6}(?:/[1-9]\d?|[.,]\d{1,15})?(?:e[-+]0\d)?"
_HOURS = r"h|hrs?|hours?|std|stunden?|heures?|horas?"
_DURATION = re.compile(rf"(?:({_NUMBER}) ?(?:(?:{_HOURS})\.?|:) ?)?({_NUMBER})? ?(m[a-z]*\.?|:00)?")
_HOW_OFTEN = re.compile(
    rf"(?:x ?)?({_NUMBER}|once|twice)? ?(?:x|×|times?)? ?(?:a |per |every |/ ?)?(.*)"
)
# How many of each period a week has. "Days a week" is of the week, so that comes first.
_PERIODS = {
    "fortnight(?:ly)?|other week|(?:2|two) weeks": Fraction(1, 2),
    "week(?:ly)?|wk|woche|semaine|semana": Fraction(1),
    "day|daily|tag|taglich|jour|dia": Fraction(7),
    "month(?:ly)?|monat|mois|mes": Fraction(12, 52),
    "year(?:ly)?|jahr": Fraction(1, 52),
}


def weighed(instance: Instance, layout: Layout, chores: list[Line]) -> Instance:
    """`instance` has how much each person minds each of the `chores`."""
    lines = having(layout.people_side, Role.MINUTES, Role.TIMES)
    lines = [line for line, tally in layout.tallies(lines, chores).items() if tally.filled]
    if not lines:
        return instance
    common = [line for line in lines if line.name not in instance.people]
    factors = {line: _read(layout, line, chores) for line in lines}

    def product(used: list[Line], numbers: Iterable[Fraction | int]) -> list[Fraction | int]:
        return list(map(prod, zip(numbers, *(factors[line] for line in used), strict=True)))

    rows = [
        product(_used([line for line in lines if line.name == person] + common), minds.values())
        for person, minds in instance.to_dict().items()
    ]
    times = map(Fraction, product(used := _used(common), [1] * len(chores)))
    minutes = dict(zip(instance.items, times, strict=True)) if having(used, Role.MINUTES) else {}
    layout.table.notices.append(
        f"A chore's cost is each person's number for it, multiplied by {describe(used or lines)}; "
        "--ignore leaves a factor out."
    )
    costs = Instance.from_rows(rows, instance.people, instance.items)
    return replace(costs, scored_from=instance.scored_from, minutes=minutes)


def _used(lines: list[Line]) -> list[Line]:
    """The first of minutes and the first of times, unless the minutes are for the whole week."""
    minutes = having(lines, Role.MINUTES)[:1]
    is_weekly = any(line.mentions("times") for line in minutes)
    return minutes if is_weekly else minutes + having(lines, Role.TIMES)[:1]


def _read(layout: Layout, line: Line, chores: list[Line]) -> list[Fraction]:
    heading, numbers = folded(line.label), []
    period = next((n for name, n in _PERIODS.items() if re.search(rf"\b(?:{name})\b", heading)), 1)
    read, like = (_minutes, "20 or 1h 30") if line.role is Role.MINUTES else (_times, "3 or daily")
    for chore, cell in zip(chores, layout.texts(line, chores), strict=True):
        if (number := read(folded(cell), heading, Fraction(period))) is None:
            raise layout.unreadable(line, chore, f"the {line.role} for the chore, such as {like}")
        numbers.append(number)
    return numbers


def _minutes(cell: str, heading: str, period: Fraction) -> Fraction | None:
    if not (match := _DURATION.fullmatch(cell)) or not (match[1] or match[2]):
        return None
    is_in_hours = not match[1] and not match[3] and re.search(rf"\b(?:{_HOURS})\b", heading)
    return (60 * _exact(match[1]) + (60 if is_in_hours else 1) * _exact(match[2])) * period


def _times(cell: str, _: str, period: Fraction) -> Fraction | None:
    count, said = match.groups() if (match := _HOW_OFTEN.fullmatch(cell)) else ("", "")
    periods = [n for name, n in _PERIODS.items() if re.fullmatch(name, said)] if said else [period]
    times = {None: "1", "once": "1", "twice": "2"}.get(count, count)
    return _exact(times) * periods[0] if periods and (count or said) else None


def _exact(number: str | None) -> Fraction:
    top, _, bottom = (number or "0").replace(",", ".").partition("/")
    return Fraction(top) / Fraction(bottom or 1)
