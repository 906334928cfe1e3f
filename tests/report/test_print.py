"""The page as a browser prints it, and as a phone shows it."""

import re
import shutil
import subprocess

import pytest
from reports import KINDS, divided

import evenhand
from evenhand.report import as_html

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(
    not (CHROMIUM and shutil.which("pdftotext")), reason="needs chromium and pdftotext"
)

# The words that stand on more than one line.
BROKEN_WORDS = """() => [...document.querySelectorAll("bdi")].flatMap(name =>
  [...name.textContent.matchAll(/\\w+/g)].filter(word => {
    const range = new Range();
    range.setStart(name.firstChild, word.index);
    range.setEnd(name.firstChild, word.index + word[0].length);
    return range.getClientRects().length > 1;
  }).map(word => word[0]))"""


@pytest.fixture(scope="module")
def page():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--no-sandbox"])
        yield browser.new_page(viewport={"width": 360, "height": 740})
        browser.close()


def test_each_printed_page_is_named_and_numbered_and_says_what_is_signed(page, tmp_path):
    title = 'Gran\'s "things" </style>'
    page.set_content(as_html(evenhand.divide([[1, 2]] * 36, "round-robin"), title=title))
    page.pdf(path=tmp_path / "a.pdf", format="A4")
    printed = subprocess.check_output(["pdftotext", "-layout", tmp_path / "a.pdf", "-"], text=True)
    pages = [" ".join(text.split()) for text in printed.split("\f")[:-1]]
    for number, text in enumerate(pages, 1):
        assert re.match(rf"{re.escape(title)} Reference \w{{4}}-\w{{4}} ", text)
        assert text.endswith(f"Page {number} of {len(pages)}")
    signed = [text for text in pages if " Date" in text]
    assert len(signed) > 1
    assert all(f"We have read “{title}”, reference" in text for text in signed)


def test_on_a_phone_no_name_breaks_and_nothing_is_cut_off(page):
    names = ["Bartholomew Featherstonehaugh", "Konstantina", "Jo"]
    values = {
        name: {"Grandfather clock": 900 - k, "House": 330_000 - k} for k, name in enumerate(names)
    }
    terms = {"can_pay": "any", "claims": dict(zip(names, (2, 1, 1), strict=True))}
    page.set_content(as_html(evenhand.divide(values, terms=terms)))
    assert page.evaluate(BROKEN_WORDS) == []
    wide = (
        "[...document.querySelectorAll('html, .sideways')].filter(e => e.scrollWidth > 360).length"
    )
    assert page.evaluate(wide) == 0


@pytest.mark.parametrize("kind", KINDS)
def test_on_a_phone_every_cell_of_every_kind_can_be_read(page, kind):
    page.set_content(as_html(divided(kind)))
    cut_off = """[...document.querySelectorAll('html, .sideways, th, td')]
        .filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"""
    assert page.evaluate(cut_off) == []
