"""The front page, and the few files that pages load."""

from fastapi import APIRouter, Response

from evenhand.web.refusal import no_such_link
from evenhand.web.rendering import rendered
from evenhand.web.responses import page

router = APIRouter()

_SCRIPTS = ("app", "browse", "controls", "dom", "entries", "photos", "session")
_STATIC = {"app.css": "text/css", "icon.svg": "image/svg+xml"} | {
    f"{name}.js": "text/javascript" for name in _SCRIPTS
}


@router.api_route("/", methods=["GET", "HEAD"])
async def home() -> Response:
    return page("home.html")


@router.get("/static/{name}")
async def static(name: str) -> Response:
    if name not in _STATIC:
        raise no_such_link()
    return Response(rendered(f"static/{name}"), media_type=_STATIC[name])
