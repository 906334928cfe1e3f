"""Which row is the header, when titles may stand above it and there may be none."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.formats.tables.amounts import is_date
from evenhand.formats.tables.grid import Grid, Kind
from evenhand.formats.tables.words import SIDES, heads_a_series, meaning_of, mentions

_SEARCHED_ROWS = 100
CORNERS = {*SIDES, "name", "person_id", "item_id", "id", "timestamp"}
# "Property" or "Papers" may be the first item of a bare list, but these cannot.
LONE_HEADING = re.compile(
    "(item|asset|thing|name|description|inventory|person|people|heir)s?:?", re.I
)
# Qualtrics writes three headers: codes, then the questions, then a row that starts like this.
QUALTRICS_IDS = '{"importid"'


class _Merit(NamedTuple):
    """How good a header a row would be. An earlier field counts before all later ones."""

    columns_named: int
    columns_named_in_words: int
    has_corner: bool
    has_several_cells: bool
    touches_the_next_row: bool
    # Of lone cells over a column of numbers, the nearest is its heading and the others are titles.
    nearness: int


def find_header(grid: Grid) -> int | None:
    """The row that best names the columns with numbers in them; of equals, the first."""
    if not grid.height:
        return None
    if grid.height > 2 and grid.cell(2, 0).casefold().startswith(QUALTRICS_IDS):
        return 1
    numeric = (grid.kinds == Kind.NUMBER).any(axis=0)
    top = _with_marks_as_numbers(grid, numeric)
    numeric = numeric | (top == Kind.NUMBER).any(axis=0)
    best: tuple[_Merit, int] | None = None
    most_numbers = widest = 0
    for row, kinds in enumerate(top):
        numbers, filled = int((kinds == Kind.NUMBER).sum()), int(np.count_nonzero(kinds))
        if most_numbers > 1 and best:
            break
        # Right under a row of names, "Papers,5,6" is an item and no header.
        is_under_names = best and best[0].columns_named_in_words > 1 and not grid.follows_gap(row)
        if filled and not (numbers > 1 and is_under_names) and not (most_numbers > 1 and numbers):
            merit = _merit(grid, row, kinds, numeric, is_first=best is None)
            # Below rows with numbers, a row of text may be no more than a row of mistakes.
            is_apart = filled > widest or grid.follows_gap(row) or not (numbers or kinds[0])
            if merit and (most_numbers > 1 or (most_numbers and not is_apart)):
                merit = merit if merit.has_corner and merit.columns_named > bool(best) else None
            if merit and (best is None or merit > best[0]):
                best = merit, row
        most_numbers, widest = max(most_numbers, numbers), max(widest, filled)
    return best[1] if best else None


def headings_at(grid: Grid, row: int) -> list[str]:
    """A header may take two rows, with "Item" above and the names of the people below."""
    headings = [text if text != "Open-Ended Response" else "" for text in grid.row(row)]
    if row and not grid.follows_gap(row) and np.count_nonzero(grid.kinds[row - 1]) > 1:
        for column, above in enumerate(grid.row(row - 1) if "" in headings else ()):
            if above and not headings[column] and meaning_of(above) not in (None, "value"):
                headings[column] = above
    return headings


def paired_headings(grid: Grid, upper: int) -> dict[int, tuple[str, str]]:
    """Each column's name and aspect, where two rows set Ann and Bob over Value, Rank, Value, Rank.

    The names may as well be the lower row. Empty if the two rows are no such header.
    """
    if not 0 <= upper < grid.height - 1 or grid.follows_gap(upper + 1):
        return {}
    above, below = grid.row(upper), grid.row(upper + 1)
    is_entry = np.isin(grid.kinds[upper + 1], (Kind.NUMBER, Kind.SLIP)).any()
    if (is_entry and meaning_of(below[0]) not in CORNERS) or QUALTRICS_IDS in below[0].lower():
        return {}
    uses = Counter(text.casefold() for text in below if text)
    first = next((c for c, text in enumerate(below) if uses[text.casefold()] > 1), None)
    if first is None or grid.marks[upper + 1, first] or grid.kinds[upper + 1, first] != Kind.TEXT:
        return {}
    starts = [c for c, text in enumerate(below) if text.casefold() == below[first].casefold()]
    pairs: dict[int, tuple[str, str]] = {}
    for start, stop in pairwise([*starts, min(2 * starts[-1] - starts[-2], grid.width)]):
        over = list(dict.fromkeys(filter(None, above[start:stop])))
        if not over:
            return {}
        pairs |= {c: (over[0], below[c]) for c in range(start, stop) if below[c]}
    # If the lower row has a name of its own, it is an entry.
    rest = (low for c, low in enumerate(below) if c not in pairs and above[c] and low != above[c])
    if any(low and not meaning_of(low) for low in rest) or len(set(pairs.values())) < len(pairs):
        return {}
    name, aspect = pairs[first]
    is_turned = mentions("person", aspect) or (meaning_of(name) and not meaning_of(aspect))
    is_turned = is_turned and any(map(str.isalpha, aspect)) and meaning_of(name) != "person"
    return {column: (pair[1], pair[0]) if is_turned else pair for column, pair in pairs.items()}


def is_numbering(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or 1."""
    start = int(cells[:1] != ["0"])
    return all(cell == str(number) for number, cell in enumerate(cells, start))


def has_leading_zero(cell: str) -> bool:
    return len(cell) > 1 and cell.startswith("0") and cell.isdigit() and cell.strip("0") != ""


def _with_marks_as_numbers(grid: Grid, numeric: NDArray[np.bool_]) -> NDArray[np.uint8]:
    """The first rows' kinds. Ticks are entries too, but the top of a column may be "x" or "1st"."""
    kinds = grid.kinds[:_SEARCHED_ROWS].copy()
    is_wide = np.count_nonzero(kinds, axis=1) > 1
    below_something = np.cumsum((kinds != Kind.EMPTY) & is_wide[:, None], axis=0) > 1
    marks = grid.marks[:_SEARCHED_ROWS] & below_something & ~numeric
    marks[:, : int(grid.kinds.any(axis=0).argmax()) + 1] = False
    entries = (kinds > Kind.DASH) & below_something
    kinds[marks & (2 * marks.sum(axis=0) > entries.sum(axis=0))] = Kind.NUMBER
    return kinds


def _merit(
    grid: Grid, row: int, kinds: NDArray[np.uint8], numeric: NDArray[np.bool_], is_first: bool
) -> _Merit | None:
    """None for a row that cannot be the header. `numeric` marks the columns that have numbers."""
    headings = headings_at(grid, row)
    filled = list(filter(None, headings))
    # "No" may head a column of numbers, but here it may be an answer.
    answers = {headings[column] for column in np.flatnonzero(kinds != grid.kinds[row])}
    has_corner = any(meaning_of(text) in CORNERS for text in filled[:3] if text not in answers)
    is_word = np.isin(kinds, (Kind.TEXT, Kind.EMPTY, Kind.FAULT))
    names = {headings[column] for column in np.flatnonzero(numeric).tolist()} - {""}
    words = {headings[column] for column in np.flatnonzero(numeric & is_word).tolist()} - {""}
    numbers = (kinds == Kind.NUMBER).sum()
    is_title = len(filled) == 1 and numeric.sum() > 1
    names_nothing = numeric.any() and not names and (len(filled) == 1 or not has_corner)
    is_entry = (
        not has_corner
        and numbers
        and (
            is_date(filled[0])
            or (len(words) < numbers and not (is_first and _numbers_are_names(grid, row, headings)))
        )
    )
    if is_title or names_nothing or is_entry:
        return None
    return _Merit(
        columns_named=len(names if has_corner or is_first else words),
        columns_named_in_words=len(words),
        has_corner=has_corner and len(filled) > 1,
        has_several_cells=len(filled) > 1,
        touches_the_next_row=not grid.follows_gap(row + 1),
        nearness=row if len(filled) == 1 and numeric.any() else 0,
    )


def _numbers_are_names(grid: Grid, row: int, headings: list[str]) -> bool:
    """For a header such as `,0,1,2`, `Week,27,28` or `Stuff,007,008`."""
    if any(map(has_leading_zero, headings)) or heads_a_series(headings[0]):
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
