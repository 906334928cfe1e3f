"""Tables of rooms, chores, weeks and courses, and the terms of a separation. | ends a row."""

from fractions import Fraction

import pytest
from formats.reading_tools import notices
from formats.test_roles import read
from formats.test_sheets import workbook

from evenhand.cli import main
from evenhand.cli.inputs import read_input
from evenhand.errors import InputError
from evenhand.formats import read as read_file
from evenhand.formats import read_bytes

ROOMS = {"Xan": {"Big": 1000, "Mid": 600, "Wee": 400}, "Yip": {"Big": 900, "Mid": 700, "Wee": 500}}
ROOMS["Zia"] = {"Big": 800, "Mid": 650, "Wee": 600}
FLAT = "Room,Xan,Yip,Zia|Big,1000,900,800|Mid,600,700,650|Wee,400,500,600"


@pytest.mark.parametrize(
    ("table", "budgets"),
    [
        (FLAT, None),
        (FLAT.replace("Room", ""), None),
        (FLAT + "|Rent,2000,2000,2000", None),
        (FLAT + "|Total,2000,2100,2050|Most I can pay,900,,no limit", {"Xan": 900, "Zia": "any"}),
        (
            "Name,Big,Mid,Wee,Budget|Xan,1000,600,400,|Yip,900,700,500,750|Zia,800,650,600,",
            {"Yip": 750},
        ),
    ],
)
def test_rooms_and_budgets(table, budgets):
    instance = read(table, rent=2000)
    assert (instance.to_dict(), instance.terms.rent) == (ROOMS, 2000)
    assert instance.terms.can_pay == budgets


def test_a_row_of_rent_is_no_room_and_names_its_flag():
    instance = read(FLAT + "|Rent,2000,2000,2000")
    assert instance.to_dict() == ROOMS and "--rent" in notices(instance)
    assert read(FLAT + "|Whole [rent],2000,,").terms.rent == 2000


@pytest.mark.parametrize("cells", ["1,2|Back,2,1", "1st,2nd|Back,2nd,1st"])
def test_ranked_rooms_are_refused_with_what_to_do(cells):
    with pytest.raises(InputError, match="worth to her"):
        read(f"Room,Ann,Bob|Front,{cells}", rent=900)


@pytest.mark.parametrize(
    "table",
    [
        "Chore,Minutes,Times a week,Ann,Bob|Dishes,20,7,2,3|Lawn,90,0.5,1,4",
        "Task,Takes,How often,Ann minds,Bob minds|Dishes,20 min,daily,2,3"
        "|Lawn,1h 30,fortnightly,1,4",
        "Job,Ann (1-5),Bob (1-5),Time,Frequency|Dishes,2,3,0:20,7x"
        "|Lawn,1,4,1.5 hours,every other week",
        "Chore,Minutes a week,Ann,Bob|Dishes,140,2,3|Lawn,45,1,4",
        "Chore,Hours,Times a day,Ann,Bob|Dishes,1/3,1,2,3|Lawn,1.5,1/14,1,4",
        "Aufgabe;Minuten;pro Woche;Ann;Bob|Dishes;20;7;2;3|Lawn;90;0,5;1;4",
        "Bob,Ann,Minutes a week,Chore|3,2,1.4E+02,Dishes|4,1,45,Lawn",
        "Who,Dishes,Lawn|Ann,2,1|Bob,3,4|Minutes,140,45",
    ],
)
def test_minutes_times_and_minding_are_multiplied(table):
    instance = read(table, chores=True)
    assert instance.to_dict() == {
        "Ann": {"Dishes": 280, "Lawn": 45},
        "Bob": {"Dishes": 420, "Lawn": 180},
    }
    assert (instance.minutes, instance.terms.chores) == ({"Dishes": 140, "Lawn": 45}, True)


def test_each_may_give_her_own_minutes_or_nobody_any_number():
    table = "Chore,Per month,Ann mins,Ann minds,Bob mins,Bob minds|Oven,13,10,2,20,3"
    assert read(table, chores=True).to_dict() == {"Ann": {"Oven": 60}, "Bob": {"Oven": 180}}
    table = "Chore,Per week,Ann minutes,Bob minutes|Oven,1/2,10,25"
    assert read(table, chores=True).to_dict()["Bob"] == {"Oven": Fraction(25, 2)}
    shared = read("Chore,Mins,x/week|Oven,20,2|Bins,5,1", chores=True, names="Cy,Di")
    assert shared.to_dict()["Di"] == {"Oven": 40, "Bins": 5}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Chore,Ann,Bob|Dishes,5,3|Bins,2,-4", "C3.*minus sign"),
        ("Chore,Minutes,Ann,Bob|Dishes,,5,3|Bins,5,2,4", "B2 is blank"),
        ("Chore,How often,Ann,Bob|Dishes,a lot,5,3|Bins,2,2,4", "B2 is 'a lot'"),
    ],
)
def test_faults_in_chores(table, message):
    with pytest.raises(InputError, match=message):
        read(table, chores=True)


def test_seats_groups_and_counts():
    table = "Course,Places,Slot,Amy,Ben|Art,2,Mon,5,1|Law,,mon,2,6|Zoo,3,,3,3|Max courses,,,2,1"
    assert all(flag in notices(read(table)) for flag in ("--seats Places", "--at-most"))
    instance = read(table, seats="places", per_group={"Slot": 1}, roles={"5": "at-most"})
    assert instance.terms.to_dict() == {
        "at_most": {"Amy": 2, "Ben": 1},
        "groups": [{"items": ["Art", "Law"], "at_most": 1}],
        "seats": {"Art": 2, "Zoo": 3},
    }
    with pytest.raises(InputError, match=r"--per-group.*did you mean 'Slot'"):
        read(table, per_group={"Slott": 1})


HOUSE = "Asset,Value,Pat,Sam|House,300,310,290|Pension,50,50,50"


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        (HOUSE + "|Mortgage,-180,-180,-180", "--owed-on house=mortgage --prices Value"),
        (HOUSE + "|Mortgage,180,,", "--owed-on House=Mortgage --prices House=300,Pension=50"),
        (HOUSE, "--owed-on House=180"),
        (
            "Asset,Value,Loan,Pat,Sam|House,300,180,310,290|Pension,50,,50,50",
            "--role Loan=owed-on --prices Value",
        ),
    ],
)
def test_a_debt_that_goes_with_an_item(command_line, table, flags):
    instance = read_input(command_line(table, f"{flags} --keeps Pension=Pat"))
    assert instance.terms.given() == {
        "prices": {"House": 300, "Pension": 50},
        "owed_on": {"House": 180},
        "keeps": {"Pension": "Pat"},
    }
    assert "like money" not in notices(instance)


def test_wishes_beside_prices(command_line):
    table = "Item,Price,Ann,Bob|Piano,3000,1st,2nd|Ring,400,2nd,1st"
    assert read(table, count_at="prices").terms.prices == {"Piano": 3000, "Ring": 400}
    with pytest.raises(InputError, match="--count-at prices"):
        read_input(command_line(table, "--cash 5000"))


def test_terms_on_several_sheets_are_put_together():
    def sheet(*items):
        return [["Item", "Seats", "Term", "Ann", "Bob"], *([g, 2, "x1", 1, 5] for g in items)]

    data = workbook(Hall=sheet("a", "b"), Study=sheet("a", "c"))
    terms = read_bytes(data, "", seats="Seats", per_group={"Term": 1}).terms
    assert set(terms.seats) == {"a (Hall)", "b", "a (Study)", "c"}
    assert {item for group in terms.groups for item in group["items"]} == set(terms.seats)


@pytest.mark.parametrize("name", ["a.csv", "a.xlsx"])
@pytest.mark.parametrize("kind", [{"rent": 900}, {"chores": True}])
def test_a_template_for_a_home_reads_back(tmp_path, name, kind):
    names = ["--people", "Ann,Bob", "--items", "Attic,Den" if "rent" in kind else "Bins,Den"]
    assert main(["template", *names, f"--{next(iter(kind))}", "-o", str(tmp_path / name)]) == 0
    instance = read_file(tmp_path / name, **kind)
    assert (instance.people, instance.items) == (("Ann", "Bob"), tuple(names[-1].split(",")))
    assert instance.terms.given() == kind
