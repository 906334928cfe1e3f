"""Files in: tables, JSON, Spliddit and PrefLib, as people really have them."""

from typing import TYPE_CHECKING

from evenhand.lazy import loader

if TYPE_CHECKING:
    from evenhand.formats.allocations import read_allocation as read_allocation
    from evenhand.formats.doubts import DoubtError as DoubtError
    from evenhand.formats.files import write_atomically as write_atomically
    from evenhand.formats.json_values import instance_from_json as instance_from_json
    from evenhand.formats.json_values import parse_json as parse_json
    from evenhand.formats.limits import ReadLimits as ReadLimits
    from evenhand.formats.name_lists import read_names as read_names
    from evenhand.formats.reading import read as read
    from evenhand.formats.reading import read_bytes as read_bytes
    from evenhand.formats.review import Inventory as Inventory
    from evenhand.formats.review import read_inventory as read_inventory
    from evenhand.formats.review import read_roles as read_roles
    from evenhand.formats.roles.account import Line as Line
    from evenhand.formats.roles.account import Roles as Roles
    from evenhand.formats.roles.layout import ROLE_TITLES as ROLE_TITLES
    from evenhand.formats.text import guard_text as guard_text
    from evenhand.formats.text import unguard_text as unguard_text

# Loaded at first use, for a batch of JSON lines has no need of the table reader.
_HOMES = {
    "allocations": ("read_allocation",),
    "doubts": ("DoubtError",),
    "files": ("write_atomically",),
    "json_values": ("instance_from_json", "parse_json"),
    "limits": ("ReadLimits",),
    "name_lists": ("read_names",),
    "reading": ("read", "read_bytes"),
    "review": ("Inventory", "read_inventory", "read_roles"),
    "roles.account": ("Line", "Roles"),
    "roles.layout": ("ROLE_TITLES",),
    "text": ("guard_text", "unguard_text"),
}
_MODULE_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = list(_MODULE_OF)
__getattr__ = loader(__name__, _MODULE_OF)
