"""Answers are written in input order, so those already in the output say where to go on."""

import json
from collections.abc import Iterator
from typing import Any, BinaryIO

from evenhand.batch.lines import Line, parse_line
from evenhand.division import Options
from evenhand.errors import InputError

_START_OF_A_ROW = b'{"id": '


def lock(output: BinaryIO) -> None:
    try:
        import fcntl
    except ImportError:  # Windows has no such locks.
        return
    try:
        fcntl.lockf(output, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError("another batch is writing to it") from None
    except OSError:  # Nor have some network drives.
        return


def skip_answered(output: BinaryIO, lines: Iterator[Line], options: Options) -> Iterator[bool]:
    """Take from `lines` each that `output` answers, and yield whether that was with an error.

    A last row that a kill cut short is dropped. Anything else that does not belong to this input
    and these options is refused, and the file is left as it was.
    """
    output.seek(0)
    end = 0
    for number, row in enumerate(output, 1):
        if _is_cut_short(row):
            break
        line = next(lines, None)
        fault = _mismatch(row, line, options) if line else "has no line of the input to answer"
        if fault:
            raise InputError(
                f"line {number} {fault}, so this run cannot continue it; "
                "choose another output file, or delete this one"
            )
        end += len(row)
        yield "error" in json.loads(row)
        if not row.endswith(b"\n"):
            output.write(b"\n")
            return
    output.truncate(end)


def _is_cut_short(row: bytes) -> bool:
    begun = _START_OF_A_ROW.startswith(row[: len(_START_OF_A_ROW)])
    return begun and not row.endswith(b"\n") and _parsed(row) is None


def _parsed(row: bytes) -> Any:
    try:
        return json.loads(row)
    except (ValueError, RecursionError):
        return None


def _mismatch(row: bytes, line: Line, options: Options) -> str:
    answer = _parsed(row)
    result = answer.get("result", {}) if isinstance(answer, dict) else None
    if not isinstance(result, dict) or answer.keys() not in ({"id", "result"}, {"id", "error"}):
        return "is not an answer of a batch"
    name, parsed = parse_line(line)
    if "error" in answer:
        same = isinstance(parsed, str) or str(answer["error"]).startswith("internal error")
    else:
        same = not isinstance(parsed, str) and result.get("digest") == parsed.digest
    if answer["id"] != name or not same:
        return f"does not answer line {line[0]} of the input as it is now"
    if result and any(result.get(key) != value for key, value in options.to_dict().items()):
        return "was made with another method or other options"
    return ""
