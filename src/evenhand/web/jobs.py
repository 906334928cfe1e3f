"""The work of quick use and of the API. It runs in a worker."""

import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from evenhand import report
from evenhand.audit import check
from evenhand.division import divide
from evenhand.errors import InputError, quoted
from evenhand.flags import TERM_FLAGS, TypedTerms
from evenhand.formats import Roles, instance_from_json, parse_json, read_bytes, read_roles
from evenhand.instance import Instance
from evenhand.instance.numbers import as_seconds
from evenhand.report.page import environment, page_content
from evenhand.report.tables import json_text
from evenhand.web.limits import LONGEST_TIME_LIMIT, READING

_READING_FLAGS = (
    *("people", "sheet", "decimal", "scoring", "encoding"),
    *("names", "ignore", "keep", "cells"),
)
FLAGS = (*_READING_FLAGS, *TERM_FLAGS)


@dataclass(frozen=True)
class Report:
    """The body of the page, and the downloads by extension."""

    title: str
    reference: str
    body: str
    files: dict[str, bytes]


@dataclass(frozen=True)
class Reading:
    """What was made of a table. With a `problem` there is no instance."""

    roles: Roles | None
    instance: Instance | None = None
    problem: str = ""
    report: Report | None = None


def read_and_divide(
    data: bytes,
    name: str,
    flags: dict[str, str],
    chosen: dict[str, str],
    method: str,
    confirmed: str,
) -> Reading:
    """There is a report only if what is read has the digest that the visitor `confirmed`."""
    options: dict[str, Any] = {flag: flags[flag] for flag in _READING_FLAGS if flag in flags}
    options |= {"roles": chosen or None, "limits": READING}
    terms = TypedTerms.of(flags)
    try:
        options |= terms.reading_options()
        instance = terms.applied_to(read_bytes(data, name, **options))
        if instance.digest != confirmed:
            return Reading(_roles(data, name, options), instance)
        division = divide(instance, method)
    except InputError as error:
        return Reading(_roles(data, name, options), problem=str(error))
    source = [PurePath(name).name or "FILE"]
    source += [f"--{flag}={value}" for flag, value in flags.items()]
    source += [f"--role={line}={role}" for line, role in chosen.items()]
    content = page_content(division, source, advice=False)
    files = {
        "html": report.as_html(division, source=source, advice=False).encode(),
        "xlsx": report.as_xlsx(division, source=source, advice=False),
        "csv": report.as_csv(division).encode(),
        "json": report.as_json(division).encode(),
    }
    body = environment().get_template("division_body.html").render(content)
    return Reading(
        None, instance, report=Report(content["title"], content["reference"], body, files)
    )


def _roles(data: bytes, name: str, options: dict[str, Any]) -> Roles | None:
    """None for what is no table, such as JSON."""
    try:
        return read_roles(data, name, **options)
    except InputError:
        return None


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
