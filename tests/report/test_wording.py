import random
from fractions import Fraction

import pytest

from evenhand.report.wording import amount, interval, item_list, percent, plain


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("0", "0"),
        ("1200000", "1,200,000"),
        ("1234567.89", "1,234,567.89"),
        ("0.125", "0.125"),
        ("1/3", "about 0.3333"),
        ("0.30000000000000004", "about 0.3"),
        ("1234.56789", "about 1,234.57"),
        ("1e300", "1e+300"),
        ("1.23456789e-300", "about 1.235e-300"),
    ],
)
def test_an_amount_is_exact_or_says_that_it_is_not(value, text):
    assert amount(Fraction(value)) == text


def test_rounded_bounds_and_percentages_still_hold():
    draw = random.Random(1)
    for _ in range(500):
        lower = Fraction(draw.randrange(10**12), draw.randrange(1, 10 ** draw.randint(1, 25)))
        upper = lower + Fraction(1, 10 ** draw.randint(0, 20))
        _, shown_lower, _, shown_upper = interval(lower, upper).replace(",", "").split()
        assert Fraction(shown_lower) <= lower < upper <= Fraction(shown_upper)
        assert 0 <= lower / upper - Fraction(percent(lower / upper)[:-1]) / 100 < Fraction(1, 1000)


def test_control_codes_are_spelled_out_and_other_scripts_are_kept():
    assert plain("a\x1b[2J\x9b\u202e\n\ud800") == r"a\x1b[2J\x9b\u202e\n\ud800"
    assert plain("Zoë 李 می\u200cخواهم") == "Zoë 李 می\u200cخواهم"


def test_a_name_with_a_comma_does_not_read_as_two():
    assert item_list(["Table, oak", "Cup and saucer", 3]) == (
        '"Table, oak", "Cup and saucer" and item 3'
    )
