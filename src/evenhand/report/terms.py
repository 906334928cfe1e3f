"""The terms of a division, in the sentences that are declared for them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from evenhand.instance import Name, Terms
from evenhand.instance.declared_terms import DECLARED
from evenhand.report.wording import (
    NO_SIGN,
    Currency,
    claim_words,
    item_label,
    item_list,
    person_label,
)

_MOST_ENTRIES = 60


def stated_terms(
    terms: Terms, *, with_limits: bool = True, currency: Currency = NO_SIGN, but: Sequence[str] = ()
) -> list[tuple[str, str]]:
    """A label and a sentence for each checked term. `with_limits` tells what people can pay."""
    given, speaker = terms.given(), _Speaker(terms, currency)
    if terms.has_bids or terms.at_prices:
        given.setdefault("can_pay", Fraction(0))
    if not with_limits:
        given.pop("can_pay", None)
    return [
        (term.label, term.words(given[name], speaker))
        for name, term in DECLARED.items()
        if given.get(name, {}) not in ({}, ()) and name not in but
    ]


@dataclass(frozen=True)
class _Speaker:
    terms: Terms
    currency: Currency

    def person(self, name: Name) -> str:
        return person_label(name)

    def item(self, name: Name) -> str:
        return item_label(name)

    def items(self, names: Sequence[Name]) -> str:
        return item_list(names, _MOST_ENTRIES)

    def money(self, amount: Fraction) -> str:
        return self.currency(amount)

    def part(self, part: Fraction) -> str:
        return claim_words(part)

    def each(self, entries: Iterable[str]) -> str:
        rest = iter(entries)
        shown = list(islice(rest, _MOST_ENTRIES))
        if more := sum(1 for _ in rest):
            shown.append(f"and {more:,} more, which the JSON result lists")
        return "; ".join(shown)

    def is_given(self, term: str) -> bool:
        return getattr(self.terms, term) is not None
