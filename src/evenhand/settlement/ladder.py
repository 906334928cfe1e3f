"""`best` with money: the least largest envy, then the highest total, then the fewest sales."""

from evenhand.budget import Budget, Stop
from evenhand.instance.problem import Problem
from evenhand.search.outcome import Outcome, Reach
from evenhand.settlement.climb import Climb, allowance
from evenhand.settlement.estate import Estate, Holdings
from evenhand.settlement.floors import floor_of, floor_settlement, highest_bidders
from evenhand.settlement.incumbent import Incumbent
from evenhand.settlement.least_envy import Payments
from evenhand.settlement.payments import Settlement, without_envy

# The searches keep a few numbers for each value and for each two people.
_MOST_PEOPLE_TO_SEARCH = 1_000
_MOST_VALUES_TO_SEARCH = 4_000_000
# The payments get this much of their own, so that a limit on the search does not spoil them.
_WORK_FOR_PAYMENTS = 50_000_000


def settle(problem: Problem, budget: Budget) -> Outcome:
    """For a problem with money. The unwanted items are in no bundle.

    The ladder's "envy_free" is "impossible", and its "least_envy" and "total" are "reached", only
    with a proof. The proof for "total" covers the number of sales too.
    """
    estate = Estate(problem)
    dearest = Holdings(estate, highest_bidders(estate))
    if best := without_envy(dearest):
        return _outcome(best, None, least_envy=True, optimal=True)
    best = floor_settlement(estate, budget.spend)
    best = without_envy(best.holdings) or best
    if estate.people > _MOST_PEOPLE_TO_SEARCH:
        return _outcome(best, "work")
    if estate.worth.size > _MOST_VALUES_TO_SEARCH or budget.exhausted:
        return _outcome(_with_final_payments(best), budget.stopped_by or "work")
    limit = budget.by_default(allowance(estate))
    incumbent = Incumbent(best, limit)
    climb = Climb(incumbent)
    climb.run(limit)
    return _outcome(
        _with_final_payments(incumbent.best),
        None if climb.optimal else budget.stopped_by or "work",
        envy_must_remain=climb.envy_must_remain,
        least_envy=climb.least_envy,
        optimal=climb.optimal,
    )


def _with_final_payments(best: Settlement) -> Settlement:
    if not best.envy:
        return best
    floor = floor_of(best.holdings.estate.problem)
    return Payments(best.holdings, floor, Budget(_WORK_FOR_PAYMENTS).spend).lower_each_envy(best)


def _outcome(
    best: Settlement,
    stopped_by: Stop | None,
    *,
    envy_must_remain: bool = False,
    least_envy: bool = False,
    optimal: bool = False,
) -> Outcome:
    holdings, estate = best.holdings, best.holdings.estate
    no_envy: Reach = "not_found" if best.envy else "reached"
    ladder: dict[str, Reach] = {
        "envy_free": "impossible" if envy_must_remain else no_envy,
        "least_envy": "reached" if least_envy else no_envy,
        "total": "reached" if optimal else "not_found",
    }
    sold = sorted(estate.always_sold + estate.items[holdings.sold].tolist())
    money = holdings.money(best.standings)
    return Outcome(holdings.bundles(), optimal, ladder, stopped_by, tuple(sold), tuple(money))
