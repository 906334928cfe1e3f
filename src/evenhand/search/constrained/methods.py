"""The three methods that honour constraints, and their ladders."""

from dataclasses import replace

from evenhand.algorithms.allocation import Trace
from evenhand.algorithms.constrained_picking import constrained_picking
from evenhand.budget import Budget
from evenhand.instance import Problem
from evenhand.kernels.envy_level import EF1, EFX_POSITIVE
from evenhand.search.constrained.judge import Judge
from evenhand.search.constrained.places import Places
from evenhand.search.constrained.turns import take_turns
from evenhand.search.incumbent import Incumbent
from evenhand.search.ladders import Ladder
from evenhand.search.outcome import Outcome
from evenhand.search.rungs import LittleEnvy, MostServed, NoEnvy, Sound


def round_robin(problem: Problem, *, trace: Trace = None) -> Outcome:
    """The floor alone."""
    return Outcome(constrained_picking(problem, trace=trace))


def nash(problem: Problem, budget: Budget, *, trace: Trace = None) -> Outcome:
    """The most people served, and then the most Nash welfare."""
    return _from_the_floor(Places(problem), [], budget, trace)


def best(problem: Problem, budget: Budget, *, trace: Trace = None) -> Outcome:
    """With equal claims, as little envy as can be comes before all that `nash` asks for."""
    if not problem.equal_claims:
        found = nash(problem, budget, trace=trace)
        return replace(found, ladder={"nash_welfare": "reached" if found.optimal else "not_found"})
    table = Places(problem)
    envies = [
        LittleEnvy("ef1", "ef1", EF1),
        LittleEnvy("efx", "efx_positive", EFX_POSITIVE),
        # The item that she values most is someone's, or is left over.
        NoEnvy(table.wishes.max(axis=1, initial=0).tolist()),
    ]
    return _from_the_floor(table, envies, budget, trace)


def _from_the_floor(
    table: Places, envies: list[LittleEnvy], budget: Budget, trace: Trace
) -> Outcome:
    judge = Judge(table, envy_counts=bool(envies))
    floor = judge.measure(constrained_picking(table.problem, trace=trace), budget)
    incumbent = Incumbent(table, Ladder([Sound(), *envies, MostServed(table)]), floor, trace)
    outcome, top = take_turns(incumbent, judge, budget).outcome(budget), incumbent.best
    unproven = [rung.audited_as for rung in envies if top.envy < rung.level <= top.unrefuted]
    return replace(outcome, unproven=unproven)
