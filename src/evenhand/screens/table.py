"""A division that is typed in: the lists, their details, and everyone's entries round one table.

The button that was pressed, `go`, names the screen that is wanted next.
"""

from collections.abc import Callable, Mapping
from typing import Any

from evenhand.errors import InputError
from evenhand.report.terms import stated_terms
from evenhand.report.wording import Currency
from evenhand.screens.form import Form, Screen, Work
from evenhand.screens.plan import Kind, Plan, field_name
from evenhand.screens.results import divided


def respond(kind: Kind, form: Form, work: Work) -> Screen:
    plan = set_up(kind, form)
    return plan if isinstance(plan, Screen) else together(plan, form, work)


def set_up(kind: Kind, form: Form, ways: Mapping[str, tuple[str, str]] = {}) -> Plan | Screen:
    """The plan, or else the screen that still asks for it.

    `ways` are the ways of entering to choose from, each with a label and a hint.
    """
    on_list = {"title", "people", "items", "way", *(question.key for question in kind.overall)}

    def lists(error: InputError | None = None) -> Screen:
        return screen("quick_list.html", kind, form, on_list.__contains__, error, ways=ways)

    if form["go"] in ("", "list"):
        return lists()
    try:
        plan = Plan.listed(kind, form)
    except InputError as error:
        return lists(error)

    def details(error: InputError | None = None) -> Screen:
        return screen("quick_details.html", kind, form, _is_detail, error, plan=plan)

    if form["go"] == "details" and plan.detail_questions:
        return details()
    try:
        whole = plan.with_details(form)
        whole.check()
    except InputError as error:
        return details(error) if plan.detail_questions else lists(error)
    return whole


def together(plan: Plan, form: Form, work: Work) -> Screen:
    error = None
    if form["go"] == "divide":
        try:
            entries = {name: plan.entries(name, plan.typed(form, name)) for name in plan.people}
            report = work(divided, plan.instance(entries), plan.title)
            return screen("quick_result.html", plan.kind, form, report=report)
        except InputError as problem:
            error = problem
    shown = {"plan": plan, "terms": terms_told(plan)}
    return screen("quick_entries.html", plan.kind, form, is_entry, error, **shown)


def terms_told(plan: Plan) -> list[tuple[str, str]]:
    """The terms that everyone should know before she enters."""
    terms, currency = plan.instance().terms, Currency(plan.sign)
    return stated_terms(terms, with_limits=False, currency=currency, but=["chores"])


def screen(
    template: str,
    kind: Kind,
    form: Form,
    is_shown: Callable[[str], bool] = lambda _: False,
    error: InputError | None = None,
    **content: Any,
) -> Screen:
    """Whatever was typed earlier, and has no box on this screen, is carried unseen."""
    carried = {
        name: text
        for name, text in form.fields.items()
        if text and name != "go" and not is_shown(name)
    }
    here = f"/table/{kind.name}"
    common = {"kind": kind, "here": here, "form": form, "carried": carried, "named": field_name}
    return Screen(template, common | content, error)


def is_entry(name: str) -> bool:
    return name.startswith("entry-")


def _is_detail(name: str) -> bool:
    return name.startswith("detail-")
