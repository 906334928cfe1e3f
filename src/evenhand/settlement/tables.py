"""What the linear programs and the annealer of one estate share."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evenhand.search.linear_program import Floats, Indices, Options
from evenhand.search.rounded import numbered
from evenhand.settlement.estate import Estate, Holdings, Whole, whole_type


def ratios(tops: Any, bottom: int) -> Floats:
    """Whole numbers over another, within three roundings."""
    tops = np.asarray(tops)
    tops = tops if whole_type(bottom) is np.int64 else tops.astype(object)
    return np.ascontiguousarray(tops / bottom, dtype=np.float64)


class Tables:
    """By item, then by holder, the last of whom is the buyer. Floats are parts of the span."""

    def __init__(self, estate: Estate) -> None:
        self.estate = estate
        self.options: Options = np.column_stack([estate.takers.T, estate.priced])
        self._whole = np.column_stack([estate.worth.T, estate.prices])
        self.worth = ratios(self._whole, estate.span)
        # By item: what its sale would lose. With no price, that is all of it.
        self.losses: Whole = estate.bids - estate.prices
        shortfalls = (estate.bids[:, None] - self._whole) * self.options
        self._step = int(np.gcd.reduce(shortfalls, axis=None)) or 1
        # A step of the total outweighs all the sales, so one whole number ranks both.
        self._step_penalty = int(estate.priced.sum()) + 1
        dtype = whole_type(estate.span * (self._step_penalty + 1))
        self.penalties: Whole = (shortfalls // self._step).astype(dtype) * self._step_penalty
        self.penalties[:, -1] += estate.priced
        self.claims = np.array(estate.claims, object)
        larger_claims = np.maximum(self.claims, self.claims[:, None])
        # `parts[i, j]` is `w[j] / max(w[i], w[j])`.
        self.parts: Floats = np.array(self.claims / larger_claims, np.float64)
        # Each person with each other in turn.
        self.viewers, self.holders = (~np.eye(estate.people, dtype=np.bool_)).nonzero()
        self.larger_claims = larger_claims[self.viewers, self.holders]

    def penalty(self, holdings: Holdings) -> int:
        steps = (self.estate.highest_total - holdings.total) // self._step
        return steps * self._step_penalty + len(holdings.sold)

    def like_items_with(self, items: NDArray[np.intp], options: Options) -> Indices:
        """One number for those of these items with the same worths, price and options."""
        return _with_like_choices(self._like_items[items], options)

    def like_people_with(self, options: Options) -> Indices:
        """One number for holders with the same worths, terms and options."""
        return _with_like_choices(self._like_people, options.T)

    @cached_property
    def _like_items(self) -> Indices:
        return numbered(map(tuple, self._whole.tolist()))

    @cached_property
    def _like_people(self) -> Indices:
        estate = self.estate
        terms = (estate.claims, estate.least_purses, estate.advances, estate.needs)
        return numbered([*zip(map(tuple, estate.worth.tolist()), *terms, strict=True), None])


def _with_like_choices(kinds: Indices, choices: Options) -> Indices:
    if len(set(kinds.tolist())) == len(kinds):
        return kinds
    return numbered(zip(kinds.tolist(), (row.tobytes() for row in choices), strict=True))
