"""Undo the sales that an heir would undo herself, by buying the item back at its price."""

import numpy as np

from evenhand.budget import Budget
from evenhand.settlement.estate import Holdings, Owners
from evenhand.settlement.judge import Judge
from evenhand.settlement.payments import Settlement
from evenhand.settlement.rungs import MoneyLadder


def bought_back(ladder: MoneyLadder, settlement: Settlement, budget: Budget) -> Settlement:
    """Each round lets the heirs buy what they would, and works the payments out afresh."""
    judge = Judge(ladder, settlement, budget)
    latest: Settlement | None = settlement
    while latest and latest.buy_backs and not budget.exhausted:
        latest = judge.offer(_after_buying(latest))
    return judge.best


def _after_buying(settlement: Settlement) -> Owners:
    """The greatest losses first, each to the highest bidder who still has the money."""
    holdings: Holdings = settlement.holdings
    estate, owners = holdings.estate, holdings.owners.copy()
    means, items = settlement.means, np.array(settlement.buy_backs, np.intp)
    order = np.argsort(estate.prices[items] - estate.bids[items], kind="stable")
    for item in items[order].tolist():
        price, worth = int(estate.prices[item]), estate.worth[:, item]
        if len(buyers := np.flatnonzero((means >= price) & (worth > price))):
            owners[item] = buyers[worth[buyers].argmax()]
            means[owners[item]] -= price
    return owners
