"""What is to be divided, among whom and on what terms, as it was typed in."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.text import tidy
from evenhand.instance import Instance, as_instance
from evenhand.screens.form import Form
from evenhand.screens.questions import Question
from evenhand.screens.words import KIND_WORDS, KindWords

MOST_PEOPLE, MOST_ITEMS, LONGEST_NAME = 20, 200, 200

Value = Fraction | int


class Typed(NamedTuple):
    """One person's entries as text: one for each row of the sheet, and her own limit."""

    cells: Sequence[str]
    limit: str


@dataclass(frozen=True)
class Entries:
    values: dict[str, Value]
    limit: Fraction | None = None
    barred: Sequence[str] = ()


@dataclass(frozen=True)
class Sheet:
    """What each person is asked: `cell` about each item of `notes`, and perhaps her `limit`."""

    heading: str
    hint: str
    cell: Question
    notes: dict[str, str]
    limit: Question | None = None


class Kind(ABC):
    """A kind of division: its questions, and the values and terms that the answers come to."""

    name: ClassVar[str]
    items_label: ClassVar[str]
    overall: ClassVar[Sequence[Question]] = ()
    details_title: ClassVar[str] = ""

    @property
    def words(self) -> KindWords:
        return KIND_WORDS[self.name]

    def of_items(self, plan: Plan) -> Sequence[Question]:
        return ()

    def of_people(self, plan: Plan) -> Sequence[Question]:
        return ()

    @abstractmethod
    def terms(self, plan: Plan) -> dict[str, Any]: ...

    @abstractmethod
    def sheet(self, plan: Plan) -> Sheet: ...

    def entries(self, plan: Plan, answers: dict[str, Any], limit: Fraction | None) -> Entries:
        return Entries({item: answer or 0 for item, answer in answers.items()}, limit)

    def own_terms(self, entries: Mapping[str, Entries]) -> dict[str, Any]:
        """The terms that people state for themselves."""
        return {}

    def minutes(self, plan: Plan) -> dict[str, Fraction]:
        return {}


@dataclass(frozen=True)
class Plan:
    """`details` has, for each question about items or people, the answers that were given."""

    kind: Kind
    title: str
    people: Sequence[str]
    items: Sequence[str]
    overall: dict[str, Any]
    details: dict[str, dict[str, Any]] = field(default_factory=dict)

    @classmethod
    def listed(cls, kind: Kind, form: Form) -> Plan:
        people = _names(form["people"], "people", MOST_PEOPLE)
        if len(people) < 2:
            raise InputError("Please name at least two people, each on a line of their own.")
        if not (items := _names(form["items"], "things", MOST_ITEMS)):
            raise InputError(f"“{kind.items_label}” is blank. Please put one on each line.")
        overall = {question.key: question.read(form[question.key]) for question in kind.overall}
        return cls(kind, tidy(form["title"])[:LONGEST_NAME], people, items, overall)

    @property
    def detail_questions(self) -> list[tuple[Sequence[str], Sequence[Question]]]:
        asked = [(self.items, self.kind.of_items(self)), (self.people, self.kind.of_people(self))]
        return [(names, questions) for names, questions in asked if questions]

    def with_details(self, form: Form) -> Plan:
        details = {
            question.key: {
                name: answer
                for name in names
                if (answer := question.read(form[field_name("detail", question.key, name)], name))
                is not None
            }
            for names, questions in self.detail_questions
            for question in questions
        }
        return replace(self, details=details)

    @property
    def sign(self) -> str:
        return str(self.overall.get("currency", ""))

    @cached_property
    def sheet(self) -> Sheet:
        return self.kind.sheet(self)

    def check(self) -> None:
        """Raises `InputError` for what would be refused whatever people enter."""
        if not self.sheet.notes:
            raise InputError("Everything is someone's already, so there is nothing to divide.")
        self.instance()

    def field_names(self, person: str) -> list[str]:
        """Those of her cells, and then that of her limit."""
        cells = [field_name("entry", person, item) for item in self.sheet.notes]
        return [*cells, field_name("entry", person)]

    def typed(self, form: Form, person: str) -> Typed:
        *cells, limit = (form[name] for name in self.field_names(person))
        return Typed(cells, limit)

    def entries(self, person: str, typed: Typed) -> Entries:
        sheet = self.sheet
        if len(typed.cells) != len(sheet.notes):
            raise InputError(f"The entries of {quoted(person)} do not match the list.")
        answers = {
            item: replace(sheet.cell, label=item).read(text, person)
            for item, text in zip(sheet.notes, typed.cells, strict=True)
        }
        if all(answer is None for answer in answers.values()):
            raise InputError(
                f"Nothing is entered for {quoted(person)}. To ask for nothing, put 0 in any box."
            )
        limit = sheet.limit.read(typed.limit, person) if sheet.limit else None
        return self.kind.entries(self, answers, limit)

    def instance(self, entries: Mapping[str, Entries] | None = None) -> Instance:
        """Without `entries` its values mean nothing, but its terms are checked."""
        entries = entries or dict.fromkeys(self.people, Entries(dict.fromkeys(self.items, 1)))
        values = {
            person: {item: entries[person].values.get(item, 0) for item in self.items}
            for person in self.people
        }
        terms = self.kind.terms(self) | self.kind.own_terms(entries)
        signs, minutes = (self.sign,) if self.sign else (), self.kind.minutes(self)
        instance = replace(as_instance(values), currencies=signs, minutes=dict(minutes.items()))
        return instance.with_terms({name: term for name, term in terms.items() if term != {}})


def field_name(prefix: str, *names: str) -> str:
    """By name and not by place, so that no change to a list moves an answer to another thing."""
    return f"{prefix}-{hashlib.sha256(ascii(names).encode()).hexdigest()[:16]}"


def _names(text: str, what: str, most: int) -> list[str]:
    names = [name for line in text.splitlines() if (name := tidy(line))]
    if len(names) > most:
        raise LimitError(
            f"That is {len(names):,} {what}, and this form takes {most}. For more, use a table."
        )
    seen = set()
    for name in names:
        if len(name) > LONGEST_NAME:
            raise LimitError(f"{quoted(name, 40)} is longer than {LONGEST_NAME} letters.")
        if name.casefold() in seen:
            raise InputError(f"{quoted(name)} is listed twice. Please add a word or a number.")
        seen.add(name.casefold())
    return names
