"""Tables with a column for each person."""

from collections.abc import Sequence

from evenhand.errors import InputError, quoted
from evenhand.formats.allocations.tally import Tally, is_money, is_nothing, is_total
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.tables.words import tick_of
from evenhand.formats.text import listed
from evenhand.formats.typed import typed_amount

_LONGEST_MARK = 3


def read_under_holders(rows: Sequence[SourceRow], tally: Tally, line: str) -> None:
    """A column for each holder, with her items in it, or with marks against a list of items."""
    (_, headings), *body = rows
    holders = [k for k, heading in enumerate(headings) if tally.is_holder(heading)]
    rest = [k for k in range(len(headings)) if k not in holders]
    listing = [k for k in rest if any(cells[k] in tally.items for _, cells in body)]
    # Where items go by number, a mark of 1 is also an item's name.
    named = (cells[k] for _, cells in body for k in holders if cells[k].strip() not in ("0", "1"))
    is_grid = bool(listing) and not any(map(tally.names_items, named))
    for k in listing[is_grid:]:
        tally.person("the headings", headings[k])
    if is_grid:
        _refuse_stray_marks(rows, listing[0], holders, tally)
    for number, cells in body:
        place, filled = f"{line} {number}", [k for k in holders if cells[k].strip()]
        label = cells[listing[0]] if is_grid else cells[0] if holders[0] else ""
        if label not in tally.items and any(map(is_total, cells)):
            filled = [k for k in filled if cells[k] in tally.items]
        if is_grid:
            _read_marks(place, label, {headings[k]: cells[k] for k in filled}, tally)
        for k in () if is_grid else filled:
            if (amount := typed_amount(cells[k])) is not None and is_money(label):
                tally.add(place, headings[k], label, amount)
            else:
                beside = typed_amount(cells[k + 1]) if k + 1 in rest else None
                tally.add(place, headings[k], cells[k], beside)


def _read_marks(place: str, label: str, cells: dict[str, str], tally: Tally) -> None:
    marks = {holder: cell for holder, cell in cells.items() if _is_mark(cell)}
    item = tally.items.get(label)
    if item is not None and len(marks) > (tally.terms.seats or {}).get(item, 1):
        raise InputError(
            f"{place}: the item {quoted(label)} is marked for {listed(list(marks))}, who cannot "
            "all have it; is this the file of values?"
        )
    for holder, mark in marks.items():
        amount = typed_amount(mark)
        tally.add(
            place, holder, label or mark, None if amount == 1 and item is not None else amount
        )


def _is_mark(cell: str) -> bool:
    tick = tick_of(cell)
    return not is_nothing(cell) and typed_amount(cell) != 0 if tick is None else tick > 0


def _refuse_stray_marks(
    rows: Sequence[SourceRow], labels: int, holders: list[int], tally: Tally
) -> None:
    """A column that has marks only where nobody else has one is somebody's, misspelt."""
    (_, headings), *body = rows
    listing = [cells for _, cells in body if cells[labels] in tally.items]
    for k in set(range(len(headings))) - {labels, *holders}:
        marked = [cells for cells in listing if _is_mark(cells[k])]
        if marked and all(
            (len(cells[k]) <= _LONGEST_MARK or typed_amount(cells[k]))
            and not any(_is_mark(cells[holder]) for holder in holders)
            for cells in marked
        ):
            raise InputError(
                f"the item {quoted(marked[0][labels])} is marked under {quoted(headings[k])}, "
                "which is no person in the valuations"
            )
