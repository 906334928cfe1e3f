"""One person's maximin share, in her own names and units."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from evenhand.budget import Budget
from evenhand.instance import Instance, Name, as_instance
from evenhand.instance.numbers import Number, as_fraction, as_seconds, as_whole_number
from evenhand.shares.interval import ShareBounds


@dataclass(frozen=True)
class Share:
    """The share lies between `lower` and `upper`. The poorest part is worth `lower`."""

    lower: Fraction
    upper: Fraction
    partition: list[list[Name]]


def named_share(instance: Instance, person: int, bounds: ShareBounds) -> Share:
    unit = instance.units[person]
    partition = [[instance.items[g] for g in sorted(part)] for part in bounds.partition()]
    return Share(bounds.lower * unit, bounds.upper * unit, partition)


def maximin_share(
    values: Mapping[Any, Number] | Any,
    parts: int,
    *,
    epsilon: Number = 0,
    time_limit: Number | None = None,
) -> Share:
    """The most that the poorest of `parts` bundles can be worth."""
    budget = Budget(seconds=as_seconds(time_limit))
    slack = as_fraction(epsilon, "epsilon", below=Fraction(1))
    instance = as_instance([values])
    with budget.catching_interrupt():
        bounds = ShareBounds(instance.weights[0], as_whole_number(parts, "parts"))
        bounds.tighten(budget, slack)
    return named_share(instance, 0, bounds)
