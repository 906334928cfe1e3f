"""`best` and `best-efx`: climb as far as the budget allows, and never fall below the floor."""

from collections.abc import Sequence
from fractions import Fraction

from evenhand import algorithms
from evenhand.algorithms.alike import without_waste
from evenhand.algorithms.allocation import Bundles, Trace, record
from evenhand.budget import Budget
from evenhand.instance import Problem
from evenhand.kernels.envy_level import EFX_POSITIVE
from evenhand.search.candidate import Candidate
from evenhand.search.climb import Climb
from evenhand.search.ladders import ladder_of_best, strict_ladder
from evenhand.search.outcome import Outcome
from evenhand.search.rounded import Rounded
from evenhand.search.shortcut import best_by_enumeration
from evenhand.shares import ShareBounds, tighten_all

_WORK_TO_SHOW_SHARES = 300_000
_NO_SLACK = Fraction(0)


def best(
    problem: Problem,
    shares: Sequence[ShareBounds],
    budget: Budget,
    *,
    epsilon: Fraction = _NO_SLACK,
    delta: Fraction = _NO_SLACK,
    trace: Trace = None,
) -> Outcome:
    """The default without money. Items that nobody values are left out of the bundles.

    `epsilon` and `delta` relax only Algorithm 2, which stands in when the search falls short.
    """
    if outcome := best_by_enumeration(problem, shares, budget):
        record(trace, "search", range(len(shares)), outcome.bundles)
        return outcome
    table, goods = Rounded(problem), problem.goods
    climb = Climb(table, ladder_of_best(table, shares), budget, trace)
    climb.run()
    incumbent = climb.incumbent
    if not (incumbent.keeps_floor and incumbent.best.envy >= EFX_POSITIVE) and efx_is_sure(problem):
        incumbent.offer(table.owners(_cut_and_choose(problem, shares, budget, trace)))
    if not incumbent.keeps_floor:
        # The floor for unequal claims; for equal ones, usually enough and far quicker than below.
        incumbent.offer(table.owners(algorithms.weighted_picking(problem, trace=trace)))
    if not incumbent.keeps_floor:
        start = algorithms.approx_mms_and_efx(
            goods, epsilon=epsilon, delta=delta, tight=True, shares=shares, trace=trace
        )
        floor = algorithms.complete_without_waste(goods, start, trace=trace)
        incumbent.adopt(Candidate.of(table, table.owners(floor)))
    tighten_all(shares, budget.portion(_WORK_TO_SHOW_SHARES))
    return climb.outcome()


def best_efx(
    problem: Problem,
    shares: Sequence[ShareBounds],
    budget: Budget,
    *,
    epsilon: Fraction = _NO_SLACK,
    delta: Fraction = _NO_SLACK,
    trace: Trace = None,
) -> Outcome:
    """The strict ladder, above Algorithm 4. An item may go to someone who values it at 0."""
    table, goods = Rounded(problem, may_waste=True), problem.goods
    climb = Climb(table, strict_ladder(table, shares), budget, trace)
    climb.run()
    incumbent = climb.incumbent
    if not incumbent.keeps_floor:
        incumbent.offer(table.owners(algorithms.round_robin(goods)))
    if not incumbent.keeps_floor:
        floor = algorithms.approx_mms_and_ef1(
            goods, epsilon=epsilon, delta=delta, shares=shares, trace=trace
        )
        incumbent.adopt(Candidate.of(table, table.owners(floor)))
    tighten_all(shares, budget.portion(_WORK_TO_SHOW_SHARES))
    return climb.outcome()


def efx_is_sure(problem: Problem) -> bool:
    """Whether `best` promises EFX for valued items: with two equals, or with everyone alike."""
    return problem.equal_claims and (len(problem.claims) <= 2 or problem.one_price_list)


def _cut_and_choose(
    problem: Problem, shares: Sequence[ShareBounds], budget: Budget, trace: Trace
) -> Bundles:
    # The cutter gets her lower bound, so the floor needs that within a quarter of the upper.
    tighten_all(shares, Budget(), Fraction(1, 4), cores=1)
    limit = budget.portion(_WORK_TO_SHOW_SHARES)
    cut = algorithms.efx_for_the_alike(problem.goods, shares=shares, budget=limit, trace=trace)
    return without_waste(problem.goods, cut, trace=trace)
