"""Reports for the terminal, to be read aloud."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from operator import call

from evenhand.audit import Audit
from evenhand.budget import Stop
from evenhand.division import Division
from evenhand.instance import Instance, Name
from evenhand.report.contents import Contents
from evenhand.report.figures import Section, Table, TickList
from evenhand.report.kinds.kind import Line
from evenhand.report.listing import Pile
from evenhand.report.wording import in_a_list, item_label, person_label

_WIDTH = 80


def as_text(division: Division, *, advice: bool = True) -> str:
    """Who gets what, how each person fares, the statement of account, and what is proven.

    Args:
        advice: Whether to say which flags of the command might do better.

    Example:
        >>> from evenhand import divide
        >>> division = divide({"Ann": {"Piano": 6, "Rug": 1}, "Bob": {"Piano": 2, "Rug": 3}})
        >>> "Ann gets Piano." in as_text(division)
        True
    """
    contents = Contents.of(division, advice=advice)
    draw = f", ties settled by draw {seed}" if (seed := division.options.seed) else ""
    run = f"Method {division.method}{draw}, reference {contents.reference}."
    return passages(*_sections(contents), run)


def audit_as_text(instance: Instance, audit: Audit, stopped_by: Stop | None = None) -> str:
    contents = Contents(instance, audit, stopped_by)
    undecided = any(finding.holds is None for finding in contents.findings)
    return passages(
        *_sections(contents),
        "A longer search (--time-limit SECONDS) may settle what is undecided." if undecided else "",
    )


def passages(*parts: str) -> str:
    return "\n\n".join(filter(None, parts)) + "\n"


def section(heading: str, parts: Iterable[str]) -> str:
    """Nothing, if there is nothing under the heading."""
    body = "\n\n".join(filter(None, parts))
    return body and f"{heading}\n\n{body}"


def opening(remarks: Iterable[str], terms: Iterable[tuple[str, str]]) -> Iterator[str]:
    yield section("READ THIS FIRST", map(wrapped, remarks))
    stated = (wrapped(f"{label}: {sentence}", hanging="  ") for label, sentence in terms)
    yield section("THE TERMS", ["\n".join(stated)])


def wrapped(text: str, indent: str = "", hanging: str = "") -> str:
    return textwrap.fill(
        text,
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent + hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )


def with_items(opening: str, items: Sequence[Name], closing: str = ".") -> str:
    """A sentence with every item in it. No name is broken across lines."""
    labels = [in_a_list(item_label(item)) for item in items] or ["nothing"]
    words = [f"{label}," for label in labels[:-2]]
    words += [labels[-2], "and"] if len(labels) > 1 else []
    lines, indent = [opening], " " * (len(opening) - len(opening.lstrip()) + 4)
    first, *rest = closing.split(" ")
    for word in [*words, labels[-1] + first, *rest]:
        if len(lines[-1]) + len(word) < _WIDTH:
            lines[-1] += f" {word}"
        else:
            lines.append(indent + word)
    return "\n".join(lines)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """The first column to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = [str.ljust, *[str.rjust] * (len(widths) - 1)]
    return ["  ".join(map(call, sides, row, widths)).rstrip() for row in rows]


def _sections(contents: Contents) -> Iterator[str]:
    kind = contents.kind
    remarks = (f"{remark.text} {remark.advice}" for remark in contents.remarks)
    yield from opening(remarks, contents.terms)
    yield section(kind.heading.upper(), _who_gets_what(contents))
    yield from map(_section, contents.sections)
    yield section(kind.tables_heading.upper(), _as_each_sees_it(contents))
    yield section(
        "WHAT IS PROVEN, AND WHAT IS NOT", [wrapped(contents.proofs.preface), _proofs(contents)]
    )
    yield from map(_section, kind.appendix)


def _who_gets_what(contents: Contents) -> Iterator[str]:
    kind = contents.kind
    yield wrapped(contents.unexplained)
    brief = []
    for person in contents.listed:
        lot = contents.listing.lots[person]
        lines = [_line(kind.line(lot)), *(_line(line, "  ") for line in kind.further_lines(lot))]
        if own := contents.explained.get(person):
            yield "\n".join([*lines, wrapped(own.passage, "  ")])
        else:
            brief += lines
    yield "\n".join(brief)
    yield wrapped(contents.crowd)
    yield from map(_pile, kind.piles)
    yield wrapped(f"That accounts for {contents.size}. {contents.yardstick}")


def _line(line: Line, indent: str = "") -> str:
    if line.items:
        return with_items(indent + line.opening, line.items, line.closing)
    return wrapped(line.opening + line.closing, indent)


def _pile(pile: Pile) -> str:
    lines = [
        with_items(f"{pile.heading}:", items)
        if person is None
        else with_items(f"{pile.heading} (with {person_label(person)}):", items)
        for person, items in pile.groups
    ]
    return "\n".join(filter(None, [*lines, wrapped(pile.note, "  ")]))


def _section(content: Section) -> str:
    return section(
        content.heading.upper(), (text for part in content.parts for text in _part(part))
    )


def _part(part: str | Table | TickList) -> list[str]:
    if isinstance(part, Table):
        return [_table(part), wrapped(part.note)]
    return [_tick_list(part) if isinstance(part, TickList) else wrapped(part)]


def _table(table: Table) -> str:
    lines = aligned([table.headings, *table.printed])
    if table.total:
        lines.insert(-1, "-" * max(map(len, lines)))
    return "\n".join([f"{table.caption}:"] * bool(table.caption) + [f"  {line}" for line in lines])


def _as_each_sees_it(contents: Contents) -> Iterator[str]:
    if tables := [table for own in contents.explained.values() if (table := own.table)]:
        yield wrapped(tables[0].note)
        yield from map(_table, [*contents.kind.workings(contents.case), *tables])


def _proofs(contents: Contents) -> str:
    return "\n".join(
        f"{wrapped(f'{finding.question} ({finding.term})')}\n{wrapped(finding.answer, '  ')}"
        for finding in contents.findings
    )


def _tick_list(ticks: TickList) -> str:
    lines = [ticks.title]
    for room, items in ticks.rooms:
        lines += [f"  {room}"] * bool(room)
        for item, description in items:
            entry = f"[ ] {item_label(item)}" + f" ({description})" * bool(description)
            lines.append(wrapped(entry, "    ", "    "))
    return "\n".join(lines)
