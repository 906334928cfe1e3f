"""Maximin shares as proven intervals: a partition below, a proof above."""

from evenhand.shares.interval import ShareBounds, bounds_for
from evenhand.shares.share import Share, check_parts, maximin_share
from evenhand.shares.together import tighten_all

__all__ = ["Share", "ShareBounds", "bounds_for", "check_parts", "maximin_share", "tighten_all"]
