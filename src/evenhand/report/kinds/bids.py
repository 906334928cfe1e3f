"""An estate whose values are bids in money."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import ClassVar

from evenhand.audit import Standing
from evenhand.division import Division
from evenhand.formats.cents import Cents
from evenhand.formats.text import counted, joined
from evenhand.instance import Problem, Terms
from evenhand.report import measures as columns
from evenhand.report.account import as_seen
from evenhand.report.case import Case
from evenhand.report.figures import Cell, Remark, Section, Table
from evenhand.report.findings import Aim, Finding, Proofs, Question
from evenhand.report.kinds.estate import Estate
from evenhand.report.kinds.goods import OwnGoods
from evenhand.report.kinds.kind import OwnParts
from evenhand.report.measures import Measure
from evenhand.report.money_reasons import money_reasons, money_remarks, puts_envy_first
from evenhand.report.questions import NO_ENVY, asking, envy, named
from evenhand.report.shortfalls import shortfalls
from evenhand.report.views import Views
from evenhand.report.wording import item_label, person_label

_MOST_TO_SET_SIDE_BY_SIDE = 12
_MOST_COLUMNS, _MOST_ROWS = 6, 200
_MOST_TOLD = 4


class OwnBids(OwnGoods):
    @cached_property
    def table(self) -> Table | None:
        view = self._views.of(self._person, _MOST_TO_SET_SIDE_BY_SIDE)
        return as_seen(view, to_reader=self.to_reader)


def _loses(case: Case, name: str) -> str:
    witness = case.audit.witnesses[name]
    less = "" if witness.amount is None else f"{case.currency(witness.amount)} "
    return f"{named(witness.person)} ends with {less}less than that."


class BidsProofs(Proofs):
    questions: ClassVar = {
        "nobody_loses": Question(
            "Does everyone do at least as well as if all that has a price were sold and the money "
            "shared, with nobody paying for more than they get?",
            _loses,
        ),
        **asking("proportional", "prop1", "envy_free"),
        "paid_unenvied": Question("Is money given only to people whom nobody envies?", envy),
        **asking("efm", "efx", "efx_positive", "ef1", "weak_ef1"),
        **asking("complete", "no_waste", "pareto_optimal"),
    }
    aims: ClassVar = {
        "nobody_loses": Aim("nobody loses", "nobody_loses"),
        "no_buy_back": Aim("nothing is sold that someone would buy straight back"),
        "envy_and_loss": Aim("the least sum of the largest envy and the value lost by selling"),
        "envy_free": NO_ENVY,
        "least_envy": Aim("or else the least envy"),
        "total": Aim("the most value in all; and last, the fewest sales"),
    }
    envy = ("envy_free", "efm", "ef1", "weak_ef1")

    def audited(self) -> dict[str, Finding]:
        found = super().audited()
        if self.case.audit.sold:
            found["buy_backs"] = self._buy_backs()
        return found

    def needless(self, division: Division) -> Iterable[str]:
        yield from (*super().needless(division), "efx", "efx_positive")
        if self.holds["envy_free"]:
            yield "paid_unenvied"

    def aimed_at(self, division: Division) -> list[str]:
        aims = super().aimed_at(division)
        only_reported = (NO_ENVY.words, self.aims["least_envy"].words)
        return [aim for aim in aims if puts_envy_first(division) or aim not in only_reported]

    def unreached(self, finding: Finding, rung: str, division: Division) -> Finding:
        if (rung, division.ladder[rung], division.optimal) == ("envy_free", "not_found", True):
            return finding.adding(
                "Ending all envy with nobody losing, if it can be done, would take selling "
                "something for less than it is worth to someone."
            )
        return super().unreached(finding, rung, division)

    def impossible(self, rung: str, division: Division) -> str:
        if rung != "envy_free":
            return "No settlement does, under these terms."
        floor = " and nobody loses" * (not puts_envy_first(division))
        return (
            "No envy-free settlement exists under these terms, if each item goes to someone who "
            f"wants it or is sold{floor}."
        )

    def _buy_backs(self) -> Finding:
        pairs = self.case.audit.buy_backs
        told = [
            f"{person_label(person)} would buy {item_label(item)}"
            for item, person in pairs[:_MOST_TOLD]
        ]
        return Finding(
            "Is nothing sold that someone would buy straight back, at its price, with the money "
            "that they have?",
            "no buy-back",
            not pairs,
            f"{joined(told, len(pairs))}." if pairs else "",
        )


class Bids(Estate):
    own_columns: ClassVar = {
        "Own bundle": lambda own: own.value,
        "Everything": lambda own: own.total,
    }
    measures = (
        *(columns.LEFT, columns.NO_ENVY),
        Measure(
            "Envy",
            lambda trial: str(Cents.nearest(trial.audit.largest_envy)),
            "Envy: the most money that anyone would need to end an envy.",
        ),
        Measure("Sold", lambda trial: f"{len(trial.audit.sold):,}", "Sold: the items sold."),
        columns.graded("No loss", "nobody_loses", "No loss: nobody does worse than by a sale."),
        *(columns.EF1, columns.PROPORTIONAL, columns.PARETO, *columns.WELFARE),
    )

    @staticmethod
    def describes(terms: Terms) -> bool:
        return terms.has_bids

    def proofs(self, case: Case) -> Proofs:
        return BidsProofs(case)

    @property
    def sections(self) -> list[Section]:
        note = "Only these may be sold, and never what is kept."
        if set(self.terms.keeps or ()) - set(self.prices):
            note += " What is kept and has no price counts at its keeper's own value."
        statement = Section("Statement of account", [self.account.table])
        return [
            statement,
            *self.price_list(note if self.terms.keeps else "Only these may be sold."),
        ]

    def own_parts(
        self, problem: Problem, standings: Sequence[Standing], to_reader: bool = False
    ) -> OwnParts:
        views = self._views(problem, standings)
        return lambda person: OwnBids(views, self.listing, person, to_reader)

    def remarks(self, case: Case) -> list[Remark]:
        views = self._views(case.problem, case.audit.standings)
        return [
            *(Remark(text, is_shortfall=True) for text in self._losers(case)),
            *shortfalls(case.audit, views),
            *map(Remark, money_remarks(case)),
        ]

    def explanations(self, case: Case) -> list[Section]:
        why = money_reasons(case, self.account)
        return [Section("Why these amounts", why, "Why these amounts")]

    def workings(self, case: Case) -> list[Table]:
        people, items = case.instance.shape
        if people > _MOST_COLUMNS or items > _MOST_ROWS:
            return []
        worths = list(map(self._views(case.problem, case.audit.standings).worths, range(people)))
        rows: list[Sequence[Cell]] = [
            (
                f"{item_label(placed.item)} "
                f"({placed.kind if placed.person is None else person_label(placed.person)})",
                *(Cents.nearest(column[placed.item]) for column in worths),
            )
            for placed in self.listing.placements()
            if placed.item is not None and placed.kind in ("item", "sold", "left over")
        ]
        headings = ("Item, and where it goes", *map(person_label, case.instance.people))
        caption = "What each item is worth to each"
        return [Table(headings, rows, caption=caption, currency=self.currency)] * bool(rows)

    def _views(self, problem: Problem, standings: Sequence[Standing]) -> Views:
        listing = self.listing
        return Views(
            problem.instance, standings, listing.unallocated, listing.sold, listing.account
        )

    def _losers(self, case: Case) -> Iterator[str]:
        """Who pays for nothing; or else who would have done better by a sale."""
        money = case.problem.money
        assert money
        has = {own.name: own.value + own.kept_amount for own in case.audit.standings}
        paying = [own for own in case.audit.standings if has[own.name] + (own.money or 0) < 0]
        paying.sort(key=lambda own: has[own.name] + (own.money or 0))
        for own in paying[:_MOST_TOLD]:
            worth = f"things worth only {self.currency(has[own.name])} to {person_label(own.name)}"
            paid = self.movement(self.listing.lots[case.instance.people.index(own.name)])
            yield f"{person_label(own.name)} {paid}, for {worth if has[own.name] else 'nothing'}."
        if more := len(paying[_MOST_TOLD:]):
            yield f"The same goes for {counted(more, 'other')}."
        if paying and (short := -money.cash - sum(filter(None, money.prices))) > 0:
            yield (
                f"The debts exceed the cash and all that could be sold by {self.currency(short)}. "
                "Before anyone pays, ask whether the heirs must answer for them at all."
            )
        if not paying and case.audit.holds["nobody_loses"] is False:
            yield (
                f"{named(case.audit.witnesses['nobody_loses'].person)} would do better if all that "
                "has a price were sold and the money shared."
            )
