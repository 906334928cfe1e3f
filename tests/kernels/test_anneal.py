"""The annealer keeps to its mask and rows, and what it calls free of envy is so."""

import random

import numpy as np
import pytest

from evenhand.kernels.anneal import Annealer
from evenhand.kernels.envy_level import ANY_ENVY, NO_ENVY
from evenhand.search.constrained.places import rows_by_item
from evenhand.search.rounded import takers_of

PEOPLE, ITEMS = 3, 9


def wanderer(values, allowed, rows, envy, sight=None):
    ones = np.ones(PEOPLE)
    return Annealer(
        np.array(values, dtype=np.float64),
        (0 * ones, ones / 20, ones / 1024, ones),
        np.full(len(values), PEOPLE),
        takers_of(allowed),
        envy,
        7,
        rows_by_item(rows, len(values), PEOPLE),
        leftovers=True,
        sight=sight,
    )


@pytest.mark.parametrize("seed", range(20))
def test_every_allocation_met_keeps_to_the_mask_and_the_rows(seed):
    rng = random.Random(seed)
    values = np.array([[rng.randint(1, 9) for _ in range(PEOPLE)] for _ in range(ITEMS)])
    allowed = np.array([[rng.random() < 0.8 for _ in range(PEOPLE)] for _ in range(ITEMS)])
    rows = [
        (rng.sample(range(ITEMS), 5), rng.choices(range(1, 4), k=5), rng.choices(range(6), k=3))
        for _ in range(3)
    ]
    annealer, given = wanderer(values, allowed, rows, ANY_ENVY), 0
    for _ in range(10):
        annealer.run(2_000, 1.0, 1.0, lambda _: True)
        held = annealer.current()[:, None] == np.arange(PEOPLE)
        given += held.sum()
        assert not (held & ~allowed).any()
        for items, weights, limits in rows:
            assert (np.array(weights) @ held[items] <= limits).all()
    assert given


def test_what_is_left_over_is_not_envied():
    values = [[9, 9, 9], *[[2, 2, 2]] * 4]
    one_each = [(range(5), [1] * 5, [1] * PEOPLE)]
    annealer = wanderer(values, np.ones((5, PEOPLE), dtype=np.bool_), one_each, NO_ENVY)
    annealer.run(50_000, 0.5, 1.0, lambda _: True)
    owners = annealer.best_found().tolist()
    assert owners[0] == PEOPLE and sorted(owners[1:]) == [0, 1, 2, PEOPLE]


def test_someone_who_may_hold_less_envies_only_the_part_that_she_sees():
    values, anyone = [[5, 5, 5]] * 5, np.ones((5, PEOPLE), dtype=np.bool_)
    counts = np.array([1, 2, 2])
    given = []
    for sight in (None, np.minimum(counts / counts[:, None], 1)):
        annealer = wanderer(values, anyone, [(range(5), [1] * 5, counts)], NO_ENVY, sight)
        annealer.run(50_000, 0.5, 1.0, lambda _: True)
        given.append(np.count_nonzero(annealer.best_found() < PEOPLE))
    assert given == [3, 5]
