"""All that the worker needs, as one gzipped stream; and the licences of what is in it."""

import gzip
import io
import json
import re
import sysconfig
import tarfile
import zipfile
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path

from evenhand.page.building.downloads import CYTHON, LIBRARIES, MOZILLA_LICENCE, PYODIDE, Download

Files = dict[str, bytes]

_PACKAGE = Path(__file__).parents[2]
_RUNTIME = (
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"),
    *("pyodide-lock.json", "python_stdlib.zip"),
)
_UNUSED = re.compile(
    r"\.dist-info/|\.(pyi|pxd|h|a|c|pc|ini)$|linux-gnu\.so$|/tests/"
    r"|^numpy/(f2py|testing|distutils|random|fft|polynomial|_pyinstaller|_core/(include|lib))/"
    r"|^numpy/.*_tests\."
)
# What an interpreted kernel needs of Cython.
_SHADOW = ("cython.py", "Cython/__init__.py", "Cython/Shadow.py")
_OWN_ENDINGS = (".py", ".html", ".css", ".js", ".svg", ".toml")
_NOT_IN_A_BROWSER = re.compile(
    r"evenhand/(cli|batch|page/building|web/(routes|store|templates/(person|organiser)))/"
)
_LICENCE = re.compile(r"\.dist-info/(.*(LICEN[CS]E|COPYING)[^/]*)$")
_ABOUT_PYODIDE = """\
This page holds {name} unchanged, apart from being packed anew. Its source is at
https://github.com/pyodide/pyodide, under the licence below. It is built with Emscripten and musl
(MIT), and holds CPython with the libraries that CPython's documentation lists under "History and
License".

"""


def engine_files(downloads: Mapping[Download, bytes], kernels: Files) -> Files:
    with tarfile.open(fileobj=io.BytesIO(downloads[PYODIDE])) as package:
        runtime = {name: _member(package, f"package/{name}") for name in _RUNTIME}
    runtime["python_stdlib.zip"] = _stored(_unzipped(runtime["python_stdlib.zip"]))
    library = {
        name: data
        for wheel in LIBRARIES
        for name, data in _unzipped(downloads[wheel]).items()
        if not _UNUSED.search(name)
    }
    with zipfile.ZipFile(io.BytesIO(downloads[CYTHON])) as cython:
        library |= {name: cython.read(name) for name in _SHADOW}
    library |= _own_files() | kernels
    return runtime | {f"library/{name}": library[name] for name in sorted(library)}


def packed(files: Files) -> bytes:
    """As `static/worker.js` unpacks them."""
    sizes = json.dumps([[name, len(data)] for name, data in files.items()])
    return gzip.compress(b"".join([f"{sizes}\n".encode(), *files.values()]), 7, mtime=0)


def licences(downloads: Mapping[Download, bytes]) -> list[tuple[str, str]]:
    """Each text, under the name of what it covers."""
    ((_, mozilla),) = _licences_in(downloads[MOZILLA_LICENCE])
    pyodide = PYODIDE.name.removesuffix(".tgz")
    found = [("Evenhand", _own_licence()), (pyodide, _ABOUT_PYODIDE.format(name=pyodide) + mozilla)]
    found.append(("CPython", _python_licence()))
    for wheel in (*LIBRARIES, CYTHON):
        texts = (f"{name}\n\n{text}" for name, text in _licences_in(downloads[wheel]))
        found.append(("-".join(wheel.name.split("-")[:2]), "\n\n".join(texts)))
    return found


def _own_files() -> Files:
    paths = (path for path in _PACKAGE.rglob("*") if path.suffix in _OWN_ENDINGS)
    named = {path.relative_to(_PACKAGE.parent).as_posix(): path for path in paths}
    return {
        name: path.read_bytes() for name, path in named.items() if not _NOT_IN_A_BROWSER.match(name)
    }


def _own_licence() -> str:
    """From the installed distribution, or else from the checkout."""
    texts = (each.read_text("licenses/LICENSE") for each in metadata.distributions(name="evenhand"))
    in_checkout = _PACKAGE.parents[1] / "LICENSE"
    return next(filter(None, texts), None) or in_checkout.read_text(encoding="utf-8")


def _python_licence() -> str:
    """This interpreter's copy, which Windows keeps one folder up."""
    library = Path(sysconfig.get_path("stdlib"))
    for path in (library / "LICENSE.txt", library.parent / "LICENSE.txt"):
        if path.exists():
            return path.read_text(encoding="utf-8")
    return (
        "The Python Software Foundation License, version 2: https://docs.python.org/3/license.html"
    )


def _licences_in(wheel: bytes) -> Iterable[tuple[str, str]]:
    with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
        found = filter(None, map(_LICENCE.search, archive.namelist()))
        return [(match[1], archive.read(match.string).decode(errors="replace")) for match in found]


def _member(package: tarfile.TarFile, name: str) -> bytes:
    content = package.extractfile(name)
    assert content
    return content.read()


def _unzipped(data: bytes) -> Files:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name[-1] != "/"}


def _stored(files: Files) -> bytes:
    """A zip without compression, which shrinks more as a whole and is quicker to import from."""
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()
