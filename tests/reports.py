"""A made-up division of each kind, and ways to read its reports."""

import html
import io
import re
from dataclasses import replace
from fractions import Fraction

import openpyxl

import evenhand
from evenhand.instance import as_instance
from evenhand.report import as_html, as_text, as_xlsx
from evenhand.report.text import audit_as_text


def table(items, **people):
    return {name: dict(zip(items, row, strict=True)) for name, row in people.items()}


THINGS = table(
    ("House", "Car", "Piano", "Ring", "Album", "Sofa"),
    Ann=(330_000, 9_500, 3_000, 1_500, 300, 0),
    Bob=(300_000, 7_000, 1_000, 400, 200, 0),
    Carla=(280_000, 0, 4_500, 2_200, 500, 0),
)
ESTATE = {
    "prices": {"House": 290_000, "Car": 9_000, "Piano": 2_000, "Ring": 400},
    "owed_on": {"House": 60_000},
    "keeps": {"Car": "Bob"},
    "cash": 42_000,
}
FLAT = table(
    ("Front room", "Quiet room", "Box room"),
    Ann=(1_000, 750, 650),
    Bob=(950, 850, 600),
    Carla=(900, 780, 720),
)
WEEK = table(
    ("Cooking", "Washing up", "Shopping", "Laundry", "Bins"),
    Ann=(315, 280, 240, 90, 0),
    Bob=(630, 140, 240, 180, 20),
    Carla=(630, 280, 120, 90, 20),
)
MINUTES = {"Cooking": 315, "Washing up": 140, "Shopping": 120, "Laundry": 90, "Bins": 20}
COURSES = table(
    ("Pottery", "Choir", "Chess", "Drama"),
    Ann=(9, 5, 1, 2),
    Bob=(8, 1, 4, 3),
    Carla=(7, 6, 2, 1),
)
KINDS = {
    "goods": (THINGS, {"left_to": {"Ring": "Carla"}}),
    "bids": (THINGS, {**ESTATE, "can_pay": {"Ann": 160_000}}),
    "prices": (THINGS, {**ESTATE, "count_at": "prices", "advances": {"Carla": 200_000}}),
    "places": (
        COURSES,
        {
            "at_most": 2,
            "seats": {"Pottery": 2, "Choir": 3},
            "groups": [{"items": ["Pottery", "Drama"], "at_most": 1}],
        },
    ),
    "rent": (FLAT, {"rent": 2_400, "can_pay": {"Ann": 950}}),
    "chores": (WEEK, {"chores": True}),
}


def instance_of(kind):
    minutes = {chore: Fraction(time) for chore, time in MINUTES.items() if kind == "chores"}
    return replace(as_instance(*KINDS[kind]), currencies=("£",), minutes=minutes)


def divided(kind):
    return evenhand.divide(instance_of(kind))


def said(values, terms, method="best"):
    return " ".join(as_text(evenhand.divide(values, method, terms=terms)).split())


def checked(values, terms, bundles, **more):
    audit = evenhand.check(values, bundles, terms=terms, **more)
    return " ".join(audit_as_text(as_instance(values, terms), audit).split())


def first_screen(text):
    return re.split("THE TERMS|WHO GETS WHAT", text)[0]


def figure(cell):
    return Fraction(re.sub("[,£]", "", str(cell or 0)))


def page_text(division, **options):
    body = as_html(division, **options).split("<main>")[1]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def book_of(division):
    return openpyxl.load_workbook(io.BytesIO(as_xlsx(division)))


def words_of(*sheets):
    return " ".join(str(cell) for sheet in sheets for row in sheet.values for cell in row if cell)


def readings(division):
    """The text, the page and the workbook."""
    texts = as_text(division), page_text(division), words_of(*book_of(division))
    return [" ".join(text.split()) for text in texts]
