"""From rows to records, and the few steps that every part of the store takes."""

import json
from collections import defaultdict
from collections.abc import Iterable
from datetime import UTC, datetime
from fractions import Fraction
from http import HTTPStatus
from sqlite3 import Connection, Row

from evenhand.web import keys, limits
from evenhand.web.corrections import Change
from evenhand.web.database import Database
from evenhand.web.kinds import KINDS
from evenhand.web.plan import Heir, Item, Plan
from evenhand.web.records import Group, Member, Outcome, Unconfirmed, Values
from evenhand.web.refusal import Refusal, no_such_link, signed_out
from evenhand.web.store.deadlines import give_time, now

# Each has a column of its name.
TERMS = ("title", "note", "cash", "debts", "currency", "rent", "at_most", "per_group")


class Part:
    def __init__(self, database: Database) -> None:
        self._database = database


def as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def organised(db: Connection, token: str) -> Group:
    found = db.execute("SELECT id FROM divisions WHERE link_hash = ?", (keys.hashed(token),))
    if (row := found.fetchone()) is None:
        raise no_such_link()
    return group_of(db, row["id"])


def unlocked(group: Group) -> Group:
    if group.locked_at is not None:
        raise Refusal(HTTPStatus.CONFLICT, "The entries are locked, so nothing can be changed.")
    return group


def group_of(db: Connection, division: int) -> Group:
    row = db.execute("SELECT * FROM divisions WHERE id = ?", (division,)).fetchone()
    reissued = defaultdict(list)
    for person, when in db.execute(
        "SELECT person, max(replaced_at) FROM links JOIN people ON people.id = person WHERE "
        "division = ? AND replaced_at IS NOT NULL GROUP BY person, generation ORDER BY generation",
        (division,),
    ):
        reissued[person].append(when)
    kind, heirs, members = KINDS[row["kind"]], [], []
    alike = [name for name, other in KINDS.items() if other.scale == kind.scale]
    for person in db.execute(
        "SELECT id, name, claim, advance, at_most, former, claimed_at, finished, confirmed_kind, "
        "seen_revision, erased FROM people WHERE division = ? ORDER BY position",
        (division,),
    ):
        heirs.append(Heir._make([*person[1:5], tuple(json.loads(person["former"]))]))
        members.append(
            Member(
                person["name"],
                person["claimed_at"],
                bool(person["finished"]),
                person["confirmed_kind"] in alike,
                tuple(reissued[person["id"]]),
                person["seen_revision"] if person["confirmed_kind"] else None,
                person["erased"],
            )
        )
    terms = {name: row[name] for name in TERMS}
    times = ("invited_at", "deadline", "deadline_set_at", "latest_deadline", "locked_at")
    is_late = row["deadline"] is not None and row["deadline"] <= now()
    return Group(
        division,
        Plan(heirs=tuple(heirs), items=_items(row["items"]), kind=kind, **terms),
        members,
        row["seed"],
        row["revision"],
        row["revision"] == row["handed_back_in"],
        **{name: row[name] for name in times},
        held_until=row["held_until"] if (row["held_until"] or 0) > now() else None,
        unconfirmed=_unconfirmed(db, division, members) if is_late else [],
        outcome=_outcome(row) if row["holders"] else None,
    )


def _items(stored: str) -> tuple[Item, ...]:
    return tuple(
        Item(**{**item, **{name: tuple(item.get(name, ())) for name in ("barred", "former")}})
        for item in json.loads(stored)
    )


def _unconfirmed(db: Connection, division: int, members: list[Member]) -> list[Unconfirmed]:
    seen = {member.name: member.confirmed_in or 0 for member in members if not member.finished}
    if not seen:
        return []
    changes = db.execute(
        "SELECT text, made_at, revision FROM changes WHERE division = ? AND revision > ? "
        "ORDER BY minor, revision, rowid",
        (division, min(seen.values())),
    )
    return [
        Unconfirmed(text, made_at, tuple(name for name, last in seen.items() if last < revision))
        for text, made_at, revision in changes
    ]


def _outcome(row: Row) -> Outcome:
    rest = json.loads(row["outcome"])
    rest["money"] = list(map(Fraction, rest["money"]))
    rest["share_ratio"] = rest["share_ratio"] and Fraction(rest["share_ratio"])
    return Outcome(json.loads(row["holders"]), **rest)


def confirmed_by(person: Row, group: Group) -> Values:
    """What she last finished with, for the items that are still open to her."""
    position = person["position"]
    if not group.members[position].has_confirmed:
        return Values({})
    stored = {int(g): value for g, value in json.loads(person["confirmed"]).items()}
    asked = [g for g in group.plan.open_to(position) if g in stored]
    return Values({g: stored[g] for g in asked}, person["confirmed_can_pay"])


def announce(db: Connection, group: Group, changes: Iterable[Change]) -> None:
    """Whoever had finished is to see these, and has time to confirm again."""
    revision = group.revision + 1
    db.execute("UPDATE divisions SET revision = ? WHERE id = ?", (revision, group.id))
    db.execute("UPDATE people SET finished = 0 WHERE division = ?", (group.id,))
    db.executemany(
        "INSERT INTO changes (division, revision, made_at, item, text, minor) "
        "VALUES (?, ?, ?, ?, ?, ?)",
        [(group.id, revision, now(), *change) for change in changes],
    )
    give_time(db, group.id)


def person_id(db: Connection, division: int, position: int) -> int:
    found = "SELECT id FROM people WHERE division = ? AND position = ?"
    return int(db.execute(found, (division, position)).fetchone()[0])


def add_link(db: Connection, token: str, division: int, position: int, generation: int) -> None:
    """The person's link that the organiser's `token` derives."""
    link = keys.hashed(keys.person_token(token, position, generation))
    db.execute(
        "INSERT INTO links (hash, person, generation) VALUES (?, ?, ?)",
        (link, person_id(db, division, position), generation),
    )


def linked(db: Connection, token: str) -> Row:
    """No link works in a draft, where corrections are not announced."""
    person: Row | None = db.execute(
        "SELECT people.*, replaced_at FROM links JOIN people ON people.id = person "
        "JOIN divisions ON divisions.id = division WHERE hash = ? AND invited_at IS NOT NULL",
        (keys.hashed(token),),
    ).fetchone()
    if person is None:
        raise _no_person(db, token)
    return person


def _no_person(db: Connection, token: str) -> Refusal:
    found = db.execute("SELECT deleted_at FROM deleted_links WHERE hash = ?", (keys.hashed(token),))
    if (row := found.fetchone()) is None:
        return no_such_link()
    day = datetime.fromtimestamp(row[0], UTC)
    return Refusal(
        HTTPStatus.NOT_FOUND,
        f"The organiser deleted this division on {day.day} {day:%B %Y}, after its entries were "
        "locked. If you are asked to make entries again, the organiser may have seen the first "
        "result. Ask why it was not kept.",
    )


def device_of(db: Connection, person: Row, device: str) -> Row | None:
    """Its row, if it is signed in as this person."""
    known: Row | None = db.execute(
        "SELECT * FROM devices WHERE hash = ? AND person = ? AND (used_at IS NULL OR used_at > ?)",
        (keys.hashed(device), person["id"], now() - 60 * limits.MINUTES_IDLE),
    ).fetchone()
    return None if person["replaced_at"] else known


def signed_in(db: Connection, token: str, device: str) -> Row:
    person = linked(db, token)
    if device_of(db, person, device) is None:
        raise signed_out()
    return person
