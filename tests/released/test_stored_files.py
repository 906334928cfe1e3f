"""What users stored with a release opens whole."""

import json

import openpyxl
import pytest
import surface
from released.record import WILL

import evenhand
from evenhand.cli import main

BATCH = ["batch", "lines.jsonl", "-o", "answers.jsonl", "--epsilon", "0.1", "--seed", "3"]


def test_digests_and_generated_families_are_the_same(release):
    then = json.loads((release / "surface.json").read_text())["digests"]
    now = surface.digests()
    assert {name: now[name] for name in then} == then


@pytest.mark.parametrize("method", ["best", "mms-efx"])
@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
def test_check_finds_in_a_stored_result_what_was_found_then(release, method, extension):
    then = json.loads((release / f"{method}.json").read_text("utf-8"))
    assert evenhand.read("values.csv").digest == then["digest"]
    assert main(["check", "values.csv", f"{method}.{extension}", "-o", "audit.json"]) == 0
    now = json.loads((release / "audit.json").read_text("utf-8"))
    for old, new in zip(then["agents"], now["agents"], strict=True):
        assert old.items() <= new.items()
    assert now["unallocated"] == then["unallocated"]
    assert then["holds"].items() <= now["holds"].items()
    assert then["factors"].items() <= now["factors"].items()


@pytest.mark.parametrize("extension", ["json", "csv", "xlsx"])
def test_check_finds_in_a_stored_settlement_what_was_found_then(release, extension):
    if not (release / "will.json").exists():
        pytest.skip("that release had no terms")
    then = json.loads((release / "will.json").read_text("utf-8"))
    assert evenhand.read("values.csv").with_terms(then["terms"]).digest == then["digest"]
    assert main(["check", "values.csv", f"will.{extension}", *WILL, "-o", "audit.json"]) == 0
    now = json.loads((release / "audit.json").read_text("utf-8"))
    for old, new in zip(then["agents"], now["agents"], strict=True):
        assert old.items() <= new.items()
    assert all(now[key] == then[key] for key in ("unallocated", "sold", "terms"))
    assert then["holds"].items() <= now["holds"].items()


def test_a_workbook_keeps_its_headings_and_a_signed_settlement_its_reference(release):
    if not (release / "will.xlsx").exists():
        pytest.skip("that release had no terms")
    again = ["divide", "values.csv", *WILL, "--method", "least-envy", "-o", "again.xlsx"]
    assert main(again) == 0
    then, now = map(openpyxl.load_workbook, ("will.xlsx", "again.xlsx"))
    for sheet in then:
        assert set(next(sheet.values)) <= set(next(now[sheet.title].values)), sheet.title
    (reference,) = (row for sheet in then for row in sheet.values if row[0] == "Reference")
    assert any(row[:2] == reference[:2] for sheet in now for row in sheet.values)


def test_a_template_that_is_filled_in_later_is_read(release):
    workbook = openpyxl.load_workbook("template.xlsx")
    cells = {cell.value: cell for row in workbook.worksheets[0].iter_rows() for cell in row}
    values = {"Ann": {"Piano": 7, "Rug": 3}, "Bob": {"Piano": 4, "Rug": 6}}
    for person, row in values.items():
        for item, value in row.items():
            workbook.worksheets[0].cell(cells[item].row, cells[person].column, value)
    workbook.save("filled.xlsx")
    assert evenhand.read("filled.xlsx").to_dict() == values


@pytest.mark.parametrize("kept", [5, 3])
def test_a_batch_resumes_and_says_that_versions_mix(release, capsys, monkeypatch, kept):
    monkeypatch.setattr("evenhand.batch.resuming.VERSION", "later")
    rows = (release / "answers.jsonl").read_bytes().splitlines(keepends=True)
    earlier = b"".join(rows[:kept])
    (release / "answers.jsonl").write_bytes(earlier + b"".join(rows[kept:])[:30])
    assert main([*BATCH, "--jobs", "1"]) == 1
    answers = (release / "answers.jsonl").read_bytes()
    assert answers.startswith(earlier)
    assert [list(json.loads(row)) for row in answers.splitlines()] == [
        list(json.loads(row)) for row in rows
    ]
    said = capsys.readouterr().err
    assert f"from version '{release.name}'" in said
    assert f"5 lines, {kept} of them in an earlier run; 2 failed" in said
