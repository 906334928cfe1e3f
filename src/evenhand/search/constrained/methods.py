"""The three methods that honour constraints, and how their searches take turns."""

from dataclasses import replace
from functools import partial

from evenhand.algorithms.allocation import Trace
from evenhand.algorithms.constrained_picking import constrained_picking
from evenhand.budget import Budget
from evenhand.instance import Problem
from evenhand.kernels.envy_level import EF1, EFX_POSITIVE
from evenhand.search.constrained.branching import Branching, Relaxation
from evenhand.search.constrained.judge import Judge
from evenhand.search.constrained.local import Annealing, trade, worth_annealing
from evenhand.search.constrained.places import Places
from evenhand.search.effort import allowance, effort_to_branch, efforts, is_tiny
from evenhand.search.exchange import FEWEST_PEOPLE_TO_EXCHANGE
from evenhand.search.incumbent import Incumbent
from evenhand.search.ladders import Ladder
from evenhand.search.outcome import Outcome
from evenhand.search.prover import Prover
from evenhand.search.rungs import LittleEnvy, MostServed, NoEnvy, Rung, Sound

_WORK_TO_TRADE_A_WISH = 10_000


def round_robin(problem: Problem, *, trace: Trace = None) -> Outcome:
    return Outcome(constrained_picking(problem, trace=trace))


def nash(problem: Problem, budget: Budget, *, trace: Trace = None) -> Outcome:
    """The most people served, and then the most Nash welfare."""
    return _climb(Places(problem), [], budget, trace)


def best(problem: Problem, budget: Budget, *, trace: Trace = None) -> Outcome:
    """With equal claims, as little envy as can be comes before all that `nash` asks for."""
    if not problem.equal_claims:
        outcome = nash(problem, budget, trace=trace)
        return replace(
            outcome, ladder={"nash_welfare": "reached" if outcome.optimal else "not_found"}
        )
    table = Places(problem)
    # The item that she values most is someone's, or is left over.
    no_envy = NoEnvy(table.wishes.max(axis=1, initial=0).tolist())
    envies = LittleEnvy("ef1", "ef1", EF1), LittleEnvy("efx", "efx_positive", EFX_POSITIVE), no_envy
    return _climb(table, list(envies), budget, trace)


def _climb(table: Places, envies: list[LittleEnvy], budget: Budget, trace: Trace) -> Outcome:
    judge = Judge(table, envy_counts=bool(envies))
    floor = judge.measure(constrained_picking(table.problem, trace=trace), budget)
    rungs: list[Rung] = [Sound(), *envies, MostServed(table)]
    incumbent = Incumbent(table, Ladder(rungs), floor, trace)
    relaxation = Relaxation.if_small_enough(judge) if table.items else None
    prover = Prover(incumbent, partial(Branching, relaxation) if relaxation else None)
    if table.items:
        _take_turns(incumbent, prover, judge, bool(relaxation), budget)
    else:
        prover.prove_by_uniqueness()
    best = incumbent.best
    unproven = [rung.audited_as for rung in envies if best.envy < rung.level <= best.unrefuted]
    return replace(prover.outcome(budget), unproven=unproven)


def _take_turns(
    incumbent: Incumbent, prover: Prover, judge: Judge, may_branch: bool, budget: Budget
) -> None:
    table, start = judge.table, budget.spent
    annealing = Annealing(incumbent, prover, judge) if worth_annealing(table) else None
    work = allowance(table, 0)
    if not annealing:
        work += _WORK_TO_TRADE_A_WISH * int(table.wants.sum())
    if not annealing or table.people >= FEWEST_PEOPLE_TO_EXCHANGE:
        trade(incumbent, judge, budget.by_default(work).portion(work / 2 if annealing else work))
    for turn, effort in enumerate(efforts(table)):
        limit = budget.by_default(work - (budget.spent - start))
        if limit.exhausted or prover.is_done or not (annealing or may_branch):
            return
        branching = effort_to_branch(table, effort, budget.spent - start) if may_branch else 0
        if annealing and (turn or not is_tiny(table)):
            annealing.advance(effort, limit)
        if branching:
            prover.decide_no_envy(limit.portion(branching))
            prover.advance(limit.portion(branching))
            if any(prover.proof.open_questions(prover.steps)):
                prover.raise_welfare(limit.portion(branching // 2))
