"""Branch and bound over the allocations that meet a requirement, and may beat a welfare.

Nothing that meets the requirement is cut off. Whether what gets through really does is for the
caller to decide, exactly. docs/proofs.md has the argument.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
import numpy as np

from evenhand.kernels.node import Node
from evenhand.kernels.pricing import Pricer
from evenhand.kernels.relaxation import Relaxation

# What examining a node can return besides an option to branch on.
PRUNED = cython.declare(cython.int, -1)
AGAIN = cython.declare(cython.int, -2)
STOPPED = cython.declare(cython.int, -3)


@cython.final
@cython.cclass
class Brancher:
    """At each node, propagation forbids what would break a need, the simplex proposes multipliers
    for the constraints, and their bound prunes the node or forbids more options. Then one option
    is tried, and afterwards forbidden along with all that mirror it.
    """

    node: Any
    program: Any
    pricer: Any
    values: cython.double[:, ::1]
    people: cython.Py_ssize_t
    items: cython.Py_ssize_t
    served: cython.Py_ssize_t
    maximising: cython.bint
    margin: cython.double
    cutoff: cython.double
    # How often the relaxation of this node has been solved, and how often it may be.
    attempts: cython.Py_ssize_t
    most_attempts: cython.Py_ssize_t
    offered: cython.int[::1]
    work: cython.longlong

    # Shared with those three.
    allowed: cython.uchar[::1]
    amounts: cython.double[::1]
    scales: cython.double[::1]
    lows: cython.double[::1]
    highs: cython.double[::1]
    worth: cython.double[:, ::1]
    owners: cython.int[::1]
    open_items: cython.int[::1]
    open_count: cython.Py_ssize_t
    scores: cython.double[::1]
    best_scores: cython.double[::1]
    own: cython.double[::1]

    # For trying all completions. By open item, then person: what she has, and what is still ahead.
    few_completions: cython.double
    gap: cython.double
    held: cython.double[:, ::1]
    ahead: cython.double[:, ::1]
    is_copy: cython.int[::1]

    def __init__(
        self,
        values: Any,
        by_person: Any,
        rules: tuple[int, int, bool, bool],
        kinds: tuple[Any, Any],
        margin: float,
        few_choices: int,
    ) -> None:
        """
        Args:
            values: A row an item, and a column a person.
            by_person: A `ByPerson` of search/exhaustive.py.
            rules: The level of envy; how many must be served beyond what the needs imply, or 0;
                whether items may be wasted; and whether welfare counts.
            kinds: A number for each person and each item. Those that share one are interchangeable.
            margin: The relative error allowed for in every sum of doubles.
            few_choices: A node with at most `2 ** few_choices` completions has them all tried.
        """
        self.values, self.margin, self.few_completions = values, margin, 2**few_choices
        self.items, self.people = self.values.shape[0], self.values.shape[1]
        envy, self.served, _, self.maximising = rules
        relaxation = Relaxation(values, by_person, rules)
        self.program = relaxation.program()
        self.node = node = Node(values, by_person, envy, kinds, margin, relaxation)
        self.pricer = pricer = Pricer(values, by_person, rules, margin, relaxation, node)
        self.allowed, self.amounts = relaxation.allowed, relaxation.amounts
        self.scales = by_person.typical
        self.lows, self.highs, self.worth = node.lows, node.highs, node.worth
        self.owners, self.open_items = node.owners, node.open_items
        self.scores, self.best_scores, self.own = pricer.scores, pricer.best_scores, pricer.own
        self.held, self.ahead = np.empty((2, few_choices + 1, self.people + 1))
        self.offered, self.is_copy = np.full((2, self.items), -1, dtype=np.intc)
        self.attempts, self.most_attempts = 0, 10 + relaxation.rows
        self.work, self.gap = 10_000 + 4 * relaxation.options + relaxation.size, 0.0

    def run(
        self,
        cutoff: float,
        offer: Callable[[Any], float | None],
        spend: Callable[[int], bool],
    ) -> bool:
        """Offer the owners in each allocation that may meet the requirement and reach `cutoff`.

        `offer` returns the next cutoff, or None to pause. Returns whether the search is at its
        end; if not, another call goes on from here. Cutoffs must never fall.
        """
        self.cutoff = cutoff
        option: cython.Py_ssize_t
        ended: cython.bint = False
        while not ended:
            for part in (self.node, self.program, self.pricer):
                self.work += part.work
                part.work = 0
            if self.work > 50_000:
                more, self.work = spend(self.work), 0
                if not more:
                    return False
            option = self._examine(offer)
            if option == STOPPED:
                break
            self.attempts = self.attempts if option == AGAIN else 0
            if option >= 0:
                self.program.save()
                self.node.descend(option)
            elif option == PRUNED:
                ended = not self.node.turn_back()
                if not ended:
                    self.program.restore()
        spend(self.work)
        self.work = 0
        return bool(ended)

    @cython.cfunc
    def _examine(self, offer: Any) -> cython.Py_ssize_t:
        node: Any = self.node
        self.work += 150
        if not node.propagate():
            return PRUNED
        self.open_count = node.open_count
        if self.open_count:
            self.pricer.set_bounds()
            # The simplex may stop once its own bound is low enough, unless ours then is not.
            enough: cython.double = self.cutoff - (1.0 if self.attempts else 1e-7)
            node.stale = self.program.solve(enough, 40) != 0
            if not (self.pricer.price(self.cutoff) and node.propagate()):
                return PRUNED
            self.open_count, self.gap = node.open_count, self.pricer.gap
            if node.completions <= self.few_completions:
                return self._try_all(offer)
            self.attempts += 1
            if node.stale and self.attempts < self.most_attempts:
                return AGAIN
        option: cython.Py_ssize_t = self._choose()
        cutoff: cython.double = self.cutoff
        if not self._offer(offer):
            return STOPPED
        return AGAIN if self.cutoff > cutoff and self.open_count else option

    @cython.cfunc
    @cython.exceptval(check=False)
    def _choose(self) -> cython.Py_ssize_t:
        """Round the relaxation into `owners`, and pick the option to branch on."""
        index: cython.Py_ssize_t
        item: cython.Py_ssize_t
        person: cython.Py_ssize_t
        first: cython.Py_ssize_t
        taker: cython.Py_ssize_t
        chosen: cython.Py_ssize_t = PRUNED
        most: cython.double = -1.0
        stake: cython.double
        split: cython.double
        for index in range(self.open_count):
            item = self.open_items[index]
            first, taker = item * self.people, -1
            for person in range(self.people):
                if self.allowed[first + person] and (
                    taker < 0 or self.amounts[first + person] > self.amounts[first + taker]
                ):
                    taker = person
            self.owners[item] = taker
            stake = self.values[item, taker] / self.scales[taker] + 1e-12
            split = 1 - self.amounts[first + taker]
            stake *= 1.0 if split > 1e-6 else 1e-6
            if stake > most:
                chosen, most = first + taker, stake
        return chosen

    @cython.cfunc
    def _offer(self, offer: Any) -> cython.bint:
        """Offer `owners` if they are worth it. False if the search is to pause."""
        if not self._is_worth_offering():
            return True
        answer = offer(np.array(self.owners[: self.items]))
        if answer is None:
            self.offered[0] = -1
            return False
        self.gap -= answer - self.cutoff
        self.cutoff = answer
        return True

    @cython.cfunc
    def _is_worth_offering(self) -> cython.bint:
        """Whether `owners` may meet the requirement and reach the cutoff, and is not a repeat."""
        item: cython.Py_ssize_t
        person: cython.Py_ssize_t
        served: cython.Py_ssize_t = 0
        new: cython.bint = False
        self.work += self.items
        for person in range(self.people):
            self.own[person] = 0.0
        for item in range(self.items):
            self.own[self.owners[item]] += self.values[item, self.owners[item]]
            new = new or self.owners[item] != self.offered[item]
        for person in range(self.people):
            if not self.lows[person] <= self.own[person] <= self.highs[person]:
                return False
            served += 1 if self.own[person] else 0
        if served < self.served or not new:
            return False
        if (
            self.maximising and not self.pricer.reaches(self.cutoff)
        ) or not self.node.keeps_to_envy():
            return False
        for item in range(self.items):
            self.offered[item] = self.owners[item]
        return True

    @cython.cfunc
    def _try_all(self, offer: Any) -> cython.Py_ssize_t:
        """Go through the open items with the multipliers as they are.

        The last column of `ahead` adds up each item's best part of anyone's scale.
        """
        people: cython.Py_ssize_t = self.people
        index: cython.Py_ssize_t
        person: cython.Py_ssize_t
        item: cython.Py_ssize_t
        value: cython.double
        best: cython.double
        for person in range(people):
            self.held[0, person] = self.worth[person, person]
        for person in range(people + 1):
            self.ahead[self.open_count, person] = 0.0
        for index in range(self.open_count - 1, -1, -1):
            item, best = self.open_items[index], 0.0
            self.is_copy[index] = index and self.node.are_copies(self.open_items[index - 1], item)
            for person in range(people):
                value = self.values[item, person] * self.allowed[item * people + person]
                self.ahead[index, person] = self.ahead[index + 1, person] + value
                best = max(best, value / self.scales[person])
            self.ahead[index, people] = self.ahead[index + 1, people] + best
        # The relaxation's own answer is the likeliest, and would spare offering many worse ones.
        self._choose()
        return PRUNED if self._offer(offer) and self._try_from(0, 0.0, offer) else STOPPED

    @cython.cfunc
    def _try_from(self, index: cython.Py_ssize_t, loss: cython.double, offer: Any) -> cython.bint:
        if index == self.open_count:
            return self._offer(offer)
        people: cython.Py_ssize_t = self.people
        item: cython.Py_ssize_t = self.open_items[index]
        first: cython.Py_ssize_t = 0
        if self.is_copy[index]:
            first = self.owners[self.open_items[index - 1]]
        taker: cython.Py_ssize_t
        person: cython.Py_ssize_t
        own: cython.double
        lacking: cython.double
        more: cython.double
        lack: cython.double
        for taker in range(first, people):
            if not self.allowed[item * people + taker]:
                continue
            more, lacking = self.best_scores[item] - self.scores[item * people + taker], 0.0
            own = self.held[index, taker] + self.values[item, taker]
            self.work += 3
            if loss + more > self.gap or own > self.highs[taker]:
                continue
            self.work += people
            for person in range(people):
                self.held[index + 1, person] = own if person == taker else self.held[index, person]
                if self.lows[person] > self.held[index + 1, person]:
                    lack = self.lows[person] - self.held[index + 1, person]
                    if lack > self.ahead[index + 1, person]:
                        break
                    lacking += lack / self.scales[person]
            else:
                self.owners[item] = taker
                if lacking <= self.ahead[index + 1, people] * (1 + self.margin) and not (
                    self._try_from(index + 1, loss + more, offer)
                ):
                    return False
        return True
