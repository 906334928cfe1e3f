"""Seats in courses beside HiGHS and fairpyx, their growth, and estates counted at prices."""

import json
import math
from collections.abc import Iterator
from itertools import product
from statistics import fmean, median

import constraint_cases as cases
from harness import Bench, Measure, duration, table
from stopwatch import Job

import evenhand

SCRIPT = "constraint_contestants.py"
MADE_UP = ((200, 24), (300, 24), (700, 96))
PEER_SECONDS = 45


def courses(bench: Bench) -> str:
    solvers = ("evenhand", "highs", "fairpyx")
    seconds = dict.fromkeys(solvers, 0.0)

    def rows() -> Iterator[list[str]]:
        for name, job in bench.some(_course_sets(bench)):
            runs = {
                solver: bench.measure(
                    f"{solver} within", script=SCRIPT, **job, seconds=PEER_SECONDS
                )
                for solver in solvers
            }
            for solver, run in runs.items():
                seconds[solver] += run.seconds
            most = _welfare(job, runs["highs"])
            yield [
                f"{name}, {len(job['rows'])} × {len(job['rows'][0])}",
                *(duration(run.seconds) for run in runs.values()),
                *(f"{_welfare(job, runs[s]) / most:.1%}" for s in ("evenhand", "fairpyx")),
                _yes(runs["evenhand"].answer["ef1"]),
            ]
        yield ["in all", *map(duration, seconds.values()), "", "", ""]

    headings = ["students × courses", "`best`", "HiGHS", "fairpyx"]
    return table([*headings, "our welfare, of HiGHS's", "fairpyx's", "ours is EF1"], rows())


def growth(bench: Bench) -> str:
    def row(name: str, job: Job) -> list[str]:
        few, many = (
            bench.measure("evenhand within", script=SCRIPT, **each)
            for each in (job | {"repeat": 3}, _tenfold(job))
        )
        return [
            f"{name}, {len(job['rows']):,} to {10 * len(job['rows']):,}",
            *(f"{duration(run.seconds)}, {run.megabytes:.0f} MB" for run in (few, many)),
            f"{many.seconds / few.seconds:.1f}, {many.megabytes / few.megabytes:.1f}",
            _yes(many.answer["ef1"]),
        ]

    headings = ["students", "as given", "ten times", "growth of time, memory", "still EF1"]
    return table(headings, (row(*each) for each in bench.some(_course_sets(bench))))


def prices(bench: Bench) -> str:
    # With these values the plain search ends without a proof, so it uses its whole budget.
    plain = {"rows": evenhand.generate("correlated", 20, 150), "terms": {}, "repeat": 2}
    whole = bench.measure("evenhand within", script=SCRIPT, **plain)
    if whole.answer["proven"]:
        raise RuntimeError("the plain search no longer uses its whole budget")

    def row(wishes: str) -> list[str]:
        jobs = [
            cases.estate(wishes, purses, 5, 150, seed) | {"repeat": 2}
            for purses, seed in product(cases.PURSES, range(2))
        ]
        runs = bench.measure_each("evenhand within", script=SCRIPT, jobs=jobs)
        slowest = max(run.seconds for run in runs)
        equal = [run.answer for run in runs if run.answer["ef1"] is not None]
        return [
            wishes,
            duration(median(run.seconds for run in runs)),
            f"{duration(slowest)}, {slowest / whole.seconds:.1f}",
            f"{sum(run.answer['proven'] for run in runs)}/{len(runs)}",
            *(
                f"{sum(bool(each[key]) for each in equal)}/{len(equal)}"
                for key in ("ef1", "envy_free")
            ),
        ]

    slowest = f"slowest, and times a whole budget ({duration(whole.seconds)})"
    headings = ["wishes", "median", slowest, "proven", "EF1", "no envy"]
    return table(headings, map(row, bench.some(cases.WISHES)))


def _course_sets(bench: Bench) -> list[tuple[str, Job]]:
    if not bench.courses:
        return [("made up", cases.courses(*shape)) for shape in MADE_UP]
    read = [
        (path.stem, json.loads(path.read_text())) for path in sorted(bench.courses.glob("*.json"))
    ]
    return [(name, {"rows": case["valuations"], "terms": case["terms"]}) for name, case in read]


def _tenfold(job: Job) -> Job:
    """Ten of each student, and ten times the seats."""
    terms, students = dict(job["terms"]), len(job["rows"])
    terms["seats"] = {course: 10 * seats for course, seats in terms["seats"].items()}
    for name in terms.keys() & {"at_most", "barred"}:
        pairs = product(terms[name].items(), range(10))
        terms[name] = {str(int(i) + copy * students): each for (i, each), copy in pairs}
    return {"rows": job["rows"] * 10, "terms": terms}


def _welfare(job: Job, run: Measure) -> float:
    """The geometric mean, which is 0 if a student who wants something gets nothing."""
    pairs = zip(job["rows"], run.answer["bundles"], strict=True)
    values = [sum(row[g] for g in bundle) for row, bundle in pairs if any(row)]
    return math.exp(fmean(map(math.log, values))) if all(values) else 0.0


def _yes(holds: bool | None) -> str:
    return {True: "yes", False: "no", None: "not decided"}[holds]
