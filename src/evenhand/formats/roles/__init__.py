"""The one step that gives every row and column of a table its role.

`RULES` is the whole of it, in order. A line keeps the role that it is given first, together with
the evidence, which `evenhand roles` prints. A heading's words only suggest a role until the third
group of rules, so the first two can overrule them, or take them as a hint of where to look.
"""

from collections.abc import Callable

from evenhand.errors import InputError, LimitError
from evenhand.formats.options import ReadOptions
from evenhand.formats.roles import cells, given, items, people, remarks, sense, sums, terms, wording
from evenhand.formats.roles.account import notices_of
from evenhand.formats.roles.choices import choice_lists, wanted_by
from evenhand.formats.roles.frame import frame_of_list, frame_of_table, outline_of
from evenhand.formats.roles.layout import TYPED_CELLS, Layout
from evenhand.formats.roles.long_form import long_form
from evenhand.formats.tables.grid import Grid

RULES: tuple[Callable[[Layout], None], ...] = (
    wording.suggest_roles,
    # What the user says.
    given.roles_by_option,
    given.people_by_names,
    # What the structure and the arithmetic show.
    terms.time_taken,
    items.form_answers,
    people.namesakes,
    remarks.margins,
    terms.claims,
    people.columns_of_names,
    items.gone_by_status,
    remarks.worded_columns,
    remarks.worded_rows,
    items.gone_by_name,
    people.wrapped_names,
    people.one_line_each,
    people.owner_of_the_sheet,
    people.only_those_named,
    cells.marked_lines,
    terms.rent_and_budgets,
    sums.summed_people,
    sums.points_to_spend,
    items.among_the_items,
    sums.summed_items,
    people.misfits,
    # What the words say. What is left has values, so it is a person or an item.
    wording.suggested_roles,
    # Whether all that makes sense.
    cells.people_who_wrote_words,
    cells.bare_ranks,
    sense.goods_or_chores,
    sense.people_and_items,
    terms.prices_needed,
    terms.money_among_the_items,
    sense.sums_agree,
    sense.blanks,
)


def assign_roles(grid: Grid, options: ReadOptions, notices: list[str]) -> Layout:
    """Raises `InputError` only if there is no table. Any other fault is the layout's `problem`."""
    table = outline_of(grid, options, notices)
    stated, said = given.stated_columns(table, options), len(notices)
    try:
        for as_list in () if options.inventory else (long_form, choice_lists):
            if entries := as_list(table, options, stated):
                return _by_rules(frame_of_list(table, options, entries))
        layout = _by_rules(frame_of_table(table, options, stated))
        if not options.inventory and (entries := wanted_by(layout)):
            del notices[said:]
            return _by_rules(frame_of_list(table, options, entries))
    except InputError as error:
        if len(table.body) > TYPED_CELLS or isinstance(error, LimitError):
            raise
        # Someone who checks the roles must still be shown the columns, to be able to mend this.
        layout = _by_rules(frame_of_table(table, options, stated))
        layout.problem = error
    return layout


def laid_out(grid: Grid, options: ReadOptions, notices: list[str]) -> Layout:
    """`assign_roles`, with a notice for each role that is not plain."""
    layout = assign_roles(grid, options, notices)
    notices += notices_of(layout)
    return layout


def _by_rules(layout: Layout) -> Layout:
    for rule in RULES:
        rule(layout)
    return layout
