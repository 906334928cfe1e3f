"""The decimal mark, decided once for a whole table."""

from collections.abc import Callable

from evenhand.errors import InputError
from evenhand.formats.tables.amounts import COMMA, POINT, Amount
from evenhand.formats.tables.grid import Grid

_WORD = {POINT: "point", COMMA: "comma"}
_SETTLE = "--decimal point or --decimal comma"


def decide_mark(
    grid: Grid, codes: list[int], example: Callable[[list[int]], str], notices: list[str]
) -> str:
    """`codes` are the shapes of the values. `example` names the first cell with one of some."""
    amounts = {code: amount for code in codes if (amount := grid.amounts[code])}
    proof = {
        POINT: [code for code, amount in amounts.items() if amount.places_by_comma is None],
        COMMA: [code for code, amount in amounts.items() if amount.places_by_point is None],
    }
    if proof[POINT] and proof[COMMA]:
        raise InputError(
            f"{example(proof[POINT])} has a decimal point, but {example(proof[COMMA])} has a "
            "decimal comma; write them the same way"
        )
    proven = POINT if proof[POINT] else COMMA if proof[COMMA] else None
    # These are like 1,200: twelve hundred by one mark, and 1.2 by the other.
    doubtful = [c for c, a in amounts.items() if {a.places_by_point, a.places_by_comma} == {0, 3}]
    if not doubtful:
        return proven or POINT
    if proven:
        fractions = [code for code in doubtful if amounts[code].places(proven)]
        finest = max(amounts[code].places(proven) or 0 for code in proof[proven])
        # One slip such as 1,20 must not turn every 1,200 into 1.2.
        if not fractions or finest > 2 or not _look_like_thousands(grid, fractions, amounts):
            return proven
        mark = POINT if proven == POINT and grid.separator in (",", " ") else None
        if mark is None or any(_is_money(amounts[code]) for code in fractions):
            raise InputError(
                f"{example(fractions)} looks like thousands, but {example(proof[proven])} has a "
                f"decimal {_WORD[proven]}; correct one of them, or give {_SETTLE}"
            )
    else:
        mark = _likely_mark(grid, doubtful, amounts)
    if mark is None:
        raise InputError(
            f"{example(doubtful)} may be thousands or a decimal fraction, and no other cell "
            f"tells which; give {_SETTLE}"
        )
    other = COMMA if mark == POINT else POINT
    reading = "a decimal fraction" if amounts[doubtful[0]].places(mark) else "thousands"
    notices.append(
        f"The decimal mark is ambiguous. It was taken to be a {_WORD[mark]}, so that "
        f"{example(doubtful[:1])} is {reading}; if not, give --decimal {_WORD[other]}."
    )
    return mark


def _likely_mark(grid: Grid, doubtful: list[int], amounts: dict[int, Amount]) -> str | None:
    """The mark that the signs agree on, if there are any."""
    signs = {POINT} if grid.separator == "," else set()
    for mark in (POINT, COMMA):
        grouped = [code for code in doubtful if amounts[code].places(mark) == 0]
        if grouped and _look_like_thousands(grid, grouped, amounts):
            if any(_is_money(amounts[code]) for code in grouped) and len(grouped) == len(doubtful):
                return mark
            signs.add(mark)
    return signs.pop() if len(signs) == 1 else None


def _look_like_thousands(grid: Grid, codes: list[int], amounts: dict[int, Amount]) -> bool:
    """Money has no third decimal, and nobody writes 1.2 as 1.200 beside a bare 850."""
    if any(_is_money(amounts[code]) for code in codes):
        return True
    has_whole_numbers = any(
        amount.digits > 1 and amount.places_by_point == amount.places_by_comma == 0
        for amount in amounts.values()
    )
    return has_whole_numbers and any(grid.shapes[code].endswith("0") for code in codes)


def _is_money(amount: Amount) -> bool:
    return amount.unit not in ("", "%")
