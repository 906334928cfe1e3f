"""What it would take to keep an item that is sold, and what selling more would do for envy.

Both leave every other item where it is, and work the payments out afresh within the same floor.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np

from evenhand.budget import Budget
from evenhand.instance.names import Name
from evenhand.settlement.estate import CENT, Floor, Holdings
from evenhand.settlement.payments import Settlement
from evenhand.settlement.remaining_envy import Payments

Hindrance = Literal["debts", "loses", "envied", "beyond_an_item", "envy"]

_MOST_OTHER_KEEPERS = 3


@dataclass(frozen=True)
class Sale:
    """A sold item that someone would take, and its highest bidder. Amounts are net of its debt."""

    item: Name
    person: Name
    value: Fraction
    price: Fraction


@dataclass(frozen=True)
class Keeping:
    """`payment` is the least, in whole cents, at which the ladder prefers that `person` keeps it.

    It replaces her present money. Below 0 it is what she would still receive, and it is None if no
    amount would do. The `hindrance` is what stands in the way within her `limit`, if anything does:
    the "debts" could not be met, someone "loses" against a sale, someone paid is "envied", an envy
    goes "beyond_an_item", or the largest "envy" grows too much, by `more_envy`.
    """

    person: Name
    payment: Fraction | None
    limit: Fraction | None
    hindrance: Hindrance | None
    more_envy: Fraction

    @property
    def lacking(self) -> Fraction | float:
        """How much higher her limit would have to be."""
        if self.payment is None:
            return math.inf
        return Fraction(0) if self.limit is None else max(self.payment, self.limit) - self.limit


@dataclass(frozen=True)
class Selling:
    """Selling these as well would leave this largest `envy`, and add `loss` to what sales lose."""

    items: tuple[Name, ...]
    envy: Fraction
    loss: Fraction


class Sales:
    """`counts_loss` is whether the ladder sets what sales lose against envy."""

    def __init__(self, settlement: Settlement, counts_loss: bool) -> None:
        self._settlement, self._counts_loss = settlement, counts_loss
        self._holdings, self._floor = settlement.holdings, settlement.floor
        self._estate = estate = self._holdings.estate
        self._people = estate.problem.goods.people
        self._items = [estate.problem.goods.items[g] for g in estate.items.tolist()]
        self._by_means = np.argsort(-settlement.means, kind="stable")

    def wanted(self) -> list[Sale]:
        """The greatest loss first. Of equal bidders, the one with most to spend is named."""
        estate, sold = self._estate, self._holdings.sold
        sold = sold[estate.takers[:, sold].any(axis=0)]
        sold = sold[np.argsort(estate.prices[sold] - estate.bids[sold], kind="stable")]
        bidders = estate.takers[:, sold] & (estate.worth[:, sold] == estate.bids[sold])
        people = self._by_means[bidders[self._by_means].argmax(axis=0)].tolist()
        figures = (each[sold].tolist() for each in (estate.bids, estate.prices))
        return [
            Sale(self._items[g], self._people[i], value * estate.unit, price * estate.unit)
            for g, i, value, price in zip(sold.tolist(), people, *figures, strict=True)
        ]

    def keeping(self, sale: Sale) -> Keeping:
        """For whoever lacks least, of the highest bidder and the few with most to spend."""
        item, bidder = self._items.index(sale.item), self._people.index(sale.person)
        takers = self._by_means[self._estate.takers[self._by_means, item]].tolist()
        others = [person for person in takers if person != bidder][:_MOST_OTHER_KEEPERS]
        keepings = (self._keeping(item, person) for person in (bidder, *others))
        return min(keepings, key=lambda keeping: keeping.lacking)

    def _keeping(self, item: int, person: int) -> Keeping:
        estate, floor, now = self._estate, self._floor, self._settlement.envy
        assert estate.problem.money is not None
        kept, limit = self._with([item], person), estate.problem.money.limits[person]
        allowed = now + (self._holdings.loss - kept.loss) * self._counts_loss
        payment = self._least_payment(kept, person, allowed)

        def hindered(hindrance: Hindrance | None, envy: Fraction = now) -> Keeping:
            more = (envy - now) * estate.unit
            return Keeping(self._people[person], payment, limit, hindrance, more)

        if not kept.solvent(Floor()):
            return hindered("debts")
        if not kept.solvent(floor):
            return hindered("loses")
        if (envy := _least_envy(kept, floor)) is None:
            looser = _least_envy(kept, floor._replace(within_an_item=False))
            return hindered("envied" if looser is None else "beyond_an_item")
        return hindered("envy", envy) if envy > allowed else hindered(None)

    def selling(self, envier: Name, envied: Name) -> Selling | None:
        """The one item most envied if that ends all envy, and else whatever lessens it most."""
        estate, owners = self._estate, self._holdings.owners
        saleable = np.flatnonzero(estate.priced & (owners != estate.buyer))
        theirs = saleable[owners[saleable] == self._people.index(envied)]
        theirs = theirs[
            np.argsort(-estate.worth[self._people.index(envier), theirs], kind="stable")
        ]
        saleable = saleable[np.argsort(-estate.bids[saleable], kind="stable")]
        found, least = None, self._settlement.envy
        for items in (each.tolist() for each in (theirs[:1], theirs, saleable) if len(each)):
            after = self._with(items, estate.buyer)
            if least and (envy := _least_envy(after, self._floor)) is not None and envy < least:
                names, loss = tuple(self._items[g] for g in items), after.loss - self._holdings.loss
                found, least = Selling(names, envy * estate.unit, loss * estate.unit), envy
        return found

    def _with(self, items: list[int], holder: int) -> Holdings:
        owners = self._holdings.owners.copy()
        owners[items] = holder
        return Holdings(self._estate, owners)

    def _least_payment(self, kept: Holdings, person: int, envy: Fraction) -> Fraction | None:
        """Who is paid depends on how much she has, so ask for a little more until that fails."""
        estate, floor = self._estate, self._floor
        purses, highest = [*kept.least_purses(floor)], None
        purses[person] = estate.least_purses[person] - estate.size
        if floor.nobody_loses:
            purses[person] = estate.needs[person] - kept.own[person]
        while True:
            purse = Payments(kept, floor, Budget().spend, purses).highest_purse(person, envy)
            if purse is None:
                break
            highest, purses[person] = purse, math.floor(purse) + 1
        if highest is None:
            return None
        return math.ceil((estate.advances[person] - highest) * estate.unit / CENT) * CENT


def _least_envy(holdings: Holdings, floor: Floor) -> Fraction | None:
    found = Payments(holdings, floor, Budget().spend).least_envy(holdings.estate.worst_cost)
    return found.envy if found else None
