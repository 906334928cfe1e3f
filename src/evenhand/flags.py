"""Terms as people type them, into the flags of the command or the fields of a page.

Each flag is read by the form that is declared for its term, and may be given more than once.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.options import decimal_mark
from evenhand.formats.typed import split_names, split_pairs, typed_amount
from evenhand.instance import Instance, Name, Terms
from evenhand.instance import term_forms as forms
from evenhand.instance.declared_terms import AT_PRICES, DECLARED, Flag, Term
from evenhand.instance.term_forms import ANY_AMOUNT, ByName, Form

# By a flag's spelling without its dashes, as in "can-pay".
TERM_FLAGS: dict[str, tuple[Term, Flag]] = {
    flag.spelling.removeprefix("--"): (term, flag)
    for term in DECLARED.values()
    for flag in term.flags
}


@dataclass(frozen=True)
class TypedTerms:
    """`texts` has what was typed under keys of `TERM_FLAGS`. Any text switches a switch on."""

    texts: Mapping[str, Sequence[str]]
    decimal: str | None = None

    @classmethod
    def of(cls, typed: Mapping[str, str | Sequence[str] | None]) -> "TypedTerms":
        """From all the flags or fields, of which "decimal" counts too. Blank ones are not given."""
        given = {key: texts for key in TERM_FLAGS if (texts := typed.get(key))}
        lists = {key: [texts] if isinstance(texts, str) else texts for key, texts in given.items()}
        decimal = typed.get("decimal")
        return cls(lists, decimal if isinstance(decimal, str) and decimal else None)

    def reading_options(self) -> dict[str, Any]:
        """For `read_bytes`: the lines that flags point to, and what kind of table it is.

        The table's own terms are left unchecked until `applied_to` adds these.
        """
        pointed = {key.replace("-", "_"): self._pointed_to(key) for key in self.texts}
        kind = self._terms((), (), only=("chores", "rent", "count_at"))
        if kind.get("count_at") != AT_PRICES:
            kind.pop("count_at", None)
        pointed = {option: names for option, names in pointed.items() if names}
        return {**pointed, **kind, "typed": self.texts, "defers_terms": True}

    def applied_to(self, instance: Instance) -> Instance:
        """Under these terms, an instance that was read with `reading_options`.

        A name may hold a comma or differ in case. Amounts are added to what a flag pointed to.
        """
        terms, in_table = self._terms(instance.people, instance.items), instance.terms.given()
        read = {TERM_FLAGS[key][0].name for key in self.texts if self._pointed_to(key)}
        notices = []
        for name in filter(in_table.__contains__, list(terms)):
            if name in read:
                terms[name] = _together(in_table[name], terms[name])
            elif in_table[name] != terms[name]:
                spelling = DECLARED[name].flags[0].spelling
                notices.append(f"{spelling} replaces what the file says of it.")
        if notices:
            instance = replace(instance, notices=(*instance.notices, *notices))
        return replace(instance, terms=Terms()).with_terms(in_table | terms)

    def for_any_instance(self) -> dict[str, Any]:
        """The terms alone, as a batch takes them."""
        for key, texts in self.texts.items():
            term, flag = TERM_FLAGS[key]
            if self._pointed_to(key):
                raise InputError(
                    f"{flag.spelling} is {quoted(texts[-1])}, but there is no table to find that in"
                )
            if isinstance(term.form, ByName) and len({"=" in text for text in texts}) > 1:
                raise InputError(
                    f"in a batch, {flag.spelling} gives one amount for all, or amounts by name"
                )
        return self._terms((), ())

    def _terms(
        self, people: Sequence[Name], items: Sequence[Name], only: Sequence[str] = tuple(DECLARED)
    ) -> dict[str, Any]:
        terms = {}
        for key, texts in self.texts.items():
            term, flag = TERM_FLAGS[key]
            if term.name in only:
                reader = _Reader(flag, people, items, self._amount_in)
                if (value := reader.term(term.form, texts)) is not None:
                    terms[term.name] = value
        return terms

    def _pointed_to(self, key: str) -> Any:
        """The names of rows or columns in a flag, as its option of `read` takes them."""
        (term, flag), texts = TERM_FLAGS[key], self.texts[key]
        if flag.points_to is None:
            return None
        reader = _Reader(flag, (), (), self._amount_in)
        if term.form is forms.GROUPS:
            return reader.counts_by_heading(texts)
        if flag.points_to == "column":
            headings = [text for text in texts if not _is_list(text)]
            if len(headings) > 1:
                raise InputError(f"{flag.spelling} names {len(headings)} columns; give one")
            return headings[0] if headings else None
        if isinstance(term.form, ByName):
            pairs = (pair for text in texts for pair in reader.pairs(text, (), ()))
            return {item: _one_name(row) for item, row in pairs if self._amount_in(row) is None}
        return ",".join(text for text in texts if self._amount_in(text) is None)

    def _amount_in(self, text: str) -> Fraction | None:
        return typed_amount(text, decimal_mark(self.decimal))


@dataclass(frozen=True)
class _Reader:
    """Reads one flag. What points to a row or a column is left to the table's reader."""

    flag: Flag
    people: Sequence[Name]
    items: Sequence[Name]
    amount_in: Callable[[str], Fraction | None]

    def term(self, form: Form, texts: Sequence[str]) -> Any:
        if isinstance(form, ByName):
            return self._by_name(form, texts)
        if form is forms.GROUPS:
            return None if self.flag.points_to else list(map(self._kept_apart, texts))
        if self.flag.points_to == "row":
            amounts = [amount for amount in map(self.amount_in, texts) if amount is not None]
            return sum(amounts) if amounts else None
        return self._entry(form, texts[-1])

    def pairs(
        self, text: str, keys: Sequence[Name], values: Sequence[Name]
    ) -> list[tuple[str, str]]:
        return split_pairs(text, self.flag.spelling, self.flag.example, keys, values)

    def counts_by_heading(self, texts: Sequence[str]) -> dict[str, int]:
        pairs = (pair for text in texts for pair in self.pairs(text, (), ()))
        names, what = forms.Names((), ()), f"in {self.flag.spelling}, the count"
        return {heading: forms.COUNT.check(count, what, names) for heading, count in pairs}

    def _by_name(self, form: ByName, texts: Sequence[str]) -> Any:
        keys, others = (self.people, self.items)[:: 1 if form.key == "person" else -1]
        if self.flag.points_to == "column":
            texts = list(filter(_is_list, texts))
        for_all = [text for text in texts if form.for_all and "=" not in text]
        entries: dict[Name, Any] = {}
        for text in (text for text in texts if text not in for_all):
            for key, value in self.pairs(text, keys, others):
                if self.flag.points_to == "row" and self.amount_in(value) is None:
                    continue
                name, entry = _as_known(key, keys), self._entry(form.entry, value)
                if name in entries and not isinstance(entry, list):
                    raise InputError(f"{self.flag.spelling} names {quoted(name)} twice")
                entries[name] = entries[name] + entry if name in entries else entry
        if not for_all:
            return entries or None
        default = self._entry(form.entry, for_all[-1])
        return dict.fromkeys(keys, default) | entries if entries else default

    def _entry(self, form: Form, text: str) -> Any:
        if form is forms.SWITCH:
            return True
        if form is forms.PERSON:
            return _as_known(_one_name(text), self.people)
        if form is forms.ITEMS:
            return [_as_known(name, self.items) for name in split_names(text, self.items)]
        if form is forms.CLAIM:  # It may have a decimal comma, as in 33,3%.
            return re.sub(r"^(\d+),(\d{1,2} ?%?)$|^(0),(\d+)$", r"\1\3.\2\4", text)
        word = text.strip().lower()
        if "enum" in form.schema or (form is forms.LIMIT and word == ANY_AMOUNT):
            return word
        if (amount := self.amount_in(text)) is None:
            is_count = form.schema.get("type") == "integer"
            wanted = "a whole number" if is_count else "an amount such as 1,200.50"
            raise InputError(f"{self.flag.spelling} has {quoted(text)}, which is not {wanted}")
        return amount

    def _kept_apart(self, text: str) -> dict[str, Any]:
        if len(items := self._entry(forms.ITEMS, text)) < 2:
            raise InputError(
                f"{self.flag.spelling} is {quoted(text)}; name two items or more, like "
                f"{self.flag.spelling} {self.flag.example}"
            )
        return {"items": items, "at_most": 1}


def _together(read: Any, typed: Any) -> Any:
    if isinstance(read, Mapping):
        return {**read, **typed}
    return [*read, *typed] if isinstance(read, Sequence) else read + typed


def _is_list(text: str) -> bool:
    return bool(re.search(r"=\W*\d", text))


def _one_name(text: str) -> str:
    return ", ".join(split_names(text))


def _as_known(text: str, names: Sequence[Name]) -> Name:
    """The one name that differs from `text` only in case, or else `text`."""
    folded = text.casefold()
    alike = [name for name in names if str(name).casefold() == folded]
    return alike[0] if len(alike) == 1 else text
