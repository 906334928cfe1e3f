"""What rows and columns are taken for. In these tables, | ends a row."""

import shlex
from fractions import Fraction
from typing import get_args

import pytest
from formats.reading_tools import ESTATE, notices, read_text

from evenhand.errors import InputError
from evenhand.formats import read_inventory, read_roles
from evenhand.formats.roles.layout import ROLE_TITLES, Role
from evenhand.formats.tables.vocabulary import section
from evenhand.formats.tables.words import Meaning, Topic

DOWN = "Item,Ann,Bob|Piano,1200,800|Rug,300,450|Clock,,70"
ACROSS = "Person,Piano,Rug,Clock|Ann,1200,300,|Bob,800,450,70"
LONG = "person,item,value|Ann,Piano,1200|Ann,Rug,300|Bob,Piano,800|Bob,Rug,450|Bob,Clock,70"


def read(table, **options):
    return read_text(table.replace("|", "\n"), **options)


def beside(table, cells, at=None):
    """With another column, last unless its place is given."""
    rows = [row.split(",") for row in table.split("|")]
    for row, cell in zip(rows, cells.split("|"), strict=True):
        row.insert(len(row) if at is None else at, cell)
    return "|".join(map(",".join, rows))


def test_the_data_file_and_the_code_name_the_same_lists():
    assert set(section("topics")) == set(get_args(Topic))
    assert set(section("headings")) == set(get_args(Meaning)) - {"person_id", "debt"}
    assert set(ROLE_TITLES) == set(Role)


NO_PEOPLE = {
    "a debt": beside(DOWN, "Loan balance|900|0|10"),
    "a debt in German": beside(DOWN, "Restschuld|900|0|10", 1),
    "a price from outside": beside(DOWN, "Auctioneer|900|80|10"),
    "an appraisal in Japanese": beside(DOWN, "評価額|900|80|10", 1),
    "unknown, but cut off by a room": beside(beside(DOWN, "Room|a|a|b", 1), "Zorp|9|8|7", 1),
    "unknown, but beyond the total": beside(beside(DOWN, "Total|2000|750|70"), "Zorp|9|8|7"),
    "unknown, but the sum": beside(DOWN, "Zorp|2000|750|70"),
    "unknown, but the mean": beside(DOWN, "Zorp|1000|375|35"),
    "unknown, but a difference": beside(DOWN, "Price,Debt,Zorp|990,110,880|75,12,63|41,0,41"),
    "yes or no, under a known heading": beside(DOWN, "Fragile|yes|no|yes"),
    "yes or no, under a question": beside(DOWN, "Will it fit?|yes|no|yes"),
    "ranks beside values": "Item,Ann value,Ann rank,Bob rank,Bob value|Piano,1200,1,1,800"
    "|Rug,300,2,2,450|Clock,,,3,70",
    "names over aspects": ",Ann,,Bob,|Item,Bid,Notes,Bid,Notes|Piano,1200,mine,800,|Rug,300,,450,"
    "|Clock,,,70,",
    "aspects over names": ",Rank,,Value,|Item,Ann,Bob,Ann,Bob|Piano,1,1,1200,800|Rug,2,2,300,450"
    "|Clock,,3,,70",
    "unknown aspects": "Item,Ann,,Bob,|,Blip,Blop,Blip,Blop|Piano,1,1200,1,800|Rug,2,300,2,450"
    "|Clock,3,,3,70",
    "a person left of the names": "Ann,Item,Bob|1200,Piano,800|300,Rug,450|,Clock,70",
    "one name wrapped": DOWN.replace("Ann", "Ann's estimate"),
    "names wrapped in German": DOWN.replace("Ann,Bob", "Wert für Ann,Wert für Bob"),
}
NO_ITEMS = {
    "subtotals above": DOWN.replace("Piano", "Study,1500,1250|Piano"),
    "subtotals below": DOWN.replace("Clock", "Kitchen,1500,1250|Clock"),
    "unknown subtotals": DOWN.replace("Piano", "Zorp,1500,1250|Piano").replace("Cl", "Blip,,70|Cl"),
    "an equal part of the total": DOWN + "|Zorp,750,660",
    "a budget": DOWN.replace("Piano", "Budget,1500,1500|Piano"),
    "a check under the total": DOWN + "|Total,1500,1320|Check,1,1",
    "an advance": DOWN + "|Bereits erhalten,2000,0",
    "sold, by its status": beside(DOWN + "|Desk,5,5", "Status||kept||Sold to a dealer"),
    "sold, by a tick": beside(DOWN + "|Desk,5,5", "Sold?|no|no||x"),
    "sold, by its price": beside(DOWN + "|Desk,5,5", "Sold for||||40"),
    "sold, by its heading": DOWN + "|Sold:,,|Desk,5,5",
    "sold, by its name": DOWN + "|Desk (donated),5,5",
    "sold, in place of values": DOWN + "|Desk,SOLD,",
}


@pytest.mark.parametrize("table", (NO_PEOPLE | NO_ITEMS).values(), ids=NO_PEOPLE | NO_ITEMS)
def test_only_people_and_items_are_divided(table):
    assert read(table).to_dict() == ESTATE


def test_prices_and_counts_in_an_unknown_language():
    instance = read(beside(DOWN, "Zorp,Blip|900,1|400,2|50,1", 1))
    assert instance.to_dict() == ESTATE
    assert "--role Blip=quantity" in notices(instance)


def test_years_and_serial_numbers_are_no_people():
    for cells in ("Zorp|1923|1987|1951|2004", "Zorp|7|8|9|10"):
        instance = read(beside(DOWN + "|Desk,400,90", cells))
        assert instance.people == ("Ann", "Bob")
        assert "--names" in notices(instance)


@pytest.mark.parametrize(
    "name", ["Hope", "Will", "Ira", "Max", "Oyelaran", "Jo Price", "Cy (owner)", "志明"]
)
def test_a_name_that_is_not_known_counts_against_nobody(name):
    instance = read(beside(DOWN, f"{name}|5|10|2"))
    assert (instance.people, instance.notices) == (("Ann", "Bob", name), ())


@pytest.mark.parametrize("item", ["Check", "Notes", "Points", "Weights", "Money box", "Tax books"])
def test_an_item_called_like_a_heading_is_kept(item):
    assert read(DOWN.replace("Rug", item)).items == ("Piano", item, "Clock")


@pytest.mark.parametrize(
    ("table", "last"),
    [
        ("Item,Ann,Bob|Sofa,y,|Bed,,x|Check,,y", "Check"),
        ("Item,Ann,Bob|Sofa,1st,2nd|Bed,3rd,1st|Notes,2nd,3rd", "Notes"),
        ("Item,Ann,Bob|Sofa,1st,2nd|Bed,2nd,1st|Check,TRUE,TRUE", "Bed"),
        ("Item,Ann,Bob|Sofa,60,30|Bed,40,70|Check,TRUE,TRUE", "Bed"),
    ],
)
def test_a_line_called_like_a_heading_is_an_item_if_it_is_marked_like_one(table, last):
    assert read(table).items[-1] == last


DOUBTS = {
    "ranks": ("Item,Ann,Bob|a,1,3|b,2,2|c,3,1", "--cells ranks"),
    "a top two": ("Item,Ann,Bob|a,1,|b,2,1|c,,2|d,,", "--cells ranks"),
    "money by its name": (DOWN + "|Savings,900,900", "--cash Savings"),
    "money by its numbers": (DOWN + "|Zorp,9000,9000", "--cash Zorp"),
    "a column of debts": (beside(DOWN, "Owed|9|0|0"), "--cash Owed"),
    "an advance": (DOWN + "|Lifetime gifts,900,", "--advances"),
    "one subtotal": (DOWN.replace("Piano", "Zorp,1500,1250|Piano"), "--ignore Zorp"),
    "a bequest in a note": (beside(DOWN, "Notes||left to Bob|"), "--left-to Rug="),
    "names under an unknown heading": (beside(DOWN, "Zorp|Ann||"), "--role Zorp=left-to"),
    "an heir called like a heading": (beside(DOWN, "Lot|9|8|7"), "--names"),
    "the same between two others": (beside(DOWN, "Price|9|8|7", 2), "--ignore Price"),
    "tasks": (DOWN.replace("Item", "Task"), "--chores"),
    "a spill into the notes": (beside(DOWN, "Notes|||").replace("1200,800,", "1,200,800"), "1,200"),
    "a division already": (beside(DOWN, "Value|2000|750|70"), "who gets it"),
    "a row after the total": (DOWN + "|Total,1500,1320|Zorp,7,9", "--ignore Zorp"),
    "no items": ("Item,Ann,Bob", "no items"),
}


@pytest.mark.parametrize(("table", "flag"), DOUBTS.values(), ids=DOUBTS)
def test_a_guess_names_the_flag_that_settles_it(table, flag):
    assert flag in notices(read(table))


SENSELESS = {
    "an inventory": ("Item,Room,Value|Rug,Hall,5", "'Value'.*--names"),
    "one in unknown words": ("Item,Room,Zorp|Rug,Hall,5", "'Zorp'.*--names"),
    "one heir left": ("Item,Minh,Loan|Rug,5,6", "'Loan'.*--names"),
    "an heir who wrote words": (beside(DOWN, "Siobhan|want it|no thanks|"), "'Siobhan'.*D2"),
    "an heir who wrote grades": (beside(DOWN, "Carla|A|C|B"), "'Carla'"),
    "counts after the people": (beside(DOWN, "Zorp|1|4|1"), "counts.*--names"),
    "a third spouse": ("Asset,Husband,Wife,Zorp|House,9,8,3|Car,2,3,1", "--ignore Zorp"),
    "a phrase among names": (beside(DOWN, "Zorp thereof|9|8|7"), "--names"),
    "a debt": (DOWN + "|Car loan,500,500", "--cash 'Car loan'"),
    "a negative": (DOWN + "|Zorp,(500),(500)", "--cash Zorp"),
    "debts under a heading": (DOWN + "|Liabilities,,|Zorp,500,400", "--cash Zorp"),
    "a debt by its type": (beside(DOWN, "Type|Asset|Debt|Asset"), "--cash Rug"),
    "chores": (DOWN.replace("Item", "Chores"), "--chores.*--cells values"),
    "costs": ("Item,Ann,Bob|a,-1,-2|b,-3,-1", "minus sign.*--chores"),
    "a spill into the notes": ("Item,Ann,Bob,Notes|Piano,3,000,800", "'3,000'"),
    "shares that miss": (DOWN + "|Share,60%,30%", "90%"),
    "a share missing": (DOWN.replace("Ann", "Ann (60%)"), "none for 'Bob'"),
    "an outsider's bequest": (beside(DOWN, "Left to|Bobb||"), "D2.*did you mean 'Bob'"),
    "a bequest to two": (beside(DOWN, "Left to|Ann & Bob||"), "several"),
}


@pytest.mark.parametrize(("table", "message"), SENSELESS.values(), ids=SENSELESS)
def test_a_reading_that_makes_no_sense_is_refused_with_what_to_type(table, message):
    with pytest.raises(InputError, match=message):
        read(table)


def test_the_advice_can_be_typed_as_it_stands():
    table = DOWN + '|"Loan, Ann\'s bank",50,50|Mortgage,70,70'
    with pytest.raises(InputError) as refusal:
        read(table)
    (rows,) = shlex.split(str(refusal.value).partition("give --cash ")[2].partition(";")[0])
    assert read(table, cash=rows).terms.cash == -120


@pytest.mark.parametrize(
    "table",
    [
        DOWN + "|Share of the estate,75%,25%",
        DOWN + "|Zorp,3/4,¼",
        DOWN + "|Erbteil,0.75,0.25",
        DOWN + "|Entitlement,3,1",
        DOWN + "|Share,three quarters,a quarter",
        DOWN.replace("Bob", "Bob|,75%,25%"),
        DOWN.replace("Ann,Bob", "Ann (75%),Bob (25% share)"),
        DOWN.replace("Ann,Bob", "Ann - 3/4,Bob - 1/4"),
        beside(ACROSS, "%|75|25", 1),
        beside(ACROSS, "Share|3/4|1/4", 0),
        LONG + "|Ann,Share,75%|Bob,Share,25%",
    ],
)
def test_shares_become_claims(table):
    instance = read(table)
    assert instance.to_dict() == ESTATE
    assert instance.terms.given() == {"claims": {"Ann": Fraction(3, 4), "Bob": Fraction(1, 4)}}


def test_equal_shares_and_values_in_percent_are_no_terms():
    assert read(DOWN + "|Share,50%,50%").digest == read(DOWN).digest
    assert read("Item,Ann,Bob|a,60%,40%|b,40%,60%").items == ("a", "b")
    assert read(DOWN.replace("Ann,Bob", "Class 1/2,Class 3/4")).people == ("Class 1/2", "Class 3/4")


@pytest.mark.parametrize("heading", ["Left to", "Légué à", "In the will", "Goes to"])
def test_a_column_of_bequests(heading):
    assert read(beside(DOWN, f"{heading}||bob|-")).terms.left_to == {"Rug": "Bob"}


def test_bars_prices_and_money_from_a_table():
    table = beside(
        DOWN + "|Bank,90,90|Debts:,,|Zorp,20,20|Blip,-5,", "Offer,Not for|700,Bob|,|,|,|,|,|,"
    )
    terms = read(table, cash="Bank,Debts", prices="offer").terms
    assert terms.given() == {"barred": {"Bob": ("Piano",)}, "prices": {"Piano": 700}, "cash": 65}
    assert read(table, cash="Bank,Zorp,Blip").terms.cash == 65
    assert read(beside(DOWN, "Owed|9|2|"), cash="Owed").terms.cash == -11
    with pytest.raises(InputError, match="different amounts"):
        read(DOWN, cash="Rug")


def test_money_needs_values_in_one_currency():
    for table in ("Item,Ann,Bob|a,$5,€6", "Item,Ann ($),Bob (EUR)|a,5,6", "Item,Ann,Bob|a,x,"):
        with pytest.raises(InputError, match="money terms need"):
            read(table).with_terms({"cash": 1})
    assert read("Item,Ann (USD),Bob|a,5,$6").with_terms({"cash": 1}).currencies == ("$",)


def test_the_user_comes_first():
    table = beside(DOWN.replace("Rug", "Total"), "Age,Cy|1,2|3,4|5,6")
    instance = read(table, names="age,Ann", keep=["Total"], ignore="Clock")
    assert instance.to_dict() == {
        "Ann": {"Piano": 1200, "Total": 300},
        "Age": {"Piano": 1, "Total": 3},
    }
    assert read(table, roles={"D": "person", "Cy": "quantity", "3": "item"}).shape == (3, 12)
    assert read(DOWN.replace("Bob", "Age [person]")).people == ("Ann", "Age")
    assert read(",Ann,Bob,Cy|x,1,2,5", names="x").people == ("x",)
    assert read(LONG + "|Cy,Rug,1", names="Ann,Bob").to_dict() == ESTATE


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ignore": "Rugg"}, "--ignore.*did you mean 'Rug'"),
        ({"names": "Ann,Bobb"}, "--names.*did you mean 'Bob'"),
        ({"names": "Cy,Di"}, "the table's people are"),
        ({"cash": "Bank"}, "--cash.*'Bank'"),
        ({"prices": "Price"}, "--prices"),
        ({"roles": {"B": "persn"}}, "did you mean 'person'"),
        ({"roles": {"B": "claims"}}, "cannot be 'claims'"),
        ({"cells": "stars"}, "'values', 'ranks' or 'ticks'"),
    ],
)
def test_an_option_that_names_nothing_is_an_error(options, message):
    with pytest.raises(InputError, match=message):
        read(DOWN, **options)


@pytest.mark.parametrize("table", ["Item,Room,Value|a,Hall,5|b,,2", "Item,Zorp|a,5|b,2", "a,5|b,2"])
def test_one_list_of_values_is_shared(table):
    assert read(table, names="Cy,Di").to_dict() == {p: {"a": 5, "b": 2} for p in ("Cy", "Di")}


@pytest.mark.parametrize(
    "table",
    [
        "Item,Room,Ann|Lamp,Hall,1|Lamp,Study,2|Rug,Study,3",
        "Room,Item,Ann|Hall,Lamp,1|Study,Lamp,2|,Rug,3",
        "Item,Ann|Hall:,|Lamp,1|Study:,|Lamp,2|Rug,3",
        "Person,Item,Room,Value|Ann,Lamp,Hall,1|Ann,Lamp,Study,2|Ann,Rug,Study,3",
    ],
)
def test_a_room_tells_two_lamps_apart(table):
    assert read(table).rooms == {"Lamp (Hall)": "Hall", "Lamp (Study)": "Study", "Rug": "Study"}


@pytest.mark.parametrize(
    "table",
    [
        "Bedroom,P,Q,R|Front,9,8,8|Back,7,7,6|Top,4,5,3",
        ",P,Q,R|Farm,110000,190000,150000|Boat,5500,4500,8000|Canoe,210,250,150",
    ],
)
def test_things_down_the_side_of_a_square_table(table):
    assert read(table).people == ("P", "Q", "R")


def test_roles_are_shown_with_their_evidence_and_can_be_changed():
    data = (DOWN + "|Mortgage,5,5").replace("|", "\n").encode()
    roles = read_roles(data, "")
    shown = {line.key: line for line in roles.lines}
    assert [shown[key].role for key in "AB12"] == ["item-names", "person", "person-names", "item"]
    assert shown["B"].sample == ("1200", "300", "5")
    assert [key for key, line in shown.items() if line.doubtful] == ["5"]
    assert all(line.why and line.role in line.choices for line in roles.lines)
    assert "debt" in roles.problem
    assert read_roles(data, "", roles={"5": "debt"}).problem is None


@pytest.mark.parametrize("table", [beside(DOWN, "Zorp|a|b|c"), ACROSS, LONG, "Name,1st,2nd|Al,a,b"])
def test_every_role_on_offer_gives_a_reading_or_says_why_not(table):
    data, problems = table.replace("|", "\n").encode(), set()
    for line in read_roles(data, "").lines:
        for role in line.choices:
            problems.add(read_roles(data, "", roles={line.key: role}).problem)
    assert None in problems and len(problems) > 1


def test_an_inventory_has_no_people():
    text = "Item,Room,Notes,Price,Qty,Left to,Status\n"
    text += "Lamp,Hall,brass,$20,,,\nCup,,,3,2,Bo,\nRug,,,,,,sold"
    found = read_inventory(text.encode(), "")
    assert found.items == ("Lamp", "Cup (1 of 2)", "Cup (2 of 2)")
    assert (found.rooms, found.descriptions) == ({"Lamp": "Hall"}, {"Lamp": "brass"})
    assert list(found.prices.values()) == [20, 3, 3]
    assert list(found.left_to.values()) == ["Bo", "Bo"]
    assert read_inventory(text.encode(), "", roles={"4": "item"}).items[-1] == "Rug"


def test_an_inventory_of_comments_is_empty():
    with pytest.raises(InputError, match="nothing in it"):
        read_inventory(b"# to do", "")


def test_an_inventory_may_be_a_typed_list():
    found = read_inventory(b"Kitchen:\nTable, oak\nNotes\nHall:\nRug\n", "")
    assert found.rooms == {"Table, oak": "Kitchen", "Notes": "Kitchen", "Rug": "Hall"}
    assert read_inventory(b"Piano,3000\nRug,500", "").prices == {"Piano": 3000, "Rug": 500}
