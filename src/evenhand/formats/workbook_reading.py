"""From a workbook to an instance: one sheet, or one a person or a room, and perhaps its terms."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from evenhand.errors import InputError, quoted
from evenhand.formats.building import Reading, build
from evenhand.formats.building.sheets import combined
from evenhand.formats.doubts import Answer, doubt
from evenhand.formats.names import name_key
from evenhand.formats.options import ALL_SHEETS, ReadOptions
from evenhand.formats.oversize import refuse_large_sheet
from evenhand.formats.roles import assign_roles, laid_out
from evenhand.formats.roles.account import notices_of
from evenhand.formats.roles.given import refuse_unknown, role_in_brackets
from evenhand.formats.tables.grid import Grid, Kind
from evenhand.formats.tables.sheets import Sheet
from evenhand.formats.tables.words import meaning_of, mentions, split_heading
from evenhand.formats.tables.workbooks import chosen_grid, grid_of, open_workbook, table_promise
from evenhand.formats.text import listed, tidy
from evenhand.instance import Instance

TERMS_SHEET = "Terms"
_LISTS = ("item", "appraisal", "description")


def read_workbook(data: bytes, options: ReadOptions, notices: list[str]) -> Instance:
    with open_workbook(data, options.limits) as sheets:
        terms = _terms_grid(sheets, options)
        shown = [sheet for sheet in sheets if sheet.is_candidate]
        if _wants_all(sheets, options, notices):
            grids = _all_tables(sheets, options, notices)
        else:
            if options.sheet is None and shown:
                refuse_large_sheet(shown[0], options)
            grids = [chosen_grid(sheets, options, notices)]
    readings, layouts, is_several = {}, [], len(grids) > 1
    for grid in grids:
        with _on_sheet(grid.title, notices, is_several) as said:
            layouts.append(layout := laid_out(grid, _for_sheet(grid, grids, options), said))
            if not is_several:
                refuse_unknown(layouts, options)
            is_alone = len(layout.people) < 2 or any(k.mentions("self") for k in layout.people)
            if is_alone and not (is_several or options.sheet or options.names) and len(shown) > 1:
                _refuse_one_of_many(data, options)
            readings[grid.title] = build(layout)
    refuse_unknown(layouts, options)
    if terms:
        with _on_sheet(terms.title, notices, True) as said:
            readings[terms.title] = _read_terms(terms, readings.values(), options, said)
    if len(readings) == 1:
        return readings[grids[0].title].finished(options, notices)
    return combined(readings, options.limits, notices).finished(options, notices)


def _terms_grid(sheets: list[Sheet], options: ReadOptions) -> Grid | None:
    """A template's sheet of terms, if anything is written in it."""
    for sheet in (sheet for sheet in sheets[1:] if sheet.name == TERMS_SHEET):
        grid = grid_of(sheet, options.limits, [])
        labels = grid.column(0, range(min(grid.height, 50)))
        sheet.is_companion = any(role_in_brackets(label)[1] for label in labels)
        if sheet.is_companion and grid.kinds[1:, 1:].any():
            return grid
    return None


def _read_terms(
    grid: Grid, readings: Iterable[Reading], options: ReadOptions, notices: list[str]
) -> Reading:
    people = list(dict.fromkeys(str(p) for reading in readings for p in reading.instance.people))
    own = replace(options, names=people, roles=None, strict=False, found=set())
    layout = assign_roles(grid, own, [])
    if layout.sharers:
        raise InputError(f"its columns must be headed by the people, {listed(people)}")
    notices += notices_of(layout)
    return build(layout)


def _for_sheet(grid: Grid, grids: list[Grid], options: ReadOptions) -> ReadOptions:
    """A sheet with one list of values is that of the person whom it is named for."""
    if len(grids) == 1:
        return options
    owner = split_heading(re.sub(r"['’]s \w+$", "", tidy(grid.title)))[0]
    named = [n for n in options.listed("names", [owner]) if name_key(n) == name_key(owner)]
    options.found.update(named)
    # Rooms hold different things, so sheets that list the same ones are people's.
    own, other = (_texts_in(g) for g in (grid, grids[grid is grids[0]]))
    is_hers = named or (not options.names and (not mentions("room", owner) or own == other))
    options = replace(options, strict=False)
    return replace(options, names=None, owner=owner) if is_hers else options


def _texts_in(grid: Grid) -> set[str]:
    codes = set(grid.codes[grid.kinds == Kind.TEXT].tolist())
    return {name_key(grid.shapes[code]) for code in codes}


def _refuse_one_of_many(data: bytes, options: ReadOptions) -> None:
    """One heir, where other sheets hold tables too, is not what anyone meant."""
    with open_workbook(data, options.limits) as sheets:
        shown = [sheet for sheet in sheets if sheet.is_candidate and sheet.name != TERMS_SHEET]
        tables = [sheet.name for sheet in shown if _is_table(grid_of(sheet, options.limits, []))]
    if len(tables) > 1:
        raise doubt(
            f"the sheets {listed(tables)} each hold a list of values",
            "Which are to be read?",
            Answer("all, one a person or one a room", "sheet", ALL_SHEETS),
            Answer("only one", "sheet", tables[0], is_open=True),
        )


def _wants_all(sheets: list[Sheet], options: ReadOptions, notices: list[str]) -> bool:
    if options.sheet is not None:
        is_a_name = any(sheet.name == options.sheet for sheet in sheets)
        return str(options.sheet).lower() == ALL_SHEETS and not is_a_name
    names = [sheet.name for sheet in sheets if sheet.is_candidate]
    rooms = [name for name in names if mentions("room", name) and not meaning_of(name)]
    if is_by_room := len(rooms) > 1 and 2 * len(rooms) > len(names):
        notices.append("Read every sheet, as --sheet all does, for they are named like rooms.")
    return is_by_room


def _all_tables(sheets: list[Sheet], options: ReadOptions, notices: list[str]) -> list[Grid]:
    ignored = options.listed("ignore", (sheet.name for sheet in sheets))
    grids, skipped, cells = [], [], 0
    for sheet in sheets:
        name = tidy(sheet.name).casefold()
        options.found.update(as_typed := [text for text in ignored if text.casefold() == name])
        is_sum = meaning_of(name) == "total" or name in ("summary", "overview")
        is_wanted = sheet.is_candidate and not is_sum and not as_typed
        if is_wanted and _is_table(grid := grid_of(sheet, options.limits, notices)):
            grids.append(grid)
            options.limits.check_cells(cells := cells + grid.codes.size)
        elif name != "instructions" and not sheet.is_companion:
            skipped.append(sheet.name)
    # Beside a sheet for each heir, there is often one with the list that they all worked from.
    for grid in [grid for grid in grids if len(grids) > 2 and meaning_of(grid.title) in _LISTS]:
        own, other = _texts_in(grid), _texts_in(grids[grid is grids[0]])
        if 2 * len(own & other) > len(own):
            skipped.append(grids.pop(grids.index(grid)).title)
    if not grids:
        raise InputError("no sheet holds a table of values")
    if skipped:
        notices.append(
            f"Skipped the sheets {listed(skipped)}: hidden, ignored, or nobody's values."
        )
    return grids


def _is_table(grid: Grid) -> bool:
    """Of a bare list, only the amounts down its side show that it is no cover sheet."""
    numbered = (grid.kinds == Kind.NUMBER).any(axis=1).sum()
    return grid.height > 0 and (
        table_promise(grid) > 1 or (grid.width > 1 and numbered >= max(grid.height - 1, 3))
    )


@contextmanager
def _on_sheet(title: str, notices: list[str], must_name: bool) -> Iterator[list[str]]:
    """Gather a sheet's notices, and put its name before them and before any error."""
    said: list[str] = []
    try:
        yield said
    except InputError as error:
        error.args = (f"sheet {quoted(title)}: {error}",) if must_name else error.args
        raise
    notices += [f"Sheet {quoted(title)}: {notice}" if must_name else notice for notice in said]
