"""Made-up weeks of chores, as jobs: `rows` of costs, `claims`, and `barred` chores by person."""

from random import Random

from stopwatch import Job

from evenhand.generators import generate

KINDS = ("minding", "free hours", "bars", "minutes", "uniform", "correlated")


def household(kind: str, people: int, chores: int, seed: int = 0) -> Job:
    """A cost is minutes, times a week, and how much she minds: from 1 to 4, or now and then 0.

    "free hours" adds claims of 1 to 4, and "bars" bars a tenth of the chores to all but one person.
    With "minutes" all mind alike. Any kind but these and "minding" is a family of `generate`.
    """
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
        rows = generate(kind, people, chores, seed)
    return {"rows": rows, "claims": claims, "barred": barred}
