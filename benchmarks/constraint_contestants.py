"""Solvers of a division under constraints. Each answers with the bundles, as lists of positions.

The peers take only `at_most`, `seats`, `barred`, and groups of which a person may have one.
"""

import math
from collections.abc import Iterator
from itertools import permutations
from typing import Any

from constraint_cases import by_position, courses
from stopwatch import Job, serve

# HiGHS has tangents to the logarithm this far apart, and stops this near its bound on the mean.
_RATIO_OF_TANGENTS, _GAP = 1.15, 0.001


def ours(job: Job) -> dict[str, Any]:
    import evenhand

    division = evenhand.divide(job["rows"], terms=by_position(job["terms"]))
    return {
        "bundles": list(division.bundles.values()),
        "ef1": division.holds["ef1"],
        "envy_free": division.holds["envy_free"],
        "proven": division.optimal,
    }


def highs(job: Job) -> dict[str, Any]:
    """The most Nash welfare, with no heed to envy. A student's logarithm is below its tangents."""
    import highspy
    import numpy as np

    rows, terms = job["rows"], by_position(job["terms"])
    column_of = {
        wish: len(rows) + k
        for k, wish in enumerate(
            (i, g)
            for i, row in enumerate(rows)
            for g, value in enumerate(row)
            if value and g not in terms.get("barred", {}).get(i, ())
        )
    }
    logs, takes = np.arange(len(rows)), np.array(list(column_of.values()))
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0.0)
    model.setOptionValue("mip_abs_gap", _GAP * len(rows))
    model.setOptionValue("time_limit", float(job.get("seconds", 1)))
    model.addVars(len(logs), np.full(len(logs), -np.inf), np.full(len(logs), np.inf))
    model.addVars(len(takes), np.zeros(len(takes)), np.ones(len(takes)))
    model.changeColsCost(len(logs), logs, -np.ones(len(logs)))
    model.changeColsIntegrality(len(takes), takes, np.ones(len(takes), np.uint8))
    limits, entries = zip(*_rows_of(rows, terms, column_of), strict=True)
    starts = np.cumsum([0, *map(len, entries)])
    model.addRows(
        len(limits),
        np.full(len(limits), -np.inf),
        np.array(limits, float),
        starts[-1],
        starts[:-1],
        np.array([column for row in entries for column in row]),
        np.array([factor for row in entries for factor in row.values()], float),
    )
    model.run()
    amounts = list(model.getSolution().col_value)
    bundles: list[list[int]] = [[] for _ in rows]
    for (i, g), column in column_of.items():
        if amounts[column] > 0.5:
            bundles[i].append(g)
    return {"bundles": bundles}


def _rows_of(
    rows: list[list[int]], terms: Job, column_of: dict[tuple[int, int], int]
) -> Iterator[tuple[float, dict[int, float]]]:
    """Each row's upper limit, and its factors by column."""
    for g, seats in terms["seats"].items():
        yield seats, {column_of[i, g]: 1 for i in range(len(rows)) if (i, g) in column_of}
    for i, row in enumerate(rows):
        wishes = {g: column_of[i, g] for g in range(len(row)) if (i, g) in column_of}
        yield terms["at_most"][i], dict.fromkeys(wishes.values(), 1)
        for group in terms["groups"]:
            if len(wanted := [wishes[g] for g in group["items"] if g in wishes]) > 1:
                yield 1, dict.fromkeys(wanted, 1)
        values = sorted(row[g] for g in wishes) or [1]
        point = float(sum(values[-terms["at_most"][i] :]))
        while point > values[-1] / 20:
            yield math.log(point) - 1, {i: 1, **{k: -row[g] / point for g, k in wishes.items()}}
            point /= _RATIO_OF_TANGENTS


def fairpyx_matching(job: Job) -> dict[str, Any]:
    import fairpyx
    from fairpyx.algorithms import iterated_maximum_matching_adjusted

    rows, terms = job["rows"], by_position(job["terms"])
    people, items = range(len(rows)), range(len(rows[0]))
    clashes: dict[str, set[str]] = {f"c{g}": set() for g in items}
    for group in terms["groups"]:
        for g, h in permutations(group["items"], 2):
            clashes[f"c{g}"].add(f"c{h}")
    instance = fairpyx.Instance(
        {f"s{i}": {f"c{g}": rows[i][g] for g in items} for i in people},
        agent_capacities={f"s{i}": terms["at_most"][i] for i in people},
        item_capacities={f"c{g}": terms["seats"][g] for g in items},
        agent_conflicts={
            f"s{i}": {f"c{g}" for g in terms.get("barred", {}).get(i, ())} for i in people
        },
        item_conflicts=clashes,
    )
    found = fairpyx.divide(iterated_maximum_matching_adjusted, instance)
    return {"bundles": [[int(name[1:]) for name in found[f"s{i}"]] for i in people]}


SOLVERS = {"evenhand within": ours, "highs within": highs, "fairpyx within": fairpyx_matching}

if __name__ == "__main__":
    serve(SOLVERS, courses(6, 8))
