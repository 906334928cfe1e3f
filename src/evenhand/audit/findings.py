"""What an audit reports."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from evenhand.instance import Name, Terms
from evenhand.instance.numbers import exact_text
from evenhand.instance.terms import NO_TERMS


@dataclass(frozen=True)
class Transfer:
    """An item changing hands. It has no giver if it was free, and no taker if it is let go."""

    item: Name
    giver: Name | None
    taker: Name | None


@dataclass(frozen=True)
class Witness:
    """Why a property fails. Fields that do not apply are None or empty.

    `person` is who falls short, and `envies` whom she envies even without `item`, which for chores
    is one of her own. `amount` is what more she would need, in her own values, to end that; or what
    she loses, or is paid to take a room. For `complete`, `item` is one left over. For `no_waste`,
    `trade` moves `item` to where it is wanted, and `person` holds it; if nobody does, she would
    take it. For `pareto_optimal`, `trade` helps `person` and harms nobody, once each person named
    in `payments` has that much more money.
    """

    person: Name | None = None
    envies: Name | None = None
    item: Name | None = None
    trade: tuple[Transfer, ...] = ()
    # Left out of comparisons and of the repr, which programs that predate them may rely on.
    amount: Fraction | None = field(default=None, compare=False, repr=False)
    payments: tuple[tuple[Name, Fraction], ...] = field(default=(), compare=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        trade = [{"item": t.item, "from": t.giver, "to": t.taker} for t in self.trade]
        payments = [{"person": name, "amount": exact_text(more)} for name, more in self.payments]
        fields = {
            "person": self.person,
            "envies": self.envies,
            "item": self.item,
            "amount": _text(self.amount),
            "trade": trade or None,
            "payments": payments or None,
        }
        return {name: value for name, value in fields.items() if value is not None}


@dataclass(frozen=True)
class Standing:
    """How one person fares, in her own values. Bequests and `kept` items count in none of them.

    `value` is the worth or cost of her items, and `total` that of everything: with bids, cash,
    advances and kept items included. `claim` is a part of 1. `money` is what she receives, or pays
    if it is negative; without money terms it is None. `advance` is what she has already had, and
    `kept_amount` what her kept items count for. `account` is her part of a sale, where items count
    at their prices.
    """

    name: Name
    items: tuple[Name, ...]
    value: Fraction
    total: Fraction
    share_lower: Fraction | None
    share_upper: Fraction | None
    claim: Fraction = Fraction(1)
    bequests: tuple[Name, ...] = ()
    money: Fraction | None = None
    advance: Fraction = Fraction(0)
    kept: tuple[Name, ...] = ()
    kept_amount: Fraction = Fraction(0)
    account: Fraction | None = None

    def to_dict(self, with_terms: bool) -> dict[str, Any]:
        share = {"lower": _text(self.share_lower), "upper": _text(self.share_upper)}
        entry = {
            "name": self.name,
            "items": list(self.items),
            "value": exact_text(self.value),
            "share": None if self.share_upper is None else share,
        }
        if with_terms:
            entry |= {"claim": exact_text(self.claim), "bequests": list(self.bequests)}
        if self.money is not None:
            entry["money"] = exact_text(self.money)
        if self.kept:
            entry["kept"] = list(self.kept)
        if self.account is not None:
            entry["account"] = exact_text(self.account)
        return entry


@dataclass(frozen=True)
class Audit:
    """What exact arithmetic found. In `holds`, None is "not decided", or "has no meaning here"
    for the properties named in `undefined`.

    `factors` gives the largest α up to 1 for which each α-property is proven. `unenvied` counts
    the people whom nobody envies, and `largest_envy` is the most that anyone would need, in her
    own values, to end an envy. `unwanted` items are those that nobody values, wherever they are.
    `buy_backs` pairs a sold item with each person who bid more than its price, and could pay that.
    """

    standings: tuple[Standing, ...]
    unallocated: tuple[Name, ...]
    holds: dict[str, bool | None]
    factors: dict[str, Fraction]
    witnesses: dict[str, Witness]
    unenvied: int
    leftovers_envied: bool | None
    unwanted: tuple[Name, ...] = ()
    sold: tuple[Name, ...] = ()
    terms: Terms = NO_TERMS
    largest_envy: Fraction = Fraction(0)
    buy_backs: tuple[tuple[Name, Name], ...] = ()
    undefined: tuple[str, ...] = ()

    @property
    def mms_ratio(self) -> Fraction | None:
        """The least part of a maximin share that is proven; None where there are no shares."""
        return self.factors.get("mms")

    def to_dict(self) -> dict[str, Any]:
        with_terms = bool(self.terms)
        result = {
            "format": 1,
            "agents": [person.to_dict(with_terms) for person in self.standings],
            "unallocated": list(self.unallocated),
            "unwanted": list(self.unwanted),
            "holds": dict(self.holds),
            "mms_ratio": _text(self.mms_ratio),
            "factors": {name: exact_text(factor) for name, factor in self.factors.items()},
            "witnesses": {name: witness.to_dict() for name, witness in self.witnesses.items()},
        }
        if with_terms:
            result["terms"] = self.terms.to_dict()
            if self.terms.has_money:
                envy = None if "envy_free" in self.undefined else self.largest_envy
                result |= {"sold": list(self.sold), "largest_envy": _text(envy)}
            if self.terms.has_bids:
                result["buy_backs"] = [{"item": g, "person": i} for g, i in self.buy_backs]
            if self.undefined:
                result["undefined"] = list(self.undefined)
        return result


def _text(number: Fraction | None) -> str | None:
    return None if number is None else exact_text(number)
