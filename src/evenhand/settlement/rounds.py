"""The searches in turn, in rounds of growing effort, and what they have proven."""

from functools import cached_property

from evenhand.budget import Budget
from evenhand.search.outcome import Reach
from evenhand.settlement.annealing import Annealing
from evenhand.settlement.branching import Pursuit
from evenhand.settlement.estate import Estate, Holdings, Owners
from evenhand.settlement.judge import Judge
from evenhand.settlement.payments import Settlement, without_envy
from evenhand.settlement.rungs import Goal, NoCost
from evenhand.settlement.tables import Tables

_BASE_WORK = 250_000_000
_WORK_FOR_EACH_VALUE = 200
# So few allocations that the search should always see them all.
_MOST_BITS_FOR_FEW_ALLOCATIONS = 30
_WORK_FOR_FEW_ALLOCATIONS = 2_000_000_000
_FIRST_EFFORT = 3_000_000
_FIRST_EFFORT_FOR_EACH_VALUE = 300
# The linear program has a row for each two people, and an option counts in two rows a person.
_MOST_PEOPLE_TO_BRANCH = 30
_MOST_ENTRIES_TO_BRANCH = 1_000_000


def allowance(estate: Estate) -> int:
    """The work that a search gets when no time limit is given."""
    bits = len(estate.items) * estate.people.bit_length()
    if bits <= _MOST_BITS_FOR_FEW_ALLOCATIONS and estate.people <= _MOST_PEOPLE_TO_BRANCH:
        return _WORK_FOR_FEW_ALLOCATIONS
    return _BASE_WORK + _WORK_FOR_EACH_VALUE * estate.worth.size


class Rounds:
    """A rung is *settled* if nothing that is as high on the rungs above it is higher on it."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self._pursuits: dict[Goal, Pursuit] = {}
        # Nothing that meets one of these is better than the best was when its search ended.
        self._exhausted: set[Goal] = set()
        # Of the settlements met that have no envy, the one that loses least by its sales.
        self._without_envy: Settlement | None = None

    def settled(self, place: int) -> bool:
        """A least cost above 0 also settles the rung just above it, which asks for no cost."""
        footing, below = self.judge.footings[place], self.judge.footings[place + 1 : place + 2]
        if isinstance(footing.rung, NoCost) and below and below[0].higher in self._exhausted:
            return True
        return not footing.higher or footing.higher in self._exhausted

    @property
    def optimal(self) -> bool:
        return all(map(self.settled, range(len(self.judge.footings))))

    def reaches(self) -> dict[str, Reach]:
        """A rung counts as proven only once all those above it are."""
        reaches: dict[str, Reach] = {}
        proven = True
        for place, footing in enumerate(self.judge.footings):
            if not footing.higher:
                reach: Reach = "reached"
            elif proven and self.settled(place):
                reach = "impossible" if footing.rung.yes_or_no else "reached"
            else:
                reach, proven = "not_found", False
            reaches[footing.rung.name] = reach
        return {name: reach for name, reach in reaches.items() if name}

    def run(self, budget: Budget) -> None:
        judge, estate = self.judge, self.judge.estate
        if self._tables.options.sum() == len(estate.items):
            judge.offer(judge.best.holdings.owners)
            if judge.thorough:
                self._exhausted = {footing.higher for footing in judge.footings if footing.higher}
            return
        may_branch = (
            estate.people <= _MOST_PEOPLE_TO_BRANCH
            and 2 * estate.people * int(self._tables.options.sum()) <= _MOST_ENTRIES_TO_BRANCH
        )
        values = estate.worth.size
        effort = min(max(_FIRST_EFFORT, _FIRST_EFFORT_FOR_EACH_VALUE * values), _BASE_WORK // 2)
        while not (budget.exhausted or self.optimal):
            if may_branch:
                self._branch(effort, budget)
            if not self.optimal and estate.people > 1:
                self._anneal(effort, budget)
            effort *= 2

    def _branch(self, effort: int, budget: Budget) -> None:
        """Settle the rungs from the top down, and give the last a little while others are open."""
        judge, last = self.judge, len(self.judge.footings) - 1
        tried: list[Goal] = []
        while not budget.exhausted:
            unsettled = [k for k in range(last + 1) if not self.settled(k)]
            untried = [k for k in unsettled if judge.footings[k].higher not in tried]
            if not untried:
                return
            place = untried[0]
            goal = judge.footings[place].higher
            assert goal is not None
            tried.append(goal)
            # A total at a cost that may yet fall is worth little, and is dropped when it does.
            early = place == last != unsettled[0]
            if early and goal not in self._pursuits and self._too_dear(effort // 8):
                return
            if self._pursue(goal, effort // 8 if early else effort, budget):
                self._exhausted.add(goal)

    def _pursue(self, goal: Goal, effort: int, budget: Budget) -> bool:
        judge = self.judge
        if goal not in self._pursuits:
            self._pursuits = {key: each for key, each in self._pursuits.items() if judge.wants(key)}
            self._pursuits[goal] = Pursuit(self._tables, goal, judge, budget)
        if self._pursuits[goal].exhaust(budget.portion(effort)):
            return judge.thorough
        if judge.wants(goal) and goal.is_met_by(judge.best):
            self._pursuits[goal].explore(budget.portion(effort // 2))
        return False

    def _too_dear(self, effort: int) -> bool:
        """Whether just building a program would use the effort up."""
        return 20 * self.judge.estate.people * self._tables.options.size > effort

    @cached_property
    def _tables(self) -> Tables:
        return Tables(self.judge.estate)

    @cached_property
    def _annealing(self) -> Annealing:
        return Annealing(self._tables, self.judge.ladder.ground.counts_loss)

    def _anneal(self, effort: int, budget: Budget) -> None:
        judge, ground, annealing = self.judge, self.judge.ladder.ground, self._annealing

        def cost_may_fall() -> bool:
            is_open = not all(map(self.settled, range(len(judge.footings) - 1)))
            return is_open and bool(ground.cost_of(judge.best)) and not budget.exhausted

        if ground.counts_loss and cost_may_fall() and judge.estate.can_lose_by_a_sale:
            self._anneal_without_envy(effort, budget)
        if ground.counts_loss and cost_may_fall() and judge.best.envy and judge.best.holdings.loss:
            for owners in annealing.lower_loss(judge.best, effort // 2, budget):
                judge.offer(owners)
        if cost_may_fall():
            judge.offer(annealing.lower_envy(judge.best, effort, budget))
            effort = effort // 4 if ground.cost_of(judge.best) else effort
        if not budget.exhausted:
            for owners in annealing.raise_total(judge.best, effort, budget):
                judge.offer(owners)

    def _anneal_without_envy(self, effort: int, budget: Budget) -> None:
        """Selling to end envy, and then undoing the sales, often beats lowering both at once."""
        judge = self.judge

        def offer(owners: Owners) -> None:
            judge.offer(owners)
            found = without_envy(Holdings(judge.estate, owners), judge.best.floor)
            if found and found.holdings.loss <= (self._without_envy or found).holdings.loss:
                self._without_envy = found

        if not judge.best.envy:
            self._without_envy = judge.best
        if not self._without_envy:
            offer(self._annealing.end_envy(judge.best, effort // 2, budget))
        if self._without_envy and self._without_envy.holdings.loss and not budget.exhausted:
            for owners in self._annealing.lower_loss(self._without_envy, effort, budget):
                offer(owners)
