"""Divide a stream of instances, from Python objects or from file to file."""

import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import Any, BinaryIO, cast

from evenhand.batch.lines import Line, Row, Task, lines_of
from evenhand.batch.resuming import EarlierRun, lock
from evenhand.batch.spreading import check_workers, log_notice, ordered_map
from evenhand.division import Options
from evenhand.errors import InputError
from evenhand.formats.files import FilePath, check_target, naming, shown, write_atomically
from evenhand.instance import Terms, Valuations
from evenhand.instance.numbers import Number

_MOST_BYTES_TO_RETRY_IN_MEMORY = 1 << 20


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
    terms: Terms | Mapping[str, Any] | None = None,
) -> Iterator[Row]:
    """Yield `{"id", "result"}` or `{"id", "error"}` for each instance, in order.

    The method and its options are those of `divide`. An instance that is bad, or that the terms do
    not fit, gets an error row, and the others go on.

    Args:
        instances: Valuations. The id is the key in a mapping, and else the position.
        jobs: The number of processes, by default one a core.
        scheduler: The address of a Dask scheduler, to run on its cluster instead.
        terms: For every instance. They override its own key by key.

    Raises:
        InputError: If an option is bad, or the cluster is out of reach or lacks this version.
        OSError: If a worker process dies, or the cluster fails.

    >>> homes = {"flat": [[7, 3], [5, 5]], "typo": [[7, 3], [5]]}
    >>> [(row["id"], "result" in row) for row in divide_many(homes, jobs=1)]
    [('flat', True), ('typo', False)]
    """
    task = Task(Options.checked(method, epsilon, delta, seed, time_limit), Terms.of(terms))
    check_workers(jobs, scheduler)
    named = instances.items() if isinstance(instances, Mapping) else enumerate(instances)
    return ordered_map(task.answer_valuations, named, jobs=jobs, scheduler=scheduler)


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
    terms: Terms | Mapping[str, Any] | None = None,
    notify: Callable[[str], None] = log_notice,
) -> BatchSummary:
    """`divide_many` between two JSON Lines files, going on from the answers already in `target`.

    Lines that failed in an earlier run are tried again, unless the line itself is still at fault.

    Args:
        source: Lines of `{"id", "valuations"}`, each with `"terms"` or without. "-" is standard
            input.
        target: Where the answers go. "-" is standard output.
        progress: Called with the counts after each line.
        notify: Told of results from another version, and of a wait for Dask's workers. By default
            these are warnings of the logger "evenhand".

    Raises:
        InputError: As `divide_many` does, and if `target` answers other input, options or terms.
        OSError: As `divide_many` does. The answers so far are kept.

    >>> _ = Path("in.jsonl").write_text('{"id": 1, "valuations": [[7, 3], [5, 5]]}')
    >>> run_batch("in.jsonl", "out.jsonl", jobs=1).answered
    1
    """
    task = Task(Options.checked(method, epsilon, delta, seed, time_limit), Terms.of(terms))
    check_workers(jobs, scheduler)
    summary = BatchSummary()

    def count(failed: bool) -> None:
        summary.answered += 1
        summary.failed += failed
        if progress is not None:
            progress(summary)

    def answered(lines: Iterable[Line]) -> Generator[bytes, None, None]:
        answers = ordered_map(
            task.answer_line, lines, jobs=jobs, scheduler=scheduler, weigh=_length, notify=notify
        )
        with closing(answers):
            for row, failed in answers:
                yield row
                count(failed)

    def resumed(lines: Iterator[Line]) -> BinaryIO:
        check_target(target, [source])
        output = _locked(target, files)
        with SpooledTemporaryFile(_MOST_BYTES_TO_RETRY_IN_MEMORY) as spool:
            earlier = EarlierRun(output, task, cast(BinaryIO, spool))
            with naming(target):
                for failed in earlier.skip_answered(lines):
                    count(failed)
            summary.resumed = summary.answered
            if notice := earlier.other_versions():
                notify(notice)
            if not earlier.to_retry:
                return output
            with closing(answered(earlier.lines_to_retry())) as rows:
                write_atomically(target, earlier.mended(rows))
        return _locked(target, files)

    with ExitStack() as files:
        reader = sys.stdin.buffer if source == "-" else files.enter_context(_open(source, "rb"))
        lines = lines_of(reader)
        if target == "-":
            writer = sys.stdout.buffer
        elif Path(target).exists() and not Path(target).is_file():
            writer = files.enter_context(_open(target, "wb"))
        else:
            writer = resumed(lines)
        for row in files.enter_context(closing(answered(lines))):
            writer.write(row)
            writer.flush()
    return summary


def _length(line: Line) -> int:
    return len(line[1])


def _locked(path: FilePath, files: ExitStack) -> BinaryIO:
    output = files.enter_context(_open(path, "a+b"))
    with naming(path):
        lock(output)
    return output


def _open(path: FilePath, mode: str) -> BinaryIO:
    try:
        return cast(BinaryIO, Path(path).open(mode))
    except OSError as error:
        verb = "read" if mode == "rb" else "write"
        raise InputError(f"cannot {verb} {shown(path)}: {str(error.strerror).lower()}") from None
