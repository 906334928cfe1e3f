"""Constraints read naively, and seeded divisions that keep to them."""

import itertools
import random
from fractions import Fraction
from functools import cache

import brute


def subsets(items):
    items = sorted(items)
    return (frozenset(c) for k in range(len(items) + 1) for c in itertools.combinations(items, k))


class Rules:
    """Rows and terms, with people and items as numbers. Accounts have no advances here."""

    def __init__(self, rows, terms):
        self.rows, self.terms = rows, terms
        self.people, self.items = range(len(rows)), range(len(rows[0]))
        self.prices = terms.get("prices", {})
        self.seats = [terms.get("seats", {}).get(g, 1) for g in self.items]
        claims = [terms.get("claims", {}).get(i, 1) for i in self.people]
        proceeds = terms.get("cash", 0) + sum(self.prices.values())
        self.accounts = [proceeds * Fraction(claim, sum(claims)) for claim in claims]
        self.equal_claims = len(set(claims)) == 1
        self.fits, self.best = cache(self._fits), cache(self._best)

    def __repr__(self):
        return f"Rules({self.rows}, {self.terms})"

    def value(self, i, bundle):
        barred = self.terms.get("barred", {}).get(i, ())
        return sum(self.rows[i][g] for g in bundle if g not in barred)

    def own(self, bundles):
        return [self.value(i, bundle) for i, bundle in enumerate(bundles)]

    def price(self, bundle):
        return sum(self.prices.get(g, 0) for g in bundle)

    def _fits(self, i, bundle):
        terms, can_pay = self.terms, self.terms.get("can_pay", {}).get(i, 0)
        return (
            len(bundle) <= terms.get("at_most", {}).get(i, len(bundle))
            and bundle.isdisjoint(terms.get("barred", {}).get(i, ()))
            and all(len(bundle & {*k["items"]}) <= k["at_most"] for k in terms.get("groups", ()))
            and self.price(bundle) <= self.accounts[i] + can_pay
        )

    def _best(self, i, items):
        return max(self.value(i, part) for part in subsets(items) if self.fits(i, part))

    def has_room(self, bundles):
        return all(sum(g in b for b in bundles) <= self.seats[g] for g in self.items)

    def keeps_to(self, bundles):
        return all(map(self.fits, self.people, bundles)) and self.has_room(bundles)

    def can_bind(self):
        wanted = [frozenset(g for g in self.items if self.value(i, [g])) for i in self.people]
        return max(self.seats) > 1 or not all(map(self.fits, self.people, wanted))

    def wasted(self, bundles):
        own = self.own(bundles)
        return any(
            self.best(i, bundles[i] | {g}) > own[i]
            for g in self.items
            if sum(g in b and self.value(j, [g]) > 0 for j, b in enumerate(bundles)) < self.seats[g]
            for i in self.people
        )

    def envy_factors(self, bundles):
        own, pairs = self.own(bundles), {"envy_free": [], "efx_positive": [], "ef1": []}
        for i, theirs in itertools.product(self.people, bundles):
            rests = [self.best(i, theirs - {g}) for g in theirs if self.best(i, frozenset([g]))]
            pairs["envy_free"].append((own[i], self.best(i, theirs)))
            pairs["efx_positive"].append((own[i], max(rests, default=0)))
            pairs["ef1"].append((own[i], min(rests, default=0)))
        return {name: brute.least_ratio(found) for name, found in pairs.items()}

    def pareto_optimal(self, bundles):
        own = self.own(bundles)
        as_good = [
            [b for b in subsets(self.items) if self.fits(i, b) and self.value(i, b) >= own[i]]
            for i in self.people
        ]
        return not any(
            self.has_room(other) and self.own(other) != own for other in itertools.product(*as_good)
        )

    def picked(self, rng):
        """People take what fits: mostly what they like, and now and then they stop early."""
        bundles = [frozenset() for _ in self.people]
        pairs = list(itertools.product(self.people, self.items))
        care = rng.choice([0, 1, 1, 5])
        totals = [self.value(i, self.items) or 1 for i in self.people]
        pairs.sort(key=lambda p: rng.random() - care * 3 * self.value(p[0], p[1:]) / totals[p[0]])
        for i, g in pairs[: rng.choice([None, None, None, len(pairs) // 2])]:
            grown = [b | {g} if j == i else b for j, b in enumerate(bundles)]
            bundles = grown if self.keeps_to(grown) else bundles
        return bundles


def random_constraints(rng, people, items):
    terms = {}
    if rng.random() < 0.5:
        terms["at_most"] = {i: rng.randint(1, 4) for i in range(people)}
    if rng.random() < 0.5:
        groups = (rng.sample(range(items), rng.choice([2, 2, 3])) for _ in range(rng.randint(1, 5)))
        terms["groups"] = [{"items": k, "at_most": rng.randint(1, len(k) - 1)} for k in groups]
    if rng.random() < 0.45:
        step = rng.choice([1, 1, Fraction(1, 4), 10**20])
        prices = {g: step * rng.randint(1, 9) + rng.randint(0, 1) for g in range(1, items)}
        terms |= {"count_at": "prices", "prices": prices, "can_pay": {0: step * rng.choice([0, 2])}}
    elif rng.random() < 0.6:
        terms["seats"] = {g: rng.randint(1, people) for g in range(items)}
    if rng.random() < 0.2:
        terms["barred"] = {0: [rng.randrange(items)]}
    if rng.random() < 0.15:
        terms["claims"] = {i: rng.randint(1, 3) for i in range(people)}
    return terms


def divisions(count, seed=0):
    """Rules that can bind, each with bundles."""
    rng = random.Random(seed)
    while count:
        people = rng.randint(2, 3)
        items = rng.randint(3, 11 - 2 * people)
        rows = brute.random_rows(rng, people, items)
        if (rules := Rules(rows, random_constraints(rng, people, items))).can_bind():
            count -= 1
            yield rules, rules.picked(rng)


def close_calls(count, seed=0):
    """He holds many items. Her one is worth about her best part of them, or of all but one."""
    rng = random.Random(seed)
    for _ in range(count):
        terms = random_constraints(rng, 2, 9) | {"claims": {0: 1, 1: 1}, "barred": {}}
        row = [0, *(rng.randint(4, 12) for _ in range(8))]
        terms["at_most"] = {0: rng.randint(2, 6), 1: 9}
        if "prices" in terms:
            terms["can_pay"] = {0: 0, 1: sum(terms["prices"].values())}
        rules, his = Rules([row, [0] + [1] * 8], terms), frozenset(range(1, 9))
        his = max((part for part in subsets(his) if rules.fits(1, part)), key=len)
        best = rules.best(0, his - {rng.choice([0, max(his, key=row.__getitem__)])})
        rules = Rules([[best - rng.randint(0, 1), *row[1:]], rules.rows[1]], terms)
        if rules.can_bind() and best:
            yield rules, [frozenset([0]), his]


def after(trade, bundles):
    bundles = [set(bundle) for bundle in bundles]
    for move in trade:
        if move.giver is not None:
            bundles[move.giver].remove(move.item)
        if move.taker is not None:
            assert move.item not in bundles[move.taker]
            bundles[move.taker].add(move.item)
    return list(map(frozenset, bundles))
