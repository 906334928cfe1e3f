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

from evenhand.audit import Standing
from evenhand.formats.text import counted
from evenhand.report.account import as_seen
from evenhand.report.charts import charted
from evenhand.report.checklists import Checklist, by_room
from evenhand.report.kinds import kind_of
from evenhand.report.listing import Listing
from evenhand.report.reasons import SHARE, reasons, share_meaning
from evenhand.report.record import declaration
from evenhand.report.shortfalls import shortfall
from evenhand.report.terms import stated_terms
from evenhand.report.views import Views
from evenhand.report.wording import item_list
from evenhand.web.amounts import cents_text, in_units
from evenhand.web.dividing import instance_of
from evenhand.web.plan import Plan
from evenhand.web.records import Entry, Group

_MOST_NAMED = 3
_PROMISES = {
    "no_waste": "Bequests aside, nobody gets an item that they put no value on.",
    "envy_free": "By their own values, nobody would rather have what another gets, allowing for "
    "their shares.",
    "efm": "Nobody would rather have the part of someone who receives money, nor anyone else's "
    "once its best item is taken out.",
    "ef1": "Nobody would rather have another's things once the best item is taken out of them.",
    "weak_ef1": "Allowing for shares, any envy would end if one item were taken from the other "
    "person, or a copy of it given to the one who envies.",
    "prop1": "By their own points, everyone gets their share, or would with one more item.",
}


class Shared:
    """A result as everyone in the division may see it."""

    def __init__(self, group: Group) -> None:
        assert group.outcome is not None
        self.group, self._plan, self._outcome = group, group.plan, group.outcome
        self.sold = self._outcome.sold
        self.set_aside = [
            g
            for g, item in self._plan.listed.items()
            if self._outcome.holders[g] is None and item.left_to is None and g not in self.sold
        ]

    def taken_by(self, person: int) -> list[int]:
        """With her bequests."""
        holders = self._outcome.holders
        return [g for g, item in self._plan.listed.items() if person in (holders[g], item.left_to)]

    @cached_property
    def listing(self) -> Listing:
        """Each person's limit is given as what she pays, for the true one is her secret."""
        plan, holders = self._plan, self._outcome.holders
        money = dict(zip(plan.names, self._outcome.money, strict=plan.has_money))
        paid = {name: in_units(max(0, math.ceil(-100 * got))) for name, got in money.items()}
        bundles = {
            name: self._labels(g for g in plan.listed if holders[g] == i)
            for i, name in enumerate(plan.names)
        }
        aside = self._labels(self.set_aside)
        terms = replace(plan.terms, can_pay=dict(paid.items()) or None)
        sold = self._labels(self.sold)
        return Listing(
            terms, dict(bundles.items()), aside, aside, sold, dict(money.items()) or None
        )

    @cached_property
    def takes(self) -> dict[str, str]:
        return {str(lot.person): kind_of(self.listing).takes(lot) for lot in self.listing.lots}

    @cached_property
    def piles(self) -> list[tuple[str, str, list[int]]]:
        """A heading, a few words and the items, for each person and for what goes to nobody."""
        piles = [(n, self.takes[n], self.taken_by(i)) for i, n in enumerate(self._plan.names)]
        if self.sold:
            piles.append(("To sell:", counted(len(self.sold), "item"), self.sold))
        if self.set_aside:
            count = f"{counted(len(self.set_aside), 'item')} that nobody asked for"
            piles.append(("Set aside, to sell or donate:", count, self.set_aside))
        return piles

    @property
    def has_terms(self) -> bool:
        """Whether there is more to say than that equals share everything."""
        return bool(self._plan.note or self._plan.terms.given().keys() - {"unwanted"})

    @property
    def promises(self) -> list[str]:
        promised, ratio = self._outcome.promised, self._outcome.share_ratio
        said = [words for name, words in _PROMISES.items() if name in promised]
        if "envy_free" in promised:  # It implies the rest.
            said = said[:2]
        if self._plan.has_money:
            said.append("The money adds up, and nobody pays in more than they said they could.")
        if ratio:
            said.append(
                f"By their own points, everyone gets at least {ratio} of their {SHARE}: the most "
                f"that they could be sure of by splitting the items into {len(self._plan.heirs)} "
                "piles and choosing last. That is a yardstick, and no legal share."
            )
        whole = "Every item that anyone asked for" if self.set_aside else "Every item"
        return [f"{whole} is given out{' or sold' * bool(self.sold)}.", *said]

    @property
    def declaration(self) -> str:
        plan = self._plan
        return declaration(plan.title, self.group.reference, plan.names, len(plan.listed))

    def to_reader(self, person: int) -> str:
        name, items = self._plan.names[person], self._labels(self.taken_by(person))
        things = item_list(items) if len(items) <= _MOST_NAMED else counted(len(items), "item")
        parts = [f"get {things or 'no item'}"]
        if (account := self.listing.account) and (cents := account.cents[name]):
            parts.append(f"{'receive' if cents > 0 else 'pay in'} {cents_text(abs(cents))}")
        return f"{name}, you {', and '.join(parts)}."

    def checklist(self, numbers: Iterable[int]) -> Checklist:
        plan = self._plan
        items = {
            plan.labels[g] + " (bequest)" * (plan.items[g].left_to is not None): plan.items[g]
            for room in plan.by_room(numbers).values()
            for g in room
        }
        rooms = {label: item.room for label, item in items.items() if item.room}
        descriptions = {label: item.description for label, item in items.items()}
        return by_room(items, dict(rooms.items()), dict(descriptions.items()))

    def for_a_document(self) -> dict[str, Any]:
        group = self.group
        heads = {"title": group.title, "reference": group.reference}
        return {"shared": self, "group": group, "plan": group.plan, **heads}

    def _labels(self, numbers: Iterable[int]) -> list[str]:
        return [self._plan.labels[g] for g in numbers]


def terms_of(plan: Plan) -> list[tuple[str, str]]:
    """As the reports state them, but for prices, which stand beside the items."""
    claims = dict(zip(plan.names, plan.claims, strict=True))
    terms = replace(plan.terms, claims=dict(claims.items()), prices=None, cash=None)
    stated = stated_terms(terms, with_limits=False)
    if not plan.has_money:
        return [*stated, ("Money", "None changes hands.")]
    money = f"The estate has {cents_text(plan.cash)} in money"
    money += f", and debts of {cents_text(plan.debts)}." if plan.debts else ", and no debts."
    sales = "An item with a price may be sold at that price. The others are never sold."
    return [*stated, ("Cash", money), ("Sales", sales if plan.prices else "Nothing is sold.")]


def explanation(shared: Shared, position: int, entry: Entry) -> dict[str, Any] | None:
    """What one person sees. The others' rows are zeros here, since they were never loaded.

    An absent heir has none, for it would show her the average of the others' values.
    """
    plan, listing = shared.group.plan, shared.listing
    if not shared.group.members[position].finished:
        return None
    people = range(len(plan.heirs))
    asked = entry.values.of_items
    values = [asked if i == position else {} for i in people]
    instance = instance_of(plan, values, [None for _ in people])
    standings = [_standing(shared, i, entry if i == position else None) for i in people]
    views = Views(instance, standings, listing.unallocated, listing.sold, listing.account)
    view, chart = charted(views, position)
    wanted = [g for g in shared.sold if asked.get(g) and asked[g] >= plan.prices[g]]
    said = reasons(view, to_reader=True)
    parts = math.ceil(1 / plan.claims[position])
    return {
        "reasons": said,
        "shortfall": shortfall(view, to_reader=True),
        "chart": chart,
        "sold": item_list([plan.labels[g] for g in wanted]),
        "table": as_seen(view, to_reader=True),
        "share_meaning": share_meaning(parts) if any(SHARE in line for line in said) else "",
    }


def _standing(shared: Shared, person: int, entry: Entry | None) -> Standing:
    """Without her `entry`, only what everyone knows."""
    plan, listing = shared.group.plan, shared.listing
    heir, zero = plan.heirs[person], Fraction(0)
    standing = Standing(
        heir.name,
        tuple(listing.bundles[heir.name]),
        zero,
        zero,
        None,
        None,
        claim=plan.claims[person],
        money=(listing.money or {}).get(heir.name),
        advance=in_units(heir.advance * plan.has_money),
    )
    if entry is None:
        return standing
    unit = in_units(1) if plan.has_money else Fraction(1)
    worth = {g: max(entry.values.of_items.get(g, 0), plan.prices.get(g, 0)) for g in plan.listed}
    money = (plan.cash - plan.debts + sum(each.advance for each in plan.heirs)) * plan.has_money
    lower, upper = map(Fraction, entry.share) if entry.share else (None, None)
    return replace(
        standing,
        value=unit * sum(worth[g] for g in shared.taken_by(person)),
        total=unit * (sum(worth.values()) + money),
        share_lower=lower,
        share_upper=upper,
    )
