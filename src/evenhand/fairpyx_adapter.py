"""Evenhand as an algorithm for `fairpyx.divide`."""

from typing import Any

from evenhand.division import divide
from evenhand.errors import InputError, quoted
from evenhand.instance.foreign import from_fairpyx, is_fairpyx_instance
from evenhand.instance.names import as_name


def fairpyx_algorithm(
    alloc: Any, method: str = "best", *, explanation_logger: Any = None, **options: Any
) -> None:
    """Use as `fairpyx.divide(evenhand.fairpyx_algorithm, instance, method="mms-efx")`.

    `options` are those of `evenhand.divide`. Entitlements count as claims, capacities as counts
    and seats, and conflicts as bars and groups. A bequest is in its heir's bundle. fairpyx itself
    writes to `explanation_logger`.

    Raises `InputError` for weights and for money terms.

    >>> import fairpyx
    >>> values = {"Ann": {"art": 5, "law": 4}, "Bob": {"art": 3, "law": 1}}
    >>> courses = fairpyx.Instance(values, agent_capacities=1, item_capacities=1)
    >>> fairpyx.divide(fairpyx_algorithm, courses)
    {'Ann': ['law'], 'Bob': ['art']}
    """
    foreign = getattr(alloc, "instance", None)
    if foreign is None or not is_fairpyx_instance(foreign):
        raise InputError("pass fairpyx_algorithm to fairpyx.divide, or call evenhand.divide")
    instance = from_fairpyx(foreign).with_terms(options.pop("terms", None))
    if instance.terms.has_money:
        raise InputError("a fairpyx allocation has no place for money; call evenhand.divide")
    people = dict(zip(instance.people, foreign.agents, strict=True))
    items = {as_name(item): item for item in foreign.items}
    with_room = {person for person in foreign.agents if foreign.agent_capacity(person) > 0}
    waiting = set(alloc.remaining_agents()), len(alloc.remaining_items())
    if items and (waiting != (with_room, len(instance.items)) or any(alloc.bundles.values())):
        raise InputError(
            "this fairpyx allocation has priority classes or has already been started; "
            "Evenhand's guarantees hold only when it divides everything among everyone"
        )
    division = divide(instance, method, **options)
    bundles = {
        people[heir.name]: [items[item] for item in (*heir.items, *heir.bequests)]
        for heir in division.audit.standings
    }
    for person, bundle in bundles.items():
        if forbidden := [item for item in bundle if (person, item) in alloc.remaining_conflicts]:
            raise InputError(
                f"fairpyx forbids item {quoted(forbidden[0])} to person {quoted(person)}, but the "
                "terms do not; add it to barred"
            )
    for person, bundle in bundles.items():
        try:
            alloc.give_bundle(person, bundle)
        except ValueError as error:
            raise InputError(
                f"the terms allow what fairpyx does not: {quoted(error, 200)}"
            ) from None
