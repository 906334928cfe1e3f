"""`best` for chores."""

from collections.abc import Sequence

from evenhand.algorithms.reversed_picking import reversed_picking
from evenhand.budget import Budget
from evenhand.instance import Problem
from evenhand.search.outcome import Outcome
from evenhand.shares import CostBounds


def best(problem: Problem, shares: Sequence[CostBounds], budget: Budget) -> Outcome:
    return Outcome(reversed_picking(problem))
