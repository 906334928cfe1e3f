"""Compare Nash welfare exactly: the product of the values above 0, each raised to its claim."""

import math
from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction

from evenhand.instance import Problem
from evenhand.search.rounded import Rounded

# A base and its exponent, which may be negative.
Power = tuple[int, int]

_MOST_BITS_TO_MULTIPLY = 100_000
# Above this, a step of 1 in a product is lost in the margin of a bound.
_BITS_OF_A_USEFUL_GRAIN = 48


def has_more_welfare(problem: Problem, own: Sequence[int], other: Sequence[int]) -> bool:
    """Each sequence has everyone's scaled value in one allocation."""
    powers: list[Power] = []
    for mine, theirs, claim, unit in zip(
        own, other, problem.claims, problem.goods.units, strict=True
    ):
        if mine and theirs:
            if mine != theirs:
                powers += (mine, claim), (theirs, -claim)
        elif mine or theirs:
            sign = 1 if mine else -1
            powers += (
                ((mine + theirs) * unit.numerator, sign * claim),
                (unit.denominator, -sign * claim),
            )
    return exceeds_one(powers)


def grain(table: Rounded, own: Sequence[int], units_count: bool) -> float:
    """The least step up in log welfare, for products of whole numbers differ by 1 or more.

    It lets a search skip ties. Units count where different people may be served.
    """
    claims = table.problem.claims
    if units_count:
        scale = math.lcm(*(unit.denominator for unit in table.goods.units))
        if scale > 1 and not table.problem.equal_claims:
            return 0.0
        own = [int(v * u * scale) for v, u in zip(own, table.goods.units, strict=True)]
    if sum(map(int.__mul__, map(int.bit_length, own), claims)) > _BITS_OF_A_USEFUL_GRAIN:
        return 0.0
    product = math.prod(value**claim for value, claim in zip(own, claims, strict=True) if value)
    # ln(1 + 1/p) is more than 1/(p + 1), and the table's claims are scaled down.
    return float(table.claims[0] / claims[0] / (product + 1))


def exceeds_one(powers: list[Power]) -> bool:
    """Whether the product is above 1. A claim such as 0.3333333333333333 is a huge exponent."""
    bits = sum([base.bit_length() * (abs(exponent) - 1) for base, exponent in powers])
    if bits <= _MOST_BITS_TO_MULTIPLY:
        above = math.prod([base**exponent for base, exponent in powers if exponent > 0])
        return bool(
            above > math.prod([base**-exponent for base, exponent in powers if exponent < 0])
        )
    digits = 40
    while (sign := _sign_of_logarithm(powers, digits)) is None:
        # Without common divisors, the product is 1 only if no power is left.
        if not (powers := _made_coprime(powers)):
            return False
        digits *= 2
    return sign


def _sign_of_logarithm(powers: list[Power], digits: int) -> bool | None:
    """Python rounds a decimal logarithm correctly, so each is right to its last digit."""
    with localcontext(prec=digits):
        terms = [Fraction(Decimal(base).ln()) * exponent for base, exponent in powers]
    total = sum(terms)
    return total > 0 if abs(total) * 10 ** (digits - 1) > sum(map(abs, terms)) else None


def _made_coprime(powers: list[Power]) -> list[Power]:
    """The same product, from bases above 1 that have no divisor in common."""
    coprime: dict[int, int] = {}
    waiting = list(powers)
    while waiting:
        base, exponent = waiting.pop()
        if base == 1 or not exponent:
            continue
        other = next((known for known in coprime if math.gcd(known, base) > 1), None)
        if other is None:
            coprime[base] = exponent
        else:
            common, its = math.gcd(other, base), coprime.pop(other)
            waiting += (base // common, exponent), (other // common, its), (common, exponent + its)
    return list(coprime.items())
