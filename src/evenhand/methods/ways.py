"""How methods solve the kinds other than plain goods. Each is loaded at first use."""

from fractions import Fraction

from evenhand.instance import Problem
from evenhand.methods.method import Run, Way
from evenhand.promise import PICKING, Promise
from evenhand.search.outcome import Outcome


def _settle(run: Run) -> Outcome:
    from evenhand.settlement import settle

    return settle(run.problem, run.budget)


def _promise_with_bids(problem: Problem) -> Promise:
    from evenhand.settlement import promised

    return Promise(("complete", "no_waste", *sorted(promised(problem))))


def _settle_with_least_envy(run: Run) -> Outcome:
    from evenhand.settlement import settle_with_least_envy

    return settle_with_least_envy(run.problem, run.budget)


def _promise_with_least_envy(problem: Problem) -> Promise:
    from evenhand.settlement import promised_with_least_envy

    return Promise(("complete", "no_waste", *sorted(promised_with_least_envy(problem))))


def _best_within_constraints(run: Run) -> Outcome:
    from evenhand.search import constrained

    return constrained.best(run.problem, run.budget, trace=run.trace)


def _nash_within_constraints(run: Run) -> Outcome:
    from evenhand.search import constrained

    return constrained.nash(run.problem, run.budget, trace=run.trace)


def _picking_within_constraints(run: Run) -> Outcome:
    from evenhand.search import constrained

    return constrained.round_robin(run.problem, trace=run.trace)


def _floor_within_constraints(problem: Problem) -> Promise:
    only_counts = set(problem.binding_terms) <= {"at_most", "barred"}
    return Promise(("no_waste", "ef1") if only_counts else ("no_waste",))


def _split_rent(run: Run) -> Outcome:
    from evenhand.rent import split_rent

    return split_rent(run.problem)


def _best_for_chores(run: Run) -> Outcome:
    from evenhand import chores

    return chores.best(run.problem, run.shares, run.budget)


def _reversed_picking(run: Run) -> Outcome:
    from evenhand.algorithms.reversed_picking import reversed_picking

    return Outcome(reversed_picking(run.problem, trace=run.trace))


def _floor_for_chores(problem: Problem) -> Promise:
    return Promise(("complete", "no_waste")) if problem.barred else PICKING


def _mms_chores(run: Run) -> Outcome:
    from evenhand.algorithms.mms_chores import mms_chores

    return Outcome(mms_chores(run.problem, trace=run.trace))


def _promise_of_mms_chores(problem: Problem) -> Promise:
    people = len(problem.claims)
    return Promise(("complete",), mms_by_theorem=Fraction(3 * people, 4 * people - 1))


SETTLING = Way(_promise_with_bids, _settle)
SETTLING_WITH_LEAST_ENVY = Way(_promise_with_least_envy, _settle_with_least_envy)
BEST_WITHIN_CONSTRAINTS = Way(_floor_within_constraints, _best_within_constraints)
NASH_WITHIN_CONSTRAINTS = Way(lambda _: Promise(("no_waste",)), _nash_within_constraints)
PICKING_WITHIN_CONSTRAINTS = Way(_floor_within_constraints, _picking_within_constraints)
SPLITTING_RENT = Way(lambda _: Promise(("complete",)), _split_rent)
BEST_FOR_CHORES = Way(_floor_for_chores, _best_for_chores)
PICKING_CHORES = Way(_floor_for_chores, _reversed_picking)
SHARES_OF_CHORES = Way(_promise_of_mms_chores, _mms_chores)
