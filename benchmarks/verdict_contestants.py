"""Two questions, put to Evenhand and to CP-SAT: can envy be avoided, and is this Pareto optimal?

A job has `rows`, the `seconds` that CP-SAT is allowed and, for the second question, `bundles`.
Evenhand is called as a user would, with its defaults. A verdict is true, false, or None if open.
"""

from typing import Any

from stopwatch import Job, serve

WARM_UP: Job = {"rows": [[3, 2, 1, 1], [1, 2, 3, 2]], "bundles": [[0, 1], [2, 3]], "seconds": 1}


def our_envy(job: Job) -> dict[str, Any]:
    """The whole of `divide`. No envy implies every higher rung, so that rung is the answer."""
    import evenhand

    ladder = evenhand.divide(job["rows"]).ladder
    return {"verdict": {"reached": True, "impossible": False}.get(ladder["envy_free"])}


def our_pareto(job: Job) -> dict[str, Any]:
    """The whole of `check`, which decides every other property too."""
    import evenhand

    audit = evenhand.check(job["rows"], job["bundles"])
    return {"verdict": audit.holds["pareto_optimal"]}


class Assignment:
    """Each item that anyone values goes to exactly one person who does."""

    def __init__(self, rows: list[list[int]]) -> None:
        from ortools.sat.python import cp_model

        self._library, self.model = cp_model, cp_model.CpModel()
        self._takes = [
            {g: self.model.new_bool_var("") for g, value in enumerate(row) if value} for row in rows
        ]
        for item in range(len(rows[0])):
            if takers := [takes[item] for takes in self._takes if item in takes]:
                self.model.add_exactly_one(takers)

    def worth(self, row: list[int], holder: int) -> Any:
        takes = self._takes[holder]
        return self._library.LinearExpr.weighted_sum([*takes.values()], [row[g] for g in takes])

    def solve(self, seconds: float, if_feasible: bool) -> dict[str, Any]:
        """`seconds` in the answer leave out the building of the model."""
        sat, solver = self._library, self._library.CpSolver()
        solver.parameters.num_workers = 2
        solver.parameters.max_time_in_seconds = seconds
        verdicts = {
            sat.OPTIMAL: if_feasible,
            sat.FEASIBLE: if_feasible,
            sat.INFEASIBLE: not if_feasible,
            sat.UNKNOWN: None,
        }
        return {"verdict": verdicts[solver.solve(self.model)], "seconds": solver.wall_time}


def cpsat_envy(job: Job) -> dict[str, Any]:
    rows = job["rows"]
    assignment = Assignment(rows)
    for person, row in enumerate(rows):
        own = assignment.worth(row, person)
        # This follows from the rest, and gives the solver a quick bound.
        assignment.model.add(own >= -(-sum(row) // len(rows)))
        for other in range(len(rows)):
            if other != person:
                assignment.model.add(own >= assignment.worth(row, other))
    return assignment.solve(job["seconds"], if_feasible=True)


def cpsat_pareto(job: Job) -> dict[str, Any]:
    rows = job["rows"]
    assignment = Assignment(rows)
    gains = [
        assignment.worth(row, person) - sum(row[g] for g in job["bundles"][person])
        for person, row in enumerate(rows)
    ]
    for gain in gains:
        assignment.model.add(gain >= 0)
    assignment.model.add(sum(gains) >= 1)
    return assignment.solve(job["seconds"], if_feasible=False)


SOLVERS = {
    "evenhand envy": our_envy,
    "evenhand pareto": our_pareto,
    "cpsat envy": cpsat_envy,
    "cpsat pareto": cpsat_pareto,
}

if __name__ == "__main__":
    serve(SOLVERS, WARM_UP)
