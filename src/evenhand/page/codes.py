"""Invitations and replies as text that survives a message: gzipped JSON between two marks.

`static/codes.js` is the other end. A reply's first mark has its sender's place in the list, so
that even a broken one can be named.
"""

import base64
import gzip
import hashlib
import re
import zlib
from typing import NamedTuple

INVITATION, REPLY = "invitation", "reply"
_LONGEST_TEXT = 1_000_000
_GZIP = 31
_CODE = re.compile(
    r"evenhand:(invitation|reply):(\d{1,3}):([\w-]*?)(:end|(?=evenhand:)|[^\w-]|$)", re.A
)
# Mail programs break long lines, and mark those that they quote. UTF-16 adds zeros.
_ADDED_BY_MAIL = re.compile(r"[\s>\0\u00ad\u200b]")


class Code(NamedTuple):
    """`text` is None if the code is damaged, or is not `whole`."""

    sort: str
    sender: int
    whole: bool
    text: str | None


def packed(sort: str, text: str, sender: int = 0) -> str:
    data = base64.urlsafe_b64encode(gzip.compress(text.encode(), mtime=0)).decode().rstrip("=")
    return f"evenhand:{sort}:{sender}:{data}:end"


def codes_in(message: str) -> list[Code]:
    found = _CODE.findall(_ADDED_BY_MAIL.sub("", message))
    return [
        Code(sort, int(sender), end == ":end", _unpacked(data) if end == ":end" else None)
        for sort, sender, data, end in found
    ]


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def check_code(text: str) -> str:
    """Short enough to compare by eye, and too long to forge."""
    return " ".join(re.findall("....", digest(text)[:16].upper()))


def _unpacked(data: str) -> str | None:
    stream = zlib.decompressobj(_GZIP)
    try:
        text = stream.decompress(base64.urlsafe_b64decode(f"{data}=="), _LONGEST_TEXT).decode()
    except (ValueError, zlib.error):
        return None
    return text if stream.eof else None
