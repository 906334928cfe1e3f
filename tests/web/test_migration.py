"""Databases that releases 0.1.0 and 0.2.0 wrote, from made-up entries, under this release."""

import json
import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from web.visitors import PASSWORD, POINTS, WEEK, Visitor, serving, words

from evenhand.web import passwords
from evenhand.web.database import SCHEMA_VERSION, Database

STORED = Path(__file__).parent / "stored"
LINKS = json.loads((STORED / "schema_1.json").read_text("utf-8"))
LINKS_2 = json.loads((STORED / "schema_2.json").read_text("utf-8"))
REAL_COST = passwords.COST

# Each upgrade dies before the statement named, or the commit. A tiny cache spills into the file.
KILLED_UPGRADE = """
import itertools, json, os, pathlib, signal, sqlite3, sys
from evenhand.web.database import Database

def connect(*args, real=sqlite3.connect, **options):
    connection, statements = real(*args, **options), itertools.count()
    connection.execute("PRAGMA cache_size = 1")
    def trace(sql):
        if connection.in_transaction and (next(statements) == last or "COMMIT" in sql):
            os.kill(os.getpid(), signal.SIGKILL)
    connection.set_trace_callback(trace)
    return connection

sqlite3.connect = connect
for last, path in json.loads(sys.argv[1]):
    if not os.fork():
        Database(pathlib.Path(path))
        os._exit(0)
    assert os.wait()[1] == signal.SIGKILL
"""


def released(path, schema=1):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript((STORED / f"schema_{schema}.sql").read_text("utf-8"))
    return path


def dump(path):
    with closing(sqlite3.connect(path)) as connection:
        lines = [re.sub(r"\b\d{10}\b", "a time", line) for line in connection.iterdump()]
        return connection.execute("PRAGMA user_version").fetchone(), *lines


def rows_and_terms(text):
    rows, _, terms = text.rpartition("<{")
    return rows, json.loads("{" + terms.replace('""', '"').removesuffix('>"\n'))


def signed_in(origin, path):
    visitor = Visitor(origin, path)
    assert visitor.post("/sign-in", {"password": PASSWORD}).status_code == 200
    return visitor


def test_a_finished_division_shows_the_result_that_it_had(tmp_path):
    """Today's `best` would give Bob the table, which Ann did not want, and set the mop aside."""
    links = LINKS["finished"]
    with serving(released(tmp_path / "db")) as origin:
        organiser = Visitor(origin, links["organiser"])
        assert organiser.get("/division.csv").text == links["csv"]
        assert [person.path for person in organiser.people()] == links["people"]
        signing = words(organiser.get("/division.html"))
        assert "Every item is given out." in signing
        assert "at least 2/3 of" in signing
        assert "did not ask for" not in signing
        ann, bob = (words(signed_in(origin, path).get()) for path in links["people"])
    assert "Ann, you get Letters, Café table and Mop." in ann
    assert "100 out of 1,000" in ann
    assert "900 out of 1,000" in bob


def test_an_unfinished_division_goes_on(tmp_path, jobs_here):
    links = LINKS["unfinished"]
    with serving(released(tmp_path / "db")) as origin:
        organiser = Visitor(origin, links["organiser"])
        ann, bob, carla = organiser.people()
        assert [ann.path, bob.path, carla.path] == links["people"]
        assert "0 of 3 have finished" in organiser.get().text
        assert "replaced the link for Carla" in words(organiser.get())
        assert Visitor(origin, links["replaced"]).get().status_code == 410
        assert ann.post("/sign-in", {"password": "a wrong guess"}).status_code == 403
        bob.cookies.set("evenhand", links["cookie"])
        assert bob.saved() == [3000, 0, 45]
        # The fields of a page that the release served, and that was still open.
        old_page = {f"item-{g}": points for g, points in enumerate(POINTS["Bob"])}
        old_page |= {"page": "open", "count": 1, "base": "any", "action": "finish"}
        assert "rules have changed" in bob.post("/points", old_page).text
        assert "Your points are in" in bob.submit("/finish").text
        assert "rules have changed" in signed_in(origin, ann.path).get().text
        signed_in(origin, ann.path).submit("/finish")
        carla.claim().finish(POINTS["Carla"])
        organiser.result()
        assert "613 out of 1,000" in words(signed_in(origin, ann.path).get())


def test_a_settled_estate_shows_the_result_that_it_had(tmp_path):
    links = LINKS_2["estate"]
    with serving(released(tmp_path / "db", 2)) as origin:
        organiser = Visitor(origin, links["organiser"])
        assert [person.path for person in organiser.people()] == links["people"]
        assert rows_and_terms(organiser.get("/division.csv").text) == rows_and_terms(links["csv"])
        assert organiser.get("/division.xlsx").content.startswith(b"PK")
        signing = words(organiser.get("/division.html"))
        ann = signed_in(origin, links["people"][0])
        assert ann.get("/photo/0").headers["content-type"] == "image/jpeg"
        own = words(ann.get())
    assert "Ann, you get House and Album, and pay in 157,962.50." in own
    assert "162,437.50 out of 314,300.00" in own
    assert "House (Ann) 300,000.00" in signing
    assert "does at least as well" not in signing


def test_a_division_that_was_closed_keeps_its_result_and_the_rule_that_made_it(tmp_path):
    links = LINKS_2["closed"]
    with serving(released(tmp_path / "db", 2)) as origin:
        organiser = Visitor(origin, links["organiser"])
        assert organiser.get("/division.csv").text == links["csv"]
        signing = words(organiser.get("/division.html"))
        ann, bob = (words(signed_in(origin, path).get()) for path in links["people"][:2])
    assert "average of the others' entries" in signing
    assert "not confirmed by Bob and Carla: Rug has a new description." in signing
    assert "Kept for" not in signing
    assert ("How fair" in ann, "How fair" in bob) == (True, False)


def test_an_unfinished_estate_shows_the_new_rules_and_gives_time(tmp_path, jobs_here, clock):
    links = LINKS_2["open"]
    with serving(released(tmp_path / "db", 2)) as origin:
        organiser = Visitor(origin, links["organiser"])
        ann, bob = signed_in(origin, links["people"][0]), Visitor(origin, links["people"][1])
        bob.cookies.set("evenhand", links["cookie"])
        assert (ann.saved(), bob.saved()) == ([7_310, 0], [0, 55])
        assert bob.get("/thumbnail/1").status_code == 200
        assert "rules have changed" in ann.get("/finish").text
        assert "up to 4,870" in words(ann.submit("/finish"))
        assert organiser.post("/close", {"absent-1": "yes", "absent-2": "yes"}).status_code == 409
        clock(WEEK + 60)
        organiser.submit("/close")
        assert "Ann, you get Car, and pay in 2,986.66." in words(ann.result())

        draft = Visitor(origin, LINKS_2["draft"]["organiser"])
        draft.post("/review")
        assert "rules have changed" not in draft.people()[0].claim().get().text


def test_a_hash_is_upgraded_at_sign_in(tmp_path, monkeypatch):
    monkeypatch.setattr(passwords, "COST", REAL_COST)
    data = released(tmp_path / "db")

    def hashes():
        with closing(sqlite3.connect(data)) as connection:
            return [row[0] for row in connection.execute("SELECT password_hash FROM people")]

    with serving(data) as origin:
        before = hashes()
        signed_in(origin, LINKS["finished"]["people"][0])
    assert before[0].startswith("scrypt$14$8$2$")
    assert hashes()[0].startswith("scrypt$17$8$1$")
    assert passwords.matches(PASSWORD, hashes()[0])
    assert hashes()[1:] == before[1:]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize(("schema", "statements"), [(1, 56), (2, 24)])
def test_an_upgrade_that_is_killed_at_any_statement_loses_nothing(tmp_path, schema, statements):
    whole = released(tmp_path / "whole", schema)
    before = dump(whole)
    Database(whole).close()
    assert dump(whole)[0] == (SCHEMA_VERSION,)

    stops = [*range(0, statements, 3), 1_000]
    victims = [(stop, str(released(tmp_path / f"db{stop}", schema))) for stop in stops]
    untouched = Path(victims[0][1]).read_bytes()
    subprocess.run([sys.executable, "-c", KILLED_UPGRADE, json.dumps(victims)], check=True)
    assert Path(victims[-1][1]).read_bytes() != untouched
    for k, (_, path) in enumerate(victims):
        if k % 2:
            assert dump(path) == before
        Database(Path(path)).close()
        assert dump(path) == dump(whole)
