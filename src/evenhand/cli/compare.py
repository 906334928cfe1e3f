"""`evenhand compare`: every method on one file."""

import argparse

from evenhand.cli import INTERRUPTED
from evenhand.cli.inputs import add_input_arguments, read_input
from evenhand.cli.options import add_solving_arguments, solving_options
from evenhand.cli.outputs import Output, add_output_arguments
from evenhand.cli.progress import progress_bar
from evenhand.comparison import compare
from evenhand.report.comparison import comparison_as_html, comparison_as_json, comparison_as_text

_RENDERERS = {"text": comparison_as_text, "json": comparison_as_json, "html": comparison_as_html}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    add_output_arguments(parser, tuple(_RENDERERS))
    add_solving_arguments(parser, one_method=False)


def run(args: argparse.Namespace) -> int:
    output = Output.checked(args, args.file)
    instance = read_input(args)
    with progress_bar("Comparing") as progress:
        trials = compare(instance, **solving_options(args), progress=progress)
    output.write(_RENDERERS[output.format](trials))
    return INTERRUPTED if trials[-1].division.stopped_by == "interrupt" else 0
