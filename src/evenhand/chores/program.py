"""A goal as a linear program over some of the options, for the branch and bound.

Every number is a quotient of whole numbers or a product of two such, and so is within a few
roundings of the truth.
"""

import math
from fractions import Fraction

import numpy as np

from evenhand.chores.ladder import Goal
from evenhand.chores.rota import Chores, as_parts_of
from evenhand.instance import Scaled
from evenhand.kernels.chore_rule import ChoreRule
from evenhand.kernels.envy_level import ANY_ENVY, EFX_POSITIVE, NO_ENVY
from evenhand.kernels.sale_tree import SaleTree
from evenhand.search.linear_program import Floats, LinearProgram, Options
from evenhand.search.rounded import numbered

_LARGEST_GAIN = 1024


class Program:
    """A row for each cap, and for each envy unless the goal allows any.

    It seeks the least sum of loads if the goal bounds that, and else the most room under the caps.
    Every option must be within its cap.
    """

    def __init__(self, chores: Chores, goal: Goal, options: Options) -> None:
        self._chores, self._options = chores, options
        self._first_caps = [cap or 1 for cap in goal.caps]
        costs = chores.costs * options.T
        filled = as_parts_of(costs, goal.caps)
        # Branch first on chores that are dear to everyone.
        sizes = np.where(options.T, chores.parts, 1).min(axis=0) ** 2
        gains = None if goal.sum_below is None else self._gains(costs, filled)
        program = LinearProgram(options, sizes, gains)
        rows = program.rows([-1.0] * chores.people)
        program.count(rows, rows, -filled)
        if gains is None:
            room = program.column([0, 1], _LARGEST_GAIN)
            program.count_columns(rows, [room] * len(rows), [-min(cap, 1) for cap in goal.caps])
        excused, unexcused = self._add_envy(program, goal) if goal.envy > ANY_ENVY else ([], [])
        like_people, like_chores = chores.kinds
        self.layout = program.layout(
            numbered(zip(like_chores, map(bytes, options), strict=True)),
            numbered(zip(like_people, goal.caps, map(bytes, options.T), strict=True)),
        )
        rule = None
        if ANY_ENVY < goal.envy < NO_ENVY:
            efx = goal.envy == EFX_POSITIVE
            rule = ChoreRule(self.layout, chores.parts, excused, unexcused, efx)
        self.tree = SaleTree(self.layout, 0.0, rule)
        self.work_to_build = (
            60_000 + 2 * chores.work_of_a_pass + 10 * len(self.layout.structure[-1])
        )
        self._aim_at(goal)

    def follow(self, goal: Goal) -> bool:
        """Go on towards this goal, if it has no use for what the tree has passed over."""
        kinds = self.layout.like_holders.tolist()
        alike = len(set(zip(kinds, goal.caps, strict=True))) == len(set(kinds))
        if follows := alike and goal.envy == self.goal.envy and goal.implies(self.goal):
            self._aim_at(goal)
        return follows

    def _aim_at(self, goal: Goal) -> None:
        self.goal = goal
        caps = zip(goal.caps, self._first_caps, strict=True)
        self.layout.bounds[: len(goal.caps)] = [-cap / first for cap, first in caps]
        if goal.sum_below is not None:
            grains = math.ceil((goal.sum_below - self._one_sum) / self._grain) - 1
            people = Fraction(self._chores.people)
            most = (self._one_sum + grains * self._grain) / self._largest_load
            # No rota's sum is outside this range, and far outside it is no float.
            self.tree.cutoff = -_LARGEST_GAIN * float(max(Fraction(-1), min(most, people)))

    def _gains(self, costs: Scaled, filled: Floats) -> Floats:
        """Also finds the grain: any two sums of loads differ by a whole number of grains."""
        rates = self._chores.per_cost
        bottom = math.lcm(*(rate.denominator for rate in rates))
        weights = [rate.numerator * (bottom // rate.denominator) for rate in rates]
        loads = costs.T * np.array(weights, object)
        firsts = loads[np.arange(len(loads)), self._options.argmax(axis=1)]
        steps = (loads - firsts[:, None])[self._options]
        self._one_sum = Fraction(firsts.sum(), bottom)
        self._grain = Fraction(math.gcd(*steps.tolist()) or bottom, bottom)
        full = list(map(int.__mul__, weights, self._first_caps))
        largest = max(full)
        self._largest_load = Fraction(largest, bottom)
        gains: Floats = -_LARGEST_GAIN * filled.T * [load / largest for load in full]
        return gains

    def _add_envy(self, program: LinearProgram, goal: Goal) -> tuple[list[int], list[float]]:
        """Rows of `(w[i] * theirs - w[j] * mine) / max(w[i], w[j])`, and then those of PROP1.

        Returns whose each row is, and its bound if she is let off nothing.
        """
        chores, claims, parts = self._chores, self._chores.problem.claims, self._chores.parts
        viewers, holders = (~np.eye(chores.people, dtype=np.bool_)).nonzero()
        weights = np.array([[mine / max(mine, theirs) for theirs in claims] for mine in claims])
        rows = program.rows([0.0 if goal.envy == NO_ENVY else -1.0] * len(viewers))
        program.count(rows, holders, weights[viewers, holders, None] * parts[viewers])
        program.count(rows, viewers, -weights[holders, viewers, None] * parts[viewers])
        excused, unexcused = viewers.tolist(), [0.0] * len(viewers)
        if chores.needs_prop1:
            program.count(program.rows([-2.0] * chores.people), range(chores.people), -parts)
            excused += range(chores.people)
            unexcused += [-claim / chores.whole_claim for claim in claims]
        return excused, unexcused
