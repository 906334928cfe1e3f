"""Good settlements without a proof, for estates too large for the exhaustive search to end."""

from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evenhand.budget import Budget
from evenhand.kernels.sale_walk import SaleWalk
from evenhand.search.linear_program import Floats, Indices
from evenhand.settlement.estate import Floor, Owners
from evenhand.settlement.payments import Settlement
from evenhand.settlement.tables import Tables, ratios

# Runs start at these heats in turn, as parts of a usual item's worth and of a usual loss.
_HEATS_FOR_ENVY = (0.2, 0.02, 0.3, 0.002)
_HEATS_FOR_TOTAL = (0.4, 0.1)
# What a fall in the total weighs while envy is lowered.
_THRIFT = 0.02
# What a loss by sale weighs beside any other fall in the total, in the runs that lower it, in turn.
_WEIGHTS_OF_A_LOSS = (6.0, 1.0)


class _Ground(NamedTuple):
    """What `SaleWalk` reads, and never changes. Items are dearest first."""

    worth: Floats
    shortfalls: Floats
    options: NDArray[np.uint8]
    choices: Indices
    counts: Indices
    parts: Floats
    claims: Floats
    least: Floats
    advances: Floats
    needs: Floats


class Annealing:
    """Each run starts from a settlement, and gives allocations that are worth judging."""

    def __init__(self, tables: Tables, counts_loss: bool) -> None:
        self._estate, self._counts_loss = tables.estate, counts_loss
        estate, bids = tables.estate, tables.worth.max(axis=1)
        self._order = order = np.argsort(-bids, kind="stable")
        worth, options = tables.worth[order], tables.options[order]
        shortfalls = bids[order, None] - worth
        shortfalls[:, -1] += 1e-3 * bids.min()
        choices = np.argsort(np.where(options, shortfalls, np.inf), axis=1, kind="stable")
        least = [max(purse, -4 * estate.span) for purse in estate.least_purses]
        amounts = ratios(np.array([least, estate.advances, estate.needs], object), estate.span)
        self._ground = _Ground(
            worth,
            shortfalls,
            options.view(np.uint8),
            choices.astype(np.intc),
            options.sum(axis=1).astype(np.intc),
            tables.parts,
            np.array(estate.problem.claim_parts, np.float64),
            *amounts,
        )
        felt = np.sort(shortfalls[options & (shortfalls > 0)])
        usual_worth = float(bids[order[len(order) // 2]])
        usual_loss = float(felt[len(felt) // 2]) if len(felt) else usual_worth
        self._envy_heats = cycle(heat * usual_worth for heat in _HEATS_FOR_ENVY)
        self._total_heats = cycle(heat * usual_loss for heat in _HEATS_FOR_TOTAL)
        self._weights_of_a_loss = cycle(_WEIGHTS_OF_A_LOSS)
        self._runs = 0

    def lower_envy(self, start: Settlement, work: int, budget: Budget) -> Owners:
        """Where the loss by sales counts, it is lowered with the envy."""
        return self._lower_envy(start, start.floor, self._counts_loss, work, budget)

    def end_envy(self, start: Settlement, work: int, budget: Budget) -> Owners:
        """Whatever is sold for it. The floor's bounds on envy would only be in the way."""
        floor = Floor(nobody_loses=start.floor.nobody_loses)
        return self._lower_envy(start, floor, False, work, budget)

    def _lower_envy(
        self, start: Settlement, floor: Floor, counts_loss: bool, work: int, budget: Budget
    ) -> Owners:
        walk = self._walk(start, floor)
        walk.weigh(_THRIFT, 1.0 if counts_loss else _THRIFT)
        cost = float((start.envy_and_loss if counts_loss else start.envy) / self._estate.span)
        heat = next(self._envy_heats)
        return self._unsorted(walk.lower_envy(cost, heat, _within(work, budget), budget.spend))

    def lower_loss(self, start: Settlement, work: int, budget: Budget) -> list[Owners]:
        return self._at_no_more_envy(start, next(self._weights_of_a_loss), work, budget)

    def raise_total(self, start: Settlement, work: int, budget: Budget) -> list[Owners]:
        """Where the loss by sales counts, the sales that lose anything stay as they are."""
        return self._at_no_more_envy(start, None if self._counts_loss else 1.0, work, budget)

    def _at_no_more_envy(
        self, start: Settlement, weight_of_a_loss: float | None, work: int, budget: Budget
    ) -> list[Owners]:
        floor = start.floor if start.envy else Floor(nobody_loses=start.floor.nobody_loses)
        walk = self._walk(start, floor)
        walk.weigh(1.0, weight_of_a_loss or 1.0)
        walk.sales_stay = weight_of_a_loss is None
        ends = walk.raise_total(next(self._total_heats), _within(work, budget), budget.spend)
        return [self._unsorted(owners) for owners in ends]

    def _walk(self, start: Settlement, floor: Floor) -> SaleWalk:
        estate, holdings = self._estate, start.holdings
        amounts = zip(start.fortunes, estate.rates, holdings.own, strict=True)
        purses = np.array([float((each / rate - own) / estate.span) for each, rate, own in amounts])
        self._runs += 1
        owners, envy = holdings.owners[self._order], float(start.envy / estate.span)
        return SaleWalk(self._ground, floor, owners, purses, envy, self._runs * 7919)

    def _unsorted(self, owners: Owners) -> Owners:
        unsorted = np.empty_like(owners)
        unsorted[self._order] = owners
        return unsorted


def _within(work: int, budget: Budget) -> int:
    """A run that is cut short is still hot, and of no use."""
    return int(min(work, 0.9 * (budget.work - budget.spent)))
