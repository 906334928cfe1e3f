"""`best` and `least-envy` with bids: who takes what, what is sold, and who pays whom."""

from evenhand.settlement.explanation import Cash, Explanation, Remedy, explain
from evenhand.settlement.floors import promised, promised_with_least_envy
from evenhand.settlement.ladder import settle, settle_with_least_envy
from evenhand.settlement.sales import Keeping, Sale

__all__ = [
    "Cash",
    "Explanation",
    "Keeping",
    "Remedy",
    "Sale",
    "explain",
    "promised",
    "promised_with_least_envy",
    "settle",
    "settle_with_least_envy",
]
