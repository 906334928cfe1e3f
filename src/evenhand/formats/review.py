"""A table before it is divided: its roles to be checked, or its items as an inventory."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from evenhand.errors import InputError
from evenhand.formats.building import build
from evenhand.formats.building.catalogue import read_catalogue
from evenhand.formats.building.values import decimal_mark_of
from evenhand.formats.files import naming
from evenhand.formats.name_lists import text_grid
from evenhand.formats.options import ALL_SHEETS, ReadOptions
from evenhand.formats.reading import TABLE, grid_of_text, text_of
from evenhand.formats.roles import laid_out
from evenhand.formats.roles.account import Roles, roles_of
from evenhand.formats.roles.given import refuse_unknown
from evenhand.formats.roles.layout import Layout, Role, having
from evenhand.formats.tables.workbooks import chosen_grid, is_workbook, open_workbook


@dataclass(frozen=True)
class Inventory:
    """Items with no people's values. `left_to` has each name as it was typed."""

    items: tuple[str, ...]
    rooms: Mapping[str, str]
    descriptions: Mapping[str, str]
    prices: Mapping[str, Fraction]
    left_to: Mapping[str, str]
    notices: tuple[str, ...]


def read_roles(data: bytes, name: str, **options: Any) -> Roles:
    """The role of every row and column of a table, with the evidence.

    The options are those of `read_bytes`, and `inventory=True` for `read_inventory`'s reading.
    Raises `InputError` if there is no table; any other fault is the result's `problem`.
    """
    with naming(name):
        layout = _layout_of(data, name, ReadOptions(**options))
    try:
        refuse_unknown([layout], layout.options)
        if layout.options.inventory:
            _inventory_of(layout)
        else:
            build(layout).finished(layout.options, [])
    except InputError as error:
        return roles_of(layout, str(error))
    return roles_of(layout, None)


def read_inventory(data: bytes, name: str, **options: Any) -> Inventory:
    """The items of a table or a plain list. Raises `InputError` if they cannot be read."""
    with naming(name):
        layout = _layout_of(data, name, ReadOptions(inventory=True, **options))
        refuse_unknown([layout], layout.options)
        return _inventory_of(layout)


def _layout_of(data: bytes, name: str, options: ReadOptions) -> Layout:
    limits, notices = options.limits, list[str]()
    limits.check_file(len(data))
    if is_workbook(data):
        if options.sheet == ALL_SHEETS:
            raise InputError("roles are shown a sheet at a time; pick one with --sheet")
        with open_workbook(data, limits) as sheets:
            grid = chosen_grid(sheets, options, notices)
        return laid_out(grid, options, notices)
    data, kind = text_of(data, name, options, notices)
    if options.inventory:
        return laid_out(text_grid(data, name, limits, True), options, notices)
    if kind != TABLE:
        raise InputError(f"this is {kind}, and only a table has rows and columns to give roles to")
    return laid_out(grid_of_text(data, options, notices), options, notices)


def _inventory_of(layout: Layout) -> Inventory:
    if layout.problem:
        raise layout.problem
    if not having(layout.frame, Role.ITEM_NAMES):
        raise InputError("no column names the items")
    found = read_catalogue(layout, decimal_mark_of(layout))
    left_to = {
        str(item): person
        for line in having(layout.people_side, Role.LEFT_TO)
        for item, person in zip(found.names, layout.texts(line, found.lines), strict=True)
        if any(map(str.isalnum, person))
    }
    facts: list[dict[str, Any]] = [
        {str(item): fact for item, fact in known.items()}
        for known in (found.rooms, found.descriptions, found.appraisals)
    ]
    rooms, descriptions, prices = facts
    items, notices = tuple(map(str, found.names)), tuple(layout.table.notices)
    return Inventory(items, rooms, descriptions, prices, left_to, notices)
