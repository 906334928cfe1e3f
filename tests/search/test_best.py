import random
from fractions import Fraction
from functools import cache

import brute
import pytest
from wills import Will, wills

import evenhand
from evenhand import algorithms
from evenhand.budget import Budget
from evenhand.division import Options, divide_within
from evenhand.instance import Problem, as_instance
from evenhand.search import climb
from evenhand.search.candidate import Candidate
from evenhand.search.exchange import exchange
from evenhand.search.local import first_allocation
from evenhand.search.rounded import Rounded

# Feige, Sapir and Tauber, arXiv:2104.04977: no allocation gives everyone more than 39/40.
NO_FULL_SHARES = [
    [1, 16, 23, 26, 4, 10, 12, 19, 9],
    [1, 16, 22, 26, 4, 9, 13, 20, 9],
    [1, 15, 23, 25, 4, 10, 13, 20, 9],
]


def bundles_of(division):
    return list(division.bundles.values())


def table_of(rows):
    return Rounded(Problem.of(as_instance(rows)))


def wanted_bundles(division):
    return [[g for g in bundle if g not in division.unwanted] for bundle in bundles_of(division)]


@cache
def solved_wills():
    """Each with its shares and the top of its ladder. The first two have an impossible rung."""
    chosen = [
        Will([[3, 20, 20, 3], [1, 8, 8, 3]], {"claims": {0: 5, 1: 4}}),
        Will([[1, 1, 1]] * 3, {"claims": {0: 8, 1: 1, 2: 1}}),
    ]
    solved = []
    for will in [*chosen, *wills(250, most_people=5, most_allocations=300)]:
        known = will.shares()
        solved.append((will, known, [will.rank(b, known) for b in will.without_waste()]))
    return solved


def test_the_ladder_of_best_agrees_with_enumeration(searches):
    impossible = set()
    for will, known, ranks in solved_wills():
        division, case = evenhand.divide(will.rows, terms=will.terms), (will.rows, will.terms)
        assert will.rank(wanted_bundles(division), known) == max(ranks), case
        assert division.optimal and division.stopped_by is None, case
        assert "not_found" not in division.ladder.values(), case
        assert division.holds["envy_free"] == any(rank[-2] for rank in ranks), case
        impossible |= {rung for rung, status in division.ladder.items() if status == "impossible"}
    assert impossible >= {"full_claims", "efx", "ef1", "envy_free"}


def test_equal_claims_change_nothing():
    for rows in brute.instances(40, seed=5):
        terms = {"claims": dict.fromkeys(range(len(rows)), 7)}
        for method in ("best", "nash", "round-robin", "mms-ef1"):
            with_claims = evenhand.divide(rows, method, terms=terms)
            assert with_claims.bundles == evenhand.divide(rows, method).bundles


def test_claims_of_many_digits_are_proven_too(searches):
    third = 1 / 3
    for rows in brute.instances(30, most_people=2, seed=6):
        if len(rows) == 2:
            nearly = evenhand.divide(rows, "nash", terms={"claims": {0: third, 1: 1 - third}})
            assert nearly.optimal and nearly.holds["pareto_optimal"]


@cache
def strictly_solved():
    return [
        (rows, known, [brute.rank(rows, b, known) for b in brute.allocations(*shape)])
        for rows in brute.instances(130, most_people=5, most_allocations=260)
        for known, shape in [(brute.shares(rows), (len(rows), len(rows[0])))]
    ]


def test_the_strict_ladder_agrees_with_enumeration(searches):
    seen = set()
    for rows, known, ranks in strictly_solved():
        division = evenhand.divide(rows, "best-efx")
        assert brute.rank(rows, bundles_of(division), known) == max(ranks), rows
        assert division.optimal and division.stopped_by is None, rows
        exists = any(rank[3] for rank in ranks)
        assert division.ladder["envy_free"] == ("reached" if exists else "impossible"), rows
        seen.add(exists)
    assert seen == {True, False}


def test_nash_agrees_with_enumeration(searches):
    for will in wills(150, most_people=5, most_allocations=700, seed=1):
        division = evenhand.divide(will.rows, "nash", terms=will.terms)
        most = max(map(will.welfare, will.without_waste()))
        assert will.welfare(bundles_of(division)) == most, (will.rows, will.terms)
        assert division.optimal and division.holds["weak_ef1"] and division.holds["pareto_optimal"]


def test_full_shares_can_be_proven_impossible(searches):
    division = evenhand.divide(NO_FULL_SHARES)
    assert division.mms_ratio == Fraction(39, 40)
    assert division.ladder == {
        "efx": "reached",
        "full_shares": "impossible",
        "envy_free": "impossible",
        "nash_welfare": "reached",
    }


def test_only_strict_efx_wastes_a_keepsake():
    # Plaut and Roughgarden, Almost Envy-Freeness with General Valuations.
    rows = [[2, 1, 0], [2, 0, 1]]
    strict, default = evenhand.divide(rows, "best-efx").holds, evenhand.divide(rows).holds
    assert strict["efx"] and not strict["no_waste"] and not strict["pareto_optimal"]
    assert default["efx_positive"] and default["no_waste"] and default["pareto_optimal"]


def test_unwanted_items_go_to_the_unenvied_and_never_to_the_barred():
    rows = [[9, 0, 0], [9, 0, 0], [9, 0, 0]]
    assert evenhand.divide(rows).holds["efx"]
    division = evenhand.divide(rows, terms={"barred": {0: [0], 1: [0, 1]}})
    assert division.bundles[2] == [0] and 1 in division.bundles[0]
    aside = evenhand.divide(rows, "mms-ef1", terms={"unwanted": "set-aside"})
    assert aside.unallocated == aside.unwanted == [1, 2] and aside.holds["complete"]


@pytest.fixture(params=["from the usual start", "from the last resort"])
def search_off(request, monkeypatch, poor_start):
    if request.param == "from the last resort":
        monkeypatch.setattr(climb, "first_allocation", poor_start)
        picking = algorithms.weighted_picking

        def poor_picking(problem, trace):
            table = Rounded(problem)
            return table.bundles(poor_start(table)) if problem.equal_claims else picking(problem)

        monkeypatch.setattr(algorithms, "weighted_picking", poor_picking)
        monkeypatch.setattr(algorithms, "round_robin", lambda goods: [range(len(goods.items))])
    return lambda rows, method="best", terms=None: divide_within(
        as_instance(rows, terms), Options(method), Budget(work=0)
    )


def test_the_floor_holds_with_the_search_off(search_off):
    for will in wills(150, most_people=6, most_items=7, seed=2):
        division = search_off(will.rows, terms=will.terms)
        bundles = wanted_bundles(division)
        placed = sorted(item for bundle in bundles for item in bundle)
        assert placed == [item for item in will.items if will.takers(item)]
        assert all(will.value(i, item) for i in will.people for item in bundles[i])
        assert will.rank(bundles, will.shares())[0], (will.rows, will.terms)


def test_efx_is_sure_for_two_people_and_for_the_alike(search_off):
    rng = random.Random(3)
    for _ in range(100):
        rows = brute.random_rows(rng, 2, rng.randint(1, 12))
        for case in (rows, [rows[0]] * rng.randint(3, 5)):
            assert Will(case, {}).holds(bundles_of(search_off(case)))["efx_positive"], case


def test_the_strict_floor_holds_with_the_search_off(search_off):
    for rows in brute.instances(150, seed=2):
        division = search_off(rows, "best-efx")
        bundles = bundles_of(division)
        assert not brute.leftovers(rows, bundles)
        assert brute.envy_factor(rows, bundles, "ef1") == 1
        assert brute.share_ratio(rows, bundles) >= division.mms_ratio >= Fraction(2, 3)


@pytest.mark.parametrize("method", ["best", "nash"])
def test_a_search_cut_short_does_not_claim_to_be_optimal(method):
    division = evenhand.divide(NO_FULL_SHARES, method, time_limit=0)
    assert not division.optimal and division.stopped_by == "time"
    assert "impossible" not in division.ladder.values()


def test_a_dear_item_rules_out_no_envy_at_any_size():
    instance = as_instance(evenhand.generate("dominant", 60, 400))
    assert divide_within(instance, Options(), Budget(1_000_000)).ladder["envy_free"] == "impossible"


def test_random_floats_come_out_complete_and_efx():
    rng = random.Random(0)
    for people, items in [(3, 7), (8, 20), (20, 400)]:
        rows = [[rng.random() for _ in range(items)] for _ in range(people)]
        division = divide_within(as_instance(rows), Options(), Budget(work=20_000_000))
        true = [[Fraction(repr(value)) for value in row] for row in rows]
        assert not brute.leftovers(true, bundles_of(division))
        assert brute.envy_factor(true, bundles_of(division), "efx") == 1


def test_exchanges_find_a_ring_that_no_swap_begins():
    people = 12
    rows = [[0] * people for _ in range(people)]
    for i, row in enumerate(rows):
        row[i], row[(i + 1) % people] = 2, 3
    table = table_of(rows)
    owners = exchange(table, table.owners([[g] for g in range(people)]), 0, Budget(100_000_000))
    assert table.bundles(owners) == [[(i + 1) % people] for i in range(people)]


def test_one_price_list_is_split_evenly_and_proven():
    row = [random.Random(k).randint(1, 1000) for k in range(60)]
    division = evenhand.divide([row] * 7)
    assert division.optimal
    assert min(person.value for person in division.audit.standings) == sum(row) // 7


@pytest.mark.parametrize("claims", [[2, 1, 1], [1, 2, 3, 4, 1], [0.3, 0.3, 0.4]])
def test_one_price_list_is_split_by_claim_and_proven(claims):
    row = [random.Random(k).randint(1, 1000) for k in range(60)]
    division = evenhand.divide([row] * len(claims), terms={"claims": dict(enumerate(claims))})
    assert division.optimal
    for person, claim in zip(division.audit.standings, claims, strict=True):
        assert abs(person.value - sum(row) * claim / sum(claims)) < 2


def test_no_envy_is_decided_where_most_values_are_zero():
    for seed in (25, 60, 76):
        division = evenhand.divide(evenhand.generate("points", 15, 50, seed))
        assert division.ladder["envy_free"] == "impossible"


def test_more_people_than_items_get_the_best_assignment_at_once():
    for seed in range(30):
        rows = brute.random_rows(random.Random(seed), 5, 4)
        one_each = [b for b in brute.allocations(5, 4) if max(map(len, b)) == 1]
        table = table_of(rows)
        first = Candidate.of(table, first_allocation(table, Budget()))
        found = brute.welfare(rows, table.bundles(first.owners))
        served, product = max(brute.welfare(rows, bundles) for bundles in one_each)
        assert found[0] == served and found[1] >= product * Fraction(999_999, 10**6)
