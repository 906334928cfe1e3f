"""Each kind asks only its own questions, and hands its terms to the engine."""

import pytest
from web.visitors import Visitor, estate, eventually, fields, organise, words

from evenhand.instance.terms import TERMS

pytestmark = pytest.mark.usefixtures("jobs_here")

MONEY = {"currency", "cash", "debts", "advance-0", "claim-0", "kind"}


@pytest.mark.parametrize(
    ("kind", "of_terms", "of_items"),
    [
        ("priced", MONEY, {"room", "price", "owed", "kept"}),
        ("rent", {"currency", "rent"}, set()),
        ("chores", {"claim-0"}, {"minutes", "times"}),
        ("counts", {"claim-0", "at_most", "at_most-0", "per_group"}, {"room", "seats"}),
    ],
)
def test_each_kind_asks_its_own_questions(origin, kind, of_terms, of_items):
    assert f"/new?kind={kind}" in Visitor(origin).get("/").text
    organiser = organise(origin, kind=kind, next="inventory")
    asked = {name for name in fields(organiser.get("/terms").text) if name[-1] not in "123"}
    assert asked - {"people", "title", "name-0"} == of_terms
    assert fields(organiser.get("/items/0").text).keys() - {"name"} == of_items


def test_what_a_kind_does_not_ask_does_not_count(origin):
    organiser = organise(origin, kind="rent", rent="900")
    before = organiser.get("/review").text
    organiser.submit("/items/0", {"left_to": "0", "barred-1": "on", "seats": "2", "price": "5"})
    organiser.submit("/terms", {"claim-0": "9", "claim-1": "1", "claim-2": "1", "cash": "5"})
    assert organiser.get("/review").text == before


def test_rent_waits_until_there_is_a_room_for_each(origin):
    organiser = organise(origin, ["Ann", "Bob"], kind="rent", rent="900", next="inventory")
    assert "2 people and 3 rooms" in organiser.post("/review").text
    organiser.post("/items/2", {"action": "remove"})
    organiser.post("/review").raise_for_status()
    ann = organiser.people()[0].claim()
    assert "Piano 600 Rug 300" in words(ann.send([2, 1], "review"))
    organiser.submit("/terms", {"name-2": "Carla"}).raise_for_status()
    assert "3 people and 2 rooms" in ann.send([2, 1], "review").text
    organiser.post("/items/2", {"action": "restore"})
    assert "Your entries are in" in ann.finish([2, 1, 1]).text


def test_budgets_below_the_rent_unlock_the_entries_and_reveal_none(origin):
    organiser = organise(origin, ["Ann", "Bob"], ["Attic", "Cellar"], kind="rent", rent="1,000")
    ann, bob = (person.claim() for person in organiser.people())
    ann.finish([700, 300], can_pay="437")
    bob.finish([500, 500], can_pay="520")
    eventually(lambda: "unlocked again" in organiser.get().text)
    assert "less than the rent" in bob.get().text
    assert "437" not in words(bob.get())
    ann.finish([700, 300], can_pay="")
    bob.submit("/finish")
    assert "600.00" in words(ann.result())


@pytest.mark.parametrize(
    ("kind", "path", "typed", "cause"),
    [
        ("priced", "/items/1", {"left_to": "0", "kept": "yes"}, "needs a price"),
        ("priced", "/items/0", {"owed": "501"}, "covers what is owed"),
        ("priced", "/items/0", {"owed": "5", "left_to": "0"}, "among the debts"),
        ("priced", "/terms", {"currency": "=1+1"}, "Please give a sign"),
        ("counts", "/terms", {"at_most": "two"}, "'two'"),
        ("counts", "/items/0", {"seats": "0"}, "from 1 to"),
        ("chores", "/items/0", {"minutes": "1.5"}, "'1.5'"),
    ],
)
def test_a_bad_term_names_its_cause(origin, kind, path, typed, cause):
    refused = estate(origin, {"Car": "500", "Letters": ""}, kind=kind).submit(path, typed)
    assert refused.status_code == 400
    assert cause in words(refused)


def test_a_chore_cannot_be_minded_off_the_scale(origin):
    ann = organise(origin, kind="chores").people()[0].claim()
    assert ann.send([0, 2, 2]).status_code == ann.send([900, 2, 2]).status_code == 400


@pytest.mark.parametrize(
    ("terms", "items", "money"),
    [
        ({"rent": 10}, ["a"], "-6"),
        ({"chores": True}, ["b"], None),
        (
            {"at_most": 1, "seats": {"a": 2}, "groups": [{"items": ["a", "b"], "at_most": 1}]},
            ["a"],
            None,
        ),
        (
            {"count_at": "prices", "prices": {"a": 10, "b": 2}, "owed_on": {"a": 4}}
            | {"keeps": {"b": "Bob"}, "can_pay": "any"},
            ["a"],
            "-2",
        ),
    ],
)
def test_the_api_takes_every_term(origin, terms, items, money):
    api, valuations = Visitor(origin), {"Ann": {"a": 7, "b": 3}, "Bob": {"a": 5, "b": 5}}
    body = {"valuations": valuations, "terms": terms}
    result = api.post("/api/divide", json=body).json()
    assert (result["agents"][0]["items"], result["agents"][0].get("money")) == (items, money)
    body["bundles"] = {agent["name"]: agent["items"] for agent in result["agents"]}
    if money:
        body["money"] = {agent["name"]: agent["money"] for agent in result["agents"]}
    audit = api.post("/api/check", json=body).json()
    assert audit["holds"] == result["holds"]
    answer = api.get("/openapi.json").json()["paths"]["/api/check"]["post"]["responses"]["200"]
    described = answer["content"]["application/json"]["schema"]
    assert described["properties"].keys() >= audit.keys() >= set(described["required"])


def test_the_api_describes_every_term(origin):
    request = Visitor(origin).get("/openapi.json").json()["paths"]["/api/divide"]["post"]
    schema = request["requestBody"]["content"]["application/json"]["schema"]
    assert schema["properties"]["terms"]["properties"].keys() == set(TERMS)


@pytest.mark.parametrize(
    ("kind", "proven"),
    [
        ("belongings", "their choose-last"),
        ("estate", "at least as well as if all that has a price were sold"),
        ("priced", "Nobody could gain, within their limits"),
        ("rent", "Every room is given out"),
        ("chores", "Without their hardest chore"),
        ("counts", "what they could hold of another's things"),
    ],
)
def test_each_kind_states_its_own_guarantee(origin, kind, proven):
    organiser = organise(origin, ["Ann", "Bob"], ["Attic", "Cellar"], kind=kind, rent="700")
    organiser.submit("/terms", {"at_most": "1"})
    for person, row in zip(organiser.people(), ([4, 1], [1, 4]), strict=True):
        person.claim().finish(row)
    signing = words(organiser.result())
    assert proven in signing
    assert ("choose-last" in signing) == (kind == "belongings")


def test_a_tenant_who_skips_a_room_is_told_what_that_means(origin):
    ann = organise(origin, kind="rent", rent="900").people()[0].claim()
    assert "You gave nothing for Rug and Clock." in ann.send([400, "", ""], "review").text
    assert "You gave nothing" not in ann.send([400, 300, 200], "review").text
