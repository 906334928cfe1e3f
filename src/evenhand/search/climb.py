"""One climb of a ladder: local search finds, and exhaustive search proves."""

import math

from evenhand.algorithms.allocation import Trace
from evenhand.budget import Budget
from evenhand.search.candidate import Candidate
from evenhand.search.effort import allowance, effort_to_branch, efforts, is_tiny
from evenhand.search.improver import Improver
from evenhand.search.incumbent import Incumbent
from evenhand.search.ladders import Ladder
from evenhand.search.local import first_allocation, worth_annealing
from evenhand.search.outcome import Outcome
from evenhand.search.prover import Prover
from evenhand.search.rounded import Rounded

# As a mean of value over need. It only orders the searches, and bears on no proof.
_PLENTY = 1.35


class Climb:
    def __init__(self, table: Rounded, ladder: Ladder, budget: Budget, trace: Trace) -> None:
        start = Candidate.of(table, first_allocation(table, budget))
        self.incumbent = Incumbent(table, ladder, start, trace)
        self._table, self._budget = table, budget
        self._prover = Prover(self.incumbent)

    def run(self) -> None:
        """Take turns, in rounds of growing effort, until the best is proven or the budget ends."""
        table, budget, prover = self._table, self._budget, self._prover
        if table.people == 1 or not table.items:
            prover.prove_by_uniqueness()
            return
        improver = Improver(self.incumbent, prover) if worth_annealing(table) else None
        start = budget.spent
        for turn, effort in enumerate(efforts(table)):
            limit = budget.by_default(allowance(table, self._unsettled()) - (budget.spent - start))
            branching = effort_to_branch(table, effort, budget.spent - start)
            if limit.exhausted:
                return
            if turn < 2:
                prover.prove_by_a_dear_item()
            if branching and (turn or is_tiny(table) or not self._has_plenty_to_spare()):
                prover.decide_no_envy(limit.portion(branching if turn else branching // 8))
            if improver and (turn or not is_tiny(table)):
                improver.advance(effort, limit)
            prover.prove_by_the_total()
            if branching and not prover.is_done:
                prover.advance(limit.portion(branching))
            if prover.is_done or not (improver or branching):
                return

    def outcome(self) -> Outcome:
        return self._prover.outcome(self._budget)

    def _has_plenty_to_spare(self) -> bool:
        """Whether people are so far above what no envy needs that annealing will end it sooner."""
        no_envy, table = self._prover.no_envy, self._table
        if no_envy is None:
            return False
        pairs = zip(self.incumbent.best.own, no_envy.needs, strict=True)
        return math.fsum(own / need for own, need in pairs if need) > _PLENTY * table.interested

    def _unsettled(self) -> int:
        """2 while the floor or EFX is still in question, 1 while full shares are, and else 0."""
        if not self.incumbent.ladder.shares:
            return 0
        proof = self._prover.proof
        for place, step in enumerate(self._prover.steps[:3]):
            if proof.status(step) == "not_found":
                return 1 if place == 2 else 2
        return 0
