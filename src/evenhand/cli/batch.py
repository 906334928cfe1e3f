"""`evenhand batch`: divide every instance in a JSON Lines file."""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from evenhand.batch import BatchSummary, run_batch
from evenhand.batch.lines import lines_of
from evenhand.cli import INTERRUPTED
from evenhand.cli.options import add_solving_arguments, solving_options
from evenhand.cli.terms import add_term_arguments, typed_terms
from evenhand.formats.text import counted

_SECONDS_BETWEEN_LOG_LINES = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="IN", help='lines of {"id", "valuations"}, perhaps with "terms"; or -'
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        default="-",
        help="answers, in input order; a run goes on from those already there",
    )
    parser.add_argument("--jobs", type=int, metavar="N", help="processes (default: one a core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    add_term_arguments(parser)
    add_solving_arguments(parser)


def run(args: argparse.Namespace) -> int:
    terms = typed_terms(args).for_any_instance()
    try:
        with _progress(args.file) as progress:
            summary = run_batch(
                args.file,
                args.output,
                args.method,
                **solving_options(args),
                jobs=args.jobs,
                scheduler=args.scheduler,
                progress=progress,
                terms=terms,
                notify=lambda notice: print(f"Note: {notice}", file=sys.stderr),
            )
    except KeyboardInterrupt:
        advice = "" if args.output == "-" else " Run the same command again to go on."
        print(f"Interrupted.{advice}", file=sys.stderr)
        return INTERRUPTED
    resumed = f", {summary.resumed:,} of them in an earlier run" if summary.resumed else ""
    print(
        f"Answered {counted(summary.answered, 'line')}{resumed}; {summary.failed:,} failed.",
        file=sys.stderr,
    )
    return int(summary.failed > 0)


@contextmanager
def _progress(source: str) -> Iterator[Callable[[BatchSummary], None]]:
    """A bar at a terminal, and now and then a line in a log."""
    if sys.stderr.isatty():
        from tqdm import tqdm

        with tqdm(total=_count_lines(source), unit=" lines", leave=False, delay=0.5) as bar:

            def advance(_: BatchSummary) -> None:
                bar.update()

            yield advance
        return
    logged = time.monotonic()

    def log(summary: BatchSummary) -> None:
        nonlocal logged
        if time.monotonic() - logged >= _SECONDS_BETWEEN_LOG_LINES:
            logged = time.monotonic()
            print(f"{summary.answered:,} lines so far; {summary.failed:,} failed.", file=sys.stderr)

    yield log


def _count_lines(source: str) -> int | None:
    if source == "-" or not Path(source).is_file():
        return None
    with Path(source).open("rb") as file:
        return sum(1 for _ in lines_of(file))
