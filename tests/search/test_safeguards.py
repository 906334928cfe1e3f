"""Each safeguard of a proof has instances that need it.

They get true claims as the code stands. To show that they test something, each safeguard is also
taken out in turn, and must then let a false claim through.
"""

import math
import random
from decimal import Decimal, localcontext
from functools import cache

import pytest
from wills import Will

from evenhand.budget import Budget
from evenhand.instance import Problem, as_instance
from evenhand.kernels.envy_level import envy_level
from evenhand.kernels.few_allocations import Enumeration
from evenhand.kernels.logarithm import ln
from evenhand.search import (
    candidate,
    climb,
    dear_items,
    exhaustive,
    prover,
    rounded,
    rungs,
    shortcut,
)
from evenhand.search.incumbent import Incumbent
from evenhand.search.ladders import ladder_of_best, ladder_of_nash
from evenhand.search.prover import Prover
from evenhand.search.requirement import Requirement
from evenhand.search.rungs import Dues
from evenhand.search.welfare import exceeds_one
from evenhand.shares import ShareBounds, bounds_for


def near_ties(seed):
    """Values that differ by a little, on top of something near the limits of doubles."""
    rng = random.Random(seed)
    people = rng.randint(2, 3)
    items = rng.randint(3, 7 if people == 2 else 5)
    size = rng.choice([2**50 // items, 2**50, 2**52, 2**62, 10**30])
    common = [size * rng.choice([0, 1, 1, 1, 2]) for _ in range(items)]
    return Will([[price + rng.randint(0, 3) for price in common] for _ in range(people)], {})


def all_dear(seed):
    rng = random.Random(seed)
    common = [2**60 * rng.randint(1, 2) for _ in range(rng.randint(4, 6))]
    return Will([[price + rng.randint(0, 9000) for price in common] for _ in range(2)], {})


def twins(seed):
    """The same values, but for their scale or their claims."""
    rng = random.Random(seed)
    row = [rng.randint(1, 4) for _ in range(rng.randint(2, 5))]
    rows = [[value * rng.choice([1, 1, 3]) ** (i % 2) for value in row] for i in range(2)]
    rows += [[value * rng.choice([1, 5]) for value in row] if seed % 3 else [5 * v for v in row]]
    return Will(rows, {"claims": {i: rng.randint(1, 3) for i in range(3)}} if seed % 2 else {})


def small(seed):
    rng = random.Random(seed)
    common = [rng.randint(1, 9) for _ in range(rng.randint(4, 6))]
    return Will([[price + rng.randint(0, 2) for price in common] for _ in range(3)], {})


def one_price_list(seed):
    rng = random.Random(seed)
    row = [rng.randint(1, 9) for _ in range(rng.randint(4, 6))]
    return Will([row] * 3, {"claims": {i: rng.randint(1, 4) for i in range(3)}})


class StuckBounds(ShareBounds):
    """Wide bounds that no work narrows, as on a row too hard for the budget."""

    def __init__(self, row, parts):
        super().__init__(row, parts)
        self.lower, self.upper = self.lower * 9 // 10, int(row.sum()) // parts

    def advance(self, budget, epsilon=0):
        budget.spend(10**6)

    def reaches(self, target, budget):
        return None


@cache
def solved(will):
    known = will.shares()
    return known, max(will.rank(bundles, known) for bundles in will.without_waste())


def ladder_is_true(will, stuck=False):
    problem = Problem.of(as_instance(will.rows, will.terms))
    rows = zip(problem.goods.scaled, problem.share_parts, strict=True)
    shares = [(StuckBounds if stuck else ShareBounds)(row, parts) for row, parts in rows]
    table = rounded.Rounded(problem)
    search = climb.Climb(table, ladder_of_best(table, shares), Budget(30_000_000), None)
    search.run()
    outcome, (known, top) = search.outcome(), solved(will)
    ours = will.rank(outcome.bundles, known)
    holds = will.holds(outcome.bundles)
    return (
        (stuck or outcome.optimal)
        and (not outcome.optimal or ours == top)
        and (outcome.ladder["envy_free"] == "reached") == holds["envy_free"]
        and (outcome.ladder["envy_free"] != "impossible" or not top[-2])
        and (outcome.ladder.get("full_shares") != "impossible" or top[2] < 1)
    )


def ladder_is_true_with_stuck_shares(will):
    return ladder_is_true(will, stuck=True)


def shortcut_is_true(will):
    problem = Problem.of(as_instance(will.rows))
    outcome = shortcut.best_by_enumeration(problem, bounds_for(problem.goods), Budget())
    known, top = solved(will)
    if outcome is None:
        return True
    no_envy = outcome.ladder["envy_free"] == "reached"
    return will.rank(outcome.bundles, known) == top and no_envy == top[-2]


def no_item_is_too_dear_for_an_envy_free_division(will):
    table = rounded.Rounded(Problem.of(as_instance(will.rows, will.terms)))
    return not any(
        dear_items.some_item_is_too_dear(
            table, candidate.Candidate.of(table, table.owners(bundles))
        )
        for bundles in will.without_waste()
        if will.holds(bundles)["envy_free"]
    )


def no_envy_meets_its_needs(will):
    problem = Problem.of(as_instance(will.rows, will.terms))
    needs = rungs.NoEnvy.of_goods(problem).at_top(Requirement(0, (0,) * len(will.rows))).needs
    return all(
        own >= need * unit
        for bundles in will.without_waste()
        if will.holds(bundles)["envy_free"]
        for own, need, unit in zip(will.own(bundles), needs, problem.goods.units, strict=True)
    )


def welfare_alone_is_true(will):
    """Whichever allocation the total proves, with no search, has the most welfare."""
    problem = Problem.of(as_instance(will.rows, will.terms))
    table = rounded.Rounded(problem)
    every = [b for b in will.without_waste() if all(b)]
    products = [math.prod(map(pow, will.own(bundles), problem.claims)) for bundles in every]
    for bundles, product in zip(every[::5], products[::5], strict=True):
        start = candidate.Candidate.of(table, table.owners(bundles))
        proving = Prover(Incumbent(table, ladder_of_nash(table), start, None))
        proving.prove_by_the_total()
        if proving.proof.most_welfare and product < max(products):
            return False
    return True


def needs_from_upper_bounds(self, part):
    return [-(-part * bounds.upper // self.scale) for bounds in self.bounds]


def ranked_without_doubt(self, met, budget):
    self._incumbent.consider(met)
    return True


def kinds_by(person_key, matrix=lambda table: table.exact):
    def kinds(table):
        people = [
            (tuple(row), person_key(table, i)) for i, row in enumerate(matrix(table).tolist())
        ]
        return rounded.numbered(people), rounded.numbered(map(tuple, matrix(table).T.tolist()))

    return property(kinds)


NEAR_TIES = [near_ties(seed) for seed in (1, 2, 3, 6, 9, 10, 12, 13, 14, 27, 30)]
# A house of 2**62 costs the small things their last bits.
BESIDE_A_HOUSE = [
    Will([[2**62, *row] for row in rows], {})
    for rows in (
        [[1400, 3500, 4, 3, 5], [1, 600, 300, 4, 4], [0, 300, 2, 3, 0]],
        [[600, 1, 0, 1200, 600], [3, 1, 3, 3500, 2800], [0, 900, 5, 1500, 2]],
        [[1, 0, 2, 5], [2, 3, 5, 1], [0, 0, 1, 4]],
    )
]
ALL_DEAR = [all_dear(seed) for seed in range(16)]
EVEN = [Will([[3, 1, 1, 1]] * 2, {}), Will([[7, 3, 4, 2, 5]] * 3, {})]
BARELY_EVEN = [
    Will([[2**60 + a, 2**60 + b, 2**61 + c] for a, b, c in rows], {})
    for rows in (
        [(2201, 1033, 3294), (4179, 1033, 4959)],
        [(4185, 5874, 10073), (8684, 5874, 14320)],
    )
]
SMALL = [small(seed) for seed in (0, 1, 2, 19, 20)]
TWINS = [twins(seed) for seed in range(55, 65)]
ONE_PRICE_LIST = [one_price_list(seed) for seed in range(12)]
BY_CLAIM = [Will([[4, 1, 1], [4, 1, 1]], {"claims": {0: 2, 1: 1}})]

# For each: what to replace and with what, the check that then fails, and where.
SAFEGUARDS = {
    "the margin on sums of doubles": (
        (exhaustive, "margin", lambda table: 0.0),
        ladder_is_true,
        NEAR_TIES,
    ),
    "the error of rounded values": (
        (exhaustive, "rounding_errors", lambda table: [0] * table.people),
        ladder_is_true,
        BESIDE_A_HOUSE,
    ),
    "exact envy where rounded values leave doubt": (
        (candidate, "envy_level", lambda *given: envy_level(*given[:3], 0)),
        ladder_is_true,
        NEAR_TIES,
    ),
    "a grain no larger than a step of the product": (
        (exhaustive, "grain", lambda *_: 0.01),
        ladder_is_true,
        SMALL,
    ),
    "twins have the same claim": (
        (rounded.Rounded, "kinds", kinds_by(lambda table, i: table.goods.units[i])),
        ladder_is_true,
        TWINS,
    ),
    "twins and copies are alike before rounding": (
        (rounded.Rounded, "kinds", kinds_by(lambda *_: 0, lambda table: table.whole)),
        ladder_is_true,
        NEAR_TIES,
    ),
    "needs come from lower bounds": (
        (Dues, "needs", needs_from_upper_bounds),
        ladder_is_true_with_stuck_shares,
        SMALL,
    ),
    "an allocation left in doubt spoils the proof": (
        (Prover, "_rank", ranked_without_doubt),
        ladder_is_true_with_stuck_shares,
        SMALL,
    ),
    "the shortcut checks a rounded winner again": (
        (shortcut, "_is_truly", lambda *_: True),
        shortcut_is_true,
        ALL_DEAR,
    ),
    "the shortcut overlooks envy that rounding made": (
        (shortcut, "Enumeration", lambda *given: Enumeration(*given[:3], 0, given[4])),
        shortcut_is_true,
        BARELY_EVEN,
    ),
    "the shortcut compares close products exactly": (
        (shortcut, "has_more_welfare", lambda *_: False),
        shortcut_is_true,
        ALL_DEAR,
    ),
    "the margin on a dear item": (
        (dear_items, "_MARGIN", 1 - 1e-12),
        no_item_is_too_dear_for_an_envy_free_division,
        EVEN + NEAR_TIES + TWINS + BARELY_EVEN,
    ),
    "a fixed total has most welfare only where no step raises it": (
        (prover, "has_most_welfare", lambda *_: True),
        welfare_alone_is_true,
        ONE_PRICE_LIST,
    ),
    "the dearest item is matched claim for claim": (
        (rungs, "_to_match_an_item", lambda problem: problem.goods.scaled.max(axis=1).tolist()),
        no_envy_meets_its_needs,
        BY_CLAIM + ONE_PRICE_LIST,
    ),
}


def test_claims_are_true_with_every_safeguard(searches):
    checks = {(check, will) for _, check, cases in SAFEGUARDS.values() for will in cases}
    assert not [(check, will.rows) for check, will in checks if not check(will)]


@pytest.mark.parametrize("searches", ["exhaustive search alone"], indirect=True)
@pytest.mark.parametrize("name", SAFEGUARDS)
def test_a_claim_is_false_without_it(name, searches, monkeypatch):
    removal, check, cases = SAFEGUARDS[name]
    monkeypatch.setattr(*removal)
    assert not all(map(check, cases))


def test_only_those_alike_in_everything_are_interchangeable():
    rows = [[2, 2, 2, 1], [2, 2, 2, 1], [4, 4, 4, 2], [2, 2, 2, 1], [2, 2, 2, 1]]
    terms = {"claims": {0: 1, 1: 1, 2: 1, 3: 2, 4: 1}, "barred": {4: [2]}}
    table = rounded.Rounded(Problem.of(as_instance(rows, terms)))
    people, items = table.kinds
    assert people.tolist() == [0, 0, 1, 2, 3]
    assert table.order[:2] == [0, 1] and items.tolist() == [0, 0, 1, 2]


def test_the_logarithm_is_as_close_as_the_margin_assumes():
    rng = random.Random(0)
    with localcontext(prec=40):
        for number in [1.0, 0.7071, 1.4142, *(2 ** rng.uniform(-60, 62) for _ in range(500))]:
            true = Decimal(number).ln()
            assert abs(Decimal(ln(number)) - true) < Decimal("1e-15") * (1 + abs(true))


def test_products_with_huge_exponents_are_compared_exactly():
    huge, near = 10**18, 10**70
    assert not exceeds_one([(12, huge), (4, -huge), (3, -huge)])
    assert not exceeds_one([(4, 3 * huge), (8, -2 * huge)])
    assert exceeds_one([(near + 1, huge), (near, -huge)])
    assert not exceeds_one([(near - 1, huge), (near + 1, huge), (near, -2 * huge)])
