"""Rings of trades, for when there are many people or many seats."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from evenhand.algorithms.allocation import Bundles
from evenhand.budget import Budget
from evenhand.kernels.rings import Rings
from evenhand.search.constrained.judge import LEVELS, Judge
from evenhand.search.constrained.places import Places, in_doubles, rows_by_item

_MORE_WEIGHT = 1.25
# Rounds in which the envious do not fall by over half, before a way to mend envy is given up.
_PATIENCE = 5
# Later sweeps gain little, and the more people there are, the longer they would go on.
_SWEEPS_FOR_WELFARE, _SWEEPS_TO_MEND = 250, 16
_WORK_FOR_A_BUNDLE = 500

# Each envious person, and a bundle that she envies.
Envious = dict[int, list[int]]


def work_of_a_sweep(table: Places, bundles: Bundles) -> int:
    """Each tries each of her items, or none, for each of her wishes."""
    wishes = zip(table.wants.sum(axis=1).tolist(), bundles, strict=True)
    return sum(100 + 2 * (count + 1) * (len(bundle) + 1) for count, bundle in wishes)


def traded(judge: Judge, start: Bundles, budget: Budget) -> Bundles:
    """Raise welfare, and then end one level of envy after another, for as long as that works."""
    trading = Trading(judge, start)
    trading.trade(budget, _SWEEPS_FOR_WELFARE)
    reached = trading.bundles
    for level in reversed(LEVELS):
        if not (judge.envy_counts and trading.end_envy(level, budget)):
            break
        reached = trading.bundles
    return reached


class Trading:
    """Bundles that trade towards the most Nash welfare, with more weight for the envious."""

    def __init__(self, judge: Judge, start: Bundles) -> None:
        self._judge, table = judge, judge.table
        items = len(table.seats)
        with_no_item = np.pad(table.wants, ((0, 0), (0, 1)), constant_values=True)
        self._wisher, self._wished = with_no_item.nonzero()
        values = np.pad(table.goods.coarse.values, ((0, 0), (0, 1)))[with_no_item]
        starts = np.searchsorted(self._wisher, np.arange(table.people + 1)).astype(np.intc)
        *entries, limits = rows_by_item(
            in_doubles(table.rows_by_profile), items + 1, table.profiles.max() + 1
        )
        self._rings = Rings(
            (starts, self._wished.astype(np.intc), values.astype(np.float64)),
            np.array(table.log_units),
            (*entries, np.ascontiguousarray(limits)),
            table.profiles,
        )
        self._is_wish, self._weights = with_no_item, np.array(table.claims)
        self._sweep = work_of_a_sweep(table, start)
        self._start_from(start)

    def trade(self, budget: Budget, sweeps: int) -> None:
        limit = budget.portion(sweeps * self._sweep)
        self._rings.run(self._held, self._free, self._weights, limit.spend)
        held = self._held.nonzero()[0]
        items = self._wished[held].tolist()
        starts = np.searchsorted(self._wisher[held], np.arange(len(self._weights) + 1)).tolist()
        self.bundles = [items[start:end] for start, end in pairwise(starts)]
        budget.spend(_WORK_FOR_A_BUNDLE * len(self.bundles))

    def end_envy(self, level: int, budget: Budget) -> bool:
        """Go on until no envy beyond this level is seen, and no waste. False if that fails.

        Weights cost the least welfare, so they come first.
        """
        judge, everyone = self._judge, range(len(self.bundles))
        envious = judge.enviers(judge.values(self.bundles), self.bundles, everyone, level, budget)
        for mend in (self._weigh, self._take):
            fewest, patience = len(envious), _PATIENCE
            while patience and not (envious and budget.exhausted):
                before = self.bundles
                if envious:
                    mend(envious, budget)
                elif (swapped := judge.swapped(before, budget)[0]) != before:
                    self._start_from(swapped)
                else:
                    return True
                envious = self._still_envious(envious, before, level, budget)
                patience -= 1
                if 2 * len(envious) < fewest:
                    fewest, patience = len(envious), _PATIENCE
        return not envious

    def _weigh(self, envious: Envious, budget: Budget) -> None:
        self._weights[list(envious)] *= _MORE_WEIGHT
        self.trade(budget, _SWEEPS_TO_MEND)

    def _take(self, envious: Envious, budget: Budget) -> None:
        """Each takes an item from someone whom she envies, and all refill from what is left."""
        judge, bundles, holders = self._judge, list(self.bundles), defaultdict(list)
        for person, bundle in enumerate(bundles):
            holders[tuple(bundle)].append(person)
        for person, envied in envious.items():
            if not holders[tuple(envied)]:
                continue
            holder, mine = holders[tuple(envied)].pop(), bundles[person]
            better = judge.better_bundle(person, mine, bundles[holder], budget)
            if not better:
                # No one item gains, for it clashes with hers. She leaves him only his dearest.
                dearest = max(bundles[holder], key=judge.table.wishes[holder].item, default=None)
                rest = [item for item in bundles[holder] if item != dearest]
                better = judge.good_part(person, rest, budget)
            bundles[holder] = [g for g in bundles[holder] if g in mine or g not in better]
            bundles[person] = better
        self._start_from(judge.swapped(bundles, budget)[0])

    def _still_envious(
        self, known: Envious, before: Bundles, level: int, budget: Budget
    ) -> Envious:
        """New envy can only be of a new bundle, or by someone who has one."""
        judge, bundles, everyone = self._judge, self.bundles, range(len(self.bundles))
        own = judge.values(bundles)
        changed = [person for person in everyone if bundles[person] != before[person]]
        found = judge.enviers(own, [bundles[i] for i in changed], everyone, level, budget)
        return found | judge.enviers(own, bundles, sorted({*known, *changed}), level, budget)

    def _start_from(self, bundles: Bundles) -> None:
        held = np.zeros(self._is_wish.shape, dtype=np.uint8)
        for person, bundle in enumerate(bundles):
            held[person, bundle] = True
        self._held, self.bundles = held[self._is_wish], bundles
        self._free: NDArray[np.intc] = np.array(
            [*self._judge.table.free_seats(bundles), 0], dtype=np.intc
        )
