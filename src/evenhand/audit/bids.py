"""The audit of an estate whose values are money. Everyone counts in the same unit."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from evenhand.audit.envy import Envy
from evenhand.audit.findings import Witness
from evenhand.audit.goods import GoodsLedger
from evenhand.audit.ledger import common_unit, values_in
from evenhand.audit.pareto.market import Market
from evenhand.audit.terms_kept import beyond_limits
from evenhand.audit.verdicts import HOLDS, NOTHING, Verdict
from evenhand.budget import Budget
from evenhand.instance import Kind, Money, Name, Problem
from evenhand.instance.numbers import exact_text


class BidsLedger(GoodsLedger, kind=Kind.BIDS):
    @staticmethod
    def shares_for(problem: Problem) -> list[Any]:
        return []

    def _tally(self) -> None:
        problem = self.problem
        assert problem.money
        self._terms = terms = problem.money
        amounts = (terms.cash, *terms.prices, *terms.limits, *terms.advances, *self.money)
        unit = common_unit(problem.goods, amounts)
        ratios = ((0, 1) if price is None else price.as_integer_ratio() for price in terms.prices)
        scale = unit.denominator
        self._prices = prices = [top * (scale // bottom) for top, bottom in ratios]
        values = values_in(unit, problem.goods, sum(prices))
        # An item is worth its price to anyone who values it less, for she could sell it.
        worth = np.maximum(values, np.array(prices, dtype=values.dtype))
        totals = worth.sum(axis=1).tolist()
        besides = [int((x + had) / unit) for x, had in zip(self.money, terms.advances, strict=True)]
        purse = int((terms.cash + sum(terms.advances)) / unit)
        self.everything = [total + purse for total in totals]
        largest = (max(totals) + max(map(abs, besides)) + 1) * max(problem.claims) ** 2
        self._count_in((unit,) * len(totals), worth, largest)
        self._compare(besides, [amount > 0 for amount in self.money])

    def verdicts(self, shares: Sequence[Any], budget: Budget) -> dict[str, Verdict]:
        return {
            **self._verdicts_on_bundles(),
            "efm": self._no_envy("efm"),
            "nobody_loses": self._nobody_loses(),
            "paid_unenvied": self._paid_unenvied(),
            "pareto_optimal": Market(self, self._terms, self._prices).decide(budget),
        }

    def buy_backs(self) -> tuple[tuple[Name, Name], ...]:
        goods, terms, found = self.problem.goods, self._terms, []
        for item in self.sold:
            price = terms.prices[item] or NOTHING
            worth, least = self.worth[:, item].tolist(), int(price / self.units[0])
            for i, limit in enumerate(terms.limits):
                if worth[i] > least and (limit is None or self.money[i] + limit >= price):
                    found.append((goods.items[item], goods.people[i]))
        return tuple(found)

    def breaches(self) -> Iterator[str]:
        terms = self._terms
        sales = sum((terms.prices[item] or 0 for item in self.sold), NOTHING)
        received = sum(self.money, NOTHING)
        if gap := received - terms.cash - sales:
            yield (
                f"the money does not add up: people receive {exact_text(received)} in all, which "
                f"is {exact_text(abs(gap))} {'more' if gap > 0 else 'less'} than the cash "
                f"({exact_text(terms.cash)}) and the sales ({exact_text(sales)})"
            )
        yield from beyond_limits(self, terms.limits)

    def _envy_to_show(self, envies: list[Envy], worst_by_ratio: int) -> Envy:
        return max(envies, key=self._size_of)

    def _wasted_item(self) -> int:
        takers, prices = self.problem.takers, self._terms.prices
        held = ((g, i) for g, i in enumerate(self.owners.tolist()) if i >= 0)
        wasted = (g for g, i in held if not takers[i, g] and (prices[g] or takers[:, g].any()))
        return next(wasted, -1)

    def _nobody_loses(self) -> Verdict:
        least = _least_to_end_with(self._terms, self.problem.claims)
        losses = [
            due - own * self.units[0] - amount
            for due, own, amount in zip(least, self.own, self.money, strict=True)
        ]
        if (loss := max(losses)) <= 0:
            return HOLDS
        return Verdict(False, Witness(self.problem.goods.people[losses.index(loss)], amount=loss))

    def _paid_unenvied(self) -> Verdict:
        claims, envies = self.problem.claims, []
        for holder, bundle in enumerate(self.bundles):
            if self.envied[holder] and self.money[holder] > 0:
                besides = self._has[holder] - self.own[holder]
                for i, seen in enumerate(self.worth[:, bundle].sum(axis=1).tolist()):
                    sides = claims[holder] * self._has[i], claims[i] * (seen + besides)
                    envies.append((i, holder, -1, *sides))
        if not envies:
            return HOLDS
        envy, people = max(envies, key=self._size_of), self.problem.goods.people
        return Verdict(False, Witness(people[envy[0]], people[envy[1]], amount=self._size_of(envy)))


def _least_to_end_with(terms: Money, claims: Sequence[int]) -> list[Fraction]:
    """Each person's part of a sale of everything, less her advance.

    An advance is never paid back, but she may be asked to pay against what she keeps.
    """
    proceeds, level = terms.proceeds, NOTHING
    sharing = list(zip(terms.advances, claims, strict=True))
    # Whoever has already had more than her part takes no part, and the rest share again.
    while proceeds > 0:
        level = (proceeds + sum(had for had, _ in sharing)) / sum(claim for _, claim in sharing)
        below = [(had, claim) for had, claim in sharing if had <= level * claim]
        if len(below) == len(sharing):
            break
        sharing = below
    heirs = zip(claims, terms.advances, terms.kept, strict=True)
    return [max(-kept, level * claim - had) for claim, had, kept in heirs]
