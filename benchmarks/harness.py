"""Run contestants, and put their figures into the docs."""

import json
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
DOCS = HERE.parent / "docs"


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
    peers: Path
    frangioni: Path | None
    cases: Path | None

    def measure(self, solver: str, *variant: str, **job: Any) -> Measure:
        python = sys.executable if solver.startswith("evenhand") else self.peers
        done = subprocess.run(
            [python, HERE / "contestants.py"],
            input=json.dumps({"solver": solver, "variant": variant, **job}),
            capture_output=True,
            text=True,
        )
        if done.returncode < 0:
            raise CrashError(f"{solver} {variant} died of signal {-done.returncode}")
        if done.returncode:
            raise RuntimeError(f"{solver} {variant} failed:\n{done.stderr}")
        return Measure(**json.loads(done.stdout.splitlines()[-1]))


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [f"| {' | '.join(headings)} |", "|" + "---|" * len(headings)]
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
        raise RuntimeError(f"{page} has no place for {name}")
    path.write_text(updated, "utf-8")
