"""The kernels as WebAssembly, by Cython and clang.

They keep to Python's stable ABI, so this interpreter's headers serve for Pyodide's.
"""

import io
import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from evenhand import kernels
from evenhand.errors import InputError
from evenhand.page.building.cache import Cache

# As in `setup.py`.
DIRECTIVES = "boundscheck=False,wraparound=False,initializedcheck=False,cdivision=True"
_SHARED = "_cython"

_COMPILE = (
    *("--target=wasm32-unknown-emscripten", "-DPy_LIMITED_API=0x030B0000", "-DNDEBUG", "-fPIC"),
    *("-fvisibility=default", "-O2", "-fwrapv", "-ffp-contract=off", "-mbulk-memory"),
    "-mnontrapping-fptoint",
)
_LINK = (
    *("-shared", "--experimental-pic", "--import-memory", "--strip-all", "-Bsymbolic"),
    *("--unresolved-symbols=import-dynamic", "--no-export-dynamic"),
    *("--export-if-defined=__wasm_call_ctors", "--export-if-defined=__wasm_apply_data_relocs"),
)
_SIZES = {"INT": 4, "LONG": 4, "SIZE_T": 4, "VOID_P": 4, "WCHAR_T": 4, "LONG_LONG": 8, "OFF_T": 8}
_FEATURES = ("ERRNO_H", "STDDEF_H", "SYS_TYPES_H", "UNISTD_H", "SSIZE_T", "PTHREAD_H", "WCHAR_H")
_PYCONFIG = "".join(
    [f"#define SIZEOF_{name} {size}\n" for name, size in _SIZES.items()]
    + [f"#define HAVE_{name} 1\n" for name in _FEATURES]
)
_HEADERS_IN_PACKAGE = "./usr/share/emscripten/cache/sysroot/include/"
_PYTHON_HEADERS = Path(sysconfig.get_path("include"))
_KERNELS = Path(kernels.__file__).parent


class Tools(NamedTuple):
    clang: str
    linker: str


def find_tools() -> Tools | None:
    for ending in ("-19", "-20", "-21", ""):
        clang, linker = shutil.which(f"clang{ending}"), shutil.which(f"wasm-ld{ending}")
        if clang and linker and (_PYTHON_HEADERS / "Python.h").exists():
            return Tools(clang, linker)
    return None


def compiled_kernels(
    tools: Tools, emscripten: bytes, cache: Cache, say: Callable[[str], None]
) -> dict[str, bytes]:
    """Each extension module, by its path in the package."""
    versions = [_run(tools.clang, "--version"), version("cython"), sys.version]
    recipe = repr([versions, DIRECTIVES, _COMPILE, _LINK, _PYCONFIG])
    sources = {_SHARED: b""} | {p.stem: p.read_bytes() for p in sorted(_KERNELS.glob("[!_]*.py"))}
    one_at_a_time = threading.Lock()

    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        root = Path(scratch)

        def compile_(name: str) -> bytes:
            with one_at_a_time:
                say(f"Compiling {name}")
                if not (root / "python").exists():
                    _lay_headers(root, emscripten)
            return _compile(tools, root, name, sources[name])

        def module(name: str) -> bytes:
            return cache.made(f"{name}.so", lambda: compile_(name), sources[name], recipe)

        paths = (f"evenhand/kernels/{name}.abi3.so" for name in sources)
        return dict(zip(paths, pool.map(module, sources), strict=True))


def _compile(tools: Tools, root: Path, name: str, source: bytes) -> bytes:
    """All paths are relative, so that the bytes do not depend on the folder."""
    cython = (sys.executable, "-m", "cython", "-3", "-X", DIRECTIVES)
    (root / "kernels").mkdir(exist_ok=True)
    stem = f"kernels/{name}"
    if name == _SHARED:
        _run(*cython, f"--generate-shared={stem}.c", cwd=root)
    else:
        (root / f"{stem}.py").write_bytes(source)
        names = (f"--module-name=evenhand.kernels.{name}", f"--shared=evenhand.kernels.{_SHARED}")
        _run(*cython, *names, f"{stem}.py", cwd=root)
    headers = ("--sysroot=.", "-isystem", "include/compat", "-isystem", "include", "-Ipython")
    _run(tools.clang, *_COMPILE, *headers, "-c", f"{stem}.c", "-o", f"{stem}.o", cwd=root)
    _run(tools.linker, *_LINK, f"--export=PyInit_{name}", f"{stem}.o", "-o", f"{stem}.so", cwd=root)
    return (root / f"{stem}.so").read_bytes()


def _lay_headers(root: Path, emscripten: bytes) -> None:
    # A Debian package ends with its files, after a header of 60 bytes that names them.
    start = emscripten.index(b"data.tar.xz") + 60
    with tarfile.open(fileobj=io.BytesIO(emscripten[start:]), mode="r|xz") as package:
        for member in package:
            if member.name.startswith(_HEADERS_IN_PACKAGE) and member.isfile():
                path = root / "include" / member.name.removeprefix(_HEADERS_IN_PACKAGE)
                path.parent.mkdir(parents=True, exist_ok=True)
                content = package.extractfile(member)
                assert content
                path.write_bytes(content.read())
            elif (root / "include").exists() and _HEADERS_IN_PACKAGE not in f"{member.name}/":
                break
    shutil.copytree(_PYTHON_HEADERS, root / "python")
    (root / "python" / "pyconfig.h").write_text(_PYCONFIG, encoding="ascii")


def _run(*command: str, cwd: Path | None = None) -> str:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise InputError(
            f"{' '.join(command)} failed. With --interpreted nothing is compiled.\n"
            + done.stderr[-2000:]
        )
    return done.stdout
