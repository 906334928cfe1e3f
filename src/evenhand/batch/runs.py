"""Divide a stream of instances, from Python objects or from file to file."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, cast

from evenhand.batch.lines import Row, answer_line, answer_valuations, lines_of
from evenhand.batch.resuming import lock, skip_answered
from evenhand.batch.spreading import check_workers, ordered_map
from evenhand.division import Options
from evenhand.errors import InputError
from evenhand.formats.files import FilePath, check_target, naming, shown
from evenhand.instance import Valuations
from evenhand.instance.numbers import Number


@dataclass
class BatchSummary:
    """Counts of lines in the output. `resumed` of them were there from an earlier run."""

    answered: int = 0
    failed: int = 0
    resumed: int = 0


def divide_many(
    instances: Iterable[Valuations] | Mapping[Any, Valuations],
    method: str = "best",
    *,
    epsilon: Number = 0,
    delta: Number = 0,
    seed: int = 0,
    time_limit: Number | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Iterator[Row]:
    """Yield `{"id", "result"}` or `{"id", "error"}` for each instance, in order.

    The id is the key in a mapping, and else the position. The work goes to `jobs` processes (one a
    core by default), or to the Dask cluster whose scheduler has the address `scheduler`.
    """
    options = Options.checked(method, epsilon, delta, seed, time_limit)
    check_workers(jobs, scheduler)
    tasks = instances.items() if isinstance(instances, Mapping) else enumerate(instances)
    return ordered_map(partial(answer_valuations, options), tasks, jobs=jobs, scheduler=scheduler)


def run_batch(
    source: FilePath,
    target: FilePath,
    method: str = "best",
    *,
    epsilon: Number = 0,
    delta: Number = 0,
    seed: int = 0,
    time_limit: Number | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[BatchSummary], None] | None = None,
) -> BatchSummary:
    """`divide_many` between two JSON Lines files, going on from the answers already in `target`.

    "-" is standard input or output.
    """
    options = Options.checked(method, epsilon, delta, seed, time_limit)
    check_workers(jobs, scheduler)
    summary = BatchSummary()

    def count(failed: bool) -> None:
        summary.answered += 1
        summary.failed += failed
        if progress is not None:
            progress(summary)

    with ExitStack() as files:
        reader = sys.stdin.buffer if source == "-" else files.enter_context(_open(source, "rb"))
        lines = lines_of(reader)
        if target == "-":
            writer = sys.stdout.buffer
        elif Path(target).exists() and not Path(target).is_file():
            writer = files.enter_context(_open(target, "wb"))
        else:
            check_target(target, [source])
            writer = files.enter_context(_open(target, "a+b"))
            with naming(target):
                lock(writer)
                for failed in skip_answered(writer, lines, options):
                    count(failed)
            summary.resumed = summary.answered
        answer = partial(answer_line, options)
        answers = ordered_map(
            answer, lines, jobs=jobs, scheduler=scheduler, weigh=lambda line: len(line[1])
        )
        files.callback(answers.close)
        for row, failed in answers:
            writer.write(row)
            writer.flush()
            count(failed)
    return summary


def _open(path: FilePath, mode: str) -> BinaryIO:
    try:
        return cast(BinaryIO, Path(path).open(mode))
    except OSError as error:
        verb = "read" if mode == "rb" else "write"
        raise InputError(f"cannot {verb} {shown(path)}: {str(error.strerror).lower()}") from None
