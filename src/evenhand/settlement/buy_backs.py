"""Undo the sales that an heir would undo herself, by buying the item back at its price."""

from collections.abc import Iterator

import numpy as np

from evenhand.budget import Budget
from evenhand.settlement.estate import Owners
from evenhand.settlement.judge import Judge
from evenhand.settlement.payments import Settlement
from evenhand.settlement.rungs import MoneyLadder


def bought_back(ladder: MoneyLadder, settlement: Settlement, budget: Budget) -> Settlement:
    """Each round makes the first purchase that payments within the floor can follow."""
    judge = Judge(ladder, settlement, budget)
    latest: Settlement | None = settlement
    while latest and latest.buy_backs:
        purchases, latest = _purchases(latest), None
        for owners in purchases:
            if budget.exhausted or (latest := judge.offer(owners)):
                break
    return judge.best


def _purchases(settlement: Settlement) -> Iterator[Owners]:
    """All at once, then ever fewer, and then each item for each person who would take it.

    The greatest losses come first, each to the highest bidder who still has the money.
    """
    estate, before = settlement.holdings.estate, settlement.holdings.owners
    means, items = settlement.means, np.array(settlement.buy_backs, np.intp)
    items = items[np.argsort(estate.prices[items] - estate.bids[items], kind="stable")]
    bought: list[tuple[int, int]] = []
    for item in items.tolist():
        price, worth = int(estate.prices[item]), estate.worth[:, item]
        if len(buyers := np.flatnonzero((means >= price) & (worth > price))):
            bought.append((item, int(buyers[worth[buyers].argmax()])))
            means[bought[-1][1]] -= price

    def after(purchases: list[tuple[int, int]]) -> Owners:
        owners = before.copy()
        for item, buyer in purchases:
            owners[item] = buyer
        return owners

    while len(bought) > 1:
        yield after(bought)
        bought = bought[: len(bought) // 2]
    for item in items.tolist():
        keenest = np.argsort(-estate.worth[:, item], kind="stable")
        for buyer in keenest[estate.takers[keenest, item]].tolist():
            yield after([(item, buyer)])
