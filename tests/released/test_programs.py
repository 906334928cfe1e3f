"""A program written against a release keeps working."""

import dataclasses
import json
from pathlib import Path

import pytest
import surface

import evenhand

# The old name of each is tested by a call.
RENAMED = {("evenhand.Instance", "weights"): "scaled"}
# Defaults that were wrong: the page was headed "A fair division" even where it was not one.
CORRECTED = {("evenhand.report.as_html", "title")}
# The default is still no terms, but its repr lists every term that there is.
CORRECTED |= {("evenhand.Audit", "terms"), ("evenhand.Instance", "terms")}


@pytest.fixture
def then(release):
    return json.loads((release / "surface.json").read_text())


def test_every_call_binds_as_it_did(then):
    now = surface.signatures()
    for name, old in then["signatures"].items():
        old = [(RENAMED.get((name, parameter), parameter), *rest) for parameter, *rest in old]
        by_position = [parameter for parameter in old if parameter[1] != "KEYWORD_ONLY"]
        fixed = [parameter for parameter in by_position if "VAR_" not in parameter[1]]
        new = {parameter[0]: parameter for parameter in now[name]}
        assert list(new)[: len(fixed)] == [parameter[0] for parameter in fixed], name
        for parameter, kind, default in old:
            assert parameter in new, f"{name} has lost {parameter}"
            _, new_kind, new_default = new.pop(parameter)
            assert new_kind in (kind, "POSITIONAL_OR_KEYWORD"), (name, parameter)
            assert default in (None, new_default) or (name, parameter) in CORRECTED, (
                name,
                parameter,
            )
        assert all(default or "VAR_" in kind for _, kind, default in new.values()), name


def test_an_instance_is_still_built_from_weights():
    old = surface.results()["instance"]
    new = evenhand.Instance(old.people, old.items, weights=old.weights, units=old.units)
    assert new.digest == old.digest
    assert dataclasses.replace(old, weights=old.weights[::-1]).scaled.tolist() == surface.ROWS[::-1]


@pytest.mark.parametrize("part", [surface.attributes, surface.keys])
def test_results_have_all_that_they_had(then, part):
    now = part()
    lost = {kind: set(names) - set(now[kind]) for kind, names in then[part.__name__].items()}
    assert not any(lost.values()), lost


def test_errors_are_caught_as_they_were():
    assert issubclass(evenhand.LimitError, evenhand.InputError)
    assert issubclass(evenhand.InputError, ValueError)
    assert issubclass(evenhand.InternalError, RuntimeError)


def test_every_method_remains(then):
    assert set(then["methods"]) <= set(surface.methods())


def test_new_methods_come_last_in_a_comparison():
    then = json.loads((Path(__file__).parent / "0.2.0" / "surface.json").read_text())["methods"]
    assert surface.methods()[: len(then)] == then


def test_every_command_line_still_parses(then):
    now = surface.flags()
    for command, old in then["flags"].items():
        for flag, was in old.items():
            found = now[command][flag]
            assert found["takes_a_value"] == was["takes_a_value"], (command, flag)
            if found["choices"] is not None:
                assert was["choices"] and set(was["choices"]) <= set(found["choices"]), flag
        required = {flag for flag, found in now[command].items() if found["required"]}
        assert all(flag in old and old[flag]["required"] for flag in required), command


def test_every_route_remains(then):
    pytest.importorskip("fastapi")
    assert not set(then["routes"]) - set(surface.routes())
