"""Help that fits one screen: a command with many flags lists them by topic."""

import argparse
import textwrap
from collections.abc import Iterator
from typing import Any

_MANY_FLAGS = 15
_WIDTH = 79
_NO_BREAK = "\N{NO-BREAK SPACE}"


class Parser(argparse.ArgumentParser):
    """Once `shorten_help` has found many flags, only `--help-all` says what each means."""

    is_short = False

    def shorten_help(self) -> None:
        if len(self._actions) < _MANY_FLAGS:
            return
        self.is_short = True
        arguments = (str(action.metavar) for action in self._actions if not action.option_strings)
        self.usage = f"%(prog)s {' '.join(arguments)} [flags]"
        self.add_argument("--help-all", action=_WholeHelp, nargs=0, help="show the whole help")

    def format_help(self) -> str:
        if not self.is_short:
            return super().format_help()
        ending = f"For what each flag means: {self.prog} --help-all"
        lines = [self.format_usage().rstrip(), str(self.description), *self._topics(), ending]
        return "\n".join(lines).replace(_NO_BREAK, " ") + "\n"

    def _topics(self) -> Iterator[str]:
        arguments, ungrouped, *groups = self._action_groups
        for argument in arguments._group_actions:
            yield _wrapped(f"{argument.metavar} is {argument.help}.")
        yield ""
        for group in (*groups, ungrouped):
            flags = [_shown(action) for action in group._group_actions]
            if flags := [flag for flag in flags if not flag.startswith("--help")]:
                title = str(group.title).partition(" (")[0]
                yield f"{title[0].upper()}{title[1:]}"
                yield _wrapped("  ".join(flags), indent="  ")


class _WholeHelp(argparse.Action):
    def __call__(self, parser: Any, *_: object, **__: object) -> None:
        parser.is_short = False
        parser.print_help()
        parser.exit()


def _shown(action: argparse.Action) -> str:
    """With its example, where it has one. A placeholder such as N would say nothing."""
    flag, example = action.option_strings[-1], action.metavar
    if isinstance(example, str) and not example.isupper():
        return f"{flag}{_NO_BREAK}{example}"
    return flag


def _wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False
    )
