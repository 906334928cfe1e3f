"""The input file and its flags, which every command that reads one shares."""

import argparse
import sys
from typing import Any

from evenhand.cli.asking import ask, can_ask
from evenhand.cli.terms import add_term_arguments, term_words, typed_terms
from evenhand.formats import read_bytes
from evenhand.formats.doubts import Answer, DoubtError
from evenhand.formats.files import load, shown
from evenhand.formats.text import counted, listed
from evenhand.formats.typed import split_pairs
from evenhand.instance import Instance

_SINGLE_FLAGS = ("people", "sheet", "cells", "decimal", "scoring", "encoding")
_LIST_FLAGS = {
    "names": ("Ann,Bob", "who the people are; if FILE has one list of values, they all share it"),
    "ignore": ("A,B", "rows or columns that are no people or items"),
    "keep": ("A,B", "rows or columns that are items, whatever they are called"),
}


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="who values what: CSV, TSV, xlsx, xls, ods, JSON, Spliddit or PrefLib; - is standard "
        "input",
    )
    add_term_arguments(parser)
    group = parser.add_argument_group("reading FILE (worked out from the file unless given)")
    group.add_argument(
        "--people",
        type=str.lower,
        choices=("rows", "columns"),
        help="whether each row or each column of a table is a person",
    )
    for flag, (example, meaning) in _LIST_FLAGS.items():
        group.add_argument(f"--{flag}", action="append", metavar=example, help=meaning)
    group.add_argument(
        "--cells",
        type=str.lower,
        choices=("values", "ranks", "ticks"),
        help="what the cells are; rank 1 is best",
    )
    group.add_argument(
        "--role",
        action="append",
        metavar="LINE=ROLE",
        help="a role for any row or column; `evenhand roles FILE` shows them",
    )
    group.add_argument(
        "--sheet",
        help="a workbook's sheet, by name or by number from 1; or all, for one a person or one a "
        "room",
    )
    group.add_argument(
        "--decimal", metavar="{point,comma}", help="the decimal mark: 1,200.50 or 1.200,50"
    )
    group.add_argument(
        "--scoring",
        metavar="RULE",
        help="how ranks become values: borda (the default), levels, harmonic, "
        "approval, or a score for each place such as 5,3,1",
    )
    group.add_argument("--encoding", help="a text file's encoding, such as cp1250 or shift_jis")


def input_words(args: argparse.Namespace) -> list[str]:
    """The reading and term flags that were given, as words for a command line, without FILE."""
    words: list[str] = []
    for flag in (f"--{name}" for name in (*_SINGLE_FLAGS, *_LIST_FLAGS, "role")):
        given = getattr(args, flag[2:])
        for text in [] if given is None else given if isinstance(given, list) else [given]:
            words += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return words + term_words(args)


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """The flags as options of `read`."""
    options = {name: getattr(args, name) for name in _SINGLE_FLAGS}
    options |= typed_terms(args).reading_options()
    options |= {name: ",".join(getattr(args, name) or ()) or None for name in _LIST_FLAGS}
    pairs = [split_pairs(text, "--role", "B=person", ()) for text in args.role or ()]
    return options | {"roles": dict(pair for found in pairs for pair in found) or None}


def read_input(args: argparse.Namespace) -> Instance:
    """Read FILE, and say on standard error what was read, so that a misreading is seen.

    An answer that is given at the terminal goes into `args`, as if it had been a flag.
    """
    instance = _read(load(args.file), args)
    people, items = (
        counted(len(names), noun) + (f" ({listed(names, 4)})" if names else "")
        for noun, names in (("person", instance.people), ("item", instance.items))
    )
    print(f"Read {people} and {items} from {shown(args.file)}.", file=sys.stderr)
    instance = typed_terms(args).applied_to(instance)
    for notice in instance.notices:
        print(f"Note: {notice}", file=sys.stderr)
    return instance


def _read(data: bytes, args: argparse.Namespace) -> Instance:
    # One list of values is all that it takes to work out a share of so many parts.
    needs_people = not getattr(args, "parts", None)
    while True:
        options = reading_options(args)
        try:
            return read_bytes(data, args.file, strict=needs_people, **options)
        except DoubtError as doubt:
            own = [a for a in doubt.answers if a.flag == "names" and not a.is_open]
            if own and not needs_people and not args.names:
                answer: Answer | None = own[0]
            else:
                answer = ask(doubt, data, args.file, options) if can_ask(args.file) else None
            if answer is None:
                raise
            _follow(answer, args)


def _follow(answer: Answer, args: argparse.Namespace) -> None:
    name = answer.flag.replace("-", "_")
    value = answer.value or "yes"
    is_list = answer.value and name not in _SINGLE_FLAGS
    setattr(args, name, [*(getattr(args, name) or ()), value] if is_list else value)
