"""Run every method over many small instances, and write the figures of docs/experiment.md.

A broken promise raises, and so ends the run. Instances on which `best-efx` misses EFX or a full
share, or a ladder is left undecided, are printed as JSON Lines, to be looked into.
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
from evenhand.instance import Problem, as_instance
from evenhand.methods import METHODS_FOR_GOODS, Method
from evenhand.report.wording import percent

SHAPES = [(people, items) for people in range(2, 7) for items in range(people + 1, 13)]
MEASURES = {
    "mms": "Least part of a maximin share",
    "efx": "EFX factor",
    "efx_positive": "EFX factor, up to items of positive value",
    "ef1": "EF1 factor",
}
# What is counted, and the properties that must all hold for it.
COUNTS = {
    "no waste": ("no_waste",),
    "complete, EFX, full shares": ("complete", "efx", "mms"),
    "complete, no waste, `efx_positive`, full shares": (
        "complete",
        "no_waste",
        "efx_positive",
        "mms",
    ),
    "complete, no envy": ("complete", "envy_free"),
}
LADDERS = ("best", "best-efx")

Findings = dict[str, dict[str, float]]


def instance_number(number: int) -> tuple[str, int, int, int]:
    """Families and shapes take turns, so any count is spread evenly over them."""
    rest, family = divmod(number, len(FAMILIES))
    seed, shape = divmod(rest, len(SHAPES))
    return list(FAMILIES)[family], *SHAPES[shape], seed


def examine(number: int) -> tuple[Findings, dict[str, dict[str, str]]]:
    trials = evenhand.compare(evenhand.generate(*instance_number(number)))
    if any(person.share_lower != person.share_upper for person in trials[0].audit.standings):
        raise RuntimeError(f"a share of {instance_number(number)} is not exact")
    findings = {}
    for trial in trials:
        holds = trial.audit.holds
        findings[trial.division.method] = {
            **{name: float(trial.audit.factors[name]) for name in MEASURES},
            **{name: all(holds[each] for each in needed) for name, needed in COUNTS.items()},
        }
    divisions = {trial.division.method: trial.division for trial in trials}
    return findings, {method: dict(divisions[method].ladder) for method in LADDERS}


def promised(method: Method, measure: str) -> Fraction:
    """What holds at every size in the experiment. The most people are promised the least."""
    people, items = max(SHAPES)
    promise = method.promise(Problem.of(as_instance(evenhand.generate("uniform", people, items))))
    implied_by = {"mms": "mms_by_theorem", "efx_positive": "efx"}.get(measure, measure)
    return max(getattr(promise, measure), getattr(promise, implied_by))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100_800)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    args = parser.parse_args()
    seen: dict[tuple[str, str], list[float]] = defaultdict(list)
    rungs: Counter[tuple[str, str, str]] = Counter()
    answers = ordered_map(examine, range(args.count), scheduler=args.scheduler)
    for number, (findings, ladders) in enumerate(tqdm(answers, total=args.count, disable=None)):
        for method, figures in findings.items():
            for name, figure in figures.items():
                seen[method, name].append(figure)
        reached = [(method, *rung) for method in LADDERS for rung in ladders[method].items()]
        rungs.update(reached)
        undecided = any(verdict == "not_found" for *_, verdict in reached)
        if undecided or not findings["best-efx"]["complete, EFX, full shares"]:
            made = instance_number(number)
            print(
                json.dumps({"id": made, "ladders": ladders, "valuations": evenhand.generate(*made)})
            )
    write_figures(seen, rungs, args.count)


def write_figures(
    seen: dict[tuple[str, str], list[float]], rungs: Counter[tuple[str, str, str]], count: int
) -> None:
    ranges = {
        measure: [
            Range(
                name,
                float(promised(method, measure)),
                min(seen[name, measure]),
                median(seen[name, measure]),
            )
            for name, method in METHODS_FOR_GOODS.items()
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
            *(shown(sum(seen[name, what]) / count) for what in COUNTS),
        ]
        for k, name in enumerate(METHODS_FOR_GOODS)
    )
    headings = ["method", "share", "EFX", "`efx_positive`", "EF1", *COUNTS]
    write_section("experiment.md", "methods", table(headings, rows))
    verdicts = ("reached", "impossible", "not_found")
    rows = (
        [f"`{method}`", f"`{rung}`", *(f"{rungs[method, rung, verdict]:,}" for verdict in verdicts)]
        for method, rung in dict.fromkeys((method, rung) for method, rung, _ in rungs)
    )
    write_section("experiment.md", "ladder", table([f"of {count:,}", "rung", *verdicts], rows))
    plot = ranges_plot({MEASURES[measure]: ranges[measure] for measure in ("mms", "efx")})
    (DOCS / "images" / "experiment.svg").write_text(plot, "utf-8")


if __name__ == "__main__":
    main()
