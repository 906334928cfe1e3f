"""JSON, Spliddit and PrefLib."""

from decimal import Decimal
from fractions import Fraction

import pytest
from formats.reading_tools import notices, read_text

from evenhand.errors import InputError
from evenhand.formats import instance_from_json, parse_json

SPLIDDIT = "2 3\r\n\r\n 500\t 500\t   0\r\n 100\t 200\t 700\r\n\r\n1 2 1"
HEADER = "# DATA TYPE: toi\n# NUMBER ALTERNATIVES: 4\n# NUMBER VOTERS: 3\n"
PREFLIB = HEADER + "# ALTERNATIVE NAME 1: Rug: red\n2: 3,{1, 2}\n1: 4,3,2,1\n"
CATEGORIES = "# NUMBER ALTERNATIVES: 4\n# NUMBER CATEGORIES: 3\n1: {},{1,4},2\n1: 3,{},{1,2,4}\n"


def rows(instance):
    return [list(row.values()) for row in instance.to_dict().values()]


@pytest.mark.parametrize(
    "text",
    [
        '{"Ann": {"rug": 0.1, "lamp": 2}}',
        '\ufeff {"id": 1, "valuations": {"Ann": {"rug": 1e-1, "lamp": 2.0}}}',
        '{"Ann": {"rug": "1/10", "lamp": "2"}}',
        '[{"person": "Ann", "item": "rug", "value": 0.1},'
        '{"value": 2, "person": "Ann", "item": "lamp"}]',
        '[{"name": "Ann", "rug": 0.1, "lamp": 2}]',
    ],
)
def test_json_is_exact(text):
    assert read_text(text).to_dict() == {"Ann": {"rug": Fraction(1, 10), "lamp": 2}}


def test_json_keeps_digits_that_a_float_would_lose():
    assert parse_json("[0.10000000000000000001]") == [Decimal("0.10000000000000000001")]


def test_brackets_in_names_are_not_nesting():
    name = '\\\\\\"' + "[" * 50
    assert len(read_text(f'{{"{name}": [1], "b\\\\": [2]}}').people) == 2


def test_someone_may_be_called_valuations():
    assert instance_from_json({"valuations": {"a": 1}, "Bob": {"a": 2}}).shape == (2, 1)


def test_constraints_beside_the_valuations_get_a_notice():
    instance = instance_from_json(
        {"valuations": {"A": {"x": 1}, "B": {"y": 1}}, "item_capacities": {"x": 9}, "title": "t"}
    )
    assert rows(instance) == [[1, 0], [0, 1]]
    assert "Not honoured: 'item_capacities'" in notices(instance)
    assert "'title'" in notices(instance)


def test_json_with_people_in_columns():
    instance = read_text('{"rug": {"A": 0.5, "B": 2}, "lamp": {"A": 3}}', people="columns")
    assert instance.to_dict() == {"A": {"rug": 0.5, "lamp": 3}, "B": {"rug": 2, "lamp": 0}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"Ann": {"rug": 1, "rug": 2}}', "'rug' appears twice"),
        ('{"Ann": {"rug": NaN}}', "'rug' to person 'Ann' is NaN"),
        ('{"Ann": {"rug": -1}}', "'rug' to person 'Ann' is negative"),
        ('{"Ann": {"rug": "1,200"}}', "'rug' to person 'Ann'.*not a number"),
        ('{"Ann": {"rug": null}}', "'rug' to person 'Ann'.*not a number"),
        ('{"Ann": {"rug": true}}', "'rug' to person 'Ann'.*not a number"),
        ("[[true, false]]", "not a number"),
        ("[[1, 2], [3]]", "differ in length"),
        ('{"Ann":\n {"rug": 1,}}', "line 2"),
        ('{"\\ud800": [1]}', "half a character"),
        ('{"valuations": null}', "null"),
        ("{}", "no people"),
        ("7", "must be"),
    ],
)
def test_faults_in_json(text, message):
    with pytest.raises(InputError, match=message):
        read_text(text, "a.json")


@pytest.mark.parametrize("name", ["a.instance", "-"])
def test_spliddit_makes_copies(name):
    instance = read_text(SPLIDDIT, name)
    assert instance.items == (0, "1 (1 of 2)", "1 (2 of 2)", 2)
    assert rows(instance) == [[500, 500, 500, 0], [100, 200, 200, 700]]


def test_spliddit_with_two_items_is_not_a_plain_table():
    assert rows(read_text("2 2\n\n1 9\n5 5\n\n1 1\n")) == [[1, 9], [5, 5]]
    assert read_text("2 2\n1 9\n5 7\n").shape == (3, 2)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 3", "4 3", "3 rows of values for 4 people"),
        ("2 3", "3 3", "cut short"),
        ("2 3", "1 3", "line 6"),
        ("200\t", "", "line 4 has 2 numbers"),
        ("200", "2oo", "line 4"),
        ("200", "-200", "negative"),
        ("1 2 1", "1 0.5 1", "multiplicities"),
    ],
)
def test_faults_in_spliddit(old, new, message):
    with pytest.raises(InputError, match=message):
        read_text(SPLIDDIT.replace(old, new), "a.instance")


@pytest.mark.parametrize(
    ("scoring", "tied", "strict"),
    [
        (None, [1, 1, 3, 0], [0, 1, 2, 3]),
        ("levels", [1, 1, 2, 0], [0, 1, 2, 3]),
        ("Harmonic", [0.5, 0.5, 1, 0], [Fraction(1, k) for k in (4, 3, 2, 1)]),
        ("approval", [0, 0, 1, 0], [0, 0, 0, 1]),
        ("5, 2.5,1", [2.5, 2.5, 5, 0], [0, 1, 2.5, 5]),
    ],
)
def test_scoring_rules(scoring, tied, strict):
    instance = read_text(PREFLIB, scoring=scoring)
    assert instance.items == ("Rug: red", "2", "3", "4")
    assert rows(instance) == [tied, tied, strict]
    assert "--scoring" in notices(instance)


def test_an_empty_category_keeps_its_place():
    assert rows(read_text(CATEGORIES, "a.cat")) == [[1, 0, 0, 1], [0, 0, 2, 0]]
    assert rows(read_text(CATEGORIES)) == [[1, 0, 0, 1], [0, 0, 2, 0]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("4,3", "3,3", "line 6.*twice"),
        ("4,3", "5,3", "line 6.*5"),
        ("4,3", "4 3", "line 6"),
        ("2}", "2", "line 5"),
        ("1: 4,3,2,1\n", "", "cut short"),
        ("toi", "wmd", "'wmd'"),
        ("# NUMBER ALTERNATIVES: 4\n", "", "missing"),
    ],
)
def test_faults_in_preflib(old, new, message):
    with pytest.raises(InputError, match=message):
        read_text(PREFLIB.replace(old, new))


def test_options_are_checked_and_an_idle_one_is_mentioned():
    for option in ("scoring", "people", "decimal"):
        with pytest.raises(InputError, match="'best'"):
            read_text(PREFLIB, **{option: "best"})
    assert "--sheet has no effect" in notices(read_text(PREFLIB, sheet="Values"))
