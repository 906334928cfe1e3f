"""Where a result goes, and in which format."""

import argparse
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from evenhand.budget import Stop
from evenhand.cli import INTERRUPTED
from evenhand.errors import InputError
from evenhand.formats import write_atomically
from evenhand.formats.files import check_target, shown
from evenhand.report.findings import cut_short
from evenhand.report.wording import UNSAFE, plain

_FORMAT_OF_SUFFIX = {
    "": "text",
    ".txt": "text",
    ".json": "json",
    ".csv": "csv",
    ".xlsx": "xlsx",
    ".html": "html",
    ".htm": "html",
}


def add_output_arguments(parser: argparse.ArgumentParser, formats: Sequence[str]) -> None:
    group = parser.add_argument_group("the result")
    group.add_argument(
        "--format",
        type=str.lower,
        choices=formats,
        help="default: by the extension of the output, or else text",
    )
    example = f"result.{formats[-1]}"
    group.add_argument("-o", "--output", metavar=example, help="write to this file")
    parser.set_defaults(formats=formats)


@dataclass(frozen=True)
class Output:
    """`path` is None for standard output."""

    format: str
    path: str | None
    inputs: tuple[str, ...]

    @classmethod
    def checked(cls, args: argparse.Namespace, *inputs: str) -> "Output":
        """Refuse now what could not be written once the work is done."""
        path = None if args.output == "-" else args.output
        if path is not None:
            check_target(path, inputs)
        chosen = args.format or _FORMAT_OF_SUFFIX.get(Path(path or "").suffix.lower())
        if chosen is None or chosen not in args.formats:
            raise InputError(
                f"the extension of {shown(args.output)} is not that of a format of this command; "
                f"change it, or add --format with one of {', '.join(args.formats)}"
            )
        if chosen == "xlsx" and path is None and sys.stdout.isatty():
            raise InputError("a workbook cannot be shown in a terminal; add -o result.xlsx")
        return cls(chosen, path, inputs)

    def write(self, result: str | bytes) -> None:
        if self.path is not None:
            write_atomically(self.path, _encoded(result), inputs=self.inputs)
            print(f"Wrote {shown(self.path)}.", file=sys.stderr)
        elif isinstance(result, str) and sys.stdout.isatty():
            # CSV keeps names exactly, control codes and all, but a terminal would obey them.
            sys.stdout.write(UNSAFE.sub(lambda c: c[0] if c[0] == "\n" else plain(c[0]), result))
        elif self.format != "text" and hasattr(sys.stdout, "buffer"):
            sys.stdout.buffer.write(_encoded(result))  # UTF-8, whatever the locale.
        else:
            sys.stdout.write(str(result))

    def status_after(self, stopped_by: Stop | None) -> int:
        """The exit status. A run cut short is also told to whoever is not reading the text."""
        if stopped_by and (self.format != "text" or self.path is not None):
            print(f"Note: {cut_short(stopped_by)}", file=sys.stderr)
        return INTERRUPTED if stopped_by == "interrupt" else 0


def _encoded(result: str | bytes) -> bytes:
    return result.encode(errors="backslashreplace") if isinstance(result, str) else result
