"""A list of people or of items."""

from evenhand.formats.decoding import to_utf8
from evenhand.formats.text import tidy


def read_names(data: bytes, name: str) -> list[str]:
    return list(filter(None, map(tidy, to_utf8(data, None, []).decode().splitlines())))
