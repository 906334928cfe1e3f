"""Someone who never finishes makes no wishes, and nobody's entries become hers."""

import pytest
from web.visitors import POINTS, close_without_the_rest, estate, organise, words

from evenhand.cli import main

pytestmark = pytest.mark.usefixtures("jobs_here")


def test_with_points_what_nobody_asked_for_is_kept_for_her(origin, clock):
    organiser = organise(origin, items=["Piano", "Rug", "Clock", "Gun"])
    organiser.submit("/items/3", {"barred-2": "on"})
    ann, bob, carla = (person.claim() for person in organiser.people())
    ann.finish([999, 1, 0, 0])
    bob.finish([1000, 0, 0, 0])
    carla.send([0, 1000, 0])
    signing = close_without_the_rest(organiser, clock)
    assert "Carla began, but did not finish." in signing
    assert "had no part in the rest, and must still agree" in signing
    assert "Kept for Carla: 1 item that nobody asked for Clock" in signing
    assert "to sell or donate: 1 item that nobody asked for Gun" in signing
    assert "Carla,Rug" not in organiser.get("/division.csv").text
    assert "kept for you to choose from: 1 item" in words(carla.get())


def test_what_she_finished_with_counts_and_not_a_later_draft(origin, clock):
    organiser = organise(origin, ["Ann", "Bob"])
    ann, bob = (person.claim() for person in organiser.people())
    bob.finish([0, 1000, 0])
    bob.post("/reopen")
    bob.send([0, 0, 7])
    ann.finish([500, 1, 499])
    assert "Bob had finished, and then went back." in close_without_the_rest(organiser, clock)
    assert "Bob, you get Rug." in words(bob.get())
    assert "1,000 out of 1,000" in words(bob.get())


@pytest.mark.parametrize("kind", ["estate", "priced"])
def test_with_money_she_gets_her_claim_at_the_prices(origin, clock, tmp_path, kind):
    """Ann's bids, for the house and for a quilt with no price, cost her nothing extra."""
    claims = {"claim-0": "1/2", "claim-1": "1/4", "claim-2": "1/4"}
    prices = {"House": "300,000", "Boat": "9,000.04", "Quilt": ""}
    organiser = estate(origin, prices, POINTS, kind, cash="41,000", debts="50,000", **claims)
    ann, bob, _ = organiser.people()
    ann.claim().finish(["320,000", "", "5,000"], can_pay="200,000")
    bob.claim().finish(["", "", ""])
    signing = close_without_the_rest(organiser, clock)
    assert "Sale of Boat" in signing
    assert "Carla takes no item and receives 75,000.01" in signing
    assert "Ann, you get House and Quilt, and pay in 149,999.98" in words(ann.get())

    values = tmp_path / "values.csv"
    values.write_text("Person,House,Boat,Quilt\nAnn,320000,0,5000\nBob,0,0,0\nCarla,0,0,0\n")
    (tmp_path / "result.csv").write_bytes(organiser.get("/division.csv").content)
    assert main(["check", str(values), str(tmp_path / "result.csv"), "--require", "envy-free"]) == 0


def test_a_tenant_gets_the_room_that_is_left_at_the_lowest_rent(origin, clock):
    organiser = organise(origin, ["Ann", "Bob"], ["Attic", "Cellar"], kind="rent", rent="1,000")
    organiser.people()[0].claim().finish([700, 300])
    close_without_the_rest(organiser, clock)
    assert "Cellar" in words(organiser.people()[1].claim().get()).partition("Bob, you")[2][:40]
    assert "400.00" in organiser.get("/division.csv").text


def test_she_still_does_her_part_of_the_chores(origin, clock):
    organiser = organise(origin, ["Ann", "Bob"], ["Bins", "Cooking", "Dust", "Iron"], kind="chores")
    organiser.people()[0].claim().finish([4, 4, 1, 1])
    close_without_the_rest(organiser, clock)
    rows = organiser.get("/division.csv").text
    assert all(row in rows for row in ("Bob,Bins", "Bob,Cooking", "Ann,Dust", "Ann,Iron"))
