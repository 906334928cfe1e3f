"""What is found about one property."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from evenhand.audit.findings import Witness
from evenhand.instance import Name

NOTHING, FULL = Fraction(0), Fraction(1)


class Verdict(NamedTuple):
    """`holds` is None if undecided. A failure has a `witness`; some properties have a `factor`."""

    holds: bool | None
    witness: Witness | None = None
    factor: Fraction | None = None


HOLDS, HOLDS_IN_FULL, UNDECIDED = Verdict(True), Verdict(True, factor=FULL), Verdict(None)


def least_ratio(values: Sequence[int], targets: Sequence[int]) -> tuple[Fraction, int | None]:
    """The least value / target and where it is, or 1 and None if every target is met.

    Only a debt makes a value negative, and its ratio is 0.
    """
    top, bottom, where = 1, 1, None
    for position, (value, target) in enumerate(zip(values, targets, strict=True)):
        if value < target:
            if value <= 0:
                return NOTHING, position
            if value * bottom < top * target:
                top, bottom, where = value, target, position
    return (FULL if where is None else Fraction(top, bottom)), where


def all_reach(people: Sequence[Name], values: Sequence[int], targets: Sequence[int]) -> Verdict:
    """Whether each person's value is at least her target. The witness is furthest from it."""
    factor, short = least_ratio(values, targets)
    return HOLDS_IN_FULL if short is None else Verdict(False, Witness(people[short]), factor)


def between(at_worst: Verdict, at_best: Verdict) -> Verdict:
    """From the verdicts at the two ends of what is known. The factor is the one that is proven."""
    if at_worst.holds:
        return at_worst
    return Verdict(None if at_best.holds else False, at_best.witness, at_worst.factor)
