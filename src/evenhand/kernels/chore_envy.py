"""How little envy a division of chores has, for the search. The audit has its own count."""

from __future__ import annotations

import cython
import numpy as np

from evenhand.kernels.envy_level import ANY_ENVY, EFX_POSITIVE, NO_ENVY, WEAK_EF1

Amount = cython.fused_type(cython.longlong, object)


def envy_of_chores(
    costs: Amount[:, ::1], owners: cython.int[::1], claims: Amount[::1]
) -> tuple[int, list[int], list[int]]:
    """The highest level that holds, and what each person's chores and her dearest one cost her.

    Rows are people and columns chores. Only the four levels that the ladder knows are told apart.
    """
    people: cython.Py_ssize_t = costs.shape[0]
    felt: Amount[::1] = np.empty(people, dtype=np.asarray(costs).dtype)
    viewer: cython.Py_ssize_t
    holder: cython.Py_ssize_t
    chore: cython.Py_ssize_t
    cost: Amount
    cheapest: Amount
    dearest: Amount
    excess: Amount
    no_envy: cython.bint = True
    efx: cython.bint = True
    weak_ef1: cython.bint = True
    own, dearest_borne = [], []
    for viewer in range(people):
        cheapest = dearest = 0
        for holder in range(people):
            felt[holder] = 0
        for chore in range(costs.shape[1]):
            cost, holder = costs[viewer, chore], owners[chore]
            felt[holder] = felt[holder] + cost
            if holder == viewer and cost:
                cheapest = cost if cost < cheapest or not cheapest else cheapest
                dearest = cost if cost > dearest else dearest
        own.append(int(felt[viewer]))
        dearest_borne.append(int(dearest))
        for holder in range(people):
            excess = claims[holder] * felt[viewer] - claims[viewer] * felt[holder]
            if excess > 0:
                no_envy = False
                efx = efx and excess <= claims[holder] * cheapest
                weak_ef1 = weak_ef1 and excess <= max(claims[holder], claims[viewer]) * dearest
    level = NO_ENVY if no_envy else EFX_POSITIVE if efx else WEAK_EF1 if weak_ef1 else ANY_ENVY
    return level, own, dearest_borne
