"""Chores from their definitions, and the ladder by enumeration. It shares no code with Evenhand."""

import random
from fractions import Fraction
from itertools import product
from typing import NamedTuple


class Facts(NamedTuple):
    own: list
    envy_free: bool
    efx: bool
    weak_ef1: bool
    prop1: bool
    loads: list


class Household:
    """People and chores are numbered. `barred` is a list of chores for each person."""

    def __init__(self, costs, claims=None, barred=None):
        self.costs, self.people = costs, range(len(costs))
        self.claims = claims or [1] * len(costs)
        self.barred = barred or [[] for _ in costs]
        self.equal, self.has_bars = len(set(self.claims)) == 1, any(self.barred)

    def __repr__(self):
        return f"Household({self.costs}, {self.claims}, {self.barred})"

    @property
    def terms(self):
        barred = {person: chores for person, chores in enumerate(self.barred) if chores}
        return {"chores": True, "claims": dict(enumerate(self.claims)), "barred": barred}

    def takers(self, chore):
        able = [i for i in self.people if chore not in self.barred[i]]
        return [i for i in able if not self.costs[i][chore]] or able

    def owners(self, bundles):
        """Fails unless every chore is done once, within the bars and without waste."""
        done = sorted((chore, i) for i in self.people for chore in bundles[i])
        assert [chore for chore, _ in done] == list(range(len(self.costs[0])))
        assert all(person in self.takers(chore) for chore, person in done)
        return [person for _, person in done]

    def facts(self, owners):
        w, own, loads, verdicts = self.claims, [], [], []
        for i, row in enumerate(self.costs):
            felt = [0 for _ in w]
            for cost, owner in zip(row, owners, strict=True):
                felt[owner] += cost
            mine = [cost for cost, j in zip(row, owners, strict=True) if j == i and cost] or [0]
            over = [(w[j] * felt[i] - w[i] * felt[j], j) for j in self.people]
            own.append(felt[i])
            loads.append(Fraction(felt[i] * sum(w), w[i] * (sum(row) or 1)))
            verdicts.append(
                (
                    all(excess <= 0 for excess, _ in over),
                    all(excess <= w[j] * min(mine) for excess, j in over),
                    all(excess <= max(w[i], w[j]) * max(mine) for excess, j in over),
                    (felt[i] - max(mine)) * sum(w) <= w[i] * sum(row),
                )
            )
        return Facts(own, *map(all, zip(*verdicts, strict=True)), loads)

    def shares(self):
        return [makespan(row, len(self.costs)) for row in self.costs]

    def rank(self, facts, shares):
        """Floor, ratio, EFX, no envy, worst load, sum of loads; the higher the better."""
        floor = facts.weak_ef1 and (self.has_bars or facts.prop1)
        pairs = zip(shares, facts.own, strict=True)
        ratio = min([1, *(Fraction(share, own) for share, own in pairs if own)])
        among_equals = (ratio, facts.efx, facts.envy_free) if self.equal else (1, True, True)
        return (floor, *among_equals, -max(facts.loads), -sum(facts.loads))

    def tops(self):
        """The ranks that the best may have, and the highest rank of all."""
        takers = map(self.takers, range(len(self.costs[0])))
        every, shares = [self.facts(owners) for owners in product(*takers)], self.shares()
        ranked = [(self.rank(facts, shares), facts) for facts in every]
        highest = max(rank for rank, _ in ranked)
        if not (self.equal and highest[3]):
            return {highest}, highest
        lower = max(rank[:3] + rank[4:] for rank, _ in ranked)
        instead = {rank for rank, _ in ranked if rank[:3] + rank[4:] == lower}
        tops = set()
        for own in {tuple(facts.own) for rank, facts in ranked if rank == highest}:
            spared = (all(map(int.__le__, f.own, own)) and sum(f.own) < sum(own) for f in every)
            tops |= instead if any(spared) else {highest}
        return tops, highest


def makespan(row, parts):
    loads = {(0,) * parts}
    for cost in row:
        loads = {
            tuple(sorted((*each[:k], each[k] + cost, *each[k + 1 :])))
            for each in loads
            for k in range(parts)
        }
    return min(map(max, loads))


def random_household(seed, people, chores, claims=False, bars=False):
    """With zeros, copies, twins, near ties in long numbers, and costs too far apart for floats."""
    draw = random.Random(f"{seed} {people} {chores}")
    base = [draw.choice((1, 1, 2, 3, 5, 8, 20)) for _ in range(chores)]
    cost = (
        lambda minutes: minutes * draw.randint(1, 4),
        lambda minutes: minutes * draw.randint(0, 2),
        lambda minutes: minutes,
        lambda minutes: 10 * minutes + draw.randint(0, 3),
        lambda minutes: minutes * 10**30 + draw.randint(0, 3),
        lambda minutes: draw.randint(0, 9),
        lambda minutes: 10 ** (20 * minutes) * draw.randint(1, 3),
    )[seed % 7]
    costs = [[cost(minutes) for minutes in base] for _ in range(people)]
    if draw.random() < 0.3:
        costs[-1] = costs[0].copy()
    if chores and draw.random() < 0.3:
        costs = [[*row[:-1], row[0]] for row in costs]
    barred = [[] for _ in costs]
    for chore in range(chores if bars else 0):
        for person in draw.sample(range(people), people - 1):
            if costs[person][chore] and draw.random() < 0.35:
                barred[person].append(chore)
    parts = [draw.choice((1, 1, 2, 3, 7, 10**25 + 1)[: 5 + (seed % 5 == 0)]) for _ in costs]
    return Household(costs, parts if claims else None, barred)
