"""The whole flow in real Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright
from web.visitors import PASSWORD, organise

PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}
PATIENCE = 30_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        required = os.environ.get("EVENHAND_REQUIRE_BROWSER") == "1"
        (pytest.fail if required else pytest.skip)("the browser tests need chromium on PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def device(browser, origin):
    """Opens a link. No page may fail in a script, break its policy, or leak a link."""
    contexts, faults = [], []

    def watch(request):
        referrer = request.headers.get("referer", "")
        if not request.url.startswith(origin) or referrer not in ("", f"{origin}/"):
            faults.append((request.url, referrer))

    def open_link(link, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
        page.on("request", watch)
        page.goto(link)
        return page

    yield open_link
    for context in contexts:
        context.close()
    assert not faults


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def claim(page):
    page.get_by_label("Choose a password").fill(PASSWORD)
    press(page, "Start")
    page.get_by_text("What matters to you?").wait_for()
    page.wait_for_load_state()
    return page


def tab_to(page, selector):
    for _ in range(15):
        page.keyboard.press("Tab")
        if page.locator(f"{selector}:focus").count():
            return
    pytest.fail(f"the keyboard does not reach {selector}")


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def test_three_people_from_the_lists_to_the_result(device, origin):
    organiser = device(origin)
    organiser.get_by_role("link", name="Start a division").click()
    organiser.get_by_label("People", exact=True).fill("Ann\nBob\nCarla")
    organiser.get_by_label("Items", exact=True).fill(f"Piano\nRug\nClock\n{'<b>Long' * 12}")
    press(organiser, "Make the links")
    links = {
        name: organiser.get_by_label(f"Link for {name}", exact=True).input_value()
        for name in ("Ann", "Bob", "Carla")
    }

    ann = claim(device(links["Ann"], **PHONE))
    ann.get_by_label("Piano").fill("3000")
    ann.get_by_label("Rug").fill("1000")
    expect(ann.locator("#total")).to_have_text("Total 4,000 (3,000 too many)")
    expect(ann.locator("#status")).to_have_text("Saved")
    ann.reload()
    press(ann, "Finish")
    expect(ann.locator("#status")).to_contain_text("must add up to 1,000")
    press(ann, "Rescale")
    expect(ann.get_by_label("Piano")).to_have_value("750")
    assert fits(ann)
    press(ann, "Finish")
    expect(ann.get_by_text("1 of 3 have finished")).to_be_visible()

    bob = device(links["Bob"])  # By keyboard alone.
    tab_to(bob, "#password")
    with bob.expect_navigation():
        bob.keyboard.type(f"{PASSWORD}\n")
    tab_to(bob, "#item-0")
    bob.keyboard.type("100\n600\n200\n100\n")
    tab_to(bob, "[value=finish]")
    bob.keyboard.press("Enter")
    expect(bob.get_by_text("2 of 3 have finished")).to_be_visible()

    carla = claim(device(links["Carla"], java_script_enabled=False))
    carla.get_by_label("Clock").fill("7")
    press(carla, "Rescale")
    expect(carla.get_by_label("Clock")).to_have_value("1000")
    press(carla, "Finish")

    for page, item, points in ((carla, "Clock", "1,000"), (bob, "Rug", 700), (ann, "Piano", 750)):
        expect(page.locator(".panel .items")).to_contain_text(item)
        expect(page.locator(".reasons")).to_contain_text(f"is worth {points} out of 1,000")
        assert fits(page)
    with organiser.expect_download() as download:
        organiser.get_by_role("link", name="CSV").click()
    assert "Ann,Piano\n" in download.value.path().read_text()
    organiser.get_by_role("link", name="Delete this division").click()
    press(organiser, "Delete everything")
    expect(organiser.get_by_role("heading", name="Deleted")).to_be_visible()
    assert ann.reload().status == 404


def test_points_are_not_lost_to_a_dropped_connection_or_another_device(device, origin):
    elsewhere = organise(origin).people()[0]
    page = claim(device(origin + elsewhere.path))
    elsewhere.post("/sign-in", {"password": PASSWORD})
    page.context.set_offline(True)
    page.get_by_label("Piano").fill("5")
    expect(page.locator("#status")).to_contain_text("Not saved yet")
    page.context.set_offline(False)
    page.get_by_label("Rug").fill("6")
    expect(page.locator("#status")).to_have_text("Saved")
    assert elsewhere.saved() == [5, 6, 0]

    elsewhere.send([1, 2, 3])
    page.get_by_label("Clock").fill("7")
    expect(page.locator("#status")).to_contain_text("another window or device")
    assert elsewhere.saved() == [1, 2, 3]
    press(page, "Save")
    expect(page.locator("#status")).to_have_text("Saved")
    assert elsewhere.saved() == [5, 6, 7]


def test_a_dropped_file_gives_a_report_to_download(device, origin):
    page = device(f"{origin}/quick", **PHONE)
    dropped = page.evaluate_handle(
        """(table) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([table], "values.csv"));
            return transfer;
        }""",
        "Item,Ann,Bob\nPiano,6,1\nRug,1,6\nLamp,2,1\n",
    )
    page.dispatch_event(".dropzone", "drop", {"dataTransfer": dropped})
    press(page, "Read the table")
    press(page, "Yes, divide these")
    with page.expect_download() as download:
        page.get_by_role("link", name="Page to print and sign").click()
    assert "evenhand divide values.csv" in download.value.path().read_text()
    assert fits(page)
