"""Refute a target by the bin-covering relaxation, or reach it by rounding the relaxation."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from evenhand.budget import Budget
from evenhand.kernels.cover_lp import CoverRelaxation
from evenhand.shares.covering import Answer, Covering

_MOST_KINDS = 600
_MOST_CELLS = 20_000_000
_COARSEST_TARGET = 200
_CHOICES_AT_A_STEP = 3
_WORK_TO_FINISH = 100_000


def by_relaxation(
    covering: Covering, budget: Budget, finish: Callable[[Covering, Budget], Answer]
) -> Answer:
    """Fix the parts that the relaxation uses most, until `finish` can do the rest."""
    kinds, items = len(covering.sizes), int(covering.stock.sum())
    # The finest scale on which the budget pays for a few steps for each kind.
    scale = int(min(budget.work * 4 / kinds, _MOST_CELLS) / items)
    if kinds > _MOST_KINDS or scale < min(covering.target, _COARSEST_TARGET):
        return None
    unit = -(-covering.target // scale)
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


def _relax(
    covering: Covering, unit: int, budget: Budget
) -> list[tuple[float, list[int]]] | Literal[False] | None:
    # Sizes are rounded up, so every full part stays full and a refutation stands.
    kinds = np.flatnonzero(covering.stock)
    sizes = (-(-covering.sizes[kinds] // unit)).astype(np.int64)
    relaxation = CoverRelaxation(sizes, covering.stock[kinds], -(-covering.target // unit))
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
