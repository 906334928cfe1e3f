"""How one person fares, in sentences on her claim and a sentence on her envy."""

from collections.abc import Sequence
from fractions import Fraction

from evenhand.audit import Audit, Standing
from evenhand.formats.cents import Cents
from evenhand.formats.text import counted, joined
from evenhand.report.views import SeenBundle, View
from evenhand.report.wording import (
    NO_SIGN,
    Currency,
    Voice,
    amount,
    claim_words,
    interval,
    item_label,
    people_list,
    percent,
    person_label,
)

SHARE = "choose-last minimum"


def share_meaning(parts: int | None) -> str:
    """`parts` is None where it differs by claim."""
    piles = counted(parts, "pile") if parts else "piles (four for a share of a quarter)"
    return (
        f"The {SHARE} is the most that a person could be sure of by splitting the items into "
        f"{piles} and choosing last. It is a yardstick and no legal right: where one item "
        "outweighs the rest, it is far below a person's share."
    )


def reasons(view: View, *, to_reader: bool = False) -> list[str]:
    """With `to_reader`, the person is spoken to as "you"."""
    own, voice = view.own, Voice.of(view.own.holder, to_reader)
    claim = f"{voice.opening_possessive} share is {claim_words(own.claim)}."
    if own.money is None and not view.standing.total:
        return [claim, f"{voice.subject} put no value on any item that is divided here."]
    envy = _envy(view, voice)
    if view.leftovers > own.in_all and view.leftovers:
        envy += f"; what is left over is worth more to {voice.object} ({amount(view.leftovers)})"
    yardstick = _share(view.standing, voice) if own.in_all < view.due else ""
    return [claim, f"{_part(view, voice)}.", *filter(None, [yardstick]), f"{envy}."]


def part_of_the_whole(view: View) -> str:
    """What she gets, as a percentage of her value for everything, where that means anything."""
    has, total = view.own.in_all, view.standing.total
    return percent(has / total) if total > 0 and has >= 0 else ""


def out_of(view: View) -> tuple[str, str]:
    """What she gets and the whole, both as the rest of the report prints them."""
    if view.own.money is None:
        return amount(view.own.worth), amount(view.standing.total)
    return view.currency(view.own.cents_in_all), view.currency(view.standing.total)


def crowd_with_nothing(crowd: Sequence[Standing], audit: Audit) -> str:
    names = people_list([person.name for person in crowd], 5)
    passage = f"{counted(len(crowd), 'person')} get nothing: {names}."
    if owed := sum(bool(person.share_lower) for person in crowd):
        passage += f" For {owed:,} of them that is less than even the {SHARE}."
    elif all(person.share_upper == 0 for person in crowd):
        passage += " There are too few items that they value for everyone to have one."
    if audit.holds["efx"]:
        passage += " None would envy anyone, with any one of that person's items left out."
    elif audit.holds["ef1"]:
        passage += " None would envy anyone, with the best of that person's items left out."
    return passage


def _part(view: View, voice: Voice) -> str:
    own, (has, whole), part = view.own, out_of(view), part_of_the_whole(view)
    what = f"what {voice.object} {voice.verb('get')} is worth"
    if own.money is not None and sum(map(bool, own.in_cents)) > 1:
        what = _coming_to(own, view.currency)
    said = f"By {voice.possessive} own values, {what} {has} out of {whole}"
    said += f", or {part}" if part else ""
    if own.in_all >= view.due:
        return f"{said}, which {'meets' if own.in_all == view.due else 'is more than'} that share"
    gap = (amount if own.money is None else view.currency)(view.due - own.in_all)
    return f"{said}, which is {gap} short of that share"


def made_up_of(
    items: Cents, received: Cents, advance: Cents, currency: Currency = NO_SIGN, kept: int = 0
) -> str:
    """A sum in words, to be checked with a calculator. `advance` is without what is `kept`."""
    parts = [
        *[f"items worth {currency(items)}"] * bool(items),
        *[f"{currency(Cents(kept))} in what is kept"] * bool(kept),
        *[f"{currency(received)} in money"] * (received > 0),
        *[f"an advance of {currency(advance)}"] * bool(advance),
    ]
    paid = f", less {currency(Cents(-received))} paid in" * (received < 0)
    return (joined(parts) or "nothing") + paid


def _coming_to(own: SeenBundle, currency: Currency) -> str:
    items, received, advance, kept = own.in_cents
    return f"{made_up_of(items, received, advance, currency, kept)}{',' * (received < 0)} come to"


def _share(person: Standing, voice: Voice) -> str:
    """Only for someone short of her claim, for a claim is never below this yardstick."""
    value, lower, upper = person.value, person.share_lower, person.share_upper
    if lower is None or not upper:
        return ""
    share = f"{voice.possessive} {SHARE} ({interval(lower, upper)})"
    if value >= upper:
        return f"It does reach a lower yardstick, {share}."
    part = percent(value / upper)
    if value >= lower:
        return f"It is at least {part} of {share}; whether it is all of it is undecided."
    return f"It is also less than {share}" + (f", but at least {part} of it." if value else ".")


def _envy(view: View, voice: Voice) -> str:
    opening = voice.subject
    if not view.equal_claims:
        opening = f"Allowing for the shares, {voice.object}"
    if not view.envied:
        what = "items" if view.own.money is None else "items and money"
        return f"{opening} would not rather have anyone else's {what}"
    rather, dearest = f"{opening} would rather have", view.others[0]
    if view.own.money is not None:
        return (
            f"{rather} what {person_label(dearest.holder)} gets, and it would take "
            f"{view.currency(_size_of_envy(view.own, dearest))} more to end that"
        )

    def described(bundle: SeenBundle) -> str:
        holder, items = person_label(bundle.holder), "item" + "s" * (bundle.size != 1)
        return f"{holder}'s {items} (worth {amount(bundle.worth)} to {voice.object})"

    if worst := view.past_ef1:
        return f"{rather} {described(worst)}, even without {_best_item(worst)}"
    if view.envied > 1:
        removed = "the best item" if view.past_efx else "any one item"
        return (
            f"{rather} {described(dearest)} or those of {counted(view.envied - 1, 'other')}, "
            f"but taking {removed} away from each would end that"
        )
    if dearest.size == 1:
        return f"{rather} {described(dearest)}, but that is a single item, which cannot be split"
    removed = _best_item(dearest) if view.past_efx else "any one item"
    return f"{rather} {described(dearest)}, but taking {removed} away would end that"


def _best_item(bundle: SeenBundle) -> str:
    assert bundle.best_item is not None
    return item_label(bundle.best_item)


def _size_of_envy(own: SeenBundle, envied: SeenBundle) -> Fraction:
    return envied.in_all * own.claim / envied.claim - own.in_all
