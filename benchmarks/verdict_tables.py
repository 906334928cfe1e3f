"""Verdicts from `divide` on envy and from `check` on Pareto optimality, beside CP-SAT."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from random import Random
from statistics import median

from harness import Bench, duration, table

import evenhand
from evenhand.algorithms import round_robin

Rows = list[list[int]]

SECONDS = 5
FAMILIES = ("points", "dominant", "appraised", "correlated")
SHAPES = [(4, 30), (8, 40), (10, 50), (15, 50), (6, 150)]
SEEDS = range(2)


@dataclass(frozen=True)
class Contest:
    family: str
    label: str
    ours: bool | None
    theirs: bool | None
    our_seconds: float
    their_seconds: float


def envy(bench: Bench) -> str:
    """Whether some division without waste has no envy."""
    return _table(bench, "envy")


def pareto(bench: Bench) -> str:
    """Whether a division is Pareto optimal: by turns that of `best`, and that of round robin."""
    return _table(bench, "pareto")


def _table(bench: Bench, question: str) -> str:
    cases = list(_cases(bench))
    jobs = [{"rows": rows, "seconds": SECONDS} for _, _, rows in cases]
    if question == "pareto":
        for job, bundles_for in zip(jobs, cycle([_by_best, round_robin])):
            job["bundles"] = bundles_for(job["rows"])
    ours, theirs = (
        bench.measure_each(f"{who} {question}", script="verdict_contestants.py", jobs=jobs)
        for who in ("evenhand", "cpsat")
    )
    contests = [
        Contest(
            family, label, a.answer["verdict"], b.answer["verdict"], a.seconds, b.answer["seconds"]
        )
        for (family, label, _), a, b in zip(cases, ours, theirs, strict=True)
    ]
    if disputed := [c.label for c in contests if {c.ours, c.theirs} == {True, False}]:
        raise RuntimeError(f"CP-SAT and Evenhand disagree on {', '.join(disputed)}")
    rows = [
        _row(f"`{family}`", [c for c in contests if c.family == family])
        for family in dict.fromkeys(c.family for c in contests)
    ]
    headings = ["values", "yes / no", "Evenhand decides", "CP-SAT decides", "only CP-SAT"]
    text = table([*headings, "Evenhand", "CP-SAT", "times faster"], [*rows, _row("all", contests)])
    still_open = [
        c.label + " (CP-SAT decides it)" * (c.theirs is not None)
        for c in contests
        if c.ours is None
    ]
    closing = f"Evenhand leaves open: {'; '.join(still_open) or 'none'}."
    print(f"\n{closing}")
    return f"{text}\n\n{closing}"


def _by_best(rows: Rows) -> Rows:
    return list(evenhand.divide(rows).bundles.values())


def _row(label: str, contests: list[Contest]) -> list[object]:
    """Times are medians over what CP-SAT decides."""
    decided = [c for c in contests if c.theirs is not None]
    verdicts = [c.theirs if c.ours is None else c.ours for c in contests]
    times = ["–"] * 3
    if decided:
        times = [
            duration(median(c.our_seconds for c in decided)),
            duration(median(c.their_seconds for c in decided)),
            f"{median(c.their_seconds / c.our_seconds for c in decided):,.1f}",
        ]
    return [
        label,
        f"{verdicts.count(True)} / {verdicts.count(False)}",
        f"{sum(c.ours is not None for c in contests)}/{len(contests)}",
        f"{len(decided)}/{len(contests)}",
        sum(c.ours is None for c in decided),
        *times,
    ]


def _cases(bench: Bench) -> Iterator[tuple[str, str, Rows]]:
    survey = _respondents(bench.household) if bench.household else None
    for family in FAMILIES + ("household",) * bool(survey):
        for people, items in bench.some(SHAPES):
            for seed in bench.some(SEEDS):
                if survey and family == "household":
                    rows = _household(survey, people, items, seed)
                else:
                    rows = evenhand.generate(family, people, items, seed)
                yield family, f"`{family}` {people} × {items}, seed {seed}", rows


def _respondents(path: Path) -> Rows:
    with path.open(newline="", encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    return [[round(float(cell)) for cell in row] for row in rows]


def _household(survey: Rows, people: int, items: int, seed: int) -> Rows:
    """For more items than the survey has, one person's values are several respondents' in a row."""
    draw = Random(f"{people} {items} {seed}").random
    rows: Rows = [[] for _ in range(people)]
    for row in rows:
        while len(row) < items:
            row += survey[int(draw() * len(survey))][: items - len(row)]
    return rows
