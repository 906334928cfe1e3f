"""Which local searches to run under constraints, given where the best allocation is."""

import numpy as np

from evenhand.budget import Budget
from evenhand.kernels.anneal import Annealer, rows_by_item, takers_of
from evenhand.kernels.envy_level import ANY_ENVY, NO_ENVY
from evenhand.search.constrained.judge import LEVELS, Judge
from evenhand.search.constrained.places import Places, in_doubles
from evenhand.search.constrained.trading import Trading
from evenhand.search.cooling import MOST_PEOPLE_TO_ANNEAL, Schedule, cool, seed_of
from evenhand.search.improver import FOR_WELFARE_ALONE, POLISH, REPAIR
from evenhand.search.incumbent import Incumbent
from evenhand.search.prover import Prover

# The annealer has a number for each person and place, and for each person and row.
_MOST_NUMBERS_FOR_SEATS = 50_000
_MOST_PEOPLE_TO_WEIGH_SIGHT = 60


def worth_annealing(table: Places) -> bool:
    """Not where seats would make its tables far larger than the problem."""
    numbers = table.people * (table.items + len(table.constraints.rows))
    limit = max(_MOST_NUMBERS_FOR_SEATS, 2 * table.size)
    return table.people <= MOST_PEOPLE_TO_ANNEAL and numbers <= limit


def trade(incumbent: Incumbent, judge: Judge, budget: Budget) -> None:
    """Raise welfare, and then mend envy one level after another for as long as that works."""
    trading = Trading(judge, judge.table.bundles(incumbent.best.owners))
    trading.trade(budget)
    for level in reversed(LEVELS) if judge.envy_counts else ():
        reached = trading.bundles
        if not trading.end_envy(level, budget):
            break
    else:
        reached = trading.bundles
    incumbent.consider(judge.without_waste(reached, budget))


class Annealing:
    def __init__(self, incumbent: Incumbent, prover: Prover, judge: Judge) -> None:
        self._incumbent, self._prover, self._judge = incumbent, prover, judge
        self._table = table = judge.table
        self._takers = takers_of(table.values > 0)
        self._rows = rows_by_item(in_doubles(table.rows_by_place), table.items, table.people)
        self._runs = 0

    def advance(self, effort: int, budget: Budget) -> None:
        """Give each level of envy that may be worth aiming at about this much work."""
        incumbent, prover = self._incumbent, self._prover
        if not self._judge.envy_counts:
            self._anneal(ANY_ENVY, FOR_WELFARE_ALONE, effort, budget)
            return
        for level in LEVELS:
            questions = prover.proof.open_questions(prover.steps)
            is_open = (
                prover.no_envy_is_open if level == NO_ENVY else level in {q.envy for q in questions}
            )
            if level > incumbent.best.envy and is_open:
                self._anneal(level, POLISH if level == NO_ENVY else REPAIR, effort, budget)
        self._anneal(incumbent.best.envy, POLISH, effort, budget)

    def _anneal(self, envy: int, schedule: Schedule, work: int, budget: Budget) -> None:
        if budget.exhausted:
            return
        table, judge, best = self._table, self._judge, self._incumbent.best
        self._runs += 1
        typical = np.maximum(table.rounded(best.own), table.values.max(axis=0)).clip(1)
        per_person = np.zeros(table.people), 1 / typical, table.nothing, np.array(table.claims)
        sight = None
        if envy and table.profiles.any() and table.people <= _MOST_PEOPLE_TO_WEIGH_SIGHT:
            sight = judge.sight(table.bundles(best.owners), budget)
        annealer = Annealer(
            table.values,
            per_person,
            best.owners,
            self._takers,
            envy,
            seed_of(self._runs),
            self._rows,
            leftovers=True,
            sight=sight,
        )
        found = cool(annealer, schedule, table.people / table.items, work, budget)
        self._incumbent.consider(judge.without_waste(table.bundles(found), budget))
