"""Maximin shares of goods and of chores, as intervals between a partition and a proof."""

from evenhand.shares.bounds import Bounds
from evenhand.shares.costs import CostBounds, cost_bounds_for
from evenhand.shares.interval import ShareBounds, bounds_for
from evenhand.shares.share import Share, check_parts, maximin_share
from evenhand.shares.together import tighten_all

__all__ = [
    "Bounds",
    "CostBounds",
    "Share",
    "ShareBounds",
    "bounds_for",
    "check_parts",
    "cost_bounds_for",
    "maximin_share",
    "tighten_all",
]
