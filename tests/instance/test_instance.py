from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import evenhand
from evenhand.instance import as_instance
from evenhand.instance.numbers import exact_text

repeatable = settings(derandomize=True, deadline=None, database=None, max_examples=150)
cents = st.integers(0, 9999).map(lambda count: count / 100)


def values(valuations):
    return [list(row.values()) for row in as_instance(valuations).to_dict().values()]


@pytest.mark.parametrize(
    "valuations",
    [
        [[0.1, 2], [0, 0.5]],
        ((Fraction(1, 10), Decimal("2.00")), (-0.0, Decimal("5e-1"))),
        np.array([[0.1, 2], [0, 0.5]]),
        np.array([[0.1, 2], [0, 0.5]], dtype=np.float32),
        {"Ann": {"rug": 0.1, "lamp": 2}, "Bob": {"lamp": 0.5}},
        {"Ann": [0.1, 2], "Bob": [0, 0.5]},
        pd.DataFrame({"rug": [0.1, 0], "lamp": [2, 0.5]}, index=["Ann", "Bob"]),
    ],
)
def test_every_kind_of_valuations_is_read_exactly(valuations):
    assert values(valuations) == [[Fraction(1, 10), 2], [0, Fraction(1, 2)]]


def test_integers_beside_floats_are_not_rounded():
    large = 2**53 + 1
    assert values([[large, 0.5]]) == [[large, Fraction(1, 2)]]
    assert values(pd.DataFrame({"a": [large], "b": [0.5]})) == [[large, Fraction(1, 2)]]
    assert values(np.array([[2**64 - 1, 1]], dtype=np.uint64)) == [[2**64 - 1, 1]]


@repeatable
@given(st.lists(st.floats(0, 1e300) | st.integers(0, 2**70) | cents))
def test_a_float_means_the_decimal_that_it_prints_as(row):
    assert values([row]) == [[Fraction(repr(value)) for value in row]]


@repeatable
@given(st.fractions(0) | st.decimals(0, 10**9, places=7).map(Fraction))
def test_exact_text_reads_back(number):
    assert Fraction(exact_text(number)) == number


def test_exact_text_is_a_decimal_where_there_is_one():
    numbers = (Fraction(1401, 2), Fraction(1, 125), Fraction(600), Fraction(2, 3))
    assert list(map(exact_text, numbers)) == ["700.5", "0.008", "600", "2/3"]


@pytest.mark.parametrize(
    "bad", [-1, -0.5, float("nan"), float("inf"), Decimal("NaN"), "7", None, True, 1j, [1]]
)
def test_a_bad_value_names_the_person_and_the_item(bad):
    with pytest.raises(ValueError, match="item 'lamp' to person 'Bob'"):
        evenhand.divide({"Ann": {"rug": 1, "lamp": 2}, "Bob": {"rug": 1, "lamp": bad}})


@pytest.mark.parametrize(
    ("valuations", "message"),
    [
        ([[1, 2], [1]], "person 1 has .*item 1"),
        ([[1], [1, 2]], "person 1 has .*item 1"),
        ([], "no people"),
        ({}, "no people"),
        ([1, 2], "person 0 has 1 where a list"),
        ("abc", "not str"),
        (np.array([[1, np.nan]]), "item 1 to person 0 is NaN"),
        (np.ma.masked_equal([[1, 2]], 2), "item 1 to person 0"),
        (np.zeros((1, 2, 2)), "item 0 to person 0"),
        ({"Ann": {"rug": 1}, "Bob": [1]}, "must both name their items"),
        ({1: [1], "1": [1]}, "person '1' appears twice"),
        (pd.DataFrame([[1, 2]], columns=["rug", "rug"]), "item 'rug' appears twice"),
        (pd.DataFrame([[1], [2]], index=["Ann", "Ann"]), "person 'Ann' appears twice"),
    ],
)
def test_a_bad_shape_is_explained(valuations, message):
    with pytest.raises(evenhand.InputError, match=message):
        as_instance(valuations)


@pytest.mark.parametrize(
    "valuations",
    [
        [[Decimal("1e999999999")]],
        [[Decimal("1e-999999999")]],
        [[10**5000]],
        [[Fraction(1, k) for k in range(1, 20_000)]],
        np.broadcast_to(1, (5_000, 100_000)),
        [[]] * 10_001,
    ],
)
def test_input_past_a_limit_is_refused(valuations):
    with pytest.raises(evenhand.LimitError, match="limit"):
        as_instance(valuations)


def test_the_digest_follows_the_values_and_not_their_order():
    digest = as_instance({"Ann": {"a": 1, "b": 0.5}, "Bob": {"a": 3}}).digest
    assert digest == as_instance({"Bob": {"b": 0, "a": 3.0}, "Ann": {"b": 0.5, "a": 1}}).digest
    assert digest != as_instance({"Ann": {"a": 2, "b": 1}, "Bob": {"a": 3}}).digest
    assert digest != as_instance({"Ann": {"b": 1, "a": 0.5}, "Bob": {"a": 3}}).digest
