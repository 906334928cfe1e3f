"""Branch and bound towards one goal: over all allocations, and over those near the best so far."""

from random import Random

import numpy as np
from numpy.typing import NDArray

from evenhand.budget import Budget
from evenhand.search.linear_program import Floats, Options
from evenhand.settlement.judge import Judge
from evenhand.settlement.program import Program
from evenhand.settlement.rungs import Goal
from evenhand.settlement.tables import Tables

_FEWEST_CHANGES = 8
# With no envy the cost is all loss, whose bound hardly moves with who holds what: sales come first.
_SALE_WEIGHT_WITH_ENVY, _SALE_WEIGHT_WITHOUT = 2.0, 128.0


class Branching:
    """The allocations that use only `options`."""

    def __init__(
        self, tables: Tables, goal: Goal, options: Options, judge: Judge, budget: Budget
    ) -> None:
        self.program, self._judge = Program(tables, goal, options), judge
        self.tree = self.program.tree(self.cutoff)
        self.spare_options = int(options.sum()) - len(options)
        *_, entries = self.program.layout.structure
        self.entries = len(entries)
        budget.spend(100_000 + 2 * options.size + 10 * self.entries)

    @property
    def cutoff(self) -> float:
        return self.program.cutoff(self._judge.best)

    def run(self, budget: Budget) -> bool:
        """Go on, and say whether all that might gain more than the best have been offered."""
        self._follow_the_best()
        self.tree.run(
            self._offer, lambda work: budget.spend(work) and self._judge.wants(self.program.goal)
        )
        return bool(self.tree.finished)

    def _offer(self, holders: list[int]) -> None:
        self._judge.offer(self.program.owners(holders))
        self._follow_the_best()

    def _follow_the_best(self) -> None:
        self.tree.cutoff = self.cutoff
        if rule := self.program.rule:
            rule.sale_weight = (
                _SALE_WEIGHT_WITH_ENVY if self._judge.best.envy else _SALE_WEIGHT_WITHOUT
            )


class Pursuit:
    """The relaxation of the whole estate rules options out, and ranks those that are left."""

    def __init__(self, tables: Tables, goal: Goal, judge: Judge, budget: Budget) -> None:
        self._tables, self._goal, self._judge = tables, goal, judge
        options = tables.options.copy()
        if goal.counts_loss:
            options[:, -1] &= tables.losses <= min(int(goal.cost), tables.estate.size)
        self._root = self._whole = Branching(tables, goal, options, judge, budget)
        # The most that an allocation with each option can gain.
        self._bounds: Floats | None = None
        self._draw = Random(0).random
        self._changes = 20.0

    def exhaust(self, budget: Budget) -> bool:
        """Go on, and say whether all that might gain more than the best have been offered."""
        if self._bounds is None:
            if (regrets := self._root.tree.relax(budget.spend)) is None:
                return False
            self._bounds = self._root.tree.bound - self._root.program.by_option(regrets)
        options = self._bounds >= self._root.cutoff
        if not options.any(axis=1).all():
            return True
        # Starting again loses the tree, so it pays only for a much smaller program.
        if self._whole.entries > 2_000 and (
            2 * (options.sum() - len(options)) < self._whole.spare_options
        ):
            self._whole = self._branching(options, budget)
        return self._whole.run(budget)

    def explore(self, budget: Budget) -> None:
        """Allow a few changes to the best allocation, as many as can be searched quickly."""
        while self._bounds is not None and not budget.exhausted:
            usable, owners = self._bounds >= self._root.cutoff, self._judge.best.holdings.owners
            if not usable.any(axis=1).all():
                return
            options = usable & (owners[:, None] == np.arange(usable.shape[1]))
            must_move = ~options.any(axis=1)
            others = np.flatnonzero(usable & ~options)
            chosen = self._some_of(self._bounds.ravel()[others])
            options.ravel()[others[chosen]] = True
            options[must_move] = usable[must_move]
            budget.spend(20_000 + 50 * len(others))
            near = self._branching(options, budget)
            if near.run(budget.portion(1_000_000 + 300 * near.entries)):
                self._changes = min(self._changes * 1.15, len(others) + _FEWEST_CHANGES)
            else:
                self._changes = max(self._changes / 1.15, _FEWEST_CHANGES)

    def _some_of(self, bounds: Floats) -> NDArray[np.intp]:
        """At random, with a liking for the highest."""
        luck = np.array([self._draw() for _ in range(len(bounds))])
        order = np.argsort(-bounds, kind="stable")
        keys = (np.searchsorted(-bounds[order], -bounds) + 2 * self._changes) * luck
        return np.argsort(keys, kind="stable")[: int(self._changes)]

    def _branching(self, options: Options, budget: Budget) -> Branching:
        return Branching(self._tables, self._goal, options, self._judge, budget)
