"""What a heading, a name or a cell says. The words themselves are in `words.toml`."""

import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import Literal, cast

from evenhand.formats.tables.vocabulary import (
    Vocabulary,
    folded,
    is_unspaced,
    phrases,
    section,
    words_of,
)

_BRACKETED = re.compile(r"(?<=\S) ?[(\[].*[)\]]")
_SCALE = r"[$€£¥₪₹%]|USD|EUR|GBP|CHF|CAD|AUD|[01] ?[-–] ?\d+|out of \d+"
_UNIT = re.compile(rf" ?[(\[](?:in )?({_SCALE})[)\]]$| ([$€£¥₪₹])$")
_TOKEN = re.compile(r"[^\s_:()\[\]/–]+")
_NO_DIGITS = str.maketrans("23456789", "1" * 8)
_NUMBERING = frozenset({"number", "no", "nr", "num", "id", "#", "code", "ref", "index"})
_NO_TOPICS: tuple[frozenset[str], frozenset[str]] = (frozenset(), frozenset())
_LONGEST_HEADING = 120


# What a whole heading may say of the cells under it, or beside it. An "item_detail" is never a
# person, but "Photo" may itself be an item.
_Naming = Literal["person", "item", "name", "first_name", "last_name", "email", "timestamp"]
_Filing = Literal["id", "person_id", "item_id", "item_detail", "person_detail"]
_Amounts = Literal["value", "appraisal", "quantity", "total", "summary", "rank", "debt"]
_Worded = Literal["description", "notes", "room", "left_to", "holder", "barred", "wanted_by"]
Meaning = Literal[_Naming, _Filing, _Amounts, _Worded]

# What any text may mention. `words.toml` says what each is for.
_InHeadings = Literal["filler", "outside", "thing", "surname", "filing", "self", "series"]
_InNames = Literal["person", "belonging", "room", "task", "everyone", "nobody"]
_InCells = Literal["gone", "status", "unreal", "bequest", "rank", "choice", "opinion"]
_OfEstates = Literal["claim", "money", "debt", "debts", "advance", "can_pay"]
_OfHomes = Literal["rent", "budget", "at_most", "seats", "chores", "minutes", "times"]
_InAllocations = Literal["sold", "discarded", "estate", "pays", "receives", "payment", "fetched"]
Topic = Literal[_InHeadings, _InNames, _InCells, _OfEstates, _OfHomes, _InAllocations]

SIDES: tuple[Meaning, ...] = ("person", "item")
# Beside a name, these say what one person's column holds.
VALUING: tuple[Meaning, ...] = ("value", "appraisal", "rank")
_NUMBER_OF: dict[Meaning | None, Meaning] = {"item": "item_id", "person": "person_id"}
# Of several meanings in one heading, the first of these leads.
_OF_NUMBERS: tuple[Meaning, ...] = ("debt", "summary", "appraisal", "quantity", *VALUING[::-1])
_OF_TEXT: tuple[Meaning, ...] = ("description", "notes")


def meaning_of(heading: str) -> Meaning | None:
    """None for anything that may be someone's or something's name."""
    if len(heading) > _LONGEST_HEADING:
        return None
    if heading.strip() in ("№", "N°", "Nº"):
        return "id"
    return _meaning_of(heading.translate(_NO_DIGITS) if heading[-2:].isdigit() else heading)


def mentions(topic: Topic, text: str) -> bool:
    return topic in _topics(text)[0]


def is_just(topic: Topic, text: str) -> bool:
    """Whether the text is about the topic and says nothing else."""
    return topic in _topics(text)[1]


def only_about(text: str) -> frozenset[str]:
    """Every topic that it `is_just`."""
    return _topics(text)[1]


def is_debt(label: str) -> bool:
    """A loan to someone is owed to the estate."""
    is_about_debt = mentions("debt", label) or is_just("debts", label)
    return is_about_debt and not mentions("advance", label)


def heads_a_series(heading: str) -> bool:
    """True of "Week" and "Lot no.", under which items go by number or date; not of "Week 3"."""
    stem = re.sub(r"(?i) (?:no|nr|number|#)\.?$", "", heading)
    return is_just("series", stem) and not re.search(r"\d", heading)


def meanings_in(text: str) -> set[Meaning]:
    """Those of its parts, as NOTES is for "Ann's notes"."""
    return {cast(Meaning, name) for name, _ in _vocabulary("headings").within(words_of(text[:200]))}


def mentions_total(text: str) -> bool:
    """True of "Kitchen total", but also of "Total Gym", so the numbers must decide."""
    return _mentions_total(text[:200].rstrip("0123456789"))


@lru_cache(1 << 16)
def _mentions_total(text: str) -> bool:
    return "total" in meanings_in(text) or "subtotal" in text.lower()


def split_unit(heading: str) -> tuple[str, str]:
    """ "Ann ($)" as the name and the unit."""
    match = _UNIT.search(heading, 1)
    return (heading[: match.start()], match[1] or match[2]) if match else (heading, "")


def split_heading(heading: str) -> tuple[str, Meaning | None]:
    """The name in "Ann's value", "Rank (Ann)" or "Loan from bank", and what the rest means."""
    heading = re.sub("^[Hh]ow much ", "", split_unit(heading)[0])
    tokens = list(_TOKEN.finditer(heading)) if len(heading) <= _LONGEST_HEADING else []
    if len(tokens) == 1 and is_unspaced(heading):
        cuts = [(heading[:k].rstrip("的の"), heading[k:]) for k in range(2, len(heading) - 1)]
    else:
        spans = [token.span() for token in tokens]
        cuts = [(heading[:end], heading[end:]) for _, end in spans[:-1]]
        cuts += [(heading[start:], heading[:start]) for start, _ in reversed(spans[1:])]
    for name, rest in cuts:
        meaning, name = meaning_of(rest.strip(" :-–_()[]")), name.strip(" :-–_()[]")
        if meaning == "summary" and words_of(rest)[0] in ("max", "maximum", "highest"):
            meaning = "value" if "value" in meanings_in(rest) else meaning
        meaning = "value" if meaning == "wanted_by" else meaning
        if meaning in (None, *SIDES, "name") or not name:
            continue
        is_capitalised = not any(token[0].islower() for token in tokens)
        is_detail = meaning in ("item_detail", "person_detail", "id")
        may_be_surname = is_detail or mentions("surname", rest)
        if not (may_be_surname and is_capitalised and not has_possessive(name)):
            return re.sub("['’]s?$", "", name), meaning
    return heading, None


def has_possessive(heading: str) -> bool:
    return bool(re.search(r"\w['’]s\b|s['’](?: |$)", heading))


def tick_of(cell: str) -> Fraction | None:
    """1 for a tick or a yes, 1/2 for a maybe, 0 for a no."""
    return _cell_words()[0].get(folded(cell).strip(" .!").replace("-", " ").replace("’", "'"))


def is_cross(cell: str) -> bool:
    """A cross is a tick, unless there are real ticks beside it."""
    return folded(cell) in phrases(section("cells")["cross"])


def place_of(text: str) -> int | None:
    """2 for "2nd", "#2", "second", "2nd choice" or "Pick 2"; None for a bare number."""
    if len(text) > 30 or text.count(" ") > 2:
        return None
    _, places, affixes = _cell_words()
    parts = re.findall(r"\d+|第[一二三四五]|[^\W\d_]+|[#°]", folded(re.sub("[ºª]", "°", text)))
    found = [int(p) if p.isdecimal() else places[p] for p in parts if p.isdecimal() or p in places]
    rest = [part for part in parts if not part.isdecimal() and part not in places]
    if len(found) != 1 or all(map(str.isdecimal, parts)):
        return None
    if parts[0] in affixes - {"#", "no", "第"}:
        return None  # "A1" is a name.
    return found[0] if all(p in affixes or is_just("choice", p) for p in rest) else None


def part_of(text: str) -> Fraction | None:
    """A part of a whole, as in "25%", "1/4", "¼", "33 1/3 %" or "a quarter"."""
    text = folded(re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)).replace("⁄", "/").strip()
    number = r"(\d{1,3}(?:[.,]\d{1,20})?)?? ?(?:(\d{1,6}) ?/ ?([1-9]\d{0,5}))?"
    if match := re.fullmatch(rf"{number} ?(%|percent|per cent)?", text):
        whole, top, bottom, percent = match.groups()
        if top or (whole and percent):
            part = Fraction((whole or "0").replace(",", "."))
            part += Fraction(int(top or 0), int(bottom or 1))
            return part / 100 if percent else part
    spelt = (p for p, words in section("parts").items() if text.replace("-", " ") in phrases(words))
    return next(map(Fraction, spelt), None)


def starts_like_footnote(text: str) -> bool:
    start = " ".join(words_of(text[:40])) + " "
    return any(start.startswith(phrase + " ") for phrase in phrases(section("cells")["footnote"]))


@cache
def _vocabulary(name: str) -> Vocabulary:
    return Vocabulary(section(name))


@cache
def _cell_words() -> tuple[dict[str, Fraction], dict[str, int], set[str]]:
    cells = section("cells")
    scores = {"yes": Fraction(1), "cross": Fraction(1), "maybe": Fraction(1, 2), "no": Fraction(0)}
    ticks = {word: score for name, score in scores.items() for word in phrases(cells[name])}
    places = {word: k for k, words in enumerate(cells["places"], 1) for word in phrases(words)}
    return ticks, places, set(phrases(cells["ordinal"]))


def _topics(text: str) -> tuple[frozenset[str], frozenset[str]]:
    # Most names in a huge table are like "Item 17", and differ only in that number.
    return _topics_of(text[:300].rstrip("0123456789") or text[:1])


@lru_cache(1 << 16)
def _topics_of(text: str) -> tuple[frozenset[str], frozenset[str]]:
    """The topics that it mentions, and those that it is nothing but."""
    words = words_of(text)
    covered: dict[str, set[int]] = {}
    for topic, span in _vocabulary("topics").within(words):
        covered.setdefault(topic, set()).update(span)
    if not covered:
        return _NO_TOPICS
    telling = {k for k, word in enumerate(words) if not word.isdigit()}
    telling -= covered.get("filler", set())
    only = (topic for topic, span in covered.items() if span and span >= telling)
    return frozenset(covered), frozenset(only)


def _lookup(phrase: str) -> Meaning | None:
    found = _vocabulary("headings").whole(phrase)
    return cast(Meaning, found[0]) if found else None


@lru_cache(4096)
def _meaning_of(heading: str) -> Meaning | None:
    heading = _BRACKETED.sub("", heading)
    words = words_of(heading)
    if meaning := _lookup(" ".join(words)):
        return meaning
    if not words or (words[-1].isdigit() and len(words) < 3):
        return None
    if "your" in words and "name" in words:
        return "person"
    if not any(_vocabulary(name).may_start(words[0]) for name in ("headings", "topics")):
        return None  # This is most names of things, and is quick to see.
    if is_just("debt", heading):
        return "debt"
    words = [word for word in words if not mentions("filler", word)]
    if len(words) > 2 and _lookup(words[0]) == "total":
        words = [word for word in words if not word.isdigit()]
    return _lookup(" ".join(words)) or (_meaning_of_phrase(words) if words else None)


def _meaning_of_phrase(words: list[str]) -> Meaning | None:
    """For a heading of known words, such as "Item no.", "Total points" or "Person / Item"."""
    parts = ["debt" if mentions("debt", word) else _lookup(word) for word in words]
    if words[-1] in _NUMBERING and all(parts[:-1]):
        is_fact = parts[0] in ("item_id", "item_detail", "room")
        return parts[0] if is_fact else _NUMBER_OF.get(parts[0], "id")
    if words[0] in ("number", "no", "#") and parts[1:] in (["item"], ["quantity"]):
        return "quantity"
    if words[0] in ("year", "date") and words[-1].endswith("ed"):
        return "item_detail"
    outside = [mentions("outside", word) for word in words]
    is_known = all(part or is_outside for part, is_outside in zip(parts, outside, strict=True))
    return _leading_meaning(list(filter(None, parts)), any(outside)) if is_known else None


def _leading_meaning(parts: list[Meaning], is_outside: bool) -> Meaning | None:
    found = set(parts)
    details = found & {"item_detail", "room"}
    if "total" in found:
        return "summary" if details or "summary" in found else "total"
    if "person" in found and (details or found & set(VALUING)):
        return None  # "Partner's value" is someone's.
    if "value" in found and is_outside:
        return "appraisal"
    if details:
        return "item_detail"
    if found & set(SIDES) and found <= {*SIDES, "name"}:
        return next(part for part in parts if part in SIDES)
    is_text = found <= {"item", "notes", "description"}
    return next((m for m in (_OF_TEXT if is_text else _OF_NUMBERS) if m in found), None)
