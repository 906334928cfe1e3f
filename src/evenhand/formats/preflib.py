"""PrefLib's rankings and categories, scored into values."""

import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.limits import ReadLimits
from evenhand.formats.text import tidy
from evenhand.instance import Instance, Name

_KINDS = ("soc", "soi", "toc", "toi", "cat")
_HEADER = re.compile(rb"^\s*#\s*(?:NUMBER ALTERNATIVES|DATA TYPE)\s*:", re.MULTILINE | re.I)
_NUMBER = r"[0-9]{1,9}+"
_GROUP = rf"(?:{_NUMBER}|\{{(?:{_NUMBER}(?:,{_NUMBER})*+)?\}})"
_ORDER = re.compile(rf"([0-9]{{1,18}}):((?:{_GROUP}(?:,{_GROUP})*+)?),?")
_SCORE = re.compile(r"[0-9]{1,30}(?:\.[0-9]{1,30}|/[1-9][0-9]{0,29})?")
_MAX_HARMONIC_PLACES = 1_000
_RULES = {
    "borda": "an item is worth 1 for each item that is ranked below it or not ranked",
    "levels": "the last rank or category is worth 0, and each one above it 1 more",
    "harmonic": "the first rank or category is worth 1, the second 1/2, the third 1/3 and so on",
    "approval": "the first rank or category is worth 1, and the rest 0",
}

Groups = list[list[int]]
Score = int | Fraction


def looks_like_preflib(data: bytes, extension: str) -> bool:
    return extension in _KINDS or bool(_HEADER.search(data[:5_000].replace(b"\r", b"\n")))


def read_preflib(
    data: bytes, extension: str, scoring: str | None, limits: ReadLimits, notices: list[str]
) -> Instance:
    header: dict[str, str] = {}
    voters = 0
    for number, line in _lines(data):
        if line.startswith("#"):
            key, _, value = line[1:].partition(":")
            header[tidy(key).upper()] = tidy(value)
            limits.check_columns(len(header) // 2)
        elif count := re.match(r"([0-9]{1,18})\s*:", line):
            voters += int(count[1])
            limits.check_size(voters, 0)
        else:
            raise InputError(
                f"line {number} is not like '3: 1,2,{{3,4}}' (PrefLib's format since 2022)"
            )
    kind = header.get("DATA TYPE", "cat" if "NUMBER CATEGORIES" in header else extension).lower()
    if kind not in _KINDS and "DATA TYPE" in header:
        raise InputError(f"PrefLib data of type {quoted(kind)} holds no preferences over items")
    count_of_items = _stated(header, "NUMBER ALTERNATIVES")
    if count_of_items is None:
        raise InputError("the line '# NUMBER ALTERNATIVES: …' is missing")
    limits.check_size(voters, count_of_items)
    if _stated(header, "NUMBER VOTERS") not in (None, voters):
        raise InputError(
            f"the header promises {header['NUMBER VOTERS']} voters, but the lines hold {voters:,}; "
            "is the file cut short?"
        )
    first = 0 if "ALTERNATIVE NAME 0" in header else 1
    numbers = range(first, first + count_of_items)
    rule = tidy(scoring or ("levels" if kind == "cat" else "borda")).lower()
    score = _scorer(rule, count_of_items, kind == "cat", notices)
    rows = _rows(data, numbers, _stated(header, "NUMBER CATEGORIES"), score)
    return Instance.from_rows(rows, range(voters), _names(header, numbers), notices=notices)


def _lines(data: bytes) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), "utf-8"), 1):
        if line.strip():
            yield number, line.strip()


def _stated(header: dict[str, str], key: str) -> int | None:
    if key in header and not re.fullmatch("[0-9]{1,18}", header[key]):
        raise InputError(f"{key} is {quoted(header[key])}, which is not a whole number in range")
    return int(header[key]) if key in header else None


def _names(header: dict[str, str], numbers: range) -> list[Name]:
    names = [header.get(f"ALTERNATIVE NAME {number}") or str(number) for number in numbers]
    uses = Counter(names)
    pairs = zip(numbers, names, strict=True)
    return [name if uses[name] == 1 else f"{name} ({number})" for number, name in pairs]


def _rows(
    data: bytes, numbers: range, categories: int | None, score: Callable[[Groups], list[Score]]
) -> Iterator[list[Score]]:
    for number, line in _lines(data):
        if line.startswith("#"):
            continue
        too_long = line.count(",") > len(numbers) + min(categories or 0, 1_000)
        spaced = too_long or re.search(r"\d\s+\d", line)
        if spaced or not (match := _ORDER.fullmatch("".join(line.split()))):
            raise InputError(f"line {number} is not an order of the {len(numbers):,} alternatives")
        groups = [
            [int(word) for word in group.strip("{}").split(",") if word]
            for group in re.findall(r"\{[^}]*\}|\d+", match[2])
        ]
        if categories not in (None, len(groups)):
            raise InputError(f"line {number} has {len(groups)} categories, not {categories}")
        row: list[Score] = [0] * len(numbers)
        seen = set()
        for group, value in zip(groups, score(groups), strict=True):
            for item in group:
                if item in seen or item not in numbers:
                    fault = "twice" if item in seen else "but there is none"
                    raise InputError(f"line {number} ranks alternative {item} {fault}")
                seen.add(item)
                row[item - numbers.start] = value
        yield from [row] * int(match[1])


def _scorer(
    rule: str, items: int, categorical: bool, notices: list[str]
) -> Callable[[Groups], list[Score]]:
    """A function from one voter's groups, best first, to the worth of an item in each."""
    words = rule.replace(",", " ").split()
    if rule not in _RULES and not (words and all(map(_SCORE.fullmatch, words))):
        raise InputError(
            f"there is no scoring rule {quoted(rule)}; give {', '.join(_RULES)}, "
            "or a score for each place such as 5,3,1"
        )
    meaning = _RULES.get(rule, "these are the worths of the first ranks or categories, the rest 0")
    notices.append(
        f"The file has preferences but no values, so they were scored by the rule {quoted(rule)}: "
        f"{meaning}. Items that a person leaves out are worth 0. --scoring changes the rule."
    )
    given: list[Score] = [1] if rule in _RULES else list(map(Fraction, words))
    reciprocal = cache(lambda place: Fraction(1, place + 1))

    def score(groups: Groups) -> list[Score]:
        places = range(len(groups))
        if rule == "borda":
            left = items
            return [left := left - len(group) for group in groups]
        if rule == "levels":
            # Below an incomplete ranking lie the items left out.
            has_rest = not categorical and sum(map(len, groups)) < items
            return [len(groups) - 1 + has_rest - place for place in places]
        if rule == "harmonic":
            if len(groups) > _MAX_HARMONIC_PLACES:
                raise LimitError(f"harmonic scores are limited to {_MAX_HARMONIC_PLACES:,} places")
            return list(map(reciprocal, places))
        return [given[place] if place < len(given) else 0 for place in places]

    return score
