"""The best rota so far, and what is proven about it."""

from collections.abc import Sequence

from evenhand.budget import Budget
from evenhand.chores.ladder import Goal, Ladder, goal_of_a_trade
from evenhand.chores.rota import Chores, Rota
from evenhand.kernels.envy_level import EFX_POSITIVE, NO_ENVY, WEAK_EF1
from evenhand.search.outcome import Reach
from evenhand.search.rounded import Owners
from evenhand.shares import CostBounds

PARETO = "pareto_optimal"


class Judge:
    """Keeps the highest rota on the whole ladder, and on the ladder without its rung for no envy.

    The second takes over as the `best` once the first is proven the highest and is dominated.
    """

    def __init__(self, chores: Chores, shares: Sequence[CostBounds], start: Owners) -> None:
        self.chores, self.shares = chores, shares
        self._whole_ladder = self._ladder = Ladder(chores, shares, NO_ENVY if shares else WEAK_EF1)
        self._lower_ladder = Ladder(chores, shares, EFX_POSITIVE if shares else WEAK_EF1)
        self.best = self._runner_up = Rota(chores, start)
        self._dominated: Rota | None = None
        self._refuted: list[Goal] = []

    def offer(self, owners: Owners, budget: Budget) -> Rota:
        """They must be among the chores' options."""
        rota, lower = Rota(self.chores, owners), self._lower_ladder
        budget.spend(self.chores.work_of_a_pass)
        # Up to a load of 1, everyone is within her share whatever that is.
        if rota.worst_load > 1 and lower.outranks(rota, self._runner_up, at_best=True):
            self.narrow_shares(rota, budget)
        if lower.outranks(rota, self._runner_up):
            self._runner_up = rota
        if self._ladder.outranks(rota, self.best):
            self.best = rota
        if self.best.envy == NO_ENVY and rota.dominates(self.best):
            self._dominated = self.best
            self._drop_no_envy_if_dominated()
        return rota

    def accept_if_as_high(self, owners: Owners) -> bool:
        """Let a tie take the best's place, which an offer never does."""
        rota = Rota(self.chores, owners)
        if accepted := not self._ladder.outranks(self.best, rota):
            self.best = rota
        return accepted

    def narrow_shares(self, rota: Rota, budget: Budget) -> None:
        """Until the rota's ratio is known, if the budget allows."""
        while not budget.exhausted:
            most = self._ladder.ratio(rota, at_best=True)
            pairs = zip(rota.own, self.shares, strict=False)
            if not (short := [share for own, share in pairs if share.lower < most * own]):
                return
            for share in dict.fromkeys(short):
                share.advance(budget)

    def refute(self, goal: Goal) -> None:
        """Record that no rota meets it."""
        self._refuted.append(goal)
        self._drop_no_envy_if_dominated()

    def rules_out(self, goal: Goal) -> bool:
        if goal.sum_below == 0 or any(map(goal.implies, self._refuted)):
            return True
        if not self.chores.problem.one_price_list:
            return False
        # With one list of costs, the bundles add up to its total.
        if sum(goal.caps) < self.chores.goods.totals[0]:
            return True
        # Among equals the loads then have a fixed sum, and the dearest costs at least the share.
        return bool(self.shares) and (
            goal.sum_below == self.chores.people or max(goal.caps) < self.shares[0].lower
        )

    def open_goals(self) -> dict[str, Goal]:
        """By rung, what might yet beat the best. With none, it is optimal."""
        goals = self._ladder.goals_above(self.best)
        on_trial = self._ladder is self._whole_ladder and self._dominated is not self.best
        if self.best.envy == NO_ENVY and on_trial:
            goals[PARETO] = goal_of_a_trade(self.best)
        return {rung: goal for rung, goal in goals.items() if not self.rules_out(goal)}

    def reaches(self) -> dict[str, Reach]:
        """How far each rung was reached."""
        tops, still_open = self._whole_ladder.goals_above(self.best), self.open_goals()
        if "full_shares" in tops:
            tops["full_shares"] = tops["full_shares"]._replace(caps=[s.upper for s in self.shares])
        rungs = ["weak_ef1"] if self.chores.problem.barred else []
        rungs += ["full_shares", "efx", "envy_free"] if self.shares else []
        reaches: dict[str, Reach] = dict.fromkeys(rungs, "reached")
        for rung in tops.keys() & rungs:
            reaches[rung] = "impossible" if self.rules_out(tops[rung]) else "not_found"
        reaches["worst_load"] = "not_found" if "worst_load" in still_open else "reached"
        reaches["sum_of_loads"] = "not_found" if still_open else "reached"
        return reaches

    def _drop_no_envy_if_dominated(self) -> None:
        if self._dominated is self.best and not self.open_goals():
            self._ladder, self.best = self._lower_ladder, self._runner_up
