"""Where every item goes. Nothing here holds anybody's values, so it may be shown to all."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from evenhand.audit import Audit
from evenhand.instance import Instance, Name, Terms
from evenhand.report.account import Account
from evenhand.report.rents import rents_in_cents
from evenhand.report.wording import Currency

_LONGEST_CELL = 30_000


@dataclass(frozen=True)
class Placement:
    """`kind` is item, bequest, kept, nothing, unwanted, set aside, left over or sold."""

    person: Name | None
    item: Name | None
    kind: str


@dataclass(frozen=True)
class Lot:
    """What one person takes. `unwanted` is what she is asked to see to, and did not choose."""

    person: Name
    items: list[Name]
    bequests: list[Name]
    unwanted: list[Name]
    kept: list[Name]

    @property
    def everything(self) -> list[Name]:
        return [*self.items, *self.bequests, *self.kept, *self.unwanted]


@dataclass(frozen=True)
class Pile:
    """Items that are listed apart. Each group of them has a label, which may be empty."""

    heading: str
    groups: list[tuple[Name | None, list[Name]]]
    note: str = ""


@dataclass(frozen=True)
class Listing:
    """`bundles` has everyone, without bequests and kept items.

    `money` is exact, and None without money terms. `cents` are rents as `Listing.of` rounded them,
    which takes the tenants' values. `currency` is a sign. The rest are as an `Instance` has them.
    """

    terms: Terms
    bundles: Mapping[Name, Sequence[Name]]
    unallocated: Sequence[Name] = ()
    unwanted: Sequence[Name] = ()
    sold: Sequence[Name] = ()
    money: Mapping[Name, Fraction] | None = None
    currency: str = ""
    cents: Mapping[Name, int] | None = None
    minutes: Mapping[Name, Fraction] = field(default_factory=dict)
    appraisals: Mapping[Name, Fraction] = field(default_factory=dict)
    rooms: Mapping[Name, str] = field(default_factory=dict)
    descriptions: Mapping[Name, str] = field(default_factory=dict)

    @classmethod
    def of(cls, instance: Instance, audit: Audit) -> "Listing":
        money = {
            person.name: person.money for person in audit.standings if person.money is not None
        }
        bundles = {person.name: person.items for person in audit.standings}
        terms = instance.terms
        return cls(
            *(terms, bundles, audit.unallocated, audit.unwanted, audit.sold, money or None),
            currency=instance.currencies[0] if len(instance.currencies) == 1 else "",
            cents=None if terms.rent is None else rents_in_cents(terms, money, instance, bundles),
            minutes=instance.minutes,
            appraisals=instance.appraisals,
            rooms=instance.rooms,
            descriptions=instance.descriptions,
        )

    @cached_property
    def account(self) -> Account | None:
        terms, money, currency = self.terms, self.money, Currency(self.currency)
        if not money:
            return None
        if terms.rent is None:
            return Account.of(terms, money, self.sold, currency)
        return Account.of_rent(money, self.cents or rents_in_cents(terms, money), currency)

    @cached_property
    def claims(self) -> dict[Name, Fraction]:
        """Each person's part of 1."""
        given = {name: Fraction((self.terms.claims or {}).get(name, 1)) for name in self.bundles}
        whole = sum(given.values())
        return {name: claim / whole for name, claim in given.items()}

    @cached_property
    def holders(self) -> dict[Name, list[Name]]:
        """Every item, with whoever it goes to."""
        holders: dict[Name, list[Name]] = {}
        for placed in self.placements():
            if placed.item is not None:
                named = [] if placed.person is None else [placed.person]
                holders.setdefault(placed.item, []).extend(named)
        return holders

    @cached_property
    def lots(self) -> list[Lot]:
        unwanted = set(self.unwanted)
        lots = {person: Lot(person, [], [], [], []) for person in self.bundles}
        for person, items in self.bundles.items():
            for item in items:
                (lots[person].unwanted if item in unwanted else lots[person].items).append(item)
        for item, person in (self.terms.left_to or {}).items():
            lots[person].bequests.append(item)
        for item, person in (self.terms.keeps or {}).items():
            lots[person].kept.append(item)
        return list(lots.values())

    @cached_property
    def piles(self) -> list[Pile]:
        left, aside = self._unallocated()
        placed: list[tuple[Name | None, list[Name]]] = [
            (lot.person, lot.unwanted) for lot in self.lots if lot.unwanted
        ]
        piles = (
            Pile("To be sold", [(None, list(self.sold))]),
            Pile("Left over", [(None, left)]),
            Pile("Nobody wants", [(None, aside)], "Set aside, to sell or give away."),
            Pile(
                "Nobody wants",
                placed,
                "Nobody chose what is listed here, and it counts for nothing. The person named is "
                "only to see to it, and may as well sell it or give it away.",
            ),
        )
        return [pile for pile in piles if any(items for _, items in pile.groups)]

    def placements(self) -> Iterator[Placement]:
        """Everyone's own items, and after them those that are listed apart."""
        for lot in self.lots:
            yield from (Placement(lot.person, item, "item") for item in lot.items)
            yield from (Placement(lot.person, item, "bequest") for item in lot.bequests)
            yield from (Placement(lot.person, item, "kept") for item in lot.kept)
            if not lot.everything:
                yield Placement(lot.person, None, "nothing")
        for lot in self.lots:
            yield from (Placement(lot.person, item, "unwanted") for item in lot.unwanted)
        kinds = zip(
            ("left over", "set aside", "sold"), (*self._unallocated(), self.sold), strict=True
        )
        yield from (Placement(None, item, kind) for kind, items in kinds for item in items)

    def recorded_terms(self) -> list[str]:
        """The terms as JSON, in pieces that fit in a cell and that no spreadsheet alters."""
        text = json.dumps(self.terms.to_dict(), separators=(",", ":")) if self.terms else ""
        # A reader of workbooks would make one space of two.
        text = text.replace("  ", " \\u0020")
        return [f"<{text[k : k + _LONGEST_CELL]}>" for k in range(0, len(text), _LONGEST_CELL)]

    def _unallocated(self) -> tuple[list[Name], list[Name]]:
        """What somebody wants, and what nobody does."""
        unwanted = set(self.unwanted)
        return (
            [item for item in self.unallocated if item not in unwanted],
            [item for item in self.unallocated if item in unwanted],
        )
