"""The rungs that the ladders with money are made of.

A rung measures a settlement's `height`, and turns "as high" and "higher" into a `Goal` for the
exhaustive search. A settlement's *cost* is its largest envy, with the loss by sales if that counts.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from fractions import Fraction
from typing import Any, NamedTuple

from evenhand.settlement.estate import Floor
from evenhand.settlement.payments import Settlement

# A search for a lower cost starts afresh once the cost has fallen by this power of 2.
_BITS_BETWEEN_RESTARTS = 3
_NOTHING = Fraction(0)


class Goal(NamedTuple):
    """Within a floor and a cost: a lower cost if `lowering`, and else a higher total."""

    floor: Floor
    counts_loss: bool
    cost: Fraction
    lowering: bool = False
    no_buy_back: bool = False

    def cost_of(self, settlement: Settlement) -> Fraction:
        return settlement.envy_and_loss if self.counts_loss else settlement.envy

    def is_met_by(self, settlement: Settlement) -> bool:
        return (
            self.cost_of(settlement) <= self.cost
            and settlement.floor.nobody_loses >= self.floor.nobody_loses
            and not (self.no_buy_back and settlement.buy_backs)
        )


class Footing(NamedTuple):
    """Where a settlement is on one rung. `higher` is None if nothing can be."""

    rung: MoneyRung
    height: Any
    as_high: Goal
    higher: Goal | None


class MoneyRung(ABC):
    """`goal` is what the rungs above ask for. `name` is a key of a result's ladder, if any."""

    # Whether it is met or not, so that a proof of its height may be a proof that it is impossible.
    yes_or_no = False

    def __init__(self, name: str = "") -> None:
        self.name = name

    @abstractmethod
    def footing(self, goal: Goal, settlement: Settlement) -> Footing: ...


class _Demand(MoneyRung):
    yes_or_no = True

    @abstractmethod
    def demanded(self, goal: Goal) -> Goal: ...

    def footing(self, goal: Goal, settlement: Settlement) -> Footing:
        demanded = self.demanded(goal)
        if demanded.is_met_by(settlement):
            return Footing(self, True, demanded, None)
        return Footing(self, False, goal, demanded)


class NobodyLoses(_Demand):
    def demanded(self, goal: Goal) -> Goal:
        return goal._replace(floor=goal.floor._replace(nobody_loses=True))


class NoBuyBack(_Demand):
    """The linear program knows nothing of this. Only the judge tells."""

    def demanded(self, goal: Goal) -> Goal:
        return goal._replace(no_buy_back=True)


class NoCost(_Demand):
    """Its search looks for the highest total at once, and so serves the last rung too."""

    def demanded(self, goal: Goal) -> Goal:
        return goal._replace(cost=_NOTHING, lowering=False)


class LeastCost(MoneyRung):
    def footing(self, goal: Goal, settlement: Settlement) -> Footing:
        if not (cost := goal.cost_of(settlement)):
            return Footing(self, 0, goal._replace(cost=cost, lowering=False), None)
        restarts = -(-int(cost).bit_length() // _BITS_BETWEEN_RESTARTS)
        higher = goal._replace(cost=Fraction(1 << restarts * _BITS_BETWEEN_RESTARTS))
        return Footing(self, -cost, goal._replace(cost=cost, lowering=False), higher)


class HighestTotal(MoneyRung):
    """Of worth and sales, and then the fewest sales. It is the last rung."""

    def footing(self, goal: Goal, settlement: Settlement) -> Footing:
        holdings = settlement.holdings
        return Footing(self, (holdings.total, -len(holdings.sold)), goal, goal)


class MoneyLadder(NamedTuple):
    """Of the settlements that meet the `ground`, it prefers the first rung, then the second."""

    ground: Goal
    rungs: list[MoneyRung]

    @property
    def names(self) -> list[str]:
        return [rung.name for rung in self.rungs if rung.name]

    def footings(self, settlement: Settlement) -> list[Footing]:
        goal, footings = self.ground, []
        for rung in self.rungs:
            footings.append(rung.footing(goal, settlement))
            goal = footings[-1].as_high
        return footings

    def has(self, kind: type[MoneyRung]) -> bool:
        return any(isinstance(rung, kind) for rung in self.rungs)

    def without(self, kind: type[MoneyRung]) -> MoneyLadder:
        return self._replace(rungs=[rung for rung in self.rungs if not isinstance(rung, kind)])
