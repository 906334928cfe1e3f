"""What was proven about the whole division, what was disproven, and what was left open."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

from evenhand.audit import AUDITED
from evenhand.budget import Stop
from evenhand.division import Division
from evenhand.report.case import Case

SEARCH_LONGER = "A longer search (--time-limit SECONDS) may settle it."

_VERDICTS = {True: "Yes", False: "No", None: "Undecided"}
_TERMS = {audited.name: audited.term for audited in AUDITED}
_NOT_DECIDED = "It was not decided within the limit on work."


@dataclass(frozen=True)
class Finding:
    """A plain question, the `term` that researchers use for it, and the answer.

    `advice` names a flag of the command.
    """

    question: str
    term: str
    holds: bool | None
    detail: str = ""
    advice: str = ""

    @property
    def verdict(self) -> str:
        return _VERDICTS[self.holds]

    @property
    def answer(self) -> str:
        return " ".join(filter(None, (f"{self.verdict}.", self.detail, self.advice)))

    def adding(self, detail: str, advice: str = "") -> "Finding":
        return replace(self, detail=f"{self.detail} {detail}".strip(), advice=advice)


class Question(NamedTuple):
    """`failure` and `undecided` are given the case and the name of the property.

    `term` is only for where the audit's own would not fit.
    """

    text: str
    failure: Callable[[Case, str], str]
    undecided: Callable[[Case, str], str] = lambda *_: _NOT_DECIDED
    term: str = ""


class Aim(NamedTuple):
    """A rung of a ladder in plain words, and the property that it asks for, if it is one."""

    words: str
    asks_for: str | None = None


class Proofs:
    """The findings for one kind of division.

    `questions` are by their keys in `holds`, in the order in which people ask them. `aims` are by
    their keys in a ladder. `envy` runs from its strongest form to its weakest.
    """

    questions: ClassVar[Mapping[str, Question]]
    aims: ClassVar[Mapping[str, Aim]] = {}
    envy: ClassVar[tuple[str, ...]] = ()

    def __init__(self, case: Case) -> None:
        self.case, self.holds = case, case.audit.holds

    @property
    def preface(self) -> str:
        """What to know before reading the answers."""
        return ""

    def findings(self) -> list[Finding]:
        """After a search, without those that others imply, and with what the search proved."""
        found = self.audited()
        if (division := self.case.division) is None:
            return list(found.values())
        for rung, reach in division.ladder.items():
            if reach != "reached" and (name := self.asked_for(rung, division)) in found:
                found[name] = self.unreached(found[name], rung, division)
        if self.holds["no_waste"] is False and "no_waste" in found:
            found["no_waste"] = found["no_waste"].adding("", "--method best never does that.")
        elif self.holds["pareto_optimal"] is False and "pareto_optimal" in found:
            found["pareto_optimal"] = self.trade_not_made(found["pareto_optimal"], division)
        for name in set(self.needless(division)):
            found.pop(name, None)
        return [*found.values(), *self.optimality(division)]

    def audited(self) -> dict[str, Finding]:
        defined = self.holds.keys() - self.case.audit.undefined
        return {name: self._finding(name) for name in self.questions if name in defined}

    def asked_for(self, rung: str, division: Division) -> str:
        return self.aims.get(rung, Aim("")).asks_for or ""

    def needless(self, division: Division) -> Iterable[str]:
        """What a stronger finding implies, and what matters only under other terms."""
        if self.case.has_equal_claims:
            yield from ("weak_ef1", "prop1")
        if self.holds["proportional"]:
            yield from ("prop1", "mms")
        held = (k for k, name in enumerate(self.envy) if self.holds.get(name))
        yield from self.envy[next(held, len(self.envy)) + 1 :]

    def unreached(self, finding: Finding, rung: str, division: Division) -> Finding:
        if division.ladder[rung] == "impossible":
            return finding.adding(self.impossible(rung, division))
        if finding.holds is None:
            return finding.adding("No division was found for which it is proven.", SEARCH_LONGER)
        if finding.holds:
            return finding
        unsettled = "The search neither found such a division nor ruled one out."
        return finding.adding(unsettled, SEARCH_LONGER)

    def impossible(self, rung: str, division: Division) -> str:
        return "No division avoids that, if it keeps this method's guarantees and higher aims."

    def trade_not_made(self, finding: Finding, division: Division) -> Finding:
        # Such a trade leaves nobody with less, so an optimum can lose only on envy or on its floor.
        why = "It was not made because it would make envy worse, or break the method's guarantees."
        return finding.adding(why if division.optimal else "")

    def aimed_at(self, division: Division) -> list[str]:
        return [self.aims[rung].words for rung in division.ladder if rung in self.aims]

    def optimality(self, division: Division) -> list[Finding]:
        if division.method == "nash":
            question = "Is the product of people's values the highest possible?"
            term, order = "maximum Nash welfare", ""
        elif aims := self.aimed_at(division):
            question, term = "Is this the best division there is, by this method's aims?", "optimal"
            order = f"Its aims are, in order: {'; '.join(aims)}."
        else:
            return []
        is_product = division.method == "nash" or "nash_welfare" in division.ladder
        if is_product and not self.case.has_equal_claims:
            order = f"{order} In the product, a larger share weighs more.".strip()
        if division.optimal:
            return [Finding(question, term, True, order)]
        detail = f"It is the best that the search found. {order}".strip()
        return [Finding(question, term, None, detail, SEARCH_LONGER)]

    def _finding(self, name: str) -> Finding:
        text, failure, undecided, term = self.questions[name]
        if name == "envy_free" and not self.case.has_equal_claims:
            text = f"Allowing for the shares, {text[0].lower()}{text[1:]}"
        holds = self.holds[name]
        detail = "" if holds else (undecided if holds is None else failure)(self.case, name)
        return Finding(text, term or _TERMS[name], holds, detail)


def cut_short(stopped_by: Stop | None) -> str:
    """What stopped the run, or nothing if it ran to its end."""
    holds = "What is stated as proven still holds"
    return {
        None: "",
        "work": f"The search was cut short by its default limit on work. {holds}.",
        "time": f"The time limit cut this run short. {holds}, but another run may differ.",
        "interrupt": f"This run was interrupted. {holds}, but another run may differ.",
    }[stopped_by]
