"""Quick use: a table goes in and a report comes out. Nothing is stored."""

import base64
import binascii
from typing import Any

from fastapi import APIRouter, Request, Response

from evenhand.errors import InputError
from evenhand.instance import Instance
from evenhand.web import jobs
from evenhand.web.limits import READING
from evenhand.web.refusal import Refusal
from evenhand.web.responses import MEDIA_TYPES, page
from evenhand.web.services import Form, Posted, Site, Upload

router = APIRouter()

_FLAGS = ("people", "sheet", "decimal", "scoring", "encoding")
_MOST_PEOPLE_SHOWN, _MOST_ITEMS_SHOWN = 12, 60


@router.get("/quick")
def blank() -> Response:
    return page("quick.html", form=Form({}, {}), table="", kept=None, read=None)


@router.post("/quick")
def read_or_divide(request: Request, site: Site, form: Posted) -> Response:
    table = "" if "file" in form.uploads else form["table"]
    shown: dict[str, Any] = {"form": form, "table": table, "kept": None, "read": None}
    flags = {flag: form[flag].strip() for flag in _FLAGS if form[flag].strip()}
    try:
        if table.strip():
            source = Upload("", table.encode())
            flags.pop("encoding", None)
        else:
            source = form.uploads.get("file") or _kept(form)
            READING.check_file(len(source.data))
            shown["kept"] = {"name": source.name, "data": base64.b64encode(source.data).decode()}
        instance, report = site.work_for(
            request,
            jobs.read_and_divide,
            *(source.data, source.name, flags, form["method"] or "best", form["confirmed"]),
        )
    except InputError as error:
        return page("quick.html", error=str(error), **shown)
    except Refusal as refusal:
        return page("quick.html", error=str(refusal), status=refusal.status, **shown)
    if report is None:
        shown.update(read=instance, rows=_preview(instance))
        return page("quick.html", **shown)
    # Carried by the page, so that a download is the very division that was shown.
    files = {
        extension: f"data:{MEDIA_TYPES[extension]};base64,{base64.b64encode(data).decode()}"
        for extension, data in report.files.items()
    }
    return page("quick_result.html", body=report.body, files=files)


def _kept(form: Form) -> Upload:
    """The file from the step before, which the page sends back."""
    if not form["kept"]:
        raise InputError("Please paste a table or choose a file.")
    try:
        return Upload(form["kept_name"], base64.b64decode(form["kept"].encode(), validate=True))
    except binascii.Error:
        raise InputError("The file did not arrive whole. Please choose it again.") from None


def _preview(instance: Instance) -> list[list[Any]]:
    people = range(min(len(instance.people), _MOST_PEOPLE_SHOWN))
    return [
        [item, *(instance.value(person, [g]) for person in people)]
        for g, item in enumerate(instance.items[:_MOST_ITEMS_SHOWN])
    ]
