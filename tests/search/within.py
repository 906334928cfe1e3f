"""The ladders under constraints, by enumeration, and seeded problems to climb them on."""

import itertools
import math
import random
from fractions import Fraction
from functools import cache

import brute
from audit.rules import Rules, random_constraints, subsets

from evenhand.budget import Budget
from evenhand.instance import Problem, as_instance
from evenhand.search import constrained

RUNGS = {"ef1": "ef1", "efx": "efx_positive", "envy_free": "envy_free"}


def problem_of(rules):
    return Problem.of(as_instance(rules.rows, rules.terms))


def rank(rules, bundles, method):
    bundles = list(map(frozenset, bundles))
    own, claims = rules.own(bundles), claims_of(rules)
    envy = []
    if method == "best" and rules.equal_claims:
        factors = rules.envy_factors(bundles)
        envy = [factors[name] == 1 for name in RUNGS.values()]
    served = [Fraction(value) ** claim for value, claim in zip(own, claims, strict=True) if value]
    return *envy, len(served), math.prod(served)


def claims_of(rules):
    return [rules.terms.get("claims", {}).get(i, 1) for i in rules.people]


@cache
def without_waste(rules):
    """Holding what one values at 0 can only add envy, so that is left out."""
    choices = [
        [b for b in subsets(g for g in rules.items if rules.value(i, [g])) if rules.fits(i, b)]
        for i in rules.people
    ]
    return [b for b in itertools.product(*choices) if rules.has_room(b) and not rules.wasted(b)]


@cache
def top(rules, method):
    return max(rank(rules, bundles, method) for bundles in without_waste(rules))


def keeps_the_floor(rules, bundles):
    sets = list(map(frozenset, bundles))
    once_each = list(map(len, sets)) == list(map(len, bundles))
    return once_each and rules.keeps_to(sets) and not rules.wasted(sets)


def ladder_is_true(rules, method="best", must_prove=True):
    outcome = getattr(constrained, method)(problem_of(rules), Budget())
    ours, highest = rank(rules, outcome.bundles, method), top(rules, method)
    for place, rung in enumerate(RUNGS if len(ours) > 2 else ()):
        reach = outcome.ladder[rung]
        if RUNGS[rung] not in outcome.unproven and (reach == "reached") != ours[place]:
            return False
        if reach == "impossible" and highest[place]:
            return False
    is_top = ours == highest if outcome.optimal else not must_prove
    return keeps_the_floor(rules, outcome.bundles) and is_top


def varied(seed):
    """Values of many kinds, under any mix of the terms. Some have twins, and some copies."""
    rng = random.Random(seed)
    while True:
        people = rng.choice([1, 2, 2, 3, 3, 3, 4])
        items = rng.randint(3, (7, 7, 5, 4)[people - 1])
        rows = brute.random_rows(rng, people, items)
        if rng.random() < 0.3:
            common = [rng.choice([0, 1, 1, 2]) for _ in range(items)]
            size, noise = rng.choice([(1, 0), (1, 0), (2**50, 3), (10**30, 3)])
            rows = [[size * v + rng.randint(0, noise) for v in common] for _ in range(people)]
        terms = random_constraints(rng, people, items)
        if people == 1:
            terms.pop("barred", None)
        if (rules := Rules(rows, terms)).can_bind():
            return rules
