"""The best part of a pile of items that one person may hold, for the search. The audit has its own.

All is exact, for numbers of any size. A part that was found is a lower bound. That there is no
better one can be hard to show, so the work is bounded, and `decided` is cleared if it ran out.

`values` are by item and person, and 0 where she may not have the item. `weights` go with the
entries, and end in a 0. `limits` are by profile and row. `used` is by row, and 0 between calls.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)

# The levels of envy, as in `envy_level`.
EF1 = cython.declare(cython.int, 2)
EFX_POSITIVE = cython.declare(cython.int, 3)

NONE = cython.declare(cython.int, -1)


@cython.final
@cython.cclass
class Knapsack:
    """Which rows count each item, and room for one search.

    An item's entries run from its start to the next item's. Items of one `shape` have the same
    entries, and people of one `profile` the same limits.
    """

    entry_starts: cython.int[::1]
    entry_rows: cython.int[::1]
    shapes: cython.int[::1]
    profiles: cython.int[::1]
    allowance: cython.longlong
    work = cython.declare(cython.longlong, visibility="readonly")
    decided = cython.declare(cython.bint, visibility="readonly")

    person: cython.Py_ssize_t
    pile: cython.int[::1]
    size: cython.Py_ssize_t
    # The items in a row that the pile overfills, and which of them the search has taken.
    contested: cython.int[::1]
    taken: cython.uchar[::1]
    # By item: its entry in the fullest row; whether the best part has it; whether the pile does.
    fullest_entry: cython.int[::1]
    kept: cython.uchar[::1]
    piled: cython.uchar[::1]
    # By row: the item of the pile with the least value for its weight there, and its entry.
    thinnest: cython.int[::1]
    thinnest_entry: cython.int[::1]

    def __init__(self, entries: tuple[Any, Any], shapes: Any, profiles: Any, most: int) -> None:
        """No pile has more than `most` items."""
        self.entry_starts, self.entry_rows = entries
        self.shapes, self.profiles = shapes, profiles
        self.pile, self.contested = np.zeros((2, most), dtype=np.intc)
        self.taken = np.zeros(most, dtype=np.uint8)
        self.fullest_entry = np.zeros(len(shapes), dtype=np.intc)
        self.kept, self.piled = np.zeros((2, len(shapes)), dtype=np.uint8)
        rows = int(entries[1].max(initial=0)) + 1
        self.thinnest, self.thinnest_entry = np.full((2, rows), NONE, dtype=np.intc)
        self.allow(0)

    def allow(self, work: cython.longlong) -> None:
        """Start afresh, with this much work for the questions to come."""
        self.allowance, self.work, self.decided = work, 0, True

    @cython.cfunc
    def load(self, items: list[int]) -> cython.void:
        place: cython.Py_ssize_t
        self.size = len(items)
        for place in range(self.size):
            self.pile[place] = items[place]
        self.work += 10 + 2 * self.size

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def charge(self, item: cython.Py_ssize_t) -> cython.void:
        entries: cython.int = self.entry_starts[item + 1] - self.entry_starts[item]
        self.work += 2 + cython.cast(cython.longlong, entries)

    @cython.cfunc
    @cython.exceptval(check=False)
    def forget_pile(self) -> cython.void:
        place: cython.Py_ssize_t
        entry: cython.Py_ssize_t
        for place in range(self.size):
            item: cython.Py_ssize_t = self.pile[place]
            self.piled[item] = False
            for entry in range(self.entry_starts[item], self.entry_starts[item + 1]):
                self.thinnest[self.entry_rows[entry]] = NONE


def enviers(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    own: Amount[::1],
    bundles: list[list[int]],
    viewers: cython.int[::1],
    level: cython.int,
    most: cython.Py_ssize_t,
) -> dict[int, list[int]]:
    """Up to `most` viewers whose envy is proven to break this level, each with such a bundle."""
    found: dict[int, list[int]] = {}
    envious: cython.uchar[::1] = np.zeros(viewers.shape[0], dtype=np.uint8)
    place: cython.Py_ssize_t
    person: cython.Py_ssize_t
    mine: Amount
    for bundle in bundles:
        sack.load(bundle)
        sack.work += viewers.shape[0] * (1 + sack.size // 2)
        for place in range(viewers.shape[0]):
            sack.person = person = viewers[place]
            mine = own[person]
            if envious[place] or _need_at_most(sack, values, level) <= mine:
                continue
            if _need(sack, values, weights, limits, used, level, mine, mine + 1) > mine:
                envious[place] = True
                found[int(person)] = bundle
                if len(found) >= most:
                    return found
    return found


def better_bundle(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    person: cython.Py_ssize_t,
    bundle: list[int],
    leftovers: list[int],
) -> list[int]:
    """Her best bundle with one of the leftovers in it, or an empty list if none is better."""
    better: list[int] = []
    nothing: Amount = 0
    sack.person = person
    sack.load(bundle)
    _with_a_leftover(sack, values, weights, limits, used, leftovers, nothing, better)
    return better


def needs(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    piles: list[list[int]],
    level: cython.int,
    causes: cython.int[::1],
) -> list[int]:
    """The least that each must have once these piles are held, and the last one is left over.

    `causes` gets, for each, the pile that asks for more than her own is worth, or -1.
    """
    people: cython.Py_ssize_t = values.shape[1]
    person: cython.Py_ssize_t
    holder: cython.Py_ssize_t
    least: Amount
    more: Amount
    found = []
    for person in range(people):
        sack.person, causes[person] = person, NONE
        sack.load(piles[person])
        least = _need_at_most(sack, values, NONE)
        more = _with_a_leftover(sack, values, weights, limits, used, piles[people], least, None)
        if more > least:
            least, causes[person] = more, people
        for holder in range(people):
            if level and holder != person:
                sack.load(piles[holder])
                most: Amount = _need_at_most(sack, values, level)
                if most > least:
                    more = _need(sack, values, weights, limits, used, level, least, most)
                    if more > least:
                        least, causes[person] = more, holder
        found.append(int(least))
    return found


def good_part(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    person: cython.Py_ssize_t,
    items: list[int],
) -> list[int]:
    """The best part that the work allowed can find."""
    nothing: Amount = 0
    sack.person = person
    sack.load(items)
    total: Amount = _need_at_most(sack, values, NONE)
    _best(sack, values, weights, limits, used, NONE, nothing, total)
    return [item for item in items if sack.kept[cython.cast(cython.Py_ssize_t, item)]]


@cython.cfunc
@cython.inline
def _need_at_most(sack: Knapsack, values: Amount[:, ::1], level: cython.int) -> Amount:
    """Her value of the pile, less the item that the level takes out: her need, if it all fits."""
    place: cython.Py_ssize_t
    value: Amount
    total: Amount = 0
    out: Amount = 0
    for place in range(sack.size):
        value = values[sack.pile[place], sack.person]
        total += value
        if level == EF1:
            out = max(out, value)
        elif level == EFX_POSITIVE and value and (value < out or not out):
            out = value
    return total - out


@cython.cfunc
def _need(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    level: cython.int,
    floor: Amount,
    enough: Amount,
) -> Amount:
    """A value that she must have, lest her envy of the pile break the level; or else `floor`."""
    best: Amount
    if level != EF1:
        # A best part that leaves an item out is still there when that item is taken away.
        best = _best(sack, values, weights, limits, used, NONE, floor, enough)
        return max(floor, min(best, _need_at_most(sack, values, level)))
    place: cython.Py_ssize_t
    dearest: cython.Py_ssize_t = 0
    for place in range(sack.size):
        if values[sack.pile[place], sack.person] > values[sack.pile[dearest], sack.person]:
            dearest = place
    # Only the item that ends the envy counts, whatever was left open about the others.
    decided: cython.bint = sack.decided
    least: Amount = enough
    part: Amount = 0
    for place in range(dearest, dearest + sack.size):
        item: cython.Py_ssize_t = sack.pile[place % sack.size]
        # A part that has been found loses no more than the item's own value.
        if part - values[item, sack.person] < least:
            sack.decided = True
            best = _best(sack, values, weights, limits, used, item, floor, least)
            if best <= floor:
                sack.decided = decided and sack.decided
                return floor
            least, part = min(least, best), max(part, best)
    sack.decided = decided
    return least


@cython.cfunc
def _with_a_leftover(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    leftovers: list[int],
    found: Amount,
    bundle: list[int] | None,
) -> Amount:
    """The most that one leftover and a part of her pile are worth, if that beats pile and `found`.

    Those items are then put in `bundle`. The pile must fit.
    """
    person: cython.Py_ssize_t = sack.person
    own: Amount = _need_at_most(sack, values, NONE)
    item: cython.Py_ssize_t
    place: cython.Py_ssize_t
    value: Amount
    rest: Amount
    found = max(found, own)
    _count_pile(sack, values, weights, used, NONE, 1)
    _index_pile(sack, values, weights)
    for item in leftovers:
        value = values[item, person]
        sack.work += 3
        if own + value <= found or sack.piled[item]:
            continue
        rest = own - _least_given_up(sack, values, weights, limits, used, item)
        if rest + value <= found:
            continue
        if rest < own:
            if sack.work > sack.allowance:
                sack.decided = False
                continue
            _count_pile(sack, values, weights, used, NONE, -1)
            _count(sack, weights, used, item, 1)
            rest = _best(sack, values, weights, limits, used, NONE, found - value, rest)
            _count(sack, weights, used, item, -1)
            _count_pile(sack, values, weights, used, NONE, 1)
        if rest + value > found:
            found = rest + value
            if bundle is not None:
                bundle[:] = [int(item)]
                for place in range(sack.size):
                    if rest == own or sack.kept[sack.pile[place]]:
                        bundle.append(int(sack.pile[place]))
    _count_pile(sack, values, weights, used, NONE, -1)
    sack.forget_pile()
    return found


@cython.cfunc
def _index_pile(sack: Knapsack, values: Amount[:, ::1], weights: Amount[::1]) -> cython.void:
    place: cython.Py_ssize_t
    entry: cython.Py_ssize_t
    for place in range(sack.size):
        item: cython.Py_ssize_t = sack.pile[place]
        sack.piled[item] = True
        for entry in range(sack.entry_starts[item], sack.entry_starts[item + 1]):
            row: cython.Py_ssize_t = sack.entry_rows[entry]
            if sack.thinnest[row] == NONE or (
                values[item, sack.person] * weights[sack.thinnest_entry[row]]
                < values[sack.thinnest[row], sack.person] * weights[entry]
            ):
                sack.thinnest[row], sack.thinnest_entry[row] = item, entry


@cython.cfunc
def _least_given_up(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    item: cython.Py_ssize_t,
) -> Amount:
    """No more than the room for this item costs her, and 0 only if it fits as it is."""
    entry: cython.Py_ssize_t
    cost: Amount = 0
    for entry in range(sack.entry_starts[item], sack.entry_starts[item + 1]):
        row: cython.Py_ssize_t = sack.entry_rows[entry]
        excess: Amount = used[row] + weights[entry] - limits[sack.profiles[sack.person], row]
        if excess > 0:
            excess *= values[sack.thinnest[row], sack.person]
            cost = max(cost, (excess - 1) // weights[sack.thinnest_entry[row]] + 1)
    return cost


@cython.cfunc
def _best(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    without: cython.Py_ssize_t,
    found: Amount,
    enough: Amount,
) -> Amount:
    """The value of her best part of the pile less one item, if that is above `found`.

    Else it is `found`. The search stops at a part that is worth `enough`.
    """
    person: cython.Py_ssize_t = sack.person
    count: cython.Py_ssize_t = 0
    place: cython.Py_ssize_t
    index: cython.Py_ssize_t
    item: cython.Py_ssize_t
    held: Amount = 0
    _count_pile(sack, values, weights, used, without, 1)
    row: cython.Py_ssize_t = _fullest_row(sack, weights, limits, used)
    for place in range(sack.size):
        item = sack.pile[place]
        sack.kept[item] = False
        if item == without or not values[item, person]:
            continue
        if _fits(sack, weights, limits, used, item, 0):
            sack.kept[item], held = True, held + values[item, person]
        else:
            sack.contested[count] = item
            count += 1
    _count_pile(sack, values, weights, used, without, -1)
    if not count:
        return max(found, held)
    _sort_contested(sack, values, weights, row, count)
    enough = min(enough, held + _bound(sack, values, weights, limits, used, row, 0, count))
    stop_at: cython.longlong = sack.work + max(sack.allowance - sack.work, 0) // 4
    place = 0
    while found < enough:
        for index in range(place, count):
            item = sack.contested[index]
            sack.taken[index] = _fits(sack, weights, limits, used, item, 1)
            if sack.taken[index]:
                _count(sack, weights, used, item, 1)
                held += values[item, person]
        if held > found:
            found = held
            for index in range(count):
                sack.kept[sack.contested[index]] = sack.taken[index]
        stopping: cython.bint = found >= enough or sack.work > stop_at
        # Put back the last item taken, and go on without it and its copies, if that may gain.
        for index in range(count - 1, -1, -1):
            if sack.taken[index]:
                item, sack.taken[index], place = sack.contested[index], False, index + 1
                _count(sack, weights, used, item, -1)
                held -= values[item, person]
                while place < count and _are_copies(sack, values, item, sack.contested[place]):
                    place += 1
                if not stopping and (
                    held + _bound(sack, values, weights, limits, used, row, place, count) > found
                ):
                    break
        else:
            sack.decided = sack.decided and (found >= enough or not stopping)
            break
    return found


@cython.cfunc
def _fullest_row(
    sack: Knapsack, weights: Amount[::1], limits: Amount[:, ::1], used: Amount[::1]
) -> cython.Py_ssize_t:
    """Of the pile's rows, the one that is over its limit by the greatest part."""
    profile: cython.Py_ssize_t = sack.profiles[sack.person]
    fullest: cython.Py_ssize_t = NONE
    place: cython.Py_ssize_t
    entry: cython.Py_ssize_t
    for place in range(sack.size):
        item: cython.Py_ssize_t = sack.pile[place]
        for entry in range(sack.entry_starts[item], sack.entry_starts[item + 1]):
            row: cython.Py_ssize_t = sack.entry_rows[entry]
            if used[row] > limits[profile, row] and (
                fullest == NONE
                or used[row] * limits[profile, fullest] > used[fullest] * limits[profile, row]
            ):
                fullest = row
    return fullest


@cython.cfunc
def _sort_contested(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    row: cython.Py_ssize_t,
    count: cython.Py_ssize_t,
) -> cython.void:
    """By Shell's method: most value for its weight in the row first, and copies side by side."""
    place: cython.Py_ssize_t
    item: cython.Py_ssize_t
    entry: cython.Py_ssize_t
    for place in range(count):
        item = sack.contested[place]
        sack.fullest_entry[item] = weights.shape[0] - 1
        for entry in range(sack.entry_starts[item], sack.entry_starts[item + 1]):
            if sack.entry_rows[entry] == row:
                sack.fullest_entry[item] = entry
    gap: cython.Py_ssize_t = count
    while gap > 1:
        gap = gap // 3 + 1 if gap > 2 else 1
        for entry in range(gap, count):
            place, item = entry, sack.contested[entry]
            while place >= gap and _precedes(sack, values, weights, item, place - gap):
                sack.contested[place] = sack.contested[place - gap]
                place -= gap
            sack.contested[place] = item


@cython.cfunc
@cython.inline
def _precedes(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    item: cython.Py_ssize_t,
    place: cython.Py_ssize_t,
) -> cython.bint:
    other: cython.Py_ssize_t = sack.contested[place]
    mine: Amount = values[item, sack.person] * weights[sack.fullest_entry[other]]
    theirs: Amount = values[other, sack.person] * weights[sack.fullest_entry[item]]
    sack.work += 3
    if mine != theirs:
        return mine > theirs
    if values[item, sack.person] != values[other, sack.person]:
        return values[item, sack.person] > values[other, sack.person]
    return sack.shapes[item] < sack.shapes[other]


@cython.cfunc
@cython.inline
def _are_copies(
    sack: Knapsack, values: Amount[:, ::1], item: cython.Py_ssize_t, other: cython.Py_ssize_t
) -> cython.bint:
    return (
        sack.shapes[item] == sack.shapes[other]
        and values[item, sack.person] == values[other, sack.person]
    )


@cython.cfunc
def _bound(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    row: cython.Py_ssize_t,
    first: cython.Py_ssize_t,
    end: cython.Py_ssize_t,
) -> Amount:
    """The most that these contested items could add, if one could be split to fill the row."""
    place: cython.Py_ssize_t
    room: Amount = limits[sack.profiles[sack.person], row] - used[row]
    total: Amount = 0
    for place in range(first, end):
        item: cython.Py_ssize_t = sack.contested[place]
        if _fits(sack, weights, limits, used, item, 1):
            weight: Amount = weights[sack.fullest_entry[item]]
            if weight > room:
                return total + values[item, sack.person] * room // weight
            room, total = room - weight, total + values[item, sack.person]
    return total


@cython.cfunc
@cython.inline
def _fits(
    sack: Knapsack,
    weights: Amount[::1],
    limits: Amount[:, ::1],
    used: Amount[::1],
    item: cython.Py_ssize_t,
    times: cython.int,
) -> cython.bint:
    """Whether the item's rows are within their limits, with it counted this many times more."""
    entry: cython.Py_ssize_t
    sack.charge(item)
    for entry in range(sack.entry_starts[item], sack.entry_starts[item + 1]):
        row: cython.Py_ssize_t = sack.entry_rows[entry]
        if used[row] + times * weights[entry] > limits[sack.profiles[sack.person], row]:
            return False
    return True


@cython.cfunc
@cython.inline
def _count(
    sack: Knapsack,
    weights: Amount[::1],
    used: Amount[::1],
    item: cython.Py_ssize_t,
    times: cython.int,
) -> cython.void:
    entry: cython.Py_ssize_t
    sack.charge(item)
    for entry in range(sack.entry_starts[item], sack.entry_starts[item + 1]):
        used[sack.entry_rows[entry]] = used[sack.entry_rows[entry]] + times * weights[entry]


@cython.cfunc
def _count_pile(
    sack: Knapsack,
    values: Amount[:, ::1],
    weights: Amount[::1],
    used: Amount[::1],
    without: cython.Py_ssize_t,
    times: cython.int,
) -> cython.void:
    place: cython.Py_ssize_t
    for place in range(sack.size):
        if sack.pile[place] != without and values[sack.pile[place], sack.person]:
            _count(sack, weights, used, sack.pile[place], times)
