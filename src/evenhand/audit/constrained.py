"""The audit under constraints. A bundle is worth only the best part that the viewer may hold.

Envy is defined for equal claims alone. Shares, parts of a claim, strict EFX and weak EF1 are not.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from evenhand.audit.best_parts import BestParts, Gain, PartEnvy
from evenhand.audit.findings import Witness
from evenhand.audit.ledger import Ledger
from evenhand.audit.pareto.within import BarterWithin
from evenhand.audit.verdicts import HOLDS, HOLDS_IN_FULL, NOTHING, UNDECIDED, Verdict, least_ratio
from evenhand.budget import Budget
from evenhand.instance import Kind
from evenhand.kernels.best_part import Pile

_KINDS = ("envy_free", "efx_positive", "ef1")


class ConstrainedLedger(Ledger, kind=Kind.CONSTRAINED):
    def _tally(self) -> None:
        goods = self.problem.goods
        self.everything = goods.totals
        self._count_in(goods.units, goods.scaled, max(goods.totals))
        self._parts = BestParts(self.problem, self.own)
        self._envies: list[PartEnvy] = []
        self.envied = [False] * len(self.bundles)
        if self.problem.equal_claims:
            self._look_for_envy(self._parts.first_try())

    def verdicts(self, shares: Sequence[Any], budget: Budget) -> dict[str, Verdict]:
        """No one hard question may use up the work of those after it."""
        barter = BarterWithin(self)
        waste = self._no_waste(barter, budget.portion(budget.work / 4))
        found = {"complete": self._complete(), "no_waste": waste}
        if self.problem.equal_claims:
            found |= self._envy_verdicts(budget.portion(budget.work / 2))
        if witness := waste.witness:
            gainer = next(move.taker for move in witness.trade if move.item == witness.item)
            found["pareto_optimal"] = Verdict(False, Witness(gainer, trade=witness.trade))
        elif self._parts.anyone_prefers(range(len(self.owners))) is False:
            found["pareto_optimal"] = HOLDS
        else:
            found["pareto_optimal"] = barter.decide(budget)
        return found

    def largest_envy(self) -> Fraction:
        plain = (envy for envy in self._envies if envy.kind == "envy_free")
        return max(map(self._size_of, plain), default=NOTHING)

    def leftovers_envied(self) -> bool | None:
        return self._parts.anyone_prefers(self.unallocated) if self.unallocated else False

    def _look_for_envy(self, pile: Pile) -> None:
        """Many people may hold the same seats, so each distinct bundle is looked at once."""
        holder_of = {tuple(bundle): i for i, bundle in enumerate(self.bundles)}
        envied, self._envies = self._parts.envies(list(holder_of), pile)
        self._holders = list(holder_of.values())
        by_bundle = dict(zip(holder_of, envied, strict=True))
        self.envied = [bool(by_bundle[tuple(bundle)]) for bundle in self.bundles]

    def _envy_verdicts(self, budget: Budget) -> dict[str, Verdict]:
        """A try that is cut short may decide less than the one before."""
        found = {kind: self._no_envy(kind) for kind in _KINDS}
        tries = self._parts.harder_tries(budget)
        while (undecided := [k for k in _KINDS if found[k].holds is None]) and (
            pile := next(tries, None)
        ):
            self._look_for_envy(pile)
            found |= {kind: self._no_envy(kind) for kind in undecided}
        return found

    def _no_envy(self, kind: str) -> Verdict:
        if not (envies := [envy for envy in self._envies if envy.kind == kind]):
            return HOLDS_IN_FULL
        own = [self.own[envy.viewer] for envy in envies]
        factor, _ = least_ratio(own, [envy.most for envy in envies])
        _, worst = least_ratio(own, [envy.least for envy in envies])
        if worst is None:
            return Verdict(None, factor=factor)
        goods, envy = self.problem.goods, envies[worst]
        viewer, holder = goods.people[envy.viewer], goods.people[self._holders[envy.bundle]]
        taken_out = None if envy.item < 0 else goods.items[envy.item]
        witness = Witness(viewer, holder, taken_out, amount=self._size_of(envy))
        return Verdict(False, witness, factor)

    def _size_of(self, envy: PartEnvy) -> Fraction:
        return (envy.least - self.own[envy.viewer]) * self.units[envy.viewer]

    def _no_waste(self, barter: BarterWithin, budget: Budget) -> Verdict:
        """An item is loose if it has a seat that is free, or held by someone who values it at 0."""
        assert self.problem.constraints
        seats, goods, value = self.problem.constraints.seats, self.problem.goods, self.worth.item
        free, idle_holder = list(seats), {}
        for person, bundle in enumerate(self.bundles):
            for item in bundle:
                free[item] -= 1
                if not value(person, item):
                    idle_holder[item] = person
        loose = [item for item, count in enumerate(free) if count > 0 or item in idle_holder]
        for pile in chain([self._parts.first_try()], self._parts.harder_tries(budget)):
            if (gain := self._parts.first_gain(self.bundles, loose, pile)) is not None:
                break
        if not isinstance(gain, Gain):
            return UNDECIDED if gain is None else HOLDS
        taker, item, kept = gain
        changed = {taker: [*kept, item]}
        person = taker if free[item] > 0 else idle_holder[item]
        if person != taker:
            changed[person] = [g for g in self.bundles[person] if g != item]
        trade = barter.trade_to(changed)
        return Verdict(False, Witness(goods.people[person], item=goods.items[item], trade=trade))
