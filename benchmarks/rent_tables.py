"""Rent beside HiGHS: the assignment of most value, then the envy-free rents of most least gain.

HiGHS's interpreter runs this file too, so each solver imports its own library.
"""

import math
from random import Random
from statistics import median
from typing import Any

from harness import Bench, duration, table
from stopwatch import Job, serve

SCRIPT = "rent_tables.py"
ROOMS = (4, 10, 30, 100)
SEEDS = range(5)


def rent(bench: Bench) -> str:
    def row(rooms: int) -> list[object]:
        jobs = [{**_home(rooms, seed), "repeat": 3} for seed in bench.some(SEEDS)]
        ours, theirs = (bench.measure_each(name, script=SCRIPT, jobs=jobs) for name in SOLVERS)
        pairs = list(zip(ours, theirs, strict=True))
        if not all(math.isclose(a.answer, b.answer, abs_tol=1e-5) for a, b in pairs):
            raise RuntimeError("HiGHS finds another least gain")
        times = (duration(median(run.seconds for run in runs)) for runs in (ours, theirs))
        return [rooms, *times, f"{median(b.seconds / a.seconds for a, b in pairs):.1f}"]

    return table(["rooms", "Evenhand", "HiGHS", "times faster"], map(row, bench.some(ROOMS)))


def _home(rooms: int, seed: int) -> Job:
    draw = Random(f"{rooms} {seed}").randint
    usual = [draw(500, 1000) for _ in range(rooms)]
    rows = [[value + draw(-150, 150) for value in usual] for _ in range(rooms)]
    return {"rows": rows, "rent": sum(usual)}


def our_least_gain(job: Job) -> float:
    import evenhand

    division = evenhand.divide(job["rows"], terms={"rent": job["rent"]})
    return float(min(tenant.value + tenant.money for tenant in division.audit.standings))


def highs_least_gain(job: Job) -> float:
    """Two linear programs, given as arrays. The first has whole-number corners."""
    import numpy as np

    values = np.array(job["rows"], float)
    n = len(values)
    cells = np.arange(n * n).reshape(n, n)
    once_each = (np.vstack([cells, cells.T]), 1.0, 1.0, 1.0)
    room_of = _maximum(values.ravel(), once_each).reshape(n, n).argmax(axis=1)
    own = values[np.arange(n), room_of]
    tenants, others = np.nonzero(np.arange(n) != room_of[:, None])
    margins = own[tenants] - values[tenants, others]
    no_envy = (np.column_stack([room_of[tenants], others]), [1.0, -1.0], -np.inf, margins)
    # The last column is the least gain, moved up by the rent so that it cannot be below 0.
    gains = (np.column_stack([room_of, np.full(n, n)]), 1.0, -np.inf, own + job["rent"])
    total = (np.arange(n)[None], 1.0, job["rent"], job["rent"])
    return float(_maximum(np.eye(n + 1)[n], no_envy, gains, total)[n] - job["rent"])


def _maximum(objective: Any, *blocks: tuple[Any, Any, Any, Any]) -> Any:
    """Over columns of 0 or more. A block of rows has columns, weights, and lower and upper ends."""
    import highspy
    import numpy as np

    model, count = highspy.Highs(), len(objective)
    model.silent()
    model.addVars(count, np.zeros(count), np.full(count, np.inf))
    model.changeColsCost(count, np.arange(count), -objective)
    for columns, weights, *ends in blocks:
        rows, width = columns.shape
        lower, upper = (np.broadcast_to(end, rows).astype(float) for end in ends)
        entries = np.broadcast_to(weights, columns.shape).ravel()
        model.addRows(
            rows, lower, upper, columns.size, np.arange(rows) * width, columns.ravel(), entries
        )
    model.run()
    return np.array(model.getSolution().col_value)


SOLVERS = {"evenhand rent": our_least_gain, "highs rent": highs_least_gain}

if __name__ == "__main__":
    serve(SOLVERS, _home(2, 0))
