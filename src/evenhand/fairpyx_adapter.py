"""Evenhand as an algorithm for `fairpyx.divide`."""

from typing import Any

from evenhand.division import divide
from evenhand.errors import InputError
from evenhand.instance.foreign import from_fairpyx, is_fairpyx_instance


def fairpyx_algorithm(
    alloc: Any, method: str = "best", *, explanation_logger: Any = None, **options: Any
) -> None:
    """Use as `fairpyx.divide(evenhand.fairpyx_algorithm, instance, method="mms-efx")`.

    `options` are those of `evenhand.divide`. Capacities, conflicts, weights and unequal
    entitlements are refused. fairpyx itself writes to `explanation_logger`.
    """
    foreign = getattr(alloc, "instance", None)
    if foreign is None or not is_fairpyx_instance(foreign):
        raise InputError("pass fairpyx_algorithm to fairpyx.divide, or call evenhand.divide")
    instance = from_fairpyx(foreign)
    people = dict(zip(instance.people, foreign.agents, strict=True))
    items = dict(zip(instance.items, foreign.items, strict=True))
    waiting = len(alloc.remaining_agents()), len(alloc.remaining_items())
    if items and (waiting != instance.shape or any(alloc.bundles.values())):
        raise InputError(
            "this fairpyx allocation has priority classes or has already been started; "
            "Evenhand's guarantees hold only when it divides everything among everyone"
        )
    for person, bundle in divide(instance, method, **options).bundles.items():
        alloc.give_bundle(people[person], [items[item] for item in bundle])
