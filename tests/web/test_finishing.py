"""From an heir's first tap to the lock."""

import re
from dataclasses import replace

import pytest
from web.visitors import POINTS, estate, eventually, fields, organise, words

from evenhand.web.cautions import cautions
from evenhand.web.kinds import AT_PRICES, BIDS, COUNTS, RENT
from evenhand.web.plan import Heir, Item, Plan
from evenhand.web.records import Values

pytestmark = pytest.mark.usefixtures("jobs_here")

HEIRS = tuple(map(Heir, ("Ann", "Bob", "Carla")))
THINGS = Plan("", HEIRS, tuple(map(Item, ("Ring", "Rug", "Clock", "Mop"))))
HOUSE = Plan("", HEIRS, (Item("House", price=90_000), Item("Letters")), BIDS, currency="$")
ALBUMS = replace(HOUSE, items=(Item("Album", price=500), Item("Diary", price=400)), kind=AT_PRICES)
MORTGAGED = replace(HOUSE, items=(Item("House", price=90_000, owed=60_000),), kind=AT_PRICES)
FLAT = Plan("", HEIRS, THINGS.items[:3], RENT, rent=900)


@pytest.mark.parametrize(
    ("plan", "values", "can_pay", "warnings"),
    [
        (THINGS, [1000, 0, 0, 0], 0, ["end up with nothing. You have asked only for Ring."]),
        (THINGS, [500, 500, 0, 0], 0, ["end up with nothing"]),
        (THINGS, [997, 1, 1, 1], 0, ["worth only 2 points"]),
        (THINGS, [0, 0, 0, 0], 0, ["You asked for nothing"]),
        (THINGS, [400, 300, 300, 0], 0, []),
        (Plan("", HEIRS, (Item("Pottery", seats=3),), COUNTS), [1000], 0, []),
        (Plan("", HEIRS, (Item("Pottery", seats=2),), COUNTS), [1000], 0, ["only for Pottery"]),
        (HOUSE, [0, 0], 0, []),
        (HOUSE, [80_000, 0], 0, ["will not get House"]),
        (HOUSE, [90_000, 0], 10_000, ["sold for want of $500. Your share is $300 at the prices"]),
        (HOUSE, [90_000, 0], 60_000, []),
        (HOUSE, [95_000, 0], None, ["House can cost you up to $950."]),
        (HOUSE, [0, 7_000], 0, ["Letters can cost you up to $70."]),
        (replace(THINGS, kind=BIDS), [0, 0, 0, 0], 0, ["no money left"]),
        (ALBUMS, [1000, 0], 0, ["Album could be sold for want of $2."]),
        (ALBUMS, [600, 400], 200, ["all of them you must offer to pay in $6."]),
        (ALBUMS, [600, 400], 600, []),
        (MORTGAGED, [1000], 0, ["you must offer to pay in $200."]),
        (FLAT, [400, 300, 200], 350, ["may not be able to have Ring."]),
        (FLAT, [400, 300, 200], 0, []),
    ],
)
def test_cautions(plan, values, can_pay, warnings):
    said = cautions(plan, 0, Values(dict(enumerate(values)), can_pay))
    assert len(said) == len(warnings)
    assert all(part in " ".join(caution) for part, caution in zip(warnings, said, strict=True))


@pytest.mark.parametrize("kind", ["estate", "priced"])
@pytest.mark.parametrize(("can_pay", "gets"), [("3.33", "Sale of Album"), ("3.34", "get Album")])
def test_the_payment_that_she_is_told_of_is_the_least_that_keeps_it(origin, kind, can_pay, gets):
    organiser = estate(origin, {"Album": "5"}, POINTS, kind)
    ann, bob, carla = (person.claim() for person in organiser.people())
    assert "could be sold for want of 3.34" in words(ann.send([800], "review"))
    ann.finish([800], can_pay=can_pay)
    bob.finish([""])
    carla.finish([""])
    assert gets in words(ann.result())


def test_finish_rescales_by_itself_and_keeps_her_own_numbers(origin):
    ann = organise(origin).people()[0].claim()
    assert "Piano 750 Clock 250" in words(ann.send([3, "", 1], "review"))
    assert "Piano 750 Clock 250" in words(ann.submit("/finish"))
    ann.post("/reopen")
    assert ann.saved() == [3, 0, 1]


def test_the_warning_comes_before_anything_is_final(origin):
    organiser = organise(origin)
    review = organiser.people()[0].claim().send([1000, 0, 0], "review")
    assert "You could end up with nothing" in review.text
    assert "0 of 3 have finished" in organiser.get().text


def test_a_tick_counts_without_the_script_and_a_rescale_can_be_undone(origin):
    ann = organise(origin).people()[0].claim()
    ann.post("/points", ann.form(["$2,999", "", ""], "rescale") | {"take-2": "on"})
    assert ann.saved() == [999, 0, 1]
    ann.send(ann.saved(), "rescale")
    ann.send(ann.saved(), "undo")
    assert ann.saved() == [2999, 0, 1]
    ann.send(ann.saved(), "rescale")
    ann.send([5, 5, 5])
    ann.send(ann.saved(), "undo")
    assert ann.saved() == [5, 5, 5]


def test_a_page_that_said_she_could_still_change_things_does_not_lock(origin):
    organiser = organise(origin)
    ann, bob, carla = (person.claim() for person in organiser.people())
    early = ann.send(POINTS["Ann"], "review")
    assert "You can change your entries" in early.text
    bob.finish(POINTS["Bob"])
    carla.finish(POINTS["Carla"])
    asked = ann.post("/finish", fields(early.text))
    assert "You are the last" in asked.text
    assert "2 of 3 have finished" in organiser.get().text
    ann.post("/finish", fields(asked.text))
    organiser.result()


def test_she_finishes_only_with_what_she_was_shown(origin):
    ann = organise(origin).people()[0].claim()
    shown = fields(ann.send(POINTS["Ann"], "review").text)
    ann.send(POINTS["Bob"])
    assert "changed in another window" in ann.post("/finish", shown).text


def test_debts_that_cannot_be_paid_unlock_the_entries_and_reveal_no_limit(origin):
    organiser = estate(origin, {"House": ""}, debts="50,000")
    ann, bob = (person.claim() for person in organiser.people())
    assert "must be able to pay in at least" in words(ann.get())
    ann.finish(["90,000"], can_pay="12,345")
    bob.finish([""])
    told = eventually(lambda: "unlocked again" in (page := organiser.get()).text and page)
    assert "do not cover the debts" in bob.get().text
    assert not re.search("12,345|37,655", told.text + bob.get().text)
    ann.finish(["90,000"], pays="any")
    bob.submit("/finish")
    assert "Ann pays in" in words(organiser.result())
