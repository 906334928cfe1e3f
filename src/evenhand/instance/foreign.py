"""fairpyx's `Instance`, recognised by its methods so that fairpyx is never imported."""

from collections.abc import Callable, Iterator
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.instance.model import Instance


def is_fairpyx_instance(thing: object) -> bool:
    return all(hasattr(thing, name) for name in ("agents", "items", "agent_item_value"))


def from_fairpyx(foreign: Any) -> Instance:
    people, items = list(foreign.agents), list(foreign.items)
    try:
        if constraints := list(_constraints(foreign, people, items)):
            raise InputError(
                f"this fairpyx instance has {'; '.join(constraints)}. Evenhand does not honour "
                "these; to divide without them, give it the valuations alone"
            )
        rows = ([foreign.agent_item_value(person, item) for item in items] for person in people)
        return Instance.from_rows(rows, people, items, notices=_left_out(foreign, items))
    except LookupError as error:
        raise InputError(
            f"this fairpyx instance lacks an entry for a person or an item ({quoted(error)})"
        ) from None


def _constraints(foreign: Any, people: list[Any], items: list[Any]) -> Iterator[str]:
    """Those that could bind. By default fairpyx gives everyone room for every item."""
    count = len(items)
    claim = getattr(foreign, "agent_entitlement", lambda _: 1)
    # A target weight that nobody set is a large stand-in.
    weighed = getattr(foreign, "_agent_target_weights", True) is not None
    checks: list[tuple[str, str, list[Any], Callable[[Any], Any]]] = [
        ("agent capacities", "agent_capacity", people, lambda room: room < count),
        ("item capacities", "item_capacity", items, lambda copies: copies != 1),
        ("agent conflicts", "agent_conflicts", people, len),
        ("item conflicts", "item_conflicts", items, len),
        ("item weights", "item_weight", items, lambda weight: weight != 1),
        ("agent target weights", "agent_target_weight", people, lambda w: weighed and w < count),
        ("unequal entitlements", "agent_entitlement", people, lambda c: c != claim(people[0])),
    ]
    for what, method, names, binds in checks:
        if not hasattr(foreign, method):
            continue
        for name in names:
            if binds(found := getattr(foreign, method)(name)):
                yield f"{what} ({method}({quoted(name)}) is {quoted(found)})"
                break
    if getattr(foreign, "categories_capacities", None):
        yield "category capacities"


def _left_out(foreign: Any, items: list[Any]) -> list[str]:
    """fairpyx takes its list of items from the first person alone."""
    valuations = getattr(foreign, "_valuations", None)
    rows = valuations.values() if isinstance(valuations, dict) else ()
    valued = {item for row in rows if isinstance(row, dict) for item in row}
    if not (extra := sorted(map(quoted, valued.difference(items)))):
        return []
    return [f"Items that have values but are not in the fairpyx instance: {', '.join(extra[:5])}."]
