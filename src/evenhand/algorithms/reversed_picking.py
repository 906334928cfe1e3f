"""Picking chores in turns, after Wu, Zhang and Zhou (arXiv:2301.08090)."""

import heapq
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from evenhand.algorithms.allocation import Bundles, Positions, Trace, record
from evenhand.instance import Instance, Problem


def reversed_picking(problem: Problem, trace: Trace = None) -> Bundles:
    """List turns by claim, reverse the list, and let each take her cheapest chore in her turn.

    The result is weak EF1 and PROP1, and EF1 among equals. Unlike in the paper, chores that cost
    someone nothing are given out first, so there is no waste either.

    With bars only that last promise stays. Someone who may do nothing that is left loses her turn,
    and what remains goes to whoever may do it and has the fewest chores for her claim.
    """
    bundles, in_pool = give_out_free_chores(problem, trace)
    choices = [
        cheapest_in_pool(problem.goods, person, np.flatnonzero(allowed & in_pool), in_pool)
        for person, allowed in enumerate(problem.allowed)
    ]
    for person in reversed(turns_by_claim(problem.claims, int(np.count_nonzero(in_pool)))):
        if (chore := next(choices[person], None)) is not None:
            bundles[person].append(chore)
            record(trace, "pick", [person], [[chore]])
    _hand_out(np.flatnonzero(in_pool), problem.allowed, problem.claims, bundles, trace)
    return bundles


def turns_by_claim(claims: Sequence[int], count: int) -> list[int]:
    """Each turn goes to whoever has the least turns / claim so far, ties to the larger claim."""
    if max(claims) == 1:
        return [turn % len(claims) for turn in range(count)]
    queue = sorted((Fraction(0), -claim, person) for person, claim in enumerate(claims))
    turns = []
    for _ in range(count):
        had, minus_claim, person = queue[0]
        turns.append(person)
        heapq.heapreplace(queue, (had + Fraction(1, claims[person]), minus_claim, person))
    return turns


def give_out_free_chores(problem: Problem, trace: Trace) -> tuple[Bundles, NDArray[np.bool_]]:
    """Each chore that costs someone nothing goes to such a person. Also says which are left."""
    bundles: Bundles = [[] for _ in problem.claims]
    free = problem.allowed & (problem.goods.coarse.values == 0)
    in_pool = ~free.any(axis=0)
    _hand_out(np.flatnonzero(~in_pool), free, problem.claims, bundles, trace)
    return bundles, in_pool


def cheapest_in_pool(
    costs: Instance, person: int, chores: Positions, in_pool: NDArray[np.bool_]
) -> Iterator[int]:
    """Each time, take her cheapest of `chores` out of the pool."""
    for chore in cheapest_first(costs, person, chores).tolist():
        if in_pool[chore]:
            in_pool[chore] = False
            yield chore


def cheapest_first(costs: Instance, person: int, chores: Positions) -> Positions:
    ranked: Positions = chores[costs.coarse.values[person, chores].argsort(kind="stable")]
    if costs.coarse.shifts[person]:
        # Long numbers are slow to compare, and their rounding has left little to sort.
        ranked = ranked[costs.scaled[person, ranked].argsort(kind="stable")]
    return ranked


def _hand_out(
    chores: Positions,
    takers: NDArray[np.bool_],
    claims: Sequence[int],
    bundles: Bundles,
    trace: Trace,
) -> None:
    """Each goes to the one of its takers who would then have the fewest chores for her claim."""
    counts, weights = np.array([*map(len, bundles)]), np.array(claims, np.float64)
    for chore in chores.tolist():
        person = int(np.where(takers[:, chore], (counts + 1) / weights, np.inf).argmin())
        counts[person] += 1
        bundles[person].append(chore)
        record(trace, "add", [person], [[chore]])
