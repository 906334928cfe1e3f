"""The organiser's lists of people and items."""

import re

from evenhand.errors import InputError, quoted
from evenhand.formats.text import counted, tidy
from evenhand.report.wording import plain
from evenhand.web.limits import LONGEST_NAME


def read_name(text: str) -> str:
    name = plain(tidy(text))
    if len(name) > LONGEST_NAME:
        raise InputError(f"{quoted(name, 40)} is longer than {LONGEST_NAME} characters.")
    return name


def read_list(text: str, noun: str, least: int, most: int) -> list[str]:
    """One name a line. A list on a single line is split at its commas."""
    lines = [line for line in text.splitlines() if line.strip()]
    parts = re.split("[,;\t]", lines[0]) if len(lines) == 1 else lines
    if len(parts) > most + 1 or len(names := list(filter(None, map(read_name, parts)))) > most:
        raise InputError(f"That is more than {counted(most, noun)}, which is the limit here.")
    if len(names) < least:
        raise InputError(f"Please list at least {counted(least, noun)}, one on each line.")
    seen = set()
    for name in names:
        if name.casefold() in seen:
            raise InputError(
                f"The {noun} {quoted(name)} is listed twice. "
                "If there are two, tell them apart, perhaps with a number."
            )
        seen.add(name.casefold())
    return names
