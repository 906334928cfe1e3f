"""A division from a table: what was read is shown and confirmed, and then divided."""

from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from evenhand.division import divide
from evenhand.errors import InputError
from evenhand.flags import TERM_FLAGS, TypedTerms
from evenhand.formats import ReadLimits, Roles, read_bytes, read_roles
from evenhand.formats.doubts import DoubtError
from evenhand.formats.typed import split_pairs
from evenhand.instance import Instance
from evenhand.report.terms import stated_terms
from evenhand.report.wording import Currency
from evenhand.screens.form import Form, Screen, Upload, Work
from evenhand.screens.pasted import Pasted, chosen_roles
from evenhand.screens.results import Report

HERE = "/quick"
_READING_FLAGS = (
    *("people", "sheet", "decimal", "scoring", "encoding"),
    *("names", "ignore", "keep", "cells"),
)
_FLAGS = (*_READING_FLAGS, *TERM_FLAGS)
_GROWING_FLAGS = ("ignore", "keep")
_MOST_PEOPLE_SHOWN, _MOST_ITEMS_SHOWN = 12, 60


@dataclass(frozen=True)
class Request:
    """`chosen` are roles by line. `confirmed` is the digest of what the visitor was shown."""

    source: Upload
    flags: dict[str, str]
    chosen: dict[str, str]
    method: str
    confirmed: str
    limits: ReadLimits


@dataclass(frozen=True)
class Reading:
    """What was made of a table. With a `problem` there is no instance."""

    roles: Roles | None
    instance: Instance | None = None
    problem: InputError | None = None


def blank() -> Screen:
    return _screen(Form({}, {}), Pasted())


def respond(form: Form, limits: ReadLimits, work: Work) -> Screen:
    pasted = Pasted()
    try:
        pasted = Pasted.of(form, limits)
        form, chosen = _answered(form, chosen_roles(form, pasted))
        flags = {flag: form[flag].strip() for flag in _FLAGS if form[flag].strip()}
        if not pasted.file:
            flags.pop("encoding", None)
        method, confirmed = form["method"] or "best", form["confirmed"]
        made = work(
            _read_or_divide, Request(pasted.source, flags, chosen, method, confirmed, limits)
        )
    except InputError as error:
        return _screen(form, pasted, error)
    if isinstance(made, Report):
        carried = {**form.fields, **pasted.fields, "confirmed": ""}
        return Screen("quick_result.html", {"report": made, "here": HERE, "carried": carried})
    shown = {"roles": made.roles, "chosen": chosen, **_preview(made.instance)}
    if isinstance(made.problem, DoubtError):
        return _screen(form, pasted, doubt=made.problem, **shown)
    return _screen(form, pasted, made.problem, **shown)


def _answered(form: Form, chosen: dict[str, str]) -> tuple[Form, dict[str, str]]:
    """With the answer to the reader's question in the field that it stands for."""
    answers = {flag: text for flag in (*_FLAGS, "role") if (text := form[f"answer-{flag}"].strip())}
    flag, _, text = form["answer"].partition("=")
    if flag in (*_FLAGS, "role"):
        answers[flag] = text or "yes"
    if roles := answers.pop("role", ""):
        chosen = chosen | dict(split_pairs(roles, "--role", "B=person", ()))
    for flag in _GROWING_FLAGS:
        if flag in answers and form[flag].strip():
            answers[flag] = f"{form[flag]}, {answers[flag]}"
    return form.changed(**answers), chosen


def _read_or_divide(request: Request, **running: Any) -> Reading | Report:
    """There is a report only if what is read is what the visitor confirmed."""
    file, flags = request.source, request.flags
    options: dict[str, Any] = {flag: flags[flag] for flag in _READING_FLAGS if flag in flags}
    options |= {"roles": request.chosen or None, "limits": request.limits, "strict": True}
    terms = TypedTerms.of(flags)
    try:
        options |= terms.reading_options()
        instance = terms.applied_to(read_bytes(file.data, file.name, **options))
        if instance.digest != request.confirmed:
            return Reading(_roles(file, options), instance)
        division = divide(instance, request.method, **running)
    except InputError as error:
        return Reading(_roles(file, options), problem=error)
    source = [PurePath(file.name).name or "FILE"]
    source += ["--chores" if flag == "chores" else f"--{flag}={flags[flag]}" for flag in flags]
    source += [f"--role={line}={role}" for line, role in request.chosen.items()]
    return Report.of(division, source)


def _roles(file: Upload, options: dict[str, Any]) -> Roles | None:
    """None for what is no table, such as JSON."""
    try:
        return read_roles(file.data, file.name, **options)
    except InputError:
        return None


def _screen(form: Form, pasted: Pasted, error: InputError | None = None, **more: Any) -> Screen:
    nothing = {"read": None, "roles": None, "doubt": None}
    return Screen("quick.html", {"form": form, "pasted": pasted, **nothing, **more}, error)


def _preview(instance: Instance | None) -> dict[str, Any]:
    if instance is None:
        return {}
    people = range(min(len(instance.people), _MOST_PEOPLE_SHOWN))
    rows = [
        [item, *(instance.value(person, [g]) for person in people)]
        for g, item in enumerate(instance.items[:_MOST_ITEMS_SHOWN])
    ]
    currency = Currency(instance.currencies[0] if len(instance.currencies) == 1 else "")
    return {
        "read": instance,
        "rows": rows,
        "terms": stated_terms(instance.terms, currency=currency),
    }
