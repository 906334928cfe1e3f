"""The organiser's own page. No page of the organiser's is ever handed a person's entries."""

from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request, Response

from evenhand.errors import InputError
from evenhand.formats import read_names
from evenhand.web import keys, limits
from evenhand.web.address import host_name, is_loopback
from evenhand.web.amounts import read_cents
from evenhand.web.forms import Posted
from evenhand.web.kinds import RENT, read_kind
from evenhand.web.lists import read_currency, read_list, read_name
from evenhand.web.plan import Heir, Item, Plan
from evenhand.web.rates import client_key
from evenhand.web.refusal import Refusal, place
from evenhand.web.responses import again, organiser_page, page, see, shared_download
from evenhand.web.services import Site
from evenhand.web.store.organiser import why_not_close

router = APIRouter()

_NEW = ("title", "kind", "people", "items", "next", "currency", "rent")


@router.get("/new")
def blank(kind: str = "") -> Response:
    typed = dict.fromkeys(_NEW, "") | {"kind": kind, "next": "inventory", "currency": "$"}
    return _new_page(typed)


@router.post("/new")
def create(request: Request, site: Site, form: Posted) -> Response:
    """With `next`, the inventory comes before the links. Without it, they are made at once."""
    typed = {name: form[name] for name in _NEW}
    try:
        uploads = {name: form.uploads.get(f"{name}_file") for name in ("people", "items")}
        for name, upload in uploads.items():
            if upload:
                names = site.work_for(
                    request, read_names, upload.data, upload.name, limits=limits.READING
                )
                typed[name] = "\n".join([typed[name].strip(), *names]).strip()
        if any(uploads.values()):
            return _new_page(typed, uploaded=True)
        people = read_list(typed["people"], "person", 2, limits.MOST_PEOPLE)
        kind = read_kind(typed["kind"])
        items = read_list(typed["items"], kind.noun, 0 if typed["next"] else 1, limits.MOST_ITEMS)
        plan = Plan(
            read_name(typed["title"]) or kind.untitled,
            tuple(map(Heir, people)),
            tuple(map(Item, items)),
            kind,
            currency=read_currency(typed["currency"]),
            rent=(read_cents(typed["rent"], "The rent") or 0) * (kind == RENT),
        )
        site.new_divisions.take(client_key(request.client))
        return see(f"/organiser/{site.store.organiser.create(plan, invite=not typed['next'])}")
    except (InputError, Refusal) as error:
        return _new_page(typed, **again(error))


def _new_page(typed: dict[str, str], *, uploaded: bool = False, **more: Any) -> Response:
    return page("new.html", typed=typed, kind=read_kind(typed["kind"]), uploaded=uploaded, **more)


@router.api_route("/organiser/{token}", methods=["GET", "HEAD"])
def overview(request: Request, site: Site, token: str) -> Response:
    group = site.store.organiser.group(token)
    origin = site.address.origin(request.headers["host"])
    put_back = "put-back" in request.query_params
    if group.stage == "draft":
        return organiser_page("draft.html", token, group, origin=origin, put_back=put_back)
    site.solver.notice(group)
    return organiser_page(
        "overview.html",
        token,
        group,
        origin=origin,
        put_back=put_back,
        is_local=is_loopback(host_name(origin)),
        failed=site.solver.has_failed(group.id),
        may_close=bool(group.unfinished) and not why_not_close(group),
        links=[
            f"{origin}/person/{keys.person_token(token, position, len(member.reissued_at))}"
            for position, member in enumerate(group.members)
        ],
    )


@router.get("/organiser/{token}/review")
def review(site: Site, token: str) -> Response:
    return organiser_page("review.html", token, site.store.organiser.group(token))


@router.post("/organiser/{token}/review")
def invite(site: Site, token: str) -> Response:
    try:
        site.store.organiser.invite(token)
    except InputError as error:
        group = site.store.organiser.group(token)
        return organiser_page("review.html", token, group, **again(error))
    return see(f"/organiser/{token}")


@router.get("/organiser/{token}/close")
def confirm_close(site: Site, token: str) -> Response:
    group = site.store.organiser.group(token)
    if group.locked_at is not None:
        return see(f"/organiser/{token}")
    return organiser_page("close.html", token, group, obstacle=why_not_close(group))


@router.post("/organiser/{token}/close")
def close(site: Site, token: str, form: Posted) -> Response:
    people = len(site.store.organiser.group(token).members)
    try:
        site.store.organiser.close(token, [i for i in range(people) if form[f"absent-{i}"]])
    except Refusal as refusal:
        group = site.store.organiser.group(token)
        obstacle = why_not_close(group)
        error = "" if obstacle else str(refusal)
        return organiser_page(
            "close.html", token, group, obstacle=obstacle, error=error, status=HTTPStatus.CONFLICT
        )
    site.solver.wake()
    return see(f"/organiser/{token}")


@router.get("/organiser/{token}/division.{extension}")
def result(site: Site, token: str, extension: str) -> Response:
    return shared_download(site.store.organiser.group(token), extension)


@router.get("/organiser/{token}/reissue/{number}")
def confirm_reissue(site: Site, token: str, number: str) -> Response:
    group = site.store.organiser.group(token)
    member = group.members[place(number, group.members)]
    return organiser_page("reissue.html", token, group, member=member)


@router.post("/organiser/{token}/reissue/{number}")
def reissue(site: Site, token: str, number: str, form: Posted) -> Response:
    position = place(number, site.store.organiser.group(token).members)
    site.store.organiser.reissue(token, position, form.number("reissues"))
    return see(f"/organiser/{token}#person-{position}")


@router.get("/organiser/{token}/delete")
def confirm_delete(site: Site, token: str) -> Response:
    return organiser_page("delete.html", token, site.store.organiser.group(token))


@router.post("/organiser/{token}/delete")
def delete(site: Site, token: str) -> Response:
    site.store.organiser.delete(token)
    message = "The names, items, photos, entries and result are gone, and the links no longer work."
    return page("message.html", heading="Deleted", message=message, back="")
