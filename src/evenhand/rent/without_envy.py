"""Rents without envy at which the least gain is highest, and then the next.

After Gal, Mash, Procaccia and Zick, Which Is the Fairest (Rent Division) of Them All? (JACM 2017).
A tenant's *gain* is her value of her room less its rent.
"""

from bisect import bisect_right
from fractions import Fraction

import numpy as np

from evenhand.instance import Scaled
from evenhand.rent.assignment import Rooms, highest_least, highest_total, longest_envy_paths
from evenhand.rent.home import Home, level_for


class EnvyFreeRents:
    """The rooms, and the least and the most that each tenant can gain without envy.

    Every assignment of the highest total allows the same rents. `least` is forced by the budgets,
    and `most` by asking that no rent be negative.
    """

    def __init__(self, home: Home) -> None:
        values, people = home.values, np.arange(len(home.budgets))
        self.rooms = highest_total(values)
        self.paths = longest_envy_paths(values, self.rooms)
        if home.has_budgets:
            self.rooms = _with_most_room_in_the_budgets(home, self.rooms, self.paths)
            self.paths = longest_envy_paths(values, self.rooms)
        self.own: Scaled = values[people, self.rooms]
        self.surplus = int(self.own.sum()) - home.rent
        self.least: Scaled = (self.paths + (self.own - home.budgets)).max(axis=1)
        self.most: Scaled = (self.own[:, None] - self.paths).min(axis=0)

    @property
    def shortfall(self) -> Fraction:
        """By how much every budget would have to rise to allow no envy; 0 if they do."""
        return Fraction(max(0, int(self.least.sum()) - self.surplus), len(self.rooms))

    @property
    def can_be_without_negative_rent(self) -> bool:
        return bool((self.least <= self.most).all()) and int(self.most.sum()) >= self.surplus

    def rents(self) -> list[Fraction]:
        """Where there is no shortfall. Raise all gains to one level, but for those at a cap."""
        at_cap = np.zeros(len(self.rooms), dtype=np.bool_)
        if self.can_be_without_negative_rent:
            caps = np.unique(self.most)
            passed = bisect_right(caps[:-1].tolist(), self.surplus, key=self._sum_at)
            at_cap = self.most < caps[passed]
        least = self.least
        if at_cap.any():
            least = np.maximum(least, (self.paths + self.most)[:, at_cap].max(axis=1))
        lows, leads = least.tolist(), self.paths[:, ~at_cap].max(axis=1).tolist()
        level = level_for(self.surplus, lows, leads)
        gains = (max(Fraction(low), level + lead) for low, lead in zip(lows, leads, strict=True))
        return [own - gain for own, gain in zip(self.own.tolist(), gains, strict=True)]

    def _sum_at(self, level: int) -> int:
        raised = (self.paths + np.minimum(self.most, level)).max(axis=1)
        return int(np.maximum(self.least, raised).sum())


def _with_most_room_in_the_budgets(home: Home, rooms: Rooms, paths: Scaled) -> Rooms:
    """Where people can swap at no loss, rents move together, so the tightest budget decides."""
    own = home.values[np.arange(len(rooms)), rooms]
    some_rents, rooms = own - paths.max(axis=1), rooms.copy()
    tied = paths + paths.T == 0
    no_loss = home.values[:, rooms] - own == paths
    for first in np.unique(tied.argmax(axis=1)):
        if len(ring := np.flatnonzero(tied[first])) > 1:
            room_left = home.budgets[ring, None] - some_rents[ring]
            rooms[ring] = rooms[ring][highest_least(room_left, no_loss[np.ix_(ring, ring)])]
    return rooms
