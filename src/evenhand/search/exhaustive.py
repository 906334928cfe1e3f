"""Exhaustive search: floating-point bounds prune, and exact arithmetic judges what is left."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from evenhand.budget import Budget
from evenhand.kernels.branch import Brancher
from evenhand.kernels.envy_level import NO_ENVY
from evenhand.kernels.logarithm import ln
from evenhand.search.candidate import Candidate
from evenhand.search.requirement import Requirement
from evenhand.search.rounded import Doubles, Owners, Rounded
from evenhand.search.welfare import grain

# With no more than this many yes-or-no choices left, trying all is quicker than relaxing.
_FEW_CHOICES = 16
# The needs that follow from no envy are tight, which cuts the trying short.
_FEW_CHOICES_WITHOUT_ENVY = 24

# Shown a candidate, it returns the best so far, or None to pause the search.
Ranking = Callable[[Candidate], Candidate | None]


class ByPerson(NamedTuple):
    """Someone who is served adds `claim * ln(value) + offset` to the welfare.

    Her rounding error is the most that rounding her values up can have added to a bundle.
    """

    claims: Doubles
    needs: Doubles
    offsets: Doubles
    rounding_errors: Doubles
    typical: Doubles


class Exhaustive:
    """One search through all that meet a requirement. It can be paused, and go on later.

    If it is `maximising`, it also skips whatever has no more welfare than the best, among
    allocations that serve just as many people as the requirement asks for.
    """

    def __init__(
        self, table: Rounded, requirement: Requirement, best: Candidate, maximising: bool
    ) -> None:
        self._table, self._maximising = table, maximising
        needs, served = table.rounded(requirement.needs), requirement.served
        if served == table.interested:
            needs = [
                max(need, min(total, 1)) for need, total in zip(needs, table.totals, strict=True)
            ]
        # Where it is known who is served, their units are the same factor in every product.
        self._choice = served > len(needs) - needs.count(0) or served == table.items
        self._offsets = self._true_offsets() if self._choice and maximising else [0.0] * len(needs)
        whole = sum(table.claims)
        typical = [
            max(own if maximising and own else total * claim / whole, need, 1)
            for own, total, claim, need in zip(
                table.rounded(best.own), table.totals, table.claims, needs, strict=True
            )
        ]
        self._typical = typical
        by_person = [table.claims, needs, self._offsets, rounding_errors(table), typical]
        only_for_no_envy = requirement.envy == NO_ENVY and not maximising
        self._brancher = Brancher(
            table.values,
            ByPerson(*np.array(by_person, dtype=np.float64)),
            (requirement.envy, served if self._choice else 0, table.may_waste, maximising),
            table.kinds,
            margin(table),
            _FEW_CHOICES_WITHOUT_ENVY if only_for_no_envy else _FEW_CHOICES,
        )

    def run(self, best: Candidate, rank: Ranking, budget: Budget) -> bool:
        """Show `rank` all that may meet the requirement, and say whether that is at an end."""
        cutoff = self._cutoff(best)

        def offer(owners: Owners) -> float | None:
            nonlocal best, cutoff
            if (now := rank(Candidate.of(self._table, owners))) is None:
                return None
            if now is not best:
                best, cutoff = now, self._cutoff(now)
            return cutoff

        return self._brancher.run(cutoff, offer, budget.spend)

    def suits(self, best: Candidate) -> bool:
        """Whether to go on with it: its bounds are tightest near the best that it began with."""
        pairs = zip(self._table.rounded(best.own), self._typical, strict=True)
        return not self._maximising or all(
            abs(own - then) <= then / 10 for own, then in pairs if own
        )

    def _true_offsets(self) -> list[float]:
        """Units count where different people may be served. All are lowered alike, until serving
        someone is a loss, so that the relaxation serves no more than it must."""
        table = self._table
        offsets = [claim * unit for claim, unit in zip(table.claims, table.log_units, strict=True)]
        tops = zip(table.claims, table.totals, offsets, strict=True)
        highest = max(claim * ln(max(total, 1)) + offset for claim, total, offset in tops)
        # Twice the largest, so that the margin on each offset also covers its own rounding.
        drop = abs(highest) + 2 * max(map(abs, offsets)) + 1
        return [offset - drop for offset in offsets]

    def _cutoff(self, best: Candidate) -> float:
        """The log welfare that anything better than `best` reaches."""
        if not self._maximising:
            return 0.0
        table = self._table
        people = zip(best.own, table.shifts, table.claims, self._offsets, strict=True)
        # A value that is tiny beside its row's total has left the range of doubles once shifted.
        terms = [
            claim * (ln(own >> cut) + (cut - shift) * ln(2)) + offset
            for own, shift, claim, offset in people
            if own
            for cut in [max(0, own.bit_length() - 60)]
        ]
        return math.fsum(terms) + grain(table, best.own, self._choice)


def margin(table: Rounded) -> float:
    """Several times the relative error of the longest sum that the kernel makes."""
    return (table.items + table.people * (table.people + 4) + 40) * 2.0**-51


def rounding_errors(table: Rounded) -> list[int]:
    """Each value was rounded up by less than 1, so a bundle by less than the number of items."""
    return [table.items if shift else 0 for shift in table.shifts]
