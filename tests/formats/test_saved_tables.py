"""Made-up tables as people and their programs save them. In these, | ends a row."""

import datetime
import random

import openpyxl
import pytest
from formats.reading_tools import notices, read_text, xlsx
from formats.test_roles import read
from formats.test_sheets import workbook, xls

from evenhand.errors import InputError
from evenhand.formats import read_bytes

POINTS = "Item,Ann,Bob|Dresser,30,10|Clock,25,45|Pearls,45,45"
ANSWERS = "|2025-11-02 9:01,Ann,{}5,2,9{}|2025-11-02 9:11,Bob,{}3,8,2{}"
GRID = "Timestamp,Name,{}" + ",".join(f"{{q}} [{g}]" for g in ("Clock", "Desk", "Ring")) + "{}"
BODY = "|Table,300,120,200|Mirror,50,80,140|Rug,220,260,100"


def form(question="Worth?", before=("", ""), after=("", "")):
    return GRID.format(before[0], after[0], q=question) + ANSWERS.format(*[before[1], after[1]] * 2)


def names(text):
    return tuple(text.split(",")) if "," in text else tuple(text.split())


SUMS = [
    *(f"{POINTS}|{label},100,100" for label in ("must add to 100", "= 100?", "Kontrolle", "All")),
    POINTS + "|,,|points used,100,100|still to place,0,0",
    POINTS + "|adds up to,100,100|should be,100,100",
    POINTS.replace("45,45", "45,40") + "|spent so far,100,95",
    POINTS.replace("45,45", "45,40") + "|out of,100,100",
    POINTS.replace("Dresser", "To hand out,100,100|Dresser"),
    "Item,Ann,Bob|Dresser,5,2|Clock,3,2|Pearls,2,6|ten each,10,10",
    "Item,Ann,Bob|Dresser,50%,20%|Clock,30%,20%|Pearls,20%,60%|adds to,100%,100%",
    "Name,Dresser,Clock,Pearls,must be 100|Ann,30,25,45,100|Bob,10,45,45,100",
]
FORMS = [
    *map(form, ("Rank the items", "Points", "Value", "Your bid", "Items", "Total points", "")),
    form(before=("How old are you?,", "54,")),
    form(before=("Score,", "0,"), after=(",How fair does this feel (1-5)", ",4")),
    form(after=(",Years in the house,I agree to the rules", ",12,Yes")),
    "Timestamp,Name,Clock,Desk,Ring,How easy was this form?" + ANSWERS.format("", ",4", "", ",5"),
    "ID,Start time,Completion time,Email,Name,Total points,Quiz feedback,Last modified time,Clock,"
    "Desk,Ring|1,11/2/25 9:01,11/2/25 9:04,a@example.org,Ann,,,,5,2,9"
    "|2,11/2/25 9:11,11/2/25 9:14,b@example.org,Bob,,,,3,8,2",
    "StartDate,Status,Progress,Duration (in seconds),Finished,ResponseId,LocationLatitude,Q1,Q2_1,"
    "Q2_2,Q2_3|Start Date,Response Type,Progress,Duration (in seconds),Finished,Response ID,"
    "Location Latitude,Your name,Share out 16 points - Clock,Share out 16 points - Desk,"
    "Share out 16 points - Ring|" + ",".join(['"{""ImportId"":""x""}"'] * 11) + "|"
    "2025-11-02 09:01:00,0,100,63,1,R_1a,51.5,Ann,5,2,9|2025-11-02 09:11:00,0,100,95,1,R_2b,48.1,"
    "Bob,3,8,2",
    "Respondent ID,Collector ID,Start Date,Your name,What is each worth to you?,,|,,,Open-Ended "
    "Response,Clock,Desk,Ring|1184,4401,2025-11-02 09:01,Ann,5,2,9|1185,4401,2025-11-02 09:11,Bob,"
    "3,8,2",
    "Submission ID,Submitted at,Name,Clock,Desk,Ring,Time taken,Finished"
    "|a1,2025-11-02 9:01,Ann,5,2,9,63,1|b2,2025-11-02 9:11,Bob,3,8,2,95,1",
    "Name,Rank [Clock],Rank [Desk],Rank [Ring]|Ann,1,2,3|Bob,3,1,2",
    "Timestamp,Name,Rank [Clock],Rank [Desk],Rank [Ring],Bid [Clock],Bid [Desk],Bid [Ring]"
    + ANSWERS.format("2,3,1,", "", "2,1,3,", ""),
]
READINGS = [
    *((table, "Ann Bob", "Dresser Clock Pearls") for table in SUMS),
    *((table, "Ann Bob", "Clock Desk Ring") for table in FORMS),
    ("Item,Ann,Bob|House,50,60|Car,30,20|Boat,20,20", "Ann Bob", "House Car Boat"),
    ("Item,Ann,Bob|a,1,1|b,2,2|c,3,3|d,6,6", "Ann Bob", "a b c d"),
    ("Item,Points [Ann],Points [Bob]|Rug,1,5|Desk,4,2", "Ann Bob", "Rug Desk"),
    # Items that go by number or by date.
    ("Week,Tamsin,Oyelaran|27,5,9|28,8,7|30,4,4", "Tamsin Oyelaran", "27 28 30"),
    ("Viikko,Aino,Eero,Tuuli|27,5,9,2|28,8,7,3|29,4,4,9", "Aino Eero Tuuli", "27 28 29"),
    ("Plot,Ann,Bob|14,500,900|3,800,700|22,400,450", "Ann Bob", "14 3 22"),
    ("No.,Ann,Wenlock|1,50,90|2,80,70|3,40,45", "Ann Wenlock", "1 2 3"),
    ("Year,Ann,Bob|2026,5,9|2027,8,7|2028,4,4", "Ann Bob", "2026 2027 2028"),
    ("Game,Smiths,Okafors|1,5,9|2,8,7|3,4,4", "Smiths Okafors", "1 2 3"),
    (
        "Date,Tamsin,Oyelaran|2026-07-04,5,9|2026-07-11,8,7",
        "Tamsin Oyelaran",
        "2026-07-04 2026-07-11",
    ),
    ("Datum;Uwe;Heike|04.07.2026;5;9|11.07.2026;8;7", "Uwe Heike", "04.07.2026 11.07.2026"),
    ("Weekend,Ann,Bob,Cy|4 Jul,5,9,1|11 Jul,8,7,2", "Ann Bob Cy", "4 Jul,11 Jul"),
    (",Ann,Bob,Cy|7/4,5,9,1|7/11,8,7,2", "Ann Bob Cy", "7/4 7/11"),
    ("Slot,Ann,Bob|9:00,5,9|10:00,8,7|11:00,1,3", "Ann Bob", "9:00 10:00 11:00"),
    (
        "Kick-off,Ann,Bob|2026-08-15 15:00,5,9|2026-08-22 12:30,8,7",
        "Ann Bob",
        "2026-08-15 15:00,2026-08-22 12:30",
    ),
    ("Name,27,28,29|Ann,5,8,4|Bob,9,7,4", "Ann Bob", "27 28 29"),
    ("Week,27,28,29|Ann,5,8,4|Bob,9,7,4", "Ann Bob", "27 28 29"),
    ("Name,7/4/2026,7/11/2026|Ann,5,8|Bob,9,7", "Ann Bob", "7/4/2026 7/11/2026"),
    # One item.
    (",Tamsin,Oyelaran,Wenlock|Combine,21,24,22", "Tamsin Oyelaran Wenlock", "Combine,"),
    ("Painting,Oona,Teague|1,50,20|2,10,80|3,40,5", "Oona Teague", "1 2 3"),
    (
        "Home game,Zeke,Quill,Uma|Sat 9/12,5,3,1|Sat 9/26,2,8,4",
        "Zeke Quill Uma",
        "Sat 9/12,Sat 9/26",
    ),
    (",g1,g2|van Berg,3,6|Ann Hall,9,7|Bob House,3,5", "van Berg,Ann Hall,Bob House", "g1 g2"),
    (",P,Q,R|Gong,60,40,70|Loom,3230,4140,5500|Kiln,270,340,260", "P Q R", "Gong Loom Kiln"),
    ("Estate,Pat,Sam|The flat,210,240", "Pat Sam", "The flat,"),
    (",House|Tamsin,21|Oyelaran,24", "Tamsin Oyelaran", "House"),
    # One person, truly.
    (",Piano,Rug,Clock|Tamsin,3,2,1", "Tamsin", "Piano Rug Clock"),
    ("Person,Gong,Loom|Tamsin,3,2", "Tamsin", "Gong Loom"),
    # Comments.
    ("# made by gen.py on a Tuesday|1 2 3 4 5 6 7|7 6 5 4 3 2 2", "0 1", "0 1 2 3 4 5 6"),
    ("# 2 agents, 3 goods, seed 17|1,2,3|4,5,7", "0 1", "0 1 2"),
    ("#n=2 m=3|# uniform|1\t2\t3|4\t5\t7|# end of 2 rows", "0 1", "0 1 2"),
    ("% values; 2 by 3|1 2 3|4 5 7", "0 1", "0 1 2"),
    ("// two agents|1 2 3|# the second: 1 of 2|4 5 7", "0 1", "0 1 2"),
    ("# agents in rows, goods in columns|1,2|4,5|7,1", "0 1 2", "0 1"),
    ("# Item,Ann,Bob|Rug,1,2|Desk,4,3", "Ann Bob", "Rug Desk"),
    ("# Ann Bob Carla|1 2 3|4 5 7|9 1 1|2 2 8", "Ann Bob Carla", "0 1 2 3"),
    ("#,Item,Ann,Bob|1,Rug,1,2|2,#1 Dad mug,4,3", "Ann Bob", "Rug,#1 Dad mug"),
    # Initials.
    *(
        (f"Item,{who}{BODY}", who, "Table Mirror Rug")
        for who in (
            "AM,JM,RM",
            "KG,RM,CM",
            "Mum,KR,TL",
            "Ann,Bob,RM",
            "J.M.,K.G.,R.M.",
            "JRM,APR,KLM",
            "rm,jm,kg",
        )
    ),
    ("Name,Rug,Desk|RM,1,2|KG,4,3|OZ,2,9", "RM KG OZ", "Rug Desk"),
    ("Item,QTY,AM,RM|Rug,1,20,30|Desk,1,40,30", "AM RM", "Rug Desk"),
    ("Item,USD,AM,RM|Rug,25,20,30|Desk,35,40,30", "AM RM", "Rug Desk"),
    ("Item,kg,Ann,Bob|Rug,12,20,30|Desk,35,40,30", "Ann Bob", "Rug Desk"),
    # One short remark.
    *(
        (f"Item,Ann,Bob,{heading}|Car,80,95,|Rug,8,5,{remark}|Desk,2,4,", "Ann Bob", "Car Rug Desk")
        for heading, remark in (
            ("Story", "chipped"),
            ("", "Gran's"),
            ("History", "from Oslo"),
            ("Fyi", "torn"),
        )
    ),
]


@pytest.mark.parametrize(("table", "people", "items"), READINGS)
def test_the_people_and_the_items(table, people, items):
    instance = read(table)
    assert tuple(map(str, instance.people)) == names(people)
    assert tuple(map(str, instance.items)) == tuple(filter(None, names(items)))


@pytest.mark.parametrize("step", [1, 5, 10])
def test_the_sum_of_a_points_sheet_is_never_an_item(step):
    draw = random.Random(step)
    for _ in range(40):
        people, items = draw.randint(2, 5), draw.randint(3, 9)
        rows = [[0] * people for _ in range(items)]
        for person in range(people):
            for _ in range(100 // step):
                draw.choice(rows)[person] += step
        rows = [[f"thing {chr(97 + k)}", *row] for k, row in enumerate(rows)]
        table = [["Item", *"ABCDE"[:people]], *rows, ["has to make 100", *[100] * people]]
        assert len(read("|".join(",".join(map(str, row)) for row in table)).items) == items


def test_a_numbered_item_is_no_sum_even_where_it_equals_one():
    assert len(read("Week,Ann,Bob|Week 1,10,30|Week 2,40,20|Week 3,50,50").items) == 3


def test_an_unknown_heading_over_far_more_than_everyone_s_points_is_an_appraisal():
    table = "Item,Taxwert,Heike,Uwe|Schrank,{},10,0|Uhr,{},50,60|Ring,{},40,40"
    assert read(table.format(1200, 450, 800)).people == ("Heike", "Uwe")
    assert len(read(table.format(30, 45, 20)).people) == 3


def test_dates_in_a_workbook_name_the_items():
    rows = [["Date", "Ann", "Bob"], *([datetime.date(2026, 7, day), day, 9] for day in (4, 11))]
    assert read_bytes(xlsx(rows), "").items == ("2026-07-04", "2026-07-11")


def test_an_impossible_date_spoils_only_its_cell():
    import xlwt

    date = xlwt.easyxf(num_format_str="yyyy-mm-dd")
    rows = [["Item", "Ann", "Bob", "Bought"], ["Rug", 1, 2, 1e9], ["Desk", 4, 3, 40_000]]
    assert read_bytes(xls(rows, {(1, 3): date, (2, 3): date}), "").shape == (2, 2)
    rows[1][1] = 1e9
    with pytest.raises(InputError, match="cell B2"):
        read_bytes(xls(rows, {(1, 1): date}), "")


@pytest.mark.parametrize("heading", ["Ocena", "Guide", "Notaire", "Hinnang", "Per Wilkins & Co"])
@pytest.mark.parametrize("people", ["Ann,Bob", "Tamsin,Oyelaran"])
def test_an_unknown_heading_beside_the_people_is_never_an_heir_in_silence(heading, people):
    for header in (f"{heading},{people}", f"{people},{heading}"):
        try:
            said = notices(read(f"Item,{header}{BODY}"))
        except InputError as error:
            said = str(error)
        assert heading in said and "--names" in said
        assert read(f"Item,{header}{BODY}", names=people).people == names(people)


@pytest.mark.parametrize(
    "header",
    [
        ["Item", "What it is worth to me"],
        ["Item", "My points (out of 100)"],
        ["Thing", "How much I want it"],
        ["Item", "Guide", "Mine"],
        ["Item", "Appraisal", "What I would pay"],
    ],
)
def test_tabs_that_list_the_same_items_are_people(header):
    def tab(*values):
        rows = zip(("Hutch", "Rifle"), (700, 300), values, strict=True)
        return [header, *([item, *[guide] * (len(header) - 2), own] for item, guide, own in rows)]

    data = workbook(Tamsin=tab(60, 40), Rose=tab(25, 75), Hall=tab(50, 50))
    assert read_bytes(data, "", sheet="all").to_dict() == {
        "Tamsin": {"Hutch": 60, "Rifle": 40},
        "Rose": {"Hutch": 25, "Rifle": 75},
        "Hall": {"Hutch": 50, "Rifle": 50},
    }
    with pytest.raises(InputError, match="--sheet all"):
        read_bytes(data, "")


ONE_LIST = "Item,Value,{}|Car,9000,|Necklace,2500,Ann|Rug,600,|Desk,350,{}|Clock,900,"


@pytest.mark.parametrize("more", ["", "Ann", "Bob"])
@pytest.mark.parametrize(
    "heading", ["Beneficiary", "Heir", "Claimed by", "Wanted by", "Dibs", "Who"]
)
def test_a_few_names_beside_one_list_leave_it_one_list(heading, more):
    table = ONE_LIST.format(heading, more)
    instance = read(table, names="Ann,Bob,Cy")
    assert all(row["Car"] == 9000 for row in instance.to_dict().values())
    assert "--ignore" in notices(instance) or "left-to" in notices(instance)
    left = read(table, names="Ann,Bob,Cy", roles={heading: "left-to"}).terms.left_to
    assert left == {"Necklace": "Ann"} | ({"Desk": more} if more else {})
    assert not read(table, names="Ann,Bob,Cy", ignore=heading).terms


def test_the_list_that_the_heirs_worked_from_is_no_heir():
    def tab(heading, *values):
        return [["Item", heading], *zip(("Hutch", "Rifle"), values, strict=True)]

    data = workbook(Items=tab("Price", 7, 3), Oriel=tab("Bid", 6, 4), Pim=tab("Bid", 2, 9))
    assert read_bytes(data, "", sheet="all").people == ("Oriel", "Pim")


def test_what_the_workbook_library_prints_is_kept_out_of_a_result(monkeypatch, capsys):
    load = openpyxl.load_workbook
    monkeypatch.setattr(openpyxl, "load_workbook", lambda *a, **k: print("x") or load(*a, **k))
    assert read_bytes(xlsx(), "").shape == (2, 3)
    assert not capsys.readouterr().out


def test_a_comment_does_not_choose_the_separator():
    assert read_text("# a; b; c; d\n1 2 3\n4 5 7\n").shape == (2, 3)
