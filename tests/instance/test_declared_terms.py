"""Every declared term is checked, stored, digested and typed in the same way."""

import dataclasses
import itertools
import json
import random
from fractions import Fraction

import pytest

import evenhand
from evenhand.flags import TypedTerms
from evenhand.instance import Kind, Problem, as_instance
from evenhand.instance.declared_terms import DECLARED

VALUES = {
    "Ann": {"House": 900, "Car": 250, "Rug": 150},
    "Bob": {"House": 450, "Car": 400, "Rug": 300},
    "Cy": {"House": 700, "Car": 100, "Rug": 100},
}
PRICED = {"prices": {"House": 500}}
# For each term: its flag as typed, its value, and the terms that it needs beside it.
EXAMPLES = {
    "claims": ({"claims": "ann=1/2,Bob=25%,Cy=0.25"}, {"Ann": 2, "Bob": 1, "Cy": 1}, {}),
    "left_to": ({"left-to": "rug=bob"}, {"Rug": "Bob"}, {}),
    "barred": ({"barred": ["Bob=Car", "Bob=Rug"]}, {"Bob": ["Car", "Rug"]}, {}),
    "unwanted": ({"unwanted": "Set-Aside"}, "set-aside", {}),
    "count_at": ({"count-at": "prices"}, "prices", PRICED),
    "cash": ({"cash": ["1,200.50", "-$200"]}, "1000.5", {}),
    "prices": ({"prices": "Car=1,000,Rug=5"}, {"Car": 1000, "Rug": 5}, {}),
    "owed_on": ({"owed-on": "House=250"}, {"House": 250}, PRICED),
    "keeps": ({"keeps": "Car=Cy"}, {"Car": "Cy"}, {}),
    "advances": ({"advances": "Bob=10"}, {"Bob": 10}, {}),
    "can_pay": ({"can-pay": ["5", "Ann=any"]}, {"Ann": "any", "Bob": 5, "Cy": 5}, {}),
    "at_most": ({"at-most": "Ann=1,Bob=2"}, {"Ann": 1, "Bob": 2}, {}),
    "groups": ({"apart": "Car,Rug"}, [{"items": ["Car", "Rug"], "at_most": 1}], {}),
    "seats": ({"seats": "Car=2"}, {"Car": 2}, {}),
    "rent": ({"rent": "€900"}, 900, {}),
    "chores": ({"chores": "yes"}, True, {}),
}


def test_the_class_the_declarations_and_these_examples_have_the_same_terms():
    assert {field.name for field in dataclasses.fields(evenhand.Terms)} == set(DECLARED)
    assert set(EXAMPLES) == set(DECLARED)


@pytest.mark.parametrize("name", DECLARED)
def test_a_flag_gives_the_term(name):
    typed, value, beside = EXAMPLES[name]
    instance = as_instance(VALUES, beside)
    assert (
        TypedTerms.of(typed).applied_to(instance).terms == instance.with_terms({name: value}).terms
    )


@pytest.mark.parametrize("name", DECLARED)
def test_a_term_is_recorded_and_digested(name):
    _, value, beside = EXAMPLES[name]
    result = evenhand.divide(VALUES, terms={**beside, name: value}).to_dict()
    assert (
        evenhand.divide(VALUES, terms=json.loads(json.dumps(result["terms"]))).to_dict() == result
    )
    assert evenhand.divide(VALUES, terms=beside).to_dict()["digest"] != result["digest"]


@pytest.mark.parametrize("name", DECLARED)
def test_a_term_of_any_other_shape_is_refused_by_name(name):
    for wrong in (object(), "many", [[1]], {"Zed": "Yo"}, float("nan")):
        with pytest.raises(evenhand.InputError, match=f"{name}|{name[:-1]}"):
            as_instance(VALUES, {name: wrong})


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"owed_on": {"House": 5}}, "5 is owed on item 'House'.*no price"),
        ({"owed_on": {"House": 501}, **PRICED}, "price of 500 does not cover"),
        ({"keeps": {"Car": "Ann"}, "left_to": {"Car": "Bob"}}, "both kept.*and bequeathed"),
        ({"keeps": {"Car": "Ann"}, "barred": {"Ann": ["Car"]}}, "kept by 'Ann' and also barred"),
        ({"keeps": {"Car": "Ann"}, "count_at": "prices"}, "'Car' is kept.*no price"),
        ({"count_at": "prices", "cash": -501, **PRICED}, "exceed the cash and all the prices by 1"),
        ({"count_at": "prices", "seats": {"House": 2}, **PRICED}, "both 2 seats and a price"),
        ({"at_most": 1.5}, "whole number"),
        ({"at_most": {"Anne": 1}}, "did you mean 'Ann'"),
        ({"seats": {"Car": 0}}, "'Car'.* 0"),
        ({"groups": [{"items": ["Car", "Bus"], "at_most": 1}]}, "'Bus'"),
        ({"at_most": 1, "cash": 0}, "at_most cannot be combined with bids.*--count-at prices"),
        ({"rent": 900, "seats": {"Car": 2}}, "seats cannot be combined with rent"),
        ({"rent": 900, "can_pay": 299}, "come to 897, which is 3 less than the rent"),
        ({"chores": True, "cash": 1}, "cash cannot be combined with chores"),
        ({"chores": True, "at_most": 1}, "at_most cannot be combined with chores"),
        ({"chores": True, "barred": dict.fromkeys(VALUES, ("Car",))}, "barred to everyone"),
    ],
)
def test_terms_that_do_not_go_together(terms, message):
    with pytest.raises(evenhand.InputError, match=message):
        evenhand.divide(VALUES, terms=terms)


@pytest.mark.parametrize(
    ("values", "terms", "message"),
    [
        ([[1, 2, 3], [3, 2, 1]], {"rent": 9}, "3 for 2; leave out the rooms"),
        ([[1], [3]], {"rent": 9}, "1 for 2; list a couple as one"),
        ([[1, 2], [2, 1]], {"rent": 900}, "these are ranks"),
        ([[0, 2], [2, 1]], {"chores": True, "barred": {0: [0]}}, "blank or 0"),
        ([[-1, 2], [2, 1]], {"chores": True}, "cost.*0 or more"),
    ],
)
def test_values_that_do_not_fit_the_terms(values, terms, message):
    with pytest.raises(evenhand.InputError, match=message):
        evenhand.divide(values, terms=terms)


def test_a_bar_on_a_dear_item_suggests_keeping_it():
    barred = {"barred": {"Bob": ["House"], "Cy": ["House"]}}
    assert "--keeps" in " ".join(as_instance(VALUES, {**barred, "cash": 0}).notices)
    assert not as_instance(VALUES, barred).notices


def test_constraints_that_cannot_bind_leave_plain_goods():
    assert Problem.of(as_instance(VALUES, {"at_most": 3})).kind is Kind.GOODS
    assert Problem.of(as_instance(VALUES, {"at_most": 2})).kind is Kind.CONSTRAINED


@pytest.mark.parametrize("seed", range(40))
def test_fits_is_what_the_terms_say(seed):
    draw = random.Random(seed)
    prices = {item: Fraction(draw.randint(0, 30), 4) for item in draw.sample(range(5), 3)}
    group, most, barred = draw.sample(range(5), 3), draw.randint(1, 4), draw.randrange(5)
    cash, can_pay = draw.randint(0, 6), draw.randint(0, 3)
    terms = {"count_at": "prices", "prices": prices, "cash": cash, "can_pay": can_pay}
    terms |= {"at_most": {0: most}, "groups": [{"items": group, "at_most": 2}]}
    problem = Problem.of(as_instance([[1] * 5] * 2, {**terms, "barred": {0: [barred]}}))
    account = (cash + sum(prices.values())) / 2
    for size in range(6):
        for items in itertools.combinations(range(5), size):
            affordable = sum(prices.get(item, 0) for item in items) <= account + can_pay
            within = size <= most and len(set(group) & set(items)) <= 2 and barred not in items
            assert problem.fits(0, items) == (affordable and within)
            if size == 1:
                assert problem.allowed[0, items[0]] == (affordable and within)
