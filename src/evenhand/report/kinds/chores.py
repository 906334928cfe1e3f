"""Chores. A number is how much someone minds one, so less is better, and no word is of worth."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

import numpy as np

from evenhand.audit import Standing
from evenhand.formats.text import counted
from evenhand.instance import Name, Problem, Terms
from evenhand.report import measures as columns
from evenhand.report.case import Case
from evenhand.report.figures import Cell, Remark, Section, TickList
from evenhand.report.findings import Proofs
from evenhand.report.kinds.chore_proofs import CHORE_SHARE, ChoresProofs, chore_share_meaning
from evenhand.report.kinds.kind import Line, OwnParts, ReportKind
from evenhand.report.kinds.own_chores import FAR_ABOVE, OwnChores, load
from evenhand.report.listing import Lot, Pile
from evenhand.report.measures import Measure
from evenhand.report.wording import (
    amount,
    item_list,
    people_list,
    percent,
    person_label,
)

_MOST_TOLD = 4


class Chores(ReportKind):
    heading, what, noun, verb = "Who does what", "split of the chores", "chore", "do"
    judged_by, bequest = "how much each person minds them", "settled already"
    value_heading = "How much minded"
    own_columns: ClassVar = {
        "Own chores": lambda own: own.value,
        "All the chores": lambda own: own.total,
        f"{CHORE_SHARE.capitalize()}, at least": lambda own: own.share_lower,
        f"{CHORE_SHARE.capitalize()}, at most": lambda own: own.share_upper,
    }
    measures = (
        *(columns.NO_ENVY, columns.graded("EFX", "efx_positive", plot="EFX factor")),
        columns.graded(
            "EF1",
            "ef1",
            "EFX: all envy ends once one is spared any one chore. EF1: once spared the heaviest.",
        ),
        columns.graded("Prop.", "proportional", "Prop.: nobody does more than their share."),
        columns.graded("MMS", "mms", f"MMS: nobody does more than the {CHORE_SHARE}."),
        columns.PARETO,
        Measure(
            "Heaviest",
            lambda trial: percent(max(map(load, trial.audit.standings)), up=True),
            "Heaviest: the most that anyone does, as a part of that person's share of the work.",
            "Heaviest load (shorter is better)",
            lambda trial: max(map(load, trial.audit.standings)),
        ),
    )

    @staticmethod
    def describes(terms: Terms) -> bool:
        return bool(terms.chores)

    def proofs(self, case: Case) -> Proofs:
        return ChoresProofs(case)

    def time_of(self, chores: Sequence[Name]) -> str:
        """Nothing where no minutes are known."""
        minutes = self.listing.minutes
        if not (known := [minutes[chore] for chore in chores if chore in minutes]):
            return ""
        untimed = len(chores) - len(known)
        besides = f", and {counted(untimed, 'chore')} with no time given" * bool(untimed)
        return f"{_minutes(sum(known, Fraction(0)))} a week{besides}"

    def further_lines(self, lot: Lot) -> Iterator[Line]:
        if lot.bequests:
            yield Line(f"It was settled already that {person_label(lot.person)} does", lot.bequests)

    def takes(self, lot: Lot) -> str:
        time = self.time_of(lot.everything)
        return f"does {counted(len(lot.everything), 'chore')}" + f": {time}" * bool(time)

    def beneath(self, lot: Lot) -> str:
        return self.time_of(lot.items)

    @cached_property
    def item_notes(self) -> Mapping[Name, str]:
        return {chore: f"{amount(time)} min" for chore, time in self.listing.minutes.items()}

    @property
    def item_notes_meaning(self) -> str:
        return "Figures in brackets are minutes a week." if self.item_notes else ""

    @property
    def item_columns(self) -> Mapping[str, Mapping[Name, Cell]]:
        return {"Minutes a week": self.listing.minutes}

    @property
    def piles(self) -> list[Pile]:
        left = list(self.listing.unallocated)
        return [Pile("Nobody does", [(None, left)])] * bool(left)

    @property
    def appendix(self) -> list[Section]:
        lists = list(map(self._to_pin_up, self.listing.lots))
        return [Section("To pin up", lists, "To pin up")]

    @property
    def yardstick(self) -> str:
        claims = self.listing.claims
        return chore_share_meaning(len(claims)) if len(set(claims.values())) == 1 else ""

    def own_parts(
        self, problem: Problem, standings: Sequence[Standing], to_reader: bool = False
    ) -> OwnParts:
        owner = {chore: i for i, own in enumerate(standings) for chore in own.items}
        owners = np.array([owner.get(g, len(standings)) for g in problem.goods.items], np.intp)
        return lambda i: OwnChores(
            problem, owners, standings[i], i, self.time_of(standings[i].items), to_reader
        )

    def remarks(self, case: Case) -> list[Remark]:
        standings, own = case.audit.standings, self.own_parts(case.problem, case.audit.standings)
        far = [i for i, person in enumerate(standings) if load(person) > FAR_ABOVE]
        far.sort(key=lambda i: -load(standings[i]))
        told = [own(i).shortfall for i in far[:_MOST_TOLD]]
        if rest := [standings[i].name for i in far[_MOST_TOLD:]]:
            told.append(f"Also far above their share: {people_list(rest, 5)}.")
        remarks = [Remark(text, is_shortfall=True) for text in told]
        return [*remarks, *_unevenness_under_bars(case), *map(Remark, _zeros(case))]

    def _to_pin_up(self, lot: Lot) -> TickList:
        time = self.time_of(lot.everything)
        entries = [(chore, self.item_notes.get(chore, "")) for chore in lot.everything]
        summary = f": {time}" * bool(time) if entries else ": no chores"
        return TickList(person_label(lot.person) + summary, [("", entries)] * bool(entries))


def _minutes(minutes: Fraction) -> str:
    hours, rest = divmod(round(minutes), 60)
    in_hours = f" ({hours:,} h" + f" {rest} min" * bool(rest) + ")"
    return f"{amount(minutes)} minute{'s' * (minutes != 1)}" + in_hours * (hours > 0)


def _unevenness_under_bars(case: Case) -> Iterator[Remark]:
    """Once bars rule out little envy, the ladder evens nothing but the heaviest load."""
    if case.problem.barred and len(case.problem.claims) > 2 and not case.audit.holds["weak_ef1"]:
        yield Remark(
            "Some chores are barred, and the work is far from even. Look also at how the rest is "
            "shared among those who do less.",
            "To even that out, settle the chores that only one person can do with --left-to, and "
            "lower that person's part in --claims.",
        )


def _zeros(case: Case) -> Iterator[str]:
    goods = case.problem.goods
    position = {chore: g for g, chore in enumerate(goods.items)}
    free = {
        own.name: chores
        for own, row in zip(case.audit.standings, goods.scaled, strict=True)
        if (chores := [chore for chore in own.items if not row[position[chore]]])
    }
    for name, chores in list(free.items())[:_MOST_TOLD]:
        yield (
            f"{person_label(name)} put 0 or nothing for {item_list(chores, 5)}. A chore goes to "
            "whoever does not mind it, and then counts as no work. If that is not meant, give it "
            "a number and divide again."
        )
    if rest := list(free)[_MOST_TOLD:]:
        yield f"The same goes for {people_list(rest, 5)}."
