"""The whole flow in real Chromium."""

import re

import pytest
from playwright.sync_api import expect
from web.browsing import (
    PHONE,
    begin,
    change,
    claim,
    close,
    finish,
    first_screen_has_items,
    fits,
    follow,
    invite,
    leave_to,
    paste_items,
    press,
    shows,
    sign_in,
    tab_to,
    tap,
    value,
)
from web.visitors import PASSWORD, organise, photo

from evenhand.web import limits

pytestmark = pytest.mark.usefixtures("jobs_here")


def test_a_family_divides_belongings(device, origin, clock):
    people = ["Ann", "Bob", "Carla", "Dev Featherstonehaugh"]
    things = ["Piano\tHall", "Rug\tHall", "Clock\tStudy", "Café chair\tStudy", "Mop\tStudy"]
    things.append(f"{'<b>Long' * 12}\t")
    things += [f"Spoon {letter}\tKitchen" for letter in "ABC"]
    organiser = begin(device, origin, "Belongings", people)
    paste_items(organiser, "\n".join(["Item\tRoom", *things]))
    picture = {"name": "rug.jpg", "mimeType": "image/jpeg", "buffer": photo()}
    organiser.get_by_label("Add a photo of Piano").set_input_files(picture)
    organiser.locator("#photos").set_input_files([picture, picture | {"name": "IMG_1.jpg"}])
    expect(organiser.locator("#photo-status")).to_contain_text("1 of 2 added. IMG_1.jpg: No item")
    expect(organiser.get_by_alt_text("Photo of")).to_have_count(2)
    assert fits(organiser)
    organiser.get_by_role("link", name="Done").dispatch_event("click")
    links = invite(organiser, people)

    ann = claim(device(links[0], **PHONE))
    assert first_screen_has_items(ann)
    ann.get_by_alt_text("Photo of Piano").click()
    expect(ann.locator("dialog img")).to_have_js_property("naturalWidth", 64)
    press(ann, "Close")
    value(ann, "Piano").fill("$2,997")
    ann.get_by_label("Search").fill("cafe")
    expect(ann.locator(".thing:visible")).to_have_count(1)
    tap(ann, "Café chair")
    ann.get_by_label("Search").fill("")
    ann.get_by_label("Show").select_option(label="Hall (2)")
    expect(ann.locator(".thing:visible")).to_have_count(2)
    expect(ann.locator("#total")).to_have_text("2 chosen")
    assert fits(ann)
    press(ann, "Finish")
    expect(ann.get_by_text("You could end up with nothing")).to_be_visible()
    expect(ann.locator(".entries")).to_contain_text("Piano999")
    press(ann, "Yes, finish")
    expect(ann.get_by_text("1 of 4 have finished")).to_be_visible()

    follow(organiser, "Inventory")
    change(organiser, "Clock", name="Carriage clock")
    follow(organiser, "Done")
    expect(ann.get_by_text("“Clock” is now called “Carriage clock”")).to_be_visible()
    follow(ann, "Keep my entries")
    press(ann, "Yes, finish")

    bob = device(links[1])  # By keyboard alone, on a shared computer.
    tab_to(bob, "#password")
    with bob.expect_navigation():
        bob.keyboard.type(f"{PASSWORD}\n")
    for selector, keys in (("a.main", "\n"), ("#item-0", "100\n700\n100\n100\n")):
        tab_to(bob, selector)
        bob.keyboard.type(keys)
        bob.get_by_text("What matters to you?").wait_for()
        bob.wait_for_load_state()
    for selector in ("[value=review]", "button.main"):
        tab_to(bob, selector)
        with bob.expect_navigation():
            bob.keyboard.press("Enter")
    expect(bob.get_by_text("you are signed out")).to_be_visible()

    carla = claim(device(links[2], java_script_enabled=False))
    tap(carla, "Carriage clock")
    finish(carla)

    close(organiser, clock)
    expect(ann.locator(".mine")).to_contain_text("Your share is a quarter")
    assert fits(ann)
    with organiser.expect_download() as download:
        organiser.get_by_role("link", name="CSV").click()
    shared = download.value.path().read_text()
    assert all(row in shared for row in ("Bob,Rug\n", "Carla,Carriage clock\n", "\n,Mop\n"))
    follow(organiser, "Delete this division")
    press(organiser, "Delete everything")
    expect(organiser.get_by_role("heading", name="Deleted")).to_be_visible()
    assert ann.reload().status == 404


def test_a_family_settles_an_estate_with_bids(device, origin, clock):
    people = ["Ann", "Bob", "Dev Featherstonehaugh"]
    things = "Item\tValue\nHouse\t$280,000\nBoat\t$8,000\nWatch\t$500"
    organiser = begin(device, origin, "An estate", people)
    organiser.get_by_label("with bids").check()
    paste_items(organiser, things)
    leave_to(organiser, "Watch", "Bob")
    follow(organiser, "Done")
    follow(organiser, "People and terms")
    for position, share in enumerate(("1/2", "25%", "25%")):
        organiser.get_by_label("Share", exact=True).nth(position).fill(share)
    organiser.get_by_label("Money in the estate").fill("42,000")
    organiser.get_by_label("Debts", exact=True).fill("$50,000")
    assert fits(organiser)
    press(organiser, "Save")
    links = invite(organiser, people)

    ann = claim(device(links[0], **PHONE))
    assert first_screen_has_items(ann)
    tap(ann, "House")
    expect(value(ann, "House")).to_have_value("280,000")
    value(ann, "House").fill("$320,000")
    press(ann, "Finish")
    shows(ann, "House could be sold for want of $140,000.")
    shows(ann, "House can cost you up to $320,000.")
    follow(ann, "Change")
    ann.get_by_label("The most that I could pay in").fill("200,000")
    press(ann, "Finish")
    assert fits(ann)
    press(ann, "Yes, finish")

    follow(organiser, "Inventory")
    change(organiser, "House", price="300,000")
    follow(organiser, "Done")
    expect(ann.get_by_text("House is now $300,000, and was $280,000")).to_be_visible()
    expect(value(ann, "House")).to_have_value("320,000")
    press(ann, "Finish")
    press(ann, "Yes, finish")

    bob = claim(device(links[1], **PHONE), own=False)
    press(bob, "Finish")
    press(bob, "Yes, finish")
    expect(bob.get_by_text("you are signed out")).to_be_visible()
    close(organiser, clock)
    expect(ann.get_by_text("Ann, you get House, and pay in $150,000.00.")).to_be_visible()
    sign_in(bob)
    expect(bob.get_by_text("Bob, you get Watch, and receive $75,000.00.")).to_be_visible()
    expect(bob.locator(".collect")).to_contain_text("Watch left to you")
    absent = device(links[2], **PHONE)
    expect(absent.get_by_text("takes no item and receives $75,000.00").first).to_be_visible()
    assert all(map(fits, (ann, bob, absent)))


def test_a_couple_divide_an_estate_at_its_prices(device, origin):
    people = ["Pat", "Sam Featherstonehaugh"]
    organiser = begin(device, origin, "An estate", people)
    expect(organiser.get_by_label("at its prices")).to_be_checked()
    organiser.get_by_label("Currency").select_option("£")
    paste_items(organiser, "Item\tValue\nHouse\t£400,000\nPension\t£60,000\nCar\t£10,000")
    change(organiser, "House", owed="250,000")
    leave_to(organiser, "Pension", "Pat", "It is part of their share")
    follow(organiser, "Done")
    pat, sam = (claim(device(link, **PHONE)) for link in invite(organiser, people))
    assert first_screen_has_items(pat)
    value(pat, "House").fill("9")
    tap(pat, "Car")
    finish(pat)
    tap(sam, "House")
    press(sam, "Finish")
    shows(sam, "House could be sold for want of £40,000.")
    follow(sam, "Change")
    sam.get_by_label("The most that I could pay in").fill("40,000")
    finish(sam)
    shows(sam, "you get House, and pay in £40,000.00.")
    shows(sam, "You take over the debt of £250,000.00 on House.")
    shows(sam, "takes over the debt of £250,000.00 on House")
    shows(pat, "Pat, you get Car and Pension, and receive £40,000.00.")
    assert "wanted most, House, goes to Sam" in pat.locator(".mine p").first.inner_text()


def test_a_household_splits_the_rent(device, origin):
    organiser = begin(device, origin, "Rent", ["Ann", "Bob"])
    organiser.get_by_label("The whole rent").fill("1,000")
    organiser.get_by_label("Rooms", exact=True).fill("Attic\nBox room")
    press(organiser, "Go on")
    ann, bob = (claim(device(link, **PHONE)) for link in invite(organiser, ["Ann", "Bob"]))
    assert first_screen_has_items(ann)
    value(ann, "Attic").fill("700")
    value(ann, "Box room").fill("300")
    expect(ann.locator("#total")).to_have_text("$1,000 of $1,000")
    finish(ann)
    finish(bob)
    expect(ann.locator(".headline")).to_contain_text(re.compile(r"Attic.*\$600\.00"))
    expect(bob.locator(".headline")).to_contain_text(re.compile(r"Box room.*\$400\.00"))
    assert fits(ann)


def test_a_household_shares_its_chores(device, origin):
    organiser = paste_items(begin(device, origin, "Chores", ["Ann", "Bob"]), "Cooking\nBins")
    change(organiser, "Bins", minutes="10", times="3")
    follow(organiser, "Done")
    ann, bob = (claim(device(link, **PHONE)) for link in invite(organiser, ["Ann", "Bob"]))
    assert first_screen_has_items(ann)
    shows(ann, "10 minutes, 3 times a week")
    ann.get_by_role("radiogroup", name="Cooking").get_by_label("I hate it").check()
    expect(ann.locator("#status")).to_have_text("Saved")
    finish(ann)
    finish(bob)
    expect(ann.locator(".headline")).to_contain_text("Bins")
    expect(bob.locator(".headline")).to_contain_text("Cooking")
    assert fits(ann)


def test_friends_share_weeks_and_places(device, origin):
    people = ["Ann", "Bob", "Carla"]
    organiser = begin(device, origin, "Weeks and places", people)
    paste_items(organiser, "Item\tRoom\nJuly\tSummer\nAugust\tSummer\nChristmas\tWinter")
    change(organiser, "July", seats="2")
    change(organiser, "Christmas", seats="3")
    follow(organiser, "Done")
    follow(organiser, "People and terms")
    organiser.get_by_label("The most for each person").fill("2")
    organiser.get_by_label("The most from one group").fill("1")
    assert fits(organiser)
    press(organiser, "Save")
    pages = [claim(device(link, **PHONE)) for link in invite(organiser, people)]
    for page, points in zip(pages, ("541", "621", "451"), strict=True):
        assert first_screen_has_items(page)
        for item, given in zip(("July", "August", "Christmas"), points, strict=True):
            value(page, item).fill(given)
        finish(page)
    for page, summer in zip(pages, ("July", "July", "August"), strict=True):
        shows(page, f"you get {summer} and Christmas.")


def test_the_next_person_at_a_shared_computer_does_not_find_her_signed_in(device, origin):
    link = origin + organise(origin).people()[0].path
    page = claim(device(link), own=False)
    value(page, "Rug").fill("77")
    expect(page.locator("#status")).to_have_text("Saved")
    context = page.context
    page.close()
    page = context.new_page()
    page.clock.install()
    page.goto(link)
    sign_in(page)
    expect(value(page, "Rug")).to_have_value("77")
    page.wait_for_load_state()
    page.clock.fast_forward(60_000 * limits.MINUTES_IDLE + 2_000)
    expect(page.get_by_label("Your password")).to_be_visible()


def test_points_are_not_lost_to_a_dropped_connection_or_another_device(device, origin):
    elsewhere = organise(origin).people()[0]
    page = claim(device(origin + elsewhere.path))
    elsewhere.post("/sign-in", {"password": PASSWORD})
    page.context.set_offline(True)
    value(page, "Piano").fill("5")
    expect(page.locator("#status")).to_contain_text("Not saved yet")
    page.context.set_offline(False)
    value(page, "Rug").fill("6")
    expect(page.locator("#status")).to_have_text("Saved")
    assert elsewhere.saved() == [5, 6, 0]

    elsewhere.send([1, 2, 3])
    value(page, "Clock").fill("7")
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
        page.get_by_role("link", name="Save the page to sign").click()
    assert "evenhand divide values.csv" in download.value.path().read_text()
    assert fits(page)
