"""The result of a private division, as pages and downloads.

What is shared is made from a `Group` alone, which holds nobody's points. Even whether the result is
envy-free stays out of it: with two people, that would tell each something of the other's points.
"""

from fractions import Fraction
from typing import Any

from evenhand.audit import Standing
from evenhand.instance import Instance
from evenhand.report.charts import charted
from evenhand.report.reasons import reasons, share_meaning
from evenhand.report.tables import csv_text
from evenhand.report.views import Views
from evenhand.report.workbook import workbook_bytes
from evenhand.web.records import Entry, Group


def explanation(group: Group, position: int, entry: Entry) -> dict[str, Any]:
    """What one person sees. The others' rows are zeros here, since they were never loaded."""
    assert entry.share is not None
    bundles, zero = group.bundles, Fraction(0)
    rows = [[0] * len(group.items)] * len(bundles)
    rows[position] = entry.points
    standings = [Standing(name, tuple(items), *[zero] * 4) for name, items in bundles.items()]
    name, points = group.members[position].name, dict(zip(group.items, entry.points, strict=True))
    value = sum(points[item] for item in bundles[name])
    figures = map(Fraction, (value, sum(entry.points), *entry.share))
    standings[position] = Standing(name, tuple(bundles[name]), *figures)
    views = Views(Instance.from_rows(rows, bundles, group.items), standings, ())
    view, chart = charted(views, position)
    return {
        "bundle": bundles[name],
        "reasons": reasons(view, to_reader=True),
        "chart": chart,
        "share_meaning": share_meaning(len(bundles)),
    }


def shared_csv(group: Group) -> bytes:
    return csv_text([("person", "item"), *_rows(group)]).encode()


def shared_xlsx(group: Group) -> bytes:
    return workbook_bytes({"Who gets what": ({"Person": 30, "Item": 60}, _rows(group))})


def _rows(group: Group) -> list[tuple[str, str]]:
    return [(name, item) for name, items in group.bundles.items() for item in items or [""]]
