"""Cells from CSV and its kin."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from evenhand.errors import InputError, LimitError
from evenhand.formats.limits import MAX_ROWS, ReadLimits, count_of, too_many_rows
from evenhand.formats.tables.amounts import parse_amount
from evenhand.formats.tables.grid import SourceRow
from evenhand.formats.text import counted, listed

_SEPARATORS = ("\t", ";", ",", "|", " ")
_DECLARED = re.compile(rb'\s*"?sep=([^\r\n"])"?[,;\t ]*(?:\r\n?|\n|$)', re.IGNORECASE)
_SAMPLE_BYTES, _SAMPLE_ROWS, _SAMPLE_CELLS = 2_000_000, 60, 30
_LONG_LINE = 500
# Not "#,Item" or "#1 Dad mug", nor with an open quote, which may be a cell's.
_REST_OF_LINE = rb'(?:[^"\r\n]|"[^"\r\n]*")*+(?![^\r\n])'
_COMMENT = re.compile(rb"(?<![^\r\n])(?:#(?![,;\t|\d])|//|% )" + _REST_OF_LINE)
_AS_TEXT = re.compile(r'="([^"]*)"')


def without_comments(data: bytes, notices: list[str]) -> bytes:
    """Empty the lines that start with #, // or %. One that heads the columns loses its mark."""
    marks = [mark for mark in (b"#", b"//", b"% ") if mark[:1] in data]
    if not any(data.startswith(m) or b"\n" + m in data or b"\r" + m in data for m in marks):
        return data
    rest = _COMMENT.sub(b"", data)
    separator = find_separator(rest)

    def cells_of(line: bytes) -> list[str]:
        return next(_reader([line[:100_000].decode(errors="ignore").strip()], separator), [])

    first = cells_of((rest[:100_000].strip().splitlines() or [b""])[0])
    is_headless, skipped = any(map(parse_amount, first)), []

    def replacement(comment: re.Match[bytes]) -> bytes:
        text = comment[0].lstrip(b"#/% ")
        cells = cells_of(text)
        fits = len(cells) == len(first) > 1
        if fits and separator != " " and b" " not in comment[0][:3] and parse_amount(cells[-1]):
            return comment[0]  # An item such as "#hashtag mug", with its values.
        is_top = not _COMMENT.sub(b"", data[: min(comment.start(), 100_000)]).strip()
        if fits and is_top and is_headless and _are_headings(cells, separator):
            return text
        skipped.append(comment[0].decode())
        return b""

    data = _COMMENT.sub(replacement, data)
    notices += [f"Skipped {counted(len(skipped), 'comment')}: {listed(skipped, 2)}."] * bool(
        skipped
    )
    return data


def _are_headings(cells: list[str], separator: str) -> bool:
    """Rather than a sentence that happens to fall into as many pieces."""
    if any(cell[:1].isdigit() or cell.count(" ") > 1 or "=" in cell for cell in cells):
        return False
    return separator != " " or all(
        re.fullmatch(r"\w+", c) and not (c.isalpha() and c.islower()) for c in cells
    )


def find_separator(data: bytes) -> str:
    """The one that a `sep=` line names, or else the one that best cuts the start into a table."""
    if (declared := _DECLARED.match(data[:100])) and declared[1].isascii():
        return declared[1].decode()
    sample = data[:_SAMPLE_BYTES].decode(errors="ignore")
    lines = list(islice(filter(str.strip, io.StringIO(sample, newline=None)), _SAMPLE_ROWS))
    lines = [line[:5_000] for line in lines]
    present = [mark for mark in _SEPARATORS if any(mark in line for line in lines)]
    if len(present) == 1 and present != [" "]:
        return present[0]
    merits = {mark: _merit(lines, mark) for mark in [*present, ","]}
    return max(merits, key=merits.__getitem__)


def delimited_rows(
    data: bytes,
    separator: str,
    limits: ReadLimits,
    *,
    as_written: bool = False,
    packed: bool = False,
) -> Iterator[SourceRow]:
    """`data` is UTF-8. Rows are numbered as a spreadsheet would number them.

    `as_written` keeps the spaces that start a cell. With `packed`, a row's last cell may be many,
    joined by NUL as a grid keeps them.
    """
    if max(count_of("\n", data), count_of("\r", data)) > 2 * MAX_ROWS:
        raise too_many_rows()
    if separator != " ":
        # Inside quotes, a separator may be a decimal mark.
        limits.check_cells(count_of(separator, data) - count_of('"', data))
    record: list[str] = []
    tail: list[str] = []
    lines = _lines(data, separator, limits, record, tail if packed else None)

    number = 0
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=not as_written)
        for number, cells in enumerate(reader, 1):
            if len(record) > 1 and not as_written:
                _check_quotes(record, separator, number)
            if '="' in record[0] and not as_written:  # Exports write ="007" to keep the zeros.
                cells = [m[1] if (m := _AS_TEXT.fullmatch(c.strip())) else c for c in cells]
            if number > 3 or not _DECLARED.fullmatch(record[0].encode()):
                yield number, [*cells[:-1], *tail] if tail else cells
            record.clear()
            tail.clear()
    except csv.Error:
        raise LimitError(
            f"row {number + 1} has a quote that is never closed, or a cell longer than "
            f"the limit of {csv.field_size_limit():,} characters"
        ) from None


def _lines(
    data: bytes, separator: str, limits: ReadLimits, record: list[str], tail: list[str] | None
) -> Iterator[str]:
    """Each line is also added to `record`. A long line's plain end goes to `tail`, if given."""
    for line in io.TextIOWrapper(io.BytesIO(data), "utf-8", newline=""):
        if len(line) > limits.columns and separator != " ":
            limits.check_columns(line.count(separator) - line.count('"'))
        if tail is not None and len(line) > _LONG_LINE and separator != " " and not record:
            line, tail[:] = _plain_tail(line, separator)
        record.append(line)
        yield line.strip() + "\n" if separator == " " else line
    record.append("\n")  # So that a quote left open on the last line shows as one.
    yield "\n"


def _plain_tail(line: str, separator: str) -> tuple[str, list[str]]:
    """Cut off the end of a long line that has no quotes or spaces, and so needs no parsing."""
    line = line.rstrip("\r\n")
    last = max(line.rfind(mark) for mark in '" \t' if mark != separator)
    cut = line.find(separator, last + 1) + 1
    head, rest = line[:cut], line[cut:]
    is_closed = '"' not in head or len(list(_reader([head + "\n", "\n"], separator))) == 2
    if not cut or not rest.isascii() or not is_closed:
        return line + "\n", []
    return head + "\n", [rest.replace(separator, "\0")]


def _reader(lines: Iterable[str], separator: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _check_quotes(record: list[str], separator: str, number: int) -> None:
    """A cell may hold line ends, but a stray quote must not swallow the rows after it."""
    lines = record if separator == " " else [re.sub('" +', '"', line) for line in record]
    try:
        cells = next(_reader(lines, separator, strict=True))
    except csv.Error:
        cells = []
    row_like = re.compile(rf"\n[^\n]*{re.escape(separator)} ?\d+ ?(?:\n|{re.escape(separator)}\d)")
    swallowed = any(row_like.search(cell[:2_000]) for cell in cells[:1])
    if not cells or swallowed:
        raise InputError(f'row {number} has a quote (") that is never closed')


def _merit(lines: list[str], separator: str) -> tuple[int, ...]:
    """Clean numbers less badly cut cells, then how many rows are of one width."""
    if separator == " ":
        lines = [line.strip() + "\n" for line in lines]
    try:
        rows = [row for row in _reader(lines, separator) if row]
    except csv.Error:
        return -1, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    cells = [cell.strip() for row in rows for cell in row[:_SAMPLE_CELLS]]
    others = "".join(mark for mark in "\t;|" if mark != separator)
    others += "," if separator == " " else ""
    badly_cut = re.compile(rf"[{others}][^\w\s]? ?(?:\d|$)|\d\W?[{others}]|\t")
    score = 0
    for cell in cells:
        if (amount := parse_amount(cell[:100])) and amount.digits:
            score += 1
        elif badly_cut.search(cell):
            score -= 2
    even = max(widths.values(), default=0)
    if separator == " ":
        # Names and numbers hold spaces too, so this is for tables that have nothing else.
        marked = sum(bool(re.search(r"[\t;|]|,(?!\d)|(?<!\d),", line)) for line in lines)
        if 2 * marked >= len(lines) or not score:
            return -1, 0
    # Where no separator finds numbers, as among ticks or choices, only the shape can tell.
    return max(score, 0), even, score
