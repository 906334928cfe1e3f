"""Entries in private, by passing one device round. `turn` counts those who have finished."""

from evenhand.errors import InputError
from evenhand.page.signing import divided_in_private
from evenhand.screens.form import Form, Screen, Work
from evenhand.screens.plan import Plan
from evenhand.screens.table import is_entry, screen, terms_told

_FACTS = {"Entered": "In private, on one device that was passed round"}


def respond(plan: Plan, form: Form, work: Work) -> Screen:
    waiting = plan.people[form.number("turn") :]
    if waiting and form["go"] == "mine":
        return own_sheet(plan, form, waiting[0], "done")
    if waiting and form["go"] == "done":
        try:
            plan.entries(waiting[0], plan.typed(form, waiting[0]))
        except InputError as error:
            return own_sheet(plan, form, waiting[0], "done", error)
        form, waiting = form.changed(turn=str(form.number("turn") + 1)), waiting[1:]
    problem = None
    if not waiting and form["go"] == "divide":
        try:
            entries = {name: plan.entries(name, plan.typed(form, name)) for name in plan.people}
            signing = work(divided_in_private, plan.instance(entries), plan.title, [], _FACTS)
            return screen("signing.html", plan.kind, form, signing=signing, record="")
        except InputError as error:
            problem = error
    return screen("hand_over.html", plan.kind, form, error=problem, plan=plan, waiting=waiting)


def own_sheet(
    plan: Plan, form: Form, person: str, go: str, error: InputError | None = None
) -> Screen:
    shown = {"plan": plan, "person": person, "go": go, "terms": terms_told(plan)}
    own = plan.field_names(person)
    return screen("own_sheet.html", plan.kind, form, own.__contains__, error, **shown)


def has_begun(form: Form) -> bool:
    return form.number("turn") > 0


def withdrawn(form: Form) -> Form:
    """Entries go with the list that they were made for, and nobody may come upon them."""
    return form.without(lambda name: is_entry(name) or name == "turn")
