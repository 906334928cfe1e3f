"""The solvers of shares and divisions, for `stopwatch` to time.

The peers' interpreters run this file too, so each solver imports its own library.
"""

import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from stopwatch import Job, serve

Rows = list[list[int]]

WARM_UP: Job = {"values": [5, 4, 3, 3, 3], "parts": 2, "rows": [[3, 2, 1, 1], [1, 2, 3, 1]]}


def our_share(job: Job) -> list[int]:
    import evenhand

    share = evenhand.maximin_share(job["values"], job["parts"], **job.get("options", {}))
    return [int(share.lower), int(share.upper)]


def prtpy_share(algorithm: str, job: Job) -> int:
    import prtpy

    chores = job.get("options", {}).get("chores")
    parts = prtpy.partition(
        algorithm=getattr(prtpy.partitioning, algorithm),
        numbins=job["parts"],
        items=job["values"],
        objective=prtpy.obj.MinimizeLargestSum if chores else prtpy.obj.MaximizeSmallestSum,
    )
    return int((max if chores else min)(map(sum, parts)))


def highs_share(job: Job) -> int:
    values = job["values"]
    model, takes = _assignment_model(job["parts"], len(values))
    loads = [_worth(model, values, row) for row in takes]
    for poorer, richer in zip(loads, loads[1:], strict=False):  # noqa: RUF007
        model.addConstr(poorer <= richer)
    model.maximize(loads[0])
    return min(sum(values[g] for g in bundle) for bundle in _bundles(model, takes))


def our_division(method: str, job: Job) -> Rows:
    import evenhand

    terms = {"terms": {"claims": dict(enumerate(job["claims"]))}} if "claims" in job else {}
    return list(evenhand.divide(job["rows"], method, **terms).bundles.values())


def our_proof(job: Job) -> bool:
    import evenhand

    return evenhand.divide(job["rows"]).optimal


def our_array(method: str, job: Job) -> str:
    """The whole result, digest and all, from an array that a first run has made."""
    import evenhand

    values = _random_array(*job.get("shape", (2, 3)), job.get("whole", False))
    return evenhand.divide(values, method).to_dict()["digest"]


@cache
def _random_array(people: int, items: int, whole: bool) -> Any:
    import numpy as np

    floats = np.random.default_rng(0).random((people, items))
    return (floats * 1000).astype(np.int64) + 1 if whole else floats


def fairpyx_division(algorithm: str, job: Job) -> Rows:
    import fairpyx
    from fairpyx.algorithms.chan_chen_li_wu_maximin_aware import alloc_by_matching

    chosen = {"matching": alloc_by_matching, "round-robin": fairpyx.algorithms.round_robin}
    found = fairpyx.divide(chosen[algorithm], valuations=dict(enumerate(job["rows"])))
    return [[int(item) for item in found[person]] for person in range(len(job["rows"]))]


def highs_division(job: Job) -> Rows | None:
    """The envy-free allocation of most Nash welfare, with the logarithm as secants."""
    import highspy

    rows = job["rows"]
    model, takes = _assignment_model(len(rows), len(rows[0]))
    logarithms = []
    for row, mine in zip(rows, takes, strict=True):
        own, logarithm = model.addVariable(), model.addVariable(lb=-math.inf)
        model.addConstr(own == _worth(model, row, mine))
        for theirs in takes:
            if theirs is not mine:
                model.addConstr(own >= _worth(model, row, theirs))
        for k in range(max(1, sum(row) // len(rows)), sum(row) + 2, 2):
            model.addConstr(logarithm <= math.log(k) + math.log1p(1 / k) * (own - k))
        logarithms.append(logarithm)
    model.maximize(model.qsum(logarithms))
    solved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return _bundles(model, takes) if solved else None


def our_batch(job: Job) -> int:
    import evenhand

    run_batch = evenhand.run_batch  # The warm-up pays for the imports.
    if "source" not in job:
        return len(our_division("best", job))
    Path(job["target"]).unlink(missing_ok=True)
    summary = run_batch(job["source"], job["target"], job.get("method", "best"), jobs=job["jobs"])
    if summary.failed:
        raise RuntimeError(f"{summary.failed} lines failed")
    return summary.answered


def _assignment_model(people: int, items: int) -> tuple[Any, list[list[Any]]]:
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0.0)
    takes = [[model.addBinary() for _ in range(items)] for _ in range(people)]
    for item in range(items):
        model.addConstr(model.qsum(row[item] for row in takes) == 1)
    return model, takes


def _worth(model: Any, values: list[int], takes: list[Any]) -> Any:
    return model.qsum(value * take for value, take in zip(values, takes, strict=True))


def _bundles(model: Any, takes: list[list[Any]]) -> Rows:
    return [[g for g, taken in enumerate(model.vals(row)) if taken > 0.5] for row in takes]


SOLVERS: dict[str, Callable[..., Any]] = {
    "evenhand share": our_share,
    "evenhand divide": our_division,
    "evenhand proof": our_proof,
    "evenhand array": our_array,
    "evenhand batch": our_batch,
    "release divide": our_division,
    "release batch": our_batch,
    "prtpy share": prtpy_share,
    "fairpyx divide": fairpyx_division,
    "highs share": highs_share,
    "highs divide": highs_division,
}


if __name__ == "__main__":
    serve(SOLVERS, WARM_UP)
