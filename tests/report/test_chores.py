import json
import random
import re
from fractions import Fraction

from reports import MINUTES, WEEK, checked, divided, first_screen, readings, said, table

import evenhand
from evenhand.cli import main
from evenhand.instance import as_instance
from evenhand.report.contents import Contents

CHORES = {"chores": True}


def test_it_speaks_of_work_and_has_minutes_and_a_list_to_pin_up():
    division = divided("chores")
    unfair = checked(WEEK, CHORES, {"Bob": ["Cooking", "Bins", "Laundry"], "Ann": ["Shopping"]})
    for reading in (*readings(division), unfair):
        assert not re.findall(r"\b(worth|gets?|items|wants?|values?)\b", reading)
    for reading in readings(division):
        for name, chores in division.bundles.items():
            assert f"{name}: {sum(map(MINUTES.get, chores))} minutes" in reading
    assert "Nobody does: Washing up." in unfair
    assert "[ ] Cooking (315 min)" in readings(division)[0].split("TO PIN UP")[1]


def test_a_zero_is_warned_of():
    assert "Ann put 0 or nothing for Bins" in first_screen(said(WEEK, CHORES))
    assert "put 0" not in said([[1, 2], [2, 1]], CHORES)


def test_whoever_does_far_more_is_told_first_and_why():
    top = first_screen(said(table(("Cooking", "Bins"), Ann=(9, 1), Bob=(9, 1)), CHORES))
    assert re.search(r"does 90% of it. One chore, Cooking, is 90% by itself. Taking turns", top)
    barred = {**CHORES, "barred": {1: [0, 1, 2]}}
    assert "Nobody else may do item 0, item 1 and item 2" in first_screen(
        said([[1] * 4] * 2, barred)
    )


def test_each_sentence_agrees_with_the_definitions():
    draw, met = random.Random(3), set()
    for _ in range(100):
        costs = [[draw.randint(1, 6) for _ in range(5)] for _ in range(3)]
        claims, owners = (
            [draw.choice([1, 1, 2]) for _ in costs],
            [draw.randrange(3) for _ in range(5)],
        )
        lists = [[g for g in range(5) if owners[g] == i] for i in range(3)]
        instance = as_instance(costs, {**CHORES, "claims": dict(enumerate(claims))})
        contents = Contents(instance, evenhand.check(instance, lists), None)
        for i, row in enumerate(costs):
            seen = [Fraction(sum(row[g] for g in lists[j]), claims[j]) for j in range(3)]
            spared = seen[i] - Fraction(max((row[g] for g in lists[i]), default=0), claims[i])
            words = "even if spared" if spared > min(seen) else "would end that"
            met.add(words := words if seen[i] > min(seen) else "would not rather")
            assert words in contents.own(i).passage
            above = seen[i] > Fraction(sum(row), sum(claims))
            assert ("more than that share" in contents.own(i).passage) == above
    assert len(met) == 3


def test_shares_of_chores_are_maximums(tmp_path, capsys):
    (tmp_path / "week.json").write_text(json.dumps({"valuations": WEEK, "terms": CHORES}))
    assert main(["shares", str(tmp_path / "week.json")]) == 0
    text = capsys.readouterr().out
    assert "CHOOSE-LAST MAXIMUMS" in text
    assert "Bob: 630, out of 1,210" in text
    assert "worth" not in text


def test_work_that_bars_leave_uneven_among_the_others_is_pointed_out():
    costs, barred = [[3, 3, 1, 1], [3, 3, 1, 1], [3, 4, 1, 1]], {1: [0, 1], 2: [0, 1]}
    uneven = said(costs, {"chores": True, "barred": barred})
    assert "among those who do less" in first_screen(uneven)
    even = said(costs, {"chores": True, "barred": {1: [0]}})
    assert "among those who do less" not in first_screen(even)
