"""`best`, `nash` and `round-robin` where constraints limit what a person may hold."""

from evenhand.search.constrained.methods import best, nash, round_robin

__all__ = ["best", "nash", "round_robin"]
