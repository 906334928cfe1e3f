"""Time to answer. No step of the organiser's counts against someone who has not had it."""

import time
from sqlite3 import Connection

from evenhand.web import limits

_DAY = 86_400


def now() -> int:
    return int(time.time())


def earliest_deadline(latest_shown: int | None = None) -> int:
    """Someone who was shown a later one may well not look again until then."""
    brought_forward = min(latest_shown or 0, now() + _DAY * limits.DAYS_TO_BRING_FORWARD)
    return max(now() + _DAY * limits.DAYS_TO_ANSWER, brought_forward)


def give_time(db: Connection, division: int) -> None:
    """Put back a deadline that is too near. One that is set later is checked then."""
    db.execute(
        "UPDATE divisions SET deadline = ?1, deadline_set_at = ?2 WHERE id = ?3 AND deadline < ?1",
        (earliest_deadline(), now(), division),
    )
    db.execute(
        "UPDATE divisions SET latest_deadline = max(deadline, coalesce(latest_deadline, 0)) "
        "WHERE id = ? AND deadline IS NOT NULL AND invited_at IS NOT NULL",
        (division,),
    )


def lock_the_finished(db: Connection) -> None:
    """Lock each division that everyone has finished, unless it is held for a replaced link."""
    db.execute(
        "UPDATE divisions SET locked_at = ?1 WHERE locked_at IS NULL AND invited_at IS NOT NULL "
        "AND coalesce(held_until, 0) <= ?1 "
        "AND NOT EXISTS (SELECT 1 FROM people WHERE division = divisions.id AND NOT finished)",
        (now(),),
    )
