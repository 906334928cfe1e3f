"""One reading from several sheets: one a person, one a room, or one of terms."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.building import Reading
from evenhand.formats.limits import ReadLimits
from evenhand.formats.names import name_key
from evenhand.formats.roles.lists import missing_values
from evenhand.formats.text import listed
from evenhand.instance import Instance, Name

_FACTS = ("appraisals", "rooms", "descriptions", "minutes")


def combined(sheets: dict[str, Reading], limits: ReadLimits, notices: list[str]) -> Reading:
    """Sheets with different people share their items, and those with the same people do not."""
    valued = {name: sheet.instance for name, sheet in sheets.items() if sheet.instance.items}
    if len(scored_from := {own.scored_from for own in valued.values()}) > 1:
        raise InputError(f"the sheets {listed(list(valued))} mix values with ranks or ticks")
    crowds = Counter(name_key(person) for own in valued.values() for person in own.people)
    by_room = max(crowds.values(), default=0) > 1
    # Letter case tells items apart only if it does so within one sheet.
    is_cased = any(len(set(map(name_key, own.items))) < len(own.items) for own in valued.values())
    key = str if is_cased else name_key
    uses = Counter(key(item) for own in valued.values() for item in own.items)
    people: dict[str, Name] = {}
    items: dict[str, Name] = {}
    values: dict[tuple[Name, Name], Fraction] = {}
    facts: dict[str, Any] = {kind: {} for kind in _FACTS}
    terms: dict[str, Any] = {}
    for title, (own, own_terms) in sheets.items():
        who = {person: people.setdefault(name_key(person), person) for person in own.people}
        apart = {g: f"{g} ({title})" if by_room and uses[key(g)] > 1 else g for g in own.items}
        what = {item: items.setdefault(key(name), name) for item, name in apart.items()}
        limits.check_size(len(people), len(items))
        values |= {(who[p], what[g]): v for p, row in own.to_dict().items() for g, v in row.items()}
        facts["rooms"] |= dict.fromkeys(what.values(), title) if by_room else {}
        for kind, known in facts.items():
            known |= {what[item]: fact for item, fact in getattr(own, kind).items()}
        for name, term in _renamed(own_terms, who | what).items():
            terms[name] = _merged(name, terms.get(name), term, by_room or not own.items)
    if len(valued) > 1:
        notices.append(
            f"Read the sheets {listed(list(valued))}, one a {'room' if by_room else 'person'}."
        )
    everyone, everything = list(people.values()), list(items.values())
    given = {
        (i, g) for i, p in enumerate(everyone) for g, x in enumerate(everything) if (p, x) in values
    }
    notices += missing_values(everyone, everything, given)
    rows = ([values.get((person, item), 0) for item in everything] for person in everyone)
    instance = replace(
        Instance.from_rows(rows, everyone, everything),
        scored_from=next(iter(scored_from), None),
        currencies=tuple(sorted({c for s in sheets.values() for c in s.instance.currencies})),
        **facts,
    )
    return Reading(instance, terms)


def _renamed(terms: dict[str, Any], names: dict[Name, Name]) -> dict[str, Any]:
    def renamed(value: Any) -> Any:
        if isinstance(value, dict):
            return {renamed(key): renamed(entry) for key, entry in value.items()}
        if isinstance(value, list):
            return list(map(renamed, value))
        return names.get(value, value) if isinstance(value, str) else value

    return {name: renamed(term) for name, term in terms.items()}


def _merged(name: Name, known: Any, more: Any, adds_cash: bool) -> Any:
    if known is None or (known == more and not (name == "cash" and adds_cash)):
        return more
    if isinstance(more, dict):
        return known | {key: _merged(key, known.get(key), more[key], False) for key in more}
    if isinstance(more, list) or (name == "cash" and adds_cash):
        return known + more
    raise InputError(f"the sheets disagree about {quoted(name)}; state it on one of them")
