"""What holds of a report, whatever is divided."""

import json
import random
import re
import shlex
from dataclasses import replace
from pathlib import Path

import pytest
from reports import KINDS, book_of, divided, instance_of, readings

import evenhand
from evenhand import report
from evenhand.cli import main
from evenhand.instance import as_instance
from evenhand.instance.numbers import exact_text
from evenhand.report.comparison import comparison_as_html, comparison_as_text
from evenhand.report.contents import Contents
from evenhand.report.kinds import kind_of
from evenhand.report.text import audit_as_text
from evenhand.report.trace import trace_as_text

every_kind = pytest.mark.parametrize("kind", KINDS)


@every_kind
def test_it_uses_everyday_words(kind):
    division = divided(kind)
    for reading in (*readings(division), audit_as_text(division.instance, division.audit)):
        # A workbook's headings are part of the released format.
        prose = re.sub(r"Own bundle|--seed \d+|<\{.*\}>", "", reading)
        assert not re.findall(r"\b(claims?|bundles?|seed|she|her|he|his|None)\b", prose)


@pytest.mark.parametrize("kind", ["bids", "prices", "rent"])
def test_every_amount_has_its_sign(kind):
    text, page, _ = readings(divided(kind))
    for reading in (text, page):
        assert "£" in reading
        assert not re.findall(r"(?<![£\d,])\d[\d,]*\.\d\d\b(?!%)", reading)


@every_kind
def test_no_heading_of_a_table_is_empty(kind):
    assert not re.search(r"<th[^>]*>(<bdi>)?\s*(</bdi>)?</th>", report.as_html(divided(kind)))


@every_kind
@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_check_reads_back_what_divide_writes(kind, form, tmp_path, capsys):
    (values, terms), given = KINDS[kind], tmp_path / "given.json"
    given.write_text(json.dumps({"valuations": values, "terms": terms}))
    division, written = divided(kind), tmp_path / f"division.{form}"
    written.write_bytes(
        report.as_xlsx(division) if form == "xlsx" else report.as_csv(division).encode()
    )
    assert main(["check", str(given), str(written), "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["holds"] == division.holds
    for agent, own in zip(found["agents"], division.audit.standings, strict=True):
        assert agent["items"] == list(own.items)
        assert agent.get("money") == (None if own.money is None else exact_text(own.money))


@every_kind
def test_what_one_person_reads_needs_nobody_elses_values_or_limits(kind):
    contents, (values, terms) = Contents.of(divided(kind)), KINDS[kind]
    for i, own in enumerate(contents.audit.standings):
        hers = {
            name: row if name == own.name else dict.fromkeys(row, 0) for name, row in values.items()
        }
        alone = dict(terms)
        if kind in ("bids", "prices", "rent"):
            limit = terms.get("can_pay", {}).get(own.name, "any" if kind == "rent" else 0)
            alone["can_pay"] = dict.fromkeys(values, "any") | {own.name: limit}
        share = None if own.share_upper is None else (own.share_lower, own.share_upper)
        private = kind_of(contents.listing).own_part(as_instance(hers, alone), i, share)
        whole = contents.kind.own_parts(contents.case.problem, contents.audit.standings, True)(i)
        for part in ("first", "reasons", "figures", "table", "chart", "footnote"):
            assert getattr(private, part) == getattr(whole, part)
        assert re.search(r"\b[Yy]our?\b", " ".join(private.reasons))


@every_kind
def test_names_stay_text(kind):
    text = json.dumps(KINDS[kind])
    for name in {*KINDS[kind][0], *KINDS[kind][0]["Ann"]}:
        text = text.replace(f'"{name}"', json.dumps(f"=<b>{name}\x1b"))
    values, terms = json.loads(text)
    instance = replace(as_instance(values, terms), currencies=("<b>",))
    division = evenhand.divide(instance, trace=True)
    assert "\x1b" not in report.as_text(division) + trace_as_text(division)
    assert not re.search("<b>|\x1b", report.as_html(division), re.I)
    assert not re.search('(^|,)"?=', report.as_csv(division), re.M)
    cells = [cell for sheet in book_of(division) for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type in "fe"]


@every_kind
def test_methods_are_compared(kind):
    trials = evenhand.compare(instance_of(kind))
    text, page = comparison_as_text(trials), comparison_as_html(trials)
    for trial in trials:
        assert re.search(f"^{trial.division.method} +\\S", text, re.M)
        assert f'<th scope="row">{trial.division.method}</th>' in page


def random_terms(draw, kind, people, items):
    def some(names, choices):
        return {name: draw.choice(choices) for name in names if draw.random() < 0.5}

    if kind == "rent":
        return {
            "rent": draw.choice([0, 10, "100/7"]),
            "can_pay": some(range(1, people), [0, 3.335]),
        }
    terms = {"claims": {i: draw.choice([1, 1, 1, 3]) for i in range(people)}}
    if draw.random() < 0.2:
        terms["left_to"] = {items - 1: 0}
    if kind == "chores":
        return terms | {"chores": True}
    if kind == "places":
        groups = [{"items": list(range(items))[:2], "at_most": draw.randint(0, 1)}]
        counts = {"at_most": some(range(people), [0, 1, 2]), "seats": some(range(items), [1, 2, 9])}
        return terms | counts | {"groups": groups}
    terms |= {"cash": draw.choice([0, 10, "100/7"]), "prices": some(range(items), [0, 2, 7.005])}
    terms |= {"can_pay": some(range(people), [1, "any"]), "advances": some(range(people), [1, 30])}
    if terms["prices"].get(0) and items > 1:
        terms |= draw.choice([{}, {"keeps": {0: 0}}, {"owed_on": {0: 1}}])
    return terms | {"count_at": "prices"} if kind == "prices" else terms


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "goods"])
def test_any_small_division_has_a_report(kind):
    draw = random.Random(kind)
    for _ in range(30):
        people = draw.randint(1, 4)
        items = people if kind == "rent" else draw.randint(1, 5)
        values = [[draw.choice([0, 0, 1.5, 4, 9, 40]) for _ in range(items)] for _ in range(people)]
        division = evenhand.divide(values, terms=random_terms(draw, kind, people, items))
        text = report.as_text(division)
        assert max(map(len, text.splitlines())) <= 100
        assert not re.search(
            r"None|  \.|\.\.|, \.", text + audit_as_text(division.instance, division.audit)
        )
        assert all(f"Person {i} " in text for i in range(people))
        assert report.as_html(division).count('class="card"') == people
        assert report.as_csv(division).startswith("person,item,value,kind")


def test_the_manual_shows_real_output(monkeypatch, capsys):
    monkeypatch.chdir(Path(__file__).parents[2])
    manual = Path("docs/report.md").read_text("utf-8")
    shown = re.findall(r"```sh\nevenhand (.*)\n```\n[^`#]*```text\n([^`]*)```", manual)
    assert len(shown) == 2
    for command, output in shown:
        assert main(shlex.split(command)) == 0
        assert output in capsys.readouterr().out
