"""Tables. A file becomes a `Grid` of cells, the grid a `Table`, and the table an instance."""

from evenhand.formats.limits import ReadLimits
from evenhand.formats.tables.grid import Grid
from evenhand.formats.tables.long_form import find_long_form, read_long_form
from evenhand.formats.tables.table import find_table
from evenhand.formats.tables.wide_form import read_wide_form
from evenhand.instance import Instance


def read_table(
    grid: Grid, people: str | None, decimal: str | None, limits: ReadLimits, notices: list[str]
) -> Instance:
    table = find_table(grid, notices)
    if columns := find_long_form(table, people):
        return read_long_form(table, columns, decimal, limits)
    return read_wide_form(table, people, decimal, limits)
