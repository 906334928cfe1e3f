import html
import io
import json
import os
import re
import shlex
import signal
import sys
from pathlib import Path

import pytest

import evenhand
from evenhand.cli import divide, main, progress

TABLE = "Item,Ann,Bob\npiano,6,5\nrug,3,1\nlamp,1,4\n"


@pytest.fixture(autouse=True)
def values(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("values.csv").write_text(TABLE)


def test_json_is_the_result_and_a_trace_does_not_corrupt_it(capsys):
    flags = ["--method", "mms-ef1", "--epsilon", "1/10", "--delta", "0.25", "--seed", "-4"]
    assert main(["divide", "values.csv", *flags, "--format", "json", "--trace"]) == 0
    out, err = capsys.readouterr()
    instance = evenhand.read("values.csv")
    expected = evenhand.divide(instance, "mms-ef1", epsilon=0.1, delta=0.25, seed=-4)
    assert json.loads(out) == expected.to_dict()
    assert "proposes piles" in err


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("out.txt", b"WHO GETS"),
        ("out.JSON", b"{"),
        ("out.csv", b"person,item,value\n"),
        ("out.xlsx", b"PK"),
        ("out.html", b"<!doctype html>"),
    ],
)
def test_the_extension_picks_the_format(name, start, capsys):
    assert main(["divide", "values.csv", "-o", name]) == 0
    assert Path(name).read_bytes().startswith(start)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["-o", "./values.csv"], "is the input file"),
        (["-o", "link.csv"], "is the input file"),
        (["-o", "missing/out.csv"], "folder does not exist"),
        (["-o", "."], "is a folder"),
        (["-o", "out.pdf"], "add --format"),
        (["--epsilon", "0.7"], "less than 2/3"),
        (["--time-limit", "nan"], "not a finite number"),
        (["--delta", "1e999999999"], "digits"),
        (["--method", "fastest"], "choose from best"),
    ],
)
def test_bad_options_are_refused_before_anything_is_read(flags, cause, capsys):
    os.link("values.csv", "link.csv")
    assert main(["divide", "values.csv", *flags]) == 2
    err = capsys.readouterr().err
    assert cause in err
    assert "Read 2 people" not in err
    assert Path("values.csv").read_text() == TABLE


def test_the_command_on_the_page_repeats_the_run(capsys):
    Path("-Gran's things.csv").write_text(TABLE)
    flags = ["--people", "columns", "--decimal", "point", "--seed", "7", "--epsilon", "1/30"]
    flags += ["--claims", "Ann=2/3,Bob=1/3", "--cash", "-2", "--can-pay", "any"]
    assert main(["divide", "--format", "html", *flags, "--", "-Gran's things.csv"]) == 0
    page = capsys.readouterr().out
    command = html.unescape(re.search("<code>(evenhand .*)</code>", page)[1])
    assert "--people columns --decimal point" in command
    assert main([*shlex.split(command)[1:], "--format", "html"]) == 0
    assert capsys.readouterr().out == page


def test_ctrl_c_prints_the_result_so_far(monkeypatch, capsys):
    solve = divide.divide_within

    def interrupted(*args, **options):
        signal.raise_signal(signal.SIGINT)
        return solve(*args, **options)

    monkeypatch.setattr(divide, "divide_within", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert main(["divide", "values.csv", "--format", "json"]) == 130
    finally:
        signal.signal(signal.SIGINT, before)
    out, err = capsys.readouterr()
    assert json.loads(out)["holds"]["ef1"]
    assert "interrupted" in err


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_terminal_gets_no_control_codes_and_no_workbook(monkeypatch):
    Path("odd.json").write_text(json.dumps({"A\x1b[2J": {"x": 1}}))
    monkeypatch.setattr(sys, "stdout", Terminal())
    assert main(["divide", "odd.json", "--format", "csv"]) == 0
    assert main(["divide", "odd.json", "--format", "xlsx"]) == 2
    assert sys.stdout.getvalue() == "person,item,value\nA\\x1b[2J,x,1\n"


def test_the_bar_shows_only_at_a_terminal_and_only_for_long_work(monkeypatch):
    with progress.progress_bar("Dividing") as report:
        assert report is None
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_SHOWING", 1000)
    with progress.progress_bar("Dividing") as report:
        report(0.1)
        assert sys.stderr.getvalue() == ""
        monkeypatch.setattr(progress, "_SECONDS_BEFORE_SHOWING", 0)
        report(None)
        report(0.5)
    assert "50%" in sys.stderr.getvalue()
