"""A question that only the table's owner can answer."""

import shlex
from dataclasses import dataclass

from evenhand.errors import InputError


@dataclass(frozen=True)
class Answer:
    """`flag` has no dashes in front, and `value` is as it would be typed, or "" for a switch.

    If it `is_open`, the user has to supply the value, and `value` is only an example.
    """

    text: str
    flag: str
    value: str = ""
    is_open: bool = False

    def __str__(self) -> str:
        return f"--{self.flag} {for_shell(self.value)}" if self.value else f"--{self.flag}"


class DoubtError(InputError):
    """The reading makes no sense, for the `reason`. Each answer's flag settles the `question`."""

    reason: str
    question: str
    answers: tuple[Answer, ...]


def doubt(reason: str, question: str, *answers: Answer) -> DoubtError:
    ways = "; ".join(f"{answer.text}: give {answer}" for answer in answers)
    error = DoubtError(f"{reason}. {question} {ways[:1].upper()}{ways[1:]}")
    error.reason, error.question, error.answers = reason, question, answers
    return error


def for_shell(text: str) -> str:
    return text if text.replace(",", "").isalnum() else shlex.quote(text)
