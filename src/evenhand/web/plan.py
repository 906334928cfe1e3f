"""What the organiser decides: the people, the items and the terms. Everyone may see all of it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from evenhand.errors import InputError, quoted
from evenhand.formats.text import counted
from evenhand.instance.term_checks import checked_terms
from evenhand.instance.terms import Terms
from evenhand.web import limits
from evenhand.web.amounts import cents_text
from evenhand.web.kinds import BELONGINGS, BIDS, ESTATES, RENT, Kind
from evenhand.web.plan_terms import given_terms


class Heir(NamedTuple):
    """`claim` is as it was typed, and blank for everyone where claims are equal.

    `former` are the names that she had after the links were made.
    """

    name: str
    claim: str = ""
    advance: int = 0
    at_most: int | None = None
    former: tuple[str, ...] = ()


@dataclass(frozen=True)
class Item:
    """People are given by their position in the plan, and money in cents.

    What is `left_to` someone is a bequest, unless it is `kept`, and so counts against her claim.
    A chore takes `minutes`, so many `times` a week.
    """

    name: str
    room: str = ""
    description: str = ""
    price: int | None = None
    left_to: int | None = None
    barred: tuple[int, ...] = ()
    photo: int | None = None
    removed: bool = False
    kept: bool = False
    owed: int = 0
    seats: int = 1
    minutes: int = 30
    times: int = 1
    former: tuple[str, ...] = ()

    @property
    def minutes_a_week(self) -> int:
        return self.minutes * self.times


@dataclass(frozen=True)
class Plan:
    """An item's number is its place in `items`. It never changes, for entries go by it.

    `at_most` is for each heir who has no count of her own.
    """

    title: str
    heirs: tuple[Heir, ...]
    items: tuple[Item, ...] = ()
    kind: Kind = BELONGINGS
    note: str = ""
    cash: int = 0
    debts: int = 0
    currency: str = ""
    rent: int = 0
    at_most: int | None = None
    per_group: int | None = None

    @property
    def is_estate(self) -> bool:
        return self.kind in ESTATES

    @property
    def names(self) -> list[str]:
        return [heir.name for heir in self.heirs]

    def money(self, cents: int | None) -> str:
        """With the currency's sign."""
        return "" if cents is None else self.sign + cents_text(cents)

    @property
    def sign(self) -> str:
        return self.currency + "\N{NO-BREAK SPACE}" * self.currency[-1:].isalpha()

    @cached_property
    def listed(self) -> dict[int, Item]:
        """The items that were not removed, by number."""
        return {number: item for number, item in enumerate(self.items) if not item.removed}

    @cached_property
    def labels(self) -> dict[int, str]:
        """Each listed item's name, with its room where two have one name."""
        uses = Counter(item.name.casefold() for item in self.listed.values())
        return {
            number: f"{item.name} ({item.room})"
            if uses[item.name.casefold()] > 1 and item.room
            else item.name
            for number, item in self.listed.items()
        }

    def shares_its_name(self, number: int) -> bool:
        """With another item, even one that was removed. Then only its room says which it is."""
        names = [item.name.casefold() for item in self.items]
        return names.count(names[number]) > 1

    def open_to(self, person: int) -> list[int]:
        """The items that she is asked about."""
        return [
            number
            for number, item in self.listed.items()
            if item.left_to is None and person not in item.barred
        ]

    def by_room(self, numbers: Iterable[int] | None = None) -> dict[str, list[int]]:
        """Rooms in the order in which they first appear, and items with no room last."""
        rooms: dict[str, list[int]] = {item.room: [] for item in self.listed.values() if item.room}
        for number in self.listed if numbers is None else numbers:
            rooms.setdefault(self.items[number].room, []).append(number)
        return {room: found for room, found in rooms.items() if found}

    @cached_property
    def prices(self) -> dict[int, int]:
        """Of the items that may be sold."""
        return {
            number: item.price
            for number, item in self.listed.items()
            if self.is_estate and item.price is not None and item.left_to is None
        }

    def net_price(self, number: int) -> int:
        """What an item that may be sold would bring in, once what is owed on it is paid."""
        return self.prices[number] - self.items[number].owed

    def least_bid(self, number: int) -> int:
        """What "I would take it" stands for: one point, or the price, or one unit of money."""
        return (self.prices.get(number) or 100) if self.kind == BIDS else 1

    @property
    def sale_total(self) -> int:
        """What there would be to share if everything with a price were sold."""
        return (self.cash - self.debts + sum(map(self.net_price, self.prices))) * self.is_estate

    @property
    def uncovered_debts(self) -> int:
        """What the heirs must pay in even if everything with a price is sold."""
        return max(0, -self.sale_total)

    @cached_property
    def claims(self) -> list[Fraction]:
        """Each as a part of 1."""
        typed = Terms(claims={heir.name: heir.claim for heir in self.heirs if heir.claim} or None)
        equal = dict.fromkeys(self.names, Fraction(1, len(self.heirs)))
        given = checked_terms(typed, self.names, []).claims or equal
        return [Fraction(given[name]) for name in self.names]

    @cached_property
    def terms(self) -> Terms:
        """All but what each heir can pay, which is her secret. Raises `InputError`."""
        return checked_terms(Terms.of(given_terms(self)), self.names, list(self.labels.values()))

    @property
    def obstacle(self) -> str:
        """Why it cannot be divided yet. Mending that may take the organiser several steps."""
        if not any(item.left_to is None for item in self.listed.values()):
            return f"There must be at least one {self.kind.noun} to share."
        if self.kind == RENT and len(self.listed) != len(self.heirs):
            return (
                f"There are {counted(len(self.heirs), 'person')} and "
                f"{counted(len(self.listed), 'room')}. There must be one room for each person."
            )
        if self.kind == RENT and not self.rent:
            return "The rent must be given, under People and terms."
        if self.uncovered_debts and self.kind != BIDS:
            return (
                f"The debts are {self.money(self.uncovered_debts)} more than the money and all "
                "the prices, so there is nothing to share. Give more items a price, or choose bids."
            )
        return ""

    def check(self) -> None:
        """Raises `InputError` if any part of it is wrong."""
        if len(self.heirs) < 2 or len(self.heirs) > limits.MOST_PEOPLE:
            raise InputError(f"There must be from 2 to {limits.MOST_PEOPLE} people.")
        if len(self.listed) > limits.MOST_ITEMS or len(self.items) > limits.MOST_ITEMS_EVER:
            raise InputError(
                f"That is more than {counted(limits.MOST_ITEMS, 'item')}, or "
                f"{limits.MOST_ITEMS_EVER:,} with those removed, which is the limit here."
            )
        check_distinct(self.names, "person")
        check_distinct(self.labels.values(), self.kind.noun)
        for item in self.listed.values() if self.is_estate else ():
            self._check_money_of(item)
        _ = self.claims
        if self.kind != RENT or not self.obstacle:
            _ = self.terms

    def _check_money_of(self, item: Item) -> None:
        name = quoted(item.name)
        if item.kept and item.price is None:
            raise InputError(f"{name} needs a price, if it is to count against someone's share.")
        if item.owed > (item.price or 0):
            raise InputError(f"{name} needs a price that covers what is owed on it.")
        if item.owed and item.left_to is not None and not item.kept:
            raise InputError(
                f"{name} is on top of a share, so what is owed on it counts for nothing here. If "
                "the estate pays that, put it among the debts."
            )

    def with_item(self, number: int, item: Item) -> "Plan":
        return replace(self, items=(*self.items[:number], item, *self.items[number + 1 :]))

    def with_more(self, items: Iterable[Item]) -> "Plan":
        return replace(self, items=(*self.items, *items))

    def without_heir(self, gone: int) -> "Plan":
        """What was left to her is shared instead."""
        moved = {old: old - (old > gone) for old in range(len(self.heirs)) if old != gone}
        items = tuple(
            replace(
                item,
                left_to=None if item.left_to is None else moved.get(item.left_to),
                kept=item.kept and item.left_to != gone,
                barred=tuple(moved[person] for person in item.barred if person in moved),
            )
            for item in self.items
        )
        return replace(self, heirs=tuple(self.heirs[old] for old in moved), items=items)


def check_distinct(names: Iterable[str], noun: str) -> None:
    seen = set()
    for name in names:
        if name.casefold() in seen:
            raise InputError(
                f"The {noun} {quoted(name)} is listed twice. "
                "If there are two, tell them apart, perhaps with a number."
            )
        seen.add(name.casefold())
