import random
import re
from dataclasses import replace
from fractions import Fraction

import evenhand
from evenhand.instance import as_instance
from evenhand.report.contents import Contents
from evenhand.report.reasons import reasons
from evenhand.report.views import Views


def view_of(values, bundles, person=0):
    return Views.of_audit(as_instance(values), evenhand.check(values, bundles)).of(person)


def naive_envy(row, own, others):
    mine = sum(row[g] for g in own)
    envied = [seen for b in others if sum(seen := [row[g] for g in b]) > mine]
    if not envied:
        return "would not rather"
    if any(sum(seen) - max(seen) > mine for seen in envied):
        return "even without"
    if any(sum(seen) - min(seen) > mine for seen in envied):
        return r"taking (the best item|item \d+) away"
    return "taking any one item away|a single item"


def test_each_sentence_on_envy_agrees_with_the_definitions():
    draw, kinds = random.Random(2), set()
    for _ in range(150):
        people, items = draw.randint(1, 4), draw.randint(1, 7)
        values = [[draw.randint(0, 6) for _ in range(items)] for _ in range(people)]
        owners = [draw.randrange(-1, people) for _ in range(items)]
        bundles = [[g for g in range(items) if owners[g] == i] for i in range(people)]
        views = Views.of_audit(as_instance(values), evenhand.check(values, bundles))
        for person, row in enumerate(values):
            if any(row):
                kinds.add(expected := naive_envy(row, bundles[person], bundles))
                said = reasons(views.of(person))[-1]
                assert re.search(expected, said)
                worth = [
                    sum(v for v, o in zip(row, owners, strict=True) if o == k) for k in (-1, person)
                ]
                assert ("left over" in said) == (worth[0] > worth[1])
    assert len(kinds) == 4


def test_a_share_is_called_met_only_when_the_upper_bound_is():
    view = view_of([[10, 90], [1, 1]], [[0], [1]])

    def said(lower, upper):
        own = replace(view.standing, share_lower=Fraction(lower), share_upper=Fraction(upper))
        return reasons(replace(view, standing=own), to_reader=True)[2]

    assert said(10, 10) == "It does reach a lower yardstick, your choose-last minimum (10)."
    assert "reach a lower yardstick, your choose-last minimum (between 8 and 10)" in said(8, 10)
    assert "at least 99.9% of your" in said(10, "10.0001")
    assert "undecided" in said(10, "10.0001")
    assert "choose-last minimum (between 12 and 15), but at least 66.6%" in said(12, 15)
    assert "choose-last" not in said(0, 0)


def test_someone_who_values_nothing():
    assert reasons(view_of([[0, 0], [1, 1]], [[], [0, 1]])) == [
        "Person 0's share is half (50%).",
        "Person 0 put no value on any item that is divided here.",
    ]


def test_a_crowd_with_nothing_is_not_called_fairly_treated_unless_it_is():
    values = [[1] * 40] * 40
    contents = Contents(as_instance(values), evenhand.check(values, {0: range(40)}), None)
    crowd = contents.crowd
    assert list(contents.explained) == [0]
    assert "For 39 of them that is less than even the choose-last minimum" in crowd
    assert "None would envy" not in crowd
