"""Who is let in at a person's link: passwords, recovery codes and devices."""

import hmac
from sqlite3 import Connection, Row

from evenhand.web import keys, limits, passwords
from evenhand.web.store.deadlines import now
from evenhand.web.store.rows import Part, device_of, linked

_SECONDS_BETWEEN_NOTES = 30


class Access(Part):
    """Each way in answers with the secret for this device, or None if it is refused.

    A device that is `shared` is signed out when it has been idle.
    """

    def claim(self, token: str, password: str, *, shared: bool) -> str | None:
        password_hash = passwords.hashed(password)
        with self._database.transaction() as db:
            person = linked(db, token)
            if person["replaced_at"] or person["claimed_at"]:
                return None
            db.execute(
                "UPDATE people SET password_hash = ?, claimed_at = ?, seen_revision = "
                "(SELECT revision FROM divisions WHERE id = division) WHERE id = ?",
                (password_hash, now(), person["id"]),
            )
            return _add_device(db, person, shared, new_code=True)

    def sign_in(self, token: str, password: str, *, shared: bool, new_code: bool) -> str | None:
        with self._database.transaction(writing=False) as db:
            stored = linked(db, token)["password_hash"]
        if stored is None or not passwords.matches(password, stored):
            return None
        renewed = passwords.hashed(password) if passwords.is_outdated(stored) else stored
        with self._database.transaction() as db:
            person = linked(db, token)
            if person["replaced_at"]:
                return None
            if person["password_hash"] == stored:
                set_hash = "UPDATE people SET password_hash = ? WHERE id = ?"
                db.execute(set_hash, (renewed, person["id"]))
                return _add_device(db, person, shared, new_code=new_code)
        # The hash changed meanwhile: by a recovery, or by the same sign-in sent twice.
        return self.sign_in(token, password, shared=shared, new_code=new_code)

    def is_code(self, token: str, code: str) -> bool:
        with self._database.transaction(writing=False) as db:
            return _is_code(linked(db, token), code)

    def recover(self, token: str, code: str, password: str, *, shared: bool) -> str | None:
        """Set a new password, and sign out every other device. A code works once."""
        password_hash = passwords.hashed(password)
        with self._database.transaction() as db:
            person = linked(db, token)
            if not _is_code(person, code):
                return None
            db.execute(
                "UPDATE people SET password_hash = ? WHERE id = ?", (password_hash, person["id"])
            )
            db.execute("DELETE FROM devices WHERE person = ?", (person["id"],))
            return _add_device(db, person, shared, new_code=True)

    def note_use(self, token: str, device: str) -> None:
        with self._database.transaction() as db:
            known = device_of(db, linked(db, token), device)
            if known and (known["used_at"] or now()) < now() - _SECONDS_BETWEEN_NOTES:
                db.execute("UPDATE devices SET used_at = ? WHERE id = ?", (now(), known["id"]))

    def sign_out(self, device: str) -> None:
        with self._database.transaction() as db:
            db.execute("DELETE FROM devices WHERE hash = ?", (keys.hashed(device),))


def _is_code(person: Row, code: str) -> bool:
    expected = person["recovery_hash"] or b""
    return not person["replaced_at"] and hmac.compare_digest(keys.hashed_code(code), expected)


def _add_device(db: Connection, person: Row, shared: bool, *, new_code: bool) -> str:
    device = keys.new_token()
    db.execute(
        "INSERT INTO devices (hash, person, used_at) VALUES (?, ?, ?)",
        (keys.hashed(device), person["id"], now() if shared else None),
    )
    db.execute(
        "DELETE FROM devices WHERE id IN "
        "(SELECT id FROM devices WHERE person = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
        (person["id"], limits.MOST_DEVICES),
    )
    if new_code:
        code_hash = keys.hashed_code(keys.recovery_code(device))
        db.execute("UPDATE people SET recovery_hash = ? WHERE id = ?", (code_hash, person["id"]))
    return device
