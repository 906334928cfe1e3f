"""The audit of goods, with claims and bars."""

from collections.abc import Sequence

import numpy as np

from evenhand.audit.envy import EnvyLedger
from evenhand.audit.findings import Witness
from evenhand.audit.ledger import SOLD
from evenhand.audit.pareto.barter import Barter, trade_of
from evenhand.audit.verdicts import HOLDS, Verdict, all_reach, between
from evenhand.budget import Budget
from evenhand.instance import Kind, Problem
from evenhand.kernels.envy_tally import first_outbid, tally_envy
from evenhand.shares import ShareBounds, bounds_for


class GoodsLedger(EnvyLedger, kind=Kind.GOODS):
    @staticmethod
    def shares_for(problem: Problem) -> list[ShareBounds]:
        return bounds_for(problem.goods, None if problem.equal_claims else problem.share_parts)

    def _tally(self) -> None:
        goods, people = self.problem.goods, len(self.bundles)
        self.everything = goods.totals
        largest = (max(goods.totals) + 1) * max(self.problem.claims) ** 2
        self._count_in(goods.units, goods.scaled, largest)
        self._compare([0] * people, [False] * people)

    def _compare(self, besides: list[int], paid: list[bool]) -> None:
        """`besides` is what each has besides items, and `paid` whether she receives money."""
        self._has = [own + more for own, more in zip(self.own, besides, strict=True)]
        claims = np.array(self.problem.claims, dtype=self.worth.dtype)
        self._dearest_lacked, self.envied, failures = tally_envy(
            self.worth, self.owners, claims, besides, paid
        )
        self._record(failures)

    def verdicts(self, shares: Sequence[ShareBounds], budget: Budget) -> dict[str, Verdict]:
        people = self.problem.goods.people
        mms = all_reach(people, self.own, [share.upper for share in shares])
        if not mms.holds:
            mms = between(mms, all_reach(people, self.own, [share.lower for share in shares]))
        found = self._verdicts_on_bundles()
        found["mms"], found["pareto_optimal"] = mms, Barter(self).decide(budget)
        return found

    def leftovers_envied(self) -> bool:
        if not self.unallocated:
            return False
        leftovers = self.worth[:, self.unallocated].sum(axis=1).tolist()
        return any(left > has for left, has in zip(leftovers, self._has, strict=True))

    def _verdicts_on_bundles(self) -> dict[str, Verdict]:
        people, claims = self.problem.goods.people, self.problem.claims
        whole, found = sum(claims), self._envy_verdicts()
        dues = [claim * total for claim, total in zip(claims, self.everything, strict=True)]
        with_one_more = zip(self._has, self._dearest_lacked, strict=True)
        found["complete"], found["no_waste"] = self._complete(), self._no_waste()
        found["proportional"] = all_reach(people, [whole * has for has in self._has], dues)
        found["prop1"] = all_reach(people, [whole * (a + b) for a, b in with_one_more], dues)
        return found

    def _wasted_item(self) -> int:
        """Or -1. Here only items that count at prices are sold, and all that is wanted fits."""
        item: int = first_outbid(self.worth, self.owners, True)
        if item < 0 and self.sold:
            return next((g for g in self.sold if self.worth[:, g].any()), -1)
        return item

    def _no_waste(self) -> Verdict:
        if (item := self._wasted_item()) < 0:
            return HOLDS
        goods, owner = self.problem.goods, self.owners.item(item)
        wanting = self.problem.takers[:, item].nonzero()[0].tolist()
        keenest = max(wanting, key=lambda i: goods.value(i, [item]), default=SOLD)
        person = goods.people[keenest if owner < 0 else owner]
        trade = trade_of({item: keenest}, self)
        return Verdict(False, Witness(person, item=goods.items[item], trade=trade))
