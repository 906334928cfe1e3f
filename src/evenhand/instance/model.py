"""A fair division instance."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from evenhand.errors import InputError, LimitError, quoted
from evenhand.instance.limits import MAX_TOTAL_DIGITS, check_size
from evenhand.instance.rows import Row, Weights, scale_row

Name = str | int


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """Who values what. Person `i` values item `g` at exactly `weights[i, g] * units[i]`.

    `appraisals` are outside prices, for show only. `notices` say what a reader skipped or assumed.
    """

    people: tuple[Name, ...]
    items: tuple[Name, ...]
    weights: Weights
    units: tuple[Fraction, ...]
    appraisals: Mapping[Name, Fraction] = field(default_factory=dict)
    notices: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.weights.setflags(write=False)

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
        weights = np.zeros((len(people), len(items)), dtype=np.int64)
        units = []
        digits = 0
        for index, (person, row) in enumerate(zip(person_names, rows, strict=True)):
            _check_length(row, person, item_names)
            scaled, unit = scale_row(row, partial(_describe, person, item_names))
            if scaled.dtype == object:
                digits += len(scaled) * scaled.max().bit_length() * 3 // 10
                if digits > MAX_TOTAL_DIGITS:
                    raise LimitError(
                        f"the values up to person {quoted(person)} take more than "
                        f"{MAX_TOTAL_DIGITS:,} digits in all, which is the limit; round them"
                    )
                weights = weights.astype(object, copy=False)
            weights[index] = scaled
            units.append(unit)
        return cls(
            person_names, item_names, weights, tuple(units), dict(appraisals or {}), tuple(notices)
        )

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.people), len(self.items)

    @cached_property
    def totals(self) -> list[int]:
        """Each person's weight for everything."""
        return [int(total) for total in self.weights.sum(axis=1)]

    def value(self, person: int, items: Iterable[int]) -> Fraction:
        """The true value of a bundle. The person and the items are given by position."""
        return int(self.weights[person, list(items)].sum()) * self.units[person]

    def to_dict(self) -> dict[Name, dict[Name, Fraction]]:
        return {
            person: dict(zip(self.items, (w * unit for w in row.tolist()), strict=True))
            for person, row, unit in zip(self.people, self.weights, self.units, strict=True)
        }

    def reordered(self, people: Sequence[int], items: Sequence[int]) -> Instance:
        return Instance(
            tuple(self.people[i] for i in people),
            tuple(self.items[g] for g in items),
            self.weights[np.ix_(np.array(people, np.intp), np.array(items, np.intp))],
            tuple(self.units[i] for i in people),
        )

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the names and exact values, whatever their order or file format."""
        items = order_by_name(self.items)
        columns = np.array(items, np.intp)
        digest = hashlib.sha256(json.dumps([self.items[g] for g in items]).encode())
        for i in order_by_name(self.people):
            digest.update(json.dumps([self.people[i], str(self.units[i])]).encode())
            row = self.weights[i, columns]
            if row.dtype == object:
                digest.update(",".join(map(hex, row)).encode())
            else:
                digest.update(row.astype("<i8", copy=False).tobytes())
        return f"sha256:{digest.hexdigest()}"

    def __repr__(self) -> str:
        return f"<Instance: {len(self.people)} people, {len(self.items)} items>"


def order_by_name(names: Sequence[Name]) -> list[int]:
    return sorted(range(len(names)), key=lambda k: (isinstance(names[k], str), names[k]))


def as_name(label: Hashable) -> Name:
    """Whole numbers stay numbers, and any other label becomes its text."""
    if isinstance(label, int | np.integer) and not isinstance(label, bool):
        return int(label)
    return str(label)


def distinct_names(labels: Iterable[Hashable], what: str) -> tuple[Name, ...]:
    if isinstance(labels, range):
        return tuple(labels)
    names = tuple(map(as_name, labels))
    seen = set()
    for name in names:
        if str(name) in seen:
            raise InputError(f"the {what} {quoted(name)} appears twice; names must differ")
        seen.add(str(name))
    return names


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
