"""An invitation that seals the organiser's entries, and the replies that repeat its seal.

Her device can read every reply. What the seal prevents is that she then changes her entries, the
list or the terms: every reply would be refused.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from evenhand.errors import InputError
from evenhand.page.codes import INVITATION, Code, check_code, digest, packed
from evenhand.report.wording import plain
from evenhand.screens.plan import Entries, Plan, Typed
from evenhand.screens.table import terms_told

_FORMAT = 1
_MARKS = ("division", "round", "inventory", "seal")


@dataclass(frozen=True)
class Reply:
    person: str
    entries: Entries
    salt: str
    text: str

    @property
    def check_code(self) -> str:
        return check_code(self.text)


@dataclass(frozen=True)
class Invitation:
    """`organiser` is blank if she takes no part.

    `division` is random, and the same in each `round`. `history` tells of earlier rounds.
    """

    plan: Plan
    organiser: str
    typed: Typed | None
    salt: str
    division: str
    round: int
    history: str

    @property
    def invited(self) -> list[str]:
        return [name for name in self.plan.people if name != self.organiser]

    @cached_property
    def inventory(self) -> str:
        plan = self.plan
        listed = [plan.kind.name, plan.title, plan.people, plan.items, plan.overall, plan.details]
        return digest(json.dumps(listed, default=str, sort_keys=True))[:32]

    @cached_property
    def seal(self) -> str:
        return digest(json.dumps([self.salt, self.inventory, self.organiser, self.typed]))

    @cached_property
    def text(self) -> str:
        """All that the entry page shows."""
        plan, sheet = self.plan, self.plan.sheet
        shown = {
            "format": _FORMAT,
            "marks": {mark: getattr(self, mark) for mark in _MARKS},
            "title": plain(plan.title or plan.kind.words.title),
            "organiser": plain(self.organiser),
            "people": list(map(plain, plan.people)),
            "invited": list(map(plan.people.index, self.invited)),
            "history": self.history,
            "terms": terms_told(plan),
            "heading": sheet.heading,
            "hint": sheet.hint,
            "sign": plan.sign,
            "answer": sheet.cell.answer.name,
            "required": sheet.cell.required,
            "choices": list(sheet.cell.choices),
            "rows": [[plain(item), plain(note)] for item, note in sheet.notes.items()],
            "limit": sheet.limit and [sheet.limit.label, sheet.limit.hint],
        }
        return json.dumps(shown, ensure_ascii=False, separators=(",", ":"))

    @property
    def code(self) -> str:
        return packed(INVITATION, self.text)

    def seed(self, replies: Iterable[Reply]) -> int:
        """Ties are broken by a number that nobody chose."""
        return int(digest(json.dumps([self.salt, *sorted(r.salt for r in replies)]))[:8], 16)

    def reply_in(self, code: Code) -> Reply:
        """Raises `InputError`, naming the sender and the fault."""
        if code.sort == INVITATION:
            raise InputError(
                "That is an invitation, not a reply. Whoever sent it should open it, fill it in, "
                "and send the code that is shown at the end."
            )
        if code.text is not None:
            return self.read(code.text)
        people = dict(enumerate(self.plan.people))
        whose = f"The reply from {people[code.sender]}" if code.sender in people else "That reply"
        if code.whole:
            raise InputError(f"{whose} is damaged. Please ask for it again, perhaps as a file.")
        raise InputError(f"{whose} is cut short. Please copy all of it, up to “:end”.")

    def read(self, text: str) -> Reply:
        said = _fields(text)
        marks, whose = said["marks"], f"The reply from {plain(said['name'])[:200]}"
        again = "Please send the newest invitation, and ask for a new reply."
        if marks.get("division") != self.division:
            raise InputError(f"{whose} is for another invitation, not this one. {again}")
        if marks.get("inventory") != self.inventory:
            raise InputError(f"{whose} is for an earlier list, or earlier terms. {again}")
        if marks.get("round") != self.round:
            raise InputError(f"{whose} is for an invitation that was withdrawn. {again}")
        if marks.get("seal") != self.seal:
            raise InputError(
                f"{whose} does not match the seal: the organiser's entries are not those that "
                "were sealed in the invitation."
            )
        person = dict(enumerate(self.plan.people)).get(said["sender"], "")
        if said["saw"] != digest(self.text) or person not in self.invited:
            raise InputError(f"{whose} is for an invitation that was altered on its way. {again}")
        entries = self.plan.entries(person, Typed(said["cells"], said["limit"]))
        return Reply(person, entries, said["salt"], text)


def _fields(text: str) -> dict[str, Any]:
    shape = {"marks": dict, "sender": int, "cells": list}
    shape |= dict.fromkeys(("name", "saw", "limit", "salt"), str)
    try:
        said = json.loads(text)
        json.dumps(said, ensure_ascii=False).encode()  # Refuses half a character.
    except (ValueError, RecursionError):
        said = None
    if (
        not isinstance(said, dict)
        or not all(isinstance(said.get(key), sort) for key, sort in shape.items())
        or not all(isinstance(cell, str) for cell in said["cells"])
    ):
        raise InputError("That reply was not made by this version of Evenhand's entry page.")
    return said
