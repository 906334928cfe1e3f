"""What stands in for a server: a path and a form go in, and a screen's HTML comes out."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from evenhand.budget import Progress
from evenhand.errors import InputError, LimitError
from evenhand.page import inviting, passing
from evenhand.page.documents import TEMPLATES
from evenhand.screens import reading, table
from evenhand.screens.examples import example_form
from evenhand.screens.form import Form, Screen, Upload
from evenhand.screens.kinds import KINDS
from evenhand.screens.plan import Kind
from evenhand.web.jobs import answer_divide
from evenhand.web.limits import READING

# These are made when the page is built, so that people can type while the engine loads.
FIRST_PATHS = (
    *("/", "/open", reading.HERE),
    *(f"/table/{kind}{rest}" for kind in KINDS for rest in ("", "/example")),
)
_WAYS = {
    "together": ("Together, round one table", "The quickest. Everyone sees what everyone enters."),
    "passing": ("In private, passing this device round", "Each enters in turn, unseen."),
    "inviting": ("From afar, by invitation", "You send a message, and each sends a code back."),
}


@dataclass(frozen=True)
class Visit:
    """`entry_address` is where an invitation can be opened. `seconds` cuts a search short."""

    entry_address: str = ""
    seconds: int | None = None
    progress: Progress | None = None

    def work(self, job: Callable[..., Any], /, *args: Any, **options: Any) -> Any:
        try:
            return job(*args, **options, time_limit=self.seconds, progress=self.progress)
        except MemoryError:
            raise LimitError("This needs more memory than the browser allows.") from None


def answer(request: str, file: bytes, progress: Progress) -> str:
    """For `static/worker.js`. `request` is JSON, and `file` is the one that it names, if any."""
    asked = json.loads(request)
    if asked["path"] == "/api/divide":
        return answer_divide(asked["body"].encode())
    fields = {
        name: text.encode(errors="replace").decode() for name, text in asked["fields"].items()
    }
    uploads = {"file": Upload(asked["file"], file)} if asked.get("file") else {}
    visit = Visit(asked["entryAddress"], asked.get("seconds"), progress)
    return html(asked["path"], Form(fields, uploads), visit)


def html(path: str, form: Form | None = None, visit: Visit | None = None) -> str:
    screen = _screen(path, form, visit or Visit())
    error = str(screen.error or "")
    template = TEMPLATES.get_template(screen.template)
    return template.render(screen.content, error=error[:1].upper() + error[1:])


def _screen(path: str, form: Form | None, visit: Visit) -> Screen:
    match path.split("/")[1:]:
        case ["table", kind]:
            return _typed_in(KINDS[kind], form or Form({}, {}), visit)
        case ["table", kind, "example"]:
            return _typed_in(KINDS[kind], example_form(kind), visit)
        case ["quick"]:
            return reading.respond(form, READING, visit.work) if form else reading.blank()
        case ["open"]:
            return _opened(form, visit) if form else Screen("open.html", {})
    return Screen("start.html", {"kinds": KINDS.values()})


def _typed_in(kind: Kind, form: Form, visit: Visit) -> Screen:
    # Once anyone has entered in private, the only way back to the lists is to give that up.
    for way in (inviting, passing):
        if way.has_begun(form):
            if form["go"] == "again":
                return table.screen("again.html", kind, form, invited=way is inviting)
            if form["go"] == "withdraw":
                form = way.withdrawn(form).changed(go="list")
            elif form["go"] in ("", "list", "details"):
                form = form.changed(go="entries")
    plan = table.set_up(kind, form, _WAYS)
    if isinstance(plan, Screen):
        return plan
    if form["way"] == "inviting" or inviting.has_begun(form):
        return inviting.respond(plan, form, visit.work, visit.entry_address)
    if form["way"] == "passing" or passing.has_begun(form):
        return passing.respond(plan, form, visit.work)
    return table.together(plan, form, visit.work)


def _opened(form: Form, visit: Visit) -> Screen:
    try:
        saved = json.loads(form.uploads["file"].data)
        kind = KINDS[saved["saved_division"]]
        fields = {name: text.encode().decode() for name, text in saved["fields"].items()}
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        problem = f"That is not a saved division. Please choose {inviting.RECORD_FILE}."
        return Screen("open.html", {}, InputError(problem))
    return _typed_in(kind, Form(fields, {}).changed(go="entries"), visit)
