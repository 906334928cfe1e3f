"""Read a caller's allocation against an instance."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from evenhand.audit.ledger import Ledger
from evenhand.audit.terms_kept import breaches
from evenhand.errors import InputError, quoted
from evenhand.instance import Instance, Problem
from evenhand.instance.names import Roll
from evenhand.instance.term_checks import signed_amount
from evenhand.instance.terms import ANY_AMOUNT, CONSTRAINT_TERMS
from evenhand.instance.valuations import is_row


def ledger_for(instance: Instance, bundles: Any, money: Any = None, sold: Any = None) -> Ledger:
    """From names. Raises `InputError` if the allocation is unreadable or breaks the terms."""
    amounts = _amounts(instance, money)
    if any(amounts) and not instance.terms.has_money:
        if instance.terms.chores:
            raise InputError("the allocation has money, but chores are divided without any")
        if counts := [name for name in instance.terms.given() if name in CONSTRAINT_TERMS]:
            raise InputError(
                f"the allocation has money, but {counts[0]} goes with money only where items count "
                'at their prices (count_at "prices")'
            )
        # Payments among the heirs, which they have evidently agreed that they can make.
        instance = instance.with_terms({"can_pay": ANY_AMOUNT})
    problem, terms = Problem.of(instance), instance.terms
    held, parted_with = bundle_positions(instance, bundles), _sold_positions(instance, sold)
    if twice := set(parted_with).intersection(item for bundle in held for item in bundle):
        raise InputError(f"item {quoted(instance.items[min(twice)])} is both given and sold")
    among_goods = {position: g for g, position in enumerate(problem.positions)}

    def to_divide(items: list[int], holder: object) -> list[int]:
        for item in (instance.items[g] for g in items if g not in among_goods):
            for how, heirs in (("left to", terms.left_to), ("kept by", terms.keeps)):
                if heirs and (heir := heirs.get(item, holder)) != holder:
                    fate = "is sold" if holder is None else f"goes to {quoted(holder)}"
                    raise InputError(f"item {quoted(item)} {fate}, but is {how} {quoted(heir)}")
        return [among_goods[g] for g in items if g in among_goods]

    divided, for_sale = list(map(to_divide, held, instance.people)), to_divide(parted_with, None)
    if accounts := problem.accounts:
        given = {item for bundle in divided for item in bundle}
        priced = (g for g, price in enumerate(accounts.money.prices) if price is not None)
        for_sale = for_sale or [item for item in priced if item not in given]
        amounts = amounts or [accounts.balance(i, bundle) for i, bundle in enumerate(divided)]
    elif problem.rent and sum(amounts) * problem.rent.total > 0:
        amounts = [-rent for rent in amounts]  # A household lists what it pays, with no sign.
    ledger = Ledger(problem, divided, for_sale, amounts)
    if breach := next(breaches(ledger), None):
        raise InputError(breach)
    return ledger


def _amounts(instance: Instance, money: Any) -> list[Fraction]:
    if money is None:
        return []
    if is_row(money) and len(money) == len(instance.people):
        money = dict(zip(instance.people, money, strict=True))
    if not hasattr(money, "items"):
        raise InputError(f"money must be {{person: amount}}, not {quoted(money)}")
    roll = Roll(instance.people, "person")
    amounts = {
        roll.find(person, "money"): signed_amount(amount, f"the money of person {quoted(person)}")
        for person, amount in money.items()
    }
    return [amounts.get(person, Fraction(0)) for person in instance.people] if amounts else []


def _sold_positions(instance: Instance, sold: Any) -> list[int]:
    if sold is None:
        return []
    if not isinstance(sold, Iterable) or isinstance(sold, str | bytes | Mapping):
        raise InputError(f"sold is {quoted(sold)}, not a list of items")
    roll = Roll(instance.items, "item")
    names = {roll.find(item, "sold") for item in sold}
    return [g for g, item in enumerate(instance.items) if item in names]


def bundle_positions(instance: Instance, bundles: Any) -> list[list[int]]:
    """Positions from `{person: [items]}` or a list of bundles. Someone left out has nothing.

    Only an item with seats may be in several bundles.
    """
    if is_row(bundles):
        if len(bundles) != len(instance.people):
            raise InputError(f"there are {len(bundles)} bundles for {len(instance.people)} people")
        bundles = dict(zip(instance.people, bundles, strict=True))
    if not isinstance(bundles, Mapping):
        raise InputError(
            f"bundles must be {{person: [items]}} or a list of lists, not {type(bundles).__name__}"
        )
    # By their text, because JSON turns the key 0 into "0".
    person_at = {str(name): k for k, name in enumerate(instance.people)}
    item_at = {str(name): k for k, name in enumerate(instance.items)}
    positions: list[list[int]] = [[] for _ in instance.people]
    holders: dict[str, object] = {}
    shared = {str(item) for item, seats in (instance.terms.seats or {}).items() if seats > 1}
    for person, bundle in bundles.items():
        if str(person) not in person_at:
            raise InputError(f"the allocation names person {quoted(person)}, who has no values")
        if not isinstance(bundle, Iterable) or isinstance(bundle, str | bytes | Mapping):
            raise InputError(f"person {quoted(person)} has {quoted(bundle)}, not a list of items")
        for item in bundle:
            if str(item) not in item_at:
                raise InputError(f"person {quoted(person)} has the unknown item {quoted(item)}")
            if str(item) in holders and (
                str(item) not in shared or item_at[str(item)] in positions[person_at[str(person)]]
            ):
                raise InputError(
                    f"item {quoted(item)} is given twice: to person "
                    f"{quoted(holders[str(item)])} and to person {quoted(person)}"
                )
            holders[str(item)] = person
            positions[person_at[str(person)]].append(item_at[str(item)])
    return positions
