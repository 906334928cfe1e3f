"""What the user says about a file, which comes before anything worked out from it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.limits import DEFAULT_LIMITS, ReadLimits
from evenhand.formats.text import joined, tidy
from evenhand.formats.typed import split_names

ROWS, COLUMNS = "rows", "columns"
VALUES, RANKS, TICKS = "values", "ranks", "ticks"
ALL_SHEETS = "all"

# A list of names, or one text with commas between them.
Names = str | Sequence[str]

# The options that point to where a table states a term; all that name its lines; all for tables.
POINTERS = ("cash", "prices", "owed_on", "seats", "per_group")
NAMING = ("names", "ignore", "keep", *POINTERS, "roles")
TABLE_OPTIONS = ("people", "decimal", "scoring", "cells", *NAMING)

_MARKS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}


@dataclass(frozen=True)
class ReadOptions:
    """The options of `read`, which documents them."""

    people: str | None = None
    sheet: str | int | None = None
    decimal: str | None = None
    scoring: str | None = None
    encoding: str | None = None
    names: Names | None = None
    ignore: Names | None = None
    keep: Names | None = None
    cells: str | None = None
    cash: Names | None = None
    prices: str | None = None
    roles: Mapping[str, str] | None = None
    owed_on: Mapping[str, str] | None = None
    seats: str | None = None
    per_group: Mapping[str, int] | None = None
    chores: bool = False
    rent: Any = None
    count_at: str | None = None
    limits: ReadLimits = DEFAULT_LIMITS
    # Doubt also what a program may mean, but a family cannot: no items, or nobody to share with.
    strict: bool = False
    # The caller has more terms to add, and will check the table's together with them.
    defers_terms: bool = False
    # Those terms as they were typed, by flag.
    typed: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # A list of items with no people in it.
    inventory: bool = False
    # Whose values they are, if a sheet has one list of them and does not say.
    owner: str | None = None
    # The names above that some row, column or sheet has answered to, filled in while reading.
    found: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        for name, choices in (("people", (ROWS, COLUMNS)), ("cells", (VALUES, RANKS, TICKS))):
            if (given := getattr(self, name)) not in (None, *choices):
                allowed = joined(list(map(repr, choices))).replace(" and ", " or ")
                raise InputError(f"{name} is {quoted(given)}; it must be {allowed}")
        decimal_mark(self.decimal)

    @property
    def mark(self) -> str | None:
        return decimal_mark(self.decimal)

    def listed(self, option: str, known: Iterable[str] = ()) -> list[str]:
        """The names in an option. Those that are `known` may hold commas."""
        given: Any = getattr(self, option) or ()
        if isinstance(given, str):
            return [tidy(given)] if option in ("prices", "seats") else split_names(given, known)
        names = dict(given).values() if option == "owed_on" else given
        return [tidy(str(name)) for name in names]

    @property
    def kind(self) -> dict[str, Any]:
        """The terms that say what is divided, and so how its table is read."""
        terms = {"chores": self.chores or None, "rent": self.rent, "count_at": self.count_at}
        return {name: term for name, term in terms.items() if term is not None}

    def unused(self, kind: str, *used: str) -> list[str]:
        """A notice for each option that this kind of file has no use for."""
        for option in POINTERS:
            if option not in used and (names := self.listed(option)):
                raise InputError(
                    f"{flag_of(option)} names {quoted(names[0])}, but {kind} has no rows or "
                    "columns to name; give amounts"
                )
        return [
            f"{flag_of(option)} has no effect on {kind}."
            for option in ("sheet", *TABLE_OPTIONS)
            if option not in used and getattr(self, option)
        ]


def flag_of(option: str) -> str:
    return "--role" if option == "roles" else f"--{option.replace('_', '-')}"


def decimal_mark(decimal: str | None) -> str | None:
    mark = None if decimal is None else _MARKS.get(str(decimal).lower())
    if decimal is not None and mark is None:
        raise InputError(f"the decimal mark is {quoted(decimal)}; it must be 'point' or 'comma'")
    return mark
