"""`best` for chores: the searches take turns, in rounds of growing effort."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from evenhand.algorithms.mms_chores import mms_chores
from evenhand.algorithms.reversed_picking import reversed_picking
from evenhand.budget import Budget
from evenhand.chores.annealing import QUENCH, Annealing, recipe_for
from evenhand.chores.branching import Pursuit
from evenhand.chores.judge import PARETO, Judge
from evenhand.chores.rota import Chores, Rota
from evenhand.chores.ties import even_out
from evenhand.instance import Problem
from evenhand.kernels.envy_level import EFX_POSITIVE, WEAK_EF1
from evenhand.search.cooling import MOST_PEOPLE_TO_ANNEAL
from evenhand.search.outcome import Outcome
from evenhand.search.price_list import level
from evenhand.shares import CostBounds, tighten_all

# In all and for each cost, by what is open: only no envy and loads; shares; the floor or EFX.
_WORK = (90_000_000, 10), (400_000_000, 60), (1_000_000_000, 200)
# Where a rota can be named in so few bits, the greater amounts often end in a proof.
_MOST_BITS_FOR_MORE_WORK, _MOST_BITS_FOR_MOST_WORK = 200, 60
# A larger tree usually ends soon or not at all, so in time it makes way for annealing.
_WORK_BEFORE_MAKING_WAY = 100_000_000
_LONG_RUN, _LONG_RUN_FOR_EACH_COST = 3_000_000, 5_000
_FIRST_EFFORT = 2_000_000
_FIRST_EFFORT_FOR_EACH_COST = 50
_MOST_COSTS_TO_ORDER = 10_000_000
_WORK_TO_SHOW_SHARES = 300_000
_WORK_TO_EVEN_OUT = 5_000_000
_WORK_OF_A_LAST_TRADE = 10_000_000
_AUDITED_AS = {
    "weak_ef1": "weak_ef1",
    "full_shares": "mms",
    "efx": "efx_positive",
    "envy_free": "envy_free",
}


def best(problem: Problem, shares: Sequence[CostBounds], budget: Budget) -> Outcome:
    """Climb from picking in turns, which keeps the floor. Unequal claims have no `shares`."""
    chores = Chores(problem)
    judge = Judge(chores, shares, chores.owners(reversed_picking(problem)))
    Rounds(judge).run(budget)
    tighten_all(shares, budget.portion(_WORK_TO_SHOW_SHARES))
    even_out(judge, budget.portion(_WORK_TO_EVEN_OUT))
    optimal = not judge.open_goals()
    return Outcome(
        chores.bundles(judge.best.owners),
        optimal,
        judge.reaches(),
        None if optimal else budget.stopped_by or "work",
        audited_as=_AUDITED_AS,
    )


class Rounds:
    def __init__(self, judge: Judge) -> None:
        self._judge, self._chores = judge, judge.chores
        self._pursuits: dict[str, Pursuit] = {}
        self._unrepaired: dict[str, Rota] = {}
        self._runs = Counter[str]()
        self._bits = judge.chores.items * (judge.chores.people - 1).bit_length()

    def run(self, budget: Budget) -> None:
        """Until the best is proven, or the budget ends."""
        judge, start = self._judge, budget.spent
        effort = _FIRST_EFFORT + _FIRST_EFFORT_FOR_EACH_COST * self._chores.size
        while judge.open_goals():
            spent = budget.spent - start
            limit = budget.by_default(self._allowance() - spent)
            if limit.exhausted:
                self._pursuit(PARETO).advance(budget.portion(_WORK_OF_A_LAST_TRADE))
                return
            self._deal_one_list(effort, limit)
            making_way = self._bits > _MOST_BITS_FOR_MOST_WORK and spent > _WORK_BEFORE_MAKING_WAY
            self._from_the_top(self._branch, effort // 8 if making_way else effort, limit)
            if judge.open_goals() and not limit.exhausted:
                if not spent:
                    self._try_the_ordered_reduction(limit.portion(effort))
                self._improve(effort, limit)
            effort *= 2

    def _allowance(self) -> int:
        """The work that the search gets when no time limit is given."""
        bits, rungs = self._bits, self._judge.open_goals().keys()
        if bits <= _MOST_BITS_FOR_MOST_WORK or rungs & {"weak_ef1", "efx"}:
            in_all, each = _WORK[2]
        else:
            in_all, each = _WORK[bits <= _MOST_BITS_FOR_MORE_WORK or "full_shares" in rungs]
        return in_all + each * self._chores.size

    def _pursuit(self, rung: str) -> Pursuit:
        if rung not in self._pursuits:
            self._pursuits[rung] = Pursuit(self._judge, rung)
        return self._pursuits[rung]

    def _from_the_top(
        self, search: Callable[[str, int, Budget], None], effort: int, budget: Budget
    ) -> None:
        """Search each open rung once, with less effort for each that stays open above it."""
        judge, tried = self._judge, set[str]()
        while rungs := [rung for rung in judge.open_goals() if rung not in tried]:
            if budget.exhausted:
                return
            tried.add(rung := rungs[0])
            search(rung, effort, budget)
            if rung in judge.open_goals() and rung != "envy_free":
                effort //= 4

    def _branch(self, rung: str, effort: int, budget: Budget) -> None:
        self._pursuit(rung).advance(budget.portion(effort))

    def _try_the_ordered_reduction(self, budget: Budget) -> None:
        chores, problem = self._chores, self._chores.problem
        if problem.equal_claims and not problem.barred and chores.size <= _MOST_COSTS_TO_ORDER:
            self._judge.offer(chores.owners(mms_chores(problem)), budget)

    def _improve(self, effort: int, budget: Budget) -> None:
        self._judge.narrow_shares(self._judge.best, budget.portion(effort))
        if self._chores.people <= MOST_PEOPLE_TO_ANNEAL:
            self._from_the_top(self._anneal, effort, budget)

    def _anneal(self, rung: str, effort: int, budget: Budget) -> None:
        """Past a certain length, several runs find more than one."""
        judge, chores = self._judge, self._chores
        runs = 1 + effort // (_LONG_RUN + _LONG_RUN_FOR_EACH_COST * chores.size)
        for _ in range(runs):
            if rung == PARETO or budget.exhausted or not (goal := judge.open_goals().get(rung)):
                return
            caps = [share.lower for share in judge.shares] if rung == "full_shares" else goal.caps
            recipe = recipe_for(rung, chores.people, self._runs[rung])
            self._runs[rung] += 1
            # A repair that failed has usually come most of the way.
            start = self._unrepaired.pop(rung, judge.best).owners
            found = self._annealing.run(start, goal.envy, caps, recipe, effort // runs, budget)
            if (rota := judge.offer(found, budget.portion(effort))).envy < goal.envy:
                self._unrepaired[rung] = rota

    def _deal_one_list(self, effort: int, budget: Budget) -> None:
        """If all have the same costs, this is a matter of splitting numbers, as a share is."""
        judge, chores, problem = self._judge, self._chores, self._chores.problem
        if not problem.one_price_list or problem.barred or chores.people > MOST_PEOPLE_TO_ANNEAL:
            return
        if judge.shares:
            tighten_all(judge.shares, budget.portion(effort))
            even = judge.shares[0].part_of()[chores.order].astype(np.intc)
        else:
            even = level(chores, judge.best.owners, budget.portion(effort))
        rota = judge.offer(even, budget.portion(effort))
        if rota.envy < (wanted := EFX_POSITIVE if judge.shares else WEAK_EF1):
            caps = chores.costs_up_to(rota.worst_load)
            found = self._annealing.run(even, wanted, caps, QUENCH, effort // 8, budget)
            judge.offer(found, budget.portion(effort))

    @cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self._chores)
