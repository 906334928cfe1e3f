"""The examples in the README and the manual run, and say what they print."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import evenhand
from evenhand.cli import COMMANDS, main
from evenhand.flags import TERM_FLAGS
from evenhand.generators import FAMILIES
from evenhand.methods import METHODS

ROOT = Path(__file__).parent.parent
PAGES = sorted(
    page for folder in (".", "docs", "examples") for page in (ROOT / folder).glob("*.md")
)


def text_of(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(f"```{language}\n(.*?)```", text_of(name), re.DOTALL)


@pytest.fixture
def beside_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def place(page):
    return page.relative_to(ROOT).as_posix()


@pytest.mark.parametrize("page", [page for page in PAGES if ">>>" in text_of(page)], ids=place)
def test_python_examples(page):
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert tried and not failed


@pytest.mark.parametrize("name", evenhand.__all__)
def test_public_functions_have_an_example_that_runs(name, beside_examples):
    public = getattr(evenhand, name)
    if name == "fairpyx_algorithm":
        pytest.importorskip("fairpyx")
    runner = doctest.DocTestRunner()
    for example in doctest.DocTestFinder().find(public):
        runner.run(example)
    assert not runner.failures
    assert runner.tries or isinstance(public, type)


def commands_in(page):
    """But for those that start a server, need its database or fetch files."""
    pattern = "^evenhand (?!serve|backup|relink|page)(.*)"
    return re.findall(pattern, "".join(blocks(page, "sh")), re.MULTILINE)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "examples/" in "".join(commands_in(page))],
    ids=place,
)
def test_commands(page, beside_examples):
    for line in commands_in(page):
        assert main(shlex.split(line, comments=True)) == 0, line


def test_the_readme_shows_real_output(beside_examples, capsys):
    readme = text_of("README.md")
    shown = re.findall(r"evenhand (divide [^\n]*)[^`]*```\s+```text\n(.*?)```", readme, re.DOTALL)
    assert len(shown) == len(blocks("README.md", "text"))
    for command, passages in shown:
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert all(passage in printed for passage in passages.split("…\n")), command


def test_the_guide_to_adding_a_term_quotes_the_source():
    source = "".join(path.read_text("utf-8") for path in ROOT.glob("src/evenhand/instance/*.py"))
    quoted = blocks("CONTRIBUTING.md", "python")
    assert quoted and all(" ".join(code.split()) in " ".join(source.split()) for code in quoted)


def test_the_manual_names_everything_public():
    assert all(f"| `{name}` |" in text_of("docs/guarantees.md") for name in METHODS)
    assert all(f"| `{name}` |" in text_of("docs/commands.md") for name in FAMILIES)
    assert all(re.search(f"## .*{name}", text_of("docs/commands.md")) for name in COMMANDS)
    assert all(f"| `--{flag}` |" in text_of("docs/commands.md") for flag in TERM_FLAGS)
    assert all(f"| `{term.name}` |" in text_of("docs/api.md") for term, _ in TERM_FLAGS.values())
    assert all(f"`{name}" in text_of("docs/api.md") for name in evenhand.__all__)
    assert all(hasattr(evenhand, name) for name in evenhand.__all__)


@pytest.mark.parametrize("page", PAGES, ids=place)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path
        assert target.exists(), path
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
