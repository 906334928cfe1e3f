"""How little envy an allocation has, for the search. The audit has its own count."""

from __future__ import annotations

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)

# Each level implies those before it.
ANY_ENVY, WEAK_EF1, EF1, EFX_POSITIVE, EFX, NO_ENVY = range(6)
IN_DOUBT = -1
# The same in machine words, for the loop below.
_EF1 = cython.declare(cython.int, EF1)
_EFX_POSITIVE = cython.declare(cython.int, EFX_POSITIVE)
_EFX = cython.declare(cython.int, EFX)
_NO_ENVY = cython.declare(cython.int, NO_ENVY)


def envy_level(
    values: Amount[:, ::1], owners: cython.int[::1], claims: list[int], error: int
) -> tuple[int, list[int]]:
    """The highest level that holds, and each person's value. Rows are people and columns items.

    The level is `IN_DOUBT` if it hangs on a comparison that is closer than `error`.
    """
    people: cython.Py_ssize_t = values.shape[0]
    dtype = np.asarray(values).dtype
    # Of each bundle, as the viewer sees it. An empty one's `cheapest` is -1.
    worth: Amount[::1] = np.empty(people, dtype)
    cheapest: Amount[::1] = np.empty(people, dtype)
    cheapest_valued: Amount[::1] = np.empty(people, dtype)
    dearest: Amount[::1] = np.empty(people, dtype)
    weights: Amount[::1] = np.array(claims, dtype)
    viewer: cython.Py_ssize_t
    holder: cython.Py_ssize_t
    item: cython.Py_ssize_t
    level: cython.int = _NO_ENVY
    doubt: Amount = error
    value: Amount
    excess: Amount
    own = []
    for viewer in range(people):
        for holder in range(people):
            worth[holder] = cheapest_valued[holder] = dearest[holder] = 0
            cheapest[holder] = -1
        for item in range(values.shape[1]):
            value, holder = values[viewer, item], owners[item]
            worth[holder] = worth[holder] + value
            if cheapest[holder] < 0 or value < cheapest[holder]:
                cheapest[holder] = value
            if value and (value < cheapest_valued[holder] or not cheapest_valued[holder]):
                cheapest_valued[holder] = value
            if value > dearest[holder]:
                dearest[holder] = value
        own.append(int(worth[viewer]))
        for holder in range(people):
            while level > 0 and holder != viewer and worth[holder]:
                excess = weights[viewer] * worth[holder] - weights[holder] * worth[viewer]
                if level == _EFX:
                    excess -= weights[viewer] * cheapest[holder]
                elif level == _EFX_POSITIVE:
                    excess -= weights[viewer] * cheapest_valued[holder]
                elif level == _EF1:
                    excess -= weights[viewer] * dearest[holder]
                elif level != _NO_ENVY:
                    excess -= max(weights[viewer], weights[holder]) * dearest[holder]
                if -doubt < excess < doubt:
                    level = IN_DOUBT
                elif excess > 0:
                    level -= 1
                else:
                    break
    return int(level), own
