"""Rows that add up other rows. Columns are handled as the rows of the transposed table."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from evenhand.formats.tables.headings import mentions_total

Floats = NDArray[np.float64]


def hidden_totals(values: Floats, names: Sequence[str], counts: Sequence[Floats]) -> list[int]:
    """The rows with no name, or one like "Kitchen total", that the numbers show to be sums.

    `counts` are the ways to weigh the values: once each, or by their quantities.
    """
    found: list[int] = []
    suspects = [k for k, name in enumerate(names) if not name or mentions_total(name)]
    plain = np.ones(len(names), bool)
    plain[suspects] = False
    sums = [np.cumsum(values * count * plain[:, None], axis=0) for count in counts if suspects]
    for k in suspects:
        above = [running[k] for running in sums]
        section = [running[k] - running[found[-1]] for running in sums if found]
        adds_up = any(agree(values[k], total).all() for total in above + section)
        # A last row called a total is one even if it is out of date.
        stale = names[k] and k == len(names) - 1 > 2 and (values[k] >= 0.75 * above[0]).all()
        if (adds_up and k > (0 if names[k] else 1) and values[k].any()) or stale:
            found.append(k)
    if "Max" in names and len(names) > 2 and values.shape[1] > 2:
        k = names.index("Max")
        others = np.delete(values, [k, *found], axis=0)
        is_highest = (values[k] == others.max(axis=0, initial=0)).all()
        # Max may be a person, even one who agrees with another.
        if is_highest and not (others == values[k]).all(axis=1).any():
            found.append(k)
    return found


def ends_with_sum(values: Floats) -> bool:
    if len(values) < 4 or values.shape[1] < 2 or not values[-1].all():
        return False
    return bool(np.allclose(values[-1], values[:-1].sum(axis=0), rtol=1e-9, atol=0))


def has_equal_totals(values: Floats) -> bool:
    totals = values.sum(axis=1)
    return len(totals) > 1 and totals[0] > 0 and bool(agree(totals, totals[:1]).all())


def agree(one: Floats, other: Floats) -> NDArray[np.bool_]:
    """Equal but for the rounding of what a sheet displays."""
    return np.isclose(one, other, rtol=2e-4, atol=0)
