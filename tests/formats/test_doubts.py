"""A reading that makes no sense is refused, and each flag that is offered settles it."""

import io

import pytest
from formats.test_sheets import workbook

from evenhand.cli import main
from evenhand.cli.inputs import input_words, read_input
from evenhand.formats import DoubtError

DOWN = "Item,Ann,Bob|Piano,1200,800|Rug,300,450"
TABS = workbook(
    Oriel=[["Item", "Bid"], ["Rug", 5], ["Desk", 1]], Pim=[["Item", "Bid"], ["Rug", 2], ["Desk", 4]]
)
# For each table, what each answer leads to in turn: the people, the items and the terms.
DOUBTS = {
    "Item,Value|Rug,5|Desk,7": ["Ann,Bob Rug,Desk", "Value Rug,Desk"],
    "Name,Thandi,Sipho|Kraal,90,110": [
        "Ann,Bob Thandi,Sipho",
        "Kraal Thandi,Sipho",
        "Thandi,Sipho Kraal",
    ],
    "Name,Bid|Thandi,21|Sipho,24": ["Thandi,Sipho Bid"],
    "Cow,Eirik,Runa|412,9,8|377,6,7": [
        "0,1 Cow,Eirik,Runa",
        "Eirik,Runa 412,377",
        "Cow,Eirik,Runa 0,1",
    ],
    "Item,Ann,Bob,Zorp thereof|a,9,8,3|b,2,3,1|c,5,5,6": [
        "Ann,Bob a,b,c",
        "Ann,Bob,Zorp thereof a,b,c",
    ],
    "Item,Price,Ann,Bob|House,900,1200,800|Mortgage,,500,500": [
        "Ann,Bob House cash",
        "Ann,Bob House prices,owed_on",
        "Ann,Bob House",
        "Ann,Bob House,Mortgage",
    ],
    DOWN.replace("Item", "Chore"): ["Ann,Bob Piano,Rug chores", "Ann,Bob Piano,Rug"],
}


def answers(args):
    with pytest.raises(DoubtError) as refusal:
        read_input(args)
    assert all(str(answer) in str(refusal.value) for answer in refusal.value.answers)
    return list(map(str, refusal.value.answers))


def summary(instance):
    parts = (instance.people, instance.items, instance.terms.given())
    return " ".join(",".join(map(str, part)) for part in parts).strip()


@pytest.mark.parametrize("table", DOUBTS)
def test_each_answer_gives_the_reading_that_it_speaks_of(command_line, table):
    flags = answers(command_line(table))
    assert [summary(read_input(command_line(table, flag))) for flag in flags] == DOUBTS[table]


def test_the_answers_about_sheets_and_prices(command_line):
    assert (
        summary(read_input(command_line(TABS, answers(command_line(TABS))[0])))
        == "Oriel,Pim Rug,Desk"
    )
    table, flag = (
        "Item,Low price,High price,Ann,Bob|Piano,7,9,1,2|Rug,3,4,5,1",
        "--count-at prices ",
    )
    given = answers(command_line(table, flag))
    prices = [
        read_input(command_line(table, flag + answer)).terms.prices["Piano"] for answer in given
    ]
    assert prices == [7, 9, 3000]


@pytest.mark.parametrize("table", ["Item,Ann,Bob", "Item,Ann|Rug,5|Desk,7", "Person,Rug|Ann,5"])
def test_no_items_or_one_person_is_never_a_success(command_line, table):
    assert main(["divide", command_line(table).file]) == 2


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_at_a_terminal_the_roles_are_shown_and_one_question_is_asked(command_line, monkeypatch):
    monkeypatch.setattr("sys.stdin", Terminal("7\n1\nCy, Di\n"))
    monkeypatch.setattr("sys.stderr", screen := Terminal())
    args = command_line("Item,Value|Rug,5|Desk,7")
    assert read_input(args).people == ("Cy", "Di")
    assert input_words(args) == ["--names", "Cy, Di"]
    for text in ("column B", "Whose is it?", "no answer '7'", "give --names 'Cy, Di'"):
        assert text in screen.getvalue()


@pytest.mark.parametrize("typed", ["", "\n", "1\n\n"])
def test_with_no_answer_the_table_is_refused(command_line, monkeypatch, typed):
    monkeypatch.setattr("sys.stdin", Terminal(typed))
    monkeypatch.setattr("sys.stderr", Terminal())
    assert answers(command_line("Item,Value|Rug,5|Desk,7"))


def test_a_switch_may_be_the_answer(command_line, monkeypatch):
    monkeypatch.setattr("sys.stdin", Terminal("1\n"))
    monkeypatch.setattr("sys.stderr", Terminal())
    assert read_input(command_line(DOWN.replace("Item", "Chore"))).terms.chores
