"""The tree, on a few places at a time. It finds trades of several items for several."""

from random import Random

import numpy as np

from evenhand.budget import Budget
from evenhand.search.candidate import Candidate
from evenhand.search.constrained.branching import Branching, Formulation
from evenhand.search.incumbent import Incumbent
from evenhand.search.linear_program import Options
from evenhand.search.prover import Prover

_WORK_FOR_ONE = 4_000_000
_FEWEST_PLACES = 6


class Neighbourhoods:
    """Each has as many places free as could lately be searched to the end."""

    def __init__(self, incumbent: Incumbent, prover: Prover, formulation: Formulation) -> None:
        self._incumbent, self._prover, self._formulation = incumbent, prover, formulation
        self._draw = Random(0).random
        self._places = 20.0

    def advance(self, budget: Budget) -> None:
        while not budget.exhausted and self._places < self._formulation.table.items:
            best = self._incumbent.best
            search = Branching(
                self._formulation, self._prover.as_high, best, True, self._near(best)
            )
            ended = search.run(best, self._rank, budget.portion(_WORK_FOR_ONE))
            self._places = max(self._places * (1.15 if ended else 0.87), _FEWEST_PLACES)

    def _rank(self, candidate: Candidate) -> Candidate | None:
        before = self._incumbent.heights
        self._incumbent.consider(candidate)
        return self._incumbent.best if self._incumbent.heights == before else None

    def _near(self, best: Candidate) -> Options:
        options = self._formulation.options.copy()
        movable = (options.sum(axis=1) > 1).nonzero()[0].tolist()
        options[sorted(movable, key=lambda _: self._draw())[int(self._places) :]] = False
        options[np.arange(len(options)), best.owners] = True
        return options
