"""Trades of rooms, with new rents that keep to the budgets."""

from fractions import Fraction

import numpy as np

from evenhand.audit.findings import Witness
from evenhand.audit.ledger import Ledger
from evenhand.audit.pareto.barter import trade_of
from evenhand.audit.verdicts import HOLDS, UNDECIDED, Verdict
from evenhand.budget import Budget
from evenhand.instance import Rent, Scaled
from evenhand.instance.rows import WORD_LIMIT
from evenhand.kernels.graphs import find_cycle

_WORK_OF_A_LONG_SUM = 30


def find_better_rooms(ledger: Ledger, rent: Rent, budget: Budget) -> Verdict:
    """For another room, each would pay as much more as it is worth more, but only up to her budget.

    A ring of moves helps if those payments come to more than 0, or to 0 while the values rise.
    """
    unit, people = ledger.units[0], ledger.problem.goods.people
    rooms = [room for (room,) in ledger.bundles]
    values = ledger.worth.take(rooms, axis=1).astype(object)
    rises = values - values.diagonal()[:, None]
    dearest = int(values.max())
    to_spare = [
        dearest if most is None else min(dearest, int((most + amount) / unit))
        for most, amount in zip(rent.budgets, ledger.money, strict=True)
    ]
    offers = np.minimum(rises, np.array(to_spare, dtype=object)[:, None])
    # No rises round a ring can outweigh one step of the offers.
    ring = _rising_ring(offers * (len(rooms) * dearest + 1) + rises, budget)
    if not ring:
        return UNDECIDED if ring is None else HOLDS
    refund = Fraction(sum(offers[i, j] for i, j in ring.items()), len(ring))
    changes = {i: refund - offers[i, j] for i, j in sorted(ring.items())}
    gainer = next(i for i, change in changes.items() if rises[i, ring[i]] + change > 0)
    witness = Witness(
        people[gainer],
        trade=trade_of({rooms[j]: i for i, j in ring.items()}, ledger),
        payments=tuple((people[i], change * unit) for i, change in changes.items() if change),
    )
    return Verdict(False, witness)


def _rising_ring(steps: Scaled, budget: Budget) -> dict[int, int] | None:
    """A cycle whose steps come to more than 0, as each node's next; or none; or None if undecided.

    This is Bellman and Ford's method for longest paths. A cycle among its pointers always rises.
    """
    size, work = len(steps), steps.size * _WORK_OF_A_LONG_SUM
    if int(abs(steps).max()) * (size + 2) < WORD_LIMIT:
        steps, work = steps.astype(np.int64), steps.size
    longest, nexts = np.zeros(size, dtype=steps.dtype), np.full(size, -1, dtype=np.intp)
    while True:
        onward = steps + longest
        longer = (farthest := onward.max(axis=1)) > longest
        if not longer.any():
            return {}
        nexts[longer], longest = onward.argmax(axis=1)[longer], np.maximum(longest, farthest)
        points_to = (nexts[:, None] == np.arange(size)).view(np.uint8)
        if ring := find_cycle(points_to, list(range(size))):
            return {node: int(nexts[node]) for node in ring}
        if not budget.spend(work):
            return None
