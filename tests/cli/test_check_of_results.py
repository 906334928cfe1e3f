"""`check` takes back whatever `divide` wrote, and believes what someone has changed since."""

import json
import random
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from evenhand.cli import main

VALUES = {
    "Ann": {"House": 900, "=Car": 10, "Old  sofa": 0, "Piano": 5},
    "Bob": {"House": 900, "=Car": 10, "Old  sofa": 0, "Piano": 5},
    "Zoë": {"House": 900, "=Car": 10, "Old  sofa": 0, "Piano": 5},
}
TERMS = {
    "cash": 100,
    "prices": {"=Car": 30},
    "can_pay": "any",
    "left_to": {"Piano": "Bob"},
    "barred": {"Ann": ["Old  sofa"]},
    "unwanted": "set-aside",
}
FORMATS = ["json", "csv", "xlsx"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(*words, status=0):
        capsys.readouterr()
        assert main([*words, "--format", "json"] if "-o" not in words else list(words)) == status
        out, err = capsys.readouterr()
        return json.loads(out) if out else err

    return command


def divided(run, form, values=VALUES, terms=TERMS):
    Path("values.json").write_text(json.dumps(values))
    Path("will.json").write_text(json.dumps({"valuations": values, "terms": terms}))
    run("divide", "will.json", "-o", f"result.{form}")
    return run("divide", "will.json")


def same(audit, result):
    keys = ("agents", "unallocated", "sold", "terms")
    verdicts = [
        {**found["holds"], "pareto_optimal": None, "mms": None} for found in (audit, result)
    ]
    for found in (audit, result):
        for agent in found["agents"]:
            agent.pop("share", None)
    return all(audit.get(key) == result.get(key) for key in keys) and verdicts[0] == verdicts[1]


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("file", ["will.json", "values.json"])
def test_rounding_flips_no_verdict_and_recorded_terms_are_used(run, form, file):
    result = divided(run, form)
    assert result["holds"]["envy_free"] and Fraction(result["agents"][0]["money"]).denominator == 3
    audit = run("check", file, f"result.{form}", "--require", "envy-free,complete")
    assert same(audit, result)
    notices = " ".join(audit["notices"])
    assert ("taken from the allocation" in notices) == (file == "values.json")
    assert "other" not in notices


@pytest.mark.parametrize("form", FORMATS)
def test_any_terms_come_back(run, form):
    draw = random.Random(form)
    for _ in range(12):
        values = [
            [draw.choice([0, 0, 1.005, draw.randint(1, 50)]) for _ in range(5)] for _ in "abc"
        ]
        terms = {
            "claims": {i: draw.randint(1, 4) for i in range(3)},
            "left_to": {0: draw.randrange(3)},
            "barred": {1: [2]},
            "unwanted": "set-aside",
            "cash": draw.choice([0, "10/7", 33]),
            "prices": {1: 20, 3: "0.125"},
            "can_pay": draw.choice(["any", "10/3", {0: 4}]),
            "advances": {2: 5},
        }
        terms = dict(draw.sample(sorted(terms.items()), draw.randint(0, 6)))
        result = divided(run, form, values, terms)
        assert same(run("check", "values.json", f"result.{form}"), result), terms


def receivers(result):
    return [agent["name"] for agent in result["agents"] if Fraction(agent["money"]) > 0]


def test_a_cent_moved_in_the_csv_is_believed(run):
    first, second = receivers(divided(run, "csv"))
    lines = Path("result.csv").read_text("utf-8").splitlines()
    for name, amount in ((first, "343.32"), (second, "343.35")):
        row = next(k for k, line in enumerate(lines) if line.startswith(f"{name},,,money"))
        cells = lines[row].split(",")
        lines[row] = ",".join([*cells[:5], amount, *cells[6:]])
    payer = next(k for k, line in enumerate(lines) if "pays in" in line and ",money," in line)
    lines[payer] = lines[payer].replace("556.66,", "556.67,")
    Path("result.csv").write_text("\n".join(lines), "utf-8")
    audit = run("check", "will.json", "result.csv")
    assert {agent["money"] for agent in audit["agents"]} == {"343.32", "343.35", "-556.67"}
    assert not audit["holds"]["envy_free"]


def test_an_amount_changed_in_the_workbook_is_believed(run):
    divided(run, "xlsx")
    book = openpyxl.load_workbook("result.xlsx")
    rows = {row[3].value: row for row in book["Statement of account"].iter_rows()}
    rows["money"][2].value += 5
    book.save("result.xlsx")
    assert "add" in run("check", "will.json", "result.xlsx", status=2)
    rows["sold"][1].value += 5
    book.save("result.xlsx")
    audit = run("check", "will.json", "result.xlsx")
    assert audit["terms"]["prices"] == {"=Car": "35"}
    assert not audit["holds"]["envy_free"]


@pytest.mark.parametrize("form", FORMATS)
def test_other_terms_are_noticed(run, form):
    divided(run, form)
    audit = run("check", "values.json", f"result.{form}", "--claims", "Ann=2,Bob=1,Zoë=1")
    assert "made under other terms (claims)" in " ".join(audit["notices"])
    assert audit["agents"][0]["claim"] == "0.5"


@pytest.mark.parametrize("form", ["json", "xlsx"])
def test_other_values_are_noticed(run, form):
    divided(run, form)
    Path("values.json").write_text(json.dumps({**VALUES, "Ann": {"House": 1}}))
    assert "digest differs" in " ".join(run("check", "values.json", f"result.{form}")["notices"])


def test_a_property_that_the_terms_rule_out_cannot_be_required(run):
    divided(run, "json")
    assert "mms is not" in run("check", "will.json", "result.json", "--require=mms", status=2)
    divided(run, "json", terms={})
    assert "efm is not" in run("check", "will.json", "result.json", "--require=efm", status=2)
