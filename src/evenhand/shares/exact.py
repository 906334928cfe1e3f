"""Decide a covering or a packing, by three searches with different strengths."""

from collections.abc import Callable

from evenhand.budget import Budget
from evenhand.kernels.completion import complete_parts
from evenhand.kernels.packing import pack_parts
from evenhand.shares.covering import Answer, Covering, Packing, spender
from evenhand.shares.listed_covers import TableSearch
from evenhand.shares.relaxation import RelaxationSearch

_MOST_FAILURES_REMEMBERED = 1 << 21
_SMALL_TARGET = 5_000
_WORK_OF_A_DIVE = 4_000_000


class Decider:
    """Gives each search about `effort` work on a target. With enough, the answer is never None.

    Nearby targets of one row are much alike: once the table has settled one, it goes first.
    """

    def __init__(self, effort: int) -> None:
        self._effort = effort
        self._relaxation = RelaxationSearch(by_completion)
        self._relaxation_with_sand = RelaxationSearch(_by_packing_without_sand)
        self._table = TableSearch()
        self._order = ["completion", "relaxation", "table"]

    def decide(self, covering: Covering, budget: Budget) -> Answer:
        effort = self._effort
        # The relaxation is nearly always tight for small values. Large ones it has to round.
        dive = effort + _WORK_OF_A_DIVE if covering.target <= _SMALL_TARGET else effort // 8
        searches: dict[str, Callable[[], Answer]] = {
            "completion": lambda: by_completion(covering, budget.portion(effort // 8)),
            "relaxation": lambda: self._relaxation.decide(covering, budget.portion(dive)),
            "table": lambda: self._table.decide(covering, budget.portion(effort)),
        }
        return self._in_turn(searches, budget)

    def pack(self, packing: Packing, budget: Budget) -> Answer:
        if packing.spare < 0:
            return False
        effort = self._effort
        searches: dict[str, Callable[[], Answer]] = {
            "completion": lambda: by_packing(packing, budget.portion(effort // 8)),
            "relaxation": lambda: self._pack_with_sand(packing, budget),
            "table": lambda: self._table.pack(packing, budget.portion(effort)),
        }
        return self._in_turn(searches, budget)

    def _pack_with_sand(self, packing: Packing, budget: Budget) -> Answer:
        """Only for small values: rounded up, a grain of sand would count for far too much."""
        if packing.capacity > _SMALL_TARGET:
            return None
        dive = budget.portion(self._effort + _WORK_OF_A_DIVE)
        answer = self._relaxation_with_sand.decide(packing.with_sand(), dive)
        sand = len(packing.sizes)
        return answer and [[kind for kind in part if kind != sand] for part in answer]

    def _in_turn(self, searches: dict[str, Callable[[], Answer]], budget: Budget) -> Answer:
        for name in self._order:
            answer = searches[name]()
            if answer is not None or budget.exhausted:
                if name == "table":
                    self._order = ["table", "completion", "relaxation"]
                return answer
        return None


def by_completion(covering: Covering, budget: Budget) -> Answer:
    memory, spend = _memory(budget), spender(covering.sizes, budget)
    return complete_parts(
        covering.sizes, covering.stock, covering.parts, covering.target, memory, spend
    )


def by_packing(packing: Packing, budget: Budget) -> Answer:
    memory, spend = _memory(budget), spender(packing.sizes, budget)
    return pack_parts(packing.sizes, packing.stock, packing.parts, packing.capacity, memory, spend)


def _by_packing_without_sand(covering: Covering, budget: Budget) -> Answer:
    if covering.spare < 0:  # A part that was fixed holds too much.
        return False
    chores = Packing(covering.sizes[:-1], covering.stock[:-1], covering.parts, covering.target)
    return by_packing(chores, budget)


def _memory(budget: Budget) -> int:
    return int(min(budget.work / 200, _MOST_FAILURES_REMEMBERED)) | 1
