"""What was proven about the whole division, what was disproven, and what was left open."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from evenhand.audit import Audit, Transfer
from evenhand.budget import Stop
from evenhand.division import Division
from evenhand.formats.text import counted, joined
from evenhand.instance import Name
from evenhand.report.wording import in_a_list, item_label, item_list, percent, person_label

_MOST_TRANSFERS = 12
_SEARCH_LONGER = "A longer search (--time-limit SECONDS) may settle it."
_VERDICTS = {True: "Yes", False: "No", None: "Undecided"}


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


def audit_findings(audit: Audit) -> dict[str, Finding]:
    """One finding for each property in `holds`."""
    return {
        name: Finding(question, term, audit.holds[name], _detail(audit, name, explain))
        for name, (question, term, explain) in _questions(len(audit.standings)).items()
    }


def division_findings(division: Division) -> list[Finding]:
    """The audit's findings without those that others imply, and with what the search proved."""
    found, holds = audit_findings(division.audit), division.holds
    for rung, name in (("efx", "efx"), ("full_shares", "mms"), ("envy_free", "envy_free")):
        if division.ladder.get(rung) == "impossible":
            found[name] = found[name].adding(_impossible(rung, division))
        elif division.ladder.get(rung) == "not_found":
            open_question = "The search neither found such a division nor ruled one out."
            if holds[name] is None:
                open_question = "No division was found for which it is proven."
            found[name] = found[name].adding(open_question, _SEARCH_LONGER)
    if holds["pareto_optimal"] is False:
        found["pareto_optimal"] = _cost_of_fairness(found["pareto_optimal"], division)
    if holds["efx"] or not holds["efx_positive"]:
        del found["efx_positive"]
    if holds["efx"]:
        del found["ef1"]
        found["efx"] = replace(found["efx"], term="EFX, and so EF1")
    if holds["envy_free"]:
        del found["efx"]
        found["envy_free"] = replace(found["envy_free"], term="envy-free, and so EFX and EF1")
    return [*found.values(), *_optimality(division)]


def cut_short(stopped_by: Stop | None) -> str:
    """What stopped the run, or nothing if it ran to its end."""
    holds = "What is stated as proven still holds"
    return {
        None: "",
        "work": f"The search was cut short by its default limit on work. {holds}.",
        "time": f"The time limit cut this run short. {holds}, but another run may differ.",
        "interrupt": f"This run was interrupted. {holds}, but another run may differ.",
    }[stopped_by]


_Explain = Callable[[Audit, str], str]


def _questions(people: int) -> dict[str, tuple[str, str, _Explain]]:
    equal_part = {1: "100%", 2: "half", 3: "a third", 4: "a quarter"}.get(people, f"1/{people:,}")
    envy_ends = "Does all envy end when a bundle loses"
    return {
        "complete": ("Is every item given out?", "complete", _leftovers),
        "mms": ("Does everyone get a full fair share?", "maximin share, MMS", _short_share),
        "envy_free": ("Does everyone like their own bundle at least as much as any other?",
                      "envy-free", _envy),
        "efx": (f"{envy_ends} any one item?", "EFX", _envy),
        "efx_positive": (f"{envy_ends} any one item that the envious person values?",
                         "weaker EFX", _envy),
        "ef1": (f"{envy_ends} its best item?", "EF1", _envy),
        "proportional": (f"Does everyone get {equal_part} or more, by their own values?",
                         "proportional", _short_part),
        "pareto_optimal": ("Would every trade that helps someone hurt someone else?",
                           "Pareto optimal", _trade),
    }  # fmt: skip


def _detail(audit: Audit, name: str, explain: _Explain) -> str:
    return "" if audit.holds[name] else explain(audit, name)


def _label(label: Callable[[Name], str], name: Name | None) -> str:
    assert name is not None
    return label(name)


def _leftovers(audit: Audit, _: str) -> str:
    left = audit.unallocated
    return (
        f"{counted(len(left), 'item')} {'is' if len(left) == 1 else 'are'} left over "
        f"({item_list(left, 5)}). {'Someone' if audit.leftovers_envied else 'Nobody'} "
        "would rather have what is left than their own bundle."
    )


def _short_share(audit: Audit, name: str) -> str:
    if audit.holds[name] is None:
        cause = "Some shares are known only within bounds."
    else:
        cause = f"{_label(person_label, audit.witnesses[name].person)} gets less."
    if not audit.mms_ratio:
        return cause
    return f"{cause} Everyone gets at least {percent(audit.mms_ratio)} of a fair share."


def _short_part(audit: Audit, name: str) -> str:
    return f"{_label(person_label, audit.witnesses[name].person)} gets less."


def _envy(audit: Audit, name: str) -> str:
    witness = audit.witnesses[name]
    person, envied = _label(person_label, witness.person), _label(person_label, witness.envies)
    without = "" if witness.item is None else f", even without {item_label(witness.item)}"
    return f"{person} would rather have {envied}'s bundle{without}."


def _trade(audit: Audit, name: str) -> str:
    if audit.holds[name] is None:
        return "No trade was found that helps someone and hurts nobody, but one may exist."
    witness = audit.witnesses[name]
    moves = joined(list(map(_move, witness.trade[:_MOST_TRANSFERS])), len(witness.trade))
    return f"Moving {moves} would help {_label(person_label, witness.person)} and hurt nobody."


def _move(transfer: Transfer) -> str:
    giver = "the leftovers" if transfer.giver is None else person_label(transfer.giver)
    return f"{in_a_list(item_label(transfer.item))} from {giver} to {person_label(transfer.taker)}"


def _impossible(rung: str, division: Division) -> str:
    if rung == "envy_free":
        return "No envy-free division of these items exists, if all of them are given out."
    if rung == "full_shares":
        limit = "EFX" if division.ladder.get("efx") == "reached" else "EF1"
        return (
            "No division of all these items gives everyone a full share and keeps envy this "
            f"slight ({limit})."
        )
    return (
        "No division of all these items does, among those with the share that this method "
        "promises. That would be a discovery in mathematics: please keep this file and report it."
    )


def _cost_of_fairness(finding: Finding, division: Division) -> Finding:
    if division.method == "nash":
        return finding.adding("", "A longer search (--time-limit SECONDS) may do better.")
    # Such a trade raises Nash welfare and lowers no share, so an optimum can lose only on envy.
    cost = "That is the price of fairness here: the trade would make envy worse."
    return finding.adding(
        cost if division.optimal else "", "To put efficiency first, use --method nash."
    )


def _optimality(division: Division) -> list[Finding]:
    if division.method == "nash":
        question = "Is the product of people's values the highest possible?"
        term = "maximum Nash welfare"
    elif division.ladder:
        question = "Is this the best division there is?"
        term = "by EFX, then shares, then no envy, then Nash welfare"
    else:
        return []
    if division.optimal:
        return [Finding(question, term, True)]
    detail = "It is the best that the search found."
    return [Finding(question, term, None, detail, _SEARCH_LONGER)]
