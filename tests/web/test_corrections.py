"""The organiser changes things while people are making their entries."""

import pytest
from web.visitors import POINTS, fields, organise, words

pytestmark = pytest.mark.usefixtures("jobs_here")

JSON = {"Accept": "application/json"}


def test_links_wait_for_the_review(origin):
    organiser = organise(origin, items=[], next="inventory")
    assert organiser.people() == []
    assert "at least one item" in organiser.post("/review").text
    organiser.post("/items/new", {"name": "Piano", "room": "Hall", "price": "$1,200.50"})
    assert "Piano Valued at 1,200.50" in words(organiser.get("/review"))
    organiser.post("/review")
    first_page = words(organiser.people()[0].claim().get())
    assert "changed since you began" not in first_page
    assert first_page.index("Piano") < first_page.index("Shares")


def test_entries_survive_corrections_and_the_finished_confirm_again(origin):
    organiser = organise(origin)
    ann, bob, carla = (person.claim() for person in organiser.people())
    ann.finish(POINTS["Ann"])
    bob.send([1, 2, 3])
    organiser.submit("/items/0", {"name": "Upright piano"})
    organiser.post("/items/1", {"action": "remove"})
    organiser.post("/items/new", {"name": "Lamp"})
    organiser.submit("/terms", {"claim-0": "1/2", "claim-1": "25%", "claim-2": "¼"})

    assert "To confirm again" in organiser.get().text
    told = words(ann.get())
    for change in ("now called “Upright piano”", "Removed: Rug", "Added: Lamp", "Ann 1/2, Bob 1/4"):
        assert change in told
    assert (ann.saved(), bob.saved()) == ([613, 158, 0], [1, 3, 0])
    assert "Upright piano was listed as Piano 795" in words(ann.get("/finish"))
    organiser.post("/items/1", {"action": "restore"})
    assert ann.saved() == [613, 229, 158, 0]
    assert "Added: Lamp" in ann.get("/finish").text
    ann.submit("/finish")
    ann.post("/reopen")
    assert "Added: Lamp" not in ann.get().text

    for person, row in zip((ann, bob, carla), POINTS.values(), strict=True):
        person.finish([*row, 0])
    assert "to sell or donate: 1 item that nobody asked for Lamp" in words(organiser.result())
    assert organiser.post("/items/new", {"name": "Too late"}).status_code == 409
    assert organiser.submit("/terms", {"title": "Too late"}).status_code == 409


def test_saving_the_same_terms_or_item_disturbs_nobody(origin):
    organiser = organise(origin)
    organiser.people()[0].claim().finish(POINTS["Ann"])
    organiser.submit("/terms")
    organiser.submit("/items/0")
    assert "1 of 3 have finished" in organiser.get().text


def test_a_page_from_before_a_correction_saves_but_cannot_finish(origin):
    organiser = organise(origin)
    ann = organiser.people()[0].claim()
    form = ann.form(POINTS["Ann"])
    ann.post("/points", form)
    review = fields(ann.get("/finish").text)
    organiser.post("/items/new", {"name": "Lamp"})
    assert ann.post("/points", form, headers=JSON).json()["points"] == [*POINTS["Ann"], 0]
    for refused in (ann.post("/finish", review), ann.post("/points", form | {"action": "finish"})):
        assert "just corrected something" in refused.text
        assert "Added: Lamp" in refused.text
    assert "0 of 3 have finished" in organiser.get().text


def test_a_change_of_kind_loses_neither_points_nor_amounts(origin):
    organiser = organise(origin)
    ann = organiser.people()[0].claim()
    in_points = ann.form([7, 8, 9])
    ann.post("/points", in_points)
    organiser.submit("/terms", {"kind": "estate"})
    assert ann.post("/points", in_points).status_code == 409
    assert ann.saved() == [0, 0, 0]
    ann.send(["$2,000", 0, 0])
    organiser.submit("/terms", {"kind": "belongings"})
    assert ann.saved() == [7, 8, 9]
    organiser.submit("/terms", {"kind": "estate"})
    assert ann.saved() == [2000, 0, 0]


def test_bequests_and_bars_are_honoured(origin):
    organiser = organise(origin, ["Ann", "Bob"])
    organiser.submit("/items/0", {"left_to": "1"})
    organiser.submit("/items/1", {"barred-0": "on"})
    ann, bob = (person.claim() for person in organiser.people())
    assert "Piano to Bob" in words(ann.get())
    assert (len(ann.saved()), len(bob.saved())) == (1, 2)
    ann.finish([5, 5, 1000])
    bob.finish([5, 500, 500])
    organiser.result()
    assert organiser.get("/division.csv").text == "person,item\nAnn,Clock\nBob,Rug\nBob,Piano\n"
    assert "Piano left to you" in words(bob.get())


def test_people_can_be_added_and_renamed_but_removed_only_from_a_draft(origin):
    organiser = organise(origin, next="inventory")
    organiser.submit("/items/0", {"left_to": "2"})
    organiser.submit("/terms", {"name-1": ""})
    assert "Piano to Carla" in words(organiser.get("/review"))
    organiser.post("/review")
    organiser.submit("/terms", {"name-0": "Anne", "name-2": "Dev"})
    assert "Nobody can be taken off" in organiser.submit("/terms", {"name-0": ""}).text
    assert organiser.submit("/terms", {"name-0": "", "name-3": "Eve"}).status_code == 400
    greeted = [fields(person.get().text)["username"] for person in organiser.people()]
    assert greeted == ["Anne", "Carla", "Dev"]


@pytest.mark.parametrize(
    ("path", "typed", "cause"),
    [
        ("/terms", {"claim-0": "1/2"}, "Give everyone a share"),
        ("/terms", {"claim-0": "1/2", "claim-1": "1/2", "claim-2": "1/4"}, "add up to 5/4"),
        ("/terms", {"claim-0": "50%", "claim-1": "20%", "claim-2": "20%"}, "add up to 90%"),
        ("/terms", {"claim-0": "half", "claim-1": "1", "claim-2": "1"}, "'half'"),
        ("/terms", {"name-0": "bob"}, "listed twice"),
        ("/terms", {"cash": "lots"}, "'lots'"),
        ("/terms", {"debts": "-5"}, "must be from 0"),
        ("/items/0", {"name": "rug"}, "listed twice"),
        ("/items/0", {"price": "1.2345"}, "'1.2345'"),
        ("/items/0", {f"barred-{i}": "on" for i in range(3)} | {"room": "Hall"}, "to everyone"),
    ],
)
def test_a_bad_correction_names_its_cause_and_keeps_what_was_typed(origin, path, typed, cause):
    organiser = organise(origin)
    before = organiser.get("/review").text
    refused = organiser.submit(path, typed)
    assert refused.status_code == 400
    assert cause in words(refused)
    kept = fields(refused.text)
    assert all(kept[name] == text for name, text in typed.items() if text != "on")
    assert organiser.get("/review").text == before
