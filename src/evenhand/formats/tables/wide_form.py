"""A table with people along one side and items along the other."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from evenhand.errors import InputError, LimitError, quoted
from evenhand.formats.limits import ReadLimits
from evenhand.formats.tables.columns import (
    ROWS,
    column_names,
    find_labels,
    side_by_headings,
    sort_columns,
)
from evenhand.formats.tables.grid import Kind, column_letters
from evenhand.formats.tables.headings import Role
from evenhand.formats.tables.item_facts import build_instance, read_appraisals, read_quantities
from evenhand.formats.tables.orientation import guess_side
from evenhand.formats.tables.rows import label_rows, sort_rows
from evenhand.formats.tables.table import Lines, Table
from evenhand.formats.tables.totals import Floats, agree, ends_with_sum, hidden_totals
from evenhand.formats.tables.values import Block
from evenhand.formats.text import listed, unguard_text
from evenhand.instance import Instance, Name


@dataclass
class _Side:
    """The rows that hold values, or the columns."""

    noun: str
    lines: list[int]
    # None where the table does not name this side.
    names: list[str] | None
    place: Callable[[int], str]
    skip: Callable[[Sequence[int], str], None]
    # Lines that run the same way, and say something about the other side.
    extra: Lines


def read_wide_form(
    table: Table, side: str | None, decimal: str | None, limits: ReadLimits
) -> Instance:
    if len(table.body) > limits.columns:
        raise LimitError(
            f"there are {len(table.body):,} rows; the limit is {limits.people:,} people "
            f"and {limits.items:,} items"
        )
    labels = find_labels(table)
    row_names = label_rows(table, labels)
    side = side or side_by_headings(table, labels) or guess_side(table, labels, row_names, decimal)
    return _Reading(table, labels, row_names, side).instance(decimal, limits)


class _Reading:
    def __init__(self, table: Table, labels: list[int], names: dict[int, str], side: str) -> None:
        self.table, self.grid, self.notices = table, table.grid, table.notices
        self.row_names = names
        columns = sort_columns(table, labels, side)
        rows = sort_rows(table, names, columns.values, side)
        skipped = [
            c for c in columns.skipped if table.filled(c) or table.roles[c] is not Role.NOTES
        ]
        worded = {c for c in skipped if table.roles[c] is None and not table.has_numbers(c)}
        table.skip_columns(sorted(worded), "no numbers there, so not a person or an item")
        table.skip_columns(sorted({*skipped, *columns.totals} - worded), "not a person or an item")
        table.skip_rows(sorted(rows.skipped + rows.totals), "not a person or an item")
        header = table.header
        self.rows = _Side(
            "row",
            rows.values,
            [names[row] for row in rows.values] if labels else None,
            lambda row: self.grid.place(row, labels[0]),
            table.skip_rows,
            rows,
        )
        self.columns = _Side(
            "column",
            columns.values,
            None if header is None else [table.headings[c] for c in columns.values],
            lambda column: self.grid.place(header or 0, column),
            table.skip_columns,
            columns,
        )
        self.people, self.items = (self.rows, self.columns)[:: 1 if side == ROWS else -1]

    def instance(self, decimal: str | None, limits: ReadLimits) -> Instance:
        people, items = self.people, self.items
        self._refuse_entitlements()
        self._drop_blank_nameless()
        # Totals with no plain label are still among the lines.
        if max(len(people.lines) - limits.people, len(items.lines) - limits.items) > 100:
            limits.check_size(len(people.lines), len(items.lines))
        block = self._block(people.lines, items.lines)
        priced = self._block(people.extra.appraisals[:1], items.lines)
        mark = block.mark(decimal, self.notices, priced.present)
        owners = np.arange(len(people.lines))
        block.check_units(owners[:, None] if people is self.rows else owners, self.notices)
        values = block.values(mark)
        values = values if people is self.rows else values.transposed()
        del block
        values = values.take(*self._set_totals_aside(values.rough(), mark))
        if self.columns.names:
            self.columns.names = column_names(self.table, self.columns.lines)
        self._mention_blanks()
        return build_instance(
            values,
            self._names(people, "person"),
            self._names(items, "item"),
            self._quantities(),
            self._appraisals(mark),
            limits,
            self.notices,
        )

    def _block(self, along_people: Sequence[int], along_items: Sequence[int]) -> Block:
        rows, columns = (along_people, along_items)[:: 1 if self.people is self.rows else -1]
        return Block(self.grid, rows, columns, self._whose)

    def _whose(self, row: int, column: int) -> str:
        names = (self.row_names.get(row), self.table.headings[column])
        return ", ".join(quoted(name, 40) for name in names if name)

    def _kinds(self, side: _Side) -> np.ndarray:
        """The kinds of the value cells, with a row for each line of `side`."""
        kinds = self.grid.kinds[self.rows.lines][:, self.columns.lines]
        return kinds if side is self.rows else kinds.T

    def _keep(self, side: _Side, kept: Sequence[int]) -> None:
        side.lines = [side.lines[k] for k in kept]
        side.names = side.names and [side.names[k] for k in kept]

    def _drop_blank_nameless(self) -> None:
        for side in (self.rows, self.columns):
            if side.names and not all(side.names):
                used = np.count_nonzero(self._kinds(side) > Kind.DASH, axis=1)
                self._keep(side, [k for k, name in enumerate(side.names) if name or used[k]])

    def _refuse_entitlements(self) -> None:
        for line in self.items.extra.entitlements:
            block = self._block(self.people.lines, [line])
            cells = {self.grid.cell(row, column) for row in block.rows for column in block.columns}
            if len(cells) > 1:
                raise InputError(
                    f"{self.items.place(line)} heads shares or entitlements that differ, and "
                    f"Evenhand gives everyone an equal claim; take that {self.items.noun} out, or "
                    "rename it if it is an item"
                )
            self.items.skip([line], "everyone has an equal claim")

    def _set_totals_aside(self, rough: Floats, mark: str) -> list[list[int]]:
        """Which people and items remain. `rough` has a row a person."""
        counts = [np.ones((1, 1))]
        with suppress(InputError):  # A total's own quantity may be anything.
            counts += [np.array([q], float) for q in [self._quantities()] if q and max(q) < 10**9]
        kept = []
        for side, lines in ((self.people, rough), (self.items, rough.T)):
            weights = counts if side is self.people else [count.T for count in counts]
            sums = set(hidden_totals(lines, side.names, weights) if side.names else ())
            side.skip([side.lines[k] for k in sorted(sums)], "worked out from the others")
            kept.append([k for k in range(len(side.lines)) if k not in sums])
        if rough.shape != tuple(map(len, kept)):
            counts = [count[:, kept[1]] if count.size > 1 else count for count in counts]
            rough = rough[kept[0]][:, kept[1]]
        self._keep(self.people, kept[0])
        self._keep(self.items, kept[1])
        for side, lines in ((self.people, rough), (self.items, rough.T)):
            if side.names and side.names[-1] and ends_with_sum(lines):
                self.notices.append(
                    f"{quoted(side.names[-1])} equals the sum of the other {side.noun}s, but was "
                    "read like them. If it is a total, call it Total."
                )
        if len(self.items.extra.totals) == 1:
            self._compare_totals([(rough * count).sum(axis=1) for count in counts], mark)
        return kept

    def _compare_totals(self, sums: list[Floats], mark: str) -> None:
        """A total that disagrees shows a misreading, or a row that its formula leaves out."""
        with suppress(InputError):
            block = self._block(self.people.lines, self.items.extra.totals)
            stated = block.values(mark).rough().ravel()
            wrong = ~np.any([agree(stated, total) for total in sums], axis=0) & (stated > 0)
            for k in np.flatnonzero(wrong)[:1]:
                cell = self._block([self.people.lines[k]], self.items.extra.totals)
                self.notices.append(
                    f"The total in {cell.example(cell.present)} is not the sum of the values "
                    f"read, which is {sums[0][k]:,.12g}."
                )

    def _mention_blanks(self) -> None:
        if self._kinds(self.rows).size and not self._kinds(self.rows).any():
            self.notices.append("No values are filled in, so everything is worth 0 to everyone.")
            return
        for side, meaning in (
            (self.people, "kept among the people, with everything worth 0"),
            (self.items, "kept among the items, worth 0 to everyone"),
        ):
            kinds = self._kinds(side)
            blank = np.flatnonzero(~kinds.any(axis=1)).tolist() if kinds.size else []
            if blank and side.names:
                names = listed([side.names[k] for k in blank])
                self.notices.append(f"No values are given for {names}: {meaning}.")

    def _names(self, side: _Side, what: str) -> Sequence[Name]:
        if side.names is None:
            self.notices.append(f"No {what} has a name, so they are numbered from 0.")
            return range(len(side.lines))
        seen: dict[str, int] = {}
        for line, name in zip(side.lines, side.names, strict=True):
            if not name:
                where = self.grid.row_numbers[line] if side is self.rows else column_letters(line)
                raise InputError(
                    f"{side.noun} {where} has values, but {side.place(line)} does not name "
                    f"the {what}"
                )
            first = seen.setdefault(name.casefold() if side is self.people else name, line)
            if first != line:
                fix = "keep one" if side is self.people else "use a Quantity column"
                raise InputError(
                    f"the {what} {quoted(name)} appears twice, in {side.place(first)} and "
                    f"{side.place(line)}; {fix}, or give them different names"
                )
        return list(map(unguard_text, side.names))

    def _quantities(self) -> list[int] | None:
        lines = self.people.extra.quantities
        if len(lines) > 1:
            places = " and ".join(map(self.people.place, lines[:2]))
            raise InputError(f"{places} both head quantities; keep one")
        block = self._block(lines, self.items.lines)
        return read_quantities(self.grid, block.rows, block.columns) if lines else None

    def _appraisals(self, mark: str) -> list[Fraction | None] | None:
        lines = [
            k
            for k in self.people.extra.appraisals
            if self._block([k], self.items.lines).codes.any()
        ]
        if not lines:
            return None
        name = (
            self.row_names[lines[0]] if self.people is self.rows else self.table.headings[lines[0]]
        )
        self.notices.append(f"Took {quoted(name)} for appraisals, which are shown but not used.")
        self.people.skip(lines[1:], "only one appraisal is shown")
        return read_appraisals(self._block(lines[:1], self.items.lines), mark, self.notices)
