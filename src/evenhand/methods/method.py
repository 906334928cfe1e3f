"""What a method is: the terms that it honours, its promise, and how it is run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from evenhand.algorithms.allocation import Trace
from evenhand.budget import Budget
from evenhand.instance import Kind, Problem
from evenhand.promise import Promise
from evenhand.search.outcome import Outcome

_TERM_WORDS = {"claims": "unequal claims", "barred": "bars", "count_at": "counting at prices"}


class Run(NamedTuple):
    """All that a method is given. `shares` are bounds on everyone's, where the kind has them."""

    problem: Problem
    shares: Sequence[Any]
    epsilon: Fraction
    delta: Fraction
    budget: Budget
    trace: Trace


class Way(NamedTuple):
    """What a method promises for one kind of problem, and how it solves it."""

    promise: Callable[[Problem], Promise]
    solve: Callable[[Run], Outcome]


@dataclass(frozen=True)
class Method:
    """`promise` and `solve` are for plain goods, and `ways` for the kinds that differ.

    `honours` names the terms that it can work under, beyond those that bind no method. `relaxable`
    methods use epsilon and delta; the others keep their promise regardless. A method that is
    `meant_for` one kind is compared and suggested only there.
    """

    name: str
    summary: str
    citation: str
    promise: Callable[[Problem], Promise]
    solve: Callable[[Run], Outcome]
    relaxable: bool = False
    honours: tuple[str, ...] = ()
    ways: Mapping[Kind, Way] = field(default_factory=dict)
    meant_for: Kind | None = None

    def way_for(self, problem: Problem) -> Way:
        return self.ways.get(problem.kind) or Way(self.promise, self.solve)

    def is_meant_for(self, problem: Problem) -> bool:
        return self.meant_for in (None, problem.kind)

    def objection(self, problem: Problem) -> str | None:
        """Why it cannot solve this problem, or None if it can."""
        if not problem.instance.terms:
            return None
        terms = [term for term in problem.binding_terms if term not in self.honours]
        if not terms:
            return None
        named = (f"{_TERM_WORDS[t]} ({t})" if t in _TERM_WORDS else t for t in terms)
        return f"cannot honour {' or '.join(named)}"
