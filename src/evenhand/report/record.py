"""What names a division, and what it takes to repeat its run."""

import hashlib
import json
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


def reference(*facts: object) -> str:
    """A short code that ties printed pages together, and changes with any of the `facts`."""
    text = json.dumps(facts, default=str)
    code = hashlib.sha256(text.encode()).hexdigest()[:8].upper()
    return f"{code[:4]}-{code[4:]}"


def _flags(options: Options) -> list[str]:
    flags = ["--method", options.method, "--seed", str(options.seed)]
    for flag, slack in (("--epsilon", options.epsilon), ("--delta", options.delta)):
        if slack:
            flags += [flag, exact_text(slack)]
    if options.time_limit is not None:
        flags += ["--time-limit", exact_text(Fraction(repr(options.time_limit)))]
    return flags
