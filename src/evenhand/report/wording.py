"""Names and numbers, as people read them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context
from fractions import Fraction

from evenhand.formats.cents import Cents
from evenhand.formats.text import joined
from evenhand.instance import Name

# What steers a terminal, reorders the text around it, or cannot be written as UTF-8 or XML.
UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")

_LEAST_DIGITS = 4
_EXACT_DIGITS = 7
_MOST_WHOLE_DIGITS = 18
_LARGEST_PLAIN_DENOMINATOR = 100
_CURRENCY_CODE = re.compile("(?!yen|lei)[a-z]{3}", re.IGNORECASE)
_IRREGULAR = {"do": "does", "have": "has", "are": "is"}
_PARTS_IN_WORDS = {
    Fraction(1): "the whole",
    Fraction(1, 2): "half",
    Fraction(1, 3): "a third",
    Fraction(2, 3): "two thirds",
    Fraction(1, 4): "a quarter",
    Fraction(3, 4): "three quarters",
    Fraction(1, 5): "a fifth",
    Fraction(1, 6): "a sixth",
}


@dataclass(frozen=True)
class Voice:
    """A name or "you": a name does not tell which pronoun fits."""

    subject: str
    object: str
    possessive: str
    verb_ending: str

    @classmethod
    def of(cls, name: Name, to_reader: bool) -> "Voice":
        label = person_label(name)
        return cls("You", "you", "your", "") if to_reader else cls(label, label, f"{label}'s", "s")

    @property
    def opening_possessive(self) -> str:
        """For the start of a sentence. A name keeps the case that it was given in."""
        return self.possessive if self.verb_ending else self.possessive.capitalize()

    def verb(self, verb: str) -> str:
        """ "pay" or "pays", as the subject needs."""
        return _IRREGULAR.get(verb, verb + self.verb_ending) if self.verb_ending else verb


@dataclass(frozen=True)
class Currency:
    """Prints amounts of money, with a `sign` where one is known."""

    sign: str = ""

    def __call__(self, value: Fraction | Cents) -> str:
        """In whole cents, and said to be rounded if it is."""
        if isinstance(value, Cents):
            return self.signed(str(value))
        cents = Cents.nearest(value)
        return "about " * (cents.amount != value) + self.signed(str(cents))

    def signed(self, figure: str) -> str:
        before, after = self.affixes
        return f"{'-' * figure.startswith('-')}{before}{figure.removeprefix('-')}{after}"

    @property
    def affixes(self) -> tuple[str, str]:
        """What stands before a figure and after it: $5, CHF 5, but 5 kr."""
        sign = plain(self.sign.strip())
        if not sign.isalpha():
            return sign.upper(), ""
        return (f"{sign.upper()} ", "") if _CURRENCY_CODE.fullmatch(sign) else ("", f" {sign}")


NO_SIGN = Currency()


def plain(text: object) -> str:
    """Users' text with its control codes spelled out."""
    return UNSAFE.sub(lambda found: ascii(found[0])[1:-1], str(text))


def person_label(name: Name) -> str:
    return f"Person {name}" if isinstance(name, int) else plain(name) or '""'


def item_label(name: Name) -> str:
    return f"item {name}" if isinstance(name, int) else plain(name) or '""'


def in_a_list(label: str) -> str:
    """In quotes, if it would otherwise read as two names."""
    return f'"{label}"' if "," in label or " and " in label else label


def item_list(items: Sequence[Name], most: int = 12) -> str:
    return joined([in_a_list(item_label(item)) for item in items[:most]], len(items))


def people_list(people: Sequence[Name], most: int = 12) -> str:
    return joined([in_a_list(person_label(name)) for name in people[:most]], len(people))


def amount(value: Fraction) -> str:
    """The exact value if it is short, and else a rounded one that says so."""
    text, exact = _rounded(value, ROUND_HALF_EVEN)
    return text if exact else f"about {text}"


def rounded_up(value: Fraction) -> Cents:
    """A payment that is rounded up is still enough."""
    return Cents(math.ceil(100 * value))


def claim_words(part: Fraction) -> str:
    """A part of the whole as a will would put it, with the percentage to compare against."""
    if part in _PARTS_IN_WORDS:
        return f"{_PARTS_IN_WORDS[part]} ({percent(part)})"
    if (1000 * part).denominator == 1:
        return percent(part)
    if part.denominator <= _LARGEST_PLAIN_DENOMINATOR:
        return f"{part} ({percent(part)})"
    return f"{amount(100 * part)}%"


def interval(lower: Fraction, upper: Fraction) -> str:
    """Two bounds, rounded outward so that they still hold."""
    if lower == upper:
        return amount(lower)
    return f"between {_rounded(lower, ROUND_FLOOR)[0]} and {_rounded(upper, ROUND_CEILING)[0]}"


def percent(ratio: Fraction, *, up: bool = False) -> str:
    """Rounded down, so that "at least" stays true and 100% is all of it. `up` is for "at most"."""
    whole, tenths = divmod((math.ceil if up else math.floor)(ratio * 1000), 10)
    return f"{whole}.{tenths}%" if tenths else f"{whole}%"


def _rounded(value: Fraction, rounding: str) -> tuple[str, bool]:
    top, bottom = value.numerator, value.denominator
    whole = abs(top) // bottom
    digits = len(str(whole)) + 2 if whole < 10**_MOST_WHOLE_DIGITS else 0
    for precision in (_EXACT_DIGITS, _LEAST_DIGITS):
        context = Context(max(precision, digits), rounding)
        number = context.normalize(context.divide(top, bottom))
        if exact := Fraction(number) == value:
            break
    ordinary = -_EXACT_DIGITS < number.adjusted() < _MOST_WHOLE_DIGITS
    return format(number, ",f" if ordinary else "e"), exact
