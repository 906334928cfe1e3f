import json
import os
import random
import signal
from dataclasses import replace
from fractions import Fraction

import brute
import pytest

import evenhand
from evenhand import budget
from evenhand.methods import METHODS, METHODS_FOR_GOODS
from evenhand.search.outcome import Outcome

ORDINARY = [[[5, 0, 2]], [[], []], [[1], [2], [3]], [[0, 0], [0, 0]], [[0, 0, 0], [1, 0, 2]]]


@pytest.mark.parametrize("method", METHODS_FOR_GOODS)
def test_every_method_takes_odd_but_ordinary_instances(method):
    for rows in [*ORDINARY, *brute.instances(25, seed=3)]:
        for slack in (0, 0.1):
            result = evenhand.divide(rows, method, epsilon=slack, delta=slack).to_dict()
            assert json.loads(json.dumps(result)) == result
            placed = [g for agent in result["agents"] for g in agent["items"]]
            assert sorted(placed + result["unallocated"]) == list(range(len(rows[0])))


@pytest.mark.parametrize("method", METHODS_FOR_GOODS)
def test_the_order_of_listing_does_not_matter(method):
    rng = random.Random(0)
    for rows in brute.instances(12, seed=4):
        people, items = range(len(rows)), range(len(rows[0]))
        results = []
        for _ in range(2):
            named = {
                f"p{i}": {f"g{g}": rows[i][g] for g in rng.sample(items, len(items))}
                for i in rng.sample(people, len(people))
            }
            division = evenhand.divide(named, method, seed=5)
            assert list(division.bundles) == list(named)
            results.append({name: set(bundle) for name, bundle in division.bundles.items()})
        assert results[0] == results[1]


def test_the_seed_breaks_ties_without_favour():
    twins = {"Ann": {"ring": 1}, "Bob": {"ring": 1}}
    wins = sum(bool(evenhand.divide(twins, seed=seed).bundles["Ann"]) for seed in range(200))
    assert 70 < wins < 130


def test_the_result_format():
    values = {"Ann": {"piano": 600, "rug": 400}, "Bob": {"piano": 450, "rug": 700.5}}
    result = evenhand.divide(values, epsilon=Fraction(1, 30), seed=3, time_limit=2.5).to_dict()
    assert result["agents"][1] == {
        "name": "Bob",
        "items": ["rug"],
        "value": "700.5",
        "share": {"lower": "450", "upper": "450"},
    }
    assert result["options"] == {"epsilon": "1/30", "delta": "0", "time_limit": "2.5"}
    expected = {"format": 1, "method": "best", "mms_ratio": "1", "optimal": True, "seed": 3}
    assert result.items() >= {**expected, "cut_short": False, "unallocated": []}.items()
    assert result["version"] == evenhand.__version__ and result["digest"].startswith("sha256:")


@pytest.mark.parametrize(
    ("method", "outcome", "broken"),
    [
        ("best", Outcome([[0], [1]]), "a complete division"),
        ("mms-ef1", Outcome([[0, 1, 2], [3]]), "EF1"),
        ("mms", Outcome([[0, 1, 2], [3]]), "a proven part of each share"),
        ("mms-efx", Outcome([[0, 1, 2], [3]]), "EFX"),
        ("efx-charity", Outcome([[0], [1]]), "unenvied leftovers"),
        ("nash", Outcome([[0, 1, 2], [3]], optimal=True), "promised EF1"),
        ("best", Outcome([[0, 1], [2, 3]], ladder={"envy_free": "impossible"}), "the rungs"),
        ("round-robin", Outcome([[0, 1], [1, 2, 3]]), "given twice"),
    ],
)
def test_a_broken_promise_never_becomes_a_division(method, outcome, broken, monkeypatch):
    monkeypatch.setitem(METHODS, method, replace(METHODS[method], solve=lambda run: outcome))
    with pytest.raises(evenhand.InternalError, match=broken):
        evenhand.divide([[1, 1, 1, 1]] * 2, method)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "fastest"}, "choose from best"),
        ({"epsilon": 0.7}, "less than 2/3"),
        ({"delta": 1}, "less than 1"),
        ({"delta": -0.1}, "delta is negative"),
        ({"seed": 1.5}, "not a whole number"),
        ({"time_limit": float("nan")}, "NaN"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(evenhand.InputError, match=message):
        evenhand.divide([[1]], **options)


def test_ctrl_c_returns_the_best_so_far(monkeypatch):
    monkeypatch.setattr(budget, "_SECONDS_BETWEEN_REPORTS", 0)
    sent = []

    def press_once(_):
        if not sent:
            sent.append(True)
            os.kill(os.getpid(), signal.SIGINT)

    rows = evenhand.generate("appraised", 20, 100)
    division = evenhand.divide(rows, time_limit=600, progress=press_once)
    assert division.stopped_by == "interrupt" and not division.optimal
    assert division.holds["complete"] and division.holds["ef1"]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_second_ctrl_c_raises():
    with pytest.raises(KeyboardInterrupt), budget.Budget().catching_interrupt():
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)


def test_a_notebook_shows_names_as_text():
    table = evenhand.divide({"<b>Ann": {"<script>": 1}})._repr_html_()
    assert "<td>&lt;b&gt;Ann</td><td>&lt;script&gt;</td>" in table
