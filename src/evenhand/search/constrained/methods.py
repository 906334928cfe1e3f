"""The three methods that honour constraints."""

from evenhand.algorithms.allocation import Trace
from evenhand.algorithms.constrained_picking import constrained_picking, swap_for_leftovers
from evenhand.budget import Budget
from evenhand.instance import Problem
from evenhand.search.outcome import Outcome

_WORK_FOR_THE_FLOOR = 200_000_000


def round_robin(problem: Problem, *, trace: Trace = None) -> Outcome:
    seating = constrained_picking(problem, trace=trace)
    proven = swap_for_leftovers(seating, Budget(_WORK_FOR_THE_FLOOR), trace=trace)
    return Outcome(seating.bundles, unproven=() if proven else ("no_waste",))


def best(problem: Problem, budget: Budget, *, trace: Trace = None) -> Outcome:
    return round_robin(problem, trace=trace)


def nash(problem: Problem, budget: Budget, *, trace: Trace = None) -> Outcome:
    return round_robin(problem, trace=trace)
