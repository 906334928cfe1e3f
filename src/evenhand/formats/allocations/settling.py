"""Square what an allocation file says with the terms, and say what had to be assumed."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.allocations.tally import Tally
from evenhand.formats.cents import Cents, limit_of, whole_cents
from evenhand.formats.text import joined, listed
from evenhand.instance import Instance, Name, Terms

_HALF_A_CENT = Fraction(1, 200)


@dataclass(frozen=True)
class Settlement:
    """What `check` needs. `instance` has the terms that apply, and notices of what was assumed."""

    instance: Instance
    bundles: dict[Name, list[Name]]
    money: dict[Name, Fraction] | None
    sold: list[Name]


def settled(tally: Tally, given: Instance) -> Settlement:
    recorded = replace(given, terms=Terms()).with_terms(tally.recorded.terms)
    instance = recorded.with_terms(given.terms)
    _compare_with_record(tally, recorded, given.terms)
    terms, money = instance.terms, None
    _refuse_repeats(tally, terms)
    if terms.rent is not None and not tally.money:
        raise InputError("it must say what rent each person pays, as in: Ann, Front room, 600")
    # Counted at prices, the money follows from the items, and need not be written down.
    if tally.money or (not terms.at_prices and (tally.sold or terms.has_money)):
        money = {person: tally.money.get(person, Fraction(0)) for person in instance.people}
        _undo_rounding(tally, recorded.terms, money)
        if terms.rent is None:
            instance = instance.with_terms(_prices_fetched(tally, terms))
            instance = instance.with_terms(_implied_terms(tally, instance.terms, money))
        if not tally.recorded.exact:
            _spread_odd_cents(tally, instance.terms, money)
    bundles = _without_bequests(tally.bundles, terms)
    notices = (*instance.notices, *tally.notices)
    return Settlement(replace(instance, notices=notices), bundles, money, tally.sold)


def _refuse_repeats(tally: Tally, terms: Terms) -> None:
    for item, places in tally.places.items():
        if len(places) > (seats := (terms.seats or {}).get(item, 1)):
            often = "twice" if seats == 1 else f"more often than its {seats:,} seats allow"
            raise InputError(
                f"the item {quoted(item)} is listed {often}: {places[0]} and {places[seats]}"
            )


def _compare_with_record(tally: Tally, recorded: Instance, given: Terms) -> None:
    then, now = recorded.terms.given(), given.given()
    if taken := [name for name in then if name not in now]:
        tally.notices.append(f"These terms were taken from the allocation: {joined(taken)}.")
    was_divided = then or tally.recorded.digest
    if was_divided and (changed := [name for name in now if now[name] != then.get(name)]):
        tally.notices.append(
            f"The allocation was made under other terms ({joined(changed)}). It is checked under "
            "those given now."
        )
    if tally.recorded.digest not in (None, recorded.digest):
        tally.note("the digest differs: it was made from other values, names or terms than these")


def _undo_rounding(tally: Tally, terms: Terms, money: dict[Name, Fraction]) -> None:
    """Go back to each exact amount, but only if no printed one was changed."""
    exact = tally.recorded.exact
    if exact.keys() != money.keys() or not set(tally.sold) <= set(terms.prices or ()):
        return
    if not _is_as_printed(tally, terms, money):
        tally.notices.append("The amounts were changed after the division, and are read as typed.")
        return
    if money != exact:
        tally.notices.append(
            "The amounts in the allocation are whole cents. The exact amounts that it records, "
            "each about a cent away at most, are what was checked."
        )
    money.update(exact)
    tally.recorded.sales.clear()
    tally.recorded.cash = None


def _is_as_printed(tally: Tally, terms: Terms, money: dict[Name, Fraction]) -> bool:
    record, exact = tally.recorded, tally.recorded.exact
    if terms.rent is not None:
        return all(abs(money[person] - exact[person]) < 2 * _HALF_A_CENT for person in exact)
    rounded = whole_cents(replace(terms, prices=_net_prices(tally, terms)), exact, tally.sold)
    return (
        all(rounded.money[person].amount == amount for person, amount in money.items())
        and all(record.sales.get(item) in (None, c.amount) for item, c in rounded.sales.items())
        and record.cash in (None, rounded.cash.amount)
    )


def _prices_fetched(tally: Tally, terms: Terms) -> dict[str, Any]:
    prices, owed, sales = dict(terms.prices or {}), terms.owed_on or {}, tally.recorded.sales
    stated = {item: sales[item] + Fraction(owed.get(item, 0)) for item in sales} | tally.fetched
    fetched = {item: stated[item] for item in tally.sold if item in stated}
    if unpriced := [item for item in tally.sold if item not in prices and item not in fetched]:
        raise InputError(
            f"the item {quoted(unpriced[0])} is sold, but has no price; write the amount beside "
            "it, or add --prices"
        )
    if other := [item for item, price in fetched.items() if prices.get(item) != price]:
        tally.note(f"{listed(other)} fetched an amount that was taken for the price")
    return {"prices": prices | fetched} if other else {}


def _implied_terms(tally: Tally, terms: Terms, money: dict[Name, Fraction]) -> dict[str, Any]:
    """A settlement shows how much there was to share, and what people agreed to pay."""
    implied: dict[str, Any] = {}
    cash = tally.recorded.cash
    if cash is None and terms.cash is None and tally.money and not tally.recorded.terms:
        cash = sum(money.values()) - sum(_net_prices(tally, terms).values(), Fraction(0))
    if cash is not None and cash != terms.cash:
        implied["cash"] = cash
        if cash != (terms.cash or 0):
            tally.note(
                f"the estate's money less its debts is {Cents.nearest(cash)}, which was used"
            )
    if terms.can_pay is None and (paid := {name: -x for name, x in money.items() if x < 0}):
        implied["can_pay"] = paid
        tally.note("what each pays was taken for her limit, as none was given (--can-pay)")
    return implied


def _spread_odd_cents(tally: Tally, terms: Terms, money: dict[Name, Fraction]) -> None:
    """Three times 33,333.33 is how people write thirds of 100,000."""
    whole = Fraction(terms.cash or 0) + sum(_net_prices(tally, terms).values())
    if terms.rent is not None:
        whole = Fraction(terms.rent) * (1 if sum(money.values()) > 0 else -1)
    odd = whole - sum(money.values())
    sharing = [person for person, amount in money.items() if amount]
    if not odd or not sharing or abs(each := odd / len(sharing)) > _HALF_A_CENT:
        return
    limits = {person: limit_of(terms, person) for person in sharing}
    if terms.rent or all(x is None or money[person] + each >= -x for person, x in limits.items()):
        money.update({person: money[person] + each for person in sharing})
        tally.note(f"an odd {Cents.nearest(abs(odd))} was taken for rounding, and shared equally")


def _net_prices(tally: Tally, terms: Terms) -> dict[Name, Fraction]:
    """What each sale brings in, once any debt on the item is paid."""
    prices, owed = terms.prices or {}, terms.owed_on or {}
    return {item: Fraction(prices[item]) - Fraction(owed.get(item, 0)) for item in tally.sold}


def _without_bequests(bundles: dict[Name, list[Name]], terms: Terms) -> dict[Name, list[Name]]:
    """One that goes to anyone but its heir stays in, for the audit to refuse."""
    heirs = {**(terms.left_to or {}), **(terms.keeps or {})}
    return {name: [g for g in items if heirs.get(g) != name] for name, items in bundles.items()}
