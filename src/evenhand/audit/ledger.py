"""An allocation as the audit sees it: who has what, in whole numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from evenhand.audit.findings import Witness
from evenhand.audit.verdicts import HOLDS, NOTHING, Verdict
from evenhand.budget import Budget
from evenhand.errors import InternalError
from evenhand.instance import Instance, Kind, Name, Problem, Scaled
from evenhand.instance.rows import WORD_LIMIT

NOBODY, SOLD = -1, -2


class Ledger:
    """`Ledger(problem, ...)` gives the subclass for the problem's kind, which does the judging.

    Person `i` counts in steps of `units[i]`. `worth[i, g]` is an item's worth or cost to her,
    `own[i]` that of her items, and `everything[i]` that of all there is. `owners[g]` is the last
    of an item's holders. `money` is empty unless the problem has money.
    """

    of_kind: ClassVar[dict[Kind, type[Ledger]]] = {}

    units: Sequence[Fraction]
    worth: Scaled
    own: list[int]
    everything: Sequence[int]
    # Whether each person is proven to be envied.
    envied: list[bool]

    def __init_subclass__(cls, kind: Kind | None = None) -> None:
        if kind:
            Ledger.of_kind[kind] = cls

    def __new__(cls, problem: Problem, *_: Any, **__: Any) -> Ledger:
        return object.__new__(Ledger.of_kind[problem.kind])

    def __init__(
        self,
        problem: Problem,
        bundles: Sequence[Sequence[int]],
        sold: Sequence[int] = (),
        money: Sequence[Fraction] | None = None,
    ) -> None:
        self.problem = problem
        self.bundles = [sorted(bundle) for bundle in bundles]
        self.sold = sorted(sold)
        owners = _owners(problem, self.bundles, self.sold)
        self.owners = np.array(owners, dtype=np.intc)
        self.unallocated = [item for item, owner in enumerate(owners) if owner == NOBODY]
        self.money: list[Fraction] = []
        if problem.money or problem.accounts or problem.rent:
            self.money = list(money or [NOTHING] * len(bundles))
        self._tally()

    def _tally(self) -> None:
        """Set `units`, `worth`, `own`, `everything` and `envied`."""
        raise NotImplementedError

    @staticmethod
    def shares_for(problem: Problem) -> list[Any]:
        """Everyone's cheap bounds on her maximin share; or none, if the kind has no shares."""
        return []

    def verdicts(self, shares: Sequence[Any], budget: Budget) -> dict[str, Verdict]:
        """One for each property that has a meaning here."""
        raise NotImplementedError

    def breaches(self) -> Iterator[str]:
        """Each way in which the kind's own terms are broken, in words."""
        return iter(())

    def largest_envy(self) -> Fraction:
        """The most that anyone would need, in her own values, to end an envy."""
        raise NotImplementedError

    def leftovers_envied(self) -> bool | None:
        return False

    def buy_backs(self) -> tuple[tuple[Name, Name], ...]:
        return ()

    @cached_property
    def left_over(self) -> list[int]:
        """The unallocated items, but for those that the terms set aside."""
        aside = set(self.problem.unwanted) if self.problem.set_aside else set()
        return [item for item in self.unallocated if item not in aside]

    def _complete(self) -> Verdict:
        if not (self.unallocated and self.left_over):
            return HOLDS
        return Verdict(False, Witness(item=self.problem.goods.items[self.left_over[0]]))

    def _count_in(self, units: Sequence[Fraction], worth: Scaled, largest: int) -> None:
        """Set `units`, `worth` and `own`, wide enough for arithmetic that reaches `largest`."""
        self.units = units
        self.worth = np.array(worth, object if largest >= WORD_LIMIT else np.int64, order="C")
        value = self.worth.item
        self.own = [sum([value(i, g) for g in bundle]) for i, bundle in enumerate(self.bundles)]


def common_unit(goods: Instance, amounts: Iterable[Fraction | None]) -> Fraction:
    """A step of money in which all the values and the amounts are whole."""
    denominators = {a.denominator for a in (*amounts, *goods.units) if a is not None}
    return Fraction(1, math.lcm(*denominators))


def values_in(unit: Fraction, goods: Instance, to_spare: int = 0) -> Scaled:
    """Everyone's values in one unit, with room to add `to_spare` to the sum of any row."""
    factors = [int(own_unit / unit) for own_unit in goods.units]
    kind = object if max(*goods.totals, 1) * max(factors) + to_spare >= WORD_LIMIT else np.int64
    values: Scaled = goods.scaled.astype(kind, copy=False) * np.array(factors, kind)[:, None]
    return values


def _owners(problem: Problem, bundles: list[list[int]], sold: list[int]) -> list[int]:
    """Under constraints an item may have several holders, and too many is a breach."""
    items, shared = len(problem.positions), problem.constraints is not None
    owners = [NOBODY] * items
    for owner, bundle in (*enumerate(bundles), (SOLD, sold)):
        for item in bundle:
            if not 0 <= item < items or (
                owners[item] != NOBODY and (not shared or owner in (owners[item], SOLD))
            ):
                raise InternalError(f"item {item} does not exist or is given twice")
            owners[item] = owner
    return owners
