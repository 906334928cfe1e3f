"""The best settlement so far. Searches propose in floating point, and the judge decides exactly."""

from fractions import Fraction

from evenhand.budget import Budget
from evenhand.settlement.estate import Floor, Holdings, Owners
from evenhand.settlement.payments import Settlement, without_envy
from evenhand.settlement.remaining_envy import Payments
from evenhand.settlement.rungs import Footing, Goal, MoneyLadder, NoBuyBack


class Judge:
    def __init__(self, ladder: MoneyLadder, first: Settlement, budget: Budget) -> None:
        self.ladder, self._budget = ladder, budget
        self.estate = first.holdings.estate
        self._judged: set[bytes] = set()
        # False once the work ran out in judging an allocation, after which nothing can be proven.
        self.thorough = True
        self.met_no_envy = not first.envy
        self._take(first, ladder.footings(first))

    def wants(self, goal: Goal) -> bool:
        """Whether this is still the way up some rung."""
        return goal in self._goals

    def offer(self, owners: Owners) -> Settlement | None:
        """Keep this allocation, with its best payments, if that is a step up the ladder.

        Returns them, unless it was judged before or is plainly no step up.
        """
        estate, key = self.estate, owners.tobytes()
        if key in self._judged:
            self._budget.spend(2_000)
            return None
        self._budget.spend(20_000 + estate.worth.size + 5_000 * estate.people)
        self._judged.add(key)
        holdings = Holdings(estate, owners)
        for floor, cost in self._most_costs:
            if found := self._paid_for(holdings, floor, cost):
                self.met_no_envy |= not found.envy
                footings = self.ladder.footings(found)
                if [footing.height for footing in footings] > self._heights:
                    self._take(found, footings)
                return found
        return None

    def _take(self, settlement: Settlement, footings: list[Footing]) -> None:
        self.best, self.footings = settlement, footings
        self._heights = [footing.height for footing in self.footings]
        self._goals = [footing.higher for footing in self.footings if footing.higher]
        # What any better settlement may cost under each floor that it may keep, strictest first.
        costs: dict[Floor, Fraction] = {}
        for goal in self._goals:
            cost = goal.cost
            if goal.is_met_by(settlement):
                cost = goal.cost_of(settlement)
            costs[goal.floor] = max(cost, costs.get(goal.floor, cost))
        self._most_costs = list(costs.items())

    def _paid_for(self, holdings: Holdings, floor: Floor, cost: Fraction) -> Settlement | None:
        envy = cost - holdings.loss * self.ladder.ground.counts_loss
        if envy < 0 or not holdings.solvent(floor):
            return None
        found = without_envy(holdings, floor)
        if found or not envy:
            return found
        payments = Payments(holdings, floor, self._budget.spend)
        found = payments.least_envy(envy)
        if found and holdings.loss and self.ladder.has(NoBuyBack):
            found = payments.lower_each_envy(found)
        self.thorough &= not payments.cut_short
        return found
