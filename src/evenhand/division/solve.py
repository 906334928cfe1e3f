"""Run a method on an instance, and audit what it returns."""

import random
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from evenhand.algorithms import Step
from evenhand.audit import Ledger, audit, settle_shares, shares_for
from evenhand.budget import Budget, Progress
from evenhand.division.leftovers import with_leftovers_placed
from evenhand.division.promises import require_kept
from evenhand.division.result import Division, Options
from evenhand.instance import Instance, Kind, Name, Problem, Terms, Valuations, as_instance
from evenhand.instance.names import order_by_name
from evenhand.instance.numbers import Number
from evenhand.methods import METHODS, Run, require_support
from evenhand.shares import tighten_all

# What the audit may spend once the method is done.
_WORK_TO_SETTLE_SHARES = 10_000_000
_WORK_TO_NARROW_SHARES = 500_000
_LEAST_WORK_FOR_PARETO = 2_000_000
_MOST_VALUES_OF_AN_ESTATE = 2_500
_MOST_IN_A_FAMILY = 8
# For the method and the question of Pareto optimality together.
_WORK_OF_A_FAMILY, _WORK_OF_AN_ESTATE = 300_000_000, 100_000_000
# Under constraints a step of that question takes longer.
_WORK_UNDER_CONSTRAINTS = 160_000_000


def divide(
    valuations: Valuations,
    method: str = "best",
    *,
    epsilon: Number = 0,
    delta: Number = 0,
    seed: int = 0,
    time_limit: Number | None = None,
    trace: bool = False,
    progress: Progress | None = None,
    terms: Terms | Mapping[str, Any] | None = None,
) -> Division:
    """Divide the items, and prove how fair the result is.

    Without `time_limit`, the same input and seed always give the same division. Ctrl-C ends the
    search early, and the method's promise still holds.

    Args:
        valuations: `{person: {item: value}}`, a list of rows, an array, a data frame with a row a
            person, or an `Instance`.
        method: A name from the table of methods.
        epsilon: How much less of a maximin share to promise: 2/3 becomes 2/3 - epsilon.
        delta: Relaxes EFX and EF1 by the factor 1 - delta.
        seed: The draw that breaks ties.
        time_limit: Seconds to search for, in place of a fixed amount of work.
        trace: Whether to keep each step in `Division.trace`.
        progress: Called now and then with the part of the budget used, or None.
        terms: A `Terms`, or a dict with its keys: claims, bequests, bars, money, counts, rent
            or chores.

    Raises:
        InputError: If the values, options or terms are bad, or the method cannot honour a term.
        InternalError: If the audit finds a promise broken, which is a bug in Evenhand.

    >>> values = {"Ann": {"piano": 6, "rug": 3}, "Bob": {"piano": 5, "rug": 4}}
    >>> divide(values).bundles
    {'Ann': ['piano'], 'Bob': ['rug']}
    >>> divide(values, terms={"rent": 9}).money
    {'Ann': Fraction(-11, 2), 'Bob': Fraction(-7, 2)}
    """
    options = Options.checked(method, epsilon, delta, seed, time_limit)
    budget = Budget(seconds=options.time_limit, progress=progress)
    instance = as_instance(valuations, terms)
    with budget.catching_interrupt():
        return divide_within(instance, options, budget, trace=trace)


def divide_within(
    instance: Instance, options: Options, budget: Budget, *, trace: bool = False
) -> Division:
    """`divide`, under a budget that the caller owns. It leaves Ctrl-C alone."""
    method, problem = METHODS[options.method], Problem.of(instance)
    require_support(method, problem)
    people, items = _drawn_orders(problem.goods.people, problem.goods.items, options.seed)
    drawn = problem.reordered(people, items)
    way = method.way_for(drawn)
    promise = way.promise(drawn)
    if method.relaxable:
        promise = promise.relaxed(options.epsilon, options.delta)
    drawn_shares = shares_for(drawn)
    steps: list[Step] | None = [] if trace else None
    outcome = way.solve(Run(drawn, drawn_shares, options.epsilon, options.delta, budget, steps))
    if problem.unwanted or problem.constraints:
        outcome = with_leftovers_placed(drawn, outcome, promise.complete)

    places = sorted(range(len(people)), key=people.__getitem__)
    ledger = Ledger(
        problem,
        [[items[g] for g in outcome.bundles[place]] for place in places],
        [items[g] for g in outcome.sold],
        outcome.money and [outcome.money[place] for place in places],
    )
    # A search has settled the shares itself, and its ladder must match the bounds it left.
    if not outcome.ladder:
        own = [ledger.own[person] for person in people]
        settle_shares(own, drawn_shares, budget.portion(_WORK_TO_SETTLE_SHARES))
        tighten_all(drawn_shares, budget.portion(_WORK_TO_NARROW_SHARES))
    shares = drawn_shares and [drawn_shares[place] for place in places]
    found = audit(ledger, shares, _budget_for_pareto(problem, budget))
    require_kept(method.name, promise, outcome, ledger, found)
    too_late_to_matter = outcome.optimal and budget.stopped_by == "time"
    positions = [problem.positions[g] for g in items] if steps else []
    return Division(
        instance,
        options,
        found,
        outcome.optimal,
        outcome.ladder,
        None if too_late_to_matter else budget.stopped_by or outcome.stopped_by,
        tuple(_in_input_order(step, people, positions) for step in steps or ()),
    )


def _budget_for_pareto(problem: Problem, budget: Budget) -> Budget:
    """A family should not be left with "undecided", but nor should a large run wait for it."""
    people, items = problem.goods.shape
    if people * items > _MOST_VALUES_OF_AN_ESTATE or budget.exhausted:
        return Budget(_LEAST_WORK_FOR_PARETO)
    in_all = _WORK_OF_A_FAMILY if people <= _MOST_IN_A_FAMILY else _WORK_OF_AN_ESTATE
    if problem.kind is Kind.CONSTRAINED:
        in_all = min(in_all, _WORK_UNDER_CONSTRAINTS)
    return budget.portion(max(in_all - budget.spent, 10 * _LEAST_WORK_FOR_PARETO))


@lru_cache(maxsize=4)  # The instances of a batch often have the same names.
def _drawn_orders(
    people: tuple[Name, ...], items: tuple[Name, ...], seed: int
) -> tuple[list[int], list[int]]:
    """Orders that depend on the names and the seed, and not on who was listed first."""
    # Of a generator's methods, only random() is promised to stay the same in later Pythons.
    draw = random.Random(str(seed)).random
    return (
        sorted(order_by_name(people), key=lambda _: draw()),
        sorted(order_by_name(items), key=lambda _: draw()),
    )


def _in_input_order(step: Step, people: list[int], items: list[int]) -> Step:
    bundles = tuple(tuple(sorted(items[g] for g in bundle)) for bundle in step.bundles)
    return Step(step.action, tuple(people[i] for i in step.people), bundles)
