"""Tables of pandas, Polars and Arrow, recognised by their methods so that none is imported."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evenhand.instance.limits import check_size
from evenhand.instance.model import Instance
from evenhand.instance.names import distinct_names

_ITEM_HEADINGS = ("item", "items", "asset", "assets", "good", "goods")
# As Arrow and Polars spell their types.
_PLAIN_NUMBERS = re.compile(r"u?int(8|16|32|64)|(half)?float(16|32|64)?|double|bool(ean)?", re.I)


def from_series(row: Any) -> Any:
    """A pandas Series names its items. One of Polars or Arrow is a plain list."""
    if not hasattr(row, "to_numpy"):
        return row
    if not hasattr(row, "iloc"):
        return _as_row(row)
    return dict(zip(distinct_names(row.index, "item"), row.to_numpy(), strict=True))


def from_arrow(table: Any) -> Instance:
    """A table that came from pandas holds its index as columns, which name the people."""
    check_size(table.num_rows, 0)
    stored = (table.schema.pandas_metadata or {}).get("index_columns", ())
    index, items, columns = [], [], []
    for name, column in zip(table.column_names, table.columns, strict=True):
        if name in stored:
            index.append(column.to_pylist())
        else:
            items.append(name)
            columns.append(_as_row(column))
    people: Any = range(table.num_rows)
    if index:
        people = index[0] if len(index) == 1 else list(zip(*index, strict=True))
    elif stored and isinstance(counted := stored[0], dict):  # A range is stored by its ends.
        numbers = range(counted["start"], counted["stop"], counted["step"])
        people = numbers if len(numbers) == len(people) else people
    return _from_columns(people, items, columns)


def _as_row(column: Any) -> NDArray[Any]:
    """Only plain numbers with no gaps go by NumPy, which would fill a gap or lack the type."""
    if hasattr(column, "iloc"):
        return np.asarray(column.to_numpy())
    is_arrow = hasattr(column, "to_pylist")
    kind, gaps = (
        (column.type, column.null_count) if is_arrow else (column.dtype, column.null_count())
    )
    if not gaps and _PLAIN_NUMBERS.fullmatch(str(kind)):
        return np.asarray(column.to_numpy(zero_copy_only=False) if is_arrow else column.to_numpy())
    return np.fromiter(column.to_pylist() if is_arrow else column.to_list(), object, len(column))


def from_frame(frame: Any) -> Instance:
    """Column by column, for one array of the whole frame would round integers beside floats."""
    items = list(frame.columns)
    check_size(len(frame), len(items) - 1)
    if hasattr(frame, "iloc"):
        people, series = frame.index, [column for _, column in frame.items()]
    else:
        people, series = range(len(frame)), [frame[item] for item in items]
    return _from_columns(people, items, list(map(_as_row, series)))


def _from_columns(people: Any, items: list[Any], columns: list[NDArray[Any]]) -> Instance:
    """Polars and Arrow have no index, so a first column of text names the rows."""
    is_named = len(columns) > 1 and len(people) > 0 and all(map(_is_name, columns[0]))
    if is_named and list(people) == list(range(len(people))):
        (heading, *items), (people, *columns) = items, columns
        if str(heading).strip().lower() in _ITEM_HEADINGS:
            return Instance.from_rows(columns, items, people)
    if len({column.dtype for column in columns}) == 1:
        return Instance.from_rows(np.column_stack(columns), people, items)
    rows = ([column[i] for column in columns] for i in range(len(people)))
    return Instance.from_rows(rows, people, items)


def _is_name(cell: object) -> bool:
    """Text that is a number is a value of the wrong type, which must be an error."""
    return isinstance(cell, str) and any(map(str.isalpha, cell))
