"""What a method guarantees for one problem."""

from dataclasses import dataclass, replace
from fractions import Fraction

NONE, FULL = Fraction(0), Fraction(1)


@dataclass(frozen=True)
class Promise:
    """`holds` names properties of the audit that will be true, and `if_optimal` more that will not
    be false once the result is proven optimal. The rest are least factors.

    The share bounds must prove `mms`. `mms_by_theorem` comes from a method that never looks at
    the shares, so the bounds need only fail to refute it. `charity` is the promise about leftovers.
    """

    holds: tuple[str, ...] = ()
    if_optimal: tuple[str, ...] = ()
    efx: Fraction = NONE
    efx_positive: Fraction = NONE
    ef1: Fraction = NONE
    mms: Fraction = NONE
    mms_by_theorem: Fraction = NONE
    charity: bool = False

    @property
    def complete(self) -> bool:
        return "complete" in self.holds

    def relaxed(self, epsilon: Fraction, delta: Fraction) -> "Promise":
        if not (epsilon or delta):
            return self
        return replace(
            self,
            efx=self.efx * (1 - delta),
            efx_positive=self.efx_positive * (1 - delta),
            ef1=self.ef1 * (1 - delta),
            mms=max(NONE, self.mms - epsilon),
        )


# What picking in turns by claim is sure of, for goods and for chores.
PICKING = Promise(("complete", "no_waste", "weak_ef1", "prop1"))
