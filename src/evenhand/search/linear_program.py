"""A program in which each item goes to one holder, under linear rows, for `SaleTree` to search.

A holder is a person, or anything else that can become of an item. The rows may let too much
through, for the caller judges each allocation exactly, but never too little. Every number must be
within 8 roundings of the truth.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from evenhand.kernels.sale_columns import columns

Floats = NDArray[np.float64]
Indices = NDArray[np.intc]
# `options[g, h]`: item g may go to holder h.
Options = NDArray[np.bool_]


@dataclass(frozen=True)
class Layout:
    """The arrays of one search. Its groups are the items, and then the columns.

    Group `g` has the options from `structure[0][g]` on: an item's holders, or a column's points.
    `option_at[item, holder]` is an option or -1, and `holders` goes the other way. The search keeps
    `allowed` for the node that it is at, and `amounts` for that node's relaxation. `row_sizes`
    measures the numbers that a row's bound is worked out from.
    """

    structure: tuple[Indices, Indices, Indices, Floats]
    gains: Floats
    bounds: Floats
    row_sizes: Floats
    option_at: Indices
    holders: Indices
    sizes: Floats
    like_items: Indices
    like_holders: Indices
    allowed: NDArray[np.uint8]
    amounts: Floats


class Rule(Protocol):
    """A condition that rows alone cannot state. It adds the steps that it takes to `work`."""

    work: int

    def tighten(self) -> None:
        """Set `Layout.bounds` to what all allocations within `Layout.allowed` must meet."""

    def dispute(self, stake: float) -> int:
        """An option to branch on, if `Layout.amounts` break the rule by more than `stake`; or -1.

        It is an open item's option, or the first of a column's three points.
        """

    def alike(self, one: int, other: int) -> bool:
        """Whether two like holders are still alike in the columns that have been branched on."""


class LinearProgram:
    """Maximises `gains[item, holder]`, which should be about 1,000 at most.

    Every item needs an option. Those with the largest `sizes` are branched on first.
    """

    def __init__(self, options: Options, sizes: Floats, gains: Floats | None = None) -> None:
        self._options, self._sizes = np.ascontiguousarray(options), sizes
        self._gains = [np.zeros(np.count_nonzero(options)) if gains is None else gains[options]]
        self._bounds: list[float] = []
        self._points: list[float] = []
        self._point_starts = [0]
        none = np.zeros(0, np.intc)
        self._terms: list[tuple[ArrayLike, ArrayLike, ArrayLike]] = [
            (none, none, np.zeros((0, len(options))))
        ]
        self._column_terms: list[tuple[ArrayLike, ArrayLike, ArrayLike]] = [(none, none, none)]

    def column(self, points: Sequence[float], gain: float = 0.0) -> int:
        """An amount from the first point to the last. A `Rule` may branch at a third in between."""
        return self.curve(points, [gain * point for point in points])

    def curve(self, points: Sequence[float], gains: Sequence[float]) -> int:
        """A column that gains the least concave function through these gains at its points."""
        self._points += points
        self._point_starts.append(len(self._points))
        self._gains.append(np.array(gains, np.float64))
        return len(self._point_starts) - 2

    def require(
        self,
        bound: float,
        by_holder: Mapping[int, ArrayLike],
        by_column: Mapping[int, float] | None = None,
    ) -> None:
        """The weights of the items that these holders have, and these columns, reach `bound`."""
        weights = np.array([*by_holder.values()], np.float64)
        weights, by_column = weights.reshape(len(by_holder), len(self._options)), by_column or {}
        largest = max(abs(bound), np.abs(weights).max(initial=0))
        for column, factor in by_column.items():
            points = self._points[self._point_starts[column] : self._point_starts[column + 1]]
            largest = max(largest, *(abs(factor * point) for point in points))
        scale = math.ldexp(1, -math.frexp(largest)[1])
        row = self.rows([bound * scale])
        self.count(row.repeat(len(by_holder)), [*by_holder], weights * scale)
        factors = [factor * scale for factor in by_column.values()]
        self.count_columns(row.repeat(len(factors)), [*by_column], factors)

    def rows(self, bounds: Sequence[float]) -> Indices:
        """New rows, whose sums must reach these bounds. Their numbers should be about 1 at most."""
        self._bounds += bounds
        return np.arange(len(self._bounds) - len(bounds), len(self._bounds), dtype=np.intc)

    def count(self, rows: ArrayLike, holders: ArrayLike, weights: ArrayLike) -> None:
        """`rows[k]` counts `weights[k][item]` for each item that `holders[k]` has. Once a pair."""
        self._terms.append((rows, holders, weights))

    def count_columns(self, rows: ArrayLike, columns: ArrayLike, factors: ArrayLike) -> None:
        """`rows[k]` counts `factors[k]` times the amount of `columns[k]`. Once a pair."""
        self._column_terms.append((rows, columns, factors))

    def layout(
        self, like_items: Indices | None = None, like_holders: Indices | None = None
    ) -> Layout:
        """Each likeness gives the same number to those that can trade places.

        Such two must have the same options, and neither the rows nor the judge may tell them apart.
        """
        options = self._options
        items, holders = options.shape
        gains, bounds = np.concatenate(self._gains), np.array(self._bounds, np.float64)
        option_at = np.full(options.shape, -1, dtype=np.intc)
        option_at[options] = np.arange(len(self._gains[0]))
        structure = columns(
            options.view(np.uint8),
            _by_owner(self._terms, holders),
            np.array(self._point_starts, np.intc),
            np.array(self._points, np.float64),
            _by_owner(self._column_terms, len(self._point_starts) - 1),
        )
        return Layout(
            structure,
            gains,
            bounds,
            np.abs(bounds),
            option_at,
            options.nonzero()[1].astype(np.intc),
            np.ascontiguousarray(self._sizes, np.float64),
            np.arange(items, dtype=np.intc) if like_items is None else like_items,
            np.arange(holders, dtype=np.intc) if like_holders is None else like_holders,
            np.ones(len(gains), np.uint8),
            np.zeros(len(gains)),
        )


def _by_owner(
    terms: list[tuple[ArrayLike, ArrayLike, ArrayLike]], owners: int
) -> tuple[Indices, Indices, Floats]:
    """Where each holder's or column's terms start, and their rows and weights in that order."""
    rows, owner, weights = (np.concatenate(part) for part in zip(*terms, strict=True))
    order = np.argsort(owner, kind="stable")
    starts = np.searchsorted(owner[order], np.arange(owners + 1)).astype(np.intc)
    return starts, rows[order].astype(np.intc), np.ascontiguousarray(weights[order], np.float64)
