"""`best` and `least-envy` with bids: who takes what, what is sold, and who pays whom."""

from evenhand.settlement.explanation import Cash, Explanation, Keeping, Remedy, explain
from evenhand.settlement.floors import promised, promised_with_least_envy
from evenhand.settlement.ladder import settle, settle_with_least_envy

__all__ = [
    "Cash",
    "Explanation",
    "Keeping",
    "Remedy",
    "explain",
    "promised",
    "promised_with_least_envy",
    "settle",
    "settle_with_least_envy",
]
