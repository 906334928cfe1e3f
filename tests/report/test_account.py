import csv
import io
import random
from fractions import Fraction

import openpyxl

import evenhand
from evenhand.report import as_csv, as_html, as_text, as_xlsx
from evenhand.report.contents import Contents

HOUSE = {
    "Ann": {"House": 330_000, "Boat": 0},
    "Bob": {"House": 300_000, "Boat": 0},
    "Carla": {"House": 270_000, "Boat": 0},
}


def estates(count):
    draw = random.Random(5)
    for _ in range(count):
        people, items = draw.randint(1, 4), draw.randint(2, 5)
        values = [[draw.choice([0, 0.337, 7, 20, 95]) for _ in range(items)] for _ in range(people)]
        terms = {
            "cash": draw.choice([0, -9, "100/7"]),
            "prices": {0: 10.005, 1: draw.choice([0, 30])},
            "can_pay": draw.choice([0, "any", "10/3"]),
            "claims": {i: draw.randint(1, 3) for i in range(people)},
            "advances": {0: draw.choice([0, 40])},
            "barred": {0: [1]},
        }
        yield evenhand.divide(values, terms=terms)


def figure(cell):
    return Fraction(str(cell or 0).replace(",", ""))


def test_every_table_adds_up_in_each_row_and_column_and_agrees_with_the_audit():
    for division in estates(40):
        contents = Contents.of(division)
        account = contents.listing.account.table
        ins, outs = (sum(figure(row[k]) for row in account.rows) for k in (1, 2))
        assert ins == outs == figure(account.total[1]) == figure(account.total[2])
        envy = False
        for person, standing in enumerate(division.audit.standings):
            table = contents.own(person).table
            last = table.headings.index("In all")
            for row in (*table.rows, table.total):
                assert sum(map(figure, row[1:last])) == figure(row[last])
            for k in range(1, last + 1):
                assert sum(figure(row[k]) for row in table.rows) == figure(table.total[k])
            assert abs(figure(table.total[last]) - standing.total) < Fraction(1, 10)
            envy |= contents.own(person).view.envied > 0
        assert envy != division.holds["envy_free"]


def test_all_four_formats_print_the_same_cents():
    division = evenhand.divide(HOUSE, terms={"cash": 100, "can_pay": "any"})
    rows = [row for row in csv.DictReader(io.StringIO(as_csv(division))) if row["kind"] == "money"]
    amounts = [Fraction(row["money_in"] or row["money_out"]) for row in rows]
    assert amounts[1] + amounts[2] - amounts[0] == 100
    assert all(
        abs(amount - figure(size)) < 0.01
        for amount, size in zip(amounts, ("599900/3", "300100/3", "300100/3"), strict=True)
    )
    sheet = openpyxl.load_workbook(io.BytesIO(as_xlsx(division)))["Statement of account"]
    assert [figure(row[1] or row[2]) for row in sheet.values if row[3] == "money"] == amounts
    for page in (as_text(division), as_html(division)):
        assert all(f"{float(amount):,.2f}" in page for amount in amounts)
        assert "rounded to whole cents" in " ".join(page.split())
