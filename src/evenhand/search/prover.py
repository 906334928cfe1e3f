"""Settle the rungs from the top down by exhaustive search, and keep the proof."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Protocol

from evenhand.budget import Budget
from evenhand.kernels.envy_level import ANY_ENVY, NO_ENVY
from evenhand.search.candidate import Candidate
from evenhand.search.dear_items import some_item_is_too_dear
from evenhand.search.exhaustive import Exhaustive, Ranking
from evenhand.search.incumbent import Incumbent
from evenhand.search.outcome import Outcome
from evenhand.search.price_list import has_most_welfare
from evenhand.search.proof import Proof, Step, steps
from evenhand.search.requirement import Requirement
from evenhand.search.rungs import NoEnvy
from evenhand.shares import tighten_all

_MOST_PAUSED_SEARCHES = 4
_WORK_TO_JUDGE = 15_000
_WORK_TO_JUDGE_A_LONG_VALUE = 100


class Search(Protocol):
    """An exhaustive search, such as `Exhaustive`."""

    def run(self, best: Candidate, rank: Ranking, budget: Budget) -> bool: ...

    def suits(self, best: Candidate) -> bool: ...


class Prover:
    """It also improves the incumbent, whenever a search meets something higher."""

    def __init__(
        self,
        incumbent: Incumbent,
        search: Callable[[Requirement, Candidate, bool], Search] | None = None,
    ) -> None:
        self._incumbent, self._table = incumbent, incumbent.table
        self._new_search = search or partial(Exhaustive, self._table)
        self._rungs = incumbent.ladder.rungs
        self._anything = Requirement(ANY_ENVY, (0,) * self._table.people)
        self.proof = Proof((self._anything.with_served(self._table.most_served + 1),))
        self._paused: dict[tuple[Requirement, bool], Search] = {}
        self._known: tuple[object, tuple[list[Step], Requirement]] | None = None
        # No envy implies every rung above it, so it is the question to ask first.
        self.no_envy = next(
            (rung.at_top(self._anything) for rung in self._rungs if type(rung) is NoEnvy), None
        )

    @property
    def steps(self) -> list[Step]:
        return self._climbed()[0]

    @property
    def as_high(self) -> Requirement:
        """What is met by all that are as high on the rungs as the best."""
        return self._climbed()[1]

    @property
    def no_envy_is_open(self) -> bool:
        """Whether an envy-free allocation has been neither found nor ruled out."""
        if self.no_envy is None or self._incumbent.best.envy == NO_ENVY:
            return False
        return not self.proof.rules_out(self.no_envy)

    @property
    def is_done(self) -> bool:
        """Whether the best is proven to be the top of the ladder."""
        best = self._incumbent.best
        return self.proof.most_welfare is best and self.proof.shows_optimal(best, self.steps)

    def outcome(self, budget: Budget) -> Outcome:
        """The best, with all that is proven of it."""
        best, optimal = self._incumbent.best, self.is_done
        named = [step for step in self.steps if step.rung.name]
        ladder = {step.rung.name: self.proof.status(step) for step in named}
        if ladder:
            ladder["nash_welfare"] = "reached" if optimal else "not_found"
        return Outcome(
            self._table.bundles(best.owners),
            optimal,
            ladder,
            None if optimal else budget.stopped_by or "work",
            audited_as={step.rung.name: step.rung.audited_as for step in named},
        )

    def prove_by_uniqueness(self) -> None:
        """With one person or no items, there is no other allocation."""
        self.proof = Proof((self._anything,), self._incumbent.best)

    def prove_by_the_total(self) -> None:
        """With one price list, everyone's values add up to the same in every allocation."""
        best, problem = self._incumbent.best, self._table.problem
        if not problem.one_price_list:
            return
        climbed, as_high = self._climbed()
        no_envy = [self.no_envy] if self.no_envy and self.no_envy_is_open else []
        for question in (*no_envy, *self.proof.open_questions(climbed)):
            if sum(question.needs) > problem.goods.totals[0]:
                self.proof = self.proof.with_exhausted(question)
        if min(best.own) > 0 and has_most_welfare(best.own, as_high.needs, problem.claims):
            self.proof = self.proof.with_most_welfare(best)

    def prove_by_a_dear_item(self) -> None:
        best = self._incumbent.best
        if self.no_envy and self.no_envy_is_open and some_item_is_too_dear(self._table, best):
            self.proof = self.proof.with_exhausted(self.no_envy)

    def decide_no_envy(self, budget: Budget) -> None:
        if self.no_envy and self.no_envy_is_open:
            self._search(self.no_envy, budget)

    def advance(self, budget: Budget) -> None:
        """Settle the other rungs in their order and then welfare, as far as the budget allows."""
        incumbent = self._incumbent
        while not budget.exhausted:
            self.settle_shares(incumbent.best, budget.portion(budget.work / 2))
            question = next(self.proof.open_questions(self.steps), None)
            if question is None:
                self.raise_welfare(budget)
                return
            if question.envy == NO_ENVY or not self._search(question, budget):
                return

    def raise_welfare(self, budget: Budget) -> None:
        """Search among those that are just as high on the rungs as the best."""
        self._search(self.as_high, budget, maximising=True)

    def settle_shares(self, candidate: Candidate, budget: Budget) -> None:
        """Narrow the bounds of those who seem to fall short, the worst off first."""
        pairs = zip(candidate.own, self._incumbent.ladder.shares, strict=False)
        short = [(own, share) for own, share in pairs if share.lower < share.upper > own]
        short.sort(key=lambda pair: Fraction(pair[0], pair[1].upper))
        for own, share in short:
            share.reaches(own + 1, budget.portion((budget.work - budget.spent) / 2))
        tighten_all([share for own, share in short if own < share.upper], budget)

    def _climbed(self) -> tuple[list[Step], Requirement]:
        """They change only with the best's heights, and with the lower bounds on the shares."""
        heights, shares = self._incumbent.heights, self._incumbent.ladder.shares
        basis = heights, [share.lower for share in shares]
        if not self._known or self._known[0] != basis:
            self._known = basis, steps(self._rungs, heights, self._anything)
        return self._known[1]

    def _search(self, requirement: Requirement, budget: Budget, maximising: bool = False) -> bool:
        """Look for anything higher on the rungs; or, once there is none, for more welfare.

        Returns whether the search came to its end, or found something higher on the rungs.
        """
        incumbent, table, key = self._incumbent, self._table, (requirement, maximising)
        search = self._paused.pop(key, None)
        if search is None or not search.suits(incumbent.best):
            search = self._new_search(requirement, incumbent.best, maximising)
        before, in_doubt = incumbent.heights, False
        each = _WORK_TO_JUDGE_A_LONG_VALUE if any(table.shifts) else 1

        def rank(candidate: Candidate) -> Candidate | None:
            nonlocal in_doubt
            more = budget.spend(_WORK_TO_JUDGE + each * table.size)
            in_doubt |= not self._rank(candidate, budget)
            return incumbent.best if more and not in_doubt and incumbent.heights == before else None

        if search.run(incumbent.best, rank, budget):
            if maximising:
                self.proof = self.proof.with_most_welfare(incumbent.best)
            else:
                self.proof = self.proof.with_exhausted(requirement)
            return True
        if incumbent.heights != before:
            return True
        if not in_doubt:
            self._paused = dict([*self._paused.items(), (key, search)][-_MOST_PAUSED_SEARCHES:])
        return False

    def _rank(self, candidate: Candidate, budget: Budget) -> bool:
        """Adopt it if it is higher. False if that is left open, which spoils a proof."""
        incumbent, ladder = self._incumbent, self._incumbent.ladder
        if not incumbent.is_outranked_by(candidate, ladder.heights(candidate, at_best=True)):
            return True
        if ladder.shares and all(share.lower == share.upper for share in ladder.shares):
            incumbent.adopt(candidate)
            return True
        self.settle_shares(candidate, budget.portion(budget.work / 2))
        incumbent.consider(candidate)
        return not incumbent.is_outranked_by(candidate, ladder.heights(candidate, at_best=True))
