"""What one person may hold, as rows of whole numbers. Each term adds its rows in `_rows`."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.instance.model import Instance
from evenhand.instance.money import Accounts, for_each
from evenhand.instance.rows import WORD_LIMIT
from evenhand.instance.terms import CONSTRAINT_TERMS, Terms


class Row(NamedTuple):
    """The `weights` of those `items` that a person holds come to at most her entry in `limits`.

    Weights are above 0, and limits 0 or more. `term` is the term that the row comes from.
    """

    term: str
    items: tuple[int, ...]
    weights: tuple[int, ...]
    limits: tuple[int, ...]


@dataclass(frozen=True)
class Constraints:
    """An item goes to at most `seats[g]` people. Rows that nobody could break are left out."""

    rows: tuple[Row, ...]
    seats: tuple[int, ...]

    @classmethod
    def of(cls, terms: Terms, goods: Instance, accounts: Accounts | None) -> Constraints | None:
        if not accounts and all(getattr(terms, name) is None for name in CONSTRAINT_TERMS):
            return None
        rows = (row for row in _rows(terms, goods, accounts) if min(row.limits) < sum(row.weights))
        seats = (min(count, len(goods.people)) for count in for_each(terms.seats, goods.items, 1))
        return cls(tuple(rows), tuple(seats))

    @cached_property
    def rows_of(self) -> list[list[tuple[int, int]]]:
        """For each item, the position of each row that has it, and its weight there."""
        entries: list[list[tuple[int, int]]] = [[] for _ in self.seats]
        for position, row in enumerate(self.rows):
            for item, weight in zip(row.items, row.weights, strict=True):
                entries[item].append((position, weight))
        return entries

    def broken_by(self, person: int, items: Collection[int]) -> Row | None:
        """The first row that forbids her to hold these items."""
        used: Counter[int] = Counter()
        for item in items:
            for position, weight in self.rows_of[item]:
                used[position] += weight
        broken = [k for k, total in used.items() if total > self.rows[k].limits[person]]
        return self.rows[min(broken)] if broken else None

    def can_bind(self, wanted: NDArray[np.bool_]) -> bool:
        """Whether an item has several seats, or someone cannot hold all that she wants."""
        if max(self.seats, default=1) > 1:
            return True
        for row in self.rows:
            weights = np.array(row.weights, np.int64 if sum(row.weights) < WORD_LIMIT else object)
            totals = (wanted[:, row.items] @ weights).tolist()
            if any(total > limit for total, limit in zip(totals, row.limits, strict=True)):
                return True
        return False


def _rows(terms: Terms, goods: Instance, accounts: Accounts | None) -> Iterator[Row]:
    people, items = goods.shape
    if terms.at_most is not None:
        yield _count("at_most", range(items), for_each(terms.at_most, goods.people, items))
    position = {item: g for g, item in enumerate(goods.items)} if terms.groups else {}
    for group in terms.groups or ():
        members = sorted(position[item] for item in group["items"] if item in position)
        yield _count("groups", members, [group["at_most"]] * people)
    if accounts:
        yield _spending(accounts)


def _count(term: str, items: Sequence[int], limits: Sequence[int]) -> Row:
    if max(limits) > len(items):
        limits = [min(limit, len(items)) for limit in limits]
    return Row(term, tuple(items), (1,) * len(items), tuple(limits))


def _spending(accounts: Accounts) -> Row:
    """Her items' prices come to at most her account and what she can pay."""
    priced = {g: price for g, price in enumerate(accounts.money.prices) if price}
    scale = math.lcm(*(price.denominator for price in priced.values()))
    divisor = math.gcd(*(int(price * scale) for price in priced.values())) or 1
    weights = tuple(int(price * scale) // divisor for price in priced.values())
    total = sum(weights)
    limits = (
        total if limit is None else min(total, (account + limit) * scale // divisor)
        for account, limit in zip(accounts.amounts, accounts.money.limits, strict=True)
    )
    return Row("count_at", tuple(priced), weights, tuple(limits))
