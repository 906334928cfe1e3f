import hashlib
import re
import sys
from pathlib import Path

import pytest

from evenhand.cli import main
from evenhand.errors import InputError
from evenhand.page.building import compiler, downloads
from evenhand.page.documents import entry_page

ROOT = Path(__file__).parents[2]


def test_with_no_network_it_says_what_to_fetch(tmp_path, capsys):
    folders = ["--from", str(tmp_path), "--cache", str(tmp_path), "-o", str(tmp_path / "site")]
    assert main(["page", *folders]) == 2
    said = capsys.readouterr().err
    for download in (downloads.PYODIDE, *downloads.LIBRARIES):
        assert download.name in said
        assert download.sha256 in said
    assert not (tmp_path / "site").exists()


def test_a_download_is_taken_only_with_its_hash(tmp_path):
    def gather(written):
        client = (sys.executable, "-c", f"open('part', 'w').write({written!r})")
        part = downloads.Download("part", hashlib.sha256(b"right").hexdigest(), client)
        return list(downloads.gathered([part], tmp_path, fetch=True, say=print).values())

    with pytest.raises(InputError, match="wrong hash"):
        gather("wrong")
    assert gather("right") == [b"right"]
    (tmp_path / "part").write_text("changed")
    with pytest.raises(InputError, match="wrong hash"):
        gather("right")


@pytest.mark.parametrize(("at_home", "runs"), [(b"right", False), (b"wrong", True), (None, True)])
def test_its_makers_are_tried_before_a_copy(tmp_path, at_home, runs):
    home, cache, ran = tmp_path / "home", tmp_path / "cache", tmp_path / "ran"
    home.mkdir(), cache.mkdir()
    if at_home:
        (home / "part").write_bytes(at_home)
    client = (sys.executable, "-c", f"open('part', 'w').write('right'); open({str(ran)!r}, 'w')")
    sha256 = hashlib.sha256(b"right").hexdigest()
    part = downloads.Download("part", sha256, client, home=f"{home.as_uri()}/")
    assert downloads.gathered([part], cache, fetch=True, say=print) == {part: b"right"}
    assert ran.exists() == runs


def test_kernels_get_the_directives_of_the_native_build():
    native = re.findall(r'"(\w+)": (True|False),', (ROOT / "setup.py").read_text(encoding="utf-8"))
    assert ",".join(map("=".join, native)) == compiler.DIRECTIVES


def test_the_entry_page_is_small_and_has_no_engine():
    assert len(entry_page().encode()) < 60_000
    assert "wasm" not in entry_page()


def test_without_clang_it_builds_and_says_so(cache, tmp_path, monkeypatch, capsys, visit):
    monkeypatch.setenv("PATH", "")
    assert main(["page", "--from", str(cache), "-o", str(tmp_path)]) == 0
    assert "kernels are interpreted" in capsys.readouterr().err
    page = visit((tmp_path / "evenhand.html").as_uri())
    answer = page.evaluate("""evenhand.divide('{"valuations": [[1, 2, 3], [3, 2, 1]]}')""")
    assert '"optimal": true' in answer


def test_the_single_file_is_at_most_16_mb_and_has_each_licence(site):
    page = (site / "evenhand.html").read_text(encoding="utf-8")
    assert len(page.encode()) <= 16_000_000
    licences = dict(re.findall("<summary>([^<]*)</summary><pre>([^<]*)", page))
    names = ["-".join(wheel.name.split("-")[:2]) for wheel in downloads.LIBRARIES]
    assert all(len(licences[name]) > 900 for name in ("Evenhand", *names))
    assert "Mozilla Public License Version 2.0" in licences[downloads.PYODIDE.name[:-4]]
