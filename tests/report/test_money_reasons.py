import random
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from brute_money import loved_things
from reports import table

import evenhand
from evenhand.instance import as_instance
from evenhand.report import as_text
from evenhand.report.text import audit_as_text

HOUSE = table(("House", "Boat"), Ann=(330_000, 0), Bob=(300_000, 0), Carla=(270_000, 0))
ALBUM = table(("Album",), Ann=(5_000,), Bob=(4_000,), Carla=(0,))
HEIRLOOMS = table(
    ("Clock", "Ring", "Desk"),
    Ann=(2_000, 1_500, 900),
    Bob=(2_000, 1_400, 950),
    Carla=(1_800, 1_500, 800),
)
CHEAP = {"prices": {"Clock": 200, "Ring": 300, "Desk": 100}}


def said(terms, values=HOUSE, method="best"):
    return " ".join(as_text(evenhand.divide(values, method, terms=terms)).split())


def first_screen(terms, values):
    return said(terms, values).split("THE TERMS")[0]


def figure(text):
    return Fraction(text.replace(",", ""))


def test_a_dear_sale_opens_the_report_with_the_payment_that_would_keep_it():
    terms = {"prices": {"Album": 5}}
    assert (
        "Album is sold for 5.00, although Ann values it at 5,000.00. "
        "Ann could keep it by paying in 3.34 in all, but can pay nothing."
    ) in first_screen(terms, ALBUM)
    assert "debts could not" not in said(terms, ALBUM)
    assert "someone else would do worse than if all that has a price" in said(terms, ALBUM)
    assert not evenhand.divide(ALBUM, terms=terms | {"can_pay": {"Ann": "3.34"}}).sold
    assert evenhand.divide(ALBUM, terms=terms | {"can_pay": {"Ann": "3.33"}}).sold


def test_a_sale_that_loses_next_to_nothing_is_explained_further_down():
    values, terms = table(("Car",), Ann=(9_010,), Bob=(0,)), {"prices": {"Car": 9_000}}
    assert "Car is sold" not in first_screen(terms, values)
    assert "Car is sold for 9,000.00, although Ann values it at 9,010.00" in said(terms, values)


def test_a_sale_for_debts_says_so():
    text = said({"prices": {"House": 300_000}, "cash": -90_000, "owed_on": {"House": 100_000}})
    assert "sold for 200,000.00, although Ann values it at 230,000.00, both after its debt" in text
    assert "the debts could not be paid" in text


def test_envy_that_comes_of_not_selling_is_put_down_to_that():
    text = first_screen(CHEAP, HEIRLOOMS)
    assert "Some envy remains because Clock, Ring and Desk are not sold." in text
    assert "end the largest envy, of 1,000.00, but fetch 3,850.00 less" in text


def test_least_envy_sells_to_end_envy_and_says_so():
    text = said(CHEAP, HEIRLOOMS, "least-envy")
    assert "Clock is sold for 200.00" in text and "or else the least envy" in text
    assert "or else the least envy" not in said(CHEAP, HEIRLOOMS)


def test_envy_of_a_pension_or_a_gift_is_put_down_to_that():
    values = table(("Pension",), Ann=(0,), Bob=(180_000,))
    text = said({"keeps": {"Pension": "Bob"}, "cash": 100_000}, values)
    assert "because Bob keeps Pension (180,000.00), and what Ann gets falls 80,000.00 short" in text
    assert "Ann could have that only if others paid in more." in text
    text = said({"advances": {"Bob": 500_000}, "cash": 100_000, "can_pay": "any"}, values)
    assert "because Bob has already had 500,000.00" in text
    assert "But Bob would then be paying an advance back." in text


@pytest.mark.parametrize("seed", range(12))
def test_each_wanted_sale_has_a_reason_which_is_debts_only_if_there_are_some(seed):
    problem = loved_things(seed, 3, 6, can_pay=0)
    division = evenhand.divide(problem.instance)
    text = " ".join(as_text(division).split())
    assert "debts could not" not in text or problem.money.cash < 0
    for item in division.sold:
        if problem.takers[:, problem.goods.items.index(item)].any():
            assert re.search(rf"item {item} is sold for [^I]* If Person . kept it", text)


def test_among_many_people_sales_are_summed_up():
    values = [[50 + i, 30] for i in range(41)]
    text = said({"prices": {0: 41, 1: 41}}, values)
    assert "Sold although wanted, for 49.00 less than the highest values: 1 item." in text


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


@pytest.mark.parametrize("method", ["best", "least-envy"])
def test_the_least_envy_is_claimed_only_with_a_proof(method):
    division = evenhand.divide(HOUSE, method, terms={"can_pay": {"Ann": 50_000}})
    unproven = as_text(replace(division, ladder=dict.fromkeys(division.ladder, "not_found")))
    assert "is not proven" in " ".join(unproven.split()) and "That is proven" not in unproven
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
