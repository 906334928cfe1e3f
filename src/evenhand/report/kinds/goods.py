"""Things divided with no money and no constraints."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import ceil
from typing import ClassVar

from evenhand.audit import Standing
from evenhand.division import Division
from evenhand.instance import Name, Problem, Terms
from evenhand.report import measures as columns
from evenhand.report.case import Case
from evenhand.report.charts import Chart, charted
from evenhand.report.figures import Figure, Remark
from evenhand.report.findings import Aim, Finding, Proofs
from evenhand.report.kinds.kind import OwnPart, OwnParts, ReportKind
from evenhand.report.listing import Listing
from evenhand.report.questions import NO_ENVY, asking
from evenhand.report.reasons import (
    SHARE,
    crowd_with_nothing,
    out_of,
    part_of_the_whole,
    reasons,
    share_meaning,
)
from evenhand.report.shortfalls import (
    decisive_item,
    money_hint,
    part_of_claim,
    shortfall,
    shortfalls,
)
from evenhand.report.views import View, Views
from evenhand.report.wishes import favourite_lost, lost_favourite
from evenhand.report.wording import claim_words

_STRICT = "best-efx"
_MOST_WITH_NOTHING_TO_EXPLAIN = 30


class OwnGoods(OwnPart):
    def __init__(self, views: Views, listing: Listing, person: int, to_reader: bool) -> None:
        super().__init__(views.standings[person], to_reader)
        self._views, self._listing, self._person = views, listing, person

    @cached_property
    def view(self) -> View:
        return self._views.of(self._person)

    @property
    def fortune(self) -> Fraction:
        return part_of_claim(self.standing)

    @property
    def figures(self) -> list[Figure]:
        view = self.view
        part, has = part_of_the_whole(view), "{} of {}".format(*out_of(view))
        return [
            Figure("Share", claim_words(view.own.claim)),
            Figure("Gets, by own values", part, has, view.own.in_all < view.due),
        ]

    @property
    def reasons(self) -> list[str]:
        return reasons(self.view, to_reader=self.to_reader)

    @property
    def sore_point(self) -> str:
        return favourite_lost(self._views.problem, self._listing, self._person, self.voice)

    @property
    def shortfall(self) -> str:
        return shortfall(self.view, to_reader=self.to_reader)

    @property
    def first(self) -> str:
        """Where one item explains her shortfall, it is not named twice."""
        blamed = decisive_item(self.view) if self.shortfall else None
        lost = lost_favourite(self._views.problem, self._listing, self._person)
        if blamed and lost is not None and blamed.name == self._views.problem.goods.items[lost]:
            return f"{self.sore_point} {shortfall(self.view, to_reader=self.to_reader, why=False)}"
        return super().first

    @cached_property
    def chart(self) -> Chart:
        return charted(self._views, self._person, self.to_reader)

    @property
    def footnote(self) -> str:
        is_used = any(SHARE in sentence for sentence in self.reasons)
        return share_meaning(ceil(1 / self.standing.claim)) if is_used else ""


class GoodsProofs(Proofs):
    questions = asking(
        *("proportional", "prop1", "mms", "envy_free", "efx", "efx_positive", "ef1", "weak_ef1"),
        *("complete", "no_waste", "pareto_optimal"),
    )
    aims: ClassVar = {
        "full_claims": Aim("everyone as near their share as can be", "proportional"),
        "efx": Aim("no envy that giving up any one item would not end", "efx_positive"),
        "ef1": Aim("no envy that giving up the best item would not end", "ef1"),
        "full_shares": Aim("everyone has what they could be sure of by choosing last", "mms"),
        "envy_free": NO_ENVY,
        "nash_welfare": Aim(
            "something for as many people as can be; and last, the highest product of people's "
            "values, which favours results that are both good and even"
        ),
    }
    envy = ("envy_free", "efx", "efx_positive", "ef1", "weak_ef1")

    def audited(self) -> dict[str, Finding]:
        found = super().audited()
        if self.case.division and self.holds["envy_free"]:
            found["envy_free"] = replace(found["envy_free"], term="envy-free, and so EFX and EF1")
        return found

    def asked_for(self, rung: str, division: Division) -> str:
        is_strict = (rung, division.method) == ("efx", _STRICT)
        return "efx" if is_strict else super().asked_for(rung, division)

    def needless(self, division: Division) -> Iterable[str]:
        yield from super().needless(division)
        if not self.holds["efx"] and division.method != _STRICT:
            yield "efx"

    def impossible(self, rung: str, division: Division) -> str:
        strict = division.method == _STRICT
        if rung == "envy_free":
            to_whom = "" if strict else " to people who want them"
            return (
                "No envy-free division of these items exists, if all of them are given "
                f"out{to_whom}."
            )
        if (rung, strict) == ("efx", True):
            return (
                "No division of all these items does, among those with the share that this method "
                "promises. That would be a discovery in mathematics: please keep this file and "
                "report it."
            )
        kept = "this method's guarantees"
        if rung == "full_shares":
            limit = "EFX" if division.ladder.get("efx") == "reached" else "EF1"
            return f"No division does, if it keeps {kept} and keeps envy this slight ({limit})."
        if rung == "full_claims":
            return f"No division that keeps {kept} gives everyone that much."
        if "full_claims" in division.ladder:
            kept += " and does as well by whoever is furthest below their share"
        return f"No division does, if it keeps {kept}. That is common, and no fault."

    def trade_not_made(self, finding: Finding, division: Division) -> Finding:
        if division.method == "nash":
            return finding.adding("", "A longer search (--time-limit SECONDS) may do better.")
        advice = "To put efficiency first, use --method nash."
        return super().trade_not_made(finding, division).adding("", advice)


class Goods(ReportKind):
    own_columns: ClassVar = {
        "Own bundle": lambda own: own.value,
        "Everything": lambda own: own.total,
        f"{SHARE.capitalize()}, at least": lambda own: own.share_lower,
        f"{SHARE.capitalize()}, at most": lambda own: own.share_upper,
    }
    measures = (
        *(columns.LEFT, columns.NO_ENVY, columns.graded("EFX", "efx", plot="EFX factor")),
        *(columns.EF1, columns.PROPORTIONAL),
        columns.graded(
            "MMS",
            "mms",
            "MMS: maximin share, what one could be sure of by choosing last.",
            "Least part of a maximin share, proven",
        ),
        *(columns.WASTE, columns.PARETO, *columns.WELFARE),
    )

    @staticmethod
    def describes(terms: Terms) -> bool:
        return True

    def proofs(self, case: Case) -> Proofs:
        return GoodsProofs(case)

    @property
    def yardstick(self) -> str:
        claims = self.listing.claims
        return share_meaning(len(claims) if len(set(claims.values())) == 1 else None)

    def own_parts(
        self, problem: Problem, standings: Sequence[Standing], to_reader: bool = False
    ) -> OwnParts:
        views = Views(problem.instance, standings, self.listing.unallocated)
        return lambda person: OwnGoods(views, self.listing, person, to_reader)

    def remarks(self, case: Case) -> list[Remark]:
        views = Views.of_audit(case.instance, case.audit)
        return [*shortfalls(case.audit, views), *money_hint(case.instance, case.audit, views)]

    def crowd(self, case: Case) -> tuple[set[Name], str]:
        crowd = [own for own in case.audit.standings if not (own.items or own.bequests)]
        if len(crowd) <= _MOST_WITH_NOTHING_TO_EXPLAIN:
            return set(), ""
        return {own.name for own in crowd}, crowd_with_nothing(crowd, case.audit)
