"""Very small instances, of which researchers have millions, take less time to enumerate than a
climb takes to set up."""

from collections.abc import Sequence

import numpy as np

from evenhand.budget import Budget
from evenhand.instance import Instance, Problem
from evenhand.kernels.envy_level import NO_ENVY, envy_level
from evenhand.kernels.few_allocations import Enumeration
from evenhand.search.outcome import Outcome, Reach
from evenhand.search.welfare import has_more_welfare
from evenhand.shares import ShareBounds, tighten_all

_MOST_ITEMS = 14
_MOST_ALLOCATIONS = 20_000
# With these, no product leaves the range of doubles, and rounding moves none by 1e-9 of itself.
_MOST_PEOPLE, _MOST_BITS_IN_A_UNIT, _LEAST_ROUNDED_VALUE = 8, 70, 2**35
_WORK_FOR_SHARES = 1_000_000
_WORK_OF_A_TIE = 3_000
_AUDITED_AS = {"efx": "efx_positive", "full_shares": "mms", "envy_free": "envy_free"}


def best_by_enumeration(
    problem: Problem, shares: Sequence[ShareBounds], budget: Budget
) -> Outcome | None:
    """The proven top of the ladder for equal claims; None if it is not that easy.

    It nearly always has EFX and full shares, so only such allocations are ranked. Rounded values
    let too many through, so with those the winner is checked again in the true ones.
    """
    goods, (people, items) = problem.goods, problem.goods.shape
    few = people <= _MOST_PEOPLE and 0 < items <= _MOST_ITEMS and people**items <= _MOST_ALLOCATIONS
    if not (few and problem.equal_claims) or budget.exhausted or not (units := _units(goods)):
        return None
    if any(share.lower < share.upper for share in shares):
        tighten_all(shares, budget.portion(_WORK_FOR_SHARES))
        if any(share.lower < share.upper for share in shares):
            return None

    def exceeds(owners: list[int], others: list[int]) -> bool:
        budget.spend(_WORK_OF_A_TIE)
        return has_more_welfare(problem, _values(goods, owners), _values(goods, others))

    coarse = goods.coarse
    needs = [-(-share.lower >> shift) for share, shift in zip(shares, coarse.shifts, strict=True)]
    found = Enumeration(coarse.values.tolist(), needs, units, 0 if coarse.exact else items, exceeds)
    budget.spend(people * found.steps)
    if not found.level or not (coarse.exact or _is_truly(found.level, found.best, goods, shares)):
        return None
    bundles = [[g for g, owner in enumerate(found.best) if owner == i] for i in range(people)]
    ladder: dict[str, Reach] = {
        "efx": "reached",
        "full_shares": "reached",
        "envy_free": "reached" if found.level == NO_ENVY else "impossible",
        "nash_welfare": "reached",
    }
    return Outcome(bundles, True, ladder, audited_as=_AUDITED_AS)


def _units(goods: Instance) -> list[float]:
    """What a step of each person's rounded values is worth; or none, if doubles will not do."""
    units = []
    for person, (unit, shift) in enumerate(zip(goods.units, goods.coarse.shifts, strict=True)):
        top, bottom = unit.as_integer_ratio()
        if abs(top.bit_length() + shift - bottom.bit_length()) > _MOST_BITS_IN_A_UNIT or (
            shift and min(filter(None, goods.coarse.values[person].tolist())) < _LEAST_ROUNDED_VALUE
        ):
            return []
        units.append((top << shift) / bottom)
    return units


def _values(goods: Instance, owners: list[int]) -> list[int]:
    own = [0] * len(goods.people)
    for item, owner in enumerate(owners):
        own[owner] += goods.scaled.item(owner, item)
    return own


def _is_truly(
    level: int, owners: list[int], goods: Instance, shares: Sequence[ShareBounds]
) -> bool:
    holders = np.array([max(owner, 0) for owner in owners], dtype=np.intc)
    true, own = envy_level(goods.scaled.copy(), holders, [1] * len(shares), 0)
    enough = all(value >= share.lower for value, share in zip(own, shares, strict=True))
    return enough and true >= level
