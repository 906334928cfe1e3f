"""Private divisions. Each rule is checked inside the transaction that depends on it."""

import json
import secrets
import time
from collections import defaultdict
from http import HTTPStatus
from sqlite3 import Connection, Row

from evenhand.web import keys, limits
from evenhand.web.database import Database
from evenhand.web.records import ANY_VERSION, Draft, Entry, Group, Member, Result, Visit
from evenhand.web.refusal import Refusal, no_such_link

_LOCKED = "Everyone has finished, so nothing can be changed any more."


class Store:
    """`token` is the secret in a link, and `device` the secret in a cookie."""

    def __init__(self, database: Database) -> None:
        self._database = database

    # The organiser.

    def create(self, title: str, people: list[str], items: list[str]) -> str:
        token = keys.new_token()
        with self._database.transaction() as db:
            if db.execute("SELECT count(*) FROM divisions").fetchone()[0] >= limits.MOST_DIVISIONS:
                raise Refusal(HTTPStatus.SERVICE_UNAVAILABLE, "This server is full.")
            division = db.execute(
                "INSERT INTO divisions (link_hash, title, items, seed, created_at) "
                "VALUES (?, ?, ?, ?, ?)",
                (keys.hashed(token), title, _json(items), secrets.randbits(48), _now()),
            ).lastrowid
            for position, name in enumerate(people):
                person = db.execute(
                    "INSERT INTO people (division, position, name) VALUES (?, ?, ?)",
                    (division, position, name),
                ).lastrowid
                _add_link(db, person, keys.person_token(token, position, 0))
        return token

    def organised(self, token: str) -> Group:
        with self._database.transaction(writing=False) as db:
            return _organised(db, token)

    def reissue(self, token: str, position: int, reissues: int) -> None:
        """Start the person afresh. `reissues` so far makes a repeated request do nothing."""
        with self._database.transaction() as db:
            group = _organised(db, token)
            if group.stage != "open":
                raise Refusal(HTTPStatus.CONFLICT, _LOCKED)
            if reissues != len(group.members[position].reissued_at):
                return
            if reissues >= limits.MOST_REISSUES:
                raise Refusal(HTTPStatus.CONFLICT, "This link has been replaced too many times.")
            (person,) = db.execute(
                "SELECT id FROM people WHERE division = ? AND position = ?", (group.id, position)
            ).fetchone()
            db.execute(
                "UPDATE people SET password_hash = NULL, claimed_at = NULL, finished = 0, "
                "points = NULL, saved_by = '', save_count = 0 WHERE id = ?",
                (person,),
            )
            db.execute("DELETE FROM devices WHERE person = ?", (person,))
            db.execute(
                "UPDATE links SET replaced_at = ? WHERE person = ? AND replaced_at IS NULL",
                (_now(), person),
            )
            _add_link(db, person, keys.person_token(token, position, reissues + 1))

    def delete(self, token: str) -> None:
        with self._database.transaction() as db:
            db.execute("DELETE FROM divisions WHERE id = ?", (_organised(db, token).id,))
        self._database.compact()

    # A person.

    def visit(self, token: str, device: str) -> Visit:
        with self._database.transaction(writing=False) as db:
            person = _linked(db, token)
            group = _group(db, person["division"])
            entry = _entry(person, group) if _is_signed_in(db, person, device) else None
            return Visit(group, person["position"], person["replaced_at"], entry)

    def claim(self, token: str, password: str) -> str | None:
        """The secret for this device, or None if somebody was first."""
        password_hash = keys.hashed_password(password)
        with self._database.transaction() as db:
            person = _linked(db, token)
            if person["replaced_at"] or person["claimed_at"]:
                return None
            db.execute(
                "UPDATE people SET password_hash = ?, claimed_at = ? WHERE id = ?",
                (password_hash, _now(), person["id"]),
            )
            return _add_device(db, person)

    def sign_in(self, token: str, password: str) -> str | None:
        """The secret for this device, or None if the password is wrong."""
        with self._database.transaction(writing=False) as db:
            stored = _linked(db, token)["password_hash"]
        if stored is None or not keys.is_password(password, stored):
            return None
        with self._database.transaction() as db:
            person = _linked(db, token)
            return None if person["replaced_at"] else _add_device(db, person)

    def sign_out(self, device: str) -> None:
        with self._database.transaction() as db:
            db.execute("DELETE FROM devices WHERE hash = ?", (keys.hashed(device),))

    def items_to_value(self, token: str, device: str) -> list[str]:
        with self._database.transaction(writing=False) as db:
            division = _signed_in(db, token, device)["division"]
            found = db.execute("SELECT items FROM divisions WHERE id = ?", (division,))
            return list(json.loads(found.fetchone()["items"]))

    def save(self, token: str, device: str, draft: Draft, *, finish: bool) -> bool:
        """Whether this was the last person to finish, which locks the division."""
        with self._database.transaction() as db:
            person = _signed_in(db, token, device)
            if person["finished"]:
                if json.loads(person["points"]) == draft.points:
                    return False  # The same request, sent twice.
                raise Refusal(HTTPStatus.CONFLICT, "You have already finished with other points.")
            follows = draft.page == person["saved_by"] and draft.count >= person["save_count"]
            if not follows and draft.base not in (_version(person), ANY_VERSION):
                raise Refusal(
                    HTTPStatus.CONFLICT,
                    "Other points were saved from another window or device after this page was "
                    "opened. Press Save to replace them with these.",
                )
            db.execute(
                "UPDATE people SET points = ?, saved_by = ?, save_count = ?, finished = ? "
                "WHERE id = ?",
                (_json(draft.points), draft.page, draft.count, finish, person["id"]),
            )
            return finish and _lock_if_all_finished(db, person["division"])

    def reopen(self, token: str, device: str) -> None:
        with self._database.transaction() as db:
            person = _signed_in(db, token, device)
            if _group(db, person["division"]).stage != "open":
                raise Refusal(HTTPStatus.CONFLICT, _LOCKED)
            db.execute("UPDATE people SET finished = 0 WHERE id = ?", (person["id"],))

    # The solver.

    def to_divide(self) -> list[int]:
        with self._database.transaction(writing=False) as db:
            rows = db.execute(
                "SELECT id FROM divisions WHERE locked_at IS NOT NULL AND holders IS NULL "
                "ORDER BY locked_at"
            )
            return [division for (division,) in rows]

    def problem(self, division: int) -> tuple[Group, list[list[int]]] | None:
        """Everyone's points, unless the division has been deleted."""
        with self._database.transaction(writing=False) as db:
            rows = db.execute(
                "SELECT points FROM people WHERE division = ? ORDER BY position", (division,)
            ).fetchall()
            return (_group(db, division), [json.loads(row[0]) for row in rows]) if rows else None

    def record(self, division: int, result: Result) -> None:
        """The first result stands."""
        with self._database.transaction() as db:
            if db.execute(
                "UPDATE divisions SET holders = ? WHERE id = ? AND holders IS NULL",
                (_json(result.holders), division),
            ).rowcount:
                db.executemany(
                    "UPDATE people SET share_lower = ?, share_upper = ? "
                    "WHERE division = ? AND position = ?",
                    [(*share, division, position) for position, share in enumerate(result.shares)],
                )


def _now() -> int:
    return int(time.time())


def _json(value: list[str] | list[int]) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _organised(db: Connection, token: str) -> Group:
    found = db.execute("SELECT id FROM divisions WHERE link_hash = ?", (keys.hashed(token),))
    if (row := found.fetchone()) is None:
        raise no_such_link()
    return _group(db, row["id"])


def _group(db: Connection, division: int) -> Group:
    row = db.execute("SELECT * FROM divisions WHERE id = ?", (division,)).fetchone()
    reissued = defaultdict(list)
    for person, when in db.execute(
        "SELECT person, replaced_at FROM links JOIN people ON people.id = person "
        "WHERE division = ? AND replaced_at IS NOT NULL ORDER BY replaced_at",
        (division,),
    ):
        reissued[person].append(when)
    members = [
        Member(name, claimed_at, bool(finished), tuple(reissued[person]))
        for person, name, claimed_at, finished in db.execute(
            "SELECT id, name, claimed_at, finished FROM people WHERE division = ? "
            "ORDER BY position",
            (division,),
        )
    ]
    items, holders = json.loads(row["items"]), json.loads(row["holders"] or "null")
    return Group(division, row["title"], items, members, row["seed"], row["locked_at"], holders)


def _lock_if_all_finished(db: Connection, division: int) -> bool:
    locked = db.execute(
        "UPDATE divisions SET locked_at = ? WHERE id = ? AND NOT EXISTS "
        "(SELECT 1 FROM people WHERE division = divisions.id AND NOT finished)",
        (_now(), division),
    )
    return locked.rowcount == 1


def _linked(db: Connection, token: str) -> Row:
    person: Row | None = db.execute(
        "SELECT people.*, replaced_at FROM links JOIN people ON people.id = person WHERE hash = ?",
        (keys.hashed(token),),
    ).fetchone()
    if person is None:
        raise no_such_link()
    return person


def _is_signed_in(db: Connection, person: Row, device: str) -> bool:
    known = db.execute(
        "SELECT 1 FROM devices WHERE hash = ? AND person = ?", (keys.hashed(device), person["id"])
    )
    return known.fetchone() is not None and not person["replaced_at"]


def _signed_in(db: Connection, token: str, device: str) -> Row:
    person = _linked(db, token)
    if not _is_signed_in(db, person, device):
        raise Refusal(HTTPStatus.FORBIDDEN, "You are not signed in. Please open your link again.")
    return person


def _version(person: Row) -> str:
    return f"{person['saved_by']}:{person['save_count']}"


def _entry(person: Row, group: Group) -> Entry:
    points = json.loads(person["points"]) if person["points"] else [0] * len(group.items)
    share = None if group.holders is None else (person["share_lower"], person["share_upper"])
    return Entry(points, _version(person), share)


def _add_link(db: Connection, person: int | None, token: str) -> None:
    db.execute("INSERT INTO links (hash, person) VALUES (?, ?)", (keys.hashed(token), person))


def _add_device(db: Connection, person: Row) -> str:
    device = keys.new_token()
    db.execute(
        "INSERT INTO devices (hash, person) VALUES (?, ?)", (keys.hashed(device), person["id"])
    )
    db.execute(
        "DELETE FROM devices WHERE id IN "
        "(SELECT id FROM devices WHERE person = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
        (person["id"], limits.MOST_DEVICES),
    )
    return device
