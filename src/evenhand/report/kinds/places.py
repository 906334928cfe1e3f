"""Things divided under counts, groups and seats."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

from evenhand.audit import Standing
from evenhand.division import Division
from evenhand.instance import Name, Problem, Terms
from evenhand.instance.terms import CONSTRAINT_TERMS
from evenhand.report import measures as columns
from evenhand.report.case import Case
from evenhand.report.figures import Cell, Figure, Remark, Section, Table
from evenhand.report.findings import Proofs, Question
from evenhand.report.kinds.goods import GoodsProofs
from evenhand.report.kinds.kind import OwnPart, OwnParts, ReportKind
from evenhand.report.questions import QUESTIONS, asking, envy, named
from evenhand.report.room import Room
from evenhand.report.shortfalls import FAR_BELOW
from evenhand.report.wishes import favourite_lost, lost_favourite
from evenhand.report.wording import (
    amount,
    claim_words,
    item_label,
    item_list,
    people_list,
)

_MOST_ITEMS_TOLD = 20
# Between two people, this is the same as being far below one's share.
_FAR_BELOW_ANOTHER = FAR_BELOW / (2 - FAR_BELOW)


class OwnWishes(OwnPart):
    """She compares herself with others only by what she could hold of theirs."""

    def __init__(self, room: Room, standing: Standing, person: int, to_reader: bool) -> None:
        super().__init__(standing, to_reader)
        self.room, self.person = room, person

    @cached_property
    def fortune(self) -> Fraction:
        most = self.room.best_possible(self.person)[1]
        return self.standing.value / most if most else Fraction(1)

    @property
    def figures(self) -> list[Figure]:
        wanted, has = self.room.wanted_and_had(self.person)
        return [Figure("Asked for", f"{wanted:,}"), Figure("Gets, of those", f"{has:,}")]

    @property
    def reasons(self) -> list[str]:
        share = f"{self.voice.opening_possessive} share is {claim_words(self.standing.claim)}."
        return [share] * (not self.room.problem.equal_claims) + self.wishes

    @property
    def wishes(self) -> list[str]:
        room, person, voice = self.room, self.person, self.voice
        if not self.standing.total:
            return [f"{voice.subject} asked for nothing that is divided here."]
        said = [room.how_near_the_best(person, voice), room.envy(person, voice)]
        if (item := room.best_lacked(person)) is not None and item != self.favourite:
            said.append(f"{room.fate(item)}, and {voice.object} wanted it.")
            said.append(room.why_not(person, item, voice))
        return list(filter(None, said))

    @cached_property
    def favourite(self) -> int | None:
        """Only if she lost it."""
        return lost_favourite(self.room.problem, self.room.listing, self.person)

    @property
    def sore_point(self) -> str:
        room, person = self.room, self.person
        if (item := self.favourite) is None:
            return ""
        said = favourite_lost(room.problem, room.listing, person, self.voice)
        if item == room.best_lacked(person):
            return f"{said} {room.why_not(person, item, self.voice)}"
        return f"{said} {self.beyond_reach(item)}".strip()

    def beyond_reach(self, item: int) -> str:
        """Why an item that others have could not have been hers, if it could not."""
        return ""


def _waste(case: Case, name: str) -> str:
    moves = case.audit.witnesses[name].trade
    item = case.audit.witnesses[name].item
    assert item is not None
    taker = next(move.taker for move in moves if move.item == item)
    swap = " in place of something else" * any(move.giver == taker for move in moves)
    return f"{named(taker)} would gain by taking {item_label(item)}{swap}."


class WishesProofs(Proofs):
    questions: ClassVar = {
        "envy_free": QUESTIONS["envy_free"]._replace(
            text="Does everyone like their own items at least as much as any part of someone "
            "else's that they would have room for?"
        ),
        **asking("efx_positive"),
        "ef1": Question("Would each envy end if the envied person gave up some one item?", envy),
        "no_waste": Question(
            "Is nothing left unused that someone would gain by taking, even in place of something "
            "else?",
            _waste,
        ),
        "pareto_optimal": QUESTIONS["pareto_optimal"]._replace(
            text="Would every trade within the terms that helps someone hurt someone else?",
        ),
    }
    aims = GoodsProofs.aims
    envy = ("envy_free", "efx_positive", "ef1")

    @property
    def preface(self) -> str:
        said = "Where shares are unequal and limits bind, envy is not defined, and so not judged."
        return said * ("envy_free" in self.case.audit.undefined)

    def needless(self, division: Division) -> Iterable[str]:
        yield from super().needless(division)
        if self.holds["pareto_optimal"]:
            yield "no_waste"


class Places(ReportKind):
    judged_by = "the wishes that each person gave"
    own_columns: ClassVar = {
        "Own bundle": lambda own: own.value,
        "Everything": lambda own: own.total,
    }
    measures = (
        *(columns.LEFT, columns.NO_ENVY, columns.graded("EFX", "efx_positive"), columns.EF1),
        *(columns.WASTE, columns.PARETO, *columns.WELFARE),
    )
    tabled_terms = ("seats",)

    @staticmethod
    def describes(terms: Terms) -> bool:
        return not terms.given().keys().isdisjoint(CONSTRAINT_TERMS)

    def proofs(self, case: Case) -> Proofs:
        return WishesProofs(case)

    @property
    def sections(self) -> list[Section]:
        rows: list[Sequence[Cell]] = [
            (item_label(item), *map(Fraction, (seats, len(holders), seats - len(holders))))
            for item, seats, holders in self._seated()
        ]
        note = "Nobody has two places in one item, and any other item has one place."
        table = Table(("Item", "Places", "Taken", "Free"), rows, note=note)
        return [Section("Places", [table], "Places")] * bool(rows)

    @property
    def appendix(self) -> list[Section]:
        rolls = [
            f"{item_label(item)}: {people_list(holders, len(holders))}."
            for item, _, holders in self._seated()
            if holders
        ]
        return [Section("Who is in each", rolls, "Who is in each")] * bool(rolls) + super().appendix

    def own_parts(
        self, problem: Problem, standings: Sequence[Standing], to_reader: bool = False
    ) -> OwnParts:
        room = Room(problem, self.listing)
        return lambda person: OwnWishes(room, standings[person], person, to_reader)

    def remarks(self, case: Case) -> list[Remark]:
        audit, problem = case.audit, case.problem
        could = map(any, problem.takers & problem.allowed)
        without = [
            own.name
            for own, able in zip(audit.standings, could, strict=True)
            if able and not own.value
        ]
        if without:
            gets = "get" if without[1:] else "gets"
            said = f"{people_list(without, 5)} {gets} nothing that they asked for."
            return [Remark(said, is_shortfall=True)]
        if (envy := audit.witnesses.get("envy_free")) and envy.amount:
            has = next(own.value for own in audit.standings if own.name == envy.person)
            if has < _FAR_BELOW_ANOTHER * (has + envy.amount):
                name = named(envy.person)
                said = (
                    f"{name} does far worse than {named(envy.envies)}. By {name}'s own figures "
                    f"{name} gets {amount(has)}, and would have room for items of "
                    f"{named(envy.envies)}'s that come to {amount(has + envy.amount)}."
                )
                return [Remark(said, is_shortfall=True)]
        return []

    def explanations(self, case: Case) -> list[Section]:
        room, items = Room(case.problem, self.listing), case.problem.goods.items
        wanted = list(room.free_but_wanted)
        why = [f"{room.fate(g)}. {room.who_asked(g)}" for g in wanted[:_MOST_ITEMS_TOLD]]
        if rest := [items[g] for g in wanted[_MOST_ITEMS_TOLD:]]:
            why.append(f"Someone also asked for {item_list(rest)}.")
        return [Section("Wanted, but left over", why, "Left over")]

    def _seated(self) -> Iterator[tuple[Name, int, list[Name]]]:
        for item, seats in (self.terms.seats or {}).items():
            yield item, seats, self.listing.holders[item]
