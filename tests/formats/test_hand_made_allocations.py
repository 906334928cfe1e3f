import json
from fractions import Fraction

import pytest
from formats.reading_tools import xlsx

from evenhand import check
from evenhand.errors import InputError
from evenhand.formats.allocations import read_settlement
from evenhand.instance import as_instance

ITEMS = ["Piano", "Rug", "Table, oak", "Cup and saucer", "Car"]
INSTANCE = as_instance({name: dict.fromkeys(ITEMS, 1) for name in ("Ann", "Bob", "Carla")})
BUNDLES = {"Ann": ["Piano"], "Bob": ["Rug", "Table, oak"], "Carla": ["Cup and saucer"]}


@pytest.fixture
def read(tmp_path):
    def settlement(data, **terms):
        data = json.dumps(data) if isinstance(data, dict | list) else data
        (tmp_path / "a").write_bytes(data.encode() if isinstance(data, str) else data)
        return read_settlement(tmp_path / "a", INSTANCE.with_terms(terms))

    return settlement


LAYOUTS = {
    "goes to": 'Item,Goes to\nPiano,Ann\nRug,Bob\n"Table, oak",bob\nCup and saucer,Carla\nCar,\n',
    "any headings": (
        "Wer;Raum;Was\nAnn;Flur;Piano\nBob;Flur;Rug\nBob;;Table, oak\nCarla;;Cup and saucer"
    ),
    "no headings": "Piano\tAnn\nRug\tBob\nTable, oak\tBob\nCup and saucer\tCarla\nCar\tdonate\n",
    "left over first": "What;Whose\nCar;\nPiano;Ann\nRug;Bob\nTable, oak;Bob\nCup and saucer;Carla",
    "beside the values": (
        "Our list\n\nItem;Ann;Bob;Carla;Winner\nPiano;5;1;1;Ann\nRug;1;5;1;Bob\n"
        "Table, oak;1;5;1;Bob\nCup and saucer;1;1;5;Carla\nTotal;8;12;8;\n"
    ),
    "a column each": 'Ann,Bob,Carla\nPiano,Rug,Cup and saucer\n,"Table, oak",\n',
    "numbered rounds": (
        "Round;Ann;Bob;Carla;Nobody\n1;Piano;Rug;Cup and saucer;Car\n2;-;Table, oak;"
    ),
    "columns with values": (
        "Ann;Value;Bob;Value;Carla;Value\nPiano;30;Rug;4;Cup and saucer;1\n;;Table, oak;7;;\n"
        "Total;30;Total;11;Total;1\n"
    ),
    "a row each": 'Ann,Piano\nBob,Rug,"Table, oak"\nCarla,Cup and saucer\n',
    "a row each, headed": 'Heir,Items\nAnn,Piano\nBob,Rug,"Table, oak"\nCarla,Cup and saucer\n',
    "lists in cells": 'Name,Gets\nAnn,Piano\nBob,"Rug, Table, oak"\nCarla,Cup and saucer\n',
    "names once": "Person;Item\nAnn;Piano\nBob;Rug\n;Table, oak\nCarla;Cup and saucer\n",
    "names above": "Heir;Item\nAnn;\n;Piano\nBob;\n;Rug\n;Table, oak\nCarla;\n;Cup and saucer\n",
    "ticks": "Item;Ann;Bob;Carla\nPiano;x;;\nRug;;✓;-\nTable, oak;no;yes;no\nCup and saucer;0;0;1",
    "ticks, turned": (
        "Person;Piano;Rug;Table, oak;Cup and saucer\nAnn;1;0;0;0\nBob;0;1;1;0\nCarla;;;;x\n"
    ),
    "a schedule": (
        "Asset;Value;Ann;Bob;Carla\nPiano;30;30;;\nRug;4;;4;\nTable, oak;7;;7;\n"
        "Cup and saucer;2;;;2\nTotal;43;30;11;2\n"
    ),
    "lines": (
        "What we agreed\nAnn: the piano\nBob: Rug and Table, oak\nCarla gets Cup and saucer.\n"
    ),
    "items first": "Piano - Ann\nRug -> Bob\nTable, oak: Bob\nCup and saucer to Carla\n",
    "blocks": "Ann\n- Piano\n\nBob:\n1. Rug\n2. Table, oak\n\nCarla\nCup and saucer\n",
    "workbook": xlsx([["Ann", "Bob", "Carla"], ["Piano", "Rug", ITEMS[3]], [None, ITEMS[2]]]),
    "by item": {"Piano": "Ann", "Rug": "Bob", ITEMS[2]: "Bob", ITEMS[3]: "Carla", "Car": None},
    "records": [{"item": g, "person": name} for name, items in BUNDLES.items() for g in items],
    "nested": {name: {"items": items} for name, items in BUNDLES.items()},
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    settlement = read(LAYOUTS[layout])
    assert (settlement.bundles, settlement.money, settlement.sold) == (BUNDLES, None, [])


SETTLEMENTS = {
    "rows of money": (
        'Item,Goes to,Amount\nPiano,Ann,\nCar,Sold,"$9,000"\nPays in,Ann,1000\n'
        'Cash,Bob,"6,000.00"\nCash,Carla,4000\nTotal,,10000\n'
    ),
    "a column of money": "Heir,Items,Money\nAnn,Piano,-1000\nBob,,6000\nCarla,,4000\nSold,Car,9000",
    "pays and receives": (
        "Heir,Items,Pays,Receives\nAnn,Piano,1000,\nBob,nothing,,6000\nCarla,,,4000\n"
        "Sold,Car (9000),,\nTotal,,1000,10000\n"
    ),
    "an amount to each": (
        "Heir,Items,Amount\nAnn,Piano,(1000)\nBob,,6000\nCarla,,4000\nSold,Car,9000\n"
    ),
    "a schedule": (
        "Asset,Ann,Bob,Carla,Sold\nPiano,3000,,,\nCar,,,,9000\nSale proceeds,,5000,4000,\n"
        "Equalising payment,(1000),1000,,\nTotal,2000,6000,4000,9000\n"
    ),
    "a column each": (
        "Ann,Bob,Carla,Sell,Price\nPiano,Cash 6000,receives $4000,Car,9000\npays 1000,"
    ),
    "sentences": (
        "Ann: Piano\nSold: Car for 9,000\nAnn pays Bob $1,000.\nBob receives 5,000\n"
        "Carla: 4,000 in cash\n"
    ),
    "one payment under both": (
        "Person,Item,Amount\nAnn,Piano,\nAnn,Payment to Bob,1000\nBob,Payment from Ann,1000\n"
        "Bob,Cash,5000\nCarla,Cash,4000\nsold,Car,9000\n"
    ),
    "a sentence under the table": (
        "Item,Goes to,Price\nPiano,Ann,3000\nCar,sell,9000\nAnn pays 1,000\nBob receives 6,000\n"
        "Carla receives 4,000\n"
    ),
    "JSON": {
        "bundles": {"Ann": ["Piano"]},
        "money": {"Ann": -1000, "Bob": "6000", "Carla": 4000.0},
        "sold": {"Car": 9000},
    },
}


@pytest.mark.parametrize("layout", SETTLEMENTS)
def test_settlements(read, layout):
    settlement = read(SETTLEMENTS[layout])
    assert settlement.bundles == {"Ann": ["Piano"], "Bob": [], "Carla": []}
    assert (settlement.money, settlement.sold) == (
        {"Ann": -1000, "Bob": 6000, "Carla": 4000},
        ["Car"],
    )
    terms = settlement.instance.terms
    assert (terms.cash, terms.prices, terms.can_pay) == (0, {"Car": 9000}, {"Ann": 1000})


def test_last_rows_with_no_name_are_left_over_and_that_is_said(read):
    settlement = read("Person,Item\nAnn,Piano\nBob,Rug\n,Car\n")
    assert settlement.bundles["Bob"] == ["Rug"]
    assert "go to nobody" in settlement.instance.notices[0]


def test_three_decimals_in_a_workbook_are_no_thousands(read):
    settlement = read(xlsx([["Heir", "Items", "Money"], ["Ann", "Rug", 500.125]]))
    assert settlement.money["Ann"] == Fraction("500.125")


def test_an_estimate_beside_a_sale_does_not_replace_its_price(read):
    settlement = read("Item,Goes to,Value\nPiano,Ann,5\nCar,Sold,7\n", prices={"Car": 9})
    assert settlement.instance.terms.prices == {"Car": 9}


def test_given_terms_are_not_bent_to_fit(read):
    settlement = read(SETTLEMENTS["JSON"], cash=77, can_pay=5)
    assert (settlement.instance.terms.cash, settlement.instance.terms.can_pay) == (77, 5)


def test_thirds_written_in_cents_are_thirds_and_a_larger_gap_is_kept(read):
    lines = "".join(f"{name} receives 33.33\n" for name in INSTANCE.people)
    settlement = read(lines, cash=100)
    assert set(settlement.money.values()) == {Fraction(100, 3)}
    assert "taken for rounding" in settlement.instance.notices[-1]
    assert set(read(lines, cash=101).money.values()) == {Fraction("33.33")}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Item,Goes to\nPiano,Ann\nRug,Bobb\nCar,Bob\n", "row 3: .* 'Bobb'.* did you mean 'Bob'"),
        ("Item,Goes to\nPiano,Annn\nRug,Bob\nCar,Bob\n", "row 2: there is no person 'Annn'"),
        ("Item,Goes to\nPiano,Ann and Bob\nRug,Bob\nCar,Bob\n", "no person 'Ann and Bob'"),
        ("Ann,Bob\nPiano,Rugg\n", "row 2: there is no item 'Rugg'"),
        ("Ann,Bobby\nPiano,Rug\n", "no person 'Bobby'"),
        ("Ann,Piano\nBob,Rug,Carr\n", "no item 'Carr'"),
        ("Item,Ann,Bobby\nPiano,x,\nRug,,x\n", "'Rug' is marked under 'Bobby'"),
        ("Item,Ann,Bob\nPiano,5,3\n", "is this the file of values"),
        ("Ann,Bob\nPiano,5000\n", "write 'receives 5000' or 'pays 5000'"),
        ("Ann,Cash,5,000\nBob,Rug\n", "between quotes"),
        ("Person,Item,Amount\nAnn,Cash,5,000\n", "between quotes"),
        ("Person,Items,Money\nAnn,Rug,5,000\n", "between quotes"),
        ("Person,Item,Money\nAnn,Rug,lots\n", "'lots' is not an amount"),
        ("Ann: Piano\nSold: Car\n", "'Car' is sold, but has no price"),
        ("Ann: Piano\nBobby: Rug\n", "line 2: .*Bobby"),
        ("Annie: Piano\nBob: Rug\n", "line 1: .*Annie"),
        ("<!doctype html><p>Ann: Piano", "check the JSON, CSV or xlsx"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_a_bequest_may_be_listed_but_only_with_its_heir(read):
    assert read("Ann: Piano, Rug", left_to={"Piano": "Ann"}).bundles["Ann"] == ["Rug"]
    wrong = read("Ann: Piano, Rug", left_to={"Piano": "Bob"})
    with pytest.raises(InputError, match="goes to 'Ann', but is left to 'Bob'"):
        check(wrong.instance, wrong.bundles)


FLAT = as_instance({"Ann": {"Front": 700, "Room 2": 300}, "Bob": {"Front": 500, "Room 2": 500}})


@pytest.mark.parametrize(
    "text",
    [
        "Tenant,Room,Rent\nAnn,Front,£600\nBob,Room 2,£400\nTotal,,£1000\n",
        "Room,Sq ft,Who,Pays now\nFront,180,Ann,600\nRoom 2,120,Bob,400\n",
        "Name,Room,Amount\nAnn,Front,600\nBob,Room 2,400\n",
        "person,item,money\nAnn,Front,-600\nBob,Room 2,-400\n",
        "Ann,Front,600\nBob,Room 2,400\n",
        "Room,Ann,Bob\nFront,600,\nRoom 2,,400\n",
        ",Ann,Bob\nRoom,Front,Room 2\nRent,600,400\n",
        "Ann: Front, 600\nBob: Room 2, pays 400 a month\n",
        "Ann pays 600 for Front\nBob: Room 2, 400 pcm\n",
        '{"Ann": {"room": "Front", "rent": 600}, "Bob": {"room": "Room 2", "rent": 400}}',
    ],
)
def test_the_rents_that_a_household_pays(tmp_path, text):
    (tmp_path / "a").write_text(text, encoding="utf-8")
    found = read_settlement(tmp_path / "a", FLAT.with_terms({"rent": 1000}))
    audit = check(found.instance, found.bundles, money=found.money)
    assert [(own.items, own.money) for own in audit.standings] == [
        (("Front",), -600),
        (("Room 2",), -400),
    ]


def test_rooms_without_their_rents_are_refused(tmp_path):
    (tmp_path / "a").write_text("Ann: Front\nBob: Room 2\n")
    with pytest.raises(InputError, match="what rent each person pays"):
        read_settlement(tmp_path / "a", FLAT.with_terms({"rent": 1000}))


@pytest.mark.parametrize("text", ["Ann: Rug\nBob: Rug\n", "Item,Ann,Bob,Carla\nRug,x,x,\n"])
def test_an_item_is_listed_once_for_each_seat(read, text):
    assert read(text, seats={"Rug": 2}).bundles == {"Ann": ["Rug"], "Bob": ["Rug"], "Carla": []}
    with pytest.raises(InputError, match="Rug"):
        read(text.replace("x,\n", "x,x\n").replace("Bob:", "Carla: Rug\nBob:"), seats={"Rug": 2})


def test_counted_at_prices_the_money_need_not_be_written(read):
    found = read("Ann: Piano", count_at="prices", prices={"Piano": 30}, cash=60)
    audit = check(found.instance, found.bundles, money=found.money, sold=found.sold)
    assert [own.money for own in audit.standings] == [0, 30, 30]


def test_a_sale_pays_the_debt_on_the_item_first(read):
    terms = {"prices": {"Car": 90}, "owed_on": {"Car": 60}}
    assert read("Sold: Car\nAnn receives 30\n", **terms).instance.terms.cash == 0
