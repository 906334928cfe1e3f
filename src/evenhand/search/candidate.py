"""An allocation that the search has met, measured in exact arithmetic."""

from typing import NamedTuple

import numpy as np

from evenhand.instance.rows import WORD_LIMIT
from evenhand.kernels.envy_level import ANY_ENVY, IN_DOUBT, envy_level
from evenhand.search.rounded import Owners, Rounded


class Candidate(NamedTuple):
    """`own` has each person's true scaled value, and `envy` the highest level that is proven.

    Under constraints bounded work may leave a higher level `unrefuted`. There, `is_sound` says
    whether it keeps to them without waste, and is None if that was left open.
    """

    owners: Owners
    own: list[int]
    envy: int
    unrefuted: int = ANY_ENVY
    is_sound: bool | None = True

    @classmethod
    def of(cls, table: Rounded, owners: Owners) -> "Candidate":
        """The rounded values are quicker, and decide unless a comparison is within their error."""
        claims, level = list(table.problem.claims), IN_DOUBT
        if not any(table.shifts):
            if (max(table.totals) + 1) * max(claims) < WORD_LIMIT:
                level, own = envy_level(table.whole, owners, claims, 0)
        elif (max(table.totals) + table.items) * max(claims) < WORD_LIMIT:
            level, _ = envy_level(table.whole, owners, claims, (table.items + 1) * max(claims))
            held = table.goods.scaled[owners, table.order]
            sums = np.zeros(table.people, dtype=held.dtype)
            np.add.at(sums, owners, held)
            own = sums.tolist()
        if level == IN_DOUBT:
            level, own = envy_level(table.exact, owners, claims, 0)
        return cls(owners, own, level)

    @property
    def served(self) -> int:
        """How many people have something of value."""
        return len(self.own) - self.own.count(0)
