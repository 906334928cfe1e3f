"""How the searches under constraints take turns: local searches find, and the tree proves."""

from functools import partial

from evenhand.algorithms.constrained_picking import constrained_picking
from evenhand.budget import Budget
from evenhand.search.constrained.annealing import Annealing, worth_annealing
from evenhand.search.constrained.branching import Branching, Formulation
from evenhand.search.constrained.judge import Judge
from evenhand.search.constrained.neighbourhoods import Neighbourhoods
from evenhand.search.constrained.trading import traded, work_of_a_sweep
from evenhand.search.effort import allowance, effort_to_branch, efforts, is_tiny
from evenhand.search.incumbent import Incumbent
from evenhand.search.prover import Prover

# Trading is given this many sweeps' work, and is left out if there is not room for the fewest.
_FEWEST_SWEEPS, _SWEEPS_BESIDE_ANNEALING, _SWEEPS_ALONE = 20, 300, 4_000
_MOST_WORK_TO_TRADE = 5_000_000_000
_FINEST_COST = 2**40


def take_turns(incumbent: Incumbent, judge: Judge, budget: Budget) -> Prover:
    """Go on until the best is proven, the budget ends, or no search suits the problem's size."""
    table, start = judge.table, budget.spent
    formulation = Formulation.if_small_enough(judge)
    prover = Prover(incumbent, partial(Branching, formulation) if formulation else None)
    if not table.items:
        prover.prove_by_uniqueness()
    if prover.is_done or budget.exhausted:
        return prover
    if not is_tiny(table):
        _pick_thriftily(incumbent, judge, budget)
        _trade(incumbent, judge, budget)
    annealing = Annealing(incumbent, prover, judge) if worth_annealing(table) else None
    nearby = Neighbourhoods(incumbent, prover, formulation) if formulation else None
    for turn, effort in enumerate(efforts(table)):
        limit = budget.by_default(allowance(table, 0) - (budget.spent - start))
        branching = effort_to_branch(table, effort, budget.spent - start) if formulation else 0
        if limit.exhausted or prover.is_done or not (annealing or branching):
            break
        if annealing and (turn or not is_tiny(table)):
            annealing.advance(effort, limit)
        if branching:
            prover.decide_no_envy(limit.portion(branching))
            prover.advance(limit.portion(branching))
            # Where a rung cannot be settled, welfare should not wait for it.
            if any(prover.proof.open_questions(prover.steps)):
                prover.raise_welfare(limit.portion(branching // 2))
        if nearby and turn and not prover.is_done:
            nearby.advance(limit.portion(4 * effort))
    return prover


def _pick_thriftily(incumbent: Incumbent, judge: Judge, budget: Budget) -> None:
    """Where a row weighs items, as an account does, the dearest first is a poor start."""
    table = judge.table
    for row in table.constraints.rows:
        if (heaviest := max(row.weights)) > min(row.weights):
            costs = [1] * len(table.seats)
            for item, weight in zip(row.items, row.weights, strict=True):
                costs[item] += weight * _FINEST_COST // heaviest
            bundles = constrained_picking(table.problem, costs=costs)
            incumbent.consider(judge.without_waste(bundles, budget))


def _trade(incumbent: Incumbent, judge: Judge, budget: Budget) -> None:
    table = judge.table
    bundles = table.bundles(incumbent.best.owners)
    sweep = work_of_a_sweep(table, bundles)
    if worth_annealing(table):
        work = min(_SWEEPS_BESIDE_ANNEALING * sweep, allowance(table, 0) // 2)
    else:
        work = min(_SWEEPS_ALONE * sweep, _MOST_WORK_TO_TRADE)
    if work >= _FEWEST_SWEEPS * sweep:
        limit = budget.by_default(work).portion(work)
        incumbent.consider(judge.without_waste(traded(judge, bundles, limit), budget))
