"""The money of a problem, by position: an estate's, its heirs' accounts, or a home's rent."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from evenhand.errors import InputError
from evenhand.instance.names import Name
from evenhand.instance.numbers import exact_text
from evenhand.instance.terms import ANY_AMOUNT

if TYPE_CHECKING:
    from evenhand.instance.model import Instance

_NOTHING = Fraction(0)


@dataclass(frozen=True)
class Money:
    """In one currency. A price of None is "never sold", and a limit of None "any".

    Prices are net of what is owed on the item. `kept` is what each person's kept items count for,
    and `advances` include it.
    """

    cash: Fraction
    prices: tuple[Fraction | None, ...]
    limits: tuple[Fraction | None, ...]
    advances: tuple[Fraction, ...]
    kept: tuple[Fraction, ...]

    @cached_property
    def proceeds(self) -> Fraction:
        """What there would be to share out if everything with a price were sold."""
        # Adding many fractions one by one would be slow.
        amounts = [
            each.as_integer_ratio() for each in (self.cash, *self.prices) if each is not None
        ]
        scale = math.lcm(*{bottom for _, bottom in amounts})
        return Fraction(sum(top * (scale // bottom) for top, bottom in amounts), scale)


@dataclass(frozen=True)
class Accounts:
    """Where items count at their prices: each person's part of a sale, before she takes any."""

    money: Money
    amounts: tuple[Fraction, ...]

    def balance(self, person: int, items: Sequence[int]) -> Fraction:
        """The money that evens her account, negative where she pays."""
        return self.amounts[person] - sum(self.money.prices[g] or 0 for g in items)


@dataclass(frozen=True)
class Rent:
    """A budget of None has no bound."""

    total: Fraction
    budgets: tuple[Fraction | None, ...]


def for_each(term: Any, names: Sequence[Name], default: Any) -> list[Any]:
    """A term that is by name, the same for all, or not given, as a list."""
    if isinstance(term, Mapping):
        return [term.get(name, default) for name in names]
    return [default if term is None else term for _ in names]


def bids_of(instance: Instance, goods: Sequence[Name]) -> Money:
    money = _money_of(instance, goods)
    if None not in money.limits:
        _require_covered(money, sum(filter(None, money.limits), _NOTHING))
    return money


def accounts_of(instance: Instance, goods: Sequence[Name], claims: Sequence[int]) -> Accounts:
    """Level all accounts, advances included, by claim. Only a kept item takes one below 0."""
    money = _money_of(instance, goods)
    if (proceeds := money.proceeds) < 0:
        raise InputError(
            f"the debts exceed the cash and all the prices by {exact_text(-proceeds)}, so there is "
            "nothing to count at its price; give more items a price (prices)"
        )
    lowest = [
        -kept if limit is None else -min(limit, kept)
        for limit, kept in zip(money.limits, money.kept, strict=True)
    ]
    heirs = list(zip(lowest, money.advances, claims, strict=True))
    # Fill up from whoever has had least, as water would. The level is the lowest that this meets.
    pot, filled, levels = proceeds - sum(lowest), 0, []
    for low, had, claim in sorted(heirs, key=lambda heir: (heir[0] + heir[1]) / heir[2]):
        pot, filled = pot + low + had, filled + claim
        levels.append(pot / filled)
    level = min(levels)
    return Accounts(money, tuple(max(low, level * claim - had) for low, had, claim in heirs))


def rent_of(instance: Instance) -> Rent:
    return Rent(Fraction(instance.terms.rent or 0), _limits(instance, ANY_AMOUNT))


def _limits(instance: Instance, default: Fraction | str) -> tuple[Fraction | None, ...]:
    limits = for_each(instance.terms.can_pay, instance.people, default)
    return tuple(None if limit == ANY_AMOUNT else limit for limit in limits)


def _money_of(instance: Instance, goods: Sequence[Name]) -> Money:
    terms, people = instance.terms, instance.people
    prices: dict[Name, Any] = dict(terms.prices or {})
    for item, debt in (terms.owed_on or {}).items():
        prices[item] -= debt
    kept = dict.fromkeys(people, _NOTHING)
    for item, keeper in (terms.keeps or {}).items():
        own_value = instance.value(people.index(keeper), [instance.items.index(item)])
        kept[keeper] += prices.get(item, own_value)
    given = for_each(terms.advances, people, _NOTHING)
    return Money(
        Fraction(terms.cash or 0),
        tuple(map(prices.get, goods)),
        _limits(instance, _NOTHING),
        tuple(advance + kept[person] for advance, person in zip(given, people, strict=True)),
        tuple(kept.values()),
    )


def _require_covered(money: Money, paid_in: Fraction) -> None:
    if money.cash < 0 and (shortfall := -money.proceeds - paid_in) > 0:
        raise InputError(
            f"the debts exceed the cash by {exact_text(-money.cash)}, but selling everything "
            f"with a price raises {exact_text(money.proceeds - money.cash)} and people can pay in "
            f"{exact_text(paid_in)}, so the shortfall is {exact_text(shortfall)}; give more "
            "items a price (prices) or raise what people can pay (can_pay)"
        )
