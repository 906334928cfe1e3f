"""Where the searches start: a greedy allocation, an assignment, and market prices.

Rows are items and columns people. Only + - * / are used, so every machine rounds alike.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np


def to_the_lightly_loaded(
    values: cython.double[:, ::1], scales: cython.double[::1], slack: cython.double
) -> Any:
    """Give each item in turn to whoever likes it most among those with nearly the lightest load.

    A load is measured at the average of everyone's scaled values.
    """
    people: cython.Py_ssize_t = values.shape[1]
    owners: cython.int[::1] = np.zeros(values.shape[0], dtype=np.intc)
    loads: cython.double[::1] = np.zeros(people)
    item: cython.Py_ssize_t
    person: cython.Py_ssize_t
    taker: cython.Py_ssize_t
    price: cython.double
    limit: cython.double
    for item in range(values.shape[0]):
        price, taker = 0.0, 0
        for person in range(people):
            price += values[item, person] * scales[person]
            taker = person if loads[person] < loads[taker] else taker
        price /= people
        limit = loads[taker] + slack * price
        for person in range(people):
            if loads[person] <= limit and (
                values[item, person] * scales[person] > values[item, taker] * scales[taker]
            ):
                taker = person
        owners[item] = taker
        loads[taker] += price
    return np.asarray(owners)


def cheapest_assignment(costs: cython.double[:, ::1], spend: Callable[[int], bool]) -> Any:
    """A different person for each item, at the least total cost, by shortest augmenting paths.

    Once `spend` says no, each further item just takes the cheapest person who is free.
    """
    items: cython.Py_ssize_t = costs.shape[0]
    people: cython.Py_ssize_t = costs.shape[1]
    owners: cython.int[::1] = np.zeros(items, dtype=np.intc)
    held: cython.int[::1] = np.full(people, -1, dtype=np.intc)
    reached_from: cython.int[::1] = np.zeros(people, dtype=np.intc)
    settled: cython.int[::1] = np.full(people, -1, dtype=np.intc)
    distance: cython.double[::1] = np.zeros(people)
    potential: cython.double[::1] = np.zeros(people)
    start: cython.Py_ssize_t
    item: cython.Py_ssize_t
    person: cython.Py_ssize_t
    nearest: cython.Py_ssize_t
    offset: cython.double
    length: cython.double
    work: cython.longlong = 0
    thorough: cython.bint = True
    for start in range(items):
        thorough = thorough and spend(work)
        item, offset, work = start, 0.0, 0
        while item >= 0:
            nearest = -1
            work += people
            for person in range(people):
                if settled[person] == start or not (thorough or held[person] < 0):
                    continue
                length = offset + costs[item, person] - potential[person]
                if item == start or length < distance[person]:
                    distance[person], reached_from[person] = length, item
                if (
                    nearest < 0
                    or distance[person] < distance[nearest]
                    or (distance[person] == distance[nearest] and held[person] < 0 <= held[nearest])
                ):
                    nearest = person
            settled[nearest], item = start, held[nearest]
            if item >= 0:
                offset = distance[nearest] - costs[item, nearest] + potential[nearest]
        for person in range(people):
            if settled[person] == start:
                potential[person] += distance[person] - distance[nearest]
        while item != start:
            item = held[nearest] = reached_from[nearest]
            person = owners[item]
            owners[item] = nearest
            nearest = person
    return np.asarray(owners)


def market_rates(values: cython.double[:, ::1], rounds: cython.Py_ssize_t) -> Any:
    """One over each person's utility if items could be split, or 0 if she values nothing.

    Proportional response approaches the Fisher market's equilibrium, which is the divisible
    allocation of most Nash welfare.
    """
    items: cython.Py_ssize_t = values.shape[0]
    people: cython.Py_ssize_t = values.shape[1]
    gains: cython.double[:, ::1] = np.array(values)
    rates: cython.double[::1] = np.zeros(people)
    utilities: cython.double[::1] = np.zeros(people)
    item: cython.Py_ssize_t
    person: cython.Py_ssize_t
    price: cython.double
    for _ in range(rounds):
        for item in range(items):
            for person in range(people):
                utilities[person] += gains[item, person]
        for person in range(people):
            rates[person] = 1 / utilities[person] if utilities[person] else 0.0
            utilities[person] = 0.0
        for item in range(items):
            price = 0.0
            for person in range(people):
                # The least bid keeps the numbers out of the slow subnormal range.
                gains[item, person] = gains[item, person] * rates[person] + 1e-18
                price += gains[item, person]
            price = 1 / price
            for person in range(people):
                gains[item, person] *= values[item, person] * price
    return np.asarray(rates)
