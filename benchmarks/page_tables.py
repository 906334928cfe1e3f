"""The single page in Chromium, beside the same requests run natively."""

import json
import shutil
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from harness import Bench, duration, table

from evenhand import generate
from evenhand.page.building.cache import Cache, default_folder
from evenhand.page.building.compiler import find_tools
from evenhand.page.building.folder import ENTRY_FILE, SINGLE_FILE, build
from evenhand.web.jobs import answer_divide

SEEDS, ROUNDS = 4, 3
DIVIDE_EACH = """async (bodies) => {
    const answers = [];
    for (const body of bodies) answers.push(await evenhand.divide(body));
    return answers;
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
        tab.evaluate(DIVIDE_EACH, ['{"valuations": [[1]]}'])
        ready = time.perf_counter() - started
        rows = (
            _row(kind, lambda bodies: tab.evaluate(DIVIDE_EACH, bodies))
            for kind in bench.some(list(KINDS))
        )
        times = table(["kind", "size", "native", "in the page", "ratio", "same results"], rows)
        single, entry = ((folder / file).stat().st_size for file in (SINGLE_FILE, ENTRY_FILE))
    rest = (
        f"The single file is {single / 1e6:.1f} MB, and the entry page {entry / 1e3:.0f} kB. The "
        f"first screen took {duration(shown)}, and the engine was ready after {duration(ready)}."
    )
    print(rest)
    return f"{times}\n\n{rest}"


def _row(kind: str, in_page: Callable[[list[str]], list[str]]) -> list[str]:
    """Each side's least time for one instance. They take turns, so that a slow spell hits both."""
    people, items, terms = KINDS[kind]
    bodies = []
    for seed in range(SEEDS):
        rows = generate("appraised", people, items, seed)
        values = {f"p{i}": {f"g{g}": x for g, x in enumerate(row)} for i, row in enumerate(rows)}
        bodies.append(json.dumps({"valuations": values, "terms": terms(rows)}))
    sides = (lambda bodies: [answer_divide(body.encode()) for body in bodies], in_page)
    seconds, answers = [float("inf")] * 2, set()
    for _ in range(ROUNDS):
        for k, side in enumerate(sides):
            started = time.perf_counter()
            answers.add(tuple(side(bodies)))
            seconds[k] = min(seconds[k], (time.perf_counter() - started) / SEEDS)
    ratio, same = f"{seconds[1] / seconds[0]:.1f}", "yes" if len(answers) == 1 else "no"
    return [kind, f"{people} × {items}", *map(duration, seconds), ratio, same]
