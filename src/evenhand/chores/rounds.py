"""`best` for chores: the searches take turns, in rounds of growing effort."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from evenhand.algorithms.mms_chores import mms_chores
from evenhand.algorithms.reversed_picking import reversed_picking
from evenhand.budget import Budget
from evenhand.chores.annealing import QUENCH, Annealing, recipe_for
from evenhand.chores.branching import Pursuit
from evenhand.chores.free_chores import with_free_chores_spread
from evenhand.chores.judge import PARETO, Judge
from evenhand.chores.rota import Chores, Rota
from evenhand.instance import Problem
from evenhand.kernels.envy_level import EFX_POSITIVE, WEAK_EF1
from evenhand.search.cooling import MOST_PEOPLE_TO_ANNEAL
from evenhand.search.outcome import Outcome
from evenhand.search.price_list import level
from evenhand.shares import CostBounds, tighten_all

# In all and for each cost, by what is open: only no envy and loads; shares; the floor or EFX.
_WORK = (120_000_000, 10), (250_000_000, 60), (1_000_000_000, 200)
# So few rotas that the search should always see them all.
_MOST_BITS_FOR_FEW_ROTAS = 40
_FIRST_EFFORT = 2_000_000
_FIRST_EFFORT_FOR_EACH_COST = 50
_MOST_COSTS_TO_ORDER = 10_000_000
_WORK_TO_SHOW_SHARES = 300_000
_WORK_TO_SPREAD = 5_000_000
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
    owners = with_free_chores_spread(chores, judge.best, budget.portion(_WORK_TO_SPREAD))
    optimal = not judge.open_goals()
    return Outcome(
        chores.bundles(owners),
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
        self._turn = 0

    def run(self, budget: Budget) -> None:
        """Until the best is proven, or the budget ends."""
        judge, start = self._judge, budget.spent
        effort = _FIRST_EFFORT + _FIRST_EFFORT_FOR_EACH_COST * self._chores.costs.size
        while judge.open_goals():
            limit = budget.by_default(self._allowance() - (budget.spent - start))
            if limit.exhausted:
                self._pursuit(PARETO).advance(budget.portion(_WORK_OF_A_LAST_TRADE))
                return
            self._deal_one_list(effort, limit)
            self._from_the_top(self._branch, effort, limit)
            if judge.open_goals() and not limit.exhausted:
                self._improve(effort, limit)
            self._turn += 1
            effort *= 2

    def _allowance(self) -> int:
        """The work that the search gets when no time limit is given."""
        chores, rungs = self._chores, self._judge.open_goals().keys()
        few = chores.items * (chores.people - 1).bit_length() <= _MOST_BITS_FOR_FEW_ROTAS
        in_all, each = _WORK[2 if few or rungs & {"weak_ef1", "efx"} else "full_shares" in rungs]
        return in_all + each * chores.costs.size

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

    def _improve(self, effort: int, budget: Budget) -> None:
        judge, chores, problem = self._judge, self._chores, self._chores.problem
        ordered = judge.shares and not problem.barred and chores.costs.size <= _MOST_COSTS_TO_ORDER
        if ordered and not self._turn:
            judge.offer(chores.owners(mms_chores(problem)), budget.portion(effort))
        judge.narrow_shares(judge.best, budget.portion(effort))
        if chores.people <= MOST_PEOPLE_TO_ANNEAL:
            self._from_the_top(self._anneal, effort, budget)

    def _anneal(self, rung: str, effort: int, budget: Budget) -> None:
        judge, chores = self._judge, self._chores
        if rung == PARETO:
            return
        goal = judge.open_goals()[rung]
        caps = [share.lower for share in judge.shares] or chores.goods.totals
        if rung in ("efx", "sum_of_loads"):
            caps = goal.caps
        # A repair that failed has usually come most of the way.
        start = self._unrepaired.pop(rung, judge.best)
        recipe = recipe_for(rung, chores.people, self._turn)
        found = self._annealing.run(start.owners, goal.envy, caps, recipe, effort, budget)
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
