"""What it takes to repeat a run."""

import shlex
from collections.abc import Sequence
from fractions import Fraction

from evenhand.division import Division, Options
from evenhand.instance.numbers import exact_text
from evenhand.report.wording import plain
from evenhand.version import VERSION

UNNAMED_SOURCE = ("FILE",)


def run_record(division: Division, source: Sequence[str]) -> dict[str, str]:
    """`source` is the input file and its reading flags, as words of the command."""
    command = shlex.join(["evenhand", "divide", *source, *_flags(division.options)])
    return {"Command": plain(command), "Digest": division.instance.digest, "Version": VERSION}


def _flags(options: Options) -> list[str]:
    flags = ["--method", options.method, "--seed", str(options.seed)]
    for flag, slack in (("--epsilon", options.epsilon), ("--delta", options.delta)):
        if slack:
            flags += [flag, exact_text(slack)]
    if options.time_limit is not None:
        flags += ["--time-limit", exact_text(Fraction(repr(options.time_limit)))]
    return flags
