"""`evenhand generate`: made-up instances, one a line, as `batch` reads them."""

import argparse
import json
import sys
from collections.abc import Iterator

from evenhand.cli.options import list_choices
from evenhand.errors import InputError
from evenhand.formats import write_atomically
from evenhand.generators import FAMILIES, generate


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("family", metavar="FAMILY", type=str.lower, help="one of those below")
    parser.add_argument("--people", type=int, default=4, metavar="N", help="default: 4")
    parser.add_argument("--items", type=int, default=12, metavar="M", help="default: 12")
    parser.add_argument("--count", type=int, default=1, metavar="K", help="instances (default: 1)")
    parser.add_argument(
        "--seed", type=int, default=0, metavar="S", help="of the first; each next one adds 1"
    )
    parser.add_argument("-o", "--output", metavar="OUT", default="-", help="write to this file")
    list_choices(parser, "families", {name: family.summary for name, family in FAMILIES.items()})


def run(args: argparse.Namespace) -> int:
    if args.count < 1:
        raise InputError(f"the count is {args.count}; it must be at least 1")
    if args.output == "-":
        sys.stdout.buffer.writelines(_lines(args))
    else:
        write_atomically(args.output, _lines(args))
    return 0


def _lines(args: argparse.Namespace) -> Iterator[bytes]:
    for seed in range(args.seed, args.seed + args.count):
        line = {
            "id": f"{args.family}-{args.people}x{args.items}-{seed}",
            "valuations": generate(args.family, args.people, args.items, seed),
        }
        yield json.dumps(line, separators=(",", ":")).encode() + b"\n"
