"""Read a caller's allocation against an instance."""

from collections.abc import Iterable, Mapping
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.instance import Instance
from evenhand.instance.valuations import is_row


def bundle_positions(instance: Instance, bundles: Any) -> list[list[int]]:
    """Positions from `{person: [items]}` or a list of bundles. Someone left out has nothing."""
    if is_row(bundles):
        if len(bundles) != len(instance.people):
            raise InputError(f"there are {len(bundles)} bundles for {len(instance.people)} people")
        bundles = dict(zip(instance.people, bundles, strict=True))
    if not isinstance(bundles, Mapping):
        raise InputError(
            f"bundles must be {{person: [items]}} or a list of lists, not {type(bundles).__name__}"
        )
    # By their text, because JSON turns the key 0 into "0".
    person_at = {str(name): k for k, name in enumerate(instance.people)}
    item_at = {str(name): k for k, name in enumerate(instance.items)}
    positions: list[list[int]] = [[] for _ in instance.people]
    holders: dict[str, object] = {}
    for person, bundle in bundles.items():
        if str(person) not in person_at:
            raise InputError(f"the allocation names person {quoted(person)}, who has no values")
        if not isinstance(bundle, Iterable) or isinstance(bundle, str | bytes | Mapping):
            raise InputError(f"person {quoted(person)} has {quoted(bundle)}, not a list of items")
        for item in bundle:
            if str(item) not in item_at:
                raise InputError(f"person {quoted(person)} has the unknown item {quoted(item)}")
            if str(item) in holders:
                raise InputError(
                    f"item {quoted(item)} is given twice: to person "
                    f"{quoted(holders[str(item)])} and to person {quoted(person)}"
                )
            holders[str(item)] = person
            positions[person_at[str(person)]].append(item_at[str(item)])
    return positions
