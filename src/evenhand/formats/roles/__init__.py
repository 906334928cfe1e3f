"""The one step that gives every row and column of a table its role.

`RULES` is the whole of it, in order. A line keeps the role that it is given first, together with
the evidence, which `evenhand roles` prints. A heading's words only suggest a role until the third
group of rules, so the first two can overrule them, or take them as a hint of where to look.
"""

from collections.abc import Callable

from evenhand.errors import InputError, LimitError
from evenhand.formats.options import ReadOptions
from evenhand.formats.roles import (
    cells,
    claims,
    given,
    gone,
    homes,
    items,
    misfits,
    money,
    people,
    remarks,
    sense,
    sums,
    wording,
)
from evenhand.formats.roles.choices import choice_lists
from evenhand.formats.roles.frame import frame_of_list, frame_of_table, outline_of, stated_columns
from evenhand.formats.roles.layout import Layout, Role
from evenhand.formats.roles.long_form import long_form, missing_values
from evenhand.formats.roles.wanted import wanted_by
from evenhand.formats.tables.grid import Grid
from evenhand.formats.tables.outline import Outline

RULES: tuple[Callable[[Layout], None], ...] = (
    # What the user says.
    given.roles_by_option,
    given.people_by_names,
    items.named_sections,
    homes.time_taken,
    # What the structure and the arithmetic show.
    remarks.plain_list,
    remarks.margins,
    claims.in_a_line,
    people.columns_of_names,
    gone.crossed_out,
    gone.by_status,
    remarks.worded_columns,
    remarks.worded_rows,
    gone.by_name,
    claims.in_labels,
    people.wrapped_names,
    people.one_line_each,
    people.owner_of_the_sheet,
    people.only_those_named,
    cells.marked_lines,
    people.numbers_or_quantities,
    people.surnames,
    homes.rent_and_budgets,
    sums.summed_people,
    items.among_the_items,
    sums.summed_items,
    misfits.misfits,
    # What the words say.
    wording.advances,
    wording.suggested_roles,
    wording.item_names,
    # What is left has values, so it is a person or an item.
    remarks.the_rest,
    # Whether all that makes sense.
    cells.people_who_wrote_words,
    sense.someone_to_divide_among,
    cells.bare_ranks,
    sense.goods_and_not_chores,
    money.among_the_items,
    sense.totals_add_up,
    sense.not_yet_divided,
    sense.nothing_after_the_total,
    sense.blanks,
)


def assign_roles(grid: Grid, options: ReadOptions, notices: list[str]) -> Layout:
    """Raises `InputError` only if there is no table. Any other fault is the layout's `problem`."""
    table = outline_of(grid, options, notices)
    stated = stated_columns(table, options)
    try:
        layout = None if options.inventory else _as_list(table, options, stated)
        return layout or _as_table(table, options, stated)
    except InputError as error:
        if len(table.body) > sums.TYPED_CELLS or isinstance(error, LimitError):
            raise
        # Someone who checks the roles must still be shown the columns, to be able to mend this.
        layout = _by_rules(frame_of_table(table, options, stated))
        layout.problem = error
        return layout


def _as_table(table: Outline, options: ReadOptions, stated: dict[int, Role]) -> Layout:
    said = len(table.notices)
    layout = _by_rules(frame_of_table(table, options, stated))
    if entries := wanted_by(layout):
        del table.notices[said:]
        return _by_rules(frame_of_list(table, options, entries))
    return layout


def _as_list(table: Outline, options: ReadOptions, stated: dict[int, Role]) -> Layout | None:
    if entries := long_form(table, options, stated):
        layout = frame_of_list(table, options, entries)
        missing_values(layout.table, entries, table.grid.width)
        return _by_rules(layout)
    entries = choice_lists(table, options, stated)
    return _by_rules(frame_of_list(table, options, entries)) if entries else None


def _by_rules(layout: Layout) -> Layout:
    wording.suggest_roles(layout)
    for rule in RULES:
        rule(layout)
    return layout
