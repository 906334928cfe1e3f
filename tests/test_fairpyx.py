"""Against the real library, where it is installed."""

import warnings

import numpy as np
import pytest

import evenhand

with warnings.catch_warnings(action="ignore"):
    fairpyx = pytest.importorskip("fairpyx", reason="fairpyx is not installed (it is very large)")

VALUES = {"Ann": {"a": 5, "b": 1, "c": 2.5}, "Bob": {"a": 4, "b": 4, "c": 1}}


@pytest.mark.parametrize("values", [VALUES, [[5, 1, 2], [4, 4, 1]], np.array([[5, 1], [4, 4]])])
def test_both_ways_in_agree_with_plain_valuations(values):
    expected = evenhand.divide(values).bundles
    assert evenhand.divide(fairpyx.Instance(valuations=values)).bundles == expected
    found = fairpyx.divide(evenhand.fairpyx_algorithm, valuations=values)
    assert found == {person: sorted(bundle) for person, bundle in expected.items()}


def test_options_pass_through_and_labels_come_back_as_they_were():
    values = {("Ann", 1): {("a", 1): 5, ("b", 1): 1}, ("Bob", 2): {("a", 1): 1, ("b", 1): 4}}
    found = fairpyx.divide(evenhand.fairpyx_algorithm, valuations=values, method="round-robin")
    assert found == {("Ann", 1): [("a", 1)], ("Bob", 2): [("b", 1)]}
    with pytest.raises(evenhand.InputError, match="no such"):
        fairpyx.divide(evenhand.fairpyx_algorithm, valuations=values, method="no such")


def test_constraints_that_cannot_bind_are_accepted():
    instance = fairpyx.Instance(
        VALUES, agent_capacities=3, item_capacities=1, agent_entitlements=2, agent_conflicts={}
    )
    assert evenhand.divide(instance).bundles == evenhand.divide(VALUES).bundles


@pytest.mark.parametrize(
    ("constraint", "name"),
    [
        ({"item_weights": {"a": 1, "b": 2, "c": 1}}, "item weights"),
        ({"agent_target_weights": 2}, "target weights"),
    ],
)
def test_weights_are_refused_by_name(constraint, name):
    instance = fairpyx.Instance(VALUES, **constraint)
    with pytest.raises(evenhand.InputError, match=name):
        evenhand.divide(instance)
    with pytest.raises(evenhand.InputError, match=name):
        fairpyx.divide(evenhand.fairpyx_algorithm, instance)


@pytest.mark.parametrize(
    ("given", "terms"),
    [
        ({"agent_entitlements": {"Ann": 5, "Bob": 0.5}}, {"claims": {"Ann": 10, "Bob": 1}}),
        ({"agent_conflicts": {"Ann": {"a", "not an item"}}}, {"barred": {"Ann": ["a"]}}),
    ],
)
def test_entitlements_are_claims_and_conflicts_are_bars(given, terms):
    instance, expected = fairpyx.Instance(VALUES, **given), evenhand.divide(VALUES, terms=terms)
    assert expected.bundles != evenhand.divide(VALUES).bundles
    assert evenhand.divide(instance).to_dict() == expected.to_dict()
    assert fairpyx.divide(evenhand.fairpyx_algorithm, instance) == expected.bundles
    with pytest.raises(evenhand.InputError, match=next(iter(terms))):
        fairpyx.divide(evenhand.fairpyx_algorithm, instance, method="mms")


@pytest.mark.parametrize(
    ("given", "terms"),
    [
        ({"agent_capacities": {"Ann": 9, "Bob": 1}}, {"at_most": {"Bob": 1}}),
        ({"agent_capacities": {"Ann": 0, "Bob": 2}}, {"at_most": {"Ann": 0, "Bob": 2}}),
        ({"item_capacities": {"a": 7, "b": 1, "c": 1}}, {"seats": {"a": 2}}),
        ({"item_conflicts": {"b": ["c", "no item"]}}, {"groups": [{"items": ["b", "c"]}]}),
        (
            {"item_categories": dict.fromkeys("abc", "x"), "category_capacities": {"x": 1}},
            {"groups": [{"items": ["a", "b", "c"], "at_most": 1}]},
        ),
    ],
)
def test_capacities_and_conflicts_are_constraints(given, terms):
    instance, expected = fairpyx.Instance(VALUES, **given), evenhand.divide(VALUES, terms=terms)
    assert expected.bundles != evenhand.divide(VALUES).bundles
    assert evenhand.divide(instance).to_dict() == expected.to_dict()
    found = fairpyx.divide(evenhand.fairpyx_algorithm, instance)
    assert found == expected.bundles
    fairpyx.validate_allocation(instance, found, title="within its capacities")


def test_a_course_with_no_seats_goes_to_nobody():
    instance = fairpyx.Instance(VALUES, item_capacities={"a": 0, "b": 1, "c": 1})
    assert fairpyx.divide(evenhand.fairpyx_algorithm, instance) == {"Ann": ["c"], "Bob": ["b"]}


def test_an_effective_value_of_minus_infinity_is_a_bar():
    builder = fairpyx.AllocationBuilder(fairpyx.Instance(VALUES, agent_conflicts={"Ann": ["a"]}))
    instance = fairpyx.Instance(builder.effective_value, agents=list(VALUES), items=list("abc"))
    assert evenhand.divide(instance).instance.terms.barred == {"Ann": ("a",)}


def test_terms_pass_through_as_far_as_fairpyx_can_hold_them():
    def divided(terms):
        instance = fairpyx.Instance(VALUES, agent_conflicts={"Bob": ["b"]})
        return fairpyx.divide(evenhand.fairpyx_algorithm, instance, terms=terms)

    assert divided({"left_to": {"c": "Ann"}}) == {"Ann": ["b", "c"], "Bob": ["a"]}
    with pytest.raises(evenhand.InputError, match="no place for money"):
        divided({"cash": 5})
    with pytest.raises(evenhand.InputError, match="forbids item 'b' to person 'Bob'"):
        divided({"barred": {}})


def test_priority_classes_are_refused():
    with pytest.raises(evenhand.InputError, match="priority"):
        fairpyx.adaptors.divide_with_priorities(
            evenhand.fairpyx_algorithm, [["Ann"], ["Bob"]], valuations=VALUES
        )


def test_an_item_that_fairpyx_drops_is_mentioned():
    instance = fairpyx.Instance({"Ann": {"a": 1}, "Bob": {"a": 1, "b": 2}})
    assert "'b'" in evenhand.instance.as_instance(instance).notices[0]
