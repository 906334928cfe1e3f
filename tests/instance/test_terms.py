import json
from decimal import Decimal
from fractions import Fraction

import pytest

import evenhand
from evenhand.comparison import left_out
from evenhand.instance import as_instance
from evenhand.methods import METHODS_FOR_GOODS

VALUES = {
    "Ann": {"piano": 600, "rug": 250, "car": 150},
    "Bob": {"piano": 450, "rug": 400, "car": 300},
    "Carla": {"piano": 100, "rug": 100, "car": 100},
}
WILL = {
    "claims": {"Ann": "50%", "Bob": "1/4", "Carla": 0.25},
    "left_to": {"piano": "Bob"},
    "barred": {"Carla": ["car"]},
    "unwanted": "set-aside",
}
MONEY = {"cash": Decimal("-10.5"), "prices": {"car": 90}, "can_pay": {"Ann": "any", "Bob": 5}}


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"claim": {}}, "unknown term 'claim'; did you mean 'claims'"),
        ({"claims": {"Anne": 1, "Bob": 1, "Carla": 1}}, "'Anne'; did you mean 'Ann'"),
        ({"claims": {"Ann": 1, "Bob": 0, "Carla": 1}}, "'Bob' is 0; a claim must be above 0"),
        ({"claims": {"Ann": 1, "Bob": -1, "Carla": 1}}, "above 0"),
        ({"claims": {"Ann": 1, "Bob": 1}}, "'Carla' has no claim"),
        ({"claims": {"Ann": "50%", "Bob": "25%", "Carla": "5%"}}, "add up to 80%"),
        ({"claims": {"Ann": 1, "Bob": 1, "Carla": "half"}}, "'half', which is not a number"),
        ({"claims": {"Ann": 1, "Bob": 1, "Carla": 1e-300}}, "which is the limit"),
        ({"claims": [2, 1, 1]}, "must be a dict"),
        ({"left_to": {"Piano": "Bob"}}, "did you mean 'piano'"),
        ({"left_to": {"piano": "Zed"}}, "the names are 'Ann', 'Bob', 'Carla'"),
        ({"left_to": {"car": "Bob"}, "barred": {"Bob": ["car"]}}, "left to 'Bob' and also barred"),
        ({"barred": {name: ["car"] for name in VALUES}}, "'car' is barred to everyone"),
        ({"barred": {"Bob": "car"}}, "not a list of items"),
        ({"unwanted": "sell"}, "'give' or 'set-aside'"),
        ({"cash": float("nan")}, "cash is NaN"),
        ({"cash": True}, "not a number"),
        ({"prices": {"car": -1}}, "'car' is negative"),
        ({"can_pay": "lots"}, "can_pay is 'lots'"),
        ({"cash": -100, "prices": {"car": 60}, "can_pay": 10}, "the shortfall is 10;"),
    ],
)
def test_bad_terms_are_explained(terms, message):
    with pytest.raises(evenhand.InputError, match=message):
        evenhand.divide(VALUES, terms=terms)


def test_three_times_33_percent_is_thirds():
    terms = as_instance(VALUES, {"claims": dict.fromkeys(VALUES, "33%")}).terms
    assert set(terms.claims.values()) == {Fraction(1, 3)}


@pytest.mark.parametrize("terms", [WILL, WILL | MONEY])
def test_recorded_terms_repeat_the_run(terms):
    result = json.loads(
        json.dumps(evenhand.divide(VALUES, terms=evenhand.Terms(**terms)).to_dict())
    )
    assert evenhand.divide(VALUES, terms=result["terms"]).to_dict() == result
    assert [agent["claim"] for agent in result["agents"]] == ["0.5", "0.25", "0.25"]
    assert [agent["bequests"] for agent in result["agents"]] == [[], ["piano"], []]


def test_an_argument_overrides_the_instance_key_by_key():
    terms = as_instance(as_instance(VALUES, WILL), {"left_to": {}}).terms
    assert terms.left_to == {} and terms.barred == {"Carla": ("car",)}


def test_the_digest_has_the_terms_but_not_their_order():
    plain, will = as_instance(VALUES), as_instance(VALUES, WILL)
    assert plain.digest == as_instance(VALUES, {}).digest != will.digest
    assert will.reordered([2, 0, 1], [1, 2, 0]).digest == will.digest
    assert as_instance(VALUES, WILL | {"claims": {"Carla": 1, "Bob": 1, "Ann": 2}}).digest == (
        will.digest
    )


def test_a_method_refuses_by_name_what_it_cannot_honour():
    with pytest.raises(evenhand.InputError, match=r"mms-ef1 cannot honour unequal claims .* bars"):
        evenhand.divide(VALUES, "mms-ef1", terms=WILL)
    with pytest.raises(
        evenhand.InputError, match=r"nash cannot honour cash; use best or least-envy$"
    ):
        evenhand.divide(VALUES, "nash", terms={"cash": 0})
    ran = [trial.division.method for trial in evenhand.compare(VALUES, terms=WILL)]
    assert ran == ["best", "nash", "round-robin"]
    assert set(left_out(as_instance(VALUES, WILL))) == set(METHODS_FOR_GOODS) - set(ran)


@pytest.mark.parametrize("method", METHODS_FOR_GOODS)
def test_every_method_keeps_a_bequest(method):
    division = evenhand.divide(VALUES, method, terms={"left_to": {"piano": "Carla"}}, trace=True)
    assert not any("piano" in bundle for bundle in division.bundles.values())
    assert division.audit.standings[2].bequests == ("piano",)
    assert not any(0 in bundle for step in division.trace for bundle in step.bundles)
