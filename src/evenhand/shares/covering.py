"""The questions behind a share: can every part reach a target, or stay within a capacity?"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from evenhand.budget import Budget
from evenhand.instance import Scaled

# Full parts as lists of kinds, False for a proof that there are none, None for "not decided".
# One part may be missing, if what is left fills it.
Answer = list[list[int]] | Literal[False] | None

# How much slower a kernel runs on Python's integers than on machine words.
_COST_OF_LONG_NUMBERS = 15


@dataclass(frozen=True)
class Covering:
    """`stock[k]` items of size `sizes[k]`, dearest first and all below the target."""

    sizes: Scaled
    stock: NDArray[np.int64]
    parts: int
    target: int

    @property
    def spare(self) -> int:
        """How much may be wasted."""
        return int((self.sizes * self.stock).sum()) - self.parts * self.target

    def without(self, filled: list[list[int]]) -> Covering:
        """What is left to do once these parts are filled. Kinds keep their numbers."""
        kinds = np.array([kind for part in filled for kind in part], dtype=np.intp)
        used = np.bincount(kinds, minlength=len(self.stock))
        return Covering(self.sizes, self.stock - used, self.parts - len(filled), self.target)


@dataclass(frozen=True)
class Packing:
    """`stock[k]` chores of size `sizes[k]`, dearest first and none above the capacity."""

    sizes: Scaled
    stock: NDArray[np.int64]
    parts: int
    capacity: int

    @property
    def spare(self) -> int:
        """How much room may stay unused."""
        return self.parts * self.capacity - int((self.sizes * self.stock).sum())

    def with_sand(self) -> Covering:
        """The same question: a last kind of size 1 fills the spare room, and none may be wasted."""
        sizes, stock = np.append(self.sizes, 1), np.append(self.stock, self.spare)
        return Covering(sizes, stock, self.parts, self.capacity)


def spender(values: Scaled, budget: Budget) -> Callable[[int], bool]:
    """What a kernel that runs on `values` calls to pay for its work."""
    if values.dtype == object:
        return lambda work: budget.spend(work * _COST_OF_LONG_NUMBERS)
    return budget.spend
