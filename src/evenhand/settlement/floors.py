"""What is promised whatever the budget, and the settlements that keep those promises."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from evenhand.algorithms import weighted_picking
from evenhand.instance import Instance, Money, Problem
from evenhand.kernels.dealing import rounds_of_matching, to_the_poorest
from evenhand.settlement.estate import Estate, Floor, Holdings, Owners
from evenhand.settlement.paths import fill, longest_paths
from evenhand.settlement.payments import Settlement, empty_purses

_WITH_NO_LIMITS = frozenset({"envy_free", "proportional", "pareto_optimal"})


def floor_of_best(estate: Estate) -> Floor:
    within_an_item = estate.problem.equal_claims and _is_unburdened(estate.problem)
    return Floor(within_an_item, paid_unenvied=True, nobody_loses=estate.debts_are_covered)


def floor_of_least_envy(estate: Estate) -> Floor:
    within_an_item = _is_unburdened(estate.problem)
    return Floor(within_an_item, paid_unenvied=within_an_item and estate.problem.equal_claims)


def promised(problem: Problem) -> frozenset[str]:
    """The keys of `holds` that are true of whatever `settle` gives."""
    money = _money(problem)
    keys = {"no_waste", "paid_unenvied"}
    if money.proceeds >= 0:
        keys.add("nobody_loses")
    if problem.equal_claims and _is_unburdened(problem):
        keys.add("efm")
    if all(limit is None for limit in money.limits):
        everything = money.proceeds + sum(money.advances)
        had = zip(problem.claim_parts, money.advances, money.kept, strict=True)
        if all(advance - kept <= part * everything for part, advance, kept in had):
            keys |= _WITH_NO_LIMITS
    return frozenset(keys)


def promised_with_least_envy(problem: Problem) -> frozenset[str]:
    """The keys of `holds` that are true of whatever `settle_with_least_envy` gives."""
    money = _money(problem)
    keys = {"no_waste"}
    if all(limit is None for limit in money.limits):
        keys |= _WITH_NO_LIMITS
    all_priced = sum(price is None for price in money.prices) == len(problem.unwanted)
    if all_priced and not any(money.advances) and money.proceeds >= 0:
        keys.add("envy_free")
    if _is_unburdened(problem):
        keys.add("efm" if problem.equal_claims else "weak_ef1")
    return frozenset(keys)


def _money(problem: Problem) -> Money:
    assert problem.money is not None
    return problem.money


def _is_unburdened(problem: Problem) -> bool:
    """With no debts, and nothing advanced or kept, envy can be held within an item."""
    money = _money(problem)
    return money.cash >= 0 and not any(money.advances)


def highest_bidders(estate: Estate) -> Owners:
    """The highest total with the fewest sales. Ties go to the poorest, so that little is paid."""
    bids = estate.bids
    bidders = estate.takers & (estate.worth == bids)
    # What has one bidder first, and then the dearest.
    order = np.argsort(np.where(bidders.sum(axis=0) > 1, -bids, -estate.size), kind="stable")
    whole = sum(estate.claims)
    owners = np.zeros(len(order), dtype=np.intc)
    owners[order] = to_the_poorest(
        np.ascontiguousarray(bidders.T[order]).view(np.uint8),
        (bids[order].astype(object) / estate.size).astype(np.float64),
        np.array([advance / estate.size for advance in estate.advances]),
        np.array([claim / whole for claim in estate.claims]),
    )
    return owners


def floor_settlement(
    estate: Estate, floors: Sequence[Floor], spend: Callable[[int], bool]
) -> Settlement:
    """Sell what has a price, deal the rest, and pay out along the paths of envy or by claim.

    The floors differ only in whether nobody loses. The first that the debts allow is kept.
    """
    floor = floors[-1]
    kept = np.flatnonzero(~estate.priced)
    owners = np.full(len(estate.items), estate.buyer, dtype=np.intc)
    if not floor.paid_unenvied:
        owners[kept] = _by_picking(estate, kept)
    elif floor.within_an_item:
        owners[kept] = rounds_of_matching(estate.worth.take(kept, axis=1), spend)
    else:
        owners[kept] = highest_bidders(estate)[kept]
    holdings = Holdings(estate, owners)
    floor = next(each for each in floors if holdings.solvent(each))
    leads = empty_purses(holdings)
    if floor.paid_unenvied:
        leads = longest_paths(leads, holdings.leads).lengths
    # Whoever is held up by her least purse may be envied, so that must not be above her advance.
    purses = [0] * estate.people if floor.within_an_item else holdings.least_purses(floor)
    least = holdings.fortunes(list(map(min, purses, estate.advances)))
    return Settlement.of(holdings, floor, fill(estate.claims, holdings.weighted_sum, least, leads))


def _by_picking(estate: Estate, kept: NDArray[np.intp]) -> Owners:
    goods, items = estate.problem.goods, tuple(range(len(kept)))
    values = estate.worth.take(kept, axis=1)
    rest = Instance(goods.people, items, values, (estate.unit,) * estate.people)
    owners = np.zeros(len(kept), dtype=np.intc)
    for person, bundle in enumerate(weighted_picking(Problem(rest, rest, items, estate.claims))):
        owners[bundle] = person
    return owners
