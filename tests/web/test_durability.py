import os
import random
import shutil
import signal
import sqlite3
import stat
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from web.visitors import POINTS, command, eventually, organise, serving

from evenhand.cli import main
from evenhand.errors import InputError
from evenhand.web import dividing, solver
from evenhand.web.database import SCHEMA_VERSION, Database
from evenhand.web.points import rescaled
from evenhand.web.records import Outcome, Result
from evenhand.web.refusal import Refusal
from evenhand.web.store import Store
from evenhand.web.workers import Workers

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


@posix_only
def test_saves_and_a_solve_survive_kill_9_and_links_stay_out_of_the_log(tmp_path):
    data, draw = tmp_path / "db", random.Random(6)
    rows = [rescaled([draw.randint(1, 3) for _ in range(9)], 1_000) for _ in POINTS]
    with command(data) as (server, origin):
        organiser = organise(origin, items="abcdefghi")
        people = [person.claim() for person in organiser.people()]
        for person, row in zip(people, rows, strict=True):
            saved = person.post("/points", person.form(row), follow_redirects=False)
            assert saved.status_code == 303
        server.kill()
        log = server.stdout.read()
    with command(data) as (server, origin):
        for visitor in (organiser, *people):
            visitor.origin = origin
        assert [person.saved() for person in people] == rows
        for person, row in zip(people, rows, strict=True):
            person.post("/points", person.form(row, "finish"), follow_redirects=False)
        server.kill()
        log += server.stdout.read()  # This ends only once the worker, which shares it, is gone.

    shutil.copy(data, tmp_path / "copy")
    with closing(Database(tmp_path / "copy")) as database:
        (interrupted,) = Store(database).queue.to_divide()
        group, points = Store(database).queue.problem(interrupted)
    with command(data) as (server, organiser.origin):
        organiser.result()
        server.send_signal(signal.SIGTERM)
        log += server.stdout.read()
    with closing(Database(data)) as database:
        resumed, _ = Store(database).queue.problem(interrupted)
    assert resumed.outcome == dividing.divide_privately(group, points).outcome
    assert "Only this computer can reach it" in log
    assert not [v for v in (organiser, *people) if v.path.split("/")[2] in log]
    assert stat.S_IMODE(data.stat().st_mode) == 0o600


def test_two_last_submissions_at_once_give_one_result(tmp_path, monkeypatch):
    solves = []

    def solve_here(_, job, *problem):
        solves.append(problem)
        return job(*problem)

    monkeypatch.setattr(Workers, "run", solve_here)
    with serving(tmp_path / "db") as origin:
        organiser = organise(origin)
        people = [person.claim() for person in organiser.people()]
        forms = [p.form(row, "finish") for p, row in zip(people, POINTS.values(), strict=True)]
        with ThreadPoolExecutor(6) as pool:
            posts = pool.map(lambda p, form: p.post("/points", form), people * 2, forms * 2)
        assert {post.status_code for post in posts} == {200}
        organiser.result()
    assert len(solves) == 1
    with closing(Database(tmp_path / "db")) as database:
        Store(database).queue.record(1, Result(Outcome([0, 0, 0], [], [], [], None), []))
        assert Store(database).queue.problem(1)[0].outcome.holders == [[0], [1], [2]]


def test_a_failed_solve_says_so_and_is_tried_again(tmp_path, monkeypatch):
    monkeypatch.setattr(solver, "_SECONDS_BEFORE_RETRY", 0.05)
    monkeypatch.setattr(Workers, "run", lambda *_: 1 / 0)
    with serving(tmp_path / "db") as origin:
        organiser = organise(origin)
        for person, row in zip(organiser.people(), POINTS.values(), strict=True):
            person.claim().send(row, "finish")
        eventually(lambda: "will try again" in organiser.get().text)
        monkeypatch.setattr(Workers, "run", lambda _, job, *problem: job(*problem))
        organiser.result()


def test_a_job_runs_in_another_process_and_is_ended_at_its_limit():
    assert Workers(60).run(os.getpid) != os.getpid()
    with pytest.raises(Refusal, match="which is the limit"):
        Workers(0.05).run(time.sleep, 600)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_job_has_a_cap_on_memory():
    with pytest.raises(InputError, match="more memory"):
        Workers(60).run(bytearray, 3 * 2**30)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (f"PRAGMA user_version = {SCHEMA_VERSION + 1}", "a newer Evenhand"),
        ("PRAGMA application_id = 0", "not an Evenhand database"),
    ],
)
def test_a_newer_or_foreign_database_is_refused_untouched(tmp_path, capsys, change, cause):
    data = tmp_path / "db"
    Database(data).close()
    with closing(sqlite3.connect(data)) as connection:
        connection.execute(change)
    before = data.read_bytes(), data.stat().st_mtime_ns
    assert main(["serve", "--port", "0", "--data", str(data)]) == 2
    assert cause in capsys.readouterr().err
    assert (data.read_bytes(), data.stat().st_mtime_ns) == before
    assert list(tmp_path.iterdir()) == [data]


def test_a_commit_is_flushed_through_the_drive(tmp_path):
    with closing(Database(tmp_path / "db")) as database, database.transaction() as db:
        assert db.execute("PRAGMA fullfsync").fetchone()[0] == 1
