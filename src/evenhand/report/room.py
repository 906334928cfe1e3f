"""What someone has room for under constraints, and what keeps her from the rest."""

from fractions import Fraction
from functools import cached_property

from evenhand.audit import BestParts
from evenhand.budget import Budget
from evenhand.formats.text import counted
from evenhand.instance import Problem
from evenhand.report.listing import Listing
from evenhand.report.wording import (
    Currency,
    Voice,
    amount,
    interval,
    item_label,
    item_list,
    person_label,
    rounded_up,
)

_MOST_TOLD = 3
_WORK_FOR_ONE, _WORK_FOR_ALL = 200_000, 2_000_000

# The holder, the item taken out or -1, and the least and the most that the rest is worth.
_Envy = tuple[int, int, int, int]


class Room:
    """People and items are positions in `problem.goods`. What is said of her uses her row alone."""

    def __init__(self, problem: Problem, listing: Listing) -> None:
        self.problem, self.listing, self._goods = problem, listing, problem.goods
        position = {item: g for g, item in enumerate(self._goods.items)}
        self._bundles = [
            sorted(position[item] for item in listing.bundles[name]) for name in self._goods.people
        ]

    def wanted_and_had(self, person: int) -> tuple[int, int]:
        wants = self.problem.takers[person]
        return int(wants.sum()), int(wants[self._bundles[person]].sum())

    def best_possible(self, person: int) -> tuple[Fraction, Fraction]:
        """Bounds on what she would have if she alone chose."""
        wanted = self.problem.takers[person].nonzero()[0].tolist()
        least, most = self._parts.of(person, wanted, self._own(person), _WORK_FOR_ONE)
        return least * self._goods.units[person], most * self._goods.units[person]

    @cached_property
    def free_but_wanted(self) -> dict[int, list[int]]:
        """Each item that has a place free or is sold, with those who asked for it and lack it."""
        takers, found = self.problem.takers, {}
        for item in self._free:
            lacking = [
                i for i in takers[:, item].nonzero()[0].tolist() if item not in self._bundles[i]
            ]
            if lacking:
                found[item] = lacking
        return found

    def how_near_the_best(self, person: int, voice: Voice) -> str:
        wanted, has = self.wanted_and_had(person)
        gets = f"{voice.subject} {voice.verb('get')}"
        if has == wanted:
            return f"{gets} everything that {voice.object} asked for."
        own, (least, most) = (
            self._goods.value(person, self._bundles[person]),
            self.best_possible(person),
        )
        if wanted == 1:
            said = f"{voice.subject} asked for nothing else"
        else:
            said = f"{gets} {has or 'none'} of the {wanted:,} items that {voice.object} asked for"
        if own == most:
            return f"{said}, and could have done no better even by choosing before everyone else."
        if not has:
            return f"{said}."
        return (
            f"{said}. By {voice.possessive} own figures that is {amount(own)}, where choosing "
            f"before everyone else would have given {interval(least, most)}."
        )

    def envy(self, person: int, voice: Voice) -> str:
        """Nothing with unequal claims, for which envy is not defined here."""
        if not self.problem.equal_claims:
            return ""
        found, own = self._envies.get(person, {}), self._own(person)
        if not (envy := found.get("envy_free")):
            return (
                f"{voice.subject} would not rather have anyone else's items, or any part of them "
                f"that {voice.object} would have room for."
            )
        if envy[2] <= own:
            return f"Whether {voice.object} would rather have someone else's items was not decided."
        beyond = found.get("ef1")
        if beyond and beyond[2] > own:
            envy, end = beyond, "even with any one of them taken away"
        elif beyond:
            end = "and whether taking one away would end that was not decided"
        elif len(self._bundles[envy[0]]) == 1:
            end = "but that is a single item"
        else:
            end = "but taking one item away would end that"
        holder = person_label(self._goods.people[envy[0]])
        return f"{voice.subject} would rather have what {holder} gets, or a part of it, {end}."

    def left_although_wanted(self, person: int, voice: Voice) -> str:
        """The item that she wants most, of those that she lacks and that have a place free."""
        row, held = self._goods.scaled[person], self._bundles[person]
        if not (lacked := [g for g in self._free if row[g] and g not in held]):
            return ""
        item = max(lacked, key=row.__getitem__)
        name = self._goods.items[item]
        asked = f"{voice.subject} asked for {item_label(name)}, which {self.fate(item)}"
        return f"{asked}, {self._obstacle(person, item, voice)}."

    def fate(self, item: int) -> str:
        """Of an item that has a place free."""
        name = self._goods.items[item]
        if name in self.listing.sold:
            return "is sold"
        return "has a free place" if self.listing.holders[name] else "is left over"

    def who_asked(self, item: int) -> str:
        """Those who lack it, and why. Whoever comes nearest to affording it is first."""
        money, names = self.listing.money or {}, self._goods.people
        people = sorted(self.free_but_wanted.get(item, []), key=lambda i: -money.get(names[i], 0))
        told = [
            f"{voice.subject} asked for it, {self._obstacle(i, item, voice)}."
            for i in people[:_MOST_TOLD]
            for voice in [Voice.of(names[i], False)]
        ]
        if rest := people[_MOST_TOLD:]:
            able = sum(self.problem.fits(i, [*self._bundles[i], item]) for i in rest)
            room = f"{able:,} with room for it" if able else "with no room for it"
            told.append(f"So did {counted(len(rest), 'other')}, {room}.")
        return " ".join(told) or "Nobody asked for it."

    def _obstacle(self, person: int, item: int, voice: Voice) -> str:
        """Why she cannot have it beside what she has, to follow "she asked for it,"."""
        constraints, held = self.problem.constraints, self._bundles[person]
        has, can = voice.verb("have"), [*held, item]
        rows = constraints.rows if constraints else ()
        for row in (row for row in rows if row.term != "count_at" and item in row.items):
            rivals, most = [g for g in held if g in row.items], row.limits[person]
            if len(rivals) < most:
                continue
            if not most:
                return "but may have none" + " of that group" * (row.term == "groups")
            if row.term == "at_most":
                return f"but already {has} {counted(most, 'item')}, the most allowed"
            names = item_list([self._goods.items[g] for g in rivals], 4)
            return f"but already {has} {names}, and may have only {most:,} of that group"
        if (accounts := self.problem.accounts) and not self.problem.fits(person, can):
            money, limit = Currency(self.listing.currency), accounts.money.limits[person]
            payment = money(rounded_up(-accounts.balance(person, can)))
            most_paid = f"only {money(limit)}" if limit else "nothing"
            return f"and could keep it by paying in {payment} in all, but can pay {most_paid}"
        return f"and {has} room for it"

    def _own(self, person: int) -> int:
        return sum(self._goods.scaled[person, self._bundles[person]].tolist())

    @cached_property
    def _parts(self) -> BestParts:
        return BestParts(self.problem)

    @cached_property
    def _free(self) -> list[int]:
        constraints, holders = self.problem.constraints, self.listing.holders
        seats = constraints.seats if constraints else (1,) * len(self._goods.items)
        return [g for g, name in enumerate(self._goods.items) if len(holders[name]) < seats[g]]

    @cached_property
    def _envies(self) -> dict[int, dict[str, _Envy]]:
        """Each person's greatest envy of each kind: the proven one, if there is one."""
        holder_of = {tuple(bundle): i for i, bundle in enumerate(self._bundles)}
        own, holders = list(map(self._own, range(len(self._bundles)))), list(holder_of.values())
        _, envies = self._parts.envies(own, list(holder_of), _WORK_FOR_ALL, Budget())
        found: dict[int, dict[str, _Envy]] = {}
        for kind, viewer, bundle, item, least, most in sorted(envies, key=lambda envy: envy[4]):
            found.setdefault(viewer, {})[kind] = holders[bundle], item, least, most
        return found
