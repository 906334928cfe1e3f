"""The kinds of division, and choices that every form offers in the same words."""

from fractions import Fraction
from typing import NamedTuple


class KindWords(NamedTuple):
    title: str
    blurb: str


KIND_WORDS = {
    "belongings": KindWords(
        "Belongings", "Furniture, keepsakes and the like. No money changes hands."
    ),
    "estate": KindWords(
        "An estate",
        "With money, debts or a house. Things count at their prices, and money evens it out.",
    ),
    "rent": KindWords("Rent", "Who has which room in a shared home, and what each pays."),
    "chores": KindWords(
        "Chores", "Who does what each week, by how long it takes and how much each minds it."
    ),
    "counts": KindWords(
        "Weeks and places",
        "Weeks in a cabin, tickets or seats in courses, with a most for each person.",
    ),
}

CURRENCIES = ("$", "£", "€", "¥", "₹", "CHF", "kr", "zł")

# What a chore's minutes are multiplied by. None is 0, for whoever said so would get it on top.
MINDING = {
    "I like it": Fraction(1, 2),
    "I do not mind it": Fraction(1),
    "I dislike it": Fraction(3, 2),
    "I hate it": Fraction(2),
}
CANNOT = "I cannot do it"
