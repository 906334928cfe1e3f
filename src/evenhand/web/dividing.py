"""From everyone's entries to the result of a private division. It runs in a worker."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from evenhand.budget import Budget
from evenhand.division import Division, divide
from evenhand.instance import Instance, Kind, Name
from evenhand.instance.problem import Problem
from evenhand.instance.terms import ANY_AMOUNT, Amount
from evenhand.methods import METHODS
from evenhand.promise import Promise
from evenhand.report.listing import Listing
from evenhand.shares import bounds_for
from evenhand.web.amounts import in_units
from evenhand.web.kinds import AT_PRICES, BELONGINGS, NOT_MINDING, RENT
from evenhand.web.plan import Plan
from evenhand.web.records import Group, Outcome, Result, Values

# The shortfall is left out, since it would give away the sum of the limits.
_DEBTS_NOT_COVERED = (
    "The division could not be made: the cash, the sales and what you all offered to pay in do "
    "not cover the debts. The organiser can give more items a price, or someone can offer more."
)
_RENT_NOT_COVERED = (
    "The division could not be made: together, the most that you each could pay is less than the "
    "rent. Someone must offer more."
)

_WORK_FOR_A_SHARE = 5_000_000


def divide_privately(group: Group, entries: Sequence[Values]) -> Result | str:
    """The result, or else why the money is not enough for one."""
    plan, limits = group.plan, [limit_of(group.plan, values) for values in entries]
    owed = plan.rent if plan.kind == RENT else plan.uncovered_debts
    if None not in limits and sum(filter(None, limits)) < owed:
        return _RENT_NOT_COVERED if plan.kind == RENT else _DEBTS_NOT_COVERED
    instance = instance_of(plan, [values.of_items for values in entries], limits)
    division = divide(instance, seed=group.seed)
    audit = division.audit
    number = {label: g for g, label in plan.labels.items()}
    holders: list[list[int]] = [[] for _ in plan.items]
    for i, person in enumerate(audit.standings):
        for label in person.items:
            holders[number[str(label)]].append(i)
    promise, account = _public_promise(plan), Listing.of(instance, audit).account
    promised = [*promise.holds, *["ef1"] * (promise.ef1 == 1)]
    outcome = Outcome(
        holders,
        [g for g, label in plan.labels.items() if label in audit.sold],
        list(division.money.values()),
        [name for name in promised if audit.holds.get(name)],
        promise.mms if 0 < promise.mms <= (audit.mms_ratio or 0) else None,
        [int(account.cents[name]) for name in plan.names] if account else None,
    )
    return Result(outcome, _shares(division) if plan.kind == BELONGINGS else [])


def limit_of(plan: Plan, values: Values) -> int | None:
    """A tenant who names no budget has none."""
    return (values.can_pay or None) if plan.kind == RENT else values.can_pay


def instance_of(
    plan: Plan, values: Sequence[dict[int, int]], limits: Sequence[int | None]
) -> Instance:
    rows = [[_counted(plan, g, own.get(g)) for g in plan.labels] for own in values]
    can_pay: dict[Name, Amount] = {
        name: ANY_AMOUNT if limit is None else in_units(limit)
        for name, limit in zip(plan.names, limits, strict=True)
    }
    terms = replace(plan.terms, can_pay=can_pay) if "can_pay" in plan.kind.asks else plan.terms
    return Instance.from_rows(rows, plan.names, list(plan.labels.values())).with_terms(terms)


def _counted(plan: Plan, number: int, entered: int | None) -> Fraction:
    """What she never entered is no wish. It comes from the terms alone, never from the others."""
    if plan.kind.scale == "minding":
        return Fraction(plan.items[number].minutes_a_week * (entered or NOT_MINDING), NOT_MINDING)
    if entered is None and plan.kind == RENT:
        return in_units(plan.rent) / len(plan.heirs)
    return in_units(entered or 0) if plan.kind.scale == "money" else Fraction(entered or 0)


def _public_promise(plan: Plan) -> Promise:
    """The promise for made-up entries, since a stronger one would tell of the real ones.

    At prices, whether an account binds depends on what its holder can pay, which is secret too.
    """
    people, best = len(plan.heirs), METHODS["best"]
    limit = plan.rent if plan.kind == RENT else plan.uncovered_debts
    wishes = [dict.fromkeys(plan.labels, 1)] * people
    made_up = Problem.of(instance_of(plan, wishes, [limit] * people))
    way = best.ways[Kind.CONSTRAINED] if plan.kind == AT_PRICES else best.way_for(made_up)
    return way.promise(made_up)


def _shares(division: Division) -> list[tuple[int, int]]:
    """How far the search narrowed a share depends on the others' points. An exact one does not."""
    standings, goods, shares = division.audit.standings, division.problem.goods, []
    everyone = bounds_for(goods, division.problem.share_parts)
    for person, bounds, unit in zip(standings, everyone, goods.units, strict=True):
        assert person.share_lower is not None and person.share_upper is not None
        if person.share_lower < person.share_upper:
            bounds.tighten(Budget(_WORK_FOR_A_SHARE))
        lower = max(person.share_lower, bounds.lower * unit)
        shares.append((int(lower), int(min(person.share_upper, bounds.upper * unit))))
    return shares
