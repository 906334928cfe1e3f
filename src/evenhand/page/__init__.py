"""Evenhand in one page, which computes on the visitor's own device."""
