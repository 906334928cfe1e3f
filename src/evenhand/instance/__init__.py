"""People, items, exact values and the terms of a division."""

from evenhand.instance.constraints import Constraints
from evenhand.instance.model import Instance
from evenhand.instance.money import Accounts, Money, Rent
from evenhand.instance.names import Name
from evenhand.instance.problem import Kind, Problem
from evenhand.instance.rows import Scaled
from evenhand.instance.terms import Terms
from evenhand.instance.valuations import Valuations, as_instance

Weights = Scaled  # Released under this name too.

__all__ = [
    "Accounts",
    "Constraints",
    "Instance",
    "Kind",
    "Money",
    "Name",
    "Problem",
    "Rent",
    "Scaled",
    "Terms",
    "Valuations",
    "Weights",
    "as_instance",
]
