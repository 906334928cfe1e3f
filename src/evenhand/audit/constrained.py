"""The audit under constraints. A bundle is worth only the best part that the viewer may hold.

Envy is defined for equal claims alone. Shares, parts of a claim, strict EFX and weak EF1 are not.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from evenhand.audit.best_parts import WORK_FOR_BEST_PARTS, BestParts, PartEnvy
from evenhand.audit.findings import Witness
from evenhand.audit.ledger import Ledger
from evenhand.audit.pareto.within import BarterWithin
from evenhand.audit.verdicts import HOLDS, HOLDS_IN_FULL, NOTHING, UNDECIDED, Verdict, least_ratio
from evenhand.budget import Budget
from evenhand.instance import Kind

_KINDS = ("envy_free", "efx_positive", "ef1")
_WORK_FOR_LEFTOVERS = 1_000_000


class ConstrainedLedger(Ledger, kind=Kind.CONSTRAINED):
    def _tally(self) -> None:
        goods = self.problem.goods
        self.everything = goods.totals
        self._count_in(goods.units, goods.scaled, max(goods.totals))
        self._parts = BestParts(self.problem)
        self._envies: list[PartEnvy] = []
        self.envied = [False] * len(self.bundles)
        if self.problem.equal_claims:
            self._look_for_envy(WORK_FOR_BEST_PARTS, Budget())

    def _look_for_envy(self, work: int, budget: Budget) -> None:
        """Many people may hold the same seats, so each distinct bundle is looked at once."""
        holder_of = {tuple(bundle): i for i, bundle in enumerate(self.bundles)}
        envied, self._envies = self._parts.envies(self.own, list(holder_of), work, budget)
        self._holders = list(holder_of.values())
        by_bundle = dict(zip(holder_of, envied, strict=True))
        self.envied = [bool(by_bundle[tuple(bundle)]) for bundle in self.bundles]

    def verdicts(self, shares: Sequence[Any], budget: Budget) -> dict[str, Verdict]:
        found = {"complete": self._complete()}
        if self.problem.equal_claims:
            found |= self._envy_verdicts(budget)
        work = WORK_FOR_BEST_PARTS
        while (waste := self._no_waste(work, budget)).holds is None and not budget.exhausted:
            work *= 4
        found["no_waste"] = waste
        if waste.witness:
            gainer = next(m.taker for m in waste.witness.trade if m.item == waste.witness.item)
            found["pareto_optimal"] = Verdict(False, Witness(gainer, trade=waste.witness.trade))
        else:
            found["pareto_optimal"] = self._barter.decide(budget)
        return found

    def largest_envy(self) -> Fraction:
        plain = (envy for envy in self._envies if envy[0] == "envy_free")
        return max(map(self._size_of, plain), default=NOTHING)

    def leftovers_envied(self) -> bool | None:
        if not self.unallocated:
            return False
        (envied,), _ = self._parts.envies(
            self.own, [self.unallocated], _WORK_FOR_LEFTOVERS, Budget()
        )
        return envied

    @cached_property
    def _barter(self) -> BarterWithin:
        return BarterWithin(self, self._parts)

    def _envy_verdicts(self, budget: Budget) -> dict[str, Verdict]:
        work = WORK_FOR_BEST_PARTS
        while True:
            found = {kind: self._no_envy(kind) for kind in _KINDS}
            if budget.exhausted or all(verdict.holds is not None for verdict in found.values()):
                return found
            work *= 4
            self._look_for_envy(work, budget)

    def _no_envy(self, kind: str) -> Verdict:
        if not (envies := [envy for envy in self._envies if envy[0] == kind]):
            return HOLDS_IN_FULL
        own = [self.own[envy[1]] for envy in envies]
        factor, _ = least_ratio(own, [most for *_, most in envies])
        _, worst = least_ratio(own, [least for *_, least, _ in envies])
        if worst is None:
            return Verdict(None, factor=factor)
        goods, (_, viewer, bundle, item, *_) = self.problem.goods, envies[worst]
        witness = Witness(
            goods.people[viewer],
            goods.people[self._holders[bundle]],
            None if item < 0 else goods.items[item],
            amount=self._size_of(envies[worst]),
        )
        return Verdict(False, witness, factor)

    def _size_of(self, envy: PartEnvy) -> Fraction:
        _, viewer, _, _, least, _ = envy
        return (least - self.own[viewer]) * self.units[viewer]

    def _no_waste(self, work: int, budget: Budget) -> Verdict:
        """An item is loose if it has a seat that is free, or held by someone who values it at 0."""
        assert self.problem.constraints
        seats, goods, value = self.problem.constraints.seats, self.problem.goods, self.worth.item
        free, idle_holder = list(seats), {}
        unused = list(seats)
        for person, bundle in enumerate(self.bundles):
            for item in bundle:
                free[item] -= 1
                if value(person, item):
                    unused[item] -= 1
                else:
                    idle_holder[item] = person
        loose = [item for item, count in enumerate(unused) if count > 0]
        gain = self._parts.first_gain(self.own, self.bundles, loose, work, budget)
        if not isinstance(gain, tuple):
            return UNDECIDED if gain is None else HOLDS
        taker, item, kept = gain
        changed = {taker: [*kept, item]}
        person = taker if free[item] > 0 else idle_holder[item]
        if person != taker:
            changed[person] = [g for g in self.bundles[person] if g != item]
        trade = self._barter.trade_to(changed)
        return Verdict(False, Witness(goods.people[person], item=goods.items[item], trade=trade))
