"""Anneal over moves and swaps, on the size of envy and share violations and on welfare.

Rows are items, dearest first, and columns people. Values are whole numbers whose sums doubles hold
exactly; a chore's is minus its cost. Only + - * / are used, so every machine takes the same path.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

from evenhand.kernels.logarithm import ln

# The levels of envy, as in `envy_level`.
WEAK_EF1 = cython.declare(cython.int, 1)
EFX_POSITIVE = cython.declare(cython.int, 3)
EFX = cython.declare(cython.int, 4)
NO_ENVY = cython.declare(cython.int, 5)

EMPTY = cython.declare(cython.double, 1e300)


def _with_nobody(values: Any, per_person: Any, takers: Any) -> tuple[Any, Any, Any]:
    """One more column, for someone who values nothing and may have anything."""
    takers = np.pad(takers, ((0, 0), (0, 1)))
    takers[:, 0] += 1
    takers[np.arange(len(takers)), takers[:, 0]] = values.shape[1]
    per_person = tuple(map(np.append, per_person, (0.0, 0.0, 1.0, 1.0)))
    return np.ascontiguousarray(np.pad(values, ((0, 0), (0, 1)))), per_person, takers


@cython.final
@cython.cclass
class Annealer:
    """A complete allocation that wanders, and the best one that it met with no envy violation.

    `scales` turn each person's violations into parts of a share. `nothing` is what having nothing
    counts as in the product. `takers` lists who may have each item, with their number first; if
    it has no rows, anyone may.

    The first `owners` keep to the `rows`, and so does every move. With `leftovers`, the owner after
    the last person is nobody, who has no limits, and neither envies nor is envied. `sight`, by
    holder and viewer, is the part of a bundle's worth that the viewer could hold, and so envy.

    With `chores`, welfare is not Nash's but light loads, and `takers` are listed keenest first. Its
    three parts are what a unit of value adds to each person's load; how often loads are squared
    before they are summed; and whether the best must be PROP1.
    """

    values: cython.double[:, ::1]
    targets: cython.double[::1]
    scales: cython.double[::1]
    nothing: cython.double[::1]
    claims: cython.double[::1]
    per_claim: cython.double[::1]
    takers: cython.int[:, ::1]
    allowed: cython.uchar[:, ::1]
    envy: cython.int
    watch_envy: cython.bint
    equal_claims: cython.bint
    people: cython.Py_ssize_t
    items: cython.Py_ssize_t
    seed: cython.longlong
    work: cython.longlong

    # An item's entries run from its start to the next item's. `spare` is by holder, then row.
    constrained: cython.bint
    entry_starts: cython.int[::1]
    entry_rows: cython.int[::1]
    entry_weights: cython.double[::1]
    spare: cython.double[:, ::1]
    sees_all: cython.bint
    sight: cython.double[:, ::1]

    chores: cython.bint
    per_load: cython.double[::1]
    squarings: cython.int
    needs_prop1: cython.bint
    # Loads are divided by the worst one, which keeps their powers near 1.
    per_worst: cython.double

    owners: cython.int[::1]
    places: cython.int[::1]
    members: cython.int[:, ::1]
    sizes: cython.longlong[::1]
    own: cython.double[::1]
    # Indexed by holder, then viewer: the bundle's worth, its least `_key`, and the violation.
    worth: cython.double[:, ::1]
    least: cython.double[:, ::1]
    pain: cython.double[:, ::1]
    # The size and the number of the violations that each person is a party to.
    involved: cython.double[::1]
    quarrels: cython.longlong[::1]
    violations: cython.longlong

    found: cython.bint
    best: cython.int[::1]
    best_own: cython.double[::1]
    best_ratio: cython.double
    best_served: cython.Py_ssize_t
    best_worst: cython.double
    best_sum: cython.double
    # Items moved since `best` was saved, so that saving does not copy them all.
    moved: cython.int[::1]
    moves: cython.Py_ssize_t

    def __init__(
        self,
        values: Any,
        per_person: tuple[Any, Any, Any, Any],
        owners: Any,
        takers: Any,
        envy: int,
        seed: int,
        rows: tuple[Any, ...] | None = None,
        leftovers: bool = False,
        sight: Any = None,
        chores: tuple[Any, int, bool] | None = None,
    ) -> None:
        if leftovers:
            values, per_person, takers = _with_nobody(values, per_person, takers)
        items, people = values.shape
        self.values, self.items, self.people = values, items, people
        self.targets, self.scales, self.nothing, self.claims = per_person
        claims = np.asarray(self.claims)
        self.per_claim, self.equal_claims = 1 / claims, (claims == 1).all()
        self.takers, self.envy, self.watch_envy, self.seed = takers, envy, envy > 0, seed
        self.owners, self.best, self.places, self.moved = np.tile(owners.astype(np.intc), (4, 1))
        self.members = np.empty((people, items), dtype=np.intc)
        self.sizes, self.quarrels = np.zeros((2, people), dtype=np.longlong)
        self.own, self.involved, self.best_own = np.zeros((3, people))
        side = people if envy else 1
        self.worth, self.pain = np.zeros((2, side, side))
        self.least = np.full((side, side), EMPTY)
        if leftovers and envy:
            np.asarray(self.worth)[people - 1] = -EMPTY
        self.constrained = rows is not None
        if rows is not None:
            self.entry_starts, self.entry_rows, self.entry_weights, limits = rows
            spare = np.full((people, limits.shape[1]), EMPTY)
            spare[: len(limits)] = limits
            self.spare = spare
        self.sees_all = sight is None
        if sight is not None:
            self.sight = np.ascontiguousarray(np.pad(sight, (0, people - len(sight))))
        self.chores = chores is not None
        if chores is not None:
            self.per_load, self.squarings, self.needs_prop1 = chores
        self._mark_takers()
        self.violations = self.moves = self.work = self.best_served = 0
        self.found, self.best_ratio = False, 0.0
        item: cython.Py_ssize_t
        holder: cython.Py_ssize_t
        for item in range(self.items):
            self._put(item, self.owners[item])
        for holder in range(self.people):
            self._update_pain(holder)
        self._save_if_best()

    def current(self) -> Any:
        return np.array(self.owners)

    def best_found(self) -> Any:
        """The owners in the best allocation with no envy violation, or None."""
        return np.array(self.best) if self.found else None

    def run(
        self,
        work: cython.longlong,
        temperature: cython.double,
        strictness: cython.double,
        spend: Callable[[int], bool],
    ) -> bool:
        """Wander for this much work. Returns False if `spend` ended it."""
        if self.chores:
            self.per_worst = 1 / max(self._worst_load(), 1e-30)
        while True:
            while self.work < min(work, 50_000):
                self._step(temperature, strictness)
            work -= self.work
            allowed = spend(self.work)
            self.work = 0
            if work <= 0 or not allowed:
                return allowed

    @cython.cfunc
    def _mark_takers(self) -> cython.void:
        item: cython.Py_ssize_t
        place: cython.Py_ssize_t
        self.allowed = np.zeros((self.takers.shape[0], self.people), dtype=np.uint8)
        for item in range(self.takers.shape[0]):
            for place in range(self.takers[item, 0]):
                self.allowed[item, self.takers[item, 1 + place]] = 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _below(self, count: cython.longlong) -> cython.Py_ssize_t:
        self.seed = self.seed * 48_271 % 2_147_483_647
        return self.seed * count >> 31

    @cython.cfunc
    @cython.exceptval(check=False)
    def _step(self, temperature: cython.double, strictness: cython.double) -> cython.void:
        """Propose that `giver` hands `item` to `taker`, perhaps for `other` in return."""
        self.work += 14
        kind: cython.Py_ssize_t = self._below(16)
        item: cython.Py_ssize_t = self._below(self.items)
        person: cython.Py_ssize_t = self._troubled_person() if kind & 8 else -1
        taker: cython.Py_ssize_t = -1
        other: cython.Py_ssize_t = -1
        if person >= 0 and self.sizes[person] and kind & 7:
            item = self.members[person, self._below(self.sizes[person])]
        elif person >= 0:
            taker, kind = person, 1
        giver: cython.Py_ssize_t = self.owners[item]
        if kind & 4:
            # Neighbours in the order are worth about the same, which makes for a gentle swap.
            other = 1 + self._below(1 + self._below(1 + self._below(self.items)))
            other = item + other if kind & 1 else item - other
            if other < 0 or other >= self.items:
                return
            taker = self.owners[other]
        else:
            taker = self._keen_person(item) if taker < 0 else taker
            if kind & 2 and self.sizes[taker]:
                other = self.members[taker, self._below(self.sizes[taker])]
        if taker == giver or not self._may_take(taker, item, other):
            return
        if other >= 0 and not self._may_take(giver, other, item):
            return

        gave: cython.double = self.own[giver] - self._net(item, other, giver)
        took: cython.double = self.own[taker] + self._net(item, other, taker)
        luck: cython.double = self._below(1000)
        # How much the violations may grow: the gain in welfare, and some luck.
        room: cython.double
        if self.chores:
            room = self._strain(giver, self.own[giver]) - self._strain(giver, gave)
            room += self._strain(taker, self.own[taker]) - self._strain(taker, took)
        else:
            room = self._gain(giver, gave, taker, took)
        room += temperature * luck / (1050 - luck)
        room = room / strictness + self._relief(giver, gave) + self._relief(taker, took)
        if self.watch_envy:
            room += self.involved[giver] + self.involved[taker]
            room -= self.pain[giver, taker] + self.pain[taker, giver]
            if room >= 0 and self.chores:
                room = self._after_envy_of_chores(room, giver, taker, item, other, gave, took)
            elif room >= 0:
                room = self._after_envy(room, giver, taker, item, other, gave, took)
        if room < 0:
            return
        self._take(item)
        if other >= 0:
            self._take(other)
            self._put(other, giver)
        self._put(item, taker)
        self._update_pain(giver)
        self._update_pain(taker)
        self._save_if_best()

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _may_take(
        self, holder: cython.Py_ssize_t, coming: cython.Py_ssize_t, leaving: cython.Py_ssize_t
    ) -> cython.bint:
        if self.takers.shape[0] and not self.allowed[coming, holder]:
            return False
        return not self.constrained or self._fits(holder, coming, leaving)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _fits(
        self, holder: cython.Py_ssize_t, coming: cython.Py_ssize_t, leaving: cython.Py_ssize_t
    ) -> cython.bint:
        entry: cython.Py_ssize_t
        fits: cython.bint = True
        if leaving >= 0:
            self._count(leaving, holder, -1.0)
        for entry in range(self.entry_starts[coming], self.entry_starts[coming + 1]):
            if self.entry_weights[entry] > self.spare[holder, self.entry_rows[entry]]:
                fits = False
                break
        if leaving >= 0:
            self._count(leaving, holder, 1.0)
        self.work += 2
        return fits

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _count(
        self, item: cython.Py_ssize_t, holder: cython.Py_ssize_t, times: cython.double
    ) -> cython.void:
        """Count the item against the holder's limits, or at -1 `times` no longer."""
        entry: cython.Py_ssize_t
        for entry in range(self.entry_starts[item], self.entry_starts[item + 1]):
            self.spare[holder, self.entry_rows[entry]] -= times * self.entry_weights[entry]
            self.work += 1

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _gain(
        self,
        giver: cython.Py_ssize_t,
        gave: cython.double,
        taker: cython.Py_ssize_t,
        took: cython.double,
    ) -> cython.double:
        """Roughly the change in log welfare: ln(a / b) is near 2 (a - b) / (a + b)."""
        gave, took = max(gave, self.nothing[giver]), max(took, self.nothing[taker])
        had: cython.double = max(self.own[giver], self.nothing[giver])
        held: cython.double = max(self.own[taker], self.nothing[taker])
        both: cython.double = 2 * (gave * took - had * held) / (gave * took + had * held)
        more: cython.double = self.claims[giver] - self.claims[taker]
        if more > 0:
            return self.claims[taker] * both + more * 2 * (gave - had) / (gave + had)
        if more < 0:
            return self.claims[giver] * both - more * 2 * (took - held) / (took + held)
        return self.claims[giver] * both

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _strain(self, person: cython.Py_ssize_t, own: cython.double) -> cython.double:
        """A power of her load, with a slope of about 1 at the worst load."""
        load: cython.double = min(own * self.per_load[person] * self.per_worst, 1e3)
        power: cython.double = 1.0
        for _ in range(self.squarings):
            load, power = load * load, power * 2
        return load / power

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _any_taker(self, item: cython.Py_ssize_t) -> cython.Py_ssize_t:
        if self.takers.shape[0]:
            count: cython.longlong = cython.cast(cython.longlong, self.takers[item, 0])
            return self.takers[item, 1 + self._below(count)]
        return self._below(self.people)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _troubled_person(self) -> cython.Py_ssize_t:
        person: cython.Py_ssize_t = self._below(self.people)
        for _ in range(min(self.people, 200 if self.violations else 10)):
            if self.quarrels[person] or self.own[person] < self.targets[person]:
                return person
            person = person + 1 if person + 1 < self.people else 0
        return -1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _keen_person(self, item: cython.Py_ssize_t) -> cython.Py_ssize_t:
        """Of a few people drawn at random, the one whom the item would help most."""
        person: cython.Py_ssize_t
        if self.chores:
            person = self._below(cython.cast(cython.longlong, self.takers[item, 0]))
            for _ in range(self._below(min(self.people // 2, 5))):
                person = self._below(person + 1)
            return self.takers[item, 1 + person]
        keenest: cython.Py_ssize_t = self._any_taker(item)
        for _ in range(self._below(min(self.people // 2, 8))):
            person = self._any_taker(item)
            self.work += 3
            if self.values[item, person] * self.claims[person] * self.own[keenest] > (
                self.values[item, keenest] * self.claims[keenest] * self.own[person]
            ):
                keenest = person
        return keenest

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _net(
        self, item: cython.Py_ssize_t, other: cython.Py_ssize_t, viewer: cython.Py_ssize_t
    ) -> cython.double:
        return self.values[item, viewer] - (self.values[other, viewer] if other >= 0 else 0.0)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _relief(self, person: cython.Py_ssize_t, own: cython.double) -> cython.double:
        target: cython.double = self.targets[person]
        return (min(own, target) - min(self.own[person], target)) * self.scales[person]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _after_envy(
        self,
        room: cython.double,
        giver: cython.Py_ssize_t,
        taker: cython.Py_ssize_t,
        item: cython.Py_ssize_t,
        other: cython.Py_ssize_t,
        gave: cython.double,
        took: cython.double,
    ) -> cython.double:
        """`room`, less the violations that the two would be party to. It stops once below 0."""
        person: cython.Py_ssize_t = 0
        own: cython.double
        net: cython.double
        excess: cython.double
        seen: cython.double
        for person in range(self.people):
            own = gave if person == giver else took if person == taker else self.own[person]
            net = self._net(item, other, person)
            own *= self.per_claim[person]
            seen = self._seen(giver, person)
            excess = seen * (self.worth[giver, person] - net) - own * self.claims[giver]
            if excess > 0 and person != giver:
                excess -= seen * self._removed(
                    giver, person, self._least_after(giver, person, item, other)
                )
                room -= max(excess, 0.0) * self.scales[person]
            seen = self._seen(taker, person)
            excess = seen * (self.worth[taker, person] + net) - own * self.claims[taker]
            if excess > 0 and person != taker:
                excess -= seen * self._removed(
                    taker, person, self._least_after(taker, person, other, item)
                )
                room -= max(excess, 0.0) * self.scales[person]
            if person != giver and person != taker:
                room -= self._violation(person, giver, gave) + self._violation(person, taker, took)
            if room < 0:
                break
        self.work += 2 * person
        return room

    @cython.cfunc
    @cython.exceptval(check=False)
    def _after_envy_of_chores(
        self,
        room: cython.double,
        giver: cython.Py_ssize_t,
        taker: cython.Py_ssize_t,
        item: cython.Py_ssize_t,
        other: cython.Py_ssize_t,
        gave: cython.double,
        took: cython.double,
    ) -> cython.double:
        """As `_after_envy`, but what is taken out comes from the viewer's own bundle."""
        givers: cython.double = self._least_after(giver, giver, item, other)
        takers: cython.double = self._least_after(taker, taker, other, item)
        person: cython.Py_ssize_t = 0
        own: cython.double
        key: cython.double
        net: cython.double
        for person in range(self.people):
            if person == giver:
                own, key = gave, givers
            elif person == taker:
                own, key = took, takers
            else:
                own, key = self.own[person], self.least[person, person]
                room -= self._overwork(person, giver, self.worth[person, giver], gave, givers)
                room -= self._overwork(person, taker, self.worth[person, taker], took, takers)
            net = self._net(item, other, person)
            room -= self._overwork(giver, person, self.worth[giver, person] - net, own, key)
            room -= self._overwork(taker, person, self.worth[taker, person] + net, own, key)
            if room < 0:
                break
        self.work += 2 * person
        return room

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _overwork(
        self,
        holder: cython.Py_ssize_t,
        viewer: cython.Py_ssize_t,
        worth: cython.double,
        own: cython.double,
        key: cython.double,
    ) -> cython.double:
        """The violation with chores, on the scale of the viewer's own cost."""
        ratio: cython.double = self.claims[viewer] * self.per_claim[holder]
        excess: cython.double = worth * ratio - own
        if excess <= 0 or holder == viewer:
            return 0.0
        if self.envy != NO_ENVY:
            excess -= abs(key) * (max(ratio, 1.0) if self.envy == WEAK_EF1 else 1.0)
        return max(excess, 0.0) * self.scales[viewer]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _violation(
        self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t, own: cython.double
    ) -> cython.double:
        own *= self.per_claim[viewer] * self.claims[holder]
        seen: cython.double = self._seen(holder, viewer)
        excess: cython.double = seen * self.worth[holder, viewer] - own
        if excess <= 0 or holder == viewer:
            return 0.0
        excess -= seen * self._removed(holder, viewer, self.least[holder, viewer])
        return max(excess, 0.0) * self.scales[viewer]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _seen(self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t) -> cython.double:
        return 1.0 if self.sees_all else self.sight[holder, viewer]

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _key(self, item: cython.Py_ssize_t, viewer: cython.Py_ssize_t) -> cython.double:
        """Of a bundle's items, the one with the least key is taken out before envy is judged."""
        value: cython.double = abs(self.values[item, viewer])
        if self.envy < EFX_POSITIVE:
            return -value
        return value if value or self.envy == EFX else EMPTY

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _removed(
        self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t, key: cython.double
    ) -> cython.double:
        if self.envy == WEAK_EF1 and key < 0:
            return -key * max(self.claims[holder] * self.per_claim[viewer], 1.0)
        return 0.0 if self.envy == NO_ENVY else abs(key)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _least_after(
        self,
        holder: cython.Py_ssize_t,
        viewer: cython.Py_ssize_t,
        leaving: cython.Py_ssize_t,
        coming: cython.Py_ssize_t,
    ) -> cython.double:
        if self.envy == NO_ENVY:
            return 0.0
        before: cython.double = self.least[holder, viewer]
        least: cython.double = self._key(coming, viewer) if coming >= 0 else EMPTY
        if leaving < 0 or self._key(leaving, viewer) > before:
            return min(least, before)
        place: cython.Py_ssize_t = 0
        while place < self.sizes[holder] and least > before:
            if self.members[holder, place] != leaving:
                least = min(least, self._key(self.members[holder, place], viewer))
            place += 1
        self.work += place
        return least

    @cython.cfunc
    @cython.exceptval(check=False)
    def _take(self, item: cython.Py_ssize_t) -> cython.void:
        holder: cython.Py_ssize_t = self.owners[item]
        viewer: cython.Py_ssize_t
        if self.watch_envy:
            for viewer in range(self.people):
                self.worth[holder, viewer] -= self.values[item, viewer]
                self.least[holder, viewer] = self._least_after(holder, viewer, item, -1)
        if self.constrained:
            self._count(item, holder, -1.0)
        self.own[holder] -= self.values[item, holder]
        self.sizes[holder] -= 1
        last: cython.Py_ssize_t = self.members[holder, self.sizes[holder]]
        self.members[holder, self.places[item]] = last
        self.places[last] = self.places[item]
        if self.moves < self.items:
            self.moved[self.moves] = item
            self.moves += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def _put(self, item: cython.Py_ssize_t, holder: cython.Py_ssize_t) -> cython.void:
        viewer: cython.Py_ssize_t
        key: cython.double
        if self.watch_envy:
            for viewer in range(self.people):
                key = self._key(item, viewer)
                self.worth[holder, viewer] += self.values[item, viewer]
                self.least[holder, viewer] = min(self.least[holder, viewer], key)
        if self.constrained:
            self._count(item, holder, 1.0)
        self.own[holder] += self.values[item, holder]
        self.owners[item], self.places[item] = holder, self.sizes[holder]
        self.members[holder, self.sizes[holder]] = item
        self.sizes[holder] += 1
        self.work += self.people + 5

    @cython.cfunc
    @cython.exceptval(check=False)
    def _update_pain(self, person: cython.Py_ssize_t) -> cython.void:
        other: cython.Py_ssize_t
        if self.watch_envy:
            for other in range(self.people):
                self._set_pain(person, other)
                self._set_pain(other, person)
        self.work += 2 * self.people

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _set_pain(self, holder: cython.Py_ssize_t, viewer: cython.Py_ssize_t) -> cython.void:
        pain: cython.double
        if self.chores:
            worth: cython.double = self.worth[holder, viewer]
            pain = self._overwork(
                holder, viewer, worth, self.own[viewer], self.least[viewer, viewer]
            )
        else:
            pain = self._violation(holder, viewer, self.own[viewer])
        before: cython.double = self.pain[holder, viewer]
        if pain == before:
            return
        change: cython.int = 1 if before == 0 else -1 if pain == 0 else 0
        self.pain[holder, viewer] = pain
        self.violations += change
        self.quarrels[holder] += change
        self.quarrels[viewer] += change
        # Rounding drifts in a running sum, so it starts afresh whenever it can.
        pain -= before
        self.involved[holder] = self.involved[holder] + pain if self.quarrels[holder] else 0.0
        self.involved[viewer] = self.involved[viewer] + pain if self.quarrels[viewer] else 0.0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _save_if_best(self) -> cython.void:
        if self.violations or not (self._is_lightest() if self.chores else self._is_richest()):
            return
        self.found = True
        move: cython.Py_ssize_t
        item: cython.Py_ssize_t
        for move in range(self.moves):
            item = self.moved[move] if self.moves < self.items else move
            self.best[item] = self.owners[item]
        self.moves = 0

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _is_richest(self) -> cython.bint:
        """Whether this beats the best by targets, people served and welfare; if so, note those."""
        person: cython.Py_ssize_t
        served: cython.Py_ssize_t = 0
        ratio: cython.double = 1.0
        # Above 1 if welfare is higher than the best's.
        gain: cython.double = 1.0
        change: cython.double
        for person in range(self.people):
            if self.own[person] < ratio * self.targets[person]:
                ratio = self.own[person] / self.targets[person]
            served += 1 if self.own[person] else 0
            if self.found and self.own[person] != self.best_own[person]:
                change = max(self.own[person], self.nothing[person])
                change /= max(self.best_own[person], self.nothing[person])
                if self.equal_claims:
                    gain = min(gain * change, 1e200)
                else:
                    gain += self.claims[person] * ln(change)
                    self.work += 15
        if self.found and (
            ratio < self.best_ratio
            or (ratio == self.best_ratio and served < self.best_served)
            or (ratio == self.best_ratio and served == self.best_served and gain <= 1)
        ):
            return False
        self.best_ratio, self.best_served = ratio, served
        for person in range(self.people):
            self.best_own[person] = self.own[person]
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _is_lightest(self) -> cython.bint:
        """Whether this beats the best by targets, worst load and all loads; if so, note those."""
        person: cython.Py_ssize_t
        ratio: cython.double = 1.0
        worst: cython.double = self._worst_load()
        total: cython.double = 0.0
        load: cython.double
        for person in range(self.people):
            if self.own[person] * ratio < self.targets[person]:
                ratio = self.targets[person] / self.own[person]
            load = self.own[person] * self.per_load[person]
            total += load
            # At the level of weak EF1, the least key is her dearest chore's value.
            if self.needs_prop1 and load > 1:
                load -= self.least[person, person] * self.per_load[person]
                if load > 1 + 1e-12:
                    return False
        if self.found and (
            ratio < self.best_ratio
            or (ratio == self.best_ratio and worst > self.best_worst)
            or (ratio == self.best_ratio and worst == self.best_worst and total >= self.best_sum)
        ):
            return False
        self.best_ratio, self.best_worst, self.best_sum = ratio, worst, total
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _worst_load(self) -> cython.double:
        person: cython.Py_ssize_t
        worst: cython.double = 0.0
        for person in range(self.people):
            worst = max(worst, self.own[person] * self.per_load[person])
        return worst
