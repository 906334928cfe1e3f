"""The result of entries that were made in private: what all may see, and then the report."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from evenhand.division import divide
from evenhand.instance import Instance
from evenhand.page.documents import TEMPLATES
from evenhand.report.contents import Contents
from evenhand.report.figures import Remark
from evenhand.report.kinds import kind_of
from evenhand.report.listing import Listing
from evenhand.report.record import reference, run_record
from evenhand.screens.results import ENTRIES_FILE, Report, addresses

_SEE_REPORT = (
    "The full report begins with a notice about this result. It shows everyone's entries, so you "
    "may like to read it together before you sign."
)


@dataclass(frozen=True)
class Signing:
    """`shared` holds nobody's entries, each of `own` holds one person's, and `full` everyone's."""

    shared: Report
    own: dict[str, Report]
    full: Report


def divided_in_private(
    instance: Instance, title: str, notes: Sequence[str], facts: Mapping[str, str], **options: Any
) -> Signing:
    """`notes` stand at the top of the page to sign, and `facts` at its end."""
    division = divide(instance, **options)
    full, contents = Report.of(division, [ENTRIES_FILE], title), Contents.of(division)
    listing = _without_limits(contents.listing)
    kind, run = kind_of(listing), run_record(division, [ENTRIES_FILE])
    # Neither has the digest of the entries, from which a few small ones could be guessed.
    code = reference(full.title, listing.terms.to_dict(), listing.bundles, listing.money)
    del run["Digest"]
    content = {
        "title": full.title,
        "reference": code,
        "kind": kind,
        "lots": listing.lots,
        "notes": list(map(Remark, [_SEE_REPORT] * bool(contents.remarks) + list(notes))),
        "terms": kind.stated_terms(with_limits=False),
        "record": {**facts, **run},
    }
    own_part = kind.own_parts(contents.case.problem, division.audit.standings, to_reader=True)
    own = {
        str(name): _report(
            *("own", f"for-person-{i + 1}.html"),
            {"title": f"For {name} alone", "reference": code, "own": own_part(i)},
        )
        for i, name in enumerate(instance.people)
    }
    return Signing(_report("shared", "to-sign.html", content), own, full)


def _report(template: str, file: str, content: Mapping[str, Any]) -> Report:
    body, page = (
        TEMPLATES.get_template(f"{template}{ending}").render(content)
        for ending in ("_body.html", ".html")
    )
    return Report(content["title"], content["reference"], body, addresses({file: page}))


def _without_limits(listing: Listing) -> Listing:
    """What someone can pay is her secret, so it is given as what she does pay."""
    if listing.terms.can_pay is None or listing.money is None:
        return listing
    paid = {
        name: Fraction(max(0, math.ceil(-100 * got)), 100) for name, got in listing.money.items()
    }
    return replace(listing, terms=replace(listing.terms, can_pay=paid))
