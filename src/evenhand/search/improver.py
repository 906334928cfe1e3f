"""Which local searches to run, given where the best allocation stands."""

from fractions import Fraction

from evenhand.budget import Budget
from evenhand.kernels.envy_level import EF1, EFX, EFX_POSITIVE, NO_ENVY, WEAK_EF1
from evenhand.search.cooling import Schedule
from evenhand.search.exchange import FEWEST_PEOPLE_TO_EXCHANGE, exchange
from evenhand.search.incumbent import Incumbent
from evenhand.search.local import anneal
from evenhand.search.price_list import level
from evenhand.search.prover import Prover
from evenhand.search.rounded import Owners
from evenhand.shares import tighten_all

REPAIR = Schedule(temperature=(0.1, 0.003), strictness=(3, 100))
POLISH = Schedule(temperature=(0.05, 0.001), strictness=(0.3, 20))
# From an allocation of high welfare, which too much heat would throw away.
_MENDS = (POLISH, Schedule((0.002, 0.0002), (1, 30)), Schedule((0.01, 0.001), (0.3, 20)))
_QUENCH = Schedule(temperature=(1e-9, 1e-9), strictness=(100, 100))
FOR_WELFARE_ALONE = Schedule(temperature=(0.05, 0.0003), strictness=(1, 1))


class Improver:
    def __init__(self, incumbent: Incumbent, prover: Prover) -> None:
        self._incumbent, self._prover = incumbent, prover
        self._table, self._ladder = incumbent.table, incumbent.ladder
        self._rounds = self._runs = 0
        self._efficient = incumbent.best.owners

    def advance(self, effort: int, budget: Budget) -> None:
        """Give each search that may help about this much work."""
        table, incumbent, prover = self._table, self._incumbent, self._prover
        self._rounds += 1
        start, polish = None, POLISH
        if table.people >= FEWEST_PEOPLE_TO_EXCHANGE and not table.problem.one_price_list:
            effort //= 2
            start = exchange(table, self._efficient, self._rounds, budget.portion(effort))
            self._efficient, polish = start, _MENDS[self._rounds % len(_MENDS)]
            incumbent.offer(start)
        if prover.no_envy is None:
            polish, start = FOR_WELFARE_ALONE, None
        elif incumbent.best.envy == NO_ENVY or (
            prover.no_envy_is_open and (self._rounds == 1 or not self._levels_to_repair())
        ):
            self._anneal(NO_ENVY, polish, effort, budget, start)
            if incumbent.best.envy == NO_ENVY:
                return
        for envy in (EFX, EFX_POSITIVE, EF1, WEAK_EF1):
            if envy in self._levels_to_repair():
                self._anneal(envy, REPAIR, effort, budget, aiming_higher=True)
                prover.settle_shares(incumbent.best, budget.portion(effort))
        if table.problem.one_price_list:
            tighten_all(self._ladder.shares[:1], budget.portion(effort))
            even = level(table, self._evenest(), budget.portion(effort))
            incumbent.offer(even)
            self._anneal(self._ladder.envy, _QUENCH, effort // 4, budget, even)
        # The highest part of a claim is seldom proven, so welfare cannot wait for that.
        if not (self._ladder.shares and self._levels_to_repair()):
            kept = min(prover.steps[-1].base.envy, self._ladder.envy)
            self._anneal(kept, polish, effort, budget, start)

    def _levels_to_repair(self) -> set[int]:
        """The levels of envy at which something higher may be found, short of no envy."""
        questions = self._prover.proof.open_questions(self._prover.steps[:-1])
        return {question.envy for question in questions} - {NO_ENVY}

    def _evenest(self) -> Owners:
        """With one price list, the partition behind the share is itself a division."""
        best, shares = self._incumbent.best, self._ladder.shares
        if shares and min(best.own) < shares[0].lower:
            return shares[0].part_of()[self._table.order].astype(best.owners.dtype)
        return best.owners

    def _anneal(
        self,
        envy: int,
        schedule: Schedule,
        work: int,
        budget: Budget,
        start: Owners | None = None,
        aiming_higher: bool = False,
    ) -> None:
        if budget.exhausted:
            return
        self._runs += 1
        best, dues = self._incumbent.best, self._ladder.dues
        targets = dues.targets() if dues else [0] * self._table.people
        if dues and not self._ladder.shares and envy != NO_ENVY:
            # Claims are often far out of reach, and then only the worst off should be helped.
            part = dues.least_part(best.own)
            if aiming_higher:
                part = min(Fraction(1), part + Fraction(part or 1, 4 ** (1 + self._rounds % 3)))
            targets = dues.needs(part)
        start = best.owners if start is None else start
        found = anneal(self._table, start, envy, targets, schedule, work, self._runs, budget)
        self._incumbent.offer(found)
