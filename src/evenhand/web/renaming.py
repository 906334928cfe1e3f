"""Once the links are made, a name cannot pass from one item or person to another.

Entries go by number, so that a slip in a name can be mended. Passing names round would then turn
points for a ring into points for a toaster, or one heir's entries into another's.
"""

from collections.abc import Sequence
from dataclasses import replace

from evenhand.errors import InputError, quoted
from evenhand.web.plan import Heir, Item, Plan


def with_former_names(old: Plan, new: Plan) -> Plan:
    """`new`, in which whatever was renamed carries its earlier names. Raises `InputError`."""
    heirs = [
        heir._replace(former=_former(k, heir.name, old.heirs, "person"))
        for k, heir in enumerate(new.heirs)
    ]
    items = [
        replace(item, former=_former(g, item.name, old.items, old.kind.noun))
        for g, item in enumerate(new.items)
    ]
    for g, (was, item) in enumerate(zip(old.items, new.items, strict=False)):
        if was.room != item.room and new.shares_its_name(g):
            raise InputError(
                f"Only its {new.kind.section.lower()} tells this {quoted(item.name)} from another. "
                "To move it, give it a name of its own too."
            )
    removed = {_place(item) for item in old.items if item.removed}
    removed -= {_place(item) for item in old.listed.values()}
    for item in new.items[len(old.items) :]:
        if _place(item) in removed:
            raise InputError(
                f"{quoted(item.name)} was removed. Put it back instead of adding it again, so "
                "that what people entered for it comes back too."
            )
    return replace(new, heirs=tuple(heirs), items=tuple(items))


def _former(number: int, name: str, old: Sequence[Heir | Item], noun: str) -> tuple[str, ...]:
    was = old[number] if number < len(old) else None
    if was and was.name.casefold() == name.casefold():
        return was.former
    others = [other for other in old if other is not was]
    taken = [earlier for other in others for earlier in other.former]
    if was:  # Something new may share a name with one in another room.
        taken += [other.name for other in others]
    if name.casefold() in map(str.casefold, taken):
        raise InputError(
            f"Another {noun} is or was listed as {quoted(name)}, and entries stay with the "
            f"{noun} that they were made for. Please choose another name."
        )
    earlier = (*was.former, was.name) if was else ()
    return tuple(each for each in earlier if each.casefold() != name.casefold())


def _place(item: Item) -> tuple[str, str]:
    return item.name.casefold(), item.room.casefold()
