"""Tables with a holder and one or more items in each row, and perhaps money."""

import re
from collections.abc import Collection, Sequence
from fractions import Fraction

from evenhand.errors import InputError, quoted
from evenhand.formats.allocations.tally import Tally, is_money, is_nothing, is_sold, is_total
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.tables.words import mentions
from evenhand.formats.typed import typed_amount

# How many rows or columns are looked at to tell what the rest hold.
SAMPLE = 100

_THOUSANDS = re.compile(r"\d{3}(?:\.\d+)?\)?")


def holds_items(rows: Sequence[SourceRow], k: int, headings: list[str], tally: Tally) -> bool:
    filled = [cells[k] for _, cells in rows[:SAMPLE] if cells[k].strip()]
    if headings and headings[k].strip():
        return 3 * sum(map(tally.names_items, filled)) >= max(1, len(filled))
    # With no heading to explain it, other text may be a misspelt item.
    return any(tally.names_items(cell) or typed_amount(cell) is None for cell in filled)


class Pairs:
    """Besides the holders, a column has items, a person's `money`, or `amounts` such as prices."""

    def __init__(self, rows: list[SourceRow], headings: list[str], holders: int, tally: Tally):
        self._tally, self._numbered, self._holders = tally, rows, holders
        self._rows = [cells for _, cells in rows]
        self._headings = headings or [""] * len(self._rows[0])
        self._names = [cells[holders] for cells in self._rows]

    def read(self, items: list[int]) -> None:
        """`items` are the columns that are known to hold them."""
        tally, headings = self._tally, self._headings
        others = [k for k in range(len(headings)) if k not in (self._holders, *items)]
        unheaded = (k for k in others if items and k > items[-1] and not headings[k].strip())
        self._items = items + [k for k in unheaded if holds_items(self._numbered, k, [], tally)]
        self._money = [k for k in others if k not in self._items and self._holds_money(k)]
        self._amounts = [k for k in others if k not in (*self._items, *self._money)]
        self._amounts.sort(key=lambda k: not mentions("fetched", headings[k]))
        carried, holder = items and self._holders < items[0] and self._is_grouped(), ""
        for (number, cells), name in zip(self._numbered, self._names, strict=True):
            place, sentence = f"row {number}", ",".join(filter(None, cells))
            is_pair = tally.is_holder(name) or any(map(tally.names_items, self._texts(cells)))
            if is_pair or not (tally.add_sentence(place, sentence) or is_total(sentence)):
                holder = holder if carried and self._is_blank(name) else name
                self._read_row(place, holder, cells)

    def _is_blank(self, name: str) -> bool:
        return not name.strip() and name not in self._tally.people

    def _texts(self, cells: list[str]) -> list[str]:
        return [cells[k] for k in self._items if cells[k].strip() or cells[k] in self._tally.items]

    def _is_grouped(self) -> bool:
        """Whether each name is written once, beside or above the first of that person's items.

        `divide` leaves the person blank for what is left over, but only in its last rows.
        """
        blank = list(map(self._is_blank, self._names))
        named = [k for k, name in enumerate(self._names) if name in self._tally.people]
        if named[:1] != [0] or not self._names_each_once():
            return False
        if any(blank[: named[-1]]):
            self._tally.note("a row with no name goes with the name above")
            return True
        if any(blank) and "value" not in map(str.lower, self._headings):
            self._tally.note("the last rows have no name, so their items go to nobody")
        return False

    def _read_row(self, place: str, holder: str, cells: list[str]) -> None:
        tally, texts = self._tally, self._texts(cells)
        tally.check_holder(place, holder)
        columns = self._amounts + self._money
        figures = {k: found for k in columns if (found := typed_amount(cells[k])) is not None}
        if self._money or not all(map(tally.names_items, texts)):
            self._refuse_split_amount(place, cells, figures)
        for k in self._money:
            if k not in figures and not is_nothing(cells[k]):
                raise InputError(f"{place}: {quoted(cells[k])} is not an amount such as 1200.50")
            if figures.get(k) and not is_sold(holder):
                amount, pays = figures.pop(k), mentions("pays", self._headings[k])
                tally.pay(
                    place, holder, -amount if pays and (amount > 0 or tally.is_rent) else amount
                )
                texts = [text for text in texts if tally.names_items(text) or not is_money(text)]
        for text in texts:
            tally.add(place, holder, text, self._amount_for(text, figures))

    def _names_each_once(self) -> bool:
        names = [name for name in self._names if name in self._tally.people]
        return len(set(names)) == len(names)

    def _holds_money(self, k: int) -> bool:
        """An "Amount" is a person's money if she has one row, and some amount is no item's."""
        if not mentions("fetched", heading := self._headings[k]):
            return is_money(heading)
        if self._tally.is_rent:
            return True
        return self._names_each_once() and any(
            amount < 0 or all(map(is_nothing, self._texts(cells)))
            for name, cells in zip(self._names, self._rows, strict=True)
            if name in self._tally.people and (amount := typed_amount(cells[k]))
        )

    def _amount_for(self, text: str, figures: dict[int, Fraction]) -> Fraction | None:
        """The figure in a row that is the sum paid, or what a sale fetched."""
        for k, figure in figures.items():
            heading = self._headings[k].strip()
            is_an_estimate = k in self._amounts and heading and not mentions("fetched", heading)
            is_known = self._tally.has_price(text) or self._tally.is_rent
            return None if is_an_estimate and is_known else figure
        return None

    def _refuse_split_amount(self, place: str, cells: list[str], figures: Collection[int]) -> None:
        for k in figures:
            if k - 1 in figures and not self._headings[k] and _THOUSANDS.fullmatch(cells[k]):
                raise InputError(
                    f"{place}: {quoted(f'{cells[k - 1]},{cells[k]}')} is cut in two; put an amount "
                    "with a comma in it between quotes"
                )
