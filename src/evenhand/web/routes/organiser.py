"""The organiser's pages. None of them is ever handed a person's points."""

from fastapi import APIRouter, Request, Response

from evenhand.errors import InputError
from evenhand.formats import read_names
from evenhand.web import keys, limits
from evenhand.web.address import host_name, is_loopback
from evenhand.web.lists import read_list, read_name
from evenhand.web.rates import client_key
from evenhand.web.records import Group
from evenhand.web.refusal import Refusal, no_such_link
from evenhand.web.responses import page, see, shared_download
from evenhand.web.services import Posted, Site

router = APIRouter()

_UNTITLED = "Our things"


@router.get("/new")
def blank() -> Response:
    return page("new.html", typed=dict.fromkeys(("title", "people", "items"), ""), uploaded=False)


@router.post("/new")
def create(request: Request, site: Site, form: Posted) -> Response:
    typed = {name: form[name] for name in ("title", "people", "items")}
    try:
        uploads = {name: form.uploads.get(f"{name}_file") for name in ("people", "items")}
        for name, upload in uploads.items():
            if upload:
                names = site.work_for(
                    request, read_names, upload.data, upload.name, limits=limits.READING
                )
                typed[name] = "\n".join([typed[name].strip(), *names]).strip()
        if any(uploads.values()):
            return page("new.html", typed=typed, uploaded=True)
        title = read_name(typed["title"]) or _UNTITLED
        people = read_list(typed["people"], "person", 2, limits.MOST_PEOPLE)
        items = read_list(typed["items"], "item", 1, limits.MOST_ITEMS)
        site.new_divisions.take(client_key(request.client))
        return see(f"/organiser/{site.store.create(title, people, items)}")
    except (InputError, Refusal) as error:
        status = getattr(error, "status", 0)
        return page("new.html", error=str(error), status=status, typed=typed, uploaded=False)


@router.api_route("/organiser/{token}", methods=["GET", "HEAD"])
def overview(request: Request, site: Site, token: str) -> Response:
    group = site.store.organised(token)
    origin = site.address.origin(request.headers["host"])
    return page(
        "organiser.html",
        group=group,
        here=f"/organiser/{token}",
        origin=origin,
        is_local=is_loopback(host_name(origin)),
        failed=site.solver.has_failed(group.id),
        links=[
            f"{origin}/person/{keys.person_token(token, position, len(member.reissued_at))}"
            for position, member in enumerate(group.members)
        ],
    )


@router.get("/organiser/{token}/division.{extension}")
def result(site: Site, token: str, extension: str) -> Response:
    return shared_download(site.store.organised(token), extension)


@router.get("/organiser/{token}/reissue/{number}")
def confirm_reissue(site: Site, token: str, number: str) -> Response:
    group = site.store.organised(token)
    member = group.members[_position(group, number)]
    return page("reissue.html", member=member, here=f"/organiser/{token}")


@router.post("/organiser/{token}/reissue/{number}")
def reissue(site: Site, token: str, number: str, form: Posted) -> Response:
    position = _position(site.store.organised(token), number)
    site.store.reissue(token, position, form.number("reissues"))
    return see(f"/organiser/{token}#person-{position}")


@router.get("/organiser/{token}/delete")
def confirm_delete(site: Site, token: str) -> Response:
    return page("delete.html", group=site.store.organised(token), here=f"/organiser/{token}")


@router.post("/organiser/{token}/delete")
def delete(site: Site, token: str) -> Response:
    site.store.delete(token)
    message = "The names, items, points and result are gone, and the links no longer work."
    return page("message.html", heading="Deleted", message=message)


def _position(group: Group, number: str) -> int:
    if number not in map(str, range(len(group.members))):
        raise no_such_link()
    return int(number)
