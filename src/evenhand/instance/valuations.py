"""Turn each kind of `valuations` that the interface accepts into an instance."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from evenhand.errors import InputError, quoted
from evenhand.instance.foreign import from_fairpyx, is_fairpyx_instance
from evenhand.instance.frames import from_arrow, from_frame, from_series
from evenhand.instance.limits import check_size
from evenhand.instance.model import Instance
from evenhand.instance.rows import Row
from evenhand.instance.terms import Terms

# Data frames are recognised by their methods, so no narrower type can be named.
Valuations = Any


def as_instance(valuations: Valuations, terms: Terms | Mapping[str, Any] | None = None) -> Instance:
    """`terms` override those that come with the valuations, key by key."""
    return _instance_of(valuations).with_terms(terms)


def _instance_of(valuations: Valuations) -> Instance:
    if isinstance(valuations, Instance):
        return valuations
    if isinstance(valuations, Mapping):
        return _from_people(list(valuations), list(valuations.values()))
    if hasattr(valuations, "column_names") and hasattr(valuations, "num_rows"):
        return from_arrow(valuations)
    if hasattr(valuations, "columns") and hasattr(valuations, "to_numpy"):
        return from_frame(valuations)
    if is_fairpyx_instance(valuations):
        return from_fairpyx(valuations)
    if isinstance(valuations, np.matrix):
        valuations = np.asarray(valuations)
    if is_row(valuations):
        check_size(len(valuations), 0)
        return _from_people(range(len(valuations)), valuations)
    raise InputError(
        "valuations must be {person: {item: value}}, a list of rows, an array or a data frame, "
        f"not {type(valuations).__name__}"
    )


def is_row(thing: object) -> bool:
    if isinstance(thing, np.ndarray):
        return thing.ndim > 0
    return isinstance(thing, Sequence) and not isinstance(thing, str | bytes | bytearray)


def _from_people(people: Sequence[Hashable], rows: Row) -> Instance:
    if not isinstance(rows, np.ndarray) and any(hasattr(row, "to_numpy") for row in rows):
        rows = list(map(from_series, rows))
    named = len(rows) > 0 and isinstance(rows[0], Mapping)
    for person, row in zip(people, rows, strict=True):
        if not (isinstance(row, Mapping) or is_row(row)):
            raise InputError(
                f"person {quoted(person)} has {quoted(row)} where a list of values or "
                "{item: value} should be"
            )
        if isinstance(row, Mapping) != named:
            raise InputError(
                f"person {quoted(person)} and person {quoted(people[0])} must both name their "
                "items, or both give a plain list"
            )
    if not named:
        return Instance.from_rows(rows, people, range(len(rows[0]) if len(rows) else 0))
    items = list(dict.fromkeys(item for row in rows for item in row))
    return Instance.from_rows(([row.get(g, 0) for g in items] for row in rows), people, items)
