"""Check terms once: each by its form, and then against each other."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from evenhand.errors import InputError, quoted
from evenhand.instance.declared_terms import DECLARED
from evenhand.instance.names import Name
from evenhand.instance.numbers import exact_text
from evenhand.instance.term_forms import Names, signed_amount
from evenhand.instance.terms import AMOUNT_TERMS, CONSTRAINT_TERMS, SET_ASIDE, Terms

__all__ = ["checked_terms", "signed_amount"]


def checked_terms(terms: Terms, people: Sequence[Name], items: Sequence[Name]) -> Terms:
    """The same terms with exact amounts, claims that add up to 1, and the instance's own names."""
    names, given = Names(people, items), terms.given()
    checked = Terms(**{name: DECLARED[name].form.check(given[name], name, names) for name in given})
    _check_combination(checked)
    _check_holders(checked)
    _check_bars(checked, len(people))
    _check_prices(checked)
    return checked


def _check_combination(terms: Terms) -> None:
    stated = {name for name, term in terms.given().items() if term not in ({}, ())}
    # At their defaults, these three ask for nothing.
    if len(set((terms.claims or {}).values())) == 1:
        stated.discard("claims")
    if terms.unwanted != SET_ASIDE:
        stated.discard("unwanted")
    if not terms.at_prices:
        stated.discard("count_at")

    def refuse(names: Sequence[str], what: str, why: str) -> None:
        if found := [name for name in names if name in stated]:
            raise InputError(f"{' and '.join(found)} cannot be combined with {what}: {why}")

    if terms.chores:
        refuse((*AMOUNT_TERMS, "count_at", "rent"), "chores", "no money is paid for them")
        refuse(CONSTRAINT_TERMS, "chores", "to give someone less to do, lower her part in claims")
        refuse(["unwanted"], "chores", "every chore is given out")
        if terms.has_money:
            raise InputError("money terms cannot be combined with chores")
    elif terms.rent is not None:
        others = [name for name in DECLARED if name not in ("rent", "can_pay")]
        refuse(others, "rent", "each tenant has one room, and may have a budget (can_pay)")
    elif terms.has_bids:
        advice = "count the items at their prices instead (--count-at prices)"
        refuse(CONSTRAINT_TERMS, "bids in money", advice)


def _check_holders(terms: Terms) -> None:
    for item, keeper in (terms.keeps or {}).items():
        if item in (terms.left_to or {}):
            raise InputError(
                f"item {quoted(item)} is both kept (keeps) and bequeathed (left_to). What "
                f"{quoted(keeper)} keeps counts against that person's claim, and a bequest does "
                "not; choose one"
            )
    for term, verb, noun in (("left_to", "left to", "bequest"), ("keeps", "kept by", "keeping")):
        for item, holder in (getattr(terms, term) or {}).items():
            if item in (terms.barred or {}).get(holder, ()):
                raise InputError(
                    f"item {quoted(item)} is {verb} {quoted(holder)} and also barred to that "
                    f"person; take out the {noun} or the bar"
                )


def _check_bars(terms: Terms, people: int) -> None:
    bars = Counter(item for items in (terms.barred or {}).values() for item in items)
    for item in (item for item, count in bars.items() if count == people):
        if terms.chores:
            raise InputError(
                f"chore {quoted(item)} is barred to everyone; let someone do it, or take it off "
                "the list"
            )
        if item not in (terms.prices or {}):
            raise InputError(
                f"item {quoted(item)} is barred to everyone; take it off the list, or give it "
                "a price so that it is sold"
            )


def _check_prices(terms: Terms) -> None:
    prices = {item: Fraction(price) for item, price in (terms.prices or {}).items()}
    for item, owed in (terms.owed_on or {}).items():
        debt = f"{exact_text(Fraction(owed))} is owed on item {quoted(item)} (owed_on)"
        if item not in prices:
            raise InputError(f"{debt}, but it has no price; give it one that covers the debt")
        if prices[item] < Fraction(owed):
            raise InputError(
                f"{debt}, which its price of {exact_text(prices[item])} does not cover; put what "
                "the price covers in owed_on, and take the rest off the cash"
            )
    if not terms.at_prices:
        return
    for item in terms.keeps or {}:
        if item not in prices:
            raise InputError(
                f"item {quoted(item)} is kept (keeps) and items count at their prices, but it has "
                "no price; give it one, or make it a bequest (left_to), which counts for nothing"
            )
    for item, seats in (terms.seats or {}).items():
        if seats > 1 and prices.get(item):
            raise InputError(
                f"item {quoted(item)} has both {seats:,} seats and a price, which cannot be "
                "charged to several accounts; list it as separate copies, each with its price"
            )
