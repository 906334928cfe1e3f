"""Local search: a first allocation, and annealing from one."""

import numpy as np

from evenhand.budget import Budget
from evenhand.kernels.anneal import Annealer
from evenhand.kernels.starts import cheapest_assignment, to_the_lightly_loaded
from evenhand.search.cooling import MOST_PEOPLE_TO_ANNEAL, Schedule, cool, seed_of
from evenhand.search.rounded import Owners, Rounded, logarithms

_WORK_TO_ASSIGN = 1_000_000_000


def first_allocation(table: Rounded, budget: Budget) -> Owners:
    if table.items > table.people or not table.items:
        greedy: Owners = to_the_lightly_loaded(table.values, table.totals, table.claims, 0.5)
        return greedy
    # One item each is EFX and gives every share. Serving one more person outweighs any product.
    gains = (logarithms(np.maximum(table.values, 1)) + table.log_units) * table.claims
    reward = (gains.max() - gains.min() + 1) * table.items
    costs = np.where(table.values > 0, gains.min() - gains - reward, 0.0)
    owners: Owners = cheapest_assignment(costs, budget.portion(_WORK_TO_ASSIGN).spend)
    if not table.may_waste:
        wasted = table.values[np.arange(table.items), owners] == 0
        owners[wasted] = costs[wasted].argmin(axis=1)
    return owners


def worth_annealing(table: Rounded) -> bool:
    """Not where the first allocation was already the best assignment of one item each."""
    one_each = table.items <= table.people and table.most_served == table.wanted
    return table.people <= MOST_PEOPLE_TO_ANNEAL and not (one_each and table.problem.equal_claims)


def anneal(
    table: Rounded,
    start: Owners,
    envy: int,
    targets: list[int],
    schedule: Schedule,
    work: int,
    seed: int,
    budget: Budget,
) -> Owners:
    """The best allocation met that keeps to `envy`, or else the last one."""
    goals, claims = np.array(table.rounded(targets), np.float64), np.array(table.claims)
    typical = np.array(table.totals) / np.clip(
        np.count_nonzero(table.values, axis=0), 1, table.people
    )
    scales = 1 / np.where(goals > 0, goals, np.maximum(typical, 1))
    per_person = goals, scales, table.nothing, claims
    annealer = Annealer(table.values, per_person, start, table.takers, envy, seed_of(seed))
    return cool(annealer, schedule, table.people / table.items, work, budget)
