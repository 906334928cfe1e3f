"""Names, lists and choices, as the organiser gives them."""

import re
import unicodedata

from evenhand.errors import InputError, quoted
from evenhand.formats.text import counted, tidy
from evenhand.report.wording import plain
from evenhand.web.limits import LONGEST_CURRENCY, LONGEST_NAME
from evenhand.web.plan import check_distinct


def read_name(text: str, longest: int = LONGEST_NAME) -> str:
    name = plain(tidy(text))
    if len(name) > longest:
        raise InputError(f"{quoted(name, 40)} is longer than {longest:,} characters.")
    return name


def read_list(text: str, noun: str, least: int, most: int) -> list[str]:
    """One name a line. A list on a single line is split at its commas."""
    lines = [line for line in text.splitlines() if line.strip()]
    parts = re.split("[,;\t]", lines[0]) if len(lines) == 1 else lines
    if len(parts) > most + 1 or len(names := list(filter(None, map(read_name, parts)))) > most:
        raise InputError(f"That is more than {counted(most, noun)}, which is the limit here.")
    if len(names) < least:
        raise InputError(f"Please list at least {counted(least, noun)}, one on each line.")
    check_distinct(names, noun)
    return names


def read_currency(text: str) -> str:
    sign = read_name(text)
    if len(sign) > LONGEST_CURRENCY or not all(
        letter.isalpha() or unicodedata.category(letter) == "Sc" for letter in sign
    ):
        raise InputError(
            f"The currency is {quoted(sign, 40)}. Please give a sign, such as $ or kr."
        )
    return sign


def read_count(text: str, what: str, most: int) -> int | None:
    """None for a blank."""
    if not (text := text.strip()):
        return None
    if not re.fullmatch("[0-9]{1,9}", text) or not 1 <= int(text) <= most:
        raise InputError(
            f"{what} is {quoted(text, 40)}. Please give a whole number from 1 to {most:,}."
        )
    return int(text)
