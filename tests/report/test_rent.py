import random
import re
from fractions import Fraction

from reports import (
    FLAT,
    book_of,
    checked,
    divided,
    figure,
    first_screen,
    page_text,
    readings,
    said,
    table,
)

import evenhand
from evenhand.report.contents import Contents

UNEQUAL = table(("Big", "Box"), Ann=(150, 0), Bob=(140, 10))


def test_printed_rents_add_up_keep_the_budgets_and_make_no_envy_beyond_a_cent():
    draw, rounded = random.Random(4), 0
    for _ in range(120):
        people = draw.randint(2, 6)
        values = [[draw.choice([0, 10, 20, 35]) for _ in range(people)] for _ in range(people)]
        budgets = {i: draw.choice([15, 21]) for i in range(1, people) if draw.random() < 0.3}
        division = evenhand.divide(values, terms={"rent": 100, "can_pay": budgets})
        contents = Contents.of(division)
        rents = [contents.kind.printed_rent(i) for i in range(people)]
        assert sum(rents) == 100_00
        assert all(rents[i] <= 100 * budget for i, budget in budgets.items())
        assert all(abs(rent + 100 * division.money[i]) < 1 for i, rent in enumerate(rents))
        rounded += contents.listing.account.is_rounded
        envious = []
        for i in range(people):
            own = contents.own(i)
            assert len(own.table.rows) == people
            assert all(value - rent == left for _, value, rent, left in own.table.rows)
            lefts = [left for *_, left in own.table.rows]
            envious.append("would rather have" in own.passage)
            if not envious[-1] and max(lefts) > lefts[0]:
                assert max(lefts) == lefts[0] + 1
                assert "only from rounding" in own.passage
        assert any(envious) != division.holds["envy_free"]
    assert rounded > 20


def test_a_cent_goes_where_it_makes_nobody_envy():
    # Ann and Bob are indifferent between their rooms, so their rents must stay equal.
    values = table("xyz", Ann=(10, 10, 0), Bob=(10, 10, 0), Carla=(0, 0, 10))
    home = Contents.of(evenhand.divide(values, terms={"rent": 10})).kind
    assert list(map(home.printed_rent, values)) == [333, 333, 334]


def test_each_tenant_reads_why_she_would_not_swap():
    for reading in readings(divided("rent")):
        assert "Bob values Quiet room at £850.00. Less the rent of £793.33, that leaves" in reading
        assert "Bob would gain nothing by a swap" in reading


def test_the_first_sheet_has_the_printed_rents():
    rents = [row[3] for row in book_of(divided("rent")).active.values]
    assert rents == ["Rent", 943.34, 793.33, 663.33]


def test_the_rise_in_budgets_that_is_named_is_the_least_that_ends_envy():
    budgets = {"Ann": 800, "Bob": 810, "Carla": 820}
    top = first_screen(said(FLAT, {"rent": 2_400, "can_pay": budgets}))
    rise = figure(re.search(r"if every budget were (\S+) higher", top)[1])
    for more, ends in ((rise, True), (rise - Fraction(1, 100), False)):
        higher = {name: budget + more for name, budget in budgets.items()}
        division = evenhand.divide(FLAT, terms={"rent": 2_400, "can_pay": higher})
        assert division.holds["envy_free"] == ends
        assert page_text(division).startswith("A fair" if ends else "An uneven")


def test_a_negative_rent_is_excused_only_where_it_is_forced():
    top = first_screen(said(UNEQUAL, {"rent": 100}))
    assert "Bob is paid 20.00 by the others to take Box" in top
    assert "with no rent below 0 someone would rather" in top
    rooms = {"Ann": ["Big"], "Bob": ["Box"]}
    top = first_screen(checked(UNEQUAL, {"rent": 140}, rooms, money={"Ann": -145, "Bob": 5}))
    assert "Bob is paid 5.00" in top
    assert "with no rent below 0" not in top


def test_rents_that_are_paid_already_are_judged():
    rooms = {"Ann": ["Front room"], "Bob": ["Quiet room"], "Carla": ["Box room"]}
    text = checked(FLAT, {"rent": 2_400}, rooms, money=dict.fromkeys(FLAT, 800))
    assert "Carla would rather have Ann's room at its rent, by 180.00" in first_screen(text)
    assert "There are rooms and rents that nobody would envy" in first_screen(text)
    assert "Carla would rather have Front room at its rent, which would leave 100.00" in text
