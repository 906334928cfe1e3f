"""Columns that NumPy cannot hold as they are, and an index that a table has kept."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from evenhand import InputError
from evenhand.instance import as_instance


@pytest.mark.parametrize(
    "column",
    [
        pa.array([5, None, 7]).dictionary_encode(),
        pa.chunked_array([pa.array([5, None, 7]).dictionary_encode()]),
        pa.DictionaryArray.from_arrays([0, 1, 2], [5, None, 7]),
        pa.RunEndEncodedArray.from_arrays([1, 2, 3], [5, None, 7]),
        pa.array([True, None, False]),
    ],
)
def test_a_gap_never_takes_another_value(column):
    with pytest.raises(InputError, match=r"item 'a' to person [01] is"):
        as_instance(pa.table({"a": column, "b": [1, 2, 3]}))


def test_encoded_columns_give_their_values():
    names, values = (pa.array(c).dictionary_encode() for c in (["Ann", "Bob"], [5, 2**60 + 1]))
    found = as_instance(pa.table({"name": names, "a": values})).to_dict()
    assert found == {"Ann": {"a": 5}, "Bob": {"a": 2**60 + 1}}


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([17, 4]),
        pd.Index(["Ann", "Bob"], name="heir"),
        pd.RangeIndex(1, 3),
        pd.MultiIndex.from_tuples([("Ann", 1), ("Ann", 2)]),
    ],
)
def test_a_stored_index_names_the_people_and_is_no_item(index):
    frame = pd.DataFrame({"Piano": [9, 8], "Rug": [1, 2]}, index=index)
    assert as_instance(pa.Table.from_pandas(frame)).to_dict() == as_instance(frame).to_dict()


def test_polars_types_that_numpy_lacks():
    wide = pl.Series("a", [2**100, 3], dtype=pl.Int128)
    assert as_instance(pl.DataFrame([wide])).to_dict() == {0: {"a": 2**100}, 1: {"a": 3}}
    assert as_instance({"Ann": wide}).to_dict() == {"Ann": {0: 2**100, 1: 3}}
    for column in (pl.Series("a", [[1], [2]]), pl.Series("a", [{"x": 1}, {"x": 2}])):
        with pytest.raises(InputError, match="not a number"):
            as_instance(pl.DataFrame([column]))
