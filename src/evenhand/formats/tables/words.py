"""What a heading, a name or a cell says. The words themselves are in `words.toml`."""

import re
from enum import StrEnum, auto
from fractions import Fraction
from functools import cache, lru_cache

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


class Meaning(StrEnum):
    """What a whole heading may say of the cells under it, or beside it."""

    PERSON = auto()
    ITEM = auto()
    NAME = auto()
    FIRST_NAME = auto()
    LAST_NAME = auto()
    PERSON_ID = auto()
    ITEM_ID = auto()
    ID = auto()
    EMAIL = auto()
    TIMESTAMP = auto()
    VALUE = auto()
    APPRAISAL = auto()
    QUANTITY = auto()
    TOTAL = auto()
    SUMMARY = auto()
    DESCRIPTION = auto()
    NOTES = auto()
    RANK = auto()
    ROOM = auto()
    LEFT_TO = auto()
    HOLDER = auto()
    BARRED = auto()
    WANTED_BY = auto()
    DEBT = auto()
    # About an item, so never a person; but "Photo" may itself be an item.
    ITEM_DETAIL = auto()
    PERSON_DETAIL = auto()


class Topic(StrEnum):
    """What any text may mention. `words.toml` says what each is for."""

    FILLER = auto()
    OUTSIDE = auto()
    THING = auto()
    SURNAME = auto()
    FILING = auto()
    CLAIM = auto()
    MONEY = auto()
    DEBT = auto()
    DEBTS = auto()
    ADVANCE = auto()
    CAN_PAY = auto()
    GONE = auto()
    STATUS = auto()
    UNREAL = auto()
    BEQUEST = auto()
    RENT = auto()
    BUDGET = auto()
    AT_MOST = auto()
    SEATS = auto()
    MINUTES = auto()
    TIMES = auto()
    CHORES = auto()
    TASK = auto()
    ROOM = auto()
    RANK = auto()
    CHOICE = auto()
    OPINION = auto()
    PERSON = auto()
    EVERYONE = auto()
    NOBODY = auto()
    SELF = auto()
    SERIES = auto()
    BELONGING = auto()
    SOLD = auto()
    DISCARDED = auto()
    PAYS = auto()
    RECEIVES = auto()
    PAYMENT = auto()
    FETCHED = auto()
    ESTATE = auto()


SIDES = (Meaning.PERSON, Meaning.ITEM)
# Beside a name, these say what one person's column holds.
VALUING = (Meaning.VALUE, Meaning.APPRAISAL, Meaning.RANK)


def meaning_of(heading: str) -> Meaning | None:
    """None for anything that may be someone's or something's name."""
    if len(heading) > _LONGEST_HEADING:
        return None
    if heading.strip() in ("№", "N°", "Nº"):
        return Meaning.ID
    return _meaning_of(heading.translate(_NO_DIGITS) if heading[-2:].isdigit() else heading)


def mentions(topic: Topic, text: str) -> bool:
    return topic in _topics(text)[0]


def is_just(topic: Topic, text: str) -> bool:
    """Whether the text is about the topic and says nothing else."""
    return topic in _topics(text)[1]


def is_debt(label: str) -> bool:
    """A loan to someone is owed to the estate."""
    is_about_debt = mentions(Topic.DEBT, label) or is_just(Topic.DEBTS, label)
    return is_about_debt and not mentions(Topic.ADVANCE, label)


def heads_a_series(heading: str) -> bool:
    """True of "Week" and "Lot no.", under which items go by number or date; not of "Week 3"."""
    return is_just(
        Topic.SERIES, re.sub(r"(?i) (?:no|nr|number|#)\.?$", "", heading)
    ) and not re.search(r"\d", heading)


def meanings_in(text: str) -> set[Meaning]:
    """Those of its parts, as NOTES is for "Ann's notes"."""
    return {Meaning(name) for name, _ in _vocabulary("headings").within(words_of(text[:200]))}


def mentions_total(text: str) -> bool:
    """True of "Kitchen total", but also of "Total Gym", so the numbers must decide."""
    return _mentions_total(text[:200].rstrip("0123456789"))


@lru_cache(1 << 16)
def _mentions_total(text: str) -> bool:
    words = words_of(text)
    if any(map(is_unspaced, words)):
        return Meaning.TOTAL in meanings_in(text)
    return not _total_words().isdisjoint(words)


@cache
def _total_words() -> set[str]:
    words = [*phrases(section("headings")["total"]), "subtotal"]
    return {*words, *(f"{word}s" for word in words)}


def split_unit(heading: str) -> tuple[str, str]:
    """ "Ann ($)" as the name and the unit."""
    match = _UNIT.search(heading, 1)
    return (heading[: match.start()], match[1] or match[2]) if match else (heading, "")


def split_heading(heading: str) -> tuple[str, Meaning | None]:
    """The name in "Ann's value", "Rank (Ann)" or "Loan from bank", and what the rest means."""
    heading = split_unit(heading)[0]
    tokens = list(_TOKEN.finditer(heading)) if len(heading) <= _LONGEST_HEADING else []
    if len(tokens) == 1 and is_unspaced(heading):
        cuts = [(heading[:k].rstrip("的の"), heading[k:]) for k in range(2, len(heading) - 1)]
    else:
        spans = [token.span() for token in tokens]
        cuts = [(heading[:end], heading[end:]) for _, end in spans[:-1]]
        cuts += [(heading[start:], heading[:start]) for start, _ in reversed(spans[1:])]
    for name, rest in cuts:
        meaning, name = meaning_of(rest.strip(" :-–_()[]")), name.strip(" :-–_()[]")
        if meaning is Meaning.SUMMARY and words_of(rest)[0] in ("max", "maximum", "highest"):
            meaning = Meaning.VALUE if Meaning.VALUE in meanings_in(rest) else meaning
        meaning = Meaning.VALUE if meaning is Meaning.WANTED_BY else meaning
        if meaning in (None, *SIDES, Meaning.NAME) or not name:
            continue
        is_capitalised = not any(token[0].islower() for token in tokens)
        is_detail = meaning in (Meaning.ITEM_DETAIL, Meaning.PERSON_DETAIL, Meaning.ID)
        may_be_surname = is_detail or mentions(Topic.SURNAME, rest)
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
    return found[0] if all(p in affixes or is_just(Topic.CHOICE, p) for p in rest) else None


def part_of(text: str) -> Fraction | None:
    """A part of a whole, as in "25%", "1/4", "¼", "33 1/3 %" or "a quarter"."""
    text = folded(re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)).replace("⁄", "/").strip()
    number = r"(\d{1,3}(?:[.,]\d{1,20})?)?? ?(?:(\d{1,6}) ?/ ?([1-9]\d{0,5}))?"
    if match := re.fullmatch(rf"{number} ?(%|percent|per cent)?", text):
        whole, top, bottom, percent = match.groups()
        if top or (whole and percent):
            part = Fraction((whole or "0").replace(",", ".")) + Fraction(
                f"{top or 0}/{bottom or 1}"
            )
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
    telling -= covered.get(Topic.FILLER, set())
    return frozenset(covered), frozenset(
        t for t, span in covered.items() if span and span >= telling
    )


def _lookup(phrase: str) -> Meaning | None:
    found = _vocabulary("headings").whole(phrase)
    return Meaning(found[0]) if found else None


@lru_cache(4096)
def _meaning_of(heading: str) -> Meaning | None:
    heading = _BRACKETED.sub("", heading)
    words = words_of(heading)
    if meaning := _lookup(" ".join(words)):
        return meaning
    if not words or (words[-1].isdigit() and len(words) < 3):
        return None
    if "your" in words and "name" in words:
        return Meaning.PERSON
    if not any(_vocabulary(name).may_start(words[0]) for name in ("headings", "topics")):
        return None  # This is most names of things, and is quick to see.
    if is_just(Topic.DEBT, heading):
        return Meaning.DEBT
    words = [word for word in words if not mentions(Topic.FILLER, word)]
    if len(words) > 2 and _lookup(words[0]) is Meaning.TOTAL:
        words = [word for word in words if not word.isdigit()]
    return _lookup(" ".join(words)) or (_meaning_of_phrase(words) if words else None)


def _meaning_of_phrase(words: list[str]) -> Meaning | None:
    """For a heading of known words, such as "Item no.", "Total points" or "Person / Item"."""
    parts = [Meaning.DEBT if mentions(Topic.DEBT, word) else _lookup(word) for word in words]
    if words[-1] in _NUMBERING and all(parts[:-1]):
        if parts[0] in (Meaning.ITEM, Meaning.ITEM_ID):
            return Meaning.ITEM_ID
        if parts[0] in (Meaning.ITEM_DETAIL, Meaning.ROOM):
            return parts[0]
        return Meaning.PERSON_ID if parts[0] is Meaning.PERSON else Meaning.ID
    if words[0] in ("number", "no", "#") and parts[1:] in ([Meaning.ITEM], [Meaning.QUANTITY]):
        return Meaning.QUANTITY
    if words[0] in ("year", "date") and words[-1].endswith("ed"):
        return Meaning.ITEM_DETAIL
    outside = [mentions(Topic.OUTSIDE, word) for word in words]
    if not all(part or is_outside for part, is_outside in zip(parts, outside, strict=True)):
        return None
    found = set(parts)
    details = found & {Meaning.ITEM_DETAIL, Meaning.ROOM}
    if Meaning.TOTAL in found:
        return Meaning.SUMMARY if details or Meaning.SUMMARY in found else Meaning.TOTAL
    if Meaning.PERSON in found and found & set(VALUING):
        return None  # "Partner's value" is someone's.
    if Meaning.VALUE in found and any(outside):
        return Meaning.APPRAISAL
    ranked = (Meaning.DEBT, Meaning.SUMMARY, Meaning.APPRAISAL, Meaning.QUANTITY, Meaning.RANK)
    if not details and (first := next((m for m in (*ranked, Meaning.VALUE) if m in found), None)):
        return first
    if found & set(SIDES) and found <= {*SIDES, Meaning.NAME}:
        return next(part for part in parts if part in SIDES)
    if found <= {Meaning.ITEM, Meaning.NOTES, Meaning.DESCRIPTION}:
        return Meaning.DESCRIPTION if Meaning.DESCRIPTION in found else Meaning.NOTES
    return Meaning.ITEM_DETAIL if details and Meaning.PERSON not in found else None
