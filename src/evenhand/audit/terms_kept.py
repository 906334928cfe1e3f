"""Whether a division keeps to its terms at all. One that does not is not judged for fairness."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from evenhand.audit.ledger import Ledger
from evenhand.errors import quoted
from evenhand.instance import Accounts, Constraints
from evenhand.instance.numbers import exact_text

# An account may come to a third, and people pay in whole cents.
_CENT = Fraction(1, 100)
_MOST_NAMED = 6


def breaches(ledger: Ledger) -> Iterator[str]:
    """Each way in which the terms are broken, in words."""
    problem, goods = ledger.problem, ledger.problem.goods
    if problem.barred:
        held = ((person, item) for person, bundle in enumerate(ledger.bundles) for item in bundle)
        for person, item in filter(problem.barred.__contains__, held):
            yield (
                f"person {quoted(goods.people[person])} has item {quoted(goods.items[item])}, "
                "which is barred to that person"
            )
    money = problem.accounts.money if problem.accounts else problem.money
    for item in ledger.sold:
        if not money or money.prices[item] is None:
            yield f"item {quoted(goods.items[item])} is sold, but has no price"
    if problem.constraints:
        yield from _broken_constraints(ledger, problem.constraints)
    if problem.accounts:
        yield from _uneven_accounts(ledger, problem.accounts)
    yield from ledger.breaches()


def beyond_limits(ledger: Ledger, limits: Sequence[Fraction | None]) -> Iterator[str]:
    people = ledger.problem.goods.people
    for person, amount, limit in zip(people, ledger.money, limits, strict=True):
        if limit is not None and -amount > limit:
            yield (
                f"person {quoted(person)} pays {exact_text(-amount)}, but can pay only "
                f"{exact_text(limit)}; if that is wrong, raise can_pay"
            )


def _broken_constraints(ledger: Ledger, constraints: Constraints) -> Iterator[str]:
    goods, accounts = ledger.problem.goods, ledger.problem.accounts
    holders = [0] * len(goods.items)
    for i, bundle in enumerate(ledger.bundles):
        for item in bundle:
            holders[item] += 1
        if not (row := constraints.broken_by(i, bundle)):
            continue
        person, counted = quoted(goods.people[i]), sorted(set(bundle).intersection(row.items))
        if accounts and row.term == "count_at":
            price = sum((accounts.money.prices[g] or 0 for g in bundle), Fraction(0))
            yield (
                f"person {person} has items priced at {exact_text(price)}, but has an account of "
                f"{_in_cents(accounts.amounts[i])} and can pay only "
                f"{exact_text(accounts.money.limits[i] or 0)}; if that is wrong, raise can_pay"
            )
        else:
            names = ", ".join(quoted(goods.items[g]) for g in counted[:_MOST_NAMED])
            yield (
                f"person {person} has {names}{', …' * (len(counted) > _MOST_NAMED)}: that is "
                f"{len(counted):,}, where {row.term} allows {row.limits[i]:,}"
            )
    for name, count, seats in zip(goods.items, holders, constraints.seats, strict=True):
        if count > seats:
            yield (
                f"item {quoted(name)} is given to {count:,} people, but has "
                f"{'one seat' if seats == 1 else f'{seats:,} seats'}"
            )


def _uneven_accounts(ledger: Ledger, accounts: Accounts) -> Iterator[str]:
    goods, prices = ledger.problem.goods, accounts.money.prices
    for item in ledger.unallocated:
        if prices[item] is not None:
            yield (
                f"item {quoted(goods.items[item])} is neither given nor sold, but its price is in "
                "the accounts"
            )
    for i, (amount, account) in enumerate(zip(ledger.money, accounts.amounts, strict=True)):
        price = sum((prices[g] or 0 for g in ledger.bundles[i]), Fraction(0))
        if abs(amount - (account - price)) >= _CENT:
            yield (
                f"the money does not even the accounts: person {quoted(goods.people[i])} has an "
                f"account of {_in_cents(account)} and items priced at {exact_text(price)}, and so "
                f"{_paid(account - price)}, but here {_paid(amount)}"
            )


def _paid(amount: Fraction) -> str:
    return f"{'pays' if amount < 0 else 'receives'} {_in_cents(abs(amount))}"


def _in_cents(amount: Fraction) -> str:
    return exact_text(round(amount, 2))
