"""Exhaustive search under constraints: a linear program prunes, and exact arithmetic judges."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from evenhand.budget import Budget
from evenhand.instance.constraints import Row
from evenhand.kernels.envy_rule import EnvyRule
from evenhand.kernels.sale_tree import SaleTree
from evenhand.search.candidate import Candidate
from evenhand.search.constrained.judge import Judge
from evenhand.search.constrained.welfare_curve import WelfareCurves
from evenhand.search.exhaustive import Ranking
from evenhand.search.linear_program import Floats, Indices, LinearProgram, Options
from evenhand.search.requirement import Requirement

# The simplex takes time and memory in the square of the rows.
_MOST_ROWS = 500
_MOST_OPTIONS = 20_000
_MOST_PEOPLE_FOR_ROWS_OF_ENVY = 10
_WORK_FOR_A_ROW = 15_000
_NO_ROW = -1


class Formulation:
    """What the linear programs of one problem have in common.

    `binding` has, for each person, the rows that she could break with what she wants.
    """

    def __init__(self, judge: Judge) -> None:
        self.judge, self.table = judge, (table := judge.table)
        wishes = table.wishes.take(table.order, axis=1).tolist()
        by_person = zip(wishes, table.exact_totals, strict=True)
        parts = [[value and value / total for value in row] for row, total in by_person]
        self.parts: Floats = np.ascontiguousarray(np.array(parts, np.float64).T)
        self.binding = [list(self._rows_that_bind(person)) for person in range(table.people)]
        # A leftover would be waste if she had room for it whatever else she held.
        has_room = table.wants.take(table.order, axis=1).T.copy()
        self.options = np.pad(has_room, ((0, 0), (0, 1)))
        self.sizes = self.parts.max(axis=1, initial=0)
        self.rows_in = np.zeros(has_room.shape, dtype=np.intc)
        for person, rows in enumerate(self.binding):
            for row in rows:
                self.rows_in[row.items, person] += row.term != "seats"
        takers = (has_room & (self.rows_in == 0)).sum(axis=1)
        self.options[:, table.nobody] = takers < np.array(table.seats)[table.order]
        people, places = map(_firsts, table.kinds)
        self.likenesses = places, np.append(people, np.intc(table.nobody))

    @classmethod
    def if_small_enough(cls, judge: Judge) -> "Formulation | None":
        table = judge.table
        if not 0 < table.people * table.items <= _MOST_OPTIONS or 2 * table.people > _MOST_ROWS:
            return None
        if table.people * len(table.rows_by_place) > 4 * _MOST_OPTIONS:
            return None
        formulation = cls(judge)
        rows = 2 * table.people + sum(map(len, formulation.binding))
        return formulation if rows <= _MOST_ROWS else None

    def sees_all(self, viewer: int, holder: int) -> bool:
        """Whether she could hold all that she wants of any bundle that he may have."""
        return all(row.limits[viewer] >= row.limits[holder] for row in self.binding[viewer])

    def _rows_that_bind(self, person: int) -> Iterator[Row]:
        wants = self.table.wants[person].take(self.table.order).tolist()
        for row in self.table.rows_by_place:
            pairs = zip(row.items, row.weights, strict=True)
            if sum(weight for place, weight in pairs if wants[place]) > row.limits[person]:
                yield row


class Branching:
    """As `Exhaustive`, among the allocations that keep to the constraints without waste."""

    def __init__(
        self,
        formulation: Formulation,
        requirement: Requirement,
        best: Candidate,
        maximising: bool,
        only: Options | None = None,
    ) -> None:
        """With `only` those options it is a local search, and its end proves nothing."""
        self._formulation, self._maximising = formulation, maximising
        table, judge = formulation.table, formulation.judge
        options = formulation.options if only is None else only
        self._program = program = LinearProgram(options, formulation.sizes)
        self._welfare = WelfareCurves(table, requirement, best, maximising)
        self._welfare.add_to(program, formulation.parts)
        rows = self._needs(requirement), self._envies(requirement), *self._constraints()
        layout = program.layout(*formulation.likenesses) if only is None else program.layout()
        needs = partial(judge.needs, requirement.envy)
        rule = EnvyRule(layout, (table.order, formulation.parts), requirement.envy, needs, rows)
        self._tree = SaleTree(layout, self._welfare.cutoff(best), rule)
        self._work_to_set_up = _WORK_FOR_A_ROW * (10 + len(layout.bounds)) + 50 * table.size

    def run(self, best: Candidate, rank: Ranking, budget: Budget) -> bool:
        judge, table, paused = self._formulation.judge, self._formulation.table, False
        self._tree.cutoff = self._welfare.cutoff(best)

        def offer(holders: list[int]) -> None:
            # The tree pauses only when it next reports, so what it meets till then is ranked too.
            nonlocal best, paused
            bundles = table.bundles(np.array(holders, dtype=np.intc))
            if (is_sound := judge.is_sound(bundles, budget)) is False:
                return
            now = rank(judge.measure(bundles, budget, is_sound))
            paused = paused or now is None
            if now is not None and now is not best and not paused:
                best, self._tree.cutoff = now, self._welfare.cutoff(now)

        budget.spend(self._work_to_set_up)
        self._work_to_set_up = 0
        self._tree.run(offer, lambda work: budget.spend(work) and not paused)
        return bool(self._tree.finished) and not paused

    def suits(self, best: Candidate) -> bool:
        pairs = zip(best.own, self._welfare.typical, strict=True)
        return not self._maximising or all(
            20 * abs(own - then) <= then for own, then in pairs if own
        )

    def _needs(self, requirement: Requirement) -> Indices:
        table = self._formulation.table
        needs = zip(requirement.needs, table.exact_totals, strict=True)
        rows = self._program.rows([need and need / total for need, total in needs])
        self._program.count(rows, range(table.people), self._formulation.parts.T)
        return rows

    def _envies(self, requirement: Requirement) -> Indices:
        """Where she sees all of his bundle her envy is linear, but for the item taken out."""
        people, parts = self._formulation.table.people, self._formulation.parts
        rows = np.full((people, people), _NO_ROW, dtype=np.intc)
        if requirement.envy and people <= _MOST_PEOPLE_FOR_ROWS_OF_ENVY:
            for holder, viewer in np.ndindex(rows.shape):
                if holder != viewer and self._formulation.sees_all(viewer, holder):
                    rows[holder, viewer] = row = self._program.rows([0.0])[0]
                    weights = [parts[:, viewer], -parts[:, viewer]]
                    self._program.count([row, row], [viewer, holder], weights)
        return rows

    def _constraints(self) -> tuple[Indices, Floats]:
        """An item that is in only one of her rows is left over only if that row is too full."""
        formulation, table = self._formulation, self._formulation.table
        full_rows = np.full(formulation.parts.shape, _NO_ROW, dtype=np.intc)
        fullness = np.zeros(formulation.parts.shape)
        for person, binding in enumerate(formulation.binding):
            is_alone = (formulation.rows_in[:, person] == 1) & formulation.options[:, person]
            for row in binding:
                limit, weights = row.limits[person], np.zeros(table.items)
                # What weighs more than her limit is no option of hers.
                weights[list(row.items)] = [min(weight, limit) / limit for weight in row.weights]
                self._program.require(-1, {person: -weights})
                alone = {
                    place: (limit - weight + 1) / limit
                    for place, weight in zip(row.items, row.weights, strict=True)
                    if is_alone[place] and table.seats[table.order[place]] == 1
                }
                if alone:
                    full = self._program.rows([0.0])
                    self._program.count(full, [person], [weights])
                    full_rows[list(alone), person] = full[0]
                    fullness[list(alone), person] = list(alone.values())
        return full_rows, fullness


def _firsts(kinds: Indices) -> Indices:
    """For each, the first of its kind."""
    return np.unique(kinds, return_index=True)[1].astype(np.intc)[kinds]
