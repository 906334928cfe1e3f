"""Chores. A number is how much someone minds one, so less is better, and no word is of worth."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from evenhand.audit import Standing
from evenhand.formats.text import counted
from evenhand.instance import Name, Problem, Terms
from evenhand.report import measures as columns
from evenhand.report.case import Case
from evenhand.report.charts import Chart, Height, near, others_to_chart, scaled
from evenhand.report.figures import Cell, Figure, Remark, Section, TickList
from evenhand.report.findings import Proofs
from evenhand.report.kinds.chore_proofs import CHORE_SHARE, ChoresProofs, chore_share_meaning
from evenhand.report.kinds.kind import Line, OwnPart, OwnParts, ReportKind
from evenhand.report.listing import Lot, Pile
from evenhand.report.measures import Measure
from evenhand.report.wording import (
    amount,
    claim_words,
    interval,
    item_label,
    item_list,
    people_list,
    percent,
    person_label,
)

_FAR_ABOVE = Fraction(5, 4)
_MOST_TOLD = 4


def load(own: Standing) -> Fraction:
    """Her work, over her share of all the work."""
    return own.value / (own.claim * own.total) if own.total else Fraction(0)


class OwnChores(OwnPart):
    """`owners` has the position of whoever does each chore, or else the number of people."""

    def __init__(
        self,
        rota: "Chores",
        problem: Problem,
        owners: NDArray[np.intp],
        standing: Standing,
        person: int,
        to_reader: bool,
    ) -> None:
        super().__init__(standing, to_reader)
        self._rota, self._problem, self._owners, self._person = rota, problem, owners, person
        self._row, self._unit = problem.goods.scaled[person], problem.goods.units[person]

    @cached_property
    def _lists(self) -> list[int]:
        """What each person's list would cost her."""
        sums = np.zeros(len(self._problem.claims) + 1, self._row.dtype)
        np.add.at(sums, self._owners, self._row)
        return list(sums[:-1].tolist())

    @cached_property
    def _others(self) -> list[int]:
        """The lightest for its share first."""
        claims, lists = self._problem.claims, self._lists
        others = (j for j in range(len(claims)) if j != self._person)
        if self._problem.equal_claims:
            return sorted(others, key=lists.__getitem__)
        return sorted(others, key=lambda j: Fraction(lists[j], claims[j]))

    @cached_property
    def _heaviest(self) -> int | None:
        hers = np.flatnonzero(self._owners == self._person)
        return int(hers[self._row[hers].argmax()]) if self.standing.value else None

    @property
    def _part(self) -> str:
        own = self.standing
        return percent(own.value / own.total, up=load(own) > 1) if own.total else ""

    @property
    def fortune(self) -> Fraction:
        return -load(self.standing)

    @property
    def figures(self) -> list[Figure]:
        own = self.standing
        return [
            Figure("Share of the work", claim_words(own.claim)),
            Figure("Does, by own measure", self._part or "nothing minded", "", load(own) > 1),
        ]

    @property
    def reasons(self) -> list[str]:
        own, voice = self.standing, self.voice
        said = [f"{voice.opening_possessive} share of the work is {claim_words(own.claim)}."]
        if time := self._rota.time_of(own.items):
            said.insert(0, f"{voice.opening_possessive} chores take {time}.")
        if not own.total:
            return [*said, f"{voice.subject} {voice.verb('mind')} none of the chores."]
        than = "just" if load(own) == 1 else "more than" if load(own) > 1 else "less than"
        said.append(
            f"By how much {voice.object} {voice.verb('mind')} each chore, {voice.object} "
            f"{voice.verb('do')} {self._part} of it all, which is {than} that share."
        )
        return list(filter(None, [*said, self._yardstick(), self._envy()]))

    @property
    def sore_point(self) -> str:
        chore, voice = self._heaviest, self.voice
        if chore is None or (self._row >= self._row[chore]).sum() > 1 or len(self._row) < 2:
            return ""
        name = item_label(self._problem.goods.items[chore])
        return f"The chore that weighs most on {voice.object}, {name}, falls to {voice.object}."

    @property
    def shortfall(self) -> str:
        own, voice, chore = self.standing, self.voice, self._heaviest
        if chore is None or load(own) <= _FAR_ABOVE:
            return ""
        said = (
            f"{voice.opening_possessive} share of the work is {claim_words(own.claim)}, but by "
            f"{voice.possessive} own measure {voice.object} {voice.verb('do')} {self._part} of it."
        )
        if (part := int(self._row[chore]) * self._unit / own.total) > _FAR_ABOVE * own.claim:
            name = item_label(self._problem.goods.items[chore])
            said += (
                f" One chore, {name}, is {percent(part)} by itself. Taking turns at it would help."
            )
        return said

    @cached_property
    def chart(self) -> Chart:
        problem, total = self._problem, self.standing.total
        others = self._others[: others_to_chart(len(problem.claims))]
        heights = [
            Height(
                person_label(problem.goods.people[j]),
                near(cost := self._lists[j] * self._unit),
                cost,
                problem.claim_parts[j] * total,
                "own" if j == self._person else "other",
            )
            for j in (self._person, *others)
        ]
        unseen = len(self._others) - len(others)
        hidden = f"Not shown: {counted(unseen, 'other')}, none lighter than the last above."
        caption = f"How heavy each list would be for {self.voice.object}. Shorter is lighter."
        return Chart(scaled(heights), hidden * bool(unseen), caption, "That person's share")

    @property
    def footnote(self) -> str:
        return chore_share_meaning(len(self._problem.claims)) if self._yardstick() else ""

    def _yardstick(self) -> str:
        own = self.standing
        lower, upper = own.share_lower, own.share_upper
        if lower is None or upper is None or load(own) <= 1:
            return ""
        share = f"{self.voice.possessive} {CHORE_SHARE} ({interval(lower, upper)})"
        if own.value <= lower:
            return f"At {amount(own.value)}, it is within a laxer yardstick, {share}."
        if own.value <= upper:
            return f"Whether it is within {share} is undecided; it comes to {amount(own.value)}."
        return f"At {amount(own.value)}, it is also above {share}."

    def _envy(self) -> str:
        if not self._others:
            return ""
        problem, voice, rival = self._problem, self.voice, self._others[0]
        opening = (
            voice.subject if problem.equal_claims else f"Allowing for the shares, {voice.object}"
        )
        theirs = Fraction(self._lists[rival] * problem.claims[self._person], problem.claims[rival])
        mine, chore = self._lists[self._person], self._heaviest
        if chore is None or mine <= theirs:
            return f"{opening} would not rather do anyone else's chores."
        holder, name = (
            person_label(problem.goods.people[rival]),
            item_label(problem.goods.items[chore]),
        )
        rather = f"{opening} would rather " + (
            f"do {holder}'s chores" if rival in self._owners else f"be {holder}, who has none"
        )
        if mine - int(self._row[chore]) <= theirs:
            return f"{rather}, but being spared {name} would end that."
        return f"{rather}, even if spared {name}."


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
        return lambda i: OwnChores(self, problem, owners, standings[i], i, to_reader)

    def remarks(self, case: Case) -> list[Remark]:
        standings, own = case.audit.standings, self.own_parts(case.problem, case.audit.standings)
        far = [i for i, person in enumerate(standings) if load(person) > _FAR_ABOVE]
        far.sort(key=lambda i: -load(standings[i]))
        told = [own(i).shortfall for i in far[:_MOST_TOLD]]
        if rest := [standings[i].name for i in far[_MOST_TOLD:]]:
            told.append(f"Also far above their share: {people_list(rest, 5)}.")
        return [*(Remark(text, is_shortfall=True) for text in told), *map(Remark, _zeros(case))]

    def _to_pin_up(self, lot: Lot) -> TickList:
        time = self.time_of(lot.everything)
        entries = [(chore, self.item_notes.get(chore, "")) for chore in lot.everything]
        summary = f": {time}" * bool(time) if entries else ": no chores"
        return TickList(person_label(lot.person) + summary, [("", entries)] * bool(entries))


def _minutes(minutes: Fraction) -> str:
    hours, rest = divmod(round(minutes), 60)
    in_hours = f" ({hours:,} h" + f" {rest} min" * bool(rest) + ")"
    return f"{amount(minutes)} minute{'s' * (minutes != 1)}" + in_hours * (hours > 1)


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
