"""`evenhand shares`: each person's maximin share."""

import argparse
from fractions import Fraction

from evenhand.budget import Budget
from evenhand.cli.inputs import add_input_arguments, read_input
from evenhand.cli.numbers import add_time_limit, exact_number
from evenhand.cli.outputs import Output, add_output_arguments
from evenhand.cli.progress import progress_bar
from evenhand.instance import Problem
from evenhand.instance.numbers import as_fraction, as_seconds
from evenhand.report.share_lists import ShareList
from evenhand.shares import bounds_for, check_parts, cost_bounds_for, tighten_all


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--parts",
        type=int,
        metavar="K",
        help="piles to split into (default: one a person, or 4 for a claim of a quarter)",
    )
    parser.add_argument(
        "--epsilon",
        type=exact_number,
        default=0,
        metavar="E",
        help="stop once the lower bound is 1 - E of the upper (default: 0, exact)",
    )
    add_time_limit(parser, "until every share is settled")
    add_output_arguments(parser, ("text", "json", "csv"))


def run(args: argparse.Namespace) -> int:
    epsilon = as_fraction(args.epsilon, "epsilon", below=Fraction(1))
    if args.parts is not None:
        check_parts(args.parts)
    output = Output.checked(args, args.file)
    with progress_bar("Working out shares") as progress:
        budget = Budget(seconds=as_seconds(args.time_limit), progress=progress)
        problem = Problem.of(read_input(args))
        parts = (args.parts,) * len(problem.claims) if args.parts else problem.share_parts
        with budget.catching_interrupt():
            bounds = (cost_bounds_for if problem.chores else bounds_for)(problem.goods, parts)
            tighten_all(bounds, budget, epsilon)
    settled = all(share.within(epsilon) for share in bounds)
    stopped_by = None if settled and budget.stopped_by == "time" else budget.stopped_by
    shares = ShareList(problem, bounds, parts, epsilon, stopped_by)
    writers = {"text": shares.as_text, "json": shares.as_json, "csv": shares.as_csv}
    output.write(writers[output.format]())
    return output.status_after(stopped_by)
