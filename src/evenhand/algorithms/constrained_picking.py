"""The floor under constraints: picking in turns.

Nobody could then gain by a leftover, even if she gave items up for it. It was there at each of her
turns, so it does not fit beside those of her items that are worth as much or more. With equal
claims and only counts and bars, the result is also EF1 among the parts that each may hold (Dror,
Feldman and Segal-Halevi, arXiv:2010.07280).
"""

import heapq
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from evenhand.algorithms.allocation import Bundles, Trace, record
from evenhand.instance import Problem


def constrained_picking(problem: Problem, *, trace: Trace = None) -> Bundles:
    """Whoever has the least (picks + 1) / claim takes her best item that still fits.

    Nobody takes what she values at 0. Ties go to the earlier person, and the earlier item.
    """
    assert problem.constraints
    claims, rows, rows_of = problem.claims, problem.constraints.rows, problem.constraints.rows_of
    free = list(problem.constraints.seats)

    def picks(person: int) -> Iterator[int]:
        """What is gone or does not fit never will, so she looks at each item once."""
        values, used = problem.goods.scaled[person], Counter[int]()
        wanted = problem.takers[person].nonzero()[0]
        for item in wanted[(-values[wanted]).argsort(kind="stable")].tolist():
            if free[item] and all(
                used[row] + weight <= rows[row].limits[person] for row, weight in rows_of[item]
            ):
                free[item] -= 1
                used.update(dict(rows_of[item]))
                yield item

    def next_turn(person: int) -> tuple[float, Fraction | int, int]:
        # Rounding keeps the order, so the slow exact number is compared only in a tie.
        count, claim = len(bundles[person]) + 1, claims[person]
        return count / claim, count if claim == 1 else Fraction(count, claim), person

    bundles: Bundles = [[] for _ in claims]
    pickers = [picks(person) for person in range(len(claims))]
    turns = sorted(map(next_turn, range(len(claims))))
    while turns:
        person = heapq.heappop(turns)[-1]
        if (item := next(pickers[person], None)) is not None:
            bundles[person].append(item)
            record(trace, "pick", [person], [[item]])
            heapq.heappush(turns, next_turn(person))
    return bundles
