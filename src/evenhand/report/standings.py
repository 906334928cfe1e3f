"""How people stand, as far as one person can tell from her own values and the listing."""

from dataclasses import replace
from fractions import Fraction

from evenhand.audit import Standing
from evenhand.instance import Problem
from evenhand.report.listing import Listing

_UNKNOWN = Fraction(0)


def standings_seen_by(
    person: int, problem: Problem, listing: Listing, share: tuple[Fraction, Fraction] | None
) -> list[Standing]:
    """Hers is as an audit would give it. The others' values are 0."""
    goods = problem.goods
    money = problem.money or (problem.accounts.money if problem.accounts else None)
    standings = [
        Standing(
            *(name, tuple(listing.bundles[name]), _UNKNOWN, _UNKNOWN, None, None),
            claim=problem.claim_parts[i],
            money=(listing.money or {}).get(name),
            advance=money.advances[i] - money.kept[i] if money else Fraction(0),
            kept_amount=money.kept[i] if money else Fraction(0),
        )
        for i, name in enumerate(goods.people)
    ]
    worth = {item: goods.value(person, [g]) for g, item in enumerate(goods.items)}
    besides = Fraction(0)
    if bids := problem.money:
        besides = bids.cash + sum(bids.advances)
        for item, price in zip(goods.items, bids.prices, strict=True):
            worth[item] = max(worth[item], price or Fraction(0))
    lower, upper = share or (None, None)
    standings[person] = replace(
        standings[person],
        value=sum(map(worth.__getitem__, standings[person].items), Fraction(0)),
        total=sum(worth.values(), besides),
        share_lower=lower,
        share_upper=upper,
    )
    return standings
