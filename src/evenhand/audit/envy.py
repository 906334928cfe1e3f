"""Envy between whole bundles, claim for claim, as goods, bids and chores all have it."""

from fractions import Fraction

from evenhand.audit.findings import Witness
from evenhand.audit.ledger import Ledger
from evenhand.audit.verdicts import HOLDS_IN_FULL, NOTHING, Verdict, least_ratio
from evenhand.kernels.envy_tally import KINDS

# A viewer, the holder whom she envies most, the item taken out or -1, and the two sides of the
# comparison, each times a claim. It fails because the first is the smaller.
Envy = tuple[int, int, int, int, int]

_WITHOUT_MONEY = tuple(kind for kind in KINDS if kind != "efm")


class EnvyLedger(Ledger):
    def _record(self, failures: list[tuple[int, int, int, int, int, int]]) -> None:
        self._envy: dict[str, list[Envy]] = {kind: [] for kind in KINDS}
        for failure in failures:
            self._envy[KINDS[failure[0]]].append(failure[1:])

    def largest_envy(self) -> Fraction:
        return max(map(self._size_of, self._envy["envy_free"]), default=NOTHING)

    def _envy_verdicts(self) -> dict[str, Verdict]:
        return {kind: self._no_envy(kind) for kind in _WITHOUT_MONEY}

    def _no_envy(self, kind: str) -> Verdict:
        if not (envies := self._envy[kind]):
            return HOLDS_IN_FULL
        factor, worst = least_ratio([e[3] for e in envies], [e[4] for e in envies])
        envy = self._envy_to_show(envies, worst or 0)
        goods, (viewer, holder, item, *_) = self.problem.goods, envy
        taken_out = None if item < 0 else goods.items[item]
        size = self._size_of(envy)
        witness = Witness(goods.people[viewer], goods.people[holder], taken_out, amount=size)
        return Verdict(False, witness, factor)

    def _envy_to_show(self, envies: list[Envy], worst_by_ratio: int) -> Envy:
        return envies[worst_by_ratio]

    def _size_of(self, envy: Envy) -> Fraction:
        """What the viewer would need, in her own values, to end this envy."""
        viewer, holder, _, less, more = envy
        return Fraction(more - less, self.problem.claims[holder]) * self.units[viewer]
