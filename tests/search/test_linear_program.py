import itertools
import random

import numpy as np
import pytest

from evenhand.budget import Budget
from evenhand.kernels.sale_tree import SaleTree
from evenhand.search.linear_program import LinearProgram


@pytest.mark.parametrize("scale", [1, 10**12])
def test_the_tree_finds_the_lightest_worst_load_within_a_count(scale):
    for seed in range(20):
        draw = random.Random(seed)
        costs = np.array([[draw.randint(0, 20) for _ in range(6)] for _ in range(3)], np.int64)
        options = np.array([[draw.random() < 0.8, True, draw.random() < 0.8] for _ in range(6)])

        def worst(holders, costs=costs):
            loads = [costs[i, np.equal(holders, i)].sum() for i in range(3)]
            return max(loads) if holders.count(2) <= 1 else 200

        program = LinearProgram(options, costs.max(axis=0))
        load = program.column([0, 200], gain=-1)
        for person, row in enumerate(costs):
            program.require(0, {person: -row * scale}, {load: scale})
        program.require(-1, {2: [-1] * 6})
        tree, seen = SaleTree(program.layout(), -200), []

        def judge(holders, tree=tree, seen=seen, worst=worst):
            seen.append(worst(holders))
            tree.cutoff = 1 - min(seen)

        tree.run(judge, Budget().spend)
        every = [*itertools.product(*(row.nonzero()[0].tolist() for row in options))]
        assert tree.finished and min(seen) == min(map(worst, every))
        assert len(seen) < 20
