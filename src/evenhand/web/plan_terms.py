"""A plan as the terms that the engine takes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from evenhand.instance.terms import SET_ASIDE
from evenhand.web.amounts import in_units
from evenhand.web.kinds import AT_PRICES, BELONGINGS, BIDS, CHORES, COUNTS, RENT

if TYPE_CHECKING:
    from evenhand.web.plan import Plan


def given_terms(plan: Plan) -> dict[str, Any]:
    barred: dict[str, list[str]] = {}
    for number, item in plan.listed.items():
        for person in item.barred:
            barred.setdefault(plan.names[person], []).append(plan.labels[number])
    claims = {heir.name: heir.claim for heir in plan.heirs if heir.claim}
    given = {"claims": claims, "barred": barred, **_OF_KIND[plan.kind](plan)}
    return {name: term for name, term in given.items() if term not in ({}, [], None)}


def _of_belongings(plan: Plan) -> dict[str, Any]:
    left_to = {
        plan.labels[g]: plan.names[item.left_to]
        for g, item in plan.listed.items()
        if item.left_to is not None
    }
    return {"left_to": left_to, "unwanted": SET_ASIDE}


def _of_estate(plan: Plan) -> dict[str, Any]:
    terms = _of_belongings(plan)
    counting = {
        plan.labels[g]: item for g, item in plan.listed.items() if item.left_to is None or item.kept
    }
    keeps = {label: terms["left_to"].pop(label) for label in counting if label in terms["left_to"]}
    return terms | {
        "keeps": keeps,
        "cash": in_units(plan.cash - plan.debts),
        "prices": {
            label: in_units(item.price)
            for label, item in counting.items()
            if item.price is not None
        },
        "owed_on": {label: in_units(item.owed) for label, item in counting.items() if item.owed},
        "advances": {heir.name: in_units(heir.advance) for heir in plan.heirs if heir.advance},
        "count_at": "prices" if plan.kind == AT_PRICES else None,
    }


def _of_counts(plan: Plan) -> dict[str, Any]:
    counts = {heir.name: heir.at_most or plan.at_most for heir in plan.heirs}
    alike = not any(heir.at_most for heir in plan.heirs)
    return {
        "unwanted": SET_ASIDE,
        "at_most": plan.at_most if alike else {name: most for name, most in counts.items() if most},
        "seats": {plan.labels[g]: item.seats for g, item in plan.listed.items() if item.seats > 1},
        "groups": [
            {"items": [plan.labels[g] for g in numbers], "at_most": plan.per_group}
            for group, numbers in plan.by_room().items()
            if group and plan.per_group and len(numbers) > plan.per_group
        ],
    }


_OF_KIND = {
    BELONGINGS: _of_belongings,
    AT_PRICES: _of_estate,
    BIDS: _of_estate,
    RENT: lambda plan: {"rent": in_units(plan.rent)},
    CHORES: lambda _: {"chores": True},
    COUNTS: _of_counts,
}
