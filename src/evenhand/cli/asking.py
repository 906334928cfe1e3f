"""A table's roles on a terminal, and the one question that settles a doubt about them."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import TYPE_CHECKING, Any

from evenhand import formats
from evenhand.errors import InputError, quoted
from evenhand.formats.doubts import Answer, DoubtError

if TYPE_CHECKING:
    from evenhand.formats import Line, Roles

# Of a long run of lines that are alike, only the first few are shown.
_SHOWN_ALIKE = 12


def role_lines(roles: "Roles") -> Iterator[str]:
    rows: list[tuple[str, ...]] = []
    for _, run in groupby(roles.lines, lambda line: (line.axis, line.role, line.why)):
        alike = list(run)
        rows += map(_cells, alike[:_SHOWN_ALIKE])
        if more := alike[_SHOWN_ALIKE:]:
            rows.append((f"{more[0].axis}s {more[0].key} to {more[-1].key}", "…", *rows[-1][2:]))
    widths = [max(len(row[k]) for row in rows) for k in range(3)]
    for *cells, why in rows:
        yield "  ".join([*map(str.ljust, cells, widths), why])


def _cells(line: "Line") -> tuple[str, str, str, str]:
    label = quoted(line.label, 32) if line.label else ""
    return f"{line.axis} {line.key}", label, line.role + "?" * line.doubtful, line.why


def can_ask(file: str) -> bool:
    return file != "-" and all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))


def ask(doubt: DoubtError, data: bytes, name: str, options: dict[str, Any]) -> Answer | None:
    """None if the user gives no answer."""
    _say("\r")  # A progress bar may have started a line.
    with suppress(InputError):
        _say(*role_lines(formats.read_roles(data, name, **options)), "")
    _say(f"{doubt.reason[:1].upper()}{doubt.reason[1:]}. {doubt.question}")
    for number, answer in enumerate(doubt.answers, 1):
        _say(f"  {number}. {answer.text[:1].upper()}{answer.text[1:]} ({answer})")
    by_number = {str(number): answer for number, answer in enumerate(doubt.answers, 1)}
    while (typed := _typed("Type a number, or nothing to stop")) and typed not in by_number:
        _say(f"There is no answer {quoted(typed, 20)}.")
    chosen = by_number.get(typed)
    if chosen and chosen.is_open:
        value = _typed(f"Type it like {quoted(chosen.value)}, without the quotes")
        chosen = replace(chosen, value=value) if value else None
    if chosen:
        _say(f"Next time, give {chosen}.")
    return chosen


def _typed(prompt: str) -> str:
    print(f"{prompt}: ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip()


def _say(*lines: str) -> None:
    print(*lines, sep="\n", file=sys.stderr)
