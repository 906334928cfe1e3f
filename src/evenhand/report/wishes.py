"""What became of the thing that someone wanted most."""

from evenhand.instance import Name, Problem
from evenhand.report.listing import Listing
from evenhand.report.wording import Voice, item_label, people_list

_MOST_NAMED = 3


def lost_favourite(problem: Problem, listing: Listing, person: int) -> int | None:
    """Its position among the goods. None if she has it, or another that she wants as much."""
    goods = problem.goods
    wishes = goods.scaled[person] * problem.takers[person]
    if not wishes.any():
        return None
    favourites: list[int] = (wishes == wishes.max()).nonzero()[0].tolist()
    held = set(listing.bundles[goods.people[person]])
    return None if any(goods.items[g] in held for g in favourites) else favourites[0]


def favourite_lost(problem: Problem, listing: Listing, person: int, voice: Voice) -> str:
    if (item := lost_favourite(problem, listing, person)) is None:
        return ""
    row, name = problem.goods.scaled[person], problem.goods.items[item]
    thing = "One of the things" if (row == row[item]).sum() > 1 else "The thing"
    return f"{thing} that {voice.object} wanted most, {item_label(name)}, {_fate(name, listing)}."


def _fate(item: Name, listing: Listing) -> str:
    if item in listing.sold:
        return "is sold"
    if len(holders := listing.holders[item]) > _MOST_NAMED:
        return f"goes to {len(holders):,} others"
    return f"goes to {people_list(holders) or 'nobody'}"
