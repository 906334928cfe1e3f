"""Refute a target by the bin-covering relaxation, or reach it by rounding the relaxation."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from evenhand.budget import Budget
from evenhand.instance import Weights
from evenhand.kernels.cover_lp import CoverRelaxation
from evenhand.shares.covering import Answer, Covering

_MOST_KINDS = 600
_MOST_CELLS = 20_000_000
_COARSEST_TARGET = 200
_CHOICES_AT_A_STEP = 3
_LEAST_WORK_FOR_PRICES = 1_000_000
_WORK_TO_FINISH = 100_000


def by_relaxation(
    covering: Covering, budget: Budget, finish: Callable[[Covering, Budget], Answer]
) -> Answer:
    """Fix the parts that the relaxation uses most, until `finish` can do the rest."""
    unit = _unit(covering, budget)
    if unit is None:
        return None
    choices: list[list[list[int]]] = [[]]
    while choices and not budget.exhausted:
        filled = choices.pop()
        rest = covering.without(filled)
        answer = finish(rest, budget.portion(_WORK_TO_FINISH)) if filled else None
        if isinstance(answer, list):
            return filled + answer
        amounts = False if answer is False else _relax(rest, unit, budget)
        if amounts is False and not filled:
            return False
        if isinstance(amounts, list):
            choices += [filled + more for more in reversed(_roundings(rest, amounts))]
    return None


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


def _rounded_up(sizes: Weights, stock: Weights, target: int, unit: int) -> CoverRelaxation:
    """Every full part stays full, so whatever the relaxation refutes is false."""
    return CoverRelaxation((-(-sizes // unit)).astype(np.int64), stock, -(-target // unit))


def _relax(
    covering: Covering, unit: int, budget: Budget
) -> list[tuple[float, list[int]]] | Literal[False] | None:
    kinds = np.flatnonzero(covering.stock)
    relaxation = _rounded_up(covering.sizes[kinds], covering.stock[kinds], covering.target, unit)
    amounts = relaxation.solve(covering.parts, budget.spend)
    return amounts and [(amount, kinds[part].tolist()) for amount, part in amounts]


def _roundings(covering: Covering, amounts: list[tuple[float, list[int]]]) -> list[list[list[int]]]:
    """Sets of parts to fix next, the most promising first."""
    full = [(x, part) for x, part in amounts if covering.sizes[part].sum() >= covering.target]
    full.sort(key=lambda pair: -pair[0])
    singles = [[part] for _, part in full[:_CHOICES_AT_A_STEP]]
    whole = [part for x, part in full for _ in range(int(x + 1e-6))][: covering.parts - 1]
    fits = len(whole) > 1 and covering.without(whole).stock.min() >= 0
    return [whole, *singles] if fits else singles
