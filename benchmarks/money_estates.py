"""Made-up estates with limits on what people can pay, as jobs for money_contestants.py."""

from random import Random

from stopwatch import Job

import evenhand

KINDS = ("no prices", "all priced, debts", "claims, half priced")


def estate(family: str, kind: str, people: int, items: int, seed: int = 0) -> Job:
    """A price is 70% to 100% of the mean value. Cash, debts and limits are parts of the whole."""
    rows = evenhand.generate(family, people, items, seed)
    draw = Random(f"{family} {kind} {people} {items} {seed}").random
    means = [sum(column) // people for column in zip(*rows, strict=True)]
    prices = [int(mean * (0.7 + 0.3 * draw())) for mean in means]
    whole = sum(means)
    limits = [int(draw() * whole / people / 10) * (i % 2) for i in range(people)]
    terms = {
        "no prices": {"cash": whole // 100},
        "all priced, debts": {"cash": -whole // 10, "prices": prices, "can_pay": limits},
        "claims, half priced": {
            "cash": 0,
            "prices": [None if g % 2 else price for g, price in enumerate(prices)],
            "can_pay": limits,
            "claims": [1 + i % 3 for i in range(people)],
        },
    }
    return {"rows": rows, "terms": terms[kind]}


def heirlooms(people: int, items: int, seed: int = 0) -> Job:
    """Things that fetch little and that some heirs love, with few means to pay for them.

    By seed there is also a house, unequal claims, a gift to the first heir, or debts.
    """
    draw = Random(f"heirlooms {people} {items} {seed}")
    prices = [round(20 * 60 ** draw.random() ** 2, -1) for _ in range(items)]

    def values(price: float) -> list[int]:
        fondness = draw.choice([1, 1, 1, 4, 12])
        return [
            int(price * fondness * draw.uniform(0.5, 1.6)) if draw.random() < 0.65 else 0
            for _ in range(people)
        ]

    columns, contents = list(map(values, prices)), int(sum(prices))
    if seed % 3 == 1:
        prices[0] = 25 * contents
        columns[0] = [int(prices[0] * draw.uniform(0.85, 1.25)) for _ in range(people)]
    terms = {
        "cash": -contents // 4 if seed % 7 == 5 else draw.choice([0, contents // 8, 2 * contents]),
        "prices": [None if g % 8 == 7 else int(price) for g, price in enumerate(prices)],
        "can_pay": [int(draw.choice([0, 0, 0.1, 0.6]) * max(prices)) for _ in range(people)],
    }
    if seed % 4 == 2:
        terms["claims"] = [draw.randint(1, 3) for _ in range(people)]
    if seed % 5 == 3:
        terms["advances"] = [contents] + [0] * (people - 1)
    return {"rows": [list(row) for row in zip(*columns, strict=True)], "terms": terms}
