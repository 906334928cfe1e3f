"""People who use the app in Chromium."""

import re
import time

import pytest
from playwright.sync_api import expect
from web.visitors import HOUR, PASSWORD, WEEK

from evenhand.web.store import deadlines

PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()
    page.wait_for_load_state()


def claim(page, own=True):
    page.get_by_label("Choose a password").fill(PASSWORD)
    if own:
        page.get_by_label("Only me").check()
    press(page, "Start")
    expect(page.get_by_role("heading", name="The terms")).to_be_visible()
    assert fits(page)
    follow(page, "Go on")
    return page


def sign_in(page):
    page.get_by_label("Your password").fill(PASSWORD)
    press(page, "Sign in")


def value(page, item):
    return page.get_by_role("textbox", name=re.compile(f": {re.escape(item)}$"))


def tap(page, item):
    page.get_by_label(f"I would take it: {item}", exact=True).click()


def begin(device, origin, kind, people):
    """The form that starts a private division, with the people filled in."""
    page = device(origin, timezone_id="Asia/Tokyo", **PHONE)
    assert fits(page)
    follow(page, f"{kind}: each in private")
    page.get_by_label("People", exact=True).fill("\n".join(people))
    assert fits(page)
    return page


def paste_items(page, items):
    press(page, "Go on")
    follow(page, "List the")
    follow(page, "Add a list")
    page.get_by_label("The list").fill(items)
    press(page, "Read the list")
    expect(page.get_by_text("Nothing is added until")).to_be_visible()
    assert fits(page)
    press(page, "Yes, add these")
    expect(page.get_by_role("link", name="Done")).to_be_visible()
    page.wait_for_load_state()
    return page


def change(page, item, **typed):
    """From the list of items, and back to it."""
    follow(page, f"Change {item}")
    for name, text in typed.items():
        page.locator(f"#{name}").fill(text)
    assert fits(page)
    press(page, "Save")


def leave_to(page, item, person, how="It is on top of their share"):
    follow(page, f"Change {item}")
    page.get_by_text("What the will says").click()
    page.get_by_label("Left to").select_option(label=person)
    page.get_by_label(how).check()
    assert fits(page)
    press(page, "Save")


def finish(page):
    press(page, "Finish")
    expect(page.get_by_role("heading", name="Before you finish")).to_be_visible()
    assert fits(page)
    page.get_by_role("button", name=re.compile("Yes, finish|Finish and lock")).click()


def shows(page, text):
    expect(page.get_by_text(text).first).to_be_visible()
    assert fits(page)


def first_screen_has_items(page):
    """Two items, the first with all its controls, above buttons that are whole."""
    tally = page.locator(".tally").bounding_box()
    first, second = (page.locator(".thing").nth(k).bounding_box() for k in (0, 1))
    return (
        first["y"] + first["height"] <= second["y"] < tally["y"] - 30
        and tally["y"] + tally["height"] <= page.viewport_size["height"] + 1
    )


def invite(page, people):
    """Everyone's link, with a deadline a week and an hour away."""
    follow(page, "Deadline")
    in_tokyo = time.gmtime(deadlines.now() + WEEK + 10 * HOUR)
    page.get_by_label("Finish by").fill(time.strftime("%Y-%m-%dT%H:%M", in_tokyo))
    press(page, "Set the deadline")
    follow(page, "Review, and make the links")
    assert fits(page)
    press(page, "Make the links")
    return [page.get_by_label(f"Link for {name}", exact=True).input_value() for name in people]


def close(page, clock):
    clock(WEEK + 2 * HOUR)
    page.reload()
    follow(page, "Close without them")
    press(page, "Close and divide")
    expect(page.get_by_text("Closed without")).to_be_visible()
    assert fits(page)


def tab_to(page, selector):
    for _ in range(15):
        page.keyboard.press("Tab")
        if page.locator(f"{selector}:focus").count():
            return
    pytest.fail(f"the keyboard does not reach {selector}")


def fits(page):
    """Nothing is wider than the screen, and no name is broken across lines."""
    broken = page.evaluate(
        """() => {
            const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
            while (texts.nextNode()) {
                const [at, word] = [texts.currentNode.data.indexOf("Feather"), new Range()];
                if (at < 0) continue;
                word.setStart(texts.currentNode, at);
                word.setEnd(texts.currentNode, at + "Featherstonehaugh".length);
                if (word.getClientRects().length > 1) return true;
            }
        }"""
    )
    width = page.evaluate("document.documentElement.scrollWidth")
    return not broken and width <= page.viewport_size["width"]
