"""A dual simplex for programs in which each group picks one of its options, under a few rows.

    maximise gains · x   where   rows · x >= bounds,   x >= 0,   and each group's x adds up to 1

It proves nothing. It proposes `multipliers`, and any that are 0 or more give a bound which the
caller works out for itself:

    sum over groups of max over allowed options of (gain + multipliers · column)
        - multipliers · bounds

Each group has a *key* option that takes up whatever its other options leave (Dantzig and Van
Slyke's generalised upper bounds), so the basis is only as large as the number of rows. Rows should
be scaled to about 1. Only + - * / are used, so every machine takes the same path.
"""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

SOLVED, BELOW_CUTOFF, UNFINISHED = range(3)

FEASIBLE_WITHIN = cython.declare(cython.double, 1e-9)
SMALLEST_PIVOT = cython.declare(cython.double, 1e-9)
# Beyond any step, yet safe to multiply by a rate.
NEVER = cython.declare(cython.double, 1e150)


@cython.final
@cython.cclass
class ChoiceProgram:
    """Group `g` has the options from `group_starts[g]` up to the next start, and option `j` has
    `entries[k]` in row `entry_rows[k]` for `k` from `option_starts[j]` up to the next.

    The caller keeps `allowed` and `bounds`, and may change them between solves. Each solve goes on
    from the last, so an option may be allowed again only with `restore` or `reset`. Every group
    needs an allowed option. A solve writes `multipliers`, and `amounts`, which are the x.
    """

    group_starts: cython.int[::1]
    option_starts: cython.int[::1]
    entry_rows: cython.int[::1]
    entries: cython.double[::1]
    gains: cython.double[::1]
    allowed: cython.uchar[::1]
    bounds: cython.double[::1]
    multipliers: cython.double[::1]
    amounts: cython.double[::1]
    groups: cython.Py_ssize_t
    rows: cython.Py_ssize_t
    work = cython.declare(cython.longlong, visibility="public")

    # The basis. A place holds an option, or -1 - row for that row's slack. `inverse[row, place]`
    # is kept only for tight rows: a slack's row is -1 at its own place.
    keys: cython.int[::1]
    basis: cython.int[::1]
    slack_place: cython.int[::1]
    duals: cython.double[::1]
    inverse: cython.double[:, ::1]
    saved: cython.double[::1]
    saved_size: cython.Py_ssize_t

    # Within one solve. Only groups with a choice left are live.
    group_of: cython.int[::1]
    in_basis: cython.uchar[::1]
    basics_in: cython.int[::1]
    live_groups: cython.int[::1]
    live_starts: cython.int[::1]
    live: cython.int[::1]
    live_count: cython.Py_ssize_t
    next_option: cython.int[::1]
    next_step: cython.double[::1]
    scores: cython.double[::1]
    rates: cython.double[::1]
    residuals: cython.double[::1]
    levels: cython.double[::1]
    norms: cython.double[::1]
    direction: cython.double[::1]
    column: cython.double[::1]
    key_gains: cython.double

    def __init__(
        self,
        structure: tuple[Any, Any, Any, Any],
        gains: Any,
        allowed: Any,
        bounds: Any,
        multipliers: Any,
        amounts: Any,
    ) -> None:
        """`structure` is `group_starts`, `option_starts`, `entry_rows` and `entries`."""
        self.group_starts, self.option_starts, self.entry_rows, self.entries = structure
        self.allowed, self.bounds = allowed, bounds
        self.multipliers, self.amounts = multipliers, amounts
        self.groups, self.rows = self.group_starts.shape[0] - 1, self.bounds.shape[0]
        options: cython.Py_ssize_t = self.group_starts[self.groups]
        self.duals, self.residuals, self.levels, self.norms = [
            np.empty(self.rows) for _ in range(4)
        ]
        self.direction, self.column = [np.empty(self.rows) for _ in range(2)]
        self.inverse = np.empty((self.rows, self.rows))
        self.gains, self.scores, self.rates, self.next_step = [
            np.empty(options + 1) for _ in range(4)
        ]
        self.basis, self.slack_place = [np.zeros(self.rows, dtype=np.intc) for _ in range(2)]
        self.keys, self.basics_in, self.live_groups, self.live_starts, self.next_option = [
            np.zeros(self.groups + 1, dtype=np.intc) for _ in range(5)
        ]
        self.group_of, self.live = [np.zeros(options + 1, dtype=np.intc) for _ in range(2)]
        self.in_basis = np.zeros(options, dtype=np.uint8)
        self.saved, self.work = np.empty(0), 0
        given: cython.double[::1] = gains
        group: cython.Py_ssize_t
        option: cython.Py_ssize_t
        for group in range(self.groups):
            for option in range(self.group_starts[group], self.group_starts[group + 1]):
                self.group_of[option] = group
                # Ties would let the simplex go round in circles.
                self.gains[option] = given[option] + (option % 1021 * 631 % 1021) * 1e-13
        self.reset()

    def reset(self) -> None:
        """Forget the basis, and all that were saved."""
        index: cython.Py_ssize_t
        for index in range(self.rows):
            self.basis[index], self.slack_place[index], self.duals[index] = -1 - index, index, 0.0
        for index in range(self.groups):
            self.keys[index] = -1
        self.saved_size = 0

    def save(self) -> None:
        """Put the basis on a stack."""
        end: cython.Py_ssize_t = self.saved_size
        row: cython.Py_ssize_t
        index: cython.Py_ssize_t
        most: cython.Py_ssize_t = end + self.groups + self.rows * (self.rows + 3) + 1
        if most > self.saved.shape[0]:
            grown: cython.double[::1] = np.empty(4 * most)
            grown[:end] = self.saved[:end]
            self.saved = grown
        for index in range(self.groups):
            self.saved[end + index] = self.keys[index]
        end += self.groups
        for row in range(self.rows):
            self.saved[end], self.saved[end + 1] = self.basis[row], self.slack_place[row]
            self.saved[end + 2] = self.duals[row]
            end += 3
            if self.slack_place[row] < 0:
                for index in range(self.rows):
                    self.saved[end + index] = self.inverse[row, index]
                end += self.rows
        self.saved[end] = self.saved_size
        self.work += (end - self.saved_size) // 4
        self.saved_size = end + 1

    def restore(self) -> None:
        """Go back to the basis that was saved last, and take it off the stack."""
        start: cython.Py_ssize_t = cython.cast(cython.Py_ssize_t, self.saved[self.saved_size - 1])
        row: cython.Py_ssize_t
        index: cython.Py_ssize_t
        self.saved_size = start
        for index in range(self.groups):
            self.keys[index] = cython.cast(cython.int, self.saved[start + index])
        start += self.groups
        for row in range(self.rows):
            self.basis[row] = cython.cast(cython.int, self.saved[start])
            self.slack_place[row] = cython.cast(cython.int, self.saved[start + 1])
            self.duals[row] = self.saved[start + 2]
            start += 3
            if self.slack_place[row] < 0:
                for index in range(self.rows):
                    self.inverse[row, index] = self.saved[start + index]
                start += self.rows

    def solve(self, cutoff: cython.double, most_pivots: cython.Py_ssize_t) -> int:
        """Lower the bound until it is least, or below `cutoff`, as it can be if no x is feasible.

        The cutoff must be finite. The work done is added to `work`.
        """
        status: cython.int = 2
        place: cython.Py_ssize_t
        row: cython.Py_ssize_t
        bound: cython.double
        beyond: cython.double = 0.0
        self._begin()
        while True:
            bound = self._find_levels()
            place = self._most_infeasible() if bound >= cutoff else -1
            if place < 0:
                status = 0 if bound >= cutoff else 1
            if place < 0 or most_pivots <= 0:
                break
            most_pivots -= 1
            beyond = self._pivot(place, bound - cutoff + 1)
            if beyond:
                status = 1
                break
        for row in range(self.rows):
            bound = self.duals[row] + (beyond * self.direction[row] if beyond else 0.0)
            # Written so that a number that is none, after a breakdown, becomes 0.
            self.multipliers[row] = bound if 0 < bound < 1e30 else 0.0
        self._end()
        return status

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _dot(self, option: cython.Py_ssize_t, by_row: cython.double[::1]) -> cython.double:
        total: cython.double = 0.0
        entry: cython.Py_ssize_t
        for entry in range(self.option_starts[option], self.option_starts[option + 1]):
            total += self.entries[entry] * by_row[self.entry_rows[entry]]
        return total

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _count_key(self, option: cython.Py_ssize_t, sign: cython.double) -> cython.void:
        entry: cython.Py_ssize_t
        self.key_gains += sign * self.gains[option]
        for entry in range(self.option_starts[option], self.option_starts[option + 1]):
            self.residuals[self.entry_rows[entry]] -= sign * self.entries[entry]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _set_key(self, group: cython.Py_ssize_t, option: cython.Py_ssize_t) -> cython.void:
        self._count_key(self.keys[group], -1.0)
        self._count_key(option, 1.0)
        self.keys[group] = option

    @cython.cfunc
    @cython.exceptval(check=False)
    def _begin(self) -> cython.void:
        """List the live options with their scores, and see that every group has a fit key."""
        group: cython.Py_ssize_t
        option: cython.Py_ssize_t
        index: cython.Py_ssize_t
        first: cython.Py_ssize_t
        best: cython.Py_ssize_t
        end: cython.Py_ssize_t = 0
        self.live_count, self.key_gains = 0, 0.0
        for index in range(self.rows):
            self.residuals[index] = self.bounds[index]
            if self.basis[index] >= 0:
                self.in_basis[self.basis[index]] = 1
                self.basics_in[self.group_of[self.basis[index]]] += 1
        for group in range(self.groups):
            first, best = end, self.keys[group] if self.basics_in[group] else -1
            for option in range(self.group_starts[group], self.group_starts[group + 1]):
                self.amounts[option] = 0.0
                if self.allowed[option] or self.in_basis[option] or option == best:
                    self.live[end] = option
                    end += 1
            if end - first > 1:
                for index in range(first, end):
                    option = self.live[index]
                    self.scores[option] = self.gains[option] + self._dot(option, self.duals)
                    if not self.basics_in[group] and (
                        best < 0 or self.scores[option] > self.scores[best]
                    ):
                        best = option
                self.live_groups[self.live_count], self.live_starts[self.live_count] = group, first
                self.live_count += 1
            else:
                best, end = self.live[first], first
            self.keys[group] = best
            self._count_key(best, 1.0)
        self.live_starts[self.live_count] = end
        options: cython.Py_ssize_t = self.group_starts[self.groups]
        self.work += 50 + options // 2 + (self.groups + end) * self._width() // 2

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def _width(self) -> cython.Py_ssize_t:
        """About how many entries an option has."""
        options: cython.Py_ssize_t = self.group_starts[self.groups]
        return 2 + self.option_starts[options] // options

    @cython.cfunc
    @cython.exceptval(check=False)
    def _end(self) -> cython.void:
        index: cython.Py_ssize_t
        option: cython.Py_ssize_t
        for index in range(self.groups):
            self.amounts[self.keys[index]], self.basics_in[index] = 1.0, 0
        for index in range(self.rows):
            option = self.basis[index]
            if option >= 0:
                self.in_basis[option], self.amounts[option] = 0, self.levels[index]
                self.amounts[self.keys[self.group_of[option]]] -= self.levels[index]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_levels(self) -> cython.double:
        """The level of each place in the basis, and its steepest-edge norm. Returns the bound."""
        row: cython.Py_ssize_t
        place: cython.Py_ssize_t
        residual: cython.double
        entry: cython.double
        bound: cython.double = self.key_gains
        for place in range(self.rows):
            self.levels[place] = self.norms[place] = 0.0
        for row in range(self.rows):
            residual = self.residuals[row]
            if self.slack_place[row] >= 0:
                self.levels[self.slack_place[row]] -= residual
                self.norms[self.slack_place[row]] += 1.0
                continue
            bound -= self.duals[row] * residual
            self.work += self.rows // 2
            for place in range(self.rows):
                entry = self.inverse[row, place]
                self.levels[place] += entry * residual
                self.norms[place] += entry * entry
        self.work += 3 * self.rows
        return bound

    @cython.cfunc
    @cython.exceptval(check=False)
    def _most_infeasible(self) -> cython.Py_ssize_t:
        """The place that should leave the basis, or -1. A key that should first gets a place."""
        place: cython.Py_ssize_t
        other: cython.Py_ssize_t
        option: cython.Py_ssize_t
        group: cython.Py_ssize_t
        chosen: cython.Py_ssize_t = -1
        as_key: cython.bint = False
        level: cython.double
        steepest: cython.double = 0.0
        for place in range(self.rows):
            option, level = self.basis[place], self.levels[place]
            if level < -FEASIBLE_WITHIN or (
                level > FEASIBLE_WITHIN and option >= 0 and not self.allowed[option]
            ):
                level *= level / (self.norms[place] + 1e-30)
                if level > steepest:
                    chosen, steepest, as_key = place, level, False
            if option < 0:
                continue
            group, level = self.group_of[option], 1 - self.levels[place]
            if self.basics_in[group] > 1:
                for other in range(self.rows):
                    option = self.basis[other]
                    if other != place and option >= 0 and self.group_of[option] == group:
                        level -= self.levels[other]
            if level < -FEASIBLE_WITHIN or (
                level > FEASIBLE_WITHIN and not self.allowed[self.keys[group]]
            ):
                level *= level / (self.norms[place] + 1e-30)
                if level > steepest:
                    chosen, steepest, as_key = place, level, True
        if as_key:
            self._trade_with_key(chosen)
        return chosen

    @cython.cfunc
    @cython.exceptval(check=False)
    def _trade_with_key(self, place: cython.Py_ssize_t) -> cython.void:
        group: cython.Py_ssize_t = self.group_of[self.basis[place]]
        key: cython.Py_ssize_t = self.keys[group]
        row: cython.Py_ssize_t
        other: cython.Py_ssize_t
        for other in range(self.rows):
            if other != place and self.basis[other] >= 0:  # noqa: SIM102
                if self.group_of[self.basis[other]] == group:
                    self.levels[place] += self.levels[other]
                    for row in range(self.rows):
                        if self.slack_place[row] < 0:
                            self.inverse[row, place] += self.inverse[row, other]
        self.levels[place] = 1 - self.levels[place]
        for row in range(self.rows):
            if self.slack_place[row] < 0:
                self.inverse[row, place] = -self.inverse[row, place]
        self.in_basis[self.basis[place]], self.in_basis[key] = 0, 1
        self._set_key(group, self.basis[place])
        self.basis[place] = key

    @cython.cfunc
    @cython.exceptval(check=False)
    def _find_overtaker(self, position: cython.Py_ssize_t) -> cython.void:
        """In a live group, the option whose score first reaches the key's along the direction."""
        key: cython.Py_ssize_t = self.keys[self.live_groups[position]]
        key_rate: cython.double = self.rates[key]
        # The small extra favours a large pivot where steps tie.
        key_score: cython.double = self.scores[key] + 1e-13
        index: cython.Py_ssize_t
        option: cython.Py_ssize_t
        first: cython.Py_ssize_t = -1
        step: cython.double = NEVER
        rate: cython.double
        for index in range(self.live_starts[position], self.live_starts[position + 1]):
            option = self.live[index]
            rate = self.rates[option] - key_rate
            if rate > SMALLEST_PIVOT and key_score - self.scores[option] < step * rate:  # noqa: SIM102
                if self.allowed[option] and not self.in_basis[option]:
                    first, step = option, max(key_score - self.scores[option], 1e-13) / rate
        self.next_option[position], self.next_step[position] = first, step
        self.work += self.live_starts[position + 1] - self.live_starts[position]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _pivot(self, place: cython.Py_ssize_t, fall: cython.double) -> cython.double:
        """Move the duals so that `place` leaves the basis, for as long as the bound falls.

        Returns 0; or, if it falls for ever, the step that lowers it by `fall`.
        """
        leaving: cython.Py_ssize_t = self.basis[place]
        sign: cython.double = -1.0 if self.levels[place] < 0 else 1.0
        slope: cython.double = sign * self.levels[place]
        row: cython.Py_ssize_t
        index: cython.Py_ssize_t
        group: cython.Py_ssize_t
        nearest: cython.Py_ssize_t
        entering: cython.Py_ssize_t
        loosened: cython.Py_ssize_t = -1
        loosened_at: cython.double = NEVER
        step: cython.double = 0.0
        rate: cython.double
        for row in range(self.rows):
            if self.slack_place[row] >= 0:
                self.direction[row] = -sign if self.slack_place[row] == place else 0.0
                continue
            self.direction[row] = rate = sign * self.inverse[row, place]
            if rate < -SMALLEST_PIVOT and self.duals[row] + 1e-13 < -rate * loosened_at:
                loosened, loosened_at = row, (self.duals[row] + 1e-13) / -rate
        for index in range(self.live_starts[self.live_count]):
            self.rates[self.live[index]] = self._dot(self.live[index], self.direction)
        self.work += 20 + self.live_starts[self.live_count] * self._width() // 2
        if leaving >= 0:
            self.basics_in[self.group_of[leaving]] -= 1
        for index in range(self.live_count):
            self._find_overtaker(index)
        # A group with nothing else in the basis just changes its key, and the step goes on.
        while True:
            nearest = -1
            rate = loosened_at
            for index in range(self.live_count):
                if self.next_step[index] < rate:
                    nearest, rate = index, self.next_step[index]
            self.work += self.live_count // 2
            if nearest < 0 and loosened < 0:
                return step + fall / slope
            step = max(step, rate)
            if nearest < 0:
                entering = -1 - loosened
                break
            group, entering = self.live_groups[nearest], self.next_option[nearest]
            rate = self.rates[entering] - self.rates[self.keys[group]]
            if self.basics_in[group] or slope - rate <= FEASIBLE_WITHIN:
                break
            slope -= rate
            self._set_key(group, entering)
            self._find_overtaker(nearest)
        for row in range(self.rows):
            self.duals[row] = max(self.duals[row] + step * self.direction[row], 0.0)
        for index in range(self.live_starts[self.live_count]):
            self.scores[self.live[index]] += step * self.rates[self.live[index]]
        self._exchange(place, entering)
        return 0.0

    @cython.cfunc
    @cython.exceptval(check=False)
    def _add_to_column(self, row: cython.Py_ssize_t, entry: cython.double) -> cython.void:
        place: cython.Py_ssize_t
        if self.slack_place[row] >= 0:
            self.column[self.slack_place[row]] -= entry
            return
        for place in range(self.rows):
            self.column[place] += entry * self.inverse[row, place]
        self.work += self.rows // 4

    @cython.cfunc
    @cython.exceptval(check=False)
    def _exchange(self, place: cython.Py_ssize_t, entering: cython.Py_ssize_t) -> cython.void:
        leaving: cython.Py_ssize_t = self.basis[place]
        row: cython.Py_ssize_t
        index: cython.Py_ssize_t
        key: cython.Py_ssize_t
        factor: cython.double
        for index in range(self.rows):
            self.column[index] = 0.0
        if entering < 0:
            self._add_to_column(-1 - entering, -1.0)
        else:
            key = self.keys[self.group_of[entering]]
            for index in range(self.option_starts[entering], self.option_starts[entering + 1]):
                self._add_to_column(self.entry_rows[index], self.entries[index])
            for index in range(self.option_starts[key], self.option_starts[key + 1]):
                self._add_to_column(self.entry_rows[index], -self.entries[index])
            self.in_basis[entering] = 1
            self.basics_in[self.group_of[entering]] += 1
        if leaving < 0:
            row = -1 - leaving
            for index in range(self.rows):
                self.inverse[row, index] = 0.0
            self.inverse[row, place], self.slack_place[row] = -1.0, -1
        else:
            self.in_basis[leaving] = 0
        if entering < 0:
            self.slack_place[-1 - entering], self.duals[-1 - entering] = place, 0.0
        self.basis[place] = entering
        # The pivot was chosen above SMALLEST_PIVOT, so it is 0 only after a breakdown.
        pivot: cython.double = self.column[place] if self.column[place] else SMALLEST_PIVOT
        for row in range(self.rows):
            if self.slack_place[row] < 0 and self.inverse[row, place]:
                factor = self.inverse[row, place] / pivot
                for index in range(self.rows):
                    self.inverse[row, index] -= factor * self.column[index]
                self.inverse[row, place] = factor
                self.work += self.rows // 4
