"""Every method on one instance, audited against the same share bounds."""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from evenhand.audit import Audit, audit, ledger_for, shares_for
from evenhand.budget import Budget, Progress
from evenhand.division import Division, Options, divide_within
from evenhand.instance import Instance, Problem, Terms, Valuations, as_instance
from evenhand.instance.numbers import Number
from evenhand.methods import METHODS, Method
from evenhand.shares import tighten_all

_WORK_FOR_SHARES = 200_000_000
_WORK_FOR_PARETO = 100_000_000


@dataclass(frozen=True)
class Trial:
    """One method's run, with an `audit` against the share bounds common to all the methods.

    Welfare is in parts of each person's value for everything, as floats. With chores it is
    the part that she is spared.
    """

    division: Division
    audit: Audit
    seconds: float

    @property
    def served(self) -> int:
        return len(self._parts())

    @property
    def nash_welfare(self) -> float:
        """The geometric mean, over the people served."""
        logs = [math.log(part.numerator) - math.log(part.denominator) for part in self._parts()]
        return math.exp(math.fsum(logs) / len(logs)) if logs else 0.0

    @property
    def mean_welfare(self) -> float:
        return math.fsum(map(float, self._parts())) / len(self.audit.standings)

    def to_dict(self) -> dict[str, Any]:
        return {
            "method": self.division.method,
            "seconds": self.seconds,
            "welfare": {
                "served": self.served,
                "nash": self.nash_welfare,
                "mean": self.mean_welfare,
            },
            "result": self.division.to_dict(),
            "audit": self.audit.to_dict(),
        }

    def _parts(self) -> list[Fraction]:
        people = self.audit.standings
        if self.audit.terms.has_bids:
            wholes = [(p.value + (p.money or 0) + p.advance, p.total) for p in people]
        elif self.audit.terms.chores:
            wholes = [(p.total - p.value, p.total) for p in people]
        else:
            wholes = [(p.value, p.total) for p in people]
        return [own / total for own, total in wholes if own > 0 and total > 0]


def compare(
    valuations: Valuations,
    *,
    epsilon: Number = 0,
    delta: Number = 0,
    seed: int = 0,
    time_limit: Number | None = None,
    progress: Progress | None = None,
    terms: Terms | Mapping[str, Any] | None = None,
) -> list[Trial]:
    """Run every method that can honour the terms, in the order of the method table.

    The parameters and errors are those of `divide`, but `time_limit` is for each method. Ctrl-C
    ends every search early.

    >>> trials = compare([[5, 3, 1], [2, 4, 4]], terms={"claims": {0: 2, 1: 1}})
    >>> [trial.division.method for trial in trials]
    ['best', 'nash', 'round-robin']
    """
    options = Options.checked("best", epsilon, delta, seed, time_limit)
    instance = as_instance(valuations, terms)
    problem, unable = Problem.of(instance), left_out(instance)
    budget = Budget(progress=progress)
    shares = shares_for(problem)
    with budget.catching_interrupt():
        able = (method.name for method in _meant_for(problem) if method.name not in unable)
        runs = [_timed(instance, replace(options, method=name), budget) for name in able]
        # A method proves only what it needs, which would make its shares look worse than they are.
        tighten_all(shares, budget.portion(_WORK_FOR_SHARES, options.time_limit))
    for division, _ in runs:
        for share, person, unit in zip(
            shares, division.audit.standings, problem.goods.units, strict=False
        ):
            # Only the side that is a proof: the other must be borne out by a partition.
            if problem.chores:
                share.lower = max(share.lower, int((person.share_lower or 0) / unit))
            else:
                share.upper = min(share.upper, int((person.share_upper or 0) / unit))

    def audited(division: Division) -> Audit:
        if not shares:
            return division.audit
        ledger = ledger_for(instance, division.bundles, division.money or None, division.sold)
        return audit(ledger, shares, Budget(_WORK_FOR_PARETO))

    return [Trial(division, audited(division), seconds) for division, seconds in runs]


def left_out(instance: Instance) -> dict[str, str]:
    """The methods that cannot honour the instance's terms, each with the reason."""
    problem = Problem.of(instance)
    return {m.name: why for m in _meant_for(problem) if (why := m.objection(problem))}


def _meant_for(problem: Problem) -> list[Method]:
    return [method for method in METHODS.values() if method.is_meant_for(problem)]


def _timed(instance: Instance, options: Options, budget: Budget) -> tuple[Division, float]:
    started = time.perf_counter()
    division = divide_within(instance, options, budget.portion(seconds=options.time_limit))
    return division, time.perf_counter() - started
