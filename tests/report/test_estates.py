"""Estates, counted at prices and by bids."""

import random
import re
from fractions import Fraction

import pytest
from reports import ESTATE, THINGS, checked, divided, figure, first_screen, readings, said, table

import evenhand
from evenhand.report.contents import Contents
from evenhand.report.figures import Table

AT_PRICES = {"count_at": "prices"}
CLOCK = table(("Clock",), Ann=(9,), Bob=(0,), Carla=(0,))
PENSION = table(("Pension", "Rug"), Pat=(1, 1), Sam=(0, 2))


def test_accounts_add_up_to_the_estate_and_are_uneven_only_where_that_is_said():
    draw, uneven = random.Random(2), 0
    for _ in range(60):
        values = [[draw.randint(0, 5) for _ in range(5)] for _ in range(3)]
        terms = {
            **AT_PRICES,
            "prices": {g: draw.choice([3, 10.005, 40]) for g in range(4)},
            "cash": draw.choice([0, 100, "100/7"]),
            "claims": {i: draw.randint(1, 2) for i in range(3)},
            "advances": {0: draw.choice([0, 5, 90])},
            "can_pay": {1: draw.choice([0, 2, "any"])},
            "keeps": {0: 1},
            "owed_on": {1: 2},
        }
        division = evenhand.divide(values, "round-robin", terms=terms)
        contents = Contents.of(division)
        estate, *accounts = (p for p in contents.sections[0].parts if isinstance(p, Table))
        assert sum(account.total[1] for account in accounts) == estate.total[1]
        ends = [own.account + own.advance + own.kept_amount for own in division.audit.standings]
        dues = [own.claim * sum(ends) for own in division.audit.standings]
        for account, end in zip(accounts, ends, strict=True):
            assert sum(cents for _, cents in account.rows) == account.total[1]
            assert abs(account.total[1].amount - end) < Fraction(4, 100)
        gap = max(abs(end - due) for end, due in zip(ends, dues, strict=True))
        uneven += (is_uneven := gap >= Fraction(1, 100))
        assert contents.title.startswith("An uneven") == is_uneven
    assert 5 < uneven < 55


def test_the_statement_has_each_heirs_items_at_their_prices_and_no_wishes():
    terms = {**ESTATE, **AT_PRICES, "can_pay": "any"}
    text = checked(THINGS, terms, {"Ann": ["House"], "Carla": ["Piano", "Album"]})
    assert "House (290,000.00, with a debt of 60,000.00) 230,000.00 Pays in -135,533.3" in text
    assert "Piano 2,000.00 1 item with no price 0.00 Receives in money 92,466.6" in text
    assert "Car, kept 9,000.00" in text
    assert "Ring is sold for 400.00. " in text


def test_an_advance_or_a_limit_that_leaves_accounts_uneven_is_named_first():
    top = first_screen(said(PENSION, {**AT_PRICES, "cash": 10, "advances": {"Pat": 50}}))
    assert "Pat ends with 20.00 more than Pat's share, because an advance is never paid" in top
    assert "Sam by 20.00" in top
    terms = {**AT_PRICES, "prices": {"Pension": 100}, "keeps": {"Pension": "Pat"}}
    top = first_screen(said(PENSION, {**terms, "can_pay": 30}))
    assert "Pat cannot pay in the further 20.00" in top
    assert "advance" not in top
    assert "ends with" not in first_screen(said(PENSION, {**terms, "can_pay": 50}))


def test_the_payment_named_is_the_least_that_keeps_a_wanted_item():
    terms = {**AT_PRICES, "prices": {"Clock": 5}}
    top = first_screen(said(CLOCK, terms))
    payment = figure(re.search(r"Clock is sold for 5.00. Ann .* paying in (\S+) in all", top)[1])
    for limit, sold in ((payment, []), (payment - Fraction(1, 100), ["Clock"])):
        assert evenhand.divide(CLOCK, terms={**terms, "can_pay": limit}).sold == sold


@pytest.mark.parametrize("way", ["values", "prices"])
def test_a_mortgaged_item_has_both_figures_and_someone_to_take_the_debt(way):
    division = evenhand.divide(THINGS, terms={**ESTATE, "count_at": way, "can_pay": "any"})
    (owner,) = (name for name, items in division.bundles.items() if "House" in items)
    for reading in readings(division):
        assert f"{owner} takes over the debt of 60,000.00 on House" in reading
        assert re.search("290,?000.* 230,?000", reading)
    contents = Contents.of(division)
    told = contents.kind.told(contents.listing.lots[list(THINGS).index(owner)], to_reader=True)
    assert told.endswith("You take over the debt of 60,000.00 on House.")
    assert "Bob also keeps Car" in readings(division)[0]
    assert "The sale pays off the debt of £60,000.00 on House" in readings(divided("prices"))[0]


def test_it_opens_with_whoever_pays_for_nothing():
    values = table(("Clock",), Ann=(9,), Bob=(0,))
    text = said(values, {"cash": -100, "can_pay": "any"})
    assert re.match(r"READ THIS FIRST (\w+ pays in \S+, for [^.]*\.(00 to Ann\.)? ){2}", text)
    assert re.search(r"Bob pays in \S+, for nothing", first_screen(text))
    assert "ask whether the heirs must answer for them" in first_screen(text)


def test_check_reports_a_loss_envy_of_someone_paid_and_a_buy_back():
    values = table(("Clock", "Desk"), Ann=(90, 50), Bob=(0, 50))
    terms = {"prices": {"Clock": 10, "Desk": 40}}
    text = checked(values, terms, {"Ann": ["Desk"]}, sold=["Clock"], money={"Ann": 10})
    assert "Bob would do better if all that has a price were sold" in first_screen(text)
    assert "(nobody loses) No. Bob ends with 25.00 less than that." in text
    assert re.search(
        r"\(no envy of anyone paid\) No. Bob would rather have what Ann gets, by 60", text
    )
    assert "(no buy-back) No. Ann would buy Clock." in text


@pytest.mark.parametrize("way", ["values", "prices"])
def test_a_dear_sale_is_on_the_first_screen(way):
    text = said(THINGS, {"prices": ESTATE["prices"], "count_at": way})
    assert re.search("House is (to be )?sold", first_screen(text))


def test_a_sale_that_a_trade_would_undo_is_not_put_down_to_money():
    ticks = {"Ann": {"Desk": 1, "Clock": 1}, "Bob": {"House": 1, "Desk": 1, "Clock": 1}}
    terms = {"count_at": "prices", "prices": {"House": 60, "Desk": 6, "Clock": 4}, "can_pay": 25}
    opening = first_screen(said(ticks, terms))
    assert "could have it as well only by" in opening and "down to 25.00" in opening
    assert "A trade would keep House from being sold" in opening
    assert "sold" not in first_screen(said(ticks, terms, method="nash"))
