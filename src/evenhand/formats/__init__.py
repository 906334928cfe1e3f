"""Files in: tables, JSON, Spliddit and PrefLib, as people really have them."""

from evenhand.formats.allocations import read_allocation
from evenhand.formats.files import write_atomically
from evenhand.formats.json_values import instance_from_json, parse_json
from evenhand.formats.limits import ReadLimits
from evenhand.formats.name_lists import read_names
from evenhand.formats.reading import read, read_bytes
from evenhand.formats.text import guard_text, unguard_text

__all__ = [
    "ReadLimits",
    "guard_text",
    "instance_from_json",
    "parse_json",
    "read",
    "read_allocation",
    "read_bytes",
    "read_names",
    "unguard_text",
    "write_atomically",
]
