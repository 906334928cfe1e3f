"""What every report must say, and what it must say first."""

import random
import re
from dataclasses import replace
from fractions import Fraction

import pytest
from reports import book_of, page_text, readings, words_of

import evenhand
from evenhand.instance import as_instance
from evenhand.report import as_csv, as_text
from evenhand.report.shortfalls import shortfall
from evenhand.report.views import Views

HOUSE = {
    "Ann": {"House": 50_000, "Rug": 3_000, "Lamp": 500, "Sofa": 0},
    "Bob": {"House": 50_000, "Rug": 3_000, "Lamp": 500, "Sofa": 0},
}
EASY = {"Ann": {"Piano": 9, "Rug": 1, "Sofa": 0}, "Bob": {"Piano": 1, "Rug": 9, "Sofa": 0}}


def tops(division):
    """What each shows before the rest."""
    text, page, _ = readings(division)
    first = book_of(division).worksheets[0]
    aside = first.cell(2, first.max_column).value
    return text.split("WHO GETS WHAT")[0], page.split("Who gets what")[0], aside


def test_whoever_is_far_below_her_claim_is_told_first_with_why_and_what_to_do():
    division = evenhand.divide(HOUSE)
    for top in tops(division):
        assert "gets far less: 6.5% of the whole (3,500 out of 53,500)" in top
        assert "One item, House, is 93.4% of the whole" in top
        assert re.search("a payment or a sale could even things out.*--can-pay", top)
    for reading in readings(division):
        assert not re.search("fair share|fair division|price of fairness", reading, re.I)
    assert page_text(division).startswith("An uneven division")
    assert "--" not in page_text(division, advice=False).split("To repeat this run")[0]


def test_an_even_division_raises_no_alarm():
    for division in (evenhand.divide(EASY), evenhand.divide(HOUSE, terms={"can_pay": "any"})):
        assert page_text(division).startswith("A fair division")
        assert "READ THIS FIRST" not in as_text(division)


@pytest.mark.parametrize(
    ("bundles", "terms", "cause"),
    [
        ([[], [0, 1, 2, 3]], {}, "What Person 1 gets is worth 4 to you"),
        ([[], [0]], {}, "Items worth 3 to you are given to nobody"),
        ([[0, 1, 2, 3], []], {"advances": {1: 90}}, "Person 1 has already had 90.00"),
        ([[0], [1, 2, 3]], {"cash": 0}, "the money that is shared out or paid in is too little"),
    ],
)
def test_each_cause_of_a_shortfall(bundles, terms, cause):
    instance = as_instance([[1] * 4] * 2, terms)
    view = Views.of_audit(instance, evenhand.check(instance, bundles)).of(0)
    assert cause in shortfall(view, to_reader=True)


def test_views_agree_with_the_weighted_definitions():
    draw = random.Random(8)
    for _ in range(100):
        values = [[draw.randint(0, 9) for _ in range(6)] for _ in range(3)]
        claims = [draw.randint(1, 7) for _ in range(3)]
        owners = [draw.randrange(3) for _ in range(6)]
        owners[1] = 2
        terms = {"claims": dict(enumerate(claims)), "left_to": {0: 1}, "barred": {0: [1]}}
        bundles = [[g for g in range(1, 6) if owners[g] == i] for i in range(3)]
        instance = as_instance(values, terms)
        views = Views.of_audit(instance, evenhand.check(instance, bundles))
        values[0][1] = 0
        for i, row in enumerate(values):
            seen = [[row[g] for g in bundle] or [0] for bundle in bundles]
            has = [Fraction(sum(worths), claims[j]) for j, worths in enumerate(seen)]
            rest = [Fraction(sum(worths) - max(worths), claims[j]) for j, worths in enumerate(seen)]
            view = views.of(i)
            assert view.envied == sum(other > has[i] for other in has)
            assert bool(view.past_ef1) == (max(rest) > has[i])


def test_notices_and_scores_stand_at_the_top_and_on_the_sheet_to_sign():
    instance = replace(as_instance(EASY), notices=("Skipped Debt.",), scored_from="ranks")
    division = evenhand.divide(instance)
    for top in (*tops(division), words_of(book_of(division)["Signatures"])):
        assert "Skipped Debt." in top
        assert "What is proven is about those scores" in top


@pytest.mark.parametrize("rule", ["give", "set-aside"])
def test_what_nobody_wants_is_listed_apart(rule):
    division = evenhand.divide(EASY, terms={"unwanted": rule})
    text, page, _ = readings(division)
    for reading in (text, page):
        assert reading.index("Nobody wants") < reading.index("Sofa")
    kind = "unwanted" if rule == "give" else "set aside"
    assert list(book_of(division).worksheets[0].values)[-1][1::2] == ("Sofa", kind)
    assert re.search(f",Sofa,0?,{kind},", as_csv(division))


def test_without_terms_the_columns_and_sheets_are_those_of_format_1():
    division = evenhand.divide(EASY)
    assert re.fullmatch(
        r"person,item,value\nAnn,Piano,9\nBob,Rug,9\n\w+,Sofa,0\n", as_csv(division)
    )
    book = book_of(division)
    assert book.sheetnames == [
        "Who gets what",
        "Why it is fair",
        "What is proven",
        "Record",
        "Signatures",
    ]
    assert next(book.active.values)[:3] == ("Person", "Item", "Value")


def test_waste_is_named_and_never_excused():
    values = {"Ann": {"a": 900, "b": 100, "c": 0}, "Bob": {"a": 900, "b": 0, "c": 100}}
    audit = evenhand.check(values, {"Ann": ["a"], "Bob": ["b", "c"]})
    text = readings(replace(evenhand.divide(values), audit=audit, optimal=True))[0]
    assert "No. b goes to Bob, who put no value on it, while Ann wants it." in text
    assert "make envy worse" not in text


def test_the_terms_are_stated():
    terms = {
        "claims": {"Ann": 5, "Bob": 7},
        "left_to": {"Lamp": "Bob"},
        "barred": {"Ann": ["Rug"]},
        "cash": -20,
        "prices": {"House": 40_000},
        "can_pay": {"Ann": 70},
        "advances": {"Bob": 12.5},
    }
    for reading in readings(evenhand.divide(HOUSE, terms=terms)):
        for words in (
            *("Ann, 5/12 (41.6%)", "Lamp to Bob", "Ann may not have Rug", "money by 20.00"),
            *("40,000", "Ann can pay in up to 70.00", "Bob has already had 12.50"),
        ):
            assert words in reading


def test_each_heir_has_a_checklist_by_room():
    rooms, descriptions = {"Piano": "Hall", "Rug": "<Attic>"}, {"Rug": "red,\nworn"}
    division = evenhand.divide(replace(as_instance(EASY), rooms=rooms, descriptions=descriptions))
    text, page, book = readings(division)
    assert "Bob <Attic> [ ] Rug (red, worn)" in text
    assert "Ann Hall Piano" in page.split("Checklists")[1]
    assert "<Attic> red, worn" in book


def test_the_reference_changes_with_the_outcome_and_not_with_the_order():
    def reference(division):
        return re.search(r"Reference (\S+) ", page_text(division))[1]

    division = evenhand.divide(EASY)
    assert reference(division) == reference(evenhand.divide(dict(reversed(EASY.items()))))
    other = replace(division, audit=evenhand.check(EASY, {"Ann": ["Rug"]}), ladder={})
    assert reference(division) != reference(other)
