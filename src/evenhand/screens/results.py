"""A report with its downloads. The page carries them, so that each is the division shown."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from evenhand import report
from evenhand.division import Division, divide
from evenhand.instance import Instance
from evenhand.instance.numbers import exact_text
from evenhand.report.page import environment, page_content
from evenhand.report.tables import json_text

MEDIA_TYPES = {
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "json": "application/json",
}
ENTRIES_FILE = "entries.json"


@dataclass(frozen=True)
class Report:
    """The body of the page, and each download's address by its file name."""

    title: str
    reference: str
    body: str
    files: dict[str, str]

    @classmethod
    def of(cls, division: Division, source: Sequence[str], title: str = "") -> "Report":
        """`source` is the input file and its flags, for the command that repeats the run."""
        content = page_content(division, source, advice=False, title=title or None)
        files: dict[str, str | bytes] = {
            "division.html": environment().get_template("division.html").render(content),
            "division.xlsx": report.as_xlsx(division, source=source, advice=False),
            "division.csv": report.as_csv(division),
            "division.json": report.as_json(division),
        }
        if ENTRIES_FILE in source:
            files[ENTRIES_FILE] = _as_input(division.instance)
        body = environment().get_template("division_body.html").render(content)
        return cls(content["title"], content["reference"], body, addresses(files))


def divided(instance: Instance, title: str, **options: Any) -> Report:
    return Report.of(divide(instance, **options), [ENTRIES_FILE], title)


def addresses(files: dict[str, str | bytes]) -> dict[str, str]:
    return {
        name: f"data:{MEDIA_TYPES[name.rpartition('.')[2]]};base64,"
        + base64.b64encode(data.encode() if isinstance(data, str) else data).decode()
        for name, data in files.items()
    }


def _as_input(instance: Instance) -> str:
    valuations = {
        person: {item: exact_text(instance.value(i, [g])) for g, item in enumerate(instance.items)}
        for i, person in enumerate(instance.people)
    }
    return json_text({"valuations": valuations, "terms": instance.terms.to_dict()})
