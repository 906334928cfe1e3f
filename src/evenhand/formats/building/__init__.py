"""An instance from a table whose rows and columns have their roles. Nothing here guesses a role."""

from dataclasses import replace
from typing import Any, NamedTuple

from evenhand.formats.building.catalogue import person_names, read_catalogue
from evenhand.formats.building.chores import weighed
from evenhand.formats.building.terms import read_terms
from evenhand.formats.building.values import decimal_mark_of, read_values
from evenhand.formats.options import ReadOptions
from evenhand.formats.roles.layout import Layout
from evenhand.instance import Instance, Terms


class Reading(NamedTuple):
    """The terms are not yet checked, for another sheet may add to them."""

    instance: Instance
    terms: dict[str, Any]

    def finished(self, options: ReadOptions, notices: list[str]) -> Instance:
        instance = replace(self.instance, notices=tuple(notices))
        if options.defers_terms:
            return replace(instance, terms=Terms.of(self.terms))
        return instance.with_terms(self.terms | options.kind)


def build(layout: Layout) -> Reading:
    if layout.problem:
        raise layout.problem
    layout.options.limits.check_size(len(layout.sharers or layout.people), 0)
    mark = decimal_mark_of(layout)
    people = person_names(layout)
    catalogue = read_catalogue(layout, mark)
    instance = replace(
        weighed(read_values(layout, people, catalogue, mark), layout, catalogue.lines),
        appraisals=catalogue.appraisals,
        rooms=catalogue.rooms,
        descriptions=catalogue.descriptions,
    )
    return Reading(instance, read_terms(layout, people, catalogue, mark))
