"""Each term, declared once: its form, its flag, and its words in a report.

The checks, the JSON, the digest, the command, the pages and the reports all read this table.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from typing import Any, Literal, NamedTuple, Protocol

from evenhand.instance import term_forms as forms
from evenhand.instance.names import Name
from evenhand.instance.term_forms import ANY_AMOUNT, Form, by_name, count_from, one_of

GIVE, SET_ASIDE = "give", "set-aside"
AT_VALUES, AT_PRICES = "values", "prices"


class Topic(Enum):
    """What a term is about, which settles the terms that it combines with."""

    WILL = "a will"
    MONEY = "money"
    CONSTRAINT = "counts"
    HOME = "a home"


class Speaker(Protocol):
    """How a report says things. `is_given` tells of the other terms."""

    def person(self, name: Name) -> str: ...
    def item(self, name: Name) -> str: ...
    def items(self, names: Sequence[Name]) -> str: ...
    def money(self, amount: Fraction) -> str: ...
    def part(self, part: Fraction) -> str: ...
    def each(self, entries: Iterable[str]) -> str: ...
    def is_given(self, term: str) -> bool: ...


class Flag(NamedTuple):
    """`points_to` says that, in place of amounts, it may name a row or a column of the table."""

    spelling: str
    example: str
    help: str
    points_to: Literal["row", "column"] | None = None


@dataclass(frozen=True)
class Term:
    """`words` makes the sentence that stands under `label`, from the checked value."""

    name: str
    topic: Topic
    form: Form
    flags: tuple[Flag, ...]
    label: str
    words: Callable[[Any, Speaker], str]


_DECLARED: list[Term] = []
_Words = Callable[[Any, Speaker], str]


def _term(topic: Topic, form: Form, label: str, *flags: Flag) -> Callable[[_Words], _Words]:
    """Declare the term that the function is named for, and of which it gives the words."""

    def declare(words: _Words) -> _Words:
        _DECLARED.append(Term(words.__name__.lstrip("_"), topic, form, flags, label, words))
        return words

    return declare


@_term(
    Topic.WILL,
    forms.CLAIMS,
    "Shares",
    Flag("--claims", "Ann=1/2,Bob=25%,Carla=25%", "everyone's part (default: equal)"),
)
def _claims(claims: Mapping[Name, Fraction], say: Speaker) -> str:
    if len(parts := set(claims.values())) == 1:
        return f"Equal: {say.part(*parts)} each."
    return say.each(f"{say.person(name)}, {say.part(part)}" for name, part in claims.items()) + "."


@_term(
    Topic.WILL,
    by_name("item", forms.PERSON),
    "Bequests",
    Flag("--left-to", "Piano=Bob", "bequests, which take no part in the division"),
)
def _left_to(heirs: Mapping[Name, Name], say: Speaker) -> str:
    each = say.each(f"{say.item(item)} to {say.person(heir)}" for item, heir in heirs.items())
    if say.is_given("chores"):
        return f"{each}. That is settled already, and counts in no figure here."
    return f"{each}. A bequest comes on top of a share, and counts in no figure here."


@_term(
    Topic.WILL,
    by_name("person", forms.ITEMS),
    "Bars",
    Flag("--barred", "Bob=Car,Boat", "items that a person may not have"),
)
def _barred(bars: Mapping[Name, Sequence[Name]], say: Speaker) -> str:
    verb = "do" if say.is_given("chores") else "have"
    each = say.each(
        f"{say.person(name)} may not {verb} {say.items(items)}"
        for name, items in bars.items()
        if items
    )
    return f"{each or 'None'}."


@_term(
    Topic.WILL,
    one_of(GIVE, SET_ASIDE),
    "Unwanted",
    Flag("--unwanted", "", "what becomes of items that nobody values (default: give)"),
)
def _unwanted(rule: str, _: Speaker) -> str:
    return f"What nobody wants is {'set aside' if rule == SET_ASIDE else 'given out too'}."


@_term(
    Topic.MONEY,
    one_of(AT_VALUES, AT_PRICES),
    "Counting",
    Flag("--count-at", "", "charge each item at its price, or at its taker's bid (the default)"),
)
def _count_at(way: str, _: Speaker) -> str:
    if way == AT_PRICES:
        return "Each item counts at its price. Wishes only settle who takes what."
    return "Each item counts at what people say that it is worth."


@_term(
    Topic.MONEY,
    forms.SIGNED_AMOUNT,
    "Cash",
    Flag("--cash", "42,000", "money less debts, or a row that holds either; they add up", "row"),
)
def _cash(cash: Fraction, say: Speaker) -> str:
    if cash < 0:
        return f"The debts exceed the estate's money by {say.money(-cash)}."
    return f"The estate has {say.money(cash)}, after any debts."


@_term(
    Topic.MONEY,
    by_name("item", forms.AMOUNT),
    "Prices",
    Flag("--prices", "Car=9000", "what items would sell for, or the heading of a column", "column"),
)
def _prices(prices: Mapping[Name, Fraction], say: Speaker) -> str:
    each = say.each(f"{say.item(item)}, {say.money(price)}" for item, price in prices.items())
    return f"{each}. Only these may be sold."


@_term(
    Topic.MONEY,
    by_name("item", forms.AMOUNT),
    "Owed",
    Flag("--owed-on", "House=250000", "a debt that goes with an item, or its row", "row"),
)
def _owed_on(debts: Mapping[Name, Fraction], say: Speaker) -> str:
    each = say.each(f"{say.money(debt)} on {say.item(item)}" for item, debt in debts.items())
    return f"{each}. A debt goes with its item, which counts for that much less."


@_term(
    Topic.MONEY,
    by_name("item", forms.PERSON),
    "Kept",
    Flag("--keeps", "Pension=Pat", "what is someone's already, and counts against her part"),
)
def _keeps(keepers: Mapping[Name, Name], say: Speaker) -> str:
    each = say.each(f"{say.person(name)} keeps {say.item(item)}" for item, name in keepers.items())
    return f"{each}. What someone keeps counts towards that person's share."


@_term(
    Topic.MONEY,
    by_name("person", forms.AMOUNT),
    "Advances",
    Flag("--advances", "Bob=10000", "what each has had already, which counts against her part"),
)
def _advances(advances: Mapping[Name, Fraction], say: Speaker) -> str:
    each = say.each(
        f"{say.person(name)} has already had {say.money(had)}" for name, had in advances.items()
    )
    return f"{each}. An advance counts towards a share."


@_term(
    Topic.MONEY,
    by_name("person", forms.LIMIT, for_all=True),
    "Paying in",
    Flag("--can-pay", "Ann=50000", "the most that each can pay; also one amount for all, or any"),
)
def _can_pay(limits: Any, say: Speaker) -> str:
    is_rent = say.is_given("rent")
    pay = "pay" if is_rent else "pay in"

    def most(limit: Any) -> str:
        return "any amount" if limit == ANY_AMOUNT else f"up to {say.money(limit)}"

    if isinstance(limits, Mapping):
        each = say.each(
            f"{say.person(name)} can {pay} {most(limit)}"
            for name, limit in limits.items()
            if limit or is_rent
        )
        if each:
            return f"{each}." if is_rent else f"{each}. Nobody else pays anything in."
    elif limits:
        return f"Everyone can {pay} {most(limits)}."
    return "Nobody pays anything in."


@_term(
    Topic.CONSTRAINT,
    by_name("person", forms.COUNT, for_all=True),
    "Counts",
    Flag("--at-most", "Ann=29,Bob=12", "the most items for each; also one number for all"),
)
def _at_most(most: int | Mapping[Name, int], say: Speaker) -> str:
    if isinstance(most, int):
        return f"Nobody has more than {most:,}."
    return say.each(f"{say.person(name)} has at most {n:,}" for name, n in most.items()) + "."


@_term(
    Topic.CONSTRAINT,
    forms.GROUPS,
    "Groups",
    Flag("--apart", "July,August", "items of which nobody may have more than one"),
    Flag("--per-group", "Season=1", "the most for one person of each kind in a column", "column"),
)
def _groups(groups: Sequence[Mapping[str, Any]], say: Speaker) -> str:
    each = say.each(f"{group['at_most']:,} of {say.items(group['items'])}" for group in groups)
    return f"One person has at most {each}."


@_term(
    Topic.CONSTRAINT,
    by_name("item", count_from(1)),
    "Places",
    Flag("--seats", "Pottery=12", "how many may have an item, or a column's heading", "column"),
)
def _seats(seats: Mapping[Name, int], say: Speaker) -> str:
    each = say.each(f"{say.item(item)}, {count:,}" for item, count in seats.items())
    return f"{each}. Nobody has two places in one."


@_term(
    Topic.HOME,
    forms.AMOUNT,
    "Rent",
    Flag("--rent", "2400", "give each person one room, and split this rent without envy"),
)
def _rent(rent: Fraction, say: Speaker) -> str:
    return f"{say.money(rent)} in all, with one room each."


@_term(
    Topic.HOME,
    forms.SWITCH,
    "Chores",
    Flag("--chores", "", "the numbers are how much each person minds each chore"),
)
def _chores(_: bool, __: Speaker) -> str:
    return "Each number is how much someone minds a chore, and every chore is done."


DECLARED = {term.name: term for term in _DECLARED}


def terms_about(topic: Topic) -> tuple[str, ...]:
    return tuple(name for name, term in DECLARED.items() if term.topic is topic)
