"""Without a compiler the same kernel files run interpreted, and must give the same answers."""

import runpy
from pathlib import Path

import pytest
from brute_money import SOLVERS, problem_of

from evenhand import generate, kernels
from evenhand.budget import Budget
from evenhand.search import linear_program
from evenhand.settlement import annealing, estate, floors, paths, program, rounds

USES = [
    (annealing, "sale_walk", "SaleWalk"),
    (program, "sale_tree", "SaleTree"),
    (program, "sale_floor", "FloorRule"),
    (linear_program, "sale_columns", "columns"),
    (estate, "envy_paths", "add_up_bundles"),
    (paths, "envy_paths", "lengthen"),
    (floors, "dealing", "rounds_of_matching"),
    (floors, "dealing", "to_the_poorest"),
]


@pytest.mark.skipif(not kernels.compiled(), reason="there is no compiled build to compare with")
@pytest.mark.parametrize("may_branch", [True, False])
@pytest.mark.parametrize("method", SOLVERS)
def test_interpreted_kernels_settle_alike_for_the_same_work(monkeypatch, method, may_branch):
    monkeypatch.setattr(rounds, "_FIRST_EFFORT", 100_000)
    monkeypatch.setattr(rounds, "_MOST_PEOPLE_TO_BRANCH", 3 * may_branch)
    problem = problem_of(generate("dominant", 3, 10), cash=900, prices={3: 2_000, 4: 5_000})

    def run():
        budget = Budget(800_000)
        return SOLVERS[method](problem, budget), budget.spent

    built = run()
    for module, kernel, name in USES:
        source = Path(kernels.__file__).with_name(f"{kernel}.py")
        monkeypatch.setattr(module, name, runpy.run_path(str(source))[name])
    assert run() == built
