import json
from dataclasses import replace
from pathlib import Path

import pytest

import evenhand
from evenhand.cli import check, main

VALUES = {"=Ann": {"a, b": 6, "-rug": 3}, "Bob": {"a, b": 5, "-rug": 1}, "Zoë": {"a, b": 0}}
UNFAIR = {"Bob": ["a, b", "-rug"]}
CHECK = ["check", "values.json", "unfair.json"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("values.json").write_text(json.dumps(VALUES))
    Path("unfair.json").write_text(json.dumps(UNFAIR))


@pytest.mark.parametrize("name", ["result.csv", "result.json"])
def test_it_reads_what_divide_wrote(name, capsys):
    assert main(["divide", "values.json", "-o", name]) == 0
    assert main(["check", "values.json", name, "--require", "complete,EF1", "--format=json"]) == 0
    agents = json.loads(capsys.readouterr().out)["agents"]
    assert {agent["name"]: agent["items"] for agent in agents} == evenhand.divide(VALUES).bundles


def test_an_unfair_division_fails_only_what_is_required(capsys):
    assert main(CHECK) == 0
    assert "=Ann would rather have Bob's items, even without" in capsys.readouterr().out
    assert main([*CHECK, "--require", "envy-free", "--require", "complete", "--format=csv"]) == 1
    out, err = capsys.readouterr()
    assert "envy_free,false,0,'=Ann,Bob,\n" in out
    assert "envy_free fails" in err
    assert "complete" not in err


def test_undecided_does_not_meet_a_requirement(monkeypatch, capsys):
    audit = evenhand.check(VALUES, UNFAIR)
    undecided = replace(audit, holds={**audit.holds, "pareto_optimal": None})
    monkeypatch.setattr(check, "check_within", lambda *_: undecided)
    assert main([*CHECK, "--require", "pareto-optimal"]) == 1
    assert "pareto_optimal is undecided" in capsys.readouterr().err


def test_bad_usage(capsys):
    with pytest.raises(SystemExit, match="2"):
        main([*CHECK, "--require", "efz"])
    assert "choose from complete" in capsys.readouterr().err
    assert main(["check", "-", "-"]) == 2
    assert main([*CHECK, "-o", "unfair.json"]) == 2
    assert main([*CHECK, "-o", "audit.html"]) == 2
    assert json.loads(Path("unfair.json").read_text()) == UNFAIR
