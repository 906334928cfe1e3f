"""The built page in real Chromium, at a phone's width."""

import functools
import http.server
import json
import random
import threading

import openpyxl
import pytest

from evenhand.screens.plan import field_name

HOSTILE = '<img src=x onerror="alert(1)">'


@pytest.fixture
def single_file(site):
    return (site / "evenhand.html").as_uri()


@pytest.fixture
def host(site):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=site)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def press(page, name, then):
    """Presses a button or link, and waits for these words."""
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()
    page.get_by_text(then).locator("visible=true").first.wait_for()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def fill(page, texts):
    for label, text in texts.items():
        page.get_by_label(label).fill(str(text))


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    return started.value.path()


def answer(phone, name, entries):
    """The reply, and its check code."""
    press(phone, f"I am {name}", f"For {name} alone")
    fill(phone, entries)
    press(phone, "Finish", "send your reply")
    return phone.get_by_label("Your reply").input_value(), phone.locator(".code").inner_text()


def add(organiser, reply, then):
    organiser.get_by_label("Paste a reply").fill(reply)
    press(organiser, "Add the reply", then)


def test_three_people_by_invitation_and_the_organiser_cannot_change_hers(host, visit, tmp_path):
    ann = visit(host)
    press(ann, "Belongings: start", "Who takes part?")
    fill(ann, {"Who takes part?": "Ann\nBob\nCarla", "to divide?": f"Piano\nRug\n{HOSTILE}"})
    ann.get_by_label("From afar").check()
    press(ann, "Next", "You go first")
    press(ann, "Next", "For Ann alone")
    fill(ann, {"Piano": 100})
    ann.keyboard.press("Enter")
    fill(ann, {"Rug": 10})
    press(ann, "Seal my entries", "Send this link to Bob and Carla")
    link = ann.get_by_label("The invitation").input_value()
    ann.get_by_text("If the link does not open").click()
    download(ann, "Save the invitation").rename(tmp_path / "invitation.html")

    assert link.startswith(f"{host}entry.html#")
    assert "cut short" in visit(link[:-30]).get_by_role("alert").inner_text()
    assert "damaged" in visit(link[:-30] + link[-26:]).get_by_role("alert").inner_text()
    bobs, bobs_check = answer(visit(link), "Bob", {"Piano": 30, "Rug": 100})
    carla = visit((tmp_path / "invitation.html").as_uri())
    press(carla, "I am Carla", HOSTILE)
    fill(carla, {"Rug": "lots"})
    press(carla, "Finish", "For Carla alone")
    carla.reload()
    carlas, carlas_check = answer(carla, "Carla", {"Rug": "", HOSTILE: 100})

    ann.goto("about:blank")
    ann.goto(host)
    press(ann, "Belongings", "Send the invitation")
    add(ann, bobs[:-20], "The reply from Bob is cut short")
    add(ann, bobs, "Has replied")
    add(ann, bobs, "The reply from Bob was sent twice")

    # She has Bob's reply. No box of hers is left, and an edit behind the page breaks the seal.
    assert ann.locator("input[name^=entry-]:not([type=hidden])").count() == 0
    own_rug = ann.locator(f"[name={field_name('entry', 'Ann', 'Rug')}]")
    own_rug.evaluate("field => field.value = '101'")
    add(ann, carlas, "does not match the seal")
    assert ann.get_by_role("button", name="Divide").count() == 0
    own_rug.evaluate("field => field.value = '10'")
    add(ann, carlas, "Everyone has replied")

    press(ann, "Divide", "The seal matched")
    lots = [" ".join(lot.split()) for lot in ann.locator(".lot").all_inner_texts()]
    assert lots == ["Ann Piano", "Bob Rug", f"Carla {HOSTILE}"]
    to_sign = download(ann, "Save the page to sign").read_text(encoding="utf-8")
    assert bobs_check in to_sign
    assert carlas_check in to_sign


def test_closing_the_tab_loses_nothing_and_one_tap_erases(single_file, visit):
    page = visit(single_file)
    press(page, "Rent: start", "Who takes part?")
    fill(page, {"Who takes part?": "Ann\nBob", "bedrooms": "Big\nSmall", "whole rent": 1000})
    page.get_by_label("passing this device").check()
    press(page, "Next", "Pass this to Ann")
    press(page, "I am Ann", "For Ann alone")
    fill(page, {"Big": 700, "Small": 300})
    press(page, "Done", "Pass this to Bob")
    press(page, "I am Bob", "For Bob alone")
    fill(page, {"Big": 500})
    phone = page.context
    page.close()

    page = visit(single_file, beside=phone)
    press(page, "Rent", "For Bob alone")
    fill(page, {"Small": 500})
    press(page, "Done", "Everyone has entered")
    press(page, "Divide", "$600")
    press(page, "Erase everything", "What are you dividing?")
    assert page.evaluate("localStorage.length") == 0
    press(page, "Undo", "Carry on where you stopped")


def test_a_table_is_read_and_divided_and_a_long_search_is_stopped(single_file, visit, tmp_path):
    page = visit(single_file)
    press(page, "Use a table", "Paste from a spreadsheet")
    draw = random.Random(0)
    prices = [draw.randrange(10**11) for _ in range(60)]
    rows = [
        f"g{g},{','.join(str(x + draw.randrange(999)) for _ in range(9))}"
        for g, x in enumerate(prices)
    ]
    fill(page, {"Paste from": "\n".join(["Item,Al,Bo,Cy,Di,Ed,Flo,Gus,Hal,Ivy", *rows])})
    press(page, "Read the table", "Is this right?")
    press(page, "Yes, divide these", "Working it out")
    page.locator("#waiting progress[value]").wait_for(state="attached")
    press(page, "Stop", "Your entries are safe")
    press(page, "Take the best", "Save the page to sign")
    assert json.loads(download(page, "JSON").read_bytes())["options"]["time_limit"]

    press(page, "Change the entries", "Is this right?")
    page.get_by_label("Or drop a file").set_input_files(workbook(tmp_path))
    press(page, "Read it again", "2 people")
    press(page, "Yes, divide these", "Save the page to sign")
    assert download(page, "Excel").read_bytes().startswith(b"PK")


def workbook(folder):
    book = openpyxl.Workbook()
    for row in (["Item", "Ann", "Bob"], ["Piano", 6, 2], ["Rug", 1, 3], ["Lamp", 2, 2]):
        book.active.append(row)
    book.save(folder / "values.xlsx")
    return folder / "values.xlsx"


def test_the_policy_forbids_a_request_even_to_its_own_host(host, visit):
    for name in ("index.html", "entry.html"):
        page = visit(host + name)
        assert page.evaluate("fetch('entry.html').then(() => 'sent', () => 'refused')") == "refused"
    assert any("Security Policy" in fault for fault in visit.faults)
    visit.faults.clear()
