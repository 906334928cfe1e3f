"""Each safeguard of a proof under constraints has problems that need it.

They get true claims as the code stands, and a false one once that safeguard is taken out.
"""

import math
import random
from fractions import Fraction

import pytest
from audit.rules import Rules
from search.within import ladder_is_true, problem_of, varied

from evenhand.budget import Budget
from evenhand.search.constrained import judge, turns, welfare_curve
from evenhand.search.constrained.branching import Formulation
from evenhand.search.constrained.judge import Judge
from evenhand.search.constrained.places import Places
from evenhand.search.prover import Prover
from evenhand.search.requirement import Requirement
from evenhand.search.rounded import numbered
from evenhand.search.rungs import Sound


@pytest.fixture(autouse=True)
def tree_alone(monkeypatch):
    """Local search finds most optima at once, which would hide a tree that cuts too much."""
    monkeypatch.setattr(turns, "is_tiny", lambda table: True)
    monkeypatch.setattr(turns, "worth_annealing", lambda table: False)


def near_ties(seed):
    """Long fractions near 1, whose logarithms are small differences of large ones."""
    rng = random.Random(seed)
    rows = [
        [1 + Fraction(rng.randint(0, 99), 10**15) + Fraction(1, 7**digits) for _ in range(2)]
        for digits in rng.sample(range(600, 900), 3)
    ]
    return Rules(rows, {"at_most": dict.fromkeys(range(3), 1)})


def seats_alike(seed):
    rng = random.Random(seed)
    rows = [[rng.randint(1, 4)] * 2 + [rng.randint(0, 5) for _ in range(2)] for _ in range(3)]
    at_most = {i: rng.randint(1, 3) for i in range(3)}
    return Rules(rows, {"seats": {0: 2, 1: rng.randint(1, 3)}, "at_most": at_most})


def knapsacks(seed):
    """Values close to prices, where taking the densest first seldom settles a best part."""
    rng = random.Random(seed)
    prices = [rng.randint(3, 12) for _ in range(7)]
    rows = [[price + rng.randint(0, 2) for price in prices] for _ in range(2)]
    terms = {"cash": -sum(prices) // 3, "can_pay": {1: rng.randint(0, 15)}}
    return Rules(rows, {"count_at": "prices", "prices": dict(enumerate(prices)), **terms})


def words(seed):
    """Each number fits a machine word, but a value times a price does not."""
    rules, rng = knapsacks(seed), random.Random(seed)
    rows = [[value * 2**35 + rng.randint(0, 9) for value in row] for row in rules.rows]
    prices = {g: price * 2**35 + rng.randint(0, 9) for g, price in rules.prices.items()}
    return Rules(
        rows, {"count_at": "prices", "prices": prices, "cash": rules.terms["cash"] * 2**35}
    )


def is_true(rules):
    return ladder_is_true(rules) and ladder_is_true(rules, "nash")


def is_true_with_no_work_for_best_parts(rules):
    with pytest.MonkeyPatch.context() as patch:
        for name in ("_WORK_FOR_A_QUESTION", "_MORE_FOR_EACH_PLACE", "_WORK_AT_A_NODE"):
            patch.setattr(judge, name, 0)
        patch.setattr(turns, "allowance", lambda table, unsettled: 5_000_000)
        return ladder_is_true(rules, must_prove=False)


def cutoff_is_no_higher_than_the_truth(rules):
    table = Places(problem_of(rules))
    best = Judge(table, False).measure([[0], [1], []], Budget())
    curves = welfare_curve.WelfareCurves(table, Requirement(0, (0, 0, 0), 2), best, True)
    return curves.cutoff(best) <= math.log1p(rules.rows[0][0] * rules.rows[1][1] - 1)


def kinds_without(ignored):
    def kinds(table):
        rows, columns = table.wishes.tolist(), table.wishes.T.tolist()
        people = [
            {"limits": table.profiles[i], "claim": table.problem.claims[i], "unit": unit}
            for i, unit in enumerate(table.goods.units)
        ]
        places = [
            {"rows": table.shapes[g], "seats": table.seats[g] > 1 and g + 1} for g in table.order
        ]
        for traits in people + places:
            traits.pop(ignored, None)
        return (
            numbered((*rows[i], *traits.values()) for i, traits in enumerate(people)),
            numbered(
                (*columns[g], *traits.values())
                for g, traits in zip(table.order, places, strict=True)
            ),
        )

    return Places, "kinds", property(kinds)


def changed_after(kind, change):
    make = kind.__init__

    def changed(self, *given):
        make(self, *given)
        change(self)

    return kind, "__init__", changed


def nothing_left_over(formulation):
    formulation.options[:, -1] = False


def each_in_one_row(formulation):
    formulation.rows_in = formulation.rows_in.clip(max=1)


def without_units(curves):
    curves._log_units = [0.0] * len(curves._log_units)


def ranked_without_doubt(self, met, budget):
    self._incumbent.consider(met)
    return True


def sound_whatever_fits(self, bundles, budget):
    return self.swapped(bundles, budget)[0] == bundles


# For each: what to replace and with what, the check that then fails, and where.
SAFEGUARDS = {
    "chords are lifted above the logarithm": (
        (welfare_curve, "_above_the_logarithm", lambda points: map(math.log, points)),
        is_true,
        varied,
        (5, 37),
    ),
    "the error of a logarithm": (
        (welfare_curve, "_ERROR_OF_A_LOGARITHM", 0.0),
        cutoff_is_no_higher_than_the_truth,
        near_ties,
        range(0, 6),
    ),
    "a grain no larger than a step of the product": (
        (welfare_curve, "grain", lambda *_: 0.05),
        is_true,
        varied,
        (5, 20),
    ),
    "units count where different people may be served": (
        changed_after(welfare_curve.WelfareCurves, without_units),
        is_true,
        varied,
        (26, 56),
    ),
    "twins have the same limits": (kinds_without("limits"), is_true, varied, (100, 321)),
    "twins have the same claim": (kinds_without("claim"), is_true, varied, (517,)),
    "copies have the same price and groups": (kinds_without("rows"), is_true, varied, (129,)),
    "seats are copies only of each other": (
        kinds_without("seats"),
        is_true,
        seats_alike,
        (38, 102),
    ),
    "envy is linear only where she could hold all of his bundle": (
        (Formulation, "sees_all", lambda *_: True),
        is_true,
        varied,
        (78, 124),
    ),
    "an item must be taken only if there is always room for it": (
        changed_after(Formulation, nothing_left_over),
        is_true,
        varied,
        (15, 16),
    ),
    "a leftover shows a row to be full only if it is in no other": (
        changed_after(Formulation, each_in_one_row),
        is_true,
        varied,
        (154, 173),
    ),
    "what the tree lets through must fit exactly": (
        (Judge, "is_sound", sound_whatever_fits),
        is_true,
        varied,
        (37,),
    ),
    "long numbers leave machine words": (
        (judge, "WORD_LIMIT", 2**63 * 10**9),
        is_true,
        words,
        (1, 2),
    ),
    "a best part left in doubt spoils the proof": (
        (Prover, "_rank", ranked_without_doubt),
        is_true_with_no_work_for_best_parts,
        knapsacks,
        (3, 4),
    ),
    "waste left in doubt does not keep the floor": (
        (Sound, "height", lambda self, met, at_best=False: met.is_sound is not False),
        is_true_with_no_work_for_best_parts,
        knapsacks,
        (17, 248),
    ),
}


@pytest.mark.parametrize("name", SAFEGUARDS)
def test_claims_are_true_with_it_and_false_without(name, monkeypatch):
    removal, check, make, seeds = SAFEGUARDS[name]
    problems = list(map(make, seeds))
    assert all(map(check, problems))
    monkeypatch.setattr(*removal)
    assert not all(map(check, problems))
