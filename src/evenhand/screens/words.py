"""Choices that every form offers in the same words."""

from fractions import Fraction

CURRENCIES = ("$", "£", "€", "¥", "₹", "CHF", "kr", "zł")

# What a chore's minutes are multiplied by. None is 0, for whoever said so would get it on top.
MINDING = {
    "I like it": Fraction(1, 2),
    "I do not mind it": Fraction(1),
    "I dislike it": Fraction(3, 2),
    "I hate it": Fraction(2),
}
CANNOT = "I cannot do it"
