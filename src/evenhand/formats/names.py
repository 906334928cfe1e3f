"""Finding a name in what somebody typed, or a spreadsheet made of it."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Generic, TypeVar

from evenhand.errors import InputError, quoted
from evenhand.formats.tables.vocabulary import folded
from evenhand.formats.tables.words import is_just
from evenhand.formats.text import tidy, unguard_text

_Named = TypeVar("_Named")
_BETWEEN_NAMES = re.compile(r" ?[,;/&+>、，] ?| (?:and|und|et|y|e|en) ")


def name_key(name: object) -> str:
    """Alike for two spellings of a name: in any case or width, with "the" or a final stop."""
    text = unicodedata.normalize("NFKC", unguard_text(tidy(str(name)))).casefold()
    return text.removeprefix("the ").rstrip(".,;:? ") or text


def names_in_cell(cell: str) -> list[str]:
    """ "Ann, Bob and Cy" as three names."""
    names = (name.strip(" .?!") for name in _BETWEEN_NAMES.split(cell))
    return [n for n in names if any(map(str.isalnum, n)) and not is_just("nobody", n)]


def _bare(name: str) -> str:
    """Also without accents, or the zeros that a spreadsheet takes off 007 and 1.50."""
    return re.sub(r"^0*(\d+?)(?:\.0+|(\.\d*?[1-9])0*)?$", r"\1\2", folded(name_key(name))[:200])


class Finder(Generic[_Named]):
    """Things by their names. The closest spelling that fits any of them decides."""

    def __init__(self, named: Iterable[tuple[str, _Named]]) -> None:
        self._named = list(named)
        self._indexes: dict[object, dict[str, dict[_Named, None]]] = {}

    def all(self, text: str) -> list[_Named]:
        for spell in (str, tidy, name_key, _bare) if text.strip() else (str,):
            if spell not in self._indexes:
                index = self._indexes[spell] = {}
                for name, thing in self._named:
                    index.setdefault(spell(name), {})[thing] = None
            if found := self._indexes[spell].get(spell(text)):
                return list(found)
        return []

    def get(self, text: str) -> _Named | None:
        """None unless just one fits."""
        return found[0] if len(found := self.all(text)) == 1 else None

    def __contains__(self, text: str) -> bool:
        return len(self.all(text)) == 1

    def find(self, text: str, complaint: str) -> _Named:
        if (found := self.get(text)) is None:
            from difflib import get_close_matches

            nearest = get_close_matches(text[:200], [name for name, _ in self._named], 1)
            hint = f"; did you mean {quoted(nearest[0])}?" if nearest else ""
            raise InputError(f"{complaint} {quoted(text)} in the valuations{hint}")
        return found


def finder_of(names: Iterable[_Named]) -> Finder[_Named]:
    return Finder((str(name), name) for name in names)
