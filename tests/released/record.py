"""Record a release for the tests beside this file. Run it with that release's own interpreter:

    PYTHONPATH=tests .venv-release/bin/python tests/released/record.py

It fills a folder named for the version. All the values are made up.
"""

import json
from contextlib import chdir
from pathlib import Path

import surface

import evenhand
from evenhand.cli import main

TABLE = """\
Item,Ann,Łucja,Bob
Piano,900,750.50,400
"Rug, blue",120,0,300
=Clock,80,200,75.25
007,0,60,10
Desk,310,290,305
Lamp,45,0,0
Old boxes,0,0,0
"""
LINES = [
    {"id": 1, "valuations": surface.ROWS},
    {"id": "negative", "valuations": [[1, -2]]},
    {"id": ["floats", 0.5], "valuations": {"Ann": {"a": 1 / 3, "b": 2e-9}, "Łucja": {"a": 0.1}}},
    {"valuations": [[900, 100, 0], [900, 0, 100]]},
    {"id": "no values"},
]
# Every term of a will, on TABLE.
WILL = [
    *("--claims", "Ann=1/2,Łucja=25%,Bob=0.25", "--left-to", "Lamp=Bob", "--barred", "Bob=Piano"),
    *("--unwanted", "set-aside", "--cash", "100.01", "--prices", "Desk=320,Piano=500"),
    *("--can-pay", "Ann=any,Bob=50", "--advances", "Łucja=20"),
]


def record() -> None:
    parts = {part.__name__: part() for part in surface.PARTS}
    blocks = (f"{json.dumps(name)}: {_a_line_each(part)}" for name, part in parts.items())
    Path("surface.json").write_text("{\n" + ",\n".join(blocks) + "\n}\n")
    Path("values.csv").write_text(TABLE, encoding="utf-8")
    for method in ("best", "mms-efx"):
        for extension in ("json", "csv", "xlsx"):
            main(["divide", "values.csv", "--method", method, "-o", f"{method}.{extension}"])
    for extension in ("json", "csv", "xlsx"):
        main(["divide", "values.csv", *WILL, "-o", f"will.{extension}"])
    main(["template", "--people", "Ann,Bob", "--items", "Piano,Rug", "-o", "template.xlsx"])
    Path("lines.jsonl").write_text("".join(json.dumps(line) + "\n" for line in LINES))
    main(["batch", "lines.jsonl", "-o", "answers.jsonl", "--epsilon", "0.1", "--seed", "3"])


def _a_line_each(part: dict | list) -> str:
    if isinstance(part, list):
        return json.dumps(part)
    entries = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
    return "{\n" + ",\n".join(entries) + "\n}"


if __name__ == "__main__":
    folder = Path(__file__).parent / evenhand.__version__
    folder.mkdir()
    with chdir(folder):
        record()
