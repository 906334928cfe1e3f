"""What estates have in common, whether their items count at bids or at prices."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property

from evenhand.formats.cents import Cents
from evenhand.formats.text import joined
from evenhand.instance import Name
from evenhand.report.account import Account, net_prices
from evenhand.report.figures import Cell, Section, Table, without_empty_columns
from evenhand.report.kinds.kind import Line, ReportKind
from evenhand.report.listing import Lot
from evenhand.report.wording import Voice, item_label, people_list, person_label


class Estate(ReportKind):
    tabled_terms = ("prices",)

    @property
    def account(self) -> Account:
        assert self.listing.account
        return self.listing.account

    @cached_property
    def prices(self) -> dict[Name, Fraction]:
        """Less any debts."""
        return net_prices(self.terms)

    @cached_property
    def item_notes(self) -> Mapping[Name, str]:
        prices, owed = self.terms.prices or {}, self.terms.owed_on or {}
        notes = {item: self.currency(Fraction(price)) for item, price in prices.items()}
        for item, debt in owed.items():
            notes[item] += f", with a debt of {self.currency(Fraction(debt))}"
        return notes or super().item_notes

    @property
    def item_notes_meaning(self) -> str:
        if self.terms.prices:
            return "Figures in brackets are prices."
        return super().item_notes_meaning

    def price_list(self, note: str) -> list[Section]:
        """Every price that counted, and what becomes of each debt."""
        prices, owed = self.terms.prices or {}, self.terms.owed_on or {}
        bequests, holders = self.terms.left_to or {}, self.listing.holders
        rows: list[list[Cell]] = [
            [
                f"{item_label(item)} ({self._fate(item)})",
                Cents.nearest(Fraction(prices[item])),
                Cents.nearest(Fraction(owed[item])) if item in owed else None,
                Cents.nearest(self.prices[item]) if owed else None,
            ]
            for item in holders
            if item in prices and (item not in bequests or item in owed)
        ]
        if not rows:
            return []
        headings = ("Item, and where it goes", "Price", "Debt on it", "Less the debt")
        table = Table(headings, rows, note=note, currency=self.currency)
        parts: list[str | Table] = [without_empty_columns(table), *self.debts_taken_over()]
        return [Section("The prices that counted", parts, "Prices")]

    def debts_taken_over(self) -> Iterator[str]:
        for item in self.terms.owed_on or ():
            owed = self._debt(item)
            if item in self.listing.sold:
                yield f"The sale pays off {owed}."
            elif holders := self.listing.holders[item]:
                yield f"{people_list(holders)} takes over {owed}."
            else:
                yield f"Nobody takes over {owed}."

    def further_lines(self, lot: Lot) -> Iterator[Line]:
        yield from super().further_lines(lot)
        if debts := self._debts(lot):
            yield Line(f"{person_label(lot.person)} takes over {debts}")

    def beneath(self, lot: Lot) -> str:
        return f"Takes over {debts}" if (debts := self._debts(lot)) else super().beneath(lot)

    def told(self, lot: Lot, to_reader: bool = False) -> str:
        voice, debts = Voice.of(lot.person, to_reader), self._debts(lot)
        taken_over = f" {voice.subject} {voice.verb('take')} over {debts}."
        return super().told(lot, to_reader) + taken_over * bool(debts)

    def takes(self, lot: Lot) -> str:
        debts = self._debts(lot)
        return super().takes(lot) + f", and takes over {debts}" * bool(debts)

    def _debts(self, lot: Lot) -> str:
        owed = self.terms.owed_on or {}
        debts = [item for item in lot.everything if owed.get(item)]
        return joined([self._debt(item) for item in debts])

    def _debt(self, item: Name) -> str:
        debt = Fraction((self.terms.owed_on or {})[item])
        return f"the debt of {self.currency(debt)} on {item_label(item)}"

    def _fate(self, item: Name) -> str:
        if item in self.listing.sold:
            return "sold"
        name = people_list(self.listing.holders[item]) or "nobody"
        apart = {", kept": self.terms.keeps, ", a bequest": self.terms.left_to}
        return name + "".join(note for note, items in apart.items() if item in (items or {}))
