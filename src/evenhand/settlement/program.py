"""The ladder as a linear program over some of the options, for the branch and bound.

There is a row for each envy, in units of `(w[i] * theirs - w[j] * mine) / max(w[i], w[j])`, in
which both floors allow the dearest item of theirs. Every number is worked out exactly, or from
numbers of one sign, and so is within a few roundings of the truth.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from evenhand.kernels.sale_floor import FloorRule
from evenhand.kernels.sale_tree import SaleTree
from evenhand.search.linear_program import Floats, Indices, LinearProgram, Options
from evenhand.settlement.estate import Floor, Holdings, Owners, Whole
from evenhand.settlement.payments import Settlement
from evenhand.settlement.remaining_envy import just_below
from evenhand.settlement.rungs import Goal
from evenhand.settlement.tables import Tables, ratios

# The simplex disturbs gains by about 1e-10, which must not hide the least step of the ladder.
_LARGEST_GAIN = 1024


class Program:
    """An item with one option is left out, and counted in the bounds."""

    def __init__(self, tables: Tables, goal: Goal, options: Options) -> None:
        self._tables, self.goal = tables, goal
        estate = tables.estate
        self._open = (options.sum(axis=1) > 1).nonzero()[0]
        self._owners = options.argmax(axis=1).astype(np.intc)
        self._owners[self._open] = estate.buyer
        self._fixed = Holdings(estate, self._owners)
        choices = options[self._open]
        losses = tables.losses[self._open] * int(goal.counts_loss)
        self._fixed_loss = self._fixed.loss * goal.counts_loss - int(losses.sum())
        # What is left of the goal's cost, for envy and for the loss by the open sales.
        self._room = max(goal.cost - self._fixed_loss, Fraction(0))
        self._losses = losses * choices[:, -1]
        self.costly = self._losses > 0
        # With no envy, nobody is envied by an item or while she is paid.
        self.floor = goal.floor if self._room else Floor(nobody_loses=goal.floor.nobody_loses)
        self.worth, self.parts = tables.worth[self._open], tables.parts
        self.purses = np.array([[each / estate.span for each in ends] for ends in self._purses()])

        program = LinearProgram(choices, self.worth.max(axis=1), self._gains(choices))
        for points in self.purses.tolist():
            program.column(points)
        self._bound_envy(program)
        self._add_up_the_money(program)
        if self.floor.nobody_loses:
            self._meet_the_needs(program)
        # Who is paid may be a toss-up between like people, and a buy-back may hang on it.
        like_people = None if goal.no_buy_back else tables.like_people_with(options)
        self.layout = program.layout(tables.like_items_with(self._open, choices), like_people)
        self.rule = FloorRule(self.layout, self) if self._has_a_rule else None

    def tree(self, cutoff: float) -> SaleTree:
        return SaleTree(self.layout, cutoff, self.rule)

    @property
    def _has_a_rule(self) -> bool:
        return self.floor.within_an_item or self.floor.paid_unenvied

    def _purses(self) -> list[list[int]]:
        """The least and the most that each purse can be, and perhaps her advance between them."""
        estate = self._tables.estate
        # Someone has at least the average purse for her claim, and is not envied by too much.
        behind = estate.span + int(self._room) + 1
        least = [max(purse, -behind) for purse in estate.least_purses]
        spare = max(estate.fund + int(estate.prices.sum()) - sum(least), 0)
        if not self.floor.paid_unenvied:
            return [[purse, purse + spare] for purse in least]
        ends = zip(least, estate.advances, strict=True)
        return [[purse, advance, max(purse + spare, advance)] for purse, advance in ends]

    def _gains(self, choices: Options) -> Floats:
        if self.goal.lowering:
            gains = np.zeros(choices.shape)
            gains[:, -1] = -_LARGEST_GAIN * _parts_of(self._losses, self.goal.cost)
            return gains
        penalties = self._tables.penalties[self._open] * choices
        self._largest_penalty = int(penalties.max(initial=1))
        self._all_penalties = sum(penalties.max(axis=1, initial=0).tolist())
        by_item = self._tables.penalties[np.arange(len(self._owners)), self._owners]
        self._fixed_penalty = int(by_item.sum() - by_item[self._open].sum())
        return -_LARGEST_GAIN * ratios(penalties, self._largest_penalty)

    def _bound_envy(self, program: LinearProgram) -> None:
        """Where the largest envy is a column, a rule needs a second block of rows to tighten."""
        tables, estate = self._tables, self._tables.estate
        viewers, holders = tables.viewers, tables.holders
        seen = self._fixed.all_seen.astype(object)
        over = tables.claims[viewers] * seen[viewers, holders]
        over -= tables.claims[holders] * seen[viewers, viewers]
        spans = tables.larger_claims * estate.span
        self.no_envy = np.array(over / spans, np.float64)
        self.fixed_tops = ratios(self._fixed.tops.T, estate.span)
        mine, theirs = self.parts[viewers, holders], self.parts[holders, viewers]
        worth, room = self.worth.T[viewers], self._room

        def envies(allowed: Fraction) -> Indices:
            # In floating point, what is allowed could cancel all but the rounding of the rest.
            excess = over * allowed.denominator - tables.claims[holders] * allowed.numerator
            rows = program.rows((excess / (spans * allowed.denominator)).tolist())
            for people, factors in ((viewers, mine), (holders, -theirs)):
                program.count(rows, people, factors[:, None] * worth)
                program.count_columns(rows, people, factors)
            return rows

        self.first_cap = 0
        if room and (self.goal.lowering or self.costly.any()):
            gain = -_LARGEST_GAIN * float(room / self.goal.cost) * self.goal.lowering
            most_envy = mine * float(room / estate.span)
            largest = program.column([0, 1], gain)
            program.count_columns(envies(Fraction(0)), [largest] * len(viewers), most_envy)
            self.first_cap = len(viewers)
        if self._has_a_rule or not self.first_cap:
            envies(room)
        if self.first_cap and not self.goal.lowering:
            program.require(-1, {estate.buyer: -_parts_of(self._losses, room)}, {largest: -1})

    def _add_up_the_money(self, program: LinearProgram) -> None:
        """Money left over could be handed out by claim, unless that would pay someone envied."""
        estate = self._tables.estate
        pot = (self._fixed.pot - int(estate.prices[self._open].sum())) / estate.span
        for sign in (1, -1) if self.floor.paid_unenvied else (1,):
            row = program.rows([-sign * pot])
            program.count(row, [estate.buyer], sign * self.worth.T[-1:])
            everyone = np.arange(estate.people)
            program.count_columns(row.repeat(estate.people), everyone, [-sign] * estate.people)

    def _meet_the_needs(self, program: LinearProgram) -> None:
        estate = self._tables.estate
        lacks = zip(estate.needs, self._fixed.own, strict=True)
        rows = program.rows([(need - own) / estate.span for need, own in lacks])
        everyone = np.arange(estate.people)
        program.count(rows, everyone, self.worth.T[:-1])
        program.count_columns(rows, everyone, [1] * estate.people)

    def cutoff(self, best: Settlement) -> float:
        """The least gain of an allocation that meets the goal and is better than `best`."""
        goal, in_reach = self.goal, self.goal.is_met_by(best)
        if goal.lowering:
            cost = just_below(goal.cost_of(best), self._tables.estate) if in_reach else goal.cost
            return -_LARGEST_GAIN * float(max(cost - self._fixed_loss, -goal.cost) / goal.cost)
        penalty = self._all_penalties
        if in_reach:
            penalty = min(penalty, self._tables.penalty(best.holdings) - 1 - self._fixed_penalty)
        return -_LARGEST_GAIN * (max(penalty, -self._largest_penalty) / self._largest_penalty)

    def owners(self, holders: list[int]) -> Owners:
        owners: Owners = self._owners.copy()
        owners[self._open] = holders
        return owners

    def by_option(self, figures: Floats) -> Floats:
        """A figure for each item and holder: 0 for an item's only option, and inf for no option."""
        table, option_at = np.full(self._tables.options.shape, np.inf), self.layout.option_at
        table[np.arange(len(table)), self._owners] = 0
        table[self._open] = np.where(option_at < 0, np.inf, figures[option_at])
        return table


def _parts_of(amounts: Whole, whole: Fraction) -> Floats:
    return ratios(amounts.astype(object) * whole.denominator, whole.numerator)
