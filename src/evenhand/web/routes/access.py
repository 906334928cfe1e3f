"""The ways in at a person's link, and the way out."""

from http import HTTPStatus

from fastapi import APIRouter, Request, Response

from evenhand.errors import InputError
from evenhand.web import keys, passwords
from evenhand.web.forms import Form, Posted
from evenhand.web.refusal import Refusal
from evenhand.web.responses import again, see
from evenhand.web.routes.entries import save_from, sign_out_of, typed_in
from evenhand.web.routes.person import (
    COOKIE,
    TURN_COOKIE,
    current_page,
    device_of,
    path,
    person_page,
    visit_of,
)
from evenhand.web.services import Services, Site

router = APIRouter(prefix="/person/{token}")

_WRONG_PASSWORD = "That is not the password that was chosen for this link."
_IF_NOT_YOU = "If they were not yours, tell the others. Your recovery code still lets you in."


@router.post("/claim")
def claim(request: Request, site: Site, token: str, form: Posted) -> Response:
    visit = site.store.entries.visit(token, device_of(request))
    if not visit.member.claimed_at and not visit.replaced_at:
        try:
            passwords.check_new(form["password"])
        except InputError as error:
            return current_page(site, token, visit, **again(error))
        site.count_try(token, is_guess=False)
        if device := site.store.access.claim(token, form["password"], shared=_is_shared(form)):
            return _admit(site, token, device, form, _welcome(token, form))
    # The owner's own second click signs in like the first.
    return _sign_in(request, site, token, form, new_code=bool(form["computer"]))


@router.post("/sign-in")
def sign_in(request: Request, site: Site, token: str, form: Posted) -> Response:
    return _sign_in(request, site, token, form, new_code=bool(form["new_code"]))


@router.get("/welcome")
def welcome(request: Request, site: Site, token: str) -> Response:
    """Her recovery code, and then the terms."""
    visit = visit_of(request, site, token)
    if visit.entry is None:
        return see(path(token))
    code = keys.recovery_code(device_of(request)) if visit.entry.shows_code else ""
    return person_page("welcome.html", token, visit, code=code)


@router.get("/recover")
def ask_for_code(site: Site, token: str) -> Response:
    visit = site.store.entries.visit(token, "")
    if visit.replaced_at or not visit.member.claimed_at:
        return see(path(token))
    return person_page("recover.html", token, visit, code="")


@router.post("/recover")
def recover(site: Site, token: str, form: Posted) -> Response:
    visit, code = site.store.entries.visit(token, ""), form["code"]
    if visit.replaced_at:
        return current_page(site, token, visit)
    try:
        passwords.check_new(form["password"])
    except InputError as error:
        return person_page("recover.html", token, visit, code=code, **again(error))
    site.count_try(token, is_guess=not site.store.access.is_code(token, code))
    if device := site.store.access.recover(token, code, form["password"], shared=_is_shared(form)):
        return _admit(site, token, device, form, see(f"{path(token)}/welcome"))
    wrong = "That is not the recovery code for this link. Only the newest code works."
    return person_page(
        "recover.html", token, visit, code=code, error=wrong, status=HTTPStatus.FORBIDDEN
    )


@router.post("/sign-out")
def sign_out(request: Request, site: Site, token: str) -> Response:
    site.store.entries.visit(token, "")
    return sign_out_of(request, site, token, see(path(token)))


def _sign_in(
    request: Request, site: Services, token: str, form: Form, *, new_code: bool
) -> Response:
    visit = site.store.entries.visit(token, "")
    try:
        site.count_try(token, is_guess=True)
    except Refusal as wait:
        error = f"{wait} {_IF_NOT_YOU}"
        page = current_page(site, token, visit, typed_in(form), error=error, status=wait.status)
        page.headers.update(wait.headers)
        return page
    device = site.store.access.sign_in(
        token, form["password"], shared=_is_shared(form), new_code=new_code
    )
    if device is None:
        refusal = {"error": _WRONG_PASSWORD, "status": HTTPStatus.FORBIDDEN}
        return current_page(site, token, visit, typed_in(form), **refusal)
    site.store.access.sign_out(device_of(request))
    if form["page"]:  # What she typed while she was being signed out.
        visit = site.store.entries.visit(token, device)
        saved = save_from(request, site, token, device, form, visit)
        return _admit(site, token, device, form, saved)
    return _admit(
        site, token, device, form, _welcome(token, form) if new_code else see(path(token))
    )


def _is_shared(form: Form) -> bool:
    return form["computer"] == "shared"


def _welcome(token: str, form: Form) -> Response:
    """A program does not say what computer it is on, and goes straight to the entries."""
    return see(path(token) + "/welcome" * bool(form["computer"]))


def _admit(site: Services, token: str, device: str, form: Form, response: Response) -> Response:
    secure = site.address.is_secure
    response.set_cookie(COOKIE, device, path=path(token), secure=secure, httponly=True)
    if _is_shared(form):
        response.set_cookie(TURN_COOKIE, device, path="/person/", secure=secure, httponly=True)
    return response
