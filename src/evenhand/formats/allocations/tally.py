"""What an allocation file says, gathered one statement at a time, whatever its layout."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError, quoted
from evenhand.formats.names import finder_of
from evenhand.formats.tables.words import Topic, is_just, meaning_of, mentions
from evenhand.formats.typed import typed_amount
from evenhand.instance import Instance, Name

_BETWEEN_ITEMS = re.compile(r"(\s*[;\n]\s*(?:and\s+)?|\s*,(?!\d{2,3}\b)\s*(?:and\s+)?| and | & )")
_FIGURE = re.compile(r"[-−]?[$€£¥₹₪]?[-−]?\d(?:[\d.,']| (?=\d{3}\b))*(?<![.,])(?:k\b| ?[$€£])?")
_COUNTERPARTS = re.compile(r"(?i)\b(from|to|into) (.+)"), re.compile(r"(?i)\b(pays|owes) (.+)")
_ROUND_A_PRICE = re.compile(r"(?i)^pays (?:for|in) | (?:for|at)$| ?(?:pcm|(?:a|per) month)$")
_MOST_PIECES_IN_A_NAME = 8


@dataclass
class Recorded:
    """What only a file written by `divide` has. `exact` is the money before it was rounded."""

    terms: dict[str, Any] = field(default_factory=dict)
    digest: str | None = None
    exact: dict[Name, Fraction] = field(default_factory=dict)
    cash: Fraction | None = None
    # What each sale brought in, after any debt on the item.
    sales: dict[Name, Fraction] = field(default_factory=dict)


class Tally:
    """Every method takes the `place` in the file, for its errors."""

    def __init__(self, instance: Instance) -> None:
        self.people, self.items = finder_of(instance.people), finder_of(instance.items)
        self.bundles: dict[Name, list[Name]] = {person: [] for person in instance.people}
        self.sold: list[Name] = []
        self.fetched: dict[Name, Fraction] = {}
        self.money: dict[Name, Fraction] = {}
        self.recorded = Recorded()
        self.notices: list[str] = []
        self.terms, self.is_rent = instance.terms, instance.terms.rent is not None
        self.places: dict[Name, list[str]] = {}
        self._transfers: set[tuple[Name, Name, Fraction, bool]] = set()

    def note(self, assumption: str) -> None:
        self.notices.append(f"In the allocation, {assumption}.")

    def is_holder(self, text: str) -> bool:
        """A person, or a word for being sold or going to nobody."""
        return text in self.people or is_sold(text) or _is_only(text, "nobody", "discarded")

    def names_items(self, text: str) -> bool:
        return text in self.items or any(part in self.items for part in self._listed(text[:500]))

    def person(self, place: str, text: str) -> Name:
        return self.people.find(text, f"{place}: there is no person")

    def item(self, place: str, text: str) -> Name:
        return self.items.find(text, f"{place}: there is no item")

    def check_holder(self, place: str, holder: str) -> None:
        if not self.is_holder(holder) and not is_nothing(holder):
            self.person(place, holder)

    def give(self, place: str, holder: str, text: str, price: Fraction | None = None) -> None:
        """One item. `price` counts only as what a sale fetched, or as the rent of a room."""
        self.check_holder(place, holder)
        if (person := self.people.get(holder)) is not None:
            self.bundles[person].append(self._placed(place, text))
            if price is not None and self.is_rent:
                self.pay(place, holder, -price)
        elif is_sold(holder):
            self.sell(place, text, price)
        else:
            self._placed(place, text)

    def sell(self, place: str, text: str, price: Fraction | None = None) -> None:
        self.sold.append(item := self._placed(place, text))
        if price is not None:
            self.fetched[item] = price

    def pay(self, place: str, holder: str, amount: Fraction) -> None:
        """`amount` is what she receives, and below 0 where she pays."""
        person = self.person(place, holder)
        self.money[person] = self.money.get(person, 0) + amount

    def has_price(self, text: str) -> bool:
        return self.items.get(text) in (self.terms.prices or ())

    def add(self, place: str, holder: str, text: str, amount: Fraction | None = None) -> None:
        """Whatever a person wrote beside a holder: items, a sum of money, or nothing."""
        self.check_holder(place, holder)
        parts = [text] if text in self.items else self._listed(text)
        for part in parts:
            self._add_part(place, holder, part, amount if len(parts) == 1 else None)

    def add_sentence(self, place: str, text: str) -> bool:
        """Take "Ann pays Bob 5,000" or "Bob receives 300", and say whether it was such."""
        words = text.split(maxsplit=_MOST_PIECES_IN_A_NAME) if _FIGURE.search(text[:500]) else []
        for k in range(1, len(words)):
            name, verb = " ".join(words[:k]), " ".join(words[k : k + 2])
            if name in self.people and (mentions("pays", verb) or mentions("receives", verb)):
                self.add(place, name, " ".join(words[k:]))
                return True
        return False

    def _add_part(self, place: str, holder: str, part: str, amount: Fraction | None) -> None:
        label, figure = _without_figure(part)
        figure = amount if figure is None else figure
        priced_item = _ROUND_A_PRICE.sub("", label)
        if part in self.items:
            self.give(place, holder, part, amount)
        elif priced_item in self.items and (is_sold(holder) or self.is_rent or part.endswith(")")):
            self.give(place, holder, priced_item, figure)
        elif figure is not None and self.is_rent and not priced_item:
            self.pay(place, holder, -figure)
        elif figure is not None and is_money(label):
            self._add_money(place, holder, label, figure)
        elif not is_nothing(part) and not is_total(part):
            if typed_amount(part) is None:
                self.item(place, part)
            ways = f"write {quoted(f'receives {part}')} or {quoted(f'pays {part}')}"
            raise InputError(f"{place}: there is no item {quoted(part)}; if that is money, {ways}")

    def _placed(self, place: str, text: str) -> Name:
        self.places.setdefault(item := self.item(place, text), []).append(place)
        return item

    def _add_money(self, place: str, holder: str, label: str, figure: Fraction) -> None:
        person = self.person(place, holder)
        named = [found for pattern in _COUNTERPARTS if (found := pattern.search(label))]
        direction, counterpart = named[0].groups() if named else ("", "")
        pays = direction.lower() != "from"
        if (other := self.people.get(counterpart)) is None or other == person:
            paid_in = mentions("pays", label) or (pays and is_just("estate", counterpart))
            self.pay(place, holder, -abs(figure) if paid_in else figure)
            return
        payer, payee = (person, other) if pays else (other, person)
        # A schedule often shows one payment under both people.
        if (payer, payee, abs(figure), not pays) not in self._transfers:
            self._transfers.add((payer, payee, abs(figure), pays))
            self.pay(place, str(payer), -abs(figure))
            self.pay(place, str(payee), abs(figure))

    def _listed(self, text: str) -> list[str]:
        """The parts of a list, where a known name may itself hold a comma or an "and"."""
        pieces, parts, start = _BETWEEN_ITEMS.split(text.strip()), [], 0
        while start < len(pieces):
            ends = range(min(len(pieces), start + 2 * _MOST_PIECES_IN_A_NAME - 1), start + 1, -2)
            joins = ((end, "".join(pieces[start:end]).strip('"')) for end in ends)
            lone = start + 1, pieces[start].strip('"')
            start, part = next((join for join in joins if join[1] in self.items), lone)
            parts.append(part)
            start += 1
        return parts


def is_money(label: str) -> bool:
    topics: tuple[Topic, ...] = ("pays", "receives", "money", "payment")
    return any(mentions(topic, label) for topic in topics)


def is_sold(holder: str) -> bool:
    return _is_only(holder, "sold")


def is_nothing(text: str) -> bool:
    return not any(map(str.isalnum, text)) or _is_only(text, "nobody")


def is_total(text: str) -> bool:
    starts = (" ".join(re.findall(r"\w+", text[:50])[:count]) for count in (1, 2))
    return any(meaning_of(s) == "total" or s.lower() == "subtotal" for s in starts)


def _is_only(text: str, *topics: Topic) -> bool:
    return any(is_just(topic, text) for topic in topics) and not any(map(str.isdigit, text))


def _without_figure(text: str) -> tuple[str, Fraction | None]:
    """The words of "pays $5,000 to Bob", and its amount. Text with two figures has none."""
    figures = list(_FIGURE.finditer(text[:500]))
    if len(figures) != 1 or (amount := typed_amount(figures[0][0])) is None:
        return text, None
    before, after = text[: figures[0].start()], text[figures[0].end() :]
    return " ".join(f"{before.rstrip(' (:=')} {after.lstrip(' )')}".split()).rstrip("."), amount
