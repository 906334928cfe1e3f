"""Hold each method to its promise, by the audit alone."""

from fractions import Fraction

from evenhand.audit import Audit
from evenhand.errors import InternalError
from evenhand.methods import FULL, Promise
from evenhand.search.outcome import Outcome

_PROPERTY_OF_RUNG = {"efx": "efx", "full_shares": "mms", "envy_free": "envy_free"}


def require_kept(method: str, promise: Promise, outcome: Outcome, audit: Audit) -> None:
    people, left = len(audit.standings), len(audit.unallocated)
    by_theorem = promise.mms_by_theorem
    if promise.charity and promise.efx == FULL and left < people:
        by_theorem = max(by_theorem, Fraction(people, 2 * people - left))
    kept = {
        "a complete division": not (promise.complete and left),
        "EFX": audit.factors["efx"] >= promise.efx,
        "EF1": audit.factors["ef1"] >= promise.ef1,
        "a proven part of each share": audit.mms_ratio >= promise.mms,
        "a part of each share": not by_theorem
        or all(person.value >= by_theorem * person.share_lower for person in audit.standings),
        "few and unenvied leftovers": not promise.charity
        or not (left and (left >= audit.unenvied or audit.leftovers_envied)),
        "the rungs that it reported": all(
            (outcome.ladder[rung] == "reached") == (audit.holds[name] is True)
            for rung, name in _PROPERTY_OF_RUNG.items()
            if rung in outcome.ladder
        ),
    }
    if method == "nash" and outcome.optimal:
        efficient = audit.holds["pareto_optimal"] is not False
        kept["EF1 and Pareto optimality"] = efficient and audit.factors["ef1"] == FULL
    if broken := [what for what, held in kept.items() if not held]:
        raise InternalError(
            f"the method {method} promised {' and '.join(broken)}, and the audit disagrees. "
            "This is a bug in Evenhand; please report it with your input."
        )
