import random

import pytest

from evenhand.errors import InputError
from evenhand.web.limits import MOST_ITEMS
from evenhand.web.lists import read_list
from evenhand.web.points import TOTAL, read_points, rescaled


def test_points_as_people_type_them():
    assert read_points(["", " 7 ", "1,000", "1 200", "５"], "abcde") == [0, 7, 1000, 1200, 5]


def test_a_price_is_a_number():
    typed = ["$200", "£1,200.00", "1.200 €", "$0.40", "$0"]
    assert read_points(typed, "abcde") == [200, 1200, 1200, 1, 0]


@pytest.mark.parametrize(
    "text", ["-$5", "$", "-1", "1.5", "1,5", "0,500", "1.000", "1e3", "ten", "1" * 10]
)
def test_anything_doubtful_is_refused_by_name(text):
    with pytest.raises(InputError, match="'Piano'"):
        read_points([text], ["Piano"])


def test_rescaling_keeps_the_total_the_order_and_all_that_was_wanted():
    draw = random.Random(5)
    for _ in range(300):
        size = draw.choice([1, 2, 7, MOST_ITEMS])
        points = [1] + [draw.randrange(10 ** draw.randint(0, 9)) for _ in range(size - 1)]
        scaled = rescaled(points, TOTAL)
        assert sum(scaled) == TOTAL
        assert list(map(bool, scaled)) == list(map(bool, points))
        in_order = [new for _, new in sorted(zip(points, scaled, strict=True))]
        assert in_order == sorted(in_order)
        assert rescaled(scaled, TOTAL) == scaled
    assert rescaled([3, 0, 1], TOTAL) == [750, 0, 250]


def test_lists():
    assert read_list("Ann, Bob", "person", 2, 9) == ["Ann", "Bob"]
    assert read_list(" Table,  oak\r\n\r\nRug\n", "item", 1, 9) == ["Table, oak", "Rug"]
    for text, cause in [("a\nA", "twice"), ("a", "at least 2"), ("a,b,c,d", "more than 3")]:
        with pytest.raises(InputError, match=cause):
            read_list(text, "item", 2, 3)
