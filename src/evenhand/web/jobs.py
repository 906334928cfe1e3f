"""What runs in a worker process: all reading of uploads, and all solving."""

import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from evenhand import report
from evenhand.audit import check
from evenhand.budget import Budget
from evenhand.division import divide
from evenhand.errors import InputError, quoted
from evenhand.formats import instance_from_json, parse_json, read_bytes
from evenhand.instance import Instance
from evenhand.instance.numbers import as_seconds
from evenhand.report.page import environment, page_content
from evenhand.report.tables import json_text
from evenhand.shares import bounds_for
from evenhand.web.limits import LONGEST_TIME_LIMIT, READING
from evenhand.web.records import Group, Result

_WORK_FOR_A_SHARE = 5_000_000


@dataclass(frozen=True)
class Report:
    """The body of the page, and the downloads by extension."""

    body: str
    files: dict[str, bytes]


def divide_privately(group: Group, points: list[list[int]]) -> Result:
    instance = Instance.from_rows(points, [member.name for member in group.members], group.items)
    standings = divide(instance, seed=group.seed).audit.standings
    holder_of = {item: i for i, person in enumerate(standings) for item in person.items}
    shares = []
    # How far the search narrowed a share depends on the others' points. An exact share does not.
    for person, bounds, unit in zip(standings, bounds_for(instance), instance.units, strict=True):
        if person.share_lower < person.share_upper:
            bounds.tighten(Budget(_WORK_FOR_A_SHARE))
        lower = max(person.share_lower, bounds.lower * unit)
        shares.append((int(lower), int(min(person.share_upper, bounds.upper * unit))))
    return Result([holder_of[item] for item in group.items], shares)


def read_and_divide(
    data: bytes, name: str, flags: dict[str, str], method: str, confirmed: str
) -> tuple[Instance, Report | None]:
    """There is a report only if what is read has the digest that the visitor `confirmed`."""
    instance = read_bytes(data, name, limits=READING, **flags)
    if instance.digest != confirmed:
        return instance, None
    division = divide(instance, method)
    source = [PurePath(name).name or "FILE"]
    source += [f"--{flag}={value}" for flag, value in flags.items()]
    body = environment().get_template("division_body.html").render(page_content(division, source))
    return instance, Report(
        body,
        {
            "html": report.as_html(division, source=source).encode(),
            "xlsx": report.as_xlsx(division, source=source),
            "csv": report.as_csv(division).encode(),
            "json": report.as_json(division).encode(),
        },
    )


def answer_divide(body: bytes) -> str:
    fields = _fields(body, ("valuations",), ("method", "epsilon", "delta", "seed", "time_limit"))
    return json_text(divide(**fields).to_dict())


def answer_check(body: bytes) -> str:
    return json_text(check(**_fields(body, ("valuations", "bundles"), ("time_limit",))).to_dict())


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
