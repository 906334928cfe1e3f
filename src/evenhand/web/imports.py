"""From a pasted or uploaded list to items for a plan. It runs in a worker."""

import hashlib
import re
from dataclasses import dataclass, field
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats import Inventory, Roles, read_inventory, read_roles
from evenhand.formats.text import listed
from evenhand.web import limits
from evenhand.web.amounts import as_cents
from evenhand.web.lists import read_name
from evenhand.web.plan import Item, Plan

_ADVICE = re.compile(r"[.;] (?:[^.;']* )?--[a-z].*")


@dataclass(frozen=True)
class Found:
    """What a list would add. With a `problem` it adds nothing, but its roles can be changed."""

    roles: Roles
    chosen: dict[str, str]
    items: list[Item] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    problem: str = ""

    @property
    def digest(self) -> str:
        return hashlib.sha256(ascii(self.items).encode()).hexdigest()


def read_list_of_items(
    data: bytes, name: str, chosen: dict[str, str], plan: Plan, how: dict[str, str]
) -> Found:
    """`how` has options of the reader. Raises `InputError` only if there is no list at all."""
    options: dict[str, Any] = {"roles": chosen, "limits": limits.READING, **how}
    roles = read_roles(data, name, inventory=True, **options)
    try:
        inventory = read_inventory(data, name, **options)
        notices = list(map(_for_a_page, inventory.notices))
        items = _new_items(inventory, plan, notices)
        plan.with_more(items).check()
    except InputError as error:
        return Found(roles, chosen, problem=_for_a_page(str(error)))
    return Found(roles, chosen, items, notices)


def _for_a_page(said: str) -> str:
    """The reader's advice is a flag of the command, and the page has boxes instead."""
    return _ADVICE.sub(". You can change how it is read below.", said)


def _new_items(inventory: Inventory, plan: Plan, notices: list[str]) -> list[Item]:
    known = {(item.name.casefold(), item.room.casefold()) for item in plan.listed.values()}
    removed = {(item.name.casefold(), item.room.casefold()) for item in plan.items if item.removed}
    heirs = {name.casefold(): position for position, name in enumerate(plan.names)}
    items, repeated, gone = [], [], []
    for label in inventory.items:
        room = read_name(inventory.rooms.get(label, ""))
        name = read_name(str(label)).removesuffix(f" ({room})")
        if (name.casefold(), room.casefold()) in known:
            repeated.append(name)
            continue
        if (name.casefold(), room.casefold()) in removed:
            gone.append(name)
            continue
        heir, price = str(inventory.left_to.get(label, "")), inventory.prices.get(label)
        if heir and heir.casefold() not in heirs:
            notices.append(
                f"{quoted(name)} is left to {quoted(heir)}, who is not among the people, so it "
                "is not added. If it should be, correct the name in the list."
            )
            continue
        facts: dict[str, Any] = {
            "room": room,
            "price": None if price is None else as_cents(price, f"The price of {quoted(name)}"),
            "left_to": heirs.get(heir.casefold()),
        }
        about = read_name(inventory.descriptions.get(label, ""), limits.LONGEST_DESCRIPTION)
        asked = {key: fact for key, fact in facts.items() if key in plan.kind.asks}
        items.append(Item(name, description=about, **asked))
    if gone:
        notices.append(
            f"Removed earlier, so put back from the inventory if wanted: {listed(gone)}."
        )
    if repeated:
        notices.append(f"Already in the inventory, and not added again: {listed(repeated)}.")
    return items
