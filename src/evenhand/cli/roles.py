"""`evenhand roles`."""

import argparse

from evenhand.cli.asking import role_lines
from evenhand.cli.inputs import add_input_arguments, reading_options
from evenhand.errors import InputError
from evenhand.formats import read_roles
from evenhand.formats.files import load


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)


def run(args: argparse.Namespace) -> int:
    roles = read_roles(load(args.file), args.file, strict=True, **reading_options(args))
    print(*role_lines(roles), sep="\n")
    print(f"\nThe cells are {roles.cells}. A ? marks a guess. To change a role: --role B=ignored")
    for notice in roles.notices:
        print(f"Note: {notice}")
    if roles.problem:
        raise InputError(roles.problem)
    return 0
