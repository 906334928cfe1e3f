"""The divisions that are locked and wait for their result."""

from evenhand.web.corrections import Change
from evenhand.web.records import Group, Result, Values
from evenhand.web.store.deadlines import lock_the_finished
from evenhand.web.store.rows import Part, announce, as_json, confirmed_by, group_of


class Queue(Part):
    def to_divide(self) -> list[int]:
        with self._database.transaction() as db:
            lock_the_finished(db)  # A hold may have run out.
            rows = db.execute(
                "SELECT id FROM divisions WHERE locked_at IS NOT NULL AND holders IS NULL "
                "ORDER BY locked_at"
            )
            return [division for (division,) in rows]

    def problem(self, division: int) -> tuple[Group, list[Values]] | None:
        """What each person last finished with, if anything. None if the division was deleted."""
        with self._database.transaction(writing=False) as db:
            rows = db.execute(
                "SELECT * FROM people WHERE division = ? ORDER BY position", (division,)
            ).fetchall()
            if not rows:
                return None
            group = group_of(db, division)
        return group, [confirmed_by(person, group) for person in rows]

    def record(self, division: int, result: Result) -> None:
        """The first result stands."""
        outcome = result.outcome
        rest = {
            "promised": outcome.promised,
            "share_ratio": outcome.share_ratio and str(outcome.share_ratio),
            "sold": outcome.sold,
            "money": list(map(str, outcome.money)),
            "cents": outcome.cents,
        }
        with self._database.transaction() as db:
            if db.execute(
                "UPDATE divisions SET holders = ?, outcome = ? WHERE id = ? AND holders IS NULL",
                (as_json(outcome.holders), as_json(rest), division),
            ).rowcount:
                db.executemany(
                    "UPDATE people SET share_lower = ?, share_upper = ? "
                    "WHERE division = ? AND position = ?",
                    [(*share, division, i) for i, share in enumerate(result.shares)],
                )

    def hand_back(self, division: int, reason: str) -> None:
        """Unlock a division that has no result, and tell everyone why."""
        with self._database.transaction() as db:
            if db.execute(
                "UPDATE divisions SET locked_at = NULL, handed_back_in = revision + 1 "
                "WHERE id = ? AND holders IS NULL",
                (division,),
            ).rowcount:
                announce(db, group_of(db, division), [Change(None, reason)])
