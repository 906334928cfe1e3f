"""What changed between two plans, in words for those who saw the first."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from evenhand.formats.text import counted, joined
from evenhand.web.plan import Item, Plan


class Change(NamedTuple):
    """Only `minor` changes may be folded away, so that a flood of them hides no other."""

    item: int | None
    text: str
    minor: bool = False


def changes_between(old: Plan, new: Plan) -> list[Change]:
    if new.is_estate and not old.is_estate:
        old = _as_shown_without_money(old)
    changes = [Change(None, text) for text in _of_terms(old, new)]
    for g, item in enumerate(new.items):
        if g >= len(old.items):
            changes.append(_added(g, item, new))
        elif item != (was := old.items[g]):
            changes += [Change(g, text) for text in _of_item(was, item, new)]
            changes += _of_looks(g, was, item, new)
    return changes


def _as_shown_without_money(plan: Plan) -> Plan:
    """Terms that lay unused and unseen must be announced when they come to count."""
    heirs = tuple(heir._replace(advance=0) for heir in plan.heirs)
    items = tuple(replace(item, owed=0, kept=False) for item in plan.items)
    return replace(plan, heirs=heirs, items=items, cash=0, debts=0)


def _of_terms(old: Plan, new: Plan) -> Iterator[str]:
    if old.kind != new.kind:
        told = f"This is now “{new.kind.title}”, and was “{old.kind.title}”. {new.kind.blurb}"
        yield told + " Earlier entries no longer count." * (old.kind.scale != new.kind.scale)
    if old.title != new.title:
        yield f"The title is now “{new.title}”, and was “{old.title}”."
    if old.note != new.note:
        yield f"The organiser's note now says: {new.note}" if new.note else "The note is gone."
    for was, now in zip(old.heirs, new.heirs, strict=False):
        if was.name != now.name:
            yield f"{was.name} is now listed as {now.name}."
        yield from _moved(f"What {now.name} has had already", was.advance, now.advance, new.money)
        yield from _moved(f"The most for {now.name}", was.at_most, now.at_most)
    for heir in new.heirs[len(old.heirs) :]:
        yield f"{heir.name} now takes part too."
        yield from _moved(f"What {heir.name} has had already", 0, heir.advance, new.money)
        yield from _moved(f"The most for {heir.name}", None, heir.at_most)
    if old.claims != new.claims:
        yield f"The shares are now: {_shares(new)}. They were: {_shares(old)}."
    yield from _moved("The currency", old.currency or None, new.currency or None)
    yield from _moved("The money in the estate", old.cash, new.cash, new.money)
    yield from _moved("The sum of the debts", old.debts, new.debts, new.money)
    yield from _moved("The rent", old.rent, new.rent, new.money)
    yield from _moved("The most for each person", old.at_most, new.at_most)
    yield from _moved("The most from one group", old.per_group, new.per_group)


def _added(number: int, item: Item, plan: Plan) -> Change:
    """With its terms, for an added item can be a gift to somebody or a charge on them."""
    said = [f"Added: {_placed(item)}."]
    if item.price is not None:
        said.append(f"Its price is {plan.money(item.price)}.")
    if "minutes" in plan.kind.asks:
        said.append(f"It takes {_a_week(item.minutes_a_week)}.")
    bare = Item(item.name, price=item.price, minutes=item.minutes, times=item.times)
    terms = list(_of_item(bare, item, plan))
    if plan.shares_its_name(number):
        terms.append(f"It is not the {item.name} that was listed before, which keeps its entries.")
    is_plain = not terms and "room" in plan.kind.asks and number not in plan.prices
    return Change(number, " ".join(said + terms), minor=is_plain)


def _of_item(was: Item, now: Item, plan: Plan) -> Iterator[str]:
    name = now.name
    if was.removed != now.removed:
        yield f"{'Removed' if now.removed else 'Put back'}: {_placed(now)}."
    if was.name != name:
        yield f"“{was.name}” is now called “{name}”. Entries for it stay with it."
    yield from _moved(f"The price of {name}", was.price, now.price, plan.money)
    yield from _moved(f"What is owed on {name}", was.owed, now.owed, plan.money)
    yield from _moved(f"The number of places in {name}", was.seats, now.seats)
    yield from _moved(f"The time for {name}", was.minutes_a_week, now.minutes_a_week, _a_week)
    if (was.left_to, was.kept) != (now.left_to, now.kept):
        if now.left_to is None:
            yield f"{name} is now to be shared, and left to nobody."
        else:
            how = "as part of" if now.kept else "on top of"
            yield f"{name} is now left to {plan.names[now.left_to]}, {how} that person's share."
    if was.barred != now.barred:
        barred = joined([plan.names[person] for person in now.barred])
        yield f"{name} may {f'not go to {barred}' if barred else 'now go to anyone'}."


def _of_looks(number: int, was: Item, now: Item, plan: Plan) -> Iterator[Change]:
    """Only filling a blank is minor: another description or photo can make it another thing."""
    name = now.name
    section = f"The {plan.kind.section.lower()} of {name}"
    for text in _moved(section, was.room or None, now.room or None):
        yield Change(number, text, minor=not was.room and not plan.per_group)
    texts = was.description or None, now.description or None
    for text in _moved(f"The description of {name}", *texts, "“{}”".format):
        yield Change(number, text, minor=not was.description)
    if was.photo != now.photo:
        text = f"{name} has {'a new' if now.photo else 'lost its'} photo."
        yield Change(number, text, minor=not was.photo)
    if was.minutes != now.minutes and was.minutes_a_week == now.minutes_a_week:
        yield Change(number, f"{name} is now done {counted(now.times, 'time')} a week.", minor=True)


def _moved(what: str, was: Any, now: Any, shown: Callable[[Any], str] = str) -> Iterator[str]:
    if was != now:
        before, after = ("not given" if each is None else shown(each) for each in (was, now))
        yield f"{what} is now {after}, and was {before}."


def _shares(plan: Plan) -> str:
    return joined([f"{name} {claim}" for name, claim in zip(plan.names, plan.claims, strict=True)])


def _a_week(minutes: int) -> str:
    return f"{counted(minutes, 'minute')} a week"


def _placed(item: Item) -> str:
    return f"{item.name} ({item.room})" if item.room else item.name
