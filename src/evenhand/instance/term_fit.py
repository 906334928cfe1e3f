"""Whether checked terms fit the values that they came with."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from evenhand.errors import InputError, LimitError, quoted
from evenhand.instance.limits import MAX_ROOMS
from evenhand.instance.money import rent_of
from evenhand.instance.numbers import exact_text

if TYPE_CHECKING:
    from evenhand.instance.model import Instance

# An item is dear if it is this part of everything, or more.
_DEAR = Fraction(1, 20)
# Rooms valued 1, 2, 3 could be meant as money only if the rent were about as small.
_RENT_OVER_RANKS = 10
_MOST_NAMED = 3


def check_fit(instance: Instance) -> None:
    terms = instance.terms
    if terms.chores:
        _check_chores(instance)
    elif terms.rent is not None:
        _check_rooms(instance)
    elif terms.has_bids and instance.scored_from:
        raise InputError(
            f"money terms need values in money, but these are scores made from "
            f"{instance.scored_from}; use --count-at prices to charge each item at its price, or "
            "have each person say what each item is worth to her"
        )
    if terms.has_money and len(instance.currencies) > 1:
        raise InputError(
            "money terms need all values in one currency, but these are in "
            f"{' and '.join(instance.currencies)}; convert them"
        )


def notices_of_fit(instance: Instance) -> list[str]:
    """What is allowed, but is probably not what people meant."""
    terms = instance.terms
    if terms.rent is not None:
        return list(_values_below_the_rent(instance))
    return list(_dear_bars(instance)) if terms.barred and terms.has_money else []


def _check_chores(instance: Instance) -> None:
    if instance.scored_from:
        raise InputError(
            f"chores need what each costs, but these are scores made from {instance.scored_from}, "
            "in which the favourite is highest; give minutes, or points for how much each is minded"
        )
    position = {item: g for g, item in enumerate(instance.items)}
    for row, person in zip(instance.scaled, instance.people, strict=True):
        for chore in (instance.terms.barred or {}).get(person, ()):
            if not row[position[chore]] and chore not in (instance.terms.left_to or {}):
                raise InputError(
                    f"chore {quoted(chore)} is barred to {quoted(person)}, whose cost for it is "
                    "blank or 0. The others do it for that person, so it still counts; give the "
                    "cost that it would have"
                )


def _check_rooms(instance: Instance) -> None:
    (people, rooms), rent = instance.shape, rent_of(instance)
    if rooms != people:
        advice = (
            "leave out the rooms that are shared or stay empty (--ignore)"
            if rooms > people
            else "list a couple as one tenant, or a shared room once for each bed"
        )
        raise InputError(
            f"rent needs as many rooms as people, but there {'is' if rooms == 1 else 'are'} "
            f"{rooms:,} for {people:,}; {advice}"
        )
    if rooms > MAX_ROOMS:
        raise LimitError(f"there are {rooms:,} rooms; the limit is {MAX_ROOMS:,}")
    if instance.scored_from or _look_like_ranks(instance, rent.total):
        raise InputError(
            f"rent needs values in money, but these are {instance.scored_from or 'ranks'}; have "
            "each person say what each room is worth to her a month, adding up to about the rent"
        )
    if None not in rent.budgets and (most := sum(filter(None, rent.budgets))) < rent.total:
        raise InputError(
            f"the budgets (can_pay) come to {exact_text(most)}, which is "
            f"{exact_text(rent.total - most)} less than the rent of {exact_text(rent.total)}; "
            "raise them by that much in all"
        )


def _look_like_ranks(instance: Instance, rent: Fraction) -> bool:
    rooms = len(instance.items)
    ranks = list(range(1, rooms + 1))
    return (
        rooms > 1
        and rent >= _RENT_OVER_RANKS * sum(ranks)
        and all(unit == 1 for unit in instance.units)
        and all(sorted(row.tolist()) == ranks for row in instance.scaled)
    )


def _values_below_the_rent(instance: Instance) -> Iterator[str]:
    rent = rent_of(instance).total
    sums = zip(instance.people, instance.totals, instance.units, strict=True)
    if low := [(person, total * unit) for person, total, unit in sums if total * unit < rent]:
        named = ", ".join(f"{quoted(person)} ({exact_text(s)})" for person, s in low[:_MOST_NAMED])
        more = f" and {len(low) - _MOST_NAMED:,} more" * (len(low) > _MOST_NAMED)
        yield (
            f"The values of {named}{more} come to less than the rent of {exact_text(rent)}, so a "
            "room may cost more than it is worth to its tenant."
        )


def _dear_bars(instance: Instance) -> Iterator[str]:
    terms = instance.terms
    prices = {item: Fraction(price) for item, price in (terms.prices or {}).items()}
    besides = max(Fraction(terms.cash or 0), Fraction(0))
    placed = {*(terms.left_to or ()), *(terms.keeps or ())}
    barred = {item for items in (terms.barred or {}).values() for item in items} - placed
    whole = besides + sum(prices.values())
    views = list(zip(instance.scaled, instance.units, instance.totals, strict=True))

    def is_dear(position: int) -> bool:
        if price := prices.get(instance.items[position]):
            return price >= _DEAR * whole
        return terms.has_bids and any(
            int(row[position]) * unit > _DEAR * (total * unit + besides)
            for row, unit, total in views
        )

    dear = [item for g, item in enumerate(instance.items) if item in barred and is_dear(g)]
    for item in dear[:_MOST_NAMED]:
        counts = "only at its price, and may be sold" if item in prices else "for nothing"
        yield (
            f"{quoted(item)} is dear, and to those who are barred from it, it counts {counts}. If "
            "it is one person's own, as a pension is, use --keeps so that it counts for everyone."
        )
