"""The stated limits on an instance."""

from evenhand.errors import LimitError

MAX_PEOPLE = 10_000
MAX_ITEMS = 200_000
MAX_PARTS = 200_000
# Rent takes time in the cube of the rooms.
MAX_ROOMS = 500
MAX_VALUES = 20_000_000
# Before the point, after it, or in a denominator.
MAX_DIGITS = 2_000
# All values together once scaled to integers, for one long value lengthens its whole row.
MAX_TOTAL_DIGITS = 1_000_000_000
# Above or below the line, once the claims have one denominator. A float has at most 17.
MAX_CLAIM_DIGITS = 60


def check_size(people: int, items: int) -> None:
    for count, limit, what in (
        (people, MAX_PEOPLE, "people"),
        (items, MAX_ITEMS, "items"),
        (people * items, MAX_VALUES, "values (people times items)"),
    ):
        if count > limit:
            raise LimitError(f"there are {count:,} {what}; the limit is {limit:,}")
