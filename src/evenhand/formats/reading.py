"""From a file of any kind to an instance."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from evenhand.errors import InputError
from evenhand.formats.building import build
from evenhand.formats.decoding import to_utf8
from evenhand.formats.files import FilePath, load, naming
from evenhand.formats.json_values import looks_like_json, parse_json, split_json
from evenhand.formats.limits import ReadLimits
from evenhand.formats.options import COLUMNS, TABLE_OPTIONS, Names, ReadOptions
from evenhand.formats.oversize import refuse_large_text
from evenhand.formats.preflib import looks_like_preflib, read_preflib
from evenhand.formats.roles import laid_out
from evenhand.formats.roles.given import refuse_unknown
from evenhand.formats.spliddit import looks_like_spliddit, read_spliddit
from evenhand.formats.tables.delimited import delimited_rows, find_separator, without_comments
from evenhand.formats.tables.grid import Grid
from evenhand.formats.tables.workbooks import is_workbook
from evenhand.instance import Instance, Terms

TABLE, JSON, PREFLIB, SPLIDDIT = "a text file", "JSON", "a PrefLib file", "a Spliddit file"

_MARKUP = re.compile(rb"\s*<(?:\?xml|!doctype|html|table)\b", re.IGNORECASE)


def read(
    path: FilePath,
    *,
    people: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    scoring: str | None = None,
    encoding: str | None = None,
    names: Names | None = None,
    ignore: Names | None = None,
    keep: Names | None = None,
    cells: str | None = None,
    cash: Names | None = None,
    prices: str | None = None,
    roles: Mapping[str, str] | None = None,
    owed_on: Mapping[str, str] | None = None,
    seats: str | None = None,
    per_group: Mapping[str, int] | None = None,
    chores: bool = False,
    rent: Any = None,
    count_at: str | None = None,
) -> Instance:
    """Read a CSV, TSV, xlsx, xls, ods, JSON, Spliddit or PrefLib file; "-" is standard input.

    What was skipped or assumed is in the result's `notices`, and what the file says of a will is
    in its `terms`. The options settle what is otherwise worked out. Those that take several names
    take a list, or one text with commas.

    Args:
        people: "rows" or "columns".
        sheet: A name, a number from 1, or "all" for one sheet a person or a room.
        decimal: "point" or "comma".
        scoring: The rule that turns ranks into values.
        encoding: A codec's name.
        names: Who the people are. If the table has one list of values, they all share it.
        ignore: Rows or columns that are no people or items.
        keep: Rows or columns that are items, whatever they are called.
        cells: "values", "ranks" or "ticks".
        cash: Rows that hold money or debts, which become the term `cash`.
        prices: The heading of the column that becomes the term `prices`.
        roles: A role for any row or column, by its heading, letter or number.
        owed_on: For an item, the row that holds the debt which goes with it.
        seats: The heading of the column that becomes the term `seats`.
        per_group: For a column's heading, how many items alike in it a person may hold.
        chores: Whether the items are chores, and the values what they cost.
        rent: The rent, if the items are the rooms of a home.
        count_at: "prices" if the items count at their prices, so that values need not be money.

    Raises:
        InputError: If the file cannot be read, or its reading would make no sense. A `DoubtError`
            also has the question to ask, and the answers as options.

    Example:
        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "values.csv")
        ...     _ = path.write_text("Item,Price,Ann,Bob\\nPiano,900,1200,800\\nRug,,300,450\\n")
        ...     instance = read(path, prices="Price")
        >>> instance.people, instance.items, instance.terms.to_dict()
        (('Ann', 'Bob'), ('Piano', 'Rug'), {'prices': {'Piano': '900'}})
    """
    options = ReadOptions(
        *(people, sheet, decimal, scoring, encoding, names, ignore, keep, cells, cash, prices),
        *(roles, owed_on, seats, per_group, chores, rent, count_at),
    )
    return _read(load(path), os.fspath(path), options)


def read_bytes(data: bytes, name: str, **options: Any) -> Instance:
    """`read`, for an upload or pasted text. The content tells the format; `name` is a hint.

    The options are those of `read`, and `limits`.
    """
    return _read(data, name, ReadOptions(**options))


def text_of(data: bytes, name: str, options: ReadOptions, notices: list[str]) -> tuple[bytes, str]:
    """What is no workbook, as UTF-8, and its format."""
    data = _unfenced(to_utf8(data, options.encoding, notices))
    if not data or data.isspace():
        raise InputError("there is nothing in it")
    if _MARKUP.match(data[:200]):
        raise InputError("this is HTML or XML; save the table as xlsx, ods or CSV")
    tests = {JSON: looks_like_json, PREFLIB: looks_like_preflib, SPLIDDIT: looks_like_spliddit}
    return data, next((kind for kind, fits in tests.items() if fits(data, _extension(name))), TABLE)


def grid_of_text(data: bytes, options: ReadOptions, notices: list[str]) -> Grid:
    separator = find_separator(data := without_comments(data, notices))
    refuse_large_text(data, separator, options)
    return Grid(
        delimited_rows(data, separator, options.limits, packed=True), options.limits, separator
    )


def _read(data: bytes, name: str, options: ReadOptions) -> Instance:
    limits, notices = options.limits, list[str]()
    with naming(name):
        limits.check_file(len(data))
        if is_workbook(data):
            from evenhand.formats.workbook_reading import read_workbook

            return read_workbook(data, options, notices)
        data, kind = text_of(data, name, options, notices)
        used = {TABLE: TABLE_OPTIONS, JSON: ("people",), PREFLIB: ("scoring",), SPLIDDIT: ()}[kind]
        notices += options.unused(kind, *used)
        if kind == JSON:
            instance, terms = split_json(parse_json(data, limits=limits), limits)
            instance = replace(instance, notices=(*notices, *instance.notices))
            instance = _transposed(instance, limits) if options.people == COLUMNS else instance
            return instance.with_terms(replace(Terms.of(terms), **options.kind))
        if kind == PREFLIB:
            instance = read_preflib(data, _extension(name), options.scoring, limits, notices)
            return instance.with_terms(options.kind)
        if kind == SPLIDDIT:
            return read_spliddit(data, limits, notices).with_terms(options.kind)
        grid = grid_of_text(data, options, notices)
        del data
        refuse_unknown([layout := laid_out(grid, options, notices)], options)
        return build(layout).finished(options, notices)


def _extension(name: str) -> str:
    return PurePath(name).suffix.lower().lstrip(".")


def _unfenced(data: bytes) -> bytes:
    """Text pasted from a message may come between lines of backticks. Rows keep their numbers."""
    fence = re.match(rb"(\s*)```\w*(?=[\r\n])", data[:100])
    return fence[1] + data[fence.end() :].rstrip().removesuffix(b"```") if fence else data


def _transposed(instance: Instance, limits: ReadLimits) -> Instance:
    """For JSON written as {item: {person: value}}, as data frames write it."""
    limits.check_size(len(instance.items), len(instance.people))
    rows = (
        [whole * unit for whole, unit in zip(column.tolist(), instance.units, strict=True)]
        for column in instance.scaled.T
    )
    return Instance.from_rows(rows, instance.items, instance.people, notices=instance.notices)
