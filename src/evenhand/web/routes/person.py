"""One person's link. It says who she is, and her password keeps the organiser out."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request, Response

from evenhand.web import keys, results
from evenhand.web.amounts import cents_text
from evenhand.web.records import Entry, Visit
from evenhand.web.refusal import no_such_link, place
from evenhand.web.rendering import rendered
from evenhand.web.responses import download, page, picture, see, shared_download
from evenhand.web.services import Services, Site

router = APIRouter(prefix="/person/{token}")

COOKIE = "evenhand"
# Sent to every person's link, so that opening another's signs out whoever had a shared computer.
TURN_COOKIE = "evenhand-turn"


@router.api_route("", methods=["GET", "HEAD"])
def show(request: Request, site: Site, token: str) -> Response:
    """This claims nothing, since chat apps and mail scanners open links by themselves."""
    return current_page(site, token, visit_of(request, site, token), hints=request.query_params)


@router.get("/claim")
@router.get("/sign-in")
@router.get("/points")
def return_to_link(site: Site, token: str) -> Response:
    """A form shown again with an error has one of these addresses, which may be bookmarked."""
    site.store.entries.visit(token, "")
    return see(path(token))


@router.get("/photo/{number}")
@router.get("/thumbnail/{number}")
def photo(request: Request, site: Site, token: str, number: str) -> Response:
    visit = site.store.entries.visit(token, device_of(request))
    g = place(number, visit.group.plan.items)
    if visit.entry is None or g not in visit.group.plan.listed:
        raise no_such_link()
    return picture(site.store.plans.photo(visit.group, g, large="/photo/" in request.url.path))


@router.get("/division.{extension}")
def result(site: Site, token: str, extension: str) -> Response:
    visit = site.store.entries.visit(token, "")
    if visit.replaced_at:
        raise no_such_link()
    return shared_download(visit.group, extension)


@router.get("/my-result.html")
def own_result(request: Request, site: Site, token: str) -> Response:
    visit = visit_of(request, site, token)
    group = visit.group
    if visit.entry is None or group.stage != "divided":
        return see(path(token))
    shared = results.Shared(group)
    thumbnails = {
        g: site.store.plans.photo(group, g, large=False)
        for g in shared.taken_by(visit.position)
        if group.plan.items[g].photo
    }
    own = results.own_part(shared, visit.position, visit.entry)
    content = {"visit": visit, "own": own, "thumbnails": thumbnails, **shared.for_a_document()}
    return download("my-result.html", rendered("person/to_keep.html", **content))


def path(token: str) -> str:
    return f"/person/{token}"


def device_of(request: Request) -> str:
    return request.cookies.get(COOKIE, "")


def visit_of(request: Request, site: Services, token: str) -> Visit:
    """A visit that counts as using this device, and ends another person's turn at it."""
    device = device_of(request)
    visit = site.store.entries.visit(token, device)
    if (turn := request.cookies.get(TURN_COOKIE)) and turn != device:
        site.store.access.sign_out(turn)
    if visit.entry and visit.entry.on_shared_computer:
        site.store.access.note_use(token, device)
    return visit


def person_page(template: str, token: str, visit: Visit, **content: Any) -> Response:
    group = visit.group
    content |= {"visit": visit, "group": group, "plan": group.plan, "here": path(token)}
    return page(f"person/{template}", **content)


def current_page(
    site: Services, token: str, visit: Visit, typed: Mapping[str, str] | None = None, **more: Any
) -> Response:
    """Whichever page fits how far the person and the division have come.

    `typed` are the fields of an entries form that could not be saved, which must not be lost.
    """
    group, entry, more = visit.group, visit.entry, {"hints": (), **more}
    if visit.replaced_at:
        return person_page("replaced.html", token, visit, status=HTTPStatus.GONE)
    if not visit.member.claimed_at:
        return person_page("claim.html", token, visit, **more)
    if entry is None:
        return person_page("sign_in.html", token, visit, carried=typed or {}, **more)
    if group.stage == "divided":
        own = results.own_part(results.Shared(group), visit.position, entry)
        return person_page("result.html", token, visit, own=own, **more)
    if visit.member.finished or group.stage == "dividing":
        site.solver.notice(group)
        failed = site.solver.has_failed(group.id)
        return person_page("waiting.html", token, visit, failed=failed, **more)
    fields = {**_as_fields(entry, group.plan.kind.scale == "money"), **(typed or {})}
    more |= {"fields": fields, "unsaved": bool(typed), "page_name": keys.new_token()}
    return person_page("entries.html", token, visit, **more)


def _as_fields(entry: Entry, in_money: bool) -> dict[str, str]:
    text, values = cents_text if in_money else str, entry.values
    fields = {f"item-{g}": text(value) if value else "" for g, value in values.of_items.items()}
    fields["can_pay"] = cents_text(values.can_pay or None)
    return fields | {"pays": "any" if values.can_pay is None else "limit"}
