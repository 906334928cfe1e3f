"""The organiser's inventory: one item at a time, or a whole list."""

from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from evenhand.errors import InputError
from evenhand.screens.pasted import Pasted, chosen_roles
from evenhand.web import limits
from evenhand.web.amounts import cents_text, read_cents
from evenhand.web.forms import Form, Posted
from evenhand.web.imports import read_list_of_items
from evenhand.web.lists import read_count, read_name
from evenhand.web.plan import Item, Plan
from evenhand.web.records import Group
from evenhand.web.refusal import Refusal, place
from evenhand.web.responses import again, organiser_page, picture, see, wants_json
from evenhand.web.services import Site

router = APIRouter(prefix="/organiser/{token}")


@router.get("/items")
def inventory(site: Site, token: str) -> Response:
    return organiser_page("inventory.html", token, site.store.organiser.group(token))


@router.get("/items/new")
def blank_item(site: Site, token: str, room: str = "", added: str = "") -> Response:
    group = site.store.organiser.group(token)
    last = group.plan.items[place(added, group.plan.items)] if added else None
    return _item_page(token, group, None, _as_form(Item("", last.room if last else room)), last)


@router.get("/items/{number}")
def show_item(site: Site, token: str, number: str) -> Response:
    group = site.store.organiser.group(token)
    g = place(number, group.plan.items)
    return _item_page(token, group, g, _as_form(group.plan.items[g]))


@router.post("/items/{number}")
def save_item(request: Request, site: Site, token: str, number: str, form: Posted) -> Response:
    group = site.store.organiser.group(token)
    g = None if number == "new" else place(number, group.plan.items)
    upload, photo = form.uploads.get("photo"), None
    try:
        if form["action"] in _WHOLE_ACTIONS and g is not None:
            edit = _WHOLE_ACTIONS[form["action"]]
        else:
            edit = partial(replace, **_typed(form, group.plan))
            photo = site.photo_for(request, upload.data) if upload else None
        g = site.store.plans.put_item(token, g, edit, photo)
    except (InputError, Refusal) as error:
        if form["action"] in _WHOLE_ACTIONS and g is not None:
            form = _as_form(group.plan.items[g])
        return _item_page(token, group, g, form, **again(error), lost_photo=bool(upload))
    if form["action"] == "another":
        return see(f"/organiser/{token}/items/new?{urlencode({'added': g})}")
    return see(f"/organiser/{token}/items#thing-{g}")


@router.post("/items/{number}/photo")
def save_photo(request: Request, site: Site, token: str, number: str, form: Posted) -> Response:
    g = place(number, site.store.organiser.group(token).plan.items)
    if "photo" not in form.uploads:
        raise InputError("Please choose a photo.")
    photo = site.photo_for(request, form.uploads["photo"].data)
    site.store.plans.put_item(token, g, lambda item: item, photo)
    return JSONResponse({}) if wants_json(request) else see(f"/organiser/{token}/items#thing-{g}")


@router.get("/photo/{number}")
@router.get("/thumbnail/{number}")
def photo(request: Request, site: Site, token: str, number: str) -> Response:
    group = site.store.organiser.group(token)
    g, large = place(number, group.plan.items), "/photo/" in request.url.path
    return picture(site.store.plans.photo(group, g, large=large))


@router.get("/import")
def blank_import(site: Site, token: str) -> Response:
    group = site.store.organiser.group(token)
    return organiser_page("import.html", token, group, pasted=Pasted(), found=None, how={})


@router.post("/import")
def read_or_import(request: Request, site: Site, token: str, form: Posted) -> Response:
    """Nothing is added unless it is what the organiser was last shown."""
    group, pasted, found = site.store.organiser.group(token), Pasted(form["table"]), None
    how = {name: form[name].strip() for name in ("decimal", "sheet") if form[name].strip()}
    shown: dict[str, Any] = {"how": how}
    try:
        pasted = Pasted.of(form, limits.READING)
        source, roles = pasted.source, chosen_roles(form, pasted)
        found = site.work_for(
            request, read_list_of_items, source.data, source.name, roles, group.plan, how
        )
        if found.items and form["confirmed"] == found.digest:
            items = found.items
            site.store.plans.correct(token, lambda plan: plan.with_more(items))
            return see(f"/organiser/{token}/items")
    except (InputError, Refusal) as error:
        shown |= again(error)
    return organiser_page("import.html", token, group, pasted=pasted, found=found, **shown)


_WHOLE_ACTIONS: dict[str, partial[Item]] = {
    "remove": partial(replace, removed=True),
    "restore": partial(replace, removed=False),
}


def _item_page(
    token: str, group: Group, number: int | None, form: Form, last: Item | None = None, **more: Any
) -> Response:
    more = {"lost_photo": False, **more}
    return organiser_page("item.html", token, group, number=number, form=form, last=last, **more)


def _as_form(item: Item) -> Form:
    fields = {"name": item.name, "room": item.room, "description": item.description}
    fields["price"] = cents_text(item.price)
    fields["owed"] = cents_text(item.owed or None)
    fields["left_to"] = "" if item.left_to is None else str(item.left_to)
    fields["kept"] = "yes" * item.kept
    fields |= {name: str(getattr(item, name)) for name in ("seats", "minutes", "times")}
    return Form(fields | {f"barred-{person}": "on" for person in item.barred}, {})


def _typed(form: Form, plan: Plan) -> dict[str, Any]:
    """The fields of an `Item` that this kind asks for."""
    if not (name := read_name(form["name"])):
        raise InputError(f"Please give the {plan.kind.noun} a name.")
    people, bare = range(len(plan.heirs)), Item(name)
    asked = {
        "room": read_name(form["room"]),
        "price": read_cents(form["price"], "The price"),
        "owed": read_cents(form["owed"], "What is owed on it") or 0,
        "left_to": place(form["left_to"], people) if form["left_to"] else None,
        "kept": bool(form["left_to"] and form["kept"]),
        "barred": tuple(i for i in people if form[f"barred-{i}"]),
        "seats": read_count(form["seats"], "The places", limits.MOST_PEOPLE) or bare.seats,
        "minutes": read_count(form["minutes"], "The time", limits.MOST_MINUTES) or bare.minutes,
        "times": read_count(form["times"], "How often", limits.MOST_TIMES) or bare.times,
    }
    return {
        "name": name,
        "description": read_name(form["description"], limits.LONGEST_DESCRIPTION),
        **{field: value for field, value in asked.items() if field in plan.kind.asks},
    } | ({"photo": None} if form["no_photo"] else {})
