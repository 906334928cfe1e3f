"""Measure Evenhand beside its peers, and write the tables of docs/performance.md.

Run it alone, on Linux. The peers install into environments of their own.
"""

import argparse
from pathlib import Path

import chore_tables
import command_tables
import constraint_tables
import cost_tables
import division_tables
import money_tables
import page_tables
import reading_tables
import rent_tables
import share_tables
import verdict_tables
from environments import Environments
from harness import Bench, write_section

TABLES = {
    "exact": share_tables.exact,
    "frangioni": share_tables.frangioni,
    "cost-shares": share_tables.of_costs,
    "approximate": share_tables.approximate,
    "paper": division_tables.paper,
    "default": division_tables.default,
    "envy-free": division_tables.envy_free,
    "verdict-envy": verdict_tables.envy,
    "verdict-pareto": verdict_tables.pareto,
    "chores": chore_tables.beside_cpsat,
    "many-chores": chore_tables.at_scale,
    "release": cost_tables.release,
    "claims": cost_tables.claims,
    "floats": cost_tables.floats,
    "near-ties": cost_tables.near_ties,
    "money": money_tables.peers,
    "money-growth": money_tables.growth,
    "money-release": money_tables.release,
    "courses": constraint_tables.courses,
    "course-growth": constraint_tables.growth,
    "prices": constraint_tables.prices,
    "rent": rent_tables.rent,
    "large": division_tables.large,
    "reading": reading_tables.reading,
    "refusal": reading_tables.refusal,
    "startup": command_tables.startup,
    "batch": command_tables.batch,
    "page": page_tables.page,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"default: all of {', '.join(TABLES)}")
    Environments.add_arguments(parser)
    parser.add_argument("--frangioni", type=Path, metavar="FOLDER", help="of PCMAX_*.txt files")
    parser.add_argument("--cases", type=Path, metavar="FILE", help="JSON Lines, for envy-free")
    parser.add_argument(
        "--household", type=Path, metavar="FILE", help="a survey as CSV, for the verdicts"
    )
    parser.add_argument(
        "--courses", type=Path, metavar="FOLDER", help="of JSON files with valuations and terms"
    )
    parser.add_argument(
        "--brief",
        action="store_true",
        help="try a few cases of the verdicts and costs, and write nothing",
    )
    args = parser.parse_args()
    if unknown := set(args.tables) - set(TABLES):
        parser.error(f"no such table: {', '.join(unknown)}")
    bench = Bench.of(
        args,
        frangioni=args.frangioni,
        cases=args.cases,
        household=args.household,
        courses=args.courses,
        brief=args.brief,
    )
    for name in args.tables or TABLES:
        print(f"## {name}", flush=True)
        if (text := TABLES[name](bench)) and not args.brief:
            write_section("performance.md", name, text)


if __name__ == "__main__":
    main()
