"""From a grid to an instance: give each line its role, and build what the roles say."""

from collections.abc import Iterator
from dataclasses import replace

from evenhand.formats.building import Reading, build
from evenhand.formats.options import ReadOptions
from evenhand.formats.roles import assign_roles
from evenhand.formats.roles.account import notices_of
from evenhand.formats.roles.given import refuse_unknown
from evenhand.formats.roles.layout import Layout
from evenhand.formats.tables.grid import Grid
from evenhand.instance import Instance, Terms


def read_table(grid: Grid, options: ReadOptions, notices: list[str]) -> Instance:
    layout = laid_out(grid, options, notices)
    refuse_unknown(options, labels_of(layout))
    return finished(build(layout), options, notices)


def laid_out(grid: Grid, options: ReadOptions, notices: list[str]) -> Layout:
    layout = assign_roles(grid, options, notices)
    notices += notices_of(layout)
    return layout


def labels_of(layout: Layout) -> Iterator[str]:
    return (line.label for line in (*layout.people_side, *layout.item_side))


def finished(reading: Reading, options: ReadOptions, notices: list[str]) -> Instance:
    instance = replace(reading.instance, notices=tuple(notices))
    if options.defers_terms:
        return replace(instance, terms=Terms.of(reading.terms))
    return instance.with_terms(reading.terms | options.kind)
