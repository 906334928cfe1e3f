"""The one table of methods: what each can honour, what it promises, and how it is run."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from evenhand import algorithms
from evenhand.algorithms.allocation import Bundles
from evenhand.algorithms.divider import TWO_THIRDS, tight_ratio
from evenhand.algorithms.mms_seven_ninths import SEVEN_NINTHS
from evenhand.errors import InputError, quoted
from evenhand.instance import Kind, Problem
from evenhand.instance.terms import AMOUNT_TERMS, CONSTRAINT_TERMS, TERMS
from evenhand.methods import ways
from evenhand.methods.method import Method, Run
from evenhand.promise import FULL, NONE, PICKING, Promise
from evenhand.search.best import best, best_efx, efx_is_sure
from evenhand.search.nash import nash
from evenhand.search.outcome import Outcome


def _promise_of_best(problem: Problem) -> Promise:
    if not problem.equal_claims:
        return PICKING
    return _floor_for_equals(len(problem.claims), efx_is_sure(problem))


@cache
def _floor_for_equals(people: int, efx: bool) -> Promise:
    holds = ("complete", "no_waste")
    return Promise(holds, efx_positive=FULL if efx else NONE, ef1=FULL, mms=tight_ratio(people))


def _climbing(search: Callable[..., Outcome], run: Run) -> Outcome:
    return search(
        run.problem, run.shares, run.budget, epsilon=run.epsilon, delta=run.delta, trace=run.trace
    )


def _promise_of_nash(problem: Problem) -> Promise:
    envy = "ef1" if problem.equal_claims else "weak_ef1"
    return Promise(("complete", "no_waste"), if_optimal=(envy, "pareto_optimal"))


def _round_robin(run: Run) -> Outcome:
    if run.problem.binding_terms:
        return Outcome(algorithms.weighted_picking(run.problem, trace=run.trace))
    return Outcome(algorithms.round_robin(run.problem.goods, trace=run.trace))


def _mms(run: Run) -> Outcome:
    goods, shares = run.problem.goods, run.shares
    return Outcome(
        algorithms.approx_mms(goods, epsilon=run.epsilon, shares=shares, trace=run.trace)
    )


def _seven_ninths(run: Run) -> Outcome:
    return Outcome(algorithms.seven_ninths(run.problem.goods, shares=run.shares, trace=run.trace))


def _relaxed(algorithm: Callable[..., Bundles], run: Run, tight: bool = False) -> Outcome:
    slack = {"epsilon": run.epsilon, "delta": run.delta}
    return Outcome(
        algorithm(run.problem.goods, **slack, tight=tight, shares=run.shares, trace=run.trace)
    )


def _mms_efx_charity(run: Run) -> Outcome:
    start = _relaxed(algorithms.approx_mms_and_efx, run).bundles
    return Outcome(
        algorithms.efx_with_charity(run.problem.goods, start, delta=run.delta, trace=run.trace)
    )


def _plain(algorithm: Callable[..., Bundles], **options: str) -> Callable[[Run], Outcome]:
    return lambda run: Outcome(algorithm(run.problem.goods, trace=run.trace, **options))


def _always(promise: Promise) -> Callable[[Problem], Promise]:
    return lambda _: promise


def _tightened(promise: Promise) -> Callable[[Problem], Promise]:
    return lambda problem: replace(promise, mms=tight_ratio(len(problem.claims)))


_PAPER = "Akrami and Rathi, arXiv:2409.01963"
_NASH = "Caragiannis, Kurokawa, Moulin, Procaccia, Shah and Wang, EC 2016"
_DRAFT = "Amanatidis, Markakis and Ntokos, arXiv:1909.07650"
_TIGHT = "at the ratio of Procaccia and Wang, EC 2014"
_COMPLETE_EF1 = Promise(("complete",), ef1=FULL)
_MMS_EF1 = replace(_COMPLETE_EF1, mms=TWO_THIRDS)
_MMS_EFX = Promise(efx=FULL, ef1=FULL, mms=TWO_THIRDS)
_WITHOUT_BIDS = ("claims", "barred", "count_at", *CONSTRAINT_TERMS)

_TABLE = (
    Method(
        "best",
        "complete, no waste, EF1 and up to 3/4-MMS; then EFX, full shares and no envy, as far as "
        "they are found; honours every term",
        f"a search above Algorithm 2 of {_PAPER}",
        _promise_of_best,
        partial(_climbing, best),
        relaxable=True,
        honours=TERMS,
        ways={
            Kind.BIDS: ways.SETTLING,
            Kind.CONSTRAINED: ways.BEST_WITHIN_CONSTRAINTS,
            Kind.RENT: ways.SPLITTING_RENT,
            Kind.CHORES: ways.BEST_FOR_CHORES,
        },
    ),
    Method(
        "best-efx",
        "complete, EF1 and 2/3-MMS; then strict EFX, even if it wastes items, full shares and no "
        "envy, as far as they are found",
        f"a search above Algorithm 4 of {_PAPER}",
        _always(_MMS_EF1),
        partial(_climbing, best_efx),
        relaxable=True,
    ),
    Method(
        "nash",
        "complete, with the most Nash welfare found; EF1 and Pareto optimal when proven optimal",
        _NASH,
        _promise_of_nash,
        lambda run: nash(run.problem, run.budget, trace=run.trace),
        honours=_WITHOUT_BIDS,
        ways={Kind.CONSTRAINED: ways.NASH_WITHIN_CONSTRAINTS},
    ),
    Method(
        "mms",
        "complete and 2/3-MMS",
        f"Algorithm 1 of {_PAPER}",
        _always(Promise(("complete",), mms=TWO_THIRDS)),
        _mms,
        relaxable=True,
    ),
    Method(
        "mms-efx",
        "EFX and 2/3-MMS, with items left over",
        f"Algorithm 2 of {_PAPER}",
        _always(_MMS_EFX),
        partial(_relaxed, algorithms.approx_mms_and_efx),
        relaxable=True,
    ),
    Method(
        "mms-efx-charity",
        "EFX and 2/3-MMS, with a few leftovers that nobody envies",
        f"Theorem 5.6 of {_PAPER}",
        _always(replace(_MMS_EFX, charity=True)),
        _mms_efx_charity,
        relaxable=True,
    ),
    Method(
        "mms-ef1",
        "complete, EF1 and 2/3-MMS",
        f"Algorithm 4 of {_PAPER}",
        _always(_MMS_EF1),
        partial(_relaxed, algorithms.approx_mms_and_ef1),
        relaxable=True,
    ),
    Method(
        "mms-efx-tight",
        "EFX and 3/4-MMS up to four people, 5/7 up to six, and so on; with items left over",
        f"Algorithm 2 of {_PAPER}, {_TIGHT}",
        _tightened(_MMS_EFX),
        partial(_relaxed, algorithms.approx_mms_and_efx, tight=True),
        relaxable=True,
    ),
    Method(
        "mms-ef1-tight",
        "complete, EF1 and 3/4-MMS up to four people, 5/7 up to six, and so on",
        f"Algorithm 4 of {_PAPER}, {_TIGHT}",
        _tightened(_MMS_EF1),
        partial(_relaxed, algorithms.approx_mms_and_ef1, tight=True),
        relaxable=True,
    ),
    Method(
        "mms-seven-ninths",
        "complete and 7/9-MMS, with no promise about envy",
        "Huang and Zhou, arXiv:2511.13056",
        _always(Promise(("complete",), mms=SEVEN_NINTHS)),
        _seven_ninths,
    ),
    Method(
        "round-robin",
        "complete and EF1, by picking in turn; with unequal claims, weak EF1 and PROP1",
        f"{_NASH}; Chakraborty, Segal-Halevi and Suksompong, arXiv:2112.04166",
        lambda problem: _COMPLETE_EF1 if problem.equal_claims else PICKING,
        _round_robin,
        honours=(*_WITHOUT_BIDS, "chores"),
        ways={
            Kind.CONSTRAINED: ways.PICKING_WITHIN_CONSTRAINTS,
            Kind.CHORES: ways.PICKING_CHORES,
        },
    ),
    Method(
        "envy-cycles",
        "complete and EF1, by giving each item to someone unenvied",
        "Lipton, Markakis, Mossel and Saberi, EC 2004",
        _always(_COMPLETE_EF1),
        _plain(algorithms.envy_cycle_elimination),
    ),
    Method(
        "efx-charity",
        "EFX and 1/2-MMS, with a few leftovers that nobody envies",
        "Chaudhury, Kavitha, Mehlhorn and Sgouritsa, arXiv:1907.04596",
        _always(Promise(efx=FULL, ef1=FULL, mms_by_theorem=Fraction(1, 2), charity=True)),
        _plain(algorithms.efx_with_charity),
    ),
    Method(
        "draft-and-eliminate",
        "complete, EF1, 0.618-EFX and 0.5527-MMS",
        _DRAFT,
        # φ - 1 and 2/(φ + 2), rounded down.
        _always(replace(_COMPLETE_EF1, efx=Fraction("0.618"), mms_by_theorem=Fraction("0.5527"))),
        _plain(algorithms.draft_and_eliminate),
    ),
    Method(
        "draft-and-eliminate-mms",
        "complete, EF1 and 4/7-MMS",
        _DRAFT,
        _always(replace(_COMPLETE_EF1, mms_by_theorem=Fraction(4, 7))),
        _plain(algorithms.draft_and_eliminate, ratio="3/2"),
    ),
    Method(
        "least-envy",
        "with bids, the least envy even if loved things are sold for it; with no money, as best",
        "EFM after Bei, Li, Liu, Liu and Lu, arXiv:1911.07048",
        _promise_of_best,
        partial(_climbing, best),
        relaxable=True,
        honours=("claims", "barred", *AMOUNT_TERMS),
        ways={Kind.BIDS: ways.SETTLING_WITH_LEAST_ENVY},
        meant_for=Kind.BIDS,
    ),
    Method(
        "mms-chores",
        "for chores: complete, and at most (4n - 1)/3n times each share",
        "Li, Li and Wu, arXiv:2103.11849",
        *ways.SHARES_OF_CHORES,
        honours=("chores",),
        meant_for=Kind.CHORES,
    ),
)
METHODS = {method.name: method for method in _TABLE}
METHODS_FOR_GOODS = {method.name: method for method in _TABLE if method.meant_for is None}


def method_named(name: object) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"there is no method {quoted(name)}; choose from {', '.join(METHODS)}")
    return METHODS[name]


def require_support(method: Method, problem: Problem) -> None:
    if method.meant_for is Kind.CHORES and not problem.chores:
        raise InputError(
            f"the method {method.name} divides only chores; if the numbers are costs, add "
            "--chores (the term chores)"
        )
    if objection := method.objection(problem):
        meant = (other for other in _TABLE if other.is_meant_for(problem))
        able = [other.name for other in meant if not other.objection(problem)]
        raise InputError(f"the method {method.name} {objection}; use {' or '.join(able)}")
