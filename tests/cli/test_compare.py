import json
import re

import pytest

import evenhand
from evenhand.cli import main
from evenhand.methods import METHODS_FOR_GOODS

VALUES = {"<i>Ann": {"a": 2, "b": 1, "c": 0}, "Bob": {"a": 2, "b": 0, "c": 1}}


@pytest.fixture
def compare(tmp_path, capsys):
    (tmp_path / "values.json").write_text(json.dumps(VALUES))

    def run(form, *flags):
        assert main(["compare", str(tmp_path / "values.json"), "--format", form, *flags]) == 0
        return capsys.readouterr().out

    return run


def test_json_holds_each_methods_own_result(compare):
    trials = json.loads(compare("json"))["methods"]
    assert [trial["result"] for trial in trials] == [
        evenhand.divide(VALUES, method).to_dict() for method in METHODS_FOR_GOODS
    ]
    assert trials[list(METHODS_FOR_GOODS).index("nash")]["welfare"] == pytest.approx(
        {"served": 2, "nash": 3**-0.5, "mean": 2 / 3}
    )


def test_text_has_a_row_for_each_method(compare):
    heading, *rows = compare("text").split("\n\n")[0].splitlines()
    assert heading.startswith("Method") and [row.split()[0] for row in rows] == list(
        METHODS_FOR_GOODS
    )
    nash = rows[list(METHODS_FOR_GOODS).index("nash")]
    assert nash.split()[1:9] == ["0", "50%", "50%", "yes", "66.6%", "yes", "none", "yes"]


def test_the_page_plots_three_measures_and_runs_nothing(compare):
    page = compare("html")
    assert page.count("<rect") == 3 * len(METHODS_FOR_GOODS)
    assert "<i>" not in page and "<script" not in page


def test_methods_that_cannot_honour_the_terms_are_named_with_why(compare):
    flags = ("--claims", "<i>Ann=2,Bob=1")
    result = json.loads(compare("json", *flags))
    assert {trial["method"] for trial in result["methods"]} == set(METHODS_FOR_GOODS) - set(
        result["left_out"]
    )
    assert "claims" in result["left_out"]["mms-efx"]
    for form in ("text", "html"):
        report = " ".join(compare(form, *flags).split())
        assert "two thirds" in report
        assert re.search("Left out.*mms-efx.*cannot honour", report)
        assert "Left out" in compare(form, "--cash", "5")
        assert "Left out" not in compare(form)
