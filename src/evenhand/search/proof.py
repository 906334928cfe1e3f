"""The proof that an allocation is as high as can be, in a form that can be read and checked.

A proof is a list of requirements that were searched to the end. It stays true when the best
allocation improves: what was no higher than it before is no higher now. docs/proofs.md has more.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from evenhand.search.candidate import Candidate
from evenhand.search.outcome import Reach
from evenhand.search.requirement import Requirement
from evenhand.search.rungs import Height, Rung


class Step(NamedTuple):
    """A rung, the best's height on it, and what is met by all that are as high on those above."""

    rung: Rung
    height: Height
    base: Requirement

    @property
    def reached(self) -> bool:
        return self.height >= self.rung.top


def steps(
    rungs: Sequence[Rung], heights: Sequence[Height], base: Requirement
) -> tuple[list[Step], Requirement]:
    """A step for each rung, and what is met by all within `base` that are as high on every one."""
    found = []
    for rung, height in zip(rungs, heights, strict=True):
        found.append(Step(rung, height, base))
        base = rung.as_high(height, base)
    return found, base


class Proof(NamedTuple):
    """No allocation that meets one of `exhausted` is higher on the rungs than the best.

    No allocation that is just as high on the rungs as `most_welfare` has more Nash welfare.
    """

    exhausted: tuple[Requirement, ...] = ()
    most_welfare: Candidate | None = None

    def with_exhausted(self, requirement: Requirement) -> "Proof":
        return Proof((*self.exhausted, requirement), self.most_welfare)

    def with_most_welfare(self, candidate: Candidate) -> "Proof":
        return Proof(self.exhausted, candidate)

    def rules_out(self, requirement: Requirement) -> bool:
        return any(map(requirement.implies, self.exhausted))

    def open_questions(self, climbed: list[Step]) -> Iterator[Requirement]:
        """For each rung where something might be higher: first its top, then any step up."""
        for rung, height, base in climbed:
            if height < rung.top:
                for requirement in dict.fromkeys((rung.at_top(base), rung.higher(height, base))):
                    if not self.rules_out(requirement):
                        yield requirement

    def shows_optimal(self, best: Candidate, climbed: list[Step]) -> bool:
        return self.most_welfare is best and not any(self.open_questions(climbed))

    def status(self, step: Step) -> Reach:
        if step.reached:
            return "reached"
        return "impossible" if self.rules_out(step.rung.at_top(step.base)) else "not_found"
