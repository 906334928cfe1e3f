"""The one table of methods and their promises."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from evenhand import algorithms
from evenhand.algorithms.allocation import Bundles, Trace
from evenhand.algorithms.divider import TWO_THIRDS
from evenhand.budget import Budget
from evenhand.errors import InputError, quoted
from evenhand.instance import Instance
from evenhand.search.best import best
from evenhand.search.nash import nash
from evenhand.search.outcome import Outcome
from evenhand.shares import ShareBounds

NONE, FULL = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Run:
    """All that a method is given."""

    instance: Instance
    shares: Sequence[ShareBounds]
    epsilon: Fraction
    delta: Fraction
    budget: Budget
    trace: Trace


@dataclass(frozen=True)
class Promise:
    """The least factors that a method guarantees.

    The share bounds must prove `mms`. `mms_by_theorem` comes from a method that never looks at
    the shares, so the bounds need only fail to refute it. `charity` is the promise about leftovers.
    """

    complete: bool = False
    efx: Fraction = NONE
    ef1: Fraction = NONE
    mms: Fraction = NONE
    mms_by_theorem: Fraction = NONE
    charity: bool = False

    def relaxed(self, epsilon: Fraction, delta: Fraction) -> "Promise":
        return replace(
            self,
            efx=self.efx * (1 - delta),
            ef1=self.ef1 * (1 - delta),
            mms=max(NONE, self.mms - epsilon),
        )


@dataclass(frozen=True)
class Method:
    """`relaxable` methods use epsilon and delta; the others keep their promise regardless."""

    name: str
    summary: str
    citation: str
    promise: Promise
    solve: Callable[[Run], Outcome]
    relaxable: bool = False


def _best(run: Run) -> Outcome:
    return best(
        run.instance, run.shares, run.budget, epsilon=run.epsilon, delta=run.delta, trace=run.trace
    )


def _mms(run: Run) -> Outcome:
    return Outcome(
        algorithms.approx_mms(run.instance, epsilon=run.epsilon, shares=run.shares, trace=run.trace)
    )


def _with_options(algorithm: Callable[..., Bundles], run: Run) -> Bundles:
    return algorithm(
        run.instance, epsilon=run.epsilon, delta=run.delta, shares=run.shares, trace=run.trace
    )


def _mms_efx_charity(run: Run) -> Outcome:
    start = _with_options(algorithms.approx_mms_and_efx, run)
    return Outcome(
        algorithms.efx_with_charity(run.instance, start, delta=run.delta, trace=run.trace)
    )


def _plain(algorithm: Callable[..., Bundles], **options: str) -> Callable[[Run], Outcome]:
    return lambda run: Outcome(algorithm(run.instance, trace=run.trace, **options))


_PAPER = "Akrami and Rathi, arXiv:2409.01963"
_NASH = "Caragiannis, Kurokawa, Moulin, Procaccia, Shah and Wang, EC 2016"
_DRAFT = "Amanatidis, Markakis and Ntokos, arXiv:1909.07650"
_FLOOR = Promise(complete=True, ef1=FULL, mms=TWO_THIRDS)
_COMPLETE_EF1 = Promise(complete=True, ef1=FULL)

_TABLE = (
    Method(
        "best",
        "complete, EF1 and 2/3-MMS; then EFX, full shares and no envy, as far as they are found",
        f"a search above Algorithm 4 of {_PAPER}",
        _FLOOR,
        _best,
        relaxable=True,
    ),
    Method(
        "nash",
        "complete, with the most Nash welfare found; EF1 and Pareto optimal when proven optimal",
        _NASH,
        Promise(complete=True),
        lambda run: nash(run.instance, run.budget, trace=run.trace),
    ),
    Method(
        "mms",
        "complete and 2/3-MMS",
        f"Algorithm 1 of {_PAPER}",
        Promise(complete=True, mms=TWO_THIRDS),
        _mms,
        relaxable=True,
    ),
    Method(
        "mms-efx",
        "EFX and 2/3-MMS, with items left over",
        f"Algorithm 2 of {_PAPER}",
        Promise(efx=FULL, ef1=FULL, mms=TWO_THIRDS),
        lambda run: Outcome(_with_options(algorithms.approx_mms_and_efx, run)),
        relaxable=True,
    ),
    Method(
        "mms-efx-charity",
        "EFX and 2/3-MMS, with a few leftovers that nobody envies",
        f"Theorem 5.6 of {_PAPER}",
        Promise(efx=FULL, ef1=FULL, mms=TWO_THIRDS, charity=True),
        _mms_efx_charity,
        relaxable=True,
    ),
    Method(
        "mms-ef1",
        "complete, EF1 and 2/3-MMS",
        f"Algorithm 4 of {_PAPER}",
        _FLOOR,
        lambda run: Outcome(_with_options(algorithms.approx_mms_and_ef1, run)),
        relaxable=True,
    ),
    Method(
        "round-robin",
        "complete and EF1, by picking in turn",
        _NASH,
        _COMPLETE_EF1,
        _plain(algorithms.round_robin),
    ),
    Method(
        "envy-cycles",
        "complete and EF1, by giving each item to someone unenvied",
        "Lipton, Markakis, Mossel and Saberi, EC 2004",
        _COMPLETE_EF1,
        _plain(algorithms.envy_cycle_elimination),
    ),
    Method(
        "efx-charity",
        "EFX and 1/2-MMS, with a few leftovers that nobody envies",
        "Chaudhury, Kavitha, Mehlhorn and Sgouritsa, arXiv:1907.04596",
        Promise(efx=FULL, ef1=FULL, mms_by_theorem=Fraction(1, 2), charity=True),
        _plain(algorithms.efx_with_charity),
    ),
    Method(
        "draft-and-eliminate",
        "complete, EF1, 0.618-EFX and 0.5527-MMS",
        _DRAFT,
        # φ - 1 and 2/(φ + 2), rounded down.
        replace(_COMPLETE_EF1, efx=Fraction("0.618"), mms_by_theorem=Fraction("0.5527")),
        _plain(algorithms.draft_and_eliminate),
    ),
    Method(
        "draft-and-eliminate-mms",
        "complete, EF1 and 4/7-MMS",
        _DRAFT,
        replace(_COMPLETE_EF1, mms_by_theorem=Fraction(4, 7)),
        _plain(algorithms.draft_and_eliminate, ratio="3/2"),
    ),
)
METHODS = {method.name: method for method in _TABLE}


def method_named(name: object) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"there is no method {quoted(name)}; choose from {', '.join(METHODS)}")
    return METHODS[name]
