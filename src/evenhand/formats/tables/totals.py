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
    return found + _extremes(values, names, found)


def _extremes(values: Floats, names: Sequence[str], totals: list[int]) -> list[int]:
    """Max and Min are people too, even ones who agree with somebody else."""
    suspects = [k for k, name in enumerate(names) if name.lower() in ("max", "min")][:2]
    if not suspects or values.shape[1] + len(suspects) < 4:
        return []
    others = np.delete(values, [*suspects, *totals], axis=0)
    return [
        k
        for k in suspects
        if len(others) > 1
        and (values[k] == (others.max(0) if names[k].lower() == "max" else others.min(0))).all()
        and not (others == values[k]).all(axis=1).any()
    ]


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
