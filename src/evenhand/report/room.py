"""What someone has room for under constraints, and what keeps her from the rest."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from operator import attrgetter

from evenhand.audit.best_parts import BestParts, PartEnvy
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
    people_list,
    person_label,
    rounded_up,
)


class Room:
    """People and items are positions in `problem.goods`. What is said of her uses her row alone."""

    def __init__(self, problem: Problem, listing: Listing) -> None:
        assert problem.constraints
        self.problem, self.listing = problem, listing
        self._goods, self._constraints = problem.goods, problem.constraints
        position = {item: g for g, item in enumerate(self._goods.items)}
        self._bundles = [
            sorted(position[item] for item in listing.bundles[name]) for name in self._goods.people
        ]

    def wanted_and_had(self, person: int) -> tuple[int, int]:
        wants = self.problem.takers[person]
        return int(wants.sum()), int(wants[self._bundles[person]].sum())

    def best_possible(self, person: int) -> tuple[Fraction, Fraction]:
        """Bounds on what she would have if she alone chose."""
        envy, own = self._envies_of_everything.get(person, {}).get("envy_free"), self._own(person)
        least, most = (envy.least, envy.most) if envy else (own, own)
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
        said = f"{gets} {has or 'none'} of the {wanted:,} items that {voice.object} asked for"
        if wanted == 1:
            said = f"{voice.subject} asked for nothing else"
        if own == most:
            return f"{said}, and could have done no better even by choosing before everyone else."
        # An heir who chose first could fill her whole account, which is no yardstick.
        if not has or self.problem.accounts:
            return f"{said}."
        return (
            f"{said}. By {voice.possessive} own figures that is {amount(own)}, where choosing "
            f"before everyone else would have given {interval(least, most)}."
        )

    def envy(self, person: int, voice: Voice) -> str:
        """Nothing with unequal claims, for which envy is not defined here."""
        if not self.problem.equal_claims:
            return ""
        opening = f"Money aside, {voice.object}" if self.problem.accounts else voice.subject
        found, own = self._envies.get(person, {}), self._own(person)
        if not (envy := found.get("envy_free")):
            return (
                f"{opening} would not rather have anyone else's items, or any part of them "
                f"that {voice.object} would have room for."
            )
        if envy.least <= own:
            return f"Whether {voice.object} would rather have someone else's items was not decided."
        if not (beyond := found.get("ef1")):
            end = "but taking one item away would end that"
        elif beyond.least > own:
            envy, end = beyond, "even if any one were taken away"
        else:
            end = "and whether taking one away would end that was not decided"
        bundle, holder = self._distinct[envy.bundle]
        rather = f"{opening} would rather have {person_label(self._goods.people[holder])}'s"
        if len(bundle) == 1 and not beyond:
            return f"{rather} one item."
        return f"{rather} items or some of them, {end}."

    def best_lacked(self, person: int) -> int | None:
        """The item that she wants most, of those that she lacks and that have a place free."""
        row, held = self._goods.scaled[person], self._bundles[person]
        lacked = (g for g in self._free if row[g] and g not in held)
        return max(lacked, key=row.__getitem__, default=None)

    def fate(self, item: int) -> str:
        """Of an item that has a place free, with no full stop."""
        name = self._goods.items[item]
        if name in self.listing.sold:
            return f"{item_label(name)} is sold"
        fate = "has a free place" if self.listing.holders[name] else "is left over"
        return f"{item_label(name)} {fate}"

    def why_not(self, person: int, item: int, voice: Voice) -> str:
        return f"{voice.subject} {self._obstacle(person, item, voice)}."

    def who_asked(self, item: int, most: int = 3) -> str:
        """Those who lack it, by their reasons. Whoever comes nearest to affording it is first."""
        money, names = self.listing.money or {}, self._goods.people
        people = sorted(self.free_but_wanted.get(item, []), key=lambda i: -money.get(names[i], 0))
        by_reason: dict[str, list[int]] = {}
        for i in people:
            by_reason.setdefault(self._obstacle(i, item, Voice.of(names[i], False)), []).append(i)
        groups = list(by_reason.items())
        told = [
            f"{'Each of ' * (len(group) > 1)}{people_list([names[i] for i in group], 4)} asked for "
            f"it, but {reason}."
            for reason, group in groups[:most]
        ]
        if rest := [i for _, group in groups[most:] for i in group]:
            able = sum(self.problem.fits(i, [*self._bundles[i], item]) for i in rest)
            room = f" ({able:,} with room for it)" * bool(able)
            told.append(f"{counted(len(rest), 'other')} asked too{room}.")
        allowed = " who may have it" * any(g == item for _, g in self.problem.barred)
        return " ".join(told) or f"Nobody{allowed} asked for it."

    def _obstacle(self, person: int, item: int, voice: Voice) -> str:
        """Why she cannot have it beside what she has, starting with a verb."""
        constraints, held, has = self._constraints, self._bundles[person], voice.verb("have")
        for row in (constraints.rows[k] for k, _ in constraints.rows_of[item]):
            rivals, most = [g for g in held if g in row.items], row.limits[person]
            if row.term == "count_at" or len(rivals) < most:
                continue
            if not most:
                return "may have none" + " of that group" * (row.term == "groups")
            if row.term == "at_most":
                return f"already {has} {counted(most, 'item')}, the most allowed"
            names = item_list([self._goods.items[g] for g in rivals], 4)
            return f"already {has} {names}, and may have only {most:,} of that group"
        accounts = self.problem.accounts
        if not accounts or self.problem.fits(person, [*held, item]):
            return f"{voice.verb('are')} not given it, although there is room"
        money, limit = Currency(self.listing.currency), accounts.money.limits[person]
        besides, alone = (rounded_up(-accounts.balance(person, b)) for b in ([*held, item], [item]))
        most_paid = f"only {money(limit)}" if limit else "nothing"
        keep = "keep it" if alone == besides else "have it as well"
        said = f"could {keep} only by paying in {money(besides)} in all, and can pay {most_paid}"
        if alone < besides:
            least = money(alone) if alone > 0 else "nothing"
            said += f". Giving up every other priced item would bring that down to {least}"
        return said

    def _own(self, person: int) -> int:
        return sum(self._goods.scaled[person, self._bundles[person]].tolist())

    @cached_property
    def _free(self) -> list[int]:
        seats, holders = self._constraints.seats, self.listing.holders
        return [g for g, name in enumerate(self._goods.items) if len(holders[name]) < seats[g]]

    @cached_property
    def _distinct(self) -> list[tuple[tuple[int, ...], int]]:
        """Many people may hold the same seats, so each distinct bundle is looked at once."""
        return list({tuple(bundle): i for i, bundle in enumerate(self._bundles)}.items())

    @cached_property
    def _envies(self) -> dict[int, dict[str, PartEnvy]]:
        return self._envies_of([bundle for bundle, _ in self._distinct])

    @cached_property
    def _envies_of_everything(self) -> dict[int, dict[str, PartEnvy]]:
        return self._envies_of([range(len(self._goods.items))])

    def _envies_of(self, bundles: Sequence[Sequence[int]]) -> dict[int, dict[str, PartEnvy]]:
        """Each person's greatest envy of each kind: a proven one, if there is one."""
        parts = BestParts(self.problem, list(map(self._own, range(len(self._bundles)))))
        found: dict[int, dict[str, PartEnvy]] = {}
        for envy in sorted(parts.envies(bundles, parts.first_try())[1], key=attrgetter("least")):
            found.setdefault(envy.viewer, {})[envy.kind] = envy
        return found
