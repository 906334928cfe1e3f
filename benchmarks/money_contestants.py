"""Solvers of one program: the floor of `best` with bids, its least cost, and its highest total.

A job has `rows` and `terms`, with people and items as positions in lists. An answer has each item's
holder (-1 if it is sold or unwanted, and None for all if nothing was found), and whether the solver
calls the whole ladder proven.
"""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from itertools import permutations
from typing import Any

from stopwatch import Job, serve

WARM_UP: Job = {"rows": [[9, 2, 1], [8, 2, 3]], "terms": {"cash": 1, "prices": [7, None, 1]}}
# The first rung may take this much of the time, and the second has the rest.
PART_FOR_THE_COST = 0.7


def as_terms(lists: dict[str, Any]) -> dict[str, Any]:
    return {
        name: {k: each for k, each in enumerate(term) if each is not None}
        if isinstance(term, list)
        else term
        for name, term in lists.items()
    }


def ours(method: str, job: Job) -> dict[str, Any]:
    import evenhand

    division = evenhand.divide(job["rows"], method, terms=as_terms(job["terms"]))
    holder = {g: person for person, items in division.bundles.items() for g in items}
    holders = [holder.get(g, -1) for g in range(len(job["rows"][0]))]
    return {"holders": holders, "proven": division.optimal}


def parts_of_a_sale(proceeds: int, claims: list[int], advances: list[int]) -> list[Fraction]:
    """Whoever has had more than her part already is left out, and the rest share again."""
    level, sharing = Fraction(0), list(zip(advances, claims, strict=True))
    for _ in claims:
        level = Fraction(proceeds + sum(had for had, _ in sharing), sum(w for _, w in sharing))
        sharing = [(had, w) for had, w in sharing if had <= level * w]
    return [max(Fraction(0), level * w - had) for had, w in zip(advances, claims, strict=True)]


class Peer(ABC):
    """The program, in a solver's own variables. Money is counted in `1 / grain`."""

    grain = 1

    @abstractmethod
    def choice(self) -> Any: ...

    @abstractmethod
    def amount(self, least: int, most: int) -> Any: ...

    @abstractmethod
    def add_up(self, terms: Iterable[Any]) -> Any: ...

    @abstractmethod
    def require(self, condition: Any) -> None: ...

    @abstractmethod
    def at_least(self, amount: Any, bound: Fraction) -> None: ...

    @abstractmethod
    def dearest(self, choices: list[tuple[int, Any]]) -> Any:
        """At most the greatest of these worths whose choice is made."""

    @abstractmethod
    def minimise(self, objective: Any, seconds: float) -> bool | None:
        """Whether it is proven, or None if nothing was found. The objective then stays that low."""

    @abstractmethod
    def value(self, variable: Any) -> float: ...

    def solve(self, job: Job) -> dict[str, Any]:
        cost, total = self._state(job["rows"], job["terms"])
        seconds, started = job.get("seconds", 1), time.perf_counter()
        least = self.minimise(cost, PART_FOR_THE_COST * seconds)
        if least is None:
            return {"holders": None, "proven": False}
        holders = self._holders(job)
        highest = self.minimise(-total, max(0.01, seconds - (time.perf_counter() - started)))
        holders = holders if highest is None else self._holders(job)
        return {"holders": holders, "proven": bool(least and highest)}

    def _holders(self, job: Job) -> list[int]:
        taken = ((g, i, x) for i, row in enumerate(self._takes) for g, x in row.items())
        holder = {g: i for g, i, x in taken if self.value(x) > 0.5}
        return [holder.get(g, -1) for g in range(len(job["rows"][0]))]

    def _state(self, rows: list[list[int]], terms: dict[str, Any]) -> tuple[Any, Any]:
        """Gives the cost, and a figure that ranks the total and then the fewest sales."""
        people, items, grain, cash = (
            range(len(rows)),
            range(len(rows[0])),
            self.grain,
            terms["cash"],
        )
        prices = terms.get("prices", [None for _ in items])
        claims = terms.get("claims", [1 for _ in people])
        limits, advances = (terms.get(key, [0 for _ in people]) for key in ("can_pay", "advances"))
        worth = [[max(v, p or 0) for v, p in zip(row, prices, strict=True)] for row in rows]
        bids = [max(column) for column in zip(*worth, strict=True)]

        self._takes = takes = [
            {g: self.choice() for g in items if row[g] and row[g] >= (prices[g] or 0)}
            for row in rows
        ]
        sells = {g: self.choice() for g in items if prices[g] is not None}
        for g in items:
            if options := [each[g] for each in [*takes, sells] if g in each]:
                self.require(self.add_up(options) == 1)
        proceeds = cash + sum(prices[g] for g in sells)
        most = grain * (proceeds + sum(limits))
        money = [self.amount(-limit * grain, most) for limit in limits]
        sales = self.add_up(prices[g] * sold for g, sold in sells.items())
        self.require(self.add_up(money) - grain * sales == grain * cash)

        def items_of(holder: int, viewer: int) -> Any:
            return self.add_up(worth[viewer][g] * x for g, x in takes[holder].items())

        has = [[grain * (items_of(j, i) + advances[j]) + money[j] for j in people] for i in people]
        for i, part in enumerate(parts_of_a_sale(proceeds, claims, advances)):
            self.at_least(has[i][i], grain * (part + advances[i]))
        span = max(claims) * (grain * (sum(bids) + sum(advances) + 2 * sum(limits)) + most)
        envy, paid = self.amount(0, span), [self.choice() for _ in people]
        for j in people:
            self.require(money[j] <= most * paid[j])
        for i, j in permutations(people, 2):
            over = claims[i] * has[i][j] - claims[j] * has[i][i]
            self.require(over <= claims[j] * envy)
            self.require(over <= span * (1 - paid[j]))
            if len(set(claims)) == 1 and cash >= 0 and not any(advances):
                top = self.dearest([(worth[i][g], x) for g, x in takes[j].items()])
                self.require(over <= claims[j] * grain * top)
        loss = self.add_up((bids[g] - prices[g]) * sold for g, sold in sells.items())
        total = self.add_up(items_of(i, i) for i in people) + sales
        return envy + grain * loss, (len(sells) + 1) * total - self.add_up(sells.values())


class Highs(Peer):
    def __init__(self) -> None:
        import highspy

        self._solver, self._optimal = highspy.Highs(), highspy.HighsModelStatus.kOptimal
        self._solver.silent()
        self._solver.setOptionValue("mip_rel_gap", 0)
        self._last: Any = None

    def choice(self) -> Any:
        return self._solver.addBinary()

    def amount(self, least: int, most: int) -> Any:
        return self._solver.addVariable(least, most)

    def add_up(self, terms: Iterable[Any]) -> Any:
        return self._solver.qsum(terms)

    def require(self, condition: Any) -> None:
        self._solver.addConstr(condition)

    def at_least(self, amount: Any, bound: Fraction) -> None:
        self.require(amount >= float(bound))

    def dearest(self, choices: list[tuple[int, Any]]) -> Any:
        parts = [self.amount(0, 1) for _ in choices]
        for part, (_, chosen) in zip(parts, choices, strict=True):
            self.require(part <= chosen)
        self.require(self.add_up(parts) <= 1)
        return self.add_up(worth * part for part, (worth, _) in zip(parts, choices, strict=True))

    def minimise(self, objective: Any, seconds: float) -> bool | None:
        solver = self._solver
        solver.setOptionValue("time_limit", float(seconds))
        solver.setObjective(objective)
        if self._last:
            solver.setSolution(self._last)
        solver.solve()
        if not (solution := solver.getSolution()).value_valid:
            return None
        self._last, self._values = solution, list(solution.col_value)
        proven = solver.getModelStatus() == self._optimal
        self.require(objective <= solver.getObjectiveValue() + 1e-4)
        return bool(proven)

    def value(self, variable: Any) -> float:
        return float(self._values[variable.index])


class CpSat(Peer):
    """It has only whole numbers, so each unit is split into twice as many parts as the claims."""

    def __init__(self, job: Job) -> None:
        from ortools.sat.python import cp_model

        self._cp, self._model, self._solver = cp_model, cp_model.CpModel(), cp_model.CpSolver()
        self.grain = 2 * sum(job["terms"].get("claims", [1] * len(job["rows"])))

    def choice(self) -> Any:
        return self._model.new_bool_var("")

    def amount(self, least: int, most: int) -> Any:
        return self._model.new_int_var(least, most, "")

    def add_up(self, terms: Iterable[Any]) -> Any:
        return self._cp.LinearExpr.sum(list(terms))

    def require(self, condition: Any) -> None:
        self._model.add(condition)

    def at_least(self, amount: Any, bound: Fraction) -> None:
        self.require(amount >= math.floor(bound))

    def dearest(self, choices: list[tuple[int, Any]]) -> Any:
        top = self.amount(0, max((worth for worth, _ in choices), default=0))
        self._model.add_max_equality(top, [0, *(worth * chosen for worth, chosen in choices)])
        return top

    def minimise(self, objective: Any, seconds: float) -> bool | None:
        model, solver = self._model, self._solver
        model.minimize(objective)
        solver.parameters.max_time_in_seconds = seconds
        status = solver.solve(model)
        if status not in (self._cp.OPTIMAL, self._cp.FEASIBLE):
            return None
        self.require(objective <= solver.value(objective))
        model.clear_hints()
        for index, value in enumerate(solver.response_proto.solution):
            model.add_hint(model.get_int_var_from_proto_index(index), value)
        return bool(status == self._cp.OPTIMAL)

    def value(self, variable: Any) -> float:
        return float(self._solver.value(variable))


SOLVERS = {
    "evenhand settle": ours,
    "release settle": ours,
    "highs settle": lambda job: Highs().solve(job),
    "cpsat settle": lambda job: CpSat(job).solve(job),
}

if __name__ == "__main__":
    serve(SOLVERS, WARM_UP)
