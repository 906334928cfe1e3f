"""Divide indivisible things fairly, and prove how fair the division is."""

from evenhand.errors import InputError, InternalError, LimitError
from evenhand.instance import Instance
from evenhand.shares import Share, maximin_share
