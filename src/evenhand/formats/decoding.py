"""Any text file as UTF-8."""

import codecs
import re

from evenhand.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def to_utf8(data: bytes, encoding: str | None, notices: list[str]) -> bytes:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    try:
        return re.sub("^\ufeff", "", data.decode(encoding or marked)).encode()
    except (UnicodeError, LookupError):
        raise InputError(f"this is not {quoted(encoding or marked)} text") from None
