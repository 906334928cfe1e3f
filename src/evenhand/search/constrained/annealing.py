"""Annealing under constraints, towards each level of envy that may be within reach."""

import numpy as np

from evenhand.budget import Budget
from evenhand.kernels.anneal import Annealer
from evenhand.kernels.envy_level import ANY_ENVY, NO_ENVY
from evenhand.search.constrained.judge import LEVELS, Judge
from evenhand.search.constrained.places import Places, in_doubles, rows_by_item
from evenhand.search.cooling import MOST_PEOPLE_TO_ANNEAL, Schedule, cool, seed_of
from evenhand.search.improver import FOR_WELFARE_ALONE, POLISH, REPAIR
from evenhand.search.incumbent import Incumbent
from evenhand.search.prover import Prover
from evenhand.search.rounded import takers_of

# The annealer has a number for each person and place, and for each person and row.
_MOST_NUMBERS_FOR_SEATS = 50_000
_MOST_PEOPLE_TO_WEIGH_SIGHT = 60


def worth_annealing(table: Places) -> bool:
    """Not where seats or groups would make its tables far larger than the problem."""
    numbers = table.people * (table.items + len(table.constraints.rows))
    limit = max(_MOST_NUMBERS_FOR_SEATS, 2 * table.size)
    return table.people <= MOST_PEOPLE_TO_ANNEAL and numbers <= limit


class Annealing:
    def __init__(self, incumbent: Incumbent, prover: Prover, judge: Judge) -> None:
        self._incumbent, self._prover, self._judge = incumbent, prover, judge
        self._table = table = judge.table
        self._takers = takers_of(table.values > 0)
        self._rows = rows_by_item(in_doubles(table.rows_by_place), table.items, table.people)
        self._runs = 0

    def advance(self, effort: int, budget: Budget) -> None:
        """Give each level that is still in question, and then welfare, about this much work."""
        incumbent, prover = self._incumbent, self._prover
        if not self._judge.envy_counts:
            self._anneal(ANY_ENVY, FOR_WELFARE_ALONE, effort, budget)
            return
        for level in LEVELS:
            questions = prover.proof.open_questions(prover.steps)
            if level == NO_ENVY and prover.no_envy_is_open:
                self._anneal(level, POLISH, effort, budget)
            elif level > incumbent.best.envy and any(q.envy == level for q in questions):
                self._anneal(level, REPAIR, effort, budget)
        self._anneal(incumbent.best.envy, POLISH, effort, budget)

    def _anneal(self, envy: int, schedule: Schedule, work: int, budget: Budget) -> None:
        """The annealer knows nothing of waste, so swaps for leftovers follow."""
        if budget.exhausted:
            return
        table, judge, best = self._table, self._judge, self._incumbent.best
        self._runs += 1
        typical = np.maximum(table.rounded(best.own), table.values.max(axis=0)).clip(1)
        sight = None
        if envy and table.profiles.any() and table.people <= _MOST_PEOPLE_TO_WEIGH_SIGHT:
            sight = judge.sight(table.bundles(best.owners), budget)
        annealer = Annealer(
            table.values,
            (np.zeros(table.people), 1 / typical, table.nothing, np.array(table.claims)),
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
