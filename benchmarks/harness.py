"""Run contestants, and put their figures into the docs."""

import argparse
import json
import re
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from environments import HERE, ROOT, Environments, variables
from stopwatch import REPORT, Job

DOCS = ROOT / "docs"
CONTESTANTS = "contestants.py"


@dataclass(frozen=True)
class Measure:
    """`answer` is None if the cap was reached, and `seconds` is then the cap."""

    seconds: float
    megabytes: float
    answer: Any


class CrashError(RuntimeError):
    """A signal ended the contestant."""


@dataclass(frozen=True)
class Bench:
    """A solver's first word picks its interpreter: "evenhand", "release", "cpsat" or another peer.

    `script` is the file that holds the solver, and ends by calling `stopwatch.serve`.
    """

    environments: Environments
    frangioni: Path | None = None
    cases: Path | None = None
    household: Path | None = None
    courses: Path | None = None
    brief: bool = False

    @classmethod
    def of(cls, args: argparse.Namespace, **settings: Any) -> "Bench":
        """From the flags of `Environments.add_arguments`."""
        return cls(Environments(args.peers, args.cpsat, args.release), **settings)

    def some(self, cases: Sequence[Any]) -> Sequence[Any]:
        """All the cases, or in a brief run the first."""
        return cases[:1] if self.brief else cases

    def measure(self, solver: str, *variant: str, script: str = CONTESTANTS, **job: Any) -> Measure:
        return self.measure_each(solver, *variant, script=script, jobs=[job])[0]

    def measure_each(
        self, solver: str, *variant: str, script: str = CONTESTANTS, jobs: Sequence[Job]
    ) -> list[Measure]:
        """One process takes the jobs in turn, and a new one goes on after a job hits its cap."""
        owner = solver.split()[0]
        measures: list[Measure] = []
        while rest := jobs[len(measures) :]:
            done = subprocess.run(
                [self.environments.python(owner), HERE / script],
                input=json.dumps({"solver": solver, "variant": variant, "jobs": rest}),
                env=variables(owner),
                capture_output=True,
                text=True,
            )
            if done.returncode < 0:
                raise CrashError(f"{solver} {variant} died of signal {-done.returncode}")
            reports = [line for line in done.stdout.splitlines() if line.startswith(REPORT)]
            if done.returncode or not reports:
                raise RuntimeError(f"{solver} {variant} failed:\n{done.stderr}")
            measures += [Measure(**json.loads(line.removeprefix(REPORT))) for line in reports]
        return measures


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(headings)} |", "|" + "---|" * len(headings)]
    print(*lines, sep="\n", flush=True)
    for row in rows:
        lines.append(f"| {' | '.join(map(str, row))} |")
        print(lines[-1], flush=True)
    return "\n".join(lines)


def write_section(page: str, name: str, text: str) -> None:
    """Replace what stands between the two comments that carry this name."""
    path = DOCS / page
    pattern = re.compile(f"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    updated, count = pattern.subn(lambda m: f"{m[1]}{text}\n{m[2]}", path.read_text("utf-8"))
    if count != 1:
        print(f"Not written: {page} needs the lines <!-- {name} --> and <!-- end -->.")
        return
    path.write_text(updated, "utf-8")
