"""The audit's search for the best part of a pile of items that one person may hold.

That is a knapsack problem with clashes, so the work is bounded, and every answer is an interval: a
part that was found, and a proven bound. Both are exact, for numbers of any size.

A constraint either counts items, or weighs them. `weights[row, item]` has those that weigh, and
`rooms[person, row]` their limits. A search uses up room and gives it all back.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

Amount = cython.fused_type(cython.longlong, object)

# Once envy is certain, only its size is left to find, and that gets no more work than this.
WORK_FOR_A_SIZE = cython.declare(cython.longlong, 100_000)
WORK_BETWEEN_CHARGES = cython.declare(cython.longlong, 1_000_000)


@cython.final
@cython.cclass
class Pile:
    """The constraints that count, and the items that one person is looking at.

    Item `g` is counted by the rows from `counted_in[starts[g]]` up to the next start. Row `r` lets
    person `i` have `limits[limits_of[r], i]`. Row `overall` counts every item, and row `home[g]` is
    one other that counts `g`, or `overall` again.

    The searches share an `allowance` of work, which ends early if `spend` says so.
    """

    starts: cython.int[::1]
    counted_in: cython.int[::1]
    limits: cython.int[:, ::1]
    limits_of: cython.int[::1]
    overall: cython.Py_ssize_t
    home: cython.int[::1]
    allowance: cython.longlong
    spend: object
    work: cython.longlong
    charged: cython.longlong

    person: cython.Py_ssize_t
    places: cython.int[::1]
    places_in_bound: cython.int[::1]
    size: cython.Py_ssize_t
    by_value: cython.int[::1]
    # By value for weight in the first row that weighs. The search takes items in this order.
    by_density: cython.int[::1]
    # By item: whether the search may still take it, and whether it is in the best part found.
    is_open: cython.uchar[::1]
    chosen: cython.uchar[::1]
    path: cython.int[::1]
    finished: cython.bint

    def __init__(self, counts: Any, allowance: int, spend: Callable[[int], bool]) -> None:
        self.starts, self.counted_in, self.limits, self.limits_of, self.overall, self.home = counts
        self.allowance, self.spend = allowance, spend
        self.work = self.charged = self.size = 0
        rows, items = self.limits_of.shape[0], self.home.shape[0]
        self.places = np.zeros(rows, dtype=np.intc)
        self.places_in_bound = np.zeros(rows, dtype=np.intc)
        self.by_value = np.zeros(items, dtype=np.intc)
        self.by_density = np.zeros(items, dtype=np.intc)
        self.path = np.zeros(items, dtype=np.intc)
        self.is_open = np.zeros(items, dtype=np.uint8)
        self.chosen = np.zeros(items, dtype=np.uint8)

    @cython.cfunc
    @cython.exceptval(check=False)
    def turn_to(self, person: cython.Py_ssize_t) -> cython.void:
        row: cython.Py_ssize_t
        self.person = person
        for row in range(self.places.shape[0]):
            self.places[row] = self.limits[self.limits_of[row], person]

    @cython.cfunc
    def out_of_work(self) -> cython.bint:
        if self.work - self.charged > WORK_BETWEEN_CHARGES:
            spend: Any = self.spend
            if not spend(self.work - self.charged):
                self.allowance = 0
            self.charged = self.work
        return self.work > self.allowance

    @cython.cfunc
    def items(self) -> list[int]:
        return [int(self.by_value[place]) for place in range(self.size)]


@cython.cfunc
def _fits(
    pile: Pile, weights: Amount[:, ::1], rooms: Amount[:, ::1], item: cython.Py_ssize_t
) -> cython.bint:
    index: cython.Py_ssize_t
    for index in range(weights.shape[0]):
        if weights[index, item] > rooms[pile.person, index]:
            return False
    for index in range(pile.starts[item], pile.starts[item + 1]):
        if pile.places[pile.counted_in[index]] <= 0:
            return False
    return True


@cython.cfunc
def _take(
    pile: Pile,
    weights: Amount[:, ::1],
    rooms: Amount[:, ::1],
    item: cython.Py_ssize_t,
    times: cython.int,
) -> cython.void:
    """Once, or -1 times to put it back."""
    index: cython.Py_ssize_t
    for index in range(weights.shape[0]):
        rooms[pile.person, index] = rooms[pile.person, index] - times * weights[index, item]
    for index in range(pile.starts[item], pile.starts[item + 1]):
        pile.places[pile.counted_in[index]] -= times


@cython.cfunc
def _load(
    pile: Pile,
    values: Amount[:, ::1],
    weights: Amount[:, ::1],
    rooms: Amount[:, ::1],
    items: cython.int[::1],
) -> Amount:
    """Pile up those of the items that she values and could hold. Returns their value."""
    index: cython.Py_ssize_t
    item: cython.Py_ssize_t
    total: Amount = 0
    pile.size = 0
    for index in range(items.shape[0]):
        item = items[index]
        if values[pile.person, item] and _fits(pile, weights, rooms, item):
            pile.by_value[pile.size], pile.is_open[item] = item, True
            pile.size += 1
            total += values[pile.person, item]
    _sort(pile, pile.by_value, values, weights, False)
    for index in range(pile.size):
        pile.by_density[index] = pile.by_value[index]
    if weights.shape[0]:
        _sort(pile, pile.by_density, values, weights, True)
    return total


@cython.cfunc
def _sort(
    pile: Pile,
    order: cython.int[::1],
    values: Amount[:, ::1],
    weights: Amount[:, ::1],
    for_weight: cython.bint,
) -> cython.void:
    """Dearest first, by Shell's method: most piles are tiny, but one may hold every item."""
    index: cython.Py_ssize_t
    place: cython.Py_ssize_t
    item: cython.Py_ssize_t
    other: cython.Py_ssize_t
    mine: Amount
    theirs: Amount
    gap: cython.Py_ssize_t = 1
    while gap < pile.size // 9:
        gap = 3 * gap + 1
    while gap:
        for index in range(gap, pile.size):
            place, item = index, order[index]
            while place >= gap:
                other = order[place - gap]
                mine, theirs = values[pile.person, item], values[pile.person, other]
                if for_weight:
                    mine, theirs = mine * weights[0, other], theirs * weights[0, item]
                if theirs >= mine:
                    break
                order[place] = other
                place -= gap
            order[place] = item
        gap //= 3


@cython.cfunc
def _bound(
    pile: Pile, values: Amount[:, ::1], weights: Amount[:, ::1], rooms: Amount[:, ::1]
) -> Amount:
    """The most that the open items could add: the lesser of two relaxations.

    Where only `overall` and each item's `home` count, the dearest first is best. Where only the
    first row weighs and an item may be split, the densest first is.
    """
    place: cython.Py_ssize_t
    item: cython.Py_ssize_t
    left: cython.Py_ssize_t = pile.places[pile.overall]
    counted: Amount = 0
    weighed: Amount = 0
    room: Amount
    pile.work += 10 + 3 * pile.size
    for place in range(pile.size):
        item = pile.home[pile.by_value[place]]
        pile.places_in_bound[item] = pile.places[item]
    for place in range(pile.size):
        item = pile.by_value[place]
        if (
            left
            and pile.is_open[item]
            and pile.places_in_bound[pile.home[item]]
            and _fits(pile, weights, rooms, item)
        ):
            pile.places_in_bound[pile.home[item]] -= 1
            left -= 1
            counted += values[pile.person, item]
    if not weights.shape[0]:
        return counted
    room = rooms[pile.person, 0]
    for place in range(pile.size):
        item = pile.by_density[place]
        if pile.is_open[item] and weights[0, item] <= rooms[pile.person, 0]:
            if weights[0, item] > room:
                weighed += values[pile.person, item] * room // weights[0, item]
                break
            room -= weights[0, item]
            weighed += values[pile.person, item]
    return min(counted, weighed)


@cython.cfunc
def _best(
    pile: Pile,
    values: Amount[:, ::1],
    weights: Amount[:, ::1],
    rooms: Amount[:, ::1],
    found: Amount,
    certain: Amount,
    enough: Amount,
) -> Amount:
    """The value of the best part of the open items, if that is above `found`; else `found`.

    It stops at a part worth more than `enough`, and soon after one worth more than `certain`.
    `finished` says whether there is proven to be no better part.
    """
    depth: cython.Py_ssize_t = 0
    place: cython.Py_ssize_t = 0
    index: cython.Py_ssize_t
    item: cython.Py_ssize_t
    held: Amount = 0
    ceiling: Amount = _bound(pile, values, weights, rooms)
    stop_at: cython.longlong = pile.work + max(pile.allowance - pile.work, 0) // 4
    pile.finished = ceiling <= found
    if pile.finished:
        return found
    # The path has the places of the open items passed so far, and is negative for those left out.
    while True:
        while place < pile.size:
            item = pile.by_density[place]
            if pile.is_open[item]:
                pile.is_open[item], pile.path[depth] = False, -1 - place
                if _fits(pile, weights, rooms, item):
                    _take(pile, weights, rooms, item, 1)
                    held, pile.path[depth] = held + values[pile.person, item], place
                depth += 1
            place += 1
        if held > found:
            found = held
            for index in range(depth):
                place = pile.path[index]
                pile.chosen[pile.by_density[max(place, -1 - place)]] = place >= 0
        if found > certain:
            stop_at = min(stop_at, pile.work + WORK_FOR_A_SIZE)
        pile.finished = found >= ceiling
        stopping: cython.bint = (
            pile.finished or found > enough or pile.work > stop_at or pile.out_of_work()
        )
        while depth:
            place = pile.path[depth - 1]
            item = pile.by_density[max(place, -1 - place)]
            if place >= 0:
                _take(pile, weights, rooms, item, -1)
                held, pile.path[depth - 1] = held - values[pile.person, item], -1 - place
                if not stopping and held + _bound(pile, values, weights, rooms) > found:
                    break
            pile.is_open[item] = True
            depth -= 1
        if not depth:
            pile.finished = pile.finished or not stopping
            return found
        place += 1


def anyone_prefers(
    pile: Pile,
    values: Amount[:, ::1],
    weights: Amount[:, ::1],
    rooms: Amount[:, ::1],
    own: Amount[::1],
    items: cython.int[::1],
) -> bool | None:
    """Whether someone's best part of the items is worth more than her `own`. None if undecided."""
    person: cython.Py_ssize_t
    has: Amount
    decided: cython.bint = True
    for person in range(values.shape[0]):
        pile.turn_to(person)
        has = own[person]
        _load(pile, values, weights, rooms, items)
        if _best(pile, values, weights, rooms, has, has, has) > has:
            return True
        decided = decided and pile.finished
    return False if decided else None


def tally_best_parts(
    pile: Pile,
    values: Amount[:, ::1],
    weights: Amount[:, ::1],
    rooms: Amount[:, ::1],
    own: Amount[::1],
    starts: cython.int[::1],
    items: cython.int[::1],
) -> tuple[list[bool | None], list[tuple[str, int, int, int, int, int]]]:
    """Whether each bundle is envied; and the envies that there are or may be.

    A bundle is the `items` from one start to the next. An envy is a kind, a viewer, a bundle,
    the item taken out or -1, and the least and the most that the best part of the rest is worth.
    One is left out if the viewer is proven to have another of that kind which is as great.
    """
    everything: cython.int[::1] = np.arange(values.shape[1], dtype=np.intc)
    known_envied: cython.uchar[::1] = np.zeros(starts.shape[0], dtype=np.uint8)
    viewer: cython.Py_ssize_t
    bundle: cython.Py_ssize_t
    index: cython.Py_ssize_t
    item: cython.Py_ssize_t
    total: Amount
    cheapest: Amount
    dearest: Amount
    spared: Amount
    least: Amount
    most: Amount
    # Her greatest proven envies so far, as the value of what she would rather have.
    plain: Amount
    without_any: Amount
    without_best: Amount
    envied: list[bool | None] = [False] * (starts.shape[0] - 1)
    envies = []
    for viewer in range(values.shape[0]):
        pile.turn_to(viewer)
        _load(pile, values, weights, rooms, everything)
        if _bound(pile, values, weights, rooms) <= own[viewer]:
            continue
        plain = without_any = without_best = own[viewer]
        for bundle in range(starts.shape[0] - 1):
            total = 0
            for index in range(starts[bundle], starts[bundle + 1]):
                total += values[viewer, items[index]]
            if total <= (without_best if known_envied[bundle] else own[viewer]):
                continue
            if known_envied[bundle] and total <= plain:
                cheapest, dearest = total, 0
                for index in range(starts[bundle], starts[bundle + 1]):
                    if spared := values[viewer, items[index]]:
                        cheapest, dearest = min(cheapest, spared), max(dearest, spared)
                if total - cheapest <= without_any and total - dearest <= without_best:
                    continue
            total = _load(pile, values, weights, rooms, items[starts[bundle] : starts[bundle + 1]])
            least = _best(pile, values, weights, rooms, own[viewer], own[viewer], total)
            most = least if pile.finished else _bound(pile, values, weights, rooms)
            if most <= own[viewer]:
                continue
            if not known_envied[bundle]:
                known_envied[bundle] = least > own[viewer]
                envied[bundle] = True if known_envied[bundle] else None
            if most > plain:
                envies.append(("envy_free", viewer, bundle, -1, int(least), int(most)))
                plain = max(plain, least)
            # If she may hold it all, the cheapest item matters least. Else one does not matter.
            item = pile.by_value[pile.size - 1]
            spared = values[viewer, item] if least == total else 0
            if least > own[viewer] and least < total:
                item = _cheapest_left_out(pile)
            if most - spared > without_any:
                rest = int(least - spared), int(most - spared)
                envies.append(("efx_positive", viewer, bundle, int(item), *rest))
                without_any = max(without_any, least - spared)
            if most > without_best:
                item, least, most = _without_best(
                    pile, values, weights, rooms, without_best, least, most
                )
                if most > without_best:
                    envies.append(("ef1", viewer, bundle, int(item), int(least), int(most)))
                    without_best = max(without_best, least)
    return envied, envies


@cython.cfunc
@cython.exceptval(check=False)
def _cheapest_left_out(pile: Pile) -> cython.Py_ssize_t:
    place: cython.Py_ssize_t = pile.size - 1
    while pile.chosen[pile.by_value[place]]:
        place -= 1
    return pile.by_value[place]


@cython.cfunc
def _without_best(
    pile: Pile,
    values: Amount[:, ::1],
    weights: Amount[:, ::1],
    rooms: Amount[:, ::1],
    floor: Amount,
    whole_least: Amount,
    whole_most: Amount,
) -> tuple[int, int, int]:
    """The item whose loss lowers the pile's best part most, and bounds on what that then is.

    They say nothing below `floor`.
    """
    place: cython.Py_ssize_t
    item: cython.Py_ssize_t
    best_item: cython.Py_ssize_t = pile.by_value[0]
    least: Amount = whole_least
    most: Amount = whole_most
    rest: Amount
    for place in range(pile.size):
        item = pile.by_value[place]
        # A part loses no more than the item's own value, so cheaper items leave this at least.
        rest = max(floor, whole_least - values[pile.person, item])
        if rest >= most or (place and pile.out_of_work()):
            least = min(least, rest)
            break
        pile.is_open[item] = False
        rest = _best(pile, values, weights, rooms, floor, floor, most - 1)
        if rest < least:
            least, best_item = rest, item
        most = min(most, rest if pile.finished else _bound(pile, values, weights, rooms))
        pile.is_open[item] = True
    return int(best_item), int(least), int(most)


def first_gain(
    pile: Pile,
    values: Amount[:, ::1],
    weights: Amount[:, ::1],
    rooms: Amount[:, ::1],
    own: Amount[::1],
    starts: cython.int[::1],
    items: cython.int[::1],
    loose: cython.int[::1],
) -> tuple[int, int, list[int]] | bool | None:
    """A person, a `loose` item that she would gain by, and what she would keep beside it.

    False if there is none, and None if that is not decided. Her `items` run from her start.
    """
    holder_of: cython.int[::1] = np.full(values.shape[1], -1, dtype=np.intc)
    person: cython.Py_ssize_t
    index: cython.Py_ssize_t
    place: cython.Py_ssize_t
    item: cython.Py_ssize_t
    to_beat: Amount
    kept: Amount
    decided: cython.bint = True
    for person in range(values.shape[0]):
        pile.turn_to(person)
        _load(pile, values, weights, rooms, items[starts[person] : starts[person + 1]])
        for place in range(pile.size):
            holder_of[pile.by_value[place]] = person
            _take(pile, weights, rooms, pile.by_value[place], 1)
        offered = []
        for index in range(loose.shape[0]):
            item = loose[index]
            if holder_of[item] != person and values[person, item]:
                if _fits(pile, weights, rooms, item):
                    return person, int(item), pile.items()
                # She would have to give up something, and at least her cheapest.
                if (
                    pile.size
                    and values[person, item] > values[person, pile.by_value[pile.size - 1]]
                ):
                    offered.append(item)
        for place in range(pile.size):
            _take(pile, weights, rooms, pile.by_value[place], -1)
        for item in offered:
            if pile.out_of_work():
                decided = False
            elif _fits(pile, weights, rooms, item):
                to_beat = own[person] - values[person, item]
                _take(pile, weights, rooms, item, 1)
                kept = _best(pile, values, weights, rooms, to_beat, to_beat, to_beat)
                _take(pile, weights, rooms, item, -1)
                if kept > to_beat:
                    return person, int(item), [item for item in pile.items() if pile.chosen[item]]
                decided = decided and pile.finished
    return False if decided else None
