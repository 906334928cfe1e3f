"""Tables with a holder and one or more items in each row, and perhaps money."""

import re
from collections.abc import Sequence
from fractions import Fraction

from evenhand.errors import InputError, quoted
from evenhand.formats.allocations.tally import Tally, is_money, is_nothing, is_sold, is_total
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.tables.words import Topic, mentions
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


def read_pairs(
    rows: Sequence[SourceRow], headings: list[str], holders: int, items: list[int], tally: Tally
) -> None:
    """`holders` and `items` are columns, and `headings` may be empty."""
    if not rows:
        return
    table = _Pairs(rows, headings, holders, items, tally)
    carried, holder = table.is_grouped(), ""
    for number, cells in rows:
        place, name = f"row {number}", cells[holders]
        if not tally.is_holder(name) and not any(map(tally.names_items, table.texts(cells))):
            sentence = ",".join(filter(None, cells))
            if tally.add_sentence(place, sentence) or is_total(sentence):
                continue
        holder = holder if carried and table.is_blank(name) else name
        table.read_row(place, holder, cells)


class _Pairs:
    """What each column holds: items, a person's `money`, or other `amounts` such as prices."""

    def __init__(
        self,
        rows: Sequence[SourceRow],
        headings: list[str],
        holders: int,
        items: list[int],
        tally: Tally,
    ) -> None:
        self._tally, self._rows = tally, [cells for _, cells in rows]
        self._headings = headings or [""] * len(self._rows[0])
        self._names = [cells[holders] for cells in self._rows]
        self._name_comes_first = bool(items) and holders < items[0]
        others = [k for k in range(len(self._headings)) if k not in (holders, *items)]
        unheaded = (k for k in others if items and k > items[-1] and not self._headings[k].strip())
        self._items = items + [k for k in unheaded if holds_items(rows, k, [], tally)]
        others = [k for k in others if k not in self._items]
        self._money = list(filter(self._holds_money, others))
        self._amounts = [k for k in others if k not in self._money]
        self._amounts.sort(key=lambda k: not mentions(Topic.FETCHED, self._headings[k]))

    def is_blank(self, name: str) -> bool:
        return not name.strip() and name not in self._tally.people

    def texts(self, cells: list[str]) -> list[str]:
        return [cells[k] for k in self._items if cells[k].strip() or cells[k] in self._tally.items]

    def is_grouped(self) -> bool:
        """Whether each name is written once, beside or above the first of that person's items.

        `divide` leaves the person blank for what is left over, but only in its last rows.
        """
        blank = list(map(self.is_blank, self._names))
        named = [k for k, name in enumerate(self._names) if name in self._tally.people]
        if not self._name_comes_first or named[:1] != [0] or not self._names_each_once():
            return False
        if any(blank[: named[-1]]):
            self._tally.notices.append(
                "In the allocation, a row with no name goes with the name above."
            )
            return True
        if any(blank) and "value" not in map(str.lower, self._headings):
            self._tally.notices.append(
                "In the allocation, the last rows have no name, so their items go to nobody."
            )
        return False

    def read_row(self, place: str, holder: str, cells: list[str]) -> None:
        tally, texts = self._tally, self.texts(cells)
        tally.check_holder(place, holder)
        columns = self._amounts + self._money
        figures = {k: found for k in columns if (found := typed_amount(cells[k])) is not None}
        if self._money or not all(map(tally.names_items, texts)):
            self._refuse_split_amount(place, cells, figures)
        for k in self._money:
            if k not in figures and not is_nothing(cells[k]):
                raise InputError(f"{place}: {quoted(cells[k])} is not an amount such as 1200.50")
            if figures.get(k) and not is_sold(holder):
                amount, pays = figures.pop(k), mentions(Topic.PAYS, self._headings[k])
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
        if not mentions(Topic.FETCHED, heading := self._headings[k]):
            return is_money(heading)
        if self._tally.is_rent:
            return True
        return self._names_each_once() and any(
            amount < 0 or all(map(is_nothing, self.texts(cells)))
            for name, cells in zip(self._names, self._rows, strict=True)
            if name in self._tally.people and (amount := typed_amount(cells[k]))
        )

    def _amount_for(self, text: str, figures: dict[int, Fraction]) -> Fraction | None:
        """The figure in a row that is the sum paid, or what a sale fetched."""
        for k, figure in figures.items():
            heading = self._headings[k].strip()
            is_an_estimate = k in self._amounts and heading and not mentions(Topic.FETCHED, heading)
            is_known = self._tally.has_price(text) or self._tally.is_rent
            return None if is_an_estimate and is_known else figure
        return None

    def _refuse_split_amount(
        self, place: str, cells: list[str], figures: dict[int, Fraction]
    ) -> None:
        for k in figures:
            if k - 1 in figures and not self._headings[k] and _THOUSANDS.fullmatch(cells[k]):
                raise InputError(
                    f"{place}: {quoted(f'{cells[k - 1]},{cells[k]}')} is cut in two; put an amount "
                    "with a comma in it between quotes"
                )
