"""Hold each method to its promise, by the audit alone."""

from collections.abc import Iterator
from fractions import Fraction

from evenhand.audit import AUDITED, Audit, Ledger, Standing
from evenhand.audit.terms_kept import breaches
from evenhand.errors import InternalError
from evenhand.instance import Kind
from evenhand.promise import FULL, Promise
from evenhand.search.outcome import Outcome

_TERMS = {audited.name: audited.term for audited in AUDITED} | {"complete": "a complete division"}


def require_kept(
    method: str, promise: Promise, outcome: Outcome, ledger: Ledger, audit: Audit
) -> None:
    """Raise `InternalError` unless the audit bears out all that was promised and reported."""
    broken = [*_broken(promise, outcome, ledger, audit)]
    broken += [f"to keep the terms (but {breach})" for breach in breaches(ledger)]
    if broken:
        raise InternalError(
            f"the method {method} promised {' and '.join(broken)}, and the audit disagrees. "
            "This is a bug in Evenhand; please report it with your input."
        )


def _broken(promise: Promise, outcome: Outcome, ledger: Ledger, audit: Audit) -> Iterator[str]:
    holds, problem = audit.holds, ledger.problem
    promised = {*promise.holds, *(promise.if_optimal if outcome.optimal else ())}
    if problem.constraints:  # There may be no room for what nobody values.
        promised.discard("complete")
    promised.difference_update(outcome.unproven)
    yield from (_TERMS.get(name, name) for name in sorted(promised) if holds[name] is False)
    for name in ("efx", "efx_positive", "ef1", "mms"):
        least = getattr(promise, name)
        if least and not holds[name] and audit.factors[name] < least:
            yield "a proven part of each share" if name == "mms" else _TERMS[name]
    people, by_theorem = len(audit.standings), promise.mms_by_theorem
    if promise.charity:
        left = len(ledger.left_over)
        if left and (left >= audit.unenvied or audit.leftovers_envied):
            yield "few and unenvied leftovers"
        elif promise.efx == FULL:
            by_theorem = max(by_theorem, Fraction(people, 2 * people - left))
    if by_theorem and any(_refutes(by_theorem, p, problem.chores) for p in audit.standings):
        yield "a part of each share"
    for rung, name in outcome.audited_as.items():
        undecided = holds[name] is None and problem.kind is Kind.CONSTRAINED
        if rung not in outcome.ladder or undecided or name in outcome.unproven:
            continue
        if (outcome.ladder[rung] == "reached") != (holds[name] is True):
            yield "the rungs that it reported"


def _refutes(ratio: Fraction, person: Standing, chores: bool) -> bool:
    if chores:
        return ratio * person.value > (person.share_upper or 0)
    return person.value < ratio * (person.share_lower or 0)
