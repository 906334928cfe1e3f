"""The share engine beside prtpy and HiGHS."""

import random
import timeit
import tracemalloc
from collections.abc import Iterator
from statistics import median

from harness import Bench, duration, table

import evenhand

CAP = 5.0
SEEDS = range(10)
PRTPY_METHODS = ("complete_greedy", "dynamic_programming", "integer_programming")
SMALL = [(5, 20), (5, 30), (10, 25), (10, 40), (10, 100), (20, 50), (20, 60)]
SHAPES = [
    *((parts, items, 1000, "1,000") for parts, items in SMALL),
    *((parts, 30, 10**9, "10⁹") for parts in (3, 5, 10)),
    (10, 40, 2**48, "2⁴⁸"),
]


def row_of(items: int, top: int, seed: int) -> list[int]:
    draw = random.Random(seed)
    return [draw.randint(1, top) for _ in range(items)]


def exact(bench: Bench) -> str:
    headings = ["parts × items", "values to", "exact", "Evenhand", "slowest", "prtpy", "HiGHS"]
    return table([*headings, "times faster", "MB"], (_shape(bench, *shape) for shape in SHAPES))


def _shape(bench: Bench, parts: int, items: int, top: int, label: str) -> list[object]:
    jobs = [{"values": row_of(items, top, seed), "parts": parts} for seed in SEEDS]
    method = min(
        PRTPY_METHODS, key=lambda m: bench.measure("prtpy share", m, cap=CAP, **jobs[0]).seconds
    )
    ours = [bench.measure("evenhand share", **job) for job in jobs]
    peers = [
        [bench.measure("prtpy share", method, cap=CAP, **job) for job in jobs],
        [bench.measure("highs share", cap=CAP, **job) for job in jobs],
    ]
    cells = []
    for runs in peers:
        pairs = [(run.answer, our.answer[0]) for run, our in zip(runs, ours, strict=True)]
        if any(theirs is not None and theirs > share for theirs, share in pairs):
            raise RuntimeError("a peer found a partition above our proven share")
        counts = {
            "capped": sum(theirs is None for theirs, _ in pairs),
            "wrong": sum(theirs not in (None, share) for theirs, share in pairs),
        }
        notes = "".join(f", {count} {what}" for what, count in counts.items() if count)
        cells.append(duration(median(run.seconds for run in runs)) + notes)
    better = [min(a.seconds, b.seconds) for a, b in zip(*peers, strict=True)]
    ratios = [peer / our.seconds for peer, our in zip(better, ours, strict=True) if peer > 0.1]
    return [
        f"{parts} × {items}",
        label,
        f"{sum(our.answer[0] == our.answer[1] for our in ours)}/{len(ours)}",
        duration(median(our.seconds for our in ours)),
        duration(max(our.seconds for our in ours)),
        *cells,
        f"{median(ratios):,.0f} ({len(ratios)})" if ratios else "–",
        " / ".join(f"{max(run.megabytes for run in runs):.0f}" for runs in (ours, *peers)),
    ]


def frangioni(bench: Bench) -> str | None:
    if bench.frangioni is None:
        return None

    def rows(folder: list[list[str]]) -> Iterator[list[object]]:
        for name, parts, _, *values in folder:
            job = {"values": list(map(int, values)), "parts": int(parts)}
            run = bench.measure("evenhand share", options={"time_limit": 60}, **job)
            lower, upper = run.answer
            share = f"{lower:,}" if lower == upper else f"{lower:,} to {upper:,}"
            yield [name, f"{parts} × {len(values):,}", share, duration(run.seconds)]

    paths = sorted(bench.frangioni.glob("PCMAX_*.txt"))
    files = [[path.stem.removeprefix("PCMAX_"), *path.read_text().split()] for path in paths]
    return table(["file", "parts × items", "share", "time"], rows(files))


def approximate(_: Bench) -> str:
    def row(items: int, top: int) -> list[object]:
        values = row_of(items, top, 0)

        def solve() -> None:
            evenhand.maximin_share(values, 100, epsilon=0.01)

        ours, sort = (min(timeit.repeat(f, number=1)) for f in (solve, lambda: sorted(values)))
        tracemalloc.start()
        solve()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return [f"{items:,}", f"{top:,}", duration(ours), f"{ours / sort:.1f}", f"{peak / 1e6:.2f}"]

    rows = (row(items, top) for top in (1000, 10**9) for items in (10_000, 100_000))
    return table(["items", "values to", "time", "in sorts of the row", "MB allocated"], rows)
