"""Annealing towards a goal, on minus the costs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from evenhand.budget import Budget
from evenhand.chores.rota import Chores
from evenhand.kernels.anneal import Annealer
from evenhand.search.cooling import Schedule, cool, seed_of
from evenhand.search.rounded import Owners, takers_of


class Recipe(NamedTuple):
    """Loads are squared this often before they are summed, which presses on the worst."""

    squarings: int
    schedule: Schedule


# Lighter loads mean less envy, so a repair that begins lax ends sooner.
_REPAIRS = (
    Recipe(0, Schedule(temperature=(0.003, 0.0003), strictness=(0.1, 10))),
    Recipe(1, Schedule(temperature=(0.1, 0.003), strictness=(3, 100))),
    Recipe(0, Schedule(temperature=(0.01, 0.001), strictness=(1, 300))),
)
# Costs that differ much from one person to the next want the heat, and near ones the cold.
_LIGHTENINGS = (
    Recipe(3, Schedule(temperature=(0.05, 0.001), strictness=(0.3, 20))),
    Recipe(3, Schedule(temperature=(0.008, 0.002), strictness=(0.05, 0.2))),
    Recipe(0, Schedule(temperature=(0.006, 0.0025), strictness=(0.1, 0.2))),
    Recipe(2, Schedule(temperature=(0.006, 0.003), strictness=(0.1, 0.15))),
    Recipe(0, Schedule(temperature=(0.005, 0.001), strictness=(0.05, 0.2))),
)
# Heat undoes more in a crowd than there is time to mend.
_CROWD = 30
_LIGHTENINGS_OF_A_CROWD = (
    Recipe(2, Schedule(temperature=(0.0003, 0.00001), strictness=(1, 30))),
    Recipe(3, Schedule(temperature=(0.001, 0.0001), strictness=(1, 30))),
    Recipe(4, Schedule(temperature=(0.003, 0.0001), strictness=(1, 30))),
)
_FOR_THE_SUM = Recipe(0, Schedule(temperature=(0.02, 0.0005), strictness=(1, 30)))
QUENCH = Recipe(1, Schedule(temperature=(1e-9, 1e-9), strictness=(100, 100)))


def recipe_for(rung: str, people: int, runs: int) -> Recipe:
    if rung == "sum_of_loads":
        return _FOR_THE_SUM
    lightenings = _LIGHTENINGS if people < _CROWD else _LIGHTENINGS_OF_A_CROWD
    recipes = lightenings if rung == "worst_load" else _REPAIRS
    return recipes[runs % len(recipes)]


class Annealing:
    def __init__(self, chores: Chores) -> None:
        self._chores, self._runs = chores, 0
        totals = np.maximum(np.array(chores.totals, np.float64), 1)
        self._values = -chores.values
        self._per_cost = 1 / (totals * [float(part) for part in chores.problem.claim_parts])
        self._takers = takers_of(chores.options, chores.values / totals)

    def run(
        self,
        start: Owners,
        envy: int,
        caps: Sequence[int],
        recipe: Recipe,
        work: int,
        budget: Budget,
    ) -> Owners:
        """The lightest rota met that keeps to `envy`, and as nearly as can be to the caps."""
        chores = self._chores
        self._runs += 1
        targets = -np.array(chores.rounded(caps), np.float64)
        annealer = Annealer(
            self._values,
            (targets, self._per_cost, np.ones(chores.people), np.array(chores.claims)),
            start,
            self._takers,
            envy,
            seed_of(self._runs),
            chores=(-self._per_cost, recipe.squarings, chores.needs_prop1 and envy > 0),
        )
        budget.spend(chores.work_of_a_pass)
        return cool(annealer, recipe.schedule, chores.people / chores.items, work, budget)
