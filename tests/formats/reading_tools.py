"""Files made in memory, and what is read from them."""

import io
import zipfile

import openpyxl

from evenhand.formats import read_bytes

ESTATE = {
    "Ann": {"Piano": 1200, "Rug": 300, "Clock": 0},
    "Bob": {"Piano": 800, "Rug": 450, "Clock": 70},
}
ESTATE_ROWS = [["Item", "Ann", "Bob"], ["Piano", 1200, 800], ["Rug", 300, 450], ["Clock", None, 70]]

NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "style")
)


def read_text(text, name="", **options):
    return read_bytes(text.encode(), name, **options)


def notices(instance):
    return " ".join(instance.notices)


def xlsx(rows=ESTATE_ROWS, change=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if change:
        change(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def packed(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unpacked(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def ods_cell(value):
    """A string that starts with "<" is taken as the cell's XML."""
    if value is None:
        return "<table:table-cell/>"
    if not isinstance(value, str):
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
    if value.startswith("<"):
        return value
    return f"<table:table-cell><text:p>{value}</text:p></table:table-cell>"


def ods(rows=ESTATE_ROWS):
    """A row that is a string is taken as its XML."""
    body = "".join(
        row
        if isinstance(row, str)
        else f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>"
        for row in rows
    )
    content = (
        f"<office:document-content {NAMESPACES}><office:body><office:spreadsheet>"
        f'<table:table table:name="Values">{body}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return packed({"content.xml": content})
