import pytest
from brute_chores import Household, random_household

from evenhand import divide, generate
from evenhand.budget import Budget
from evenhand.chores import branching, rounds
from evenhand.division import Options, divide_within
from evenhand.instance import as_instance

SHAPES = [(1, 4), (2, 0), (2, 8), (3, 6), (4, 5), (5, 3)]
TERMS = [(False, False), (True, False), (False, True), (True, True)]


def divided(house, work=None):
    if work is None:
        return divide(house.costs, terms=house.terms)
    return divide_within(as_instance(house.costs, house.terms), Options(), Budget(work))


def check_claims(house, division):
    """Whatever the result says is proven must be so."""
    tops, highest = house.tops()
    rank = house.rank(house.facts(house.owners(division.bundles)), house.shares())
    assert rank in tops or not division.optimal, house
    assert rank[0] or house.has_bars, house
    for place, rung in enumerate(["weak_ef1", "full_shares", "efx", "envy_free"]):
        reach = division.ladder.get(rung)
        assert reach != "reached" or rank[place] == 1, house
        if reach == "impossible" and highest[:place] == rank[:place]:
            assert highest[place] < 1, house


@pytest.mark.parametrize("terms", TERMS)
@pytest.mark.parametrize("shape", SHAPES)
def test_the_search_reaches_and_proves_the_top_of_the_ladder(shape, terms):
    for seed in range(14):
        house = random_household(seed, *shape, *terms)
        division = divided(house)
        assert division.optimal and division.stopped_by is None, house
        check_claims(house, division)


@pytest.mark.parametrize("work", [0, 100_000, 300_000])
def test_a_search_that_is_cut_short_keeps_the_floor_and_claims_nothing_false(work):
    unproven = 0
    for seed in range(28):
        house = random_household(seed, 3, 6, *TERMS[seed % 4])
        check_claims(house, division := divided(house, work))
        assert division.optimal or division.stopped_by == "work"
        unproven += not division.optimal
    assert unproven > 2


@pytest.mark.parametrize("terms", TERMS)
def test_annealing_alone_nearly_always_finds_the_lightest_worst_load(terms, monkeypatch):
    monkeypatch.setattr(branching.Pursuit, "advance", lambda *_: None)
    monkeypatch.setattr(rounds, "_FIRST_EFFORT", 100_000)
    found = 0
    for seed in (0, 1, 2, 3, 5, 7, 8, 9, 10, 12):
        house = random_household(seed, 3, 6, *terms)
        check_claims(house, division := divided(house, 4_000_000))
        rank = house.rank(house.facts(house.owners(division.bundles)), house.shares())
        found += rank[:5] == house.tops()[1][:5]
    assert found >= 9


def test_efx_can_be_impossible():
    # From arXiv:2606.08872.
    first, second = [20] * 3 + [1] * 5 + [7] * 5, [20] * 3 + [7] * 5 + [1] * 5
    division = divided(Household([first, first, second, second]))
    assert division.optimal and division.mms_ratio == 1
    assert division.ladder["efx"] == division.ladder["envy_free"] == "impossible"


def test_bars_can_rule_out_weak_ef1():
    division = divided(Household([[1, 1, 1], [1, 1, 1]], barred=[[0, 1, 2], []]))
    assert division.optimal and division.ladder["weak_ef1"] == "impossible"


def test_chores_that_nobody_minds_are_spread():
    for seed in range(5):
        costs = [[0] * 9 + row for row in generate("uniform", 3, 3, seed)]
        assert list(map(len, divided(Household(costs)).bundles.values())) == [4, 4, 4]


def test_twins_share_what_is_left_when_bars_fix_the_worst_load():
    for seed in range(8):
        row = [900, 900, 900, *(1 + cost // 10 for cost in generate("uniform", 1, 9, seed)[0])]
        bundles = divided(Household([row] * 3, barred=[[], [0, 1, 2], [0, 1, 2]])).bundles
        light, heavy = sorted(([row[g] for g in bundles[i]] for i in (1, 2)), key=sum)
        assert sum(heavy) - min(heavy) <= sum(light)


def test_no_envy_gives_way_where_it_wastes_work():
    division = divided(Household([[1, 20, 2, 2, 2, 6], [1, 5, 2, 2, 1, 6], [2, 5, 6, 2, 3, 2]]))
    assert division.optimal and division.ladder["envy_free"] == "not_found"
    assert division.holds["pareto_optimal"] and division.holds["efx_positive"]


def test_many_ways_to_deal_free_chores_do_not_hold_up_the_proof():
    costs = [[0] * 40 + row for row in generate("uniform", 6, 12)]
    assert divided(Household(costs), 20_000_000).optimal


def test_floats_are_proven_where_one_chore_sets_the_worst_load():
    costs = [[cost * 0.1**0.5 for cost in row] for row in generate("dominant", 4, 14)]
    assert divided(Household(costs), 100_000_000).optimal


@pytest.mark.parametrize("family", ["uniform", "appraised", "identical", "dominant"])
def test_a_large_household_gets_efx_and_full_shares(family):
    division = divided(Household(generate(family, 40, 600)), 60_000_000)
    assert division.holds["efx_positive"] and division.mms_ratio > 0.99


def test_the_result_does_not_depend_on_the_order_of_listing():
    rows = generate("correlated", 5, 40)

    def bundles(order):
        named = {i: dict([*enumerate(row)][::order]) for i, row in [*enumerate(rows)][::order]}
        instance = as_instance(named, {"chores": True})
        division = divide_within(instance, Options(), Budget(8_000_000))
        return {person: set(chores) for person, chores in division.bundles.items()}

    assert bundles(1) == bundles(-1)


def test_an_interrupt_and_a_time_limit_end_the_search():
    house = Household(generate("correlated", 8, 80))
    budget = Budget(seconds=3600, progress=lambda _: budget.interrupt())
    stopped = divide_within(as_instance(house.costs, house.terms), Options(), budget)
    timed = divide(house.costs, terms=house.terms, time_limit=0.05)
    assert (stopped.stopped_by, timed.stopped_by) == ("interrupt", "time")
    assert stopped.holds["ef1"] and timed.holds["ef1"]
