"""Chores that several people do not mind. The ladder is blind to who does those; people are not."""

import numpy as np

from evenhand.budget import Budget
from evenhand.chores.rota import Chores, Rota
from evenhand.search.rounded import Owners


def with_free_chores_spread(chores: Chores, rota: Rota, budget: Budget) -> Owners:
    """Even out how many chores each does for her claim, as far as the level of envy stays."""
    shared = np.flatnonzero(chores.is_free & (chores.options.sum(axis=1) > 1)).tolist()
    if not shared:
        return rota.owners
    owners = _moved(chores, rota.owners, shared)
    if Rota(chores, owners).envy == rota.envy:
        return owners
    owners = rota.owners
    for chore in shared:
        if not budget.spend(chores.work_of_a_pass):
            break
        if Rota(chores, moved := _moved(chores, owners, [chore])).envy == rota.envy:
            owners = moved
    return owners


def _moved(chores: Chores, start: Owners, batch: list[int]) -> Owners:
    owners, claims = start.copy(), np.array(chores.claims)
    counts = np.bincount(owners, minlength=chores.people)
    for chore in batch:
        counts[owners[chore]] -= 1
        busy = np.where(chores.options[chore], (counts + 1) / claims, np.inf)
        if busy.min() < busy[owners[chore]]:
            owners[chore] = busy.argmin()
        counts[owners[chore]] += 1
    return owners
