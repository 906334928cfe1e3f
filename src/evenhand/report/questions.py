"""The questions that several kinds of division ask, and why each fails, by its witness."""

from evenhand.audit import Transfer
from evenhand.formats.text import counted, joined
from evenhand.instance import Name
from evenhand.report.case import Case
from evenhand.report.findings import Aim, Question
from evenhand.report.reasons import SHARE
from evenhand.report.wording import in_a_list, item_label, item_list, percent, person_label

_MOST_TRANSFERS = 12
_ENVY_ENDS = "Would all envy end if the envied person gave up"


def named(name: Name | None) -> str:
    """Someone whom a witness must name."""
    assert name is not None
    return person_label(name)


def _leftovers(case: Case, _: str) -> str:
    left = case.audit.unallocated
    return (
        f"{counted(len(left), 'item')} {'is' if len(left) == 1 else 'are'} left over "
        f"({item_list(left, 5)}). {'Someone' if case.audit.leftovers_envied else 'Nobody'} "
        "would rather have what is left than their own items."
    )


def _waste(case: Case, name: str) -> str:
    (move,) = case.audit.witnesses[name].trade
    priced = (case.audit.terms.prices or {}).get(move.item)
    values = "values it below its price" if priced else "put no value on it"
    better = "it could be sold" if move.taker is None else f"{named(move.taker)} wants it"
    return f"{item_label(move.item)} goes to {named(move.giver)}, who {values}, while {better}."


def _short_share(case: Case, name: str) -> str:
    audit = case.audit
    if audit.holds[name] is None:
        cause = "That amount is known only within bounds."
    else:
        cause = f"{named(audit.witnesses[name].person)} gets less."
    if not audit.mms_ratio:
        return cause
    return f"{cause} Everyone gets at least {percent(audit.mms_ratio)} of their {SHARE}."


def _short_of_claim(case: Case, name: str) -> str:
    person, part = named(case.audit.witnesses[name].person), case.audit.factors[name]
    return f"{person} gets only {percent(part)} of it." if part else f"{person} gets less."


def _short_with_one_more(case: Case, name: str) -> str:
    return f"{named(case.audit.witnesses[name].person)} would still fall short."


def envy(case: Case, name: str) -> str:
    witness = case.audit.witnesses[name]
    person, envied = named(witness.person), named(witness.envies)
    without = "" if witness.item is None else f", even without {item_label(witness.item)}"
    if name == "weak_ef1" and witness.item is not None:
        without += " or with a copy of it"
    if not case.audit.terms.has_bids or witness.amount is None:
        return f"{person} would rather have {envied}'s items{without}."
    size = case.currency(witness.amount)
    return f"{person} would rather have what {envied} gets{without}, by {size}."


def trade(case: Case, name: str) -> str:
    witness = case.audit.witnesses[name]
    moves = joined([_move(case, t) for t in witness.trade[:_MOST_TRANSFERS]], len(witness.trade))
    changes = [
        f"{case.currency(abs(more))} {'more' if more > 0 else 'less'} for {person_label(person)}"
        for person, more in witness.payments[:_MOST_TRANSFERS]
    ]
    paid = f", with {joined(changes, len(witness.payments))}," if changes else ""
    return f"Moving {moves}{paid} would help {named(witness.person)} and hurt nobody."


def _move(case: Case, transfer: Transfer) -> str:
    giver = "" if transfer.giver is None else f" from {person_label(transfer.giver)}"
    nobody = "a sale" if transfer.item in (case.audit.terms.prices or {}) else "nobody"
    taker = nobody if transfer.taker is None else person_label(transfer.taker)
    return f"{in_a_list(item_label(transfer.item))}{giver} to {taker}"


QUESTIONS = {
    "proportional": Question(
        "Does everyone get their share or more, by their own values?",
        _short_of_claim,
    ),
    "prop1": Question(
        "Would one more item bring anyone who falls short up to their share?",
        _short_with_one_more,
    ),
    "mms": Question(
        "Does everyone get at least what they could be sure of by choosing last?",
        _short_share,
        _short_share,
    ),
    "envy_free": Question(
        "Does everyone like what they get at least as much as what anyone else gets?",
        envy,
    ),
    "efm": Question(
        f"{_ENVY_ENDS} the best item, with no envy at all of anyone who receives money?",
        envy,
    ),
    "efx": Question(f"{_ENVY_ENDS} any one item?", envy),
    "efx_positive": Question(f"{_ENVY_ENDS} any one item that the other values?", envy),
    "ef1": Question(f"{_ENVY_ENDS} the best item?", envy),
    "weak_ef1": Question(f"{_ENVY_ENDS} the best item, or the other got a copy of it?", envy),
    "complete": Question("Is every item accounted for?", _leftovers),
    "no_waste": Question("Does each wanted item go to someone who wants it?", _waste),
    "pareto_optimal": Question(
        "Would every trade that helps someone hurt someone else?",
        trade,
        lambda *_: "No trade was found that helps someone and hurts nobody, but one may exist.",
    ),
}

NO_ENVY = Aim("no envy at all", "envy_free")


def asking(*names: str) -> dict[str, Question]:
    return {name: QUESTIONS[name] for name in names}
