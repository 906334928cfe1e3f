"""A fair division instance."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial, wraps
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import NDArray

from evenhand.errors import InputError, LimitError, quoted
from evenhand.instance.coarse import Coarse
from evenhand.instance.digest import digest_of
from evenhand.instance.limits import MAX_TOTAL_DIGITS, check_size
from evenhand.instance.names import Name, distinct_names
from evenhand.instance.rows import Row, Scaled, scale_row
from evenhand.instance.term_checks import checked_terms
from evenhand.instance.term_fit import check_fit, notices_of_fit
from evenhand.instance.terms import NO_TERMS, Terms
from evenhand.instance.two_words import TwoWords

_Class = TypeVar("_Class", bound=type)

# Row by row, a large table is copied once and not twice.
_LEAST_ITEMS_TO_COPY_BY_ROW = 1000


def _also_taking_weights(cls: _Class) -> _Class:
    """Let the constructor take `scaled` under its other released name."""
    construct = vars(cls)["__init__"]

    @wraps(construct)
    def with_either_name(self: object, *arguments: Any, **named: Any) -> None:
        if "weights" in named:
            named["scaled"] = named.pop("weights")
        construct(self, *arguments, **named)

    cls.__init__ = with_either_name  # type: ignore[misc]
    return cls


@_also_taking_weights
@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Who values what. Person `i` values item `g` at exactly `scaled[i, g] * units[i]`.

    `terms` are checked, and name people and items as this instance does. `appraisals`, `rooms`,
    `descriptions` and the `minutes` that a chore takes a week are for show only. `notices` say what
    was skipped or assumed. `scored_from` is "ranks" or "ticks" where the values are scores made
    from those, and so are not money. `currencies` are the signs that stood beside the values.
    """

    people: tuple[Name, ...]
    items: tuple[Name, ...]
    scaled: Scaled
    units: tuple[Fraction, ...]
    appraisals: Mapping[Name, Fraction] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
    terms: Terms = NO_TERMS
    rooms: Mapping[Name, str] = field(default_factory=dict)
    descriptions: Mapping[Name, str] = field(default_factory=dict)
    scored_from: str | None = None
    currencies: tuple[str, ...] = ()
    minutes: Mapping[Name, Fraction] = field(default_factory=dict)
    # Some long rows of `scaled` again, by position, in a form that is quicker to work on. It is set
    # on an instance but is no field, so that `replace` cannot pair it with other values.
    _words: ClassVar[Mapping[int, TwoWords]] = {}

    def __post_init__(self) -> None:
        self.scaled.setflags(write=False)

    @classmethod
    def from_rows(
        cls,
        rows: Iterable[Row],
        people: Collection[Hashable],
        items: Collection[Hashable],
        *,
        appraisals: Mapping[Name, Fraction] | None = None,
        notices: Iterable[str] = (),
    ) -> Instance:
        """Check and scale one row of values a person."""
        check_size(len(people), len(items))
        person_names, item_names = distinct_names(people, "person"), distinct_names(items, "item")
        if not person_names:
            raise InputError("there are no people to divide among")
        scaled = np.zeros((len(people), len(items)), dtype=np.int64)
        units = []
        in_words = {}
        digits = 0
        for index, (person, row) in enumerate(zip(person_names, rows, strict=True)):
            _check_length(row, person, item_names)
            whole, unit, words = scale_row(row, partial(_describe, person, item_names))
            if words is not None:
                in_words[index] = words
            if whole.dtype == object:
                longest = whole.max() if words is None else whole[words.high.argmax()]
                digits += len(whole) * longest.bit_length() * 3 // 10
                if digits > MAX_TOTAL_DIGITS:
                    raise LimitError(
                        f"the values up to person {quoted(person)} take more than "
                        f"{MAX_TOTAL_DIGITS:,} digits in all, which is the limit; round them"
                    )
                scaled = scaled.astype(object, copy=False)
            scaled[index] = whole
            units.append(unit)
        instance = cls(
            person_names, item_names, scaled, tuple(units), dict(appraisals or {}), tuple(notices)
        )
        vars(instance)["_words"] = in_words
        return instance

    def with_terms(self, terms: Terms | Mapping[str, Any] | None) -> Instance:
        """This instance under `terms`, which override its own key by key.

        Raises `InputError` for terms that name nobody, contradict each other or cannot be met.
        """
        if not (given := Terms.of(terms)):
            return self
        checked = checked_terms(self.terms.overridden_by(given), self.people, self.items)
        instance = replace(self, terms=checked)
        check_fit(instance)
        outdated = notices_of_fit(self)
        notices = [notice for notice in self.notices if notice not in outdated]
        instance = replace(instance, notices=(*notices, *notices_of_fit(instance)))
        vars(instance)["_words"] = self._words
        return instance

    @property
    def weights(self) -> Scaled:
        """Another released name for `scaled`."""
        return self.scaled

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.people), len(self.items)

    @cached_property
    def totals(self) -> list[int]:
        """Each person's scaled value for everything."""
        if not (words := self._words):
            return list(map(int, self.scaled.sum(axis=1).tolist()))
        return [words[i].total() if i in words else row.sum() for i, row in enumerate(self.scaled)]

    @cached_property
    def coarse(self) -> Coarse:
        """The values rounded to machine words, which is quicker where they are long."""
        return Coarse.of(self.scaled, self.totals, self._words)

    def value(self, person: int, items: Iterable[int]) -> Fraction:
        """The true value of a bundle. The person and the items are given by position."""
        return int(self.scaled[person, list(items)].sum()) * self.units[person]

    def to_dict(self) -> dict[Name, dict[Name, Fraction]]:
        return {
            person: dict(zip(self.items, (w * unit for w in row.tolist()), strict=True))
            for person, row, unit in zip(self.people, self.scaled, self.units, strict=True)
        }

    def reordered(self, people: Sequence[int], items: Sequence[int]) -> Instance:
        """The same instance, listed in another order. Terms go by name, so they stay true."""
        rows, columns = np.array(people, np.intp), np.array(items, np.intp)
        listed = Instance(
            tuple([self.people[i] for i in people]),
            tuple([self.items[g] for g in items]),
            _rearranged(self.scaled, rows, columns),
            tuple([self.units[i] for i in people]),
            terms=self.terms,
        )
        if self.scaled.dtype == object and len(items) == len(self.items):
            # Passes over long numbers are dear, so both instances are served by one.
            coarse = _rearranged(self.coarse.values, rows, columns)
            vars(listed)["totals"] = [self.totals[i] for i in people]
            vars(listed)["coarse"] = Coarse(coarse, [self.coarse.shifts[i] for i in people])
        return listed

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the names, exact values and terms, whatever their order or file format."""
        return digest_of(self.people, self.items, self.scaled, self.units, self._words, self.terms)

    def __repr__(self) -> str:
        return f"<Instance: {len(self.people)} people, {len(self.items)} items>"


def _rearranged(table: Scaled, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Scaled:
    if len(columns) < _LEAST_ITEMS_TO_COPY_BY_ROW:
        return table.take(rows, 0).take(columns, 1)
    result = np.empty((len(rows), len(columns)), dtype=table.dtype)
    for target, row in zip(result, rows.tolist(), strict=True):
        target[:] = table[row].take(columns)
    return result


def _describe(person: Name, items: Sequence[Name], position: int) -> str:
    return f"the value of item {quoted(items[position])} to person {quoted(person)}"


def _check_length(row: Row, person: Name, items: Sequence[Name]) -> None:
    if len(row) == len(items):
        return
    if len(row) < len(items):
        fault = f"no value for item {quoted(items[len(row)])}"
    else:
        fault = f"a value for item {len(items)}, which the first row lacks"
    raise InputError(
        f"the rows differ in length ({len(row)} against {len(items)}): "
        f"person {quoted(person)} has {fault}"
    )
