"""Run every method over many small instances, and write the figures of docs/experiment.md.

A broken promise raises, and so ends the run. Instances on which `best` misses EFX or a full share
are printed as JSON Lines, to be looked into.
"""

import argparse
import json
from collections import Counter, defaultdict
from fractions import Fraction
from statistics import median

from harness import DOCS, table, write_section
from ranges_plot import Range, ranges_plot
from tqdm import tqdm

import evenhand
from evenhand.batch.spreading import ordered_map
from evenhand.generators import FAMILIES
from evenhand.methods import METHODS, Promise
from evenhand.report.wording import percent

SHAPES = [(people, items) for people in range(2, 7) for items in range(people + 1, 13)]
MEASURES = {"mms": "Least part of a maximin share", "efx": "EFX factor", "ef1": "EF1 factor"}

Findings = dict[str, dict[str, float]]


def instance_number(number: int) -> tuple[str, int, int, int]:
    """Families and shapes take turns, so any count is spread evenly over them."""
    rest, family = divmod(number, len(FAMILIES))
    seed, shape = divmod(rest, len(SHAPES))
    return list(FAMILIES)[family], *SHAPES[shape], seed


def examine(number: int) -> tuple[Findings, dict[str, str]]:
    trials = evenhand.compare(evenhand.generate(*instance_number(number)))
    if any(person.share_lower != person.share_upper for person in trials[0].audit.standings):
        raise RuntimeError(f"a share of {instance_number(number)} is not exact")
    findings = {}
    for trial in trials:
        holds = trial.audit.holds
        findings[trial.division.method] = {
            **{name: float(trial.audit.factors[name]) for name in MEASURES},
            "ideal": bool(holds["complete"] and holds["efx"] and holds["mms"]),
            "envy_free": bool(holds["complete"] and holds["envy_free"]),
        }
    return findings, dict(trials[0].division.ladder)


def promised(promise: Promise, measure: str) -> Fraction:
    if measure == "mms":
        return max(promise.mms, promise.mms_by_theorem)
    return getattr(promise, measure)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100_800)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    args = parser.parse_args()
    seen: dict[tuple[str, str], list[float]] = defaultdict(list)
    rungs: Counter[tuple[str, str]] = Counter()
    answers = ordered_map(examine, range(args.count), scheduler=args.scheduler)
    for number, (findings, ladder) in enumerate(tqdm(answers, total=args.count, disable=None)):
        for method, figures in findings.items():
            for name, figure in figures.items():
                seen[method, name].append(figure)
        rungs.update(ladder.items())
        if not findings["best"]["ideal"]:
            made = instance_number(number)
            print(
                json.dumps({"id": made, "ladder": ladder, "valuations": evenhand.generate(*made)})
            )
    write_figures(seen, rungs, args.count)


def write_figures(
    seen: dict[tuple[str, str], list[float]], rungs: Counter[tuple[str, str]], count: int
) -> None:
    ranges = {
        measure: [
            Range(
                name,
                float(promised(method.promise, measure)),
                min(seen[name, measure]),
                median(seen[name, measure]),
            )
            for name, method in METHODS.items()
        ]
        for measure in MEASURES
    }

    def shown(part: float) -> str:
        return percent(Fraction(part).limit_denominator(10**9))

    rows = (
        [
            f"`{name}`",
            *(
                f"{shown(r.proven) if r.proven else '–'} / {shown(r.worst)} / {shown(r.typical)}"
                for r in (ranges[measure][k] for measure in MEASURES)
            ),
            *(shown(sum(seen[name, what]) / count) for what in ("ideal", "envy_free")),
        ]
        for k, name in enumerate(METHODS)
    )
    headings = ["method", "share", "EFX", "EF1", "complete, EFX, full shares", "complete, no envy"]
    write_section("experiment.md", "methods", table(headings, rows))
    verdicts = ("reached", "impossible", "not_found")
    rows = (
        [f"`{rung}`", *(f"{rungs[rung, verdict]:,}" for verdict in verdicts)]
        for rung in dict.fromkeys(rung for rung, _ in rungs)
    )
    write_section("experiment.md", "ladder", table([f"of {count:,}", *verdicts], rows))
    plot = ranges_plot({MEASURES[measure]: ranges[measure] for measure in ("mms", "efx")})
    (DOCS / "images" / "experiment.svg").write_text(plot, "utf-8")


if __name__ == "__main__":
    main()
