"""Within (4n - 1) / 3n of each share of the chores, after Li, Li and Wu (arXiv:2103.11849)."""

import numpy as np

from evenhand.algorithms.allocation import Bundles, Trace, record
from evenhand.algorithms.reversed_picking import (
    cheapest_first,
    cheapest_in_pool,
    give_out_free_chores,
)
from evenhand.instance import Problem, Scaled


def mms_chores(problem: Problem, trace: Trace = None) -> Bundles:
    """Divide as if all ranked the chores alike, and then pick real chores in that order.

    For equal claims and no bars. The result is nearly always EF1, but not always. Chores that cost
    someone nothing are given out first, which raises nobody's share and leaves no waste.
    """
    costs, (bundles, in_pool) = problem.goods, give_out_free_chores(problem, trace)
    pool = np.flatnonzero(in_pool)
    # The ordered instance: its k-th chore costs each person as much as her k-th dearest.
    ordered = np.stack(
        [row[cheapest_first(costs, person, pool)[::-1]] for person, row in enumerate(costs.scaled)]
    )
    choices = [cheapest_in_pool(costs, person, pool, in_pool) for person in range(len(bundles))]
    # From the cheapest place up. With k chores gone, one of her k + 1 cheapest is still there.
    for person in reversed(top_trading_envy_cycles(ordered)):
        chore = next(choices[person])
        bundles[person].append(chore)
        record(trace, "pick", [person], [[chore]])
    return bundles


def top_trading_envy_cycles(ordered: Scaled) -> list[int]:
    """Who does each chore, if each in turn goes to someone who envies nobody."""
    people, chores = ordered.shape
    # Bundles keep their numbers as they change hands. `cost[i, b]` is bundle b as i feels it.
    cost = np.zeros((people, people), dtype=ordered.dtype)
    holder = list(range(people))
    joined = []
    for chore in range(chores):
        bundle = _bundle_of_a_sink(cost, holder, chore % people)
        cost[:, bundle] += ordered[:, chore]
        joined.append(bundle)
    return [holder[bundle] for bundle in joined]


def _bundle_of_a_sink(cost: Scaled, holder: list[int], bundle: int) -> int:
    """Follow each holder to the bundle that she finds cheapest, until one envies nobody.

    If the path closes a cycle, everyone on it takes the bundle that she points to.
    """
    place: dict[int, int] = {}
    while bundle not in place:
        place[bundle] = len(place)
        felt = cost[holder[bundle]]
        cheapest = int(felt.argmin())
        if felt[bundle] == felt[cheapest]:
            return bundle
        bundle = cheapest
    cycle = list(place)[place[bundle] :]
    for wanted, person in zip(cycle[1:] + cycle[:1], [holder[b] for b in cycle], strict=True):
        holder[wanted] = person
    return bundle
