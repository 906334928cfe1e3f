"""Trades that keep to constraints. An item may have several holders, and may be given up."""

from collections import Counter, defaultdict
from itertools import zip_longest

import numpy as np

from evenhand.audit.findings import Transfer, Witness
from evenhand.audit.ledger import Ledger
from evenhand.audit.pareto.barter import MOST_ITEMS_TO_SWAP
from evenhand.audit.pareto.search import Limit, Program, Search, in_turns
from evenhand.audit.verdicts import UNDECIDED, Verdict
from evenhand.budget import Budget
from evenhand.instance import Name
from evenhand.kernels.graphs import find_cycle

_MOST_SWAPS_TO_TRY, _MOST_RINGS_TO_TRY = 200, 20
_MOST_OPTIONS_TO_SEARCH, _MOST_ROWS_TO_SEARCH = 3_000, 500
_WORK_OF_AN_OPTION = 1_000

# The new bundles of those whose bundles change.
Bundles = dict[int, list[int]]


class BarterWithin:
    def __init__(self, ledger: Ledger) -> None:
        assert ledger.problem.constraints
        self._ledger = ledger
        self._problem, self._constraints = ledger.problem, ledger.problem.constraints
        self._wanted = ledger.problem.takers & ledger.problem.allowed
        self._taken = Counter(item for bundle in ledger.bundles for item in bundle)

    def decide(self, budget: Budget) -> Verdict:
        if witness := self._swap_or_ring():
            return Verdict(False, witness)
        if not self._searchable():
            return UNDECIDED

        def search_among(people: list[int], by_holder: bool) -> Search:
            budget.spend(_WORK_OF_AN_OPTION * int(self._wanted[people].sum()))
            return self.search_among(people, by_holder)

        return in_turns(search_among, len(self._wanted), budget)

    def search_among(self, people: list[int], by_holder: bool = False) -> Search:
        """For a trade among these people, of their own seats and the free ones.

        One more holder, who needs nothing, takes whatever is left over. An item with several seats
        becomes one item for each person who wants it, and a limit on how many of those are taken.
        """
        ledger, nobody = self._ledger, len(people)
        theirs = Counter(item for i in people for item in ledger.bundles[i])
        columns: list[tuple[int, list[int]]] = []
        limits = []
        for item, wanted in enumerate(self._wanted[people].T):
            wanting = np.flatnonzero(wanted).tolist()
            seats = self._constraints.seats[item] - self._taken[item] + theirs[item]
            if wanting and seats == 1:
                columns.append((item, wanting))
            elif seats > 1:
                if seats < len(wanting):
                    places = enumerate(wanting, len(columns))
                    limits.append(Limit({(k, column): 1 for column, k in places}, seats))
                columns += [(item, [k]) for k in wanting]
        limits += self._own_limits(people, columns)
        takers = np.zeros((nobody + 1, len(columns)), dtype=np.bool_)
        totals = np.zeros(takers.shape, dtype=ledger.worth.dtype)
        for column, (item, wanting) in enumerate(columns):
            takers[wanting, column] = True
            totals[wanting, column] = ledger.worth[[people[k] for k in wanting], item]
        # An item need never be left over if someone who wants it has no limit on it.
        limited = {option for limit in limits for option in limit.weights}
        takers[nobody] = [all((k, c) in limited for k in ks) for c, (_, ks) in enumerate(columns)]

        def witness_for(holders: list[int]) -> Witness | None:
            changed: Bundles = {i: [] for i in people}
            for (item, _), k in zip(columns, holders, strict=True):
                if k != nobody:
                    changed[people[k]].append(item)
            return self._witness(changed)

        own = [*(ledger.own[i] for i in people), 0]
        return Search(Program.to_improve_on(own, totals, takers, limits), witness_for, by_holder)

    def trade_to(self, changed: Bundles) -> tuple[Transfer, ...]:
        """The moves to these bundles. People also keep whatever of their own there is room for."""
        before, goods = self._ledger.bundles, self._problem.goods
        taken = self._taken_after(changed)
        givers: dict[int, list[Name]] = defaultdict(list)
        takers: dict[int, list[Name]] = defaultdict(list)
        for person, bundle in changed.items():
            after = set(bundle)
            for item in sorted(set(before[person]) - after):
                has_a_seat = taken[item] < self._constraints.seats[item]
                if has_a_seat and self._problem.fits(person, after | {item}):
                    after.add(item)
                    taken[item] += 1
                else:
                    givers[item].append(goods.people[person])
            for item in after.difference(before[person]):
                takers[item].append(goods.people[person])
        return tuple(
            Transfer(goods.items[item], giver, taker)
            for item in sorted({*givers, *takers})
            for giver, taker in zip_longest(givers[item], takers[item])
        )

    def _searchable(self) -> bool:
        if np.count_nonzero(self._wanted) > _MOST_OPTIONS_TO_SEARCH:
            return False
        people, items = self._wanted.shape
        columns = [(g, np.flatnonzero(self._wanted[:, g]).tolist()) for g in range(items)]
        rows = 2 * people + len(self._own_limits(list(range(people)), columns))
        shared = sum(seats > 1 for seats in self._constraints.seats)
        return bool(rows + shared <= _MOST_ROWS_TO_SEARCH)

    def _own_limits(self, people: list[int], columns: list[tuple[int, list[int]]]) -> list[Limit]:
        """Each constraint on each person that all she wants would break."""
        weights: dict[tuple[int, int], dict[tuple[int, int], int]] = defaultdict(dict)
        for column, (item, wanting) in enumerate(columns):
            for row, weight in self._constraints.rows_of[item]:
                for k in wanting:
                    weights[row, k][k, column] = weight
        rows = self._constraints.rows
        limits = (Limit(used, rows[row].limits[people[k]]) for (row, k), used in weights.items())
        return [limit for limit in limits if sum(limit.weights.values()) > limit.most]

    def _swap_or_ring(self) -> Witness | None:
        """Each holder gives up one item for the next, which she lacks and likes no less."""
        bundles, coarse = self._ledger.bundles, self._problem.goods.coarse.values
        held = [(i, g) for i, bundle in enumerate(bundles) for g in bundle if coarse.item(i, g)]
        held = held[:MOST_ITEMS_TO_SWAP]
        holders, items = np.array(held, dtype=np.intp).reshape(-1, 2).T
        lacked = self._wanted[: holders.max(initial=0) + 1].copy()
        for person in range(len(lacked)):
            lacked[person, bundles[person]] = False
        seen = coarse[holders].take(items, axis=1)
        would = (seen >= seen.diagonal()[:, None]) & lacked[holders].take(items, axis=1)
        prefers = np.ascontiguousarray(would & (seen > seen.diagonal()[:, None]))

        def passed_round(ring: list[int]) -> Witness | None:
            changed = {held[node][0]: set(bundles[held[node][0]]) for node in ring}
            for node, following in zip(ring, [*ring[1:], ring[0]], strict=True):
                person, item = held[node]
                changed[person] = changed[person] - {item} | {held[following][1]}
                if not self._problem.fits(person, changed[person]):
                    prefers[node, following] = False
                    return None
            return self._witness({person: sorted(bundle) for person, bundle in changed.items()})

        for pair in np.argwhere(prefers & would.T)[:_MOST_SWAPS_TO_TRY].tolist():
            if witness := passed_round(pair):
                return witness
        for _ in range(_MOST_RINGS_TO_TRY):
            if not (ring := find_cycle(prefers.view(np.uint8), list(range(len(held))))):
                break
            if witness := passed_round(ring):
                return witness
            prefers[ring[0], ring[1]] = False
        return None

    def _taken_after(self, changed: Bundles) -> Counter[int]:
        taken = self._taken.copy()
        for person, bundle in changed.items():
            taken.subtract(self._ledger.bundles[person])
            taken.update(bundle)
        return taken

    def _witness(self, changed: Bundles) -> Witness | None:
        ledger, seats = self._ledger, self._constraints.seats
        gains = {
            person: sum(ledger.worth.item(person, g) for g in bundle) - ledger.own[person]
            for person, bundle in changed.items()
        }
        if min(gains.values()) < 0 or not any(gains.values()):
            return None
        if not all(self._problem.fits(person, bundle) for person, bundle in changed.items()):
            return None
        if any(count > seats[item] for item, count in self._taken_after(changed).items()):
            return None
        gainer = next(person for person, gain in gains.items() if gain)
        return Witness(self._problem.goods.people[gainer], trade=self.trade_to(changed))
