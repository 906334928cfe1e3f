"""Turn the rows of search/linear_program.py into the columns that the simplex reads."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np


def columns(
    options: cython.uchar[:, ::1],
    item_terms: tuple[Any, Any, Any],
    point_starts: cython.int[::1],
    points: cython.double[::1],
    column_terms: tuple[Any, Any, Any],
) -> tuple[Any, Any, Any, Any]:
    """The structure of a `ChoiceProgram`: a group for each item, and one for each column.

    Each kind of terms is where a holder's or a column's terms start, their rows, and their weights.
    """
    holder_starts: cython.int[::1]
    holder_rows: cython.int[::1]
    weights: cython.double[:, ::1]
    column_starts: cython.int[::1]
    column_rows: cython.int[::1]
    factors: cython.double[::1]
    holder_starts, holder_rows, weights = item_terms
    column_starts, column_rows, factors = column_terms
    items: cython.Py_ssize_t = options.shape[0]
    groups: cython.Py_ssize_t = items + point_starts.shape[0] - 1
    item: cython.Py_ssize_t
    holder: cython.Py_ssize_t
    column: cython.Py_ssize_t
    point: cython.Py_ssize_t
    term: cython.Py_ssize_t
    option: cython.Py_ssize_t = points.shape[0]
    end: cython.Py_ssize_t = 0
    for item in range(items):
        for holder in range(options.shape[1]):
            if options[item, holder]:
                option += 1
                end += holder_starts[holder + 1] - holder_starts[holder]
    for column in range(groups - items):
        term = column_starts[column + 1] - column_starts[column]
        end += term * (point_starts[column + 1] - point_starts[column])
    group_starts: cython.int[::1] = np.zeros(groups + 1, dtype=np.intc)
    option_starts: cython.int[::1] = np.zeros(option + 1, dtype=np.intc)
    rows: cython.int[::1] = np.empty(end + 1, dtype=np.intc)
    entries: cython.double[::1] = np.empty(end + 1)
    option = end = 0
    for item in range(items):
        for holder in range(options.shape[1]):
            if options[item, holder]:
                for term in range(holder_starts[holder], holder_starts[holder + 1]):
                    rows[end], entries[end] = holder_rows[term], weights[term, item]
                    end += 1 if entries[end] else 0
                option += 1
                option_starts[option] = end
        group_starts[item + 1] = option
    for column in range(groups - items):
        for point in range(point_starts[column], point_starts[column + 1]):
            for term in range(column_starts[column], column_starts[column + 1]):
                rows[end], entries[end] = column_rows[term], factors[term] * points[point]
                end += 1 if entries[end] else 0
            option += 1
            option_starts[option] = end
        group_starts[items + column + 1] = option
    return (
        np.asarray(group_starts),
        np.asarray(option_starts),
        np.asarray(rows)[:end],
        np.asarray(entries)[:end],
    )
