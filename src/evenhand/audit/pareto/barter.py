"""Trades of goods, or of chores, with no money and no constraints."""

from collections.abc import Iterator

import numpy as np

from evenhand.audit.findings import Transfer, Witness
from evenhand.audit.ledger import NOBODY, Ledger
from evenhand.audit.pareto.search import Program, Search, in_turns, searchable
from evenhand.audit.verdicts import HOLDS, UNDECIDED, Verdict
from evenhand.budget import Budget
from evenhand.instance import Name, Scaled
from evenhand.kernels.envy_tally import first_improvement, first_outbid, good_swap
from evenhand.kernels.graphs import find_cycle

MOST_ITEMS_TO_SWAP = 500
_FEW_ITEMS, _FEW_ALLOCATIONS = 14, 20_000


class Barter:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._values = ledger, ledger.worth
        self._owners: list[int] = ledger.owners.tolist()

    def decide(self, budget: Budget) -> Verdict:
        ledger, worth, owners = self._ledger, self._values, self._owners
        if first_outbid(worth, ledger.owners, False) < 0:
            return HOLDS  # No allocation has a greater sum of scaled values.
        idle = next((g for g in (*ledger.unallocated, *ledger.sold) if worth[:, g].any()), None)
        if (item := first_outbid(worth, ledger.owners, True) if idle is None else idle) >= 0:
            return Verdict(False, self._witness({item: int(worth[:, item].argmax())}))
        if witness := self._swap():
            return Verdict(False, witness)
        items = self._felt_items()
        if len(items) <= _FEW_ITEMS and len(worth) ** len(items) <= _FEW_ALLOCATIONS:
            wanted = worth if len(items) == len(owners) else worth.take(items, axis=1)
            if takers := first_improvement(wanted, ledger.own):
                return Verdict(False, self._witness(dict(zip(items, takers, strict=True))))
            return HOLDS
        return self._ring_or_search(self._ledger.problem.goods.coarse.values, budget)

    def search_among(self, people: list[int], by_holder: bool = False) -> Search:
        """For a trade of these people's items among themselves."""
        chosen = set(people)
        items = [g for g in self._felt_items() if self._owners[g] in chosen]
        totals = self._values.take(people, axis=0).take(items, axis=1)
        return Search(
            self._program([self._ledger.own[i] for i in people], totals),
            lambda holders: self._witness(
                {g: people[k] for g, k in zip(items, holders, strict=True)}
            ),
            by_holder,
        )

    def _program(self, own: list[int], totals: Scaled) -> Program:
        return Program.to_improve_on(own, totals, totals > 0)

    def _felt_items(self) -> list[int]:
        """Those that matter to their holders. With no waste, the rest need not move."""
        value = self._values.item
        return [g for g, owner in enumerate(self._owners) if owner >= 0 and value(owner, g)]

    def _swap(self) -> Witness | None:
        if pair := good_swap(self._values, self._ledger.owners, MOST_ITEMS_TO_SWAP):
            return self._witness({pair[0]: self._owners[pair[1]], pair[1]: self._owners[pair[0]]})
        return None

    def _ring_or_search(self, roughly: Scaled, budget: Budget) -> Verdict:
        """In a ring, each holder gives up an item for the next one, which she prefers."""
        items = self._felt_items()[:MOST_ITEMS_TO_SWAP]
        holders = self._ledger.owners[items]
        seen = roughly.take(items, axis=1)[holders]
        prefers = (seen > seen.diagonal()[:, None]) & (holders != holders[:, None])
        ring = find_cycle(prefers.view(np.uint8), list(range(len(items))))
        moves = {items[ring[k]]: int(holders[ring[k - 1]]) for k in range(len(ring))}
        if witness := self._witness(moves):
            return Verdict(False, witness)
        if not searchable(self._values):
            return UNDECIDED
        return in_turns(self.search_among, len(self._values), budget)

    def _witness(self, moves: dict[int, int]) -> Witness | None:
        gains = gains_from(moves, self._ledger, self._values)
        if min(gains) < 0 or not any(gains):
            return None
        involved = (*moves.values(), *map(self._owners.__getitem__, moves))
        gainer = next(person for person in involved if person >= 0 and gains[person])
        return Witness(
            self._ledger.problem.goods.people[gainer], trade=trade_of(moves, self._ledger)
        )


class ChoreBarter(Barter):
    """A chore's value is minus its cost. Those that are left over stay so.

    A barred chore is given a cost above that of all the rest, so no trade ever includes it.
    """

    def __init__(self, ledger: Ledger) -> None:
        super().__init__(ledger)
        too_dear = np.array(ledger.everything, dtype=ledger.worth.dtype)[:, None] + 1
        self._values = -np.where(ledger.problem.allowed, ledger.worth, too_dear)

    def decide(self, budget: Budget) -> Verdict:
        problem, values, items = self._ledger.problem, self._values, self._felt_items()
        least = values.take(items, axis=1).max(axis=0).tolist()
        if sum(least) == -sum(self._ledger.own):
            return HOLDS  # No allocation has a lower sum of scaled costs.
        if 0 in least:
            free = items[least.index(0)]
            return Verdict(False, self._witness({free: int(values[:, free].argmax())}))
        if witness := self._swap():
            return Verdict(False, witness)
        roughly = np.where(problem.allowed, -problem.goods.coarse.values, np.iinfo(np.int64).min)
        return self._ring_or_search(roughly, budget)

    def _program(self, own: list[int], totals: Scaled) -> Program:
        own = [-cost for cost in own]
        takers = totals >= np.array(own, dtype=totals.dtype)[:, None]
        return Program.to_improve_on(own, totals * takers, takers)


def gains_from(moves: dict[int, int], ledger: Ledger, values: Scaled) -> list[int]:
    """`moves` gives items their new holders. One below 0 is nobody."""
    gains = [0] * len(ledger.own)
    for item, taker in moves.items():
        for person, sign in ((taker, 1), (ledger.owners.item(item), -1)):
            if person >= 0:
                gains[person] += sign * values.item(person, item)
    return gains


def trade_of(moves: dict[int, int], ledger: Ledger) -> tuple[Transfer, ...]:
    goods, in_order = ledger.problem.goods, sorted(moves.items())
    if ledger.problem.constraints:
        in_order += [(item, NOBODY) for item in _in_the_way(moves, ledger)]

    def name(holder: int) -> Name | None:
        return None if holder < 0 else goods.people[holder]

    return tuple(
        Transfer(goods.items[item], name(giver), name(taker))
        for item, taker in in_order
        if (giver := ledger.owners.item(item)) != taker
    )


def _in_the_way(moves: dict[int, int], ledger: Ledger) -> Iterator[int]:
    """All that a taker wants fits here, but she may have to let go of what she does not want."""
    for taker in sorted(set(moves.values())):
        held = {g for g in (*ledger.bundles[taker], *moves) if moves.get(g, taker) == taker}
        for item in sorted(held):
            if not ledger.worth.item(taker, item) and not ledger.problem.fits(taker, held):
                held.remove(item)
                yield item
