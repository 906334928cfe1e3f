"""Assignments of rooms to people, in exact arithmetic. Rows are people and columns rooms."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from evenhand.instance.rows import WORD_LIMIT, Scaled
from evenhand.kernels.graphs import maximum_matching
from evenhand.kernels.starts import cheapest_assignment

Rooms = NDArray[np.intp]

_BITS_OF_A_PROPOSAL = 40


def whole_array(numbers: Any, largest: int) -> Scaled:
    """In machine words, if no sum that is made of them will pass `largest`."""
    return np.array(numbers, dtype=np.int64 if largest < WORD_LIMIT else object)


def highest_total(values: Scaled) -> Rooms:
    """Floating point proposes, and then rings of people swap for as long as one gains."""
    shift = max(0, int(abs(values).max()).bit_length() - _BITS_OF_A_PROPOSAL)
    costs = -(values >> shift).astype(np.float64)
    rooms: Rooms = cheapest_assignment(costs, lambda _: True).astype(np.intp)
    while ring := _gaining_ring(values[:, rooms] - values[np.arange(len(rooms)), rooms]):
        rooms[ring] = rooms[np.roll(ring, -1)]
    return rooms


def longest_envy_paths(values: Scaled, rooms: Rooms) -> Scaled:
    """Without envy, gain `i` is at least gain `j` plus entry `[i, j]`. By Floyd and Warshall."""
    paths: Scaled = values[:, rooms] - values[np.arange(len(rooms)), rooms]
    for k in range(len(rooms)):
        np.maximum(paths, paths[:, k, None] + paths[k], out=paths)
    return paths


def highest_least(scores: Scaled, usable: NDArray[np.bool_]) -> Rooms:
    """Among the usable pairs, which hold an assignment, one whose least score is highest."""
    levels = np.unique(scores[usable])
    low, high = 0, len(levels) - 1
    while low < high:
        middle = (low + high + 1) // 2
        if -1 in _matching(usable & (scores >= levels[middle])):
            high = middle - 1
        else:
            low = middle
    return np.array(_matching(usable & (scores >= levels[low])), dtype=np.intp)


def _matching(edges: NDArray[np.bool_]) -> list[int]:
    return maximum_matching(np.ascontiguousarray(edges, dtype=np.uint8))


def _gaining_ring(gains: Scaled) -> list[int]:
    """People of whom each takes the next one's room, with a sum above 0. By Bellman and Ford."""
    people = np.arange(len(gains))
    lengths, following = np.zeros_like(gains[0]), people.copy()
    for _ in people:
        through = gains + lengths
        best = through.argmax(axis=1)
        longer = through[people, best] > lengths
        if not longer.any():
            return []
        lengths[longer], following[longer] = through[people, best][longer], best[longer]
    person = int(longer.argmax())
    for _ in people:
        person = int(following[person])
    ring = [person]
    while (person := int(following[person])) != ring[0]:
        ring.append(person)
    return ring
