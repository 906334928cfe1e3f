"""The definitions with money, read naively, and seeded estates to try them on."""

import itertools
import random
from fractions import Fraction

import numpy as np

from evenhand.budget import Budget
from evenhand.errors import InputError
from evenhand.instance import as_instance
from evenhand.instance.problem import Problem
from evenhand.settlement import settle, settle_with_least_envy
from evenhand.settlement.estate import Estate, Floor, Holdings
from evenhand.settlement.remaining_envy import Payments

SOLVERS = {"best": settle, "least-envy": settle_with_least_envy}
NO_FLOOR = Floor()


def problem_of(rows, **terms):
    return Problem.of(as_instance(rows, terms))


def random_estate(seed, people, items, **fixed):
    """Small values, so that ties are common, under any mix of terms that can be met."""
    draw = random.Random(f"{seed} {people} {items}")
    while True:
        top = draw.choice([3, 12, 100])
        common = [draw.randint(1, top) * draw.choice([1, 1, 1, 6]) for _ in range(items)]
        taste, zeros = draw.choice([0, 2, top]), draw.choice([0, 0.2, 0.5])
        rows = [
            [0 if draw.random() < zeros else each + draw.randint(0, taste) for each in common]
            for _ in range(people)
        ]
        priced = draw.choice([0, 0, 0.5, 1])
        terms = {
            "cash": draw.choice([0, 0, draw.randint(1, 3 * top), -draw.randint(1, top)]),
            "prices": {
                g: draw.randint(each // 2, each + 1)
                for g, each in enumerate(common)
                if draw.random() < priced
            },
        }
        if draw.random() < 0.5:
            limits = [0, 0, draw.randint(1, top), Fraction(top, 3), "any"]
            terms["can_pay"] = {i: draw.choice(limits) for i in range(people)}
        if draw.random() < 0.35:
            terms["claims"] = {i: draw.randint(1, 4) for i in range(people)}
        if draw.random() < 0.2:
            terms["advances"] = {draw.randrange(people): draw.randint(1, 2 * top)}
        if draw.random() < 0.2 and people > 1 and items > 1:
            terms["barred"], terms["left_to"] = {0: [0]}, {items - 1: 1}
        elif draw.random() < 0.2 and items > 1:
            terms["keeps"] = {items - 1: draw.randrange(people)}
        if draw.random() < 0.3 and "prices" not in fixed:
            terms["owed_on"] = {g: price // 2 for g, price in terms["prices"].items() if g < 2}
        try:
            return problem_of(rows, **terms | fixed)
        except InputError:
            continue


def loved_things(seed, people, items, **fixed):
    """Cheap things that heirs love, and by seed a house, debts, a gift, a pension or claims."""
    draw = random.Random(f"loved {seed} {people} {items}")
    prices = [draw.choice([5, 40, 100, 300]) for _ in range(items)]
    rows = [
        [int(price * draw.choice([0, 0.8, 1.3, 6, 9]) * draw.uniform(0.8, 1.2)) for price in prices]
        for _ in range(people)
    ]
    terms = {
        "cash": draw.choice([0, 0, 30, 2_000]),
        "prices": {g: price for g, price in enumerate(prices) if g % 5 != 4},
        "can_pay": {i: draw.choice([0, 0, 50, 7_000]) for i in range(people)},
    }
    if seed % 3 == 1:
        terms["prices"][0], terms["owed_on"] = 20_000, {0: draw.choice([0, 12_000])}
        for row in rows:
            row[0] = draw.randint(18_000, 24_000)
    if seed % 4 == 2:
        terms["cash"] = -sum(prices[:4]) // 3
    if seed % 5 == 3:
        terms["advances"] = {0: draw.choice([60, 900])}
    if seed % 7 in (1, 4) and items > 1:
        terms["keeps"] = {items - 1: people - 1}
    if seed % 11 < 3:
        terms["claims"] = {i: draw.randint(1, 3) for i in range(people)}
    return problem_of(rows, **terms | fixed)


def floor_of(method, problem):
    terms = problem.money
    unburdened = terms.cash >= 0 and not any(terms.advances)
    if method == "least-envy":
        return Floor(unburdened, unburdened and problem.equal_claims, False)
    return Floor(unburdened and problem.equal_claims, True, terms.proceeds >= 0)


def least_to_end_with(problem):
    """Her part of a sale. Those who have had least share it, and the rest have had too much."""
    terms, heirs = problem.money, list(zip(problem.money.advances, problem.claims, strict=True))
    sharers = ([(a, w) for a, w in heirs if a / w <= had / claim] for had, claim in set(heirs))
    level = min(
        (terms.proceeds + sum(had for had, _ in some)) / sum(claim for _, claim in some)
        for some in sharers
    )
    parts = (max(level, 0) * claim - had for had, claim in heirs)
    return [max(part, -kept) for part, kept in zip(parts, terms.kept, strict=True)]


class Naive:
    """An allocation of a problem's goods. `owners[g]` is None if the item is sold or unwanted."""

    def __init__(self, problem, owners):
        goods, self.terms, self.owners = problem.goods, problem.money, owners
        self.people, self.claims = range(len(goods.people)), problem.claims
        prices = [price or 0 for price in self.terms.prices]
        held = [[g for g, owner in enumerate(owners) if owner == j] for j in self.people]
        worths = [
            [[max(goods.value(i, [g]), prices[g]) for g in bundle] for bundle in held]
            for i in self.people
        ]
        self.seen = [[sum(each) for each in row] for row in worths]
        self.top = [[max(each, default=0) for each in row] for row in worths]
        sold = [g for g, owner in enumerate(owners) if owner is None and g not in problem.unwanted]
        self.sold, self.least = sold, least_to_end_with(problem)
        self.bids = {g: [goods.value(i, [g]) for i in self.people] for g in sold}
        self.loss = sum(max(*self.bids[g], prices[g]) - prices[g] for g in sold)
        self.pot = self.terms.cash + sum(prices[g] for g in sold)
        self.total = sum(self.seen[i][i] for i in self.people) + self.pot - self.terms.cash
        self.pairs = list(itertools.permutations(self.people, 2))

    @classmethod
    def of_bundles(cls, problem, bundles):
        holder = {g: i for i, bundle in enumerate(bundles) for g in bundle}
        assert all(problem.takers[i, g] for g, i in holder.items())
        return cls(problem, [holder.get(g) for g in range(len(problem.goods.items))])

    @classmethod
    def of(cls, problem, outcome):
        placed = [*itertools.chain(*outcome.bundles), *outcome.sold, *problem.unwanted]
        assert sorted(placed) == list(range(len(problem.goods.items)))
        assert all(problem.money.prices[g] is not None for g in outcome.sold)
        return cls.of_bundles(problem, outcome.bundles)

    def envy(self, money, i, j):
        theirs, mine = (self.seen[i][k] + money[k] + self.terms.advances[k] for k in (j, i))
        return Fraction(theirs) * self.claims[i] / self.claims[j] - mine

    def envies(self, money):
        """Largest first."""
        return [*sorted((max(self.envy(money, *pair), 0) for pair in self.pairs), reverse=True), 0]

    def cap(self, i, j):
        return Fraction(self.top[i][j]) * max(self.claims[i], self.claims[j]) / self.claims[j]

    def someone_loses(self, money):
        return any(self.seen[i][i] + money[i] < self.least[i] for i in self.people)

    def someone_paid_is_envied(self, money):
        return any(money[j] > 0 and self.envy(money, i, j) > 0 for i, j in self.pairs)

    def someone_would_buy_back(self, money):
        prices, limits = self.terms.prices, self.terms.limits
        return any(
            bid > prices[g] and (limit is None or x + limit >= prices[g])
            for g in self.sold
            for bid, x, limit in zip(self.bids[g], money, limits, strict=True)
        )

    def allows(self, money, floor=NO_FLOOR):
        limits = zip(money, self.terms.limits, strict=True)
        if sum(money) != self.pot or any(most is not None and x < -most for x, most in limits):
            return False
        if floor.within_an_item and any(self.envy(money, *p) > self.cap(*p) for p in self.pairs):
            return False
        if floor.paid_unenvied and self.someone_paid_is_envied(money):
            return False
        return not (floor.nobody_loses and self.someone_loses(money))

    def rank(self, method, money):
        """On the method's ladder, where lower is better."""
        envy, last = self.envies(money)[0], (-self.total, len(self.sold))
        if method == "least-envy":
            return envy, *last
        faults = self.someone_loses(money), self.someone_would_buy_back(money)
        return *faults, envy + self.loss, *last

    def corners(self, envy=None):
        """For three people: the payments at which two of the lines that matter cross.

        Those are where two envies are equal, or else where one is `envy`.
        """

        def line(form):
            at = [form([x, y, self.pot - x - y]) for x, y in ((0, 0), (1, 0), (0, 1))]
            return at[1] - at[0], at[2] - at[0], at[0]

        envies = [line(lambda money, pair=pair: self.envy(money, *pair)) for pair in self.pairs]
        lines = set(envies)
        lines |= {(a, b, c - self.cap(*p)) for p, (a, b, c) in zip(self.pairs, envies, strict=True)}
        if envy is None:
            pairs = itertools.combinations(envies, 2)
            lines |= {(a - d, b - e, c - f) for (a, b, c), (d, e, f) in pairs}
        else:
            lines |= {(a, b, c - envy) for a, b, c in envies}
        for i, limit in enumerate(self.terms.limits):
            ends = (0, limit or 0, self.seen[i][i] - self.least[i])
            lines |= {line(lambda money, i=i, k=k: money[i] + k) for k in ends}
        crossings = {
            (Fraction(b * f - c * e) / across, Fraction(c * d - a * f) / across)
            for (a, b, c), (d, e, f) in itertools.combinations(lines, 2)
            if (across := a * e - b * d)
        }
        return [[x, y, self.pot - x - y] for x, y in crossings]


def allocations(estate):
    """Every choice of owners for an `Estate`."""
    choices = [
        [*column.nonzero()[0].tolist(), *[estate.buyer] * bool(priced)]
        for column, priced in zip(estate.takers.T, estate.priced, strict=True)
    ]
    return itertools.product(*choices)


def every_settlement(method, problem):
    """Each allocation with its best payments, which have tests of their own."""
    estate, floor = Estate(problem), floor_of(method, problem)
    floors = [floor._replace(nobody_loses=True), floor] if method == "best" else [floor]
    for owners in allocations(estate):
        holdings = Holdings(estate, np.array(owners, np.intc))
        for each in floors:
            payments = Payments(holdings, each, Budget().spend)
            if found := payments.least_envy(Fraction(10**60)):
                found = payments.lower_each_envy(found) if holdings.loss else found
                yield Naive.of_bundles(problem, holdings.bundles()), holdings.money(found.fortunes)
                break


def check_ladder(method, problem):
    outcome = SOLVERS[method](problem, Budget())
    truth, every = Naive.of(problem, outcome), list(every_settlement(method, problem))
    assert truth.allows(outcome.money, floor_of(method, problem))
    assert truth.rank(method, outcome.money) == min(each.rank(method, x) for each, x in every)
    assert outcome.optimal and outcome.stopped_by is None
    check_claims(method, outcome, truth, every)
    return outcome


def check_claims(method, outcome, truth, every):
    """Whatever the outcome calls proven is true, however early its search ended."""
    ladder, rank = outcome.ladder, truth.rank(method, outcome.money)
    top = min(each.rank(method, x) for each, x in every)
    envy, least = truth.envies(outcome.money)[0], min(each.envies(x)[0] for each, x in every)
    assert (ladder["envy_free"] == "reached") == (not envy)
    assert ladder["envy_free"] != "impossible" or least
    assert ladder["least_envy"] == "not_found" or envy == least
    assert outcome.optimal == (ladder["total"] == "reached") != (outcome.stopped_by == "work")
    assert not outcome.optimal or rank == top
    if method == "best":
        for place, name in enumerate(("nobody_loses", "no_buy_back")):
            assert (ladder.get(name, "reached") == "reached") == (not rank[place])
            assert ladder.get(name) != "impossible" or top[: place + 1] == rank[: place + 1]
        assert ladder["envy_and_loss"] == "not_found" or not rank[2] or rank[:3] == top[:3]
