"""People, items and exact values."""

from evenhand.instance.model import Instance, Name
from evenhand.instance.rows import Weights
from evenhand.instance.valuations import Valuations, as_instance

__all__ = ["Instance", "Name", "Valuations", "Weights", "as_instance"]
