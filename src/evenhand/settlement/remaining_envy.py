"""Payments for an allocation in which envy remains: the largest as low as can be, then the next.

A bound on each envy is a constraint on two fortunes, so longest paths say whether a set of bounds
can be met. Where it cannot they say why, as a sum of bounds that is too small, and that tells
Newton's method how far the bounds must rise.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.settlement.estate import Estate, Floor, Holdings, Whole, whole_type
from evenhand.settlement.paths import Edge, Paths, fill, longest_paths, weighted
from evenhand.settlement.payments import Settlement, empty_purses

Mask = NDArray[np.bool_]

_MOST_PEOPLE_TO_TRY_EACH_CHOICE = 8
_WORK_OF_A_CALL = 10_000
_WORK_OF_A_STEP = 200
_WORK_OF_A_LONG_NUMBER = 30


class _OutOfWorkError(Exception):
    pass


def largest_denominator(estate: Estate) -> int:
    """No allocation's least largest envy has a larger denominator than this."""
    return sum(estate.claims) * sum(estate.rates)


def just_below(envy: Fraction, estate: Estate) -> Fraction:
    """No allocation's least largest envy lies strictly between this and `envy`."""
    return envy - Fraction(1, envy.denominator * largest_denominator(estate))


class _Bounds(NamedTuple):
    """Envy times the envier's rate is at most `caps`, and where `open` at most a common bound too.

    The `unpaid` have no money above 0. All amounts are multiplied by `scale`.
    """

    caps: Whole
    open: Mask
    unpaid: Mask
    scale: int = 1


class _Range(NamedTuple):
    """The least and the greatest fortunes within some bounds, times `scale`."""

    scale: int
    weights: Whole
    least: Whole
    most: Whole | None


class _Obstacle(NamedTuple):
    """Bounds fall short by `lack` until the common one rises, which helps at the rate `slope`.

    Once they are just enough, the fortunes of the people in `fixed` can only move together.
    `most` is given if the obstacle is that there is more money than may be handed out.
    """

    lack: Fraction
    slope: int
    fixed: list[int]
    most: Whole | None = None


class Payments:
    """The ways to pay for one allocation that keep the floor."""

    def __init__(
        self,
        holdings: Holdings,
        floor: Floor,
        spend: Callable[[int], bool],
        least_purses: list[int] | None = None,
    ) -> None:
        self._holdings, self._floor, self._spend = holdings, floor, spend
        self._estate = estate = holdings.estate
        # Once the work has run out, better payments may have been missed.
        self.cut_short = False
        self._leads = np.stack([holdings.leads(j) for j in range(estate.people)], 1).astype(object)
        self._others = ~np.eye(estate.people, dtype=np.bool_)
        self._rates = np.array(estate.rates, object)[:, None]
        self._lowest = holdings.fortunes(least_purses or holdings.least_purses(floor)).astype(
            object
        )
        self._unpaid = holdings.fortunes(estate.advances).astype(object)
        self._empty = empty_purses(holdings).astype(object)
        # Beyond any fortune, and any envy times a rate.
        self._far = 4 * (estate.size + sum(map(abs, estate.least_purses))) * max(estate.rates)
        self._caps: Whole = np.full(self._leads.shape, self._far, object)
        if floor.within_an_item:
            self._caps = holdings.tops.astype(object) * np.maximum(self._rates, self._rates.T)

    def least_envy(self, at_most: Fraction) -> Settlement | None:
        """Payments with the least largest envy, if that is `at_most` or less."""
        found = None
        with suppress(_OutOfWorkError):
            for envy, _, within in self._descend(at_most):
                found = Settlement(self._holdings, self._floor, self._fortunes(within), envy)
        return found

    def lower_each_envy(self, settlement: Settlement) -> Settlement:
        """With the largest envy as low as can be, and then the next, as far as the work lasts."""
        with suppress(_OutOfWorkError):
            for step in self._descend(settlement.envy):
                envy, bounds, within = step
                settlement = Settlement(self._holdings, self._floor, self._fortunes(within), envy)
            for within in self._in_turn(bounds):
                settlement = replace(settlement, fortunes=self._fortunes(within))
            if self._floor.paid_unenvied and self._estate.people <= _MOST_PEOPLE_TO_TRY_EACH_CHOICE:
                nobody = np.zeros_like(bounds.unpaid)
                fortunes = self._best_choice(settlement.fortunes, nobody, nobody)
                settlement = replace(settlement, fortunes=fortunes)
        return settlement

    def highest_purse(self, person: int, envy: Fraction) -> Fraction | None:
        """With no envy above this, for one choice of who is unpaid. None if no choice will do."""
        bounds = self._bounds_within(envy)
        if not bounds or isinstance(within := self._try(bounds, envy), _Obstacle):
            return None
        start = within.weights[:, person].copy()
        start[person] = 0
        fortune = self._filled(within, start)[person]
        return fortune / self._estate.rates[person] - self._holdings.own[person]

    def _best_choice(self, best: list[Fraction], unpaid: Mask, unenvied: Mask) -> list[Fraction]:
        """Who is unpaid can matter to the lesser envies, so branch and bound on it."""
        ranges = list(self._in_turn(self._bounds(~unenvied)._replace(unpaid=unpaid)))
        if not ranges:
            return best
        fortunes = self._fortunes(ranges[-1])
        envies, least = (self._envies(np.array(each, object)) for each in (fortunes, best))
        if sorted(envies.flat, reverse=True) >= sorted(least.flat, reverse=True):
            return best
        both = (envies > 0).any(axis=0) & (np.array(fortunes, object) > self._unpaid)
        if not both.any():
            return fortunes
        one = np.arange(len(both)) == both.argmax()
        best = self._best_choice(best, unpaid | one, unenvied)
        return self._best_choice(best, unpaid, unenvied | one)

    def _envies(self, fortunes: Whole, scale: int = 1) -> Whole:
        """Each times the envier's rate, and `scale` as the fortunes are."""
        envies: Whole = np.maximum(self._leads * scale + fortunes - fortunes[:, None], 0)
        return envies

    def _descend(self, at_most: Fraction) -> Iterator[tuple[Fraction, _Bounds, _Range]]:
        """Ever lower envies, ending with the least."""
        while at_most >= 0 and (bounds := self._bounds_within(at_most)):
            if not (lowest := self._lowest_bound(bounds)) or lowest[0] > at_most:
                return
            yield lowest[0], bounds, lowest[1]
            if not self._floor.paid_unenvied:
                return
            at_most = just_below(lowest[0], self._estate)

    def _bounds_within(self, envy: Fraction) -> _Bounds | None:
        """Where each must be unpaid or unenvied, choose so that `envy` is enough, if it is.

        The least solution shows who cannot stay unpaid. If money is then left over, whoever is
        unenvied in the greatest solution may be paid too.
        """
        everyone = np.ones(self._estate.people, dtype=np.bool_)
        if not self._floor.paid_unenvied:
            return self._bounds(~everyone)
        unpaid = everyone
        while True:
            scale, weights, _ = self._weights(self._bounds(unpaid), envy)
            least = self._paths(self._lowest * scale, weights)
            if least.cycle:
                return None
            if not (paid := unpaid & (least.lengths > self._unpaid * scale)).any():
                break
            unpaid = unpaid & ~paid
        while isinstance(found := self._try(self._bounds(unpaid), envy), _Obstacle):
            if found.most is None:
                return None
            envied = (self._envies(found.most, scale) > 0).any(axis=0)
            if not (unpaid & ~envied).any():
                return None
            unpaid = unpaid & envied
        return self._bounds(unpaid)

    def _bounds(self, unpaid: Mask) -> _Bounds:
        caps = self._caps * unpaid if self._floor.paid_unenvied else self._caps
        return _Bounds(caps, self._others, unpaid)

    def _in_turn(self, bounds: _Bounds) -> Iterator[_Range]:
        """Fix the envies that hold the common bound up, and lower the others."""
        group = np.arange(self._estate.people)
        while bounds.open.any() and (lowest := self._lowest_bound(bounds)):
            envy, within, fixed = lowest
            yield within
            if not envy:
                return
            group[np.isin(group, group[fixed])] = group[fixed[0]]
            together = group[:, None] == group
            caps = bounds.caps * (within.scale // bounds.scale)
            caps[together] = self._envies(within.least, within.scale)[together]
            bounds = _Bounds(caps, ~together, bounds.unpaid, within.scale)

    def _lowest_bound(self, bounds: _Bounds) -> tuple[Fraction, _Range, list[int]] | None:
        envy, fixed = Fraction(0), []
        while isinstance(found := self._try(bounds, envy), _Obstacle):
            if not found.slope:
                return None
            envy, fixed = envy + found.lack / found.slope, found.fixed
        return envy, found, fixed

    def _try(self, bounds: _Bounds, envy: Fraction) -> _Range | _Obstacle:
        claims, everyone = self._estate.claims, list(range(self._estate.people))
        scale, weights, moving = self._weights(bounds, envy)

        def slope(edges: list[Edge]) -> int:
            return sum(self._estate.rates[i] for i, j in edges if moving[i, j])

        def along(edges: list[Edge], lack: int) -> _Obstacle:
            return _Obstacle(Fraction(lack, scale), slope(edges), [i for e in edges for i in e])

        least = self._paths(self._lowest * scale, weights)
        if least.cycle:
            return along(least.cycle, sum(int(weights[edge]) for edge in least.cycle))
        goal = self._holdings.weighted_sum * scale
        if (lack := weighted(claims, least.lengths) - goal) > 0:
            rate = sum(claims[i] * slope(least.edges_from(i)) for i in everyone)
            return _Obstacle(Fraction(lack, scale), rate, everyone)
        if not bounds.unpaid.any():
            return _Range(scale, weights, least.lengths, None)
        ceilings = np.where(bounds.unpaid, self._unpaid, self._unpaid + self._far) * scale
        over = least.lengths - ceilings
        if over[person := int(over.argmax())] > 0:
            return along(least.edges_from(person), over[person])
        most = self._paths(-ceilings, weights.T)
        if (lack := goal + weighted(claims, most.lengths)) > 0:
            backwards = ([(i, j) for j, i in most.edges_from(k)] for k in everyone)
            rate = sum(claim * slope(edges) for claim, edges in zip(claims, backwards, strict=True))
            return _Obstacle(Fraction(lack, scale), rate, everyone, -most.lengths)
        return _Range(scale, weights, least.lengths, -most.lengths)

    def _weights(self, bounds: _Bounds, envy: Fraction) -> tuple[int, Whole, Mask]:
        """A scale, the weights at that scale, and which of them fall as `envy` rises."""
        envy = envy if bounds.scale == 1 else envy * bounds.scale
        scale = bounds.scale * envy.denominator
        dtype = whole_type(self._far * scale * (self._estate.people + 1) ** 2 + envy.numerator)
        caps: Whole = bounds.caps.astype(dtype) * envy.denominator
        allowed = np.minimum(self._rates * envy.numerator, self._far * scale).astype(dtype)
        moving = bounds.open & (allowed < caps)
        return scale, self._leads.astype(dtype) * scale - np.where(moving, allowed, caps), moving

    def _paths(self, start: Whole, weights: Whole) -> Paths:
        paths = longest_paths(start.astype(weights.dtype), lambda j: weights[:, j])
        each = _WORK_OF_A_LONG_NUMBER if weights.dtype == object else 1
        work = paths.steps * (_WORK_OF_A_STEP + each * len(start))
        if not self._spend(_WORK_OF_A_CALL + work + _WORK_OF_A_LONG_NUMBER * weights.size):
            self.cut_short = True
            raise _OutOfWorkError
        return Paths(paths.lengths.astype(object), paths.parents, paths.cycle, paths.steps)

    def _fortunes(self, within: _Range) -> list[Fraction]:
        return self._filled(within, self._empty * within.scale)

    def _filled(self, within: _Range, start: Whole) -> list[Fraction]:
        leads = self._paths(start, within.weights).lengths
        goal = self._holdings.weighted_sum * within.scale
        filled = fill(self._estate.claims, goal, within.least, leads, within.most)
        return [each / within.scale for each in filled]
