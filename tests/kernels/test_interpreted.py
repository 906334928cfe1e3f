"""Without a compiler the same kernel files run interpreted, and must give the same answers."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import evenhand
from evenhand.kernels import compiled

SCRIPT = """
import json, random
import evenhand
from evenhand.budget import Budget
from evenhand.cli import main
from evenhand.division import Options, divide_within
from evenhand.instance import as_instance
from evenhand.methods import METHODS_FOR_GOODS
from evenhand.shares import ShareBounds

main(["--version"])
rng = random.Random(0)
floats = [[rng.random() ** 5 for _ in range(7)] for _ in range(3)]
shapes = [("appraised", 3, 8), ("sparse", 5, 4), ("sparse", 4, 7), ("identical", 3, 9)]
for rows in [floats, *(evenhand.generate(*shape) for shape in shapes)]:
    for method in METHODS_FOR_GOODS:
        print(json.dumps(evenhand.divide(rows, method).to_dict()))
instance = as_instance(evenhand.generate("correlated", 12, 30))
print(json.dumps(divide_within(instance, Options(), Budget(600_000)).to_dict()))
for family, claims in [("points", [1, 1, 1, 1]), ("dominant", [3, 1, 1, 2])]:
    instance = as_instance(evenhand.generate(family, 4, 22), {"claims": dict(enumerate(claims))})
    print(json.dumps(divide_within(instance, Options(), Budget(500_000)).to_dict()))
dear = [[rng.getrandbits(40) for _ in range(9)] for _ in range(3)]
at_prices = {"count_at": "prices", "prices": dict(enumerate(dear[0])), "can_pay": 2**39}
for terms in [{"chores": True}, {"at_most": 3}, at_prices | {"cash": 2**41, "at_most": 3}]:
    bundles = evenhand.divide(dear, "round-robin", terms=terms).bundles
    print(json.dumps(evenhand.check(dear, bundles, terms=terms).to_dict()))
for family, terms in [("appraised", {}), ("sparse", {"claims": {0: 1, 1: 10**30, 2: 3, 3: 3}})]:
    for rows in [evenhand.generate(family, 4, 6), [[x * 0.3**0.5 for x in floats[0]]] * 4]:
        instance = as_instance(rows, {"chores": True, **terms})
        print(json.dumps(divide_within(instance, Options(), Budget(500_000)).to_dict()))
for claims in ([1 / 3000, 10**18, 2], [1, 10**40, 2**31]):
    instance = as_instance(evenhand.generate("sparse", 3, 16), {"claims": dict(enumerate(claims))})
    print(json.dumps(divide_within(instance, Options("nash"), Budget(300_000)).to_dict()))
clashes = [{"items": [0, 1]}, {"items": [1, 2, 3], "at_most": 2}]
for scale, people, items in [(1, 3, 7), (2**24, 3, 7), (2**52, 3, 6), (1, 12, 12), (2**28, 4, 24)]:
    rows = [[rng.randint(0, 9 * scale) for _ in range(items)] for _ in range(people)]
    prices = {g: rng.randint(1, 9 * scale) for g in range(items)}
    at_prices = {"count_at": "prices", "prices": prices, "advances": {0: 5 * scale}}
    for terms in (at_prices, {"at_most": 2, "groups": clashes, "seats": {0: 3, 2: 2}}):
        instance = as_instance(rows, terms)
        print(json.dumps(divide_within(instance, Options(), Budget(1_500_000)).to_dict()))
for parts, items, bits in [(9, 30, 8), (12, 32, 9), (4, 22, 40), (4, 18, 90), (3, 60, 70)]:
    scaled = as_instance([[rng.getrandbits(bits) for _ in range(items)]]).scaled[0]
    bounds, budget = ShareBounds(scaled, parts), Budget(1_500_000)
    bounds.tighten(budget)
    print(bounds.lower, bounds.upper, bounds.part_of().tolist(), budget.spent)
"""


def run_from(folder):
    command = [sys.executable, "-W", "error", "-c", SCRIPT]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.skipif(not compiled(), reason="there is no compiled build to compare with")
def test_interpreted_kernels_give_the_same_answers(tmp_path):
    built = run_from(tmp_path)
    no_builds = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(evenhand.__file__).parent, tmp_path / "evenhand", ignore=no_builds)
    interpreted = run_from(tmp_path)
    assert "compiled" in built[0] and "interpreted" in interpreted[0]
    assert interpreted[1:] == built[1:]


def test_kernels_built_without_their_shared_module_are_passed_over(tmp_path):
    ignored = shutil.ignore_patterns("_cython.*", "__pycache__")
    shutil.copytree(Path(evenhand.__file__).parent, tmp_path / "evenhand", ignore=ignored)
    script = "import evenhand as e; print(e.divide([[3, 1], [1, 3]]).bundles, e.kernels.compiled())"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    assert done.stdout.decode().strip() == "{0: [0], 1: [1]} False", done.stderr
