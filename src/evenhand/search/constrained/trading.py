"""Rings of trades, for when there are many people or many seats."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from evenhand.algorithms.allocation import Bundles
from evenhand.budget import Budget
from evenhand.kernels.envy_level import EF1
from evenhand.kernels.rings import Rings
from evenhand.search.constrained.judge import LEVELS, Judge
from evenhand.search.constrained.places import Places, in_doubles, rows_by_item

_MORE_WEIGHT = 1.25
# Rounds in which the envious fall by no more than a third, before a level of envy is given up.
_PATIENCE = 12
# Above EF1, a round of many sweeps counts as several, so that time grows no faster than the wishes.
_SWEEPS_IN_A_ROUND, _MOST_ROUNDS_IN_ONE = 8, 4
_WORK_FOR_A_BUNDLE = 500


def work_of_a_sweep(table: Places, bundles: Bundles) -> int:
    """Each tries each of her items, or none, for each of her wishes."""
    wishes = zip(table.wants.sum(axis=1).tolist(), bundles, strict=True)
    return sum(100 + 2 * (count + 1) * (len(bundle) + 1) for count, bundle in wishes)


def traded(judge: Judge, start: Bundles, budget: Budget) -> Bundles:
    """Raise welfare, and then end one level of envy after another, for as long as that works."""
    trading = Trading(judge, start)
    trading.trade(budget)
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

    def trade(self, budget: Budget) -> None:
        self._rings.run(self._held, self._free, self._weights, budget.spend)
        held = self._held.nonzero()[0]
        items = self._wished[held].tolist()
        starts = np.searchsorted(self._wisher[held], np.arange(len(self._weights) + 1)).tolist()
        self.bundles = [items[start:end] for start, end in pairwise(starts)]
        budget.spend(_WORK_FOR_A_BUNDLE * len(self.bundles))

    def end_envy(self, level: int, budget: Budget) -> bool:
        """Trade until no envy beyond this level is seen, and no waste. False if that fails."""
        judge, everyone = self._judge, range(len(self.bundles))
        envious = judge.enviers(judge.values(self.bundles), self.bundles, everyone, level, budget)
        fewest, patience = len(envious), _PATIENCE
        while patience > 0 and not (envious and budget.exhausted):
            before, spent = self.bundles, budget.spent
            if envious:
                self._weights[envious] *= _MORE_WEIGHT
                self.trade(budget)
            elif (swapped := judge.swapped(before, budget)[0]) != before:
                self._start_from(swapped)
            else:
                return True
            own = judge.values(self.bundles)
            changed = [person for person in everyone if self.bundles[person] != before[person]]
            new_bundles = [self.bundles[person] for person in changed]
            envious = sorted(
                {
                    *judge.enviers(own, self.bundles, {*envious, *changed}, level, budget),
                    *judge.enviers(own, new_bundles, everyone, level, budget),
                }
            )
            rounds = (budget.spent - spent) // (_SWEEPS_IN_A_ROUND * self._sweep)
            patience -= 1 if level == EF1 else min(max(rounds, 1), _MOST_ROUNDS_IN_ONE)
            if 3 * len(envious) < 2 * fewest:
                fewest, patience = len(envious), _PATIENCE
        return not envious

    def _start_from(self, bundles: Bundles) -> None:
        held = np.zeros(self._is_wish.shape, dtype=np.uint8)
        for person, bundle in enumerate(bundles):
            held[person, bundle] = True
        self._held, self.bundles = held[self._is_wish], bundles
        self._free: NDArray[np.intc] = np.array(
            [*self._judge.table.free_seats(bundles), 0], dtype=np.intc
        )
