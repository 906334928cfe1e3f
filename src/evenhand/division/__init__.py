"""`divide`, and its result."""

from evenhand.division.result import Division, Options
from evenhand.division.solve import divide, divide_within

__all__ = ["Division", "Options", "divide", "divide_within"]
