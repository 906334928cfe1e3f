"""The complete search for a trade, which every kind but rent ends with."""

from collections.abc import Callable, Hashable, Sequence
from itertools import accumulate
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.audit.findings import Witness
from evenhand.audit.verdicts import HOLDS, UNDECIDED, Verdict
from evenhand.budget import Budget
from evenhand.instance import Scaled
from evenhand.kernels.pareto import TradeSearch

_FIRST_EFFORT = 250_000
_MOST_EFFORT_FOR_FEW = 10_000_000
_WORK_TO_START = 20_000
_MOST_VALUES_TO_SEARCH = 20_000
_MOST_PEOPLE_TO_SEARCH = 300
# Of the 61 bits in a sum of priced values, the rest are for the prices.
_BITS_OF_A_ROW = 33


class Limit(NamedTuple):
    """Over the chosen pairs of a holder and an item, the `weights` come to at most `most`."""

    weights: dict[tuple[int, int], int]
    most: int


class Program(NamedTuple):
    """Each item goes to one of its `takers`. Each holder's `values` must reach her need, and all
    the `totals` the last need. Long numbers lose their last `shifts` bits, one for each need.

    With money, the last holder pays each other one from her `least_paid` to her `most_paid`, and
    all the shifts are the same.
    """

    values: Scaled
    totals: Scaled
    takers: NDArray[np.bool_]
    needs: list[int]
    shifts: list[int]
    least_paid: Sequence[int] = ()
    most_paid: Sequence[int] = ()
    limits: Sequence[Limit] = ()

    @classmethod
    def to_improve_on(
        cls, own: list[int], totals: Scaled, takers: NDArray[np.bool_], limits: Sequence[Limit] = ()
    ) -> "Program":
        """Everyone has at least her `own`, and the sum is higher. Costs are negative."""
        # Beyond what she has now, an item's value does no more to keep her there.
        enough = np.array([max(value, 0) for value in own], dtype=totals.dtype)
        wholes = abs(totals).sum(axis=1).tolist()
        shifts = [excess_bits(total) for total in (*wholes, sum(wholes))]
        values = np.minimum(totals, enough[:, None])
        return cls(values, totals, takers, [*own, sum(own) + 1], shifts, limits=limits)


class Search:
    """Rounding only ever lets more through, and `witness_for` judges the holders in true values."""

    def __init__(
        self,
        program: Program,
        witness_for: Callable[[list[int]], Witness | None],
        by_holder: bool = False,
    ) -> None:
        values, totals, takers, needs, shifts, least_paid, most_paid, limits = program
        self._witness_for = witness_for
        self._kernel = TradeSearch(
            _rounded_up(values, shifts[:-1]),
            _rounded_up(totals, shifts[-1:]),
            np.ascontiguousarray(takers).view(np.uint8),
            _rounded_down(needs, shifts),
            (_rounded_down(least_paid, shifts), _rounded_down(most_paid, shifts)),
            _limits_by_option(limits, takers),
            _kinds_of_item(program),
            by_holder,
        )

    def run(self, budget: Budget) -> Verdict:
        """If it is undecided, another call goes on from here."""
        witness = None

        def accept(holders: list[int]) -> bool:
            nonlocal witness
            budget.spend(200 * len(holders))
            witness = self._witness_for(holders)
            return witness is not None

        if (found := self._kernel.run(accept, budget.spend)) is None:
            return UNDECIDED
        return Verdict(False, witness) if found else HOLDS


def in_turns(
    search_among: Callable[[list[int], bool], Search], people: int, budget: Budget
) -> Verdict:
    """No one way of branching suits every instance, so they take turns."""
    everyone = list(range(people))
    by_item, effort = search_among(everyone, False), _FIRST_EFFORT
    if (found := by_item.run(budget.portion(effort))).holds is not None:
        return found
    by_holder, draw = search_among(everyone, True), Random(0).random
    while not budget.exhausted:
        # A search among a few can prove nothing, but it finds most trades far sooner.
        few = budget.portion(effort if effort < _MOST_EFFORT_FOR_FEW else effort // 4)
        more_than_two = min(people - 2, int(few.work).bit_length() - 14)
        while more_than_two > 0 and few.spend(_WORK_TO_START):
            drawn = sorted(everyone, key=lambda _: draw())[: 2 + int(draw() * more_than_two)]
            if (found := search_among(drawn, False).run(few.portion(few.work / 16))).witness:
                return found
        effort *= 2
        for search in (by_item, by_holder):
            if (found := search.run(budget.portion(effort))).holds is not None:
                return found
    return UNDECIDED


def searchable(worth: Scaled) -> bool:
    return worth.size <= _MOST_VALUES_TO_SEARCH and len(worth) <= _MOST_PEOPLE_TO_SEARCH


def excess_bits(largest: int) -> int:
    return max(0, largest.bit_length() - _BITS_OF_A_ROW)


def _rounded_up(values: Scaled, shifts: list[int]) -> NDArray[np.int64]:
    if any(shifts):
        values = -(-values >> np.array(shifts, dtype=values.dtype)[:, None])
    return np.ascontiguousarray(values, dtype=np.int64)


def _rounded_down(amounts: Sequence[int], shifts: list[int]) -> NDArray[np.int64]:
    return np.array([a >> shift for a, shift in zip(amounts, shifts, strict=False)], np.int64)


def _limits_by_option(
    limits: Sequence[Limit], takers: NDArray[np.bool_]
) -> tuple[Any, Any, Any, Any]:
    """Long weights are rounded down, so that all that fits still does."""
    starts = np.zeros(np.count_nonzero(takers) + 1, dtype=np.intc)
    entries: list[tuple[int, int]] = []
    most = []
    if limits:
        by_option: dict[tuple[int, int], list[tuple[int, int]]] = {
            (holder, item): [] for item, holder in np.argwhere(takers.T).tolist()
        }
        for k, limit in enumerate(limits):
            shift = excess_bits(sum(limit.weights.values()))
            most.append(limit.most >> shift)
            for option, weight in limit.weights.items():
                by_option[option].append((k, weight >> shift))
        starts[1:] = list(accumulate(map(len, by_option.values())))
        entries = [entry for used in by_option.values() for entry in used]
    return (
        starts,
        np.array([k for k, _ in entries], dtype=np.intc),
        np.array([weight for _, weight in entries], dtype=np.int64),
        np.array(most, dtype=np.int64),
    )


def _kinds_of_item(program: Program) -> NDArray[np.intc]:
    """Items are copies if they agree in their true values, their takers and every limit."""
    columns = zip(program.totals.T.tolist(), program.takers.T.tolist(), strict=True)
    traits: list[list[Hashable]] = [[*values, *takers] for values, takers in columns]
    for k, limit in enumerate(program.limits):
        for (holder, item), weight in sorted(limit.weights.items()):
            traits[item].append((k, holder, weight))
    first_of: dict[tuple[Hashable, ...], int] = {}
    return np.array([first_of.setdefault(tuple(t), k) for k, t in enumerate(traits)], np.intc)
