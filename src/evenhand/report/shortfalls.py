"""Who is far below her claim, why, and what could even things out."""

from fractions import Fraction

from evenhand.audit import Audit, Standing
from evenhand.formats.text import counted, joined
from evenhand.instance import Instance
from evenhand.report.figures import Remark
from evenhand.report.reasons import out_of, part_of_the_whole
from evenhand.report.views import MissedItem, View, Views
from evenhand.report.wording import (
    Voice,
    amount,
    claim_words,
    item_label,
    people_list,
    percent,
    person_label,
)

FAR_BELOW = Fraction(4, 5)

_MOST_TOLD = 4
_MOST_SEARCHED = 100
_AT_PRICES = (
    "Add --count-at prices, with --prices and the heading of a column of appraisals or "
    "ITEM=AMOUNT: each item then counts at its price, and cash evens the accounts. Whoever takes "
    "it needs --can-pay NAME=AMOUNT; if it is itself money, use --cash ITEM."
)
_AS_BIDS = " Or, if the values are what each would really pay, --can-pay any makes them bids."


def shortfall(view: View, *, to_reader: bool = False, why: bool = True) -> str:
    """How far she is below her claim and why, or nothing if she has most of it."""
    if view.due <= 0 or view.own.in_all >= FAR_BELOW * view.due:
        return ""
    voice = Voice.of(view.own.holder, to_reader)
    return f"{_how_far(view, voice)}. {_cause(view, voice) * why}".strip()


def shortfalls(audit: Audit, views: Views) -> list[Remark]:
    """The worst off first."""
    far = [person for ratio, person in _short_of_claim(audit) if ratio < FAR_BELOW]
    told, blamed = [], None
    for view in map(views.of, far[:_MOST_TOLD]):
        if (item := decisive_item(view)) and item.name == blamed:
            told.append(f"{_how_far(view, Voice.of(view.own.holder, False))}, for the same reason.")
        else:
            told.append(shortfall(view))
        blamed = item.name if item else None
    if rest := [audit.standings[person].name for person in far[_MOST_TOLD:]]:
        told.append(
            f"Also far below their share: {people_list(rest, 5)} "
            f"({counted(len(far), 'person')} in all)."
        )
    return [Remark(text, is_shortfall=True) for text in told]


def money_hint(instance: Instance, audit: Audit, views: Views) -> list[Remark]:
    """For an item that outweighs the claim of someone who goes without, where money has no part."""
    suspects = [person for _, person in _short_of_claim(audit)[:_MOST_SEARCHED]]
    if envy := audit.witnesses.get("envy_free"):
        suspects += [k for k, person in enumerate(audit.standings) if person.name == envy.person]
    for view in map(views.of, suspects):
        if view.missed and view.missed.worth > view.due:
            said = (
                f"{item_label(view.missed.name)} alone outweighs {person_label(view.own.holder)}'s "
                "share. Given its price, a payment or a sale could even things out."
            )
            return [Remark(said, _AT_PRICES + _AS_BIDS * (not instance.scored_from))]
    return []


def part_of_claim(person: Standing) -> Fraction:
    has = person.value + (person.money or 0) + person.advance + person.kept_amount
    return has / (person.claim * person.total) if person.total > 0 else Fraction(1)


def _short_of_claim(audit: Audit) -> list[tuple[Fraction, int]]:
    ratios = map(part_of_claim, audit.standings)
    return sorted((part, person) for person, part in enumerate(ratios) if part < 1)


def _how_far(view: View, voice: Voice) -> str:
    part, gets = part_of_the_whole(view), "{} out of {}".format(*out_of(view))
    return (
        f"{voice.opening_possessive} share is {claim_words(view.own.claim)}, but {voice.object} "
        f"get{voice.verb_ending} far less: {f'{part} of the whole ({gets})' if part else gets}, by "
        f"{voice.possessive} own values"
    )


def decisive_item(view: View) -> MissedItem | None:
    """One item that would close her gap, unless the leftovers together count for more."""
    item = view.missed
    if not item or item.sold or item.worth < max(view.due - view.own.in_all, view.leftovers):
        return None
    return item


def _cause(view: View, voice: Voice) -> str:
    """The largest thing that she goes without. It uses nobody's values but hers."""
    rival, gap = view.others[0] if view.others else None, view.due - view.own.in_all
    if item := decisive_item(view):
        return _one_item(item, view, voice)
    if rival and rival.advance > max(rival.worth, rival.money or 0):
        gift = rival.advance - rival.kept
        had = [f"keeps things that count for {view.currency(rival.kept)}"] * bool(rival.kept)
        had += [f"has already had {view.currency(gift)}"] * bool(gift)
        return f"{person_label(rival.holder)} {joined(had)}, and pays too little to even that out."
    if view.lost_by_selling >= gap:
        lost = view.currency(view.lost_by_selling)
        return f"What is sold fetches {lost} less than it is worth to {voice.object}."
    if view.leftovers >= gap:
        return f"Items worth {amount(view.leftovers)} to {voice.object} are given to nobody."
    if not rival:
        return ""
    more = (amount if rival.money is None else view.currency)(rival.in_all)
    return f"What {person_label(rival.holder)} gets is worth {more} to {voice.object}."


def _one_item(item: MissedItem, view: View, voice: Voice) -> str:
    goes = "nobody" if item.holder is None else person_label(item.holder)
    name, total = item_label(item.name), view.standing.total
    if view.own.money is None:
        return (
            f"One item, {name}, is {percent(item.worth / total)} of the whole to {voice.object}, "
            f"and all of it goes to {goes}."
        )
    return (
        f"One item, {name}, is worth {view.currency(item.worth)} to {voice.object}. It goes to "
        f"{goes}, and the money that is shared out or paid in is too little to make up for it."
    )
