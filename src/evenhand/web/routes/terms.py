"""The organiser's terms, and the deadline."""

import re
from dataclasses import replace
from datetime import UTC, datetime
from fractions import Fraction
from functools import partial
from typing import Any

from fastapi import APIRouter, Response

from evenhand.errors import InputError, quoted
from evenhand.web import limits
from evenhand.web.amounts import cents_text, read_cents
from evenhand.web.forms import Form, Posted
from evenhand.web.kinds import KINDS
from evenhand.web.lists import read_count, read_currency, read_name
from evenhand.web.plan import Heir, Plan
from evenhand.web.responses import again, organiser_page, see
from evenhand.web.services import Site

router = APIRouter(prefix="/organiser/{token}")

_MOST_YEARS_AHEAD = 10
_AMOUNTS = {"cash": "The money in the estate", "debts": "The sum of the debts", "rent": "The rent"}
_COUNTS = {"at_most": "The most for each person", "per_group": "The most from one group"}
_FRACTIONS = str.maketrans({"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"})


@router.get("/terms")
def show_terms(site: Site, token: str) -> Response:
    group = site.store.organiser.group(token)
    return organiser_page("terms.html", token, group, form=_as_form(group.plan))


@router.post("/terms")
def save_terms(site: Site, token: str, form: Posted) -> Response:
    try:
        site.store.plans.correct(token, partial(_with_terms, form))
    except InputError as error:
        group = site.store.organiser.group(token)
        form = Form(_as_form(group.plan).fields | form.fields, {})
        return organiser_page("terms.html", token, group, form=form, **again(error))
    return see(f"/organiser/{token}")


@router.get("/deadline")
def show_deadline(site: Site, token: str) -> Response:
    return organiser_page("deadline.html", token, site.store.organiser.group(token), typed="")


@router.post("/deadline")
def save_deadline(site: Site, token: str, form: Posted) -> Response:
    try:
        deadline = None if form["action"] == "remove" else _moment(form)
        put_back = site.store.organiser.set_deadline(token, deadline)
    except InputError as error:
        group = site.store.organiser.group(token)
        return organiser_page("deadline.html", token, group, typed=form["when"], **again(error))
    return see(f"/organiser/{token}{'?put-back' * put_back}")


def _as_form(plan: Plan) -> Form:
    fields = {"title": plan.title, "kind": plan.kind.name, "note": plan.note}
    fields |= {name: cents_text(getattr(plan, name) or None) for name in _AMOUNTS}
    fields |= {name: str(getattr(plan, name) or "") for name in (*_COUNTS, "currency")}
    for i, heir in enumerate(plan.heirs):
        fields |= {f"name-{i}": heir.name, f"claim-{i}": heir.claim}
        fields[f"advance-{i}"] = cents_text(heir.advance or None)
        fields[f"at_most-{i}"] = str(heir.at_most or "")
    return Form(fields, {})


def _with_terms(form: Form, plan: Plan) -> Plan:
    """The form has a row for each person, and a blank one to add another."""
    people = len(plan.heirs)
    if form.number("people") != people:
        raise InputError("The list of people was changed in another window. Please check it.")
    kind = KINDS.get(form["kind"], plan.kind)
    if kind not in plan.kind.may_become:
        raise InputError(f"This cannot become “{kind.title}”. Please start another division.")
    asks = kind.asks_or_may | {"title", "note", "name"}
    form = Form({k: text for k, text in form.fields.items() if k.partition("-")[0] in asks}, {})
    heirs = [_heir(form, i) for i in range(people + bool(form[f"name-{people}"].strip()))]
    terms: dict[str, Any] = {
        name: read_cents(form[name], what) or 0 for name, what in _AMOUNTS.items()
    }
    terms |= {
        name: read_count(form[name], what, limits.MOST_ITEMS) for name, what in _COUNTS.items()
    }
    plan = replace(
        plan,
        title=read_name(form["title"]) or plan.title,
        kind=kind,
        note=read_name(form["note"], limits.LONGEST_DESCRIPTION),
        currency=read_currency(form.fields.get("currency", plan.currency)),
        heirs=tuple(heirs),
        **terms,
    )
    gone = [i for i in range(people) if not heirs[i].name]
    if gone and len(heirs) > people:
        raise InputError("Please either add a person or take one off, and save in between.")
    for i in reversed(gone):
        plan = plan.without_heir(i)
    _check_shares([heir for heir in plan.heirs if heir.claim], plan)
    return plan


def _heir(form: Form, i: int) -> Heir:
    name = read_name(form[f"name-{i}"])
    claim = "".join(read_name(form[f"claim-{i}"], 30).translate(_FRACTIONS).split())
    advance = read_cents(form[f"advance-{i}"], f"What {quoted(name)} has had already")
    most = read_count(form[f"at_most-{i}"], f"The most for {quoted(name)}", limits.MOST_ITEMS)
    return Heir(name, claim.replace(",", "."), advance or 0, most)


def _check_shares(given: list[Heir], plan: Plan) -> None:
    """The library takes any proportions, but fractions that miss 1 are a slip in copying a will."""
    if given and len(given) < len(plan.heirs):
        raise InputError("Give everyone a share, or leave them all blank for equal shares.")
    plan.check()
    if given and all("/" in heir.claim for heir in given):
        total = sum(Fraction(heir.claim) for heir in given)
        if total != 1:
            raise InputError(f"The shares add up to {total}, and not to 1.")


def _moment(form: Form) -> int:
    """The script adds the minutes by which the organiser's clock is behind UTC on that day."""
    try:
        typed = datetime.strptime(form["when"][:16], "%Y-%m-%dT%H:%M").replace(tzinfo=UTC)
    except ValueError:
        raise InputError("Please give a date and a time.") from None
    if typed.year > datetime.now(UTC).year + _MOST_YEARS_AHEAD:
        raise InputError(f"The year {typed.year} is too far off.")
    behind = int(form["behind"]) if re.fullmatch("-?[0-9]{1,3}", form["behind"]) else 0
    return int(typed.timestamp()) + 60 * behind
