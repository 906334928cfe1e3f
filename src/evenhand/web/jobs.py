"""The work of the API. It runs in a worker, or in the single page."""

import re
from fractions import Fraction
from typing import Any

from evenhand.audit import check
from evenhand.division import divide
from evenhand.errors import InputError, quoted
from evenhand.formats import instance_from_json, parse_json
from evenhand.instance.numbers import as_seconds
from evenhand.report.tables import json_text
from evenhand.web.limits import LONGEST_TIME_LIMIT, READING


def answer_divide(body: bytes) -> str:
    optional = ("terms", "method", "epsilon", "delta", "seed", "time_limit")
    return json_text(divide(**_fields(body, ("valuations",), optional)).to_dict())


def answer_check(body: bytes) -> str:
    optional = ("terms", "money", "sold", "time_limit")
    return json_text(check(**_fields(body, ("valuations", "bundles"), optional)).to_dict())


def _fields(body: bytes, required: tuple[str, ...], optional: tuple[str, ...]) -> dict[str, Any]:
    fields = parse_json(body, limits=READING)
    if not isinstance(fields, dict) or not fields.keys() >= set(required):
        raise InputError(f"the body must be a JSON object with {' and '.join(required)}")
    for name, value in fields.items():
        if name not in required + optional:
            known = ", ".join(required + optional)
            raise InputError(f"there is no field {quoted(name)}; the fields are {known}")
        if name in ("epsilon", "delta", "time_limit") and isinstance(value, str):
            fields[name] = _exact(name, value)
    if (as_seconds(fields.get("time_limit")) or 0) > LONGEST_TIME_LIMIT:
        raise InputError(f"time_limit may be at most {LONGEST_TIME_LIMIT} seconds")
    wrapped = {"valuations": fields["valuations"]}
    return {**fields, "valuations": instance_from_json(wrapped, limits=READING)}


def _exact(name: str, text: str) -> Fraction:
    """A number as a result gives it."""
    if not re.fullmatch(r"[0-9]{1,99}(\.[0-9]{1,99}|/[1-9][0-9]{0,98})?", text):
        raise InputError(f"{name} is {quoted(text)}, not a number such as 0.1 or 1/10")
    return Fraction(text)
