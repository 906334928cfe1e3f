"""One self-contained page, to print and sign."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING, Any

from evenhand.division import Division
from evenhand.formats.text import counted
from evenhand.instance import Instance, Name
from evenhand.report.charts import charted
from evenhand.report.findings import cut_short, division_findings
from evenhand.report.reasons import explained_people, reasons, share_meaning
from evenhand.report.record import UNNAMED_SOURCE, run_record
from evenhand.report.views import Views
from evenhand.report.wording import amount, item_label, person_label, plain

if TYPE_CHECKING:
    from jinja2 import Environment

DEFAULT_TITLE = "A fair division"
MOST_TO_SIGN = 60

_MOST_ROWS = 1_000
_MOST_CHARTS = 100


@cache
def environment(*packages: str) -> Environment:
    """The report's templates, after those in the `templates` folder of each of `packages`."""
    from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

    templates = Environment(
        loader=ChoiceLoader([PackageLoader(name) for name in (*packages, "evenhand.report")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    templates.filters.update(
        amount=amount, counted=counted, item=item_label, person=person_label, plain=plain
    )
    return templates


def as_html(
    division: Division, *, title: str = DEFAULT_TITLE, source: Sequence[str] = UNNAMED_SOURCE
) -> str:
    """`source` is the input file and its reading flags, for the command that repeats the run."""
    page = environment().get_template("division.html")
    return page.render(title=title, **page_content(division, source))


def page_content(division: Division, source: Sequence[str]) -> dict[str, Any]:
    """What `division_body.html` shows."""
    instance, audit = division.instance, division.audit
    views = Views.of_audit(instance, audit)
    explained, crowd = explained_people(audit)
    listed = [audit.standings[person] for person in explained[:_MOST_ROWS]]
    charts = [charted(views, person) for person in explained[:_MOST_CHARTS]]
    return {
        "instance": instance,
        "appraisals": instance.appraisals,
        "rows": [(person, _appraised(instance, person.items)) for person in listed],
        "unlisted": len(explained) - len(listed),
        "unallocated": audit.unallocated,
        "crowd": crowd,
        "share_meaning": share_meaning(len(instance.people)),
        "cards": [(view.standing.name, reasons(view), chart) for view, chart in charts],
        "uncharted": len(explained) - len(charts),
        "findings": division_findings(division),
        "cut_short": cut_short(division.stopped_by),
        "signers": instance.people if len(instance.people) <= MOST_TO_SIGN else (),
        "record": run_record(division, source),
    }


def _appraised(instance: Instance, items: Sequence[Name]) -> str:
    """An item with no appraisal is not thereby worth nothing."""
    known = [instance.appraisals[item] for item in items if item in instance.appraisals]
    total = amount(sum(known, Fraction(0)))
    missing = len(items) - len(known)
    if not missing:
        return total
    return f"{total}, and {counted(missing, 'item')} not appraised" if known else "not appraised"
