"""What bundles are worth, and longest paths through the envy between their holders."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)


def add_up_bundles(
    worth: Amount[:, ::1], bundle_of: cython.int[::1], sums: Amount[:, ::1], tops: Amount[:, ::1]
) -> None:
    """Fill in each bundle's worth to each person, and its dearest item's. -1 is no bundle."""
    person: cython.Py_ssize_t
    item: cython.Py_ssize_t
    bundle: cython.Py_ssize_t
    for person in range(worth.shape[0]):
        for item in range(worth.shape[1]):
            bundle = bundle_of[item]
            if bundle >= 0:
                sums[person, bundle] = sums[person, bundle] + worth[person, item]
                if worth[person, item] > tops[person, bundle]:
                    tops[person, bundle] = worth[person, item]


def lengthen(lengths: Amount[::1], weights_to: Callable[[int], Any]) -> tuple[list[int], int, int]:
    """Raise each `lengths[i]` to at least `lengths[j] + weights_to(j)[i]`, and no further.

    Returns who holds each one up (or -1), someone on a cycle of positive weight (or -1), and the
    number of steps. These are Bellman and Ford's rounds in Dijkstra's order, so one is enough where
    no weight is above 0, as when each item is with its highest bidder.
    """
    people: cython.Py_ssize_t = lengths.shape[0]
    parents: cython.int[::1]
    pending: cython.int[::1]
    last_round: cython.int[::1]
    reached_from: cython.int[::1]
    parents, pending, last_round, reached_from = np.full((4, people), -1, dtype=np.intc)
    weights: Amount[:]
    through: Amount
    person: cython.Py_ssize_t
    highest: cython.Py_ssize_t
    rounds: cython.int = 0
    steps: cython.Py_ssize_t = 0
    on_cycle: cython.Py_ssize_t = -1
    waiting: cython.bint = True
    while waiting and on_cycle < 0:
        highest, waiting = -1, False
        for person in range(people):
            if pending[person]:
                waiting = True
                if last_round[person] < rounds and (
                    highest < 0 or lengths[person] > lengths[highest]
                ):
                    highest = person
        if highest < 0:
            rounds += 1
            on_cycle = _on_a_cycle(parents, reached_from) if waiting else -1
            continue
        weights, pending[highest], last_round[highest] = weights_to(highest), 0, rounds
        steps += 1
        for person in range(people):
            through = lengths[highest] + weights[person]
            if through > lengths[person]:
                lengths[person], parents[person], pending[person] = through, highest, 1
    return [int(parents[person]) for person in range(people)], on_cycle, steps


@cython.cfunc
def _on_a_cycle(parents: cython.int[::1], reached_from: cython.int[::1]) -> cython.Py_ssize_t:
    """Any cycle of parents has a positive weight."""
    start: cython.Py_ssize_t
    person: cython.Py_ssize_t
    reached_from[:] = -1
    for start in range(parents.shape[0]):
        person = start
        while person >= 0 and reached_from[person] < 0:
            reached_from[person] = start
            person = parents[person]
        if person >= 0 and reached_from[person] == start:
            return person
    return -1
