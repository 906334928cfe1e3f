"""Solvers of the ladder for chores.

An answer has who does each chore (nobody, if nothing was found), and whether it is proven the best.
"""

import math
import time
from typing import Any

from stopwatch import Job, serve

WARM_UP: Job = {"rows": [[9, 2, 1, 4], [8, 2, 3, 1]], "claims": [1, 1], "barred": [[], []]}
MOST_STEPS = 10**10


def terms_of(job: Job) -> dict[str, Any]:
    barred = {person: chores for person, chores in enumerate(job["barred"]) if chores}
    return {"chores": True, "claims": dict(enumerate(job["claims"])), "barred": barred}


def ours(job: Job) -> dict[str, Any]:
    import evenhand

    division = evenhand.divide(job["rows"], terms=terms_of(job))
    owner = {g: person for person, chores in division.bundles.items() for g in chores}
    return {
        "owners": [owner[g] for g in sorted(owner)],
        "proven": division.optimal,
        "envy_preferred": division.optimal and division.ladder.get("envy_free") == "not_found",
    }


def ours_at_scale(kind: str, job: Job) -> dict[str, Any]:
    import evenhand

    division = evenhand.divide(job["rows"], terms={"chores": kind == "chores"})
    return {"efx": division.holds["efx_positive"], "ratio": float(division.mms_ratio or 0)}


class Model:
    """Each chore goes to one who may do it, with no waste."""

    def __init__(self, job: Job) -> None:
        from ortools.sat.python import cp_model

        self.rows, self.claims = job["rows"], job["claims"]
        self.program, self.add_up = cp_model.CpModel(), cp_model.LinearExpr.sum
        self.does: list[dict[int, Any]] = [{} for _ in self.rows]
        for g in range(len(self.rows[0])):
            able = [i for i, barred in enumerate(job["barred"]) if g not in barred]
            takers = [i for i in able if not self.rows[i][g]] or able
            for i in takers:
                self.does[i][g] = self.program.new_bool_var("")
            self.program.add_exactly_one(self.does[i][g] for i in takers)
        self.own = [self.felt(i, i) for i in range(len(self.rows))]

    def felt(self, viewer: int, holder: int) -> Any:
        return self.add_up([self.rows[viewer][g] * x for g, x in self.does[holder].items()])

    def limit_envy(self, level: str, prop1: bool = False) -> None:
        """To "none", "efx" or "weak_ef1"."""
        program, w = self.program, self.claims
        for i, row in enumerate(self.rows):
            let_off = 0 if level == "none" else program.new_int_var(0, max(row), "")
            if level != "none":
                program.add_max_equality(
                    dearest := program.new_int_var(0, max(row), ""),
                    [0, *(row[g] * x for g, x in self.does[i].items())],
                )
                program.add(let_off == dearest if level == "weak_ef1" else let_off <= dearest)
            for g, x in self.does[i].items():
                if level == "efx" and row[g]:
                    program.add(let_off <= row[g]).only_enforce_if(x)
            for j in set(range(len(w))) - {i}:
                excess = w[j] * self.own[i] - w[i] * self.felt(i, j)
                program.add(excess <= max(w[i], w[j]) * let_off)
            if prop1:
                program.add(sum(w) * (self.own[i] - let_off) <= w[i] * sum(row))

    def worst(self, wholes: list[int], least: int = 0) -> Any:
        """The highest cost over its whole, in `steps_of(wholes)`, and no less than `least`."""
        steps = steps_of(wholes)
        worst = self.program.new_int_var(least * steps, steps * len(wholes), "")
        for own, whole in zip(self.own, wholes, strict=True):
            self.program.add(steps * own <= whole * worst)
        return worst


def steps_of(wholes: list[int]) -> int:
    """CP-SAT has only whole numbers. This many steps to a whole tell the quotients here apart."""
    return min(math.lcm(*filter(None, wholes)), MOST_STEPS)


class Ladder:
    """CP-SAT, a rung at a time. It tries no envy first, which spares it shares and EFX."""

    def __init__(self, job: Job) -> None:
        self.job, self.ends = job, time.perf_counter() + job.get("seconds", 1)
        self.dues = [w * sum(row) for w, row in zip(job["claims"], job["rows"], strict=True)]
        self.owners: list[int] = []
        self.proven = True

    def climb(self) -> None:
        equal, barred = len(set(self.job["claims"])) == 1, any(self.job["barred"])
        if equal:
            model = Model(self.job)
            model.limit_envy("none")
            if self.lighten(model) and not self.can_spare_someone():
                return
        caps: list[int] | None = None
        levels = ["weak_ef1", ""]
        if equal:
            shares = {row: self.share(row) for row in set(map(tuple, self.job["rows"]))}
            wholes = [shares[tuple(row)] for row in self.job["rows"]]
            for level in levels:
                model = self.model(level, None, False)
                if ratio := self.least(model, model.worst(wholes, least=1), 0.3):
                    caps = [whole * ratio // steps_of(wholes) for whole in wholes]
                    break
            levels.insert(0, "efx")
        for level in levels:
            if self.lighten(self.model(level, caps, not equal and not barred)):
                return

    def model(self, level: str, caps: list[int] | None, prop1: bool) -> Model:
        model = Model(self.job)
        if level:
            model.limit_envy(level, prop1)
        for own, cap in zip(model.own, caps or (), strict=False):
            model.program.add(own <= cap)
        return model

    def lighten(self, model: Model) -> bool:
        """The lightest worst load, and then the least sum. False if the model has no answer."""
        worst = self.least(model, model.worst(self.dues), 0.7)
        if worst is None:
            return False
        for own, due in zip(model.own, self.dues, strict=True):
            model.program.add(own <= due * worst // steps_of(self.dues))
        for person, does in enumerate(model.does):
            for g, x in does.items():
                model.program.add_hint(x, self.owners[g] == person)
        loads = [
            100 * MOST_STEPS // (due or 1) * own
            for own, due in zip(model.own, self.dues, strict=True)
        ]
        self.least(model, model.add_up(loads), 0.8)
        return True

    def can_spare_someone(self) -> bool:
        model, found = Model(self.job), self.owners
        costs = [
            sum(cost for cost, owner in zip(row, found, strict=True) if owner == i)
            for i, row in enumerate(model.rows)
        ]
        for own, cost in zip(model.own, costs, strict=True):
            model.program.add(own <= cost)
        model.program.add(model.add_up(model.own) < sum(costs))
        spared = self.proven and self.least(model, 0, 0.5) is not None
        self.owners = found
        return spared

    def share(self, row: tuple[int, ...]) -> int:
        people, found = len(self.dues), self.owners
        model = Model({"rows": [row] * people, "claims": [1] * people, "barred": [[]] * people})
        dearest = model.program.new_int_var(0, sum(row), "")
        for own in model.own:
            model.program.add(own <= dearest)
        share = self.least(model, dearest, 0.5 / people)
        self.owners = found
        return share or sum(row)

    def least(self, model: Model, objective: Any, part_of_the_time: float) -> int | None:
        from ortools.sat.python import cp_model

        solver = cp_model.CpSolver()
        left = max(self.ends - time.perf_counter(), 0.01)
        solver.parameters.max_time_in_seconds = left * part_of_the_time
        model.program.minimize(objective)
        status = solver.solve(model.program)
        self.proven &= status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None
        done = ((g, i) for i, does in enumerate(model.does) for g in does if solver.value(does[g]))
        self.owners = [person for _, person in sorted(done)]
        return solver.value(objective)


def cpsat(job: Job) -> dict[str, Any]:
    ladder = Ladder(job)
    ladder.climb()
    return {"owners": ladder.owners, "proven": ladder.proven}


if __name__ == "__main__":
    serve(
        {"evenhand chores": ours, "evenhand scale": ours_at_scale, "cpsat chores": cpsat}, WARM_UP
    )
