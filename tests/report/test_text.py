import re
from dataclasses import replace
from typing import get_args

import pytest

import evenhand
from evenhand.algorithms import Step
from evenhand.algorithms.allocation import Action
from evenhand.division import Options
from evenhand.methods import METHODS
from evenhand.report import as_text
from evenhand.report.trace import trace_as_text

VALUES = {"Ann": {"piano": 6, "rug": 3, "lamp": 1}, "Bob": {"piano": 5, "rug": 1, "lamp": 4}}
UNFAIR = {"Ann": ["lamp"], "Bob": ["piano", "rug"]}


def said(bundles, **changes):
    division = evenhand.divide(VALUES)
    changes = {"optimal": False, "ladder": {}, **changes}
    text = as_text(replace(division, audit=evenhand.check(VALUES, bundles), **changes))
    return " ".join(text.split())


def test_it_says_who_gets_what_and_assumes_no_gender():
    text = said({"Ann": ["piano"], "Bob": ["rug", "lamp"]})
    assert "Ann gets piano. Ann's share is half (50%). By Ann's own values, what Ann gets" in text
    assert "worth 6 out of 10, or 60%, which is more than that share" in text
    assert "Bob gets rug and lamp." in text
    assert "(envy-free, and so EFX and EF1) Yes." in text
    assert not re.search(r"\b(she|her|he|his|him)\b", text, re.I)


@pytest.mark.parametrize(
    ("rung", "proof"),
    [
        ("envy_free", "No envy-free division of these items exists"),
        ("full_shares", "keeps envy this slight"),
        ("efx", "That is common, and no fault"),
    ],
)
def test_impossible_is_told_from_not_found(rung, proof):
    assert proof in said(UNFAIR, ladder={rung: "impossible"})
    not_found = said(UNFAIR, ladder={rung: "not_found"})
    assert proof not in not_found
    assert "nor ruled one out. A longer search (--time-limit" in not_found


def test_only_strict_efx_being_impossible_is_a_discovery():
    assert "discovery" not in said(UNFAIR, ladder={"efx": "impossible"})
    strict = said(UNFAIR, ladder={"efx": "impossible"}, options=Options("best-efx"))
    assert "discovery in mathematics: please keep this file" in strict


def test_an_improving_trade_is_spelled_out_and_excused_only_with_proof():
    text = said(UNFAIR, ladder={"efx": "not_found"})
    assert re.search(r"\(Pareto optimal\) No\. Moving .* and hurt nobody\. .*--method nash", text)
    assert "make envy worse" not in text
    assert "make envy worse" in said(UNFAIR, ladder={"nash_welfare": "reached"}, optimal=True)


def test_a_real_search_ends_the_argument_over_one_piano():
    text = " ".join(as_text(evenhand.divide({"Ann": {"piano": 1}, "Bob": {"piano": 1}})).split())
    assert "No envy-free division of these items exists" in text
    assert "worth 0 out of 1, or 0%, which is 0.5 short of that share" in text
    assert "a single item, which cannot be split" in text


def test_undecided_is_said_as_undecided():
    division = replace(evenhand.divide(VALUES), audit=evenhand.check(VALUES, UNFAIR))
    holds = {**division.holds, "mms": None, "pareto_optimal": None}
    text = as_text(replace(division, audit=replace(division.audit, holds=holds), ladder={}))
    assert text.count("Undecided.") == 2


@pytest.mark.parametrize(
    ("stop", "words"),
    [("work", "limit on work"), ("time", "time limit cut"), ("interrupt", "was interrupted")],
)
def test_a_run_cut_short_says_so(stop, words):
    assert words in said(UNFAIR, stopped_by=stop)
    assert words not in said(UNFAIR, stopped_by=None)


@pytest.mark.parametrize("method", [name for name in METHODS if name != "mms-chores"])
@pytest.mark.parametrize(
    "values", [[[]], [[3]], [[0, 0], [0, 0]], [[1]] * 3, [[0.1, 1e300, 3], [1e-300, 2, 1 / 3]]]
)
def test_edge_cases_read_in_short_lines(method, values):
    division = evenhand.divide(values, method, trace=True)
    text = trace_as_text(division) + as_text(division)
    assert all(f"Person {i} gets" in text for i in range(len(values)))
    assert max(map(len, text.splitlines())) <= 90


def test_thousands_with_nothing_take_one_passage():
    text = as_text(evenhand.divide([[1 + i % 7, 2] for i in range(2000)], "round-robin"))
    assert "1,998 people get nothing" in text
    assert len(text.splitlines()) < 80


def test_every_action_of_a_trace_has_words():
    steps = tuple(Step(action, (1,), ((0, 2),)) for action in get_args(Action))
    text = trace_as_text(replace(evenhand.divide(VALUES), trace=steps))
    assert len(re.findall(r"^\d+\. ", text, re.M)) == len(steps)
    assert "Bob now holds piano and lamp." in text
