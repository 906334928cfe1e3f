"""Who holds what, from a file."""

import csv
import io

from evenhand.formats.files import FilePath, load
from evenhand.formats.json_values import parse_json
from evenhand.formats.text import unguard_text
from evenhand.instance import Instance, Name


def read_allocation(path: FilePath, instance: Instance) -> dict[Name, list[Name]]:
    data = load(path)
    found: dict[str, list[Name]] = {}
    if data.lstrip().startswith(b"{"):
        value = parse_json(data)
        found = {a["name"]: a["items"] for a in value["agents"]} if "agents" in value else value
    else:
        for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")):
            if row["person"] and row["item"]:
                found.setdefault(unguard_text(row["person"]), []).append(unguard_text(row["item"]))
    people, items = ({str(n): n for n in names} for names in (instance.people, instance.items))
    return {people.get(str(p), p): [items.get(str(g), g) for g in found[p]] for p in found}
