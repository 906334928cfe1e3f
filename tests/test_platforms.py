"""Ways in which Windows differs, brought about here; and workers that die."""

import concurrent.futures
import json
import os
import random
import signal
import subprocess
import sys

import numpy as np
import pytest

import evenhand
from evenhand import workers
from evenhand.cli import main
from evenhand.methods import METHODS_FOR_GOODS
from evenhand.shares import together


def with_short_default_integers(make, place_of_dtype):
    """`make` as NumPy 1.26 has it on Windows, where integers get 32 bits if they fit."""

    def patched(*arguments, **options):
        made = make(*arguments, **options)
        typed = "dtype" in options or len(arguments) > place_of_dtype
        if typed or made.dtype != np.int64 or not all(map(is_plain, arguments)):
            return made
        return made.astype(np.int32) if np.abs(made).max(initial=0) < 2**31 else made

    return patched


def is_plain(thing):
    return all(map(is_plain, thing)) if type(thing) in (list, tuple, range) else type(thing) is int


def varied_answers():
    rng = random.Random(0)
    for parts, items, bits in [(9, 30, 8), (12, 32, 9), (4, 22, 30), (7, 21, 28)]:
        yield evenhand.maximin_share([rng.getrandbits(bits) for _ in range(items)], parts)
    small = [[rng.getrandbits(30) * (rng.random() < 0.8) for _ in range(9)] for _ in range(3)]
    for method in METHODS_FOR_GOODS:
        yield evenhand.divide(small, method).to_dict()
    claims, prices = {"claims": {0: 2, 1: 1, 2: 1}}, {"prices": {0: 2**29, 1: 2**28}}
    for terms in (claims, {"cash": 2**28}, {**claims, **prices}, {"can_pay": "any"}):
        yield evenhand.divide(small, terms=terms).to_dict()
    yield evenhand.divide(evenhand.generate("uniform", 13, 30)).to_dict()
    yield evenhand.check(small, [[0, 1, 2], [3, 4, 5], [6, 7, 8]]).to_dict()


def test_nothing_depends_on_the_width_of_the_default_integer(monkeypatch):
    expected = list(varied_answers())
    for name, place in {"arange": 3, "array": 1, "asarray": 1, "full": 2, "cumsum": 2}.items():
        monkeypatch.setattr(np, name, with_short_default_integers(getattr(np, name), place))
    assert np.arange(3).dtype == np.int32
    assert list(varied_answers()) == expected


def test_a_pool_on_windows_takes_at_most_61_workers(monkeypatch):
    sizes, real = [], concurrent.futures.ProcessPoolExecutor

    def noting_the_size(size, **options):
        sizes.append(size)
        return real(1, **options)

    monkeypatch.setattr(concurrent.futures, "ProcessPoolExecutor", noting_the_size)
    monkeypatch.setattr(workers, "sys", type("Windows", (), {"platform": "win32"}))
    (row,) = evenhand.divide_many([[[1]]], jobs=128)
    assert "result" in row
    assert sizes == [61]


def test_redirected_output_is_utf_8_whatever_the_code_page(tmp_path):
    path = tmp_path / "values.json"
    path.write_text(json.dumps({"Łucja": {"żyrandol": 2}, "Bob": {"rug": 1}}))

    def run(*arguments):
        command = [sys.executable, "-m", "evenhand", *arguments]
        variables = {**os.environ, "PYTHONIOENCODING": "cp1252"}
        return subprocess.run(command, env=variables, capture_output=True, encoding="utf-8")

    assert "Łucja" in run("divide", path).stdout
    assert "Łucja" in run("shares", path, "--claims", "Bob=1").stderr


def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.skipif(sys.platform == "win32", reason="there is no SIGKILL")
def test_a_killed_worker_of_shares_is_an_error_and_no_traceback(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(together, "_WORK_BEFORE_SPREADING", -1)
    monkeypatch.setattr(together, "usable_cores", lambda: 2)
    monkeypatch.setattr(together, "_advance", die)
    monkeypatch.setattr(die, "__module__", together.__name__)
    monkeypatch.setattr(die, "__qualname__", "_advance")
    (tmp_path / "values.json").write_text(json.dumps(evenhand.generate("appraised", 3, 30)))
    assert main(["shares", str(tmp_path / "values.json")]) == 2
    assert "a worker process died" in capsys.readouterr().err
