"""How one person fares, in a sentence on her share and a sentence on her envy."""

from collections.abc import Sequence
from dataclasses import dataclass

from evenhand.audit import Audit, Standing
from evenhand.formats.text import counted
from evenhand.report.views import SeenBundle, View
from evenhand.report.wording import (
    amount,
    interval,
    item_label,
    people_list,
    percent,
    person_label,
)

_MOST_WITH_NOTHING_TO_EXPLAIN = 30


@dataclass(frozen=True)
class _Voice:
    """A name or "you": a name does not tell which pronoun fits."""

    subject: str
    object: str
    possessive: str


def share_meaning(parts: int) -> str:
    return (
        "A fair share is the most that a person could be sure of by splitting everything into "
        f"{counted(parts, 'pile')} and choosing last."
    )


def reasons(view: View, *, to_reader: bool = False) -> list[str]:
    """With `to_reader`, the person is spoken to as "you"."""
    name = person_label(view.standing.name)
    voice = _Voice("You", "you", "your") if to_reader else _Voice(name, name, f"{name}'s")
    if not view.standing.total:
        return [f"{voice.subject} put no value on any item, and so would be content with anything."]
    envy = _envy(view, voice)
    if view.leftovers > view.standing.value:
        envy += f"; what is left over is worth more to {voice.object} ({amount(view.leftovers)})"
    return [f"{_share(view.standing, voice)}.", f"{envy}."]


def explained_people(audit: Audit) -> tuple[list[int], str]:
    """Who is explained one by one, and one passage for the rest, where a crowd gets nothing."""
    crowd = [person for person in audit.standings if not person.items]
    if len(crowd) <= _MOST_WITH_NOTHING_TO_EXPLAIN:
        return list(range(len(audit.standings))), ""
    return [i for i, person in enumerate(audit.standings) if person.items], _crowd(crowd, audit)


def _crowd(crowd: Sequence[Standing], audit: Audit) -> str:
    names = people_list([person.name for person in crowd], 5)
    passage = f"{counted(len(crowd), 'person')} get nothing: {names}."
    if owed := sum(person.share_upper > 0 for person in crowd):
        passage += f" For {owed:,} of them that is less than a fair share."
    else:
        passage += " Each has a fair share of 0, since there is not enough to fill every pile."
    if audit.holds["efx"]:
        passage += " None would envy a bundle if any one item were taken out of it."
    elif audit.holds["ef1"]:
        passage += " None would envy a bundle if its best item were taken out of it."
    return passage


def _share(person: Standing, voice: _Voice) -> str:
    value, lower, upper = person.value, person.share_lower, person.share_upper
    worth = (
        f"By {voice.possessive} own values this bundle is worth {amount(value)} "
        f"out of {amount(person.total)}"
    )
    if not person.items:
        worth = "This bundle is empty"
    share = f"{voice.possessive} fair share"
    if not upper:
        return (
            f"{worth}; {share} is 0, since fewer items have any value to {voice.object} "
            "than there are people"
        )
    share += f" ({interval(lower, upper)})"
    if value > upper:
        return f"{worth}, which is more than {share}"
    if value == upper:
        return f"{worth}, which is {'exactly' if lower == upper else 'at least'} {share}"
    part = percent(value / upper)
    if value >= lower:
        return f"{worth}, which is at least {part} of {share}; whether it is all of it is undecided"
    return f"{worth}, which is less than {share}" + (
        f", but at least {part} of it" if value else ""
    )


def _envy(view: View, voice: _Voice) -> str:
    if not view.envied:
        return f"{voice.subject} would not rather have anyone else's bundle"

    def described(bundle: SeenBundle) -> str:
        holder = person_label(bundle.holder)
        return f"{holder}'s bundle (worth {amount(bundle.worth)} to {voice.object})"

    rather = f"{voice.subject} would rather have"
    if worst := view.past_ef1:
        return f"{rather} {described(worst)}, even without {item_label(worst.best_item)}"
    dearest = view.others[0]
    if view.envied > 1:
        removed = "the best item" if view.past_efx else "any one item"
        return (
            f"{rather} {described(dearest)} or {counted(view.envied - 1, 'other')}, "
            f"but taking {removed} out of each would end that"
        )
    if dearest.size == 1:
        return f"{rather} {described(dearest)}, but that is a single item, which cannot be split"
    removed = item_label(dearest.best_item) if view.past_efx else "any one item"
    return f"{rather} {described(dearest)}, but taking {removed} out of it would end that"
