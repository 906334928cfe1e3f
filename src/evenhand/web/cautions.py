"""What someone should know before she finishes. It comes from her own entries and the terms."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from evenhand.formats.text import counted
from evenhand.instance.problem import Problem
from evenhand.report.wording import item_list
from evenhand.web.dividing import instance_of, limit_of
from evenhand.web.kinds import AT_PRICES, BIDS, RENT
from evenhand.web.plan import Plan
from evenhand.web.records import Values

# What is left is "very little" if this many times as much is still short of her claim.
_LITTLE = 5
_MOST_NAMED = 3


class Caution(NamedTuple):
    heading: str
    text: str


def cautions(plan: Plan, person: int, values: Values) -> list[Caution]:
    """`values` are as they will count."""
    if plan.kind == RENT:
        return list(_of_rooms(plan, values))
    if plan.kind.scale == "minding":
        return []
    said = list(_of_getting_nothing(plan, person, values))
    if plan.is_estate:
        said += _of_sales(plan, person, values)
    return said + list(_of_bids(plan, values)) if plan.kind == BIDS else said


def _of_getting_nothing(plan: Plan, person: int, values: Values) -> Iterator[Caution]:
    """With a claim of 1/k, others can fairly take her k - 1 dearest items. Money can be split."""
    claim, money = plan.claims[person], max(0, plan.sale_total)
    if plan.kind == AT_PRICES and money:
        return
    whole = {g: value for g, value in values.of_items.items() if value and g not in plan.prices}
    dearest, others = [], math.ceil(1 / claim) - 1
    for g in sorted(whole, key=whole.__getitem__, reverse=True):
        if plan.items[g].seats >= len(plan.heirs) or (others := others - plan.items[g].seats) < 0:
            break
        dearest.append(g)
    everything = money + sum(whole.values())
    rest = everything - sum(whole[g] for g in dearest)
    if rest and rest * _LITTLE >= everything * claim:
        return
    heading = f"You could end up with {'very little' if rest else 'nothing'}."
    advice = "Tick everything else that you would take, even if only just."
    if all(values.of_items.values()):
        advice = "You have asked for all that there is."
    if not dearest:
        why = "There is no money left to share." if plan.is_estate else "You asked for nothing."
        yield Caution(heading, f"{why} {advice}")
        return
    names = _named(plan, dearest)
    lost = "If it goes to someone else" if len(dearest) == 1 else "If those go to others"
    if rest:
        left = plan.money(rest) if plan.kind == BIDS else counted(rest, "point")
        why = f"Nearly all that you want is {names}. {lost}, the rest is worth only {left} to you."
    else:
        why = f"You have asked only for {names}. {lost}, nothing is left that you asked for."
    yield Caution(heading, f"{why} {advice}")


def _of_sales(plan: Plan, person: int, values: Values) -> Iterator[Caution]:
    """The others are owed their part of every price, so she must find what her own lacks."""
    wishes = values.of_items
    wanted = [g for g in plan.prices if wishes.get(g, 0) >= plan.least_bid(g)]
    if values.can_pay is None or not wanted:
        return
    due = _part_of_a_sale(plan, person)
    lacking = {g: plan.net_price(g) - due for g in wanted}
    dear = sorted((g for g in wanted if lacking[g] > values.can_pay), key=lambda g: -wishes[g])
    offered = f"up to {plan.money(values.can_pay)}" if values.can_pay else "nothing"
    facts = f"Your share is {plan.money(max(0, due))} at the prices, and you would pay in {offered}"
    least = "at least " * (plan.kind == BIDS)
    for g in dear[:_MOST_NAMED]:
        short = plan.money(lacking[g] - values.can_pay)
        net = f"Less what is owed on it, its price is {plan.money(plan.net_price(g))}. "
        yield Caution(
            f"{plan.labels[g]} could be sold for want of {short}.",
            net * bool(plan.items[g].owed)
            + f"{facts}. To keep it, you must offer to pay in {least}{plan.money(lacking[g])}.",
        )
    if dear[_MOST_NAMED:]:
        yield Caution(f"So could {_named(plan, dear[_MOST_NAMED:])}.", "")
    within = [g for g in wanted if g not in dear]
    if within and (together := sum(map(plan.net_price, within)) - due) > values.can_pay:
        yield Caution(
            f"You cannot keep all of {_named(plan, within)}.",
            f"{facts}. For all of them you must offer to pay in {least}{plan.money(together)}. "
            "Otherwise some will go to someone else, or be sold.",
        )


def _part_of_a_sale(plan: Plan, person: int) -> int:
    """In cents, and below 0 if she must pay in before she takes anything."""
    if plan.uncovered_debts:
        return 0
    people = len(plan.heirs)
    public = instance_of(replace(plan, kind=AT_PRICES), [{}] * people, [None] * people)
    accounts = Problem.of(public).accounts
    assert accounts is not None
    return math.floor(100 * accounts.amounts[person])


def _of_bids(plan: Plan, values: Values) -> Iterator[Caution]:
    bids = {g: bid for g, bid in values.of_items.items() if bid}
    if low := [g for g, bid in bids.items() if bid < plan.prices.get(g, 0)]:
        yield Caution(
            f"You will not get {_named(plan, low)}.",
            "An item never goes to someone who values it at less than its price.",
        )
    if not (above := {g: bid for g, bid in bids.items() if bid > plan.least_bid(g)}):
        return
    top = max(above, key=lambda g: above[g] - plan.prices.get(g, 0))
    price = f"its price is {plan.money(plan.prices[top])}" if top in plan.prices else ""
    text = f"That is your bid, though {price or 'it has no price'}. If someone else wants it too, "
    text += "up to that much can count against your share, and you get that much less in money."
    if owed := plan.items[top].owed:
        text += f" That includes the {plan.money(owed)} that is owed on it."
    if len(above) > 1:
        text += f" Such bids of yours come to {plan.money(sum(above.values()))} in all."
    if values.can_pay is None:
        text += " You have set no limit on what you would pay in."
    yield Caution(f"{plan.labels[top]} can cost you up to {plan.money(above[top])}.", text)


def _of_rooms(plan: Plan, values: Values) -> Iterator[Caution]:
    if blank := [g for g, worth in values.of_items.items() if not worth]:
        yield Caution(
            f"You gave nothing for {_named(plan, blank)}.",
            "So you are saying that the rest is worth the whole rent to you, and you could be "
            "charged far more than you mean. Give each room its part.",
        )
    budget = limit_of(plan, values)
    if budget is not None and (dear := [g for g, bid in values.of_items.items() if bid > budget]):
        yield Caution(
            f"You may not be able to have {_named(plan, dear)}.",
            f"You said that you could pay at most {plan.money(budget)}.",
        )


def _named(plan: Plan, numbers: Iterable[int]) -> str:
    return item_list([plan.labels[g] for g in numbers], 5)
