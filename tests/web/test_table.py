"""Divisions that are typed in round one table."""

import json
import re
from fractions import Fraction

import pytest
from forms import Sitting
from web.visitors import Visitor

import evenhand
from evenhand.cli import main
from evenhand.screens import questions
from evenhand.screens.kinds import KINDS
from evenhand.screens.plan import MOST_ITEMS, MOST_PEOPLE
from evenhand.web.refusal import Refusal
from evenhand.web.workers import Workers

pytestmark = pytest.mark.usefixtures("jobs_here")


@pytest.fixture
def sit(origin):
    def send(path, fields):
        visitor = Visitor(origin)
        return (visitor.get(path) if fields is None else visitor.post(path, fields)).text

    return lambda path: Sitting(send, path)


def taken(result):
    return {agent["name"]: agent["items"] for agent in result["agents"]}


def test_rent_takes_two_forms(sit):
    flat = sit("/table/rent").press("details", people="Ann\nBob", items="Big\nSmall", rent="1,000")
    flat.fill({"Ann: Big": 700, "Ann: Small": 300, "Bob: Big": 500, "Bob: Small": 500})
    flat.press("divide")
    assert taken(flat.result) == {"Ann": ["Big"], "Bob": ["Small"]}
    assert [agent["money"] for agent in flat.result["agents"]] == ["-600", "-400"]
    assert "$600" in flat.words


def test_chores_multiply_minutes_times_and_minding(sit):
    home = sit("/table/chores").press("details", people="Ann\nBob", items="Dishes\nBins")
    home.fill({"Dishes: Minutes each time": 20, "Dishes: Times a week": 7})
    home.fill({"Bins: Minutes each time": 15}).press("entries")
    home.fill({"Ann: Dishes": "I hate it", "Bob: Bins": "I cannot do it"}).press("divide")
    entered = json.loads(home.downloads["entries.json"])
    assert entered["valuations"] == {
        "Ann": {"Dishes": "280", "Bins": "15"},
        "Bob": {"Dishes": "140", "Bins": "15"},
    }
    assert entered["terms"]["barred"] == {"Bob": ["Bins"]}
    assert taken(home.result) == {"Ann": ["Bins"], "Bob": ["Dishes"]}


@pytest.mark.parametrize("kind", KINDS)
def test_the_command_repeats_each_example(sit, kind, tmp_path, capsys):
    example = sit(f"/table/{kind}/example").press("divide")
    assert "a made-up example" in example.words
    (tmp_path / "entries.json").write_bytes(example.downloads["entries.json"])
    assert main(["divide", str(tmp_path / "entries.json"), "--format", "json"]) == 0
    repeated = json.loads(capsys.readouterr().out)
    assert repeated["digest"] == example.result["digest"]
    assert repeated["agents"] == example.result["agents"]


def test_an_estate_is_counted_at_its_prices_unless_bids_are_chosen(sit):
    estate = sit("/table/estate/example")
    assert "Each share comes to $64,200" in estate.words
    terms = estate.press("divide").result["terms"]
    assert (terms["count_at"], terms["cash"]) == ("prices", "90000")
    assert terms["owed_on"] == {"House": "150000"}
    estate.press("list").press("details", count_at="values").press("entries")
    assert "What is each thing worth to you?" in estate.words


def test_an_answer_stays_with_its_item_when_the_list_changes(sit):
    things = sit("/table/belongings").press("details", people="Ann\nBob", items="Ring\nRug")
    things.fill({"Ann: Ring": 900, "Bob: Rug": 5}).press("list")
    things.press("details", items="Toaster\nRug\nRing").press("divide")
    assert taken(things.result) == {"Ann": ["Ring"], "Bob": ["Rug"]}
    assert things.result["unallocated"] == ["Toaster"]


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"people": "Ann"}, "at least two people"),
        ({"people": "Ann\n ann"}, "'ann' is listed twice"),
        ({"people": "\n".join(map(str, range(21)))}, "this form takes 20"),
        ({"items": " "}, "is blank"),
        ({"items": "Attic"}, "room"),
        ({"rent": ""}, "“The whole rent, a month” is blank"),
        ({"rent": "lots"}, "'lots'"),
        ({"rent": "-5"}, "'-5'"),
    ],
)
def test_a_bad_list_comes_back_with_its_cause_and_all_that_was_typed(sit, typed, said):
    typed = {"people": "Ann\nBob", "items": "Attic\nCellar", "rent": "900"} | typed
    flat = sit("/table/rent").press("details", **typed)
    assert said in flat.error
    assert typed.items() <= flat.fields.items()


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"House: Price": "100"}, "'House' needs a price that covers its loan"),
        ({"House: Who gets it": "left to Bob"}, "leave its loan blank"),
        ({"Letters: Who gets it": "kept by Bob"}, "'Letters' counts towards a share"),
        ({"Ann: Share": "1/2"}, "The box for 'Bob' is blank"),
    ],
)
def test_an_estate_that_cannot_be_is_refused_before_anyone_enters(sit, typed, said):
    assert said in sit("/table/estate/example").press("details").fill(typed).press("entries").error


def test_a_bad_entry_is_named_and_kept(sit):
    things = sit("/table/belongings/example").fill({"Bob: Quilt": "<b>ten"})
    before = things.fields
    assert "“Quilt” for 'Bob' is '<b>ten'" in things.press("divide").error
    assert things.fields == before
    assert "<b>" not in things.page


def test_a_busy_server_loses_no_entry(sit, monkeypatch):
    def refuse(*_):
        raise Refusal(503, "The server is busy.")

    monkeypatch.setattr(Workers, "run", refuse)
    flat = sit("/table/rent/example")
    before = flat.fields
    assert flat.press("divide").error == "The server is busy."
    assert flat.fields == before


def test_an_unknown_kind_is_not_found(origin):
    for path in ("/table/cake", "/table/cake/example"):
        assert Visitor(origin).get(path).status_code == 404


@pytest.mark.parametrize(
    ("text", "amount"),
    [("1200", 1200), ("1,200", 1200), ("1.200,5", "1200.5"), (" 0.5", "0.5"), ("12,50", "12.5")],
)
def test_money_that_the_entry_page_lets_through_is_read(text, amount):
    assert re.fullmatch(questions.MONEY.pattern, text)
    assert questions.Question("", "", questions.MONEY).read(text) == Fraction(amount)


def test_a_table_can_state_rent_or_chores_and_be_changed_after_its_result(sit):
    values = {"Ann": {"Big": 700, "Small": 300}, "Bob": {"Big": 500, "Small": 500}}
    table = "Item,Ann,Bob\nBig,700,500\nSmall,300,500"
    for typed, terms in (({"rent": "1000"}, {"rent": 1000}), ({"chores": "yes"}, {"chores": True})):
        quick = sit("/quick").press(table=table, **typed)
        quick.press(confirmed=re.search(r"sha256:\w+", quick.page)[0])
        assert quick.result["agents"] == evenhand.divide(values, terms=terms).to_dict()["agents"]
        assert "Is this right?" in quick.press("entries").words


def test_the_readers_question_is_answered_with_a_button_or_a_box(sit):
    chores = sit("/quick").press(table="Chore,Ann,Bob\nDishes,3,1\nLaundry,1,2\nVacuuming,2,2")
    assert "What does a high number mean?" in chores.words
    assert not chores.error
    (minded,) = re.findall('name="answer" value="([^"]*)">That someone minds it', chores.page)
    assert "every chore is done" in chores.press(answer=minded).words
    assert chores.fields["chores"] == "yes"

    prices = sit("/quick").press(table="Item,Price\nPiano,30\nRug,10\nLamp,20")
    assert "read 2 people and 3 items" in prices.press(**{"answer-names": "Ann, Bob"}).words


def test_the_largest_form_is_let_in(sit):
    people, items = ("\n".join(map(str, range(most))) for most in (MOST_PEOPLE, MOST_ITEMS))
    things = sit("/table/belongings").press("details", people=people, items=items)
    things.fields |= dict.fromkeys(things.labels.values(), "100")
    assert "Who takes part?" in things.press("list").words
