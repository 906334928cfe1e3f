"""Log welfare as columns of a linear program, which never understate it."""

import math
from collections.abc import Iterator
from itertools import pairwise

from evenhand.kernels.logarithm import ln
from evenhand.search.candidate import Candidate
from evenhand.search.constrained.places import Places
from evenhand.search.linear_program import Floats, LinearProgram
from evenhand.search.requirement import Requirement
from evenhand.search.welfare import grain

# The points nearest to a typical value are this many binary places from it, and the farthest,
# but for the two ends, this many times above or below it.
_FINEST_BITS, _WIDEST = 9, 16
# Ten times the error of `ln`, as a part of 1 more than its size.
_ERROR_OF_A_LOGARITHM = 1e-14


class WelfareCurves:
    """Each person has a column for whether she is served, and one for her value beyond that.

    Unless it is `maximising`, welfare only leads the search to the better allocations first.
    """

    def __init__(
        self, table: Places, requirement: Requirement, best: Candidate, maximising: bool
    ) -> None:
        self._table, self._requirement, self._maximising = table, requirement, maximising
        self._has_choice = requirement.served < table.interested
        self._least = [min(filter(None, row), default=0) for row in table.wishes.tolist()]
        self.typical = [own or least for own, least in zip(best.own, self._least, strict=True)]
        # Where it is known who is served, their units are the same factor in every product.
        units = [unit if self._has_choice else 1 for unit in table.goods.units]
        self._log_units = [_log(unit.numerator) - _log(unit.denominator) for unit in units]
        sizes = (
            claim * (4 + 3 * _log((total + 1) * unit.numerator * unit.denominator))
            for claim, total, unit in zip(table.claims, table.exact_totals, units, strict=True)
        )
        self._error = _ERROR_OF_A_LOGARITHM * math.fsum(sizes)

    def add_to(self, program: LinearProgram, parts: Floats) -> None:
        """`parts` has each place's value to each person, as a part of her total."""
        table, wanted = self._table, self._requirement.served
        served = []
        for person, total in enumerate(table.exact_totals):
            if not total:
                continue
            least, claim = self._least[person], table.claims[person]
            gain = claim * (_log(least) + self._log_units[person]) if self._maximising else claim
            served.append(program.column([0, 1] if self._has_choice else [1], gain))
            points = _points(least, self.typical[person], total)
            beyond = program.curve(
                [(point - least) / total for point in points],
                [claim * (height - _log(least)) for height in _above_the_logarithm(points)],
            )
            program.require(0, {person: parts[:, person]}, {served[-1]: -least / total, beyond: -1})
            if self._has_choice and wanted:
                program.require(0, {person: parts[:, person] * 0 + 1}, {served[-1]: -1})
        if self._has_choice and wanted:
            program.require(wanted, {}, dict.fromkeys(served, 1))
            if self._maximising:
                program.require(-wanted, {}, dict.fromkeys(served, -1))

    def cutoff(self, best: Candidate) -> float:
        """What the program gains from any allocation that is still of interest."""
        if not self._maximising:
            return -1.0
        people = zip(best.own, self._table.claims, self._log_units, strict=True)
        welfare = math.fsum(claim * (_log(own) + unit) for own, claim, unit in people if own)
        return welfare - self._error + grain(self._table, best.own, self._has_choice)


def _log(number: int) -> float:
    cut = max(0, number.bit_length() - 60)
    return float(ln(number >> cut) + cut * ln(2))


def _points(least: int, typical: int, most: int) -> list[int]:
    """Whole values from the least to the most, and closest together near the typical one."""
    points, step = {least, typical, most}, max(1, typical >> _FINEST_BITS)
    while step < _WIDEST * typical:
        points |= {typical + step, typical * typical // (typical + step)}
        step += (step + 1) // 2
    return sorted(point for point in points if least <= point <= most)


def _above_the_logarithm(points: list[int]) -> Iterator[float]:
    """Heights whose chords pass on or above the logarithm of every whole value between."""
    logs = [_log(point) for point in points]
    lifts = [0.0] * len(points)
    for place, (left, right) in enumerate(pairwise(points)):
        rise = logs[place + 1] - logs[place]
        if rise > 2:
            lifts[place] = max(lifts[place], rise)
        elif right - left > 1:
            # By Hoeffding's lemma, the logarithm is no further than this above its chord.
            lifts[place + 1] = rise * rise / 8
            lifts[place] = max(lifts[place], lifts[place + 1])
    return map(float.__add__, logs, lifts)
