"""The flags that `divide`, `compare` and `batch` share."""

import argparse
import textwrap
from typing import Any

from evenhand.cli.numbers import add_time_limit, exact_number
from evenhand.methods import METHODS


def add_solving_arguments(
    parser: argparse.ArgumentParser, *, one_method: bool = True
) -> "argparse._ArgumentGroup":
    group = parser.add_argument_group("the method")
    if one_method:
        group.add_argument(
            "--method", type=str.lower, default="best", help="one of those below (default: best)"
        )
        list_choices(parser, "methods", {name: method.summary for name, method in METHODS.items()})
    group.add_argument(
        "--epsilon",
        type=exact_number,
        default=0,
        metavar="E",
        help="promise E less of a maximin share, such as 2/3 - E",
    )
    group.add_argument(
        "--delta", type=exact_number, default=0, metavar="D", help="relax EFX and EF1 by 1 - D"
    )
    group.add_argument("--seed", type=int, default=0, metavar="N", help="the draw for exact ties")
    add_time_limit(group, "a fixed amount of work, so that a run repeats exactly")
    return group


def solving_options(args: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in ("epsilon", "delta", "seed", "time_limit")}


def list_choices(parser: argparse.ArgumentParser, title: str, summaries: dict[str, str]) -> None:
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    indent = " " * 6
    lines = (
        f"  {name}\n{textwrap.fill(summary, 78, initial_indent=indent, subsequent_indent=indent)}"
        for name, summary in summaries.items()
    )
    parser.epilog = "\n".join([f"{title}:", *lines])
