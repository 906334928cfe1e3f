"""The floor under constraints: picking in turns.

Nobody could then gain by a leftover, even if she gave items up for it. It was there at each of her
turns, so it does not fit beside those of her items that are worth as much or more. With equal
claims and only counts and bars, the result is also EF1 among the parts that each may hold (Dror,
Feldman and Segal-Halevi, arXiv:2010.07280).
"""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from evenhand.algorithms.allocation import Bundles, Trace, record
from evenhand.instance import Problem


def constrained_picking(
    problem: Problem, *, costs: Sequence[int] = (), trace: Trace = None
) -> Bundles:
    """Whoever has the least (picks + 1) / claim takes her best item that still fits.

    Nobody takes what she values at 0. Ties go to the earlier person, and the earlier item. With
    `costs`, an item counts as that many picks, and the best is the one of most value for its cost.
    That promises nothing, but suits a tight account.
    """
    assert problem.constraints
    goods, claims, constraints = problem.goods, problem.claims, problem.constraints
    rows, rows_of, free = constraints.rows, constraints.rows_of, list(constraints.seats)
    on_every_item = [k for k, row in enumerate(rows) if len(row.items) == len(free)]
    divisors = np.array(costs, np.float64)

    def picks(person: int) -> Iterator[int]:
        """What is gone or does not fit never will, so she looks at each item once."""
        merits = goods.coarse.values[person] / divisors if costs else goods.scaled[person]
        wanted, used = problem.takers[person].nonzero()[0], Counter[int]()
        for item in map(int, wanted[(-merits[wanted]).argsort(kind="stable")]):
            if free[item] and all(
                used[row] + weight <= rows[row].limits[person] for row, weight in rows_of[item]
            ):
                free[item] -= 1
                used.update(dict(rows_of[item]))
                yield item
                if any(used[row] == rows[row].limits[person] for row in on_every_item):
                    return

    def turn(person: int, count: int) -> tuple[float, Fraction | int, int, int]:
        # Rounding keeps the order, so the slow exact number is compared only in a tie.
        claim = claims[person]
        return count / claim, count if claim == 1 else Fraction(count, claim), person, count

    bundles: Bundles = [[] for _ in claims]
    pickers = [picks(person) for person in range(len(claims))]
    turns = sorted(turn(person, 1) for person in range(len(claims)))
    while turns:
        *_, person, count = heapq.heappop(turns)
        if (item := next(pickers[person], None)) is not None:
            bundles[person].append(item)
            record(trace, "pick", [person], [[item]])
            heapq.heappush(turns, turn(person, count + (costs[item] if costs else 1)))
    return bundles
