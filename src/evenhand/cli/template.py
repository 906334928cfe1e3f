"""`evenhand template`."""

import argparse
import csv
import shlex
import sys
from pathlib import Path

from evenhand.errors import InputError
from evenhand.formats import read_names, write_atomically
from evenhand.formats.files import load, shown
from evenhand.formats.template import CHORES, ESTATE, GOODS, RENT, template_csv, template_xlsx
from evenhand.formats.text import counted, listed, tidy

_LIST_FILES = (".txt", ".csv", ".tsv", ".xlsx", ".xls", ".ods")
_NEXT = {
    RENT.corner: ("what each room is worth to each person, and any budgets", " --rent AMOUNT"),
    CHORES.corner: ("the times, and how much each person minds each chore (1 to 5)", " --chores"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    how = "names with commas between them, or a file with one a line"
    parser.add_argument("--people", required=True, metavar="LIST", help=how)
    parser.add_argument("--items", default="", metavar="LIST", help=f"{how}; may be left for later")
    parser.add_argument(
        "-o", "--output", required=True, metavar="OUT", help="a .xlsx, .csv or .tsv file, or -"
    )
    kinds = parser.add_mutually_exclusive_group()
    for flag, form, meaning in (
        ("--terms", ESTATE, "in a CSV file too, leave room for shares, bequests and money"),
        ("--rent", RENT, "the items are rooms; add a row for budgets"),
        ("--chores", CHORES, "the items are chores; add columns for minutes and times a week"),
    ):
        kinds.add_argument(flag, action="store_const", dest="form", const=form, help=meaning)
    parser.set_defaults(form=GOODS)
    parser.add_argument("--force", action="store_true", help="replace OUT if it exists")


def run(args: argparse.Namespace) -> int:
    output, extension = args.output, Path(args.output).suffix.lower()
    if output != "-" and extension not in (".xlsx", ".csv", ".tsv"):
        raise InputError(f"{shown(output)} must end in .xlsx, .csv or .tsv")
    people, items = _names(args.people), _names(args.items)
    if extension == ".xlsx":
        data = template_xlsx(people, items, args.form)
    else:
        data = template_csv(people, items, "\t" if extension == ".tsv" else ",", args.form)
    if output == "-":
        sys.stdout.buffer.write(data)
        return 0
    if not args.force and _is_file(output) and Path(output).stat().st_size:
        raise InputError(
            f"{shown(output)} exists and may have been filled in; choose another name, "
            "or give --force to replace it"
        )
    write_atomically(output, data, inputs=[n for n in (args.people, args.items) if _is_file(n)])
    wanted, flag = _NEXT.get(args.form.corner, ("each person's values", ""))
    print(
        f"Wrote {shown(output)} for {counted(len(people), 'person')} ({listed(people)}) and "
        f"{counted(len(items), 'item')}.\nFill in {wanted}, then run: "
        f"evenhand divide {shlex.quote(output) if output.isprintable() else 'FILE'}{flag}",
        file=sys.stderr,
    )
    return 0


def _names(given: str) -> list[str]:
    if (
        given == "-"
        or _is_file(given)
        or ("," not in given and given.lower().endswith(_LIST_FILES))
    ):
        return read_names(load(given), given)
    rows = csv.reader(given.splitlines(), skipinitialspace=True)
    return [name for row in rows for name in map(tidy, row) if name]


def _is_file(text: str) -> bool:
    try:
        return Path(text).exists() and not Path(text).is_dir()
    except (OSError, ValueError):  # A long list is too long to be a file's name.
        return False
