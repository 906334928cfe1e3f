"""Pages, redirects, downloads and refusals."""

import base64
import hashlib
import re
from datetime import UTC, datetime
from http import HTTPStatus
from typing import Any

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from evenhand.errors import InputError
from evenhand.screens.results import MEDIA_TYPES
from evenhand.screens.words import CURRENCIES
from evenhand.web import passwords, results, spreadsheets
from evenhand.web.amounts import cents_text
from evenhand.web.guard import POLICY
from evenhand.web.kinds import KINDS, MINDING, NOT_MINDING
from evenhand.web.points import TOTAL
from evenhand.web.records import Group
from evenhand.web.refusal import Refusal, no_such_link
from evenhand.web.rendering import TEMPLATES, rendered
from evenhand.web.store.deadlines import earliest_deadline, now

# What the pages of a private division need besides.
TEMPLATES.filters.update(
    moment=lambda seconds: datetime.fromtimestamp(seconds, UTC),
    base64=lambda data: base64.b64encode(data).decode(),
    cents=cents_text,
    shared=results.Shared,
    terms=results.terms_of,
)
TEMPLATES.globals.update(
    TOTAL=TOTAL,
    CURRENCIES=CURRENCIES,
    KINDS=KINDS,
    MINDING=MINDING,
    NOT_MINDING=NOT_MINDING,
    earliest_deadline=earliest_deadline,
    SHORTEST=passwords.SHORTEST,
    now=now,
)
# Users' text is escaped, so only a template can have written this.
_OWN_STYLE = re.compile("<style>(.*?)</style>", re.DOTALL)


def page(template: str, *, error: str = "", status: int = 0, **content: Any) -> Response:
    """A form shown again with an `error` keeps all that was typed."""
    status = status or (HTTPStatus.BAD_REQUEST if error else HTTPStatus.OK)
    text = rendered(template, error=error[:1].upper() + error[1:], **content)
    policy = POLICY
    if style := _OWN_STYLE.search(text, 0, text.index("</head>")):  # The heads of printed pages.
        digest = base64.b64encode(hashlib.sha256(style[1].encode()).digest()).decode()
        policy += f" 'sha256-{digest}'"
    return HTMLResponse(text, status, {"Content-Security-Policy": policy})


def again(error: InputError | Refusal) -> dict[str, Any]:
    """What `page` needs to show a form again."""
    return {"error": str(error), "status": getattr(error, "status", 0)}


def organiser_page(template: str, token: str, group: Group, **content: Any) -> Response:
    here = f"/organiser/{token}"
    return page(f"organiser/{template}", group=group, plan=group.plan, here=here, **content)


def see(path: str) -> Response:
    return RedirectResponse(path, HTTPStatus.SEE_OTHER)


def picture(data: bytes) -> Response:
    return Response(data, media_type="image/jpeg")


def download(name: str, data: bytes | str) -> Response:
    """`name` is always our own, never a user's."""
    return Response(
        data,
        media_type=MEDIA_TYPES[name.rpartition(".")[2]],
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )


def shared_download(group: Group, extension: str) -> Response:
    if group.stage != "divided" or extension not in ("html", "csv", "xlsx"):
        raise no_such_link()
    shared = results.Shared(group)
    if extension == "html":
        return download("division.html", rendered("to_sign.html", **shared.for_a_document()))
    write = spreadsheets.shared_csv if extension == "csv" else spreadsheets.shared_xlsx
    return download(f"division.{extension}", write(shared))


def wants_json(request: Request) -> bool:
    is_api: bool = request.scope["path"].startswith("/api/")
    return is_api or request.headers.get("accept") == "application/json"


def refused(request: Request, refusal: Refusal) -> Response:
    if wants_json(request):
        return JSONResponse({"error": str(refusal)}, refusal.status, refusal.headers)
    link = re.match(r"/(?:organiser|person)/\w+", request.scope["path"])
    back = link[0] if link and refusal.status != HTTPStatus.NOT_FOUND else ""
    content = {"heading": "That did not work", "message": str(refusal), "back": back}
    return HTMLResponse(
        rendered("message.html", error="", **content), refusal.status, refusal.headers
    )
