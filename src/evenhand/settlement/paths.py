"""Constraints of the form `fortune[i] >= fortune[j] + weight`, solved by longest paths."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from evenhand.kernels.envy_paths import lengthen
from evenhand.settlement.estate import Whole

Edge = tuple[int, int]
NOBODY = -1


class Paths(NamedTuple):
    """The least solution, with whose fortune holds each one up; or a cycle that allows none."""

    lengths: Whole
    parents: list[int]
    cycle: list[Edge]
    steps: int

    def edges_from(self, person: int) -> list[Edge]:
        edges = []
        while (parent := self.parents[person]) != NOBODY:
            edges.append((person, parent))
            person = parent
        return edges


def longest_paths(start: Whole, weights_to: Callable[[int], Whole]) -> Paths:
    """The least solution at or above `start`. `weights_to(j)[i]` is the weight for i and j."""
    lengths = start.copy()
    parents, person, steps = lengthen(lengths, weights_to)
    cycle: list[Edge] = []
    while person != NOBODY and not (cycle and person == cycle[0][0]):
        cycle.append((person, parents[person]))
        person = parents[person]
    return Paths(lengths, parents, cycle, steps)


def weighted(claims: Sequence[int], fortunes: Whole) -> int:
    return sum(claim * each for claim, each in zip(claims, fortunes.tolist(), strict=True))


def fill(
    claims: Sequence[int], goal: int, least: Whole, leads: Whole, most: Whole | None = None
) -> list[Fraction]:
    """`leads` plus a level, kept between `least` and `most`, with the weighted sum `goal`.

    The greater or the lesser of two solutions is a solution, so this is one if all three are.
    """
    lows, lead = least.tolist(), leads.tolist()
    highs = [] if most is None else most.tolist()
    # At each of these levels someone starts or stops rising.
    turns = [(low - lead[i], claims[i]) for i, low in enumerate(lows)]
    turns += [(high - lead[i], -claims[i]) for i, high in enumerate(highs)]
    turns.sort()
    level, rising, lacking = turns[0][0], 0, goal - weighted(claims, least)
    for turn, claim in turns:
        if rising * (turn - level) >= lacking and turn > level:
            break
        level, rising, lacking = turn, rising + claim, lacking - rising * (turn - level)
    rising = rising if lacking else 1
    top = level * rising + lacking
    filled = [max(low * rising, each * rising + top) for low, each in zip(lows, lead, strict=True)]
    for i, high in enumerate(highs):
        filled[i] = min(filled[i], high * rising)
    return [Fraction(each, rising) for each in filled]
