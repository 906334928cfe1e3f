"""Refute a target by the bin-covering relaxation, or reach it by rounding the relaxation."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from evenhand.budget import Budget
from evenhand.instance import Scaled
from evenhand.kernels.cover_lp import CoverRelaxation
from evenhand.shares.covering import Answer, Covering

_MOST_KINDS = 600
_MOST_CELLS = 20_000_000
_COARSEST_TARGET = 200
_CHOICES_AT_A_STEP = 3
_LEAST_WORK_FOR_PRICES = 1_000_000
_WORK_TO_FINISH = 60_000
_PARTS_REMEMBERED = 150
_DEAD_ENDS_IN_A_DIVE = 3


class RelaxationSearch:
    """Keeps the parts that it used lately, from which the next relaxation is solved far sooner."""

    def __init__(self, finish: Callable[[Covering, Budget], Answer]) -> None:
        self._finish = finish
        self._sizes: list[int] = []
        self._recent = np.zeros((0, 0), dtype=np.int64)

    def decide(self, covering: Covering, budget: Budget) -> Answer:
        """Fix the parts that the relaxation uses most, until `finish` can do the rest."""
        unit = _unit(covering, budget)
        if unit is None:
            return None
        if self._sizes != covering.sizes.tolist():
            self._sizes = covering.sizes.tolist()
            self._recent = np.zeros((0, len(self._sizes)), dtype=np.int64)
        choices: list[list[list[int]]] = [[]]
        dead_ends = 0
        while choices and not budget.exhausted:
            # The mistake was most likely an early one, so a few dead ends send it back to the top.
            filled = choices.pop(0 if dead_ends == _DEAD_ENDS_IN_A_DIVE else -1)
            dead_ends %= _DEAD_ENDS_IN_A_DIVE
            rest = covering.without(filled)
            answer = self._finish(rest, budget.portion(_WORK_TO_FINISH)) if filled else None
            if isinstance(answer, list):
                return filled + answer
            amounts = False if answer is False else self._relax(rest, unit, budget)
            if amounts is False and not filled:
                return False
            if isinstance(amounts, list):
                choices += [filled + more for more in reversed(_roundings(rest, amounts))]
            else:
                dead_ends += 1
        return None

    def _relax(
        self, covering: Covering, unit: int, budget: Budget
    ) -> list[tuple[float, list[int]]] | Literal[False] | None:
        sizes, stock, target, recent = covering.sizes, covering.stock, covering.target, self._recent
        kinds = np.flatnonzero(stock)
        relaxation = _rounded_up(sizes[kinds], stock[kinds], target, unit)
        usable = (recent <= stock).all(axis=1) & (recent @ sizes >= target)
        relaxation.start_from(np.array(recent[usable][:, kinds], dtype=np.float64, order="C"))
        verdict = relaxation.solve(covering.parts, budget.spend)
        amounts, columns = relaxation.parts_in_basis()
        used = np.zeros((len(columns), len(stock)), dtype=np.int64)
        used[:, kinds] = columns
        self._recent = np.concatenate((used, recent[:_PARTS_REMEMBERED]))
        if not verdict:
            return verdict
        return [
            (x, np.repeat(kinds, part.astype(np.intp)).tolist())
            for x, part in zip(amounts.tolist(), columns, strict=True)
        ]


def prices_for(covering: Covering, budget: Budget) -> tuple[NDArray[np.int64], int]:
    """A price for each kind, and the least price of a full part. All 0 if the budget is small."""
    unit = _unit(covering, budget) if budget.work >= _LEAST_WORK_FOR_PRICES else None
    if unit is None:
        return np.zeros(len(covering.sizes), dtype=np.int64), 0
    relaxation = _rounded_up(covering.sizes, covering.stock, covering.target, unit)
    relaxation.solve(covering.parts, budget.spend, to_the_end=True)
    prices, cheapest = relaxation.best_prices()
    return prices, cheapest


def _unit(covering: Covering, budget: Budget) -> int | None:
    """The finest scale on which the budget pays for a few steps for each kind, if any is of use."""
    kinds, items = len(covering.sizes), int(covering.stock.sum())
    scale = int(min(budget.work * 4 / kinds, _MOST_CELLS) / items)
    if kinds > _MOST_KINDS or scale < min(covering.target, _COARSEST_TARGET):
        return None
    return -(-covering.target // scale)


def _rounded_up(sizes: Scaled, stock: Scaled, target: int, unit: int) -> CoverRelaxation:
    """Every full part stays full, so whatever the relaxation refutes is false."""
    return CoverRelaxation((-(-sizes // unit)).astype(np.int64), stock, -(-target // unit))


def _roundings(covering: Covering, amounts: list[tuple[float, list[int]]]) -> list[list[list[int]]]:
    """Sets of parts to fix next, the most promising first."""
    full = [(x, part) for x, part in amounts if covering.sizes[part].sum() >= covering.target]
    full.sort(key=lambda pair: -pair[0])
    singles = [[part] for _, part in full[:_CHOICES_AT_A_STEP]]
    whole = [part for x, part in full for _ in range(int(x + 1e-6))][: covering.parts - 1]
    fits = len(whole) > 1 and covering.without(whole).stock.min() >= 0
    return [whole, *singles] if fits else singles
