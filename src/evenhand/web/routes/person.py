"""One person's pages. The link says who she is, and her password keeps the organiser out."""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from evenhand.errors import InputError
from evenhand.web import keys, results
from evenhand.web.points import check_total, read_points, rescaled
from evenhand.web.records import Draft, Visit
from evenhand.web.refusal import Refusal, no_such_link
from evenhand.web.responses import download, page, rendered, see, shared_download, wants_json
from evenhand.web.services import Form, Posted, Services, Site

router = APIRouter(prefix="/person/{token}")

_COOKIE = "evenhand"
_LONGEST_PAGE_NAME = 40


@router.api_route("", methods=["GET", "HEAD"])
def show(request: Request, site: Site, token: str) -> Response:
    """This changes nothing, since chat apps and mail scanners open links by themselves."""
    visit = site.store.visit(token, _device(request))
    return _page(site, token, visit, saved="saved" in request.query_params)


@router.get("/claim")
@router.get("/sign-in")
@router.get("/points")
def return_to_link(site: Site, token: str) -> Response:
    """A form shown again with an error has one of these addresses, which may be bookmarked."""
    site.store.visit(token, "")
    return see(_path(token))


@router.post("/claim")
def claim(request: Request, site: Site, token: str, form: Posted) -> Response:
    visit = site.store.visit(token, _device(request))
    if visit.member.claimed_at or visit.replaced_at:
        # The owner's own second click signs in like the first.
        return sign_in(request, site, token, form)
    if len(form["password"].strip()) < keys.SHORTEST_PASSWORD:
        error = f"Please choose a password of at least {keys.SHORTEST_PASSWORD} characters."
        return _page(site, token, visit, error=error)
    site.password_tries.take(keys.hashed(token))
    device = site.store.claim(token, form["password"])
    return _admit(site, token, device) if device else sign_in(request, site, token, form)


@router.post("/sign-in")
def sign_in(request: Request, site: Site, token: str, form: Posted) -> Response:
    visit = site.store.visit(token, "")
    site.password_tries.take(keys.hashed(token))
    if device := site.store.sign_in(token, form["password"]):
        return _admit(site, token, device)
    error = "That is not the password that was chosen for this link."
    return _page(site, token, visit, error=error, status=HTTPStatus.FORBIDDEN)


@router.post("/sign-out")
def sign_out(request: Request, site: Site, token: str) -> Response:
    site.store.visit(token, "")
    site.store.sign_out(_device(request))
    response = see(_path(token))
    response.delete_cookie(_COOKIE, _path(token))
    return response


@router.post("/points")
def save(request: Request, site: Site, token: str, form: Posted) -> Response:
    device, typed = _device(request), []
    try:
        items = site.store.items_to_value(token, device)
        typed = [form[f"item-{g}"] for g in range(len(items))]
        site.saves.take(keys.hashed(token))
        points = _save(site, token, device, form, read_points(typed, items))
    except (InputError, Refusal) as error:
        if wants_json(request):
            raise
        visit, status = site.store.visit(token, device), getattr(error, "status", 0)
        return _page(site, token, visit, typed, error=str(error), status=status)
    if wants_json(request):
        return JSONResponse({"points": points})
    return see(_path(token) + ("" if form["action"] == "finish" else "?saved"))


@router.post("/reopen")
def reopen(request: Request, site: Site, token: str) -> Response:
    site.store.reopen(token, _device(request))
    return see(_path(token))


@router.get("/division.{extension}")
def result(site: Site, token: str, extension: str) -> Response:
    visit = site.store.visit(token, "")
    if visit.replaced_at:
        raise no_such_link()
    return shared_download(visit.group, extension)


@router.get("/my-result.html")
def own_result(request: Request, site: Site, token: str) -> Response:
    visit = site.store.visit(token, _device(request))
    if visit.entry is None or visit.group.stage != "divided":
        return see(_path(token))
    group = visit.group
    own = results.explanation(group, visit.position, visit.entry)
    shown = rendered("to_keep.html", title=group.title, group=group, visit=visit, own=own)
    return download("my-result.html", shown)


def _path(token: str) -> str:
    return f"/person/{token}"


def _device(request: Request) -> str:
    return request.cookies.get(_COOKIE, "")


def _admit(site: Services, token: str, device: str) -> Response:
    response = see(_path(token))
    response.set_cookie(
        _COOKIE, device, path=_path(token), secure=site.address.is_secure, httponly=True
    )
    return response


def _save(site: Services, token: str, device: str, form: Form, points: list[int]) -> list[int]:
    if not form["page"] or any(f"item-{g}" not in form.fields for g in range(len(points))):
        raise InputError("Not all of the page arrived, so nothing was saved. Please try again.")
    if form["action"] == "rescale":
        points = rescaled(points)
    if finish := form["action"] == "finish":
        check_total(points)
    draft = Draft(points, form["base"], form["page"][:_LONGEST_PAGE_NAME], form.number("count"))
    if site.store.save(token, device, draft, finish=finish):
        site.solver.wake()
    return points


def _page(
    site: Services, token: str, visit: Visit, typed: Sequence[str] = (), **more: Any
) -> Response:
    """Whichever page fits how far the person and the division have come."""
    group, entry = visit.group, visit.entry
    more = {"saved": False, **more, "visit": visit, "group": group, "here": _path(token)}
    if visit.replaced_at:
        return page("replaced.html", visit=visit, status=HTTPStatus.GONE)
    if not visit.member.claimed_at:
        return page("claim.html", shortest=keys.SHORTEST_PASSWORD, **more)
    if entry is None:
        return page("sign_in.html", **more)
    if group.stage == "divided":
        return page("result.html", own=results.explanation(group, visit.position, entry), **more)
    if visit.member.finished:
        return page("waiting.html", failed=site.solver.has_failed(group.id), **more)
    return page(
        "points.html",
        typed=typed or [str(points or "") for points in entry.points],
        total=None if typed else sum(entry.points),
        page_name=keys.new_token(),
        **more,
    )
