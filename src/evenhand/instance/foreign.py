"""fairpyx's `Instance`, recognised by its methods so that fairpyx is never imported."""

import math
from collections.abc import Iterator
from numbers import Real
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.instance.limits import check_size
from evenhand.instance.model import Instance
from evenhand.instance.names import Name, as_name
from evenhand.instance.terms import Terms


def is_fairpyx_instance(thing: object) -> bool:
    return all(hasattr(thing, name) for name in ("agents", "items", "agent_item_value"))


def from_fairpyx(foreign: Any) -> Instance:
    """Its entitlements become claims, its capacities counts and seats, and its conflicts bars and
    groups. An item with no seats is left out.
    """
    people, listed = list(foreign.agents), list(foreign.items)
    check_size(len(people), len(listed))
    try:
        _refuse_weights(foreign, people, listed)
        capacities = _each(foreign, "item_capacity", listed, 1)
        items = [item for item in listed if capacities[item] != 0]
        rows = [[foreign.agent_item_value(person, item) for item in items] for person in people]
        barred = _take_out_the_forbidden(foreign, people, items, rows)
        rooms = _each(foreign, "agent_capacity", people, len(items))
        terms = Terms(
            claims=_claims(foreign, people),
            barred=barred or None,
            at_most={as_name(i): n for i, n in rooms.items() if n < len(items)} or None,
            groups=list(_groups(foreign, items)) or None,
            seats={as_name(g): min(capacities[g], len(people)) for g in items if capacities[g] != 1}
            or None,
        )
        notices = _left_out(foreign, listed)
        return Instance.from_rows(rows, people, items, notices=notices).with_terms(terms)
    except LookupError as error:
        raise InputError(
            f"this fairpyx instance lacks an entry for a person or an item ({quoted(error)})"
        ) from None


def _each(foreign: Any, method: str, names: list[Any], default: Any) -> dict[Any, Any]:
    entry = getattr(foreign, method, lambda _: default)
    return {name: entry(name) for name in names}


def _claims(foreign: Any, people: list[Any]) -> dict[Name, Any] | None:
    claims = _each(foreign, "agent_entitlement", people, 1)
    return {as_name(i): claims[i] for i in people} if len(set(claims.values())) > 1 else None


def _take_out_the_forbidden(
    foreign: Any, people: list[Any], items: list[Any], rows: list[list[Any]]
) -> dict[Name, list[Name]]:
    """fairpyx lists them as a person's conflicts, and gives them the value minus infinity."""
    barred: dict[Name, list[Name]] = {}
    for person, row in zip(people, rows, strict=True):
        conflicts = set(
            foreign.agent_conflicts(person) if hasattr(foreign, "agent_conflicts") else ()
        )
        for position, item in enumerate(items):
            if marked := isinstance(row[position], Real) and row[position] == -math.inf:
                row[position] = 0
            if marked or item in conflicts:
                barred.setdefault(as_name(person), []).append(as_name(item))
    return barred


def _groups(foreign: Any, items: list[Any]) -> Iterator[dict[str, Any]]:
    """Each pair that conflicts, whichever of the two says so, and each category."""
    known = set(items)
    for item, conflicts in _each(foreign, "item_conflicts", items, ()).items():
        for other in known.intersection(conflicts) - {item}:
            yield {"items": [as_name(item), as_name(other)], "at_most": 1}
    for category, most in (getattr(foreign, "categories_capacities", None) or {}).items():
        members = [as_name(item) for item in items if foreign.item_categories[item] == category]
        if most < len(members):
            yield {"items": members, "at_most": most}


def _refuse_weights(foreign: Any, people: list[Any], items: list[Any]) -> None:
    """They are credits that a student may overshoot, which no constraint here means."""
    weights = _each(foreign, "item_weight", items, 1).items()
    found = [("item weights", "item_weight", *pair) for pair in weights if pair[1] != 1]
    # A target weight that nobody set is a large stand-in.
    if getattr(foreign, "_agent_target_weights", True) is not None:
        targets = _each(foreign, "agent_target_weight", people, len(items)).items()
        low = (pair for pair in targets if pair[1] < len(items))
        found += [("agent target weights", "agent_target_weight", *pair) for pair in low]
    if found:
        what, method, name, weight = found[0]
        raise InputError(
            f"this fairpyx instance has {what} ({method}({quoted(name)}) is {quoted(weight)}). "
            "Evenhand does not honour these; to divide without them, leave them out"
        )


def _left_out(foreign: Any, items: list[Any]) -> list[str]:
    """fairpyx takes its list of items from the first person alone."""
    valuations = getattr(foreign, "_valuations", None)
    rows = valuations.values() if isinstance(valuations, dict) else ()
    valued = {item for row in rows if isinstance(row, dict) for item in row}
    if not (extra := sorted(map(quoted, valued.difference(items)))):
        return []
    return [f"Items that have values but are not in the fairpyx instance: {', '.join(extra[:5])}."]
