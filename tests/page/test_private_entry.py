"""Passing a device round, and invitations, with Python standing in for the entry page."""

import json

import pytest
from forms import Sitting

from evenhand.page import codes, site
from evenhand.screens.form import Form, Upload
from evenhand.screens.kinds import KINDS
from evenhand.screens.plan import field_name

LISTS = {"people": "Ann\nBob\nCarla", "items": "Piano\nRug\nClock"}
ANN = {"Ann: Piano": 7391, "Ann: Rug": 12}


def sit(path):
    return Sitting(lambda path, fields: site.html(path, fields and Form(fields, {})), path)


def opened(saved):
    form = Form({}, {"file": Upload("saved-division.json", saved)})
    return Sitting(
        lambda path, fields: site.html(path, Form(fields, {}) if fields else form), "/open"
    )


def sealed(**lists):
    ann = sit("/table/belongings").press("details", **LISTS | lists, way="inviting")
    return ann.press("mine").fill(ANN).press("seal")


def invitation_of(organiser):
    (code,) = codes.codes_in(organiser.downloads["invitation.html"].decode().split("<header")[0])
    return code.text


def reply(invitation, sender=1, cells=("5", "8264", ""), **changes):
    seen = json.loads(invitation)
    said = {"marks": seen["marks"], "saw": codes.digest(invitation), "sender": sender}
    said |= {"name": seen["people"][sender], "cells": cells, "limit": "", "salt": str(sender)}
    return codes.packed(codes.REPLY, json.dumps(said | changes), sender)


def answered():
    ann = sealed()
    invitation = invitation_of(ann)
    return ann.press("add", replies=reply(invitation) + reply(invitation, 2, ("", "", "3")))


def test_a_device_is_passed_round_and_shows_nobody_the_entries_of_another():
    device = sit("/table/belongings").press("details", **LISTS, way="passing")
    assert "Nothing is entered for 'Ann'" in device.press("mine").press("done").error
    device.fill(ANN).press("done")
    for go in ("list", "details", "entries", "divide"):
        assert "Pass this to Bob" in device.press(go, way="together").words
    assert [label[:3] for label in device.press("mine").labels if label] == ["Bob"] * 3
    device.fill({"Bob: Rug": 1}).press("done").press("mine").fill({"Carla: Clock": 1})
    device.press("done").press("divide")
    assert [agent["items"] for agent in device.result["agents"]] == [["Piano"], ["Rug"], ["Clock"]]
    assert "7,391" in device.downloads["division.html"].decode()
    assert device.press("again").press("withdraw").fields["items"] == LISTS["items"]


def test_starting_again_erases_what_was_entered_in_private():
    device = sit("/table/belongings").press("details", **LISTS, way="passing")
    device.press("mine").fill(ANN).press("done").press("again").press("withdraw")
    assert device.fields["people"] == LISTS["people"]
    assert "7391" not in device.page


@pytest.mark.parametrize("kind", KINDS)
def test_the_page_to_sign_is_the_same_whatever_was_entered_for_one_result(kind):
    pages = []
    for limit in ("71234", "85678"):
        device = sit(f"/table/{kind}/example").press("list").press("entries", way="passing")
        device.fields[field_name("entry", "Ann")] = limit
        if kind not in ("chores", "rent"):
            for name in [name for name in device.fields if name.startswith("entry-")]:
                device.fields[name] += "00" * (limit == "85678" and "," not in device.fields[name])
        for _ in range(3):
            device.press("mine").press("done")
        device.press("divide")
        pages.append(device.downloads["to-sign.html"])
    assert pages[0] == pages[1]


def test_an_invitation_holds_no_entry_and_its_seal_is_salted():
    first, second = invitation_of(sealed()), invitation_of(sealed())
    assert {row[0] for row in json.loads(first)["rows"]} == {"Piano", "Rug", "Clock"}
    assert '"7391"' not in first
    assert json.loads(first)["marks"]["seal"] != json.loads(second)["marks"]["seal"]


def test_the_page_to_sign_shows_the_seal_and_each_check_code():
    ann = sealed()
    invitation = invitation_of(ann)
    replies = [reply(invitation), reply(invitation, 2)]
    assert "Send the invitation" in ann.press("divide").words
    page = ann.press("add", replies=" ".join(replies)).press("divide").downloads["to-sign.html"]
    checks = [codes.check_code(code.text) for code in codes.codes_in("".join(replies))]
    for text in ("The seal matched", json.loads(invitation)["marks"]["seal"], *checks):
        assert text in page.decode()


def test_each_person_gets_reasons_that_hold_no_entry_of_another():
    files = answered().press("divide").downloads
    pages = [files[f"for-person-{k}.html"].decode() for k in (1, 2, 3)]
    assert ["7,391" in page for page in pages] == [True, False, False]
    assert ["8,264" in page for page in pages] == [False, True, False]


def test_every_salt_moves_the_seed():
    ann = sealed()
    invitation, fields, seeds = invitation_of(ann), ann.fields, set()
    for salts in ("ab", "ac", "cb"):
        ann.fields = fields
        both = [reply(invitation, k + 1, salt=salt) for k, salt in enumerate(salts)]
        seeds.add(ann.press("add", replies="".join(both)).press("divide").result["seed"])
    assert len(seeds) == 3


def test_a_reply_survives_a_mail_program():
    ann = sealed()
    code = reply(invitation_of(ann))
    lines = "\r\n> ".join(code[k : k + 30] for k in range(0, len(code), 30))
    quoted = codes.packed(codes.INVITATION, invitation_of(ann))
    ann.press("add", replies=f"Dear Ann,\n> {lines}\nLove, Bob\n\nYou wrote: {quoted}")
    assert not ann.error
    assert "Bob Has replied" in ann.words


def test_every_cut_and_every_changed_letter_is_refused_or_harmless():
    code = reply(invitation_of(sealed()))
    (whole,) = codes.codes_in(code)
    for k in range(len("evenhand:reply:1:"), len(code)):
        assert [found.whole for found in codes.codes_in(f"{code[:k]} Love, Bob")] == [False]
        changed = code[:k] + ("A" if code[k] != "A" else "B") + code[k + 1 :]
        assert codes.codes_in(changed)[0].text in (None, whole.text)


FAULTS = {
    "The reply from Bob is cut short": lambda own: reply(own)[:-40],
    "The reply from Bob is damaged": lambda own: reply(own)[:60] + reply(own)[64:],
    "from Bob is for another invitation": lambda _: reply(invitation_of(sealed())),
    "from Bob is for an invitation that was altered": lambda own: reply(own.replace("Rug", "Mat")),
    "from Ann is for an invitation that was altered": lambda own: reply(own, 0),
    "an invitation, not a reply": lambda own: codes.packed(codes.INVITATION, own),
    "There is no reply in that": lambda _: "See you on Sunday",
    "not made by this version": lambda own: reply(own, cells=[1, 2, 3]),
    "entry page.": lambda _: codes.packed(codes.REPLY, "[" * 100_000),
    "That reply is damaged": lambda _: codes.packed(codes.REPLY, " " * 2_000_000, 99),
    "'Bob' do not match the list": lambda own: reply(own, cells=["1"]),
    "“Rug” for 'Bob' is '<b>'": lambda own: reply(own, cells=["1", "<b>", ""]),
}


@pytest.mark.parametrize("said", FAULTS)
def test_a_bad_reply_is_refused_by_name(said):
    ann = sealed()
    assert said in ann.press("add", replies=FAULTS[said](invitation_of(ann))).error
    assert "Has replied" not in ann.words
    assert "<b>" not in ann.page


def test_a_second_reply_counts_only_once_the_first_is_removed():
    ann = sealed()
    first, second = reply(invitation_of(ann)), reply(invitation_of(ann), cells=["1", "", ""])
    assert "from Bob was sent twice" in ann.press("add", replies=first * 2).error
    assert "Bob has replied already" in ann.press("add", replies=second).error
    assert not ann.press(remove="Bob").press("add", replies=second).error
    assert codes.check_code(codes.codes_in(second)[0].text) in ann.words


@pytest.mark.parametrize(
    ("items", "said"),
    [(LISTS["items"], "that was withdrawn"), ("Piano\nRug\nRing", "for an earlier list")],
)
def test_a_withdrawn_invitation_voids_its_replies_and_is_told_to_all(items, said):
    ann = sealed()
    old = reply(invitation_of(ann))
    ann.press("add", replies=old).press("again").press("withdraw").press("details", items=items)
    new = invitation_of(ann.press("mine").press("seal"))
    assert "withdrew 1 earlier invitation" in json.loads(new)["history"]
    assert said in ann.press("add", replies=old).error
    ann.press("add", replies=reply(new) + reply(new, 2)).press("divide")
    assert b"withdrew 1 earlier invitation" in ann.downloads["to-sign.html"]


@pytest.mark.parametrize(
    "edit",
    [
        {field_name("entry", "Ann", "Rug"): "9000"},
        {"items": "Piano\nClock\nRug"},
        {"unwanted": "give"},
        {"organiser": "Bob"},
        {"salt": "0"},
        {"history": "Nothing happened."},
    ],
)
def test_nothing_that_was_sealed_can_be_edited(edit):
    ann = answered().press("divide", **edit)
    assert "The reply from Carla" in ann.error
    assert "division.json" not in ann.downloads


def test_anyone_can_repeat_a_saved_division():
    ann = answered().press("divide")
    saved = ann.downloads["saved-division.json"]
    assert opened(saved).press("divide").downloads["to-sign.html"] == ann.downloads["to-sign.html"]
    assert "does not match the seal" in opened(saved.replace(b'"7391"', b'"7392"')).error
    for other in (b"", b"[]", b'{"saved_division": "rent", "fields": {"a": 1}}', saved[:-9]):
        assert "not a saved division" in opened(other).error


def test_an_organiser_may_take_no_part():
    executor = sit("/table/belongings").press("details", **LISTS, way="inviting")
    invitation = invitation_of(executor.press("mine", organiser=""))
    executor.press("add", replies="".join(reply(invitation, k) for k in range(3)))
    assert "The list and the terms were sealed" in executor.press("divide").words
