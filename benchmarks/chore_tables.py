"""`best` for chores: beside CP-SAT on the same ladder, and at scale beside goods."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from statistics import median
from typing import Any

from chore_contestants import terms_of
from chore_households import KINDS, household
from harness import Bench, duration, table
from stopwatch import Job

import evenhand

SCRIPT = "chore_contestants.py"
SHAPES = ((2, 15), (3, 20), (4, 30), (5, 45), (6, 60))
SEEDS = (0, 1, 2)
PEER_SECONDS = 5
LARGE_KINDS = ("minding", "minutes", "uniform", "correlated", "appraised", "dominant")


def rank(job: Job, owners: list[int], no_envy_counts: bool) -> tuple[Any, ...]:
    """On the ladder, by the audit; the higher the better."""
    if not owners:
        return ()
    rows, claims = job["rows"], job["claims"]
    bundles = {i: [g for g, owner in enumerate(owners) if owner == i] for i in range(len(rows))}
    audit = evenhand.check(rows, bundles, terms=terms_of(job))
    loads = [
        Fraction(sum(row[g] for g in bundles[i]) * sum(claims), claims[i] * sum(row))
        for i, row in enumerate(rows)
    ]
    holds = audit.holds
    heights = [holds["weak_ef1"] and (holds["prop1"] or any(job["barred"]))]
    if len(set(claims)) == 1:
        heights += [audit.factors["mms"], holds["efx_positive"]]
        heights.append(no_envy_counts and holds["envy_free"])
    return (*heights, -max(loads), -sum(loads))


def beside_cpsat(bench: Bench) -> str:
    cases = list(product(bench.some(SHAPES), KINDS, bench.some(SEEDS)))
    jobs = [
        household(kind, *shape, seed) | {"seconds": PEER_SECONDS} for shape, kind, seed in cases
    ]
    ours = bench.measure_each("evenhand chores", script=SCRIPT, jobs=jobs)
    theirs = bench.measure_each("cpsat chores", script=SCRIPT, jobs=jobs)
    leads = []
    for job, run, peer in zip(jobs, ours, theirs, strict=True):
        counts = not run.answer["envy_preferred"]
        first, second = (rank(job, each.answer["owners"], counts) for each in (run, peer))
        leads.append((first > second) - (first < second))

    def row(label: str, chosen: list[int]) -> Iterator[str]:
        yield label
        for runs in (ours, theirs):
            proven = sum(runs[k].answer["proven"] for k in chosen)
            yield f"{duration(median(runs[k].seconds for k in chosen))}, {proven}/{len(chosen)}"
        yield f"{median(theirs[k].seconds / ours[k].seconds for k in chosen):.0f}"
        yield f"{sum(leads[k] > 0 for k in chosen)}, {sum(leads[k] < 0 for k in chosen)}"

    groups = {
        f"{n} × {m}": [k for k, case in enumerate(cases) if case[0] == (n, m)]
        for n, m in bench.some(SHAPES)
    }
    groups["all"] = list(range(len(jobs)))
    headings = ["people × chores", "`best`: time, proven", "CP-SAT: time, proven", "times faster"]
    return table([*headings, "ours higher, lower"], (list(row(*each)) for each in groups.items()))


def at_scale(bench: Bench) -> str:
    def row(kind: str) -> list[object]:
        job = household(kind, 100, 1_000)
        goods, chores = (
            bench.measure("evenhand scale", each, script=SCRIPT, **job)
            for each in ("goods", "chores")
        )
        times = duration(goods.seconds), duration(chores.seconds)
        efx, ratio = "yes" if chores.answer["efx"] else "NO", f"{chores.answer['ratio']:.2%}"
        return [f"`{kind}`", *times, f"{chores.seconds / goods.seconds:.2f}", efx, ratio]

    headings = ["100 × 1,000", "as goods", "as chores", "ratio", "EFX", "of every share"]
    return table(headings, map(row, bench.some(LARGE_KINDS)))
