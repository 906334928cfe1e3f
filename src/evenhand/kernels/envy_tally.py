"""The audit's passes over all the values. They are exact, for numbers of any size.

Rows are people and columns items. An owner below 0 is nobody.
"""

from __future__ import annotations

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)

KINDS = ("envy_free", "efx", "efx_positive", "ef1", "weak_ef1", "efm")
ENVY_FREE = cython.declare(cython.Py_ssize_t, 0)
EFX = cython.declare(cython.Py_ssize_t, 1)
EFX_POSITIVE = cython.declare(cython.Py_ssize_t, 2)
EF1 = cython.declare(cython.Py_ssize_t, 3)
WEAK_EF1 = cython.declare(cython.Py_ssize_t, 4)
EFM = cython.declare(cython.Py_ssize_t, 5)

# A kind, a viewer, the holder whom she envies most by that kind, the item taken out or -1, and the
# two sides of the comparison, each times a claim. It fails because the first is the smaller.
Failure = tuple[int, int, int, int, int, int]


def tally_envy(
    values: Amount[:, ::1],
    owners: cython.int[::1],
    claims: Amount[::1],
    besides: list[int],
    paid: list[bool],
) -> tuple[list[int], list[bool], list[Failure]]:
    """Each person's dearest item that she lacks; who is envied; and the failures.

    `besides` is what each has besides items, and `paid` whether she receives money. The sides of a
    failure are hers times his claim, and the rest of his times hers.
    """
    people: cython.Py_ssize_t = values.shape[0]
    kinds: cython.Py_ssize_t = len(KINDS)
    has: Amount[::1] = np.empty(people, dtype=np.asarray(values).dtype)
    # By kind and holder, the item that is taken out of his bundle, or -1.
    taken_out: cython.int[:, ::1] = np.empty((kinds, people), dtype=np.intc)
    viewer: cython.Py_ssize_t
    holder: cython.Py_ssize_t
    worst: cython.Py_ssize_t
    item: cython.Py_ssize_t
    kind: cython.Py_ssize_t
    envious: cython.bint
    value: Amount
    lacked: Amount
    rest: Amount
    worst_rest: Amount
    dearest_lacked, envied, failures = [], [False] * people, []
    for viewer in range(people):
        lacked = 0
        for holder in range(people):
            has[holder] = besides[holder]
        for item in range(values.shape[1]):
            value, holder = values[viewer, item], owners[item]
            if holder != viewer and value > lacked:
                lacked = value
            if holder >= 0:
                has[holder] = has[holder] + value
        dearest_lacked.append(int(lacked))
        envious = False
        for holder in range(people):
            if claims[viewer] * has[holder] > claims[holder] * has[viewer]:
                envied[holder] = envious = True
        if not envious:
            continue
        _choose_items(values, viewer, owners, taken_out)
        for holder in range(people):
            taken_out[WEAK_EF1, holder] = taken_out[EF1, holder]
            taken_out[EFM, holder] = -1 if paid[holder] else taken_out[EF1, holder]
        for kind in range(kinds):
            worst, worst_rest = viewer, claims[viewer] * has[viewer]
            for holder in range(people):
                rest, item = claims[viewer] * has[holder], taken_out[kind, holder]
                if item >= 0 and kind == WEAK_EF1 and claims[holder] > claims[viewer]:
                    rest -= claims[holder] * values[viewer, item]
                elif item >= 0:
                    rest -= claims[viewer] * values[viewer, item]
                if rest * claims[worst] > worst_rest * claims[holder]:
                    worst, worst_rest = holder, rest
            if worst != viewer:
                item, value = taken_out[kind, worst], claims[worst] * has[viewer]
                failures.append((kind, viewer, worst, int(item), int(value), int(worst_rest)))
    return dearest_lacked, envied, failures


@cython.cfunc
def _choose_items(
    values: Amount[:, ::1],
    viewer: cython.Py_ssize_t,
    owners: cython.int[::1],
    taken_out: cython.int[:, ::1],
) -> cython.void:
    """In each bundle, her cheapest item, her cheapest above 0, and her dearest."""
    item: cython.Py_ssize_t
    holder: cython.Py_ssize_t
    so_far: cython.Py_ssize_t
    value: Amount
    taken_out[:, :] = -1
    for item in range(values.shape[1]):
        value, holder = values[viewer, item], owners[item]
        if holder < 0:
            continue
        so_far = taken_out[EFX, holder]
        if so_far < 0 or value < values[viewer, so_far]:
            taken_out[EFX, holder] = item
        so_far = taken_out[EFX_POSITIVE, holder]
        if value and (so_far < 0 or value < values[viewer, so_far]):
            taken_out[EFX_POSITIVE, holder] = item
        so_far = taken_out[EF1, holder]
        if so_far < 0 or value > values[viewer, so_far]:
            taken_out[EF1, holder] = item


def tally_chores(
    costs: Amount[:, ::1], owners: cython.int[::1], claims: Amount[::1]
) -> tuple[list[int], list[bool], list[Failure]]:
    """The cost of each person's dearest chore; who is envied; and the failures.

    A chore is taken out of her own bundle. The sides of a failure are his times her claim, and the
    rest of hers times his.
    """
    people: cython.Py_ssize_t = costs.shape[0]
    bears: Amount[::1] = np.empty(people, dtype=np.asarray(costs).dtype)
    taken_out: cython.int[:, ::1] = np.empty((len(KINDS), people), dtype=np.intc)
    viewer: cython.Py_ssize_t
    holder: cython.Py_ssize_t
    worst: cython.Py_ssize_t
    item: cython.Py_ssize_t
    kind: cython.Py_ssize_t
    cost: Amount
    over: Amount
    worst_over: Amount
    dearest_borne, envied, failures = [], [False] * people, []
    for viewer in range(people):
        for holder in range(people):
            bears[holder] = 0
        for item in range(costs.shape[1]):
            if owners[item] >= 0:
                bears[owners[item]] = bears[owners[item]] + costs[viewer, item]
        _choose_items(costs, viewer, owners, taken_out)
        item = taken_out[WEAK_EF1, viewer] = taken_out[EF1, viewer]
        dearest_borne.append(0 if item < 0 else int(costs[viewer, item]))
        for kind in range(WEAK_EF1 + 1):
            item, worst, worst_over = taken_out[kind, viewer], viewer, 0
            cost = 0 if item < 0 else costs[viewer, item]
            for holder in range(people):
                over = claims[holder] * bears[viewer] - claims[viewer] * bears[holder]
                if kind == WEAK_EF1 and claims[viewer] > claims[holder]:
                    over -= claims[viewer] * cost
                else:
                    over -= claims[holder] * cost
                if kind == ENVY_FREE and over > 0:
                    envied[holder] = True
                if over * claims[worst] > worst_over * claims[holder]:
                    worst, worst_over = holder, over
            if worst != viewer:
                cost = claims[viewer] * bears[worst]
                failures.append((kind, viewer, worst, int(item), int(cost), int(cost + worst_over)))
    return dearest_borne, envied, failures


def first_outbid(values: Amount[:, ::1], owners: cython.int[::1], at_zero: cython.bint) -> int:
    """The first item that someone values more than its holder does, or -1.

    With `at_zero`, only items that their holders value at 0 count, and else items with no holder
    count too.
    """
    item: cython.Py_ssize_t
    person: cython.Py_ssize_t
    held: Amount
    for item in range(values.shape[1]):
        held = 0
        if owners[item] >= 0:
            held = values[owners[item], item]
        if at_zero and (held or owners[item] < 0):
            continue
        for person in range(values.shape[0]):
            if values[person, item] > held:
                return item
    return -1


def good_swap(
    values: Amount[:, ::1], owners: cython.int[::1], most: cython.Py_ssize_t
) -> list[int]:
    """Two of the first `most` items whose swap helps one holder and harms neither; or none."""
    first: cython.Py_ssize_t
    second: cython.Py_ssize_t
    one: cython.Py_ssize_t
    other: cython.Py_ssize_t
    most = min(most, values.shape[1])
    for first in range(most):
        one = owners[first]
        if one < 0:
            continue
        for second in range(most):
            other = owners[second]
            if (
                other >= 0
                and values[one, second] > values[one, first]
                and values[other, first] >= values[other, second]
            ):
                return [first, second]
    return []


def first_improvement(values: Amount[:, ::1], own: list[int]) -> list[int]:
    """The owners in an allocation that gives everyone `own` and someone more; or none.

    It tries them all, so it is only for a few items. Each must be valued by someone.
    """
    people: cython.Py_ssize_t = values.shape[0]
    items: cython.Py_ssize_t = values.shape[1]
    # By item: what each could still pass up.
    spare: Amount[:, ::1] = np.empty((items + 1, people), dtype=np.asarray(values).dtype)
    takers: cython.int[::1] = np.empty(items + 1, dtype=np.intc)
    person: cython.Py_ssize_t
    taker: cython.Py_ssize_t
    item: cython.Py_ssize_t
    for person in range(people):
        spare[0, person] = -own[person]
        for item in range(items):
            spare[0, person] = spare[0, person] + values[person, item]
    item, takers[0] = 0, -1
    while item >= 0:
        if item == items:
            for person in range(people):
                if spare[items, person] > 0:
                    return [int(takers[item]) for item in range(items)]
            item -= 1
            continue
        taker = takers[item] + 1
        takers[item] = taker
        if taker == people:
            item -= 1
        elif values[taker, item]:
            for person in range(people):
                spare[item + 1, person] = spare[item, person]
                if person != taker:
                    spare[item + 1, person] = spare[item, person] - values[person, item]
                    if spare[item + 1, person] < 0:
                        break
            else:
                item += 1
                takers[item] = -1
    return []
