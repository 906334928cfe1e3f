"""Among rotas that are as high on the ladder, prefer the one that people would call more even."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from evenhand.budget import Budget
from evenhand.chores.judge import Judge
from evenhand.chores.rota import Chores, Rota
from evenhand.kernels.envy_level import EFX_POSITIVE
from evenhand.search.rounded import Owners, numbered

_MOST_PEOPLE_TO_PAIR = 30


def even_out(judge: Judge, budget: Budget) -> None:
    chores = judge.chores
    if chores.people <= _MOST_PEOPLE_TO_PAIR:
        while any(map(judge.accept_if_as_high, _moves_between_twins(chores, judge.best, budget))):
            pass
    shared = np.flatnonzero(chores.is_free & (chores.options.sum(axis=1) > 1)).tolist()
    if shared and not judge.accept_if_as_high(_spread(chores, judge.best.owners, shared)):
        for chore in shared:
            if not budget.spend(chores.work_of_a_pass):
                return
            judge.accept_if_as_high(_spread(chores, judge.best.owners, [chore]))


def _moves_between_twins(chores: Chores, rota: Rota, budget: Budget) -> Iterator[Owners]:
    """Each brings nearer two with the same costs and claim. The sum of loads is blind to that."""
    if rota.envy >= EFX_POSITIVE or not budget.spend(chores.work_of_a_pass):
        return
    kinds = numbered(zip(map(tuple, chores.costs.tolist()), chores.problem.claims, strict=True))
    for giver, taker in permutations(range(chores.people), 2):
        if kinds[giver] == kinds[taker]:
            costs, gap = chores.costs[giver], rota.own[giver] - rota.own[taker]
            movable = (rota.owners == giver) & chores.options[:, taker] & ~chores.is_free
            for chore in np.flatnonzero(movable & (costs < gap)):
                if not budget.spend(chores.work_of_a_pass):
                    return
                owners = rota.owners.copy()
                owners[chore] = taker
                yield owners


def _spread(chores: Chores, start: Owners, free: list[int]) -> Owners:
    """Each goes to whoever does not mind it and has the fewest chores for her claim."""
    owners, claims = start.copy(), np.array(chores.claims)
    counts = np.bincount(owners, minlength=chores.people)
    for chore in free:
        counts[owners[chore]] -= 1
        busy = np.where(chores.options[chore], (counts + 1) / claims, np.inf)
        if busy.min() < busy[owners[chore]]:
            owners[chore] = busy.argmin()
        counts[owners[chore]] += 1
    return owners
