"""Each test fails if one safeguard of a proof is taken out. docs/money.md says what they are."""

import random
from fractions import Fraction

import numpy as np
import pytest
from brute_money import SOLVERS, check_ladder, problem_of, random_estate

from evenhand.budget import Budget
from evenhand.kernels import sale_tree
from evenhand.settlement import ladder
from evenhand.settlement.estate import Estate, Floor, Holdings
from evenhand.settlement.floors import floor_settlement
from evenhand.settlement.judge import Judge
from evenhand.settlement.program import Program
from evenhand.settlement.rounds import Rounds
from evenhand.settlement.rungs import Goal
from evenhand.settlement.tables import Tables

each_method = pytest.mark.parametrize("method", SOLVERS)
NO_ENVY = Goal(Floor(), False, Fraction(0))


def program_of(rows, goal=NO_ENVY, options=None, **terms):
    tables = Tables(Estate(problem_of(rows, **terms)))
    return Program(tables, goal, tables.options if options is None else np.array(options, np.bool_))


def like_the_first(kinds):
    return np.flatnonzero(kinds == kinds[0]).tolist()


def close_values(seed):
    draw, big = random.Random(seed), 10**18
    common = [draw.randint(1, 4) * big for _ in range(4)]
    rows = [[each + draw.randint(0, 9) for each in common] for _ in range(draw.randint(2, 3))]
    prices = {g: each - draw.randint(0, 9) for g, each in enumerate(common) if draw.random() < 0.4}
    return problem_of(rows, cash=draw.choice([0, 3, big]), prices=prices)


@each_method
def test_differences_that_a_double_cannot_hold_still_count(method):
    for seed in range(6):
        check_ladder(method, close_values(seed))


@each_method
def test_envies_that_differ_by_less_than_a_unit_are_told_apart(method):
    for seed in range(14, 22):
        draw = random.Random(seed)
        rows = [[draw.randint(1, 4) for _ in range(4)] for _ in range(3)]
        terms = {"advances": {0: 1}, "cash": seed % 3, "claims": {0: 2, 1: 3, 2: 5}}
        check_ladder(method, problem_of(rows, **terms))


class WildSimplex:
    work = 0

    def __init__(self, structure, gains, allowed, bounds, multipliers, amounts):
        self._answers, self._draw = (multipliers, amounts), np.random.default_rng(0)

    def solve(self, cutoff, most_pivots):
        for answer in self._answers:
            scale = self._draw.choice([0, 1, 1e4, -1e4, np.nan])
            answer[:] = self._draw.random(len(answer)) ** 8 * scale
        return int(self._draw.integers(3))

    def save(self):
        pass

    restore = save


@each_method
def test_no_proof_rests_on_the_simplex(monkeypatch, method):
    monkeypatch.setattr(sale_tree, "ChoiceProgram", WildSimplex)
    for seed in range(8):
        check_ladder(method, random_estate(seed, 3, 4))


class CancellingSimplex(WildSimplex):
    """Among three people with the same values, these multipliers add nothing but rounding."""

    def solve(self, cutoff, most_pivots):
        self._answers[0][:6] = 1e20
        return 0


def test_rounding_never_takes_the_bound_below_the_truth(monkeypatch):
    monkeypatch.setattr(sale_tree, "ChoiceProgram", CancellingSimplex)
    options = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [1, 1, 1, 0]]
    for seed in range(40):
        row = random.Random(seed).sample(range(1, 999), 4)
        tree = program_of([row] * 3, options=options, cash=5_000).tree(0.0)
        tree.relax(Budget().spend)
        assert tree.bound >= 0


def test_an_envy_that_is_just_allowed_leaves_no_rounding_in_its_row():
    for bid in range(1, 30):
        goal = Goal(Floor(), False, Fraction(7 * bid, 3))
        program = program_of([[bid], [bid]], goal, [[0, 1, 0]], cash=0, claims={0: 7, 1: 3})
        assert program.layout.bounds[0] == 0


def test_the_margin_covers_the_bounds_that_the_floor_sets():
    goal = Goal(Floor(paid_unenvied=True), False, Fraction(5))
    program = program_of([[5], [5]], goal, [[0, 1, 0]], cash=0)
    assert program.layout.row_sizes[0] >= program.no_envy[0] > program.layout.bounds[0] == 0


@pytest.mark.parametrize(("envy", "payment"), [(0, 2), (12, 8)])
def test_someone_with_no_limit_may_pay_all_that_the_envy_allowed_lets_her(envy, payment):
    program = program_of([[4], [4]], NO_ENVY._replace(cost=Fraction(envy)), can_pay="any")
    assert program.purses[0, 0] * Estate(problem_of([[4], [4]], cash=0)).span <= -payment


def test_an_envy_is_allowed_the_dearest_item_that_the_holder_may_yet_get():
    check_ladder("least-envy", problem_of([[5, 1, 7], [9, 2, 7], [9, 2, 7]], cash=1))


def test_an_envy_is_allowed_an_item_that_the_holder_is_sure_to_get():
    goal = Goal(Floor(within_an_item=True), False, Fraction(9))
    program = program_of([[5], [5]], goal, [[0, 1, 0]], cash=0)
    program.rule.tighten()
    assert program.layout.bounds[0] == 0


def test_a_step_of_the_total_outweighs_all_the_sales():
    rows, prices = [[2, 9, 5, 5, 9], [6, 4, 3, 3, 4]], {1: 9, 4: 7}
    check_ladder("least-envy", problem_of(rows, cash=9, prices=prices, can_pay=2))


def judge_of(problem, budget):
    estate = Estate(problem)
    rungs = ladder.ladder_of_best(estate)
    return Judge(rungs, floor_settlement(estate, [rungs.ground.floor], Budget().spend), budget)


@pytest.mark.parametrize(("rows", "prices"), [([[9, 1], [8, 2]], {0: 1}), ([[9], [0]], {})])
def test_nothing_is_proven_once_the_work_ran_out_in_judging_an_allocation(rows, prices):
    rounds = Rounds(judge_of(problem_of(rows, prices=prices, advances={0: 1}), Budget(0)))
    rounds.run(Budget(10**6))
    assert not rounds.optimal and rounds.reaches()["envy_and_loss"] == "not_found"


def test_a_rung_is_not_proven_while_one_above_it_is_open():
    rounds = Rounds(judge_of(problem_of([[9, 1], [8, 2]], cash=0), Budget()))
    rounds._exhausted.add(rounds.judge.footings[-1].higher)
    assert rounds.reaches()["total"] == "not_found"


def test_the_least_sum_of_envy_and_loss_is_not_called_the_least_envy():
    outcome = check_ladder("best", problem_of([[9, 1], [8, 1]], prices={0: 1}, can_pay=1))
    assert (outcome.ladder["least_envy"], outcome.ladder["envy_free"]) == ("not_found",) * 2


def test_the_least_envy_with_nobody_losing_is_not_called_the_least_envy():
    outcome = check_ladder("best", problem_of([[3], [3]], cash=-1, advances={0: 9}, can_pay="any"))
    assert outcome.ladder["least_envy"] == "not_found"


def test_sums_beyond_a_machine_word_are_exact():
    estate = Estate(problem_of([[2**62, 2**62, 2**62 + 1]] * 2, cash=0))
    assert Holdings(estate, np.zeros(3, np.intc)).total * estate.unit == 3 * 2**62 + 1


@pytest.mark.parametrize(
    "terms",
    [
        {"claims": {0: 1, 1: 2}},
        {"can_pay": {0: 1}},
        {"advances": {0: 1}, "can_pay": {0: 1}, "cash": 5},
        {"advances": {0: 2}, "keeps": {2: 1}},
        {"barred": {0: [1]}, "prices": {1: 2}},
    ],
)
def test_people_are_alike_only_if_all_their_terms_and_options_are(terms):
    same, other = (program_of([[2, 2, 2]] * 2, **{"cash": 0} | each) for each in ({}, terms))
    assert like_the_first(same.layout.like_holders) == [0, 1]
    assert like_the_first(other.layout.like_holders) == [0]


def test_like_people_are_told_apart_where_a_buy_back_may_hang_on_who_is_paid():
    program = program_of([[2]] * 2, NO_ENVY._replace(no_buy_back=True), cash=0)
    assert like_the_first(program.layout.like_holders) == [0]


def test_items_are_alike_only_if_their_worths_prices_and_options_are():
    rows, prices = [[9, 9, 8, 9, 9], [4, 4, 4, 4, 3]], {0: 4, 1: 4, 2: 4, 3: 3, 4: 4}
    assert like_the_first(program_of(rows, prices=prices).layout.like_items) == [0, 1]


@pytest.mark.parametrize(
    ("method", "rows", "terms"),
    [
        ("least-envy", [[9, 9, 9]] * 2, {"prices": {0: 9, 1: 4, 2: 4}, "can_pay": 1}),
        ("least-envy", [[6, 16, 16, 6, 16], [12, 10, 10, 12, 10], [6, 16, 16, 6, 16]], {"cash": 9}),
        ("best", [[6, 6, 4, 4, 6, 4], [8, 8, 1, 1, 8, 1]], {"cash": 2}),
    ],
)
def test_likeness_is_checked_where_it_is_used(method, rows, terms):
    check_ladder(method, problem_of(rows, **terms))


@pytest.mark.parametrize(("unpaid", "offers"), [([], 1), ([0], 2), ([0, 1], 1)])
def test_like_people_are_told_apart_once_only_one_must_be_unpaid(unpaid, offers):
    program = program_of([[5], [5]], Goal(Floor(paid_unenvied=True), False, Fraction(9)), cash=0)
    purses, offered = program.layout.structure[0][1:], []
    for person in unpaid:
        program.layout.allowed[purses[person + 1] - 1] = 0
    program.tree(-1.0).run(offered.append, Budget().spend)
    assert len(set(map(tuple, offered))) == offers
