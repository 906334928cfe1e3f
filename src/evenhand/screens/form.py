"""A posted form, and the screen that answers it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ParamSpec, Protocol, TypeVar

from evenhand.errors import InputError

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes


@dataclass(frozen=True)
class Form:
    fields: dict[str, str]
    uploads: dict[str, Upload]

    def __getitem__(self, name: str) -> str:
        return self.fields.get(name, "")

    def number(self, name: str) -> int:
        text = self[name]
        return int(text) if text.isascii() and text.isdecimal() and len(text) < 10 else 0

    def changed(self, **fields: str) -> "Form":
        return Form(self.fields | fields, self.uploads)

    def without(self, is_dropped: Callable[[str], bool]) -> "Form":
        return Form(
            {name: self[name] for name in self.fields if not is_dropped(name)}, self.uploads
        )


@dataclass(frozen=True)
class Screen:
    """With an `error`, it is the same form again, with all that was typed."""

    template: str
    content: dict[str, Any]
    error: InputError | None = None


class Work(Protocol):
    """Runs a slow job, wherever the front end does that. It may add options of `divide`."""

    def __call__(self, job: Callable[P, T], /, *args: P.args, **options: P.kwargs) -> T: ...
