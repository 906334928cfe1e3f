"""The questions of a form, and how what is typed for each is read."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.typed import typed_amount

_LARGEST_AMOUNT = 10**12 - 1


@dataclass(frozen=True)
class Answer:
    """A sort of answer. `read` gives None for text that is none, and `pattern` lets a browser
    refuse such text first."""

    name: str
    keyboard: str
    wanted: str
    read: Callable[[str], Any]
    pattern: str = ""


def _money(text: str) -> Fraction | None:
    amount = typed_amount(text)
    fits = amount is not None and 0 <= amount <= _LARGEST_AMOUNT and (100 * amount).denominator == 1
    return amount if fits else None


def _whole(text: str) -> int | None:
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else None


def _number(text: str) -> Fraction | None:
    """Above 0. Three decimals could be thousands, and so are not read."""
    found = re.fullmatch(r"[0-9]{1,6}([.,][0-9]{1,2}|/[1-9][0-9]{0,5})?", text)
    return (found and Fraction(text.replace(",", "."))) or None


def _share(text: str) -> str | None:
    """Left as text, so that the terms can check that percentages add up."""
    number = text.removesuffix("%").rstrip()
    return number.replace(",", ".") + "%" * (number != text) if _number(number) else None


MONEY = Answer(
    "money",
    "decimal",
    "an amount such as 1200 or 1,200.50",
    _money,
    r"\s*([0-9]{1,12}([.,][0-9]{1,2})?|[1-9][0-9]{0,2}"
    r"((,[0-9]{3}){1,3}(\.[0-9]{1,2})?|(\.[0-9]{3}){1,3}(,[0-9]{1,2})?))\s*",
)
POINTS = Answer("points", "numeric", "a whole number such as 40", _whole, r"\s*[0-9]{1,9}\s*")
COUNT = Answer("count", "numeric", "a whole number, 1 or more", lambda text: _whole(text) or None)
NUMBER = Answer("number", "decimal", "a number above 0, such as 2 or 0.5", _number)
SHARE = Answer("share", "text", "a share such as 1/2 or 25%", _share)
TEXT = Answer("text", "text", "some words", str)
CHOICE = Answer("choice", "text", "one of the choices", str)


@dataclass(frozen=True)
class Question:
    """With `choices`, which are labels by value, the answer is one of those."""

    key: str
    label: str
    answer: Answer = CHOICE
    hint: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    required: bool = False
    seldom: bool = False

    def read(self, typed: str, about: str = "") -> Any:
        """None for a blank, or else the first choice if there are choices."""
        text = typed if self.choices else unicodedata.normalize("NFKC", typed).strip()
        place = f"“{self.label}”" + (f" for {quoted(about)}" if about else "")
        if not text:
            if self.required:
                raise InputError(f"{place} is blank. Please give {self.answer.wanted}.")
            return next(iter(self.choices), None) or None
        found = None if self.choices and text not in self.choices else self.answer.read(text)
        if found is None:
            raise InputError(f"{place} is {quoted(text, 40)}. Please give {self.answer.wanted}.")
        return found
