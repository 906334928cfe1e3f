"""What a call costs: beside the last release, and with claims, floats or near ties."""

import json
from collections.abc import Iterator
from itertools import product, starmap
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from environments import RELEASE
from harness import Bench, duration, table
from stopwatch import Job

import evenhand
from evenhand.generators import FAMILIES

Rows = list[list[int]]

CLAIM_FAMILIES = ("correlated", "appraised", "points")
CLAIM_SHAPES = [(4, 30), (10, 50), (30, 300), (100, 1000)]
FLOAT_SHAPES = [(10, 50), (100, 1000), (300, 5000)]
TIE_SHAPES = [(2, 22), (2, 24), (3, 18), (3, 24), (4, 16), (4, 24), (6, 24)]
SMALL_BATCHES = [("uniform", "best"), ("points", "best"), ("uniform", "round-robin")]
TURNS = 5
TIE_SIZES = (10**3, 10**9, 2**50, 10**30)


def release(bench: Bench) -> None:
    """A check for whoever changes the code. It is printed, and not written into the docs."""

    def call(shape: tuple[int, int], family: str) -> list[object]:
        seeds = range(20 if shape[1] < 20 else 3 if shape[1] < 100 else 1)
        jobs = [{"rows": evenhand.generate(family, *shape, seed)} for seed in seeds]
        then, now = _in_turns(bench, [("release divide", jobs), ("evenhand divide", jobs)], "best")
        return [_label(family, shape), *_times(then / len(jobs), now / len(jobs))]

    def rows() -> Iterator[list[object]]:
        shapes = bench.some([(4, 12), (10, 50), (100, 1000)])
        yield from starmap(call, product(shapes, bench.some(list(FAMILIES))))
        yield from (_small_batch(bench, *case) for case in bench.some(SMALL_BATCHES))

    table(["instance", RELEASE, "now", "ratio"], rows())


def _small_batch(bench: Bench, family: str, method: str) -> list[object]:
    count = 100 if bench.brief else 2000
    with TemporaryDirectory() as folder:
        with Path(folder, "in").open("w") as file:
            for seed in range(count):
                values = evenhand.generate(family, 3, 8, seed)
                print(json.dumps({"id": seed, "valuations": values}), file=file)
        job = {"source": f"{folder}/in", "target": f"{folder}/out", "jobs": 1, "method": method}
        sides = [(f"{who} batch", [job]) for who in ("release", "evenhand")]
        then, now = (seconds / count for seconds in _in_turns(bench, sides))
    return [f"{_label(family, (3, 8))}, a batch line by `{method}`", *_times(then, now)]


def claims(bench: Bench) -> str:
    def row(shape: tuple[int, int], family: str) -> list[object]:
        instances = [
            evenhand.generate(family, *shape, seed) for seed in range(3 if shape[0] < 30 else 1)
        ]
        parts = [1 + person % 4 for person in range(shape[0])]
        sides = [
            ("evenhand divide", [{"rows": rows, **terms} for rows in instances])
            for terms in ({}, {"claims": parts})
        ]
        equal, unequal = (seconds / len(instances) for seconds in _in_turns(bench, sides, "best"))
        same = _listing_changes_nothing(instances[0], parts)
        return [_label(family, shape), *_times(equal, unequal), "yes" if same else "NO"]

    headings = ["instance", "equal claims", "claims of 1 to 4", "ratio", "same in another order"]
    return table(
        headings, (row(*case) for case in product(bench.some(CLAIM_SHAPES), CLAIM_FAMILIES))
    )


def _listing_changes_nothing(rows: Rows, parts: list[int]) -> bool:
    def bundles(order: int) -> dict[object, set[object]]:
        named = {
            i: dict(list(enumerate(row))[::order]) for i, row in list(enumerate(rows))[::order]
        }
        division = evenhand.divide(named, terms={"claims": dict(list(enumerate(parts))[::order])})
        return {person: set(items) for person, items in division.bundles.items()}

    return bundles(1) == bundles(-1)


def floats(bench: Bench) -> str:
    def row(shape: tuple[int, int], method: str) -> list[object]:
        sides = [
            ("evenhand array", [{"shape": shape, "whole": whole, "repeat": 2}])
            for whole in (True, False)
        ]
        return [_label(method, shape), *_times(*_in_turns(bench, sides, method))]

    cases = product(bench.some(FLOAT_SHAPES), ("best", "round-robin"))
    return table(["", "whole numbers", "floats", "ratio"], (row(*case) for case in cases))


def near_ties(bench: Bench) -> str:
    rows = evenhand.generate("correlated", 100, 1000)
    usual = bench.measure("evenhand divide", "best", rows=rows, repeat=3).seconds

    def row(shape: tuple[int, int]) -> list[object]:
        jobs = [{"rows": rows, "cap": 20 * usual} for rows in _near_ties(*shape)]
        runs = bench.measure_each("evenhand proof", jobs=jobs)
        slowest = max(run.seconds for run in runs)
        stopped = any(run.answer is None for run in runs)
        proven = f"{sum(run.answer is True for run in runs)}/{len(runs)}"
        ratio = f"{'over ' * stopped}{slowest / usual:.1f}"
        return [f"{shape[0]} × {shape[1]}", proven, duration(slowest), ratio]

    reference = f"in `correlated` 100 × 1,000 ({duration(usual)})"
    return table(
        ["near ties", "proven best", "slowest", reference], map(row, bench.some(TIE_SHAPES))
    )


def _near_ties(people: int, items: int) -> Iterator[Rows]:
    """Opinions differ by at most 3: first about items of one price, then about a price list."""
    draw = Random(f"{people} {items}").random
    for size in TIE_SIZES:
        for prices in ([size] * items, [int(size * (1 + draw())) for _ in range(items)]):
            yield [[price + int(4 * draw()) for price in prices] for _ in range(people)]


def _in_turns(bench: Bench, sides: list[tuple[str, list[Job]]], *variant: str) -> list[float]:
    """Each side's least time for its jobs. Taking turns lets a slow spell hit both."""
    rounds = [
        [
            sum(run.seconds for run in bench.measure_each(solver, *variant, jobs=jobs))
            for solver, jobs in sides
        ]
        for _ in bench.some(range(TURNS))
    ]
    return [min(times) for times in zip(*rounds, strict=True)]


def _label(name: str, shape: tuple[int, int]) -> str:
    return f"`{name}` {shape[0]} × {shape[1]:,}"


def _times(before: float, after: float) -> list[str]:
    return [duration(before), duration(after), f"{after / before:.2f}"]
