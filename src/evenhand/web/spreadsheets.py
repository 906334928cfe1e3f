"""The result of a private division as CSV and as a workbook. Neither holds anybody's entries."""

from evenhand.report.tables import csv_text, listing_as_csv
from evenhand.report.workbook import listing_as_xlsx
from evenhand.web.irregularities import as_notes
from evenhand.web.kinds import BELONGINGS
from evenhand.web.results import Shared

_LIMITS = (
    "The most that each person could pay in is private, so the terms here give what each does pay."
)


def shared_csv(shared: Shared) -> bytes:
    if shared.group.plan.kind != BELONGINGS:
        return listing_as_csv(shared.listing, {}, _notes(shared)).encode()
    rows = [(placed.person, placed.item) for placed in shared.listing.placements()]
    return csv_text([("person", "item"), *rows]).encode()


def shared_xlsx(shared: Shared) -> bytes:
    group = shared.group
    return listing_as_xlsx(shared.listing, group.title, group.reference, _notes(shared))


def _notes(shared: Shared) -> list[str]:
    kept = f"What is listed here as going to nobody is kept for {shared.absent_names}."
    return [
        *as_notes(shared.group),
        *[kept] * bool(shared.kept_for_the_absent),
        *[_LIMITS] * shared.group.plan.is_estate,
    ]
