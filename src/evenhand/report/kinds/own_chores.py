"""How one person fares with her chores, by how much she minds each."""

from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from evenhand.audit import Standing
from evenhand.formats.text import counted
from evenhand.instance import Problem
from evenhand.report.charts import Chart, Height, near, others_to_chart, scaled
from evenhand.report.figures import Figure
from evenhand.report.kinds.chore_proofs import CHORE_SHARE, chore_share_meaning
from evenhand.report.kinds.kind import OwnPart
from evenhand.report.wording import (
    amount,
    claim_words,
    interval,
    item_label,
    item_list,
    percent,
    person_label,
)

FAR_ABOVE = Fraction(5, 4)


def load(own: Standing) -> Fraction:
    """Her work, over her share of all the work."""
    return own.value / (own.claim * own.total) if own.total else Fraction(0)


class OwnChores(OwnPart):
    """`owners` has the position of whoever does each chore, or else the number of people.

    `time` is how long hers take, in words, if that is known.
    """

    def __init__(
        self,
        problem: Problem,
        owners: NDArray[np.intp],
        standing: Standing,
        person: int,
        time: str,
        to_reader: bool,
    ) -> None:
        super().__init__(standing, to_reader)
        self._time, self._problem, self._owners, self._person = time, problem, owners, person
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
        if self._time:
            said.insert(0, f"{voice.opening_possessive} chores take {self._time}.")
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
        if chore is None or load(own) <= FAR_ABOVE:
            return ""
        said = (
            f"{voice.opening_possessive} share of the work is {claim_words(own.claim)}, but by "
            f"{voice.possessive} own measure {voice.object} {voice.verb('do')} {self._part} of it."
        )
        if (part := int(self._row[chore]) * self._unit / own.total) > FAR_ABOVE * own.claim:
            name = item_label(self._problem.goods.items[chore])
            said += (
                f" One chore, {name}, is {percent(part)} by itself. Taking turns at it would help."
            )
        hers = np.flatnonzero(self._owners == self._person).tolist()
        problem = self._problem
        if alone := [problem.goods.items[g] for g in hers if problem.allowed[:, g].sum() == 1]:
            said += f" Nobody else may do {item_list(alone, 5)}."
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
