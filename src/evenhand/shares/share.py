"""One person's maximin share, in her own names and units."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from evenhand.budget import Budget
from evenhand.errors import InputError, LimitError, quoted
from evenhand.instance import Instance, Name, as_instance
from evenhand.instance.limits import MAX_PARTS
from evenhand.instance.numbers import Number, as_fraction, as_seconds, as_whole_number
from evenhand.shares.bounds import Bounds
from evenhand.shares.costs import CostBounds
from evenhand.shares.interval import ShareBounds


@dataclass(frozen=True)
class Share:
    """The share lies between `lower` and `upper`.

    The poorest part is worth `lower`. With chores, the dearest part costs `upper`.
    """

    lower: Fraction
    upper: Fraction
    partition: list[list[Name]]


def check_parts(parts: object) -> int:
    count = as_whole_number(parts, "the number of parts")
    if count < 1:
        raise InputError(f"the number of parts is {quoted(count)}; it must be at least 1")
    if count > MAX_PARTS:
        raise LimitError(f"the number of parts is {quoted(count)}; the limit is {MAX_PARTS:,}")
    return count


def named_share(instance: Instance, person: int, bounds: Bounds) -> Share:
    unit = instance.units[person]
    partition: list[list[Name]] = [[] for _ in range(bounds.parts)]
    for item, part in zip(instance.items, bounds.part_of().tolist(), strict=True):
        partition[part].append(item)
    return Share(bounds.lower * unit, bounds.upper * unit, partition)


def maximin_share(
    values: Any,
    parts: int,
    *,
    epsilon: Number = 0,
    time_limit: Number | None = None,
    chores: bool = False,
) -> Share:
    """The most that the poorest of `parts` bundles can be worth.

    With `chores` the values are costs, and it is the least that the dearest bundle can cost.

    `values` is a list, an array, a pandas series or `{item: value}`. The search goes on until
    `lower >= (1 - epsilon) * upper`. At `time_limit` (in seconds), or on Ctrl-C, it returns the
    interval proven so far.

    >>> maximin_share([5, 4, 4], 2).lower, maximin_share([5, 4, 4], 2, chores=True).upper
    (Fraction(5, 1), Fraction(8, 1))
    """
    budget = Budget(seconds=as_seconds(time_limit))
    slack = as_fraction(epsilon, "epsilon", below=Fraction(1))
    if hasattr(values, "iloc") and values.ndim == 1:
        instance = as_instance(values.to_frame(0).T)
    else:
        instance = as_instance([values])
    with budget.catching_interrupt():
        bounds = (CostBounds if chores else ShareBounds)(instance.scaled[0], check_parts(parts))
        bounds.tighten(budget, slack)
    return named_share(instance, 0, bounds)
