"""The `evenhand` command. Each subcommand is a module with `add_arguments` and `run`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from evenhand.cli.short_help import Parser
from evenhand.errors import InputError, InternalError
from evenhand.version import VERSION

BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, BROKEN_PIPE = 2, 70, 130, 141

COMMANDS = {
    "divide": "say who gets what, and why that is fair",
    "check": "audit a division that you already have",
    "shares": "work out what each person could be sure of by choosing last",
    "roles": "show what each row and column of a table is taken for, and why",
    "template": "write a spreadsheet for people to fill in",
    "serve": "run the web app, where people enter their values in private",
    "page": "build the web page that needs no server",
    "backup": "copy the web app's database, even while it runs",
    "relink": "give an organiser who has lost her link a new one",
    "compare": "run every method on one file, side by side",
    "generate": "write made-up instances for experiments",
    "batch": "divide every instance in a JSON Lines file",
}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give a file or a pipe its local code page, which lacks most names.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        parser = _parser(arguments[0] if arguments else None)
        args = parser.parse_args(arguments)
        if args.version:
            print(_version())
            return 0
        if args.command is None:
            parser.print_help(sys.stderr)
            return BAD_INPUT
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except InputError as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except InternalError as error:
        return _fail(f"internal error: {error}", INTERNAL_ERROR)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except MemoryError:
        return _fail("error: this input needs more memory than there is", BAD_INPUT)
    except BrokenPipeError:
        # Python flushes once more at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except OSError as error:
        return _fail(f"error: {error}", BAD_INPUT)


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = Parser(
        prog="evenhand",
        description="Divide indivisible things fairly, and prove how fair the division is.",
        epilog="Start with: evenhand template --people Ann,Bob -o values.xlsx",
    )
    parser.add_argument("--version", action="store_true", help="show the version and the build")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False
        )
        if name == chosen:
            module = import_module(f"evenhand.cli.{name}")
            module.add_arguments(command)
            command.shorten_help()
            command.set_defaults(run=module.run)
    return parser


def _version() -> str:
    from evenhand.kernels import compiled

    return f"evenhand {VERSION} ({'compiled' if compiled() else 'interpreted'} kernels)"


def _fail(message: str, status: int) -> int:
    shown = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in message)
    print(f"evenhand: {shown}", file=sys.stderr)
    return status
