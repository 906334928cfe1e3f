"""Seeded made-up instances, of the kinds that tell methods apart."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from evenhand.errors import InputError, quoted
from evenhand.instance.limits import check_size
from evenhand.instance.numbers import as_whole_number

Rows = list[list[int]]


def _rounded_down(row: list[float]) -> list[int]:
    return list(map(int, row))


@dataclass(frozen=True)
class Family:
    """`price` draws what all agree on about an item, and `opinion` one person's value from that.

    `reprice` may change the list of prices as a whole, and `finish` makes a row whole numbers.
    """

    summary: str
    price: Callable[[Random], float]
    opinion: Callable[[Random, float], float]
    reprice: Callable[[list[float]], list[float]] = list
    finish: Callable[[list[float]], list[int]] = _rounded_down


def _between(draw: Random, low: int, high: int) -> int:
    # Of a generator's methods, only random() is promised to stay the same in later Pythons.
    return low + int(draw.random() * (high - low + 1))


def _bell(draw: Random) -> float:
    return math.sqrt(-2 * math.log(1 - draw.random())) * math.cos(math.tau * draw.random())


def _log_normal_cents(draw: Random) -> float:
    return round(math.exp(9.5 + 1.3 * _bell(draw)))


def _within_a_fifth(draw: Random, price: float) -> float:
    return price * (0.8 + 0.4 * draw.random())


def _house_first(prices: list[float]) -> list[float]:
    return [5 * (sum(prices[1:]) or prices[0]), *prices[1:]] if prices else []


def _wish(draw: Random, appeal: float) -> float:
    """The more an item appeals, the more people name it, and the higher they put it."""
    named = draw.random() < min(appeal * 0.15, 0.9)
    return appeal * math.exp(0.7 * _bell(draw)) if named else 0


def _thousand_points(row: list[float]) -> list[int]:
    total = math.fsum(row)
    return [round(1000 * wish / total) if wish else 0 for wish in row]


def _nothing(_: Random) -> float:
    return 0


FAMILIES = {
    "uniform": Family(
        "independent values from 1 to 1,000", _nothing, lambda draw, _: _between(draw, 1, 1000)
    ),
    "correlated": Family(
        "a common value up to 900, plus a taste up to 100",
        lambda draw: _between(draw, 1, 900),
        lambda draw, price: price + _between(draw, 0, 100),
    ),
    "appraised": Family(
        "an estate in cents: log-normal prices, and opinions within a fifth of them",
        _log_normal_cents,
        _within_a_fifth,
    ),
    "identical": Family(
        "one price list for all, from 1 to 1,000",
        lambda draw: _between(draw, 1, 1000),
        lambda _, price: price,
    ),
    "sparse": Family(
        "half zeros, and the rest 1, 2 or 9",
        _nothing,
        lambda draw, _: (0, 0, 0, 0, 1, 1, 2, 9)[_between(draw, 0, 7)],
    ),
    "heavy-tailed": Family(
        "independent values, mostly small and now and then very large",
        _nothing,
        lambda draw, _: 3 * (1 - draw.random()) ** (-2 / 3) - 2,
    ),
    "points": Family(
        "about 1,000 points each, as heirs spread them: mostly zeros, and a few contested things",
        lambda draw: (1 - draw.random()) ** (-1 / 1.1),
        _wish,
        finish=_thousand_points,
    ),
    "dominant": Family(
        "an appraised estate whose first item, a house, is worth five times all the rest",
        _log_normal_cents,
        _within_a_fifth,
        reprice=_house_first,
    ),
}


def generate(family: str, people: int, items: int, seed: int = 0) -> Rows:
    """One row of whole numbers a person. The same arguments always give the same rows.

    >>> generate("identical", people=2, items=3)
    [[954, 535, 753], [954, 535, 753]]
    """
    if not isinstance(family, str) or family not in FAMILIES:
        raise InputError(f"there is no family {quoted(family)}; choose from {', '.join(FAMILIES)}")
    people = as_whole_number(people, "the number of people")
    items = as_whole_number(items, "the number of items")
    if people < 1 or items < 0:
        raise InputError("there must be at least 1 person, and 0 or more items")
    check_size(people, items)
    kind = FAMILIES[family]
    draw = Random(f"{family} {people} {items} {as_whole_number(seed, 'the seed')}")
    prices = kind.reprice([kind.price(draw) for _ in range(items)])
    return [kind.finish([kind.opinion(draw, price) for price in prices]) for _ in range(people)]
