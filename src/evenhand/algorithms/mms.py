"""Algorithm 1 of the paper: approxMMS."""

from collections.abc import Sequence

import numpy as np

from evenhand.algorithms.allocation import Allocation, Bundles, Positions, Trace, record
from evenhand.algorithms.divider import Dividers, with_proven_thresholds
from evenhand.algorithms.threshold import match_and_allocate
from evenhand.instance import Valuations, as_instance
from evenhand.instance.numbers import Number
from evenhand.shares import ShareBounds


def approx_mms(
    valuations: Valuations,
    *,
    epsilon: Number = 0,
    shares: Sequence[ShareBounds] | None = None,
    trace: Trace = None,
) -> Bundles:
    """A complete allocation in which everyone has (2/3 - epsilon) of her maximin share.

    Due to Amanatidis, Markakis, Nikzad and Saberi, as the paper restates it. `shares` are bounds
    to start from; they are left tight enough to prove the guarantee.
    """
    instance = as_instance(valuations)

    def rounds(dividers: Dividers) -> Bundles:
        allocation = Allocation(instance)
        waiting = np.arange(len(instance.people))
        while len(waiting):
            divider = int(waiting[0])
            bundles = dividers.divide(allocation, divider, len(waiting))
            _deal_out_the_rest(allocation.pool, bundles)
            record(trace, "divide", [divider], bundles)
            waiting = match_and_allocate(allocation, waiting, bundles, dividers.thresholds, trace)
        return allocation.bundles

    return with_proven_thresholds(rounds, instance, epsilon, shares, trace)


def _deal_out_the_rest(pool: Positions, bundles: Bundles) -> None:
    """Make the bundles a partition of the whole pool, starting with the last and poorest."""
    rest = set(pool.tolist()).difference(*bundles)
    for turn, item in enumerate(sorted(rest)):
        bundles[-1 - turn % len(bundles)].append(item)
