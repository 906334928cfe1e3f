"""The share engine beside prtpy and HiGHS."""

import math
import operator
import random
import timeit
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

from harness import Bench, CrashError, Measure, duration, table
from stopwatch import Job

import evenhand

CAP = 5.0
CRASHED = Measure(math.inf, 0.0, None)
SEEDS = range(5)
PRTPY_METHODS = ("complete_greedy", "dynamic_programming", "integer_programming")
SMALL = [(5, 20), (5, 30), (10, 25), (10, 40), (10, 100), (20, 50), (20, 60)]
SHAPES = [
    *((parts, items, 1000, "1,000") for parts, items in SMALL),
    *((parts, 30, 10**9, "10⁹") for parts in (3, 5, 10)),
    (10, 40, 2**48, "2⁴⁸"),
]
COST_SHAPES = [
    *((parts, items, 1000, "1,000") for parts, items in [(3, 20), (5, 20), (10, 40), (20, 60)]),
    *((parts, 30, 10**9, "10⁹") for parts in (3, 5, 10)),
]


def row_of(items: int, top: int, seed: int) -> list[int]:
    draw = random.Random(seed)
    return [draw.randint(1, top) for _ in range(items)]


def exact(bench: Bench) -> str:
    headings = ["parts × items", "values to", "exact", "Evenhand", "slowest", "prtpy", "HiGHS"]
    return table([*headings, "times faster", "MB"], (_shape(bench, *shape) for shape in SHAPES))


def _peer(bench: Bench, *solver: str, **job: Any) -> Measure:
    try:
        return bench.measure(*solver, cap=CAP, **job)
    except CrashError:
        return CRASHED


def _fastest_of_prtpy(bench: Bench, job: Job) -> str:
    return min(PRTPY_METHODS, key=lambda name: _peer(bench, "prtpy share", name, **job).seconds)


def _peer_cell(
    runs: list[Measure], shares: list[int], better: Callable[[int, int], bool] = operator.gt
) -> str:
    answered = [(r.answer, s) for r, s in zip(runs, shares, strict=True) if r.answer is not None]
    if any(better(theirs, share) for theirs, share in answered):
        raise RuntimeError("a peer found a partition better than our proven share")
    times = [run.seconds for run in runs if run is not CRASHED]
    counts = {
        "capped": len(times) - len(answered),
        "wrong": sum(theirs != share for theirs, share in answered),
        "crashed": len(runs) - len(times),
    }
    notes = [f"{count} {what}" for what, count in counts.items() if count]
    return ", ".join([duration(median(times)), *notes] if times else notes)


def _shape(bench: Bench, parts: int, items: int, top: int, label: str) -> list[object]:
    jobs = [{"values": row_of(items, top, seed), "parts": parts} for seed in SEEDS]
    method = _fastest_of_prtpy(bench, jobs[0])
    ours = [bench.measure("evenhand share", **job) for job in jobs]
    peers = [
        [_peer(bench, "prtpy share", method, **job) for job in jobs],
        [_peer(bench, "highs share", **job) for job in jobs],
    ]
    better = [min(a.seconds, b.seconds) for a, b in zip(*peers, strict=True)]
    ratios = [
        peer / our.seconds for peer, our in zip(better, ours, strict=True) if 0.1 < peer < math.inf
    ]
    peaks = [max(run.megabytes for run in runs) for runs in (ours, *peers)]
    return [
        f"{parts} × {items}",
        label,
        f"{sum(our.answer[0] == our.answer[1] for our in ours)}/{len(ours)}",
        duration(median(our.seconds for our in ours)),
        duration(max(our.seconds for our in ours)),
        *(_peer_cell(runs, [our.answer[0] for our in ours]) for runs in peers),
        f"{median(ratios):,.0f} ({len(ratios)})" if ratios else "–",
        " / ".join(f"{peak:.0f}" if peak else "–" for peak in peaks),
    ]


def of_costs(bench: Bench) -> str:
    def row(parts: int, items: int, top: int, label: str) -> list[object]:
        rows = (row_of(items, top, seed) for seed in bench.some(SEEDS))
        jobs = [{"values": costs, "parts": parts, "options": {"chores": True}} for costs in rows]
        ours = bench.measure_each("evenhand share", jobs=jobs)
        method = _fastest_of_prtpy(bench, jobs[0])
        theirs = [_peer(bench, "prtpy share", method, **job) for job in jobs]
        slow = [(peer, our) for peer, our in zip(theirs, ours, strict=True) if peer.seconds > 0.1]
        ratios = [peer.seconds / our.seconds for peer, our in slow if peer is not CRASHED]
        return [
            f"{parts} × {items}",
            label,
            f"{sum(our.answer[0] == our.answer[1] for our in ours)}/{len(ours)}",
            duration(median(our.seconds for our in ours)),
            _peer_cell(theirs, [our.answer[0] for our in ours], better=operator.lt),
            f"{median(ratios):,.0f} ({len(ratios)})" if ratios else "–",
            f"{min(ratios):,.0f}" if ratios else "–",
        ]

    headings = ["parts × chores", "costs to", "exact", "Evenhand", "prtpy", "times faster", "least"]
    return table(headings, (row(*shape) for shape in bench.some(COST_SHAPES)))


def frangioni(bench: Bench) -> str | None:
    if bench.frangioni is None:
        return None

    def cells(values: list[str], parts: str, chores: bool) -> list[str]:
        job = {"values": list(map(int, values)), "parts": int(parts)}
        run = bench.measure("evenhand share", options={"time_limit": 60, "chores": chores}, **job)
        lower, upper = run.answer
        return [
            f"{lower:,}" if lower == upper else f"{lower:,} to {upper:,}",
            duration(run.seconds),
        ]

    def row(path: Path) -> list[object]:
        parts, _, *values = path.read_text().split()
        name, shape = path.stem.removeprefix("PCMAX_"), f"{parts} × {len(values):,}"
        return [name, shape, *cells(values, parts, False), *cells(values, parts, True)]

    headings = ["file", "parts × items", "share", "time", "share as chores", "time"]
    return table(headings, map(row, sorted(bench.frangioni.glob("PCMAX_*.txt"))))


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
