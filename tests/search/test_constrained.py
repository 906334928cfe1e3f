import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from audit.rules import Rules, close_calls, divisions
from search.within import keeps_the_floor, ladder_is_true, problem_of, rank, top, varied

import evenhand
from evenhand.budget import Budget
from evenhand.division import Options, divide_within
from evenhand.instance import Problem, as_instance
from evenhand.kernels.envy_level import ANY_ENVY, EF1, EFX_POSITIVE, NO_ENVY
from evenhand.search import constrained
from evenhand.search.constrained import judge, turns
from evenhand.search.constrained.branching import Formulation
from evenhand.search.constrained.judge import Judge
from evenhand.search.constrained.places import Places
from evenhand.search.constrained.trading import traded

PROBLEMS = [varied(seed) for seed in range(160)]
LEVELS = {"ef1": EF1, "efx_positive": EFX_POSITIVE, "envy_free": NO_ENVY}


def courses(students, offered, seed=0):
    rng = random.Random(seed)
    rows = [
        [rng.choice([0, 0, 1, 3, 7]) * (1 + g % 3) for g in range(offered)] for _ in range(students)
    ]
    return rows, {
        "seats": {g: rng.randint(2, 6 * students // offered) for g in range(offered)},
        "at_most": {i: rng.randint(2, 5) for i in range(students)},
        "groups": [{"items": rng.sample(range(offered), 2)} for _ in range(offered)],
    }


def subset_sums(items=90):
    """Values are prices, so that every best part is a hard question."""
    rng = random.Random(0)
    prices = [rng.randrange(10**14, 10**15) for _ in range(items)]
    terms = {"prices": dict(enumerate(prices)), "advances": {0: sum(prices) // 9}}
    return [prices] * 3, {"count_at": "prices", "cash": -sum(prices) // 3, **terms}


@pytest.mark.parametrize("method", ["best", "nash"])
def test_the_floor_holds_with_the_search_off(method):
    for rules in PROBLEMS:
        outcome = getattr(constrained, method)(problem_of(rules), Budget(0))
        assert outcome.bundles == list(
            map(sorted, constrained.round_robin(problem_of(rules)).bundles)
        )
        assert keeps_the_floor(rules, outcome.bundles), rules


def test_picking_is_ef1_with_only_counts_and_bars():
    for rules in PROBLEMS:
        terms = {"at_most": {i: 1 + (i + len(rules.items)) % 3 for i in rules.people}}
        counts = Rules(rules.rows, terms | {"barred": rules.terms.get("barred", {})})
        bundles = constrained.round_robin(problem_of(counts)).bundles
        assert counts.envy_factors(list(map(frozenset, bundles)))["ef1"] == 1, counts


def test_turns_go_by_claim():
    terms = {"claims": {0: 3, 1: 1}, "at_most": 5}
    division = evenhand.divide([[8, 7, 6, 5, 4, 3, 2, 1]] * 2, "round-robin", terms=terms)
    assert {0, 1} < set(division.bundles[0]) and len(division.bundles[0]) == 5


@pytest.mark.parametrize("method", ["best", "nash"])
@pytest.mark.parametrize("searches_used", ["the tree alone", "all"])
def test_the_ladder_agrees_with_enumeration(method, searches_used, monkeypatch):
    monkeypatch.setattr(turns, "is_tiny", lambda table: searches_used != "all")
    if searches_used != "all":
        monkeypatch.setattr(turns, "worth_annealing", lambda table: False)
    assert not [rules for rules in PROBLEMS if not ladder_is_true(rules, method)]


def test_local_searches_keep_the_floor_and_claim_nothing_false(monkeypatch):
    monkeypatch.setattr(turns, "is_tiny", lambda table: False)
    monkeypatch.setattr(turns, "allowance", lambda table, unsettled: 1_000_000)
    monkeypatch.setattr(Formulation, "if_small_enough", lambda judge: None)
    at_the_top = 0
    for rules in PROBLEMS:
        assert ladder_is_true(rules, must_prove=False), rules
        bundles = constrained.best(problem_of(rules), Budget()).bundles
        at_the_top += rank(rules, bundles, "best") == top(rules, "best")
    assert at_the_top > 0.9 * len(PROBLEMS)


def test_envy_and_waste_are_judged_as_a_naive_reading_has_them():
    seen = set()
    for rules, held in itertools.chain(divisions(250), close_calls(250)):
        bundles = [[g for g in bundle if rules.value(i, [g])] for i, bundle in enumerate(held)]
        sets, judging = list(map(frozenset, bundles)), Judge(Places(problem_of(rules)), True)
        factors = rules.envy_factors(sets)
        level = max((LEVELS[name] for name in factors if factors[name] == 1), default=ANY_ENVY)
        assert judging.measure(bundles, Budget()).envy == level, rules
        assert judging.is_sound(bundles, Budget()) is not rules.wasted(sets), rules
        swapped, is_sound = judging.swapped(bundles, Budget())
        assert is_sound and keeps_the_floor(rules, swapped), rules
        assert all(map(Fraction.__ge__, map(Fraction, rules.own(swapped)), rules.own(bundles)))
        seen.add((level, rules.wasted(sets)))
    assert len(seen) == 8


def test_ef1_can_be_impossible():
    clashes = [{"items": [g, h]} for g in range(3) for h in range(3, 6)]
    division = evenhand.divide([[2, 2, 2, 3, 3, 3]] * 4, terms={"groups": clashes})
    assert division.ladder["ef1"] == "impossible" and division.optimal


def test_the_search_reaches_ef1_where_picking_does_not():
    rows, terms = [[10, 9, 9], [1, 3, 2]], {"seats": {0: 2}}
    picked = (evenhand.divide(rows, "round-robin", terms=terms, seed=seed) for seed in range(6))
    assert not all(division.holds["ef1"] for division in picked)
    assert evenhand.divide(rows, terms=terms).holds["ef1"]


def test_the_best_item_is_not_left_over_to_end_envy():
    division = evenhand.divide([[10, 1, 1]] * 2, terms={"at_most": 1})
    assert [0] in division.bundles.values() and division.ladder["envy_free"] == "impossible"


def test_counts_that_add_up_are_all_filled():
    counts = {0: 29, 1: 20, 2: 20, 3: 12}
    division = evenhand.divide(evenhand.generate("correlated", 4, 81), terms={"at_most": counts})
    assert {person: len(bundle) for person, bundle in division.bundles.items()} == counts
    assert division.holds["envy_free"] and division.optimal


def test_an_heir_gives_up_many_things_for_the_house():
    rows = [[500] + [3] * 40, [0] + [2] * 40, [0] + [1 + g % 2 for g in range(40)]]
    prices = {0: 4_000} | dict.fromkeys(range(1, 41), 10)
    terms = {"count_at": "prices", "prices": prices, "can_pay": {0: 2_540}}
    division = evenhand.divide(rows, terms=terms)
    assert division.bundles[0] == [0] and not division.sold and division.optimal


def test_rings_find_the_best_assignment():
    for seed in range(30):
        rng = random.Random(seed)
        rows = [[rng.choice([0, *range(1, 9)]) for _ in range(4)] for _ in range(5)]
        rules = Rules(rows, {"at_most": dict.fromkeys(range(5), 1), "seats": {0: 1 + seed % 3}})
        found = traded(Judge(Places(problem_of(rules)), False), [[] for _ in rows], Budget())
        assert rank(rules, found, "nash") == top(rules, "nash"), rules


def test_an_envier_takes_several_items_where_each_clashes_with_hers():
    clashes = [{"items": [0, g], "at_most": 1} for g in (1, 2, 3)]
    rules = Rules([[1, 1, 1, 1], [0, 5, 5, 5]], {"groups": clashes})
    found = traded(Judge(Places(problem_of(rules)), True), [[0], [1, 2, 3]], Budget())
    assert keeps_the_floor(rules, found) and rank(rules, found, "best")[0]


def test_courses_end_ef1_with_more_welfare_than_picking():
    rows, terms = courses(240, 16)
    ours, picked = (
        evenhand.divide(rows, method, terms=terms) for method in ("best", "round-robin")
    )
    logs = [np.log([float(p.value) for p in d.audit.standings]).mean() for d in (ours, picked)]
    assert ours.holds["ef1"] and ours.holds["no_waste"] and logs[0] > logs[1] + 0.01
    assert ours.to_dict() == evenhand.divide(rows, terms=terms).to_dict()


def test_hard_best_parts_are_left_open_within_the_work_given():
    budget = Budget()
    outcome = constrained.best(Problem.of(as_instance(*subset_sums())), budget)
    assert budget.spent < 250_000_000 and not outcome.optimal
    assert "impossible" not in outcome.ladder.values()


def test_a_rung_left_open_may_be_decided_by_the_audit(monkeypatch):
    monkeypatch.setattr(judge, "_WORK_FOR_A_QUESTION", 0)
    monkeypatch.setattr(judge, "_MORE_FOR_EACH_PLACE", 0)
    monkeypatch.setattr(turns, "allowance", lambda table, unsettled: 2_000_000)
    rows = [[6, 8, 4, 8, 12, 6, 4], [7, 8, 5, 8, 12, 6, 5]]
    prices = dict(enumerate([5, 7, 4, 8, 12, 5, 3]))
    terms = {"count_at": "prices", "prices": prices, "cash": -15, "can_pay": {1: 10}}
    division = evenhand.divide(rows, terms=terms)
    assert division.holds["envy_free"] and division.ladder["envy_free"] == "not_found"


@pytest.mark.parametrize("case", [courses(240, 16), subset_sums(30)], ids=["courses", "estate"])
@pytest.mark.parametrize("stop", ["interrupt", "time"])
def test_a_search_that_is_stopped_keeps_the_floor(case, stop):
    class Stopping(Budget):
        @property
        def stopped_by(self):
            return stop if self.spent > 1_000_000 else None

    budget = Stopping(seconds=1e9)
    division = divide_within(as_instance(*case), Options(), budget)
    assert division.stopped_by == stop and division.holds["no_waste"] is not False


def test_nobody_may_have_room_for_anything():
    terms = {"count_at": "prices", "prices": {0: 10**30, 1: 10**30 + 1}, "at_most": 0}
    division = evenhand.divide([[1, 2], [2, 1]], terms=terms)
    assert division.optimal and len(division.sold) == 2


def test_long_claims_do_not_overflow():
    rng = random.Random(0)
    for _ in range(150):
        people, items = rng.randint(2, 4), rng.randint(1, 4)
        scale = rng.choice([0, 1, 2**20, 2**50, 10**30])
        rows = [[scale * rng.randint(0, 2) for _ in range(items)] for _ in range(people)]
        parts = [rng.choice([1 / 3000, 2999 / 3000, 1 / 7, 1, 10**18, 10**40]) for _ in rows]
        terms = {"claims": dict(enumerate(parts))} | rng.choice([{}, {}, {"at_most": 1}])
        assert evenhand.divide(rows, rng.choice(["best", "nash"]), terms=terms).holds["no_waste"]
    assert evenhand.divide([[0], [0]], terms={"claims": {0: 1 / 3000, 1: 2999 / 3000}}).optimal
