import argparse
import shlex

import pytest

from evenhand.cli.inputs import add_input_arguments


@pytest.fixture
def command_line(tmp_path):
    """Parsed arguments for a table, in which | ends a row, and its flags."""

    def parse(table, flags=""):
        data = table if isinstance(table, bytes) else table.replace("|", "\n").encode()
        (tmp_path / "a").write_bytes(data)
        add_input_arguments(parser := argparse.ArgumentParser())
        return parser.parse_args([str(tmp_path / "a"), *shlex.split(flags)])

    return parse
