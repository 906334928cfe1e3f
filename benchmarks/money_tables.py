"""Measure `divide` with bids: beside CP-SAT and HiGHS, beside the last release, and as it grows."""

from collections.abc import Iterator
from itertools import product
from statistics import median
from typing import Any

import numpy as np
from environments import RELEASE
from harness import Bench, Measure, duration, table
from money_contestants import as_terms
from money_estates import KINDS, estate, heirlooms
from stopwatch import Job

from evenhand.budget import Budget
from evenhand.instance import Problem, as_instance
from evenhand.settlement.estate import Estate, Holdings
from evenhand.settlement.ladder import ladder_of_best
from evenhand.settlement.remaining_envy import Payments

SCRIPT = "money_contestants.py"
SHAPES = ((3, 30), (4, 60), (5, 100), (6, 150))
HEIRLOOM_SHAPES = ((3, 12), (4, 20), (4, 40), (5, 60))
FAMILIES = ("uniform", "correlated", "appraised", "dominant")
PEERS = {"cpsat": "CP-SAT", "highs": "HiGHS"}
PEER_SECONDS = 1.5
TURNS = 3


def estates(bench: Bench) -> dict[str, list[Job]]:
    """Each size has every family and every kind of terms, though not every pair of them."""
    groups = {
        f"`heirlooms` {n} × {m}": [heirlooms(n, m, 6 * k + seed) for seed in range(6)]
        for k, (n, m) in enumerate(bench.some(HEIRLOOM_SHAPES))
    }
    for k, (n, m) in enumerate(bench.some(SHAPES)):
        pairs = list(product(FAMILIES, KINDS))[k % 2 :: 2]
        groups[f"other families {n} × {m}"] = [estate(*pair, n, m) for pair in pairs]
    return groups


def heights(job: Job, holders: list[int] | None) -> list[Any]:
    """On the ladder, with the best payments in exact arithmetic. Below the floor it is empty."""
    if holders is None:
        return []
    whole = Estate(Problem.of(as_instance(job["rows"], as_terms(job["terms"]))))
    owners = np.array(holders, np.intc)[whole.items] % (whole.buyer + 1)
    ladder = ladder_of_best(whole)
    payments = Payments(Holdings(whole, owners), ladder.ground.floor, Budget().spend)
    if not (found := payments.least_envy(ladder.ground.cost)):
        return []
    return [footing.height for footing in ladder.footings(payments.lower_each_envy(found))]


def peers(bench: Bench) -> str:
    groups = estates(bench)
    labels = [label for label, jobs in groups.items() for _ in jobs]
    jobs = [job | {"seconds": PEER_SECONDS} for jobs in groups.values() for job in jobs]
    runs = {"evenhand": bench.measure_each("evenhand settle", "best", script=SCRIPT, jobs=jobs)}
    runs |= {peer: bench.measure_each(f"{peer} settle", script=SCRIPT, jobs=jobs) for peer in PEERS}
    reached = {
        solver: [heights(job, run.answer["holders"]) for job, run in zip(jobs, each, strict=True)]
        for solver, each in runs.items()
    }

    def row(label: str) -> Iterator[str]:
        yield label
        chosen = [k for k, each in enumerate(labels) if label in (each, "all")]
        for solver, measures in runs.items():
            proven = sum(measures[k].answer["proven"] for k in chosen)
            seconds = median(measures[k].seconds for k in chosen)
            yield f"{duration(seconds)}, {proven}/{len(chosen)}"
            if solver in PEERS:
                ratios = (measures[k].seconds / runs["evenhand"][k].seconds for k in chosen)
                yield f"{median(ratios):.0f}"
                pairs = [(reached["evenhand"][k], reached[solver][k]) for k in chosen]
                yield f"{sum(a > b for a, b in pairs)}, {sum(a < b for a, b in pairs)}"

    headings = ["people × items", "`best`: time, proven"]
    for name in PEERS.values():
        headings += [f"{name}: time, proven", "times faster", "we are higher, lower"]
    return table(headings, (list(row(label)) for label in (*groups, "all")))


def release(bench: Bench) -> None:
    """A check for whoever changes the code. It is printed, and not written into the docs."""
    sides = [("release", "best"), ("evenhand", "least-envy"), ("evenhand", "best")]

    def row(label: str, jobs: list[Job]) -> list[str]:
        jobs = [job | {"repeat": TURNS} for job in jobs]
        then, *now = (
            bench.measure_each(f"{who} settle", method, script=SCRIPT, jobs=jobs)
            for who, method in sides
        )
        ratios = (
            median(new.seconds / old.seconds for old, new in zip(then, each, strict=True))
            for each in now
        )
        return [label, duration(median(old.seconds for old in then)), *map("{:.2f}".format, ratios)]

    headings = ["people × items", RELEASE, "`least-envy`, ratio", "`best`, ratio"]
    table(headings, (row(*group) for group in estates(bench).items()))


def growth(bench: Bench) -> str:
    def row(kind: str, items: int, job: Job, run: Measure, before: Measure | None) -> list[str]:
        prices = [price or 0 for price in job["terms"].get("prices", [0] * items)]
        bids = sum(map(max, *job["rows"], prices))
        holders = enumerate(run.answer["holders"])
        total = sum(job["rows"][i][g] if i >= 0 else prices[g] for g, i in holders)
        grew = (
            f"{run.seconds / before.seconds:.1f}, {run.megabytes / before.megabytes:.1f}"
            if before
            else ""
        )
        found = f"{total / bids:.2%}"
        return [kind, f"20 × {items:,}", found, duration(run.seconds), f"{run.megabytes:.0f}", grew]

    def rows() -> Iterator[list[str]]:
        for kind in bench.some(KINDS):
            before = None
            for items in bench.some((500, 5_000, 50_000)):
                job = estate("appraised", kind, 20, items)
                run = bench.measure("evenhand settle", "best", script=SCRIPT, **job)
                yield row(kind, items, job, run, before)
                before = run

    headings = ["`appraised`", "people × items", "total, of the highest bids", "time", "MB"]
    return table([*headings, "growth of time, memory"], rows())
