"""The terms of a division, as a will or an agreement states them."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError
from evenhand.instance.declared_terms import (
    AT_PRICES,
    DECLARED,
    GIVE,
    SET_ASIDE,
    Topic,
    terms_about,
)
from evenhand.instance.names import Name, Roll
from evenhand.instance.numbers import Number, exact_text
from evenhand.instance.term_forms import ANY_AMOUNT

__all__ = ["ANY_AMOUNT", "GIVE", "NO_TERMS", "SET_ASIDE", "TERMS", "Amount", "Terms"]

# A number, or its text: "1200.50", "1/3", or for a claim "25%".
Amount = Number | str

TERMS = tuple(DECLARED)
AMOUNT_TERMS = tuple(name for name in terms_about(Topic.MONEY) if name != "count_at")
CONSTRAINT_TERMS = terms_about(Topic.CONSTRAINT)


@dataclass(frozen=True)
class Terms:
    """What a division must respect. A term that is None is not given.

    Terms are checked when they meet an instance, which raises `InputError` for bad ones. In
    `Instance.terms` every amount is a `Fraction`, and the claims add up to 1.

    Args:
        claims: Everyone's part of the whole. Only the proportions count.
        left_to: Bequests, as `{item: person}`. They count in no value, share or envy.
        barred: Items that a person may not have, as `{person: [items]}`.
        unwanted: "give" hands out what nobody values, and "set-aside" leaves it unallocated.
        cash: The estate's money less its debts.
        prices: What each item that may be sold would fetch.
        can_pay: The most that a person can pay in: an amount, "any", or `{person: either}`. It is 0
            unless given. With `rent` it is her budget, and has no bound unless given.
        advances: What each person has already had, which counts against her claim.
        keeps: What is someone's already, as `{item: person}`. It counts against her claim.
        owed_on: A debt that goes with an item, as `{item: amount}`.
        count_at: "values" takes the values as bids, and "prices" as wishes in any unit.
        at_most: The most items for a person: a number, or `{person: number}`.
        groups: `[{"items": [...], "at_most": 1}]`, the most of those that one person may have.
        seats: How many people may have an item, as `{item: number}`.
        rent: The rent of a home, in which the items are the rooms.
        chores: True if the items are chores, and the values what they cost.

    Giving any from `cash` to `owed_on`, even as 0, says that all values are in one currency,
    unless items count at their prices.

    >>> terms = Terms(claims={"Ann": 2, "Bob": 1}, at_most=3)
    >>> terms.given()
    {'claims': {'Ann': 2, 'Bob': 1}, 'at_most': 3}
    """

    claims: Mapping[Name, Amount] | None = None
    left_to: Mapping[Name, Name] | None = None
    barred: Mapping[Name, Collection[Name]] | None = None
    unwanted: str | None = None
    cash: Amount | None = None
    prices: Mapping[Name, Amount] | None = None
    can_pay: Amount | Mapping[Name, Amount] | None = None
    advances: Mapping[Name, Amount] | None = None
    keeps: Mapping[Name, Name] | None = None
    owed_on: Mapping[Name, Amount] | None = None
    count_at: str | None = None
    at_most: int | Mapping[Name, int] | None = None
    groups: Sequence[Mapping[str, Any]] | None = None
    seats: Mapping[Name, int] | None = None
    rent: Amount | None = None
    chores: bool | None = None

    @classmethod
    def of(cls, terms: object) -> Terms:
        """From a `Terms`, a dict with its keys, or None."""
        if terms is None:
            return NO_TERMS
        if isinstance(terms, Terms):
            return terms
        if not isinstance(terms, Mapping):
            raise InputError(f"terms must be a Terms or a dict, not {type(terms).__name__}")
        known = Roll(TERMS, "term")
        return cls(**{str(known.find(key, "terms")): value for key, value in terms.items()})

    def given(self) -> dict[str, Any]:
        """The terms that are not None, by name."""
        return {name: value for name in TERMS if (value := getattr(self, name)) is not None}

    def overridden_by(self, other: Terms) -> Terms:
        return replace(self, **other.given())

    @property
    def has_money(self) -> bool:
        """Whether anyone may pay or be paid: with bids, counted at prices, or for rent."""
        return self.has_bids or self.at_prices or self.rent is not None

    @property
    def has_bids(self) -> bool:
        """Whether this is an estate in which the values are money."""
        if self is NO_TERMS or self.at_prices or self.rent is not None:
            return False
        return any(getattr(self, name) is not None for name in AMOUNT_TERMS)

    @property
    def at_prices(self) -> bool:
        return self.count_at == AT_PRICES

    def to_dict(self) -> dict[str, Any]:
        """Checked terms as JSON holds them. `Terms.of` reads this back."""
        return {name: _as_json(value) for name, value in self.given().items()}

    def __bool__(self) -> bool:
        return self is not NO_TERMS and bool(self.given())


NO_TERMS = Terms()


def _as_json(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _as_json(entry) for key, entry in value.items()}
    if isinstance(value, tuple):
        return list(map(_as_json, value))
    return exact_text(value) if isinstance(value, Fraction) else value
