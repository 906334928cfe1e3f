"""Everyone's maximin share, as text, JSON and CSV."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from evenhand.budget import Stop
from evenhand.formats.text import counted
from evenhand.instance import Instance, Name, Problem
from evenhand.instance.numbers import exact_text
from evenhand.instance.terms import CONSTRAINT_TERMS
from evenhand.report.contents import assumptions
from evenhand.report.findings import cut_short
from evenhand.report.kinds.chore_proofs import CHORE_SHARE, chore_share_meaning
from evenhand.report.reasons import SHARE, share_meaning
from evenhand.report.tables import csv_text, json_text
from evenhand.report.terms import stated_terms
from evenhand.report.text import opening, passages, with_items, wrapped
from evenhand.report.wording import amount, interval, person_label
from evenhand.shares import CostBounds, ShareBounds

_MOST_VALUES_TO_SHOW_PILES = 1_000


class _Words(NamedTuple):
    share: str
    part: str
    sized: str
    meaning: Callable[[int | None], str]
    why_0: str


_OF_GOODS = _Words(
    *(SHARE, "pile", "Pile worth", share_meaning),
    "A share is 0 when fewer items have any value than there are piles.",
)
_OF_CHORES = _Words(
    *(CHORE_SHARE, "list", "List that comes to", chore_share_meaning),
    "It is 0 for someone who minds none of the chores.",
)


@dataclass(frozen=True)
class ShareList:
    """`bounds` are of the problem's goods, each for that person's number of `parts`."""

    problem: Problem
    bounds: Sequence[ShareBounds] | Sequence[CostBounds]
    parts: Sequence[int]
    epsilon: Fraction
    stopped_by: Stop | None

    @property
    def instance(self) -> Instance:
        return self.problem.goods

    @property
    def common_parts(self) -> int | None:
        return self.parts[0] if len(set(self.parts)) == 1 else None

    def as_text(self) -> str:
        words = _OF_CHORES if self.problem.chores else _OF_GOODS
        with_piles = self.instance.scaled.size <= _MOST_VALUES_TO_SHOW_PILES
        lines = []
        for person, (name, lower, upper) in enumerate(self._shares()):
            total = amount(self.instance.totals[person] * self.instance.units[person])
            split = "" if self.common_parts else f", in {counted(self.parts[person], words.part)}"
            lines.append(f"{person_label(name)}: {interval(lower, upper)}, out of {total}{split}")
            if with_piles and (upper if self.problem.chores else lower):
                piles = [(self.instance.value(person, pile), pile) for pile in self._piles(person)]
                lines += [
                    with_items(f"  {words.sized} {amount(worth)}:", self._named(pile))
                    for worth, pile in sorted(piles)
                ]
        notes = [f"{words.meaning(self.common_parts)} Each is in that person's own figures."]
        given = self.problem.instance
        if given.terms.has_money:
            notes.append("These are of the items alone: cash, prices and payments play no part.")
        if given.terms.given().keys() & CONSTRAINT_TERMS:
            notes.append("Counts, groups and places play no part in them.")
        if any(not share.upper for share in self.bounds):
            notes.append(words.why_0)
        if any(share.lower < share.upper for share in self.bounds):
            notes.append("Where two bounds are given, the share is proven to lie between them.")
        return passages(
            *opening(assumptions(given), stated_terms(given.terms)),
            f"{words.share.upper()}S (MAXIMIN SHARES)",
            "\n".join(lines),
            wrapped(" ".join(notes)),
            wrapped(cut_short(self.stopped_by)),
        )

    def as_json(self) -> str:
        agents = [
            {
                "name": name,
                "share": {"lower": exact_text(lower), "upper": exact_text(upper)},
                "parts": self.parts[person],
                "partition": list(map(self._named, self._piles(person))),
            }
            for person, (name, lower, upper) in enumerate(self._shares())
        ]
        given = self.problem.instance
        return json_text(
            {
                "format": 1,
                "parts": self.common_parts,
                "agents": agents,
                "options": {"epsilon": exact_text(self.epsilon)},
                "digest": given.digest,
                **({"terms": given.terms.to_dict()} if given.terms else {}),
                "notices": list(given.notices),
                "cut_short": self.stopped_by is not None,
                "stopped_by": self.stopped_by,
            }
        )

    def as_csv(self) -> str:
        return csv_text([("person", "lower", "upper"), *self._shares()])

    def _shares(self) -> Iterator[tuple[Name, Fraction, Fraction]]:
        instance = self.instance
        for name, share, unit in zip(instance.people, self.bounds, instance.units, strict=True):
            yield name, share.lower * unit, share.upper * unit

    def _piles(self, person: int) -> list[list[int]]:
        """Without the empty ones, of which thousands of people would have thousands each."""
        piles = defaultdict(list)
        for item, part in enumerate(self.bounds[person].part_of().tolist()):
            piles[part].append(item)
        return list(piles.values())

    def _named(self, pile: list[int]) -> list[Name]:
        return [self.instance.items[g] for g in pile]
