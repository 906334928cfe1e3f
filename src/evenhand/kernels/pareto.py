"""Enumerate the allocations in which nobody seems worse off."""

from collections.abc import Callable

import cython
import numpy as np

# Far above the rounding error of sums of at most 20,000 doubles that are each at most 1.
MARGIN = cython.declare(cython.double, 1e-6)
_WORK_OF_A_CHECK = 4_000
_WORK_BETWEEN_REPORTS = 50_000


def find_no_worse(
    parts: cython.double[:, ::1],
    wanted: cython.uchar[:, ::1],
    needs: cython.double[::1],
    accept: Callable[[list[int]], bool],
    spend: Callable[[int], bool],
) -> bool | None:
    """Offer `accept` every allocation in which each person's `parts` may add up to her need.

    Rows are items, and an item goes only to someone who wants it. Returns whether one was
    accepted, or None if `spend` ended the search. Rounding only ever lets more through.
    """
    items: cython.Py_ssize_t = parts.shape[0]
    people: cython.Py_ssize_t = parts.shape[1]
    table = np.asarray(parts)
    ranking: cython.longlong[:, ::1] = np.argsort(-table, axis=1, kind="stable").astype(np.longlong)
    # What the items from each depth on could bring each person, and everyone together.
    ahead: cython.double[:, ::1] = np.vstack([table[::-1].cumsum(axis=0)[::-1], np.zeros(people)])
    supply: cython.double[::1] = np.append(table.max(axis=1)[::-1].cumsum()[::-1], 0.0)
    lacking: cython.double[:, ::1] = np.zeros((items + 1, people))
    tried: cython.int[::1] = np.zeros(items + 1, dtype=np.intc)
    depth: cython.Py_ssize_t = 0
    person: cython.Py_ssize_t
    taker: cython.Py_ssize_t
    work: cython.longlong = 0
    interval: cython.longlong = _WORK_BETWEEN_REPORTS
    demand: cython.double
    lack: cython.double
    for person in range(people):
        lacking[0, person] = needs[person]
    while depth >= 0:
        if work > interval:
            if not spend(work):
                return None
            work = 0
        if depth == items:
            work += _WORK_OF_A_CHECK
            if accept([int(ranking[k, tried[k] - 1]) for k in range(items)]):
                return True
            depth -= 1
            continue
        if tried[depth] == people:
            depth -= 1
            continue
        taker = ranking[depth, tried[depth]]
        tried[depth] += 1
        if not wanted[depth, taker]:
            continue
        work += people + 2
        demand = 0.0
        for person in range(people):
            lack = lacking[depth, person] - (parts[depth, person] if person == taker else 0.0)
            lacking[depth + 1, person] = lack
            if lack > ahead[depth + 1, person] + MARGIN:
                break
            demand += max(lack, 0.0)
        else:
            if demand <= supply[depth + 1] + MARGIN:
                depth += 1
                tried[depth] = 0
    return False
