import itertools
import random
import re
from dataclasses import replace

from reports import COURSES, KINDS, checked, first_screen, said, table

import evenhand
from evenhand.instance import as_instance
from evenhand.report import as_html, as_text
from evenhand.report.contents import Contents

TERMS = KINDS["places"][1]
FULL = {"Ann": ["Pottery", "Choir"], "Bob": ["Pottery"], "Carla": ["Choir", "Chess"]}


def test_it_says_who_had_no_room_for_what_is_left_and_why():
    text = checked(COURSES, TERMS, FULL)
    left = text.split("WANTED, BUT LEFT OVER")[1]
    assert "Each of Ann and Carla asked for it, but already has 2 items, the most allowed" in left
    assert "Bob asked for it, but already has Pottery, and may have only 1 of that group" in left
    assert (
        "Choir has a free place. Bob asked for it, but is not given it, although there is room."
        in left
    )
    assert "Bob would gain by taking Choir." in text


def test_seats_are_counted_and_their_holders_listed():
    text = checked(COURSES, TERMS, FULL)
    assert "Item Places Taken Free Pottery 2 2 0 Choir 3 2 1" in text
    assert "Pottery: Ann and Bob. Choir: Ann and Carla." in text
    assert "Chess. The thing that Carla wanted most, Pottery, goes to Ann and Bob." in text


def test_whoever_does_badly_is_named_first():
    values = table(("Summer", "March", "April"), Ann=(90, 5, 4), Bob=(90, 4, 5))
    assert "does far worse than" in first_screen(said(values, {"at_most": 1}))
    assert "Bob gets nothing that they" in first_screen(
        checked(values, {"at_most": 1}, {"Ann": ["March"]})
    )
    assert "nothing" not in first_screen(said(values, {"at_most": {"Ann": 1, "Bob": 0}}))


def test_the_aims_are_in_the_order_of_the_ladder():
    assert "in order: no envy that giving up the best item would not end; no envy that" in said(
        COURSES, TERMS
    )


def test_constraints_that_cannot_bind_change_nothing():
    plain, loose = said(COURSES, {}), said(COURSES, {"at_most": 4})
    assert plain.split("Method best")[0].split("WHO GETS")[1] in loose


def test_what_is_not_decided_or_not_defined_is_not_called_yes_or_no():
    division = evenhand.divide(COURSES, terms=TERMS)
    holds = {**division.holds, "envy_free": None}
    text = as_text(replace(division, audit=replace(division.audit, holds=holds), ladder={}))
    assert re.search(r"\(envy-free\)\s+Undecided. It was not decided", text)
    unequal = said(COURSES, {**TERMS, "claims": {"Ann": 2, "Bob": 1, "Carla": 1}})
    assert "envy is not defined" in unequal
    assert not re.search("rather have|envy-free|Undecided. It was not", unequal)


def test_each_sentence_agrees_with_the_best_part_that_she_could_hold():
    draw, met = random.Random(6), set()

    def best(row, items, most):
        return sum(sorted((row[g] for g in items), reverse=True)[:most])

    for _ in range(80):
        values = [[draw.randint(1, 9) for _ in range(7)] for _ in range(3)]
        counts, pool = [draw.randint(1, 3) for _ in values], iter(draw.sample(range(7), 7))
        bundles = [list(itertools.islice(pool, count)) for count in counts]
        instance = as_instance(values, {"at_most": dict(enumerate(counts))})
        contents = Contents(instance, evenhand.check(instance, bundles), None)
        for i, (row, most) in enumerate(zip(values, counts, strict=True)):
            own, passage = best(row, bundles[i], most), contents.own(i).passage
            envies = any(best(row, bundle, most) > own for bundle in bundles)
            beyond = any(
                min(best(row, set(bundle) - {g}, most) for g in bundle) > own for bundle in bundles
            )
            met.add((envies, beyond))
            assert ("would not rather" in passage) != envies
            assert ("even if any one were taken away" in passage) == beyond
            assert ("could have done no better" in passage) == (own == best(row, range(7), most))
    assert len(met) == 3


def test_a_thousand_students_take_a_line_each():
    draw = random.Random(1)
    values = [[draw.randint(0, 7) for _ in range(20)] for _ in range(1000)]
    terms = {"at_most": 3, "seats": dict.fromkeys(range(20), 160)}
    division = evenhand.divide(values, "round-robin", terms=terms)
    text = as_text(division).split("WHO IS IN EACH")[0]
    assert "the 20 people who fare worst" in text
    assert all(f"Person {i} gets" in text for i in range(1000))
    assert len(text.splitlines()) < 1_400
    assert len(as_html(division)) < 700_000
