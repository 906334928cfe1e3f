"""Chores and rent read naively, and seeded households to try them on."""

import itertools
import random
from fractions import Fraction

import brute


class Rota:
    def __init__(self, costs, terms):
        self.costs, self.terms = costs, {"chores": True, **terms}
        self.people, self.chores = range(len(costs)), range(len(costs[0]))
        stated = [terms.get("claims", {}).get(i, 1) for i in self.people]
        self.claims = [Fraction(claim, sum(stated)) for claim in stated]
        barred = terms.get("barred", {})
        self.able = [[i for i in self.people if g not in barred.get(i, ())] for g in self.chores]

    def __repr__(self):
        return f"Rota({self.costs}, {self.terms})"

    def bundles_of(self, owners):
        return [[g for g in self.chores if owners[g] == i] for i in self.people]

    def share(self, i):
        splits = brute.allocations(len(self.people), len(self.chores))
        return min(max(brute.worth(self.costs[i], part) for part in split) for split in splits)

    def holds(self, bundles):
        w, found = self.claims, {}

        def require(name, condition):
            found[name] = found.get(name, True) and bool(condition)

        for i, row in enumerate(self.costs):
            borne = [row[g] for g in bundles[i]]
            mine, top = sum(borne), max(borne, default=0)
            felt_by_all = (
                all(self.costs[j][g] for j in self.able[g]) for g in bundles[i] if row[g]
            )
            require("no_waste", all(felt_by_all))
            require("proportional", mine <= w[i] * sum(row))
            require("prop1", mine - top <= w[i] * sum(row))
            taken_out = {
                "envy_free": 0,
                "efx": min(borne, default=0),
                "efx_positive": min(filter(None, borne), default=0),
                "ef1": top,
            }
            for j in self.people:
                theirs = brute.worth(row, bundles[j])
                for name, less in taken_out.items():
                    require(name, (mine - less) / w[i] <= theirs / w[j])
                removed, added = (mine - top) / w[i], (theirs + top) / w[j]
                require("weak_ef1", removed <= theirs / w[j] or mine / w[i] <= added)
        return found

    def pareto_optimal(self, bundles):
        own = brute.own(self.costs, bundles)
        others = (brute.own(self.costs, self.bundles_of(o)) for o in itertools.product(*self.able))
        return not any(
            other != own and all(a <= b for a, b in zip(other, own, strict=True))
            for other in others
        )


def rotas(count, seed=0):
    """Each with bundles, in which a chore more often goes to whoever minds it less."""
    rng = random.Random(seed)
    for costs in brute.instances(count, most_allocations=250, seed=seed):
        people, terms = range(len(costs)), {}
        if rng.random() < 0.4:
            terms["claims"] = {i: rng.choice([1, 1, 2, 5]) for i in people}
        if len(people) > 1 and rng.random() < 0.4:
            terms["barred"] = {0: [g for g, cost in enumerate(costs[0]) if cost][::3]}
        rota = Rota(costs, terms)
        owners = [
            min(rng.choices(able, k=2), key=lambda i, g=g: costs[i][g] / (sum(costs[i]) or 1))
            for g, able in enumerate(rota.able)
        ]
        yield rota, rota.bundles_of(owners)


def flats(count, seed=0):
    """Values, terms, each tenant's room, and each tenant's rent."""
    rng = random.Random(seed)
    for _ in range(count):
        size, step = rng.randint(1, 4), rng.choice([1, Fraction(1, 4), 10**25])
        values = [[step * rng.randint(0, 9) for _ in range(size)] for _ in range(size)]
        rents = [step * Fraction(rng.randint(-2, 18), 3) for _ in values]
        rents[0] += max(0, step - sum(rents))
        to_spare = {i: step * rng.choice([0, 0, 1, 2]) for i in range(size) if rng.random() < 0.7}
        budgets = {i: max(0, rents[i]) + more for i, more in to_spare.items()}
        yield values, {"rent": sum(rents), "can_pay": budgets}, rng.sample(range(size), size), rents


def rooms_can_be_improved(values, terms, rooms, rents):
    """Whether other rooms, at the most that leaves each as well off, cover the rent."""
    gains = [row[room] - rent for row, room, rent in zip(values, rooms, rents, strict=True)]
    for other in itertools.permutations(rooms):
        worth = [row[room] for row, room in zip(values, other, strict=True)]
        even = [value - gain for value, gain in zip(worth, gains, strict=True)]
        offers = [min(rent, terms["can_pay"].get(i, rent)) for i, rent in enumerate(even)]
        if sum(offers) >= terms["rent"] < sum(even):
            return True
    return False
