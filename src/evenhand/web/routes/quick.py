"""Quick use: a table is pasted or typed in, and a report comes out. Nothing is stored."""

from typing import Any

from fastapi import APIRouter, Request, Response

from evenhand.errors import InputError
from evenhand.screens import reading, table
from evenhand.screens.examples import example_form
from evenhand.screens.form import Form, Screen, Work
from evenhand.screens.kinds import KINDS
from evenhand.screens.plan import Kind
from evenhand.web.forms import Posted
from evenhand.web.limits import READING
from evenhand.web.refusal import Refusal, no_such_link
from evenhand.web.responses import again, page
from evenhand.web.services import Services, Site

router = APIRouter()


@router.get(reading.HERE)
def blank() -> Response:
    return _page(reading.blank())


@router.post(reading.HERE)
def read_or_divide(request: Request, site: Site, form: Posted) -> Response:
    return _page(reading.respond(form, READING, _work(request, site)))


@router.get("/table/{kind}")
def lists(request: Request, site: Site, kind: str) -> Response:
    return typed_in(request, site, kind, Form({}, {}))


@router.get("/table/{kind}/example")
def example(request: Request, site: Site, kind: str) -> Response:
    return typed_in(request, site, kind, example_form(_kind(kind).name))


@router.post("/table/{kind}")
def typed_in(request: Request, site: Site, kind: str, form: Posted) -> Response:
    return _page(table.respond(_kind(kind), form, _work(request, site)))


def _kind(name: str) -> Kind:
    if name not in KINDS:
        raise no_such_link()
    return KINDS[name]


class _TurnedAwayError(InputError):
    """So that a busy server, too, shows the form again with all that was typed."""

    def __init__(self, refusal: Refusal) -> None:
        super().__init__(str(refusal))
        self.status = refusal.status


def _work(request: Request, site: Services) -> Work:
    def work(job: Any, /, *args: Any, **options: Any) -> Any:
        try:
            return site.work_for(request, job, *args, **options)
        except Refusal as refusal:
            raise _TurnedAwayError(refusal) from None

    return work


def _page(screen: Screen) -> Response:
    return page(screen.template, **screen.content, **(again(screen.error) if screen.error else {}))
