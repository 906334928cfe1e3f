"""The result of a private division, for its pages.

What is shared is made from a `Group` alone, which holds nobody's entries. Even whether the result
is envy-free stays out of it: with two people, that would tell each something of the other's values.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from evenhand.formats.text import counted
from evenhand.instance import Name
from evenhand.report.checklists import Checklist, by_room
from evenhand.report.kinds import OwnPart, kind_of
from evenhand.report.listing import Listing
from evenhand.report.terms import stated_terms
from evenhand.report.wording import Currency, people_list
from evenhand.web import irregularities
from evenhand.web.amounts import in_units
from evenhand.web.dividing import instance_of, limit_of
from evenhand.web.kinds import AT_PRICES, BELONGINGS, CHORES, COUNTS, RENT
from evenhand.web.plan import Plan
from evenhand.web.promises import promises
from evenhand.web.records import Entry, Group


class Shared:
    """A result as everyone in the division may see it."""

    def __init__(self, group: Group) -> None:
        assert group.outcome is not None
        self.group, self._plan, self._outcome = group, group.plan, group.outcome
        self.sold = self._outcome.sold
        self.set_aside = [
            g
            for g, item in self._plan.listed.items()
            if not self._outcome.holders[g] and item.left_to is None and g not in self.sold
        ]
        self.promises = promises(self._plan, self._outcome)
        self.absences = irregularities.absences(group)
        self.renamings = irregularities.renamings(group)
        self.kind = kind_of(self.listing)

    def taken_by(self, person: int) -> list[int]:
        """With what was left to her."""
        holders = self._outcome.holders
        return [g for g, item in self._plan.listed.items() if person in (*holders[g], item.left_to)]

    @cached_property
    def listing(self) -> Listing:
        """Each person's limit is given as what she pays, for the true one is her secret."""
        plan, outcome = self._plan, self._outcome
        money: dict[Name, Fraction] = dict(zip(plan.names, outcome.money, strict=False))
        paid = {name: in_units(max(0, math.ceil(-100 * got))) for name, got in money.items()}
        bundles: dict[Name, list[str]] = {
            name: self._labels(g for g in plan.listed if i in outcome.holders[g])
            for i, name in enumerate(plan.names)
        }
        aside, items = self._labels(self.set_aside), plan.listed.items()
        minutes = {plan.labels[g]: Fraction(item.minutes_a_week) for g, item in items}
        return Listing(
            replace(plan.terms, can_pay=paid) if plan.is_estate else plan.terms,
            bundles,
            aside,
            # With counts, to say which of them nobody wanted would tell that the rest were wanted.
            [] if plan.kind == COUNTS else aside,
            self._labels(self.sold),
            money or None,
            currency=plan.currency,
            cents=dict(zip(plan.names, outcome.cents, strict=True)) if outcome.cents else None,
            minutes=dict(minutes.items()) if plan.kind == CHORES else {},
            rooms={plan.labels[g]: item.room for g, item in items if item.room},
            descriptions={
                plan.labels[g]: item.description for g, item in items if item.description
            },
        )

    @cached_property
    def takes(self) -> dict[str, str]:
        return {str(lot.person): self.kind.takes(lot) for lot in self.listing.lots}

    @cached_property
    def kept_for_the_absent(self) -> list[int]:
        absent = {i for i, member in enumerate(self.group.members) if not member.has_confirmed}
        if self._outcome.averaged:
            return []
        return [g for g in self.set_aside if absent.difference(self._plan.items[g].barred)]

    @cached_property
    def absent_names(self) -> str:
        return people_list([member.name for member in self.group.absent])

    @cached_property
    def piles(self) -> list[tuple[str, str, list[int]]]:
        """A heading, a few words and the items, for each person and for what goes to nobody."""
        piles = [
            (name, self.takes[name], [] if self._plan.kind == RENT else self.taken_by(i))
            for i, name in enumerate(self._plan.names)
        ]
        is_counted = self._plan.kind == COUNTS
        why = " that nobody else gets" if is_counted else " that nobody asked for"
        kept = self.kept_for_the_absent
        rest = [g for g in self.set_aside if g not in kept]
        apart = [
            (f"Kept for {self.absent_names}:", why, kept),
            ("To sell:", "", self.sold),
            ("Left over:", "", rest)
            if is_counted
            else ("Set aside, to sell or donate:", why, rest),
        ]
        return piles + [
            (heading, counted(len(numbers), "item") + words, numbers)
            for heading, words, numbers in apart
            if numbers
        ]

    @property
    def has_terms(self) -> bool:
        """Whether there is more to say than that equals share everything."""
        return bool(self._plan.note or self._plan.terms.given().keys() - {"unwanted"})

    def to_reader(self, person: int) -> str:
        told = self.kind.told(self.listing.lots[person], to_reader=True)
        return f"{self._plan.names[person]}, {told[0].lower()}{told[1:]}"

    def checklist(self, numbers: Iterable[int]) -> Checklist:
        plan, rooms, descriptions = self._plan, {}, {}
        for g in (g for room in plan.by_room(numbers).values() for g in room):
            item, label = plan.items[g], plan.labels[g]
            if item.left_to is not None:
                label += " (kept)" if item.kept and plan.is_estate else " (left in the will)"
            if item.former:
                label += f" (was listed as {item.former[0]})"
            descriptions[label] = item.description
            rooms[label] = item.room or "Others"
        if set(rooms.values()) == {"Others"}:
            rooms.clear()
        return by_room(descriptions, dict(rooms.items()), dict(descriptions.items()))

    def for_a_document(self) -> dict[str, Any]:
        group = self.group
        heads = {"title": group.title, "reference": group.reference}
        return {"shared": self, "group": group, "plan": group.plan, **heads}

    def _labels(self, numbers: Iterable[int]) -> list[str]:
        return [self._plan.labels[g] for g in numbers]


def terms_of(plan: Plan) -> list[tuple[str, str]]:
    """As the reports state them, but for prices and places, which stand beside the items."""
    if plan.kind == RENT:
        return [("Rent", f"{plan.money(plan.rent)} in all. Each person has one room.")]
    claims = dict(zip(plan.names, plan.claims, strict=True))
    terms = replace(plan.terms, claims=dict(claims.items()), prices=None, cash=None, seats=None)
    terms = replace(terms, chores=None, unwanted=None if plan.is_estate else terms.unwanted)
    stated = stated_terms(terms, with_limits=False, currency=Currency(plan.currency))
    if not plan.is_estate:
        return stated + [("Money", "None changes hands.")] * (plan.kind == BELONGINGS)
    money = f"The estate has {plan.money(plan.cash)} in money"
    money += f", and debts of {plan.money(plan.debts)}." if plan.debts else ", and no debts."
    sales = "An item with a price may be sold at that price. " * bool(plan.prices)
    sales += "An item with no price is never sold, and is set aside if nobody asks for it."
    sales += " It counts as nothing against a share." * (plan.kind == AT_PRICES)
    return [*stated, ("Cash", money), ("Sales", sales)]


def own_part(shared: Shared, position: int, entry: Entry) -> OwnPart | None:
    """What one person sees, if her entries counted. The others' were never loaded."""
    group, plan = shared.group, shared.group.plan
    member = group.members[position]
    assert group.outcome is not None
    if not member.has_confirmed or (group.outcome.averaged and not member.finished):
        return None
    values: list[dict[int, int]] = [{} for _ in plan.heirs]
    limits: list[int | None] = [None for _ in plan.heirs]
    values[position], limits[position] = entry.confirmed.of_items, limit_of(plan, entry.confirmed)
    share = entry.share and (Fraction(entry.share[0]), Fraction(entry.share[1]))
    return shared.kind.own_part(instance_of(plan, values, limits), position, share)
