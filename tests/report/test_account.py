import csv
import io
import random
import re
from dataclasses import replace
from fractions import Fraction

import openpyxl
import pytest

import evenhand
from evenhand.instance import as_instance
from evenhand.report import as_csv, as_html, as_text, as_xlsx
from evenhand.report.contents import Contents
from evenhand.report.text import audit_as_text

HOUSE = {
    "Ann": {"House": 330_000, "Boat": 0},
    "Bob": {"House": 300_000, "Boat": 0},
    "Carla": {"House": 270_000, "Boat": 0},
}


def said(terms, values=HOUSE):
    return " ".join(as_text(evenhand.divide(values, terms=terms)).split())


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


def test_the_heir_who_is_bought_out_is_given_the_sums():
    text = said({"can_pay": "any"})
    assert "Bob takes no item, and receives 100,000.00." in text
    assert "If Ann paid less, Bob would envy Ann." in text
    assert "Ann has 100,000.00 (items worth 300,000.00, less 200,000.00 paid in)" in text
    assert "House (Ann) 330,000.00 300,000.00 270,000.00" in text


def test_a_sale_against_someones_wish_names_a_payment_that_would_keep_it():
    terms = {"prices": {"House": 240_000, "Boat": 600}, "can_pay": {"Ann": 1_000}}
    text = said(terms)
    assert "House is sold for 240,000.00, although Ann values it at 330,000.00" in text
    assert "nobody would take it at the price: Boat" in text
    payment = figure(
        re.search(r"could keep it by paying in (\S+) in all, but can pay only 1,000", text)[1]
    )
    for limit, kept in ((payment, True), (payment - 1, False)):
        division = evenhand.divide(HOUSE, terms={**terms, "can_pay": {"Ann": limit}})
        assert ("House" in division.bundles["Ann"]) == kept


def test_envy_that_remains_has_its_size_and_a_payment_that_ends_it():
    text = said({"can_pay": {"Ann": 50_000}})
    assert "Some envy remains." in text
    assert "That is proven to be the least" in text
    needed = figure(re.search(r"Ann paid in \S+ more \((\S+) in all\)", text)[1])
    assert evenhand.divide(HOUSE, terms={"can_pay": {"Ann": needed}}).holds["envy_free"]
    assert not evenhand.divide(HOUSE, terms={"can_pay": {"Ann": needed - 1}}).holds["envy_free"]


def test_the_least_envy_is_claimed_only_with_a_proof():
    division = evenhand.divide(HOUSE, "least-envy", terms={"can_pay": {"Ann": 50_000}})
    unproven = replace(division, ladder={**division.ladder, "least_envy": "not_found"})
    assert "it is not proven to be the least" in " ".join(as_text(unproven).split())
    assert "the least" not in audit_as_text(division.instance, division.audit)


@pytest.mark.parametrize("seed", range(3))
def test_any_settlement_can_be_explained(seed):
    draw = random.Random(seed)
    for _ in range(25):
        values = [[draw.choice([0, 3, 8, 40]) for _ in range(4)] for _ in range(3)]
        owners = [draw.randrange(-2, 3) for _ in range(4)]
        money, sold = (
            [draw.randint(-9, 30) for _ in range(3)],
            [g for g in range(4) if owners[g] == -2],
        )
        terms = {
            "prices": dict.fromkeys([0, *sold], 5),
            "cash": sum(money) - 5 * len(sold),
            "can_pay": 9,
        }
        bundles = [[g for g in range(4) if owners[g] == i] for i in range(3)]
        audit = evenhand.check(values, bundles, terms=terms, money=money, sold=sold)
        text = audit_as_text(as_instance(values, terms), audit)
        assert ("Some envy remains" in text) != audit.holds["envy_free"]
