"""The report as an Excel workbook."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from evenhand.division import Division
from evenhand.formats.allocations.results import RECORD_SHEET, STATEMENT_SHEET, TOTAL
from evenhand.instance import Name
from evenhand.instance.numbers import exact_text
from evenhand.report.account import Account
from evenhand.report.contents import Contents
from evenhand.report.figures import Cell, Section, Table, TickList, passages_of
from evenhand.report.findings import cut_short
from evenhand.report.kinds import ReportKind, kind_of
from evenhand.report.listing import Listing, Placement
from evenhand.report.record import UNNAMED_SOURCE, run_record
from evenhand.report.sheets import Sheet, workbook_bytes
from evenhand.report.tables import OwnValues, own_values
from evenhand.report.wording import item_label, person_label

_FIRST = "Read this first"
_LINES_TO_SIGN = 3
_WORDS, _FIGURES = 26, 16


def as_xlsx(
    division: Division, *, source: Sequence[str] = UNNAMED_SOURCE, advice: bool = True
) -> bytes:
    """The report as the bytes of a workbook.

    Args:
        source: The input file and its flags, for the command that repeats the run.
        advice: Whether to say which flags of the command might do better.

    Example:
        >>> from evenhand import divide
        >>> division = divide({"Ann": {"Piano": 6, "Rug": 1}, "Bob": {"Piano": 2, "Rug": 3}})
        >>> as_xlsx(division)[:2]  # A workbook is a zip file.
        b'PK'
    """
    contents = Contents.of(division, advice=advice)
    kind, title, reference = contents.kind, contents.title, contents.reference
    remarks = [f"{remark.text} {remark.advice}".strip() for remark in contents.remarks]
    sheets = _for_all(kind, remarks, own_values(contents)) | _sheets_of(contents.explanations)
    everyone = list(map(contents.own, range(len(contents.instance.people))))
    if tables := [
        replace(own.table, caption=person_label(own.standing.name)) for own in everyone if own.table
    ]:
        sheets["To check"] = _stacked(tables, ["How to check", tables[0].note], "By the values of")
    if contents.terms:
        sheets["Terms"] = Sheet({"Term": 16, "What it says": 110}, contents.terms)
    record = [*run_record(division, source).items()]
    record += [("Note", notice) for notice in contents.instance.notices]
    sheets |= {
        "How each fares" if contents.terms else "Why it is fair": Sheet(
            {"Person": 20, **dict.fromkeys(kind.own_columns, 14), "Why": 70},
            [
                (
                    own.standing.name,
                    *(of(own.standing) for of in kind.own_columns.values()),
                    own.passage,
                )
                for own in everyone
            ],
            currency=kind.currency,
        ),
        "What is proven": Sheet(
            {"Question": 50, "Term": 24, "Answer": 70},
            _proofs(contents),
            ["About these", *filter(None, [contents.proofs.preface])],
        ),
        RECORD_SHEET: _record("To repeat this run", record, contents.listing, reference),
        "Signatures": _signatures(kind, reference, [contents.declaration(title), *remarks]),
    }
    return workbook_bytes(sheets, title, reference)


def listing_as_xlsx(
    listing: Listing, title: str, reference: str, notes: Sequence[str] = ()
) -> bytes:
    """A workbook that holds nobody's values, and that `check` reads back.

    It records the listing's terms whole, with what each person can pay.
    """
    kind = kind_of(listing)
    sheets = _for_all(kind, notes, None)
    sheets[RECORD_SHEET] = _record("For the record", [], listing, reference)
    return workbook_bytes(sheets, title, reference)


def _statement(account: Account) -> Sheet:
    """It holds nobody's values. Under the name `STATEMENT_SHEET`, `check` reads it back."""
    columns = {"Entry": 36, "Money in": 16, "Money out": 16, "Kind": 10}
    rows: list[Sequence[Cell]] = [
        (
            entry.label,
            *entry.in_and_out,
            entry.kind,
            entry.person,
            entry.item,
            exact_text(entry.exact),
        )
        for entry in account.entries
    ]
    return Sheet(
        columns | {"Person": 18, "Item": 22, "Exact": 14},
        [*rows, (*account.table.total, TOTAL)],
        ["About these amounts", *filter(None, [account.table.note])],
        currency=account.currency,
    )


def _for_all(
    kind: ReportKind, remarks: Sequence[str], values: OwnValues | None
) -> dict[str, Sheet]:
    sheets = {kind.heading: _who_gets_what(kind, remarks, values)}
    if account := kind.listing.account:
        sheets[STATEMENT_SHEET] = _statement(account)
    return sheets | _sheets_of([*kind.sections, *kind.appendix])


def _who_gets_what(kind: ReportKind, remarks: Sequence[str], values: OwnValues | None) -> Sheet:
    listing = kind.listing

    def by_item(facts: Mapping[Name, Cell]) -> Callable[[Placement], Cell]:
        return lambda placed: None if placed.item is None else facts.get(placed.item)

    columns: dict[tuple[str, int], Callable[[Placement], Cell]] = {
        ("Person", 24): lambda placed: placed.person,
        ("Item", 44): lambda placed: placed.item,
    }
    if values is not None:
        columns[kind.value_heading, 14] = lambda placed: values.get((placed.person, placed.item))
    columns |= {(name, 16): by_item(facts) for name, facts in kind.item_columns.items() if facts}
    if listing.terms or listing.unwanted:
        columns["Kind", 12] = lambda placed: placed.kind
    if listing.rooms:
        columns["Room", 18] = by_item(listing.rooms)
    if listing.descriptions:
        columns["Description", 40] = by_item(
            {item: " ".join(text.split()) for item, text in listing.descriptions.items()}
        )
    rows = ([cell(placed) for cell in columns.values()] for placed in listing.placements())
    return Sheet(dict(list(columns)), rows, [_FIRST, *remarks], currency=kind.currency)


def _sheets_of(sections: Iterable[Section]) -> dict[str, Sheet]:
    return {section.sheet: _sheet_of(section) for section in sections if section.sheet}


def _sheet_of(section: Section) -> Sheet:
    passages = passages_of([section])
    if tables := [part for part in section.parts if isinstance(part, Table)]:
        notes = [table.note for table in tables if table.note]
        return _stacked(tables, ["Notes", *notes, *passages])
    rows: list[Sequence[Cell]] = [[passage] for passage in passages]
    for part in section.parts:
        if isinstance(part, TickList):
            entries = (entry for _, entries in part.rooms for entry in entries)
            rows.append([part.title])
            rows += [
                [f"☐ {item_label(item)}" + f" ({note})" * bool(note)] for item, note in entries
            ]
    return Sheet({section.heading: 110}, rows)


def _stacked(tables: Sequence[Table], aside: Sequence[str], captions: str = "Table") -> Sheet:
    """Tables that have the same headings, each row after its table's caption."""
    first = tables[0]
    columns = {captions: _WORDS} if first.caption else {}
    columns |= {name: _FIGURES if k else _WORDS for k, name in enumerate(first.headings)}
    rows = [
        (*[table.caption] * bool(first.caption), *row)
        for table in tables
        for row in filter(None, (*table.rows, table.total))
    ]
    return Sheet(columns, rows, aside, currency=first.currency)


def _proofs(contents: Contents) -> Iterator[Sequence[Cell]]:
    for finding in contents.findings:
        yield finding.question, finding.term, finding.answer
    if yardstick := contents.kind.yardstick:
        yield "What does choosing last have to do with it?", "maximin share", yardstick
    if contents.stopped_by:
        yield "Did the run reach its end?", None, f"No. {cut_short(contents.stopped_by)}"


def _record(heading: str, facts: Sequence[tuple[str, str]], listing: Listing, code: str) -> Sheet:
    terms = [("Terms", piece) for piece in listing.recorded_terms()]
    return Sheet({heading: 24, "": 100}, [*facts, ("Reference", code), *terms])


def _signatures(kind: ReportKind, reference: str, signed: Sequence[str]) -> Sheet:
    accepts = f"accepts division {reference}"
    signers = [(person_label(name), f"{accepts}, {takes}") for name, takes in kind.signers.items()]
    return Sheet(
        {"Name": 30, "Signature": 50, "Date": 20, "Who thereby": 40},
        [(name, "", "", what) for name, what in [*signers, ("Witness", "")]],
        ["What is signed", *signed],
        _LINES_TO_SIGN,
    )
