import re

import pytest

from evenhand.cli import COMMANDS, main
from evenhand.flags import TERM_FLAGS
from evenhand.methods import METHODS


@pytest.fixture
def printed(capsys):
    def run(*words):
        with pytest.raises(SystemExit) as stop:
            main(words)
        assert stop.value.code == 0
        return capsys.readouterr().out

    return run


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))


def test_divide_fits_a_screen_and_starts_with_what_is_divided(printed):
    text = printed("divide", "--help")
    assert len(text.splitlines()) <= 25 and max(map(len, text.splitlines())) < 80
    assert max(text.index(f"--{flag}") for flag in TERM_FLAGS) < text.index("--epsilon")


@pytest.mark.parametrize("command", COMMANDS)
def test_short_help_leaves_out_no_flag(printed, command):
    short = printed(command, "--help")
    whole = printed(command, "--help-all") if "--help-all" in short else short
    listed = "\n".join(line.split("  ")[1] for line in whole.splitlines() if line[:3] == "  -")
    assert flags_in(listed) - {"--help"} <= flags_in(short)


def test_the_whole_help_explains_terms_and_methods(printed):
    text = " ".join(printed("divide", "--help-all").split())
    assert all(flag.help.split()[0] in text for _, flag in TERM_FLAGS.values())
    assert all(f" {name} {method.summary[:8]}" in text for name, method in METHODS.items())
