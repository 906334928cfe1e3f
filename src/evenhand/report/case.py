"""What a report may draw on that holds people's values."""

from dataclasses import dataclass
from functools import cached_property

from evenhand.audit import Audit
from evenhand.division import Division
from evenhand.instance import Instance, Problem
from evenhand.report.wording import NO_SIGN, Currency


@dataclass(frozen=True)
class Case:
    """There is no `division` where somebody else's was checked."""

    instance: Instance
    audit: Audit
    division: Division | None = None
    currency: Currency = NO_SIGN

    @cached_property
    def problem(self) -> Problem:
        return Problem.of(self.instance)

    @property
    def has_equal_claims(self) -> bool:
        return self.problem.equal_claims
