"""Money as people type it. This finds where the point stands; it never does arithmetic."""

import re
import unicodedata
from typing import NamedTuple

from evenhand.formats.text import tidy

POINT, COMMA = ".", ","

_SIGNS = "$¢£¤¥֏؋৳฿៛\u20a0-\u20c0﷼"
_CODES = (
    "usd|eur|gbp|chf|cad|aud|nzd|jpy|cny|rmb|inr|ils|nis|sek|nok|dkk|isk|pln|czk|huf|ron|bgn|rub|"
    "uah|try|brl|mxn|ars|clp|cop|zar|krw|sgd|hkd|twd|thb|php|idr|myr|vnd|aed|sar|egp|ngn|kes|pkr|"
    "dollars?|euros?|pounds?|francs?|shekels?|rupees?|yen|kr|zł|zl|kč|ft|lei|лв|руб|грн|s?fr|rs|"
    'rp|rm|tl|円|元|원|ש"ח|ש״ח|points?|pts?|punkte'
)
_UNIT = rf"(?:[a-z]{{0,3}} ?[{_SIGNS}](?: ?[a-z]{{3}}| ?us| ?ca)?|(?:{_CODES})\.?)"
_AMOUNT = re.compile(
    rf"(?P<open>[-+(]? ?(?P<before>{_UNIT}|r(?= ?\d)|%)? ?[-+(]?) ?"
    r"(?:(?P<figure>[.,]?[0-9](?:[0-9.,' _]*[0-9])?)(?:e(?P<exponent>[-+]?[0-9]+)"
    r"|(?P<end>[.,])-{0,2}|/-)?|-{1,3}(?: ?\?\?)?)"
    rf" ?(?P<close>\)? ?(?P<after>{_UNIT}|%)? ?[-)]?)"
)
_FIGURES = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?P<group>[{group}' _])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
        rf"|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}}{indian})(?:[{mark}](?P<places>[0-9]+))?"
    )
    for mark, group, indian in ((POINT, COMMA, ""), (COMMA, POINT, "(?!)"))
}
_SPELLING = str.maketrans("−–—‐‑’‘ʼ٫٬٪", "-----'''.,%")
_SAME_CURRENCY = {"usd": "$", "dollar": "$", "eur": "€", "euro": "€", "gbp": "£", "pound": "£"}
_SLIP = re.compile(
    r"n/?a|n\.a\.|nan|[-+]?inf(inity)?|∞|null|none|nil|tb[acd]|\W+|#\S+|err:\d+|=.*|true|false"
    r"|zero|one|two|three|four|five|six|seven|eight|nine|ten|(twen|thir|for|fif)ty|.*hundred"
    r"|.*thousand|[^\w\s]* ?(ca?\.? ?|about |approx\.? ?|[lo])?[^\w\s]* ?\d[\d\W]*"
    r"([^\W\d]{1,5}[\d\W]*){0,2}"
)
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}\b|\d{1,2}:\d\d|\d{1,2}[- ][a-z]{3}[- ]\d\d")


class Amount(NamedTuple):
    """How to read a cell's digits. A number of places is None where that mark cannot be meant."""

    places_by_point: int | None
    places_by_comma: int | None
    digits: int = 0
    negative: bool = False
    # How many of the last digits are an exponent; below zero if the exponent is.
    exponent: int = 0
    # "%", a currency, or nothing.
    unit: str = ""

    def places(self, mark: str) -> int | None:
        return self.places_by_point if mark == POINT else self.places_by_comma


def parse_amount(text: str) -> Amount | None:
    """The form of `$1,200.50`, `1.200,50 €`, `1 200`, `$ -` or `12%`; None for other text."""
    whole, point, part = text.partition(POINT)
    if text.isascii() and whole.isdigit() and part.isdigit() and len(part) != 3:
        return Amount(len(part), None, len(text) - len(point))
    match = _AMOUNT.fullmatch(_plain(text)) if len(text) < 10_000 else None
    if not match:
        return None
    unit = _unit(match["before"] or match["after"] or "")
    figure, exponent = match["figure"], match["exponent"] or ""
    if figure is None:
        return Amount(0, 0, unit=unit)
    around = match["open"] + match["close"]
    readings = [_FIGURES[mark].fullmatch(figure) for mark in (POINT, COMMA)]
    if exponent:
        readings = [found if found and not found["group"] else None for found in readings]
    if match["end"] and all(readings) and figure != figure.replace(POINT, "").replace(COMMA, ""):
        readings[match["end"] == POINT] = None  # 1.200,- shows its decimal mark.
    if not any(readings) or around.count("(") != around.count(")"):
        return None
    by_point, by_comma = (len(found["places"] or "") if found else None for found in readings)
    return Amount(
        by_point,
        by_comma,
        sum(map(str.isdigit, figure)),
        ("-" in around or "(" in around) and bool(re.search("[1-9]", figure)),
        len(exponent.lstrip("+-")) * (-1 if exponent.startswith("-") else 1),
        unit,
    )


def is_date(text: str) -> bool:
    return bool(_DATE.match(text.lower()))


def is_slip(text: str) -> bool:
    """Whether text that is no number stands for one: `12o`, `5k`, `n/a`, `#REF!`."""
    return len(text) < 30 and not is_date(text) and bool(_SLIP.fullmatch(tidy(text).lower()))


def _plain(text: str) -> str:
    """Lower case, with ASCII digits, spaces and dashes. A leading apostrophe marks text."""
    if not text.isascii():
        text = "".join(
            str(int(c)) if c.isdecimal() else unicodedata.normalize("NFKC", c) if c >= "！" else c
            for c in text
        ).translate(_SPELLING)
    return tidy(text).lower().removeprefix("'")


def _unit(text: str) -> str:
    if sign := re.search(f"[{_SIGNS}%]", text):
        return sign[0]
    word = text.rstrip(".")
    word = word.removesuffix("s") if len(word) > 3 else word
    return "" if word in ("point", "pt", "pts", "punkte") else _SAME_CURRENCY.get(word, word)
