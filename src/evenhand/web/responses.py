"""Pages, redirects, downloads and refusals."""

from datetime import UTC, datetime
from http import HTTPStatus
from typing import Any

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from evenhand.report.page import environment
from evenhand.web import results
from evenhand.web.points import TOTAL
from evenhand.web.records import Group
from evenhand.web.refusal import Refusal, no_such_link

MEDIA_TYPES = {
    "html": "text/html",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
    "json": "application/json",
}

_TEMPLATES = environment("evenhand.web")
_TEMPLATES.filters["moment"] = lambda seconds: datetime.fromtimestamp(seconds, UTC)
_TEMPLATES.globals["TOTAL"] = TOTAL


def rendered(template: str, **content: Any) -> str:
    return _TEMPLATES.get_template(template).render(content)


def page(template: str, *, error: str = "", status: int = 0, **content: Any) -> Response:
    """A form shown again with an `error` keeps all that was typed."""
    status = status or (HTTPStatus.BAD_REQUEST if error else HTTPStatus.OK)
    return HTMLResponse(rendered(template, error=error[:1].upper() + error[1:], **content), status)


def see(path: str) -> Response:
    return RedirectResponse(path, HTTPStatus.SEE_OTHER)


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
    if extension == "html":
        return download("division.html", rendered("to_sign.html", group=group, title=group.title))
    write = results.shared_csv if extension == "csv" else results.shared_xlsx
    return download(f"division.{extension}", write(group))


def wants_json(request: Request) -> bool:
    is_api: bool = request.scope["path"].startswith("/api/")
    return is_api or request.headers.get("accept") == "application/json"


def refused(request: Request, refusal: Refusal) -> Response:
    if wants_json(request):
        return JSONResponse({"error": str(refusal)}, refusal.status, refusal.headers)
    shown = rendered("message.html", heading="That did not work", message=str(refusal), error="")
    return HTMLResponse(shown, refusal.status, refusal.headers)
