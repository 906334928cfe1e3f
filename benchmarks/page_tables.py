"""The single page in Chromium, beside the same requests run natively."""

import json
import shutil
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from harness import Bench, duration, table

from evenhand import generate
from evenhand.page.building.cache import Cache, default_folder
from evenhand.page.building.compiler import find_tools
from evenhand.page.building.folder import ENTRY_FILE, SINGLE_FILE, build
from evenhand.web.jobs import answer_divide

SEEDS, ROUNDS = 4, 9
TIMED = """async (body) => {
    const started = performance.now();
    const answer = await evenhand.divide(body);
    return [(performance.now() - started) / 1000, answer];
}"""

Rows = list[list[int]]


def _estate(rows: Rows) -> dict[str, Any]:
    prices = {f"g{g}": min(column) for g, column in enumerate(zip(*rows, strict=True))}
    return {"prices": prices, "cash": sum(prices.values()) // 4}


# People, items, and the terms for their values.
KINDS: dict[str, tuple[int, int, Callable[[Rows], dict[str, Any]]]] = {
    "belongings": (4, 30, lambda _: {}),
    "a large household": (6, 60, lambda _: {}),
    "estate, at prices": (4, 16, lambda rows: _estate(rows) | {"count_at": "prices"}),
    "estate, with bids": (4, 16, _estate),
    "rent": (6, 6, lambda rows: {"rent": min(map(sum, rows))}),
    "chores": (4, 16, lambda _: {"chores": True}),
    "counts": (4, 20, lambda _: {"at_most": 4}),
}


def page(bench: Bench) -> str:
    from playwright.sync_api import sync_playwright

    tools, chromium = find_tools(), shutil.which("chromium")
    if tools is None or chromium is None:
        print("Skipped: it needs clang and chromium.")
        return ""
    with TemporaryDirectory() as name, sync_playwright() as playwright:
        build(folder := Path(name), Cache(default_folder()), tools)
        tab = playwright.chromium.launch(executable_path=chromium).new_page(offline=True)
        started = time.perf_counter()
        tab.goto((folder / SINGLE_FILE).as_uri(), wait_until="commit")
        tab.get_by_text("What are you dividing?").wait_for()
        shown = time.perf_counter() - started
        tab.evaluate(TIMED, '{"valuations": [[1]]}')
        ready = time.perf_counter() - started
        rows = (_row(kind, partial(tab.evaluate, TIMED)) for kind in bench.some(list(KINDS)))
        times = table(["kind", "size", "native", "in the page", "ratio", "same results"], rows)
        single, entry = ((folder / file).stat().st_size for file in (SINGLE_FILE, ENTRY_FILE))
    rest = (
        f"The single file is {single / 1e6:.1f} MB, and the entry page {entry / 1e3:.0f} kB. The "
        f"first screen took {duration(shown)}, and the engine was ready after {duration(ready)}."
    )
    print(rest)
    return f"{times}\n\n{rest}"


def _row(kind: str, in_page: Callable[[str], tuple[float, str]]) -> list[str]:
    """The sides take turns, so that a slow spell hits both. Each instance's least time counts."""
    people, items, terms = KINDS[kind]
    seconds, same = [0.0, 0.0], True
    for seed in range(SEEDS):
        rows = generate("appraised", people, items, seed)
        values = {f"p{i}": {f"g{g}": x for g, x in enumerate(row)} for i, row in enumerate(rows)}
        body = json.dumps({"valuations": values, "terms": terms(rows)})
        rounds = [(_natively(body), in_page(body)) for _ in range(ROUNDS)]
        same &= len({answer for runs in rounds for _, answer in runs}) == 1
        for side in (0, 1):
            seconds[side] += min(runs[side][0] for runs in rounds) / SEEDS
    ratio = f"{seconds[1] / seconds[0]:.1f}"
    return [kind, f"{people} × {items}", *map(duration, seconds), ratio, "yes" if same else "no"]


def _natively(body: str) -> tuple[float, str]:
    started = time.perf_counter()
    answer = answer_divide(body.encode())
    return time.perf_counter() - started, answer
