"""One self-contained page, to print and sign."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING, Any

from evenhand.division import Division
from evenhand.formats.text import counted
from evenhand.report.contents import Contents
from evenhand.report.figures import Table, TickList
from evenhand.report.record import UNNAMED_SOURCE, run_record
from evenhand.report.wording import amount, item_label, person_label, plain

if TYPE_CHECKING:
    from jinja2 import Environment

_MOST_ROWS = 1_000
_LONGEST_HEAD = 80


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
        amount=amount,
        counted=counted,
        css=_css_text,
        item=item_label,
        person=person_label,
        plain=plain,
    )
    templates.tests.update(
        table=lambda part: isinstance(part, Table), ticks=lambda part: isinstance(part, TickList)
    )
    return templates


def as_html(
    division: Division,
    *,
    title: str | None = None,
    source: Sequence[str] = UNNAMED_SOURCE,
    advice: bool = True,
) -> str:
    """The report as one page, which loads and runs nothing.

    Args:
        title: The heading. By default it calls the division fair only if nobody is far short.
        source: The input file and its flags, for the command that repeats the run.
        advice: Whether to say which flags of the command might do better.

    Example:
        >>> from evenhand import divide
        >>> division = divide({"Ann": {"Piano": 6, "Rug": 1}, "Bob": {"Piano": 2, "Rug": 3}})
        >>> "<h1>Our things</h1>" in as_html(division, title="Our things")
        True
    """
    page = environment().get_template("division.html")
    return page.render(page_content(division, source, advice=advice, title=title))


def page_content(
    division: Division, source: Sequence[str], *, advice: bool = True, title: str | None = None
) -> dict[str, Any]:
    """What `division_body.html` shows, with the page's `title` and `reference`."""
    contents = Contents.of(division, advice=advice)
    title = contents.title if title is None else title
    listed = contents.listed[:_MOST_ROWS]
    return {
        "title": title,
        "reference": contents.reference,
        "contents": contents,
        "kind": contents.kind,
        "rows": [(contents.listing.lots[i], contents.own(i).figures) for i in listed],
        "unlisted": len(contents.listed) - len(listed),
        "declaration": contents.declaration(title),
        "takes": contents.kind.signers,
        "record": run_record(division, source),
    }


def _css_text(text: object) -> str:
    """For the inside of a string in a style sheet, where nothing else would escape it."""
    text = plain(text)
    text = text if len(text) <= _LONGEST_HEAD else f"{text[:_LONGEST_HEAD]}…"
    return "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in text)
