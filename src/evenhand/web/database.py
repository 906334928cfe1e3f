"""The SQLite file: its version, its transactions, and what it forgets."""

import os
import sqlite3
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from importlib.resources import files
from pathlib import Path

from evenhand.errors import InputError
from evenhand.formats.files import shown

SCHEMA_VERSION = 3

_APPLICATION_ID = int.from_bytes(b"EvHd")
# A backup holds up writes for as long as it copies.
_SECONDS_TO_WAIT = 120
_SETTINGS = (
    "foreign_keys = ON",
    # A commit is on the disk before it is acknowledged. On macOS that takes both.
    "synchronous = EXTRA",
    "fullfsync = ON",
    # With the default rollback journal, these leave no old values in any file.
    "secure_delete = ON",
    "temp_store = MEMORY",
)


class Database:
    def __init__(self, path: Path, *, upgrade: bool = True) -> None:
        """Without `upgrade` the file must exist, and keeps its schema: a server may be on it."""
        self._lock = threading.Lock()
        with _using(path), ExitStack() as on_failure:
            if upgrade:
                with suppress(FileExistsError):
                    os.close(os.open(path, os.O_CREAT | os.O_EXCL, 0o600))
            _check_header(path)
            self._connection = sqlite3.connect(
                path.resolve(), _SECONDS_TO_WAIT, isolation_level=None, check_same_thread=False
            )
            on_failure.callback(self.close)
            self._connection.row_factory = sqlite3.Row
            for setting in _SETTINGS:
                self._connection.execute(f"PRAGMA {setting}")
            self.version = self._stored_version()
            if upgrade and self.version < SCHEMA_VERSION:
                self._upgrade()
            on_failure.pop_all()

    @contextmanager
    def transaction(self, *, writing: bool = True) -> Iterator[sqlite3.Connection]:
        with self._lock, self._connection as connection:
            connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield connection

    def compact(self) -> None:
        """Rewrite the file, for rows that once moved between pages can leave copies behind."""
        with self._lock:
            self._connection.execute("VACUUM")

    def copy_to(self, target: Path) -> None:
        """The database as it was at one moment. The copy is whole or not there, and private."""
        with _using(target), self._lock:
            if target.exists() and not target.is_file():
                raise InputError("it is not an ordinary file")
            target = target.resolve()
            handle, name = tempfile.mkstemp(".tmp", ".evenhand-", target.parent)
            os.close(handle)
            try:
                with closing(sqlite3.connect(name)) as copy:
                    copy.execute("PRAGMA fullfsync = ON")
                    self._connection.backup(copy)
                Path(name).replace(target)
            finally:
                Path(name).unlink(missing_ok=True)

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _stored_version(self) -> int:
        execute = self._connection.execute
        if not execute("SELECT 1 FROM sqlite_master").fetchone():
            return 0
        header = execute("SELECT * FROM pragma_application_id, pragma_user_version").fetchone()
        _check(*header)
        return int(header[1])

    def _upgrade(self) -> None:
        """One transaction, so that a crash leaves the old schema or the new, whole."""
        steps = "".join(
            files("evenhand.web").joinpath(f"schema_{version}.sql").read_text("utf-8")
            for version in range(self.version + 1, SCHEMA_VERSION + 1)
        )
        self._connection.executescript(
            f"BEGIN IMMEDIATE; {steps} PRAGMA application_id = {_APPLICATION_ID}; "
            f"PRAGMA user_version = {SCHEMA_VERSION}; COMMIT;"
        )
        self.version = SCHEMA_VERSION


@contextmanager
def _using(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error, InputError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot use {shown(path)}: {reason}") from None


def _check_header(path: Path) -> None:
    """Read it ourselves, since SQLite may repair a file just by opening it."""
    with path.open("r+b") as file:
        header = file.read(100)
    if header:
        _check(int.from_bytes(header[68:72]), int.from_bytes(header[60:64]))


def _check(application: int, version: int) -> None:
    if application != _APPLICATION_ID:
        raise InputError("it is not an Evenhand database; name another file with --data")
    if version > SCHEMA_VERSION:
        raise InputError(
            f"a newer Evenhand wrote it (schema {version}; this one knows {SCHEMA_VERSION}). "
            "Upgrade Evenhand, or name another file with --data"
        )
