"""Every power of the organiser's, with what stops its misuse."""

import dataclasses
import re

import pytest
from web.visitors import (
    DAY,
    HOUR,
    POINTS,
    WEEK,
    Visitor,
    close_without_the_rest,
    divided,
    estate,
    organise,
    photo,
    set_deadline,
    words,
)

from evenhand.web import keys
from evenhand.web.plan import Heir, Item, Plan
from evenhand.web.routes import PAGES

pytestmark = pytest.mark.usefixtures("jobs_here")

# What she can correct: the field, in which kind, how, and what everyone is told.
CORRECTIONS = [
    ("title", "belongings", "/terms", {"title": "Mine"}, "The title is now “Mine”"),
    ("note", "belongings", "/terms", {"note": "Skip the rug"}, "now says: Skip the rug"),
    ("kind", "priced", "/terms", {"kind": "estate"}, "is now “An estate, with bids”"),
    ("currency", "priced", "/terms", {"currency": "¥"}, "The currency is now ¥, and was $."),
    ("cash", "priced", "/terms", {"cash": "7"}, "in the estate is now $7, and was $0."),
    ("debts", "estate", "/terms", {"cash": "9", "debts": "7"}, "debts is now $7, and was $0."),
    ("rent", "rent", "/terms", {"rent": "990"}, "The rent is now $990, and was $900."),
    ("at_most", "counts", "/terms", {"at_most": "1"}, "The most for each person is now 1"),
    ("per_group", "counts", "/terms", {"per_group": "1"}, "The most from one group is now 1"),
    ("heirs", "belongings", "/terms", {"name-3": "Eve"}, "Eve now takes part too."),
    ("name", "belongings", "/terms", {"name-1": "Rob"}, "Bob is now listed as Rob."),
    ("claim", "chores", "/terms", {"claim-0": "1", "claim-1": "2", "claim-2": "1"}, "Bob 1/2"),
    ("advance", "priced", "/terms", {"advance-1": "50"}, "Bob has had already is now $50"),
    ("at_most", "counts", "/terms", {"at_most-1": "1"}, "The most for Bob is now 1"),
    ("items", "priced", "/items/new", {"name": "Gem", "left_to": "0"}, "Gem is now left to Ann"),
    ("items", "belongings", "/import", {"table": "Lamp\nVase"}, "Added: Vase."),
    ("removed", "belongings", "/items/0", {"action": "remove"}, "Removed: Piano."),
    ("name", "belongings", "/items/0", {"name": "Stool"}, "“Piano” is now called “Stool”"),
    ("room", "counts", "/items/0", {"room": "Peak"}, "The group of Piano is now Peak"),
    ("description", "rent", "/items/0", {"description": "Damp"}, "Piano is now “Damp”"),
    ("photo", "belongings", "/items/0/photo", {}, "Piano has a new photo."),
    ("price", "estate", "/items/0", {"price": "1"}, "Piano is now $1, and was not given."),
    ("owed", "priced", "/items/0", {"price": "9", "owed": "8"}, "owed on Piano is now $8"),
    ("left_to", "belongings", "/items/0", {"left_to": "0"}, "now left to Ann, on top of"),
    ("kept", "priced", "/items/0", {"price": "9", "left_to": "1", "kept": "yes"}, "as part of"),
    ("barred", "chores", "/items/0", {"barred-0": "on"}, "Piano may not go to Ann."),
    ("seats", "counts", "/items/0", {"seats": "2"}, "places in Piano is now 2, and was 1."),
    ("minutes", "chores", "/items/0", {"minutes": "5"}, "is now 5 minutes a week, and was 30"),
    ("times", "chores", "/items/0", {"times": "2"}, "is now 60 minutes a week, and was 30"),
]
# Her other powers, each with the test of what stops its misuse.
OTHERS = {
    "/review": "test_no_link_works_before_corrections_are_announced",
    "/deadline": "test_a_deadline_leaves_a_week_and_comes_forward_only_with_a_month_of_notice",
    "/close": "test_closing_needs_a_deadline_someone_finished_and_the_list_that_she_was_shown",
    "/reissue/{number}": "test_a_replaced_link_holds_even_a_division_that_everyone_has_finished",
    "/delete": "test_a_result_cannot_be_deleted_and_tried_for_again_unnoticed",
}


def test_no_power_is_missing_here():
    fields = {field.name for record in (Plan, Item) for field in dataclasses.fields(record)}
    assert {row[0] for row in CORRECTIONS} == fields.union(Heir._fields) - {"former"}
    posts = {
        route.path.removeprefix("/organiser/{token}")
        for router in PAGES
        for route in router.routes
        if "POST" in route.methods and route.path.startswith("/organiser/")
    }
    corrected = {row[2].replace("new", "0").replace("0", "{number}") for row in CORRECTIONS}
    assert posts == corrected | OTHERS.keys()
    assert globals().keys() >= set(OTHERS.values())


def correct(organiser, path, typed):
    if path.endswith("photo"):
        return organiser.post(path, files={"photo": ("piano.jpg", photo())})
    if path == "/import":
        digest = organiser.post(path, typed).text.partition('name="confirmed" value="')[2][:64]
        return organiser.post(path, typed | {"confirmed": digest})
    return organiser.submit(path, typed)


@pytest.mark.parametrize(("kind", "path", "typed", "told"), [row[1:] for row in CORRECTIONS])
def test_a_correction_is_shown_opens_a_week_and_is_printed(origin, clock, kind, path, typed, told):
    organiser = organise(origin, kind=kind, rent="900", currency="$")
    ann, bob, _ = (person.claim() for person in organiser.people())
    set_deadline(organiser)
    bob.finish([4, 2, 1])
    clock(WEEK + 2 * HOUR)
    correct(organiser, path, typed).raise_for_status()
    ann.finish([2, 4, 1, 1, 1])
    assert told in words(bob.get())
    clock(WEEK - 60)
    absent = {f"absent-{i}": "yes" for i in (1, 2, 3)}
    assert organiser.post("/close", absent).status_code == 409
    clock(120)
    organiser.post("/close", absent).raise_for_status()
    organiser.result()
    assert told in words(organiser.get("/division.html")).partition("not confirmed by")[2]


@pytest.mark.parametrize("path", sorted({row[2] for row in CORRECTIONS}))
def test_nothing_can_be_corrected_after_the_lock(origin, path):
    organiser, _ = divided(origin)
    typed = next(row[3] for row in CORRECTIONS if row[2] == path)
    assert correct(organiser, path, typed).status_code == 409


def test_only_what_each_had_not_confirmed_is_put_down_to_her(origin, clock):
    organiser = organise(origin)
    ann, bob, carla = (person.claim() for person in organiser.people())
    organiser.submit("/terms", {"note": "One"})
    carla.finish(POINTS["Carla"])
    organiser.submit("/terms", {"note": "Two"})
    bob.finish(POINTS["Bob"])
    organiser.submit("/terms", {"note": "Three"})
    ann.finish(POINTS["Ann"])
    signing = close_without_the_rest(organiser, clock)
    assert "by Carla: The organiser's note now says: Two" in signing
    assert "by Bob and Carla: The organiser's note now says: Three" in signing
    assert "says: One" not in signing


def test_a_flood_of_small_changes_hides_no_large_one(origin):
    organiser = organise(origin)
    bob = organiser.people()[1].claim()
    organiser.submit("/items/1", {"description": "Silk"})
    correct(organiser, "/import", {"table": "\n".join(f"Box {letter}" for letter in "ABCDEFGHIJ")})
    organiser.submit("/items/0", {"left_to": "0"})
    organiser.submit("/items/1", {"description": "Nylon"})
    organiser.submit("/items/new", {"name": "Clock", "room": "Safe"})
    shown, _, folded = bob.get("/finish").text.partition("<details>")
    assert "Box J" in folded
    for told in ("now left to Ann", "now “Nylon”, and was “Silk”", "not the Clock that was listed"):
        assert told in shown


def test_terms_that_lay_unseen_are_announced_when_they_come_to_count(origin):
    organiser = organise(origin, kind="priced", next="inventory")
    organiser.submit("/items/0", {"price": "900", "owed": "800"})
    organiser.submit("/terms", {"advance-1": "5,000", "kind": "belongings"})
    organiser.post("/review")
    bob = organiser.people()[1].claim()
    organiser.submit("/terms", {"kind": "priced"})
    assert "Bob has had already is now 5,000" in words(bob.get())
    assert "owed on Piano is now 800" in words(bob.get())


def test_points_still_count_when_she_brings_in_money(origin, clock):
    organiser = organise(origin, ["Ann", "Bob"])
    ann, bob = (person.claim() for person in organiser.people())
    bob.finish([0, 1000, 0])
    organiser.submit("/terms", {"kind": "priced"})
    ann.finish([998, 1, 1])
    assert "Bob had finished, and those entries counted" in close_without_the_rest(organiser, clock)
    assert "Bob,Rug" in organiser.get("/division.csv").text


def test_she_cannot_shut_someone_out_by_guessing_at_his_link(origin):
    bob = organise(origin).people()[1]

    def jam():
        for path in ["/recover", "/sign-in"] * 6:
            answer = bob.other_device().post(path, {"password": "a wrong guess", "code": "x"})
        assert answer.status_code == 429
        return answer

    jam()
    code = re.search('id="code">(.*?)<', bob.claim().get("/welcome").text)[1]
    assert "Your recovery code still lets you in" in jam().text
    elsewhere = bob.other_device()
    elsewhere.post("/recover", {"code": code, "password": "another password"}).raise_for_status()
    assert "Your points are in" in elsewhere.finish(POINTS["Bob"]).text


@pytest.mark.parametrize("kind", ["priced", "estate"])
def test_the_page_to_sign_has_every_price_however_many(origin, kind):
    prices = {f"Vase {k}": f"{100 + k}.37" for k in range(90)}
    organiser = organise(origin, ["Ann", "Bob"], [], kind=kind, next="inventory")
    table = "\n".join(["Item\tValue", *map("\t".join, prices.items())])
    correct(organiser, "/import", {"table": table})
    organiser.post("/review")
    ann, bob = (person.claim() for person in organiser.people())
    ann.finish([200] * 80, pays="any")
    bob.finish([])
    organiser.result()
    signing = words(organiser.get("/division.html"))
    assert [price for price in prices.values() if price not in signing] == []


def test_the_page_to_sign_says_in_whose_names_entries_were_made(origin):
    organiser, _ = divided(origin)
    assert "made in the name of Ann, Bob and Carla." in words(organiser.get("/division.html"))


@pytest.mark.parametrize(
    "steps",
    [
        [("/terms", {"name-0": "Bob", "name-1": "Ann"})],
        [("/terms", {"name-1": "Rob"}), ("/terms", {"name-0": "bob"})],
        [("/terms", {"name-1": "Rob"}), ("/terms", {"name-3": "Bob"})],
        [("/items/0", {"name": "Stool"}), ("/items/1", {"name": "piano"})],
        [("/items/0", {"name": "Stool"}), ("/items/new", {"name": "Piano"})],
        [("/items/0", {"room": "Hall"}), ("/items/1", {"name": "Piano", "room": "Shed"})],
        [("/items/0", {"action": "remove"}), ("/items/1", {"name": "Piano"})],
        [("/items/0", {"action": "remove"}), ("/items/new", {"name": "Piano"})],
        [("/items/new", {"name": "Piano", "room": "Shed"}), ("/items/0", {"room": "Hall"})],
        [("/terms", {"name-1": ""})],
        [("/terms", {"kind": "chores"})],
    ],
)
def test_entries_cannot_be_moved_or_dropped_by_way_of_names(origin, steps):
    organiser = organise(origin)
    answers = [organiser.submit(path, typed).status_code for path, typed in steps]
    assert answers == [200] * (len(steps) - 1) + [400]


def test_a_slip_in_a_name_can_be_mended_and_undone(origin):
    organiser = organise(origin, next="inventory")
    organiser.submit("/items/0", {"name": "Pianoo"})
    organiser.post("/review")
    assert "was listed as" not in organiser.get("/items").text
    for name, shown in (("Piano", "Piano was listed as Pianoo"), ("Pianoo", "listed as Piano Ch")):
        assert shown in words(organiser.submit("/items/0", {"name": name}))


def test_no_link_works_before_corrections_are_announced(origin):
    organiser = organise(origin, next="inventory")
    ann = Visitor(origin, f"/person/{keys.person_token(organiser.path.split('/')[2], 0, 0)}")
    assert ann.get().status_code == 404
    organiser.post("/review")
    assert ann.get().status_code == 200


def test_a_deadline_in_a_draft_leaves_a_week_from_the_links(origin, clock):
    organiser = organise(origin, next="inventory")
    set_deadline(organiser)
    clock(WEEK + DAY)
    organiser.post("/review")
    organiser.people()[0].claim().finish(POINTS["Ann"])
    assert "only after a deadline" in organiser.get("/close").text


def test_a_deadline_leaves_a_week_and_comes_forward_only_with_a_month_of_notice(origin, clock):
    organiser = organise(origin)
    organiser.people()[0].claim().finish(POINTS["Ann"])
    assert "has passed" in set_deadline(organiser, -120).text
    assert "too little time" in set_deadline(organiser, HOUR).text
    clock(WEEK - HOUR)
    assert "only after a deadline" in organiser.get("/close").text
    assert "too little time" not in set_deadline(organiser, 90 * DAY).text
    organiser.post("/deadline", {"action": "remove"})
    assert "too little time" in set_deadline(organiser, 8 * DAY).text
    clock(29 * DAY)
    assert "only after a deadline" in organiser.get("/close").text
    clock(DAY + HOUR)
    organiser.submit("/close")
    assert "It had been" in organiser.result().text


def test_closing_needs_a_deadline_someone_finished_and_the_list_that_she_was_shown(origin, clock):
    organiser = organise(origin)
    ann, bob, carla = (person.claim() for person in organiser.people())
    absent = {"absent-1": "yes", "absent-2": "yes"}
    assert "only after a deadline" in organiser.post("/close", absent).text
    set_deadline(organiser)
    assert "Please finish by" in carla.other_device().get().text
    clock(WEEK + 2 * HOUR)
    assert "At least one person" in organiser.post("/close", absent | {"absent-0": "yes"}).text
    ann.finish(POINTS["Ann"])
    bob.finish(POINTS["Bob"])
    assert "look again at who" in organiser.post("/close", absent).text
    late = carla.form([0, 0, 1000])
    organiser.submit("/close")
    assert carla.post("/points", late).status_code == 409


def test_a_replaced_link_holds_even_a_division_that_everyone_has_finished(origin, clock):
    organiser = organise(origin)
    organiser.people()[1].claim()
    organiser.submit("/reissue/1")
    for person, row in zip(organiser.people(), POINTS.values(), strict=True):
        person.claim().send(row, "finish")
    clock(WEEK - 60)
    assert "nothing is divided before" in organiser.get().text
    assert organiser.post("/close").status_code == 409
    clock(120)
    assert "replaced the link for Bob" in words(organiser.result())


def test_replacing_an_unused_link_moves_the_deadline_and_holds_nothing_else(origin, clock):
    organiser = organise(origin, ["Ann", "Bob"])
    organiser.people()[0].claim().finish(POINTS["Ann"])
    set_deadline(organiser)
    clock(WEEK + 2 * HOUR)
    organiser.submit("/reissue/1")
    assert organiser.post("/close", {"absent-1": "yes"}).status_code == 409
    organiser.people()[1].claim().finish(POINTS["Bob"])
    organiser.result()


def test_a_result_cannot_be_deleted_and_tried_for_again_unnoticed(origin):
    organiser, (ann, *_) = divided(origin)
    assert organiser.post("/reissue/0", {"reissues": "0"}).status_code == 409
    assert ann.post("/reopen").status_code == 409
    organiser.post("/delete")
    assert ann.get().status_code == 404
    assert "after its entries were locked" in ann.get().text


def test_debts_cannot_be_raised_past_the_estate_to_force_a_result(origin):
    organiser = estate(origin, {"Car": "500"}, kind="priced")
    organiser.submit("/terms", {"debts": "900"})
    ann = organiser.people()[0].claim()
    for action in ("review", "finish"):
        assert "The debts are 400 more" in ann.send([1], action).text
    assert "0 of 2 have finished" in organiser.get().text


def test_a_link_says_without_its_password_whether_anything_has_changed(origin):
    organiser = organise(origin)
    bob = organiser.people()[1].claim()
    bob.finish(POINTS["Bob"])
    assert "nothing new to confirm" in bob.other_device().get().text
    organiser.submit("/items/0", {"left_to": "0"})
    assert "Something changed after you finished" in bob.other_device().get().text
