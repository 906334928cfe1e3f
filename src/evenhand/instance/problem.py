"""What is left to divide once the terms are applied, with everything by position."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from evenhand.instance.constraints import Constraints
from evenhand.instance.model import Instance
from evenhand.instance.money import Accounts, Money, Rent, accounts_of, bids_of, for_each, rent_of
from evenhand.instance.rows import Scaled, lowest_terms
from evenhand.instance.terms import AMOUNT_TERMS, CONSTRAINT_TERMS, SET_ASIDE


class Kind(Enum):
    """Each kind of problem has its own floor, ladder, audit and report."""

    GOODS = "goods"
    BIDS = "bids"
    CONSTRAINED = "constrained"
    RENT = "rent"
    CHORES = "chores"


@dataclass(frozen=True, eq=False)
class Problem:
    """What every method solves and the audit judges.

    `goods` has everyone in `instance`, and the items that are neither bequeathed nor kept. Item `g`
    of `goods` is item `positions[g]` of `instance`; all else here counts items as `goods` does. A
    good is at 0 where barred, but a chore keeps its cost. A bid is net of what is owed on its item.
    `claims` are whole numbers with no common divisor, so equal claims are all 1. `barred` has
    pairs of a person and an item.

    There is `money` only with bids. Counted at prices there are `accounts`, and with them always
    `constraints`.
    """

    instance: Instance
    goods: Instance
    positions: tuple[int, ...]
    claims: tuple[int, ...]
    barred: frozenset[tuple[int, int]] = field(default_factory=frozenset)
    set_aside: bool = False
    money: Money | None = None
    constraints: Constraints | None = None
    accounts: Accounts | None = None
    rent: Rent | None = None
    chores: bool = False

    @classmethod
    def of(cls, instance: Instance) -> Problem:
        """Raises `InputError` if the estate cannot pay its debts."""
        terms, (people, items) = instance.terms, instance.shape
        if not terms:
            return cls(instance, instance, tuple(range(items)), (1,) * people)
        placed = {*(terms.left_to or ()), *(terms.keeps or ())}
        positions = tuple(g for g, item in enumerate(instance.items) if item not in placed)
        item_at = {instance.items[g]: k for k, g in enumerate(positions)}
        barred = frozenset(
            (i, item_at[item])
            for i, person in enumerate(instance.people)
            for item in (terms.barred or {}).get(person, ())
            if item in item_at
        )
        owed = (terms.owed_on or {}) if terms.has_bids else {}
        debts = {item_at[item]: Fraction(owed[item]) for item in owed if item in item_at}
        goods = _goods(instance, positions, frozenset() if terms.chores else barred, debts)
        parts = [Fraction(claim) for claim in for_each(terms.claims, instance.people, 1)]
        scale = math.lcm(*(part.denominator for part in parts))
        claims = tuple(int(part * scale) for part in parts)
        accounts = accounts_of(instance, goods.items, claims) if terms.at_prices else None
        return cls(
            instance,
            goods,
            positions,
            claims,
            barred,
            set_aside=terms.unwanted == SET_ASIDE,
            money=bids_of(instance, goods.items) if terms.has_bids else None,
            constraints=Constraints.of(terms, goods, accounts),
            accounts=accounts,
            rent=None if terms.rent is None else rent_of(instance),
            chores=bool(terms.chores),
        )

    @cached_property
    def kind(self) -> Kind:
        """Constraints that cannot bind leave plain goods."""
        if self.chores:
            return Kind.CHORES
        if self.rent:
            return Kind.RENT
        if self.money:
            return Kind.BIDS
        if self.constraints and self.constraints.can_bind(self.takers):
            return Kind.CONSTRAINED
        return Kind.GOODS

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """`allowed[i, g]`: the item is not barred to her, and would fit if she had no other."""
        allowed = np.ones(self.goods.shape, dtype=np.bool_)
        for pair in self.barred:
            allowed[pair] = False
        for row in self.constraints.rows if self.constraints else ():
            if min(row.limits) < max(row.weights):
                limits, weights = np.array(row.limits, object), np.array(row.weights, object)
                allowed[:, row.items] &= limits[:, None] >= weights
        return allowed

    def fits(self, person: int, items: Collection[int]) -> bool:
        """Whether she may hold these different items together. Seats limit holders, not bundles."""
        if self.barred and any((person, item) in self.barred for item in items):
            return False
        return not (self.constraints and self.constraints.broken_by(person, items))

    def reordered(self, people: Sequence[int], items: Sequence[int]) -> Problem:
        """The same problem with its people and its goods in another order."""
        order = [self.positions[g] for g in items]
        if len(order) < len(self.instance.items):
            order += sorted(set(range(len(self.instance.items))).difference(order))
        return Problem.of(self.instance.reordered(people, order))

    @property
    def equal_claims(self) -> bool:
        return max(self.claims) == 1

    @cached_property
    def one_price_list(self) -> bool:
        """Whether everyone has the same values, up to scale."""
        scaled, totals = self.goods.scaled, self.goods.totals
        return min(totals) == max(totals) and all(np.array_equal(row, scaled[0]) for row in scaled)

    @cached_property
    def claim_parts(self) -> tuple[Fraction, ...]:
        """Each claim as a part of 1."""
        whole = sum(self.claims)
        parts = {claim: Fraction(claim, whole) for claim in set(self.claims)}
        return tuple(map(parts.__getitem__, self.claims))

    @cached_property
    def share_parts(self) -> tuple[int, ...]:
        """Into how many parts each person's maximin share splits the goods."""
        whole = sum(self.claims)
        return tuple(-(-whole // claim) for claim in self.claims)

    @cached_property
    def takers(self) -> NDArray[np.bool_]:
        """`takers[i, g]`: she values the item above 0, and at its price or more."""
        takers = self.goods.coarse.values > 0
        prices = self.money.prices if self.money else ()
        if priced := [(g, *price.as_integer_ratio()) for g, price in enumerate(prices) if price]:
            for row, scaled, unit in zip(takers, self.goods.scaled, self.goods.units, strict=True):
                values, top, bottom = scaled.tolist(), unit.numerator, unit.denominator
                for g, price, per in priced:
                    row[g] = values[g] * top * per >= price * bottom
        return takers

    @cached_property
    def unwanted(self) -> tuple[int, ...]:
        """The goods that nobody values and that cannot be sold. Rooms and chores never are."""
        values = self.goods.coarse.values
        if np.count_nonzero(values) == values.size or self.chores or self.rent:
            return ()
        unvalued = np.flatnonzero(~values.any(axis=0)).tolist()
        money = self.accounts.money if self.accounts else self.money
        return tuple(g for g in unvalued if not money or money.prices[g] is None)

    @cached_property
    def binding_terms(self) -> tuple[str, ...]:
        """The terms, by name, that a method must know of. Bequests and equal claims are not."""
        terms, constraints = self.instance.terms, self.constraints
        limiting = {row.term for row in constraints.rows} if constraints else set()
        if constraints and max(constraints.seats, default=1) > 1:
            limiting.add("seats")
        binding = {
            "claims": not self.equal_claims,
            "barred": bool(self.barred),
            "left_to": False,
            "unwanted": False,
            "count_at": terms.at_prices,
            **dict.fromkeys(AMOUNT_TERMS, terms.has_bids),
            **{name: name in limiting for name in CONSTRAINT_TERMS},
        }
        return tuple(name for name in terms.given() if binding.get(name, True))


def _goods(
    instance: Instance,
    positions: tuple[int, ...],
    worthless: frozenset[tuple[int, int]],
    debts: Mapping[int, Fraction],
) -> Instance:
    items = tuple(instance.items[g] for g in positions)
    if len(items) == len(instance.items) and not worthless and not debts:
        return Instance(instance.people, items, instance.scaled, instance.units)
    scaled = instance.scaled.take(np.array(positions, np.intp), axis=1)
    for pair in worthless:
        scaled[pair] = 0
    rows, units = [], []
    for row, unit in zip(scaled, instance.units, strict=True):
        net, step = _less_debts(row, unit, debts) if debts else (row, unit)
        whole, divisor = lowest_terms(net)
        rows.append(whole)
        units.append(step * divisor if whole.any() else Fraction(1))
    return Instance(instance.people, items, np.stack(rows), tuple(units))


def _less_debts(
    row: Scaled, unit: Fraction, debts: Mapping[int, Fraction]
) -> tuple[Scaled, Fraction]:
    """The values less the debts, down to 0, in a unit fine enough for both."""
    finer = math.lcm(*((debt / unit).denominator for debt in debts.values()))
    net, step = row.astype(object) * finer, unit / finer
    for item, debt in debts.items():
        net[item] = max(0, net[item] - int(debt / step))
    return net, step
