"""What became of the thing that someone wanted most."""

from collections.abc import Mapping

from evenhand.instance import Name, Problem
from evenhand.report.listing import Listing
from evenhand.report.wording import Voice, item_label, people_list


def lost_favourite(problem: Problem, listing: Listing, person: int) -> Name | None:
    """None if she has it, or another that she wants as much."""
    goods = problem.goods
    wishes = goods.scaled[person] * problem.takers[person]
    if not wishes.any():
        return None
    favourites = [goods.items[g] for g in (wishes == wishes.max()).nonzero()[0].tolist()]
    held = set(listing.bundles[goods.people[person]])
    return favourites[0] if held.isdisjoint(favourites) else None


def favourite_lost(problem: Problem, listing: Listing, person: int, voice: Voice) -> str:
    if (item := lost_favourite(problem, listing, person)) is None:
        return ""
    row = problem.goods.scaled[person]
    is_tied = (row == row[problem.goods.items.index(item)]).sum() > 1
    thing = "One of the things" if is_tied else "The thing"
    fate = _fate(item, listing.holders, item in listing.sold)
    return f"{thing} that {voice.object} wanted most, {item_label(item)}, {fate}."


def _fate(item: Name, holders: Mapping[Name, list[Name]], is_sold: bool) -> str:
    if is_sold:
        return "is sold"
    if len(holders[item]) > 3:
        return f"goes to {len(holders[item]):,} others"
    return f"goes to {people_list(holders[item]) or 'nobody'}"
