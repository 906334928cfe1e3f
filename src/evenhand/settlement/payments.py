"""Payments that leave no envy, and the envy that others leave."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from operator import mul

import numpy as np

from evenhand.settlement.estate import Floor, Holdings, Whole, whole_type
from evenhand.settlement.paths import fill, longest_paths, weighted


class Envies:
    """Each envy under given fortunes, times the envier's rate and `scale`. It may be below 0."""

    def __init__(self, holdings: Holdings, fortunes: list[Fraction]) -> None:
        self._holdings, estate = holdings, holdings.estate
        self.scale = math.lcm(*{each.denominator for each in fortunes})
        whole = [each.numerator * (self.scale // each.denominator) for each in fortunes]
        largest = 2 * max(map(abs, whole)) + self.scale * estate.size * max(estate.rates)
        self._fortunes: Whole = np.array(whole, whole_type(largest))

    def of(self, holder: int) -> Whole:
        """Everyone's envy of this person."""
        leads = self._holdings.leads(holder).astype(self._fortunes.dtype) * self.scale
        envies: Whole = leads + self._fortunes[holder] - self._fortunes
        return envies


@dataclass(frozen=True)
class Settlement:
    """Its payments keep the `floor`. `envy` is the largest, in the estate's unit."""

    holdings: Holdings
    floor: Floor
    fortunes: list[Fraction]
    envy: Fraction

    @classmethod
    def of(cls, holdings: Holdings, floor: Floor, fortunes: list[Fraction]) -> Settlement:
        estate = holdings.estate
        envies = Envies(holdings, fortunes)
        largest = reduce(np.maximum, map(envies.of, range(estate.people))).tolist()
        # Dividing by her rate is multiplying by her claim, over the claims' common multiple.
        envy = Fraction(max(map(mul, largest, estate.claims)), estate.multiple * envies.scale)
        return cls(holdings, floor, fortunes, envy)

    @cached_property
    def envy_and_loss(self) -> Fraction:
        return self.envy + self.holdings.loss

    @property
    def means(self) -> Whole:
        """The most that each could spend: her money and her limit, rounded down."""
        estate = self.holdings.estate
        amounts = zip(
            self.fortunes, estate.rates, self.holdings.own, estate.least_purses, strict=True
        )
        means = [min(each // rate - own - least, estate.size) for each, rate, own, least in amounts]
        return np.array(means, estate.worth.dtype)

    @cached_property
    def buy_backs(self) -> list[int]:
        """The sold items that someone values above the price, and has the means to buy."""
        estate, sold = self.holdings.estate, self.holdings.sold
        if not self.holdings.loss:
            return []
        prices = estate.prices[sold]
        keen = (estate.worth[:, sold] > prices) & (self.means[:, None] >= prices)
        return [int(item) for item in sold[keen.any(axis=0)]]


def without_envy(holdings: Holdings, floor: Floor) -> Settlement | None:
    """The least purse for each unit of claim is as high as can be. None if envy must remain."""
    estate = holdings.estate
    least = longest_paths(holdings.fortunes(holdings.least_purses(floor)), holdings.leads)
    if least.cycle or weighted(estate.claims, least.lengths) > holdings.weighted_sum:
        return None
    leads = longest_paths(empty_purses(holdings), holdings.leads).lengths
    fortunes = fill(estate.claims, holdings.weighted_sum, least.lengths, leads)
    return Settlement(holdings, floor, fortunes, Fraction(0))


def empty_purses(holdings: Holdings) -> Whole:
    return holdings.fortunes([0] * holdings.estate.people)
