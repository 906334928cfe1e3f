"""The folder for a static host, with the single file in it."""

from collections.abc import Callable
from pathlib import Path

from evenhand.formats import write_atomically
from evenhand.page import site
from evenhand.page.building import downloads, engine
from evenhand.page.building.cache import Cache
from evenhand.page.building.compiler import Tools, compiled_kernels
from evenhand.page.documents import entry_page, whole_page

SINGLE_FILE, ENTRY_FILE = "evenhand.html", "entry.html"


def needed(tools: Tools | None) -> list[downloads.Download]:
    always = [downloads.PYODIDE, *downloads.LIBRARIES, downloads.CYTHON, downloads.MOZILLA_LICENCE]
    return [*always, downloads.EMSCRIPTEN] if tools else always


def build(
    target: Path,
    cache: Cache,
    tools: Tools | None,
    *,
    source: Path | None = None,
    address: str = "",
    say: Callable[[str], None] = print,
) -> None:
    """Without `tools` the kernels are interpreted. With a `source` folder nothing is fetched.

    `address` is where the folder will be published, for the single file's invitations.
    """
    found = downloads.gathered(needed(tools), source or cache.folder, fetch=source is None, say=say)
    kernels = compiled_kernels(tools, found[downloads.EMSCRIPTEN], cache, say) if tools else {}
    screens = {path: site.html(path) for path in site.FIRST_PATHS}
    parts = screens, engine.packed(engine.engine_files(found, kernels)), engine.licences(found)
    pages = {
        "index.html": whole_page(*parts, ENTRY_FILE),
        ENTRY_FILE: entry_page(),
        SINGLE_FILE: whole_page(*parts, address and f"{address.rstrip('/')}/{ENTRY_FILE}"),
    }
    target.mkdir(parents=True, exist_ok=True)
    for name, page in pages.items():
        write_atomically(target / name, page.encode())
