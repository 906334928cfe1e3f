"""An allocation as each person sees it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evenhand.audit import Audit, Standing
from evenhand.formats.cents import Cents
from evenhand.instance import Instance, Name, Problem
from evenhand.report.account import Account, net_prices
from evenhand.report.wording import NO_SIGN, Currency


@dataclass(frozen=True)
class SeenBundle:
    """What somebody gets, in the viewer's values. `money` is None without bids.

    `advance` includes `kept`, which is what the items that she keeps count for.
    """

    holder: Name
    claim: Fraction
    size: int
    worth: Fraction
    best_item: Name | None
    money: Fraction | None
    advance: Fraction
    money_in_cents: Cents
    kept: Fraction = Fraction(0)

    @property
    def in_all(self) -> Fraction:
        return self.worth + (self.money or 0) + self.advance

    @property
    def in_cents(self) -> tuple[Cents, Cents, Cents, Cents]:
        """The items, the money, any gift in advance and what is kept, as they are printed."""
        gift, kept = Cents.nearest(self.advance - self.kept), Cents.nearest(self.kept)
        return Cents.nearest(self.worth), self.money_in_cents, gift, kept

    @property
    def cents_in_all(self) -> Cents:
        return Cents(sum(self.in_cents))


@dataclass(frozen=True)
class MissedItem:
    """An item that the viewer does not get. With no `holder` it is sold or left over."""

    name: Name
    worth: Fraction
    holder: Name | None
    sold: bool


@dataclass(frozen=True)
class View:
    """One person's values for what everyone gets. It holds nothing of anybody else's values.

    Bundles are compared for each unit of their holders' claims. `others` are the dearest, dearest
    first, `unseen` counts the rest, and `envied` those that beat her own. `past_efx` and `past_ef1`
    are the worst cases of envy beyond each limit. `missed` is the dearest item that she lacks.
    """

    standing: Standing
    own: SeenBundle
    others: tuple[SeenBundle, ...]
    unseen: int
    envied: int
    past_efx: SeenBundle | None
    past_ef1: SeenBundle | None
    leftovers: Fraction
    lost_by_selling: Fraction
    missed: MissedItem | None
    equal_claims: bool
    has_advances: bool
    has_kept: bool
    has_debts: bool
    currency: Currency

    @property
    def due(self) -> Fraction:
        """Her claim, as an amount in her own values."""
        return self.own.claim * self.standing.total


class Views:
    """Works out a view when it is asked for, since there may be thousands of people.

    A view reads one row of the instance, so the others may be left at 0. `account` is worked out
    from the standings unless it is given.
    """

    def __init__(
        self,
        instance: Instance,
        standings: Sequence[Standing],
        unallocated: Sequence[Name],
        sold: Sequence[Name] = (),
        account: Account | None = None,
    ) -> None:
        self.problem, self.standings = Problem.of(instance), standings
        self._terms, self._goods = instance.terms, self.problem.goods
        self._position = position = {item: g for g, item in enumerate(self._goods.items)}
        self._bundles = [[position[item] for item in person.items] for person in standings]
        self._pool, self._sold = ([position[item] for item in pile] for pile in (unallocated, sold))
        money = {person.name: person.money for person in standings if person.money is not None}
        self.account = account or (Account.of(instance.terms, money, sold) if money else None)
        self.holders = [j for j, bundle in enumerate(self._bundles) if bundle or money]
        # Someone with money alone holds the item past the last, which is worth 0 to all.
        held = [self._bundles[j] or [len(position)] for j in self.holders]
        self._held = np.array([g for bundle in held for g in bundle], dtype=np.intp)
        self._starts = np.cumsum([0, *map(len, held)])[:-1]
        self._columns = np.repeat(np.array(self.holders, np.intp), list(map(len, held)))

        given = instance.terms.claims or {}
        self._claims = [Fraction(given.get(p.name, Fraction(1, len(standings)))) for p in standings]
        self._whole_claims = _whole_numbers(self._claims)[0]
        self._equal_claims = len(set(self._claims)) == 1
        self._price_of = net_prices(instance.terms)
        prices = {item: price for item, price in self._price_of.items() if item in position}
        self._priced = [position[item] for item in prices]
        sums = [(person.money or 0) + person.advance + person.kept_amount for person in standings]
        amounts, self._scale = _whole_numbers([*prices.values(), *sums])
        self._prices, self._sums = amounts[: len(prices)], amounts[len(prices) :]

    @classmethod
    def of_audit(cls, instance: Instance, audit: Audit) -> "Views":
        return cls(instance, audit.standings, audit.unallocated, audit.sold)

    def worths(self, person: int) -> dict[Name, Fraction]:
        """Each item's worth to her: 0 if it is barred to her, and never less than its price."""
        row, _, unit = self._in_whole_numbers(person)
        return {item: int(row[g]) * unit for item, g in self._position.items()}

    def of(self, person: int, most_others: int = 1) -> View:
        row, sums, unit = self._in_whole_numbers(person)
        holders, values, advances = self.holders, row[self._held], self._terms.advances or {}
        has = self._over_bundles(np.add, values) + sums[holders]
        own = self._per_claim(row[self._bundles[person]].sum() + sums[[person]], [person])[0]

        def seen(holder: int) -> SeenBundle:
            bundle, standing = self._bundles[holder], self.standings[holder]
            return SeenBundle(
                standing.name,
                self._claims[holder],
                len(bundle),
                int(row[bundle].sum()) * unit,
                standing.items[int(row[bundle].argmax())] if bundle else None,
                standing.money,
                standing.advance + standing.kept_amount,
                self.account.cents[standing.name] if self.account else Cents(0),
                standing.kept_amount,
            )

        def envied_without(removed: np.ufunc) -> SeenBundle | None:
            rests = self._per_claim(has - self._over_bundles(removed, values), holders)
            return seen(holders[int(rests.argmax())]) if (rests > own).any() else None

        compared = self._per_claim(has, holders)
        dearest = [holders[k] for k in np.argsort(-compared, kind="stable")[: most_others + 1]]
        others = [holder for holder in dearest if holder != person][:most_others]
        fetched = sum(self._price_of[self._goods.items[g]] for g in self._sold)
        return View(
            self.standings[person],
            seen(person),
            tuple(map(seen, others)),
            len(holders) - len(others) - bool(self._bundles[person] or self.account),
            int((compared > own).sum()),
            envied_without(np.minimum),
            envied_without(np.maximum),
            int(row[self._pool].sum()) * unit,
            int(row[self._sold].sum()) * unit - fetched,
            self._missed(person, row, unit),
            self._equal_claims,
            any(advances.values()),
            bool(self._terms.keeps),
            bool(self._terms.owed_on),
            self.account.currency if self.account else NO_SIGN,
        )

    def _in_whole_numbers(self, person: int) -> tuple[NDArray[Any], NDArray[Any], Fraction]:
        """Each item's worth to her, everyone's money with advances, and the unit of both."""
        row, unit = np.append(self._goods.scaled[person], 0), self._goods.units[person]
        if not self.account:
            return row, np.zeros(len(self.standings), row.dtype), unit
        row = row.astype(object) * (unit.numerator * self._scale)
        row[self._priced] = np.maximum(row[self._priced], self._prices * unit.denominator)
        return row, self._sums * unit.denominator, Fraction(1, unit.denominator * self._scale)

    def _over_bundles(self, operation: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        return operation.reduceat(values, self._starts) if self.holders else values

    def _per_claim(self, amounts: NDArray[Any], holders: list[int]) -> NDArray[Any]:
        """Whole numbers in exactly the order of amount / claim."""
        if self._equal_claims:
            return amounts
        # Two such ratios that differ do so by at least 1 over the largest claim squared.
        spread = self._whole_claims.max() ** 2
        ordered: NDArray[Any] = amounts.astype(object) * spread // self._whole_claims[holders]
        return ordered

    def _missed(self, person: int, row: NDArray[Any], unit: Fraction) -> MissedItem | None:
        theirs = self._held[self._columns != person]
        lacked = np.concatenate([theirs, np.array(self._pool + self._sold, np.intp)])
        if not len(lacked) or not row[item := int(lacked[row[lacked].argmax()])]:
            return None
        holder = [self.standings[j].name for j in self._columns[self._held == item]]
        name, worth = self._goods.items[item], int(row[item]) * unit
        return MissedItem(name, worth, holder[0] if holder else None, item in self._sold)


def _whole_numbers(amounts: Sequence[Fraction]) -> tuple[NDArray[Any], int]:
    """The amounts times their common denominator, and that denominator."""
    scale = math.lcm(*(amount.denominator for amount in amounts))
    return np.array([int(amount * scale) for amount in amounts], object), scale
