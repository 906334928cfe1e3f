import random
from fractions import Fraction

import numpy as np
import pytest
from audit.rules import Rules, after, close_calls, divisions

import evenhand
from evenhand.audit import best_parts

ENVY = ("envy_free", "efx_positive", "ef1")


def naive_holds(rules, bundles):
    factors = rules.envy_factors(bundles) if rules.equal_claims else {}
    return {
        **dict.fromkeys(ENVY),
        **{name: factor == 1 for name, factor in factors.items()},
        "no_waste": not rules.wasted(bundles),
        "pareto_optimal": rules.pareto_optimal(bundles),
    }


def assert_witnesses_show_the_failures(rules, bundles, audit):
    own = rules.own(bundles)
    assert set(audit.witnesses) == {name for name, held in audit.holds.items() if held is False}
    for name, witness in audit.witnesses.items():
        if name in ENVY:
            rest = rules.best(witness.person, bundles[witness.envies] - {witness.item})
            assert (witness.item in bundles[witness.envies]) is (name != "envy_free")
            assert rest - own[witness.person] >= witness.amount > 0
        elif name != "complete":
            traded = after(witness.trade, bundles)
            gains = [new - old for new, old in zip(rules.own(traded), own, strict=True)]
            assert rules.keeps_to(traded) and min(gains) >= 0 < max(gains)
            assert name == "no_waste" or gains[witness.person] > 0


def test_the_audit_agrees_with_a_naive_reading():
    verdicts = set()
    for rules, bundles in [*divisions(700), *close_calls(100)]:
        audit = evenhand.check(rules.rows, bundles, terms=rules.terms)
        expected = naive_holds(rules, bundles)
        assert audit.holds.items() >= expected.items(), (rules, bundles)
        assert [person.value for person in audit.standings] == rules.own(bundles)
        assert audit.holds["mms"] is None and "mms" in audit.undefined
        if rules.equal_claims:
            assert audit.factors == rules.envy_factors(bundles), (rules, bundles)
        assert_witnesses_show_the_failures(rules, bundles, audit)
        verdicts |= set(expected.items())
    assert len(verdicts) == 2 * len(expected) + len(ENVY)


@pytest.fixture
def little_work(monkeypatch):
    monkeypatch.setattr(best_parts, "_FIRST_WORK", 30)
    monkeypatch.setattr(best_parts, "_FIRST_WORK_FOR_A_VALUE", 0)
    monkeypatch.setattr(best_parts, "_WORK_FOR_A_GLANCE", 0)


def test_short_of_work_it_leaves_questions_open_and_claims_nothing_false(little_work):
    left_open = set()
    for rules, bundles in [*divisions(400, seed=1), *close_calls(100, seed=1)]:
        audit = evenhand.check(rules.rows, bundles, terms=rules.terms, time_limit=0)
        for name, truth in naive_holds(rules, bundles).items():
            assert audit.holds[name] in (truth, None), (name, rules, bundles)
            left_open |= {name} if audit.holds[name] is not truth else set()
        true_factors = rules.envy_factors(bundles)
        assert all(factor <= true_factors[name] for name, factor in audit.factors.items())
        assert_witnesses_show_the_failures(rules, bundles, audit)
    assert left_open >= {"no_waste", *ENVY}


def test_an_open_question_is_tried_again_while_there_is_work_left(little_work):
    for rules, bundles in [*divisions(150, seed=1), *close_calls(40, seed=1)]:
        audit = evenhand.check(rules.rows, bundles, terms=rules.terms)
        assert audit.holds.items() >= naive_holds(rules, bundles).items()


def test_a_best_part_that_is_too_hard_is_not_decided():
    """No part of even prices comes to her odd account, but no bound shows that."""
    rng = random.Random(0)
    prices = [2 * rng.getrandbits(40) for _ in range(80)]
    hers = sum(prices) // 4 * 2 + 1
    values = [[*prices, hers - 2, 1], [1] * 82]
    terms = {"count_at": "prices", "prices": dict(enumerate([*prices, hers]))}
    terms |= {"advances": {0: sum(prices) - hers}, "can_pay": {1: "any"}}
    audit = evenhand.check(values, [[80, 81], range(80)], terms=terms, time_limit=0)
    assert audit.holds["envy_free"] is None and "envy_free" not in audit.undefined
    assert audit.factors["envy_free"] == Fraction(hers - 1, hers)


def test_wide_counts_are_decided_without_a_search():
    values = np.random.default_rng(0).integers(1, 10**6, (2, 20_000))
    hers = np.argsort(-values[0])[:4_000].tolist()
    his = [g for g in np.argsort(-values[1]).tolist() if values[0, g] < values[0, hers[-1]]][:6_000]
    terms = {"at_most": {0: 4_000, 1: 6_000}}
    audit = evenhand.check(values, [hers, his], terms=terms, time_limit=0)
    assert audit.holds["no_waste"] and audit.holds["envy_free"]


def test_envy_cannot_be_ended_by_leaving_the_best_item_to_nobody():
    audit = evenhand.check([[10, 1, 1]] * 2, [[1], [2]], terms={"at_most": 1})
    assert audit.holds["envy_free"] and audit.witnesses["no_waste"].to_dict() == {
        "person": 0,
        "item": 0,
        "trade": [{"item": 0, "from": None, "to": 0}, {"item": 1, "from": 0, "to": None}],
    }


def test_a_trade_keeps_even_to_counts_that_only_unwanted_items_could_break():
    rules = Rules([[1, 0, 0], [0, 2, 0]], {"at_most": {0: 1, 1: 1}})
    for bundles in ([[1], [0]], [[2], [0]], [[2], [1]]):
        audit = evenhand.check(rules.rows, bundles, terms=rules.terms)
        assert audit.holds["pareto_optimal"] is False
        for witness in audit.witnesses.values():
            assert rules.keeps_to(after(witness.trade, bundles))


def test_no_size_of_envy_is_given_where_envy_has_no_meaning():
    terms = {"count_at": "prices", "prices": {0: 4, 1: 2}, "claims": {0: 2, 1: 1}}
    result = evenhand.check([[1, 1], [9, 1]], [[0], [1]], terms=terms).to_dict()
    assert "envy_free" in result["undefined"] and result["largest_envy"] is None


def test_accounts_are_worked_out_and_need_no_wishes():
    for rules, bundles in divisions(150):
        if rules.prices:
            no_wishes = Rules([[0 for _ in row] for row in rules.rows], rules.terms)
            audit = evenhand.check(no_wishes.rows, bundles, terms=rules.terms)
            assert set(audit.sold) == set(rules.prices).difference(*bundles)
            assert [(person.account, person.money) for person in audit.standings] == [
                (account, account - rules.price(bundle))
                for account, bundle in zip(rules.accounts, bundles, strict=True)
            ]
