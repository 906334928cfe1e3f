"""Cycles and matchings in graphs given as 0/1 matrices."""

import cython
import numpy as np


def find_cycle(edges: cython.uchar[:, ::1], starts: list[int]) -> list[int]:
    """A directed cycle that can be reached from one of `starts`, or an empty list."""
    size: cython.Py_ssize_t = edges.shape[0]
    # A node's place on the path counting from 1, 0 if unseen, and -1 once it leads nowhere.
    place: cython.int[::1] = np.zeros(size, dtype=np.intc)
    path: cython.int[::1] = np.zeros(size, dtype=np.intc)
    cursor: cython.int[::1] = np.zeros(size, dtype=np.intc)
    depth: cython.int
    node: cython.int
    other: cython.int
    for start in starts:
        node = start
        if place[node]:
            continue
        path[0] = node
        place[node] = depth = 1
        while depth:
            node = path[depth - 1]
            other = cursor[node]
            while other < size and not (edges[node, other] and place[other] >= 0):
                other += 1
            cursor[node] = other
            if other == size:
                place[node] = -1
                depth -= 1
            elif place[other]:
                return [int(path[k]) for k in range(place[other] - 1, depth)]
            else:
                path[depth] = other
                depth += 1
                place[other] = depth
    return []


def maximum_matching(edges: cython.uchar[:, ::1]) -> list[int]:
    """For each row its column, or -1. Grown by shortest augmenting paths."""
    rows: cython.Py_ssize_t = edges.shape[0]
    columns: cython.Py_ssize_t = edges.shape[1]
    column_of: cython.int[::1] = np.full(rows, -1, dtype=np.intc)
    row_of: cython.int[::1] = np.full(columns, -1, dtype=np.intc)
    reached_from: cython.int[::1] = np.zeros(columns, dtype=np.intc)
    # What a failed search reached stays a dead end until the matching next grows.
    seen_at_size: cython.int[::1] = np.full(columns, -1, dtype=np.intc)
    queue: cython.int[::1] = np.zeros(rows, dtype=np.intc)
    size: cython.int = 0
    start: cython.int
    head: cython.int
    tail: cython.int
    row: cython.int
    column: cython.int
    free: cython.int
    for start in range(rows):
        queue[0], head, tail, free = start, 0, 1, -1
        while head < tail and free < 0:
            row = queue[head]
            head += 1
            for column in range(columns):
                if edges[row, column] and seen_at_size[column] != size:
                    seen_at_size[column] = size
                    reached_from[column] = row
                    if row_of[column] < 0:
                        free = column
                        break
                    queue[tail] = row_of[column]
                    tail += 1
        if free >= 0:
            size += 1
        while free >= 0:
            row = reached_from[free]
            column = column_of[row]
            column_of[row], row_of[free] = free, row
            free = column
    return [int(column_of[row]) for row in range(rows)]
