"""`evenhand divide`: who gets what, and how each person fares."""

import argparse
import sys

from evenhand import report
from evenhand.budget import Budget
from evenhand.cli.inputs import add_input_arguments, input_words, read_input
from evenhand.cli.options import add_solving_arguments, solving_options
from evenhand.cli.outputs import Output, add_output_arguments
from evenhand.cli.progress import progress_bar
from evenhand.division import Division, Options, divide_within
from evenhand.report.trace import trace_as_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_output_arguments(parser, ("text", "json", "csv", "xlsx", "html"))
    method = add_solving_arguments(parser)
    method.add_argument("--trace", action="store_true", help="show each round of the algorithm")


def run(args: argparse.Namespace) -> int:
    options = Options.checked(args.method, **solving_options(args))
    output = Output.checked(args, args.file)
    with progress_bar("Dividing") as progress:
        budget = Budget(seconds=options.time_limit, progress=progress)
        instance = read_input(args)
        with budget.catching_interrupt():
            division = divide_within(instance, options, budget, trace=args.trace)
    result = _rendered(division, output.format, _source(args))
    if args.trace and output.format == "text":
        result = f"{trace_as_text(division)}\n{result!s}"
    elif args.trace:
        sys.stderr.write(trace_as_text(division))
    output.write(result)
    return output.status_after(division.stopped_by)


def _rendered(division: Division, form: str, source: list[str]) -> str | bytes:
    if form == "html":
        return report.as_html(division, source=source)
    if form == "xlsx":
        return report.as_xlsx(division, source=source)
    if form == "text":
        return report.as_text(division)
    return report.as_json(division) if form == "json" else report.as_csv(division)


def _source(args: argparse.Namespace) -> list[str]:
    """FILE with its reading flags and terms, as words that a command would read back."""
    file = f"./{args.file}" if args.file.startswith("-") and args.file != "-" else args.file
    return [file, *input_words(args)]
