"""Made-up weeks of chores, as jobs: `rows` of costs, `claims`, and `barred` chores by person."""

from random import Random

from stopwatch import Job

import evenhand

KINDS = {
    "minding": "minutes, times a week, and how much each minds from 1 to 4, or now and then 0",
    "free hours": "the same, with claims of 1 to 4",
    "bars": "the same, with a tenth of the chores barred to each but the first",
    "minutes": "minutes and times a week alone, so everyone has the same costs",
    "uniform": evenhand.generators.FAMILIES["uniform"].summary,
    "correlated": evenhand.generators.FAMILIES["correlated"].summary,
}


def household(kind: str, people: int, chores: int, seed: int = 0) -> Job:
    draw = Random(f"{people} {chores} {seed}")
    minutes = [
        draw.choice((5, 5, 10, 10, 15, 20, 25, 30, 45, 60)) * draw.choice((1, 1, 1, 2, 3, 7))
        for _ in range(chores)
    ]
    rows = [
        [each * draw.choices(range(5), (1, 10, 10, 10, 10))[0] for each in minutes]
        for _ in range(people)
    ]
    claims, barred = [1] * people, [[] for _ in rows]
    if kind == "free hours":
        claims = [1 + (person + seed) % 4 for person in range(people)]
    elif kind == "bars":
        barred[1:] = [
            [g for g in range(chores) if row[g] and draw.random() < 0.1] for row in rows[1:]
        ]
    elif kind == "minutes":
        rows = [minutes] * people
    elif kind != "minding":
        rows = evenhand.generate(kind, people, chores, seed)
    return {"rows": rows, "claims": claims, "barred": barred}
