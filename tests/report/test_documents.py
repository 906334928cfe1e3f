import csv
import io
import json
import random
import re
from dataclasses import replace
from fractions import Fraction

import openpyxl

import evenhand
from evenhand.instance import as_instance
from evenhand.report import as_csv, as_html, as_json, as_text, as_xlsx

HOSTILE = ["<script>alert(1)</script>", "=1+1", '"><img src=x>', "{{ 7*7 }}", "a\x1b[2J\x9b\rb"]


def hostile_division():
    values = {
        name: {f"{item}!": 1 + (i * g) % 3 for g, item in enumerate(HOSTILE)}
        for i, name in enumerate(HOSTILE)
    }
    return evenhand.divide(replace(as_instance(values), notices=tuple(HOSTILE)))


def appraised_division():
    instance = as_instance({"Ann": {"piano": 9, "rug": 1}, "Bob": {"piano": 1, "rug": 9}})
    return evenhand.divide(replace(instance, appraisals={"piano": Fraction(4321)}))


def test_names_stay_text_in_the_page():
    page = as_html(hostile_division(), title=HOSTILE[0], source=HOSTILE)
    assert "&lt;script&gt;alert(1)&lt;/script&gt;" in page
    assert "{{ 7*7 }}" in page
    assert not re.search("<script|<img|[\x1b\x9b\r]", page)


def test_names_stay_text_in_the_workbook():
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(hostile_division())))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "=1+1" in [cell.value for cell in cells]
    assert not [cell for cell in cells if cell.data_type in "fe"]


def test_names_stay_text_in_text_json_and_csv():
    division = hostile_division()
    assert not re.search("[\x1b\x9b\r]", as_text(division) + as_json(division))
    assert json.loads(as_json(division)) == division.to_dict()
    people = [row[0] for row in csv.reader(io.StringIO(as_csv(division), newline=""))]
    assert people[1:] == [HOSTILE[0], "'=1+1", *HOSTILE[2:]]


def test_csv_has_rows_for_leftovers_and_for_people_with_nothing():
    values = {"Ann": {"a": 1.5, "b": 2}, "Bob": {"a": 1, "b": 1}}
    division = replace(evenhand.divide(values), audit=evenhand.check(values, {"Ann": ["a"]}))
    assert as_csv(division) == "person,item,value\nAnn,a,1.5\nBob,,0\n,b,\n"


def test_the_page_is_whole_and_loads_nothing():
    division = appraised_division()
    page = as_html(division)
    assert page.count("<figure") == 2
    assert all(part in page for part in ("4,321", "Not appraised", "Witness"))
    assert division.instance.digest in page
    assert not re.search(r"src=|href=|url\(|@import", page)


def test_bars_and_the_marks_of_the_claims_are_on_one_scale():
    values, terms = [[9, 1], [1, 9]], {"claims": {0: 4, 1: 1}}
    audit = evenhand.check(values, [[0], [1]], terms=terms)
    division = replace(evenhand.divide(values, terms=terms), audit=audit, ladder={})
    first_chart = as_html(division).split("<figure")[1]
    lengths = map(float, re.findall(r'(?:width|x1)="([\d.]+)%"', first_chart))
    assert [round(length / 98 * 9, 2) for length in lengths] == [9, 8, 1, 2]


def test_the_workbook_holds_numbers_and_appraisals():
    book = openpyxl.load_workbook(io.BytesIO(as_xlsx(appraised_division())))
    assert list(book["Who gets what"].values)[1:] == [
        ("Ann", "piano", 9, 4321),
        ("Bob", "rug", 9, None),
    ]


def test_values_past_the_range_of_a_float_are_shown():
    division = evenhand.divide([[10**900, 1], [1, Fraction(1, 10**900)]], "round-robin")
    assert "1e+900" in as_html(division)
    assert "about 1e+900" in str(
        list(openpyxl.load_workbook(io.BytesIO(as_xlsx(division)))["Why it is fair"].values)
    )


def test_the_page_stays_bounded_for_a_crowd():
    draw = random.Random(3)
    values = [[draw.randint(1, 9) for _ in range(150)] for _ in range(1000)]
    page = as_html(evenhand.divide(values, "round-robin"))
    assert "850 people get nothing" in page
    assert "explains the other 130 too" in page
    assert len(page) < 500_000
