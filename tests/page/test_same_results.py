"""The single file, opened from disk with no network, divides as the library does."""

import json
import random

import pytest

import evenhand
from evenhand.errors import InputError
from evenhand.methods import METHODS_FOR_GOODS
from evenhand.web.jobs import answer_divide

SEEDS = 100
DIVIDE_EACH = """async (bodies) => {
    const answers = [];
    for (const body of bodies) answers.push(await window.evenhand.divide(body).catch(String));
    return answers;
}"""
VALUE = "(selector) => document.querySelector(selector).value"
FILL = "([css, text]) => document.querySelectorAll(css).forEach((box) => box.value = text)"


def will(draw, people, items):
    terms = {"claims": {name: draw.randint(1, 3) for name in people}} if draw.random() < 0.4 else {}
    if draw.random() < 0.3:
        terms |= {"left_to": {items[0]: people[0]}, "barred": {people[1]: [items[1]]}}
    return terms


def money(draw, people, items, top):
    prices = {item: draw.randint(1, top // 2) for item in items if draw.random() < 0.7}
    terms = {"cash": draw.randint(0, top), "prices": prices}
    terms["can_pay"] = draw.choice([0, "any", top // 4])
    if draw.random() < 0.3:
        terms["advances"] = {people[0]: top // 5}
    if draw.random() < 0.3 and items[-1] in prices:
        terms |= {"keeps": {items[-1]: people[1]}, "owed_on": {items[-1]: prices[items[-1]] // 2}}
    return terms


def counts(draw, people, items, _):
    groups = [{"items": items[1:4], "at_most": 1}]
    return {"at_most": draw.randint(1, 3), "groups": groups, "seats": {items[2]: 2}}


TERMS = {
    "belongings": lambda *_: {},
    "bids": money,
    "prices": lambda *sizes: money(*sizes) | {"count_at": "prices"},
    "counts": counts,
    "rent": lambda draw, _, __, top: {"rent": top, "can_pay": draw.choice(["any", top // 2 + 1])},
    "chores": lambda *_: {"chores": True},
}


def request(kind, seed):
    """Values pass 2³¹ in half of them, where a 32-bit sum or product would go wrong."""
    draw = random.Random(f"{kind} {seed}")
    top = draw.choice([20, 1000, 10**6, 2**31, 10**12, 10**20])
    people = [f"p{i}" for i in range(draw.randint(2, 4))]
    items = [f"g{g}" for g in range(len(people) if kind == "rent" else draw.randint(4, 9))]
    zeros = 0 if kind in ("rent", "chores") else 0.2
    values = {
        name: {item: draw.randint(1, top) * (draw.random() >= zeros) for item in items}
        for name in people
    }
    terms = TERMS[kind](draw, people, items, top)
    if kind != "rent":
        terms |= will(draw, people, items)
    if kind == "chores":
        terms.pop("left_to", None)
    return {"valuations": values, "terms": terms, "seed": seed}


def differences(page, requests):
    bodies = list(map(json.dumps, requests))
    answers = page.evaluate(DIVIDE_EACH, bodies)
    return [(body, got) for body, got in zip(bodies, answers, strict=True) if got != native(body)]


def native(body):
    try:
        return answer_divide(body.encode())
    except InputError as error:
        pytest.fail(f"{body} is no instance: {error}")


@pytest.fixture(scope="module")
def page(site, chromium):
    page = chromium.new_page(offline=True)
    page.goto((site / "evenhand.html").as_uri())
    return page


@pytest.mark.parametrize("kind", TERMS)
def test_every_kind(page, kind):
    assert not differences(page, [request(kind, seed) for seed in range(SEEDS)])


def test_every_method_and_larger_searches(page):
    sizes = [("uniform", 9, 30), ("appraised", 4, 20), ("appraised", 7, 21), ("uniform", 13, 30)]
    requests = [{"valuations": evenhand.generate(*size)} for size in sizes]
    draw = random.Random(0)
    for parts, items, bits in [(9, 30, 8), (12, 32, 9), (4, 22, 30), (7, 21, 28)]:
        requests.append({"valuations": [[draw.getrandbits(bits) for _ in range(items)]] * parts})
    values = evenhand.generate("appraised", 3, 11)
    requests += [{"valuations": values, "method": method} for method in METHODS_FOR_GOODS]
    assert not differences(page, requests)


def test_firefox(site, firefox):
    firefox.goto((site / "evenhand.html").as_uri())
    assert not differences(firefox, [request(kind, seed) for kind in TERMS for seed in range(10)])
    firefox.click("[aria-label='Rent: see an example']")
    firefox.click("button[value=list]")
    firefox.click("[value=inviting]")
    for go in ("details", "mine", "seal"):
        firefox.click(f"button[value={go}]")
    assert firefox.text("h1:has(~ p > [download='invitation.html'])") == "Send the invitation"
    firefox.reload()
    invitation = firefox.evaluate(VALUE, "#invitation")
    firefox.goto(f"{(site / 'entry.html').as_uri()}#{invitation}")
    firefox.click("#invited button")
    firefox.evaluate(FILL, ["[name=cell]", "800"])
    firefox.click("form button.main")
    firefox.text(".code")
    reply = firefox.evaluate(VALUE, "#reply-code")
    firefox.goto((site / "evenhand.html").as_uri())
    firefox.click("#saved a")
    firefox.click("#replies")
    firefox.evaluate(FILL, ["#replies", reply])
    firefox.click("button[value=add]")
    assert firefox.text(".state.done") == "Has replied"
