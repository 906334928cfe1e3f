"""A table's rows and columns, each with its role and the evidence for it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.errors import InputError, quoted
from evenhand.formats.doubts import Answer, doubt, for_shell
from evenhand.formats.options import ROWS, VALUES, ReadOptions
from evenhand.formats.tables.grid import Kind, column_letters, count_along
from evenhand.formats.tables.outline import Outline
from evenhand.formats.tables.values import Block
from evenhand.formats.tables.words import Meaning, Topic, is_just, mentions
from evenhand.formats.text import joined

ROW, COLUMN = "row", "column"
Floats = NDArray[np.float64]


class Role(StrEnum):
    """Each is spelt as `--role` takes it, and has a title for notices and pages."""

    phrase: str

    def __new__(cls, spelling: str, phrase: str = "") -> "Role":
        role = str.__new__(cls, spelling)
        role._value_, role.phrase = spelling, phrase
        return role

    PERSON = "person", "a person"
    ITEM = "item", "an item"
    PERSON_NAMES = "person-names", "the people's names"
    ITEM_NAMES = "item-names", "the items' names"
    VALUES = "values", "the values"
    CHOICE = "choice", "a choice of item"
    APPRAISAL = "appraisal", "appraisals"
    PRICES = "prices", "sale prices"
    QUANTITY = "quantity", "quantities"
    ROOM = "room", "rooms"
    DESCRIPTION = "description", "descriptions"
    LEFT_TO = "left-to", "bequests"
    KEEPS = "keeps", "who keeps each item"
    BARRED = "barred", "who may not have each item"
    WANTED_BY = "wanted-by", "who wants each item"
    SEATS = "seats", "how many may have each item"
    GROUP = "group", "groups of items"
    MINUTES = "minutes", "how long each chore takes"
    TIMES = "times", "how often each chore is done"
    SECTION = "section", "a heading over items"
    CLAIMS = "claims", "shares of the estate"
    CASH = "cash", "money to share out"
    DEBT = "debt", "a debt"
    OWED_ON = "owed-on", "a debt that goes with an item"
    ADVANCES = "advances", "what each has already had"
    CAN_PAY = "can-pay", "the most that each can pay"
    AT_MOST = "at-most", "the most items for each"
    RENT = "rent", "the whole rent"
    GONE = "gone", "sold or gone"
    TOTAL = "total", "a total"
    IGNORED = "ignored", "not used"


ROLE_TITLES = {role: role.phrase for role in Role}
# What a line may be if it has a cell for each item, as a person's line has; and the other way.
BESIDE_PEOPLE = (
    *(Role.PERSON, Role.ITEM_NAMES, Role.APPRAISAL, Role.PRICES, Role.QUANTITY, Role.ROOM),
    *(Role.DESCRIPTION, Role.LEFT_TO, Role.KEEPS, Role.BARRED, Role.WANTED_BY, Role.CASH),
    *(Role.DEBT, Role.OWED_ON, Role.SEATS, Role.GROUP, Role.MINUTES, Role.TIMES),
    *(Role.TOTAL, Role.IGNORED),
)
BESIDE_ITEMS = (
    *(Role.ITEM, Role.PERSON_NAMES, Role.SECTION, Role.CLAIMS, Role.CASH, Role.DEBT),
    *(Role.ADVANCES, Role.CAN_PAY, Role.AT_MOST, Role.RENT, Role.GONE, Role.TOTAL, Role.IGNORED),
)
# Arithmetic with no word to point to it is tried only on a table that people may have typed.
TYPED_CELLS = 20_000
_LIVE = frozenset({None, Role.PERSON, Role.ITEM})


@dataclass(slots=True, eq=False)
class Line:
    """A row or a column."""

    axis: str
    # Its position in the grid, and what a spreadsheet calls it: "B" or "7".
    index: int
    key: str
    # The heading as it stands, and the person or item in it: "Ann's value (50%)" and "Ann".
    label: str
    name: str
    # What the whole label means, or else what stands beside the name in it.
    meaning: Meaning | None = None
    aspect: Meaning | None = None
    # A claim written in the label.
    claim: str = ""
    # The role that its words would give it, which structure may overrule.
    suggested: Role | None = None
    role: Role | None = None
    why: str = ""
    # For a guess that may change who gets what: how to settle it. "{}" stands for the label.
    doubt: str = ""
    is_given: bool = False
    beside_people: bool = False

    def decide(self, role: Role, why: str, doubt: str = "") -> None:
        """The first evidence stands."""
        if self.role is None:
            self.role, self.why, self.doubt = role, why, doubt

    def guess(self, role: Role, why: str, advice: str = "") -> None:
        """Decide, and say how to undo it."""
        if self.role is None:
            self.decide(role, why)
            self.doubt = f"{advice} {self.if_wrong}".strip()

    def question(self, why: str, doubt: str = "") -> None:
        """Doubt a person or an item, on evidence too weak to make it anything else."""
        if self.is_live and not self.doubt and not self.is_given:
            self.why, self.doubt = why, doubt or self.if_wrong

    @property
    def if_wrong(self) -> str:
        if self.is_live:
            return f"If it is no {'person' if self.beside_people else 'item'}, give --ignore {{}}."
        if self.beside_people:
            return "If it is a person, name everyone with --names."
        return "If it is an item, give --keep {}."

    def mentions(self, topic: Topic) -> bool:
        return mentions(topic, self.label)

    def is_just(self, topic: Topic) -> bool:
        return is_just(topic, self.label)

    @property
    def is_column(self) -> bool:
        return self.axis == COLUMN

    @property
    def likely(self) -> Role | None:
        return self.role or self.suggested

    @property
    def is_live(self) -> bool:
        """Whether it is a person or an item, as far as is known yet."""
        return (self.role or self.suggested) in _LIVE


class Tally(NamedTuple):
    """What a line's cells are. A mark is a tick or a place; dashes are not counted."""

    numbers: int
    marks: int
    texts: int
    faults: int
    filled: int


@dataclass
class Layout:
    """`people_side` are the lines that run like a person's, and `item_side` those across them."""

    table: Outline
    options: ReadOptions
    people_in: str
    people_side: list[Line]
    item_side: list[Line]
    # The lines that hold the names, and rows outside the table.
    frame: list[Line]
    cells: str = VALUES
    # The list that `table` was made from, if it was.
    source: Outline | None = None
    is_side_guessed: bool = False
    # People who all go by the one list of values that the table has.
    sharers: list[str] = field(default_factory=list)
    # Why the table cannot be read with these roles.
    problem: InputError | None = None

    @property
    def rows(self) -> list[Line]:
        return self.people_side if self.people_in == ROWS else self.item_side

    @property
    def columns(self) -> list[Line]:
        return self.item_side if self.people_in == ROWS else self.people_side

    @property
    def people(self) -> list[Line]:
        return [line for line in self.people_side if (line.role or line.suggested) in _LIVE]

    @property
    def items(self) -> list[Line]:
        return [line for line in self.item_side if (line.role or line.suggested) in _LIVE]

    def refuse(self, problem: str) -> None:
        self.problem = self.problem or InputError(problem)

    def ask(self, reason: str, question: str, *answers: Answer) -> None:
        self.problem = self.problem or doubt(reason, question, *answers)

    @property
    def is_typed(self) -> bool:
        return len(self.people) * len(self.items) <= TYPED_CELLS

    @property
    def start(self) -> int:
        """The column of names, if the values stand to its right."""
        start = min((line.index for line in self.frame if line.is_column), default=0)
        numeric = (c for c in self.columns[::-1] if c.is_live and self.table.has_numbers(c.index))
        return 0 if self.source or any(c.index < start for c in islice(numeric, 1)) else start

    def block(self, people: Sequence[Line], items: Sequence[Line]) -> Block:
        """The cells where the lines cross, as they lie in the grid."""
        rows, columns = (people, items) if self.people_in == ROWS else (items, people)

        def whose(row: int, column: int) -> str:
            crossing = [line for line in rows if line.index == row][:1]
            crossing += [line for line in columns if line.index == column][:1]
            return ", ".join(quoted(line.label, 40) for line in crossing if line.label)

        return Block(self.table.grid, _indices(rows), _indices(columns), whose)

    def crossing(self, line: Line, across: Sequence[Line]) -> Block:
        return self.block([line], across) if line.beside_people else self.block(across, [line])

    def by_person(self, cells: NDArray[Any]) -> NDArray[Any]:
        """A block's array, turned so that it has a row a person."""
        return cells if self.people_in == ROWS else cells.T

    def numbers(self, people: Sequence[Line], items: Sequence[Line]) -> Floats:
        """Good only for guessing. A row is a person, and what is no number is 0."""
        return self.by_person(self.block(people, items).rough(self.options.mark))

    def texts(self, line: Line, across: Sequence[Line]) -> list[str]:
        if line.is_column:
            return self.table.grid.column(line.index, _indices(across))
        cells = self.table.grid.row(line.index)
        return [cells[other.index] for other in across]

    def surrounding_words(self) -> list[str]:
        """The corner, the titles, the remarks and the sheet's name."""
        grid = self.table.grid
        rows = [*self.table.outside, *(row.index for row in having(self.rows, Role.IGNORED))]
        corner = [line.label for line in self.frame if line.is_column]
        return [*corner, grid.title, *(" ".join(grid.row(row)[:20]) for row in rows[:20])]

    def filled(self, line: Line, across: Sequence[Line]) -> dict[Line, str]:
        """The cells of a line that are not blank, by the line that crosses there."""
        return {k: cell for k, cell in zip(across, self.texts(line, across), strict=True) if cell}

    def place(self, line: Line, other: Line) -> str:
        row, column = (line, other) if line.axis == ROW else (other, line)
        return self.table.grid.place(row.index, column.index)

    def unreadable(self, line: Line, other: Line, wanted: str) -> InputError:
        text, is_fault = self.texts(line, [other])[0], self.tally(line, [other]).faults
        fault = f"is {quoted(text, 40) if text else 'blank'}, but must be {wanted}"
        return InputError(f"{self.place(line, other)} {text if is_fault else fault}")

    def tallies(self, lines: Sequence[Line], across: Sequence[Line]) -> dict[Line, Tally]:
        if not lines:
            return {}
        grid, is_row = self.table.grid, lines[0].axis == ROW
        rows, columns = map(_indices, (lines, across) if is_row else (across, lines))
        kinds, marks = (cells[rows].take(columns, axis=1) for cells in (grid.kinds, grid.marks))
        sorts = (
            *(kinds == Kind.NUMBER, marks, (kinds == Kind.TEXT) & ~marks),
            *(kinds == Kind.FAULT, kinds > Kind.DASH),
        )
        counts = [count_along(cells, int(is_row)) for cells in sorts]
        return dict(zip(lines, map(Tally, *counts), strict=True))

    def tally(self, line: Line, across: Sequence[Line]) -> Tally:
        return self.tallies([line], across)[line]


def columns_of(table: Outline) -> list[Line]:
    return [
        Line(COLUMN, c, column_letters(c), table.headings[c], table.headings[c], table.meanings[c])
        for c in table.columns
    ]


def having(lines: Iterable[Line], *roles: Role | None) -> list[Line]:
    return [line for line in lines if line.role in roles]


def likely(lines: Iterable[Line], *roles: Role) -> list[Line]:
    """Those that have one of the roles, or will unless their words are overruled."""
    return [line for line in lines if line.likely in roles]


def describe(lines: Sequence[Line]) -> str:
    """ "columns 'Notes' and D", or "row 5 ('Total')"."""

    def shown(line: Line) -> str:
        label = line.label and quoted(line.label, 40)
        return f"{line.key} ({label})" if label and line.axis == ROW else label or line.key

    plural = "s" * (len(lines) > 1)
    return f"{lines[0].axis}{plural} {joined(list(map(shown, lines[:6])), len(lines))}"


def as_list(lines: Sequence[Line]) -> str:
    """The lines as a flag takes them: by label where that is easy to type, or else by key."""
    typable = (k for k in lines if re.fullmatch(r"[^-=][^=]{0,39}", k.label))
    labels = {line: line.label for line in islice(typable, 50) if line.label.isprintable()}
    return ",".join(labels.get(line, line.key) for line in lines[:50])


def as_argument(lines: Sequence[Line]) -> str:
    return for_shell(as_list(lines))


def _indices(lines: Sequence[Line]) -> NDArray[np.intp]:
    return np.array([line.index for line in lines], np.intp)
