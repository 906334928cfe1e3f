"""A problem with money in whole numbers of one unit, and one way of handing out its items."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.instance.problem import Problem
from evenhand.instance.rows import WORD_LIMIT
from evenhand.kernels.envy_paths import add_up_bundles

# int64 where nothing can overflow, and else Python's integers.
Whole = NDArray[Any]
# For each item of an `Estate` a person, or `Estate.buyer` if it is sold.
Owners = NDArray[np.intc]

CENT = Fraction(1, 100)


def whole_type(largest: int) -> type:
    return np.int64 if largest < WORD_LIMIT else object


class Floor(NamedTuple):
    """What every settlement must keep, beyond its money adding up within the limits."""

    # Nobody envies by more than the dearest item of theirs, taken away or copied.
    within_an_item: bool = False
    paid_unenvied: bool = False
    nobody_loses: bool = False


class Estate:
    """Only the items that someone may take: item `g` here is item `items[g]` of the goods.

    What nobody may take is unwanted, or else is in `always_sold` with its price in `fund`, beside
    the cash and the advances. A person's *purse* is her money and her advance. The purses add up to
    `fund` and the sales, and each is at least `least_purses`. She has not lost against a sale if
    her purse and her items come to her `needs`.
    """

    def __init__(
        self, problem: Problem, placed: Sequence[int] | None = None, *, with_needs: bool = True
    ) -> None:
        """With `placed`, the estate is those items, whoever may take them, and counts cents.

        The needs may call for a finer unit, which makes proofs slower, so they can be left out.
        """
        money, goods = problem.money, problem.goods
        assert money is not None
        self.problem = problem
        self.people = self.buyer = len(goods.people)
        self.claims = problem.claims
        amounts = [money.cash, *goods.units, *money.prices, *money.limits, *money.advances]
        amounts += [*money.kept, None if placed is None else CENT]
        self._scale = math.lcm(*{amount.denominator for amount in amounts if amount is not None})
        prices = self._whole(money.prices)
        proceeds = sum(prices, *self._whole([money.cash]))
        self.debts_are_covered = proceeds >= 0
        level = _level(proceeds * with_needs, self._whole(money.advances), self.claims)
        self._scale *= level.denominator
        prices = [price * level.denominator for price in prices]
        self.unit = Fraction(1, self._scale)
        wanted = problem.takers.any(axis=0)
        priced = np.array([price is not None for price in money.prices], dtype=np.bool_)
        self.items = np.flatnonzero(wanted) if placed is None else np.array(placed, np.intp)
        self.always_sold = np.flatnonzero(priced & ~wanted).tolist() if placed is None else []
        self.takers = problem.takers[:, self.items]
        self.priced = priced[self.items]

        units, self.advances = self._whole(goods.units), self._whole(money.advances)
        had = zip(self.claims, self.advances, self._whole(money.kept), strict=True)
        self.needs = [max(level.numerator * claim, advance - kept) for claim, advance, kept in had]
        self.fund = self._whole([money.cash])[0] + sum(self.advances)
        self.fund += sum(prices[g] for g in self.always_sold)
        limits = self._whole(money.limits)
        values = max(total * unit for total, unit in zip(goods.totals, units, strict=True))
        # No sum of worths, and no purse of someone with a limit, is further from 0 than this.
        self.size = values + sum(prices) + abs(self.fund) + sum(limits) + sum(self.advances) + 1
        dtype = whole_type(max(self.size * (self.people + 2), *units))
        self.prices: Whole = np.array(prices, dtype)[self.items]
        self.worth: Whole = goods.scaled.take(self.items, axis=1).astype(dtype, copy=False)
        self.worth *= np.array(units, dtype)[:, None]
        np.maximum(self.worth, self.prices, out=self.worth)
        self.bids: Whole = self.worth.max(axis=0)

        self.multiple = math.lcm(*self.claims)
        # An amount times her rate is that amount for each unit of her claim, times `multiple`.
        self.rates = [self.multiple // claim for claim in self.claims]
        # Whoever paid this much would envy someone by more than any allocation calls for.
        endless = (2 * max(self.claims) // min(self.claims) + 6) * self.size
        self.least_purses = [
            -endless if limit is None else advance - whole
            for limit, whole, advance in zip(money.limits, limits, self.advances, strict=True)
        ]
        # Room for a path through everyone in each of as many rounds as there are people.
        longest = 4 * endless * max(self.rates) * (self.people + 1) ** 2
        self.dtype = whole_type(max(longest, *units))

    @cached_property
    def highest_total(self) -> int:
        return int(self.bids.sum())

    @cached_property
    def can_lose_by_a_sale(self) -> bool:
        return bool((self.priced & (self.bids > self.prices)).any())

    @cached_property
    def span(self) -> int:
        """More than all the items and the money come to, in anyone's eyes."""
        return self.highest_total + abs(self.fund) + sum(self.advances) + 1

    @property
    def worst_cost(self) -> Fraction:
        """Above the least envy and the loss of any allocation, where nobody is paid and envied."""
        return Fraction((2 * max(self.claims) // min(self.claims) + 4) * self.span)

    def _whole(self, amounts: Iterable[Fraction | None]) -> list[int]:
        ratios = ((0, 1) if each is None else each.as_integer_ratio() for each in amounts)
        return [top * (self._scale // bottom) for top, bottom in ratios]


def _level(proceeds: int, advances: list[int], claims: Sequence[int]) -> Fraction:
    """What a unit of claim gets if these proceeds are split, and no advance is paid back."""
    if proceeds <= 0 or not any(advances):
        return Fraction(max(proceeds, 0), sum(claims))
    order = sorted(range(len(claims)), key=lambda i: Fraction(advances[i], claims[i]))
    had, shares = accumulate(advances[i] for i in order), accumulate(claims[i] for i in order)
    return min(Fraction(proceeds + top, bottom) for top, bottom in zip(had, shares, strict=True))


class Holdings:
    """An allocation before any money moves.

    A person's *fortune* is her worth and her purse, times her rate. So i envies j by
    `(fortune[j] + leads(j)[i] - fortune[i]) / rates[i]`.
    """

    def __init__(self, estate: Estate, owners: Owners) -> None:
        self.estate, self.owners = estate, owners
        held = np.bincount(owners, minlength=estate.people + 1)[:-1].tolist()
        holders = [person for person, count in enumerate(held) if count]
        # A column for each holder, and one of zeros that all the empty-handed share.
        self._column = [len(holders)] * estate.people
        for column, holder in enumerate(holders):
            self._column[holder] = column
        shape = (2, estate.people, len(holders) + 1)
        self._seen, self._tops = np.zeros(shape, estate.worth.dtype)
        columns = np.array([*self._column, -1], np.intc)[owners]
        add_up_bundles(estate.worth, columns, self._seen, self._tops)
        self.own: list[int] = [self._seen.item(i, k) for i, k in enumerate(self._column)]
        figures = [[*(each[j] for j in holders), 0] for each in (self.own, estate.rates)]
        own, rates = np.array(figures, estate.dtype)
        self._leads = np.ascontiguousarray(((self._seen - own) * rates).T)
        self.sold = (owners == estate.buyer).nonzero()[0]
        sales = sum(estate.prices[self.sold].tolist())
        # What the sales lose against the highest bids.
        self.loss: int = sum(estate.bids[self.sold].tolist()) - sales
        self.total = sum(self.own) + sales
        self.pot = estate.fund + sales

    def least_purses(self, floor: Floor) -> list[int]:
        estate = self.estate
        if not floor.nobody_loses:
            return estate.least_purses
        amounts = zip(estate.least_purses, estate.needs, self.own, strict=True)
        return [max(least, need - own) for least, need, own in amounts]

    def solvent(self, floor: Floor) -> bool:
        return self.pot >= sum(self.least_purses(floor))

    def seen(self, person: int, holder: int) -> int:
        return int(self._seen[person, self._column[holder]])

    @property
    def all_seen(self) -> Whole:
        return self._seen[:, self._column]

    def leads(self, holder: int) -> Whole:
        """How much more than the holder each person thinks of her bundle, times her rate."""
        leads: Whole = self._leads[self._column[holder]]
        return leads

    @property
    def tops(self) -> Whole:
        """`tops[i, j]`: the worth to i of the dearest item that j holds."""
        return self._tops[:, self._column]

    def fortunes(self, purses: Sequence[int]) -> Whole:
        estate = self.estate
        amounts = zip(self.own, purses, estate.rates, strict=True)
        return np.array([(own + purse) * rate for own, purse, rate in amounts], estate.dtype)

    @property
    def weighted_sum(self) -> int:
        """What the fortunes come to when each is multiplied by its claim."""
        return self.estate.multiple * (self.estate.fund + self.total)

    def money(self, fortunes: Sequence[Fraction]) -> list[Fraction]:
        estate = self.estate
        amounts = zip(fortunes, estate.rates, self.own, estate.advances, strict=True)
        return [(each / rate - own - had) * estate.unit for each, rate, own, had in amounts]

    def bundles(self) -> list[list[int]]:
        """By position in the goods."""
        bundles: list[list[int]] = [[] for _ in range(self.estate.people + 1)]
        for item, owner in zip(self.estate.items.tolist(), self.owners.tolist(), strict=True):
            bundles[owner].append(item)
        return bundles[:-1]
