"""An organiser who is also an heir tries to tilt the result, on a phone."""

import pytest
from playwright.sync_api import expect
from web.browsing import PHONE, change, claim, close, follow, leave_to, press, shows
from web.visitors import HOUR, POINTS, WEEK, estate, organise, set_deadline, words

pytestmark = pytest.mark.usefixtures("jobs_here")


def cannot_close(page, organiser):
    page.goto(organiser.origin + organiser.path)
    expect(page.get_by_role("link", name="Close without them")).to_have_count(0)
    page.goto(f"{organiser.origin}{organiser.path}/close")
    shows(page, "only after a deadline has passed")
    page.goto(organiser.origin + organiser.path)


def test_she_halves_the_house_and_leaves_herself_the_ring_after_the_deadline(device, origin, clock):
    organiser = estate(origin, {"House": "300,000", "Ring": "4,000"}, POINTS, currency="$")
    ann, bob, carla = (person.claim() for person in organiser.people())
    set_deadline(organiser)
    bob.finish(["", "4,500"])
    carla.finish(["", ""])
    clock(WEEK + 2 * HOUR)
    page = device(f"{origin}{organiser.path}/items", **PHONE)
    change(page, "House", price="150,000")
    leave_to(page, "Ring", "Ann")
    ann.finish(["150,000"], pays="any")
    cannot_close(page, organiser)
    assert "House is now $150,000, and was $300,000" in words(bob.get())

    close(page, clock)
    signing = words(organiser.get("/division.html"))
    assert "Bob had finished, and those entries counted." in signing
    changes = signing.partition("not confirmed by Bob and Carla:")[2]
    assert "The price of House is now $150,000, and was $300,000." in changes
    assert "Ring is now left to Ann, on top of" in changes
    assert "House (Ann) $150,000.00" in signing


def test_she_swaps_the_names_of_the_ring_and_the_toaster(device, origin, clock):
    organiser = organise(origin, ["Ann", "Bob"], ["Ring", "Toaster"])
    ann, bob = (person.claim() for person in organiser.people())
    bob.finish([900, 100])
    set_deadline(organiser)
    page = device(f"{origin}{organiser.path}/items", **PHONE)
    change(page, "Ring", name="For now")
    change(page, "Toaster", name="Ring")
    shows(page, "Another item is or was listed as 'Ring'")
    follow(page, "Inventory")
    change(page, "Toaster", name="Gold ring")
    change(page, "For now", name="Old toaster")
    shows(page, "Old toaster was listed as Ring")
    follow(page, "Done")
    ann.finish([1, 999])
    close(page, clock)
    shows(page, "Old toaster (was listed as Ring)")
    assert "Old toaster was listed as Ring, then For now 900" in words(bob.get())


def test_she_replaces_the_link_of_an_heir_who_had_finished(device, origin, clock):
    organiser = organise(origin)
    ann, bob, _ = (person.claim() for person in organiser.people())
    ann.finish(POINTS["Ann"])
    bob.finish(POINTS["Bob"])
    set_deadline(organiser)
    clock(WEEK + 2 * HOUR)
    page = device(origin + organiser.path, **PHONE)
    follow(page, "Replace link for Bob")
    press(page, "Erase the entries and replace it")
    shows(page, "nothing is divided before")
    cannot_close(page, organiser)
    close(page, clock)
    shows(page, "Bob had finished, but the organiser erased that by replacing the link")
    expect(page.get_by_text("Bob did not begin")).to_have_count(0)


def test_an_heir_who_never_came_takes_nothing_that_another_asked_for(device, origin, clock):
    items = ["Quilt", "Desk", *(f"Box {letter}" for letter in "ABCD")]
    organiser = organise(origin, ["Ann", "Bob", "Dev"], items)
    organiser.submit("/terms", {"claim-0": "1/2", "claim-1": "1/3", "claim-2": "1/6"})
    ann, bob, dev = organiser.people()
    ann.claim().finish([1, 999, 0, 0, 0, 0])
    bob.claim().finish([0, 0, 1000, 0, 0, 0])
    set_deadline(organiser)
    close(device(origin + organiser.path, **PHONE), clock)
    assert "Ann, you get Quilt and Desk." in words(ann.get())
    page = device(origin + dev.path, **PHONE)
    shows(page, "Kept for Dev: 3 items that nobody asked for")
    shows(page, "had no part in the rest, and must still agree")


def test_she_takes_part_under_a_replaced_link(device, origin):
    organiser = organise(origin, ["Ann", "Bob"])
    ann, bob = (person.claim() for person in organiser.people())
    bob.finish(POINTS["Bob"])
    organiser.submit("/reissue/1")
    ann.finish(POINTS["Ann"])
    page = claim(device(origin + organiser.people()[1].path, **PHONE))
    press(page, "Finish")
    press(page, "Yes, finish")
    shows(page, "nothing is divided before")
    shows(device(origin + bob.path, **PHONE), "somebody else is taking part in your name")
