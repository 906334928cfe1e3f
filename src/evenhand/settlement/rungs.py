"""The rungs that the ladders with money are made of.

A rung measures a settlement's `height`, and turns "as high" and "higher" into a `Goal` for the
exhaustive search. A settlement's *cost* is its largest envy, with the loss by sales if that counts.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from evenhand.settlement.estate import Floor
from evenhand.settlement.payments import Settlement

# A search for a lower cost starts afresh once the cost has fallen by this power of 2.
_BITS_BETWEEN_RESTARTS = 3


@dataclass(frozen=True)
class Goal:
    """Within a floor and a cost: a lower cost if `lowering`, and else a higher total."""

    floor: Floor
    counts_loss: bool
    cost: Fraction
    lowering: bool = False
    no_buy_back: bool = False

    def cost_of(self, settlement: Settlement) -> Fraction:
        return settlement.envy + settlement.holdings.loss if self.counts_loss else settlement.envy

    def is_met_by(self, settlement: Settlement) -> bool:
        return (
            self.cost_of(settlement) <= self.cost
            and settlement.floor.nobody_loses >= self.floor.nobody_loses
            and not (self.no_buy_back and settlement.buy_backs)
        )


class MoneyRung(ABC):
    """`goal` is what the rungs above ask for. `name` is a key of a result's ladder, if any."""

    # Whether it is met or not, so that a proof of its height may be a proof that it is impossible.
    yes_or_no = False

    def __init__(self, name: str = "") -> None:
        self.name = name

    @abstractmethod
    def height(self, goal: Goal, settlement: Settlement) -> Any: ...

    @abstractmethod
    def as_high(self, goal: Goal, settlement: Settlement) -> Goal: ...

    @abstractmethod
    def higher(self, goal: Goal, settlement: Settlement) -> Goal | None:
        """None if nothing can be higher."""


class _Demand(MoneyRung):
    yes_or_no = True

    @abstractmethod
    def demanded(self, goal: Goal) -> Goal: ...

    def height(self, goal: Goal, settlement: Settlement) -> bool:
        return self.demanded(goal).is_met_by(settlement)

    def as_high(self, goal: Goal, settlement: Settlement) -> Goal:
        return self.demanded(goal) if self.height(goal, settlement) else goal

    def higher(self, goal: Goal, settlement: Settlement) -> Goal | None:
        return None if self.height(goal, settlement) else self.demanded(goal)


class NobodyLoses(_Demand):
    def demanded(self, goal: Goal) -> Goal:
        return replace(goal, floor=goal.floor._replace(nobody_loses=True))


class NoBuyBack(_Demand):
    """The linear program knows nothing of this. Only the judge tells."""

    def demanded(self, goal: Goal) -> Goal:
        return replace(goal, no_buy_back=True)


class NoCost(_Demand):
    """Its search looks for the highest total at once, and so serves the last rung too."""

    def demanded(self, goal: Goal) -> Goal:
        return replace(goal, cost=Fraction(0), lowering=False)


class LeastCost(MoneyRung):
    def height(self, goal: Goal, settlement: Settlement) -> Fraction:
        return -goal.cost_of(settlement)

    def as_high(self, goal: Goal, settlement: Settlement) -> Goal:
        return replace(goal, cost=goal.cost_of(settlement), lowering=False)

    def higher(self, goal: Goal, settlement: Settlement) -> Goal | None:
        if not (cost := goal.cost_of(settlement)):
            return None
        restarts = -(-int(cost).bit_length() // _BITS_BETWEEN_RESTARTS)
        return replace(goal, cost=Fraction(1 << restarts * _BITS_BETWEEN_RESTARTS))


class HighestTotal(MoneyRung):
    """Of worth and sales, and then the fewest sales. It is the last rung."""

    def height(self, goal: Goal, settlement: Settlement) -> tuple[int, int]:
        return settlement.holdings.total, -len(settlement.holdings.sold)

    def as_high(self, goal: Goal, settlement: Settlement) -> Goal:
        return goal

    def higher(self, goal: Goal, settlement: Settlement) -> Goal:
        return goal


class Step(NamedTuple):
    """Where a settlement is on one rung."""

    rung: MoneyRung
    height: Any
    higher: Goal | None


class MoneyLadder(NamedTuple):
    """Of the settlements that meet the `ground`, it prefers the first rung, then the second."""

    ground: Goal
    rungs: list[MoneyRung]

    def steps(self, settlement: Settlement) -> list[Step]:
        goal, steps = self.ground, []
        for rung in self.rungs:
            steps.append(Step(rung, rung.height(goal, settlement), rung.higher(goal, settlement)))
            goal = rung.as_high(goal, settlement)
        return steps

    def has(self, kind: type[MoneyRung]) -> bool:
        return any(isinstance(rung, kind) for rung in self.rungs)

    def without(self, kind: type[MoneyRung]) -> MoneyLadder:
        return self._replace(rungs=[rung for rung in self.rungs if not isinstance(rung, kind)])
