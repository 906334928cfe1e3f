"""Entries from afar: the organiser enters first, sends an invitation, and takes in the replies."""

import json
import secrets
from typing import Any

from evenhand.errors import InputError
from evenhand.page.codes import codes_in
from evenhand.page.documents import entry_page
from evenhand.page.passing import own_sheet
from evenhand.page.seal import Invitation, Reply
from evenhand.page.signing import divided_in_private
from evenhand.report.wording import people_list, plain
from evenhand.screens.form import Form, Screen, Work
from evenhand.screens.plan import Plan, field_name
from evenhand.screens.results import addresses
from evenhand.screens.table import is_entry, screen, terms_told

RECORD_FILE = "saved-division.json"
_PASSING_FIELDS = ("go", "replies", "remove")


def respond(plan: Plan, form: Form, work: Work, entry_address: str) -> Screen:
    """`entry_address` is where the entry page can be opened, if anywhere."""
    if not has_begun(form):
        sealed = _sealed(plan, form)
        if isinstance(sealed, Screen):
            return sealed
        form = sealed
    invitation = _invitation(plan, form)
    form, faults = _with_replies(invitation, form)
    replies = {}
    for name in invitation.invited:
        try:
            if text := form[_reply_field(name)]:
                replies[name] = _kept_reply(invitation, name, text)
        except InputError as error:
            faults.append(str(error))
    record = addresses({RECORD_FILE: _record(plan, form)})[RECORD_FILE]
    if form["go"] == "divide" and len(replies) == len(invitation.invited):
        try:
            return _divided(invitation, form, replies, work, record)
        except InputError as error:
            faults.append(str(error))
    code = invitation.code
    return screen(
        *("replies.html", plan.kind, form, _PASSING_FIELDS.__contains__),
        InputError(" ".join(faults)) if faults else None,
        invitation=invitation,
        replies=replies,
        link=entry_address and f"{entry_address}#{code}",
        files=addresses({"invitation.html": entry_page(code)}),
        record=record,
    )


def has_begun(form: Form) -> bool:
    return bool(form["salt"])


def withdrawn(form: Form) -> Form:
    """The next invitation, and the page to sign, say what the organiser could have read."""
    earlier = form.number("round") + 1
    history = f"The organiser withdrew {earlier} earlier invitation{'s' * (earlier > 1)}."
    history += " Any replies to that could have been read before the organiser entered again."
    kept = form.without(lambda name: name.startswith("reply-") or name == "salt")
    return kept.changed(round=str(earlier), history=history)


def _sealed(plan: Plan, form: Form) -> Form | Screen:
    """The form with a seal on it, or else the screen that comes before that."""
    organiser = form["organiser"] if form["organiser"] in plan.people else ""
    if form["go"] not in ("mine", "seal"):
        shown: dict[str, Any] = {"plan": plan, "terms": terms_told(plan)}
        return screen("organiser.html", plan.kind, form, lambda name: name == "organiser", **shown)
    if organiser and form["go"] == "mine":
        return own_sheet(plan, form, organiser, "seal")
    try:
        if organiser:
            plan.entries(organiser, plan.typed(form, organiser))
    except InputError as error:
        return own_sheet(plan, form, organiser, "seal", error)
    own = plan.field_names(organiser)
    return form.without(lambda name: is_entry(name) and name not in own).changed(
        organiser=organiser,
        salt=secrets.token_hex(16),
        division=form["division"] or secrets.token_hex(8),
    )


def _invitation(plan: Plan, form: Form) -> Invitation:
    organiser = form["organiser"]
    typed = plan.typed(form, organiser) if organiser else None
    marks = form["salt"], form["division"], form.number("round"), form["history"]
    return Invitation(plan, organiser, typed, *marks)


def _with_replies(invitation: Invitation, form: Form) -> tuple[Form, list[str]]:
    """Of several replies that come together, the good ones are kept."""
    message = form["replies"]
    if file := form.uploads.get("file"):
        message += "." + file.data.decode(errors="replace")
    fields = {name: text for name, text in form.fields.items() if name not in _PASSING_FIELDS[1:]}
    fields.pop(_reply_field(form["remove"]), None)
    codes, faults = codes_in(message), []
    if form["go"] == "add" and not codes:
        faults.append("There is no reply in that. A reply begins with “evenhand:reply”.")
    # Someone who answers a message often quotes the invitation under her reply.
    for code in [code for code in codes if code.sort != "invitation"] or codes:
        try:
            reply = invitation.reply_in(code)
        except InputError as error:
            faults.append(str(error))
            continue
        name, field = plain(reply.person), _reply_field(reply.person)
        if field not in fields:
            fields[field] = reply.text
        elif fields[field] == reply.text:
            faults.append(f"The reply from {name} was sent twice. It counts once.")
        else:
            faults.append(
                f"{name} has replied already, and this reply differs. Ask {name} which should "
                "count. To use this one, remove the first and add this again."
            )
    return Form(fields, {}), list(dict.fromkeys(faults))


def _kept_reply(invitation: Invitation, name: str, text: str) -> Reply:
    """Checked each time, for a saved division can be edited."""
    reply = invitation.read(text)
    if reply.person != name:
        raise InputError(f"The reply that is kept for {plain(name)} is from someone else.")
    return reply


def _divided(
    invitation: Invitation, form: Form, replies: dict[str, Reply], work: Work, record: str
) -> Screen:
    plan, organiser = invitation.plan, invitation.organiser
    entries = {name: reply.entries for name, reply in replies.items()}
    sealed = "The list and the terms"
    if invitation.typed:
        entries[organiser] = plan.entries(organiser, invitation.typed)
        sealed = f"The list, the terms and the entries of {plain(organiser)}"
    matched = (
        f"The seal matched. {sealed} were sealed before {people_list(list(replies))} replied. "
        "Before you sign, see that your check code under “For the record” is the one that you "
        "were shown with your reply."
    )
    facts = {f"Check code of {plain(name)}": reply.check_code for name, reply in replies.items()}
    signing = work(
        divided_in_private,
        *(plan.instance(entries), plan.title, [matched, *filter(None, [invitation.history])]),
        facts | {"Seal": invitation.seal},
        seed=invitation.seed(replies.values()),
    )
    return screen("signing.html", plan.kind, form, signing=signing, record=record)


def _record(plan: Plan, form: Form) -> str:
    fields = {name: text for name, text in form.fields.items() if text and name != "go"}
    return json.dumps({"saved_division": plan.kind.name, "fields": fields}, indent=1)


def _reply_field(name: str) -> str:
    return field_name("reply", name)
