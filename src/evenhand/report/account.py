"""The statement of account: where the money comes from and where it goes, in whole cents."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from evenhand.formats.cents import Cents, whole_cents
from evenhand.instance import Name, Terms
from evenhand.report.figures import Cell, Table, column_sums
from evenhand.report.wording import NO_SIGN, Currency, Voice, item_label, person_label

if TYPE_CHECKING:
    from evenhand.report.views import View


@dataclass(frozen=True)
class Entry:
    """One line. `cents` comes into the estate, and is below 0 where it goes out.

    `exact` is the cash, the price or what the person receives, before it was rounded.
    """

    kind: str
    label: str
    cents: Cents
    exact: Fraction
    person: Name | None = None
    item: Name | None = None

    @property
    def in_and_out(self) -> tuple[Cents | None, Cents | None]:
        comes_in = self.cents > 0 or (not self.cents and self.person is None)
        return (self.cents, None) if comes_in else (None, Cents(-self.cents))


@dataclass(frozen=True)
class Account:
    """It holds nobody's values. `cents` is what each person receives, below 0 where she pays."""

    entries: tuple[Entry, ...]
    cents: dict[Name, Cents]
    sales: dict[Name, Cents]
    currency: Currency = NO_SIGN

    @classmethod
    def of(
        cls,
        terms: Terms,
        money: Mapping[Name, Fraction],
        sold: Sequence[Name],
        currency: Currency = NO_SIGN,
    ) -> Account:
        prices, cash = net_prices(terms), Fraction(terms.cash or 0)
        rounded = whole_cents(replace(terms, prices=prices), money, sold)
        opening = "Debts, less the estate's cash" if cash < 0 else "Cash, less any debts"
        entries = [Entry("cash", opening, rounded.cash, cash)]
        for item, fetched in rounded.sales.items():
            label = f"Sale of {item_label(item)}"
            label += ", less its debt" * (prices[item] != (terms.prices or {})[item])
            entries.append(Entry("sold", label, fetched, prices[item], item=item))
        for person in sorted(money, key=lambda person: rounded.money[person] >= 0):
            cents = rounded.money[person]
            label = f"{person_label(person)} {'pays in' if cents < 0 else 'receives'}"
            entries.append(Entry("money", label, Cents(-cents), money[person], person))
        if rounded.short:
            entries.append(Entry("rounding", "Short, through rounding", rounded.short, Fraction(0)))
        return cls(tuple(entries), rounded.money, rounded.sales, currency)

    @classmethod
    def of_rent(
        cls, money: Mapping[Name, Fraction], cents: Mapping[Name, int], currency: Currency
    ) -> Account:
        """`cents` are the printed amounts, below 0 as the `money` is."""
        entries = [
            Entry("money", f"Rent of {person_label(name)}", Cents(-cents[name]), exact, name)
            for name, exact in money.items()
        ]
        total = sum(money.values(), Fraction(0))
        entries.append(Entry("rent", "The whole rent", Cents(sum(cents.values())), total))
        return cls(tuple(entries), {name: Cents(cents[name]) for name in money}, {}, currency)

    @property
    def is_rounded(self) -> bool:
        return any((100 * entry.exact).denominator > 1 for entry in self.entries)

    @property
    def table(self) -> Table:
        rows = [(entry.label, *entry.in_and_out) for entry in self.entries]
        notes = ["Payments go into and out of the estate."] * (self.entries[0].kind == "cash")
        if self.sales:
            notes.append("If a sale fetches another price, the amounts must be worked out again.")
        if self.is_rounded:
            notes.append(
                "Amounts are rounded to whole cents so that they add up; what is proven is about "
                "the exact amounts."
            )
        total: Sequence[Cell] = ("Total", *column_sums(rows, range(1, 3)))
        headings = ("Entry", "Money in", "Money out")
        return Table(headings, rows, total, " ".join(notes), currency=self.currency)

    def movement(self, person: Name, to_reader: bool = False) -> str:
        receive, pay = map(Voice.of(person, to_reader).verb, ("receive", "pay"))
        if not (cents := self.cents[person]):
            return f"neither {receive} nor {pay} money"
        return f"{receive if cents > 0 else f'{pay} in'} {self.currency(Cents(abs(cents)))}"


def net_prices(terms: Terms) -> dict[Name, Fraction]:
    """Each price, less any debt that goes with the item."""
    owed = terms.owed_on or {}
    return {
        item: Fraction(price) - Fraction(owed.get(item, 0))
        for item, price in (terms.prices or {}).items()
    }


def as_seen(view: View, *, to_reader: bool = False) -> Table | None:
    """Everyone's portion in one person's values, for her calculator. None without money.

    Each total is the sum of the amounts printed, so every row and column adds up.
    """
    own = view.own
    if own.money is None:
        return None
    voice = Voice.of(own.holder, to_reader)
    portions = [own, *view.others]
    rows: list[list[Cell]] = [
        [
            voice.subject if portion is own else person_label(portion.holder),
            *portion.in_cents,
            portion.cents_in_all,
            Cents(round(portion.cents_in_all * own.claim / portion.claim)),
        ]
        for portion in portions
    ]
    apart = {"Left over": view.leftovers, "Lost by selling": view.lost_by_selling}
    rows += [
        [label, Cents.nearest(worth), None, None, None, Cents.nearest(worth), None]
        for label, worth in apart.items()
        if worth
    ]
    headings = ["What goes to", "Items", "Money", "Advance", "Kept", "In all", "Compared"]
    total = [] if view.unseen else ["Everything", *column_sums(rows, range(1, 6)), None]
    unequal = not view.equal_claims
    shown = [0, 1, 2, *[3] * view.has_advances, *[4] * view.has_kept, 5, *[6] * unequal]
    whose = "your" if to_reader else "that person's"
    note = f"Items count at {whose} own values, or at their price where that is higher"
    note += ", and less any debt on them." if view.has_debts else "."
    if view.has_kept:
        note += " What someone keeps counts the same for everyone."
    if unequal:
        note += (
            f" The last column makes unequal shares comparable: it is the amount in all, times "
            f"{whose} share, divided by the share of whoever gets it."
        )
    note += (
        " There is no envy if no figure in the last column is above the one in the first row, "
        "give or take the rounding to cents."
    )
    return Table(
        [headings[k] for k in shown],
        [[row[k] for k in shown] for row in rows],
        total and [total[k] for k in shown],
        note,
        f"By {voice.possessive} values",
        view.currency,
    )
