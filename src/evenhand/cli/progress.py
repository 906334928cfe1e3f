"""A progress bar, for long work at a terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from evenhand.budget import Progress

_SECONDS_BEFORE_SHOWING = 1.0


@contextmanager
def progress_bar(label: str) -> Iterator[Progress | None]:
    """A callback for a `Budget`, or None where nobody is watching standard error."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    bar: Any = None

    def show(used: float | None) -> None:
        nonlocal bar
        seconds = time.monotonic() - started
        if seconds < _SECONDS_BEFORE_SHOWING:
            return
        if bar is None:
            from tqdm import tqdm

            bar = tqdm(total=1, leave=False, file=sys.stderr, dynamic_ncols=True, bar_format=label)
        meter = "" if used is None else " {percentage:3.0f}%|{bar}|"
        bar.bar_format = f"{label}{meter} {seconds:.0f} s (Ctrl-C stops and shows the result)"
        bar.n = used or 0
        bar.refresh()

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()
