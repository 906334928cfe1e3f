"""Numbers on the command line, read exactly."""

import argparse
from decimal import Decimal
from fractions import Fraction

from evenhand.errors import quoted


def exact_number(text: str) -> Decimal | Fraction:
    """A decimal or a fraction such as 1/10. Whoever takes the option checks its range."""
    try:
        return Fraction(text) if "/" in text else Decimal(text)
    except (ValueError, ArithmeticError):
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a number") from None


def add_time_limit(parser: "argparse._ActionsContainer", without: str) -> None:
    parser.add_argument(
        "--time-limit",
        type=exact_number,
        metavar="SECONDS",
        help=f"search for this long at most (default: {without})",
    )
