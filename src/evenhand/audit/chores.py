"""The audit of chores. `worth` holds costs, and a chore is taken out of one's own bundle."""

from collections.abc import Sequence

import numpy as np

from evenhand.audit.envy import EnvyLedger
from evenhand.audit.findings import Transfer, Witness
from evenhand.audit.pareto.barter import ChoreBarter
from evenhand.audit.verdicts import HOLDS, Verdict, all_reach, between
from evenhand.budget import Budget
from evenhand.instance import Kind, Problem
from evenhand.kernels.envy_tally import tally_chores
from evenhand.shares import CostBounds, cost_bounds_for


class ChoresLedger(EnvyLedger, kind=Kind.CHORES):
    @staticmethod
    def shares_for(problem: Problem) -> list[CostBounds]:
        """A share of chores is one of n equal parts, so unequal claims have none."""
        return cost_bounds_for(problem.goods) if problem.equal_claims else []

    def _tally(self) -> None:
        chores, claims = self.problem.goods, self.problem.claims
        self.everything = chores.totals
        self._count_in(chores.units, chores.scaled, 2 * (max(chores.totals) + 1) * max(claims) ** 2)
        self._dearest_borne, self.envied, failures = tally_chores(
            self.worth, self.owners, np.array(claims, dtype=self.worth.dtype)
        )
        self._record(failures)

    def verdicts(self, shares: Sequence[CostBounds], budget: Budget) -> dict[str, Verdict]:
        people, claims = self.problem.goods.people, self.problem.claims
        whole = sum(claims)
        dues = [claim * total for claim, total in zip(claims, self.everything, strict=True)]
        less_one = zip(self.own, self._dearest_borne, strict=True)
        found = {
            "complete": self._complete(),
            "no_waste": self._no_waste(),
            **self._envy_verdicts(),
            "proportional": all_reach(people, dues, [whole * own for own in self.own]),
            "prop1": all_reach(people, dues, [whole * (own - top) for own, top in less_one]),
            "pareto_optimal": ChoreBarter(self).decide(budget),
        }
        if shares:
            found["mms"] = between(
                all_reach(people, [share.lower for share in shares], self.own),
                all_reach(people, [share.upper for share in shares], self.own),
            )
        return found

    def _no_waste(self) -> Verdict:
        chores, free = self.problem.goods, (self.worth == 0) & self.problem.allowed
        for chore in np.flatnonzero(free.any(axis=0)).tolist():
            if (owner := self.owners.item(chore)) >= 0 and self.worth.item(owner, chore):
                name, holder = chores.items[chore], chores.people[owner]
                move = Transfer(name, holder, chores.people[free[:, chore].argmax()])
                return Verdict(False, Witness(holder, item=name, trade=(move,)))
        return HOLDS
