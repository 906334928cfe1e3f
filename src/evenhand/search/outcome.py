"""What a method hands back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from evenhand.budget import Stop

Reach = Literal["reached", "impossible", "not_found"]


@dataclass(frozen=True)
class Outcome:
    """Bundles by position among the goods, and what a search proved beyond the audit's reach.

    A rung of `ladder` is "impossible" only with a proof, among the allocations that keep the floor
    and stand as high as this one on the rungs above. `audited_as` names the property of the audit
    that must agree with a rung. `unproven` names the properties, of the promise or of a rung, that
    bounded work left open, so that the audit may find either way.
    """

    bundles: list[list[int]]
    optimal: bool = False
    ladder: dict[str, Reach] = field(default_factory=dict)
    stopped_by: Stop | None = None
    sold: Sequence[int] = ()
    money: Sequence[Fraction] | None = None
    audited_as: Mapping[str, str] = field(default_factory=lambda: {"envy_free": "envy_free"})
    unproven: Sequence[str] = ()
