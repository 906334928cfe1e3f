"""One person's entries: reading them, saving them, and finishing."""

import json
from http import HTTPStatus
from sqlite3 import Connection, Row

from evenhand.errors import InputError
from evenhand.web import keys
from evenhand.web.corrections import Change
from evenhand.web.plan import Plan
from evenhand.web.points import TOTAL, counted, rescaled
from evenhand.web.records import ANY_VERSION, Assent, Draft, Entry, Group, Values, Visit
from evenhand.web.refusal import Refusal
from evenhand.web.store.deadlines import lock_the_finished
from evenhand.web.store.rows import (
    Part,
    as_json,
    confirmed_by,
    device_of,
    group_of,
    linked,
    signed_in,
    unlocked,
)

_COLUMNS = {"points": "points", "minding": "points", "money": "bids"}


class Entries(Part):
    def visit(self, token: str, device: str) -> Visit:
        with self._database.transaction(writing=False) as db:
            person = linked(db, token)
            group = group_of(db, person["division"])
            known = device_of(db, person, device)
            entry = known and _entry(db, person, group, known, device)
            return Visit(group, person["position"], person["replaced_at"], entry or None)

    def save(
        self, token: str, device: str, draft: Draft, action: str, group: Group
    ) -> tuple[list[int], bool]:
        """Her values by item number, after `action`, and whether a rescale can be undone.

        An item that the draft lacks keeps its value, for it may be newer than her page. `group`
        is what the caller last read, and is read again only if it has been corrected or locked.
        """
        with self._database.transaction() as db:
            person = signed_in(db, token, device)
            state = db.execute(
                "SELECT revision, locked_at FROM divisions WHERE id = ?", (group.id,)
            )
            if tuple(state.fetchone()) != (group.revision, group.locked_at):
                group = group_of(db, group.id)
            plan, before = group.plan, person["before_rescale"]
            if draft.kind != plan.kind.name:
                raise Refusal(
                    HTTPStatus.CONFLICT, "The terms have changed. Please reload the page."
                )
            stored = _stored(person, plan)
            values = [draft.values.of_items.get(g, value) for g, value in enumerate(stored)]
            can_pay = draft.values.can_pay if "can_pay" in plan.kind.asks else person["can_pay"]
            if person["finished"]:
                if (values, can_pay) == (stored, person["can_pay"]):
                    return values, False  # The same request, sent twice.
                raise Refusal(HTTPStatus.CONFLICT, "You have already finished with other entries.")
            unlocked(group)
            _check_is_newest(draft, person)
            if action == "undo" and before and plan.kind.scale == "points":
                values, before = _padded(json.loads(before), plan), None
            elif action == "rescale" and plan.kind.scale == "points":
                scaled = _rescaled(values, plan.open_to(person["position"]))
                values, before = scaled, before if scaled == values else as_json(values)
            elif values != stored:
                before = None
            db.execute(
                f"UPDATE people SET {_COLUMNS[plan.kind.scale]} = ?, can_pay = ?, "
                "before_rescale = ?, saved_by = ?, save_count = ? WHERE id = ?",
                (as_json(values), can_pay, before, draft.page, draft.count, person["id"]),
            )
            return values, before is not None

    def finish(self, token: str, device: str, assent: Assent) -> None:
        """The last to finish locks the division. Raises `InputError` if she was shown less."""
        with self._database.transaction() as db:
            person = signed_in(db, token, device)
            if person["finished"]:
                return
            group = unlocked(group_of(db, person["division"]))
            values = counted(group.plan, _values(person, group.plan))
            is_last = len(group.unfinished) == 1 and not group.held_until
            if assent.revision != group.revision:
                raise InputError("The organiser has just corrected something. Please look again.")
            if assent.version != _version(person):
                raise InputError("Your entries were changed in another window. Please look again.")
            if is_last and not assent.may_lock:
                raise InputError(
                    "The others have all finished since you opened that page, so your entries "
                    "cannot be changed after this. Nothing is locked yet."
                )
            if group.plan.obstacle:
                raise InputError(f"The organiser must mend this first: {group.plan.obstacle}")
            db.execute(
                "UPDATE people SET finished = 1, seen_revision = ?, before_rescale = NULL, "
                "confirmed = ?, confirmed_kind = ?, confirmed_can_pay = can_pay WHERE id = ?",
                (group.revision, as_json(values.of_items), group.plan.kind.name, person["id"]),
            )
            lock_the_finished(db)

    def reopen(self, token: str, device: str) -> None:
        with self._database.transaction() as db:
            person = signed_in(db, token, device)
            unlocked(group_of(db, person["division"]))
            db.execute("UPDATE people SET finished = 0 WHERE id = ?", (person["id"],))


def _check_is_newest(draft: Draft, person: Row) -> None:
    follows = draft.page == person["saved_by"] and draft.count >= person["save_count"]
    if not follows and draft.base not in (_version(person), ANY_VERSION):
        raise Refusal(
            HTTPStatus.CONFLICT,
            "Other entries were saved from another window or device after this page was "
            "opened. Press Save to replace them with these.",
        )


def _rescaled(values: list[int], numbers: list[int]) -> list[int]:
    scaled = dict(zip(numbers, rescaled([values[g] for g in numbers], TOTAL), strict=True))
    return [scaled.get(g, value) for g, value in enumerate(values)]


def _version(person: Row) -> str:
    return f"{person['saved_by']}:{person['save_count']}"


def _padded(values: list[int], plan: Plan) -> list[int]:
    return values + [0] * (len(plan.items) - len(values))


def _stored(person: Row, plan: Plan) -> list[int]:
    """With the values of removed items, which come back if the items do."""
    return _padded(json.loads(person[_COLUMNS[plan.kind.scale]] or "[]"), plan)


def _values(person: Row, plan: Plan) -> Values:
    stored = _stored(person, plan)
    return Values({g: stored[g] for g in plan.open_to(person["position"])}, person["can_pay"])


def _entry(db: Connection, person: Row, group: Group, known: Row, device: str) -> Entry:
    changes = db.execute(
        "SELECT item, text, minor FROM changes WHERE division = ? AND revision > ? "
        "ORDER BY revision, rowid",
        (group.id, person["seen_revision"]),
    )
    share = person["share_lower"], person["share_upper"]
    return Entry(
        _values(person, group.plan),
        confirmed_by(person, group),
        _version(person),
        None if None in share else share,
        changes=[Change(*row) for row in changes],
        on_shared_computer=known["used_at"] is not None,
        has_code=person["recovery_hash"] is not None,
        shows_code=person["recovery_hash"] == keys.hashed_code(keys.recovery_code(device)),
    )
