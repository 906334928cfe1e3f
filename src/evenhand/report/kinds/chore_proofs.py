"""What is asked of a split of chores, in the words of work."""

from typing import ClassVar

from evenhand.division import Division
from evenhand.formats.text import counted
from evenhand.report.case import Case
from evenhand.report.findings import Aim, Finding, Proofs, Question
from evenhand.report.questions import NO_ENVY, QUESTIONS, named
from evenhand.report.wording import item_label, item_list, percent

CHORE_SHARE = "choose-last maximum"

_ENVY_ENDS = "Would all envy end if the envious person were spared"


def chore_share_meaning(parts: int | None) -> str:
    """`parts` is None where it differs by claim."""
    lists = counted(parts, "list") if parts else "lists (four for a share of a quarter)"
    return (
        f"The {CHORE_SHARE} is the lightest work that a person could be sure of by splitting the "
        f"chores into {lists} and choosing last. Where one chore outweighs the rest, it is far "
        "above a person's share."
    )


def _who(case: Case, name: str) -> str:
    return named(case.audit.witnesses[name].person)


def _above_share(case: Case, name: str) -> str:
    part = case.audit.factors[name]
    return f"{_who(case, name)} does {percent(1 / part, up=True) + ' of it' if part else 'more'}."


def _above_maximum(case: Case, name: str) -> str:
    if case.audit.holds[name] is None:
        cause = "That amount is known only within bounds."
    else:
        cause = f"{_who(case, name)} does more."
    if not (ratio := case.audit.mms_ratio):
        return cause
    return f"{cause} Nobody does more than {percent(1 / ratio, up=True)} of their {CHORE_SHARE}."


def _envy(case: Case, name: str) -> str:
    witness = case.audit.witnesses[name]
    spared = "" if witness.item is None else f", even if spared {item_label(witness.item)}"
    return f"{_who(case, name)} would rather have {named(witness.envies)}'s list{spared}."


def _waste(case: Case, name: str) -> str:
    (move,) = case.audit.witnesses[name].trade
    chore = item_label(move.item)
    return f"{named(move.giver)} does {chore} and minds it, while {named(move.taker)} would not."


class ChoresProofs(Proofs):
    questions: ClassVar = {
        "proportional": Question(
            "Does everyone do their share of the work or less, by their own measure?",
            _above_share,
        ),
        "prop1": Question(
            "Would one chore fewer bring anyone who does more down to their share?",
            lambda case, name: f"{_who(case, name)} would still do more.",
        ),
        "mms": Question(
            "Is everyone's work as light as they could be sure of by choosing last?",
            _above_maximum,
            _above_maximum,
        ),
        "envy_free": Question(
            "Does everyone mind their own chores no more than anyone else's?", _envy
        ),
        "efx_positive": Question(f"{_ENVY_ENDS} any one chore that they mind?", _envy, term="EFX"),
        "ef1": Question(f"{_ENVY_ENDS} their heaviest chore?", _envy),
        "weak_ef1": Question(
            f"{_ENVY_ENDS} their heaviest chore, or the other had to do it too?", _envy
        ),
        "complete": Question(
            "Is every chore done?",
            lambda case, _: f"Nobody does {item_list(case.audit.unallocated, 5)}.",
        ),
        "no_waste": Question(
            "Where someone does not mind a chore, is everyone who minds it spared it?",
            _waste,
        ),
        "pareto_optimal": QUESTIONS["pareto_optimal"],
    }
    aims: ClassVar = {
        "weak_ef1": Aim("no envy that being spared one chore would not end", "weak_ef1"),
        "full_shares": Aim("nobody does more than they could be sure of by choosing last", "mms"),
        "efx": Aim("no envy that being spared any one chore would not end", "efx_positive"),
        "envy_free": NO_ENVY._replace(words="no envy, unless that makes needless work"),
        "worst_load": Aim("the lightest work for whoever has most"),
        "sum_of_loads": Aim("and last, the least work in all"),
    }
    envy = ("envy_free", "efx_positive", "ef1", "weak_ef1")

    def unreached(self, finding: Finding, rung: str, division: Division) -> Finding:
        if (rung, division.ladder[rung], division.optimal) == ("envy_free", "not_found", True):
            return finding.adding(
                "There is a split without envy, but the lightest of those has work that someone "
                "could be spared at no cost to anyone."
            )
        return super().unreached(finding, rung, division)
