"""Trades with bids, which may include sales, and payments within everyone's limit."""

from fractions import Fraction

import numpy as np

from evenhand.audit.findings import Witness
from evenhand.audit.ledger import SOLD, Ledger
from evenhand.audit.pareto.barter import gains_from, trade_of
from evenhand.audit.pareto.search import Program, Search, excess_bits, searchable
from evenhand.audit.verdicts import HOLDS, UNDECIDED, Verdict
from evenhand.budget import Budget
from evenhand.instance import Money, Name


class Market:
    """The estate's purse is one more holder, after the people. What it holds is sold."""

    def __init__(self, ledger: Ledger, money: Money, prices: list[int]) -> None:
        self._ledger, unit = ledger, ledger.units[0]
        self._purse = len(ledger.own)
        self._prices = prices
        self._money = [int(amount / unit) for amount in ledger.money]
        # She never needs to pay more than all the items are worth to her.
        self._lowest = [
            amount - total if limit is None else max(amount - total, -int(limit / unit))
            for amount, total, limit in zip(
                self._money, ledger.worth.sum(axis=1).tolist(), money.limits, strict=True
            )
        ]
        # Selling is as good as giving an item to someone who values it at less than its price.
        self._bids = np.vstack(
            [ledger.worth * ledger.problem.takers, np.array(self._prices, ledger.worth.dtype)]
        )
        self._highest: list[int] = self._bids.max(axis=0).tolist()
        self._sales = sum(self._prices[g] for g in ledger.sold)

    def decide(self, budget: Budget) -> Verdict:
        ledger, bids, highest = self._ledger, self._bids, self._highest
        if sum(ledger.own) + self._sales == sum(highest):
            return HOLDS
        for item, owner in enumerate(ledger.owners.tolist()):
            held = self._prices[item] if owner == SOLD else 0
            if (ledger.worth.item(owner, item) if owner >= 0 else held) < highest[item] and (
                witness := self._witness({item: int(bids[:, item].argmax())})
            ):
                return Verdict(False, witness)
            if not budget.spend(200 * len(bids)):
                break
        return self.search().run(budget) if searchable(bids) else UNDECIDED

    def search(self) -> Search:
        own, items = self._ledger.own, [g for g, bid in enumerate(self._highest) if bid]
        has = [worth + amount for worth, amount in zip(own, self._money, strict=True)]
        needs = [*has, self._sales - sum(self._money), sum(own) + self._sales + 1]
        shift = excess_bits(sum(self._highest) + sum(map(abs, needs + self._lowest)))
        bids = self._bids.take(items, axis=1)
        return Search(
            Program(bids, bids, bids > 0, needs, [shift] * len(needs), self._lowest, has),
            lambda holders: self._witness(dict(zip(items, holders, strict=True))),
        )

    def _witness(self, moves: dict[int, int]) -> Witness | None:
        """Everyone pays for what she gains, as far as she can, and the surplus goes by claim."""
        ledger, problem = self._ledger, self._ledger.problem
        moves = {item: SOLD if to == self._purse else to for item, to in moves.items()}
        gains = gains_from(moves, ledger, ledger.worth)
        payments = [
            max(-gain, low - amount)
            for gain, low, amount in zip(gains, self._lowest, self._money, strict=True)
        ]
        raised = sum(
            self._prices[item] * (int(to == SOLD) - int(ledger.owners[item] == SOLD))
            for item, to in moves.items()
        )
        surplus = raised - sum(payments)
        if surplus < 0 or sum(gains) + raised <= 0:
            return None
        changes = [
            payment + surplus * claim
            for payment, claim in zip(payments, problem.claim_parts, strict=True)
        ]
        names, unit = problem.goods.people, ledger.units[0]
        gainer = next(i for i, change in enumerate(changes) if gains[i] + change > 0)
        paid: dict[Name, Fraction] = {
            name: change * unit for name, change in zip(names, changes, strict=True) if change
        }
        return Witness(names[gainer], trade=trade_of(moves, ledger), payments=tuple(paid.items()))
