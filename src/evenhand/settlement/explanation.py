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
from evenhand.settlement.estate import Estate, Floor, Holdings
from evenhand.settlement.floors import floor_of_best, floor_of_least_envy
from evenhand.settlement.paths import longest_paths, weighted
from evenhand.settlement.payments import Envies, Settlement, without_envy
from evenhand.settlement.sales import Sales

Cause = Literal["claim", "envy", "limit", "need", "remainder", "envied", "unpaid", "shared"]


@dataclass(frozen=True)
class Cash:
    """Why someone's `money` differs from `by_claim`, her part of the money less her advance.

    The `cause` is "claim" if it does not differ. If she has more, it is "envy" (with less she
    would envy `other`, or envy her more), "need" (with less she would lose against a sale), "limit"
    (she can pay no more) or "remainder" (it is what others do not get). If she has less, it is
    "envied" (with more, `other` would envy her, or envy her more), "unpaid" (others do not pay in
    all that the split asks of them) or "shared" (it is her part of what others get). `mine` and
    `theirs` are what the envier's own items and the envied one's are worth to the envier.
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
    to their highest bidders. Those in `paying_back` would be returning some of an advance.
    """

    money: dict[Name, Fraction]
    further: dict[Name, Fraction]
    limits: dict[Name, Fraction]
    circle: tuple[Name, ...]
    moves: dict[Name, Name]
    paying_back: tuple[Name, ...]


def explain(
    problem: Problem,
    bundles: Mapping[Name, Collection[Name]],
    sold: Collection[Name],
    money: Mapping[Name, Fraction],
    broken: Collection[str] = (),
    least_envy: bool = False,
) -> Explanation:
    """For a settlement with bids whose money adds up. Bequests and kept items are passed over.

    It is weighed by the floor and ladder of `best` or of `least-envy`, but for the bounds on envy
    that it has `broken` already. Where the debts are covered, nobody may lose even if someone does.
    """
    goods = problem.goods
    position = {item: g for g, item in enumerate(goods.items)}
    parts = [*(bundles.get(person, ()) for person in goods.people), sold]
    owner = {position[item]: i for i, part in enumerate(parts) for item in part if item in position}
    estate = Estate(problem, list(owner))
    holdings = Holdings(estate, np.array(list(owner.values()), np.intc))
    floor = floor_of_least_envy(estate) if least_envy else floor_of_best(estate)
    floor = Floor(
        floor.within_an_item and "weak_ef1" not in broken,
        floor.paid_unenvied and "paid_unenvied" not in broken,
        floor.nobody_loses or not (least_envy or "nobody_loses" in broken),
    )
    amounts = [Fraction(money.get(person, 0)) for person in goods.people]
    return Explanation(holdings, floor, amounts, counts_loss=not least_envy)


class Explanation:
    """Each part is worked out when asked for."""

    def __init__(
        self, holdings: Holdings, floor: Floor, money: list[Fraction], counts_loss: bool
    ) -> None:
        self._holdings, self._floor, self._money = holdings, floor, money
        self._estate = estate = holdings.estate
        assert estate.problem.money is not None
        self._terms = estate.problem.money
        self._people = estate.problem.goods.people
        self._items = [estate.problem.goods.items[g] for g in estate.items.tolist()]
        amounts = zip(money, holdings.own, estate.advances, estate.rates, strict=True)
        fortunes = [(x / estate.unit + own + had) * rate for x, own, had, rate in amounts]
        self._envies = Envies(holdings, fortunes)
        self.sales = Sales(Settlement.of(holdings, floor, fortunes), counts_loss)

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
        cash = {
            name: self._cash(i, int(envied[i]), envier[i]) for i, name in enumerate(self._people)
        }
        over = {name: each for name, each in cash.items() if each.money > each.by_claim}
        if all(each.cause in ("need", "limit") and each.money <= 0 for each in over.values()):
            for name, each in cash.items():
                if each.cause == "shared" or (each.cause == "envied" and each.mine == each.theirs):
                    cash[name] = Cash(each.money, each.by_claim, "unpaid")
        return cash

    def _cash(self, person: int, envied: int, envier: int) -> Cash:
        estate, holdings, money = self._estate, self._holdings, self._money[person]
        part = estate.problem.claim_parts[person]
        by_claim = (part * holdings.pot - estate.advances[person]) * estate.unit

        def because(cause: Cause, other: int, i: int, j: int) -> Cash:
            mine, theirs = holdings.own[i] * estate.unit, holdings.seen(i, j) * estate.unit
            return Cash(money, by_claim, cause, self._people[other], mine, theirs)

        if money > by_claim:
            at_limit = self._terms.limits[person] == -money
            has = money / estate.unit + estate.advances[person] + holdings.own[person]
            if self._floor.nobody_loses and has == estate.needs[person]:
                return Cash(money, by_claim, "need")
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
                if estate.worth[owners[g], g] < estate.bids[g]:
                    owners[g] = estate.worth[:, g].argmax()
                    moves[self._items[g]] = names[owners[g]]
            holdings = Holdings(estate, owners)
            least = longest_paths(holdings.fortunes(estate.least_purses), holdings.leads)
        excess = weighted(estate.claims, least.lengths) - holdings.weighted_sum
        fortunes = [each - Fraction(excess, sum(estate.claims)) for each in least.lengths.tolist()]
        if excess <= 0 and (within_limits := without_envy(holdings, Floor())):
            fortunes = within_limits.fortunes
        money = holdings.money(fortunes)
        rows = list(zip(names, money, self._money, self._terms.limits, strict=True))
        ends = zip(names, money, holdings.own, self._terms.advances, self._terms.kept, strict=True)
        paying_back = tuple(
            name for name, x, own, had, kept in ends if had > kept and -x > own * estate.unit + kept
        )
        return Remedy(
            dict(zip(names, money, strict=True)),
            {name: now - then for name, then, now, _ in rows if then < now},
            {name: -x for name, x, _, limit in rows if limit is not None and -x > limit},
            circle,
            moves,
            paying_back,
        )
