"""Branch and bound for one rung of the ladder."""

import numpy as np

from evenhand.budget import Budget
from evenhand.chores.judge import Judge
from evenhand.chores.ladder import Goal
from evenhand.chores.program import Program
from evenhand.kernels.envy_level import ANY_ENVY
from evenhand.search.linear_program import Options

_MOST_COSTS = 20_000
_MOST_PEOPLE = 300
# Envy takes a row for each two people, and an option counts in two rows a person.
_MOST_PEOPLE_WITH_ENVY = 30
_MOST_ENTRIES_WITH_ENVY = 1_000_000


class Pursuit:
    """A search for whatever is higher on one rung. It can be paused, and follows the best up.

    The lightest rotas seldom have too much envy, so envy is left out of the goal until one does.
    """

    def __init__(self, judge: Judge, rung: str) -> None:
        self._judge, self._chores, self._rung = judge, judge.chores, rung
        self._watches_envy = False
        self._program: Program | None = None

    def advance(self, budget: Budget) -> None:
        """Go on until the rung is settled, if the budget allows."""
        judge = self._judge
        while not budget.exhausted and (wanted := judge.open_goals().get(self._rung)):
            goal = self._relaxed(wanted)
            options = self._options(goal)
            budget.spend(self._chores.work_of_a_pass)
            if not options.any(axis=1).all():
                judge.refute(goal)
                return
            if not self._is_small_enough(goal):
                return
            if not (self._program and self._program.follow(goal)):
                self._program = Program(self._chores, goal, options)
                budget.spend(self._program.work_to_build)
            self._search(self._program, budget)

    def _relaxed(self, goal: Goal) -> Goal:
        return goal if self._watches_envy else goal._replace(envy=ANY_ENVY)

    def _options(self, goal: Goal) -> Options:
        """It is all one who does a chore that nobody feels, or a free one if envy is left out."""
        chores = self._chores
        options = chores.options_within(goal.caps)
        fixed = chores.is_free if goal.envy == ANY_ENVY else slice(chores.wanted, None)
        options[fixed] = self._judge.best.owners[fixed, None] == np.arange(chores.people)
        return options

    def _is_small_enough(self, goal: Goal) -> bool:
        people, costs = self._chores.people, self._chores.size
        if goal.envy == ANY_ENVY:
            return people == 1 or (people <= _MOST_PEOPLE and costs <= _MOST_COSTS)
        return people <= _MOST_PEOPLE_WITH_ENVY and 2 * people * costs <= _MOST_ENTRIES_WITH_ENVY

    def _search(self, program: Program, budget: Budget) -> None:
        judge, turn = self._judge, budget.portion()

        def offer(holders: list[int]) -> None:
            rota = judge.offer(np.array(holders, np.intc), budget)
            if not (self._program and program.goal.is_met_by(rota)):
                return
            wanted = judge.open_goals().get(self._rung)
            if wanted and program.follow(self._relaxed(wanted)):
                self._watches_envy |= program.goal.is_met_by(rota) and rota.envy < wanted.envy
            # A tree that has passed a rota which meets its goal cannot refute that goal.
            if program.goal.is_met_by(rota):
                self._program = None
                turn.interrupt()

        program.tree.run(offer, turn.spend)
        if self._program and program.tree.finished:
            judge.refute(program.goal)
