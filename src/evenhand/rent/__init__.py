"""One room each, and rents that nobody envies. Exact, with no search. docs/rent.md has the rule."""

from evenhand.rent.split import Explanation, explain, split_rent

__all__ = ["Explanation", "explain", "split_rent"]
