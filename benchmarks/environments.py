"""An interpreter for each peer. HiGHS and OR-Tools cannot be loaded into one process."""

import argparse
import os
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
RELEASE, RELEASE_COMMIT = "0.2.0", "467ace2"

_CONTENTS = {
    "peers": "HiGHS, prtpy and fairpyx",
    "cpsat": "OR-Tools",
    "release": "the last release",
}


@dataclass(frozen=True)
class Environments:
    """Folders of virtual environments. One that is missing is made when it is first needed."""

    peers: Path
    cpsat: Path
    release: Path

    @staticmethod
    def add_arguments(parser: argparse.ArgumentParser) -> None:
        for name, contents in _CONTENTS.items():
            parser.add_argument(
                f"--{name}",
                type=Path,
                default=ROOT / f".venv-{name}",
                metavar="FOLDER",
                help=f"the environment with {contents} (default: .venv-{name})",
            )

    def python(self, owner: str) -> Path:
        """The interpreter for a solver whose name begins with `owner`."""
        if owner == "evenhand":
            return Path(sys.executable)
        name = owner if owner in _CONTENTS else "peers"
        return _prepared(name, getattr(self, name))


def variables(owner: str) -> dict[str, str]:
    """A peer must not find this checkout on its path, least of all the release."""
    return {k: v for k, v in os.environ.items() if owner == "evenhand" or k != "PYTHONPATH"}


@cache
def _prepared(name: str, folder: Path) -> Path:
    python = folder.absolute() / "bin" / "python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)

    def install(*what: str | Path) -> None:
        subprocess.run(
            [python, "-m", "pip", "install", "-q", *what], env=variables(name), check=True
        )

    if name != "release":
        listed = HERE / ("peers.txt" if name == "peers" else f"peers-{name}.txt")
        install("-r", listed)
    elif not any(folder.glob(f"lib/*/site-packages/evenhand-{RELEASE}.dist-info")):
        with TemporaryDirectory() as scratch:
            archive = Path(scratch, "release.zip")
            subprocess.run(["git", "archive", "-o", archive, RELEASE_COMMIT], cwd=ROOT, check=True)
            install(archive)
    return python
