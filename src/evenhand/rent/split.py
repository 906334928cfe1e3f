"""The ladder for rent: no envy within the budgets; no negative rent; the highest least gain."""

from dataclasses import dataclass
from fractions import Fraction

from evenhand.instance import Problem
from evenhand.rent.home import Home
from evenhand.rent.within_budgets import highest_least_gain
from evenhand.rent.without_envy import EnvyFreeRents
from evenhand.search.outcome import Outcome, Reach


@dataclass(frozen=True)
class Explanation:
    """What is true of a home, whoever has which room.

    If every budget rose by `budgets_must_rise_by`, there would be rents without envy; it is 0 if
    there are. `negative_rent_is_forced` says that there are, but that all of them pay someone.
    """

    budgets_must_rise_by: Fraction
    negative_rent_is_forced: bool


def explain(problem: Problem) -> Explanation:
    home = Home.of(problem)
    fair = EnvyFreeRents(home)
    is_forced = not fair.shortfall and not fair.can_be_without_negative_rent
    return Explanation(fair.shortfall * home.unit, is_forced)


def split_rent(problem: Problem) -> Outcome:
    home = Home.of(problem)
    fair = EnvyFreeRents(home)
    rooms, rents = highest_least_gain(home) if fair.shortfall else (fair.rooms, fair.rents())
    ladder: dict[str, Reach] = {
        "envy_free": "impossible" if fair.shortfall else "reached",
        "no_negative_rent": "impossible" if min(rents) < 0 else "reached",
        "least_gain": "reached",
    }
    return Outcome(
        [[room] for room in rooms.tolist()],
        optimal=True,
        ladder=ladder,
        money=[-rent * home.unit for rent in rents],
        audited_as={"envy_free": "envy_free", "no_negative_rent": "no_negative_rent"},
    )
