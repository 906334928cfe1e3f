"""What is slow to fetch or to make, kept under a hash of all that it depends on."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path

from evenhand.formats import write_atomically


def default_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "evenhand"


class Cache:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.folder.mkdir(parents=True, exist_ok=True)

    def made(self, name: str, make: Callable[[], bytes], *inputs: bytes | str) -> bytes:
        key = hashlib.sha256(repr([_digest(each) for each in inputs]).encode()).hexdigest()
        path = self.folder / f"{key[:32]}-{name}"
        if not path.exists():
            write_atomically(path, make())
        return path.read_bytes()


def _digest(data: bytes | str) -> str:
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()
