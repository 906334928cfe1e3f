"""Audit an allocation from the definitions and the true values."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from evenhand.audit.bundles import ledger_for
from evenhand.audit.findings import Audit, Standing
from evenhand.audit.ledger import Ledger
from evenhand.audit.properties import AUDITED
from evenhand.audit.verdicts import NOTHING
from evenhand.budget import Budget
from evenhand.instance import Instance, Name, Problem, Terms, Valuations, as_instance
from evenhand.instance.numbers import Number, as_seconds
from evenhand.instance.terms import Amount
from evenhand.shares import CostBounds, ShareBounds, tighten_all

# For each of the two hard questions, shares and Pareto optimality, when no time limit is given.
_WORK_OF_A_CHECK = 200_000_000
_WORK_FOR_PARETO = 2_000_000_000

Shares = Sequence[ShareBounds] | Sequence[CostBounds]


def check(
    valuations: Valuations,
    bundles: Any,
    *,
    time_limit: Number | None = None,
    terms: Terms | Mapping[str, Any] | None = None,
    money: Mapping[Name, Amount] | None = None,
    sold: Iterable[Name] | None = None,
) -> Audit:
    """Find out how fair a division is, whoever drew it up.

    Args:
        valuations: What each item is worth to each person, in any form that `divide` takes.
        bundles: `{person: [items]}`, or a list of items for each person. Bequests and kept items
            may be left out.
        time_limit: Seconds for the hard questions, in place of a fixed amount of work.
        terms: A `Terms`, or a dict with its keys.
        money: What each person receives; negative where she pays, and 0 if she is left out. Rents
            may have either sign. Where items count at their prices, it is worked out if not given.
        sold: The items that are sold at their prices. It too is worked out where they count so.

    Raises:
        InputError: If the input is bad, or the division breaks its terms: a bequest, a bar or a
            constraint is not kept, the money does not add up, or someone pays more than she can.

    Example:
        >>> values = {"Ann": {"piano": 6, "rug": 1}, "Bob": {"piano": 4, "rug": 3}}
        >>> found = check(values, {"Ann": ["piano"], "Bob": ["rug"]})
        >>> found.holds["envy_free"], found.holds["ef1"], found.holds["pareto_optimal"]
        (False, True, True)
        >>> found.witnesses["envy_free"].to_dict()
        {'person': 'Bob', 'envies': 'Ann', 'amount': '1'}
    """
    budget = Budget(seconds=as_seconds(time_limit))
    instance = as_instance(valuations, terms)
    with budget.catching_interrupt():
        return check_within(instance, bundles, budget, money, sold)


def check_within(
    instance: Instance, named_bundles: Any, budget: Budget, money: Any = None, sold: Any = None
) -> Audit:
    """`check`, under a budget that the caller owns."""
    ledger = ledger_for(instance, named_bundles, money, sold)
    shares = shares_for(ledger.problem)
    settle_shares(ledger.own, shares, budget.by_default(_WORK_OF_A_CHECK))
    tighten_all(shares, budget.portion(_WORK_OF_A_CHECK // 10))
    return audit(ledger, shares, budget.by_default(_WORK_FOR_PARETO))


def shares_for(problem: Problem) -> list[Any]:
    """Everyone's cheap bounds, as `ShareBounds` or `CostBounds`; none if there are no shares."""
    return Ledger.of_kind[problem.kind].shares_for(problem)


def settle_shares(own: Sequence[int], shares: Shares, budget: Budget) -> None:
    """Tighten the bounds until they say whether everyone has her share, or the budget ends."""
    pairs = list(zip(own, shares, strict=False))
    if shares and isinstance(shares[0], CostBounds):
        if all(cost <= share.upper for cost, share in pairs):
            all(share.reaches(cost, budget) for cost, share in pairs)
    elif all(value >= share.lower for value, share in pairs):
        all(share.reaches(value + 1, budget) is False for value, share in pairs)


def audit(ledger: Ledger, shares: Shares, budget: Budget) -> Audit:
    """`budget` limits the searches: for an improving trade, and for the best part of a bundle."""
    problem, verdicts = ledger.problem, ledger.verdicts(shares, budget)
    holds: dict[str, bool | None] = {}
    factors, witnesses, undefined = {}, {}, []
    for name, _, usual in AUDITED:
        if verdict := verdicts.get(name):
            holds[name], witness, factor = verdict
            if factor is not None:
                factors[name] = factor
            if witness is not None:
                witnesses[name] = witness
        elif usual:
            holds[name] = None
            undefined.append(name)
    items = problem.goods.items
    return Audit(
        tuple(_standings(ledger, shares)),
        tuple(items[g] for g in ledger.unallocated),
        holds,
        factors,
        witnesses,
        ledger.envied.count(False),
        ledger.leftovers_envied(),
        tuple(items[g] for g in problem.unwanted),
        tuple(items[g] for g in ledger.sold),
        problem.instance.terms,
        ledger.largest_envy(),
        ledger.buy_backs(),
        tuple(undefined),
    )


def _standings(ledger: Ledger, shares: Shares) -> Iterable[Standing]:
    problem, instance, accounts = ledger.problem, ledger.problem.instance, ledger.problem.accounts
    bequests = _by_person(instance.terms.left_to, instance)
    kept = _by_person(instance.terms.keeps, instance)
    money = accounts.money if accounts else problem.money
    for i, (name, unit) in enumerate(zip(instance.people, ledger.units, strict=True)):
        true = _true_amounts(unit)
        yield Standing(
            name,
            tuple([problem.goods.items[g] for g in ledger.bundles[i]]),
            true(ledger.own[i]),
            true(ledger.everything[i]),
            true(shares[i].lower) if shares else None,
            true(shares[i].upper) if shares else None,
            problem.claim_parts[i],
            tuple(bequests.get(name, ())),
            ledger.money[i] if ledger.money else None,
            money.advances[i] - money.kept[i] if money else NOTHING,
            tuple(kept.get(name, ())),
            money.kept[i] if money else NOTHING,
            accounts.amounts[i] if accounts else None,
        )


def _by_person(holders: Mapping[Name, Name] | None, instance: Instance) -> dict[Name, list[Name]]:
    items: dict[Name, list[Name]] = {}
    if holders:
        for item in filter(holders.__contains__, instance.items):
            items.setdefault(holders[item], []).append(item)
    return items


def _true_amounts(unit: Fraction) -> Callable[[int], Fraction]:
    return Fraction if unit.as_integer_ratio() == (1, 1) else unit.__mul__
