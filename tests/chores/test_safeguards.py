"""The parts of a proof, each on its own against enumeration."""

import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from brute_chores import Household, random_household

from evenhand.algorithms.reversed_picking import reversed_picking
from evenhand.budget import Budget
from evenhand.chores.branching import Pursuit
from evenhand.chores.judge import Judge
from evenhand.chores.ladder import Goal
from evenhand.chores.program import Program
from evenhand.chores.rota import Chores, Rota
from evenhand.instance import Problem, as_instance
from evenhand.kernels.envy_level import ANY_ENVY, NO_ENVY, WEAK_EF1
from evenhand.shares import CostBounds, cost_bounds_for


def chores_of(house):
    return Chores(Problem.of(as_instance(house.costs, house.terms)))


def every_rota(chores):
    takers = [np.flatnonzero(row) for row in chores.options]
    return [Rota(chores, np.array(owners, np.intc)) for owners in product(*takers)]


def judge_of(chores, start=None):
    shares = cost_bounds_for(chores.goods) if chores.problem.equal_claims else []
    picked = chores.owners(reversed_picking(chores.problem))
    return Judge(chores, shares, picked if start is None else start.owners)


def offered(chores, goal):
    seen, program = [], Program(chores, goal, chores.options_within(goal.caps))
    program.tree.run(lambda holders: seen.append(np.array(holders, np.intc)), Budget().spend)
    return [Rota(chores, owners) for owners in seen]


@pytest.mark.parametrize("terms", [(False, False), (True, False), (False, True), (True, True)])
def test_the_tree_finds_a_rota_that_only_just_meets_its_goal(terms):
    """Rounding, the grain, the chores let off and symmetry could each lose it."""
    for seed in range(42):
        chores = chores_of(random_household(seed, 3, 5, *terms))
        rotas = every_rota(chores)
        for rota in (*random.Random(seed).choices(rotas, k=6), max(rotas, key=lambda r: r.envy)):
            for sum_below in (None, rota.sum_of_loads + Fraction(1, 10**2000)):
                goal = Goal(rota.envy, rota.own, sum_below)
                assert any(map(goal.is_met_by, offered(chores, goal)))


@pytest.mark.parametrize("terms", [(False, False), (True, False), (False, True)])
def test_no_goal_that_can_be_met_is_ever_ruled_out(terms):
    """From any start, and whatever the order in which the rungs are searched."""
    for seed in range(42):
        chores, draw = chores_of(random_household(seed, 3, 5, *terms)), random.Random(seed)
        rotas = every_rota(chores)
        judge = judge_of(chores, draw.choice(rotas))
        for _ in range(6):
            if rungs := list(judge.open_goals()):
                Pursuit(judge, draw.choice(rungs)).advance(Budget(5_000_000))
        for rota in rotas:
            just_above = rota.sum_of_loads + Fraction(1, 10**2000)
            assert not judge.rules_out(Goal(rota.envy, rota.own, just_above))
            assert not judge.rules_out(Goal(rota.envy, rota.own))


def test_a_share_that_stays_in_doubt_is_not_called_impossible(monkeypatch):
    chores = chores_of(Household([[3, 3, 2, 2, 2], [3, 3, 2, 2, 3]]))
    judge = judge_of(chores)
    for share in judge.shares:
        share.lower -= 2
    monkeypatch.setattr(CostBounds, "advance", lambda _, budget: budget.spend(100_000))
    Pursuit(judge, "full_shares").advance(Budget(5_000_000))
    assert judge.reaches()["full_shares"] == "not_found" and "full_shares" in judge.open_goals()


def test_a_tree_follows_only_a_goal_that_has_no_use_for_what_it_passed():
    chores = chores_of(Household([[3, 3, 2, 2, 2]] * 2))
    program = Program(chores, Goal(WEAK_EF1, [8, 8], Fraction(3)), chores.options)
    assert not program.follow(Goal(WEAK_EF1, [9, 9], Fraction(3)))
    assert not program.follow(Goal(WEAK_EF1, [8, 8], Fraction(4)))
    assert not program.follow(Goal(WEAK_EF1, [8, 7], Fraction(3))), "twins no more"
    assert not program.follow(Goal(ANY_ENVY, [8, 8], Fraction(3)))
    assert program.follow(Goal(WEAK_EF1, [7, 7], Fraction(2)))


def test_who_does_a_free_chore_is_searched_where_it_decides_envy():
    # The last person envies the first unless the first does the chore that two do not mind.
    chores = chores_of(Household([[0, 1, 9, 9], [0, 9, 1, 9], [5, 1, 9, 4]]))
    for start in every_rota(chores):
        Pursuit(judge := judge_of(chores, start), "envy_free").advance(Budget(5_000_000))
        assert judge.best.envy == NO_ENVY


def test_one_list_of_costs_is_ruled_out_only_below_the_proven_end_of_its_share():
    judge = judge_of(chores_of(Household([[3, 3, 2, 2, 2]] * 2)))
    assert judge.shares[0].upper == 7
    assert not judge.rules_out(Goal(ANY_ENVY, [6, 6]))


def test_no_envy_gives_way_only_once_it_is_proven_the_highest():
    chores = chores_of(Household([[1, 20, 2, 2, 2, 6], [1, 5, 2, 2, 1, 6], [2, 5, 6, 2, 3, 2]]))
    rotas = every_rota(chores)
    calm = [rota for rota in rotas if rota.envy == NO_ENVY]
    judge = judge_of(chores, top := min(calm, key=lambda r: (r.worst_load, r.sum_of_loads)))
    judge.offer(next(rota for rota in rotas if rota.dominates(top)).owners, Budget())
    assert judge.best.envy == NO_ENVY


def test_with_unequal_claims_the_floor_has_prop1():
    house = Household([[1] * 3] * 4, [3, 1, 1, 1])
    chores, without_prop1 = chores_of(house), 0
    for rota in every_rota(chores):
        facts = house.facts(house.owners(chores.bundles(rota.owners)))
        assert (rota.envy == WEAK_EF1) == (facts.weak_ef1 and facts.prop1)
        without_prop1 += facts.weak_ef1 and not facts.prop1
    assert without_prop1
