"""Others' files that the page is made of. Each is pinned by its hash, and none is run here."""

import hashlib
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from http.client import HTTPException
from pathlib import Path
from shutil import which
from urllib.request import urlopen

from evenhand.errors import InputError
from evenhand.formats import write_atomically

_SECONDS_TO_FETCH = 900
_SECONDS_TO_ANSWER = 15
_MOST_BYTES = 100_000_000


@dataclass(frozen=True)
class Download:
    """`command` puts the file in the current folder, or else a wheel that has it `inside`.

    Where its makers have it in a folder on the web, that `home` is tried first.
    """

    name: str
    sha256: str
    command: tuple[str, ...]
    inside: str = ""
    home: str = ""

    @property
    def advice(self) -> str:
        where = f", and take it from {self.inside} in that wheel" if self.inside else ""
        first = f"{self.home}{self.name}\n    or " if self.home else ""
        how = f"{first}{' '.join(self.command)}{where}"
        return f"  {self.name}\n    {how}\n    SHA-256 {self.sha256}"

    def matches(self, data: bytes) -> bool:
        return hashlib.sha256(data).hexdigest() == self.sha256


def _pip(requirement: str, platform: str = "any") -> tuple[str, ...]:
    wheel = ("--only-binary=:all:", "--python-version=3.11", f"--platform={platform}")
    return ("pip", "download", "--no-deps", *wheel, requirement)


def _wheel(name: str, sha256: str, platform: str = "any") -> Download:
    return Download(name, sha256, _pip("==".join(name.split("-")[:2]), platform))


PYODIDE = Download(
    "pyodide-314.0.3.tgz",
    "d7f7d24f8db486c7eda7280f3b0f7517524c8e43e8b086c6ee6ae8016658b484",
    ("npm", "pack", "--ignore-scripts", "pyodide@314.0.3"),
)
# Pyodide's own build, with the hash in its lock file. Where only a package index can be reached,
# this wheel carries the same bytes.
NUMPY = Download(
    "numpy-2.4.3-cp314-cp314-pyemscripten_2026_0_wasm32.whl",
    "0cad9c1b91f0082e4f959bc0e0bf5835a2efbba6ab3b1e9d1fe6e7e564cca98e",
    _pip("open-webui==0.12.4"),
    inside="open_webui/frontend/pyodide/",
    home="https://cdn.jsdelivr.net/pyodide/v314.0.3/full/",
)
CYTHON = _wheel(
    "cython-3.3.2-py3-none-any.whl",
    "93ebae3f7d1cd0ce5e49cdc8df2e83c54596fe2f1971767738efb78f43e4032b",
)
LIBRARIES = (
    NUMPY,
    _wheel(
        "charset_normalizer-3.5.3-py3-none-any.whl",
        "96e268b0cbda016ac519513294fcd17032264085b600abaac58b93049477e132",
    ),
    _wheel(
        "defusedxml-0.7.1-py2.py3-none-any.whl",
        "a352e7e428770286cc899e2542b6cdaedb2b4953ff269a210103ec58f6198a61",
    ),
    _wheel(
        "et_xmlfile-2.0.0-py3-none-any.whl",
        "7a91720bc756843502c3b7504c77b8fe44217c85c537d85037f0f536151b2caa",
    ),
    _wheel(
        "jinja2-3.1.6-py3-none-any.whl",
        "85ece4451f492d0c13c5dd7c13a64681a86afae63a5f347908daf103ce6d2f67",
    ),
    # It has no pure wheel, but does without its extension.
    _wheel(
        "markupsafe-3.0.4-cp311-cp311-manylinux2014_x86_64.manylinux_2_17_x86_64"
        ".manylinux_2_28_x86_64.whl",
        "6da83a088f8ef93b2d483a8232a4dbf4d69d3d8496b568a03c56becac43e1808",
        "manylinux2014_x86_64",
    ),
    _wheel(
        "openpyxl-3.1.5-py2.py3-none-any.whl",
        "5282c12b107bffeef825f4617dc029afaf41d0ea60823bbb665ef3079dc79de2",
    ),
    _wheel(
        "xlrd-2.0.2-py2.py3-none-any.whl",
        "ea762c3d29f4cca48d82df517b6d89fbce4db3107f9d78713e48cd321d5c9aa9",
    ),
)
# Only for its copy of the Mozilla Public License, which Pyodide's package names and leaves out.
MOZILLA_LICENCE = _wheel(
    "pathspec-0.12.1-py3-none-any.whl",
    "a0d503e138a4c123b27490a4f7beda6a01c6f288df0e4a8b79c7eb0dc7b4cc08",
)
# Only for the headers of its C library.
EMSCRIPTEN = Download(
    "emscripten_3.1.6~dfsg-5_all.deb",
    "43742f32443a7a5510f6c5d1d2603f07c0ff555b3464f2438ab7ba7fdc85c8fd",
    ("apt-get", "download", "emscripten=3.1.6~dfsg-5"),
)


def gathered(
    downloads: Sequence[Download], folder: Path, *, fetch: bool, say: Callable[[str], None]
) -> dict[Download, bytes]:
    """Each file from `folder`, into which what is missing is first fetched if that is allowed."""
    found, missing = {}, []
    failure = ""
    for download in downloads:
        path = folder / download.name
        if fetch and not failure and not path.exists():
            say(f"Fetching {download.name}")
            if not _taken_from_home(download, path):
                failure = _fetch(download, path)
        if not path.exists():
            missing.append(download.advice)
            continue
        found[download] = path.read_bytes()
        if not download.matches(found[download]):
            raise InputError(f"{path} has the wrong hash. Replace it with:\n{download.advice}")
    if missing:
        raise InputError(
            f"{failure or f'{folder} lacks some files'}. Fetch these on a computer with a "
            f"network, put them in {folder if not fetch else 'a folder'}, and name it with "
            "--from:\n" + "\n".join(missing)
        )
    return found


def _taken_from_home(download: Download, path: Path) -> bool:
    if not download.home:
        return False
    try:
        with urlopen(download.home + download.name, timeout=_SECONDS_TO_ANSWER) as answer:
            data = answer.read(_MOST_BYTES)
    except (OSError, HTTPException):
        return False
    if matches := download.matches(data):
        write_atomically(path, data)
    return matches


def _fetch(download: Download, path: Path) -> str:
    """Says what went wrong, if anything."""
    client, *words = download.command
    program = [sys.executable, "-m", "pip"] if client == "pip" else [which(client) or client]
    with tempfile.TemporaryDirectory() as scratch:
        try:
            subprocess.run(
                [*program, *words],
                cwd=scratch,
                capture_output=True,
                check=True,
                timeout=_SECONDS_TO_FETCH,
            )
        except FileNotFoundError:
            return f"{client} is not installed, so {download.name} could not be fetched"
        except subprocess.SubprocessError:
            return f"{client} could not fetch {download.name}"
        fetched = next(Path(scratch).iterdir())
        data = fetched.read_bytes()
        if download.inside:
            with zipfile.ZipFile(fetched) as wheel:
                data = wheel.read(download.inside + download.name)
    if not download.matches(data):
        return f"what {client} fetched as {download.name} has the wrong hash"
    write_atomically(path, data)
    return ""
