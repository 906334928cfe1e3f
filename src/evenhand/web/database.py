"""The SQLite file: its version, its transactions, and what it forgets."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.resources import files
from pathlib import Path

from evenhand.errors import InputError
from evenhand.formats.files import shown

SCHEMA_VERSION = 1

_APPLICATION_ID = int.from_bytes(b"EvHd")
_SETTINGS = (
    "foreign_keys = ON",
    # A commit is on the disk before it is acknowledged.
    "synchronous = EXTRA",
    # With the default rollback journal, these leave no old values in any file.
    "secure_delete = ON",
    "temp_store = MEMORY",
)


class Database:
    def __init__(self, path: Path) -> None:
        self._lock = threading.Lock()
        try:
            with ExitStack() as on_failure:
                _create_or_check(path)
                self._connection = sqlite3.connect(
                    path.resolve(), isolation_level=None, check_same_thread=False
                )
                on_failure.callback(self.close)
                self._prepare()
                on_failure.pop_all()
        except (OSError, sqlite3.Error, InputError) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"cannot use {shown(path)}: {reason}") from None

    @contextmanager
    def transaction(self, *, writing: bool = True) -> Iterator[sqlite3.Connection]:
        with self._lock, self._connection as connection:
            connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield connection

    def compact(self) -> None:
        """Rewrite the file, for rows that once moved between pages can leave copies behind."""
        with self._lock:
            self._connection.execute("VACUUM")

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _prepare(self) -> None:
        self._connection.row_factory = sqlite3.Row
        execute = self._connection.execute
        for setting in _SETTINGS:
            execute(f"PRAGMA {setting}")
        if execute("SELECT 1 FROM sqlite_master").fetchone():
            header = "SELECT * FROM pragma_application_id, pragma_user_version"
            _check(*execute(header).fetchone())
            return
        schema = files("evenhand.web").joinpath("schema.sql").read_text("utf-8")
        self._connection.executescript(
            f"BEGIN IMMEDIATE; {schema} PRAGMA application_id = {_APPLICATION_ID}; "
            f"PRAGMA user_version = {SCHEMA_VERSION}; COMMIT;"
        )


def _create_or_check(path: Path) -> None:
    """Read the header ourselves, since SQLite may repair a file just by opening it."""
    with suppress(FileExistsError):
        os.close(os.open(path, os.O_CREAT | os.O_EXCL, 0o600))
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
