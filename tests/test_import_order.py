"""Data flows one way, so a layer imports only from itself and the layers above it."""

import ast
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "src" / "evenhand"


def layers():
    """From the table in the architecture page, so that the page cannot go stale."""
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    table = page.split("## Layers")[1].split("\n## ")[0]
    rows = [line.split("|")[1] for line in table.splitlines() if line.startswith("| `")]
    return {name: k for k, row in enumerate(rows) for name in re.findall(r"`(\w+)/?`", row)}


def imports():
    for path in PACKAGE.rglob("*.py"):
        importer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            names = []
            if isinstance(node, ast.Import):
                names = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                names = [f"{node.module}.{alias.name}" for alias in node.names]
            for name in names:
                if name.partition(".")[0] == "evenhand" and not importer.startswith("__"):
                    yield importer, name.split(".")[1]


def test_every_module_has_a_layer():
    assert set(layers()) == {path.stem for path in PACKAGE.glob("[!_]*")} - {"py"}


def test_no_layer_imports_from_below():
    layer = layers()
    assert not {(a, b) for a, b in imports() if layer[b] > layer[a]}


def test_a_plain_division_loads_no_heavy_library():
    script = (
        "import sys; from evenhand.cli import main; main(['divide', 'examples/estate.csv']); "
        "print(*sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True)
    loaded = set(done.stdout.decode().splitlines()[-1].split())
    assert "numpy" in loaded
    assert not loaded & {"openpyxl", "jinja2", "tqdm", "fastapi", "distributed", "pandas"}


def test_the_methods_share_no_code_with_the_auditor():
    methods = ("algorithms", "search", "settlement", "chores", "rent")
    assert not set(imports()) & {(layer, "audit") for layer in methods}
