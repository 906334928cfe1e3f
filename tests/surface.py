"""What a program can rely on, read off whichever Evenhand is installed; and instances to digest."""

import argparse
import inspect
import pkgutil
import random
import re
from decimal import Decimal
from fractions import Fraction
from importlib import import_module

import numpy as np

import evenhand
from evenhand import algorithms, report
from evenhand.cli import COMMANDS
from evenhand.generators import FAMILIES
from evenhand.methods import METHODS

ROWS = [[5, 1, 2, 0], [4, 4, 1, 3]]


def public_names():
    modules = (evenhand, algorithms, report)
    return {f"{m.__name__}.{name}": getattr(m, name) for m in modules for name in m.__all__}


def signatures():
    """For each function and class: its parameters' names, kinds and defaults."""
    return {
        name: [
            [p.name, p.kind.name, None if p.default is p.empty else _shown(p.default)]
            for p in inspect.signature(thing).parameters.values()
        ]
        for name, thing in public_names().items()
        if not (isinstance(thing, type) and issubclass(thing, Exception))
    }


def _shown(default):
    return re.sub(" at 0x[0-9a-f]+", "", repr(default))


def results():
    """One of each kind of object that the functions return."""
    division, audit = evenhand.divide(ROWS, "mms", trace=True), evenhand.check(ROWS, [[3], [0, 1]])
    witness = audit.witnesses["pareto_optimal"]
    return {
        "division": division,
        "audit": audit,
        "standing": audit.standings[0],
        "witness": witness,
        "move": witness.trade[0],
        "step": division.trace[0],
        "trial": evenhand.compare(ROWS)[0],
        "share": evenhand.maximin_share(ROWS[0], 2),
        "instance": division.instance,
        "allocation": algorithms.Allocation(ROWS),
        "terms": evenhand.Terms(cash=1),
        "summary": import_module("evenhand.batch").BatchSummary(),
    }


def attributes():
    found = results()
    return {kind: [name for name in dir(found[kind]) if name[0] != "_"] for kind in found}


def keys():
    """The paths into each result's dict."""

    def paths(value, prefix):
        if isinstance(value, list):
            return {path for entry in value for path in paths(entry, prefix)}
        if isinstance(value, dict):
            return {prefix}.union(
                *(paths(entry, f"{prefix}/{key}") for key, entry in value.items())
            )
        return {prefix}

    found = {**results(), "division": evenhand.divide(ROWS)}
    found["settlement"] = evenhand.divide(ROWS, terms={"cash": 1, "prices": {0: 2}, "can_pay": 9})
    kinds = ("division", "audit", "trial", "settlement")
    return {kind: sorted(paths(found[kind].to_dict(), "")) for kind in kinds}


def flags():
    """For each command: every spelling of every flag, and each positional, with its choices."""
    found = {}
    for command in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"evenhand.cli.{command}").add_arguments(parser)
        positionals = [action for action in parser._actions if not action.option_strings]
        found[command] = {
            spelling: {
                "choices": action.choices and sorted(action.choices),
                "takes_a_value": action.nargs != 0,
                "required": action.required,
            }
            for action in parser._actions
            for spelling in action.option_strings or [f"argument {positionals.index(action) + 1}"]
        }
    return found


def routes():
    package = import_module("evenhand.web.routes")
    modules = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    routers = [getattr(import_module(module.name), "router", None) for module in modules]
    return sorted(
        f"{method} {re.sub('{.*?}', '{}', route.path)}"
        for router in filter(None, routers)
        for route in router.routes
        for method in getattr(route, "methods", ())
    )


def valuations():
    draw = random.Random(0).random
    floats = [[draw() for _ in range(40)] for _ in range(3)]
    return {
        "whole numbers": ROWS,
        "a common divisor, and nothing of value": [[6, 9, 0], [0, 0, 0]],
        "no items": [[], []],
        "names": {"Łucja": {'the "good" rug': 0.1, 7: 2}, 3: {"desk": Decimal("1.50")}},
        "fractions": [[Fraction(1, 3), Fraction(2, 7)], [1, 2]],
        "long numbers beside short": [[10**40 + 1, 3], [1, 2]],
        "at the edge of a word": [[2**60, 2**60 - 1], [2**60 + 1, 2**60 - 2]],
        "just past a word": [[2**60 + 1, 2**60]],
        "cents": [[round(value * 100, 2) for value in row] for row in floats],
        "millionths": [[round(value, 6) for value in row] for row in floats],
        "floats": floats,
        "floats far apart": [[v * float(f"1e{g * 7 - 140}") for g, v in enumerate(floats[0])]],
        "floats beside zeros and whole numbers": [[0.0, *floats[0]], [1] * 41],
        "single precision": np.array(floats, dtype=np.float32),
        "booleans": np.array(ROWS) > 2,
    }


def digests():
    families = {family: evenhand.generate(family, 3, 9, seed=1) for family in FAMILIES}
    return {
        name: evenhand.divide(values, "round-robin").to_dict()["digest"]
        for name, values in {**valuations(), **families}.items()
    }


def methods():
    return list(METHODS)


PARTS = (signatures, attributes, keys, flags, routes, digests, methods)
