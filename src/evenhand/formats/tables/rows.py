"""In a table with a side for people and a side for items: what each row is for."""

import re
from itertools import compress

import numpy as np

from evenhand.formats.tables.columns import COLUMNS, ROWS
from evenhand.formats.tables.grid import Kind
from evenhand.formats.tables.headings import Role, mentions_price, mentions_total, role_of
from evenhand.formats.tables.table import Lines, Table

_AFTERWORDS = (Role.TOTAL, Role.SUMMARY, Role.VALUE, Role.NOTES)
_REMARK = re.compile(r"[*†#(]|(?:notes?|source|nb|ps|key|signed|date|updated)\b.*:|.*:$", re.I)
_FOOTNOTE = re.compile(
    r"(?:all |notes?\b|values? |amounts? |prices? |figures |prepared |generated |exported |printed "
    r"|last updated|updated |signed|signature|source|page \d|end of |as of |\d+ (?:rows|records))",
    re.IGNORECASE,
)
_SECTION = re.compile(
    r"[-=\[]+.*[-=\]]|(?:\w+ ?)?room(?: \d)?|kitchen|garage|attic|basement|cellar|hall(?:way)?"
    r"|study|lounge|upstairs|downstairs",
    re.IGNORECASE,
)


def label_rows(table: Table, labels: list[int]) -> dict[int, str]:
    parts = [table.names_in(column, table.body) for column in labels]
    names = [" ".join(filter(None, row)) for row in zip(*parts, strict=True)]
    return dict(zip(table.body.tolist(), names, strict=False))


def sort_rows(table: Table, names: dict[int, str], columns: list[int], side: str | None) -> Lines:
    """`names` is empty where no column names the rows. `columns` are those with values."""
    grid, found = table.grid, Lines()
    kinds = grid.kinds[np.ix_(table.body, np.array(columns, np.intp))]
    valued = ((kinds != Kind.EMPTY) & (kinds != Kind.TEXT)).any(axis=1).tolist()
    worded = (kinds == Kind.TEXT).any(axis=1).tolist()
    alone = (np.count_nonzero(grid.kinds[table.body], axis=1) == 1).tolist()
    rows = table.body.tolist()
    footer = _footer_start(table, valued, names)
    # Capitals mark a heading only where the names of things are not written in them.
    shouted = any(
        names.get(row, "").isupper() and len(names[row]) > 4 for row in compress(rows, valued)
    )
    for k, row in enumerate(rows):
        name = names.get(row, "")
        if names and not name and valued[k]:
            if not np.isin(kinds[k], (Kind.NUMBER, Kind.FAULT)).any():
                valued[k] = any(map(str.isdigit, "".join(grid.row(row)[columns[0] :])))
            name = next(filter(mentions_total, grid.row(row)), "") and "Total"
        role = role_of(name) if name else None
        if role is Role.TOTAL:
            found.totals.append(row)
        elif role is Role.QUANTITY and side == ROWS:
            found.quantities.append(row)
        elif side == ROWS and (role in (Role.APPRAISAL, Role.VALUE) or _is_price(name)):
            found.appraisals.append(row)
        elif role is Role.ENTITLEMENT and side == COLUMNS:
            found.entitlements.append(row)
        elif role and _is_about_columns(role, side, worded[k]):
            found.skipped.append(row)
        elif valued[k]:
            is_footnote = k >= footer and name.endswith(":")
            (found.skipped if is_footnote else found.values).append(row)
        elif not names:
            is_remark = k >= footer or (alone[k] and len(columns) > 1 and k == len(rows) - 1)
            (found.skipped if is_remark else found.values).append(row)
        elif alone[k] and side == COLUMNS and name.isupper() and len(name) > 4 and not shouted:
            (found.skipped if any(valued[k + 1 : k + 2]) else found.values).append(row)
        elif not name or _is_remark(name, k >= footer, alone[k], worded[k], side):
            found.skipped.append(row)
        else:
            found.values.append(row)
    return found


def _footer_start(table: Table, valued: list[bool], names: dict[int, str]) -> int:
    """Where rows start that an empty row sets off from a table with no other gaps."""
    rows = table.body.tolist()
    gaps = [k for k, row in enumerate(rows) if k and table.grid.follows_gap(row)]

    def is_entry(k: int) -> bool:
        name = names.get(rows[k], "")
        return not name.endswith(":") and role_of(name) not in _AFTERWORDS

    last = next((k for k in reversed(range(len(rows))) if valued[k] and is_entry(k)), None)
    if last is None or any(k <= last and is_entry(k) for k in gaps):
        return len(rows)
    return next((k for k in gaps if k > last), len(rows))


def _is_price(name: str) -> bool:
    return mentions_price(name) and "apprais" in name.lower()


def _is_about_columns(role: Role, side: str | None, worded: bool) -> bool:
    if role in (Role.SUMMARY, Role.NOTES, Role.DESCRIPTION, Role.TIMESTAMP, Role.EMAIL):
        return True
    if role in (Role.QUANTITY, Role.VALUE, Role.PERSON_DETAIL, Role.PERSON_ID):
        return True
    if role in (Role.ITEM_DETAIL, Role.ITEM_ID, Role.ID):
        return side == ROWS
    return role is Role.APPRAISAL and (side is None or worded)


def _is_remark(name: str, in_footer: bool, alone: bool, worded: bool, side: str | None) -> bool:
    """For a named row with no values. If it is no remark, it is worth 0 or a mistake."""
    if _REMARK.match(name) and (name.endswith(":") or not re.match(r"#\d", name)):
        return True
    if not any(map(str.isalnum, name)) and name.isascii():
        return True
    if alone and side == COLUMNS and _SECTION.fullmatch(name):
        return True
    words = name.split()
    if _FOOTNOTE.match(name) and (in_footer or (alone and len(words) > 2)):
        return True
    is_sentence = len(words) > 3 and (name.endswith((".", "!")) or ": " in name)
    if side == ROWS:
        is_sentence = is_sentence or sum(word.islower() for word in words) > 2
    return (is_sentence and (alone or in_footer)) or (in_footer and (worded or len(words) > 2))
