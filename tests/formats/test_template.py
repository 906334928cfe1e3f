import openpyxl
import pytest
from formats.reading_tools import ods, xlsx

from evenhand.cli import main
from evenhand.formats import read, read_names

PEOPLE, ITEMS = ("Zoë", "=Bob", "007"), ("Table, oak", "-5% off", "1984")


def template(output, *more, people="Zoë, =Bob,007", items='"Table, oak",-5% off,1984'):
    return main(["template", "--people", people, "--items", items, "-o", str(output), *more])


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.xlsx"])
def test_a_blank_template_reads_back(tmp_path, name):
    assert template(tmp_path / name) == 0
    instance = read(tmp_path / name)
    assert (instance.people, instance.items) == (PEOPLE, ITEMS)
    assert template(tmp_path / f"no items {name}", items="") == 0
    assert read(tmp_path / f"no items {name}").shape == (3, 0)


def test_a_filled_workbook_reads_back_and_holds_no_formula(tmp_path):
    template(tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert all(cell.data_type != "f" for row in book.active for cell in row)
    book.active["B2"], book.active["C3"], book.active["A5"], book.active["D5"] = 5, 2.5, "Lamp", 1
    book.save(tmp_path / "a.xlsx")
    instance = read(tmp_path / "a.xlsx")
    rows = [list(row.values()) for row in instance.to_dict().values()]
    assert rows == [[5, 0, 0, 0], [0, 2.5, 0, 0], [0, 0, 0, 1]]
    assert len(instance.notices) == 1 and "'1984'" in instance.notices[0]


def test_an_existing_file_is_replaced_only_by_force(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("Piano\nRug\n")
    assert template(path) == 2
    assert "--force" in capsys.readouterr().err
    assert template(path, "--force", items=str(path)) == 2
    assert template(tmp_path / "b.csv", items=str(path)) == 0
    assert read(tmp_path / "b.csv").items == ("Piano", "Rug")
    assert template(path, "--force") == 0


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ({"people": "Ann,Ann"}, "twice"),
        ({"people": " , "}, "no people"),
        ({"people": "Ann,Notes"}, "'Notes'"),
        ({"people": "Total"}, "'Total'"),
        ({"items": "Rug,Total"}, "'Total'"),
        ({"items": "a\x1bb"}, "control codes"),
        ({"items": "mistyped.txt"}, "cannot read"),
    ],
)
def test_names_that_would_not_come_back_are_refused(tmp_path, capsys, names, message):
    assert template(tmp_path / "a.xlsx", **names) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (b"Table, oak\r\n\r\n 007 \r\n", ""),
        (b"1. Table, oak\n2. 007", "list.txt"),
        ("Items\nTable, oak\n007".encode("utf-16"), ""),
        (b"Table, oak\t5\n007\t6", ""),
        (b'"Table, oak"\n007\n', "list.csv"),
        (b"Table, oak\n007\n", "list.csv"),
        (b'Estate\nLot,Item,Price\n1,"Table, oak",5\n2,007,6\n,Total,11', "list.csv"),
        (xlsx([[None, "Item"], [None, "Table, oak"], [None, "007"]]), "list.xlsx"),
        (ods([["Table, oak", 5], ["007", 6]]), "list.ods"),
    ],
    ids=range(9),
)
def test_lists_of_names(data, name):
    assert read_names(data, name) == ["Table, oak", "007"]
