"""Which row is the header, when titles may stand above it and there may be none."""

import numpy as np
from numpy.typing import NDArray

from evenhand.formats.tables.amounts import is_date
from evenhand.formats.tables.grid import Grid, Kind
from evenhand.formats.tables.headings import Role, role_of

_SEARCHED_ROWS = 100
CORNER_ROLES = frozenset(
    {Role.PERSON, Role.ITEM, Role.NAME, Role.PERSON_ID, Role.ITEM_ID, Role.ID, Role.TIMESTAMP}
)


def find_header(grid: Grid) -> int | None:
    """The row that best names the columns with numbers in them; of equals, the first."""
    numeric = (grid.kinds == Kind.NUMBER).any(axis=0)
    best: tuple[tuple[int, ...], int] | None = None
    most_numbers = widest = 0
    for row in range(min(grid.height, _SEARCHED_ROWS)):
        kinds = grid.kinds[row]
        numbers, filled = int((kinds == Kind.NUMBER).sum()), int(np.count_nonzero(kinds))
        if most_numbers > 1 and best:
            break
        # Right under a row of names, "Papers,5,6" is an item and no header.
        is_entry = numbers > 1 and best and best[0][1] > 1 and not grid.follows_gap(row)
        if filled and not is_entry and not (most_numbers > 1 and numbers):
            # Below rows with numbers, a row of text may be no more than a row of mistakes.
            apart = filled > widest or grid.follows_gap(row) or not (numbers or kinds[0])
            needs_corner = most_numbers > 1 or (most_numbers == 1 and not apart)
            merit = _merit(grid, row, numeric, needs_corner, first=best is None)
            if merit and (best is None or merit > best[0]):
                best = merit, row
        most_numbers, widest = max(most_numbers, numbers), max(widest, filled)
    return best[1] if best else None


def headings_at(grid: Grid, row: int) -> list[str]:
    """A header may take two rows, with "Item" above and the names of the people below."""
    headings = grid.row(row)
    if row and not grid.follows_gap(row) and np.count_nonzero(grid.kinds[row - 1]) > 1:
        for column, above in enumerate(grid.row(row - 1) if "" in headings else ()):
            if above and not headings[column] and role_of(above) not in (None, Role.VALUE):
                headings[column] = above
    return headings


def is_numbering(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or 1."""
    start = int(cells[:1] != ["0"])
    return all(cell == str(number) for number, cell in enumerate(cells, start))


def has_leading_zero(cell: str) -> bool:
    return len(cell) > 1 and cell.startswith("0") and cell.isdigit() and cell.strip("0") != ""


def _merit(
    grid: Grid, row: int, numeric: NDArray[np.bool_], needs_corner: bool, first: bool
) -> tuple[int, ...] | None:
    headings, kinds = headings_at(grid, row), grid.kinds[row]
    filled = [heading for heading in headings if heading]
    corner = any(role_of(heading) in CORNER_ROLES for heading in filled[:3])
    numbers = int((kinds == Kind.NUMBER).sum())
    over = [(headings[c], kinds[c]) for c in np.flatnonzero(numeric).tolist() if headings[c]]
    words = len({text for text, kind in over if kind in (Kind.TEXT, Kind.EMPTY, Kind.FAULT)})
    named = len({text for text, _ in over})
    if needs_corner and not (corner and named > 1 - first):
        return None
    if numbers and not corner:
        if not (words >= numbers or (first and _numbers_are_names(grid, row, headings))):
            return None
        if is_date(filled[0]):
            return None
    elif not corner and numeric.any() and not named:
        return None
    if len(filled) == 1 and (numeric.sum() > 1 or (numeric.any() and not named)):
        return None
    return (
        named if corner or first else words,
        words,
        corner and len(filled) > 1,
        len(filled) > 1,
        not filled[0].startswith("# "),
        not grid.follows_gap(row + 1),
        row if len(filled) == 1 and numeric.any() else 0,
    )


def _numbers_are_names(grid: Grid, row: int, headings: list[str]) -> bool:
    """For a header such as `,0,1,2` or `Stuff,007,008`."""
    if any(map(has_leading_zero, headings)):
        return True
    below = range(row + 1, min(grid.height, row + _SEARCHED_ROWS))
    if not below:
        return False
    left = int(np.argmax(grid.kinds[row + 1] != Kind.EMPTY))
    if not any(headings[: left + 1]):
        labelled = grid.kinds[row + 1, left] == Kind.TEXT
        return bool(labelled or (len(below) > 1 and is_numbering(grid.column(left, below))))
    # A data frame with no names is saved under 0,1,2,…; a table of ranks may merely start so.
    counts = len(headings) > 3 and headings[0] == "0" and is_numbering(headings)
    return counts and set(grid.row(row + 1)) != set(headings)
