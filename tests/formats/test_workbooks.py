import datetime
import shutil
import subprocess

import pytest
from formats.reading_tools import ESTATE, ESTATE_ROWS, notices, ods, packed, unpacked, xlsx

from evenhand.errors import InputError
from evenhand.formats import read, read_bytes

SHEET = "xl/worksheets/sheet1.xml"
both = pytest.mark.parametrize("write", [xlsx, ods])


def with_rug(ann, bob=450):
    return [*ESTATE_ROWS[:2], ["Rug", ann, bob], ESTATE_ROWS[3]]


def edited(data, old, new, part=SHEET):
    parts = unpacked(data)
    assert old in parts[part]
    return packed({**parts, part: parts[part].replace(old, new)})


@both
def test_a_table_below_a_title_and_away_from_the_corner(write):
    rows = [[], [None, "Estate"], [], *([None, *row] for row in with_rug("$300"))]
    assert read_bytes(write(rows), "no extension").to_dict() == ESTATE


@both
def test_a_true_number_has_no_doubtful_mark(write):
    instance = read_bytes(write(with_rug(1.234, "4,5")), "")
    assert [str(row["Rug"]) for row in instance.to_dict().values()] == ["617/500", "9/2"]
    assert instance.notices == ()


@pytest.mark.parametrize(
    "data",
    [
        xlsx(with_rug("=100*3")),
        edited(xlsx(with_rug("=100*3")), b"</f><v", b"</f><v>0</v><x"),
        ods(with_rug('<table:table-cell table:formula="of:=100*3"/>')),
        ods(with_rug('<table:table-cell table:formula="of:=1" office:value-type="float"/>')),
    ],
    ids=["xlsx", "xlsx with a stand-in 0", "ods", "ods with a type"],
)
def test_a_formula_with_no_saved_value_is_an_error(data):
    with pytest.raises(InputError, match=r"cell B3.*formula with no saved value"):
        read_bytes(data, "")


@pytest.mark.parametrize(
    "rows",
    [
        [["Item", "Ann", "Bob"], ["Rug", "=1", 2]],
        [["Item", "=A9"], ["Rug", 1]],
        [["Item", "Ann"], ["=A9", 1]],
    ],
)
def test_so_is_a_whole_column_of_them_or_a_name(rows):
    with pytest.raises(InputError, match="no saved value"):
        read_bytes(xlsx(rows), "")


def test_a_total_needs_no_saved_value():
    rows = [*ESTATE_ROWS, ["Total", "=SUM(B2:B4)", "=SUM(C2:C4)"]]
    assert read_bytes(xlsx(rows), "").to_dict() == ESTATE


@pytest.mark.parametrize("value", [datetime.date(2024, 5, 1), True, "#DIV/0!"])
def test_other_kinds_of_cell_are_not_numbers(value):
    with pytest.raises(InputError, match="cell B3"):
        read_bytes(xlsx(with_rug(value)), "")


def test_a_value_merged_across_two_people_is_an_error():
    spanning = '<table:table-cell table:number-columns-spanned="2" office:value-type="float" '
    for data in (
        xlsx(change=lambda book: book.active.merge_cells("B3:C3")),
        ods(with_rug(spanning + 'office:value="3"/>', "<table:covered-table-cell/>")),
    ):
        with pytest.raises(InputError, match=r"cell C3.*merged"):
            read_bytes(data, "")


def test_a_name_merged_down_holds_for_each_row():
    rows = [["Heir", "Item", "Value"], ["Ann", "Rug", 1], [None, "Lamp", 2], ["Bob", "Rug", 3]]
    data = xlsx(rows, lambda book: book.active.merge_cells("A2:A3"))
    assert read_bytes(data, "").to_dict()["Ann"] == {"Rug": 1, "Lamp": 2}


def test_a_wrong_declared_size_loses_nothing():
    assert read_bytes(edited(xlsx(), b'ref="A1:C4"', b'ref="A1:B2"'), "").to_dict() == ESTATE


def test_repeats_and_comments_in_ods():
    twice = '<table:table-cell table:number-columns-repeated="2" office:value-type="float" '
    name = "<table:table-cell><office:annotation><text:p>9</text:p></office:annotation>"
    name += "<text:p>Old<text:s/><text:span>rug</text:span></text:p></table:table-cell>"
    rest = '<table:table-row table:number-rows-repeated="1048000">'
    rest += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    instance = read_bytes(ods([ESTATE_ROWS[0], [name, twice + 'office:value="3"/>'], rest]), "")
    assert instance.to_dict() == {"Ann": {"Old rug": 3}, "Bob": {"Old rug": 3}}


def more_sheets(book):
    book.active.title = "Values"
    for row in (["Estate of Mary"], ["Year", 2024], ["Heirs", 2]):
        (book["Cover"] if "Cover" in book else book.create_sheet("Cover", 0)).append(row)
    for title, position in (("Hidden", 0), ("Draft", 3)):
        sheet = book.create_sheet(title, position)
        sheet.append(["Item", "Cy"])
        sheet.append(["Lamp", 1])
    book["Hidden"].sheet_state = "hidden"
    book["Values"].row_dimensions[3].hidden = True


def test_the_first_visible_sheet_with_a_table_is_read():
    data = xlsx(change=more_sheets)
    instance = read_bytes(data, "")
    assert instance.to_dict() == ESTATE
    assert "--sheet" in notices(instance)
    assert "hidden rows" in notices(instance)
    for sheet in ("draft", "4", 4, "Hidden"):
        assert read_bytes(data, "", sheet=sheet).people == ("Cy",)
    with pytest.raises(InputError, match=r"no sheet 'Final'.*'Draft'"):
        read_bytes(data, "", sheet="Final")


def test_a_typo_does_not_send_us_to_another_sheet():
    with pytest.raises(InputError, match="cell B3"):
        read_bytes(xlsx(with_rug("3oo"), more_sheets), "")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (xlsx()[:-40], "damaged"),
        (edited(xlsx(), b"</sheetData>", b""), "damaged"),
        (packed({"letter.txt": "Dear Ann"}), "no workbook"),
        (packed({"content.xml": "<a/>"}), "not a spreadsheet"),
        (packed({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "damaged"),
    ],
    ids=["cut short", "bad XML", "other zip", "other document", "entities"],
)
def test_a_broken_workbook_gets_our_own_error(data, message):
    with pytest.raises(InputError, match=message):
        read_bytes(data, "")


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("extension", ["xlsx", "ods"])
def test_a_workbook_that_libreoffice_saved(tmp_path, extension):
    def dress(book):
        sheet = book.active
        sheet["B4"], sheet["B5"], sheet["C5"] = '=IF(1,"",2)', "=1-1", 0.12
        sheet["A5"], sheet["A5"].number_format, sheet["C5"].number_format = 7, "000", "0%"
        sheet["B2"].number_format = '"$"#,##0.00'
        more_sheets(book)

    (tmp_path / "in.xlsx").write_bytes(xlsx(with_rug("=100*3"), dress))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", "out"]
    subprocess.run([*command, "in.xlsx"], cwd=tmp_path, check=True, capture_output=True)
    found = read(tmp_path / "out" / f"in.{extension}").to_dict()
    assert [str(found[person].pop("007")) for person in ESTATE] == ["0", "3/25"]
    assert found == ESTATE
