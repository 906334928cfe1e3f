"""Made-up estates counted at prices, and made-up courses. Both have `rows` and `terms`, as JSON.

Terms name people and items by their positions, as text.
"""

from itertools import combinations
from random import Random

from stopwatch import Job

WISHES = ("points", "ranks", "ticks", "appraisals")
PURSES = ("nobody can buy the house", "two can", "an advance", "unequal claims")


def estate(wishes: str, purses: str, heirs: int, items: int, seed: int = 0) -> Job:
    """The first item is a house, worth ten times the rest. The debts leave little cash."""
    draw = Random(seed)
    prices = [10 * int(draw.lognormvariate(3, 1.2) + 1) for _ in range(items)]
    rest = sum(prices[1:])
    prices[0] = 10 * rest
    appeal = [draw.paretovariate(1.5) * price**0.4 for price in prices]
    rows = [_wishes(wishes, appeal, prices, draw) for _ in range(heirs)]
    terms: Job = {
        "count_at": "prices",
        "prices": {str(g): price for g, price in enumerate(prices) if not g or draw.random() < 0.9},
        "cash": -10 * rest - rest // 5,
    }
    if purses != PURSES[0]:
        terms["can_pay"] = {"0": 10 * rest, "1": 10 * rest + rest // 10}
    if purses == "an advance":
        terms["advances"] = {str(heirs - 1): rest // (2 * heirs)}
    if purses == "unequal claims":
        terms["claims"] = {str(i): 1 + 2 * (i == heirs - 1) + (i == 0) for i in range(heirs)}
    return {"rows": rows, "terms": terms}


def _wishes(kind: str, appeal: list[float], prices: list[int], draw: Random) -> list[int]:
    if kind == "appraisals":
        return [round(price * draw.uniform(0.8, 1.2)) for price in prices]
    liking = [each * draw.lognormvariate(0, 0.7) * (draw.random() < 0.6) for each in appeal]
    liking[0] = max(liking) * draw.uniform(1, 3)
    if kind == "points":
        return [round(1000 * each / sum(liking)) for each in liking]
    ranked = sorted(filter(None, liking))
    if kind == "ranks":
        return [ranked.index(each) + 1 if each else 0 for each in liking]
    return [int(each >= ranked[len(ranked) // 2]) for each in liking]


def courses(students: int, offered: int, seed: int = 0) -> Job:
    """Each rates some courses from 1 to 7. Five seats are there for six that are asked for."""
    draw = Random(seed)
    appeal = [draw.uniform(0.1, 0.5) for _ in range(offered)]
    hours = [draw.randrange(offered // 4) for _ in range(offered)]
    rows = [
        [min(7, 1 + int(draw.expovariate(0.12 / a))) * (draw.random() < a) for a in appeal]
        for _ in range(students)
    ]
    counts = [draw.randint(2, 6) for _ in rows]
    sizes = [draw.uniform(1, 4) for _ in range(offered)]
    seats = [1 + int(size / sum(sizes) * sum(counts) * 5 / 6) for size in sizes]
    clashes = [[g, h] for g, h in combinations(range(offered), 2) if hours[g] == hours[h]]
    terms = {
        "seats": {str(g): count for g, count in enumerate(seats)},
        "at_most": {str(i): count for i, count in enumerate(counts)},
        "groups": [{"items": pair, "at_most": 1} for pair in clashes],
    }
    return {"rows": rows, "terms": terms}


def by_position(terms: Job) -> Job:
    """JSON has only text for keys."""
    return {
        name: {int(key): each for key, each in term.items()} if isinstance(term, dict) else term
        for name, term in terms.items()
    }
