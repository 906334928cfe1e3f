"""The whole command, and batches."""

import json
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from harness import Bench, duration, table

import evenhand


def startup(_: Bench) -> str:
    with TemporaryDirectory() as name:
        folder = Path(name)
        # A copy with no cached bytecode makes a harsher first run than any install does.
        package = Path(evenhand.__file__).parent
        shutil.copytree(package, folder / "evenhand", ignore=shutil.ignore_patterns("__pycache__"))
        lines = ["Person," + ",".join(f"thing {g}" for g in range(12))]
        for person, row in zip("ABCD", evenhand.generate("appraised", 4, 12), strict=True):
            lines.append(",".join(map(str, [person, *row])))
        (folder / "values.csv").write_text("\n".join(lines))

        def seconds(*arguments: str) -> float:
            started = time.perf_counter()
            subprocess.run([sys.executable, *arguments], cwd=name, capture_output=True, check=True)
            return time.perf_counter() - started

        numpy = median(seconds("-c", "import numpy") for _ in range(11))
        first, *later = (seconds("-m", "evenhand", "divide", "values.csv") for _ in range(12))
    runs = {"`import numpy`": numpy, "first run": first, "later runs": median(later)}
    rows = ([name, duration(taken), f"{taken / numpy:.1f}"] for name, taken in runs.items())
    return table(["", "time", "ratio"], rows)


def batch(bench: Bench) -> str:
    rows = []
    with TemporaryDirectory() as name:
        source, target = Path(name, "in.jsonl"), Path(name, "out.jsonl")
        single = 0.0
        for count, jobs in ((10_000, 1), (10_000, 2), (100_000, 2)):
            with source.open("w") as file:
                for seed in range(count):
                    values = evenhand.generate("uniform", 3, 8, seed)
                    print(json.dumps({"id": seed, "valuations": values}), file=file)
            target.unlink(missing_ok=True)
            run = bench.measure("evenhand batch", source=str(source), target=str(target), jobs=jobs)
            rate = run.answer / run.seconds
            single = single or rate
            rows.append(
                [f"{count:,}", jobs, f"{rate:,.0f}", f"{rate / single:.2f}", f"{run.megabytes:.0f}"]
            )
    return table(["instances", "workers", "a second", "speed-up", "MB"], rows)
