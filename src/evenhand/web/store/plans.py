"""The organiser's corrections, and the photos."""

from collections.abc import Callable
from dataclasses import replace
from http import HTTPStatus
from sqlite3 import Connection

from evenhand.errors import InputError
from evenhand.web import limits
from evenhand.web.corrections import changes_between
from evenhand.web.photos import Photo
from evenhand.web.plan import Item, Plan
from evenhand.web.records import Group
from evenhand.web.refusal import Refusal, no_such_link
from evenhand.web.renaming import with_former_names
from evenhand.web.store.rows import TERMS, Part, add_link, announce, as_json, organised, unlocked

_BARE_ITEM = vars(Item(""))


class Plans(Part):
    def correct(self, token: str, edit: Callable[[Plan], Plan]) -> None:
        """`edit` is given the plan as it is now, so that two windows lose none of each other's."""
        with self._database.transaction() as db:
            group = unlocked(organised(db, token))
            _correct(db, token, group, edit(group.plan))

    def put_item(
        self, token: str, number: int | None, edit: Callable[[Item], Item], photo: Photo | None
    ) -> int:
        """Change an item, or with no `number` add one. The answer is its number."""
        with self._database.transaction() as db:
            group = unlocked(organised(db, token))
            item = edit(Item("") if number is None else group.plan.items[number])
            if photo:
                item = replace(item, photo=_add_photo(db, group.id, photo))
            number = len(group.plan.items) if number is None else number
            _correct(db, token, group, group.plan.with_item(number, item))
        return number

    def photo(self, group: Group, number: int, *, large: bool) -> bytes:
        with self._database.transaction(writing=False) as db:
            found = db.execute(
                f"SELECT {'large' if large else 'small'} FROM photos WHERE id = ? AND division = ?",
                (group.plan.items[number].photo, group.id),
            ).fetchone()
        if found is None:
            raise no_such_link()
        return bytes(found[0])


def write_plan(db: Connection, token: str, division: int, plan: Plan) -> None:
    items = [
        {name: value for name, value in vars(item).items() if value != _BARE_ITEM[name]}
        for item in plan.items
    ]
    columns = {name: getattr(plan, name) for name in TERMS}
    columns |= {"items": as_json(items), "kind": plan.kind.name}
    db.execute(
        f"UPDATE divisions SET {', '.join(f'{name} = ?' for name in columns)} WHERE id = ?",
        (*columns.values(), division),
    )
    for position, heir in enumerate(plan.heirs):
        row = (*heir[:-1], as_json(heir.former), division, position)
        if not db.execute(
            "UPDATE people SET name = ?, claim = ?, advance = ?, at_most = ?, former = ? "
            "WHERE division = ? AND position = ?",
            row,
        ).rowcount:
            db.execute(
                "INSERT INTO people (name, claim, advance, at_most, former, division, position) "
                "VALUES (?, ?, ?, ?, ?, ?, ?)",
                row,
            )
            add_link(db, token, division, position, 0)


def _correct(db: Connection, token: str, group: Group, plan: Plan) -> None:
    plan.check()
    if len(plan.heirs) < len(group.members):
        if group.stage != "draft":
            raise InputError("Nobody can be taken off the list once the links have been made.")
        db.execute("DELETE FROM people WHERE division = ?", (group.id,))
    if group.stage != "draft":
        plan = with_former_names(group.plan, plan)
    if group.stage != "draft" and (changes := changes_between(group.plan, plan)):
        if group.revision >= limits.MOST_CORRECTIONS:
            raise Refusal(HTTPStatus.CONFLICT, "This division has been corrected too many times.")
        announce(db, group, changes)
    write_plan(db, token, group.id, plan)
    unused = {item.photo for item in group.plan.items} - {item.photo for item in plan.items}
    db.executemany("DELETE FROM photos WHERE id = ?", [(photo,) for photo in unused])


def _add_photo(db: Connection, division: int, photo: Photo) -> int | None:
    (held,) = db.execute("SELECT total(length(small) + length(large)) FROM photos").fetchone()
    if held + len(photo.small) + len(photo.large) > limits.PHOTO_BYTES_ON_A_SERVER:
        raise Refusal(HTTPStatus.INSUFFICIENT_STORAGE, "This server has no room for more photos.")
    return db.execute(
        "INSERT INTO photos (division, small, large) VALUES (?, ?, ?)", (division, *photo)
    ).lastrowid
