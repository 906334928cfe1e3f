"""The two ladders with money, `best` and `least-envy`, and the one search for both."""

from dataclasses import replace

from evenhand.budget import Budget
from evenhand.instance.problem import Problem
from evenhand.search.outcome import Outcome, Reach
from evenhand.settlement.buy_backs import bought_back
from evenhand.settlement.estate import Estate, Holdings
from evenhand.settlement.floors import (
    floor_of_best,
    floor_of_least_envy,
    floor_settlement,
    highest_bidders,
)
from evenhand.settlement.judge import Judge
from evenhand.settlement.payments import Settlement, without_envy
from evenhand.settlement.remaining_envy import Payments
from evenhand.settlement.rounds import Rounds, allowance
from evenhand.settlement.rungs import (
    Goal,
    HighestTotal,
    LeastCost,
    MoneyLadder,
    MoneyRung,
    NobodyLoses,
    NoBuyBack,
    NoCost,
)

# The searches keep a few numbers for each value and for each two people.
_MOST_PEOPLE_TO_SEARCH = 1_000
_MOST_VALUES_TO_SEARCH = 4_000_000
# The payments get this much of their own, so that a limit on the search does not spoil them.
_WORK_FOR_PAYMENTS = 50_000_000
_WORK_TO_RULE_OUT_NO_ENVY = 20_000_000


def ladder_of_best(estate: Estate) -> MoneyLadder:
    rungs: list[MoneyRung] = [] if estate.debts_are_covered else [NobodyLoses("nobody_loses")]
    rungs += [NoBuyBack("no_buy_back"), NoCost(), LeastCost("envy_and_loss"), HighestTotal("total")]
    return MoneyLadder(Goal(floor_of_best(estate), True, estate.worst_cost, lowering=True), rungs)


def ladder_of_least_envy(estate: Estate) -> MoneyLadder:
    ground = Goal(floor_of_least_envy(estate), False, estate.worst_cost, lowering=True)
    return MoneyLadder(
        ground, [NoCost("envy_free"), LeastCost("least_envy"), HighestTotal("total")]
    )


def settle(problem: Problem, budget: Budget) -> Outcome:
    """`best` for a problem with bids. The unwanted items are in no bundle."""
    estate = Estate(problem)
    return _settled(estate, ladder_of_best(estate), budget)


def settle_with_least_envy(problem: Problem, budget: Budget) -> Outcome:
    estate = Estate(problem, with_needs=False)
    return _settled(estate, ladder_of_least_envy(estate), budget)


def _settled(estate: Estate, ladder: MoneyLadder, budget: Budget) -> Outcome:
    floors = [ladder.ground.floor]
    if ladder.has(NobodyLoses):
        floors.insert(0, floors[0]._replace(nobody_loses=True))
    if best := without_envy(Holdings(estate, highest_bidders(estate)), floors[0]):
        names = (*ladder.names, "envy_free", "least_envy")
        return _outcome(best, dict.fromkeys(names, "reached"), optimal=True)
    start = floor_settlement(estate, floors, budget.spend)
    start = without_envy(start.holdings, start.floor) or start
    limit = budget.by_default(allowance(estate))
    # The top of the other rungs seldom has a buy-back, and looking for one each time is slow.
    rounds = _searched(Judge(ladder.without(NoBuyBack), start, limit), limit)
    met_no_envy, best = rounds.judge.met_no_envy, _with_final_payments(rounds.judge.best)
    if ladder.has(NoBuyBack) and best.buy_backs:
        best, rounds = _past_buy_backs(ladder, best, limit)
    searched = rounds.reaches()
    reaches = {name: searched.get(name, "reached") for name in ladder.names}
    if not best.envy:
        reaches["envy_free"] = reaches["least_envy"] = "reached"
    elif "envy_free" not in reaches:
        # Neither is a rung of `best`, but a result reports both.
        proven = not met_no_envy and _envy_must_remain(ladder, start, budget)
        reaches["envy_free"] = "impossible" if proven else "not_found"
        is_all_envy = estate.debts_are_covered and not estate.can_lose_by_a_sale
        reaches["least_envy"] = reaches["envy_and_loss"] if is_all_envy else "not_found"
    outcome = _outcome(best, reaches, optimal=rounds.optimal)
    return outcome if outcome.optimal else replace(outcome, stopped_by=budget.stopped_by or "work")


def _past_buy_backs(
    ladder: MoneyLadder, best: Settlement, budget: Budget
) -> tuple[Settlement, Rounds]:
    """The whole ladder, starting from what the heirs would buy back even with no search."""
    if best.holdings.estate.people <= _MOST_PEOPLE_TO_SEARCH:
        best = bought_back(ladder, best, Budget(_WORK_FOR_PAYMENTS))
    rounds = _searched(Judge(ladder, best, budget), budget)
    best, final = rounds.judge.best, _with_final_payments(rounds.judge.best)
    # Payments that were cut short may have no buy-back, where the final ones would.
    return final if bool(final.buy_backs) == bool(best.buy_backs) else best, rounds


def _searched(judge: Judge, budget: Budget) -> Rounds:
    rounds, estate = Rounds(judge), judge.estate
    fits = estate.people <= _MOST_PEOPLE_TO_SEARCH and estate.worth.size <= _MOST_VALUES_TO_SEARCH
    if fits and not budget.exhausted:
        rounds.run(budget)
    return rounds


def _envy_must_remain(ladder: MoneyLadder, start: Settlement, budget: Budget) -> bool:
    """Whether it is proven that no settlement within the floor ends envy, whatever it sells."""
    no_envy = MoneyLadder(ladder.ground._replace(counts_loss=False), [NoCost("envy_free")])
    limit = budget.portion(_WORK_TO_RULE_OUT_NO_ENVY)
    return _searched(Judge(no_envy, start, limit), limit).reaches()["envy_free"] == "impossible"


def _with_final_payments(best: Settlement) -> Settlement:
    if not best.envy or best.holdings.estate.people > _MOST_PEOPLE_TO_SEARCH:
        return best
    payments = Payments(best.holdings, best.floor, Budget(_WORK_FOR_PAYMENTS).spend)
    return payments.lower_each_envy(best)


def _outcome(best: Settlement, reaches: dict[str, Reach], optimal: bool) -> Outcome:
    holdings, estate = best.holdings, best.holdings.estate
    sold = sorted(estate.always_sold + estate.items[holdings.sold].tolist())
    money = holdings.money(best.fortunes)
    return Outcome(holdings.bundles(), optimal, reaches, None, tuple(sold), tuple(money))
