"""From a file of any kind to an instance."""

import csv
import io
import os
from decimal import Decimal

from evenhand.errors import InputError
from evenhand.formats.decoding import to_utf8
from evenhand.formats.files import FilePath, load, naming
from evenhand.formats.json_values import instance_from_json, parse_json
from evenhand.formats.limits import DEFAULT_LIMITS, ReadLimits
from evenhand.formats.spliddit import looks_like_spliddit, read_spliddit
from evenhand.instance import Instance


def read(
    path: FilePath,
    *,
    people: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    scoring: str | None = None,
    encoding: str | None = None,
) -> Instance:
    data = load(path)
    return read_bytes(
        data,
        os.fspath(path),
        people=people,
        sheet=sheet,
        decimal=decimal,
        scoring=scoring,
        encoding=encoding,
    )


def read_bytes(
    data: bytes,
    name: str,
    *,
    people: str | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    scoring: str | None = None,
    encoding: str | None = None,
    limits: ReadLimits = DEFAULT_LIMITS,
) -> Instance:
    notices: list[str] = []
    with naming(name):
        data = to_utf8(data, encoding, notices)
        if data.lstrip().startswith((b"{", b"[")):
            return instance_from_json(parse_json(data, limits=limits), limits=limits)
        if looks_like_spliddit(data):
            return read_spliddit(data, limits, notices)
        try:
            header, *rows = filter(None, csv.reader(io.StringIO(data.decode(), newline="")))
            if rows[0][0].isdigit():
                values = [list(map(Decimal, row)) for row in rows]
                return Instance.from_rows(values, range(len(rows)), header)
            if people == "columns" or (not people and header[0].lower() == "item"):
                header, *rows = map(list, zip(header, *rows, strict=True))
            values = [[Decimal(cell or 0) for cell in row[1:]] for row in rows]
        except (ValueError, ArithmeticError, IndexError, csv.Error):
            raise InputError("this is not a clean table of values") from None
        limits.check_size(len(rows), len(header) - 1)
        return Instance.from_rows(values, [row[0] for row in rows], header[1:])
