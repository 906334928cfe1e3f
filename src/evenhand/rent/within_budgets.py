"""Where the budgets force envy: the highest least gain, with each rent from 0 to its budget.

Not the least envy, which would raise one tenant's rent to calm another who cannot afford her room.
"""

import math
from fractions import Fraction

import numpy as np

from evenhand.instance import Scaled
from evenhand.rent.assignment import Rooms, highest_total, whole_array
from evenhand.rent.home import Home


def highest_least_gain(home: Home) -> tuple[Rooms, list[Fraction]]:
    rooms = _rooms_of_the_highest_least_gain(home)
    rents = _levelled_rents(home, rooms)
    while (traded := _after_a_trade(home, rooms, rents)) is not None:
        rooms, rents = traded, _levelled_rents(home, traded)
    return rooms, rents


def _rooms_of_the_highest_least_gain(home: Home) -> Rooms:
    """By turns, try just above the best so far, and halfway to what is known to be too high."""
    # A least gain has a denominator of at most the number of people, so two differ by a step.
    steps = len(home.budgets) ** 2
    largest = 4 * steps**2 * (int(home.values.max()) + int(home.budgets.max()))
    values, budgets = (whole_array(a, largest) * steps for a in (home.values, home.budgets))
    rooms, too_high, halving = highest_total(home.values), int(values.max()) + 1, False
    while (next_step := math.floor(_least_gain(home, rooms) * steps) + 1) < too_high:
        gain = (next_step + too_high) // 2 if halving else next_step
        # The most that each could pay for each room, and still gain that much.
        rents = np.minimum(values - gain, budgets[:, None])
        found = _assignment_among(rents, rents >= 0)
        if found is not None and _total(rents, found) >= home.rent * steps:
            rooms = found
        else:
            too_high = gain
        halving = not halving
    return rooms


def _after_a_trade(home: Home, rooms: Rooms, rents: list[Fraction]) -> Rooms | None:
    """Rooms change hands with their rents, within the budgets, so that some gain and none lose."""
    scale = math.lcm(*(rent.denominator for rent in rents))
    largest = 4 * scale * len(rooms) ** 2 * (int(home.values.max()) + int(home.budgets.max()))
    asked = whole_array([int(rent * scale) for rent in rents], largest)
    gains = whole_array(home.values[:, rooms], largest) * scale - asked
    affordable = asked <= whole_array(home.budgets, largest)[:, None] * scale
    taken = _assignment_among(gains, affordable & (gains >= gains.diagonal()[:, None]))
    assert taken is not None
    return rooms[taken] if _total(gains, taken) > int(gains.trace()) else None


def _assignment_among(scores: Scaled, usable: Scaled) -> Rooms | None:
    """The highest total of usable pairs, if they hold an assignment."""
    forbidding = -2 * len(scores) * int(abs(scores).max()) - 1
    rooms = highest_total(np.where(usable, scores, forbidding))
    return rooms if usable[np.arange(len(rooms)), rooms].all() else None


def _total(scores: Scaled, rooms: Rooms) -> int:
    return int(scores[np.arange(len(rooms)), rooms].sum())


def _least_gain(home: Home, rooms: Rooms) -> Fraction:
    own: list[int] = home.values[np.arange(len(rooms)), rooms].tolist()
    return min(value - rent for value, rent in zip(own, _levelled_rents(home, rooms), strict=True))


def _levelled_rents(home: Home, rooms: Rooms) -> list[Fraction]:
    """Everyone gains the same, but for those who would pay less than 0 or more than a budget."""
    tenants = list(
        zip(home.values[np.arange(len(rooms)), rooms].tolist(), home.budgets.tolist(), strict=True)
    )
    # As the gain falls past each of these, someone starts or stops paying more.
    turns = [turn for own, budget in tenants for turn in ((own, 1), (own - budget, -1))]
    level, paying, unpaid = max(turns)[0], 0, home.rent
    for turn, change in sorted(turns, reverse=True):
        if paying * (level - turn) >= unpaid:
            break
        level, paying, unpaid = turn, paying + change, unpaid - paying * (level - turn)
    gain = level - Fraction(unpaid, paying or 1)
    return [min(max(own - gain, Fraction(0)), Fraction(budget)) for own, budget in tenants]
