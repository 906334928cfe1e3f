"""`evenhand page`: build the page that needs no server."""

import argparse
import re
import sys
from pathlib import Path

from evenhand.errors import InputError, quoted
from evenhand.page.building.cache import Cache, default_folder
from evenhand.page.building.compiler import find_tools
from evenhand.page.building.folder import SINGLE_FILE, build


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default="site",
        metavar="FOLDER",
        help=f"for any static host, with {SINGLE_FILE} to send to someone (default: %(default)s)",
    )
    parser.add_argument(
        "--url",
        default="",
        help=f"where the folder will be published, so that {SINGLE_FILE} can invite by a link",
    )
    parser.add_argument(
        "--from",
        dest="source",
        type=Path,
        metavar="FOLDER",
        help="fetch nothing, and take the downloads from here; it lists those that are missing",
    )
    parser.add_argument(
        "--cache",
        type=Path,
        metavar="FOLDER",
        help="for downloads and compiled kernels (default: evenhand in your cache folder)",
    )
    parser.add_argument(
        "--interpreted", action="store_true", help="compile nothing; the page is much slower"
    )


def run(args: argparse.Namespace) -> int:
    if args.url and not re.fullmatch(r"https://[^\s/?#]+[^\s?#]*", args.url):
        raise InputError(
            f"--url is {quoted(args.url)}; give a folder's address, like https://example.org/divide"
        )
    tools = None if args.interpreted else find_tools()
    cache = Cache(args.cache or default_folder())
    build(args.output, cache, tools, source=args.source, address=args.url, say=_say)
    single = args.output / SINGLE_FILE
    _say(f"Wrote {args.output}. The single file is {single}, {single.stat().st_size / 1e6:.1f} MB.")
    if tools is None:
        _say(
            "Its kernels are interpreted, so large divisions are much slower. To compile them, "
            "build with clang 19 or later, its wasm-ld and Python's headers installed."
        )
    return 0


def _say(text: str) -> None:
    print(text, file=sys.stderr)
