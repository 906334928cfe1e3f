"""A problem as the search kernels see it."""

import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from evenhand.algorithms.allocation import Bundles
from evenhand.instance import Problem, Scaled
from evenhand.kernels.graphs import maximum_matching
from evenhand.kernels.logarithm import ln
from evenhand.kernels.starts import dearest_first

# For each item of the search, in its order, the position of the person who has it.
Owners = NDArray[np.intc]
Doubles = NDArray[np.float64]


class Rounded:
    """`values[k, i]` is item `order[k]` to person `i`, dearest items first.

    A row too long for doubles to add exactly loses its last `shifts[i]` bits, rounded up. Unless
    the search `may_waste`, an item goes only to someone who values it, which also keeps every bar;
    and items that nobody values are left out.
    """

    def __init__(self, problem: Problem, *, may_waste: bool = False) -> None:
        self.problem, self.goods, self.may_waste = problem, problem.goods, may_waste
        coarse = self.goods.coarse
        self.shifts = coarse.shifts
        by_person = coarse.values.astype(np.float64, order="C")
        self.order, self.wanted = dearest_first(by_person)
        if problem.set_aside or not may_waste:
            del self.order[self.wanted :]
        self.people, self.items = len(self.shifts), len(self.order)
        self.totals = self.rounded(self.goods.totals)
        self.interested = self.people - self.totals.count(0)
        # Dividing by a power of two keeps small claims exact, with a mean from 1 to 2.
        step = 1 << (sum(problem.claims) // self.people).bit_length() - 1
        self.claims = [claim / step for claim in problem.claims]

    @property
    def size(self) -> int:
        """How many values a search has to go through."""
        return self.people * self.items

    def rounded(self, amounts: Iterable[int]) -> list[int]:
        """One amount a person, on the scale of `values`: whoever reaches it reaches this too."""
        return [-(-amount >> shift) for amount, shift in zip(amounts, self.shifts, strict=True)]

    def bundles(self, owners: Owners) -> Bundles:
        bundles: Bundles = [[] for _ in range(self.people)]
        for item, owner in sorted(zip(self.order, owners.tolist(), strict=True)):
            bundles[owner].append(item)
        return bundles

    def owners(self, bundles: Bundles) -> Owners:
        owners = np.zeros(len(self.goods.items), dtype=np.intc)
        for person, bundle in enumerate(bundles):
            owners[bundle] = person
        return owners[self.order]

    @cached_property
    def whole(self) -> NDArray[np.int64]:
        """`values` as integers, by person and then item."""
        return self.goods.coarse.values.take(self.order, axis=1)

    @cached_property
    def values(self) -> Doubles:
        return self.whole.T.astype(np.float64, order="C")

    @cached_property
    def exact(self) -> Scaled:
        """The true scaled values as Python's integers, by person and then item."""
        return self.goods.scaled.take(self.order, axis=1).astype(object, copy=False)

    @cached_property
    def has_zeros(self) -> bool:
        return int(np.count_nonzero(self.whole)) < self.whole.size

    @cached_property
    def most_served(self) -> int:
        """How many people can have something of value at once."""
        if not self.has_zeros:
            return min(self.people, self.items)
        return self.people - maximum_matching((self.whole > 0).view(np.uint8)).count(-1)

    @cached_property
    def kinds(self) -> tuple[NDArray[np.intc], NDArray[np.intc]]:
        """A number for each person and each item. Those that share one are interchangeable."""
        true = self.exact if any(self.shifts) else self.whole
        units = [unit.as_integer_ratio() for unit in self.goods.units]
        people = zip(map(tuple, true.tolist()), units, self.problem.claims, strict=True)
        return numbered(people), numbered(map(tuple, true.T.tolist()))

    @cached_property
    def takers(self) -> NDArray[np.intc]:
        """For each item, how many may have it and then who; or no rows, if anyone may."""
        if self.may_waste or not self.has_zeros:
            return np.zeros((0, 1), dtype=np.intc)
        return takers_of(self.values > 0)

    @cached_property
    def units(self) -> list[Fraction]:
        """What one step of each person's `values` is truly worth."""
        return [unit * 2**s for unit, s in zip(self.goods.units, self.shifts, strict=True)]

    @cached_property
    def nothing(self) -> Doubles:
        """What having nothing counts as in a product: one tiny true value, on each one's scale."""
        if self.most_served == self.interested:
            return np.full(self.people, 2.0**-10)
        smallest = min(self.units)
        return np.array([max(float(smallest / unit), 1e-30) / 1024 for unit in self.units])

    @cached_property
    def log_units(self) -> list[float]:
        """The natural logarithm of each unit, however large or small."""
        exponents = [u.numerator.bit_length() - u.denominator.bit_length() for u in self.units]
        pairs = zip(self.units, exponents, strict=True)
        return [ln(unit / Fraction(2) ** power) + power * ln(2) for unit, power in pairs]


def takers_of(allowed: NDArray[np.bool_], dislike: Doubles | None = None) -> NDArray[np.intc]:
    """From a mask by item and person: how many may have each item, and then who, keenest first."""
    takers = np.empty((len(allowed), allowed.shape[1] + 1), dtype=np.intc)
    takers[:, 0] = np.count_nonzero(allowed, axis=1)
    keys = ~allowed if dislike is None else np.where(allowed, dislike, np.inf)
    takers[:, 1:] = np.argsort(keys, axis=1, kind="stable")
    return takers


def numbered(keys: Iterable[Hashable]) -> NDArray[np.intc]:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.intc)


def logarithms(numbers: Doubles) -> Doubles:
    """To about 11 digits, and the same on every machine, which a C library's are not."""
    fractions, exponents = np.frexp(numbers)
    z = (fractions - math.sqrt(0.5)) / (fractions + math.sqrt(0.5))
    series = np.zeros_like(z)
    for power in (11, 9, 7, 5, 3, 1):
        series = series * z * z + 1 / power
    natural: Doubles = (exponents - 0.5) * ln(2) + 2 * z * series
    return natural
