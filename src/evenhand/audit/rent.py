"""The audit of rooms and rents. A tenant's gain is her room's value less her rent."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from evenhand.audit.findings import Witness
from evenhand.audit.ledger import Ledger, common_unit, values_in
from evenhand.audit.pareto.rooms import find_better_rooms
from evenhand.audit.terms_kept import beyond_limits
from evenhand.audit.verdicts import HOLDS, NOTHING, Verdict
from evenhand.budget import Budget
from evenhand.errors import quoted
from evenhand.instance import Kind
from evenhand.instance.numbers import exact_text


class RentLedger(Ledger, kind=Kind.RENT):
    def _tally(self) -> None:
        assert self.problem.rent
        self._terms, rooms = self.problem.rent, self.problem.goods
        unit = common_unit(rooms, (*self._terms.budgets, *self.money))
        rents = [int(-amount / unit) for amount in self.money]
        values = values_in(unit, rooms)
        self.everything = values.sum(axis=1).tolist()
        largest = 2 * (max(self.everything) + max(map(abs, rents)))
        self._count_in((unit,) * len(rents), values, largest)
        # By viewer and tenant, what the viewer would gain with his room and his rent.
        gains = np.stack([self.worth[:, bundle].sum(axis=1) for bundle in self.bundles], axis=1)
        gains = gains.astype(self.worth.dtype) - np.array(rents, dtype=self.worth.dtype)
        self._envy = gains - gains.diagonal()[:, None]
        self.envied = (self._envy > 0).any(axis=0).tolist()

    def verdicts(self, shares: Sequence[Any], budget: Budget) -> dict[str, Verdict]:
        people, envy_free, no_negative_rent = self.problem.goods.people, HOLDS, HOLDS
        if any(self.envied):
            viewer, holder = divmod(int(self._envy.argmax()), len(people))
            witness = Witness(people[viewer], people[holder], amount=self.largest_envy())
            envy_free = Verdict(False, witness)
        if (paid := max(self.money)) > 0:
            no_negative_rent = Verdict(False, Witness(people[self.money.index(paid)], amount=paid))
        if any(len(bundle) != 1 for bundle in self.bundles):
            efficient = Verdict(None)
        elif envy_free.holds:
            efficient = HOLDS  # Each has her best room at these rents, so no total is higher.
        else:
            efficient = find_better_rooms(self, self._terms, budget)
        return {
            "complete": self._complete(),
            "envy_free": envy_free,
            "no_negative_rent": no_negative_rent,
            "pareto_optimal": efficient,
        }

    def largest_envy(self) -> Fraction:
        return int(self._envy.max()) * self.units[0]

    def breaches(self) -> Iterator[str]:
        for person, bundle in zip(self.problem.goods.people, self.bundles, strict=True):
            if len(bundle) != 1:
                rooms = f"{len(bundle)} rooms" if bundle else "no room"
                yield f"person {quoted(person)} has {rooms}, but with rent everyone has one"
        paid, rent = -sum(self.money, NOTHING), self._terms.total
        if paid != rent and not any(self.money):
            yield "no rents are given; say what each person pays, as that person's money"
        elif gap := paid - rent:
            yield (
                f"the rents do not add up: people pay {exact_text(paid)} in all, which is "
                f"{exact_text(abs(gap))} {'more' if gap > 0 else 'less'} than the rent of "
                f"{exact_text(rent)}"
            )
        yield from beyond_limits(self, self._terms.budgets)
