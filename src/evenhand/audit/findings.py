"""What an audit reports."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from evenhand.instance import Name
from evenhand.instance.numbers import exact_text

PROPERTIES = (
    "complete",
    "envy_free",
    "efx",
    "efx_positive",
    "ef1",
    "proportional",
    "mms",
    "pareto_optimal",
)


@dataclass(frozen=True)
class Transfer:
    """An item changing hands. An unallocated item has no giver."""

    item: Name
    giver: Name | None
    taker: Name


@dataclass(frozen=True)
class Witness:
    """Why a property fails. Fields that do not apply are None or empty.

    `person` is who falls short, and `envies` whom she envies even without `item`. For `complete`,
    `item` is one left over. For `pareto_optimal`, `trade` helps `person` and harms nobody.
    """

    person: Name | None = None
    envies: Name | None = None
    item: Name | None = None
    trade: tuple[Transfer, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        trade = [{"item": t.item, "from": t.giver, "to": t.taker} for t in self.trade]
        fields = {"person": self.person, "envies": self.envies, "item": self.item}
        found = {name: value for name, value in fields.items() if value is not None}
        return {**found, "trade": trade} if trade else found


@dataclass(frozen=True)
class Standing:
    """How one person fares, in her own values. `total` is her value for all the items."""

    name: Name
    items: tuple[Name, ...]
    value: Fraction
    total: Fraction
    share_lower: Fraction
    share_upper: Fraction


@dataclass(frozen=True)
class Audit:
    """What exact arithmetic found. In `holds`, None is "not decided".

    `factors` gives the largest α up to 1 for which each α-property is proven. `unenvied` counts
    the people whom nobody envies.
    """

    standings: tuple[Standing, ...]
    unallocated: tuple[Name, ...]
    holds: dict[str, bool | None]
    factors: dict[str, Fraction]
    witnesses: dict[str, Witness]
    unenvied: int
    leftovers_envied: bool

    @property
    def mms_ratio(self) -> Fraction:
        return self.factors["mms"]

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": 1,
            "agents": [
                {
                    "name": person.name,
                    "items": list(person.items),
                    "value": exact_text(person.value),
                    "share": {
                        "lower": exact_text(person.share_lower),
                        "upper": exact_text(person.share_upper),
                    },
                }
                for person in self.standings
            ],
            "unallocated": list(self.unallocated),
            "holds": dict(self.holds),
            "mms_ratio": exact_text(self.mms_ratio),
            "factors": {name: exact_text(factor) for name, factor in self.factors.items()},
            "witnesses": {name: witness.to_dict() for name, witness in self.witnesses.items()},
        }
