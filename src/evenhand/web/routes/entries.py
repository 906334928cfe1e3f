"""An heir saves her entries, looks them over, and finishes."""

from dataclasses import replace
from http import HTTPStatus
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from evenhand.errors import InputError, quoted
from evenhand.web import keys
from evenhand.web.amounts import read_cents
from evenhand.web.cautions import cautions
from evenhand.web.forms import Form, Posted
from evenhand.web.kinds import MINDING, read_kind
from evenhand.web.plan import Plan
from evenhand.web.points import counted, read_points
from evenhand.web.records import Assent, Draft, Values, Visit
from evenhand.web.refusal import Refusal, signed_out
from evenhand.web.responses import again, see, wants_json
from evenhand.web.routes.person import (
    COOKIE,
    current_page,
    device_of,
    path,
    person_page,
    visit_of,
)
from evenhand.web.services import Services, Site

router = APIRouter(prefix="/person/{token}")

_LONGEST_PAGE_NAME = 40
_FIELDS = ("item-", "take-", "can_pay", "pays", "kind", "revision", "base", "page", "count")
_AFTER = {"review": "/finish", "finish": ""}


@router.post("/points")
def save(request: Request, site: Site, token: str, form: Posted) -> Response:
    return save_from(request, site, token, device_of(request), form, visit_of(request, site, token))


@router.get("/finish")
def review(request: Request, site: Site, token: str) -> Response:
    return _review(site, token, visit_of(request, site, token))


@router.post("/finish")
def finish(request: Request, site: Site, token: str, form: Posted) -> Response:
    assent = Assent(form["version"], form.number("revision"), may_lock=bool(form["is_last"]))
    entry = visit_of(request, site, token).entry
    try:
        site.store.entries.finish(token, device_of(request), assent)
    except (InputError, Refusal) as error:
        return _review(site, token, visit_of(request, site, token), **again(error))
    site.solver.wake()
    if entry and entry.on_shared_computer:
        return sign_out_of(request, site, token, see(f"{path(token)}?finished"))
    return see(path(token))


@router.post("/reopen")
def reopen(request: Request, site: Site, token: str) -> Response:
    site.store.entries.reopen(token, device_of(request))
    return see(path(token))


def sign_out_of(request: Request, site: Services, token: str, response: Response) -> Response:
    site.store.access.sign_out(device_of(request))
    response.delete_cookie(COOKIE, path(token))
    return response


def typed_in(form: Form) -> dict[str, str]:
    return {name: text for name, text in form.fields.items() if name.startswith(_FIELDS)}


def save_from(
    request: Request, site: Services, token: str, device: str, form: Form, visit: Visit
) -> Response:
    """The page's own Finish is the action "review". "finish" is for programs, and asks nothing."""
    action = form["action"]
    try:
        draft = _draft(visit, form)
        site.saves.take(keys.hashed(token))
        values, can_undo = site.store.entries.save(token, device, draft, action, visit.group)
        if action == "finish":
            assent = Assent(f"{draft.page}:{draft.count}", form.number("revision"), may_lock=True)
            site.store.entries.finish(token, device, assent)
            site.solver.wake()
    except (InputError, Refusal) as error:
        if wants_json(request):
            raise
        visit = site.store.entries.visit(token, device)
        same_kind = read_kind(form["kind"]) == visit.group.plan.kind
        typed = typed_in(form) if same_kind else None
        return current_page(site, token, visit, typed, **again(error))
    if wants_json(request):
        return JSONResponse({"points": values, "undo": can_undo, "revision": visit.group.revision})
    return see(path(token) + _AFTER.get(action, "?saved"))


def _draft(visit: Visit, form: Form) -> Draft:
    if visit.entry is None:
        raise signed_out()
    plan, asked = visit.group.plan, list(visit.entry.values.of_items)
    sent = [g for g in asked if f"item-{g}" in form.fields]
    is_current = form.number("revision") == visit.group.revision
    if not form["page"] or (is_current and sent != asked):
        raise InputError("Not all of the page arrived, so nothing was saved. Please try again.")
    kind = read_kind(form["kind"])
    values = Values(_READERS[kind.scale](form, plan, sent), _limit(form))
    # Without the script, nothing else turns a tick into a number.
    ticked = {g: plan.least_bid(g) for g in sent if form[f"take-{g}"] and not form[f"item-{g}"]}
    return Draft(
        replace(values, of_items=values.of_items | ticked),
        kind.name,
        form["base"],
        form["page"][:_LONGEST_PAGE_NAME],
        form.number("count"),
    )


def _in_points(form: Form, plan: Plan, sent: list[int]) -> dict[int, int]:
    points = read_points([form[f"item-{g}"] for g in sent], [plan.labels[g] for g in sent])
    return dict(zip(sent, points, strict=True))


def _in_money(form: Form, plan: Plan, sent: list[int]) -> dict[int, int]:
    return {
        g: read_cents(form[f"item-{g}"], f"The amount for {quoted(plan.labels[g])}") or 0
        for g in sent
    }


def _as_minded(form: Form, plan: Plan, sent: list[int]) -> dict[int, int]:
    for g in sent:
        if form[f"item-{g}"] not in ("", *map(str, MINDING)):
            raise InputError(f"Please choose how much you mind {quoted(plan.labels[g])}.")
    return {g: form.number(f"item-{g}") for g in sent}


_READERS = {"points": _in_points, "money": _in_money, "minding": _as_minded}


def _limit(form: Form) -> int | None:
    if form["pays"] == "any":
        return None
    return read_cents(form["can_pay"], "The most that you could pay") or 0


def _review(site: Services, token: str, visit: Visit, **more: Any) -> Response:
    entry, plan = visit.entry, visit.group.plan
    if entry is None or visit.member.finished or visit.group.locked_at:
        return current_page(site, token, visit, **more) if more else see(path(token))
    if plan.obstacle:
        wait = f"Your entries are saved, but the organiser must mend this first: {plan.obstacle}"
        return current_page(site, token, visit, error=wait, status=HTTPStatus.CONFLICT)
    values = counted(plan, entry.values)
    warnings = cautions(plan, visit.position, values)
    return person_page("finish.html", token, visit, values=values, cautions=warnings, **more)
