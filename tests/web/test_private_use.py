from concurrent.futures import ThreadPoolExecutor

from web.visitors import PASSWORD, POINTS, Visitor, divided, fields, organise, words

from evenhand.cli import main

JSON = {"Accept": "application/json"}


def test_from_lists_to_a_result_that_is_locked(origin, tmp_path):
    organiser, (ann, *_) = divided(origin)
    assert "Ann, you get Piano." in words(ann.get())
    assert "613 out of 1,000" in words(ann.get())
    shared = organiser.get("/division.csv")
    assert shared.text == "person,item\nAnn,Piano\nBob,Rug\nCarla,Clock\n"
    assert organiser.get("/division.xlsx").content.startswith(b"PK")
    assert "Witness" in ann.get("/division.html").text

    again = {"item-0": "0", "item-1": "0", "item-2": "1000", "page": "x", "base": "any"}
    assert ann.post("/points", again | {"action": "finish"}).status_code == 409
    assert ann.post("/reopen").status_code == 409
    assert organiser.post("/reissue/0", {"reissues": "0"}).status_code == 409
    assert "worth 613" in words(ann.get("/my-result.html"))

    values, result = tmp_path / "values.csv", tmp_path / "division.csv"
    rows = "".join(f"{name},{a},{b},{c}\n" for name, (a, b, c) in POINTS.items())
    values.write_text(f"Person,Piano,Rug,Clock\n{rows}")
    result.write_bytes(shared.content)
    assert main(["check", str(values), str(result), "--require", "complete,envy-free"]) == 0


def test_saving_rescaling_finishing_and_changing_without_javascript(origin):
    organiser = organise(origin)
    ann = organiser.people()[0].claim()
    assert "Saved" in ann.send([3000, "", 1000]).text
    mistyped = ann.send([12, "1o", 3])
    assert "The points for 'Rug' are '1o'" in words(mistyped)
    assert [fields(mistyped.text)[f"item-{g}"] for g in range(3)] == ["12", "1o", "3"]
    assert ann.saved() == [3000, 0, 1000]
    ann.send(ann.saved(), "rescale")
    assert "Your points are in" in ann.send(ann.saved(), "finish").text
    assert "1 of 3 have finished" in organiser.get().text
    ann.post("/reopen")
    assert ann.saved() == [750, 0, 250]
    assert "0 of 3 have finished" in organiser.get().text


def test_the_owner_comes_back_on_another_device(origin):
    ann = organise(origin).people()[0].claim()
    ann.send([1, 2, 3])
    phone = ann.other_device()
    assert phone.post("/sign-in", {"password": "a wrong guess"}).status_code == 403
    assert "Welcome back" in phone.get("/sign-in").text
    phone.post("/sign-in", {"password": f"{PASSWORD} "})
    assert phone.saved() == [1, 2, 3]
    copied = dict(phone.cookies)
    phone.post("/sign-out")
    phone.cookies.update(copied)
    assert phone.saved() == []
    assert ann.saved() == [1, 2, 3]


def test_a_late_or_stale_save_does_not_replace_a_newer_one(origin):
    ann = organise(origin).people()[0].claim()
    stale, current = ann.form([9, 9, 9]), ann.form([1, 1, 1])
    assert ann.post("/points", current | {"count": "2"}, headers=JSON).status_code == 200
    assert ann.post("/points", current | {"count": "1", "item-0": "5"}).status_code == 409
    conflict = ann.post("/points", stale)
    assert conflict.status_code == 409
    assert ann.saved() == [1, 1, 1]
    ann.post("/points", fields(conflict.text))
    assert ann.saved() == [9, 9, 9]


def test_half_a_form_saves_nothing(origin):
    ann = organise(origin).people()[0].claim()
    form = ann.form([1, 2, 3])
    del form["item-2"]
    assert ann.post("/points", form).status_code == 400
    assert ann.saved() == [0, 0, 0]


def test_of_two_who_claim_at_once_only_one_gets_in(origin):
    link = organise(origin).people()[0]
    with ThreadPoolExecutor(2) as pool:
        answers = pool.map(
            lambda password: link.other_device().post("/claim", {"password": password}),
            ["the first password", "the second password"],
        )
    assert sorted(answer.status_code for answer in answers) == [200, 403]


def test_uploaded_lists_are_shown_before_they_are_used(origin):
    upload = {"items_file": ("items.txt", "Piano\r\nCafé table\r\n".encode("utf-16"))}
    shown = Visitor(origin).post("/new", {"people": "Ann\nBob", "items": "Rug"}, files=upload)
    assert "Rug\nPiano\nCafé table</textarea>" in shown.text
    twice = Visitor(origin).post("/new", {"people": "Ann\nann", "items": "Rug"})
    assert twice.status_code == 400
    assert "Ann\nann</textarea>" in twice.text
