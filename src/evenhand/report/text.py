"""Reports for the terminal, to be read aloud."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from evenhand.audit import Audit
from evenhand.budget import Stop
from evenhand.division import Division
from evenhand.formats.text import counted
from evenhand.instance import Instance, Name
from evenhand.report.findings import Finding, audit_findings, cut_short, division_findings
from evenhand.report.reasons import explained_people, reasons, share_meaning
from evenhand.report.views import Views
from evenhand.report.wording import in_a_list, item_label, person_label

_WIDTH = 80


def as_text(division: Division) -> str:
    """Who gets what, why that is fair to each, and what is proven."""
    return passages(
        *_who_gets_what(division.instance, division.audit),
        *_proofs(division_findings(division), division.stopped_by),
        f"Method {division.method}, seed {division.options.seed}.",
    )


def audit_as_text(instance: Instance, audit: Audit, stopped_by: Stop | None = None) -> str:
    undecided = None in audit.holds.values()
    return passages(
        *_who_gets_what(instance, audit),
        *_proofs(audit_findings(audit).values(), stopped_by),
        "A longer search (--time-limit SECONDS) may settle what is undecided." if undecided else "",
    )


def passages(*parts: str) -> str:
    return "\n\n".join(filter(None, parts)) + "\n"


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def with_items(opening: str, items: Sequence[Name]) -> str:
    """A sentence that ends with every item. No name is broken across lines."""
    labels = [in_a_list(item_label(item)) for item in items] or ["nothing"]
    words = [f"{label}," for label in labels[:-2]]
    words += [labels[-2], "and"] if len(labels) > 1 else []
    lines, indent = [opening], " " * (len(opening) - len(opening.lstrip()) + 4)
    for word in [*words, f"{labels[-1]}."]:
        if len(lines[-1]) + len(word) < _WIDTH:
            lines[-1] += f" {word}"
        else:
            lines.append(indent + word)
    return "\n".join(lines)


def _who_gets_what(instance: Instance, audit: Audit) -> Iterator[str]:
    yield "WHO GETS WHAT"
    views = Views.of_audit(instance, audit)
    explained, crowd = explained_people(audit)
    for person in explained:
        standing = audit.standings[person]
        gets = with_items(f"{person_label(standing.name)} gets", standing.items)
        yield f"{gets}\n{wrapped(' '.join(reasons(views.of(person))), '  ')}"
    yield wrapped(crowd)
    if audit.unallocated:
        yield with_items("Left over:", audit.unallocated)
    people, items = instance.shape
    yield wrapped(
        f"That accounts for {counted(people, 'person')} and {counted(items, 'item')}. "
        f"A bundle is all that one person gets. {share_meaning(people)}"
    )


def _proofs(findings: Iterable[Finding], stopped_by: Stop | None) -> Iterator[str]:
    yield "WHAT IS PROVEN, AND WHAT IS NOT"
    yield "\n".join(
        f"{wrapped(f'{finding.question} ({finding.term})')}\n{wrapped(finding.answer, '  ')}"
        for finding in findings
    )
    yield wrapped(cut_short(stopped_by))
