"""The best allocation so far."""

from evenhand.algorithms.allocation import Trace, record
from evenhand.search.candidate import Candidate
from evenhand.search.ladders import Ladder
from evenhand.search.rounded import Owners, Rounded
from evenhand.search.rungs import Height
from evenhand.search.welfare import has_more_welfare


class Incumbent:
    def __init__(self, table: Rounded, ladder: Ladder, start: Candidate, trace: Trace) -> None:
        self.table, self.ladder, self._trace = table, ladder, trace
        self._measured: tuple[Candidate, list[int], list[Height]] | None = None
        self.adopt(start)

    @property
    def heights(self) -> list[Height]:
        """The best's height on each rung. These can rise as the share bounds narrow."""
        uppers = [share.upper for share in self.ladder.shares]
        if not (self._measured and self._measured[0] is self.best and self._measured[1] == uppers):
            self._measured = self.best, uppers, self.ladder.heights(self.best)
        return self._measured[2]

    @property
    def keeps_floor(self) -> bool:
        return bool(self.heights[0])

    def offer(self, owners: Owners) -> None:
        self.consider(Candidate.of(self.table, owners))

    def consider(self, candidate: Candidate) -> None:
        if self.is_outranked_by(candidate, self.ladder.heights(candidate)):
            self.adopt(candidate)

    def is_outranked_by(self, candidate: Candidate, heights: list[Height]) -> bool:
        """Whether a candidate would be higher than the best, if it had these heights."""
        if heights != self.heights:
            return heights > self.heights
        return has_more_welfare(self.table.problem, candidate.own, self.best.own)

    def adopt(self, candidate: Candidate) -> None:
        self.best = candidate
        if self._trace is not None:
            everyone = range(self.table.people)
            record(self._trace, "search", everyone, self.table.bundles(candidate.owners))
