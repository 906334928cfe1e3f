"""`evenhand check`: audit a division that somebody already has."""

import argparse
import sys

from evenhand.audit import PROPERTIES, Audit, check_within
from evenhand.budget import Budget
from evenhand.cli.inputs import add_input_arguments, read_input
from evenhand.cli.numbers import add_time_limit
from evenhand.cli.outputs import Output, add_output_arguments
from evenhand.cli.progress import progress_bar
from evenhand.errors import InputError, quoted
from evenhand.formats.allocations import read_settlement
from evenhand.instance.numbers import as_seconds
from evenhand.report.tables import audit_as_csv, json_text
from evenhand.report.text import audit_as_text
from evenhand.report.wording import plain

REQUIREMENT_UNMET = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "allocation",
        metavar="ALLOCATION",
        help="who has what, with any money and sales: a JSON, CSV or xlsx result of divide, or a "
        "table or list of your own",
    )
    parser.add_argument(
        "--require",
        type=_properties,
        action="extend",
        default=[],
        metavar="LIST",
        help=f"exit with status 1 unless all of these are proven: {', '.join(PROPERTIES)}",
    )
    add_time_limit(parser, "a fixed amount of work")
    add_output_arguments(parser, ("text", "json", "csv"))


def run(args: argparse.Namespace) -> int:
    if args.file == args.allocation == "-":
        raise InputError("FILE and ALLOCATION cannot both be standard input")
    output = Output.checked(args, args.file, args.allocation)
    with progress_bar("Checking") as progress:
        budget = Budget(seconds=as_seconds(args.time_limit), progress=progress)
        given = read_input(args)
        settlement = read_settlement(args.allocation, given)
        instance = settlement.instance
        for notice in instance.notices[len(given.notices) :]:
            print(f"Note: {plain(notice)}", file=sys.stderr)
        with budget.catching_interrupt():
            audit = check_within(
                instance, settlement.bundles, budget, settlement.money, settlement.sold
            )
        stopped_by = budget.stopped_by
    _refuse_undefined(args.require, audit)
    if output.format == "text":
        output.write(audit_as_text(instance, audit, stopped_by))
    elif output.format == "csv":
        output.write(audit_as_csv(audit))
    else:
        output.write(json_text({**audit.to_dict(), "notices": list(instance.notices)}))
    unmet = [name for name in dict.fromkeys(args.require) if not audit.holds[name]]
    for name in unmet:
        fault = "is undecided (try --time-limit)" if audit.holds[name] is None else "fails"
        print(f"evenhand: the required property {name} {fault}", file=sys.stderr)
    return output.status_after(stopped_by) or (REQUIREMENT_UNMET if unmet else 0)


def _refuse_undefined(required: list[str], audit: Audit) -> None:
    defined = [name for name in audit.holds if name not in audit.undefined]
    for name in required:
        if name not in defined:
            raise InputError(
                f"{name} is not worked out under these terms; require any of {', '.join(defined)}"
            )


def _properties(text: str) -> list[str]:
    names = [name.strip().lower().replace("-", "_") for name in text.split(",")]
    for name in names:
        if name not in PROPERTIES:
            raise argparse.ArgumentTypeError(
                f"there is no property {quoted(name)}; choose from {', '.join(PROPERTIES)}"
            )
    return names
