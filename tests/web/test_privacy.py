import io
import re

import openpyxl
import pytest
from web.visitors import (
    PASSWORD,
    POINTS,
    WEEK,
    Visitor,
    close_without_the_rest,
    estate,
    fields,
    organise,
    photo,
    words,
)

from evenhand.web.kinds import KINDS
from evenhand.web.routes import PAGES

pytestmark = pytest.mark.usefixtures("jobs_here")

RANDOM = (
    r"\b[a-z2-7]{29}\b|<time.*?</time>|@top-right.*|number \d+|[A-Z0-9]{4,5}(-[A-Z0-9]{4,5})+"
    r'|data-watch=".*?"|\d{4}-\d\d-\d\dT\d\d:\d\d'
)
HOSTILE = ["<script>alert(1)</script>", '"><img src=x>', "=1+1", "{{7*7}}'); DROP TABLE people;--"]


def pages_of(visitor, method="GET"):
    """Every address under this kind of link, so that no new route escapes these tests."""
    kind = visitor.path.split("/")[1]
    paths = [
        route.path.partition("{token}")[2]
        for router in PAGES
        for route in router.routes
        if method in route.methods and route.path.startswith(f"/{kind}/")
    ]
    return sorted(
        {
            path.format(number=1, extension=kind)
            for path in paths
            for kind in ("html", "csv", "xlsx")
        }
    )


def all_seen_by(visitor):
    """Without what is drawn at random or read from the clock."""
    seen = {}
    for path in pages_of(visitor):
        response = visitor.get(path)
        text = response.text
        if response.content.startswith(b"PK"):
            book = openpyxl.load_workbook(io.BytesIO(response.content))
            text = str([list(sheet.values) for sheet in book])
        seen[path] = (response.status_code, re.sub(RANDOM, "", text))
    return seen


def test_no_page_depends_on_another_persons_points(origin):
    """Bob's points differ, and with them his value, share and envy, but not who gets what."""
    points = {"Ann": [900, 100, 0], "Carla": [0, 100, 900]}
    worlds = []
    for bob_points in ([0, 1000, 0], [413, 330, 257]):
        organiser = organise(origin, ["Ann", "Bob", "Carla"])
        ann, bob, carla = (person.claim() for person in organiser.people())
        onlookers = [organiser, ann, bob.other_device()]
        stages = []
        for person, row, action in [
            (bob, bob_points, "save"),
            (bob, bob_points, "finish"),
            (ann, points["Ann"], "finish"),
            (carla, points["Carla"], "finish"),
        ]:
            person.send(row, action)
            if person is carla:
                organiser.result()
            stages.append([all_seen_by(onlooker) for onlooker in onlookers])
        worlds.append((stages, all_seen_by(bob)))
    (others_first, own_first), (others_second, own_second) = worlds
    assert others_first == others_second
    assert own_first != own_second
    assert "Bob,Rug" in others_first[-1][0]["/division.csv"][1]


def test_no_page_depends_on_another_persons_bids_or_limit(origin):
    """Bob's bid and what he can pay differ, but not what anyone gets or pays."""
    worlds = []
    for bid, paying in (("7,310", {"can_pay": "4,870"}), ("9,990", {"pays": "any"})):
        organiser = estate(origin, {"Car": "5000", "Lamp": "40"}, cash="1000")
        organiser.post("/items/1/photo", files={"photo": ("lamp.jpg", photo())})
        ann, bob = (person.claim() for person in organiser.people())
        onlookers, stages = [organiser, ann, bob.other_device()], []
        bob.finish([bid, ""], **paying)
        stages.append(list(map(all_seen_by, onlookers)))
        ann.finish(["", "40"])
        organiser.result()
        stages.append(list(map(all_seen_by, onlookers)))
        worlds.append((stages, all_seen_by(bob)))
    (others_first, own_first), (others_second, own_second) = worlds
    assert others_first == others_second
    assert "Bob pays in" in others_first[-1][0]["/division.html"][1]
    assert "up to 4,870" in own_first[""][1]
    assert "any amount" in own_second[""][1]


def test_no_page_tells_whether_another_persons_limit_held_her_back(origin):
    worlds = []
    for paying in ({"can_pay": "2,480"}, {"pays": "any"}):
        organiser = estate(origin, {"Car": "5000", "Lamp": "40"}, kind="priced")
        ann, bob = (person.claim() for person in organiser.people())
        bob.finish([999, 1], **paying)
        ann.finish([0, 1])
        assert "Bob pays in 2,480" in words(organiser.result())
        worlds.append([all_seen_by(onlooker) for onlooker in (organiser, ann)])
    assert worlds[0] == worlds[1]


@pytest.mark.parametrize("kind", KINDS)
def test_an_absent_person_learns_nothing_of_anothers_entries(origin, clock, kind):
    """Ann's entries differ, but not what she gets or pays."""
    worlds = []
    for entries in ([1, 4], [2, 4]) if kind == "chores" else ([6_000, 1_000], [6_000, 1_001]):
        organiser = organise(origin, ["Ann", "Bob"], ["Attic", "Cellar"], kind=kind, rent="700")
        ann, bob = (person.claim() for person in organiser.people())
        ann.finish(entries, can_pay="400")
        close_without_the_rest(organiser, clock)
        worlds.append([all_seen_by(onlooker) for onlooker in (organiser, bob)])
    assert worlds[0] == worlds[1]
    assert "How fair" not in words(bob.get())


@pytest.mark.parametrize("kind", KINDS)
def test_what_she_is_told_before_she_finishes_does_not_depend_on_the_others(origin, kind):
    worlds = []
    for entries, can_pay in (([4, 1], "9,000"), ([1, 2], "")):
        organiser = organise(origin, ["Ann", "Bob"], ["Attic", "Cellar"], kind=kind, rent="700")
        organiser.submit("/items/0", {"price": "3"})
        ann, bob = (person.claim() for person in organiser.people())
        bob.finish(entries, can_pay=can_pay)
        ann.send([4, ""])
        worlds.append([all_seen_by(onlooker) for onlooker in (organiser, ann)])
    assert worlds[0] == worlds[1]
    assert "Before you finish" in worlds[0][1]["/finish"][1]


def test_no_route_without_a_link_reads_or_writes_a_division(origin, data):
    organise(origin, title="Shangri-La")
    before = data.read_bytes()
    typed = {"people": "Ann\nBob", "items": "Attic\nCellar", "table": "Item,Ann,Bob\nRug,1,2"}
    for route in (route for router in PAGES for route in router.routes):
        if "{token}" not in route.path and (route.path, route.methods) != ("/new", {"POST"}):
            for name in ("belongings", "estate", "rent", "chores", "counts"):
                path = re.sub("{.*?}", name, route.path)
                for method in route.methods:
                    answer = Visitor(origin).request(method, path, data=typed)
                    assert answer.status_code < 500
                    assert "Shangri-La" not in answer.text
    assert data.read_bytes() == before


def test_a_photo_is_seen_only_through_a_link_to_its_division(origin):
    organiser, elsewhere = organise(origin), organise(origin)
    organiser.post("/items/1/photo", files={"photo": ("rug.jpg", photo())})
    ann, unclaimed, _ = organiser.people()
    stranger = elsewhere.people()[0].claim()
    for path in ("/photo/1", "/thumbnail/1"):
        for visitor in (organiser, ann.claim()):
            seen = visitor.get(path)
            assert seen.headers["content-type"] == "image/jpeg"
            assert seen.headers["cache-control"] == "no-store"
        outsiders = (unclaimed, ann.other_device(), elsewhere, stranger, Visitor(origin))
        assert {visitor.get(path).status_code for visitor in outsiders} == {404}
    organiser.post("/items/1", {"action": "remove"})
    assert ann.get("/photo/1").status_code == 404


def test_no_route_answers_to_a_wrong_link(origin):
    organiser = organise(origin)
    ann = organiser.people()[0].claim()
    as_organiser = Visitor(origin, ann.path.replace("person", "organiser"))
    as_person = Visitor(origin, organiser.path.replace("organiser", "person"))
    for visitor in (as_organiser, as_person):
        for method in ("GET", "POST"):
            answers = {path: visitor.request(method, path) for path in pages_of(visitor, method)}
            assert {path for path, got in answers.items() if got.status_code != 404} == set()


def test_a_link_without_its_password_changes_nothing(origin):
    ann = organise(origin).people()[0].claim()
    ann.send(POINTS["Ann"])
    forms = ann.form([1, 1, 998], "finish") | fields(ann.get("/finish").text)
    before = all_seen_by(ann)
    for path in pages_of(ann, "POST"):
        answer = ann.other_device().post(path, forms | {"password": "a wrong guess", "code": ""})
        assert "613" not in answer.text
    assert all_seen_by(ann) == before


def test_one_persons_cookie_opens_nobody_elses_link(origin):
    ann, bob, _ = (person.claim() for person in organise(origin).people())
    bob.send(POINTS["Bob"])
    intruder = bob.other_device()
    intruder.cookies.update(dict(ann.cookies))
    assert intruder.saved() == []
    assert intruder.post("/points", bob.form([1, 1, 1])).status_code == 403
    assert intruder.post("/reopen").status_code == 403
    assert Visitor(origin, bob.path.replace("person", "organiser")).get().status_code == 404
    assert bob.saved() == POINTS["Bob"]


def test_a_link_preview_claims_nothing(origin):
    organiser = organise(origin)
    ann = organiser.people()[0]
    for path in pages_of(ann):
        ann.request("HEAD", path)
        ann.get(path)
    assert "Ann" not in re.search("<head>.*</head>", ann.get().text, re.S)[0]
    assert organiser.get().text.count("Not started") == 3
    assert "What matters to you?" in ann.claim().get().text


def test_an_organiser_who_uses_a_link_first_is_found_out(origin):
    ann = organise(origin).people()[0]
    ann.other_device().post("/claim", {"password": "the organiser's own"})
    assert "somebody else used your link first" in words(ann.get())
    assert ann.post("/claim", {"password": PASSWORD}).status_code == 403


def test_a_new_link_reveals_nothing_and_is_no_secret(origin, data, clock):
    organiser = organise(origin)
    old, bob, carla = (person.claim() for person in organiser.people())
    form = old.form([777, 111, 112], "finish")
    old.post("/points", form)
    assert b"[777,111,112]" in data.read_bytes()
    for _ in range(2):
        organiser.post("/reissue/0", {"reissues": "0"})
    assert not re.search(rb'777,111,112|"0":777', data.read_bytes())

    new = organiser.people()[0]
    new.cookies.update(dict(old.cookies))
    assert "Choose a password" in new.get().text
    new.cookies.clear()
    assert old.post("/claim", {"password": PASSWORD}).status_code == 410
    assert new.claim().saved() == [0, 0, 0]
    assert old.post("/sign-in", {"password": PASSWORD}).status_code == 410
    assert old.post("/points", form).status_code == 410
    assert "somebody else is taking part in your name" in words(old.get())

    told = "The organiser replaced the link for Ann on"
    assert told in words(bob.get())
    for person, row in zip((new, bob, carla), POINTS.values(), strict=True):
        person.send(row, "finish")
    clock(WEEK + 1)
    assert told in words(bob.result())
    assert told in words(organiser.get("/division.html"))
    assert old.get("/division.csv").status_code == 404


def test_no_secret_is_stored_and_deletion_leaves_nothing(origin, data):
    points = {"Zebedee": [654, 321, 25], "Quentin": [12, 345, 643]}
    items = ["Harpsichord", "Sundial", "Tapestry"]
    organiser = organise(origin, points, items, "Xanadu")
    organiser.post("/items/0/photo", files={"photo": ("x.jpg", photo("teal"))})
    people = [person.claim() for person in organiser.people()]
    for person, row in zip(people, points.values(), strict=True):
        person.finish(row)
    organiser.result()
    code = re.search(r'id="code">(.*?)<', people[0].get("/welcome").text)[1]

    def stored():
        return b"".join(path.read_bytes() for path in data.parent.iterdir())

    secrets = [visitor.path.split("/")[2] for visitor in (organiser, *people)]
    secrets += [code, code.replace("-", ""), PASSWORD, people[0].cookies["evenhand"]]
    assert not [secret for secret in secrets if secret.encode() in stored()]
    traces = [b"Zebedee", b"Harpsichord", b"Xanadu", b"654,321,25"]
    traces.append(organiser.get("/photo/0").content[-60:])
    assert all(trace in stored() for trace in traces)
    assert organiser.get("/delete").status_code == organiser.get().status_code == 200
    organiser.post("/delete")
    assert not [trace for trace in traces if trace in stored()]
    assert {visitor.get().status_code for visitor in (organiser, *people)} == {404}


def assert_only_text(response):
    assert not re.search("<script>|<img src=x|>49'", response.text)


def test_hostile_names_stay_text(origin):
    points = {name: [700 if g == i else 100 for g in range(4)] for i, name in enumerate(HOSTILE)}
    organiser = organise(origin, HOSTILE, HOSTILE, HOSTILE[0])
    first = organiser.people()[0].claim()
    organiser.submit(
        "/terms", {"note": f"</textarea>{HOSTILE[0]}", "title": f"</style>{HOSTILE[0]}"}
    )
    for number, text in enumerate(HOSTILE):
        changed = {"room": text, "description": f"</textarea>{text}"}
        organiser.submit(f"/items/{number}", changed, files={"photo": (text, photo())})
    assert_only_text(organiser.post("/import", {"table": "\n".join(f"x{h}" for h in HOSTILE)}))
    for visitor in (organiser, first):
        for path in pages_of(visitor):
            assert_only_text(visitor.get(path))
    for person, (name, row) in zip(organiser.people(), points.items(), strict=True):
        assert fields(person.get().text)["username"] == name
        for response in (person.get(), person.claim().get(), organiser.get("/reissue/0")):
            assert_only_text(response)
        assert_only_text(organiser.get())
        assert_only_text(person.send([HOSTILE[1]] * 4))
        assert_only_text(person.send(row, "finish"))
    assert all(name in words(person.result()) for name in HOSTILE)
    for visitor in (organiser, person):
        for path in pages_of(visitor):
            if not path.endswith(("csv", "xlsx")):
                assert_only_text(visitor.get(path))
    assert "'=1+1,'=1+1\n" in organiser.get("/division.csv").text
    sheet = openpyxl.load_workbook(io.BytesIO(organiser.get("/division.xlsx").content)).active
    assert {cell.data_type for row in sheet for cell in row if cell.value} == {"s"}


@pytest.mark.parametrize("field", ["title", "people", "items"])
def test_hostile_text_stays_text_in_a_refused_form(origin, field):
    assert_only_text(Visitor(origin).post("/new", {field: f"</textarea>{HOSTILE[0]}{HOSTILE[1]}"}))
