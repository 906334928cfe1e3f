"""Users' text on its way into a name, a spreadsheet or a notice."""

import re
import unicodedata
from collections.abc import Sequence

from evenhand.errors import quoted

# Apostrophes already in front are passed over, so that guarding can always be undone.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\u00ad\u202a\u202b\u202c"))


def guard_text(name: object) -> str:
    """A name for a CSV cell, behind an apostrophe if a spreadsheet would run it as a formula."""
    text = str(name)
    return f"'{text}" if _FORMULA.match(text) else text


def unguard_text(text: str) -> str:
    """The name that `guard_text` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def tidy(text: str) -> str:
    """Text without the differences that nobody can see."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def counted(count: int, noun: str) -> str:
    plural = "people" if noun == "person" else f"{noun}s"
    return f"{count:,} {noun if count == 1 else plural}"


def listed(names: Sequence[object], most: int = 5) -> str:
    """The first few names, quoted, and how many more there are."""
    return joined([quoted(name, 40) for name in names[:most]], len(names))


def joined(parts: Sequence[str], count: int = 0) -> str:
    """ "a, b and c", or "a, b and 7 more" where the parts are the first of `count`."""
    parts = [*parts, f"{count - len(parts):,} more"] if count > len(parts) else parts
    return f"{', '.join(parts[:-1])} and {parts[-1]}" if len(parts) > 1 else "".join(parts)
