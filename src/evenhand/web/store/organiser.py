"""What the organiser does with a division as a whole: its links, its deadline and its end."""

import secrets
from http import HTTPStatus

from evenhand.errors import InputError
from evenhand.web import keys, limits
from evenhand.web.plan import Plan
from evenhand.web.records import Group
from evenhand.web.refusal import Refusal
from evenhand.web.store.deadlines import earliest_deadline, give_time, now
from evenhand.web.store.plans import write_plan
from evenhand.web.store.rows import Part, add_link, group_of, organised, person_id, unlocked


class Organiser(Part):
    def create(self, plan: Plan, *, invite: bool) -> str:
        plan.check()
        if invite and plan.obstacle:
            raise InputError(plan.obstacle)
        token = keys.new_token()
        with self._database.transaction() as db:
            if db.execute("SELECT count(*) FROM divisions").fetchone()[0] >= limits.MOST_DIVISIONS:
                raise Refusal(HTTPStatus.SERVICE_UNAVAILABLE, "This server is full.")
            division = db.execute(
                "INSERT INTO divisions (link_hash, title, items, seed, created_at, invited_at) "
                "VALUES (?, '', '[]', ?, ?, ?)",
                (keys.hashed(token), secrets.randbits(48), now(), now() if invite else None),
            ).lastrowid
            assert division is not None
            write_plan(db, token, division, plan)
        return token

    def group(self, token: str) -> Group:
        with self._database.transaction(writing=False) as db:
            return organised(db, token)

    def invite(self, token: str) -> None:
        """From now on the links are shown, and every correction is announced."""
        with self._database.transaction() as db:
            group = organised(db, token)
            if group.stage != "draft":
                return
            if group.plan.obstacle:
                raise InputError(group.plan.obstacle)
            db.execute("UPDATE divisions SET invited_at = ? WHERE id = ?", (now(), group.id))
            give_time(db, group.id)

    def set_deadline(self, token: str, deadline: int | None) -> bool:
        """One that leaves too little time is put back. The answer is whether it was."""
        with self._database.transaction() as db:
            group = unlocked(organised(db, token))
            if deadline == group.deadline:
                return False
            if deadline is not None and deadline <= now():
                raise InputError("That time has passed. Everyone must be able to see it coming.")
            allowed = deadline and max(deadline, earliest_deadline(group.latest_deadline))
            db.execute(
                "UPDATE divisions SET deadline = ?, deadline_set_at = ? WHERE id = ?",
                (allowed, now(), group.id),
            )
            give_time(db, group.id)
        return allowed != deadline

    def close(self, token: str, absent: list[int]) -> None:
        """Lock without those who have not finished, if they are the `absent` that were shown."""
        with self._database.transaction() as db:
            group = organised(db, token)
            if group.locked_at is not None:
                return
            if obstacle := why_not_close(group):
                raise Refusal(HTTPStatus.CONFLICT, obstacle)
            if absent != [i for i, member in enumerate(group.members) if not member.finished]:
                raise Refusal(
                    HTTPStatus.CONFLICT,
                    "Somebody has finished or gone back since you opened that page. Please look "
                    "again at who would be left out.",
                )
            db.execute("UPDATE divisions SET locked_at = ? WHERE id = ?", (now(), group.id))

    def reissue(self, token: str, position: int, reissues: int) -> None:
        """Start the person afresh. `reissues` so far makes a repeated request do nothing.

        If the old link was in use, its owner has time to find that out before anything locks.
        """
        with self._database.transaction() as db:
            group = unlocked(organised(db, token))
            if reissues != len(group.members[position].reissued_at):
                return
            if reissues >= limits.MOST_REISSUES:
                raise Refusal(HTTPStatus.CONFLICT, "This link has been replaced too many times.")
            person, member = person_id(db, group.id, position), group.members[position]
            if member.claimed_at:
                erased = (member.erased or "begun") if member.confirmed_in is None else "finished"
                db.execute("UPDATE people SET erased = ? WHERE id = ?", (erased, person))
                hold = "UPDATE divisions SET held_until = ? WHERE id = ?"
                db.execute(hold, (earliest_deadline(), group.id))
            give_time(db, group.id)
            db.execute(
                "UPDATE people SET password_hash = NULL, recovery_hash = NULL, claimed_at = NULL, "
                "finished = 0, points = NULL, bids = NULL, can_pay = 0, before_rescale = NULL, "
                "confirmed = NULL, confirmed_kind = NULL, confirmed_can_pay = 0, saved_by = '', "
                "save_count = 0 WHERE id = ?",
                (person,),
            )
            db.execute("DELETE FROM devices WHERE person = ?", (person,))
            db.execute(
                "UPDATE links SET replaced_at = ? WHERE person = ? AND replaced_at IS NULL",
                (now(), person),
            )
            add_link(db, token, group.id, position, reissues + 1)

    def delete(self, token: str) -> None:
        """People's links say so if there was a result, or it could be tried for again unseen."""
        with self._database.transaction() as db:
            group = organised(db, token)
            long_ago = now() - 86_400 * limits.DAYS_DELETED
            db.execute("DELETE FROM deleted_links WHERE deleted_at < ?", (long_ago,))
            if group.locked_at is not None:
                db.execute(
                    "INSERT INTO deleted_links SELECT hash, ? FROM links "
                    "JOIN people ON people.id = person WHERE division = ?",
                    (now(), group.id),
                )
            db.execute("DELETE FROM divisions WHERE id = ?", (group.id,))
        self._database.compact()

    # Whoever runs the server.

    def groups(self) -> list[Group]:
        with self._database.transaction(writing=False) as db:
            divisions = db.execute("SELECT id FROM divisions ORDER BY id").fetchall()
            return [group_of(db, division) for (division,) in divisions]

    def relink(self, division: int) -> str:
        """A new organiser's token, which ends the old one.

        It derives other links for the people. Those are added, so that the ones sent still work.
        """
        token = keys.new_token()
        with self._database.transaction() as db:
            db.execute(
                "UPDATE divisions SET link_hash = ? WHERE id = ?", (keys.hashed(token), division)
            )
            for position, member in enumerate(group_of(db, division).members):
                add_link(db, token, division, position, len(member.reissued_at))
        return token


def why_not_close(group: Group) -> str:
    if group.deadline is None or now() < group.deadline:
        return "You can close without someone only after a deadline has passed."
    if group.held_until:
        return "A link was replaced, and its owner must have time to answer before you can close."
    if not group.finished:
        return "At least one person must finish before you can close."
    return group.plan.obstacle
