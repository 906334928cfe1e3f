"""One line of a batch, and its answer."""

import codecs
import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, BinaryIO

from evenhand.budget import Budget
from evenhand.division import Options, divide_within
from evenhand.errors import InputError
from evenhand.formats import instance_from_json, parse_json
from evenhand.formats.limits import DEFAULT_LIMITS
from evenhand.instance import Instance, Valuations, as_instance

# Its number in the file, counting from 1, and its bytes.
Line = tuple[int, bytes]
Row = dict[str, Any]


def lines_of(file: BinaryIO) -> Iterator[Line]:
    """Those that are not blank. A line past the size limit is cut just past it, to be refused."""
    read = partial(file.readline, DEFAULT_LIMITS.file_bytes + 1)
    for number, data in enumerate(iter(read, b""), 1):
        if number == 1 and data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            raise InputError("the input is UTF-16 text; save it as UTF-8, as JSON Lines requires")
        tail = data
        while tail and not tail.endswith(b"\n"):
            tail = read()
        if data.removeprefix(codecs.BOM_UTF8).strip():
            yield number, data


def parse_line(line: Line) -> tuple[Any, Instance | str]:
    """The id, and the instance or what is wrong with it."""
    number, data = line
    name = None
    try:
        record = parse_json(data)
        if isinstance(record, dict):
            name = _plain_id(record.get("id"))
        if not isinstance(record, dict) or "valuations" not in record:
            raise InputError('a line must be an object such as {"id": 1, "valuations": [[1, 2]]}')
        return name, instance_from_json(record)
    except InputError as error:
        return name, f"line {number}: {error}".replace("at line 1, column", "at column")


def answer_line(options: Options, line: Line) -> tuple[bytes, bool]:
    """The line to write, and whether it reports an error."""
    name, parsed = parse_line(line)
    row = {"error": parsed} if isinstance(parsed, str) else _solved(options, lambda: parsed)
    return json.dumps({"id": name, **row}).encode() + b"\n", "error" in row


def answer_valuations(options: Options, task: tuple[Any, Valuations]) -> Row:
    name, valuations = task
    return {"id": name, **_solved(options, lambda: as_instance(valuations))}


def _solved(options: Options, instance: Callable[[], Instance]) -> Row:
    try:
        budget = Budget(seconds=options.time_limit)
        return {"result": divide_within(instance(), options, budget).to_dict()}
    except InputError as error:
        return {"error": str(error)}
    except Exception as error:  # One instance must not end a run of a million.
        return {"error": f"internal error: {type(error).__name__}: {error}"}


def _plain_id(name: Any) -> Any:
    try:
        return json.loads(json.dumps(name, default=float, allow_nan=False))
    except ValueError:
        raise InputError("the id is not a finite number") from None
