"""A division that breaks its terms is refused, with the cause and the place."""

import pytest

import evenhand

VALUES = {"Ann": {"house": 300, "rug": 0}, "Bob": {"house": 200, "rug": 5}}
SPLIT, ALL_HERS = {"Ann": ["house"], "Bob": ["rug"]}, {"Ann": ["house", "rug"]}
AT_PRICES = {"count_at": "prices", "prices": {"house": 90, "rug": 10}, "cash": 100}
APART = [{"items": ["house", "rug"], "at_most": 1}]


@pytest.mark.parametrize(
    ("terms", "arguments", "message"),
    [
        ({"left_to": {"house": "Bob"}}, {}, "'house' goes to 'Ann', but is left to 'Bob'"),
        ({"keeps": {"house": "Bob"}}, {}, "'house' goes to 'Ann', but is kept by 'Bob'"),
        (
            {"keeps": {"rug": "Bob"}},
            {"bundles": {"Ann": ["house"]}, "sold": ["rug"]},
            "'rug' is sold, but is kept by 'Bob'",
        ),
        ({"barred": {"Ann": ["house"]}}, {}, "'Ann' has item 'house', which is barred"),
        ({"cash": 10}, {"money": {"Bob": 7}}, "3 less than the cash"),
        ({"can_pay": 50}, {"money": {"Ann": -60, "Bob": 60}}, "'Ann' pays 60, but can pay only 50"),
        ({"cash": 0}, {"money": {"Bobb": 0}}, "did you mean 'Bob'"),
        ({"prices": {"rug": 3}}, {"sold": ["rug"]}, "both given and sold"),
        ({}, {"bundles": {"Ann": ["house"]}, "sold": ["rug"]}, "'rug' is sold, but has no price"),
        ({"at_most": 1}, {"bundles": ALL_HERS}, "'Ann' has 'house', 'rug'.* at_most allows 1"),
        ({"groups": APART}, {"bundles": ALL_HERS}, "'Ann' has 'house', 'rug'.* groups allows 1"),
        ({"seats": {"rug": 2}}, {"bundles": {"Ann": ["rug", "rug"]}}, "'rug' is given twice"),
        ({"seats": {"rug": 2}}, {"bundles": [["house"], ["house"]]}, "'house' is given twice"),
        (AT_PRICES | {"cash": 0}, {}, "'Ann' has items priced at 90, but has an account of 50"),
        (AT_PRICES, {"money": [50, 50]}, "'Ann' .* and so receives 10, but here receives 50"),
        (
            AT_PRICES,
            {"bundles": {}, "sold": ["house"]},
            "'rug' is neither given nor sold, but its price is in the accounts",
        ),
        ({"rent": 100}, {}, "no rents are given"),
        ({"rent": 100}, {"money": [60, 30]}, "pay 90 in all, which is 10 less than the rent"),
        ({"rent": 100}, {"bundles": ALL_HERS, "money": [60, 40]}, "'Ann' has 2 rooms"),
        ({"rent": 100, "can_pay": {"Ann": 55}}, {"money": [60, 40]}, "'Ann' pays 60, but can pay"),
        ({"chores": True}, {"money": [-5, 5]}, "chores are divided without any"),
        ({"chores": True, "barred": {"Bob": ["rug"]}}, {}, "'Bob' has item 'rug', which is barred"),
        ({"at_most": 1}, {"money": [-5, 5]}, "the allocation has money, but at_most"),
    ],
)
def test_it_is_refused(terms, arguments, message):
    with pytest.raises(evenhand.InputError, match=message):
        evenhand.check(VALUES, **{"bundles": SPLIT, "terms": terms, **arguments})


def test_too_many_holders_of_seats_are_refused():
    with pytest.raises(evenhand.InputError, match="item 0 is given to 3 people, but has 2 seats"):
        evenhand.check([[1]] * 3, [[0]] * 3, terms={"seats": {0: 2}})


def test_accounts_of_a_third_may_be_paid_in_whole_cents():
    terms = {"count_at": "prices", "prices": {0: 100}}
    audit = evenhand.check([[0]] * 3, {}, terms=terms, money=[33.34, 33.33, 33.33])
    assert audit.sold == (0,)
    with pytest.raises(evenhand.InputError, match="does not even the accounts: person 0"):
        evenhand.check([[0]] * 3, {}, terms=terms, money=[33.35, 33.33, 33.32])
