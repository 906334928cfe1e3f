"""Maximin shares as proven intervals: a partition below, a proof above."""

from evenhand.shares.interval import ShareBounds, bounds_for, tighten_all
from evenhand.shares.share import Share, maximin_share

__all__ = ["Share", "ShareBounds", "bounds_for", "maximin_share", "tighten_all"]
