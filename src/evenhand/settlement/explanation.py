"""The exact figures behind the plain reasons for a settlement, whoever drew it up."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from evenhand.instance.names import Name
from evenhand.instance.problem import Problem
from evenhand.settlement.estate import Estate, Floor, Holdings, Whole
from evenhand.settlement.paths import fill, longest_paths, weighted
from evenhand.settlement.payments import Envies, without_envy

Cause = Literal["claim", "envy", "limit", "remainder", "envied", "shared"]


@dataclass(frozen=True)
class Keeping:
    """What it would take for the highest bidder to keep an item that was sold.

    With every other item where it is and everyone else within her limit, `person` could have it
    and no envy would grow if she paid in `payment`, instead of her present money; and not if she
    paid less. A `payment` below 0 is money that she would still receive. `cause` says why her
    `limit` is too low: the "debts" could not be met, or some "envy" would grow. It is None if her
    limit is high enough.
    """

    item: Name
    person: Name
    value: Fraction
    price: Fraction
    payment: Fraction
    limit: Fraction | None
    cause: Literal["debts", "envy"] | None


@dataclass(frozen=True)
class Cash:
    """Why someone's `money` differs from `by_claim`, her part of the money less her advance.

    The `cause` is "claim" if it does not differ. If she has more, it is "envy" (with less she
    would envy `other`, or envy her more), "limit" (she can pay no more) or "remainder" (neither:
    it is what others do not get). If she has less, it is "envied" (with more, `other` would envy
    her, or envy her more) or "shared" (it is her part of what others get). `mine` and `theirs` are
    what the envier's own items and the envied one's are worth to the envier.
    """

    money: Fraction
    by_claim: Fraction
    cause: Cause
    other: Name | None = None
    mine: Fraction | None = None
    theirs: Fraction | None = None


@dataclass(frozen=True)
class Remedy:
    """Payments that would end all envy, with the least excess over a limit for a unit of claim.

    `money` is what each would then receive, `further` how much more than now each would pay or
    forgo, and `limits` what those who would pass their limits would pay in. If `circle` is not
    empty, no payments would do with the items as they are: each of these people prefers the next
    one's items by too much, and the last the first one's. Then the items in `moves` must first go
    to their highest bidders.
    """

    money: dict[Name, Fraction]
    further: dict[Name, Fraction]
    limits: dict[Name, Fraction]
    circle: tuple[Name, ...]
    moves: dict[Name, Name]


def explain(
    problem: Problem,
    bundles: Mapping[Name, Collection[Name]],
    sold: Collection[Name],
    money: Mapping[Name, Fraction],
) -> Explanation:
    """For a problem with money, and a settlement whose money adds up. Bequests are passed over."""
    goods = problem.goods
    position = {item: g for g, item in enumerate(goods.items)}
    parts = [*(bundles.get(person, ()) for person in goods.people), sold]
    owner = {position[item]: i for i, part in enumerate(parts) for item in part if item in position}
    holdings = Holdings(Estate(problem, list(owner)), np.array(list(owner.values()), np.intc))
    return Explanation(holdings, [Fraction(money.get(person, 0)) for person in goods.people])


class Explanation:
    """Each part is worked out when asked for, in about the time it takes to read the values."""

    def __init__(self, holdings: Holdings, money: list[Fraction]) -> None:
        self._holdings, self._money = holdings, money
        self._estate = estate = holdings.estate
        assert estate.problem.money is not None
        self._limits = estate.problem.money.limits
        self._people = estate.problem.goods.people
        self._items = [estate.problem.goods.items[g] for g in estate.items.tolist()]
        amounts = zip(money, holdings.own, estate.advances, estate.rates, strict=True)
        fortunes = [(x / estate.unit + own + had) * rate for x, own, had, rate in amounts]
        self._envies = Envies(holdings, fortunes)

    @cached_property
    def wanted_but_sold(self) -> tuple[Name, ...]:
        """The sold items that someone values at the price or more, dearest first."""
        estate, sold = self._estate, self._holdings.sold
        wanted = sold[estate.takers[:, sold].any(axis=0)]
        return tuple(self._items[g] for g in sorted(wanted, key=lambda g: -estate.prices[g]))

    def keeping(self, item: Name) -> Keeping:
        """For one of `wanted_but_sold`."""
        estate, g, scale = self._estate, self._items.index(item), self._envies.scale
        bids = estate.worth[:, g]
        bidders = np.flatnonzero(estate.takers[:, g] & (bids == bids.max())).tolist()
        room = [x / estate.unit + had for x, had in zip(self._money, estate.advances, strict=True)]
        person = max(bidders, key=lambda i: room[i] - estate.least_purses[i])
        owners = self._holdings.owners.copy()
        owners[g] = person
        kept = Holdings(estate, owners)

        def weights_to(holder: int) -> Whole:
            allowed = np.maximum(self._envies.of(holder), 0)
            weights: Whole = kept.leads(holder).astype(object) * scale - allowed
            return weights

        # She could always buy it at the next highest bid, so there is a solution.
        purses = [
            min(least, each // 1) for least, each in zip(estate.least_purses, room, strict=True)
        ]
        purses[person] -= estate.size
        lowest = kept.fortunes(purses).astype(object) * scale
        least = longest_paths(lowest, weights_to).lengths
        leads = longest_paths(weights_to(person), weights_to).lengths
        filled = fill(estate.claims, kept.weighted_sum * scale, least, leads)
        payment, limit = (
            -kept.money([each / scale for each in filled])[person],
            self._limits[person],
        )
        cause: Literal["debts", "envy"] | None = None
        if limit is not None and payment > limit:
            cause = "envy" if kept.solvent(Floor()) or kept.pot >= sum(estate.advances) else "debts"
        value, price = int(bids[person]) * estate.unit, int(estate.prices[g]) * estate.unit
        return Keeping(item, self._people[person], value, price, payment, limit, cause)

    @cached_property
    def cash(self) -> dict[Name, Cash]:
        people = self._estate.people
        # Whom each envies most and who envies each most, where it is so or about to be.
        envied, largest, envier = np.full(people, -1), np.full(people, -1, object), []
        for holder in range(people):
            envies = self._envies.of(holder)
            envies[holder] = -1
            higher = envies > largest
            envied[higher], largest[higher] = holder, envies[higher]
            envier.append(int(envies.argmax()) if envies.max() >= 0 else -1)
        return {
            name: self._cash(i, int(envied[i]), envier[i]) for i, name in enumerate(self._people)
        }

    def _cash(self, person: int, envied: int, envier: int) -> Cash:
        estate, holdings, money = self._estate, self._holdings, self._money[person]
        part = estate.problem.claim_parts[person]
        by_claim = (part * holdings.pot - estate.advances[person]) * estate.unit

        def because(cause: Cause, other: int, i: int, j: int) -> Cash:
            mine, theirs = holdings.own[i] * estate.unit, holdings.seen(i, j) * estate.unit
            return Cash(money, by_claim, cause, self._people[other], mine, theirs)

        if money > by_claim:
            at_limit = self._limits[person] == -money
            if envied >= 0 and not at_limit:
                return because("envy", envied, person, envied)
            return Cash(money, by_claim, "limit" if at_limit else "remainder")
        if money < by_claim and envier >= 0:
            return because("envied", envier, envier, person)
        return Cash(money, by_claim, "shared" if money < by_claim else "claim")

    @cached_property
    def remedy(self) -> Remedy | None:
        """None if there is no envy."""
        estate, holdings, names = self._estate, self._holdings, self._people
        if not any((self._envies.of(holder) > 0).any() for holder in range(estate.people)):
            return None
        least = longest_paths(holdings.fortunes(estate.least_purses), holdings.leads)
        circle, moves = tuple(names[i] for i, _ in least.cycle), {}
        if circle:
            owners = holdings.owners.copy()
            for g in np.flatnonzero(owners != estate.buyer).tolist():
                if (
                    estate.worth[owners[g], g]
                    < estate.worth[bidder := estate.worth[:, g].argmax(), g]
                ):
                    owners[g], moves[self._items[g]] = bidder, names[bidder]
            holdings = Holdings(estate, owners)
            least = longest_paths(holdings.fortunes(estate.least_purses), holdings.leads)
        excess = weighted(estate.claims, least.lengths) - holdings.weighted_sum
        fortunes = [each - Fraction(excess, sum(estate.claims)) for each in least.lengths.tolist()]
        if excess <= 0 and (within_limits := without_envy(holdings, Floor())):
            fortunes = within_limits.fortunes
        money = holdings.money(fortunes)
        rows = list(zip(names, money, self._money, self._limits, strict=True))
        return Remedy(
            dict(zip(names, money, strict=True)),
            {name: now - then for name, then, now, _ in rows if then < now},
            {name: -x for name, x, _, limit in rows if limit is not None and -x > limit},
            circle,
            moves,
        )
