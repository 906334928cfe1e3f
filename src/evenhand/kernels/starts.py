"""Where the searches start: a greedy allocation, or an assignment.

Rows are items and columns people. Only + - * / are used, so every machine rounds alike.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np


def dearest_first(values: cython.double[:, ::1]) -> tuple[list[int], int]:
    """The items by the sum of their parts in everyone's total, and how many are wanted at all.

    Here rows are people. The sums are made in a fixed order, which NumPy's are not.
    """
    prices: cython.double[::1] = np.zeros(values.shape[1])
    person: cython.Py_ssize_t
    item: cython.Py_ssize_t
    total: cython.double
    for person in range(values.shape[0]):
        total = 0.0
        for item in range(values.shape[1]):
            total += values[person, item]
        if not total:
            continue
        for item in range(values.shape[1]):
            prices[item] -= values[person, item] / total
    listed = [float(prices[item]) for item in range(values.shape[1])]
    return sorted(range(len(listed)), key=listed.__getitem__), len(listed) - listed.count(0)


def to_the_lightly_loaded(
    values: cython.double[:, ::1], totals: list[int], claims: list[float], slack: cython.double
) -> Any:
    """Give each item in turn to whoever likes it most among those with nearly the lightest load.

    A load is measured at the average of everyone's scaled values, for each unit of claim. Only
    people who value an item take it, if there are any.
    """
    people: cython.Py_ssize_t = values.shape[1]
    owners: cython.int[::1] = np.zeros(values.shape[0], dtype=np.intc)
    loads: cython.double[::1] = np.zeros(people)
    scales: cython.double[::1] = np.zeros(people)
    per_claim: cython.double[::1] = np.zeros(people)
    burdens: cython.double[::1] = np.zeros(people)
    item: cython.Py_ssize_t
    person: cython.Py_ssize_t
    taker: cython.Py_ssize_t
    price: cython.double
    limit: cython.double
    for person in range(people):
        scales[person], per_claim[person] = 1.0 / max(totals[person], 1), 1.0 / claims[person]
    for item in range(values.shape[0]):
        price, taker = 0.0, 0
        for person in range(people):
            price += values[item, person] * scales[person]
        price /= people
        for person in range(people):
            burdens[person] = (loads[person] + price / 2) * per_claim[person]
            if price and not values[item, person]:
                burdens[person] = 1e300
            taker = person if burdens[person] < burdens[taker] else taker
        limit = burdens[taker] + slack * price * per_claim[taker]
        for person in range(people):
            if burdens[person] <= limit and (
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
